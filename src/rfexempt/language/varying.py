"""The base class of vectors and intervals, which lets a formula that is written for one number run on them."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

Function = Callable[..., Any]
Comparison = Callable[[Any, Any], bool]


def apply(function: Function, *arguments: Any) -> Any:
    """Call a function of numbers, any of which may be a vector or an interval."""
    leader = None
    for each in arguments:
        if isinstance(each, Varying) and (leader is None or each.rank > leader.rank):
            leader = each
    return function(*arguments) if leader is None else leader.applied(function, arguments)


def holds(compare: Comparison, left: Any, right: Any) -> bool:
    """Compare two numbers, either of which may be a vector or an interval."""
    if isinstance(left, Varying) and not (isinstance(right, Varying) and right.rank > left.rank):
        return left.compared(compare, left, right)
    return right.compared(compare, left, right) if isinstance(right, Varying) else compare(left, right)


def is_finite(figure: Any) -> bool:
    return figure.is_finite() if isinstance(figure, Varying) else math.isfinite(figure)


def _operator(function: Function, reflected: bool = False) -> Function:
    if reflected:
        return lambda right, left: apply(function, left, right)
    return lambda *operands: apply(function, *operands)


class Varying:
    """Several figures at once. Arithmetic works on all of them. A comparison raises unless it is the same for all.

    When an operation has a vector and an interval as arguments, the one whose class has the higher `rank` performs it.
    """

    __slots__ = ()
    rank = 0

    def applied(self, function: Function, arguments: Sequence[Any]) -> Any:
        raise NotImplementedError

    def compared(self, compare: Comparison, left: Any, right: Any) -> bool:
        raise NotImplementedError

    def is_finite(self) -> bool:
        raise NotImplementedError

    __add__, __radd__ = _operator(operator.add), _operator(operator.add, reflected=True)
    __sub__, __rsub__ = _operator(operator.sub), _operator(operator.sub, reflected=True)
    __mul__, __rmul__ = _operator(operator.mul), _operator(operator.mul, reflected=True)
    __truediv__, __rtruediv__ = _operator(operator.truediv), _operator(operator.truediv, reflected=True)
    __neg__, __abs__ = _operator(operator.neg), _operator(abs)

    def __pos__(self) -> "Varying":
        return self

    def __lt__(self, other: Any) -> bool:
        return holds(operator.lt, self, other)

    def __le__(self, other: Any) -> bool:
        return holds(operator.le, self, other)

    def __gt__(self, other: Any) -> bool:
        return holds(operator.lt, other, self)

    def __ge__(self, other: Any) -> bool:
        return holds(operator.le, other, self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Varying | float | int) and self <= other and self >= other

    def __bool__(self) -> bool:
        raise TypeError("several figures are neither true nor false")
