"""Following transmitters and groups along the whole range of one input.

A survey follows one input, so a band is swept at a few of its points. The ends of each passing stretch are then
judged across the whole band, and a point that fails there is swept in its turn.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypeVar

from rfexempt.engine.binding import BoundGroup, Inputs
from rfexempt.engine.bounds.briefs import briefs
from rfexempt.engine.bounds.pass_ranges import (
    PassRange,
    Profile,
    State,
    combined,
    profile_of,
    range_of,
    runs,
    stretch_at,
    stretches_of,
)
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.groups import GroupScope, Member
from rfexempt.engine.scope import Lookup, Scope
from rfexempt.engine.search.breakpoints import is_sliver
from rfexempt.engine.search.partition import Partition
from rfexempt.engine.search.vector_rows import Rows, gathered
from rfexempt.engine.search.worst_case import WorstCase, judge_all
from rfexempt.engine.search.worst_group import judge_group
from rfexempt.language.number_types.interval import envelope
from rfexempt.language.numbers import trim
from rfexempt.rulesets.model import VERDICT_NAMES, Input, Level, Notice, RuleSet
from rfexempt.support.errors import RfexemptError

_ROUNDS = 20
Witness = TypeVar("Witness")
Trial = tuple[int, float]  # a subject's position, and a value of the input


def _confirmed(
    profiles: list[Profile],
    doubted: Collection[int],
    refute: Callable[[list[Trial]], Mapping[Trial, Witness | None]],
    sweep: Callable[[list[Witness]], Sequence[Profile]],
) -> list[Profile]:
    """`refute` gives the trials that do not pass, each with a witness to sweep if it has one."""
    tried: set[Trial] = set()
    for turn in range(_ROUNDS + 1):
        passing = ((index, each) for index in doubted for each in profiles[index] if each.state == State.PASSES)
        trials = sorted({(index, at) for index, each in passing for at in _ends(each)} - tried)
        if not (refuted := refute(trials) if trials else {}):
            break
        tried.update(trials)
        witnesses = {trial: each for trial, each in refuted.items() if each is not None and turn < _ROUNDS}
        for (index, _), profile in zip(witnesses, sweep(list(witnesses.values())), strict=True):
            profiles[index] = combined([profiles[index], profile])
        for index, at in refuted:
            if (left := stretch_at(profiles[index], at)).state == State.PASSES and at <= left.high:
                unproved = profile_of([left._replace(state=State.FAILS)], State.PASSES)
                profiles[index] = combined([profiles[index], unproved])
    return profiles


def _ends(stretch: PassRange) -> tuple[float, ...]:
    """In a sliver, as where a comparison forgives the last bits, only a round figure is worth trying."""
    low, high = stretch[:2]
    if not is_sliver(low, high):
        return low, high
    return (figure,) if low <= (figure := trim((low + high) / 2)) <= high else ()


def _decided(scope: Scope) -> Decision:
    return decide(scope, scope.procedure)


@dataclass(frozen=True)
class Sweep:
    """`spec` is the input that is varied."""

    ruleset: RuleSet
    spec: Input
    confirmed_only: bool = False

    def transmitters(self, inputs: Sequence[Inputs]) -> list[Profile]:
        """Each alone."""
        name = self.spec.id
        inputs = [each.changed(name, 0.0) for each in inputs]
        seeds = [(index, seed) for index, each in enumerate(inputs) for seed in _seeds(each)]
        own: list[list[Profile]] = [[] for _ in inputs]
        for (index, _), profile in zip(seeds, self._points([seed for _, seed in seeds]), strict=True):
            own[index].append(profile)

        def refute(trials: list[Trial]) -> dict[Trial, tuple[Inputs, bool] | None]:
            tried = {trial: inputs[trial[0]].changed(name, trial[1]) for trial in trials}
            found = briefs(self.ruleset, list(tried.values()), self.confirmed_only)
            failing = [trial for trial, brief in zip(trials, found, strict=True) if not brief.passed]
            judged = judge_all(self.ruleset, [tried[trial] for trial in failing], self.confirmed_only, named=False)
            witnesses = (
                (each.scope.inputs, bool(each.moved)) if isinstance(each, WorstCase) else None for each in judged
            )
            return dict(zip(failing, witnesses, strict=True))

        banded = [index for index, each in enumerate(inputs) if each.span]
        return _confirmed(list(map(combined, own)), banded, refute, self._points)

    def _points(self, witnesses: Sequence[tuple[Inputs, bool]]) -> list[Profile]:
        """Each is inputs with no band, and whether they lie beyond a lower bound, where only a failure counts."""
        low, high = range_of(self.spec)
        found: list[list[PassRange]] = [[] for _ in witnesses]
        for positions, rows in gathered(self.ruleset, [inputs for inputs, _ in witnesses], self.confirmed_only):
            for pieces, decision in Partition(rows, self.spec.id, _decided).over([low] * rows.size, [high] * rows.size):
                excused = isinstance(decision, Decision) and not decision.passed and not decision.fails(self.ruleset)
                for row, stretch in zip(pieces.rows, stretches_of(self.ruleset, pieces, decision), strict=True):
                    beyond = excused and witnesses[positions[row]][1]
                    found[positions[row]].append(PassRange(*stretch[:2], State.PASSES) if beyond else stretch)
        return list(map(profile_of, found))

    def group(self, group: BoundGroup, members: Sequence[Member], varied: Collection[int], alone: Profile) -> Profile:
        """With the input the same in all the `varied` members. `alone` is where every member passes by itself."""
        low, high = range_of(self.spec)
        alone = profile_of(runs(combined([profile_of([PassRange(low, high, State.PASSES)]), alone])))
        passing = [each for each in alone if each.state == State.PASSES]
        if not passing:
            return alone
        names = {members[index].name for index in varied}

        def sweep(scopes: list[GroupScope]) -> list[Profile]:
            return [
                combined([profile_of(self.along(scope, names, *each[:2]), State.PASSES) for each in passing])
                for scope in scopes
            ]

        def refute(trials: list[Trial]) -> dict[Trial, GroupScope | None]:
            found = zip(trials, self.group_at(group, members, varied, [at for _, at in trials]), strict=True)
            return {trial: scope for trial, (scope, decision) in found if not (decision and decision.passed)}

        ((seed, _),) = self.group_at(group, members, varied, [passing[0].low])
        first = combined([*sweep([seed] if seed is not None else []), alone])
        return _confirmed([first], [0], refute, sweep)[0]

    def group_at(
        self, group: BoundGroup, members: Sequence[Member], varied: Collection[int], values: Sequence[float]
    ) -> Iterator[tuple[GroupScope | None, Decision | None]]:
        """The group as evaluate() would judge it at each value. Nothing if a member does not pass alone."""
        name = self.spec.id
        inputs = [members[index].worst_case.inputs.changed(name, at) for at in values for index in varied]
        judged = iter(judge_all(self.ruleset, inputs, self.confirmed_only, named=False))
        for at in values:
            own = group if self.spec.level != Level.GROUP else replace(group, inputs=group.inputs.changed(name, at))
            yield group_with(own, members, {index: next(judged) for index in varied})

    def along(self, model: GroupScope, names: Collection[str], low: float, high: float) -> Iterator[PassRange]:
        """From the low end up. The members so named vary, at the points of their bands that `model` looked at."""
        rows = Rows(self.ruleset, Inputs({}), 1, self.confirmed_only)
        work = partial(self._group_decision, model, names)
        for pieces, decision in Partition(rows, self.spec.id, work, singly=True).over([low], [high]):
            yield from stretches_of(self.ruleset, pieces, decision)

    def _group_decision(self, model: GroupScope, names: Collection[str], given: Scope) -> Decision:
        name, value = self.spec.id, given[self.spec.id]
        antennas: dict[str, list[Member]] = {}
        for antenna, members in model.antennas.items():
            antennas[antenna] = [member for member in members if member.name not in names]
            for member in (member for member in members if member.name in names):
                for point in member.worst_case.points():
                    scope = Scope(self.ruleset, point.inputs.changed(name, value), self.confirmed_only)
                    scope.update({key: point[key] for key in self._unmoved.intersection(point)})
                    if self._reads_verdicts and not (decision := _decided(scope)).passed:
                        return decision
                    antennas[antenna].append(
                        Member(member.name, WorstCase(scope.inputs, scope, member.worst_case.decision))
                    )
        inputs = model.inputs.changed(name, value) if self.spec.level == Level.GROUP else model.inputs
        return _decided(_SweptGroup(self.ruleset, inputs, antennas, model.place, self.confirmed_only))

    @cached_property
    def _unmoved(self) -> set[str]:
        """The names whose values hold all along the sweep."""
        return {name for name, reach in self.ruleset.reach.items() if reach.isdisjoint((self.spec.id, *VERDICT_NAMES))}

    @cached_property
    def _reads_verdicts(self) -> bool:
        """Whether a group's verdict can depend on more of a member's than that it passes, which is known."""
        provisions = (each for each in self.ruleset.provisions.values() if each.level != Level.TRANSMITTER)
        formulas = (formula for each in provisions if not isinstance(each, Notice) for formula in each.formulas())
        return any(not self.ruleset.reach[use.name].isdisjoint(VERDICT_NAMES) for f in formulas for use in f.uses)


def group_with(
    group: BoundGroup, members: Sequence[Member], others: Mapping[int, WorstCase | RfexemptError]
) -> tuple[GroupScope | None, Decision | None]:
    """The group with other verdicts in place of some members' own. Nothing if one of those does not pass."""
    members = list(members)
    for index, judged in others.items():
        if not (isinstance(judged, WorstCase) and judged.decision.passed):
            return None, None
        members[index] = Member(members[index].name, judged)
    return judge_group(group, members)[:2]


def _seeds(inputs: Inputs) -> Iterator[tuple[Inputs, bool]]:
    span = inputs.span
    for point in [inputs.changed(span.name, end) for end in (span.low, span.high)] if span else [inputs]:
        yield point, False
        yield from ((point.changed(name, figure), True) for name, figure in inputs.further)


class _SweptGroup(GroupScope):
    """It takes the worst of an antenna's transmitters without asking which that is, which changes along the way."""

    def look_up(self, function: str, names: tuple[str, ...]) -> Lookup:
        named = self.ruleset.names.get(names[0])
        if function not in ("sum", "largest", "smallest") or (named and named.level == Level.PAIR):
            return super().look_up(function, names)
        choose, sign = (min, -1) if function == "smallest" else (max, 1)
        worst = [
            envelope(choose, [member.worst_case.extreme(names[0], sign)[names[0]] for member in members])
            for members in self.antennas.values()
        ]
        return Lookup(sum(worst, 0.0) if function == "sum" else envelope(choose, worst))
