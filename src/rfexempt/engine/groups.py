"""Judging a simultaneous group, with scopes for it and for each pair in it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

from rfexempt.engine.binding import BoundGroup, Inputs
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.scope import Lookup, Part, Scope
from rfexempt.engine.search.worst_case import WorstCase, judge
from rfexempt.language.functions import OVER_GROUP, OVER_PAIR
from rfexempt.language.numbers import plain, with_unit
from rfexempt.rulesets.model import Input, Level, Procedure, RuleSet
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, Place, abridged

MOST_COMBINATIONS = 243


class Member(NamedTuple):
    name: str
    judged: WorstCase

    def part(self, name: str, sign: int = 1) -> Part:
        return Part(self.name, self.judged.extreme(name, sign), name)


def _value(part: Part) -> float:
    return part.scope[part.name]  # type: ignore[no-any-return]


class PairScope(Scope):
    def __init__(self, first: Member, second: Member) -> None:
        super().__init__(first.judged.scope.ruleset, Inputs({}), first.judged.scope.confirmed_only)
        self.first, self.second = first, second

    def look_up(self, function: str, names: tuple[str, ...]) -> Lookup:
        if function not in OVER_PAIR:
            return super().look_up(function, names)
        if function == "separation":
            ends = (self.first.part(names[0]), self.second.part(names[0]))
            return Lookup(math.dist(*(part.scope[part.name] for part in ends)), ends, ends)
        part = (self.first if function == "first" else self.second).part(names[0])
        return Lookup(_value(part), (part,), (part,))


class GroupScope(Scope):
    """Transmitters on one antenna are alternatives, so each function takes the worst of them for the antenna."""

    def __init__(
        self,
        ruleset: RuleSet,
        inputs: Inputs,
        antennas: Mapping[str, Sequence[Member]],
        place: Place,
        confirmed_only: bool,
    ) -> None:
        super().__init__(ruleset, inputs, confirmed_only)
        self.antennas, self.place = antennas, place
        self._pairs: list[PairScope] = []
        self._unrestricted: GroupScope | None = None

    @property
    def procedure(self) -> Procedure:
        return self.ruleset.group

    def with_every_provision(self) -> "GroupScope":
        if not self.confirmed_only:
            return self
        if self._unrestricted is None:
            antennas = {
                name: [Member(each.name, judge(self.ruleset, each.judged.inputs)) for each in members]
                for name, members in self.antennas.items()
            }
            self._unrestricted = GroupScope(self.ruleset, self.inputs, antennas, self.place, False)
        return self._unrestricted

    def members(self) -> Iterator[Member]:
        return (member for members in self.antennas.values() for member in members)

    def pairs(self) -> list[PairScope]:
        if not self._pairs:
            sizes = [len(members) for members in self.antennas.values()]
            if (sum(sizes) ** 2 - sum(size**2 for size in sizes)) // 2 > limits.GROUP_PAIRS:
                message = f"a group has more pairs of transmitters than the limit of {limits.GROUP_PAIRS:,}"
                raise InputError(Fault(self.place, message, "keep each antenna's worst modes only"))
            sides = combinations(self.antennas.values(), 2)
            self._pairs = [PairScope(*pair) for one, other in sides for pair in product(one, other)]
        return self._pairs

    def look_up(self, function: str, names: tuple[str, ...]) -> Lookup:
        if function not in OVER_GROUP:
            return super().look_up(function, names)
        name, named = names[0], self.ruleset.names.get(names[0])
        sign = -1 if function in ("smallest", "all", "count") else 1
        if named and named.level == Level.PAIR:
            sets = [[Part(f"{pair.first.name} with {pair.second.name}", pair, name)] for pair in self.pairs()]
        else:
            sets = [[member.part(name, sign) for member in members] for members in self.antennas.values()]
        worst = tuple(max(parts, key=lambda part: sign * _value(part)) for parts in sets)
        used = tuple(part for parts in sets for part in parts)
        if function in ("sum", "count"):
            total = sum(map(_value, worst), 0.0)
            if not abs(total) < math.inf:
                raise OverflowError
            return Lookup(total, worst, used)
        deciding = max(worst, key=lambda part: sign * _value(part))
        return Lookup(_value(deciding), worst if function in ("largest", "smallest") else (), used)


def group_scope(group: BoundGroup, members: Sequence[Member]) -> GroupScope:
    antennas = {name: [members[index] for index in indices] for name, indices in group.antennas.items()}
    first = members[0].judged.scope
    return GroupScope(first.ruleset, group.inputs, antennas, group.place, first.confirmed_only)


def judge_group(group: BoundGroup, members: Sequence[Member]) -> tuple[GroupScope, Decision, list[str]]:
    """`members` are all the device's, and those of the group have passed alone.

    Like a transmitter, a group must also pass wherever a figure given as ">X" may lie. If it fails there,
    that is its verdict, and the list says what was moved to where.
    """
    scope = group_scope(group, members)
    decision = decide(scope, scope.procedure)
    for other, moved in _elsewhere(scope) if decision.passed else ():
        there = decide(other, other.procedure)
        if there.fails(scope.ruleset):
            return other, there, moved
    return scope, decision, []


def _further(ruleset: RuleSet, inputs: Inputs) -> Iterator[tuple[str, Inputs]]:
    for name, figure in inputs.further:
        if isinstance(spec := ruleset.names[name], Input) and spec.more_than_in_groups:
            words = f'at {with_unit(plain(figure), spec.unit)}, which "{inputs.typed[name]}" includes'
            yield words, inputs.changed(name, figure)


def _elsewhere(scope: GroupScope) -> Iterator[tuple[GroupScope, list[str]]]:
    """The group in each combination of its members' figures. If those are too many, with all as alternatives."""
    ruleset, choices = scope.ruleset, dict[str, list[tuple[str, Member]]]()
    for member in scope.members():
        further = _further(ruleset, member.judged.inputs)
        moved = ((words, judge(ruleset, inputs, scope.confirmed_only)) for words, inputs in further)
        choices[member.name] = [("", member)]
        choices[member.name] += [(f"{member.name} {w}", Member(member.name, j)) for w, j in moved if j.decision.passed]
    picks: list[list[tuple[str, Member]]]
    if math.prod(map(len, choices.values())) > MOST_COMBINATIONS:
        picks = [[choice for each in choices.values() for choice in each]]
    else:
        picks = [list(each) for each in product(*choices.values())]
    antenna_of = {member.name: antenna for antenna, members in scope.antennas.items() for member in members}
    spacings = [("", scope.inputs), *((f"the group {w}", each) for w, each in _further(ruleset, scope.inputs))]
    for pick, (own, inputs) in product(picks, spacings):
        if said := [words for words in (*(words for words, _ in pick), own) if words]:
            antennas: dict[str, list[Member]] = {name: [] for name in scope.antennas}
            for _, member in pick:
                antennas[antenna_of[member.name]].append(member)
            yield GroupScope(ruleset, inputs, antennas, scope.place, scope.confirmed_only), abridged(said, 6)
