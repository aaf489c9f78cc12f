"""The bound of each transmitter and group in one position, and the joint bound of several of them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from rfexempt.engine.binding import Inputs, bind_device
from rfexempt.engine.bounds.pass_ranges import Profile, State, combined, constant, converted, range_at
from rfexempt.engine.bounds.safe_side import MOST, Bound, SoughtInput, Subject, without
from rfexempt.engine.bounds.sought_input import given_in_its_place, opened
from rfexempt.engine.bounds.sweeps import Sweep, Variation, replaced
from rfexempt.engine.decision import Decision, try_mandatory
from rfexempt.engine.device import Transmitter
from rfexempt.engine.groups import JudgedTransmitter, Member
from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.search.worst_case import WorstCase, raising
from rfexempt.engine.search.worst_group import JudgedGroup
from rfexempt.rulesets.model import Input, Level
from rfexempt.support.errors import RfexemptError


class ProfiledBound(NamedTuple):
    """A bound, with the profile that it came from. `subject` sets it, in the device of this `evaluation`."""

    bound: Bound
    profile: Profile
    subject: Subject | None
    evaluation: Evaluation

    def in_unit(self, own: Input, wanted: Input) -> "ProfiledBound":
        """With the profile in the unit in which another rule set declares the input."""
        return self._replace(profile=converted(self.profile, own.measure, wanted.measure))


def joint_bound(sought: SoughtInput, name: str, parts: Sequence[ProfiledBound], any_one: bool = False) -> ProfiledBound:
    """The bound with which all the parts pass, or any one of them."""
    profile = combined([each.profile for each in parts], min if any_one else max)
    bound = sought.bound(name, "", profile)
    binding = None if bound.unlimited else _binding(bound, profile, parts)
    if bound.found:
        passing = [each for each in parts if each.bound.found]
        rests_on = [binding] if any_one and binding else passing
        bound = replace(bound, unconfirmed=tuple(dict.fromkeys(n for each in rests_on for n in each.bound.unconfirmed)))
    if binding is None:
        return ProfiledBound(bound, profile, None, parts[0].evaluation)
    own = binding.bound
    bound = replace(bound, binds=binding.subject, rule=own.rule, clause=own.clause)
    return binding._replace(bound=bound, profile=profile)


def _binding(bound: Bound, profile: Profile, parts: Sequence[ProfiledBound]) -> ProfiledBound | None:
    """The first part that stops passing where the whole does; or, if there is no bound, the first that has none."""
    if bound.value is None:
        return next((each for each in parts if not each.bound.found), None)
    onwards = profile if bound.direction == MOST else profile[::-1]
    sign = 1 if bound.direction == MOST else -1
    past = next(each for each in onwards if sign * each.low > sign * bound.value and each.state != State.PASSES)
    if past.state == State.OUTSIDE:
        return None
    point = past.low if bound.direction == MOST else past.high
    states = ((each, range_at(each.profile, bound.value), range_at(each.profile, point)) for each in parts)
    return next((each for each, at, after in states if at.state == State.PASSES != after.state), None)


class PositionBounds:
    """The bounds of a device in the position with this `name`. Transmitters and groups go by their indices.

    The input varies in the transmitters that `varied` names. The others stay as they are.
    """

    def __init__(self, whole: Evaluation, name: str, sought: SoughtInput, varied: Collection[str]) -> None:
        self.whole, self.name, self.sought, self.ruleset = whole, name, sought, whole.ruleset
        self.evaluation = whole.at(name) if name else whole
        self.device = bind_device(self.evaluation.device, self.ruleset, lenient=True)
        self.sweep = Sweep(self.ruleset, sought.spec, whole.confirmed_only)
        transmitters = self.evaluation.device.transmitters
        self._reasons = [self._why_it_cannot_vary(each) for each in transmitters]
        self.varied = [at for at, each in enumerate(transmitters) if each.name in varied and not self._reasons[at]]
        self.inputs = list(self.device.transmitters)
        for index in self.varied:
            self.inputs[index] = opened(self.inputs[index], self.ruleset, sought.spec)

    def _why_it_cannot_vary(self, transmitter: Transmitter) -> str:
        spec = self.sought.spec
        if spec.key not in self.ruleset.inputs:
            return f'{self.ruleset.id} takes no account of "{spec.key}".'
        if spec.level == Level.GROUP:
            return f'"{spec.key}" is an input of groups.'
        others = given_in_its_place(transmitter, self.ruleset, spec.key)
        return f'It gives "{others[0]}" in place of "{spec.key}".' if others else ""

    @cached_property
    def transmitters(self) -> list[ProfiledBound]:
        """The bound of each transmitter alone."""
        verdicts, varied = self.evaluation.transmitters, self.varied
        profiles = dict(zip(varied, self.sweep.transmitters([self.inputs[at] for at in varied]), strict=True))
        bounds = {at: self.sought.bound(verdicts[at].name, self.name, profiles[at]) for at in varied}
        figures = {at: figure_to_try(bounds[at], profiles[at]) for at in varied if bounds[at].found}
        for index, there in self._judged_at(figures).items():
            if isinstance(there, WorstCase):
                mandatory = (
                    try_mandatory(there.worst_for(rule).scope, rule) for rule in self.ruleset.transmitter.mandatory
                )
                decision = there.decision._replace(mandatory=tuple(filter(None, mandatory)))
                bounds[index] = _confirmed(bounds[index], decision, unconfirmed_in(there.scope, there.decision))
            else:
                bounds[index] = _confirmed(bounds[index], None, ())
        return [
            self._profiled(bounds[at], profiles[at]) if at in bounds else self._unvaried(verdict, self._reasons[at])
            for at, verdict in enumerate(verdicts)
        ]

    @cached_property
    def groups(self) -> list[ProfiledBound]:
        """The bound of each group, with the same value in all its members that vary."""
        spec, found = self.sought.spec, []
        for index, verdict in enumerate(self.evaluation.simultaneous):
            varied = [at for at in self.members_of(index) if at in self.varied]
            if varied or (spec.level == Level.GROUP and spec.key in self.ruleset.inputs):
                alone = combined([self.transmitters[at].profile for at in self.members_of(index)])
                (own,) = self._group_bounds(index, self.members, [Variation(varied, alone)])
            else:
                reasons = [self._reasons[at] for at in self.members_of(index)]
                reason = "No member has it." if spec.key in self.ruleset.inputs else reasons[0]
                own = self._unvaried(verdict, reason if all(reasons) else "")
            found.append(own._replace(bound=replace(own.bound, members=verdict.members)))
        return found

    def each_in_group(self, group: int, indices: Sequence[int], members: Sequence[Member]) -> list[ProfiledBound]:
        """The bound that a group sets on each of these transmitters, while all the others stay as in `members`."""
        as_they_stay = {at: constant(self.ruleset, members[at].worst_case.decision) for at in self.members_of(group)}
        stopping = {at: each for at, each in as_they_stay.items() if each[0].state != State.PASSES}
        variations = [
            Variation(
                [index], combined([self.transmitters[index].profile, *(p for at, p in stopping.items() if at != index)])
            )
            for index in indices
        ]
        return self._group_bounds(group, members, variations)

    def members_of(self, group: int) -> list[int]:
        return [index for each in self.device.groups[group].antennas.values() for index in each]

    @cached_property
    def members(self) -> list[Member]:
        """Every transmitter as it was given."""
        found = self.sweep.judged(self.inputs)
        return [
            Member(verdict.name, raising(each))
            for verdict, each in zip(self.evaluation.transmitters, found, strict=True)
        ]

    def members_at(self, figures: Mapping[int, float], members: Sequence[Member]) -> list[Member]:
        """The members, with the input at these figures in some of them."""
        return replaced(members, self._judged_at(figures))

    def _judged_at(self, figures: Mapping[int, float]) -> dict[int, WorstCase | RfexemptError]:
        there: list[Inputs] = [self.inputs[index].changed(self.sought.spec.id, at) for index, at in figures.items()]
        return dict(zip(figures, self.sweep.judged(there), strict=True))

    def _group_bounds(
        self, index: int, members: Sequence[Member], variations: Sequence[Variation]
    ) -> list[ProfiledBound]:
        group, spec = self.device.groups[index], self.sought.spec
        if spec.level == Level.GROUP:
            group = group._replace(inputs=opened(group.inputs, self.ruleset, spec))
        profiles, tried = self.sweep.group(group, members, variations)
        bounds = [self.sought.bound(self.evaluation.simultaneous[index].name, self.name, each) for each in profiles]
        figures = {at: figure_to_try(bound, profiles[at]) for at, bound in enumerate(bounds) if bound.found}
        # Of many variations, each takes its rule from the trial at its bound before rounding, if there was one.
        ends = {at: (at, range_at(profiles[at], figure).high) for at, figure in figures.items() if len(variations) > 1}
        found = {at: tried[end] for at, end in ends.items() if end in tried and bounds[at].direction == MOST}
        left = {at: (variations[at].varied, figure) for at, figure in figures.items() if at not in found}
        found |= zip(left, self.sweep.group_at(group, members, list(left.values())), strict=True)
        rests_on: dict[int, tuple[object, tuple[str, ...]]] = {}  # the members that stay are the same in every trial
        for at, there in found.items():
            members_there = [each.worst_case for each in there.scope.members()] if there else []
            judged: list[JudgedGroup | JudgedTransmitter] = [there, *members_there] if there else []
            rests_on |= {id(e): (e, unconfirmed_in(e.scope, e.decision)) for e in judged if id(e) not in rests_on}
            unconfirmed = (name for each in judged for name in rests_on[id(each)][1])
            bounds[at] = _confirmed(bounds[at], there.decision if there else None, unconfirmed)
        return list(map(self._profiled, bounds, profiles))

    def _unvaried(self, verdict: Verdict, reason: str) -> ProfiledBound:
        """Of a subject in which the input cannot vary, for this reason, or else in which it was not to vary."""
        profile = constant(self.ruleset, verdict._decision)
        bound = self.sought.bound(verdict.name, self.name, profile)
        if not reason:
            reason = f"Its {self.sought.spec.label} was not varied."
            bound = replace(bound, unlimited=False, kept=verdict.passed)
        if not verdict.passed:
            reason += f" It has no verdict {without(verdict.needs)}." if verdict.needs else " It does not pass."
        return self._profiled(
            replace(bound, value=None, reason=reason, notes=(), unconfirmed=verdict.unconfirmed), profile
        )

    def _profiled(self, bound: Bound, profile: Profile) -> ProfiledBound:
        return ProfiledBound(bound, profile, Subject(bound.name, self.name, self.ruleset.id), self.whole)


def figure_to_try(bound: Bound, profile: Profile) -> float:
    """The bound or, if it always passes, the end of the input's range on the side that is less safe."""
    if bound.value is not None:
        return bound.value
    passing = [each for each in profile if each.state == State.PASSES]
    return passing[-1].high if bound.direction == MOST else passing[0].low


def _confirmed(bound: Bound, decision: Decision | None, unconfirmed: Iterable[str]) -> Bound:
    """The bound with the rule that is tightest at it. A bound that does not pass when judged in full is not given."""
    if decision is None or decision.test is None or not decision.passed:
        return replace(bound, value=None, unlimited=False, notes=(), reason="The bound could not be confirmed.")
    tests = [decision.test, *(each.test for each in decision.mandatory if each.test)]
    rule = max(tests, key=lambda test: test.closeness).rule
    return replace(bound, rule=rule.id, clause=rule.clause, unconfirmed=tuple(dict.fromkeys(unconfirmed)))
