"""The least and the most that a figure can be while two or more inputs vary, such as a band and a distance.

An Interval follows one input exactly. Where the Intervals of different inputs meet in a formula, the result is an
Enclosure. It may be wider than the figure ever gets, but it is never narrower. Where that is too loose, and the figure
is proved to rise or fall with one input, that input is put at the end of its range. What is left is often an Interval.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from itertools import pairwise, product
from typing import Any, TypeVar

from rfexempt.language.functions import STEPPING
from rfexempt.language.number_types.derivative_bounds import hull
from rfexempt.language.varying import Comparison, Function, Varying, apply, holds

Result = TypeVar("Result")
_MOST_BRANCHES = 64
_TURNING_AT_ZERO = (abs, operator.truediv, math.pow)


def least(*figures: Any) -> Any:
    """Like min(), but figures that vary need not prove which of them is the least at each point."""
    return min(figures)


class TooWide(Exception):
    """Nothing can be said of a formula until the inputs are taken in shorter pieces."""


class Enclosure(Varying):
    """`low` and `high` are each one number or a Vector. `inputs` are the names of the inputs that move it."""

    __slots__ = ("function", "high", "inputs", "low", "operands")
    rank = 3

    def __init__(self, function: Function, operands: Sequence[Any]) -> None:
        """Every function of the language has its extremes where each operand is at one of its ends, or at zero."""
        self.function, self.operands, self.inputs = function, operands, inputs_of(*operands)
        if function is math.pow and inputs_of(operands[1]) and ends_of(operands[0])[0] < 0:
            raise TooWide
        points = self._turning_points()
        corners = zip(*points, strict=True) if function in (min, max, least) else product(*points)
        try:
            self.low, self.high = hull([apply(function, *corner) for corner in corners])
        except (ArithmeticError, ValueError):  # perhaps only where the figure itself never goes
            raise TooWide from None

    def _turning_points(self) -> list[tuple[Any, ...]]:
        turns = self.function in _TURNING_AT_ZERO
        return [
            (low, 0.0, high) if turns and low < 0 < high else (low, high) for low, high in map(ends_of, self.operands)
        ]

    def directions(self, name: str) -> set[int]:
        """Holds 1 if the figure may rise as this input does, and -1 if it may fall."""
        inner = [(index, directions_of(each, name)) for index, each in enumerate(self.operands)]
        return {outer * sign for index, signs in inner if signs for outer in self._follows(index) for sign in signs}

    def _follows(self, index: int) -> set[int]:
        """Holds 1 if the function may rise as this operand does, and -1 if it may fall."""
        if self.function in (min, max, least, *STEPPING):
            return {1}
        points, signs = self._turning_points(), set()
        for others in product(*points[:index], *points[index + 1 :]):
            along = [apply(self.function, *others[:index], each, *others[index:]) for each in points[index]]
            signs |= {int(one < other) - int(other < one) for one, other in pairwise(along)}
        return signs - {0}

    def at_end(self, name: str, end: int) -> Any:
        """The figure with this input at its high end if `end` is 1, or at its low end if it is -1."""
        return apply(self.function, *(at_end(each, name, end) for each in self.operands))

    def extent(self) -> tuple[Any, Any]:
        return self.low, self.high

    def applied(self, function: Function, arguments: Sequence[Any]) -> "Enclosure":
        return Enclosure(function, arguments)

    def compared(self, compare: Comparison, left: Any, right: Any) -> bool:
        return compared_by_ends(compare, left, right)

    def is_finite(self) -> bool:
        return all(end.is_finite() if isinstance(end, Varying) else math.isfinite(end) for end in self.extent())


def inputs_of(*figures: Any) -> frozenset[str]:
    """The names of the inputs that move any of these figures."""
    return frozenset().union(*(getattr(each, "inputs", ()) for each in figures))


def ends_of(figure: Any) -> tuple[Any, Any]:
    """The least and the most that a number, an Interval or an Enclosure can be."""
    if type(figure) is Enclosure:
        return figure.extent()
    return hull(figure.extent()) if hasattr(figure, "extent") else (figure, figure)


def directions_of(figure: Any, name: str) -> set[int]:
    return figure.directions(name) if name in inputs_of(figure) else set()


def at_end(figure: Any, name: str, end: int) -> Any:
    return figure.at_end(name, end) if name in inputs_of(figure) else figure


def where_greatest(figure: Any) -> Any:
    """The figure with each input that it is proved to follow one way put at the end where the figure is greatest."""
    for name in sorted(inputs_of(figure)):
        if type(figure) is Enclosure and len(signs := directions_of(figure, name)) < 2:
            figure = at_end(figure, name, max(signs, default=-1))
    return figure


class Branches:
    """Runs a piece of work once for each way in which its undecided comparisons could come out.

    A transmitter may pass by one route on one side of a slanting boundary, and by another route on the other side.
    No cut into rectangles parts the two, but both branches pass. `inputs` are those that left a comparison undecided.
    """

    def __init__(self) -> None:
        self.inputs = frozenset[str]()
        self._waiting: list[list[bool]] = [[]]
        self._answers: list[bool] = []
        self._asked = 0

    def results(self, work: Callable[[], Result]) -> Iterator[Result]:
        """Raises TooWide if there are too many branches."""
        for _ in range(_MOST_BRANCHES):
            self._answers, self._asked = self._waiting.pop(), 0
            token = _branches.set(self)
            try:
                result = work()
            finally:
                _branches.reset(token)
            yield result
            if not self._waiting:
                return
        raise TooWide

    def answer(self, inputs: frozenset[str]) -> bool:
        if self._asked == len(self._answers):
            self._waiting.append([*self._answers, False])
            self._answers.append(True)
            self.inputs |= inputs
        self._asked += 1
        return self._answers[self._asked - 1]


_branches: ContextVar[Branches | None] = ContextVar("branches", default=None)


def compared_by_ends(compare: Comparison, left: Any, right: Any) -> bool:
    """A comparison that the ends do not settle is answered by the running Branches. Without any, it raises TooWide."""
    (left_low, left_high), (right_low, right_high) = ends_of(left), ends_of(right)
    if holds(compare, left_high, right_low):
        return True
    if not holds(compare, left_low, right_high):
        return False
    if (answer := _compared_at_ends(compare, left, right)) is not None:
        return answer
    if (branches := _branches.get()) is None:
        raise TooWide
    return branches.answer(inputs_of(left, right))


def _compared_at_ends(compare: Comparison, left: Any, right: Any) -> bool | None:
    """If the gap between the sides follows one input one way, the two ends of that input may settle the comparison."""
    for name in sorted(inputs_of(left, right)):
        signs = directions_of(left, name) | {-sign for sign in directions_of(right, name)}
        if len(signs) < 2:
            token = _branches.set(None)
            try:
                one, other = (holds(compare, at_end(left, name, end), at_end(right, name, end)) for end in (-1, 1))
            except TooWide:
                return None
            finally:
                _branches.reset(token)
            return one if one == other else None
    return None
