"""Scopes for a simultaneous group and for each pair in it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

from rfexempt.engine.binding import Inputs
from rfexempt.engine.judging import Judged
from rfexempt.engine.scope import Lookup, Part, Scope
from rfexempt.language.functions import OVER_GROUP, OVER_PAIR
from rfexempt.rulesets.model import Level, RuleSet
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, Place


class Member(NamedTuple):
    name: str
    judged: Judged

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
            total = float(sum(map(_value, worst)))
            if not math.isfinite(total):
                raise OverflowError
            return Lookup(total, worst, used)
        deciding = max(worst, key=lambda part: sign * _value(part))
        return Lookup(_value(deciding), worst if function in ("largest", "smallest") else (), used)
