"""What a verdict says of one decision: its outcome, figures, reason and warnings."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from rfexempt.engine.absent import Absent, Cause
from rfexempt.engine.decision import Blocked, Decision, Test
from rfexempt.engine.results.figure import figures_of
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.numbers import at_most, below, distinguished, with_unit
from rfexempt.rulesets.model import VERDICT_RULE, Input, Notice, Procedure
from rfexempt.support.errors import listed


def outcome_fields(scope: Scope, decision: Decision) -> dict[str, Any]:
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
    fields = outcome_fields(scope, decision)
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
