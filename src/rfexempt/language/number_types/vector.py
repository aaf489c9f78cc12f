"""One figure for each of many rows, which a formula can use as if it were a single number.

A column may be a selection from another: some of its rows, or its distinct figures spread over the rows that repeat
them. Arithmetic is then done on that other, and kept, so that it serves every selection from it.
"""

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import count, repeat
from typing import Any

from rfexempt.language.functions import FOR_COLUMNS
from rfexempt.language.numbers import NEAR, is_at_most
from rfexempt.language.varying import Comparison, Function, Varying

Picker = Callable[[Any], Sequence[Any]]
_WORTH = 4  # a selection does its arithmetic on the whole column only if that is at most this many times its size
_SAMPLE = 256
_QUICK = (operator.lt, operator.le)  # comparisons that cost less than finding the least and the greatest figure
_FEW = 32  # rows, among which repeats are not worth looking for


class Split(Exception):
    """The rows do not agree on a comparison, so the caller must take each side apart. `mask` is true on one side."""

    def __init__(self, mask: Sequence[bool]) -> None:
        self.mask = mask


def each(value: Any) -> Iterable[Any]:
    """The figure of each row. For a plain number, that number without end."""
    return value.figures if type(value) is Vector else repeat(value)


def figures_in(value: Any, rows: int) -> Sequence[Any]:
    return value.figures if type(value) is Vector else [value] * rows


def column(figures: Sequence[Any]) -> Any:
    """The figures as a Vector, or as the one figure that they all are."""
    if figures[0] == figures[-1] and figures.count(figures[0]) == len(figures):
        return figures[0]
    return spread_over(*distinct_in(figures)) if seem_to_repeat(figures) else Vector(figures)


def spread_over(distinct: Sequence[Any], rows: "Selection") -> Any:
    """The column in which each row has the one of the distinct figures that the selection gives it."""
    if len(distinct) == 1:
        return distinct[0]
    return Vector(distinct) if len(distinct) == rows.size else Vector(distinct).selected(rows)


def seem_to_repeat(items: Sequence[Any]) -> bool:
    """Whether the first items repeat enough that it pays to work on each distinct item once."""
    return len(items) >= _FEW and len(set(sample := items[:_SAMPLE])) < 0.9 * len(sample)


def distinct_in(items: Sequence[Any]) -> tuple[list[Any], "Selection"]:
    """Each item once, in order, and the selection that gives them all back."""
    positions: dict[Any, int] = defaultdict(count().__next__)
    rows = Selection(picker(items)(positions))
    return list(positions), rows


def picker(positions: Sequence[Any]) -> Picker:
    """Takes these positions from any sequence, or these keys from any mapping."""
    return operator.itemgetter(*positions) if len(positions) > 1 else lambda items: [items[at] for at in positions]


class Selection:
    """Positions in a column, or `within` what an earlier selection took from it."""

    __slots__ = ("_after", "_own", "_pick", "_within", "size")

    def __init__(self, positions: Sequence[int], within: "Selection | None" = None) -> None:
        self.size, self._own, self._within = len(positions), positions, within
        self._pick: Picker | None = None
        self._after: dict[Selection, Selection] = {}

    @property
    def positions(self) -> Sequence[int]:
        if self._within:
            self._own, self._within = picker(self._own)(self._within.positions), None
        return self._own

    def pick(self, items: Sequence[Any]) -> Sequence[Any]:
        self._pick = self._pick or picker(self.positions)
        return self._pick(items)

    def after(self, earlier: "Selection") -> "Selection":
        if earlier not in self._after:
            self._after[earlier] = Selection(self.positions, earlier)
        return self._after[earlier]


class Vector(Varying):
    """The `figures` of all rows. A comparison that is not the same for every row raises Split."""

    __slots__ = ("_ends", "_figures", "_finite", "_kept", "_masks", "_selection", "_whole")
    rank = 1

    def __init__(self, figures: Sequence[Any]) -> None:
        self._figures = figures
        self._whole: Vector | None = None
        self._selection: Selection | None = None
        self._kept: dict[tuple[Any, ...], tuple[Vector, Sequence[Any]]] = {}
        self._masks: dict[tuple[Comparison, float, bool], Sequence[bool]] = {}
        self._ends: tuple[float, float] | None = None
        self._finite: bool | None = None

    @property
    def figures(self) -> Sequence[Any]:
        if not self._figures and self._whole is not None and self._selection:
            self._figures = self._selection.pick(self._whole.figures)
        return self._figures

    def selected(self, selection: Selection) -> "Vector":
        """The rows are taken when first needed, which for most working values is never."""
        part = Vector(())
        part._whole = self if self._whole is None else self._whole
        part._selection = selection.after(self._selection) if self._selection else selection
        return part

    def applied(self, function: Function, arguments: Sequence[Any]) -> "Vector":
        if function in (operator.mul, operator.truediv) and type(arguments[1]) is float and arguments[1] == 1:
            return self
        selection, whole = self._selection, self if self._whole is None else self._whole
        columns = [one for one in arguments if type(one) is Vector]
        if len(columns) > 1 and not (selection and all(one._selection is selection for one in columns)):
            return _mapped(function, arguments)
        wholes = [one._whole if selection and type(one) is Vector else one for one in arguments]
        key = (function, *[(id(one),) if type(one) is Vector else one for one in wholes])
        if key not in whole._kept and (not selection or len(whole._figures) <= _WORTH * selection.size):
            with suppress(ArithmeticError, ValueError):  # perhaps only in rows that are not selected
                # The operands are held so that their ids stay theirs.
                whole._kept[key] = _mapped(function, wholes), [one for one in wholes if one is not whole]
        if key not in whole._kept:
            return _mapped(function, arguments)
        return whole._kept[key][0].selected(selection) if selection else whole._kept[key][0]

    def compared(self, compare: Comparison, left: Any, right: Any) -> bool:
        if type(left) is type(right):
            mask: Sequence[bool] = _pairwise(compare, left.figures, right.figures)
        else:
            mask = self._mask(compare, right, True) if left is self else self._mask(compare, left, False)
        if any(mask) and not all(mask):
            raise Split(mask)
        return mask[0]

    def _mask(self, compare: Comparison, number: float, is_left: bool) -> Sequence[bool]:
        """How each figure compares with one number, or just one answer if that holds for all."""
        whole, selection = self._whole, self._selection
        if whole is not None and selection and len(whole._figures) <= _WORTH * selection.size:
            mask = whole._mask(compare, number, is_left)
            return selection.pick(mask) if len(mask) > 1 else mask
        if (key := (compare, number, is_left)) not in self._masks:
            figures = self.figures
            if compare not in _QUICK:  # what holds for the least and the greatest figure holds for all
                self._ends = self._ends or (min(figures), max(figures))
                ends = {compare(each, number) if is_left else compare(number, each) for each in self._ends}
                figures = figures[:1] if len(ends) == 1 else figures
            mask = list(map(compare, figures, repeat(number)) if is_left else map(compare, repeat(number), figures))
            self._masks[key] = mask if any(mask) and not all(mask) else mask[:1]
        return self._masks[key]

    def is_finite(self) -> bool:
        """False too if only their sum overflows."""
        if self._finite is None:
            self._finite = (self._whole is not None and self._whole.is_finite()) or math.isfinite(sum(self.figures))
        return self._finite


def _pairwise(compare: Comparison, lefts: Sequence[Any], rights: Sequence[Any]) -> list[bool]:
    if compare is is_at_most:  # most rows are plainly under their limit or plainly over it, and need no call
        pairs = zip(lefts, rights, strict=True)
        return [left <= right or (left - right <= NEAR * abs(right) and compare(left, right)) for left, right in pairs]
    return list(map(compare, lefts, rights))


def _mapped(function: Function, arguments: Sequence[Any]) -> Vector:
    if function in FOR_COLUMNS and Vector not in map(type, arguments[1:]):
        return Vector(FOR_COLUMNS[function](arguments[0].figures, *arguments[1:]))
    return Vector(list(map(function, *map(each, arguments))))
