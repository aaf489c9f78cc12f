"""Describing a gap: an input in it, and the conditions that border it."""

import ast
import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rfexempt.authoring.checking.probes import described
from rfexempt.engine.absent import Absent
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.model import Procedure, Requirement
from rfexempt.support.errors import Fault, Place, RuleError

_MOST_GAPS, _MOST_BORDERS = 20, 4
_BESIDE = 0.05  # a condition borders the gap if some input in it misses the condition by less than this share
_HINT = 'widen a condition, add a rule, or declare the case under "out_of_scope"'

Miss = tuple[float, Place]  # by what share a part of a condition is missed, and where it stands


@dataclass
class _Gap:
    """`borders` are by how near `subject` comes to them. `closest` is how near any input in the gap does."""

    subject: str
    borders: dict[Place, str]
    closest: dict[Place, float] = field(default_factory=dict)


class Gaps:
    """Inputs that miss the same parts of the same conditions lie in one gap."""

    def __init__(self, procedure: Procedure, requirement: Requirement | None = None) -> None:
        """Those within a requirement or, in a set that has them, those where none applies."""
        routes = (requirement or procedure).routes
        cases = (*procedure.out_of_scope, *(requirement.out_of_scope if requirement else ()))
        self.place = (requirement or procedure.routes[0]).place
        self.what = f'rule of "{requirement.key}"' if requirement else "rule"
        self.conditions = {rule.id: (route.when, rule.when) for route in routes for rule in route.rules}
        if procedure.requirements and not requirement:
            self.what, self.conditions = "requirement", {each.key: (None, each.when) for each in procedure.requirements}
        self.declined = {case.id: (None, case.when) for case in cases}
        self.found: dict[tuple[object, ...], _Gap] = {}

    def note(self, scope: Scope) -> None:
        misses = {
            name: [miss for formula in filter(None, formulas) for miss in _misses(formula, formula.tree, scope)]
            for name, formulas in (self.conditions | self.declined).items()
        }
        # One part missed is a border. More are not, unless nothing is nearer.
        fewest = min(filter(None, map(len, misses.values())), default=0)
        near = {name: max(own, key=lambda miss: miss[0]) for name, own in misses.items() if own and len(own) == fewest}
        key = tuple((name, place) for name, (share, place) in near.items() if math.isfinite(share))
        if key not in self.found and len(self.found) < _MOST_GAPS:
            ranked = sorted(near, key=lambda name: (name in self.declined, near[name][0]))
            self.found[key] = _Gap(described(scope), {near[name][1]: name for name in ranked})
        if gap := self.found.get(key):
            for share, place in near.values():
                gap.closest[place] = min(share, gap.closest.get(place, share))

    def faults(self, own: Collection[str]) -> Iterator[Fault]:
        """A border in one of the files `own` leads, since that is where the author can mend it."""
        for gap in self.found.values():
            beside = [place for place in gap.borders if gap.closest[place] < _BESIDE][:_MOST_BORDERS]
            beside.sort(key=lambda place: place.source.name not in own)
            first, *others = beside or list(gap.borders)[:1] or [self.place]
            related = tuple(Fault(place, f'"{gap.borders[place]}" borders it too', code="gap") for place in others)
            yield Fault(first, f"gap: no {self.what} applies to {gap.subject}", _HINT, "gap", related)


def _misses(formula: Formula, node: ast.expr, scope: Scope, wanted: bool = True) -> list[Miss]:
    """The parts of a condition that would have to change for it to come out as wanted."""

    def value(part: ast.expr) -> object:
        try:
            return run(replace(formula, tree=part), scope)
        except (Absent, RuleError):
            return None

    if value(node) is wanted:
        return []
    match node:
        case ast.UnaryOp(op=ast.Not()):
            return _misses(formula, node.operand, scope, not wanted)
        case ast.BoolOp():
            parts, every = [_misses(formula, each, scope, wanted) for each in node.values], isinstance(node.op, ast.And)
        case ast.Compare(ops=[_, _, *_]):
            steps = zip(node.ops, pairwise([node.left, *node.comparators]), strict=True)
            parts, every = [_misses(formula, _step(op, *sides), scope, wanted) for op, sides in steps], True
        case ast.Compare() if isinstance(left := value(node.left), float):
            right = value(node.comparators[0])
            share = abs(left - right) / (max(abs(left), abs(right)) or 1) if isinstance(right, float) else math.inf
            return [(share, formula.place_of(node))]
        case _:
            return [(math.inf, formula.place_of(node))]
    if every == wanted:
        return [miss for part in parts for miss in part]
    return min(parts, key=lambda part: (len(part), sum(share for share, _ in part)))


def _step(op: ast.cmpop, left: ast.expr, right: ast.expr) -> ast.Compare:
    """One link of a chain such as a < b < c."""
    return ast.Compare(left, [op], [right], col_offset=left.col_offset, end_col_offset=right.end_col_offset)
