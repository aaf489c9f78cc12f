"""How much power, and how little distance, each transmitter can have and still pass, alone and in its groups.

These are the bounds of the inputs that the rule set names as its power and its distance, told as margins.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from rfexempt.engine.binding import Inputs, bind_device
from rfexempt.engine.bounds.pass_ranges import Profile, State, runs
from rfexempt.engine.bounds.safe_side import LEAST, MOST, SoughtInput, without
from rfexempt.engine.bounds.subject_bounds import PositionBounds, ProfiledBound
from rfexempt.engine.bounds.sweeps import Sweep
from rfexempt.engine.results.model import Evaluation, TransmitterResult
from rfexempt.engine.search.figures import rounded_down, rounded_up
from rfexempt.language.numbers import plain, trim, with_unit
from rfexempt.language.quantities import parse_quantity
from rfexempt.language.units import DECIBEL
from rfexempt.rulesets.model import HeadroomInputs, Input, RuleSet
from rfexempt.support.errors import Fault, RuleError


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
    from there on. `notes` say why an answer is missing or limited. `clause` is the one that sets `power`.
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
    clause: str | None = None


def headroom(evaluation: Evaluation, readings: Sequence[Evaluation] = ()) -> tuple[Headroom, ...]:
    """One answer for each transmitter's verdict, in order. Raises RuleError if the rules have no `headroom` section.

    `readings` are of the device as its document might otherwise be read. Each answer holds for those too.
    """
    views = [evaluation.at(name) for name in evaluation.positions] or [evaluation]
    rooms = tuple(chain(*zip(*(headroom_of(each, range(len(each.transmitters))) for each in views), strict=True)))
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
        clause=alone.clause,
        least_distance=farther.least_distance,
        holds_below=min(filter(None, (one.holds_below, other.holds_below)), default=None),
        group=grouped.group,
        group_power=grouped.group_power,
        unconfirmed=tuple(dict.fromkeys(one.unconfirmed + other.unconfirmed)),
        notes=tuple(dict.fromkeys(one.notes + alone.notes + grouped.notes + farther.notes)),
    )


def _declared(ruleset: RuleSet) -> HeadroomInputs:
    if ruleset.headroom is None:
        hint = 'add a "headroom" section that names them, or ask for one input with --for'
        raise RuleError(Fault(None, f"{ruleset.id} does not say which inputs are power and distance", hint))
    return ruleset.headroom


def power_input(ruleset: RuleSet, inputs: Inputs) -> Input | None:
    """Which of the rule set's kinds of power a transmitter gives."""
    specs = (ruleset.inputs[key] for key in _declared(ruleset).power)
    return next((spec for spec in specs if spec.id in inputs.values), None)


def most_power(
    ruleset: RuleSet, spec: Input, inputs: Sequence[Inputs], confirmed_only: bool = False
) -> list[float | None]:
    """For each transmitter alone, the figure up to which this input passes. None if no figure does, or all do."""
    profiles = Sweep(ruleset, spec, confirmed_only).transmitters(inputs)
    return [_passes_up_to(each) if len(runs(each)) > 1 else None for each in profiles]


def _passes_up_to(profile: Profile) -> float | None:
    first = runs(profile)[0]
    return first.high if first.state == State.PASSES else None


def margins_db(ruleset: RuleSet, inputs: Sequence[Inputs], confirmed_only: bool = False) -> list[float | None]:
    """For each transmitter alone, by how many dB its power could rise. None if no power passes, or any does."""
    specs, found = [power_input(ruleset, each) for each in inputs], dict[int, float]()
    for spec in dict.fromkeys(filter(None, specs)):
        own = [at for at, each in enumerate(specs) if each is spec]
        figures = zip(own, most_power(ruleset, spec, [inputs[at] for at in own], confirmed_only), strict=True)
        found |= {at: _margin_db(spec, inputs[at], most) for at, most in figures if most is not None}
    return [found.get(at) for at in range(len(inputs))]


def _margin_db(spec: Input, inputs: Inputs, most: float) -> float:
    """By how many dB this figure for a power input lies above the one that is stated."""
    stated = inputs.values[spec.id]
    assert isinstance(stated, float)
    if spec.measure.decibels:
        return most - stated
    return math.log(most / stated, spec.measure.raised(1.0, 1.0)) if most > 0 < stated else 0.0


def headroom_of(evaluation: Evaluation, indices: Sequence[int]) -> list[Headroom]:
    """The answers for the transmitters with these indices, in an evaluation that is of one position."""
    ruleset, results = evaluation.ruleset, evaluation.transmitters
    distance = ruleset.inputs[_declared(ruleset).distance]
    inputs = bind_device(evaluation.device, ruleset, lenient=True).transmitters
    rooms = {at: _no_answer(results[at], distance) for at in indices}
    solved: dict[int, Headroom] = {}
    for spec in dict.fromkeys(filter(None, (power_input(ruleset, inputs[at]) for at in indices))):
        names = {results[at].name for at in indices if power_input(ruleset, inputs[at]) is spec}
        powers = PositionBounds(evaluation, "", SoughtInput(spec, MOST), names)
        solved |= {at: room for at in powers.varied if (room := _with_power(rooms[at], powers, at))}
        for index, bounds in _in_groups(powers, [at for at in powers.varied if at in solved and solved[at].power]):
            solved[index] = _with_groups(solved[index], powers, index, bounds)
    distances = PositionBounds(evaluation, "", SoughtInput(distance, LEAST), {results[at].name for at in solved})
    rooms |= {at: _with_distance(room, distances.transmitters[at], ruleset) for at, room in solved.items()}
    return list(rooms.values())


def _no_answer(result: TransmitterResult, distance: Input) -> Headroom:
    notes = ("The verdict does not follow from the power given, so there is nothing to solve for.",)
    room = Headroom(result.name, result.passed, None, None, None, distance.unit)
    return replace(room, unconfirmed=result.unconfirmed, notes=notes, position=result.position)


def _with(room: Headroom, unconfirmed: Collection[str] = (), note: str = "") -> Headroom:
    notes = (*room.notes, note.strip()) if note else room.notes
    return replace(room, unconfirmed=tuple(dict.fromkeys((*room.unconfirmed, *unconfirmed))), notes=notes)


def _with_power(room: Headroom, powers: PositionBounds, index: int) -> Headroom | None:
    """None if the verdict does not follow from the power."""
    found, result = powers.transmitters[index], powers.evaluation.transmitters[index]
    ranges, room = runs(found.profile), replace(room, notes=())
    if (most := _passes_up_to(found.profile)) is None:
        ignored = _ignores(result, powers.ruleset, powers.sought.spec)
        return None if ignored else _with(room, note=f"No power passes at this distance. {result.reason}")
    if len(ranges) == 1:
        return None
    needs = ranges[1].needs
    note = f"More power might pass, but there is no verdict on it {without(needs)}." if needs else ""
    room = replace(room, power=_as_typed(powers, index, most), clause=found.bound.clause)
    return _with(room, found.bound.unconfirmed, note)


def _ignores(result: TransmitterResult, ruleset: RuleSet, spec: Input) -> bool:
    """Whether the rule that gave the verdict cannot depend on the input."""
    formulas = ruleset.provisions[result.rule].formulas() if result.rule else ()
    read = {name for formula in formulas for use in formula.uses for name in ruleset.reach[use.name]}
    return bool(read) and spec.id not in read


def _in_groups(powers: PositionBounds, indices: Sequence[int]) -> Iterator[tuple[int, list[ProfiledBound]]]:
    """Each of these transmitters that is in a group, with the bound that each of its groups sets on it."""
    found: dict[int, list[ProfiledBound]] = {}
    for group in range(len(powers.device.groups)):
        own = [at for at in powers.members_of(group) if at in indices]
        for index, bound in zip(own, powers.each_in_group(group, own, powers.members) if own else (), strict=True):
            found.setdefault(index, []).append(bound)
    return iter(found.items())


def _with_groups(room: Headroom, powers: PositionBounds, index: int, bounds: Sequence[ProfiledBound]) -> Headroom:
    room = _with(room, [name for each in bounds for name in each.bound.unconfirmed])
    figures = {each.bound.name: _passes_up_to(each.profile) for each in bounds}
    group = min(figures, key=lambda name: -math.inf if (most := figures[name]) is None else most)
    if (most := figures[group]) is None:
        return _with(replace(room, group=group), note=f"The group {group} does not pass however low this power is.")
    in_group = _as_typed(powers, index, most)
    return room if in_group == room.power else replace(room, group=group, group_power=in_group)


def _with_distance(room: Headroom, found: ProfiledBound, ruleset: RuleSet) -> Headroom:
    declared = _declared(ruleset)
    spec = ruleset.inputs[declared.distance]
    ranges = [each for each in runs(found.profile) if each.low <= declared.farthest]
    unjudged = ranges.pop() if ranges[-1].state == State.NO_VERDICT else None
    beyond = ""
    if unjudged and ranges:
        beyond = f"From {with_unit(plain(unjudged.low, 4), spec.unit)} there is no verdict {without(unjudged.needs)}."
    last = ranges[-1] if ranges and ranges[-1].state == State.PASSES else None
    if last is None or (least := rounded_up(last.low, spec.measure)) > last.high:
        return _with(room, note=f"There is no distance from which this power always passes. {beyond}")
    room = replace(room, least_distance=least, holds_below=trim(unjudged.low, 9) if unjudged else None)
    return _with(room, found.bound.unconfirmed, beyond)


def _as_typed(powers: PositionBounds, index: int, most: float) -> PowerBound:
    spec, inputs = powers.sought.spec, powers.inputs[index]
    typed = parse_quantity(inputs.typed[spec.id])
    unit = powers.ruleset.units.find(typed.unit or typed.second_unit) or spec.measure
    margin = rounded_down(_margin_db(spec, inputs, most), DECIBEL)
    return PowerBound(spec.key, rounded_down(spec.measure.convert(most, unit), unit), unit.symbol, margin)
