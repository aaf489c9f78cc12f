"""Following transmitters and groups along the whole range of one input, to find their profiles.

A partition follows one input, so a band is swept at a few of its frequencies only. The ends of each range that passes
are then judged in full: across the band, and beyond any ">X". A point that fails there is swept in its turn.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from rfexempt.engine.binding import BoundGroup, Inputs
from rfexempt.engine.bounds.pass_ranges import (
    PassRange,
    Profile,
    State,
    combined,
    pass_ranges_of,
    profile_of,
    range_at,
    runs,
)
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.groups import GREATEST, GroupScope, Member, PairScope, sign_of
from rfexempt.engine.scope import Lookup, Scope
from rfexempt.engine.search.breakpoints import is_sliver
from rfexempt.engine.search.figures import range_of
from rfexempt.engine.search.open_ended import input_named
from rfexempt.engine.search.partition import Partition
from rfexempt.engine.search.vector_rows import Rows, gathered
from rfexempt.engine.search.worst_case import WorstCase, judge_all, passes, passing_bands, raising, reads_verdict
from rfexempt.engine.search.worst_group import JudgedGroup, judge_group
from rfexempt.engine.search.written_figures import written_figures_between
from rfexempt.language.number_types.interval import envelope
from rfexempt.language.numbers import trim
from rfexempt.rulesets.model import VERDICT_NAMES, Input, Level, Notice, RuleSet
from rfexempt.support.errors import RfexemptError, RuleError

_ROUNDS = 20
Counterexample = TypeVar("Counterexample")
Trial = tuple[int, float]  # which profile, and a value of the input


class Variation(NamedTuple):
    """The input has one value in the `varied` members of a group, given by their indices in the device.

    `alone` is the profile on which every member passes by itself.
    """

    varied: Collection[int]
    alone: Profile


def _refined(
    profiles: list[Profile],
    doubted: Collection[int],
    figures_of: Callable[[Profile], Iterable[float]],
    refute: Callable[[list[Trial]], Mapping[Trial, Counterexample | None]],
    sweep: Callable[[Mapping[Trial, Counterexample]], Sequence[Profile]],
) -> list[Profile]:
    """The profiles, narrowed until each of the `doubted` ones passes in full at the figures that are worth trying.

    `refute` gives the trials that do not pass, each with a counterexample for `sweep` to follow if it has one.
    A range that its counterexample does not narrow is given up whole.
    """
    tried: set[Trial] = set()
    for turn in range(_ROUNDS + 1):
        trials = sorted({(index, at) for index in doubted for at in figures_of(profiles[index])} - tried)
        if not (refuted := refute(trials) if trials else {}):
            break
        tried.update(trials)
        followed = {trial: each for trial, each in refuted.items() if each is not None and turn < _ROUNDS}
        for (index, _), profile in zip(followed, sweep(followed), strict=True):
            profiles[index] = combined([profiles[index], profile])
        for index, at in refuted:
            if (left := range_at(profiles[index], at)).state == State.PASSES and at <= left.high:
                unproved = profile_of([left._replace(state=State.FAILS)], State.PASSES)
                profiles[index] = combined([profiles[index], unproved])
    return profiles


def _all_ends(profile: Profile) -> Iterator[float]:
    return (at for each in profile if each.state == State.PASSES for at in _ends(each))


def _worse_ends(profile: Profile) -> Iterator[float]:
    """Between two ranges that pass, an end is left out if the ratio is no higher there than at the other end."""
    for before, each, after in zip(profile, profile[1:], profile[2:], strict=False):
        milder = {each.low} if each.slope > 0 and before.state == State.PASSES else set()
        milder |= {each.high} if each.slope <= 0 and after.state == State.PASSES else set()
        yield from (at for at in _ends(each) if each.state == State.PASSES and at not in milder)


def _ends(passing: PassRange) -> tuple[float, ...]:
    """In a sliver, as where a comparison forgives the last bits, only a round figure is worth trying."""
    low, high = passing[:2]
    if not is_sliver(low, high):
        return low, high
    return (figure,) if low <= (figure := trim((low + high) / 2)) <= high else ()


def _decided(scope: Scope) -> Decision:
    return decide(scope, scope.procedure)


def _points_of(member: Member) -> list[WorstCase]:
    worst_case: Any = member.worst_case
    return list(worst_case.points())


@dataclass(frozen=True)
class Sweep:
    """`spec` is the input that is varied."""

    ruleset: RuleSet
    spec: Input
    confirmed_only: bool = False

    def __post_init__(self) -> None:
        if self.ruleset.unit_faults:  # such a rule set passes nothing, so it has no bounds
            raise RuleError(*self.ruleset.unit_faults)

    def transmitters(self, inputs: Sequence[Inputs]) -> list[Profile]:
        """The profile of each transmitter alone."""
        name = self.spec.id
        inputs = [each.changed(name, 0.0) for each in inputs]
        points = [(index, point) for index, each in enumerate(inputs) for point in _first_points(self.ruleset, each)]
        own: list[list[Profile]] = [[] for _ in inputs]
        for (index, _), profile in zip(points, self._at_points([(each, False) for _, each in points]), strict=True):
            own[index].append(profile)

        def refute(trials: list[Trial]) -> dict[Trial, tuple[Inputs, bool] | None]:
            there = [inputs[index].changed(name, at) for index, at in trials]
            cleared = passing_bands(self.ruleset, there, self.confirmed_only)
            left = {trial: there[at] for at, trial in enumerate(trials) if at not in cleared}
            return {
                trial: (each.scope.inputs, bool(each.moved)) if isinstance(each, WorstCase) else None
                for trial, each in zip(left, self.judged([*left.values()]), strict=True)
                if not passes(each)
            }

        doubted = [index for index, each in enumerate(inputs) if each.span or each.open_ended]
        return _refined(
            list(map(combined, own)), doubted, _all_ends, refute, lambda found: self._at_points([*found.values()])
        )

    def judged(self, inputs: Sequence[Inputs]) -> list[WorstCase | RfexemptError]:
        return judge_all(self.ruleset, inputs, self.confirmed_only, named=False)

    def _at_points(self, points: Sequence[tuple[Inputs, bool]]) -> list[Profile]:
        """Each point is inputs with no band, and whether they lie beyond a ">X", where only a failure counts."""
        low, high = range_of(self.spec)
        found: list[list[PassRange]] = [[] for _ in points]
        for positions, rows in gathered(self.ruleset, [inputs for inputs, _ in points], self.confirmed_only):
            for pieces, decision in Partition(rows, self.spec.id, _decided).over([low] * rows.size, [high] * rows.size):
                silent = isinstance(decision, Decision) and not decision.passed and not decision.fails(self.ruleset)
                for row, each in zip(pieces.rows, pass_ranges_of(self.ruleset, pieces, decision), strict=True):
                    excused = silent and points[positions[row]][1]
                    found[positions[row]].append(PassRange(*each[:2], State.PASSES) if excused else each)
        return list(map(profile_of, found))

    def group(
        self, group: BoundGroup, members: Sequence[Member], variations: Sequence[Variation]
    ) -> tuple[list[Profile], dict[Trial, JudgedGroup | None]]:
        """The group's profile under each variation, and the trials that were judged. `members` are all the device's."""
        judged: dict[Trial, JudgedGroup | None] = {}
        whole_range = profile_of([PassRange(*range_of(self.spec), State.PASSES)])
        alone = [profile_of(runs(combined([whole_range, each.alone]))) for each in variations]
        passing = [[each for each in profile if each.state == State.PASSES] for profile in alone]

        def sweep(models: Mapping[Trial, GroupScope]) -> list[Profile]:
            profiles = []
            for (index, _), model in models.items():
                names = {members[at].name for at in variations[index].varied}
                swept = (self._along(model, names, each.low, each.high) for each in passing[index])
                profiles.append(combined([profile_of(each, State.PASSES) for each in swept]))
            return profiles

        def judge(trials: list[Trial]) -> None:
            new = [trial for trial in trials if trial not in judged]
            found = self.group_at(group, members, [(variations[index].varied, at) for index, at in new])
            judged.update(zip(new, found, strict=True))

        def refute(trials: list[Trial]) -> dict[Trial, GroupScope | None]:
            judge(trials)
            return {
                t: each.scope if each else None for t in trials if not ((each := judged[t]) and each.decision.passed)
            }

        judge([(index, own[0].low) for index, own in enumerate(passing) if own])
        models = {trial: each.scope for trial, each in judged.items() if each}
        for (index, _), profile in zip(models, sweep(models), strict=True):
            alone[index] = list(combined([profile, alone[index]]))
        return _refined(list(alone), range(len(alone)), _worse_ends, refute, sweep), judged

    def group_at(
        self, group: BoundGroup, members: Sequence[Member], trials: Sequence[tuple[Collection[int], float]]
    ) -> Iterator[JudgedGroup | None]:
        """The group as evaluate() would judge it with some members at some value. None if one of them fails alone."""
        name = self.spec.id
        inputs = [members[index].worst_case.inputs.changed(name, at) for varied, at in trials for index in varied]
        judged = iter(self.judged(inputs))
        for varied, at in trials:
            own = group if self.spec.level != Level.GROUP else group._replace(inputs=group.inputs.changed(name, at))
            found = {index: next(judged) for index in varied}
            yield judge_group(own, replaced(members, found)) if all(map(passes, found.values())) else None

    def _along(self, model: GroupScope, names: Collection[str], low: float, high: float) -> Iterator[PassRange]:
        """The members with these names vary, at those points of their bands that the `model` group looked at."""
        rows = Rows(self.ruleset, Inputs({}), 1, self.confirmed_only)
        work = partial(self._group_decision, model, names)
        for pieces, decision in Partition(rows, self.spec.id, work, singly=True).over([low], [high]):
            yield from pass_ranges_of(self.ruleset, pieces, decision)

    def _group_decision(self, model: GroupScope, names: Collection[str], given: Scope) -> Decision:
        name, value = self.spec.id, given[self.spec.id]
        antennas: dict[str, list[Member]] = {}
        for antenna, members in model.antennas.items():
            antennas[antenna] = [member for member in members if member.name not in names]
            for member in (member for member in members if member.name in names):
                for point in _points_of(member):
                    scope = Scope(self.ruleset, point.inputs.changed(name, value), self.confirmed_only)
                    scope.update({key: point.scope[key] for key in self._unmoved.intersection(point.scope)})
                    if self._reads_verdicts and not (decision := _decided(scope)).passed:
                        return decision
                    antennas[antenna].append(Member(member.name, WorstCase(scope.inputs, scope, point.decision)))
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
        return any(reads_verdict(self.ruleset, use.name) for formula in formulas for use in formula.uses)


def replaced(members: Sequence[Member], found: Mapping[int, WorstCase | RfexemptError]) -> list[Member]:
    """The members, with other verdicts in place of those at these indices. Raises the error that stopped one."""
    return [Member(each.name, raising(found[at])) if at in found else each for at, each in enumerate(members)]


def _first_points(ruleset: RuleSet, inputs: Inputs) -> list[Inputs]:
    """The ends of the band, and each frequency inside it that a condition names, with the middles between those."""
    if (span := inputs.span) is None:
        return [inputs]
    named = written_figures_between(ruleset, input_named(ruleset, span.name), span.low, span.high, conditions_only=True)
    points = sorted({span.low, *named, span.high})
    middles = [(low + high) / 2 for low, high in pairwise(points[1:-1])]
    return [inputs.changed(span.name, each) for each in (*points, *middles)]


class _SweptGroup(GroupScope):
    """A group in which a member's figures are Intervals.

    It takes the worst of an antenna's transmitters without asking which that is, since that changes along the way.
    """

    def pairs(self) -> list[PairScope]:
        """Of single points of the members' bands, since a search for a pair's worst cannot run within a sweep."""
        antennas = {
            antenna: [Member(member.name, point) for member in members for point in _points_of(member)]
            for antenna, members in self.antennas.items()
        }
        self._pairs = (
            self._pairs or GroupScope(self.ruleset, self.inputs, antennas, self.place, self.confirmed_only).pairs()
        )
        return self._pairs

    def with_every_provision(self) -> GroupScope:
        whole = super().with_every_provision()
        if not isinstance(whole, _SweptGroup):
            whole = self._unrestricted = _SweptGroup(self.ruleset, self.inputs, whole.antennas, self.place, False)
        return whole

    def look_up(self, function: str, names: tuple[str, ...]) -> Lookup:
        named = self.ruleset.names.get(names[0])
        if function not in ("sum", "largest", "smallest") or (named and named.level == Level.PAIR):
            return super().look_up(function, names)
        sign = sign_of(function)
        choose = max if sign == GREATEST else min
        worst = [envelope(choose, [each.part(names[0], sign).value for each in own]) for own in self.antennas.values()]
        return Lookup(sum(worst, 0.0) if function == "sum" else envelope(choose, worst))
