"""A figure as it changes while one input runs through a range. A formula can use it as if it were one number.

A comparison is answered only if it is proved for the whole range, and otherwise raises Unproved. So whatever the engine
decides from intervals holds at every point between the ends, however narrow a notch the rules may have.
"""

import math
import operator
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rfexempt.language.functions import STEPPING
from rfexempt.language.number_types.derivative_bounds import DERIVATIVES, Extent, hull
from rfexempt.language.number_types.enclosure import Enclosure, compared_by_ends, least
from rfexempt.language.number_types.vector import Vector
from rfexempt.language.numbers import is_at_most, is_below
from rfexempt.language.varying import Comparison, Function, Varying, apply, holds, is_finite

_SUMS = (operator.add, operator.sub)
_PRODUCTS = (operator.mul, operator.truediv)
_FORGIVING = {operator.lt: is_below, operator.le: is_at_most}
# Terms that cancel, as in x / x, can never be proved level. They count as level once they are proved to stay within
# the first share of their size, and agree within the second at both ends and in the middle.
_LEVEL_PROVED, _LEVEL_SEEN = 1e-4, 1e-14


class Unproved(Exception):
    """The input with this `name` must be taken in shorter pieces.

    The place to cut is where `mark` changes its value, or anywhere if there is no mark.
    """

    def __init__(self, name: str, mark: "Interval | None") -> None:
        self.name, self.mark = name, mark


class Interval(Varying):
    """A figure that depends on one `input`, which has this `name`.

    `start` and `end` are its exact values at the two ends of the input, each one number or a Vector. A `monotone`
    figure stays between them. `steps` are the outermost roundings in its formula that change on the way. The figure
    is a linear function of its `base`. It is `shared` if nothing but the input differs between the rows of a Vector.
    """

    __slots__ = (
        "_extent",
        "_powers",
        "_slope",
        "base",
        "end",
        "function",
        "input",
        "monotone",
        "name",
        "operands",
        "shared",
        "start",
        "steps",
    )
    rank = 2

    def __init__(self, start: Any, end: Any, name: str = "") -> None:
        """The input itself."""
        self.start, self.end, self.name = start, end, name
        self.function: Function = operator.pos
        self.operands: Sequence[Any] = ()
        self.input = self.base = self
        self.monotone = self.shared = True
        self.steps: tuple[Interval, ...] = ()
        self._extent: Extent | None = None
        self._slope: Extent | None = None
        self._powers: dict[float, Interval] = {}

    @property
    def inputs(self) -> tuple[str]:
        return (self.input.name,)

    def directions(self, name: str) -> set[int]:
        """Holds 1 if the figure may rise as its input does, and -1 if it may fall."""
        return {int(self.start < self.end) - int(self.end < self.start)} - {0} if self.monotone else {1, -1}

    def at_end(self, name: str, end: int) -> Any:
        return self.end if end > 0 else self.start

    def at(self, point: Any, known: dict[int, Any] | None = None) -> Any:
        """The figure where the input is at `point`."""
        if not self.operands:
            return point
        known = {} if known is None else known
        if id(self) not in known:
            figures = [each.at(point, known) if type(each) is Interval else each for each in self.operands]
            known[id(self)] = apply(self.function, *figures)
        return known[id(self)]

    def of_some_rows(self, take: Function) -> "Interval":
        """What was proved for all the rows holds for these. `take` gives any other figure for the same rows."""
        part = Interval(take(self.start), take(self.end), self.name)
        part.function, part.operands = self.function, list(map(take, self.operands))
        part.monotone, part.shared = self.monotone, self.shared
        part.input, part.base, *steps = (part if x is self else take(x) for x in (self.input, self.base, *self.steps))
        part.steps, part._extent = tuple(steps), self._extent and list(map(take, self._extent))
        if self.function is math.pow and type(part.operands[1]) is float:
            part.operands[0]._powers[part.operands[1]] = part
        return part

    def extent(self) -> Extent:
        """Two figures, in either order, between which it stays."""
        if self.monotone:
            return self.start, self.end
        if self._extent is None:
            with _unproved_on_error(self):
                self._extent = _enclosed(self)
        return self._extent

    def slope(self) -> Extent:
        """Figures between which its derivative stays, times the width of the range. It must have no `steps`."""
        if self._slope is None:
            with _unproved_on_error(self):
                self._slope = _chained(self) if self.operands else (self.end - self.start,)
        return self._slope

    def applied(self, function: Function, arguments: Sequence[Any]) -> Any:
        if len(arguments) > 1 and any(type(each) is Interval and each.input is not self.input for each in arguments):
            return Enclosure(function, arguments)
        if function is least:
            return envelope(min, arguments)
        if function in (min, max):
            return function(arguments)
        if function is abs:
            return self if _sign(self) > 0 else -self
        if function in STEPPING:
            return _stepped(function, arguments)
        if len(arguments) == 1:
            return _derived(function, arguments)
        left, right = arguments
        if type(left) is Interval and type(right) is Interval:
            if function is math.pow:
                return apply(math.exp, right * apply(math.log, left))
            return _joined(function, left, right)
        if function is math.pow and type(right) is float:  # kept, so that 2 * d ** 2 and 3 * d ** 2 share a base
            if right not in self._powers:
                _sign(self)
                self._powers[right] = _derived(function, arguments)
            return self._powers[right]
        if function is (math.pow if left is self else operator.truediv):
            _sign(self)  # on either side of zero these are monotone
            return _derived(function, arguments)
        result = _derived(function, arguments)
        if function is not math.pow:
            result.base = self.base
        return result

    def compared(self, compare: Comparison, left: Any, right: Any) -> bool:
        both = type(left) is type(right)
        if both and left.input is not right.input:
            return compared_by_ends(compare, left, right)
        if both:  # or two formulas for one figure would cross wherever their last bits do
            compare = _FORGIVING.get(compare, compare)
        answer = holds(compare, _start(left), _start(right))
        if answer != holds(compare, _end(left), _end(right)):
            raise Unproved(self.input.name, _derived(compare, (left, right)))
        if (left.base is right.base and left.base.monotone) if both else self.monotone:
            return answer
        if all(holds(compare, a, b) == answer for a in _extent(left) for b in _extent(right)):
            return answer
        if not both:
            raise self.unproved()
        gap = left - right
        if gap.monotone or all(holds(compare, right.start + each, right.start) == answer for each in gap.extent()):
            return answer
        raise gap.unproved()

    def is_finite(self) -> bool:
        return is_finite(self.start) and is_finite(self.end)

    def unproved(self) -> Unproved:
        """The request to cut it at one of its steps, if it has any."""
        return Unproved(self.input.name, self.steps[0] if self.steps else None)


def envelope(choose: Function, figures: Sequence[Any]) -> Any:
    """The min or max of figures. Among intervals that run the same way, it need not be known which is chosen where."""
    intervals = [each for each in figures if type(each) is Interval]
    if len(figures) == 1 or not intervals or not all(each.monotone for each in intervals):
        return choose(figures)
    if len({_direction(each) for each in intervals if each.start != each.end}) > 1:
        return choose(figures)
    return _derived(choose, figures)


def _start(figure: Any) -> Any:
    return figure.start if type(figure) is Interval else figure


def _end(figure: Any) -> Any:
    return figure.end if type(figure) is Interval else figure


def _extent(figure: Any) -> Extent:
    return figure.extent() if type(figure) is Interval else (figure,)


def _direction(interval: Interval) -> int:
    return 1 if interval.start <= interval.end else -1


def _sign(interval: Interval) -> int:
    """1 or -1. Raises Unproved unless the figure keeps to one side of zero."""
    one, other = interval.extent()
    if one >= 0 and other >= 0:
        return 1
    return -1 if (one <= 0 and other <= 0) or interval < 0 else 1


@contextmanager
def _unproved_on_error(interval: Interval) -> Iterator[None]:
    """Ask for a cut if a function has no value at a bound, since the figure itself may never go there."""
    try:
        yield
    except (ArithmeticError, ValueError):
        raise interval.unproved() from None


def _derived(function: Function, operands: Sequence[Any]) -> Interval:
    """The result counts as monotone if its operands are. The caller corrects that if the function is not."""
    result = Interval(apply(function, *map(_start, operands)), apply(function, *map(_end, operands)))
    result.function, result.operands = function, operands
    for each in operands:
        if type(each) is Interval:
            result.input = each.input
            result.monotone &= each.monotone
            result.shared &= each.shared
            if each.steps:
                result.steps = tuple({id(step): step for step in result.steps + each.steps}.values())
        elif type(each) is Vector:
            result.shared = False
    return result


def _stepped(function: Function, arguments: Sequence[Any]) -> Any:
    if any(type(places) is Interval for places in arguments[1:]):
        raise ValueError
    result = _derived(function, arguments)
    one, other = result.extent()
    if not (one < other or other < one):
        return one
    result.steps = (result,)
    return result


def _joined(function: Function, left: Interval, right: Interval) -> Interval:
    """The sum, difference, product or quotient of two intervals."""
    signs = (_sign(right), _sign(left)) if function in _PRODUCTS else (1, 1)
    opposed = -1 if function in (operator.sub, operator.truediv) else 1
    result = _derived(function, (left, right))
    if function in _SUMS and left.base is right.base:
        result.base, result.monotone = left.base, left.base.monotone
    elif not (result.monotone and signs[0] * _direction(left) == opposed * signs[1] * _direction(right)):
        result.monotone = False
        if not result.steps:
            down, up = hull(result.slope())
            result.monotone = down >= 0 or up <= 0 or _is_level(result, up - down)
    return result


def _is_level(interval: Interval, spread: Any) -> bool:
    """Whether its terms cancel, so that it stays at one value."""
    size = abs(interval.operands[0].start if interval.function in _SUMS else interval.start)
    return bool(
        abs(interval.end - interval.start) <= _LEVEL_SEEN * size
        and spread <= _LEVEL_PROVED * size
        and abs(interval.at((interval.input.start + interval.input.end) / 2) - interval.start) <= _LEVEL_SEEN * size
    )


def _chained(interval: Interval) -> Extent:
    """Bounds on the derivative, by the chain rule."""
    if interval.function in (min, max):  # it follows one or another
        return hull(
            [slope for each in interval.operands for slope in (each.slope() if type(each) is Interval else (0.0,))]
        )
    extents = [_extent(each) for each in interval.operands]
    terms = [
        [inner * outer for outer in derivative(*extents) for inner in operand.slope()]
        for operand, derivative in zip(interval.operands, DERIVATIVES[interval.function], strict=True)
        if type(operand) is Interval
    ]
    if not all(is_finite(each) for term in terms for each in term):
        raise OverflowError
    if len(terms) == 1:
        return terms[0] if len(terms[0]) <= 2 else hull(terms[0])
    return [one + other for one, other in zip(hull(terms[0]), hull(terms[1]), strict=True)]


def _enclosed(interval: Interval) -> Extent:
    """Bounds on a figure that is not monotone, from those of its operands and of its derivative."""
    first, *others = map(_extent, interval.operands)
    corners = [apply(interval.function, a, *b) for a in first for b in (zip(*others, strict=True) if others else [()])]
    if len(corners) == 2:
        return corners
    lowest, highest = hull(corners)
    if interval.steps:
        return lowest, highest
    down, up = hull(interval.slope())  # it can stray from either end only as far as its slope takes it
    down, up = apply(min, down, 0.0), apply(max, up, 0.0)
    return apply(max, lowest, interval.start + down, interval.end - up), apply(
        min, highest, interval.start + up, interval.end - down
    )
