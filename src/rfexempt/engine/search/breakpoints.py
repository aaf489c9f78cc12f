"""Locating the point at which a comparison or a rounding changes, for many rows at once."""

import math
import operator
from collections.abc import Sequence
from functools import partial
from typing import Any

from rfexempt.language.number_types.interval import Interval
from rfexempt.language.number_types.vector import Vector, figures_in
from rfexempt.language.varying import Function

Figures = Sequence[float]
_NARROW = 1e-13  # relative; finer than comparisons tell figures apart, so nothing can hide in so narrow a cut
_NEARLY_STRAIGHT = 0.3  # a relative width, within which a secant is likely to find the way
_SECANTS = 5

is_narrow = partial(math.isclose, rel_tol=_NARROW, abs_tol=_NARROW**2)
SLIVER = 1e-10  # relative; comparisons forgive the last bits, so two rows of a table overlap by up to this much
is_sliver = partial(math.isclose, rel_tol=SLIVER)


def middle(one: float, other: float) -> float:
    """The geometric mean where there is one, since an input may range over many decades."""
    if one > 0 < other or one < 0 > other:
        return one * math.sqrt(other / one)
    return 0.0 if one and other else (one + other) / 1e4


def changes_near(mark: Interval, starts: Figures, lows: Figures, highs: Figures) -> tuple[Figures, Figures]:
    """For each start, the points on both sides of a change in the mark's value: the last below it, or else one above.

    Both are the start itself if there is none.
    """
    ways = list(zip(starts, lows, highs, strict=True))
    if mark.shared and len(distinct := dict.fromkeys(ways)) < len(ways):
        found = dict(zip(distinct, zip(*changes_near(mark, *zip(*distinct, strict=True)), strict=True), strict=True))
        befores, afters = zip(*map(found.__getitem__, ways), strict=True)
        return befores, afters
    try:
        brackets = _Brackets(mark, starts, lows, highs)
        brackets.halve_until(partial(math.isclose, rel_tol=_NEARLY_STRAIGHT, abs_tol=_NARROW**2))
        brackets.try_secants()
        brackets.halve_until(is_narrow)
        brackets.try_round_figures()
    except (ArithmeticError, ValueError):  # it has no value somewhere, which halving the piece will come upon
        return starts, starts
    return list(map(min, brackets.near, brackets.far)), list(map(max, brackets.near, brackets.far))


def _values(interval: Interval, points: Figures) -> Sequence[Any]:
    return figures_in(interval.at(Vector(list(points)) if len(points) > 1 else points[0]), len(points))


class _Brackets:
    """For each row, a `near` point at which the mark has the value that it had at the start, and a `far` one."""

    def __init__(self, mark: Interval, starts: Figures, lows: Figures, highs: Figures) -> None:
        self.mark, self.own, self.near = mark, _values(mark, starts), list(starts)
        ends = zip(starts, lows, highs, self.own, _values(mark, lows), _values(mark, highs), strict=True)
        self.far = [low if first != own else high if last != own else at for at, low, high, own, first, last in ends]

    def narrow_to(self, points: Figures) -> None:
        for row, same in enumerate(map(operator.eq, _values(self.mark, points), self.own)):
            (self.near if same else self.far)[row] = points[row]

    def within(self, points: Figures) -> Figures:
        return list(map(min, map(max, points, map(min, self.near, self.far)), map(max, self.near, self.far)))

    def halve_until(self, close: Function) -> None:
        while not all(map(close, self.near, self.far)):
            self.narrow_to(list(map(middle, self.near, self.far)))

    def try_round_figures(self) -> None:
        """Try the nearest round figure, so that one which a rule names does not fall between `near` and `far`."""
        self.narrow_to(self.within(list(map(float, map("{:.12g}".format, self.near)))))

    def try_secants(self) -> None:
        """Where the mark depends on one smooth figure, solve for its change by the secant method, which is quick."""
        inner = [index for index, each in enumerate(self.mark.operands) if type(each) is Interval]
        if len(inner) > 1 or (driver := self.mark.operands[inner[0]]).steps:
            return
        before: Figures = self.near
        points: Figures = self.far
        was, figures = _values(driver, before), _values(driver, points)
        columns = [was if each is driver else figures_in(each, len(was)) for each in self.mark.operands]
        targets, known = [], dict[tuple[Any, ...], float]()
        for operands, own, end in zip(zip(*columns, strict=True), self.own, figures, strict=True):
            left, start, right = operands[: inner[0]], operands[inner[0]], operands[inner[0] + 1 :]
            if (key := (own, end > start, left, right)) not in known and start != end:
                known[key] = _threshold(self.mark.function, left, right, start, end)
            targets.append(known.get(key, end))
        for _ in range(_SECANTS):
            lines = zip(before, points, was, figures, targets, strict=True)
            aimed = self.within([b + (to - y) * (b - a) / (y - x) if x != y else b for a, b, x, y, to in lines])
            before, points, was, figures = points, aimed, figures, _values(driver, aimed)
        for side in (1 - _NARROW / 3, 1 + _NARROW / 3):
            self.narrow_to(self.within([point * side for point in points]))


def _threshold(function: Function, before: tuple[Any, ...], after: tuple[Any, ...], start: float, end: float) -> float:
    """The first figure on the way from start to end, among the other arguments, for which the result differs."""
    own = function(*before, start, *after)
    while not math.isclose(start, end, rel_tol=_NARROW / 100, abs_tol=_NARROW**2):
        half = (start + end) / 2
        start, end = (half, end) if function(*before, half, *after) == own else (start, half)
    return end
