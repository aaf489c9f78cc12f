"""Judging transmitters, each across its band if it has one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Decision, decide, try_mandatory
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.vector_rows import gathered
from rfexempt.engine.search.worst_point import Measure, at_worst
from rfexempt.rulesets.model import VERDICT_NAMES, VERDICT_RATIO, Rule, RuleSet
from rfexempt.support.errors import RfexemptError


def badness(scope: Scope) -> tuple[float, Any]:
    return decide(scope, scope.ruleset.transmitter).badness


def _signed(name: str, sign: int, scope: Scope) -> tuple[float, Any]:
    if not scope.ruleset.reach[name].isdisjoint(VERDICT_NAMES):
        decide(scope, scope.ruleset.transmitter)
    try:
        return 0, scope[name] * float(sign)
    except Absent:  # having no value anywhere in the band is worse than any
        return 1, 0.0


def _badness_under(rule: Rule, scope: Scope) -> tuple[float, Any]:
    """Under one mandatory rule alone."""
    decision = try_mandatory(scope, rule)
    return decision.badness if decision else (-0.5, 0.0)


@dataclass(frozen=True)
class _Cohort:
    """Transmitters whose bands are searched together, since what a group asks of one it soon asks of all."""

    ruleset: RuleSet
    inputs: Sequence[Inputs]
    confirmed_only: bool
    named: bool
    searched: dict[object, dict[int, float | Exception]] = field(default_factory=dict)

    def worst(self, measure: Measure) -> dict[int, float | Exception]:
        """By position, for those that have a band."""
        found: dict[int, float | Exception] = {}
        banded = [position for position, each in enumerate(self.inputs) if each.span]
        for positions, rows in gathered(self.ruleset, [self.inputs[at] for at in banded], self.confirmed_only):
            assert rows.inputs.span is not None
            search = at_worst(rows, measure, self.named)
            points = zip(search.positions, search.points(rows.inputs.span.name), strict=True)
            found |= {banded[positions[row]]: point for row, point in points}
            found |= {banded[positions[row]]: error for row, error in search.stopped.items()}
        return found

    def worst_point(self, position: int, key: object, measure: Measure) -> float:
        """For one of them. The search of all is kept under the key."""
        if key not in self.searched:
            self.searched[key] = self.worst(measure)
        if isinstance(point := self.searched[key][position], Exception):
            raise point
        return point


@dataclass(frozen=True)
class WorstCase:
    """`inputs` are as given. `scope` and `decision` are at the worst point of the band.

    `moved` names an input that was given as a lower bound, and that fails further on.
    """

    inputs: Inputs
    scope: Scope
    decision: Decision
    moved: str = ""
    _among: tuple[_Cohort, int] | None = field(default=None, repr=False)
    _points: dict[float, "WorstCase"] = field(default_factory=dict, repr=False)
    _extremes: dict[tuple[str, int], Scope] = field(default_factory=dict, repr=False)

    def at(self, point: float) -> "WorstCase":
        assert self.inputs.span is not None
        if point not in self._points:
            inputs = self.inputs.changed(self.inputs.span.name, point)
            if point == self.scope[self.inputs.span.name]:
                self._points[point] = WorstCase(inputs, self.scope, self.decision)
            else:
                self._points[point] = judge(self.scope.ruleset, inputs, self.scope.confirmed_only)
        return self._points[point]

    def extreme(self, name: str, sign: int = 1) -> Scope:
        """The scope in which a name is greatest across the band, or least if `sign` is -1. Raises Absent.

        A group needs this because its term for a member can peak elsewhere than the member's own verdict does.
        """
        if (name, sign) not in self._extremes:
            self._extremes[name, sign] = self._extreme(name, sign)
        return self._extremes[name, sign]

    def _extreme(self, name: str, sign: int) -> Scope:
        span = self.inputs.span
        if span is None or self.scope.ruleset.reach[name].isdisjoint((span.name, *VERDICT_NAMES)):
            return self.scope
        if name == VERDICT_RATIO and sign > 0 and self.decision.passed and not self.decision.outcome.lesser:
            return self.scope
        there = self._worst_by((name, sign), partial(_signed, name, sign)).scope
        # A scope of its own, because a trace works each extreme out in full, and records hold traces.
        scope = Scope(there.ruleset, there.inputs, there.confirmed_only)
        scope.update({**there, name: there[name]})
        return scope

    def worst_for(self, rule: Rule) -> "WorstCase":
        """At the point of the band that comes nearest to breaking a mandatory rule."""
        own = self.decision.test and self.decision.test.rule is rule
        return self._worst_by(rule.id, partial(_badness_under, rule)) if self.inputs.span and not own else self

    def _worst_by(self, key: object, measure: Measure) -> "WorstCase":
        assert self._among is not None
        cohort, position = self._among
        return self.at(cohort.worst_point(position, key, measure))

    def with_every_provision(self) -> "WorstCase":
        return judge(self.scope.ruleset, self.inputs)

    def points(self) -> list[Scope]:
        """At each point of the band that has been looked at."""
        return list({id(each.scope): each.scope for each in (self, *self._points.values())}.values())


def judge(ruleset: RuleSet, inputs: Inputs, confirmed_only: bool = False) -> WorstCase:
    (judged,) = judge_all(ruleset, [inputs], confirmed_only)
    if isinstance(judged, RfexemptError):
        raise judged
    return judged


def judge_all(
    ruleset: RuleSet, inputs: Sequence[Inputs], confirmed_only: bool = False, named: bool = True
) -> list[WorstCase | RfexemptError]:
    """Each transmitter's verdict, or what stopped it. A band's worst point keeps all its digits unless `named`."""
    found = _as_given(_Cohort(ruleset, inputs, confirmed_only, named))
    further = [
        (position, name, each.inputs.changed(name, figure))
        for position, each in enumerate(found)
        if isinstance(each, WorstCase) and each.decision.passed
        for name, figure in each.inputs.further
    ]
    beyond = _as_given(_Cohort(ruleset, [each for *_, each in further], confirmed_only, named))
    for (position, name, _), there in reversed(list(zip(further, beyond, strict=True))):  # so the nearest stands
        if not isinstance(there, WorstCase):
            found[position] = there
        elif there.decision.fails(ruleset):
            found[position] = replace(there, moved=name)
    return found


def _as_given(cohort: _Cohort) -> list[WorstCase | RfexemptError]:
    ruleset, worst = cohort.ruleset, cohort.worst(badness)
    found: list[WorstCase | RfexemptError] = []
    for position, inputs in enumerate(cohort.inputs):
        try:
            if isinstance(point := worst.get(position, 0.0), Exception):
                raise point
            there = inputs.changed(inputs.span.name, point) if inputs.span else inputs
            scope = Scope(ruleset, there, cohort.confirmed_only)
            found.append(WorstCase(inputs, scope, decide(scope, ruleset.transmitter), _among=(cohort, position)))
        except RfexemptError as error:
            found.append(error)
    return found
