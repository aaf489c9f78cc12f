"""Telling a formula's true result of 0 from the 0 that a program stores because it cannot calculate."""

import ast
import math
import operator
import re
from collections.abc import Callable
from typing import Any

from rfexempt.documents.model import Doubt
from rfexempt.documents.sheets.sheet import RECALCULATE, Sheet, span_of

NEVER_CALCULATED = Doubt("is a formula that was never calculated", (), RECALCULATE)
_LONGEST_FORMULA = 200
_LARGEST_RANGE = 100
_NEGLIGIBLE = 1e-9
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[[list[float]], float]] = {
    "SUM": math.fsum,
    "MAX": max,
    "MIN": min,
    "ABS": lambda each: abs(*each),
    "SQRT": lambda each: math.sqrt(*each),
    "POWER": lambda each: math.pow(*each),
    "LOG10": lambda each: math.log10(*each),
    "LOG": lambda each: math.log(*[*each, 10][:2]),
    "ROUND": lambda each: round(each[0], int(each[1])),
}


class _UncalculatedError(Exception):
    """A formula draws on a cell that was never calculated."""


def doubt_zeros(sheet: Sheet, suspected: bool) -> None:
    """Plain arithmetic is worked out. The 0 of any other formula is doubted if the workbook is `suspected`.

    LibreOffice keeps such a 0 when it opens and saves the file, and drops the mark by which it could be known.
    """
    unsettled = set(sheet.zero_formulas) if suspected else set()
    for (row, column), formula in sheet.zero_formulas.items():
        try:
            is_true = abs(_result(formula, sheet, unsettled)) < _NEGLIGIBLE
        except _UncalculatedError:
            is_true = False
        except (ArithmeticError, LookupError, SyntaxError, TypeError, ValueError):
            is_true = not suspected
        if is_true:
            unsettled.discard((row, column))
        else:
            unsettled.add((row, column))
            sheet.put(row, column, sheet.cells[row][column]._replace(doubt=NEVER_CALCULATED))


def _result(formula: str, sheet: Sheet, unsettled: set[tuple[int, int]]) -> float:
    def cells(name: str) -> list[float]:
        top, left, bottom, right = span_of(name.replace("_", ":"))
        if (bottom - top + 1) * (right - left + 1) > _LARGEST_RANGE:
            raise ValueError(name)
        positions = [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
        if not unsettled.isdisjoint(positions):
            raise _UncalculatedError
        stored = [sheet.cells[row][column].value for row, column in positions if column in sheet.cells.get(row, ())]
        numbers = [each for each in stored if isinstance(each, float)]
        if len(numbers) < len(stored):
            raise ValueError(name)
        return numbers

    def value(node: Any) -> float:
        match node:
            case ast.Constant(float() | int() as number):
                return float(number)
            case ast.Name(name) if "_" not in name:
                return sum(cells(name))
            case ast.UnaryOp(sign, operand):
                return _OPERATORS[type(sign)](value(operand))
            case ast.BinOp(left, sign, right):
                return _OPERATORS[type(sign)](value(left), value(right))
            case ast.Call(ast.Name(name), arguments):
                lists = (cells(each.id) if isinstance(each, ast.Name) else [value(each)] for each in arguments)
                return _FUNCTIONS[name]([number for each in lists for number in each])
        raise ValueError(formula)

    # Python gives -2^2 and 2^3^2 other meanings, so those are left alone.
    unlike = re.search(r"(?:^|[-+*/(,])-[\w$.]+\^|\^.*\^|\d[A-Za-df-z]", formula.replace(" ", ""))
    if len(formula) > _LONGEST_FORMULA or unlike or not re.fullmatch(r"[-+*/^(),:$.\w ]+", formula):
        raise ValueError(formula)
    return value(ast.parse(formula.replace("$", "").replace("^", "**").replace(":", "_").strip(), mode="eval").body)
