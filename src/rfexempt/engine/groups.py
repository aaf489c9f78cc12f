"""The scopes of a simultaneous group and of each pair in it, where formulas can use sum(), first() and the like."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple, Protocol

from rfexempt.engine.binding import BoundGroup, Inputs
from rfexempt.engine.decision import Decision
from rfexempt.engine.scope import Lookup, Part, Scope
from rfexempt.language.functions import OVER_GROUP, OVER_PAIR
from rfexempt.rulesets.model import Level, Procedure, RuleSet
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, Place

GREATEST, LEAST = 1, -1
_TAKING_THE_LEAST = ("smallest", "all", "count")


class JudgedTransmitter(Protocol):
    """What a group needs to know of a transmitter that has been judged alone.

    At a single frequency, every value is in its one `scope`. Across a band, the search supplies the extremes.
    """

    @property
    def inputs(self) -> Inputs: ...

    @property
    def scope(self) -> Scope: ...

    @property
    def decision(self) -> Decision: ...

    def extreme(self, name: str, sign: int = GREATEST) -> Scope:
        """The scope in which a name has its GREATEST or LEAST value. Raises Absent."""

    def extreme_of_pair(self, pair: "PairScope", name: str, sign: int) -> Scope:
        """Likewise for a value of a pair in which this transmitter is the first."""

    def with_every_provision(self) -> "JudgedTransmitter":
        """The same transmitter, judged with the unconfirmed provisions too."""


class Member(NamedTuple):
    name: str
    worst_case: JudgedTransmitter

    def part(self, name: str, sign: int = GREATEST) -> Part:
        return Part(self.name, self.worst_case.extreme(name, sign), name)


class PairScope(Scope):
    """Two transmitters on different antennas, which formulas reach with first(), second() and separation()."""

    def __init__(self, first: Member, second: Member) -> None:
        own = first.worst_case.scope
        super().__init__(own.ruleset, Inputs({}), own.confirmed_only)
        self.first, self.second = first, second

    def look_up(self, function: str, names: tuple[str, ...]) -> Lookup:
        if function not in OVER_PAIR:
            return super().look_up(function, names)
        if function == "separation":
            ends = (self.first.part(names[0]), self.second.part(names[0]))
            return Lookup(math.dist(*(part.value for part in ends)), ends, ends)
        part = (self.first if function == "first" else self.second).part(names[0])
        return Lookup(part.value, (part,), (part,))

    def part(self, name: str, sign: int) -> Part:
        scope = self.first.worst_case.extreme_of_pair(self, name, sign)
        return Part(f"{self.first.name} with {self.second.name}", scope, name)


class GroupScope(Scope):
    """Antennas that transmit together.

    The transmitters on one antenna take turns, so sum() adds up only the greatest value of each antenna.
    """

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
                name: [Member(each.name, each.worst_case.with_every_provision()) for each in members]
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
        sign = sign_of(function)
        if named and named.level == Level.PAIR:
            alternatives = [[pair.part(name, sign)] for pair in self.pairs()]
        else:
            alternatives = [[member.part(name, sign) for member in members] for members in self.antennas.values()]
        terms = tuple(max(parts, key=lambda part: sign * part.value) for parts in alternatives)
        used = tuple(part for parts in alternatives for part in parts)
        if function in ("sum", "count"):
            total = sum((term.value for term in terms), 0.0)
            if not abs(total) < math.inf:
                raise OverflowError
            return Lookup(total, terms, used)
        deciding = max(terms, key=lambda part: sign * part.value)
        return Lookup(deciding.value, terms if function in ("largest", "smallest") else (), used)


def sign_of(function: str) -> int:
    """Which extreme of each antenna a function over a group takes."""
    return LEAST if function in _TAKING_THE_LEAST else GREATEST


def group_scope(group: BoundGroup, members: Sequence[Member]) -> GroupScope:
    """`members` are all the transmitters of the device, in its order."""
    antennas = {name: [members[index] for index in indices] for name, indices in group.antennas.items()}
    first = members[0].worst_case.scope
    return GroupScope(first.ruleset, group.inputs, antennas, group.place, first.confirmed_only)
