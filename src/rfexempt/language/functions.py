"""The operators and functions of formulas. Each gives a finite real number, or raises."""

import ast
import math
import operator
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import partial
from typing import Any, NamedTuple

from rfexempt.language.numbers import at_most, below, round_each_half_up, round_half_up, trim
from rfexempt.language.varying import apply, is_finite


def _finite(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def checked(left: Any, right: Any) -> Any:
        result = operation(left, right)
        if not is_finite(result):
            raise OverflowError
        return result

    return checked


def _equal(left: Any, right: Any) -> bool:
    if isinstance(left, str | int | tuple) or isinstance(right, str | int | tuple):
        return bool(left == right)
    return at_most(left, right) and at_most(right, left)


def _round(number: float, places: float = 0.0) -> float:
    if places % 1 or abs(places) > 12:
        raise ValueError
    return round_half_up(number, places)


def _round_each(numbers: Sequence[float], places: float = 0.0) -> list[float]:
    _round(0.0, places)  # raises if `places` is not a sensible whole number
    return round_each_half_up(numbers, places)


def _ceil(number: float) -> float:
    return float(math.ceil(trim(number)))


def _floor(number: float) -> float:
    return float(math.floor(trim(number)))


def from_db(decibels: float) -> float:
    return math.pow(10, decibels / 10)


def to_db(ratio: float) -> float:
    return 10 * math.log10(ratio)


OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: _finite(operator.add),
    ast.Sub: _finite(operator.sub),
    ast.Mult: _finite(operator.mul),
    ast.Div: _finite(operator.truediv),
    ast.Pow: partial(apply, math.pow),  # unlike **, it never gives a complex number or a huge integer
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Not: operator.not_,
    ast.LtE: at_most,
    ast.Lt: below,
    ast.GtE: lambda left, right: at_most(right, left),
    ast.Gt: lambda left, right: below(right, left),
    ast.Eq: _equal,
    ast.NotEq: lambda left, right: not _equal(left, right),
}


class UnitRule(Enum):
    """What unit the result of a function has."""

    OF_FIRST = auto()  # that of its first argument
    OF_ALL = auto()  # the one that all its arguments share
    PLAIN = auto()  # none
    ROOT = auto()  # the square root of that of its argument
    FROM_DECIBELS = auto()
    TO_DECIBELS = auto()


class Function(NamedTuple):
    """A function of formulas. To add one, add a line to FUNCTIONS and list it in docs/reference/rule-language.md.

    The search across a band must know how a function runs. A smooth one has one argument and gives its `derivative`,
    which must keep its sign and only rise or only fall. Its argument may be a vector, so write `apply(math.pow, x, 2)`
    in place of `x ** 2`. One that rounds says that it `steps`. The search knows abs, min and max by themselves.

    The search would miss the worst point of any other function, such as hypot(a, b) or a cube root through zero, so
    tests/language/test_formulas.py refuses those. Write them in the rule file with `**` and sqrt() instead.
    """

    run: Callable[..., float]
    unit: UnitRule
    derivative: Callable[[Any], Any] | None = None
    steps: bool = False
    arguments: tuple[int, int] = (1, 1)  # the fewest and the most


_LN10 = math.log(10)
FUNCTIONS = {
    "abs": Function(abs, UnitRule.OF_FIRST),
    "ceil": Function(_ceil, UnitRule.OF_FIRST, steps=True),
    "exp": Function(math.exp, UnitRule.PLAIN, lambda x: apply(math.exp, x)),
    "floor": Function(_floor, UnitRule.OF_FIRST, steps=True),
    "from_db": Function(from_db, UnitRule.FROM_DECIBELS, lambda x: _LN10 / 10 * apply(from_db, x)),
    "ln": Function(math.log, UnitRule.PLAIN, lambda x: 1 / x),
    "log10": Function(math.log10, UnitRule.PLAIN, lambda x: 1 / _LN10 / x),
    "max": Function(max, UnitRule.OF_ALL, arguments=(2, 20)),
    "min": Function(min, UnitRule.OF_ALL, arguments=(2, 20)),
    "round": Function(_round, UnitRule.OF_FIRST, steps=True, arguments=(1, 2)),
    "sqrt": Function(math.sqrt, UnitRule.ROOT, lambda x: 0.5 / apply(math.sqrt, x)),
    "to_db": Function(to_db, UnitRule.TO_DECIBELS, lambda x: 10 / _LN10 / x),
}
STEPPING = tuple(function.run for function in FUNCTIONS.values() if function.steps)
# Quicker forms that take a whole column of figures at once.
FOR_COLUMNS: dict[Callable[..., Any], Callable[..., list[float]]] = {_round: _round_each}

# These take names, not formulas, because they ask about a name rather than use its value.
OVER_GROUP = ("sum", "largest", "smallest", "all", "any", "count")
OVER_PAIR = ("first", "second", "separation")
LOOKUPS = ("given", "lowest_available", *OVER_GROUP, *OVER_PAIR)

BUILT_IN_NAMES: dict[str, float | bool] = {"pi": math.pi, "true": True, "false": False}
