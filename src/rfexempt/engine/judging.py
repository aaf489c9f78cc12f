"""Judging one transmitter, across its band if it has one."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Decision, Test, decide
from rfexempt.engine.scope import Scope
from rfexempt.engine.search import Probe, worst_in
from rfexempt.rulesets.model import VERDICT_NAMES, VERDICT_RATIO, RuleSet


@dataclass(frozen=True)
class Judged:
    """`inputs` are as given. `scope` and `decision` are at the worst point of the band.

    `moved` names an input that was given as a lower bound, and that fails further on.
    """

    inputs: Inputs
    scope: Scope
    decision: Decision
    moved: str = ""
    _extremes: dict[tuple[str, int], Scope] = field(default_factory=dict, repr=False)

    def at(self, point: float) -> "Judged":
        assert self.inputs.span is not None
        return judge(self.scope.ruleset, self.inputs.changed(self.inputs.span.name, point), self.scope.confirmed_only)

    def extreme(self, name: str, sign: int = 1) -> Scope:
        """The scope in which a name is greatest across the band, or least if `sign` is -1. Raises Absent.

        A group needs this because its term for a member can peak elsewhere than the member's own verdict does.
        """
        ruleset, span = self.scope.ruleset, self.inputs.span
        if span is None or ruleset.reach[name].isdisjoint((span.name, *VERDICT_NAMES)):
            return self.scope
        if name == VERDICT_RATIO and sign > 0 and self.decision.passed:
            return self.scope
        after_verdict = not ruleset.reach[name].isdisjoint(VERDICT_NAMES)

        def probe(point: float) -> Probe:
            turns: list[Hashable] = []
            scope = Scope(ruleset, self.inputs.changed(span.name, point), self.scope.confirmed_only, turns)
            if after_verdict:
                turns += _verdicts(decide(scope, ruleset.transmitter))
            badness = (0, sign * float(scope[name]))
            return Probe(point, badness, tuple(turns))

        if (name, sign) not in self._extremes:
            self._extremes[name, sign] = self.at(worst_in(ruleset, span, probe).at).scope
        return self._extremes[name, sign]


def _verdicts(decision: Decision) -> list[Hashable]:
    deciding = decision.test.rule.id if decision.test else None
    return [deciding, *(each.met for each in decision.attempts if isinstance(each, Test))]


def judge(ruleset: RuleSet, inputs: Inputs, confirmed_only: bool = False) -> Judged:
    judged = _judge_as_given(ruleset, inputs, confirmed_only)
    for name, figure in inputs.further if judged.decision.passed else ():
        beyond = _judge_as_given(ruleset, inputs.changed(name, figure), confirmed_only)
        if beyond.decision.test and not beyond.decision.passed:
            return replace(beyond, moved=name)
    return judged


def _judge_as_given(ruleset: RuleSet, inputs: Inputs, confirmed_only: bool) -> Judged:
    point = inputs
    if span := inputs.span:

        def probe(at: float) -> Probe:
            turns: list[Hashable] = []
            decision = decide(Scope(ruleset, inputs.changed(span.name, at), confirmed_only, turns), ruleset.transmitter)
            if (test := decision.test) and not test.met:
                # Once it fails, steps of the rounded figure change nothing, and at high power there are thousands.
                turns = [turn for turn in turns if not isinstance(turn, float) or turn != test.value]
            return Probe(at, decision.badness, (*turns, *_verdicts(decision)))

        point = inputs.changed(span.name, worst_in(ruleset, span, probe).at)
    scope = Scope(ruleset, point, confirmed_only)
    return Judged(inputs, scope, decide(scope, ruleset.transmitter))
