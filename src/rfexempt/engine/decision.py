"""Reaching the verdict of one transmitter at one frequency, or of one group.

A case that is out of scope settles it at once. Otherwise every requirement must be met, each by the first of its routes
that passes. Lastly, every mandatory rule that applies must be met too.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from rfexempt.engine.absent import Absent, Cause
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.numbers import at_most, below, plain
from rfexempt.language.varying import is_finite
from rfexempt.rulesets.model import (
    VERDICT_NAMES,
    NamedBand,
    Outcome,
    OutOfScope,
    Procedure,
    Provision,
    Requirement,
    Route,
    Rule,
    RuleSet,
    VerdictNames,
)
from rfexempt.support.errors import Fault, RuleError


class Test(NamedTuple):
    """A rule that applied, with its figures.

    There is no ratio unless the limit is above zero. A rule with `met_when` has no figures, and zeros stand here.
    """

    rule: Rule
    value: float
    unrounded: float
    limit: float
    ratio: float | None
    met: bool

    @property
    def closeness(self) -> float:
        """The ratio. A test without one counts as far within its limit if it is met, and far beyond it if not."""
        return self.ratio if self.ratio is not None else 0.0 if self.met else math.inf


class Blocked(NamedTuple):
    """A provision that could not be used."""

    provision: Provision
    absent: Absent

    @property
    def closed(self) -> OutOfScope | None:
        """The case that closed the route, if that is what happened."""
        return self.provision if self.absent.cause == Cause.CLOSED and isinstance(self.provision, OutOfScope) else None


class Decision(NamedTuple):
    """`test` gave the verdict, if any did. `needs` names inputs without which there is no verdict.

    Where a rule set has requirements, `parts` has a decision for each that applies. The worst of them binds:
    it gives the outcome, the test and the `requirement`, while `attempts` are those of all.

    `mandatory` has a decision for each mandatory rule that applies. If one of them gave the verdict in place of
    the routes, the decision is `overruled`.
    """

    outcome: Outcome
    test: Test | None = None
    attempts: tuple[Test | Blocked, ...] = ()
    out_of_scope: OutOfScope | None = None
    needs: tuple[str, ...] = ()
    requirement: Requirement | None = None
    parts: tuple["Decision", ...] = ()
    mandatory: tuple["Decision", ...] = ()
    overruled: bool = False

    @property
    def deciding(self) -> list["Decision"]:
        """A pass rests on all its parts, and a failure on those that fail."""
        return [part for part in self.parts if part.passed == self.passed and not self.overruled] or [self]

    @property
    def passed(self) -> bool:
        return self.outcome.passes

    def fails(self, ruleset: RuleSet) -> bool:
        """Whether a provision speaks against it. Where the rules are silent or lack an input, none does."""
        parts = (self, *self.parts)
        return any(not each.passed and (each.test or each.outcome != ruleset.uncovered) for each in parts)

    @property
    def badness(self) -> tuple[float, float]:
        """A key by which the worst verdict of a band sorts last: first by its kind, and then by its ratio.

        The kinds are a pass (0), a lesser pass (0.5), a missing input (1), a failure (2), and no rule at all (3).
        """
        if self.test:
            return (0.5 if self.outcome.lesser else 0) if self.test.met else 2, self.test.closeness
        return 1 if self.needs else 3, 0.0


def decide(scope: Scope, procedure: Procedure) -> Decision:
    """Reach a verdict, and leave it in the scope for warnings and group rules."""
    if scope.inputs.lacking:
        decision = Decision(scope.ruleset.uncovered, needs=scope.inputs.lacking)
    elif band := band_left_out(scope):
        decision = _without_a_pass(scope, [Blocked(band, Absent(Cause.UNCONFIRMED, band.id))])
    elif settled := _out_of_scope(scope, procedure.out_of_scope):
        decision = settled
    else:
        requirements = procedure.requirements
        decision = _by_all(scope, requirements) if requirements else _by_any(scope, procedure.routes)
        if procedure.mandatory:
            decision = _with_mandatory(scope, decision, procedure.mandatory)
    if decision.passed and scope.ruleset.unit_faults:  # its figures may be wrong by any factor
        raise RuleError(*scope.ruleset.unit_faults)
    _set_verdict_names(scope, VERDICT_NAMES, decision)
    return decision


def band_left_out(scope: Scope) -> NamedBand | None:
    """The band that was named, if its range is unconfirmed and unconfirmed provisions are being left out."""
    band = scope.inputs.named_band
    return band if band and band.unconfirmed and scope.confirmed_only else None


def _set_verdict_names(scope: Scope, names: VerdictNames, decision: Decision) -> None:
    test = decision.test
    scope[names.passed], scope[names.outcome] = decision.outcome.passes, decision.outcome.id
    scope[names.rule] = test.rule.id if test else ""
    if test and test.ratio is not None:
        scope[names.ratio] = test.ratio


def _out_of_scope(scope: Scope, cases: Sequence[OutOfScope]) -> Decision | None:
    for case in cases:
        try:
            if case.when is None or run(case.when, scope):
                return Decision(case.outcome, out_of_scope=case)
        except Absent as absent:  # it may hold, so no route can be trusted
            return _without_a_pass(scope, [Blocked(case, absent)])
    return None


def _by_all(scope: Scope, requirements: Sequence[Requirement]) -> Decision:
    parts = []
    for requirement in requirements:
        names = requirement.names
        if part := _by_requirement(scope, requirement):
            parts.append(part._replace(requirement=requirement))
            _set_verdict_names(scope, names, part)
        else:
            scope.update({names.passed: True, names.ratio: 0.0, names.outcome: "", names.rule: ""})
    if not parts:
        return Decision(scope.ruleset.uncovered)
    binding = max(parts, key=lambda part: part.badness) if len(parts) > 1 else parts[0]
    attempts = tuple(attempt for part in parts for attempt in part.attempts)
    needs = binding.needs and tuple(dict.fromkeys(name for part in parts for name in part.needs))
    return binding._replace(attempts=attempts, needs=needs, parts=tuple(parts))


def _by_requirement(scope: Scope, requirement: Requirement) -> Decision | None:
    """None if it does not apply."""
    try:
        if requirement.when is not None and not run(requirement.when, scope.with_every_provision()):
            return None
    except Absent as absent:
        return _without_a_pass(scope, [Blocked(requirement, absent)])
    return _out_of_scope(scope, requirement.out_of_scope) or _by_any(scope, requirement.routes)


def _by_any(scope: Scope, routes: Sequence[Route]) -> Decision:
    attempts: list[Test | Blocked] = []
    for route in routes:
        if attempt := try_route(scope, route):
            attempts.append(attempt)
            if isinstance(attempt, Test) and attempt.met:
                return Decision(attempt.rule.if_met, attempt, tuple(attempts))
    return _without_a_pass(scope, attempts)


def _with_mandatory(scope: Scope, by_routes: Decision, rules: Sequence[Rule]) -> Decision:
    """A mandatory rule can only take a pass away. One that is met changes nothing, not even the ratio."""
    applying = tuple(found for rule in rules if (found := try_mandatory(scope, rule)))
    unmet = [each for each in applying if not each.passed]
    if not unmet or by_routes.fails(scope.ruleset):
        return by_routes._replace(mandatory=applying)
    broken = [each for each in unmet if each.test]
    if not broken and not by_routes.passed and not by_routes.needs:
        return by_routes._replace(mandatory=applying)
    worst = max(broken or unmet, key=lambda each: each.badness)
    needs = worst.needs and tuple(dict.fromkeys(name for each in (by_routes, *unmet) for name in each.needs))
    return worst._replace(
        attempts=by_routes.attempts + worst.attempts,
        needs=needs,
        parts=by_routes.parts,
        mandatory=applying,
        overruled=True,
    )


def try_mandatory(scope: Scope, rule: Rule) -> Decision | None:
    """None if the rule does not apply."""
    try:
        if rule.when is not None and not run(rule.when, scope.with_every_provision()):
            return None
        test = mandatory_test(scope, rule)[1]
    except Absent as absent:
        return _without_a_pass(scope, [Blocked(rule, absent)])
    return Decision(rule.if_met if test.met else rule.if_not, test, (test,))


def mandatory_test(scope: Scope, rule: Rule) -> tuple[Scope, Test]:
    """The test, and the scope that gave its figures. Raises Absent.

    Leaving the unconfirmed provisions out never lifts a mandatory rule, so it is tried with all of them first.
    A confirmed rule must then be met without them too.
    """
    unrestricted = scope.with_every_provision()
    test = try_rule(unrestricted, rule)
    if unrestricted is scope or rule.unconfirmed or not test.met:
        return unrestricted, test
    return scope, try_rule(scope, rule)


def _without_a_pass(scope: Scope, attempts: list[Test | Blocked]) -> Decision:
    """No attempt passed. A missing input is asked for, or else the rule that came nearest gives the verdict."""
    blocked = [each for each in attempts if isinstance(each, Blocked)]
    needs = tuple(dict.fromkeys(each.absent.name for each in blocked if each.absent.cause == Cause.MISSING))
    tests = [each for each in attempts if isinstance(each, Test)]
    if needs or not tests:
        closed = None if needs else next((each.closed for each in blocked if each.closed), None)
        return Decision(closed.outcome if closed else scope.ruleset.uncovered, None, tuple(attempts), needs=needs)
    nearest = min(tests, key=lambda test: test.closeness)
    return Decision(nearest.rule.if_not, nearest, tuple(attempts))


def try_route(scope: Scope, route: Route) -> Test | Blocked | None:
    """None if the route's condition does not hold, or none of its rules applies."""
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
        for current in route.closed_by:
            if current.when is None or run(current.when, scope.with_every_provision()):
                raise Absent(Cause.CLOSED, current.id)
        current = found
        return try_rule(scope, found)
    except Absent as absent:
        return Blocked(current, absent)


def try_rule(scope: Scope, rule: Rule) -> Test:
    """Raises Absent."""
    if scope.confirmed_only and rule.unconfirmed:
        raise Absent(Cause.UNCONFIRMED, rule.id)
    if rule.met_when is not None:
        return Test(rule, 0.0, 0.0, 0.0, None, bool(run(rule.met_when, scope)))
    value, limit = run(rule.value, scope), run(rule.limit, scope)
    unrounded = run(rule.unrounded, scope) if rule.unrounded else value
    ratio = unrounded / limit if limit > 0 else math.inf
    met = below(value, limit) if rule.strict else at_most(value, limit)
    # is_finite() is the quick answer for many rows at once. The comparison parts them if only some are finite.
    return Test(rule, value, unrounded, limit, ratio if is_finite(ratio) or abs(ratio) < math.inf else None, met)


def overlap(scope: Scope, first: Rule, second: Rule) -> RuleError:
    given = ", ".join(f"{k} = {plain(v, 12) if isinstance(v, float) else v}" for k, v in scope.inputs.values.items())
    message = f'the rules "{first.id}" and "{second.id}" of route "{first.route}" both apply to {given or "this group"}'
    hint = "narrow one condition: within a route, order never decides"
    places = [(rule.when or rule).place for rule in (first, second)]
    other = Fault(places[1], f'this is the condition of "{second.id}"', code="overlap")
    return RuleError(Fault(places[0], message, hint, "overlap", (other,)))
