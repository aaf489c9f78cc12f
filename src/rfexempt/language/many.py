"""One figure for each of many rows, which a formula can use as if it were a single number.

Arithmetic is done on every figure. A comparison is true or false for all the rows, or else raises Split, so that
the caller can try again with each side apart. Anything else, such as formatting, raises TypeError.
"""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any


class Split(Exception):
    """The rows do not agree. `mask` is true for those on one side."""

    def __init__(self, mask: Sequence[bool]) -> None:
        self.mask = mask


def each(value: Any) -> Iterable[Any]:
    return value.figures if type(value) is Many else repeat(value)


def lifted(function: Callable[..., float]) -> Callable[..., Any]:
    def for_each(*arguments: Any) -> Any:
        if Many not in map(type, arguments):
            return function(*arguments)
        return Many(list(map(function, *map(each, arguments))))

    return for_each


def lifted_finite(function: Callable[[float, float], float]) -> Callable[[Any, Any], Any]:
    """Raises OverflowError if any result is not finite, or even if only their sum is not."""
    for_each = lifted(function)

    def checked(left: Any, right: Any) -> Any:
        result = for_each(left, right)
        if not math.isfinite(sum(result.figures) if type(result) is Many else result):
            raise OverflowError
        return result

    return checked


def lifted_comparison(compare: Callable[[Any, Any], bool], ordered: bool = True) -> Callable[[Any, Any], bool]:
    """If it is `ordered`, what holds for the least and the greatest figure holds for all."""

    def agreed(left: Any, right: Any) -> bool:
        if type(left) is not Many and type(right) is not Many:
            return compare(left, right)
        if ordered and type(left) is not type(right):
            ends = {*map(compare, *(side.ends if type(side) is Many else (side, side) for side in (left, right)))}
            if len(ends) == 1:
                return ends.pop()
        mask = list(map(compare, each(left), each(right)))
        if any(mask) and not all(mask):
            raise Split(mask)
        return mask[0]

    return agreed


def _reflected(function: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda right, left: function(left, right)


class Many:
    def __init__(self, figures: Sequence[float]) -> None:
        self.figures = figures

    @cached_property
    def ends(self) -> tuple[float, float]:
        return min(self.figures), max(self.figures)

    __add__, __sub__, __mul__ = lifted(operator.add), lifted(operator.sub), lifted(operator.mul)
    __truediv__, __abs__ = lifted(operator.truediv), lifted(abs)
    __radd__, __rsub__, __rmul__, __rtruediv__ = map(_reflected, (__add__, __sub__, __mul__, __truediv__))
    __lt__, __le__, __gt__, __ge__ = map(lifted_comparison, (operator.lt, operator.le, operator.gt, operator.ge))

    def __eq__(self, other: object) -> bool:
        return lifted_comparison(operator.eq, ordered=False)(self, other)

    def __bool__(self) -> bool:
        raise TypeError("many figures are neither true nor false")
