"""Evaluating a whole device."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from rfexempt.engine.assessment.offers import offers
from rfexempt.engine.assessment.other_sets import narrowed, takes_no_account
from rfexempt.engine.binding import BoundDevice, BoundGroup, bind_device
from rfexempt.engine.checks.provisional import provisional_rules
from rfexempt.engine.device import Device, Transmitter, market_texts
from rfexempt.engine.groups import Member
from rfexempt.engine.missing import MissingInput, asked_once
from rfexempt.engine.positions import at_position, position_faults, positions_of
from rfexempt.engine.results.model import Evaluation, GroupResult, TransmitterResult, Verdict
from rfexempt.engine.results.verdicts import group_result, transmitter_result
from rfexempt.engine.search.open_ended import unchecked_warnings
from rfexempt.engine.search.vector_rows import gathered
from rfexempt.engine.search.worst_case import WorstCase, judge_all, named_alike, passes, raising
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RfexemptError, RuleError, abridged, in_file_order, listed
from rfexempt.support.provisional import Provisional


def evaluate(
    device: Device,
    ruleset: RuleSet,
    *,
    confirmed_only: bool = False,
    partial: bool = False,
    beside: Collection[RuleSet] = (),
    one_worst_point: bool = True,
) -> Evaluation:
    """Judge every transmitter and simultaneous group, in every position. Raises InputError with all the faults.

    `confirmed_only` leaves out the unconfirmed provisions. A verdict that hangs on an input that was not given
    is such a fault, unless `partial` is set: then it does not pass, and its `needs` names the input.
    `beside` are rule sets that judge the device too. For their sake, not even a required input is then a fault.
    With `one_worst_point`, a band is judged at one frequency in all the positions where that is as bad as any.
    Older records name the lowest of the worst frequencies in each position, and are replayed without it.
    """
    device = narrowed(device, ruleset, beside)
    positions = positions_of(device)
    bound = bind_positions(device, ruleset, lenient=bool(beside))
    found = [judge_all(ruleset, each.transmitters, confirmed_only) for each in bound.values()]
    if one_worst_point and positions:
        found = [*map(list, zip(*map(named_alike, zip(*found, strict=True)), strict=True))]
    results = [_results(device, bound[name], each, name) for name, each in zip(bound, found, strict=True)]
    transmitters = tuple(chain(*zip(*(each.transmitters for each in results), strict=True)))
    groups = tuple(chain(*zip(*(each.groups for each in results), strict=True)))
    under = (ruleset.id,) if beside else ()
    requests = (_requests(device, ruleset, *pair, under) for pair in zip(bound.values(), results, strict=True))
    needless = {
        key for each in results for verdict in (*each.transmitters, *each.groups) for key in _failing_without(verdict)
    }
    missing = asked_once(request for request in chain(*requests) if request.key not in needless)
    if missing and not (partial or beside):
        raise InputError(*missing)
    not_judged = _not_judged(device, (ruleset, *beside))
    notes = [f"This says nothing of {listed(not_judged)}, which the device also names."] if not_judged else []
    if ruleset.revisions:
        from rfexempt.engine.checks.added_routes import passes_despite_added_routes  # most sets amend nothing

        notes += passes_despite_added_routes(ruleset, (*transmitters, *groups))
    return Evaluation(
        device=device,
        ruleset=ruleset,
        transmitters=transmitters,
        simultaneous=groups,
        warnings=(*notes, *next(iter(bound.values())).notes),
        confirmed_only=confirmed_only,
        positions=positions,
        missing_inputs=missing,
        not_judged=not_judged,
        provisional=tuple(_provisional(device, ruleset, groups)),
        offers=tuple(offers(device, ruleset, bound)) if positions else (),
    )


def _not_judged(device: Device, rulesets: Iterable[RuleSet]) -> tuple[str, ...]:
    judged = {each.id.lower() for each in rulesets}
    markets = [[name.partition("#")[0].strip().lower() for name in market] for market in device.markets]
    return tuple(market_texts(each for each in markets if judged.isdisjoint(each))) if len(markets) > 1 else ()


def bind_positions(device: Device, ruleset: RuleSet, lenient: bool = False) -> dict[str, BoundDevice]:
    """The device in each position, or under "" if it names none. Raises InputError."""
    if not (positions := positions_of(device)):
        return {"": bind_device(device, ruleset, lenient)}
    if skipped := position_faults(device, ruleset):
        raise InputError(*in_file_order([*device.faults, *skipped]))
    bound, found = {}, dict[Fault, list[str]]()
    for name in positions:
        try:
            bound[name] = bind_device(at_position(device, name), ruleset, lenient)
        except InputError as error:
            for fault in error.faults:
                found.setdefault(fault, []).append(name)
    if found:
        faults = (_said_where(fault, names, positions) for fault, names in found.items())
        raise InputError(*asked_once(in_file_order(faults)))
    return bound


def _said_where(fault: Fault, names: list[str], positions: Sequence[str]) -> Fault:
    return fault if len(names) == len(positions) else replace(fault, message=f"{fault.message} ({listed(names)})")


class _Position(NamedTuple):
    transmitters: list[TransmitterResult]
    groups: list[GroupResult]


def _results(device: Device, bound: BoundDevice, found: Sequence[WorstCase | RfexemptError], name: str) -> _Position:
    """The verdicts in the position with this name."""
    members, transmitters, unchecked = [], [], _unchecked(found)
    for index, (transmitter, each) in enumerate(zip(device.transmitters, found, strict=True)):
        try:
            worst_case = raising(each)
            members.append(Member(transmitter.name, worst_case))
            transmitters.append(transmitter_result(transmitter, worst_case, name, unchecked.get(index, "")))
        except (InputError, RuleError) as error:
            during = Fault(transmitter.place, f'while evaluating "{transmitter.name}"')
            raise type(error)(*error.faults, during) from None
    return _Position(transmitters, [group_result(group, members, transmitters, name) for group in bound.groups])


def _unchecked(found: Sequence[WorstCase | RfexemptError]) -> dict[int, str]:
    """The warning of each transmitter that passes at ">X", but has no verdict somewhere beyond."""
    passing = {at: e for at, e in enumerate(found) if isinstance(e, WorstCase) and e.inputs.open_ended and passes(e)}
    if not passing:
        return {}
    indices, scope = list(passing), next(iter(passing.values())).scope
    alike = gathered(scope.ruleset, [each.inputs for each in passing.values()], scope.confirmed_only)
    return {indices[own[row]]: text for own, rows in alike for row, text in unchecked_warnings(rows).items()}


def _requests(
    device: Device, ruleset: RuleSet, bound: BoundDevice, results: _Position, under: tuple[str, ...]
) -> Iterator[MissingInput]:
    """A group is asked for its inputs only once its members have all of theirs."""
    asked: list[tuple[Transmitter | BoundGroup, Verdict]] = [
        *zip(device.transmitters, results.transmitters, strict=True)
    ]
    if not any(result.needs for result in results.transmitters):
        asked += zip(bound.groups, results.groups, strict=True)
    for subject, result in asked:
        for key in result.needs:
            yield MissingInput.needed(ruleset.inputs[key], f'"{result.name}"', subject.place, under)


def _failing_without(verdict: Verdict) -> list[str]:
    """The inputs that one requirement lacks while another fails. The device fails whatever they are."""
    failed = not verdict.needs and verdict._decision.fails(verdict._scope.ruleset)
    return [key for part in (*verdict.parts, *verdict.mandatory) for key in part.needs] if failed else []


def _provisional(device: Device, ruleset: RuleSet, groups: Iterable[GroupResult]) -> Iterator[Provisional]:
    yield from provisional_rules(ruleset)
    if device.overlooked:
        yield Provisional("rules", f"{takes_no_account(ruleset, device.overlooked)}, which can make a verdict worse")
    if names := list(dict.fromkeys(each.name for each in groups if each.fails_farther_out)):
        yield Provisional("rules", f"{ruleset.id} does not follow {listed(abridged(names))} beyond the stated figures")
    yield from device.source.provisional if device.source else ()
