"""Describing a gap: an input that no rule covers, and the rule that leaves it uncovered."""

import ast
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rfexempt.authoring.checking.probes import described
from rfexempt.engine.absent import Absent
from rfexempt.engine.checks.conditions import links_of
from rfexempt.engine.decision import Blocked
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.chain import own_names
from rfexempt.rulesets.model import Procedure, Requirement, RuleSet
from rfexempt.support.errors import Fault, Place, RuleError

_MOST_GAPS, _MOST_BORDERS = 20, 4
_BESIDE = 0.05  # a condition borders the gap if some input in it misses the condition by less than this share
_HINT = 'widen a condition, add a rule, or declare the case under "out_of_scope"'
_NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?")


class Miss(NamedTuple):
    """A part of a condition that an input does not meet, and by what share of the figure it misses it."""

    share: float
    place: Place
    text: str


@dataclass
class _Gap:
    """`borders` has the part that each provision misses, the nearest first. `closest` is the least share seen there."""

    subject: str
    borders: dict[str, Miss]
    closest: dict[Place, float] = field(default_factory=dict)


class Gaps:
    """The gaps within one requirement or, with none given, those of the procedure itself.

    Inputs that miss the same parts of the same conditions lie in one gap.
    """

    def __init__(self, ruleset: RuleSet, procedure: Procedure, requirement: Requirement | None = None) -> None:
        routes = (requirement or procedure).routes
        cases = (*procedure.out_of_scope, *(requirement.out_of_scope if requirement else ()))
        self.ruleset, self.own = ruleset, own_names(ruleset.files)
        self.place = (requirement or (*procedure.routes, *procedure.mandatory)[0]).place
        self.what = f'rule of "{requirement.key}"' if requirement else "rule"
        self.conditions = {rule.id: (route.when, rule.when) for route in routes for rule in route.rules}
        if procedure.requirements and not requirement:
            self.what, self.conditions = "requirement", {each.key: (None, each.when) for each in procedure.requirements}
        self.declined = {case.id: (None, case.when) for case in cases}
        self.found: dict[tuple[object, ...], _Gap] = {}
        self.without_value: dict[tuple[str, str], Fault] = {}

    def note(self, scope: Scope, blocked: Sequence[Blocked]) -> None:
        """Note an input that got no verdict. `blocked` are the provisions that it reached, but that lacked a value."""
        if blocked:
            self._note_without_value(scope, blocked[0])
            return
        misses = {
            name: [miss for formula in filter(None, formulas) for miss in _misses(formula, formula.tree, scope)]
            for name, formulas in (self.conditions | self.declined).items()
        }
        # A provision borders the gap if the input misses just one part of its condition, or no more than of any other.
        fewest = min(filter(None, map(len, misses.values())), default=0)
        near = {name: max(own, key=lambda miss: miss.share) for name, own in misses.items() if 0 < len(own) == fewest}
        key = tuple((name, miss.place) for name, miss in near.items() if math.isfinite(miss.share))
        if key not in self.found and len(self.found) < _MOST_GAPS:
            ranked = sorted(near, key=lambda name: (name in self.declined, near[name].share))
            self.found[key] = _Gap(described(scope), {name: near[name] for name in ranked})
        if gap := self.found.get(key):
            for miss in near.values():
                gap.closest[miss.place] = min(miss.share, gap.closest.get(miss.place, miss.share))

    def _note_without_value(self, scope: Scope, blocked: Blocked) -> None:
        provision, name = blocked.provision, blocked.absent.name
        if (provision.id, name) not in self.without_value:
            message = f'gap: "{provision.id}" is tried for {described(scope)}, but "{name}" has no value there'
            hint = f'extend "{name}", narrow the condition, or declare the case under "out_of_scope"'
            named = self.ruleset.names.get(name)
            related = (Fault(named.place, f'"{name}" is defined here', code="gap"),) if named else ()
            place = (getattr(provision, "when", None) or provision).place
            self.without_value[provision.id, name] = Fault(place, message, hint, "gap", related)

    def faults(self) -> Iterator[Fault]:
        yield from self.without_value.values()
        for gap in self.found.values():
            beside = {name: miss for name, miss in gap.borders.items() if gap.closest[miss.place] < _BESIDE}
            names = sorted(beside, key=lambda name: self._innocence(beside[name])) or list(gap.borders)[:1]
            borders = {gap.borders[name].place: name for name in names[:_MOST_BORDERS]}
            first, *others = borders or [self.place]
            related = tuple(Fault(place, f'"{borders[place]}" borders it too', code="gap") for place in others)
            yield Fault(first, f"gap: no {self.what} applies to {gap.subject}", _HINT, "gap", related)

    def _innocence(self, miss: Miss) -> tuple[bool, int, int]:
        """Of the conditions around a gap, the likeliest to have left it sorts first.

        That is one in the author's own files, and then one whose figure the set mentions least: a mistyped 1600 stands
        once, while the 1500 across the gap is also in a title, a summary and an example. Last, it is the less round.
        """
        mentions, figures = _NUMBER.findall(self.ruleset.content), _NUMBER.findall(miss.text)
        rarest = min(map(mentions.count, figures), default=len(mentions))
        digits = max((len(each.strip("0.")) for each in figures), default=0)
        return miss.place.source.name not in self.own, rarest, -digits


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
            parts, every = [_misses(formula, link, scope, wanted) for link in links_of(node)], True
        case ast.Compare() if isinstance(left := value(node.left), float):
            right = value(node.comparators[0])
            share = abs(left - right) / (max(abs(left), abs(right)) or 1) if isinstance(right, float) else math.inf
            return [Miss(share, formula.place_of(node), formula.part(node))]
        case _:
            return [Miss(math.inf, formula.place_of(node), formula.part(node))]
    if every == wanted:
        return [miss for part in parts for miss in part]
    return min(parts, key=lambda part: (len(part), sum(miss.share for miss in part)))
