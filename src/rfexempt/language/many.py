"""One figure for each of many rows, which a formula can use as if it were a single number."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any

from rfexempt.language.varying import Comparison, Function, Varying

Picker = Callable[[Sequence[Any]], Sequence[Any]]


class Split(Exception):
    """The rows do not agree on a comparison, so the caller must take each side apart. `mask` is true on one side."""

    def __init__(self, mask: Sequence[bool]) -> None:
        self.mask = mask


def each(value: Any) -> Iterable[Any]:
    """A figure for every row, without end if they all share one."""
    return value.figures if type(value) is Many else repeat(value)


def column(figures: Sequence[Any]) -> Any:
    """The figures as a Many, or as the one figure that they all are."""
    first = figures[0]
    return first if first == figures[-1] and figures.count(first) == len(figures) else Many(figures)


def figures_in(value: Any, count: int) -> Sequence[Any]:
    return value.figures if type(value) is Many else [value] * count


def picker(positions: Sequence[int]) -> Picker:
    """Takes these positions from any sequence."""
    return operator.itemgetter(*positions) if len(positions) > 1 else lambda items: [items[at] for at in positions]


class Many(Varying):
    __slots__ = ("_ends", "_figures", "_source")
    rank = 1

    def __init__(self, figures: Sequence[float]) -> None:
        self._figures = figures
        self._source: tuple[Many, Picker] | None = None
        self._ends: tuple[float, float] | None = None

    @property
    def figures(self) -> Sequence[float]:
        if self._source:
            whole, pick = self._source
            self._figures, self._source = pick(whole.figures), None
        return self._figures

    def picked(self, pick: Picker) -> "Many":
        """Some of the rows. They are taken when first needed, which for most working values is never."""
        part = Many(())
        part._source = self, pick
        return part

    def applied(self, function: Function, arguments: Sequence[Any]) -> "Many":
        if function in (operator.mul, operator.truediv) and type(arguments[1]) is float and arguments[1] == 1:
            return self
        return Many(list(map(function, *map(each, arguments))))

    def compared(self, compare: Comparison, left: Any, right: Any) -> bool:
        if type(left) is not type(right):  # what holds for the least and the greatest figure holds for all
            least, greatest = self._ends = self._ends or (min(self.figures), max(self.figures))
            first = compare(least, right) if left is self else compare(left, least)
            if first == (compare(greatest, right) if left is self else compare(left, greatest)):
                return first
        mask = list(map(compare, each(left), each(right)))
        if any(mask) and not all(mask):
            raise Split(mask)
        return mask[0]

    def is_finite(self) -> bool:
        """False too if only their sum overflows."""
        return math.isfinite(sum(self.figures))
