"""From a decision to the verdict that people see: its figures, its reason, its warnings and its parts."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from rfexempt.engine.absent import Absent, Cause
from rfexempt.engine.binding import BoundGroup
from rfexempt.engine.decision import Blocked, Decision, Test, decide, try_mandatory
from rfexempt.engine.device import Transmitter
from rfexempt.engine.groups import Member, group_scope
from rfexempt.engine.results.model import Figure, GroupResult, TransmitterResult
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.worst_case import WorstCase
from rfexempt.engine.search.worst_group import judge_group, overlooked_failure
from rfexempt.language.evaluator import run
from rfexempt.language.numbers import at_most, below, distinguished, plain, with_unit
from rfexempt.rulesets.model import VERDICT_RULE, Input, Notice, Procedure, Requirement, Rule
from rfexempt.support.errors import abridged, listed


def transmitter_result(
    transmitter: Transmitter, worst_case: WorstCase, position: str, last_warning: str
) -> TransmitterResult:
    scope, decision, span = worst_case.scope, worst_case.decision, worst_case.inputs.span

    def result(scope: Scope, fields: dict[str, Any]) -> TransmitterResult:
        worst = figure_of(scope, span.name) if span else None
        return TransmitterResult(
            name=transmitter.name, antenna=transmitter.antenna, position=position, worst_case=worst, **fields
        )

    at_worst = [found for each in scope.procedure.requirements if (found := _requirement_at_worst(worst_case, each))]
    parts = tuple(result(where, verdict_fields(where, part)) for where, part in at_worst)
    checked = [found for rule in scope.procedure.mandatory if (found := _mandatory_at_worst(worst_case, rule))]
    mandatory = tuple(result(where, verdict_fields(where, part)) for where, part in checked)
    tested = [*(at_worst or [(scope, decision)]), *checked]
    warnings = [text for _, part in tested for text in rounding_warning(part.test)]
    warnings += notices(scope, scope.procedure)
    unconfirmed = [*unconfirmed_in(scope, decision)]
    if span:  # what holds at either end of the band, or at another requirement's worst, is part of the verdict too
        ends = [(end.scope, end.decision) for end in (worst_case.at(span.low), worst_case.at(span.high))]
        for where, there in (*ends, *at_worst, *checked):
            warnings += notices(where, scope.procedure)
            unconfirmed += unconfirmed_in(where, there) if decision.passed else ()
    for name in worst_case.moved:
        figure = with_unit(plain(scope[name]), scope.ruleset.names[name].unit)
        typed = worst_case.inputs.typed[name]
        warnings.insert(0, f'"{typed}" includes {figure}, where it does not pass. Give the figure itself.')
    warnings += [last_warning] if last_warning else []
    whole = {"warnings": _each_once(warnings), "unconfirmed": _each_once(unconfirmed)}
    return result(scope, verdict_fields(scope, decision) | whole | {"parts": parts, "mandatory": mandatory})


def _mandatory_at_worst(worst_case: WorstCase, rule: Rule) -> tuple[Scope, Decision] | None:
    """Across a band, a mandatory rule has a worst point of its own. None if it applies nowhere."""
    if worst_case.decision.out_of_scope or worst_case.inputs.lacking:
        return None
    scope = worst_case.worst_for(rule).scope
    return (scope, found) if (found := try_mandatory(scope, rule)) else None


def _requirement_at_worst(worst_case: WorstCase, requirement: Requirement) -> tuple[Scope, Decision] | None:
    """Across a band, each requirement has a worst point of its own. None if it applies nowhere."""
    points = [(worst_case.scope, worst_case.decision)]
    if worst_case.inputs.span and worst_case.decision.parts and worst_case.decision.requirement is not requirement:
        with suppress(Absent):  # it has no ratio somewhere
            scope = worst_case.extreme(requirement.names.ratio)
            points.append((scope, decide(scope, scope.procedure)))
    found = [(scope, part) for scope, whole in points for part in whole.parts if part.requirement is requirement]
    return max(found, key=lambda pair: pair[1].badness, default=None)


def group_result(
    group: BoundGroup, members: Sequence[Member], results: Sequence[TransmitterResult], position: str = ""
) -> GroupResult:
    own = [results[index] for indices in group.antennas.values() for index in indices]
    antennas = tuple(group.antennas)

    def result(fields: dict[str, Any]) -> GroupResult:
        name, names = " + ".join(abridged(antennas, 8)), tuple(each.name for each in own)
        return GroupResult(name=name, position=position, members=antennas, transmitters=names, **fields)

    if failing := [each for each in own if not each.passed]:
        worst = max(failing, key=lambda each: each._decision.badness)._decision
        fields = _outcome_fields(group_scope(group, members), Decision(worst.outcome, needs=worst.needs))
        fields["reason"] = f"Each member must first pass alone, unlike {listed([each.name for each in failing][:10])}."
    else:
        scope, decision, moved = judge_group(group, members)
        warnings = [f"It does not pass with {listed(moved)}. Give the figures themselves."] if moved else []
        if overlooked := decision.passed and overlooked_failure(scope):
            stated = "These rules judge a group at the stated figures alone"
            warnings.append(f"{stated}. It would not pass with {listed(overlooked.moved)}.")
        tested = [*(decision.parts or [decision]), *decision.mandatory]
        warnings += [text for part in tested for text in rounding_warning(part.test)]
        warnings += notices(scope, scope.procedure)
        fields = verdict_fields(scope, decision) | {"warnings": _each_once(warnings)}
        fields["fails_farther_out"] = bool(overlooked)
        fields["parts"] = tuple(result(verdict_fields(scope, part)) for part in decision.parts)
        fields["mandatory"] = tuple(result(verdict_fields(scope, each)) for each in decision.mandatory)
    inherited = [name for each in failing or own for name in each.unconfirmed]
    return result(fields | {"unconfirmed": _each_once([*fields.get("unconfirmed", ()), *inherited])})


def _each_once(texts: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))


def _outcome_fields(scope: Scope, decision: Decision) -> dict[str, Any]:
    outcome, names = decision.outcome, scope.ruleset.names
    needs = tuple(spec.key for name in decision.needs if isinstance(spec := names[name], Input))
    return {
        "passed": outcome.passes,
        "outcome": outcome.id,
        "label": f"Needs {listed(needs)}" if needs else outcome.label,
        "needs": needs,
        "requirement": decision.requirement.title if decision.requirement else "",
        "_scope": scope,
        "_decision": decision,
    }


def verdict_fields(scope: Scope, decision: Decision) -> dict[str, Any]:
    fields = _outcome_fields(scope, decision)
    fields |= {"unconfirmed": unconfirmed_in(scope, decision), "reason": _reason(scope, decision)}
    if (test := decision.test) is None:
        return fields
    rule = test.rule
    fields |= {"rule": rule.id, "clause": rule.clause, "basis": rule.basis, "figures": figures_of(scope, rule)}
    if rule.met_when:
        return fields
    return fields | {
        "value": test.value,
        "unrounded": test.unrounded,
        "limit": test.limit,
        "ratio": test.ratio,
        "unit": rule.unit,
    }


def figures_of(scope: Scope, rule: Rule) -> tuple[Figure, ...]:
    shown = [figure_of(scope, formula.text) for formula in rule.figures]
    reported = [figure_of(scope, formula.text, reported=True) for formula in rule.also_report]
    return tuple(filter(None, (*shown, *reported)))


def figure_of(scope: Scope, name: str, reported: bool = False) -> Figure | None:
    named = scope.ruleset.names[name]
    try:
        return Figure(name, named.label, scope[name], named.unit, reported, named.shown_unit, named.shown_factor)
    except Absent:
        return None


def _reason(scope: Scope, whole: Decision) -> str:
    """Why there are no figures, or why a route that might have passed was not open."""
    decision = next((part for part in whole.parts if part.requirement is whole.requirement), whole)
    if decision.out_of_scope:
        return decision.out_of_scope.summary
    if scope.inputs.lacking:
        return " ".join(f"{Absent(Cause.MISSING, name).reason(scope.ruleset).capitalize()}." for name in decision.needs)
    blocked = [each for each in decision.attempts if isinstance(each, Blocked)]
    reasons = [each.provision.summary for each in blocked if each.closed]
    if test := decision.test:
        own = [test.rule.summary] if test.rule.met_when else []
        if test.rule.mandatory and not test.met:
            return " ".join([f'The mandatory rule "{test.rule.title}" is not met.', *own])
        return " ".join(own if decision.passed else own + reasons)
    unusable = (each for each in blocked if not each.closed)
    reasons += [f'"{each.provision.id}" cannot be used: {each.absent.reason(scope.ruleset)}.' for each in unusable]
    given = listed(dict.fromkeys(scope.inputs.typed.values()))
    about = f' for "{decision.requirement.title}"' if decision.requirement else ""
    return " ".join(reasons) or f"No rule of {scope.ruleset.id}{about} applies to {given or 'this group'}."


def rounding_decides(test: Test) -> bool:
    return test.rule.unrounded is not None and test.met != (below if test.rule.strict else at_most)(
        test.unrounded, test.limit
    )


def rounding_warning(test: Test | None) -> Iterator[str]:
    if test and rounding_decides(test):
        factor = test.rule.shown_factor
        figure = with_unit(distinguished(test.unrounded * factor, test.limit * factor)[0], test.rule.shown_unit)
        yield (
            f"Without the prescribed rounding the figure is {figure}, which would {'not ' * test.met}pass. "
            "The rounded figure decides."
        )


def notices(scope: Scope, procedure: Procedure) -> Iterator[str]:
    for notice in procedure.warnings:
        with suppress(Absent):
            if not (scope.confirmed_only and notice.unconfirmed) and notice_holds(scope, notice):
                yield f"{notice.summary} (Unconfirmed.)" if notice.unconfirmed else notice.summary


def notice_holds(scope: Scope, notice: Notice) -> bool:
    """Raises Absent."""
    if name := notice.for_rules_using:
        deciding = (
            scope.get(each, "") for each in (VERDICT_RULE, *(r.names.rule for r in scope.procedure.requirements))
        )
        if not any(name in scope.ruleset.rule_reach.get(rule, ()) for rule in deciding):
            return False
    return bool(notice.when and run(notice.when, scope))
