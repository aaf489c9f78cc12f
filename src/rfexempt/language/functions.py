"""The operators and functions of formulas. Each gives a finite real number or raises."""

import ast
import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from rfexempt.language.numbers import at_most, below, round_half_up, trim


def _finite(operation: Callable[[float, float], float]) -> Callable[[float, float], float]:
    def checked(left: float, right: float) -> float:
        result = operation(left, right)
        if result - result:  # true only for infinity and NaN
            raise OverflowError
        return result

    return checked


def _equal(left: float | str | bool, right: float | str | bool) -> bool:
    return left == right or (isinstance(left, float) and isinstance(right, float) and trim(left) == trim(right))


def _round(number: float, places: float = 0.0) -> float:
    if places % 1 or abs(places) > 12:
        raise ValueError
    return round_half_up(number, places)


COMPARISONS: dict[type[ast.AST], Callable[[Any, Any], bool]] = {
    ast.LtE: at_most,
    ast.Lt: below,
    ast.GtE: lambda left, right: at_most(right, left),
    ast.Gt: lambda left, right: below(right, left),
    ast.Eq: _equal,
    ast.NotEq: lambda left, right: not _equal(left, right),
}
ARITHMETIC = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    **{node: _finite(operation) for node, operation in ARITHMETIC.items()},
    ast.Pow: math.pow,  # unlike **, it never gives a complex number or a huge integer
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Not: operator.not_,
    **COMPARISONS,
}


class Function(NamedTuple):
    run: Callable[..., float]
    least: int = 1
    most: int = 1
    steps: bool = False  # whether its graph jumps


FUNCTIONS = {
    "abs": Function(abs),
    "ceil": Function(lambda number: float(math.ceil(trim(number))), steps=True),
    "exp": Function(math.exp),
    "floor": Function(lambda number: float(math.floor(trim(number))), steps=True),
    "from_db": Function(lambda decibels: math.pow(10, decibels / 10)),
    "ln": Function(math.log),
    "log10": Function(math.log10),
    "max": Function(max, 2, 20),
    "min": Function(min, 2, 20),
    "round": Function(_round, 1, 2, steps=True),
    "sqrt": Function(math.sqrt),
    "to_db": Function(lambda ratio: 10 * math.log10(ratio)),
}

# These take names, not formulas, because they ask about a name rather than use its value.
OVER_GROUP = ("sum", "largest", "smallest", "all", "any", "count")
OVER_PAIR = ("first", "second", "separation")
LOOKUPS = ("given", "lowest_available", *OVER_GROUP, *OVER_PAIR)

BUILT_IN_NAMES: dict[str, float | bool] = {"pi": math.pi, "true": True, "false": False}
