"""Finding conditions that can never hold, such as `1500 < f <= 1000`, from their text alone.

Each comparison of something with a figure narrows what that thing can be. Every other part of a condition is taken as
free to be true or false, so a condition that is reported is truly impossible, while some impossible ones are missed.
"""

import ast
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import Any, NamedTuple

from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import trim
from rfexempt.rulesets.chain import own_names
from rfexempt.rulesets.model import Constant, Input, Provision, Rule, RuleSet, Value
from rfexempt.support.errors import Fault

_MOST_WAYS = 64  # a condition that can hold in more ways than this is not looked into
_ANY_NUMBER = (-math.inf, math.inf)
_COMPARISONS: dict[type[ast.cmpop], Callable[[Any, Any], bool]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


class _Demand(NamedTuple):
    """What a comparison demands of its `subject`, which is a name or any other part of a formula."""

    subject: str
    figure: float | str | bool
    is_met: Callable[[Any], bool]


Way = tuple[_Demand, ...]  # demands that must all be met for a condition to hold in this way


def figure_in(ruleset: RuleSet, node: ast.AST) -> float | str | None:
    """The number or word that a part of a formula is, directly or as the name of a constant."""
    match node:
        case ast.Constant(value=float(figure) | str(figure)):
            return figure
        case ast.UnaryOp(op=ast.USub()) if isinstance(positive := figure_in(ruleset, node.operand), float):
            return -positive
        case ast.Name() if isinstance(named := ruleset.names.get(node.id), Constant) and not named.without:
            return named.number
    return None


def links_of(chain: ast.Compare) -> list[ast.Compare]:
    """The two-sided comparisons of a chain: `a < b < c` gives `a < b` and `b < c`."""
    sides = pairwise([chain.left, *chain.comparators])
    return [
        ast.Compare(left, [op], [right], col_offset=left.col_offset, end_col_offset=right.end_col_offset)
        for op, (left, right) in zip(chain.ops, sides, strict=True)
    ]


class _Reasoner:
    """With `bounded`, an input is held to the bounds that the set declares for it."""

    def __init__(self, ruleset: RuleSet, bounded: bool) -> None:
        self.ruleset, self.bounded = ruleset, bounded
        self.known: dict[tuple[ast.expr, bool], list[Way]] = {}

    def ways(self, node: ast.expr, wanted: bool = True) -> list[Way]:
        """The ways in which a condition can come out as wanted."""
        if (node, wanted) not in self.known:
            found = self._ways(node, wanted)
            self.known[node, wanted] = found if len(found) <= _MOST_WAYS else [()]
        return self.known[node, wanted]

    def together(self, parts: Iterable[list[Way]]) -> list[Way]:
        """The ways in which several conditions can hold at once."""
        ways: list[Way] = [()]
        for part in parts:
            joined = (tuple(dict.fromkeys(one + other)) for one, other in product(ways, part))
            ways = [way for way in joined if self._is_possible(way)]
            if len(ways) > _MOST_WAYS:
                return [()]
        return ways

    def _ways(self, node: ast.expr, wanted: bool) -> list[Way]:
        match node:
            case ast.UnaryOp(op=ast.Not()):
                return self.ways(node.operand, not wanted)
            case ast.BoolOp():
                return self._joined(node.values, isinstance(node.op, ast.And), wanted)
            case ast.Compare(ops=[_, _, *_]):
                return self._joined(links_of(node), True, wanted)
            case ast.Compare() if demand := self._demand(node, wanted):
                return self.together([[(demand,)]])
            case ast.Name() if definition := self._definition(node.id):
                return self.ways(definition, wanted) or [()]  # an impossible one is reported where it is defined
            case ast.Constant():  # a plain "false" switches something off on purpose
                return [()]
        return [(_Demand(ast.dump(node), wanted, lambda value: value is wanted),)]

    def _joined(self, nodes: Sequence[ast.expr], by_and: bool, wanted: bool) -> list[Way]:
        parts = [self.ways(each, wanted) for each in nodes]
        return self.together(parts) if by_and == wanted else [way for part in parts for way in part]

    def _definition(self, name: str) -> ast.expr | None:
        named = self.ruleset.names.get(name)
        is_plain = isinstance(named, Value) and not named.without and named.cases[0].when is None
        return named.cases[0].formula.tree if isinstance(named, Value) and is_plain else None

    def _demand(self, node: ast.Compare, wanted: bool) -> _Demand | None:
        compare, sides = _COMPARISONS[type(node.ops[0])], (node.left, node.comparators[0])
        left, right = (figure_in(self.ruleset, side) for side in sides)
        subject = sides[right is None]
        name = subject.id if isinstance(subject, ast.Name) else ast.dump(subject)
        if left is None and right is not None:
            return _Demand(name, right, lambda value: compare(value, right) is wanted)
        if right is None and left is not None:
            return _Demand(name, left, lambda value: compare(left, value) is wanted)
        return None

    def _is_possible(self, way: Way) -> bool:
        for subject in {each.subject for each in way}:
            demands = [each for each in way if each.subject == subject]
            values = self._values_to_try(subject, [each.figure for each in demands])
            if not any(all(each.is_met(value) for each in demands) for value in values):
                return False
        return True

    def _values_to_try(self, subject: str, figures: list[float | str | bool]) -> Sequence[float | str | bool]:
        """If any value meets demands that name these figures, then one of the values returned does."""
        spec = self.ruleset.names.get(subject) if self.bounded else None
        numbers = [each for each in figures if isinstance(each, float)]
        if not numbers:
            return spec.choices if isinstance(spec, Input) and spec.choices else [*figures, "anything else"]
        values = [each + side * 1e-9 * max(abs(each), 1e-9) for each in numbers for side in (-1, 0, 1)]
        low, high = self._bounds(subject) if self.bounded else _ANY_NUMBER
        return [each for each in (*values, low, high) if low <= each <= high and math.isfinite(each)]

    def _bounds(self, name: str) -> tuple[float, float]:
        """The least and the most of an input, or of a value that only converts one, as `frequency_mhz / 1000` does."""
        if isinstance(spec := self.ruleset.names.get(name), Input):
            low = spec.above if spec.at_least is None else spec.at_least
            return -math.inf if low is None else low, math.inf if spec.at_most is None else spec.at_most
        match self._definition(name):
            case ast.BinOp(ast.Name(other), ast.Mult() | ast.Div() as sign, ast.Constant(float(figure))) if figure > 0:
                factor = figure if isinstance(sign, ast.Mult) else 1 / figure
                low, high = self._bounds(other)
                return trim(low * factor), trim(high * factor)
        return _ANY_NUMBER

    def impossible_part(self, tree: ast.expr) -> ast.expr | None:
        """The smallest comparison or conjunction in a formula that can never hold."""
        parts = [node for node in ast.walk(tree) if isinstance(node, ast.Compare | ast.BoolOp)]
        return next((node for node in reversed(parts) if not self.ways(node)), None)


def impossible_conditions(ruleset: RuleSet) -> dict[str, Fault]:
    """A fault for each provision that has such a condition, by the provision's id."""
    own, found = own_names(ruleset.files), {}
    # A shared or inherited file may guard against inputs that this set's bounds keep out anyway.
    reasoners = {bounded: _Reasoner(ruleset, bounded) for bounded in (True, False)}
    for provision in ruleset.provisions.values():
        for formula in provision.formulas():
            if fault := _fault(reasoners[formula.place.source.name in own], provision, formula):
                found[provision.id] = fault
                break
    return found


def _fault(reasoner: _Reasoner, provision: Provision, formula: Formula) -> Fault | None:
    if part := reasoner.impossible_part(formula.tree):
        message = f'in "{provision.id}", the condition {formula.part(part)} can never hold'
        hint = 'check its figures, their units and its signs, and whether "and" should be "or"'
        return Fault(formula.place_of(part), message, hint, "unreachable")
    for before, why in _tried_before(reasoner, provision, formula):
        if before and not reasoner.together([before, reasoner.ways(formula.tree)]):
            message = f'in "{provision.id}", the condition {formula.text} can never hold {why}'
            return Fault(formula.place, message, "change one of the conditions", "unreachable")
    return None


def _tried_before(reasoner: _Reasoner, provision: Provision, formula: Formula) -> Iterator[tuple[list[Way], str]]:
    """What must already be so when this condition is tried, with the words that say it."""
    if isinstance(provision, Rule) and formula is provision.when:
        procedure = (
            reasoner.ruleset.group if provision in reasoner.ruleset.group.rules else reasoner.ruleset.transmitter
        )
        for route in procedure.routes:
            if provision in route.rules and route.when:
                yield reasoner.ways(route.when.tree), f"where that of its route does ({route.when.text})"
    elif isinstance(provision, Value) and formula in (conditions := [case.when for case in provision.cases]):
        earlier = filter(None, conditions[: conditions.index(formula)])
        yield reasoner.together(reasoner.ways(each.tree, False) for each in earlier), "after the cases above it"
