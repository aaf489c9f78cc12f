"""A faster way to the verdicts of many transmitters. It gives the plain engine's answer, or none.

Each cell's text is read once, and the conditions that depend on it alone are settled then. Rows whose cells
settle them alike share a plan, which holds only the rules that apply and the arithmetic between cells.
Bands, faults, missing values and unconfirmed values are left to the plain engine.
"""

import ast
import math
import re
from bisect import bisect
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

from rfexempt.engine.binding import Inputs, bind_inputs
from rfexempt.engine.decision import Test
from rfexempt.engine.device import Entry
from rfexempt.engine.evaluation import notice_text, rounding_warning
from rfexempt.engine.folding import FAILURES, UNKNOWN, Terms, fold, names_in
from rfexempt.engine.results import Figure
from rfexempt.engine.scope import Scope
from rfexempt.language.errors import Fault, named_place
from rfexempt.language.evaluator import new_evaluator
from rfexempt.language.numbers import at_most, below
from rfexempt.language.units import Unit
from rfexempt.rulesets.inputs import convert, read_input, unit_for
from rfexempt.rulesets.model import VERDICT_OUTCOME, VERDICT_PASSED, VERDICT_RULE, Input, Level, Rule, RuleSet

_MOST_CELLS, _MOST_PLANS = 20_000, 2000  # past either they are forgotten, so memory has a ceiling
_PLANS_IN_A_SHAPE = 10  # what a shape counts as
_MARGIN = 1e-8
_SIMPLE = re.compile(r"(-?[0-9]{1,20}(?:\.[0-9]{1,20})?) ([A-Za-z]{1,8}|%)").fullmatch
_HAS_TOLERANCE = "tolerance"

Answer = tuple[Test, tuple[str, ...], tuple[Figure, ...]]  # the deciding test, warnings, and figures to report


class _Cell(dict[str, Any]):
    """The inputs that one text gives, and the terms worked out from them so far."""

    __slots__ = ("settled", "shape")
    settled: object
    shape: "_Shape"

    def __missing__(self, name: str) -> Any:
        shape = self.shape
        if tree := shape.terms.trees.get(name):
            evaluator = shape.cell_evaluator
            evaluator.names = self
            value = evaluator.eval("", tree)
        else:
            given = {key: value for key, value in self.items() if key in shape.terms.given}
            value = Scope(shape.owner.ruleset, Inputs(given), shape.owner.confirmed_only)[name]
        self[name] = value
        return value


class _Column(dict[str, _Cell]):
    """The cells of one input, by their text."""

    def __init__(self, shape: "_Shape", spec: Input, index: int, tolerance: Input | None) -> None:
        self.shape, self.spec, self.tolerance = shape, spec, tolerance
        thresholds, self.conditions = shape.terms.thresholds(index), shape.terms.conditions[index]
        self.edges = None if thresholds is None else [(name, _edges(each)) for name, each in thresholds.items()]
        self.by_gap: dict[int | None, int] = {}
        self.units: dict[str, Unit] = {}
        self.settlements: dict[tuple[Any, ...], int] = {}

    def __missing__(self, text: str) -> _Cell:
        spec, owner = self.spec, self.shape.owner
        cell = _Cell()
        cell.shape = self.shape
        simple = _SIMPLE(text)
        if simple and simple[2] in self.units:
            cell[spec.id] = convert(spec, float(simple[1]), self.units[simple[2]], text)
        else:
            reading = read_input(spec, text, owner.ruleset.units)
            cell[spec.id] = reading.value
            if reading.top is not None or reading.further or (self.tolerance and reading.tolerance is None):
                raise ValueError
            if reading.tolerance is not None:
                if self.tolerance is None:
                    cell.settled = _HAS_TOLERANCE
                    return self._keep(text, cell)
                if self.tolerance.at_most is not None and reading.tolerance > self.tolerance.at_most:
                    raise ValueError
                cell[self.tolerance.id] = reading.tolerance
            elif simple and spec.type == "number":
                self.units[simple[2]] = unit_for(spec, simple[2], text, owner.ruleset.units)
        cell.settled = self._settle(cell)
        return self._keep(text, cell)

    def _settle(self, cell: _Cell) -> int:
        """A number for how the cell's conditions come out. They come out alike all through a gap between thresholds."""
        gap = 0 if self.edges is not None else None
        try:
            for name, edges in self.edges or ():
                position = bisect(edges, cell[name])
                if gap is None or position & 1:
                    gap = None
                    break
                gap = gap * (len(edges) + 1) + position
        except FAILURES:
            gap = None
        if gap in self.by_gap:
            return self.by_gap[gap]
        settled = []
        for name in self.conditions:
            try:
                settled.append(cell[name])
            except FAILURES:  # it matters only if a plan comes to it
                settled.append(None)
        number = self.settlements.setdefault(tuple(settled), len(self.settlements))
        if gap is not None:
            self.by_gap[gap] = number
        return number

    def _keep(self, text: str, cell: _Cell) -> _Cell:
        self[text] = cell
        self.shape.owner.cells += 1
        return cell


def _edges(thresholds: Iterable[float]) -> list[float]:
    """The ends of a margin round each threshold, wider than a tie. Within one, conditions are always worked out."""
    edges: list[float] = []
    for number in sorted(thresholds):
        margin = _MARGIN * abs(number) + 1e-300
        if edges and number - margin <= edges[-1]:
            edges[-1] = number + margin
        else:
            edges += [number - margin, number + margin]
    return edges


class _Trees(NamedTuple):
    """Trees to work out together, and where in a row to find the terms that they use."""

    trees: tuple[ast.expr, ...]
    terms: tuple[tuple[str, int], ...]


class _Choice(NamedTuple):
    """A rule that may apply. `when` is None if it is sure to. `figures` are its value, limit and unrounded value.

    `after` holds, for a rule not met and met, the figures and warnings left to work out, and the warnings' texts.
    """

    rule: Rule
    when: _Trees | None
    figures: _Trees
    after: tuple[tuple[_Trees, tuple[str, ...]], ...]


class _Plan(NamedTuple):
    out_of_scope: _Trees | None
    routes: tuple[tuple[_Trees | None, tuple[_Choice, ...]], ...]


class _Shape:
    """The rule set as it stands for rows that give the same keys. `toleranced` is the cell with a ± in it, if any."""

    def __init__(self, owner: "Shortcut", keys: tuple[str, ...], toleranced: int | None) -> None:
        self.owner, self.cell_evaluator = owner, new_evaluator()
        inputs = owner.ruleset.transmitter.inputs
        given = {inputs[key].id: index for index, key in enumerate(keys)}
        tolerance = None
        if toleranced is not None:
            tolerance = inputs[inputs[keys[toleranced]].tolerance]
            given[tolerance.id] = toleranced
        self.terms = terms = Terms(owner.ruleset, given, owner.confirmed_only, owner.evaluator)
        procedure = owner.ruleset.transmitter
        rules = [rule for route in procedure.routes for rule in route.rules]
        provisions = (*procedure.out_of_scope, *procedure.routes, *rules, *procedure.warnings)
        self.trees = {None: terms.of(None)} | {f: terms.of(f) for each in provisions for f in each.formulas()}
        self.columns = [
            _Column(self, inputs[key], index, tolerance if index == toleranced else None)
            for index, key in enumerate(keys)
        ]
        terms.share()
        self.plans: dict[tuple[object, ...], _Plan] = {}

    def plan(self, settled: tuple[object, ...]) -> _Plan:
        known: dict[str, Any] = {}
        for column, number in zip(self.columns, settled, strict=True):
            values = next(values for values, each in column.settlements.items() if each == number)
            known |= dict(zip(column.conditions, values, strict=True))
        procedure = self.owner.ruleset.transmitter
        excluded = [self._folded(case.when, known) for case in procedure.out_of_scope]
        excluded = [tree for tree in excluded if not _is(tree, False)]
        routes = []
        for route in procedure.routes:
            if not _is(opened := self._folded(route.when, known), False):
                whens = [(rule, self._folded(rule.when, known)) for rule in route.rules]
                choices = tuple(self._choice(rule, when, known) for rule, when in whens if not _is(when, False))
                routes.append((None if _is(opened, True) else self._together([opened]), choices))
        self.owner.plans += 1
        return self.plans.setdefault(settled, _Plan(self._together(excluded) if excluded else None, tuple(routes)))

    def _choice(self, rule: Rule, when: ast.expr, known: Mapping[str, Any]) -> _Choice:
        confirmed_only, after = self.owner.confirmed_only, []
        figures = [self._folded(each, known) for each in (rule.value, rule.limit, rule.unrounded) if each]
        if confirmed_only and rule.unconfirmed:
            figures = [UNKNOWN]
        sure = {*self.terms.given, *dict(self._together(figures).terms)}
        for outcome in (rule.if_not, rule.if_met):
            verdict = {**known, VERDICT_PASSED: outcome.passes, VERDICT_OUTCOME: outcome.id, VERDICT_RULE: rule.id}
            notices = [
                (self._folded(notice.when, verdict), notice_text(notice))
                for notice in self.owner.ruleset.transmitter.warnings
                if notice.when and not (confirmed_only and notice.unconfirmed)
            ]
            notices = [(tree, text) for tree, text in notices if not _is(tree, False)]
            # These figures are not returned, but one that cannot be worked out is an error all the same.
            shown = [self._folded(formula, verdict) for formula in rule.figures]
            shown = [
                tree for tree in shown if not isinstance(tree, ast.Constant) and getattr(tree, "id", "") not in sure
            ]
            trees = [*(tree for tree, _ in notices), *shown, *(self._folded(f, verdict) for f in rule.also_report)]
            after.append((self._together(trees), tuple(text for _, text in notices)))
        return _Choice(rule, None if _is(when, True) else self._together([when]), self._together(figures), tuple(after))

    def _folded(self, formula: Any, known: Mapping[str, Any]) -> ast.expr:
        def resolve(node: Any) -> ast.expr:
            if node.id not in known:
                return ast.Name(node.id)
            return UNKNOWN if known[node.id] is None else ast.Constant(known[node.id])

        return fold(self.trees[formula], resolve, self.owner.evaluator)

    def _together(self, trees: Sequence[ast.expr]) -> _Trees:
        columns = self.terms.columns
        terms = {name: columns[name] for tree in trees for name in names_in(tree) if name in columns}
        return _Trees(tuple(trees), tuple(terms.items()))


def _is(tree: ast.expr, truth: bool) -> bool:
    return isinstance(tree, ast.Constant) and bool(tree.value) == truth


class Shortcut:
    """Judges lone transmitters under one rule set. It is for one thread."""

    def __init__(self, ruleset: RuleSet, confirmed_only: bool = False) -> None:
        self.ruleset, self.confirmed_only, self.evaluator = ruleset, confirmed_only, new_evaluator()
        self.cells = self.plans = 0
        self._shapes: dict[tuple[tuple[str, ...], int | None], _Shape] = {}

    def answer(self, keys: tuple[str, ...], texts: Sequence[str], toleranced: int | None = None) -> Answer | None:
        """`texts` are the inputs as typed, each with its unit. None means that the plain engine must be asked."""
        if self.cells > _MOST_CELLS or self.plans > _MOST_PLANS:
            self._forget()
        try:
            shape = self._shapes.get((keys, toleranced)) or self._new_shape(keys, texts, toleranced)
            cells = list(map(_Column.__getitem__, shape.columns, texts))
            settled = tuple([cell.settled for cell in cells])
            if (plan := shape.plans.get(settled)) is None:
                if _HAS_TOLERANCE in settled:
                    return self.answer(keys, texts, settled.index(_HAS_TOLERANCE)) if toleranced is None else None
                plan = shape.plan(settled)
            return self._follow(plan, cells)
        except (*FAILURES, RecursionError):
            return None

    def _forget(self) -> None:
        for shape in self._shapes.values():
            for column in shape.columns:
                column.clear()
        self.cells = 0
        if self.plans > _MOST_PLANS:
            self._shapes.clear()
            self.plans = 0

    def _new_shape(self, keys: tuple[str, ...], texts: Sequence[str], toleranced: int | None) -> _Shape:
        """Which keys may go together is checked here, on the first row that gives them."""
        place = named_place("")
        faults: list[Fault] = []
        entries = [Entry(key, text, place) for key, text in zip(keys, texts, strict=True)]
        bind_inputs(entries, self.ruleset, Level.TRANSMITTER, "", place, faults)
        if faults:
            raise ValueError
        self.plans += _PLANS_IN_A_SHAPE
        return self._shapes.setdefault((keys, toleranced), _Shape(self, keys, toleranced))

    def _work_out(self, together: _Trees, cells: list[_Cell]) -> list[Any]:
        evaluator = self.evaluator
        names = evaluator.names = {}
        for name, column in together.terms:
            names[name] = cells[column][name]
        results = []
        for tree in together.trees:
            if type(tree) is ast.Name and tree.id in names:
                results.append(names[tree.id])
            else:
                results.append(evaluator.eval("", tree))
        return results

    def _follow(self, plan: _Plan, cells: list[_Cell]) -> Answer | None:
        work_out = self._work_out
        if plan.out_of_scope and any(work_out(plan.out_of_scope, cells)):
            return None
        best: tuple[Test, _Choice] | None = None
        for opened, choices in plan.routes:
            if opened and not work_out(opened, cells)[0]:
                continue
            found = None
            for choice in choices:
                if choice.when is None or work_out(choice.when, cells)[0]:
                    if found:
                        return None
                    found = choice
            if found is None:
                continue
            rule, figures = found.rule, work_out(found.figures, cells)
            value, limit = figures[0], figures[1]
            unrounded = figures[2] if rule.unrounded else value
            ratio = unrounded / limit if limit > 0 else math.inf
            met = below(value, limit) if rule.strict else at_most(value, limit)
            test = Test._make((rule, value, unrounded, limit, ratio if math.isfinite(ratio) else None, met))
            if met or best is None or test.closeness < best[0].closeness:
                best = test, found
            if met:
                break
        if best is None:
            return None
        test, found = best
        after, texts = found.after[test.met]
        warnings: tuple[str, ...] = ()
        reported: tuple[Figure, ...] = ()
        if after.trees:
            results = work_out(after, cells)
            warnings, formulas = tuple(compress(texts, results)), test.rule.also_report
            for formula, result in zip(formulas, results[len(results) - len(formulas) :], strict=True):
                named = self.ruleset.names[formula.text]
                reported += (Figure(formula.text, named.label, result, named.unit, reported=True),)
        if test.met != (below if test.rule.strict else at_most)(test.unrounded, test.limit):
            warnings = (*rounding_warning(test), *warnings)
        return test, warnings, reported
