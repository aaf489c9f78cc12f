"""The ways in which a lab may have worked a row's results.

A usual way differs from the reader's in what a lab may rightly choose, such as the power as it was rounded in print.
An unusual way earns a note. A slip is a way that is wrong, and names the cause of an error.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import chain, islice

from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.layout.model import Part
from rfexempt.reading.proof.figures import Expected, follows, has_digits
from rfexempt.reading.proof.rows import LOWER_GAIN, Row, Source
from rfexempt.reading.proof.working import OF_THE_FIELD, Working, workings_as_read
from rfexempt.reading.words.vocabulary import RESULT, Vocabulary, words_of
from rfexempt.rulesets.model import Grid, RuleSet

_MOST_WAYS, _MOST_VALUES = 300, 6
_SAME_POWER_DB = 0.2
_ROWS_SOLVED = 3
_ENOUGH_TO_TRUST = 3  # so many results that follow from one value are no chance, even if another does not


class Ways:
    """The workings of one row. `ours` is the reader's own, at the worst of the row's frequencies and distances."""

    def __init__(self, row: Row, ruleset: RuleSet | None, confirmed_only: bool) -> None:
        self.row, self.keys, self.specs = row, row.keys, ruleset.transmitter.inputs if ruleset else {}
        self._as_read = workings_as_read(row, ruleset, confirmed_only)
        judged = {each: own.decision.badness for each in self._as_read if (own := each.judgement.judged)}
        self.ours = max(judged, key=judged.__getitem__, default=self._as_read[0])

    def usual(self) -> Iterator[Working]:
        yield self.ours
        yield from (each for each in self._all if not each.caveat)

    def unusual(self) -> Iterator[Working]:
        yield from (each for each in self._all if each.caveat)

    def slips(self) -> Iterator[Working]:
        """The caveat of each says what went wrong."""
        keys, ours = self.keys, self.ours
        names = {keys.gain: "antenna gain", keys.tolerance: "tune-up tolerance", keys.loss: "cable loss"}
        yield from (ours.changed({key: 0.0}, f"with the {names[key]} left out") for key in names if ours.number(key))
        if (gain := ours.number(keys.gain) or 0) > 0:
            yield ours.changed({keys.gain: 10 * math.log10(gain)}, "if the gain in dBi is taken as a number")
        for source in filter(self._is_superseded, self.row.sources):
            yield self._from(ours, source, None, f"from {source.level}, and not from the maximum")

    def at_table_rows(self) -> Iterator[Working]:
        """Labs read a threshold off the row of a table that lies above or below their frequency."""
        spec, caveat = self.specs.get(self.keys.frequency), "It is the figure of a neighbouring row of the table."
        if spec and self.ours.ruleset and (own := self.ours.value(spec.id)):
            grids = (each for each in self.ours.ruleset.names.values() if isinstance(each, Grid))
            for grid in (each for each in grids if each.rows.by.text == spec.id):
                keys = sorted(each.key for each in grid.rows.headings)
                sides = [*[x for x in keys if x <= own][-1:], *[x for x in keys if x >= own][:1]]
                yield from (self.ours.changed({spec.key: f"{x} {spec.unit}"}, caveat) for x in sides if len(sides) == 2)

    @cached_property
    def _all(self) -> list[Working]:
        """Each printed power, with the other inputs as read or with one of them changed."""
        settings = chain(self._as_read, *map(self._other_inputs, self._as_read))
        return list(islice((each for setting in settings for each in self._with_each_power(setting)), _MOST_WAYS))

    def _with_each_power(self, base: Working) -> Iterator[Working]:
        row, keys = self.row, self.keys
        yield base
        for source in (each for each in row.sources if not self._is_superseded(each)):
            for duty in [None] if source.level.averaged else [*row.duties[:_MOST_VALUES], None]:
                yield (working := self._from(base, source, duty, self._if_lower(source)))
                yield from self._as_if_conducted(working, source)
        # The power may be rounded, as the rule set does it or upwards, where the result is not.
        power, rounded = (self.ours.value(row.vocabulary.audit[name]) for name in ("conducted", "rounded"))
        if power and row.sources and any(each.rule.unrounded for each in self.ours.tests):
            for milliwatts, caveat in ((rounded, ""), (math.ceil(power), "It was worked from the power rounded up.")):
                if milliwatts:
                    source = Source(row.levels[0], keys.conducted, 10 * math.log10(milliwatts), 0)
                    yield self._from(base, source, None, caveat)

    def _as_if_conducted(self, working: Working, source: Source) -> Iterator[Working]:
        """A test of the conducted power is often worked from the radiated one."""
        keys, gain = self.keys, working.number(self.keys.gain) or 0.0
        caveat = "It was worked from the radiated power." * any(x.kind == keys.conducted for x in self.row.levels)
        if source.kind in keys.radiated:
            as_conducted = {source.kind: None, keys.conducted: source.decibels, keys.gain: 0.0, keys.loss: None}
            yield working.changed(as_conducted, caveat)
        elif source.kind == keys.conducted and gain > 0:
            yield working.changed({keys.conducted: source.decibels + gain, keys.gain: 0.0}, caveat)

    def _from(self, base: Working, source: Source, duty: float | None, caveat: str) -> Working:
        """Working that takes a source as the power, in place of the reader's."""
        keys = self.keys
        dropped = (*keys.levels, keys.tolerance, *([] if source.kind == keys.field else [keys.field_distance]))
        changes = {**dict.fromkeys(dropped), source.kind: min(source.decibels, 1000), keys.duty: duty}
        return replace(base.changed(changes, caveat), slack=10 ** (source.slack / 10) - 1)

    def _is_superseded(self, source: Source) -> bool:
        """A measurement does not count beside a declared maximum that is printed after it."""
        level, levels = source.level, self.row.levels
        later = levels[levels.index(level) + 1 :]
        return not (level.declared or self.row.in_prose) and any(x.declared and x.kind == level.kind for x in later)

    def _if_lower(self, source: Source) -> str:
        """The caveat on a power that is lower than another of the row, unless a slip or the duty cycle makes it so."""
        row, level = self.row, source.level
        levels = (*row.levels, *([row.inputs.power.level] if row.inputs.power else []))
        alike = (each for each in levels if (each.kind, each.averaged) == (level.kind, level.averaged))
        higher = [each for each in alike if each.top > level.top + _SAME_POWER_DB]
        is_explained = row.log.wrong or row.duties or row.says("average", level)
        return f"It was worked from {level}, which is less than {higher[0]}." if higher and not is_explained else ""

    def _other_inputs(self, base: Working) -> Iterator[Working]:
        """The row with one input, other than the power, as the lab may have taken it."""
        row, keys = self.row, self.keys
        for key, spec in self.specs.items():
            yield from (base.changed({key: each}) for each in spec.choices if spec.option and key not in base.inputs)
        for band in (each for each in row.inputs.frequencies if each.quantity.joiner == "~"):
            low, high = band.span(row.unit_of(keys.frequency))
            caveat = "It was worked at a frequency of the band that is not the worst."
            yield from (base.changed({keys.frequency: each}, caveat) for each in (low, high, (low + high) / 2))
        for key in (keys.frequency, keys.distance, keys.gain):
            stated = (each for each in reversed(row.stated(key)) if each.to(row.unit_of(key)) is not None)
            others = {x: each for each in stated for x in each.span(row.unit_of(key)) if x != base.number(key)}
            for number, fact in list(others.items())[::-1][:_MOST_VALUES]:
                is_far = fact.rank > Rank.HEADER
                yield replace(base.changed({key: number}, f"It was worked from {fact}." * is_far), departs=is_far)
        if min(row.gains, default=0) < 0:
            yield base.changed({keys.gain: 0.0}, LOWER_GAIN)
        if (loss := row.inputs.facts.get(keys.loss)) and loss.rank != Rank.CELL:
            yield base.changed({keys.loss: None})
        for key, choice in _conditions_in_prose(row.scope):
            caveat = f"It holds where {key} is {choice}, which only a sentence says."
            yield replace(base.changed({key: choice}, caveat), departs=True)


def conditions_named(words: str, vocabulary: Vocabulary) -> dict[str, str]:
    """By key, the choice that some words name alone, as "10-g limit" names the extremities."""
    conditions = vocabulary.conditions.items()
    named = {key: [x for x, mark in each.choices.items() if vocabulary.says(mark, words)] for key, each in conditions}
    return {key: choices[0] for key, choices in named.items() if len(choices) == 1}


@lru_cache(maxsize=4)
def _conditions_in_prose(scope: FactScope) -> list[tuple[str, str]]:
    sentences = (words_of(each.text) for own in scope.sentences.values() for each in own if each.part == Part.PRODUCT)
    return list(dict.fromkeys(x for words in sentences for x in conditions_named(words, scope.vocabulary).items()))


def supply_implied(rows: Sequence[Row]) -> None:
    """Give the rows of one table the roundest value of a missing input from which all, or most, results follow.

    Some value gives any one result, a slip included. So one result implies nothing but a distance of one digit.
    """
    keys = rows[0].keys
    printed = {result: workings_as_read(row)[0] for row in rows if row.levels for result in row.case.own(RESULT)[:1]}
    for key in (keys.distance, keys.gain):
        lacking = {result: each for result, each in printed.items() if key not in each.inputs}
        lacking = {x: y for x, y in lacking.items() if not _worked(y, x) and _worked(y.changed({key: 1.0}), x)}
        telling = list({result.number: result for result in lacking if has_digits(result, 2)}.values())[:_ROWS_SOLVED]
        digits = (1, 2, 3) if len(telling) > 1 else (1,) if key == keys.distance else ()
        tried = [x for count in digits for each in telling for x in _solved(lacking[each], each, key, count)]
        counts = {n: sum(follows(x, _worked(each.changed({key: n}), x)) for x, each in lacking.items()) for n in tried}
        # Radios differ in their gains, so all results must follow from one. From a distance, most are enough.
        most = max(_ENOUGH_TO_TRUST, len(lacking) / 2) if key == keys.distance else len(lacking)
        if counts and max(counts.values()) >= min(len(lacking), most):
            number, unit = max(counts, key=counts.__getitem__), rows[0].unit_of(key)
            for result, working in lacking.items():
                # The fact stands at the result that implies it. Labs give the distance of a field in centimetres.
                in_cm = key == keys.distance and result.dimension in OF_THE_FIELD
                shown = working.row.vocabulary.units.get("cm") if in_cm else unit
                fact = result.valued(unit.convert(number, shown), shown)
                working.row.implied[key] = replace(fact, role=key, rank=Rank.GENERAL)


def _worked(working: Working, result: Fact) -> list[Expected]:
    """What physics gives for a result. One without a unit is an exclusion value."""
    kinds = {each.unit.dimension if each.unit else "" for each in working.by_relations if each.role == RESULT}
    return working.expected(result, RESULT) if result.dimension in kinds else []


def _solved(working: Working, result: Fact, key: str, digits: int) -> Iterator[float]:
    """A result is a power of the distance and an exponential of the gain, so two trials give the true value."""
    for low, high in zip(*(_worked(working.changed({key: each}), result) for each in (10.0, 20.0)), strict=True):
        if min(low.number, high.number, result.number) > 0 and low.number != high.number:
            steps = min(math.log(result.number / low.number) / math.log(high.number / low.number), 30)
            is_gain = key == working.row.keys.gain
            yield round(10 + 10 * steps, digits - 1) + 0.0 if is_gain else float(f"{10 * 2**steps:.{digits}g}")
