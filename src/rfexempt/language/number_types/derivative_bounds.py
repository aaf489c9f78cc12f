"""Bounds on how steeply each operator and function follows its arguments.

Each takes, for every argument, figures between which it lies, and gives figures between which a derivative lies.
No argument of a product, quotient or power changes sign in between, so the extremes are at the corners.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from rfexempt.language.functions import FUNCTIONS
from rfexempt.language.varying import Function, apply

Extent = Sequence[Any]


def _corners(derivative: Function) -> Callable[[Extent, Extent], Extent]:
    return lambda left, right: [derivative(a, b) for a in left for b in right]


def _ends(derivative: Function) -> tuple[Callable[[Extent], Extent]]:
    return (lambda extent: [derivative(a) for a in extent],)


# One for each argument.
DERIVATIVES: dict[Function, tuple[Callable[..., Extent], ...]] = {
    operator.add: (lambda left, right: (1.0,), lambda left, right: (1.0,)),
    operator.sub: (lambda left, right: (1.0,), lambda left, right: (-1.0,)),
    operator.mul: (lambda left, right: right, lambda left, right: left),
    operator.truediv: (lambda left, right: [1 / b for b in right], _corners(lambda a, b: -a / (b * b))),
    operator.neg: (lambda extent: (-1.0,),),
    math.pow: (
        _corners(lambda a, b: b * apply(math.pow, a, b - 1)),
        _corners(lambda a, b: apply(math.pow, a, b) * apply(math.log, a)),
    ),
    **{each.run: _ends(each.derivative) for each in FUNCTIONS.values() if each.derivative},
}


def hull(figures: Extent) -> tuple[Any, Any]:
    """The least and the greatest."""
    return (figures[0], figures[0]) if len(figures) == 1 else (apply(min, *figures), apply(max, *figures))
