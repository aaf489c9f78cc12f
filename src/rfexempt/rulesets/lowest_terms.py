"""Finding the calls of lowest_available() that may not skip a term which lacks an input or is left out as unconfirmed.

Skipping a term can only raise the result. In a rule's figure that errs on the safe side, but in a limit, a divisor
or a condition it could turn a failure into a pass.
"""

import ast
from collections.abc import Iterator
from functools import lru_cache

from rfexempt.language.formulas import Formula
from rfexempt.rulesets.model import Conditional, Notice, RuleSet, Value

_NOT_RISING = ("abs", "all", "any", "count", "separation")


@lru_cache(maxsize=32)
def needing_every_term(ruleset: RuleSet) -> frozenset[tuple[str, ...]]:
    """The arguments of each call of lowest_available() where a higher result might help a subject to pass."""
    conditions = [
        each.when
        for each in ruleset.provisions.values()
        if isinstance(each, Conditional) and not isinstance(each, Notice)
    ]
    conditions += [formula for rule in ruleset.rules for formula in (rule.when, rule.limit)]
    waiting = [(formula, False) for formula in conditions if formula] + [(rule.value, True) for rule in ruleset.rules]
    found: set[tuple[str, ...]] = set()
    seen: set[tuple[str, bool]] = set()
    for formula, safe in waiting:  # the list grows as it is walked
        rising = set(_rising(formula.tree)) if safe else set()
        found |= {names for call, names in _calls(formula) if call not in rising}
        for use in formula.uses:
            # A lookup's argument stands in the tree as a constant, at the place of the name.
            is_safe = any(each.col_offset == use.node.col_offset and _is_leaf(each) for each in rising)
            if (named := ruleset.names.get(use.name)) and (use.name, is_safe) not in seen:
                seen.add((use.name, is_safe))
                results = [case.formula for case in named.cases] if isinstance(named, Value) else []
                waiting += [(each, is_safe and each in results) for each in named.formulas()]
    return frozenset(found)


def _is_leaf(node: ast.expr) -> bool:
    return isinstance(node, ast.Name | ast.Constant)


def _calls(formula: Formula) -> Iterator[tuple[ast.Call, tuple[str, ...]]]:
    for node in ast.walk(formula.tree):
        if isinstance(node, ast.Call) and formula.part(node.func) == "lowest_available":
            yield node, tuple(map(formula.part, node.args))


def _rising(node: ast.expr) -> Iterator[ast.expr]:
    """The parts of a formula whose growth makes the whole grow, if all quantities are positive."""
    yield node
    parts: list[ast.expr] = []
    match node:
        case ast.BinOp(op=ast.Add() | ast.Mult()):
            parts = [node.left, node.right]
        case ast.BinOp(op=ast.Sub() | ast.Div()) | ast.BinOp(op=ast.Pow(), right=ast.Constant()):
            parts = [node.left]
        case ast.IfExp():
            parts = [node.body, node.orelse]
        case ast.Call(func=ast.Name(id=function)) if function not in _NOT_RISING:
            parts = node.args
    for part in parts:
        yield from _rising(part)
