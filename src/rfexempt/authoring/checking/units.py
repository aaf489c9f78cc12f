"""Finding comparisons and sums of unlike units.

A bare number may carry a unit of its own, as a slope or a conversion does, so a product with one has no known unit.
"""

import ast
from collections.abc import Iterator
from itertools import pairwise

from rfexempt.language.formulas import Formula
from rfexempt.language.units import DECIBEL, spelling
from rfexempt.rulesets.model import Rule, RuleSet, Value
from rfexempt.support.errors import Fault

_KEEP_UNIT = ("abs", "ceil", "floor", "round", "min", "max", "sum", "largest", "smallest", "first", "second")


def unit_faults(ruleset: RuleSet) -> Iterator[Fault]:
    def unit(formula: Formula, node: ast.expr) -> str:
        match node:
            case ast.Name() | ast.Constant() if named := ruleset.names.get(formula.part(node)):
                return named.unit
            case ast.Call(func=ast.Name(id=function)) if function in _KEEP_UNIT:
                return unit(formula, node.args[0])
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                sides = {unit(formula, node.left), unit(formula, node.right)} - {""}
                return sides.pop() if len(sides) == 1 and not in_decibels(*sides) else ""
            case ast.BinOp(op=ast.Mult() | ast.Div(), right=ast.Call(func=ast.Name(id="from_db"))):
                return unit(formula, node.left)
            case ast.BinOp(op=ast.Div()):
                over, under = unit(formula, node.left), unit(formula, node.right)
                simple = over.isalpha() and under.isalpha() and not (in_decibels(over) or in_decibels(under))
                return f"{over}/{under}" if simple and over != under else ""
            case ast.IfExp():
                return unit(formula, node.body) or unit(formula, node.orelse)
        return ""

    def in_decibels(symbol: str) -> bool:
        return bool(ruleset.units.get(symbol).decibels)

    def unlike(formula: Formula, node: ast.expr, other: str, what: str) -> Iterator[Fault]:
        own = unit(formula, node)
        if own and other and spelling(own) != spelling(other):
            message = f'"{formula.part(node)}" is in {own}, but {what} is in {other}'
            yield Fault(formula.place_of(node), message, "use a name in the same unit, or convert it", "units")

    for provision in ruleset.provisions.values():
        for formula in provision.formulas():
            for node in ast.walk(formula.tree):
                sides: list[ast.expr] = []
                if isinstance(node, ast.Compare):
                    sides = [node.left, *node.comparators]
                elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
                    sides = [node.left, node.right]
                    if all(in_decibels(unit(formula, side) or DECIBEL.symbol) for side in sides):
                        continue  # levels, gains and losses do add
                elif isinstance(node, ast.Call) and formula.part(node.func) in ("min", "max", "lowest_available"):
                    sides = node.args
                for left, right in pairwise(sides):
                    yield from unlike(formula, right, unit(formula, left), f'"{formula.part(left)}"')
        if isinstance(provision, Rule):
            wanted = provision.unit or unit(provision.value, provision.value.tree)
            for formula in filter(None, (provision.value, provision.unrounded, provision.limit)):
                yield from unlike(formula, formula.tree, wanted, "the rule's figure")
        elif isinstance(provision, Value):
            for case in provision.cases:
                yield from unlike(case.formula, case.formula.tree, provision.unit, f'"{provision.id}"')
