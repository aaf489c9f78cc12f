"""A row judged on its inputs, and on each other set of figures that its printed working may have gone on from."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, product, tee
from typing import NamedTuple

from rfexempt.audit.rows import LOWER_GAIN, Row, Source, hinted_conditions
from rfexempt.devices.settings import with_settings
from rfexempt.engine.absent import Absent
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.binding import Inputs, bind_inputs
from rfexempt.engine.decision import Test, try_route, try_rule
from rfexempt.engine.device import Device, Entry
from rfexempt.engine.positions import at_position, positions_of
from rfexempt.engine.search.worst_case import WorstCase, judge
from rfexempt.reading.facts.model import Rank
from rfexempt.reading.inputs.transmitters import transmitters_of
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.model import Input, Level, RuleSet, Scalar
from rfexempt.support.errors import Fault, RuleError

MOST_BASES = 600
_FAR_MM = 1000.0
Power = Callable[[Inputs], Inputs]  # puts another power into some inputs


class Request(NamedTuple):
    """What the user gave beside the document. `settings` come from --set, and `options` from --option."""

    rulesets: Sequence[RuleSet]
    settings: Sequence[Entry]
    options: Sequence[Entry]
    confirmed_only: bool
    rules_dir: Folders

    def completed(self, device: Device, ruleset: RuleSet) -> Device:
        device = with_settings(replace(device, options=tuple(self.options)), self.settings, *self.rulesets)
        return narrowed(device, ruleset, self.rulesets, self.rules_dir)


@dataclass(frozen=True)
class Basis:
    """`slack` is the share by which unprinted digits could move a result. A `caveat` earns a note."""

    judged: WorstCase
    slack: float = 0.0
    caveat: str = ""

    @cached_property
    def tests(self) -> list[Test]:
        """Of every rule that applies, the deciding one first."""
        scope, first = self.judged.scope, self.judged.decision.test
        if self.judged.decision.out_of_scope and not first:
            return []
        tried = [first, *(try_route(scope, route) for route in scope.ruleset.transmitter.routes)]
        return list(dict.fromkeys(each for each in tried if isinstance(each, Test)))

    def foreign_tests(self) -> Iterator[Test]:
        """Of the rules that do not apply."""
        scope, own = self.judged.scope, [test.rule for test in self.tests]
        for rule in (rule for route in scope.ruleset.transmitter.routes for rule in route.rules if rule not in own):
            with suppress(Absent, RuleError):  # outside its range a formula may have no value
                yield try_rule(scope, rule)

    def value(self, name: str) -> float | None:
        with suppress(Absent, RuleError):
            number = self.judged.scope[name]
            return float(number) if isinstance(number, float | int) and not isinstance(number, bool) else None
        return None

    def under(self, conditions: Mapping[str, Scalar]) -> "Basis":
        if not conditions:
            return self
        scope, inputs = self.judged.scope, self.judged.inputs
        changed = replace(inputs, values={**inputs.values, **conditions})
        return replace(self, judged=judge(scope.ruleset, changed, scope.confirmed_only))


class Bases:
    """`truth` is the row judged on its own inputs, or None if it cannot be. Others are judged when first needed.

    `lacking` are inputs that the document does not give. A gain, power or distance is then made up, so that
    what does not depend on it can still be checked. `faults` are inputs that the rule set refuses.
    """

    def __init__(self, row: Row, ruleset: RuleSet, request: Request) -> None:
        self.row, self.ruleset, self.request = row, ruleset, request
        self.keys, self.specs = row.vocabulary.power, ruleset.transmitter.inputs
        self.faults: list[Fault] = []
        self.lacking: dict[str, Input] = {}
        bound = [] if row.inputs.faults else list(self._bound())
        judged = [own for each in bound if not self.faults and (own := self._judged(self._without_slips(each)))]
        self._stated = sorted(judged, key=lambda each: each.decision.badness, reverse=True)
        self.truth = Basis(self._stated[0]) if judged else None
        self._all = islice(self._each(), MOST_BASES)

    def __iter__(self) -> Iterator[Basis]:
        self._all, copy = tee(self._all)  # type: ignore[assignment]
        return copy

    def omissions(self) -> Iterator[tuple[str, Basis]]:
        """The row judged without each of its inputs that working tends to forget, with the words for that."""
        if self.truth is None:
            return
        keys, inputs = self.keys, self.truth.judged.scope.inputs
        for key, neutral in ((keys.gain, 0.0), (keys.tolerance, 0.0), (keys.duty, 100.0), (keys.loss, 0.0)):
            if key in self.specs and self.specs[key].id in inputs.values:
                with suppress(RuleError, ValueError, OverflowError):
                    yield self.specs[key].label, Basis(self._judge(self._with(inputs, key, neutral)))

    def _bound(self) -> Iterator[Inputs]:
        row, ruleset, place = self.row, self.ruleset, self.row.case.record.place
        for transmitter in transmitters_of(row.inputs, row.log.name):
            device = self.request.completed(Device(place, (transmitter,)), ruleset)
            self.faults += device.faults
            for position in positions_of(device) or [""]:
                entries, faults = at_position(device, position).transmitters[0].entries, list[Fault]()
                inputs = bind_inputs(entries, ruleset, Level.TRANSMITTER, f'"{row.log.name}"', place, faults, True)
                self.faults += [each for each in faults if each.code != "missing"]
                field, at = (self.specs.get(key) for key in (self.keys.field, self.keys.field_distance))
                unranged = field and at and field.id in inputs.values and at.id not in inputs.values
                yield replace(inputs, lacking=(*inputs.lacking, at.id)) if unranged and at else inputs

    def _judged(self, inputs: Inputs) -> WorstCase | None:
        keys, vocabulary = self.keys, self.row.vocabulary
        stand_ins = {keys.gain: 0.0, keys.conducted: 0.0, keys.distance: _FAR_MM, keys.field_distance: keys.usual_range}
        while (judged := self._judge(inputs)).decision.needs:
            specs = [spec for name in judged.decision.needs if isinstance(spec := self.ruleset.names[name], Input)]
            self.lacking |= {spec.key: spec for spec in specs}
            if not specs or any(spec.key not in stand_ins or spec.id in inputs.values for spec in specs):
                return None
            for spec in specs:
                number = vocabulary.relations.units[spec.key].convert(stand_ins[spec.key], spec.measure)
                inputs = inputs.changed(spec.id, number)
        return judged

    def _judge(self, inputs: Inputs) -> WorstCase:
        return judge(self.ruleset, inputs, self.request.confirmed_only)

    def _without_slips(self, inputs: Inputs) -> Inputs:
        """The reader takes the highest figure, and a slip may be that."""
        row, power = self.row, self.row.inputs.power
        if any(each in row.log.wrong for each in row.printed_gains):
            inputs = self._with(inputs, self.keys.gain, row.printed_gains[0].decibels)
        if power is None or not any(each.fact in row.log.wrong for each in row.levels):
            return inputs
        right = {each.level: each for each in reversed(row.sources) if each.kind == row.levels[0].kind}
        averaged = [each for each in right.values() if each.averaged]
        top = max(averaged or right.values(), key=lambda each: each.decibels)
        return self._on(inputs, top, top.kind, None if top.averaged else next(iter(row.duties), None))

    def _with(self, inputs: Inputs, key: str, number: float) -> Inputs:
        """`number` is in the unit of the vocabulary's relations."""
        if key not in self.specs:
            return inputs
        spec, unit = self.specs[key], self.row.vocabulary.relations.units[key]
        return inputs.changed(spec.id, unit.convert(number, spec.measure))

    def _on(self, inputs: Inputs, source: Source, kind: str, duty: float | None) -> Inputs:
        """The same inputs with another power."""
        keys = self.keys
        dropped = {self.specs[key].id for key in (*keys.levels, keys.duty, keys.tolerance) if key in self.specs}
        inputs = replace(inputs, values={name: x for name, x in inputs.values.items() if name not in dropped})
        inputs = self._with(inputs, kind, min(source.decibels, 1000))
        return self._with(inputs, keys.duty, duty) if duty else inputs

    def _each(self) -> Iterator[Basis]:
        if self.truth is None:
            return
        yield self.truth
        settings = [each for judged in self._stated for each in self._settings(judged)]
        for (inputs, caveat), (power, slack, remark) in product(settings, list(self._powers())):
            with suppress(RuleError, ValueError, OverflowError):
                basis = Basis(self._judge(power(inputs)), slack, remark or caveat)
                yield basis
                yield from self._rounded(basis)

    def _rounded(self, basis: Basis) -> Iterator[Basis]:
        """The power is rounded, to the nearest or upwards, and the result is not."""
        row, names = self.row, self.row.vocabulary.audit
        nearest, power = basis.value(names["rounded"]), basis.value(names["conducted"])
        if nearest is None or not power or not row.sources or not any(x.rule.unrounded for x in basis.tests):
            return
        for number, caveat in {math.ceil(power): "It was worked from the power rounded up.", nearest: ""}.items():
            if number:
                source = replace(row.sources[0], decibels=10 * math.log10(number))
                judged = self._judge(self._on(basis.judged.inputs, source, self.keys.conducted, None))
                yield Basis(judged, 0.0, caveat or basis.caveat)

    def _settings(self, judged: WorstCase) -> Iterator[tuple[Inputs, str]]:
        """All but the power: each gain, loss, distance, method and frequency, with what is amiss with it."""
        row, keys, inputs = self.row, self.keys, judged.scope.inputs
        ways = [(inputs, "")]
        if span := judged.inputs.span:
            caveat = "It was worked at a frequency of the band that is not the worst."
            ways += [(inputs.changed(span.name, x), caveat) for x in (span.low, span.high, (span.low + span.high) / 2)]
        if row.restates:
            others: dict[str, list[tuple[float, str]]] = {}
        else:
            others = {key: self._other_values(key) for key in (keys.frequency, keys.distance)}
            others[keys.gain] = [(each, "") for each in row.gains[1:]]
            if min(row.gains, default=0) < 0:
                others[keys.gain].append((0.0, LOWER_GAIN))
            others[keys.loss] = [(each, "") for each in row.losses[1:]]
        for key, values in others.items():
            ways += [(self._with(own, key, x), why or caveat) for x, why in values[:6] for own, caveat in ways]
        for spec in (each for each in self.specs.values() if each.option and each.id not in inputs.values):
            choices = [each for each in spec.choices if each != spec.default]
            ways += [(replace(x, values={**x.values, spec.id: each}), why) for each in choices for x, why in ways]
        for key, choice in () if row.restates else hinted_conditions(row.trial.scope):
            if key in self.specs and choice in (spec := self.specs[key]).choices and spec.id not in inputs.values:
                caveat = f"It holds where {key} is {choice}, which only a sentence says."
                ways += [(replace(x, values={**x.values, spec.id: choice}), caveat) for x, _ in ways]
        return iter(ways)

    def _other_values(self, key: str) -> list[tuple[float, str]]:
        row, unit = self.row, self.row.trial.unit_of(key)
        taken = [each.to(unit) for each in (*row.inputs.frequencies, *row.inputs.distances)]
        facts = [*row.case.own(key), *row.others(key)]
        found = {number: each for each in facts if (number := each.to(unit)) and number > 0 and number not in taken}
        return [(x, f"It was worked from {each}." * (each.rank > Rank.HEADER)) for x, each in found.items()]

    def _powers(self) -> Iterator[tuple[Power, float, str]]:
        row, keys = self.row, self.keys
        yield (lambda inputs: inputs), 0.0, ""
        seen = set()
        for source in () if row.restates else self._sources():
            slack = 10 ** (source.slack / 10) - 1
            kinds = {source.kind: source.caveat}
            if source.kind in keys.radiated:
                conducted = any(each.kind == keys.conducted for each in row.levels)
                kinds[keys.conducted] = "It was worked from the radiated power, as if that were conducted." * conducted
            for (kind, caveat), duty in product(kinds.items(), [None] if source.averaged else [*row.duties, None]):
                if (key := (kind, source.kind, round(source.decibels, 9), duty, caveat)) not in seen:
                    seen.add(key)
                    yield self._power(source, kind, duty), slack, caveat

    def _power(self, source: Source, kind: str, duty: float | None) -> Power:
        def changed(inputs: Inputs) -> Inputs:
            inputs = self._on(inputs, source, kind, duty)
            if kind != source.kind:  # the gain is in it already
                inputs = self._with(self._with(inputs, self.keys.gain, 0.0), self.keys.loss, 0.0)
            return inputs

        return changed

    def _sources(self) -> Iterator[Source]:
        """A measurement does not count beside a declared maximum."""
        row, keys = self.row, self.keys
        ranged = self.specs.get(keys.field_distance) and keys.field_distance in row.inputs.facts
        usable = [each for each in row.sources if each.kind != keys.field or ranged]
        order = {level: n for n, level in enumerate(row.levels)}
        for each in usable:
            level = each.level
            later = [x.level for x in usable if order[x.level] > order[level]]
            if level.declared or row.in_prose or not any(x.declared and x.kind == level.kind for x in later):
                higher = [
                    x.level
                    for x in usable
                    if x.kind == each.kind and x.averaged == each.averaged and x.level.top > level.top + 0.2
                ]
                lower = higher and not row.log.wrong and not row.duties and not row.says("average", level)
                caveat = f"It was worked from {level}, which is less than {higher[0]}." if lower else ""
                yield replace(each, caveat=caveat)
            if level.tolerance and level.assumed and not row.case.own(keys.tolerance):
                caveat = "It was worked without the tolerance that the document states."
                yield replace(each, decibels=each.decibels - level.tolerance, caveat=caveat)
        for each in (
            x for x in usable if x.kind == keys.conducted and not any(y.kind in keys.radiated for y in usable)
        ):
            for gain in (x for x in row.gains[:1] if x > 0 and (each.level.declared or len(row.levels) < 3)):
                yield replace(each, kind=next(iter(keys.radiated)), decibels=each.decibels + gain - row.losses[0])
