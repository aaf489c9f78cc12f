"""Formulas without the parts that only steer the evaluation, and would tell a reviewer nothing."""

import ast
from collections.abc import Iterator, Sequence

from rfexempt.language.formulas import syntax_tree
from rfexempt.language.functions import LOOKUPS
from rfexempt.reports.deciding_steps import DecidingSteps
from rfexempt.rulesets.model import RuleSet, Value


def ranges_in(condition: str, ruleset: RuleSet) -> str:
    """The parts of a condition that hold figures to a range, with those of the named conditions in it."""
    return " and ".join(f"({each})" for each in _ranges(syntax_tree(condition), condition, ruleset))


def _ranges(node: ast.expr, text: str, ruleset: RuleSet) -> Iterator[str]:
    named = ruleset.names.get(node.id) if isinstance(node, ast.Name) else None
    if isinstance(named, Value) and len(named.cases) == 1:
        inner = named.cases[0].formula.text
        yield from _ranges(syntax_tree(inner), inner, ruleset)
    elif isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
        yield from (each for part in node.values for each in _ranges(part, text, ruleset))
    elif _is_range(node):
        yield text[node.col_offset : node.end_col_offset]


def _is_range(node: ast.expr) -> bool:
    if isinstance(node, ast.BoolOp):
        return all(map(_is_range, node.values))
    if isinstance(node, ast.UnaryOp):
        return _is_range(node.operand)
    looks_up = any(isinstance(each, ast.Name) and each.id in LOOKUPS for each in ast.walk(node))
    return isinstance(node, ast.Compare) and not isinstance(node.ops[0], ast.Eq | ast.NotEq) and not looks_up


def branches_taken(formula: str, traces: Sequence[DecidingSteps]) -> str:
    """The formula without the half of an "if" that none of these verdicts read."""
    if " if " not in formula:
        return formula
    read = {step.name for trace in traces for step in trace.in_order()}
    for node in ast.walk(syntax_tree(formula)):
        halves = (
            [half for half in (node.body, node.orelse) if _names(half) <= read] if isinstance(node, ast.IfExp) else []
        )
        if isinstance(node, ast.IfExp) and len(halves) == 1:
            kept = formula[halves[0].col_offset : halves[0].end_col_offset]
            return branches_taken(f"{formula[: node.col_offset]}({kept}){formula[node.end_col_offset :]}", traces)
    return formula


def _names(tree: ast.expr) -> set[str]:
    functions = {id(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)}
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and id(node) not in functions} - {"pi"}
