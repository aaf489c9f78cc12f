"""How much power, and how little distance, a transmitter can have and still pass, alone and in its groups.

The rule set names its power and distance inputs. Each answer is rounded to the safe side.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, takewhile

from rfexempt.engine.binding import BoundGroup, Inputs, bind_device
from rfexempt.engine.bounds.briefs import briefs
from rfexempt.engine.bounds.pass_ranges import Profile, State, range_of, rounded_down, rounded_up, runs
from rfexempt.engine.bounds.safe_side import lacking
from rfexempt.engine.bounds.sweeps import Sweep, group_with
from rfexempt.engine.groups import GroupScope, Member
from rfexempt.engine.results.model import Evaluation, TransmitterResult
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.search.worst_case import WorstCase, judge_all
from rfexempt.language.numbers import plain, trim, with_unit
from rfexempt.language.quantities import parse_quantity
from rfexempt.language.units import DECIBEL
from rfexempt.rulesets.model import Input
from rfexempt.support.errors import Fault, RuleError

_ROUNDS = 20


@dataclass(frozen=True)
class PowerBound:
    """The most that passes, as it would be entered for `input`: in its unit, before tune-up and duty cycle."""

    input: str
    value: float
    unit: str
    margin_db: float


@dataclass(frozen=True)
class Headroom:
    """`power` is for the transmitter alone. `group_power` is set where `group` allows less, with the rest unchanged.

    From `least_distance` outwards it always passes alone; if `holds_below` is set, the rules give no verdict
    from there on. `notes` say why an answer is missing or limited.
    """

    name: str
    passed: bool
    power: PowerBound | None
    least_distance: float | None
    holds_below: float | None
    distance_unit: str
    group: str | None = None
    group_power: PowerBound | None = None
    unconfirmed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    position: str = ""


@dataclass
class _Work:
    """One transmitter's answer as it is put together. `most` is the exact figure for its power input."""

    index: int
    spec: Input
    most: float | None
    least: float | None = None
    holds_below: float | None = None
    group: str | None = None
    most_in_group: float | None = None
    unconfirmed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def headroom(evaluation: Evaluation, readings: Sequence[Evaluation] = ()) -> tuple[Headroom, ...]:
    """One answer for each transmitter's verdict, in order. Raises RuleError if the rules have no `headroom` section.

    `readings` are of the device as its document might otherwise be read. Each answer holds for those too.
    """
    places = [evaluation.at(name) for name in evaluation.positions] or [evaluation]
    found = [Solver(each).headrooms(range(len(each.transmitters))) for each in places]
    rooms = tuple(chain(*zip(*found, strict=True)))
    for reading in readings:
        others = {(each.name, each.position): each for each in headroom(reading)}
        rooms = tuple(_stricter(room, others.get((room.name, room.position), room)) for room in rooms)
    return rooms


def _stricter(one: Headroom, other: Headroom) -> Headroom:
    def margin(bound: PowerBound | None) -> float:
        return bound.margin_db if bound else -math.inf

    alone = min(one, other, key=lambda each: margin(each.power))
    grouped = min(one, other, key=lambda each: margin(each.group_power) if each.group else math.inf)
    farther = max(one, other, key=lambda each: math.inf if each.least_distance is None else each.least_distance)
    return replace(
        one,
        power=alone.power,
        least_distance=farther.least_distance,
        holds_below=min(filter(None, (one.holds_below, other.holds_below)), default=None),
        group=grouped.group,
        group_power=grouped.group_power,
        unconfirmed=tuple(dict.fromkeys(one.unconfirmed + other.unconfirmed)),
        notes=tuple(dict.fromkeys(one.notes + alone.notes + grouped.notes + farther.notes)),
    )


class Solver:
    """Searches over the transmitters of an evaluation in one position, which are named by their index."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation, self.ruleset = evaluation, evaluation.ruleset
        if (varied := self.ruleset.headroom) is None:
            hint = 'add a "headroom" section that names them, or ask for one input with --for'
            raise RuleError(Fault(None, f"{self.ruleset.id} does not say which inputs are power and distance", hint))
        specs = self.ruleset.transmitter.inputs
        self.powers, self.distance = [specs[key] for key in varied.power], specs[varied.distance]
        self.farthest = varied.farthest
        self.bound = bind_device(evaluation.device, self.ruleset, lenient=True)

    def power_input(self, index: int) -> Input | None:
        return next((spec for spec in self.powers if spec.id in self.bound.transmitters[index].values), None)

    def allowed_dbs(self, trials: Sequence[tuple[int, float]]) -> list[float | None]:
        """For each transmitter and distance, how many dB more power would pass alone. None if none, or any, would."""
        inputs = [self.bound.transmitters[index].changed(self.distance.id, distance) for index, distance in trials]
        found: list[float | None] = []
        for (index, _), profile in zip(trials, self._by_power([index for index, _ in trials], inputs), strict=True):
            spec, stretches = self.power_input(index), runs(profile)
            bounded = spec and len(stretches) > 1 and stretches[0].state == State.PASSES
            found.append(self._margin(index, spec, stretches[0].high) if spec and bounded else None)
        return found

    def headrooms(self, indices: Sequence[int]) -> list[Headroom]:
        profiles = self._by_power(indices, [self.bound.transmitters[index] for index in indices])
        works = [work for pair in zip(indices, profiles, strict=True) if (work := self._most_power(*pair))]
        inputs = [self.bound.transmitters[work.index] for work in works]
        for work, profile in zip(works, self._sweep(self.distance).transmitters(inputs), strict=True):
            self._least_distance(work, profile)
        self._note_grounds(works)
        for group, result in zip(self.bound.groups, self.evaluation.simultaneous, strict=True):
            own = {index for each in group.antennas.values() for index in each}
            bounded = [work for work in works if work.index in own and work.most is not None]
            self._within(group, result.name, [work for work in bounded if not work.group or work.most_in_group])
        solved = {work.index: work for work in works}
        return [self._answer(self.evaluation.transmitters[index], solved.get(index)) for index in indices]

    def _sweep(self, spec: Input) -> Sweep:
        return Sweep(self.ruleset, spec, self.evaluation.confirmed_only)

    def _by_power(self, indices: Sequence[int], inputs: Sequence[Inputs]) -> list[Profile]:
        """Each along its own power input. Empty for one that has none."""
        found: dict[int, Profile] = {}
        for spec in self.powers:
            own = [at for at, index in enumerate(indices) if self.power_input(index) is spec]
            found |= zip(own, self._sweep(spec).transmitters([inputs[at] for at in own]), strict=True)
        return [found.get(at, ()) for at in range(len(indices))]

    def _most_power(self, index: int, profile: Profile) -> _Work | None:
        """None if the verdict does not follow from the power."""
        result, spec, stretches = self.evaluation.transmitters[index], self.power_input(index), runs(profile)
        if spec is None:
            return None
        if stretches[0].state != State.PASSES:
            note = f"No power passes at this distance. {result.reason}".strip()
            return None if self._ignores(result, spec) else _Work(index, spec, None, notes=[note])
        if len(stretches) == 1:
            return None
        needs = stretches[1].needs
        notes = [f"More power might pass, but there is no verdict on it {lacking(needs)}."] if needs else []
        return _Work(index, spec, stretches[0].high, notes=notes)

    def _ignores(self, result: TransmitterResult, spec: Input) -> bool:
        formulas = self.ruleset.provisions[result.rule].formulas() if result.rule else ()
        reached = {name for formula in formulas for use in formula.uses for name in self.ruleset.reach[use.name]}
        return bool(reached) and spec.id not in reached

    def _least_distance(self, work: _Work, profile: Profile) -> None:
        stretches = [each for each in runs(profile) if each.low <= self.farthest]
        unjudged = stretches.pop() if stretches[-1].state == State.NO_VERDICT else None
        beyond = ""
        if unjudged and stretches:
            start = with_unit(plain(unjudged.low, 4), self.distance.unit)
            beyond = f"From {start} there is no verdict {lacking(unjudged.needs)}."
        if stretches and stretches[-1].state == State.PASSES:
            least = rounded_up(stretches[-1].low, self.distance.measure)
            work.least = least if least <= stretches[-1].high else None
        if work.least is None:
            work.notes.append(f"There is no distance from which this power always passes. {beyond}".strip())
        elif unjudged:
            work.holds_below = trim(unjudged.low, 9)
            work.notes.append(beyond)

    def _note_grounds(self, works: Sequence[_Work]) -> None:
        """What each answer rests on."""
        trials = [
            (work, self.bound.transmitters[work.index].changed(spec.id, figure))
            for work in works
            for spec, figure in ((work.spec, work.most), (self.distance, work.least))
            if figure is not None
        ]
        found = briefs(self.ruleset, [inputs for _, inputs in trials], self.evaluation.confirmed_only)
        for (work, _), brief in zip(trials, found, strict=True):
            work.unconfirmed += brief.unconfirmed

    @cached_property
    def _members(self) -> list[Member]:
        judged = judge_all(self.ruleset, self.bound.transmitters, self.evaluation.confirmed_only)
        pairs = zip(self.evaluation.transmitters, judged, strict=True)
        return [Member(result.name, each) for result, each in pairs if isinstance(each, WorstCase)]

    def _within(self, group: BoundGroup, name: str, works: list[_Work]) -> None:
        """Lower each one's power until the group passes. Where it fails shows which points of the band to follow."""
        own = [index for each in group.antennas.values() for index in each]
        failing = {index for index in own if not self.evaluation.transmitters[index].passed}
        figures = {work.index: work.most if work.most_in_group is None else work.most_in_group for work in works}
        figures |= {work.index: None for work in works if failing - {work.index}}
        for turn in range(_ROUNDS + 1):
            for work in [work for work in works if figures[work.index] is None or turn == _ROUNDS]:
                work.group, work.most_in_group = name, None
                work.notes.append(f"The group {name} does not pass however low this power is.")
                works.remove(work)
            inputs = [self.bound.transmitters[w.index].changed(w.spec.id, figures[w.index] or 0.0) for w in works]
            judged = judge_all(self.ruleset, inputs, self.evaluation.confirmed_only, named=False)
            for work, each in zip(list(works), judged, strict=True):
                scope, decision = group_with(group, self._members, {work.index: each})
                if scope is not None and decision and decision.passed:
                    work.unconfirmed += unconfirmed_in(scope, decision)
                    if turn:
                        work.group, work.most_in_group = name, figures[work.index]
                    works.remove(work)
                else:
                    figures[work.index] = self._first_failure(work, scope, figures[work.index])

    def _first_failure(self, work: _Work, model: GroupScope | None, below: float | None) -> float | None:
        """The power up to which the group passes, as far as it is like the `model`, which fails at `below`."""
        if model is None or below is None:
            return None
        names = [self.evaluation.transmitters[work.index].name]
        stretches = self._sweep(work.spec).along(model, names, range_of(work.spec)[0], below)
        passing = [each.high for each in takewhile(lambda each: each.state == State.PASSES, stretches)]
        return min(passing[-1], below - abs(below) * 1e-12) if passing else None

    def _margin(self, index: int, spec: Input, most: float) -> float:
        stated = self.bound.transmitters[index].values[spec.id]
        assert isinstance(stated, float)
        if spec.measure.decibels:
            return most - stated
        return math.log(most / stated, spec.measure.raised(1.0, 1.0)) if most > 0 < stated else 0.0

    def _as_typed(self, work: _Work, most: float | None) -> PowerBound | None:
        if most is None:
            return None
        typed, measure = parse_quantity(self.bound.transmitters[work.index].typed[work.spec.id]), work.spec.measure
        unit = self.ruleset.units.find(typed.unit or typed.second_unit) or measure
        margin = rounded_down(self._margin(work.index, work.spec, most), DECIBEL)
        return PowerBound(work.spec.key, rounded_down(measure.convert(most, unit), unit), unit.symbol, margin)

    def _answer(self, result: TransmitterResult, work: _Work | None) -> Headroom:
        name, unit = result.name, self.distance.unit
        if work is None:
            notes = ("The verdict does not follow from the power given, so there is nothing to solve for.",)
            return Headroom(
                name, result.passed, None, None, None, unit, None, None, result.unconfirmed, notes, result.position
            )
        alone, in_group = self._as_typed(work, work.most), self._as_typed(work, work.most_in_group)
        return Headroom(
            name,
            result.passed,
            alone,
            work.least,
            work.holds_below,
            unit,
            *((None, None) if in_group == alone else (work.group, in_group)),
            tuple(dict.fromkeys([*result.unconfirmed, *work.unconfirmed])),
            tuple(work.notes),
            result.position,
        )
