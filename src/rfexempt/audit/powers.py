"""Checking the chain of powers in a row: conversions, tune-up sums, duty cycle, EIRP and field strength."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from rfexempt.audit.findings import NOTE, Expected, follows
from rfexempt.audit.rows import LOWER_GAIN, Row, Source
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.scope import Scope
from rfexempt.language.numbers import plain
from rfexempt.reading.facts.model import Fact, Rank, in_decibels
from rfexempt.reading.inputs.chains import chain_of
from rfexempt.reading.inputs.distance import range_of
from rfexempt.reading.inputs.levels import Level
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError

_FIELD_CONSTANT_DB = 0.1  # labs print the constant between field strength and power to one decimal, either way
_GAIN_DIGITS_DB = 0.03  # a numeric gain is worked with to two decimals, printed or not
_QUALITIES = ("peak", "average", "burst", "target", "measured", "total", "with_tune_up", "with_duty_cycle", "least")


def _hidden_db(level: Level) -> float:
    """How far digits that were not printed could move a figure. A whole number is taken as exact."""
    coarse = level.fact.step >= 1 or (level.fact.number < 10 * level.fact.step and not _in_db(level))
    return 0.0 if coarse else level.spread / 2


def _in_db(level: Level) -> bool:
    return bool(level.fact.unit and level.fact.unit.decibels)


def _is_round(level: Level) -> bool:
    """A target is a whole or half decibel, and a measurement seldom is."""
    return _in_db(level) and not (2 * level.fact.number) % 1


def _expected(figure: Fact, decibels: float, slack_db: float, source: str, caveat: str = "") -> Expected:
    assert figure.unit is not None
    unit, zero = figure.unit, 0 if figure.unit.decibels else 1
    number = unit.raised(zero, min(decibels - in_decibels(zero, unit), 3000))
    return Expected(number, unit.raised(number, slack_db) - number, source, caveat)


def check_gains(row: Row) -> None:
    """A gain that is printed in two units. One from the lines around the table counts as printed before."""
    gains = [each for each in row.printed_gains if not row.trial.says("added_gain", each)]
    for position, figure in enumerate(gains):
        sources = [each for each in reversed(gains[:position]) if each.unit is not figure.unit]
        expected = [_expected(figure, x.decibels, _hidden_gain_db(x), x.text) for x in sources]
        if sources and sources[0].decibels < 0:
            expected.append(_expected(figure, 0.0, 0.0, "", LOWER_GAIN))
        total = row.trial.says("total", figure) and not any(row.trial.says("total", each) for each in sources)
        if figure.unit is not gains[0].unit and not total:
            row.log.check(figure, expected)


def _hidden_gain_db(gain: Fact) -> float:
    in_db = gain.unit and gain.unit.decibels
    return min(gain.step / 2, 0.01) if in_db else 10 * math.log10(1 + min(gain.step, 0.01) / 2 / gain.number)


class Chain:
    """The powers of one row, each held to those before it. `ruleset` says how a field strength becomes a power."""

    def __init__(self, row: Row, ruleset: RuleSet) -> None:
        self.row, self.ruleset, self.keys = row, ruleset, row.vocabulary.power
        self.sources: list[Source] = []
        self._converted: set[tuple[Level, object]] = set()
        self.range_m = None
        with suppress(InputError):
            at = range_of(row.trial) if any(each.kind == self.keys.field for each in row.levels) else None
            self.range_m = at.to(row.trial.unit_of(self.keys.field_distance)) if at else None

    def check(self) -> list[Source]:
        """Gives the powers that later working may go on from."""
        row, levels = self.row, self.row.levels
        for position, level in enumerate(levels):
            before = levels[:position][::-1]
            same, others = ([x for x in before if (x.kind == level.kind) == alike] for alike in (True, False))
            owed = self._owed_to(level, same)
            candidates = [*self._from_chains(level, same), *(self._from_same(level, owed, same) if owed else ())]
            across = [] if level.fact.quantity.joiner else list(self._from_others(level, others))
            if candidates:
                self._hold(level, [*candidates, *across], sure=not self._has_unknown_between(level, owed))
            elif across:
                self._hold(level, across, sure=not same and self._must_follow(level, others))
            elif others and not same and level.kind != self.keys.field and not level.fact.quantity.joiner:
                row.log.skip(level.fact.label, "the document gives no gain")
            self._keep(level, owed)
        self._note_excess()
        return self.sources

    def _note_excess(self) -> None:
        """A measurement above the declared maximum is no slip of arithmetic, but one of the two is wrong."""
        row = self.row
        for level in (x for x in row.levels if row.says("measured", x) and not x.declared and not row.says("peak", x)):
            alike = [x for x in row.levels if x.declared and (x.kind, x.averaged) == (level.kind, level.averaged)]
            top = max(alike, key=lambda each: each.top, default=None)
            if top and level.top > top.top + top.spread and level.fact not in row.log.worked and not row.log.wrong:
                row.log.add(NOTE, level.fact, top.fact.text, f"It is more than the declared maximum, {top}.")

    def _hold(self, level: Level, candidates: list[Expected], sure: bool) -> None:
        if sure or follows(level.fact, candidates):
            self.row.log.check(level.fact, candidates)

    def _keep(self, level: Level, owed: Sequence[Level]) -> None:
        row, fact = self.row, level.fact
        own = Source(level, level.kind, level.top, _hidden_db(level), level.averaged)
        worked = row.log.worked.get(fact)
        if worked is not None and fact.unit and (worked > 0 or fact.unit.decibels):
            self.sources.append(replace(own, decibels=in_decibels(worked, fact.unit) + (level.tolerance or 0.0)))
        self.sources.append(own)
        after_gain = owed and self._stands_between(self.keys.gain, owed[0], level) and fact not in row.log.wrong
        if after_gain and level.kind == self.keys.conducted and abs(level.top - owed[0].top) > 0.1:
            self.sources.append(replace(own, kind=next(iter(self.keys.radiated))))  # it holds the gain

    def _qualities(self, level: Level) -> set[str]:
        chain = chain_of(level.fact.label, self.row.vocabulary)
        return {mark for mark in _QUALITIES if self.row.says(mark, level)} | ({chain} if chain else set())

    def _owed_to(self, level: Level, before: Sequence[Level]) -> list[Level]:
        """The powers of its own kind that a figure was worked from, if it is no input itself."""
        if level.fact.quantity.joiner or self.row.in_prose or not before:
            return []
        return self._twin(level, before) or self._averaged(level, before) or self._with_tolerance(level, before)

    def _twin(self, level: Level, before: Sequence[Level]) -> list[Level]:
        """The same power in another unit."""
        fact, own = level.fact, self._qualities(level)
        free = [x for x in before if x.fact.unit is not fact.unit and (x, fact.unit) not in self._converted]
        twins = [x for x in free if x.fact.cell is fact.cell or x.fact.words == fact.words]
        if not twins and not (_in_db(level) and any(map(_in_db, before))):
            twins = [x for x in free if own <= self._qualities(x) | ({"with_tune_up"} if x.declared else set())]
        for twin in twins[:1]:
            self._converted |= {(twin, fact.unit), (level, twin.fact.unit)}
        return twins[:1]

    def _averaged(self, level: Level, before: Sequence[Level]) -> list[Level]:
        row, bursts = self.row, [each for each in before if not each.averaged]
        if not row.duties or not bursts or row.says("measured", level) or level.kind == self.keys.field:
            return []
        after_duty = self._stands_between(self.keys.duty, bursts[0], level) and not row.says("peak", level)
        independent = level.declared and not any(each.declared for each in bursts)
        return bursts[:1] if (level.averaged or after_duty) and not independent else []

    def _with_tolerance(self, level: Level, before: Sequence[Level]) -> list[Level]:
        """A maximum after a figure and its tolerance."""
        row, last = self.row, before[0]
        named = row.says("with_tune_up", level) or level.fact.bracketed
        apart = self._qualities(level) - self._qualities(last) - {"with_tune_up"}
        if level.tolerance is not None or apart or not (named or level.declared or row.says("maximum", level)):
            return []
        nominal = [x for x in before if x.tolerance is not None or self._tolerance_between(x, level) is not None]
        for each in nominal[:1]:
            stated = each.fact.quantity.joiner or row.says("target", each)
            covers = _is_round(level) and not _is_round(each) and not stated and level.top >= each.decibels
            measured = not (named or level.declared or _is_round(level)) and _in_db(level) and _is_round(each)
            if not covers and not measured and (each.tolerance is not None or not row.says("measured", each)):
                return [each]
        return []

    def _tolerance_between(self, source: Level, level: Level) -> float | None:
        """Of a column that the reader left out, as the maximum after it is the higher."""
        columns = [x for x in self.row.case.own(self.keys.tolerance) if x.dimension in ("", "level difference")]
        low, high = source.fact.label.index, level.fact.label.index
        amounts = [x.number for x in columns if low < x.label.index < high and not x.quantity.joiner]
        return amounts[0] if amounts and not source.declared and amounts[0] <= self.keys.usual_tolerance else None

    def _stands_between(self, role: str, source: Level, level: Level) -> bool:
        return any(source.fact.label.index < x.label.index < level.fact.label.index for x in self.row.case.own(role))

    def _has_unknown_between(self, level: Level, owed: Sequence[Level]) -> bool:
        """A correction that the reader does not know may have been added on the way."""
        low, high = min((x.fact.label.index for x in owed), default=level.fact.label.index), level.fact.label.index
        labels = (each.label for each in self.row.case.record.fields if low < each.label.index < high)
        unknown = ("", self.keys.loss) if owed and owed[0].kind == level.kind else ("",)
        return any(each.figures and each.role in unknown for each in labels)

    def _from_chains(self, level: Level, before: Sequence[Level]) -> Iterator[Expected]:
        chains = {chain_of(each.fact.label, self.row.vocabulary): each for each in reversed(before)}
        parts = [each for chain, each in chains.items() if chain]
        says = self.row.says
        first_total = says("total", level) and not any(says("total", each) for each in before)
        declared_apart = says("with_tune_up", level) and not all(each.declared for each in parts)
        if len(parts) > 1 and first_total and not declared_apart and not level.fact.quantity.joiner:
            total = 10 * math.log10(sum(10 ** (each.decibels / 10) for each in parts))
            text = f"The sum of {' and '.join(each.fact.text for each in parts)}"
            for extra in dict.fromkeys([0.0, parts[0].tolerance or 0.0]):
                yield from self._related(level, parts[0], total + extra, _hidden_db(parts[0]), text)

    def _from_same(self, level: Level, owed: Sequence[Level], before: Sequence[Level]) -> Iterator[Expected]:
        row, first = self.row, owed[0]
        # A figure that does not say which power it is may be any of them.
        vague = not (self._qualities(level) or level.declared or level.fact.cell is first.fact.cell)
        vague = (vague and level.fact.words != first.fact.words) or level.averaged > first.averaged
        between = [] if level.fact.cell is first.fact.cell else [x for x in before[: before.index(first)] if x.declared]
        between = [] if self._qualities(level) else between
        for each in dict.fromkeys([*between, first, *(before if vague else ())]):
            tolerance = each.tolerance if each.tolerance is not None else self._tolerance_between(each, level)
            maximum = level.declared or level.fact.bracketed or row.says("maximum", level)
            owes_own = each.tolerance and level.tolerance is None and maximum
            owes_column = tolerance and each.tolerance is None and each.fact.unit is level.fact.unit
            for source in (x for x in self.sources[::-1] if x.level is each and x.kind == each.kind):
                nominal, text = source.decibels - (each.tolerance or 0.0), each.fact.text
                if tolerance and level.tolerance is None:
                    summed = text if each.fact.quantity.joiner else f"{text} plus {plain(tolerance)} dB"
                    yield from self._related(level, each, nominal + tolerance, source.slack, summed)
                if not (owes_own or owes_column):
                    yield from self._related(level, each, nominal, source.slack, text)

    def _related(
        self, level: Level, source: Level, decibels: float, slack: float, text: str, kind: str = ""
    ) -> Iterator[Expected]:
        """What the vocabulary's relations make of a power of some `kind`, by default the level's own."""
        row, keys = self.row, self.keys
        start, wanted = (kind, level.kind) if kind else (keys.conducted, keys.conducted)
        if level.kind == keys.field:
            yield _expected(level.fact, decibels, slack, text)
            return
        own_duty = bool(row.case.own(keys.duty))
        duties = [] if source.averaged else [*row.duties, *(100 * 100 / each for each in row.duties if own_duty)]
        duties = duties[::-1] if level.decibels > decibels and not kind else duties
        plain_too = not (level.averaged and duties and own_duty)
        order = [*duties, None] if level.averaged else [None, *duties]
        with_gain = keys.conducted in (start, wanted) and start != wanted
        holds_gain = not kind and self._stands_between(keys.gain, source, level)
        gains: list[tuple[float | None, str]] = [(each, "") for each in row.gains] if with_gain else [(None, "")]
        if with_gain and (source.kind == keys.field or min(row.gains, default=0) < 0):
            gains.append((0.0, "" if source.kind == keys.field else LOWER_GAIN))
        ways = [(wanted, *each) for each in gains]
        ways += [(next(iter(keys.radiated)), each, "") for each in row.gains if holds_gain and level.kind == start]
        for (role, gain, caveat), duty, loss in product(ways, order, row.losses):
            given = {start: decibels, keys.gain: gain, keys.duty: duty}
            stated = {key: number for key, number in given.items() if number is not None}
            for each in row.vocabulary.relations.worked_from({**stated, keys.loss: loss}) if duty or plain_too else ():
                if each.role == role and each.used >= stated.keys():
                    says = " and ".join(dict.fromkeys(step.says for step in each.steps))
                    digits = slack + _GAIN_DIGITS_DB * (gain is not None) + _GAIN_DIGITS_DB * bool(duty)
                    yield _expected(level.fact, each.number, digits, f"{text}, {says}," if says else text, caveat)

    def _from_others(self, level: Level, others: Sequence[Level]) -> Iterator[Expected]:
        keys = self.keys
        later = self.row.levels[self.row.levels.index(level) + 1 :]
        # A maximum that is declared is what later working must go on from, unless that working is declared later.
        lenient = self.row.in_prose or level.tolerance is not None or any(each.declared for each in later)
        for source in self.sources[::-1] if level.kind != keys.field else ():
            each = source.level
            superseded = not each.declared and any(
                x.declared and x.kind == each.kind and x.fact.label.index > each.fact.label.index for x in others
            )
            if each not in others or source.kind != each.kind or (superseded and not lenient):
                continue
            nominal = lenient or (each.assumed and not self.row.case.own(keys.tolerance))
            for start in dict.fromkeys([source.decibels, source.decibels - nominal * (each.tolerance or 0.0)]):
                if each.kind != keys.field:
                    yield from self._related(level, each, start, source.slack, each.fact.text, each.kind)
                    continue
                slack, radiated = source.slack + _FIELD_CONSTANT_DB, next(iter(keys.radiated))
                yield from self._related(level, each, self._field_eirp(start), slack, each.fact.text, radiated)

    def _must_follow(self, level: Level, others: Sequence[Level]) -> bool:
        """A power of another kind may have been measured or declared apart, or rest on what is not printed."""
        row, keys = self.row, self.keys
        if others[0].kind == keys.field and self.range_m is None:
            return False
        if row.in_prose and len(row.gains) > 1:
            return False
        declared_apart = level.declared and not any(each.declared for each in others) and _is_round(level)
        measured_apart = row.says("measured", level) and others[0].kind != keys.field
        gain = row.inputs.facts.get(keys.gain)
        far_gain = others[0].kind == keys.conducted and gain is not None and gain.rank > Rank.DOCUMENT
        chains = sum(bool(chain_of(each.fact.label, row.vocabulary)) for each in others) > 1
        untotalled = chains and not any(row.says("total", each) or each.declared for each in others)
        unlike = row.says("peak", level) != row.says("peak", others[0]) and (
            row.says("average", level) or row.says("average", others[0])
        )
        unsure = declared_apart or measured_apart or far_gain or untotalled or (unlike and not row.duties)
        if level.averaged and not row.duties and not any(each.averaged for each in others):
            return False
        return not unsure and not self._has_unknown_between(level, others[:1])

    def _field_eirp(self, decibels: float) -> float:
        """In dBm, by the rule set's own formula if it has one."""
        keys, specs, vocabulary = self.keys, self.ruleset.transmitter.inputs, self.row.vocabulary
        stated = {keys.field: decibels, keys.field_distance: self.range_m or keys.usual_range}
        if stated.keys() <= specs.keys():
            with suppress(Absent, ValueError):
                scope = Scope(self.ruleset, Inputs({specs[key].id: number for key, number in stated.items()}))
                return 10 * math.log10(scope[vocabulary.audit["stated"]])
        return next(x.number for x in vocabulary.relations.worked_from(stated) if x.role in keys.radiated)
