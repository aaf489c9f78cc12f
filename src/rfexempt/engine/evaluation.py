"""Evaluating a whole device."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import BoundDevice, BoundGroup, bind_device, how_to_give
from rfexempt.engine.decision import Blocked, Decision, Test, decide
from rfexempt.engine.device import Device, Transmitter, market_texts
from rfexempt.engine.groups import GroupScope, Member
from rfexempt.engine.judging import Judged, judge
from rfexempt.engine.other_sets import narrowed
from rfexempt.engine.positions import at_position, position_faults, positions_of
from rfexempt.engine.results import Evaluation, Figure, GroupResult, TransmitterResult, Verdict
from rfexempt.engine.scope import Scope, rested_on
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import at_most, below, distinguished, plain, with_unit
from rfexempt.rulesets.model import Input, Procedure, Provision, Rule, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, RuleError, abridged, in_file_order, listed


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
    bound = _bind(device, ruleset, positions, lenient=bool(beside))
    judged = [_judge_position(device, ruleset, each, name, confirmed_only) for name, each in bound.items()]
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
    )


def _not_judged(device: Device, rulesets: Iterable[RuleSet]) -> tuple[str, ...]:
    judged = {each.id.lower() for each in rulesets}
    markets = [[name.partition("#")[0].strip().lower() for name in market] for market in device.markets]
    return tuple(market_texts(each for each in markets if judged.isdisjoint(each))) if len(markets) > 1 else ()


def _bind(device: Device, ruleset: RuleSet, positions: Sequence[str], lenient: bool) -> dict[str, BoundDevice]:
    if not positions:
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
    device: Device, ruleset: RuleSet, bound: BoundDevice, position: str, confirmed_only: bool
) -> _Position:
    members, transmitters = [], []
    for transmitter, inputs in zip(device.transmitters, bound.transmitters, strict=True):
        try:
            members.append(Member(transmitter.name, judge(ruleset, inputs, confirmed_only)))
            transmitters.append(transmitter_result(transmitter, members[-1].judged, position))
        except (InputError, RuleError) as error:
            raise type(error)(
                *error.faults, Fault(transmitter.place, f'while evaluating "{transmitter.name}"')
            ) from None
    groups = [_group_result(group, members, transmitters, position) for group in bound.groups]
    asked: list[tuple[Place, Verdict]] = [
        (each.place, result) for each, result in zip(device.transmitters, transmitters, strict=True)
    ]
    if not any(result.needs for result in transmitters):
        asked += [(each.place, result) for each, result in zip(bound.groups, groups, strict=True)]
    missing = [
        Fault(
            place, f'"{result.name}" cannot be judged without "{key}"', how_to_give(ruleset.inputs[key]), "needs-input"
        )
        for place, result in asked
        for key in result.needs
    ]
    return _Position(transmitters, groups, missing)


def transmitter_result(transmitter: Transmitter, judged: Judged, position: str = "") -> TransmitterResult:
    scope, span = judged.scope, judged.inputs.span
    procedure = scope.ruleset.transmitter
    fields = _fields(scope, judged.decision, procedure)
    if span:  # what holds at either end of the band is as much a part of the verdict
        for end in (judged.at(span.low), judged.at(span.high)):
            fields["warnings"] += tuple(notices(end.scope, procedure))
            if judged.decision.passed:
                fields["unconfirmed"] += unconfirmed_in(end.scope, end.decision)
        fields |= {key: tuple(dict.fromkeys(fields[key])) for key in ("warnings", "unconfirmed")}
    if name := judged.moved:
        where = with_unit(plain(scope[name]), scope.ruleset.names[name].unit)
        text = f'"{judged.inputs.typed[name]}" includes {where}, where it does not pass. Give the figure itself.'
        fields["warnings"] = (text, *fields["warnings"])
    worst = _figure(scope, span.name) if span else None
    return TransmitterResult(
        name=transmitter.name, antenna=transmitter.antenna, position=position, worst_case=worst, **fields
    )


def group_scope(group: BoundGroup, members: Sequence[Member]) -> GroupScope:
    antennas = {name: [members[index] for index in indices] for name, indices in group.antennas.items()}
    first = members[0].judged.scope
    return GroupScope(first.ruleset, group.inputs, antennas, group.place, first.confirmed_only)


def _group_result(
    group: BoundGroup, members: list[Member], results: list[TransmitterResult], position: str
) -> GroupResult:
    scope = group_scope(group, members)
    ruleset = scope.ruleset
    own = [results[index] for indices in group.antennas.values() for index in indices]
    if failing := [result for result in own if not result.passed]:
        worst = max(failing, key=lambda result: result._decision.badness)._decision
        decision = Decision(worst.outcome, needs=worst.needs)
        names = listed([result.name for result in failing][:10])
        fields = _verdict_fields(scope, decision) | {"reason": f"Each member must first pass alone, unlike {names}."}
    else:
        fields = _fields(scope, decide(scope, ruleset.group), ruleset.group)
    inherited = [name for result in failing or own for name in result.unconfirmed]
    fields["unconfirmed"] = tuple(dict.fromkeys([*fields.get("unconfirmed", ()), *inherited]))
    antennas = tuple(group.antennas)
    name = " + ".join(abridged(antennas, 8))
    return GroupResult(
        name=name, position=position, members=antennas, transmitters=tuple(result.name for result in own), **fields
    )


def _verdict_fields(scope: Scope, decision: Decision) -> dict[str, Any]:
    outcome, names = decision.outcome, scope.ruleset.names
    needs = tuple(spec.key for name in decision.needs if isinstance(spec := names[name], Input))
    return {
        "passed": outcome.passes,
        "outcome": outcome.id,
        "label": f"Needs {listed(needs)}" if needs else outcome.label,
        "needs": needs,
        "_scope": scope,
        "_decision": decision,
    }


def _fields(scope: Scope, decision: Decision, procedure: Procedure) -> dict[str, Any]:
    fields = _verdict_fields(scope, decision)
    fields["unconfirmed"] = unconfirmed_in(scope, decision)
    fields["warnings"] = (*rounding_warning(decision.test), *notices(scope, procedure))
    if (test := decision.test) is None:
        return fields | {"reason": _reason(scope, decision)}
    rule = test.rule
    return fields | {
        "rule": rule.id,
        "clause": rule.clause,
        "basis": rule.basis,
        "value": test.value,
        "unrounded": test.unrounded,
        "limit": test.limit,
        "ratio": test.ratio,
        "unit": rule.unit,
        "figures": figures_of(scope, rule),
    }


def figures_of(scope: Scope, rule: Rule) -> tuple[Figure, ...]:
    shown = [_figure(scope, formula.text) for formula in rule.figures]
    reported = [_figure(scope, formula.text, reported=True) for formula in rule.also_report]
    return tuple(filter(None, (*shown, *reported)))


def _figure(scope: Scope, name: str, reported: bool = False) -> Figure | None:
    named = scope.ruleset.names[name]
    try:
        return Figure(name, named.label, scope[name], named.unit, reported)
    except Absent:
        return None


def _reason(scope: Scope, decision: Decision) -> str:
    if decision.out_of_scope:
        return decision.out_of_scope.summary
    blocked = [each for each in decision.attempts if isinstance(each, Blocked)]
    reasons = [f'"{each.provision.id}" cannot be used: {each.absent.reason(scope.ruleset)}.' for each in blocked]
    given = listed(dict.fromkeys(scope.inputs.typed.values()))
    return " ".join(reasons) or f"No rule of {scope.ruleset.id} applies to {given or 'this group'}."


def provisions_used(verdict: Verdict) -> list[Provision]:
    """The provisions that a verdict rested on: what let it be reached, and what gave its figures."""
    ruleset = verdict._scope.ruleset
    if isinstance(verdict, GroupResult):
        return _used(verdict._scope, verdict._decision, ruleset.group) if verdict._decision.attempts else []
    return _used(verdict._scope, verdict._decision, ruleset.transmitter)


def _used(scope: Scope, decision: Decision, procedure: Procedure) -> list[Provision]:
    formulas: list[Formula | None] = []
    for case in procedure.out_of_scope:
        formulas.append(case.when)
        if case is decision.out_of_scope:
            return [case, *rested_on(scope, filter(None, formulas))]
    if decision.test is None:
        return []
    rule = decision.test.rule
    route = next(route for route in procedure.routes if route.id == rule.route)
    formulas += [route.when, rule.when, rule.value, rule.unrounded, rule.limit]
    return [rule, *rested_on(scope, filter(None, formulas))]


def unconfirmed_in(scope: Scope, decision: Decision) -> tuple[str, ...]:
    procedure = scope.ruleset.group if isinstance(scope, GroupScope) else scope.ruleset.transmitter
    deciding = decision.test.rule if decision.test else decision.out_of_scope
    if not isinstance(scope, GroupScope) and scope.ruleset.unconfirmed_names.isdisjoint(scope):
        return (deciding.id,) if deciding and deciding.unconfirmed else ()  # none was even worked out
    return tuple(each.id for each in _used(scope, decision, procedure) if each.unconfirmed)


def rounding_decides(test: Test) -> bool:
    return test.met != (below if test.rule.strict else at_most)(test.unrounded, test.limit)


def rounding_warning(test: Test | None) -> Iterator[str]:
    if test and rounding_decides(test):
        figure = with_unit(distinguished(test.unrounded, test.limit)[0], test.rule.unit)
        yield (
            f"Without the prescribed rounding the figure is {figure}, which would {'not ' * test.met}pass. "
            "The rounded figure decides."
        )


def notices(scope: Scope, procedure: Procedure) -> Iterator[str]:
    for notice in procedure.warnings:
        try:
            if not (scope.confirmed_only and notice.unconfirmed) and notice.when and run(notice.when, scope):
                yield f"{notice.summary} (Unconfirmed.)" if notice.unconfirmed else notice.summary
        except Absent:
            continue
