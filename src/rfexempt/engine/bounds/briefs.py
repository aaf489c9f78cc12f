"""The gist of many transmitters' verdicts at once, for searches that try inputs by the hundred."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.vector_rows import gathered
from rfexempt.engine.search.worst_case import badness
from rfexempt.engine.search.worst_point import at_worst
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import RfexemptError


class Brief(NamedTuple):
    """What judge() would find. Many transmitters share one `decision`, so read anything in it but its tests' figures.

    There is either a `decision` or an `error`.
    """

    decision: Decision | None
    unconfirmed: tuple[str, ...] = ()
    error: RfexemptError | None = None

    @property
    def passed(self) -> bool:
        return self.decision is not None and self.decision.passed


def briefs(ruleset: RuleSet, inputs: Sequence[Inputs], confirmed_only: bool = False) -> list[Brief]:
    """One for each, in order."""
    found = _as_given(ruleset, inputs, confirmed_only)
    further = [
        (position, each.changed(name, figure))
        for position, each in enumerate(inputs)
        for name, figure in each.further
        if found[position].passed
    ]
    beyond = _as_given(ruleset, [each for _, each in further], confirmed_only)
    for (position, _), there in reversed(list(zip(further, beyond, strict=True))):
        if there.decision is None or there.decision.fails(ruleset):
            found[position] = there
    return found


def _as_given(ruleset: RuleSet, inputs: Sequence[Inputs], confirmed_only: bool) -> list[Brief]:
    found: dict[int, Any] = {}
    for positions, rows in gathered(ruleset, inputs, confirmed_only):
        searched, there, stopped, _ = at_worst(rows, badness, named=False)
        found |= {positions[row]: error for row, error in stopped.items()}
        for alike, brief in there.run(_brief):
            found |= dict.fromkeys((positions[searched[row]] for row in alike), brief)
    results = (found[position] for position in range(len(inputs)))
    return [each if isinstance(each, Brief) else Brief(None, error=each) for each in results]


def _brief(scope: Scope) -> Brief:
    decision = decide(scope, scope.procedure)
    return Brief(decision, unconfirmed_in(scope, decision))
