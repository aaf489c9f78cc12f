"""Checking the chain of powers in a row: conversions, tune-up sums, EIRP and field strength."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rfexempt.audit.filing_findings import Expected, RowLog
from rfexempt.devices.cells import Printed
from rfexempt.devices.gains import gain_dbi
from rfexempt.devices.powers import Level, in_decibels
from rfexempt.devices.vocabulary import Vocabulary
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.scope import Scope
from rfexempt.language.numbers import plain
from rfexempt.language.units import Unit
from rfexempt.rulesets.model import RuleSet

_FIELD_CONSTANT_DB = 0.1  # labs print the constant between field strength and power to one decimal, either way
_MILLIWATT = Unit("mW", "power")


def hidden_db(level: Level) -> float:
    """How far digits that were not printed could move a figure. A whole number is taken as exact."""
    return 0.0 if level.printed.step >= 1 else level.spread / 2


def _expected(figure: Printed, decibels: float, slack_db: float, source: str) -> Expected:
    assert figure.unit is not None
    above = min(decibels - in_decibels(0 if figure.unit.decibels else 1, figure.unit), 3000)
    number = figure.unit.raised(0 if figure.unit.decibels else 1, above)
    return Expected(number, figure.unit.raised(number, slack_db) - number, source)


def check_gains(gains: Sequence[Printed], log: RowLog) -> None:
    """A gain that is printed in two units."""
    for position, figure in enumerate(gains):
        sources = [each for each in reversed(gains[:position]) if each.unit is not figure.unit]
        if figure.unit is not gains[0].unit:
            log.check(figure, [_expected(figure, gain_dbi(each), 0.0, each.text) for each in sources])


@dataclass(frozen=True)
class Chain:
    """`given` holds the row's other inputs by key, in the rule set's units; `gains` are in dBi."""

    ruleset: RuleSet
    vocabulary: Vocabulary
    given: Mapping[str, float]
    gains: Sequence[float]
    duty_db: float

    def kind(self, level: Level) -> str:
        role, keys = level.printed.column.role, self.vocabulary.power
        return keys.conducted if role == keys.tolerance else role

    def check(self, levels: Sequence[Level], log: RowLog) -> list[Level]:
        """Returns the figures that are inputs, in that they follow from no other."""
        inputs: list[Level] = []
        for position, level in enumerate(levels):
            before = levels[:position][::-1]
            same = [each for each in before if self.kind(each) == self.kind(level)]
            candidates = list(self._from_same(level, same) if same else ())
            if candidates or (not same and not level.printed.quantity.joiner):
                others = [each for each in before if each not in same]
                across = [found for each in others for found in self._from_other(level, each, others)]
                if others and not candidates and not across:
                    lacking = "measuring distance" if self.kind(others[0]) == self.vocabulary.power.field else "gain"
                    log.skip(level.printed.column, f"the table gives no {lacking}")
                candidates += across
            if candidates:
                log.check(level.printed, candidates)
            if not candidates or not same:
                inputs.append(level)
        return inputs

    def _with_duty(self, level: Level, source: Level, decibels: float, slack: float, text: str) -> Iterator[Expected]:
        averaging = self.duty_db and not source.averaged
        if not (averaging and level.averaged):
            yield _expected(level.printed, decibels, slack, text)
        if averaging:
            yield _expected(level.printed, decibels + self.duty_db, slack, f"{text}, with the duty cycle,")

    def _from_same(self, level: Level, before: Sequence[Level]) -> Iterator[Expected]:
        figure, last = level.printed, before[0]
        converted = figure.unit is not last.printed.unit
        nominal = self._is_target(level) and not converted
        summed = last.tolerance is not None and level.tolerance is None
        twin = converted and (last.declared or not level.declared)
        averaged = level.averaged and not last.averaged
        if figure.quantity.joiner or (nominal and not summed) or (averaged and not self.duty_db):
            return
        if not (twin or averaged or (summed and (level.declared or figure.bracketed or self._is_maximum(level)))):
            return
        for source in before:
            if level.declared and not source.declared:
                continue
            text = source.printed.text
            if source.tolerance and not source.printed.quantity.joiner:
                text += f" plus {plain(source.tolerance)} dB"
            if level.tolerance is None:
                yield from self._with_duty(level, source, source.top, hidden_db(source), text)
            owed = source.tolerance and self._is_maximum(level) and self._is_target(source)
            if level.tolerance is not None or not (level.declared or figure.bracketed or owed):
                yield from self._with_duty(level, source, source.decibels, hidden_db(source), source.printed.text)

    def _is_target(self, level: Level) -> bool:
        return self.vocabulary.says("target", level.printed.column.words)

    def _is_maximum(self, level: Level) -> bool:
        return self.vocabulary.says("maximum", level.printed.column.words)

    def _from_other(self, level: Level, source: Level, others: Sequence[Level]) -> Iterator[Expected]:
        keys, target, origin = self.vocabulary.power, self.kind(level), self.kind(source)
        if target == keys.field or (level.declared and level.tolerance is None and not source.declared):
            return
        if not source.declared and any(each.declared for each in others) and self._is_maximum(level):
            return
        gains = [gain - self.given.get(keys.loss, 0.0) for gain in self.gains]
        for start in dict.fromkeys(
            [source.top, *([] if level.declared and not level.tolerance else [source.decibels])]
        ):
            slack, text = hidden_db(source), source.printed.text
            if origin == keys.field:
                eirps, slack = self._field_eirp(start), slack + _FIELD_CONSTANT_DB
            elif origin == keys.conducted:
                eirps, text = [start + gain for gain in gains], f"{text}, with the gain,"
            else:
                eirps = [start + self._reference(origin)]
            for eirp in eirps:
                if target != keys.conducted:
                    ends = [eirp - self._reference(target)]
                else:
                    ends = [eirp - gain for gain in gains] + ([eirp] if origin == keys.field else [])
                for end in ends:
                    yield from self._with_duty(level, source, end, slack, text)

    def _reference(self, key: str) -> float:
        return in_decibels(0, self.vocabulary.units.get(self.vocabulary.power.radiated[key]))

    def _field_eirp(self, decibels: float) -> list[float]:
        """By the rule set's own formula."""
        keys, specs, name = self.vocabulary.power, self.ruleset.transmitter.inputs, self.vocabulary.audit["stated"]
        if keys.field_distance not in self.given or keys.field not in specs or name not in self.ruleset.names:
            return []
        values = {specs[keys.field].id: decibels, specs[keys.field_distance].id: self.given[keys.field_distance]}
        try:
            return [in_decibels(Scope(self.ruleset, Inputs(values))[name], _MILLIWATT)]
        except Absent:
            return []
