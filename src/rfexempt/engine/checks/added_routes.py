"""Routes that an amendment adds beside inherited ones. Any one route is enough, so they can restrict nothing."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from rfexempt.engine.decision import Test, try_route
from rfexempt.engine.results.model import Verdict
from rfexempt.rulesets.amending.ledger import ADDED
from rfexempt.rulesets.chain import own_names
from rfexempt.rulesets.model import RuleSet
from rfexempt.rulesets.provenance import content_of, is_amendment
from rfexempt.support.errors import Fault, RuleError

_HINT = 'if its rule is meant to be stricter, give the rule "mandatory: true" in place of a route'


def added_routes(ruleset: RuleSet) -> dict[str, Fault]:
    """A warning for each such route of the set's own files, by the route's id."""
    if not is_amendment(ruleset):
        return {}
    edits, own = content_of(ruleset.files).ledger.edits, own_names(ruleset.files)
    added = {each.name: each.place for each in edits if each.action == ADDED and each.place.source.name in own}
    found = {}
    for procedure in (ruleset.transmitter, ruleset.group):
        for route in (each for each in procedure.routes if each.id in added):
            if any(each.requirement == route.requirement and each.id not in added for each in procedure.routes):
                message = f'the new route "{route.id}" can only add passes, since any one route that passes is enough'
                found[route.id] = Fault(added[route.id], message, _HINT, "added-route")
    return found


def passes_despite_added_routes(ruleset: RuleSet, verdicts: Iterable[Verdict]) -> Iterator[str]:
    """A warning for each subject that passes although the rule of an added route applies to it and is not met."""
    added = added_routes(ruleset)
    for verdict in (each for each in verdicts if added and each.passed):
        for route in (each for each in verdict._scope.procedure.routes if each.id in added):
            with suppress(RuleError):  # the route was not needed, so its faults do not count
                if isinstance(test := try_route(verdict._scope, route), Test) and not test.met:
                    yield f'{verdict.title} does not meet "{test.rule.id}", but passes by another route: {_HINT}.'
