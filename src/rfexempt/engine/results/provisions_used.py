"""The provisions that a verdict rested on: what let it be reached, and what gave its figures."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from rfexempt.engine.absent import Absent
from rfexempt.engine.decision import Decision, Test
from rfexempt.engine.groups import GroupScope
from rfexempt.engine.scope import Reader, Scope
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.model import Conditional, Input, Named, Provision, Rule
from rfexempt.support.errors import RuleError


def unconfirmed_in(scope: Scope, decision: Decision) -> tuple[str, ...]:
    """The ids of the unconfirmed provisions that a decision rests on."""
    ruleset = scope.ruleset
    if not isinstance(scope, GroupScope) and ruleset.unconfirmed_names.isdisjoint(scope):  # none was worked out
        deciding = (each.test.rule if each.test else each.out_of_scope for each in _resting_on(decision))
        found = [each.id for each in deciding if each and each.unconfirmed]
    else:
        found = [each.id for each, unconfirmed in used_by(scope, decision, ruleset.unconfirmed_names) if unconfirmed]
    if (band := scope.inputs.named_band) and band.unconfirmed and not scope.confirmed_only:
        found.append(band.id)
    if doubts := ruleset.amended_doubts:
        found += [each.id for each, unconfirmed in _consulted(scope, decision) if unconfirmed and each.id in doubts]
    return tuple(dict.fromkeys(found))


def _resting_on(whole: Decision) -> list[Decision]:
    """The parts that decide, with the mandatory rules that a pass meets. An unconfirmed one of those only restricts."""
    parts = [*whole.deciding, *(whole.mandatory if whole.passed else ())]
    return [each for each in parts if not (each.passed and each.test and _only_restricts(each.test.rule))]


def _only_restricts(rule: Rule) -> bool:
    return rule.mandatory and rule.unconfirmed


def _consulted(scope: Scope, whole: Decision) -> Iterator[tuple[Provision, bool]]:
    """The provisions that gave no figure, and yet could have turned the verdict if an amendment changed them.

    A pass depends on the restrictions that let it through, and a failure on every route that was tried.
    """
    procedure = scope.procedure
    taken = {each.test.rule.route for each in whole.deciding if each.test}
    closures = [case for route in procedure.routes if route.id in taken or not whole.passed for case in route.closed_by]
    mandatory = procedure.mandatory if whole.passed else ()
    restrictions: list[Conditional | Rule] = [*procedure.requirements, *closures, *mandatory]
    yield from ((each, each.unconfirmed) for each in restrictions)
    yield from _names_read(scope.with_every_provision(), filter(None, (each.when for each in restrictions)))
    for decision in whole.deciding:
        if not (decision.passed or decision.out_of_scope or decision.needs or decision.overruled):
            routes = (decision.requirement or procedure).routes
            tests = [each.rule for each in decision.attempts if isinstance(each, Test)]
            tried = tests or [rule for route in routes for rule in route.rules]
            formulas = [route.when for route in routes] + [rule.when for rule in tried]
            formulas += [f for rule in tests for f in (rule.value, rule.limit)]
            yield from ((each, each.unconfirmed and not scope.confirmed_only) for each in (*routes, *tried))
            yield from _names_read(scope, filter(None, formulas))


def used_by(scope: Scope, whole: Decision, sought: frozenset[str] | None = None) -> Iterator[tuple[Provision, bool]]:
    """The provisions behind the verdict, each with whether it is unconfirmed there. Restrictions are left out."""
    procedure = scope.procedure
    for decision in _resting_on(whole):
        cases = [*procedure.out_of_scope, *(decision.requirement.out_of_scope if decision.requirement else ())]
        formulas = [case.when for case in cases]
        deciding: Provision
        if decision.out_of_scope:
            deciding = decision.out_of_scope
            del formulas[[case.id for case in cases].index(deciding.id) + 1 :]
        elif decision.test:
            deciding = rule = decision.test.rule
            formulas += [route.when for route in procedure.routes if route.id == rule.route]
            formulas += [rule.when, rule.value, rule.unrounded, rule.limit]
        else:
            continue
        yield deciding, deciding.unconfirmed
        yield from _names_read(scope, filter(None, formulas), sought)


def _names_read(
    scope: Scope, formulas: Iterable[Formula], sought: frozenset[str] | None = None
) -> Iterator[tuple[Named, bool]]:
    """The named provisions that these formulas really used, through any depth: not those in a branch not taken.

    If only some names are `sought`, what cannot lead to one of them is passed over.
    """
    reach = scope.ruleset.reach

    def may_lead(formula: Formula) -> bool:
        return sought is None or any(not sought.isdisjoint(reach.get(use.name, ())) for use in formula.uses)

    reader = Reader(scope)
    for formula in filter(may_lead, formulas):
        with suppress(Absent, RuleError):  # a condition of a route that was shut may have no result
            run(formula, reader)
    seen: set[tuple[int, str]] = set()
    waiting = reader.used()
    for part in waiting:  # the list grows as it is walked
        named = scope.ruleset.names.get(part.name)
        if named is None or (id(part.scope), part.name) in seen or part.name not in part.scope:
            continue
        seen.add((id(part.scope), part.name))
        if not part.scope.stands_in(named):
            yield named, part.scope.unconfirmed(named)
        if not isinstance(named, Input) and (sought is None or reach[named.id] & sought - {named.id}):
            if part.name not in part.scope.reads:
                inner = Reader(part.scope)
                part.scope.work_out(part.name, inner)
                part.scope.reads[part.name] = inner.used()
            waiting += part.scope.reads[part.name]
