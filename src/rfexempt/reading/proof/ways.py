"""The ways in which a lab may have worked a row's results, each as the inputs that it would have used.

The first way is the reader's own. A usual way differs in what a lab may rightly choose, such as the power as it was
rounded in print. An unusual way earns a note. A slip is a way that is wrong, and names the cause of an error.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import chain, combinations, islice, product, tee
from types import MappingProxyType
from typing import NamedTuple

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import bind_inputs
from rfexempt.engine.decision import Test, try_route, try_rule
from rfexempt.engine.device import Entry
from rfexempt.engine.search.worst_case import WorstCase, judge
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.proof.rows import LOWER_GAIN, Row, Source, product_sentences
from rfexempt.reading.words.relations import Worked
from rfexempt.reading.words.vocabulary import Vocabulary, words_of
from rfexempt.rulesets.model import Grid, Input, Level, RuleSet
from rfexempt.support.errors import Fault, RfexemptError

_MOST_WAYS, _MOST_VALUES = 400, 6
_FAR_MM = 1000.0
_SAME_POWER_DB = 0.2


class Given(NamedTuple):
    """One input: as text for the rule set, and as a number in the unit of the vocabulary's relations."""

    text: str
    number: float | None = None


Changes = Mapping[str, Given | None]  # by key; None takes an input away


class Way(NamedTuple):
    """`slack` is the share by which unprinted digits could move a result. A `caveat` says what is unusual.

    A way that takes an input from elsewhere in the document `departs` from the reading, and so does not prove it.
    """

    changes: Changes = MappingProxyType({})
    caveat: str = ""
    slack: float = 0.0
    departs: bool = False

    def then(self, other: "Way") -> "Way":
        caveat = other.caveat or self.caveat
        return Way({**self.changes, **other.changes}, caveat, self.slack + other.slack, self.departs or other.departs)


def given(key: str, fact: Fact, vocabulary: Vocabulary) -> Given:
    unit = vocabulary.relations.units.get(key)
    number = fact.to(unit) if unit else None
    if unit and number and key == vocabulary.power.frequency:  # where physics needs it, the highest is the worst
        number = fact.span(unit)[1]
    return Given(fact.cell.text if fact.rank == Rank.OPTION else fact.text, number)


def number_given(key: str, number: float, vocabulary: Vocabulary) -> Given:
    return Given(with_unit(plain(number, 15), vocabulary.relations.units[key].symbol), number)


def as_read(inputs: Inputs, vocabulary: Vocabulary) -> list[dict[str, Given]]:
    """The inputs of a row, once for each of its frequencies and distances."""
    keys = vocabulary.power
    base = {each.key: Given(each.text, 1.0 if each.text == "true" else None) for each in inputs.others}
    base |= {key: given(key, fact, vocabulary) for key, fact in inputs.facts.items()}
    frequencies = [{keys.frequency: given(keys.frequency, each, vocabulary)} for each in inputs.frequencies]
    distances = [{keys.distance: given(keys.distance, each, vocabulary)} for each in inputs.distances]
    return [base | frequency | distance for frequency, distance in product(frequencies or [{}], distances or [{}])]


def by_relations(inputs: Mapping[str, Given], vocabulary: Vocabulary) -> list[Worked]:
    """What follows by physics alone. The tolerance and the duty cycle are applied first, so that none is skipped."""
    keys = vocabulary.power
    numbers = {key: each.number for key, each in inputs.items() if each.number is not None}
    duty = numbers.pop(keys.duty, 100.0)
    added = numbers.pop(keys.tolerance, 0.0) + (10 * math.log10(duty / 100) if duty > 0 else 0.0)
    numbers |= {key: numbers[key] + added for key in keys.levels if key in numbers}
    return [each for each in vocabulary.relations.worked_from(numbers) if each.steps]


class Working:
    """A row worked in one way. `judged` is None if there is no rule set, or it cannot judge these inputs.

    `lacking` are the keys that the rule set needs and the document does not give. A gain, power or distance is then
    made up, so that what does not depend on it, such as a limit, can still be checked.
    """

    def __init__(self, ways: "Ways", inputs: Mapping[str, Given], way: Way) -> None:
        self.ways, self.way = ways, way
        self.inputs = {key: each for key, each in {**inputs, **way.changes}.items() if each}
        self.faults: list[Fault] = []
        self.lacking: list[str] = []
        self.judged: WorstCase | None = None
        if ways.ruleset and not ways.row.inputs.faults:
            with suppress(RfexemptError):
                self.judged = self._judge(ways.ruleset)

    def _judge(self, ruleset: RuleSet) -> WorstCase | None:
        row, specs = self.ways.row, ruleset.transmitter.inputs
        keys, place = row.vocabulary.power, row.case.record.place
        stand_ins = {keys.gain: 0.0, keys.conducted: 0.0, keys.distance: _FAR_MM, keys.field_distance: keys.usual_range}
        self.lacking += [keys.field_distance] * (keys.field in self.inputs and keys.field_distance not in self.inputs)
        while all(key in stand_ins for key in self.lacking):
            inputs = self.inputs | {key: number_given(key, stand_ins[key], row.vocabulary) for key in self.lacking}
            entries = [Entry(key, each.text, place) for key, each in inputs.items() if key in specs]
            bound = bind_inputs(entries, ruleset, Level.TRANSMITTER, f'"{row.log.name}"', place, self.faults, True)
            if self.faults:
                break
            judged = judge(ruleset, bound, self.ways.confirmed_only)
            needs = [spec.key for name in judged.decision.needs if isinstance(spec := ruleset.names[name], Input)]
            if not judged.decision.needs:
                return judged
            if not needs or any(key in inputs for key in needs):
                break
            self.lacking += needs
        return None

    def changed(self, way: Way) -> "Working":
        return Working(self.ways, self.inputs, self.way._replace(changes={}).then(way)) if way.changes else self

    @cached_property
    def by_relations(self) -> list[Worked]:
        return by_relations(self.inputs, self.ways.row.vocabulary)

    @cached_property
    def tests(self) -> list[Test]:
        """The test of every rule that applies, the deciding one first."""
        if self.judged is None or (self.judged.decision.out_of_scope and not self.judged.decision.test):
            return []
        scope = self.judged.scope
        tried = [self.judged.decision.test, *(try_route(scope, route) for route in scope.ruleset.transmitter.routes)]
        return list(dict.fromkeys(each for each in tried if isinstance(each, Test)))

    def tests_out_of_range(self) -> Iterator[Test]:
        """The tests of the rules that do not apply."""
        if self.judged is None:
            return
        scope, own = self.judged.scope, [test.rule for test in self.tests]
        for rule in (rule for route in scope.ruleset.transmitter.routes for rule in route.rules if rule not in own):
            with suppress(Absent, RfexemptError):  # outside its range a formula may have no value
                yield try_rule(scope, rule)

    def value(self, name: str) -> float | None:
        """One of the rule set's named values."""
        with suppress(Absent, RfexemptError):
            number = self.judged.scope[name] if self.judged else None
            return float(number) if isinstance(number, float | int) and not isinstance(number, bool) else None
        return None


class Ways:
    """The workings of one row under one rule set, or under none. Each is judged only when it is first needed.

    `ours` is the reader's own working, at the worst of the row's frequencies and distances.
    """

    def __init__(self, row: Row, ruleset: RuleSet | None, confirmed_only: bool) -> None:
        self.row, self.ruleset, self.confirmed_only = row, ruleset, confirmed_only
        self.keys, self.specs = row.vocabulary.power, ruleset.transmitter.inputs if ruleset else {}
        self._as_read = [Working(self, self._supplied(each), Way()) for each in as_read(row.inputs, row.vocabulary)]
        self._as_read.sort(key=lambda each: each.judged.decision.badness if each.judged else (0, 0), reverse=True)
        self.ours = self._as_read[0]
        self._usual = self._usual_workings()
        self._unusual: Iterator[Working] = islice(self._unusual_workings(), _MOST_WAYS)

    def usual(self) -> Iterator[Working]:
        self._usual, copy = tee(self._usual)
        return copy

    def unusual(self) -> Iterator[Working]:
        self._unusual, copy = tee(self._unusual)
        return copy

    def slips(self) -> Iterator[Working]:
        """The caveat of each says what went wrong."""
        keys, inputs = self.keys, self.ours.inputs
        for key, neutral, name in (
            (keys.gain, 0.0, "antenna gain"),
            (keys.tolerance, 0.0, "tune-up tolerance"),
            (keys.loss, 0.0, "cable loss"),
        ):
            if key in inputs and inputs[key].number != neutral:
                yield self.ours.changed(self._with(key, neutral, f"with the {name} left out"))
        if keys.gain in inputs and (gain := inputs[keys.gain].number or 0.0) > 0:
            yield self.ours.changed(self._with(keys.gain, 10 * math.log10(gain), "if the dBi are taken as a number"))
        for source in (each for each in self.row.sources if self._is_superseded(each)):
            yield self.ours.changed(self._from(source, source.kind, None, f"from {source.level}, not from the maximum"))

    def _supplied(self, inputs: dict[str, Given]) -> dict[str, Given]:
        """With what --set gives and the results imply, where the row lacks it."""
        row = self.row
        extra = {
            each.role: given(each.role, each, row.vocabulary) for each in (*row.implied.values(), *row.scope.options)
        }
        if any(key in inputs for key in self.keys.levels):
            extra = {key: each for key, each in extra.items() if key not in self.keys.levels}
        known = extra | inputs
        needs = {key: self.specs[key].needs for key in extra if key in self.specs}
        return {key: each for key, each in extra.items() if all(x in known for x in needs.get(key, ()))} | inputs

    def _usual_workings(self) -> Iterator[Working]:
        yield from self._as_read
        powers = [Way(), *(each for each in self._powers if not each.caveat)]
        settings = [Way(), *(each for ways in self._settings for each in ways if not each.caveat)]
        for base, setting, power in islice(product(self._as_read, settings, powers), 1, _MOST_WAYS):
            yield (working := base.changed(setting.then(power)))
            yield from self._rounded(working, self.row.vocabulary.audit["rounded"])

    def _unusual_workings(self) -> Iterator[Working]:
        """One input is changed, and then two, each with every power."""
        yield from self._rounded(self.ours, "")
        pairs = (x.then(y) for one, other in combinations(self._settings, 2) for x, y in product(one, other))
        for setting, power in product([Way(), *chain(*self._settings), *pairs], [Way(), *self._powers]):
            if (way := setting.then(power)).caveat:
                yield from (each.changed(way) for each in self._as_read)

    def _rounded(self, working: Working, name: str) -> Iterator[Working]:
        """The power is rounded and the result is not: as the rule set's value of that name, or else upwards."""
        power = working.value(self.row.vocabulary.audit["conducted"])
        if power and self.row.sources and any(each.rule.unrounded for each in working.tests):
            rounded, caveat = (
                (working.value(name), "") if name else (math.ceil(power), "It was worked from the power rounded up.")
            )
            if rounded:
                source = self.row.sources[0]._replace(decibels=10 * math.log10(rounded), slack=0.0)
                yield working.changed(self._from(source, self.keys.conducted, None, caveat))

    def _with(self, key: str, number: float, caveat: str = "", departs: bool = False) -> Way:
        return Way({key: number_given(key, number, self.row.vocabulary)}, caveat, departs=departs)

    def _from(self, source: Source, kind: str, duty: float | None, caveat: str) -> Way:
        """Working that takes a source as the power of some kind, in place of the reader's."""
        keys, vocabulary = self.keys, self.row.vocabulary
        changes: dict[str, Given | None] = dict.fromkeys((*keys.levels, keys.duty, keys.tolerance))
        changes[kind] = number_given(kind, min(source.decibels, 1000), vocabulary)
        if kind != keys.field:
            changes[keys.field_distance] = None
        if duty:
            changes[keys.duty] = number_given(keys.duty, duty, vocabulary)
        return Way(changes, caveat, 10 ** (source.slack / 10) - 1)

    def _is_superseded(self, source: Source) -> bool:
        """A measurement does not count beside a declared maximum that is printed after it."""
        level, levels = source.level, self.row.levels
        later = levels[levels.index(level) + 1 :]
        return not (level.declared or self.row.in_prose) and any(x.declared and x.kind == level.kind for x in later)

    @cached_property
    def _powers(self) -> list[Way]:
        """Each printed power, with and without the duty cycle. A radiated one may have been taken as conducted."""
        row, keys, found = self.row, self.keys, []
        for source in (x for x in row.sources if not (row.restates or self._is_superseded(x))):
            for duty in [None] if source.level.averaged else [*row.duties[:_MOST_VALUES], None]:
                found.append(self._from(source, source.kind, duty, self._if_lower(source)))
                if source.kind in keys.radiated:
                    has_conducted = any(each.kind == keys.conducted for each in row.levels)
                    caveat = "It was worked from the radiated power, as if that were conducted." * has_conducted
                    without_gain = self._with(keys.gain, 0.0).then(Way({keys.loss: None}))
                    found.append(self._from(source, keys.conducted, duty, caveat).then(without_gain))
        if (power := self.ours.inputs.get(keys.conducted)) and row.gains and not row.restates:
            eirp = (power.number or 0.0) + row.gains[0]
            found.append(
                self._with(keys.conducted, eirp, "It was worked from the EIRP.").then(self._with(keys.gain, 0.0))
            )
            found = found if row.gains[0] > 0 else found[:-1]
        return list({tuple(each.changes.items()): each for each in reversed(found)}.values())[::-1]

    def _if_lower(self, source: Source) -> str:
        """The caveat on a power that is lower than another of the row, unless a slip or the duty cycle makes it so."""
        row, level = self.row, source.level
        alike = (
            x for x in (*row.levels, *([row.inputs.power.level] if row.inputs.power else [])) if x.kind == level.kind
        )
        higher = [x for x in alike if x.averaged == level.averaged and x.top > level.top + _SAME_POWER_DB]
        if not higher or row.log.wrong or row.duties or row.says("average", level):
            return ""
        return f"It was worked from {level}, which is less than {higher[0]}."

    @cached_property
    def _settings(self) -> list[list[Way]]:
        """For each input but the power, the other values that the working may have used."""
        row, keys = self.row, self.keys
        options = [
            [Way({key: Given(choice)}) for choice in spec.choices if choice != spec.default]
            for key, spec in self.specs.items()
            if spec.option and key not in self.ours.inputs
        ]
        if row.restates:
            return [list(self._across_band()), *options]
        gains = [self._with(keys.gain, 0.0, LOWER_GAIN)] if min(row.gains, default=0) < 0 else []
        loss = row.inputs.facts.get(keys.loss)
        return [
            [*self._across_band(), *self._elsewhere(keys.frequency)],
            self._elsewhere(keys.distance),
            [*self._elsewhere(keys.gain), *gains],
            [Way({keys.loss: None})] if loss and loss.rank != Rank.CELL else [],
            [
                Way({key: Given(choice, 1.0)}, caveat, departs=True)
                for key, choice, caveat in _hinted_conditions(row.scope)
            ],
            *options,
        ]

    def _across_band(self) -> Iterator[Way]:
        caveat = "It was worked at a frequency of the band that is not the worst."
        for band in (each for each in self.row.inputs.frequencies if each.quantity.joiner == "~"):
            for end in (ends := self._ends(band)):
                yield self._with(self.keys.frequency, end, caveat)
            yield from (self._with(self.keys.frequency, sum(ends) / 2, caveat) for _ in ends[:1])

    def _ends(self, fact: Fact) -> list[float]:
        """A figure, or both ends of a range, in the unit of the relations."""
        unit = self.row.unit_of(fact.role)
        return [] if fact.to(unit) is None else list(dict.fromkeys(fact.span(unit)))

    def _elsewhere(self, key: str) -> list[Way]:
        """The other figures that the row or the document gives for an input. A slip in the row's own is carried on."""
        taken = [each.inputs[key].number for each in self._as_read if key in each.inputs]
        found = {x: each for each in reversed(self.row.stated(key)) for x in self._ends(each) if x not in taken}
        return [
            self._with(key, x, f"It was worked from {each}.", True) if each.rank > Rank.HEADER else self._with(key, x)
            for x, each in list(found.items())[::-1][:_MOST_VALUES]
        ]

    def at_table_rows(self) -> Iterator[Working]:
        """Labs read a threshold off the row of a table that lies above or below their frequency."""
        spec, caveat = self.specs.get(self.keys.frequency), "It is the figure of a neighbouring row of the table."
        own = self.ours.value(spec.id) if spec else None
        if not (self.ruleset and spec and own):
            return
        for grid in (x for x in self.ruleset.names.values() if isinstance(x, Grid) and x.rows.by.text == spec.id):
            keys = sorted(each.key for each in grid.rows.headings)
            sides = [*[x for x in keys if x <= own][-1:], *[x for x in keys if x >= own][:1]]
            for key in sides if len(sides) == 2 else ():
                yield self.ours.changed(Way({spec.key: Given(with_unit(plain(key, 15), spec.unit))}, caveat))


@lru_cache(maxsize=4)
def _hinted_conditions(scope: FactScope) -> list[tuple[str, str, str]]:
    """The choices that a sentence names alone, such as an extremity, each with its key and a caveat."""
    vocabulary, found = scope.vocabulary, []
    for sentence, (key, condition) in product(product_sentences(scope), vocabulary.conditions.items()):
        named = [choice for choice, mark in condition.choices.items() if vocabulary.says(mark, words_of(sentence))]
        if len(named) == 1 and named[0] != condition.usual:
            found.append((key, named[0], f"It holds where {key} is {named[0]}, which only a sentence says."))
    return list(dict.fromkeys(found))
