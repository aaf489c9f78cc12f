"""Evaluating a whole device."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.binding import BoundDevice, bind_device, how_to_give
from rfexempt.engine.checks.provisional import provisional_rules
from rfexempt.engine.device import Device, market_texts
from rfexempt.engine.groups import Member
from rfexempt.engine.positions import at_position, position_faults, positions_of
from rfexempt.engine.results.model import Evaluation, GroupResult, TransmitterResult, Verdict
from rfexempt.engine.results.verdicts import (
    group_result,
    transmitter_result,
)
from rfexempt.engine.search.worst_case import judge_all
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError, RuleError, in_file_order, listed


def evaluate(
    device: Device,
    ruleset: RuleSet,
    *,
    confirmed_only: bool = False,
    partial: bool = False,
    beside: Collection[RuleSet] = (),
) -> Evaluation:
    """Judge every transmitter and simultaneous group, in every position. Raises InputError with all the faults.

    `confirmed_only` leaves out the unconfirmed provisions. A verdict that hangs on an input that was not given
    is such a fault, unless `partial` is set: then it does not pass, and its `needs` names the input.
    `beside` are rule sets that judge the device too. For their sake, not even a required input is then a fault.
    """
    device = narrowed(device, ruleset, beside)
    positions = positions_of(device)
    bound = bind_positions(device, ruleset, lenient=bool(beside))
    judged = [
        _judge_position(device, ruleset, each, name, confirmed_only, bool(beside)) for name, each in bound.items()
    ]
    missing = tuple(dict.fromkeys(fault for each in judged for fault in each.missing))
    if missing and not (partial or beside):
        raise InputError(*missing)
    not_judged = _not_judged(device, (ruleset, *beside))
    notes = [f"This says nothing of {listed(not_judged)}, which the device also names."] if not_judged else []
    return Evaluation(
        device=device,
        ruleset=ruleset,
        transmitters=tuple(chain(*zip(*(each.transmitters for each in judged), strict=True))),
        simultaneous=tuple(chain(*zip(*(each.groups for each in judged), strict=True))),
        warnings=(*notes, *next(iter(bound.values())).notes),
        confirmed_only=confirmed_only,
        positions=positions,
        missing_inputs=missing,
        not_judged=not_judged,
        provisional=(*provisional_rules(ruleset), *(device.source.provisional if device.source else ())),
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
        raise InputError(*in_file_order(_said_where(fault, names, positions) for fault, names in found.items()))
    return bound


def _said_where(fault: Fault, names: list[str], positions: Sequence[str]) -> Fault:
    return fault if len(names) == len(positions) else replace(fault, message=f"{fault.message} ({listed(names)})")


class _Position(NamedTuple):
    transmitters: list[TransmitterResult]
    groups: list[GroupResult]
    missing: list[Fault]


def _judge_position(
    device: Device, ruleset: RuleSet, bound: BoundDevice, position: str, confirmed_only: bool, named: bool
) -> _Position:
    """`named` says whether a request for an input should name the rule set."""
    members, transmitters = [], []
    for transmitter, judged in zip(
        device.transmitters, judge_all(ruleset, bound.transmitters, confirmed_only), strict=True
    ):
        try:
            if isinstance(judged, RfexemptError):
                raise judged
            members.append(Member(transmitter.name, judged))
            transmitters.append(transmitter_result(transmitter, judged, position))
        except (InputError, RuleError) as error:
            raise type(error)(
                *error.faults, Fault(transmitter.place, f'while evaluating "{transmitter.name}"')
            ) from None
    groups = [group_result(group, members, transmitters, position) for group in bound.groups]
    asked: list[tuple[Place, Verdict]] = [
        (each.place, result) for each, result in zip(device.transmitters, transmitters, strict=True)
    ]
    if not any(result.needs for result in transmitters):
        asked += [(each.place, result) for each, result in zip(bound.groups, groups, strict=True)]
    under = f" under {ruleset.id}" if named else ""
    missing = [
        Fault(
            place,
            f'"{result.name}" cannot be judged{under} without "{key}"',
            how_to_give(ruleset.inputs[key]),
            "needs-input",
        )
        for place, result in asked
        for key in result.needs
    ]
    return _Position(transmitters, groups, missing)
