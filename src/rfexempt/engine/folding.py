"""Simplifying formulas once for all the rows that give the same inputs.

The results are still trees for simpleeval, with the same operations in the same order. Whatever is not
certain to act as in the plain engine becomes UNKNOWN, a name that has no value, so reaching it raises.
"""

import ast
from collections.abc import Callable, Mapping
from typing import Any

from simpleeval import InvalidExpression

from rfexempt.engine.absent import Absent
from rfexempt.language.errors import RuleError
from rfexempt.language.formulas import Formula
from rfexempt.language.functions import LOOKUPS
from rfexempt.rulesets.model import VERDICT_NAMES, Constant, Input, RuleSet, Value

UNKNOWN = ast.Name("?")
FAILURES = (ArithmeticError, ValueError, InvalidExpression, Absent, RuleError)
_LARGEST = 300  # nodes; written out in full, a chain of named values could double at each link
_MOST_CASES = 20
_WHOLE_ROW = -1


def parts(node: ast.expr) -> list[ast.expr]:
    match node:
        case ast.UnaryOp():
            return [node.operand]
        case ast.BinOp():
            return [node.left, node.right]
        case ast.BoolOp():
            return node.values
        case ast.Compare():
            return [node.left, *node.comparators]
        case ast.IfExp():
            return [node.test, node.body, node.orelse]
        case ast.Call():
            return node.args
    return []


def _with_parts(node: ast.expr, new: list[ast.expr]) -> ast.expr:
    match node:
        case ast.UnaryOp():
            return ast.UnaryOp(node.op, new[0])
        case ast.BinOp():
            return ast.BinOp(new[0], node.op, new[1])
        case ast.BoolOp():
            return ast.BoolOp(node.op, new)
        case ast.Compare():
            return ast.Compare(new[0], node.ops, new[1:])
        case ast.IfExp():
            return ast.IfExp(*new)
        case ast.Call():
            return ast.Call(node.func, new, [])
    return node


def _is_condition(node: ast.expr) -> bool:
    return isinstance(node, ast.Compare | ast.BoolOp) or isinstance(getattr(node, "op", None), ast.Not)


def names_in(node: ast.expr) -> list[str]:
    return [node.id] if isinstance(node, ast.Name) else [name for part in parts(node) for name in names_in(part)]


def _number(node: ast.expr) -> float | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, float) else None


def fold(node: ast.expr, resolve: Callable[[ast.Name | ast.Call], ast.expr], evaluator: Any) -> ast.expr:
    """Put `resolve`'s tree for each name and lookup, then work out all that has become constant."""
    if isinstance(node, ast.Name) or (isinstance(node, ast.Call) and ast.unparse(node.func) in LOOKUPS):
        return resolve(node)
    new = [fold(part, resolve, evaluator) for part in parts(node)]
    if isinstance(node, ast.IfExp) and isinstance(new[0], ast.Constant):
        return new[1] if new[0].value else new[2]
    if isinstance(node, ast.BoolOp):
        kept = []
        for part in new[:-1]:  # a part that is not constant stays, even before a deciding one: it may raise
            if not isinstance(part, ast.Constant):
                kept.append(part)
            elif bool(part.value) == isinstance(node.op, ast.Or):
                new[-1] = part
                break
        new = [*kept, new[-1]]
        if not kept:
            return new[0]
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult) and _number(new[1]) == 1:
        return new[0]
    node = _with_parts(node, new)
    if new and all(isinstance(part, ast.Constant) for part in new):
        try:
            return ast.Constant(evaluator.eval("", node))
        except FAILURES:
            return UNKNOWN
    return node


class Terms:
    """Writes formulas in terms: the largest parts that each depend on one cell of a row.

    `columns` gives the cell that each given input comes from. A term that is a condition goes into `conditions`.
    """

    def __init__(self, ruleset: RuleSet, columns: Mapping[str, int], confirmed_only: bool, evaluator: Any) -> None:
        self.ruleset, self.given, self.confirmed_only, self.evaluator = ruleset, columns, confirmed_only, evaluator
        self.columns = dict(columns)
        self.trees: dict[str, ast.expr] = {}
        self.conditions: dict[int, list[str]] = {column: [] for column in columns.values()}
        self._written_out: dict[str, ast.expr] = {}
        self._by_shape: dict[str, ast.Name] = {}

    def of(self, formula: Formula | None) -> ast.expr:
        return self._cut(fold(formula.tree, self._resolve, self.evaluator)) if formula else ast.Constant(True)

    def thresholds(self, column: int) -> dict[str, set[float]] | None:
        """The numbers that each term is compared with, if a cell's conditions hang on nothing else."""
        found: dict[str, set[float]] = {}
        waiting = [self.trees[name] for name in self.conditions[column]]
        for node in waiting:  # the list grows as it is walked
            if isinstance(node, ast.Compare):
                subjects = [part for part in parts(node) if _number(part) is None]
                subject = self._cut(subjects[0]) if len(subjects) == 1 else None
                if not isinstance(subject, ast.Name):
                    return None
                found.setdefault(subject.id, set()).update(n for n in map(_number, parts(node)) if n is not None)
            elif _is_condition(node):
                waiting += parts(node)
            elif not isinstance(node, ast.Constant):
                return None
        return found

    def share(self) -> None:
        """Let each term use the others that it contains, so that they are worked out once. Call it last."""

        def shared(node: ast.expr) -> ast.expr:
            return _with_parts(node, [self._by_shape.get(ast.dump(part)) or shared(part) for part in parts(node)])

        self.trees = {name: shared(tree) for name, tree in self.trees.items()}

    def _resolve(self, node: ast.Name | ast.Call) -> ast.expr:
        if isinstance(node, ast.Call):
            asked = ast.unparse(node.func) == "given"
            return ast.Constant(ast.literal_eval(node.args[0]) in self.given) if asked else UNKNOWN
        if node.id not in self._written_out:
            tree = self._write_out(node)
            self._written_out[node.id] = tree if sum(1 for _ in ast.walk(tree)) <= _LARGEST else UNKNOWN
        return self._written_out[node.id]

    def _write_out(self, node: ast.Name) -> ast.expr:
        named = self.ruleset.names.get(node.id)
        if named is None:
            return node if node.id in VERDICT_NAMES else UNKNOWN
        if named.unconfirmed:  # only the plain engine can tell whether a verdict rests on it
            if self.confirmed_only and named.without and named.id not in self.given:
                return fold(named.without.tree, self._resolve, self.evaluator)
            return UNKNOWN
        if named.id in self.given:
            return node
        if isinstance(named, Constant):
            return ast.Constant(named.number)
        if isinstance(named, Input):
            return ast.Constant(named.default) if isinstance(named.default, float | bool | str) else UNKNOWN
        if isinstance(named, Value):
            tree: ast.expr = UNKNOWN
            for case in reversed(named.cases):
                tree = ast.IfExp(case.when.tree, case.formula.tree, tree) if case.when else case.formula.tree
            return fold(tree, self._resolve, self.evaluator) if len(named.cases) <= _MOST_CASES else UNKNOWN
        reach = self.ruleset.reach[named.id]
        columns = {self.given[name] for name in reach if name in self.given}
        if len(columns) != 1 or not reach.isdisjoint((*self.ruleset.unconfirmed_names, *VERDICT_NAMES)):
            return UNKNOWN
        self.columns[named.id] = columns.pop()  # a table, which the plain engine reads for that cell
        return node

    def _cut(self, node: ast.expr) -> ast.expr:
        columns = {self.columns.get(name, _WHOLE_ROW) for name in names_in(node)}
        if len(columns) != 1 or _WHOLE_ROW in columns:
            return _with_parts(node, [self._cut(part) for part in parts(node)])
        if isinstance(node, ast.Name):
            return node
        if (shape := ast.dump(node)) not in self._by_shape:
            name, column = f"#{len(self.trees)}", columns.pop()
            self._by_shape[shape], self.trees[name], self.columns[name] = ast.Name(name), node, column
            if _is_condition(node):
                self.conditions[column].append(name)
        return self._by_shape[shape]
