"""Running parsed formulas on simpleeval. Trees are shared between threads; evaluators never are."""

import ast
import threading
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, Protocol

from simpleeval import InvalidExpression, SimpleEval

from rfexempt.language.formulas import Formula
from rfexempt.language.functions import ARITHMETIC, COMPARISONS, FUNCTIONS, LOOKUPS, OPERATORS
from rfexempt.language.many import lifted, lifted_comparison, lifted_finite
from rfexempt.support.errors import Fault, RuleError

_NODES = (ast.Constant, ast.Name, ast.UnaryOp, ast.BinOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.Call)
_CAUSES = {
    ZeroDivisionError: "it divides by zero",
    OverflowError: "a number grows too large",
    ValueError: "a root, power, logarithm or rounding has no real result",
}


class Names(Protocol):
    """Where a formula gets its names. If `turns` is a list, each comparison and rounding is logged in it.

    If `many` is a dict, a name may stand for the figures of many rows, and each formula's result is kept there.
    """

    turns: list[Hashable] | None
    many: dict[Formula, Any] | None

    def __getitem__(self, name: str, /) -> Any: ...

    def call(self, function: str, names: tuple[str, ...]) -> Any: ...


def _new_evaluator(logging: bool = False, many: bool = False) -> Any:
    """A simpleeval evaluator that knows only the rule language. It is for one thread."""

    def lookup(function: str, *names: str) -> Any:
        return evaluator.names.call(function, names)

    def logged(operation: Callable[..., Any]) -> Callable[..., Any]:
        def run_and_log(*arguments: Any) -> Any:
            result = operation(*arguments)
            evaluator.names.turns.append(result)
            return result

        return run_and_log

    operators = OPERATORS | ({op: logged(compare) for op, compare in COMPARISONS.items()} if logging else {})
    functions = {name: logged(f.run) if logging and f.steps else f.run for name, f in FUNCTIONS.items()}
    if many:
        operators = {op: lifted(operation) for op, operation in operators.items()}
        operators |= {op: lifted_finite(operation) for op, operation in ARITHMETIC.items()}
        operators |= {op: lifted_comparison(f, op not in (ast.Eq, ast.NotEq)) for op, f in COMPARISONS.items()}
        functions = {name: lifted(function) for name, function in functions.items()}
    evaluator = SimpleEval(operators, functions | {name: partial(lookup, name) for name in LOOKUPS}, names={})
    evaluator.nodes = {node: evaluator.nodes[node] for node in _NODES}
    return evaluator


class _PerThread(threading.local):
    def __init__(self) -> None:
        self.plain, self.logging = _new_evaluator(), _new_evaluator(logging=True)
        self.many = _new_evaluator(many=True)


_evaluators = _PerThread()


def run(formula: Formula, names: Names) -> Any:
    if (kept := names.many) is None:
        return _run(formula, names, _evaluators.plain if names.turns is None else _evaluators.logging)
    if formula not in kept:
        kept[formula] = _run(formula, names, _evaluators.many)
    return kept[formula]


def _run(formula: Formula, names: Names, evaluator: Any) -> Any:
    outer, evaluator.names = evaluator.names, names
    try:
        return evaluator.eval(formula.text, formula.tree)
    except (ArithmeticError, ValueError, InvalidExpression) as error:
        message = f"formula cannot be worked out: {_CAUSES.get(type(error), error)}"
        raise RuleError(Fault(formula.place, message, code="arithmetic")) from None
    finally:
        evaluator.names = outer
