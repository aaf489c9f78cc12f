"""The bound of each transmitter and group, and of several of them together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from rfexempt.engine.binding import BoundGroup, Inputs, bind_device
from rfexempt.engine.bounds.briefs import briefs
from rfexempt.engine.bounds.pass_ranges import Profile, State, combined, constant, stretch_at
from rfexempt.engine.bounds.safe_side import MOST, Bound, Question, Subject
from rfexempt.engine.bounds.sought_input import opened, rivals
from rfexempt.engine.bounds.sweeps import Sweep
from rfexempt.engine.decision import Decision
from rfexempt.engine.groups import Member
from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.search.worst_case import judge
from rfexempt.rulesets.model import Level


class Solved(NamedTuple):
    """A bound, with the profile that it came from. `subject` sets it, in the device of this `evaluation`."""

    bound: Bound
    profile: Profile
    subject: Subject | None
    evaluation: Evaluation


def together(question: Question, name: str, parts: Sequence[Solved], any_one: bool = False) -> Solved:
    """The bound with which all the parts pass, or any one of them."""
    profile = combined([each.profile for each in parts], min if any_one else max)
    bound = question.bound(name, "", profile)
    binding = None if bound.unlimited else _binding(bound, profile, parts)
    if bound.found:
        passing = [each for each in parts if each.bound.found]
        rests_on = [binding] if any_one and binding else passing
        bound = replace(bound, unconfirmed=tuple(dict.fromkeys(n for each in rests_on for n in each.bound.unconfirmed)))
    if binding is None:
        return Solved(bound, profile, None, parts[0].evaluation)
    own = binding.bound
    return binding._replace(
        bound=replace(bound, binds=binding.subject, rule=own.rule, clause=own.clause), profile=profile
    )


def _binding(bound: Bound, profile: Profile, parts: Sequence[Solved]) -> Solved | None:
    """The first part that stops passing where the whole does; or, if there is no bound, the first that has none."""
    if bound.value is None:
        return next((each for each in parts if not each.bound.found), None)
    onwards = profile if bound.direction == MOST else profile[::-1]
    sign = 1 if bound.direction == MOST else -1
    past = next(each for each in onwards if sign * each.low > sign * bound.value and each.state != State.PASSES)
    if past.state == State.OUTSIDE:
        return None
    point = past.low if bound.direction == MOST else past.high
    states = ((each, stretch_at(each.profile, bound.value), stretch_at(each.profile, point)) for each in parts)
    return next((each for each, at, after in states if at.state == State.PASSES != after.state), None)


class Position:
    """The bounds of the transmitters and groups of a device in one position."""

    def __init__(self, whole: Evaluation, name: str, question: Question) -> None:
        self.whole, self.name, self.question, self.ruleset = whole, name, question, whole.ruleset
        evaluation = whole.at(name) if name else whole
        spec, device = question.spec, bind_device(evaluation.device, self.ruleset, lenient=True)
        self.sweep = Sweep(self.ruleset, spec, evaluation.confirmed_only)
        self.reasons = [self._why_fixed(each) for each in device.transmitters]
        self.inputs = [
            each if reason else opened(each, self.ruleset, spec)
            for each, reason in zip(device.transmitters, self.reasons, strict=True)
        ]
        self.transmitters = list(self._transmitters(evaluation.transmitters))
        self.groups: list[Solved] = []
        for group, verdict in zip(device.groups, evaluation.simultaneous, strict=True):
            solved = self._group(group, verdict)
            self.groups.append(solved._replace(bound=replace(solved.bound, members=verdict.members)))

    def _why_fixed(self, inputs: Inputs) -> str:
        """Why the input is not one that a transmitter can vary."""
        spec = self.question.spec
        if spec.key not in self.ruleset.inputs:
            return f'{self.ruleset.id} takes no account of "{spec.key}".'
        if spec.level == Level.GROUP:
            return f'"{spec.key}" is an input of groups.'
        return next((f'It gives "{key}" in place of "{spec.key}".' for key in rivals(inputs, self.ruleset, spec)), "")

    def _fixed(self, verdict: Verdict, reason: str) -> Solved:
        profile = constant(self.ruleset, verdict._decision)
        bound = self.question.bound(verdict.name, self.name, profile)
        reason = reason if verdict.passed else f"{reason} It does not pass."
        return self._solved(
            replace(bound, value=None, reason=reason, notes=(), unconfirmed=verdict.unconfirmed), profile
        )

    def _solved(self, bound: Bound, profile: Profile) -> Solved:
        return Solved(bound, profile, Subject(bound.name, self.name, self.ruleset.id), self.whole)

    def _transmitters(self, verdicts: Sequence[Verdict]) -> Iterator[Solved]:
        varied = [index for index, reason in enumerate(self.reasons) if not reason]
        profiles = dict(zip(varied, self.sweep.transmitters([self.inputs[index] for index in varied]), strict=True))
        bounds = {at: self.question.bound(verdicts[at].name, self.name, profiles[at]) for at in varied}
        points = {at: _tried_at(bounds[at], profiles[at]) for at in varied if bounds[at].found}
        there = [self.inputs[index].changed(self.question.spec.id, point) for index, point in points.items()]
        for index, brief in zip(points, briefs(self.ruleset, there, self.sweep.confirmed_only), strict=True):
            bounds[index] = _resting_on(bounds[index], brief.decision, brief.unconfirmed)
        for index, (verdict, reason) in enumerate(zip(verdicts, self.reasons, strict=True)):
            yield self._fixed(verdict, reason) if reason else self._solved(bounds[index], profiles[index])

    def _group(self, group: BoundGroup, verdict: Verdict) -> Solved:
        spec, indices = self.question.spec, [index for each in group.antennas.values() for index in each]
        varied = [index for index in indices if not self.reasons[index]]
        if not varied and not (spec.level == Level.GROUP and spec.key in self.ruleset.inputs):
            return self._fixed(verdict, self.reasons[0] if spec.key not in self.ruleset.inputs else "No member has it.")
        if spec.level == Level.GROUP:
            group = replace(group, inputs=opened(group.inputs, self.ruleset, spec))
        alone = combined([self.transmitters[index].profile for index in indices])
        profile = self.sweep.group(group, self._members, varied, alone)
        bound = self.question.bound(verdict.name, self.name, profile)
        if bound.found:
            ((scope, decision),) = self.sweep.group_at(group, self._members, varied, [_tried_at(bound, profile)])
            scopes = (
                [(each.worst_case.scope, each.worst_case.decision) for each in scope.members()]
                if scope is not None
                else []
            )
            scopes[:0] = [(scope, decision)] if scope is not None and decision else []
            bound = _resting_on(bound, decision, [name for each in scopes for name in unconfirmed_in(*each)])
        return self._solved(bound, profile)

    @cached_property
    def _members(self) -> list[Member]:
        pairs = zip(self.transmitters, self.inputs, strict=True)
        return [Member(each.bound.name, judge(self.ruleset, own, self.sweep.confirmed_only)) for each, own in pairs]


def _tried_at(bound: Bound, profile: Profile) -> float:
    """The bound or, if it always passes, the end of the input's range on the side that is less safe."""
    if bound.value is not None:
        return bound.value
    passing = [each for each in profile if each.state == State.PASSES]
    return passing[-1].high if bound.direction == MOST else passing[0].low


def _resting_on(bound: Bound, decision: Decision | None, unconfirmed: Sequence[str]) -> Bound:
    """The bound with what the plain engine finds at it. One that does not pass there is not given."""
    if decision is None or decision.test is None or not decision.passed:
        return replace(bound, value=None, unlimited=False, notes=(), reason="The bound could not be confirmed.")
    rule = decision.test.rule
    return replace(bound, rule=rule.id, clause=rule.clause, unconfirmed=tuple(dict.fromkeys(unconfirmed)))
