"""A row worked from one set of inputs, by a rule set and by physics, and what its printed figures then come to."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import bind_inputs
from rfexempt.engine.decision import Test, try_route, try_rule
from rfexempt.engine.device import Entry
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.search.worst_case import WorstCase, judge
from rfexempt.language.numbers import plain, with_unit
from rfexempt.language.units import FIELD_STRENGTH, Unit
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.proof.figures import Expected, Log, in_db, in_unit_of, per_cent
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.words.labels import make_lexicon
from rfexempt.reading.words.relations import Worked
from rfexempt.reading.words.vocabulary import LEAST_DISTANCE, LIMIT, RATIO, RESULT, Vocabulary
from rfexempt.rulesets.model import BandTable, Input, Level, RuleSet, Value
from rfexempt.support.errors import Fault, RfexemptError

OF_THE_FIELD = ("power density", FIELD_STRENGTH)  # what physics gives, whatever the rules
_SHORT_WORKING = 0.006  # as much as a square root, a numeric gain or 1/4π cut to a few digits moves a result
_NEXT_CHANNEL = 0.03  # as much as a limit moves if it is taken at another channel of the band
_ROUNDED_ON_THE_WAY, _ROUNDED_DB = 0.012, 0.06
_FAR_MM = 1000.0

Given = Fact | float | str  # an input as printed, in the unit of the vocabulary's relations, or in words


class Judgement(NamedTuple):
    """`lacking` are the keys that the rule set needs and the row does not give. `faults` are inputs that it refuses."""

    judged: WorstCase | None
    lacking: list[str]
    faults: list[Fault]


@dataclass(eq=False)
class Working:
    """`slack` is the share by which unprinted digits could move a result, and a `caveat` says what is unusual.

    A working that takes an input from elsewhere in the document `departs` from the reading, and does not prove it.
    """

    row: Row
    ruleset: RuleSet | None
    confirmed_only: bool
    inputs: Mapping[str, Given]
    caveat: str = ""
    slack: float = 0.0
    departs: bool = False

    def changed(self, changes: Mapping[str, Given | None], caveat: str = "") -> "Working":
        """None takes an input away."""
        inputs = {key: each for key, each in {**self.inputs, **changes}.items() if each is not None}
        return replace(self, inputs=inputs, caveat=caveat or self.caveat) if changes else self

    def number(self, key: str) -> float | None:
        """An input in the unit of the relations. Of a band it is the top, which physics makes the worst."""
        given, unit = self.inputs.get(key), self.row.vocabulary.relations.units.get(key)
        if isinstance(given, Fact):
            return given.span(unit)[key == self.row.keys.frequency] if unit and given.to(unit) is not None else None
        return 1.0 if given == "true" else None if isinstance(given, str) else given

    @cached_property
    def by_relations(self) -> list[Worked]:
        """What follows by physics alone. The tolerance and the duty cycle come first, so that neither is skipped."""
        keys, numbers = self.row.keys, {key: x for key in self.inputs if (x := self.number(key)) is not None}
        duty = numbers.pop(keys.duty, 100.0)
        added = numbers.pop(keys.tolerance, 0.0) + (10 * math.log10(duty / 100) if duty > 0 else 0.0)
        numbers |= {key: numbers[key] + added for key in keys.levels if key in numbers}
        return [each for each in self.row.vocabulary.relations.worked_from(numbers) if each.steps]

    @cached_property
    def judgement(self) -> Judgement:
        """A gain, power or distance that is lacking is made up, so that a limit can still be checked."""
        row, keys, ruleset, place = self.row, self.row.keys, self.ruleset, self.row.case.record.place
        made_up = {keys.gain: 0.0, keys.conducted: 0.0, keys.distance: _FAR_MM, keys.field_distance: keys.usual_range}
        lacking = [keys.field_distance] if keys.field in self.inputs and keys.field_distance not in self.inputs else []
        faults = list(row.inputs.faults)
        with suppress(RfexemptError):
            while ruleset and not faults and all(key in made_up for key in lacking):
                inputs = {**self.inputs, **{key: made_up[key] for key in lacking}}
                entries = [Entry(x, self._text(x, inputs[x]), place) for x in inputs if x in ruleset.transmitter.inputs]
                bound = bind_inputs(entries, ruleset, Level.TRANSMITTER, f'"{row.log.name}"', place, faults, True)
                if not faults:
                    judged = judge(ruleset, bound, self.confirmed_only)
                    needs = [x.key for name in judged.decision.needs if isinstance(x := ruleset.names[name], Input)]
                    if not needs or any(key in inputs for key in needs):
                        return Judgement(judged, lacking, faults)
                    lacking += needs
        return Judgement(None, lacking, faults)

    def _text(self, key: str, given: Given) -> str:
        if isinstance(given, Fact):
            return given.cell.text if given.rank == Rank.OPTION else given.text
        return given if isinstance(given, str) else with_unit(plain(given, 15), self.row.unit_of(key).symbol)

    @property
    def passes(self) -> bool | None:
        """None if the row cannot be judged on what it gives."""
        judged, lacking, _ = self.judgement
        return judged.decision.passed if judged and not lacking else None

    @cached_property
    def tests(self) -> list[Test]:
        """The test of every rule that applies, the deciding one first."""
        judged = self.judgement.judged
        if judged is None or (judged.decision.out_of_scope and not judged.decision.test):
            return []
        tried = (try_route(judged.scope, route) for route in judged.scope.ruleset.transmitter.routes)
        return list(dict.fromkeys(each for each in (judged.decision.test, *tried) if isinstance(each, Test)))

    def tests_out_of_range(self) -> Iterator[Test]:
        """The tests of the rules that do not apply."""
        judged, own = self.judgement.judged, [test.rule for test in self.tests]
        routes = judged.scope.ruleset.transmitter.routes if judged else ()
        for rule in (rule for route in routes for rule in route.rules if rule not in own):
            with suppress(Absent, RfexemptError):  # outside its range a formula may have no value
                yield from [try_rule(judged.scope, rule)] if judged else ()

    def value(self, name: str) -> float | None:
        """One of the rule set's named values."""
        with suppress(Absent, RfexemptError):
            number = self.judgement.judged.scope[name] if self.judgement.judged else None
            return float(number) if isinstance(number, float | int) and not isinstance(number, bool) else None
        return None

    def note_provisions(self, log: Log) -> None:
        """Leave in a log the unconfirmed provisions that the verdict rests on."""
        if (judged := self.judgement.judged) and self.passes is not None:
            log.unconfirmed[judged.scope.ruleset] = unconfirmed_in(judged.scope, judged.decision)

    def expected(self, figure: Fact, role: str) -> list[Expected]:
        """By the rule set. Physics fills in where that gives no figure of the kind, or cannot judge the row."""
        found = [each for test in self.tests for each in self.by_test(figure, role, test)]
        by_physics = role != RESULT or not self.judgement.judged or (figure.dimension in OF_THE_FIELD and not found)
        found += self._by_values(figure, role)
        for each in (x for x in (self.by_relations if by_physics and role != LIMIT else ()) if x.role == role):
            found += self._as_printed(figure, role, each.number, each.unit, f"The power, {each.steps[-1].says},")
        return found

    def by_test(self, figure: Fact, role: str, test: Test) -> Iterator[Expected]:
        assert self.ruleset is not None
        units, name = self.ruleset.units, self.row.vocabulary.audit["conducted"]
        source = f"Clause {test.rule.clause}" if test.rule.clause[:1].isdigit() else f'The rule "{test.rule.clause}"'
        unit, values = units.get(test.rule.unit) if test.rule.unit else None, (test.unrounded, test.value)
        numbers = [(each, unit) for each in {RESULT: values, LIMIT: (test.limit,)}.get(role, ())]
        numbers += [(each * test.rule.shown_factor, None) for each, _ in numbers if not figure.unit]
        if role == RATIO and test.limit and figure.dimension in ("", "share"):
            powers = (1, 2) if unit and unit.dimension == FIELD_STRENGTH else (1,)
            numbers = [((x / test.limit) ** power * per_cent(figure), figure.unit) for power in powers for x in values]
        elif numbers and not unit and (figure.unit or role == LIMIT) and test.ratio and (power := self.value(name)):
            # A test without a unit may be restated as the power, against the power that would reach its limit.
            numbers.append((power / test.ratio if role == LIMIT else power, units.get(self.ruleset.names[name].unit)))
        for number, own_unit in numbers:
            yield from self._as_printed(figure, role, number, own_unit, source)

    def _by_values(self, figure: Fact, role: str) -> Iterator[Expected]:
        """Figures that no rule compares, such as a least distance, or a power density beside a field strength."""
        reported = [each.text for test in self.tests for each in test.rule.also_report]
        on_the_way = role == RESULT and figure.unit and len(self.row.case.own(RESULT)) > 1
        judged = self.judgement.judged
        for name in list(judged.scope) if judged and role == LIMIT and figure.unit else ():
            # A rule may allow a share of a table's limit, and the lab print the whole.
            if self.ruleset and isinstance(table := self.ruleset.names.get(name), BandTable) and table.unit:
                unit = self.ruleset.units.get(table.unit)
                yield from self._as_printed(figure, role, self.value(name) or 0.0, unit, f"The {table.label}")
        for named, own, unit in _values_of(self.ruleset, self.row.vocabulary) if self.ruleset and role != RATIO else ():
            wanted = own == role and (named.id in reported or role not in (RESULT, LIMIT))
            if (wanted or (on_the_way and own in self.row.keys.levels)) and (number := self.value(named.id)):
                yield from self._as_printed(figure, role, number, unit, f"The {named.label}")

    def _as_printed(self, figure: Fact, role: str, number: float, unit: Unit | None, source: str) -> Iterator[Expected]:
        """Nothing, if the figure is of another kind."""
        share = _SHORT_WORKING + self.slack if role != LIMIT else _NEXT_CHANNEL if figure.unit else _SHORT_WORKING
        if (shown := in_unit_of(figure, number, unit)) is not None:
            slack = 10 * math.log10(1 + share) if in_db(figure) else abs(shown) * share
            yield Expected(shown, slack, source, self.caveat)


def workings_as_read(row: Row, ruleset: RuleSet | None = None, confirmed_only: bool = False) -> list[Working]:
    """The reader's own, once for each frequency and distance. --set and implied inputs supply what the row lacks."""
    keys, inputs = row.keys, row.inputs
    own: dict[str, Given] = {**{each.key: each.text for each in inputs.others}, **inputs.facts}
    supplied = {each.role: each for each in (*row.implied.values(), *row.scope.options)}
    unwanted = [] if keys.field in own | supplied else [keys.field_distance]
    unwanted += keys.levels if inputs.power else ()
    base = Working(row, ruleset, confirmed_only, {k: x for k, x in supplied.items() if k not in unwanted} | own)
    by_frequency = [base.changed({keys.frequency: each}) for each in inputs.frequencies] or [base]
    return [x.changed({keys.distance: each}) for x in by_frequency for each in inputs.distances] or by_frequency


@lru_cache(maxsize=16)
def _values_of(ruleset: RuleSet, vocabulary: Vocabulary) -> list[tuple[Value, str, Unit]]:
    """Each of a rule set's values, with what it would be taken for if its label and unit headed a column."""
    lexicon, beside = make_lexicon(vocabulary), (vocabulary.power.conducted,)
    values = [each for each in ruleset.names.values() if isinstance(each, Value) and each.unit]
    roles = (lexicon.label(0, Cell(f"{x.label} ({x.unit})", x.place), ["1"], beside).role for x in values)
    return [(each, role, ruleset.units.get(each.unit)) for each, role in zip(values, roles, strict=True)]


def figures_that_follow(inputs: Inputs, scope: FactScope) -> int:
    """How many of a row's printed results, and powers of another kind, physics gives from exactly its inputs."""
    row, keys = Row(inputs, scope, Log(""), True), scope.vocabulary.power
    if inputs.faults or inputs.power is None:
        return 0
    chosen = {each.key for each in inputs.others if each.text == "true"} & row.vocabulary.conditions.keys()
    limit = {each.role: each if each.unit else each.number for each in row.case.own(LIMIT)[:1]}
    lowest = [{keys.frequency: each.span(row.unit_of(keys.frequency))[0]} for each in inputs.frequencies]
    worked = []
    for working in (each.changed(limit) for each in workings_as_read(row)):
        worked += [x for end in ({}, *lowest) for x in working.changed(end).by_relations if x.used >= chosen]
        # A power of another kind may be printed before the tolerance or the duty cycle is applied.
        for dropped in ((), (keys.duty,), (keys.tolerance,), (keys.duty, keys.tolerance)):
            worked += [x for x in working.changed(dict.fromkeys(dropped)).by_relations if x.role in keys.levels]
    gain, kind = inputs.facts.get(keys.gain), inputs.power.level.kind
    powers = [each.fact for each in row.levels if each.kind != kind and not (gain and gain.cell is each.fact.cell)]
    count = 0
    for figure in (*row.case.own(RESULT, LEAST_DISTANCE), *inputs.results, *powers):
        numbers = (in_unit_of(figure, each.number, each.unit) for each in worked if each.role == figure.role)
        slack = figure.step / 2 + (_ROUNDED_DB if in_db(figure) else _ROUNDED_ON_THE_WAY * abs(figure.number))
        count += any(each is not None and abs(figure.number - each) <= slack for each in numbers)
    return count + bool(count and inputs.frequencies)  # a power density follows without one, but has no limit
