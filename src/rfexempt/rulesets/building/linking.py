"""Checking, before anything is evaluated, that every formula makes sense: names, cycles, types and levels."""

import ast
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from rfexempt.language.formulas import Formula, Use
from rfexempt.language.functions import FUNCTIONS, OVER_GROUP, OVER_PAIR
from rfexempt.rulesets.building.builder import Builder
from rfexempt.rulesets.model import (
    VERDICT_NAMES,
    VERDICT_PASSED,
    BandTable,
    Conditional,
    Constant,
    Grid,
    Input,
    Level,
    Named,
    Notice,
    Provision,
    Requirement,
    Rule,
    Value,
)
from rfexempt.support import limits
from rfexempt.support.errors import Fault, suggest


class Kind(NamedTuple):
    """The type of a formula, named as a message names it. For a choice, `words` are the values that it can have."""

    name: str
    words: tuple[str, ...] = ()


NUMBER, FLAG, POINT, UNKNOWN = Kind("a number"), Kind("true or false"), Kind("a point"), Kind("unknown")
_WORD = "a word"
_TAKES = {"all": FLAG, "any": FLAG, "count": FLAG, "separation": POINT}


def link(
    provisions: Mapping[str, Provision], left_out: Iterable[Formula], outcomes: list[str], builder: Builder
) -> dict[str, frozenset[str]]:
    """Tell the builder what is wrong, and return every name that each name depends on, in order of dependence.

    `left_out` belong to entries that were left out, so only their names are checked.
    """
    linker = _Linker(provisions, outcomes, builder)
    for named in linker.in_dependency_order():
        linker.define(named)
    for provision in provisions.values():
        linker.check(provision)
    for formula in left_out:
        for use in formula.uses:
            linker.is_known(formula, use)
    return linker.reach


class _Linker:
    def __init__(self, provisions: Mapping[str, Provision], outcomes: list[str], builder: Builder) -> None:
        self.names = {name: each for name, each in provisions.items() if isinstance(each, Named)}
        self.broken, self.faults, self.faulty = builder.broken, builder.faults, builder.faulty
        rules = (*(name for name, each in provisions.items() if isinstance(each, Rule)), *self.broken)
        kinds = (FLAG, NUMBER, Kind(_WORD, (*outcomes, *self.broken)), Kind(_WORD, rules))
        self.kinds = dict(zip(VERDICT_NAMES, kinds, strict=True))
        self.reach = {name: frozenset([name]) for name in (*VERDICT_NAMES, *self.broken)}
        for each in provisions.values():
            if isinstance(each, Requirement):  # where it does not apply, its outcome and its rule are ""
                self.kinds |= {
                    n: Kind(k.name, k.words and (*k.words, "")) for n, k in zip(each.names, kinds, strict=True)
                }
                self.reach |= {name: frozenset([name, VERDICT_PASSED]) for name in each.names}
        self.verdict_names = list(self.kinds)
        self.depths: dict[str, int] = {}
        self.after_verdict = set(self.verdict_names)

    def fault(self, formula: Formula, node: ast.expr, message: str, hint: str = "", code: str = "formula") -> None:
        self.faulty.add(formula.place)
        self.faults.append(Fault(formula.place_of(node), message, hint, code))

    def in_dependency_order(self) -> list[Named]:
        graph = {
            name: {use.name: (formula, use) for formula in named.formulas() for use in formula.uses}
            for name, named in self.names.items()
        }
        order: list[Named] = []
        done: set[str] = set()
        for start in graph:
            path = {} if start in done else {start: iter(graph[start])}  # depth first, without recursion
            while path:
                name = next(reversed(path))
                if (used := next(path[name], None)) is None:
                    del path[name]
                    done.add(name)
                    order.append(self.names[name])
                elif used in path:
                    circle = [*list(path)[list(path).index(used) :], used]
                    formula, use = graph[used][circle[1]]
                    message = f"these values depend on each other in a circle: {' -> '.join(circle)}"
                    self.fault(formula, use.node, message, code="cycle")
                elif used in graph and used not in done:
                    path[used] = iter(graph[used])
        return order

    def define(self, named: Named) -> None:
        name, formulas = named.id, list(named.formulas())
        uses = [use for formula in formulas for use in formula.uses]
        depth = max((f.depth for f in formulas), default=0) + max((self.depths.get(u.name, 0) for u in uses), default=0)
        if depth > limits.CHAIN_DEPTH:
            message = f'"{name}" rests on a chain of values nested deeper than the limit of {limits.CHAIN_DEPTH} levels'
            self.faults.append(Fault(named.place, message, code="formula"))
            return
        self.depths[name] = depth + 2  # the engine's own calls between one formula and the next
        self.reach[name] = frozenset([name]).union(*(self.reach.get(use.name, ()) for use in uses))
        if any(self.is_own_verdict(use) for use in uses):
            self.after_verdict.add(name)
        if isinstance(named, Input):
            self.kinds[name] = {"number": NUMBER, "flag": FLAG, "point": POINT}.get(
                named.type, Kind(_WORD, named.choices)
            )
        elif isinstance(named, Value):
            results = [*(case.formula for case in named.cases), *filter(None, [named.without])]
            self.kinds[name] = self.common([(formula, formula.tree) for formula in results])
        else:
            self.kinds[name] = NUMBER

    def is_own_verdict(self, use: Use) -> bool:
        return use.name in self.after_verdict and use.lookup not in (*OVER_GROUP, *OVER_PAIR)

    def check(self, provision: Provision) -> None:
        formulas = list(provision.formulas())
        conditions: list[Formula | None] = []
        if isinstance(provision, Value):
            conditions = [case.when for case in provision.cases]
        elif isinstance(provision, Rule) and provision.met_when:
            conditions = [provision.when, provision.met_when, provision.limit]
        elif isinstance(provision, Rule | Conditional):
            conditions = [provision.when]
        if isinstance(provision, Grid):
            formulas += provision.cell_formulas()
            conditions = [provision.rows.linear_when, provision.columns.linear_when]
            self.bare_names(provision.rows.by, provision.columns.by)
        elif isinstance(provision, BandTable):
            self.check_bands(provision)
        elif isinstance(provision, Rule):
            self.bare_names(*provision.figures, *provision.also_report)
        for formula in formulas:
            for use in formula.uses:
                self.check_use(provision, formula, use)
            listed_only = isinstance(provision, Rule) and formula in (*provision.figures, *provision.also_report)
            if formula in conditions or not (listed_only or isinstance(provision, Value)):
                self.expect(formula, formula.tree, FLAG if formula in conditions else NUMBER)

    def check_bands(self, table: BandTable) -> None:
        self.bare_names(table.by)
        moving = {name for name in self.reach.get(table.by.text, ()) if isinstance(self.names.get(name), Input)}
        for band in table.bands if table.beyond == "nearest" else ():
            for use in band.formula.uses:
                if use.name != table.by.text and moving & self.reach.get(use.name, frozenset()):
                    message = f'beyond the edge only "{table.by.text}" is held still, and "{use.name}" moves with it'
                    self.fault(band.formula, use.node, message, f'write the formula in terms of "{table.by.text}"')

    def bare_names(self, *formulas: Formula) -> None:
        for formula in formulas:
            if not isinstance(formula.tree, ast.Name) or formula.text != formula.tree.id:
                self.fault(formula, formula.tree, "this must be a name, not a formula", 'name it under "values"')

    def is_known(self, formula: Formula, use: Use) -> bool:
        known = use.name in self.names or use.name in self.verdict_names
        if not known and use.name not in self.broken:
            keys = {each.key: each.id for each in self.names.values() if isinstance(each, Input)}
            hint = suggest(keys.get(use.name, use.name), [*self.names, *self.verdict_names])
            self.fault(formula, use.node, f'unknown name "{use.name}"', hint, "unknown-name")
        return known

    def check_use(self, owner: Provision, formula: Formula, use: Use) -> None:
        if not self.is_known(formula, use):
            return
        name, named = use.name, self.names.get(use.name)
        if use.lookup in OVER_GROUP:
            home, reads = Level.GROUP, [Level.TRANSMITTER, *([] if use.lookup in ("sum", "count") else [Level.PAIR])]
        elif use.lookup in OVER_PAIR:
            home, reads = Level.PAIR, [Level.TRANSMITTER]
        else:
            home, reads = owner.level, [owner.level]
        if home != owner.level:
            self.fault(formula, use.node, f"{use.lookup}() works only in a formula that is per {home}")
        elif named and named.level not in reads and (use.lookup or not isinstance(named, Constant)):
            hints = {
                Level.GROUP: f"write sum({name}), largest({name}) or all({name})",
                Level.PAIR: f"write first({name})",
            }
            message = f'"{name}" has a value per {named.level}, which cannot be used like this per {owner.level}'
            self.fault(formula, use.node, message, "" if use.lookup else hints.get(owner.level, ""))
        elif use.lookup == "given" and not isinstance(named, Input):
            self.fault(formula, use.node, f'given() takes an input, and "{name}" is not one')
        elif isinstance(owner, Constant) and not isinstance(named, Constant):
            self.fault(formula, use.node, f'a constant cannot depend on "{name}"')
        elif self.is_own_verdict(use) and (owner.level == Level.PAIR or not isinstance(owner, Named | Notice)):
            self.fault(formula, use.node, f'"{name}" is known only once the verdict has been reached')

    def expect(self, formula: Formula, node: ast.expr, wanted: Kind, found: Kind | None = None) -> None:
        found = found or self.kind(formula, node)
        if found.name != wanted.name and UNKNOWN not in (found, wanted):
            self.fault(formula, node, f'"{formula.part(node)}" is {found.name}, where {wanted.name} is needed')

    def common(self, parts: list[tuple[Formula, ast.expr]]) -> Kind:
        kinds = [self.kind(formula, node) for formula, node in parts]
        for (formula, node), kind in zip(parts, kinds, strict=True):
            self.expect(formula, node, kinds[0], kind)
        return Kind(kinds[0].name, tuple(dict.fromkeys(word for kind in kinds for word in kind.words)))

    def kind(self, formula: Formula, node: ast.expr) -> Kind:
        operands: list[ast.expr]
        match node:
            case ast.Constant(value=str(word)):
                return Kind(_WORD, (word,))
            case ast.Constant(value=value):
                return FLAG if isinstance(value, bool) else NUMBER
            case ast.Name(id=name):
                return self.kinds.get(name, UNKNOWN)
            case ast.IfExp():
                self.expect(formula, node.test, FLAG)
                return self.common([(formula, node.body), (formula, node.orelse)])
            case ast.Compare():
                self.check_comparison(formula, node)
                return FLAG
            case ast.Call(func=ast.Name(id=function)) if function not in FUNCTIONS:
                return self.lookup_kind(formula, function, node.args)
            case ast.BoolOp():
                result, operands = FLAG, node.values
            case ast.UnaryOp():
                result, operands = FLAG if isinstance(node.op, ast.Not) else NUMBER, [node.operand]
            case _:
                result, operands = NUMBER, node.args if isinstance(node, ast.Call) else _sides(node)
        for operand in operands:
            self.expect(formula, operand, result)
        return result

    def check_comparison(self, formula: Formula, node: ast.Compare) -> None:
        sides = [(side, self.kind(formula, side)) for side in (node.left, *node.comparators)]
        for op, ((left, left_kind), (right, right_kind)) in zip(node.ops, pairwise(sides), strict=True):
            wanted = left_kind if isinstance(op, ast.Eq | ast.NotEq) else NUMBER
            self.expect(formula, left, wanted, left_kind)
            self.expect(formula, right, wanted, right_kind)
            if left_kind.words and right_kind.words and not set(left_kind.words) & set(right_kind.words):
                message = f"{formula.part(left)} is never {formula.part(right)}"
                known = [word for word in left_kind.words if word not in self.broken]
                self.fault(formula, right, message, suggest(right_kind.words[0], known))

    def lookup_kind(self, formula: Formula, function: str, arguments: list[ast.expr]) -> Kind:
        if function == "given":
            return FLAG
        wanted = _TAKES.get(function, NUMBER)
        for argument in arguments:
            found = self.kinds.get(formula.part(argument), UNKNOWN)
            if function in ("first", "second") and found in (FLAG, UNKNOWN):
                return found
            self.expect(formula, argument, wanted, found)
        return FLAG if function in ("all", "any") else NUMBER


def _sides(node: ast.expr) -> list[ast.expr]:
    return [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]
