"""Trying the routes in order, for one transmitter at one frequency or for one group."""

import math
from typing import NamedTuple

from rfexempt.engine.absent import Absent, Cause
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.numbers import at_most, below, plain
from rfexempt.rulesets.model import (
    VERDICT_OUTCOME,
    VERDICT_PASSED,
    VERDICT_RATIO,
    VERDICT_RULE,
    Outcome,
    OutOfScope,
    Procedure,
    Provision,
    Route,
    Rule,
)
from rfexempt.support.errors import Fault, RuleError


class Test(NamedTuple):
    """A rule that applied, with its figures. There is no ratio unless the limit is above zero."""

    rule: Rule
    value: float
    unrounded: float
    limit: float
    ratio: float | None
    met: bool

    @property
    def closeness(self) -> float:
        return self.ratio if self.ratio is not None else 0.0 if self.met else math.inf


class Blocked(NamedTuple):
    """A provision that could not be used."""

    provision: Provision
    absent: Absent


class Decision(NamedTuple):
    """`test` gave the verdict, if any did. `needs` names inputs without which there is no verdict."""

    outcome: Outcome
    test: Test | None = None
    attempts: tuple[Test | Blocked, ...] = ()
    out_of_scope: OutOfScope | None = None
    needs: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return self.outcome.passes

    @property
    def badness(self) -> tuple[int, float]:
        """Orders the verdicts across a band: a pass, then a missing input, a failure, and no rule at all."""
        if self.test:
            return 0 if self.test.met else 2, self.test.closeness
        return 1 if self.needs else 3, 0.0


def decide(scope: Scope, procedure: Procedure) -> Decision:
    """Reach a verdict, and leave it in the scope for warnings and group rules."""
    decision = _decide(scope, procedure)
    test = decision.test
    scope[VERDICT_PASSED], scope[VERDICT_OUTCOME] = decision.outcome.passes, decision.outcome.id
    scope[VERDICT_RULE] = test.rule.id if test else ""
    if test and test.ratio is not None:
        scope[VERDICT_RATIO] = test.ratio
    return decision


def _decide(scope: Scope, procedure: Procedure) -> Decision:
    if scope.inputs.lacking:
        return Decision(scope.ruleset.uncovered, needs=scope.inputs.lacking)
    attempts: list[Test | Blocked] = []
    for case in procedure.out_of_scope:
        try:
            if case.when is None or run(case.when, scope):
                return Decision(scope.ruleset.uncovered, out_of_scope=case)
        except Absent as absent:  # it may hold, so no route can be trusted
            return _undecided(scope, [Blocked(case, absent)])
    for route in procedure.routes:
        if attempt := try_route(scope, route):
            attempts.append(attempt)
            if isinstance(attempt, Test) and attempt.met:
                return Decision(attempt.rule.if_met, attempt, tuple(attempts))
    return _undecided(scope, attempts)


def _undecided(scope: Scope, attempts: list[Test | Blocked]) -> Decision:
    blocked = [each.absent for each in attempts if isinstance(each, Blocked)]
    needs = tuple(dict.fromkeys(absent.name for absent in blocked if absent.cause == Cause.MISSING))
    tests = [each for each in attempts if isinstance(each, Test)]
    if needs or not tests:
        return Decision(scope.ruleset.uncovered, None, tuple(attempts), needs=needs)
    nearest = min(tests, key=lambda test: test.closeness)
    return Decision(nearest.rule.if_not, nearest, tuple(attempts))


def try_route(scope: Scope, route: Route) -> Test | Blocked | None:
    """None if the route is closed or none of its rules applies."""
    current: Provision = route
    try:
        if route.when is not None and not run(route.when, scope):
            return None
        found = None
        for current in route.rules:
            if current.when is None or run(current.when, scope):
                if found is not None:
                    raise overlap(scope, found, current)
                found = current
        if found is None:
            return None
        current = found
        return try_rule(scope, found)
    except Absent as absent:
        return Blocked(current, absent)


def try_rule(scope: Scope, rule: Rule) -> Test:
    """Raises Absent."""
    if scope.confirmed_only and rule.unconfirmed:
        raise Absent(Cause.UNCONFIRMED, rule.id)
    value, limit = run(rule.value, scope), run(rule.limit, scope)
    unrounded = run(rule.unrounded, scope) if rule.unrounded else value
    ratio = unrounded / limit if limit > 0 else math.inf
    met = below(value, limit) if rule.strict else at_most(value, limit)
    return Test(rule, value, unrounded, limit, ratio if abs(ratio) < math.inf else None, met)


def overlap(scope: Scope, first: Rule, second: Rule) -> RuleError:
    given = ", ".join(f"{k} = {plain(v, 12) if isinstance(v, float) else v}" for k, v in scope.inputs.values.items())
    message = f'the rules "{first.id}" and "{second.id}" of route "{first.route}" both apply to {given or "this group"}'
    hint = "narrow one condition: within a route, order never decides"
    places = [(rule.when or rule).place for rule in (first, second)]
    other = Fault(places[1], f'this is the condition of "{second.id}"', code="overlap")
    return RuleError(Fault(places[0], message, hint, "overlap", (other,)))
