"""Running parsed formulas on simpleeval. Trees are shared between threads; evaluators never are."""

import ast
import threading
from functools import partial
from typing import Any, Protocol

from simpleeval import InvalidExpression, SimpleEval

from rfexempt.language.formulas import Formula, UnitLiteral
from rfexempt.language.functions import FUNCTIONS, LOOKUPS, OPERATORS
from rfexempt.language.varying import apply
from rfexempt.support.errors import Fault, RuleError

_NODES = (ast.Constant, ast.Name, ast.UnaryOp, ast.BinOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.Call)
_CAUSES = {
    ZeroDivisionError: "it divides by zero",
    OverflowError: "a number grows too large",
    ValueError: "a root, power, logarithm or rounding has no real result",
}


class Names(Protocol):
    """Where a formula gets its names. If `vector_cache` is a dict, each formula's result is kept there for reuse."""

    vector_cache: dict[Formula, Any] | None

    def __getitem__(self, name: str, /) -> Any: ...

    def call(self, function: str, names: tuple[str, ...]) -> Any: ...


class _PerThread(threading.local):
    """A simpleeval evaluator that knows only the rule language."""

    def __init__(self) -> None:
        def lookup(function: str, *names: str) -> Any:
            return evaluator.names.call(function, names)

        functions = {name: partial(apply, function.run) for name, function in FUNCTIONS.items()}
        evaluator = SimpleEval(OPERATORS, functions | {name: partial(lookup, name) for name in LOOKUPS}, names={})
        evaluator.nodes = {node: evaluator.nodes[node] for node in _NODES}
        evaluator.nodes[UnitLiteral] = evaluator.nodes[ast.Constant]
        self.evaluator = evaluator


_thread = _PerThread()


def run(formula: Formula, names: Names) -> Any:
    if (kept := names.vector_cache) is not None and formula in kept:
        return kept[formula]
    evaluator = _thread.evaluator
    outer, evaluator.names = evaluator.names, names
    try:
        result = evaluator.eval(formula.text, formula.tree)
    except (ArithmeticError, ValueError, InvalidExpression) as error:
        message = f"formula cannot be worked out: {_CAUSES.get(type(error), error)}"
        raise RuleError(Fault(formula.place, message, code="arithmetic")) from None
    finally:
        evaluator.names = outer
    if kept is not None:
        kept[formula] = result
    return result
