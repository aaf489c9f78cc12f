"""Finding the figures of a rule set that could be wrong without any of its examples failing.

Each figure is made a little higher and a little lower in a copy of the set, and the examples are run on that copy.
"""

import ast
import copy
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Any, Literal, NamedTuple, TypeVar

from rfexempt.engine.checks.examples import ExampleReport, Given, observe, read_given
from rfexempt.engine.checks.tables import follows_formula
from rfexempt.engine.groups import GroupScope, PairScope
from rfexempt.engine.scope import Scope
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.chain import layers_of
from rfexempt.rulesets.model import BandTable, Cell, Constant, Example, Grid, Heading, Named, Provision, RuleSet
from rfexempt.rulesets.provenance import content_of
from rfexempt.support.errors import Place, RfexemptError

STEP = 0.1  # the share by which a figure is made wrong
_OTHER_EDGE = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}

Kind = Literal["figure", "boundary", "band", "cell"]
Mistake = Literal["higher", "lower", "edge"]  # "edge" is < written for <=, or the reverse
T = TypeVar("T")


@dataclass(frozen=True)
class Unnoticed:
    """A figure as it is written at `place`, and the `mistakes` in it that would leave every example holding."""

    provision: str
    kind: Kind
    figure: str
    place: Place
    mistakes: tuple[Mistake, ...]

    def as_json(self) -> dict[str, Any]:
        where = {"file": self.place.source.name, "line": self.place.line, "column": self.place.column}
        return where | {
            "provision": self.provision,
            "kind": self.kind,
            "figure": self.figure,
            "mistakes": self.mistakes,
        }


class _Written(NamedTuple):
    """A figure, and the provision as it would be with each mistake in that figure."""

    kind: Kind
    figure: str
    place: Place
    mistaken: dict[Mistake, Provision]


class _Witness(NamedTuple):
    """An example that holds, and the names that are worked out when it runs."""

    provision: str
    example: Example
    given: Given
    reads: set[str]

    def notices(self, ruleset: RuleSet) -> bool:
        try:
            return bool(observe(self.given.scope(ruleset), ruleset.provisions[self.provision]).wrong_keys(self.example))
        except RfexemptError:
            return True


def unnoticed_figures(ruleset: RuleSet, report: ExampleReport) -> list[Unnoticed]:
    """In the order of the files. For an amendment, only its own figures. `report` is that of the set's examples.

    An accepted example does not count, since its figures were taken from the rules that it would test.
    """
    holding = (each for each in report.results if not each.faults and not each.example.accepted)
    witnesses = [_witness(ruleset, ruleset.provisions[each.provision], each.example) for each in holding]
    own, found = layers_of(ruleset.files)[0].files, []
    for provision in ruleset.provisions.values():
        able = [each for each in witnesses if provision.id in each.reads or not isinstance(provision, Named)]
        able.sort(key=lambda each: each.provision != provision.id)
        for written in (each for each in _written_figures(ruleset, provision) if each.place.source in own):
            copies = {mistake: _with_provision(ruleset, each) for mistake, each in written.mistaken.items()}
            missed = tuple(mistake for mistake, wrong in copies.items() if not any(x.notices(wrong) for x in able))
            found += [Unnoticed(provision.id, written.kind, written.figure, written.place, missed)] * bool(missed)
    return sorted(found, key=lambda each: (own.index(each.place.source), each.place.line, each.place.column))


def _witness(ruleset: RuleSet, provision: Provision, example: Example) -> _Witness:
    given = read_given(ruleset, provision, example)
    scope = given.scope(ruleset)
    observe(scope, provision)
    scopes: list[Scope] = [scope]
    if isinstance(scope, GroupScope):
        scopes += [*scope.pairs(), *(each.worst_case.scope for each in scope.members())]
    elif isinstance(scope, PairScope):
        scopes += [scope.first.worst_case.scope, scope.second.worst_case.scope]
    return _Witness(provision.id, example, given, {name for each in scopes for name in (*each, *each.absent)})


def _written_figures(ruleset: RuleSet, provision: Provision) -> Iterator[_Written]:
    sections = content_of(ruleset.files).sections
    band_values = [band.formula for band in provision.bands] if isinstance(provision, BandTable) else []
    for formula in dict.fromkeys(provision.formulas()):
        if formula is not getattr(provision, "without", None):  # no example can ask for --confirmed-only
            yield from _in_formula(provision, formula, "band" if formula in band_values else "figure")
    if isinstance(provision, Constant):
        text = sections["constants"][provision.id]["value"]
        yield _Written("figure", text, text.place, _both_ways(provision.number, lambda n: replace(provision, number=n)))
    elif isinstance(provision, BandTable):
        yield from _band_edges(provision, sections["tables"][provision.id])
    elif isinstance(provision, Grid):
        yield from _in_grid(ruleset, provision, sections["tables"][provision.id])


def _both_ways(number: float, with_number: Callable[[float], Provision], step: float = 0) -> dict[Mistake, Provision]:
    step = step or abs(number) * STEP or 1.0
    return {"higher": with_number(number + step), "lower": with_number(number - step)}


def _in_formula(provision: Provision, formula: Formula, kind: Kind) -> Iterator[_Written]:
    def changed(node: ast.expr, **parts: Any) -> Provision:
        other = copy.copy(node)
        vars(other).update(parts)
        return _swapped(provision, formula, replace(formula, tree=copy.deepcopy(formula.tree, {id(node): other})))

    def mistakes_in(node: ast.Constant, parent: ast.AST | None) -> dict[Mistake, Provision]:
        assert isinstance(node.value, float)
        is_places = isinstance(parent, ast.Call) and formula.part(parent.func) == "round" and node in parent.args[1:]
        mistaken = _both_ways(node.value, lambda number: changed(node, value=number), 1 if is_places else 0)
        if isinstance(parent, ast.Compare):
            at = max([parent.left, *parent.comparators].index(node) - 1, 0)
            if other := _OTHER_EDGE.get(type(parent.ops[at])):
                mistaken["edge"] = changed(parent, ops=[*parent.ops[:at], other(), *parent.ops[at + 1 :]])
        return mistaken

    parents = {child: node for node in ast.walk(formula.tree) for child in ast.iter_child_nodes(node)}
    for node in ast.walk(formula.tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, float) and not formula.part(node).isalpha():
            own_kind: Kind = "boundary" if isinstance(parents.get(node), ast.Compare) else kind
            yield _Written(own_kind, formula.part(node), formula.place_of(node), mistakes_in(node, parents.get(node)))


def _band_edges(table: BandTable, written: Mapping[str, Any]) -> Iterator[_Written]:
    """An edge that two bands share moves in both, since moving it in one leaves a gap or an overlap."""

    def moved(edge: float) -> dict[Mistake, Provision]:
        def to(number: float) -> Provision:
            ends = [[number if each == edge else each for each in (band.start, band.end)] for band in table.bands]
            bands = (band._replace(start=start, end=end) for band, (start, end) in zip(table.bands, ends, strict=True))
            return replace(table, bands=tuple(bands))

        return _both_ways(edge, to)

    texts = {float(band[end]): band[end] for band in written["bands"] for end in ("from", "to")}
    return (_Written("boundary", text, text.place, moved(edge)) for edge, text in texts.items())


def _in_grid(ruleset: RuleSet, grid: Grid, written: Mapping[str, Any]) -> Iterator[_Written]:
    """`rules check` holds a grid to its formula if it has one, so such cells and their keys need no example."""

    def wrong_cell(cell: Cell) -> dict[Mistake, Provision]:
        return _both_ways(cell.number, lambda n: _swapped(grid, cell, replace(cell, number=n)))

    def wrong_key(heading: Heading, step: float) -> dict[Mistake, Provision]:
        return _both_ways(heading.key, lambda n: _swapped(grid, heading, heading._replace(key=n)), step)

    for row in grid.cells:
        for column, cell in zip(grid.columns.headings, row, strict=True):
            if not follows_formula(ruleset, grid, column, cell):
                yield _Written("cell", cell.text, cell.place, wrong_cell(cell))
    for axis, keys in ((grid.rows, written["cells"]), (grid.columns, written["columns"]["keys"])):
        nearest = min((abs(a.key - b.key) for a, b in pairwise(axis.headings)), default=0)
        for heading, key in zip(axis.headings, keys, strict=True):
            if not any(grid.cell_formulas()):
                step = min(abs(heading.key) * STEP, nearest * 0.9)  # the keys must stay in order
                yield _Written("boundary", heading.label, key.place, wrong_key(heading, step))


def _with_provision(ruleset: RuleSet, provision: Provision) -> RuleSet:
    """The rule set with this provision in place of the one that has its id."""
    old = ruleset.provisions[provision.id]
    if isinstance(provision, Named):
        own = {provision.id: provision}
        return replace(ruleset, provisions={**ruleset.provisions, **own}, names={**ruleset.names, **own})
    copies: dict[int, Any] = {}
    parts = {key: _swapped(getattr(ruleset, key), old, provision, copies) for key in ("transmitter", "group")}
    return replace(ruleset, provisions={key: copies.get(id(x), x) for key, x in ruleset.provisions.items()}, **parts)


def _swapped(whole: T, old: object, new: object, copies: dict[int, Any] | None = None) -> T:
    """Nested dataclasses and tuples with `new` in place of `old`. Only what holds `old` is copied.

    `copies` gains the result for each part, by the part's id, so that a part that stands twice is copied once.
    """
    done: dict[int, Any] = {} if copies is None else copies
    done[id(old)] = new

    def swap(part: Any) -> Any:
        if id(part) in done:
            return done[id(part)]
        result = part
        if isinstance(part, tuple) and any(swap(each) is not each for each in part):
            result = getattr(part, "_make", tuple)(map(swap, part))
        elif hasattr(part, "__dataclass_fields__") and not isinstance(part, Formula | Place | Example):
            before = {each.name: getattr(part, each.name) for each in fields(part)}
            if changed := {key: swap(each) for key, each in before.items() if swap(each) is not each}:
                result = replace(part, **changed)
        done[id(part)] = result
        return result

    swapped: T = swap(whole)
    return swapped
