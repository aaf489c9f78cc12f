"""The audit trail of one verdict: a flat list of steps, each value before its first use."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rfexempt.engine.absent import Absent
from rfexempt.engine.decision import Blocked, Decision, Test, band_left_out, mandatory_test
from rfexempt.engine.groups import GroupScope
from rfexempt.engine.results.formula_text import PARTS_SHOWN, filled_in
from rfexempt.engine.results.interpolation import interpolation
from rfexempt.engine.scope import Reader, Scope
from rfexempt.engine.tables import Weights, cells_read, read_bands, read_grid
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import distinguished, plain, with_unit
from rfexempt.rulesets.model import (
    Axis,
    BandTable,
    Constant,
    Grid,
    Input,
    Named,
    OutOfScope,
    Provision,
    Route,
    Rule,
    Scalar,
    Value,
)
from rfexempt.support.errors import Place, listed


@dataclass(frozen=True, kw_only=True)
class Step:
    """One line of the trail.

    `kind` is input, default, constant, value, table, scope, requirement, route, rule, figure, comparison or
    illustration. `filled` is `formula` with its numbers in. `subject` names the member or pair, in a group's trail.
    `working` shows how an input follows from what was `typed`, or how a figure is interpolated in a table.
    Where one revision amends another, `revision` is the one that `location` belongs to.
    """

    kind: str
    name: str
    subject: str = ""
    value: Scalar | None = None
    unit: str = ""
    typed: str = ""
    working: str = ""
    formula: str = ""
    filled: str = ""
    note: str = ""
    clause: str = ""
    basis: str = ""
    location: str = ""
    revision: str = ""
    uses: tuple[str, ...] = ()


def build_trace(scope: Scope, decision: Decision) -> tuple[Step, ...]:
    tracer = _Tracer(scope)
    procedure = scope.procedure
    for name in scope.inputs.values:
        tracer.value(scope, name, "")
    failing = isinstance(scope, GroupScope) and not all(member.worst_case.decision.passed for member in scope.members())
    if failing or scope.inputs.lacking or band_left_out(scope) or tracer.declined(procedure.out_of_scope):
        return tuple(tracer.steps)
    if len(decision.attempts) == 1 and not decision.mandatory and (rule := _mandatory_rule_of(decision)):
        tracer.mandatory(rule)  # one of a verdict's `mandatory` tells of its own rule only
        return tuple(tracer.steps)
    if not procedure.requirements:
        tracer.routes(procedure.routes, decision)
    # One part of a verdict tells of its own requirement only. They go by id, since a pickled verdict holds copies.
    parts = {part.requirement.id: part for part in decision.parts or [decision] if part.requirement}
    for each in procedure.requirements:
        if each.id in parts or decision.parts or not parts:
            applies = tracer.condition("requirement", each, each.when, "applies", "does not apply", restricts=True)
            if applies and not tracer.declined(each.out_of_scope):
                tracer.routes(each.routes, parts[each.id])
    for rule in procedure.mandatory if decision.parts or not parts else ():
        tracer.mandatory(rule)
    return tuple(tracer.steps)


def _mandatory_rule_of(decision: Decision) -> Rule | None:
    (attempt,) = decision.attempts
    rule = attempt.rule if isinstance(attempt, Test) else attempt.provision
    return rule if isinstance(rule, Rule) and rule.mandatory else None


class _Tracer:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.ruleset = scope, scope.ruleset
        self.steps: list[Step] = []
        self.seen: set[tuple[int, str]] = set()

    @cached_property
    def unrestricted(self) -> Scope:
        return self.scope.with_every_provision()

    def located(self, place: Place) -> dict[str, str]:
        return {"location": place.file_and_line, "revision": self.ruleset.revisions.get(place.source.name, "")}

    def add(self, kind: str, provision: Provision, **fields: Any) -> None:
        cited = {"clause": provision.clause, "basis": provision.basis} | self.located(provision.place)
        self.steps.append(Step(kind=kind, **{"name": provision.id, **cited, **fields}))

    def worked(self, scope: Scope, formula: Formula, subject: str = "") -> dict[str, Any]:
        """Add the steps that a formula uses, and return its own step's fields."""
        reader = Reader(scope)
        try:
            fields = {"value": run(formula, reader)}
        except Absent as absent:
            fields = {"note": f"cannot be used: {absent.reason(self.ruleset)}"}
        for name in reader.names:
            self.value(scope, name, subject)
        for call in reader.calls:
            for part in scope.lookups[call].shown[:PARTS_SHOWN] if call in scope.lookups else ():
                self.value(part.scope, part.name, part.label or subject)
        uses = (*reader.names, *(name for _, names in reader.calls for name in names))
        return fields | {
            "formula": formula.text,
            "filled": filled_in(formula, reader),
            "uses": tuple(dict.fromkeys(uses)),
        }

    def value(self, scope: Scope, name: str, subject: str) -> None:
        named = self.ruleset.names.get(name)
        if named is None or name not in scope or (id(scope), name) in self.seen:
            return
        self.seen.add((id(scope), name))
        kind, fields = self.origin(scope, named, subject)
        self.add(kind, named, **fields | {"subject": subject, "value": scope[name], "unit": named.unit})

    def origin(self, scope: Scope, named: Named, subject: str) -> tuple[str, dict[str, Any]]:
        if scope.stands_in(named) and named.without:
            note = "in place of an unconfirmed provision"
            return "value", self.worked(scope, named.without, subject) | {"note": note, "clause": "", "basis": ""}
        if isinstance(named, Input):
            if named.id in scope.inputs.values:
                return "input", {
                    "typed": scope.inputs.typed.get(named.id, ""),
                    "working": scope.inputs.working.get(named.id, ""),
                    "note": named.key,
                    "location": "",
                    "revision": "",
                }
            return "default", {"typed": named.default_text, "note": named.key}
        if isinstance(named, Constant):
            return "constant", {}
        if isinstance(named, Value):
            notes = []
            for case in named.cases:
                condition = self.worked(scope, case.when, subject) if case.when else {"value": True}
                if case.when:
                    notes.append(case.when.text if condition["value"] else f"{case.when.text} is false")
                if condition["value"]:
                    since = notes[-1:] if case.when else notes
                    return "value", self.worked(scope, case.formula, subject) | {"note": _since(since)}
        if isinstance(named, BandTable):
            self.value(scope, named.by.text, subject)
            key, band = scope[named.by.text], read_bands(named, scope)[1]
            note = f"{named.by.text} = {plain(key)} reads the band from {plain(band.start)} to {plain(band.end)}"
            inside = band.start <= key <= band.end
            return "table", (self.worked(scope, band.formula, subject) if inside else {}) | {
                "note": note
            } | self.amended(named, [band.formula.place])
        assert isinstance(named, Grid)
        options = (
            use.name for axis in (named.rows, named.columns) if axis.linear_when for use in axis.linear_when.uses
        )
        uses = (named.rows.by.text, named.columns.by.text, *options)
        for name in uses:
            self.value(scope, name, subject)
        _, rows, columns = read_grid(named, scope)
        cells = cells_read(named, rows, columns)
        where = f"row {_headings(named.rows, rows)}, column {_headings(named.columns, columns)}"
        beyond = any(share <= 0 for _, share in (*rows, *columns))
        how = ", the lower of their line and the last" if beyond else ", interpolated" * (len(cells) > 1)
        basis = {} if scope.unconfirmed(named) == named.unconfirmed else {"basis": cells[0].basis}
        return "table", {
            "note": f"{where}: {listed(cell.text for cell in cells)}{how}",
            "working": interpolation(named, rows, columns, scope),
            "uses": uses,
        } | basis | self.amended(named, [cell.place for cell in cells])

    def amended(self, table: Named, figures: list[Place]) -> dict[str, str]:
        """Where the figures read from a table stand, if another revision brought them than last changed it."""
        order = list(self.ruleset.revisions)  # the last amendment's files come first
        latest = min(figures, key=lambda place: order.index(place.source.name)) if order else table.place
        return {} if latest.source.name == table.place.source.name else self.located(latest)

    def condition(
        self, kind: str, provision: Provision, when: Formula | None, yes: str, no: str, restricts: bool = False
    ) -> bool | None:
        scope = self.unrestricted if restricts else self.scope
        fields = self.worked(scope, when) if when else {"value": True}
        self.add(kind, provision, **{"note": yes if fields.get("value") else no} | fields)
        return fields.get("value")

    def declined(self, cases: Sequence[OutOfScope], restricts: bool = False) -> bool:
        return any(self.condition("scope", c, c.when, c.summary, "", restricts) is not False for c in cases)

    def routes(self, routes: Sequence[Route], decision: Decision) -> None:
        settled = False
        for route in routes:
            if settled:
                self.add("route", route, note="not needed: an earlier route passed")
            else:
                settled = self.route(route, decision)
        if decision.test:
            self.illustrate(decision.test.rule)

    def route(self, route: Route, decision: Decision) -> bool:
        """Whether it passed."""
        if not self.condition("route", route, route.when, "open", "closed"):
            return False
        applying = []
        for rule in route.rules:
            applying.append(self.condition("rule", rule, rule.when, "applies", "does not apply"))
            if applying[-1] is None:
                return False
        if any(applying) and self.declined(route.closed_by, restricts=True):
            return False
        own = {rule.id for rule in route.rules}  # by id, since a pickled verdict holds copies
        for attempt in decision.attempts:
            if isinstance(attempt, Blocked) and attempt.provision.id in own:
                self.add("comparison", attempt.provision, note=f"cannot be used: {attempt.absent.reason(self.ruleset)}")
            elif isinstance(attempt, Test) and attempt.rule.id in own:
                self.test(self.scope, attempt)
                return attempt.met
        return False

    def mandatory(self, rule: Rule) -> None:
        if self.condition("rule", rule, rule.when, "mandatory, and applies", "does not apply", restricts=True):
            try:
                self.test(*mandatory_test(self.scope, rule))
            except Absent as absent:
                self.add("comparison", rule, note=f"cannot be used: {absent.reason(self.ruleset)}")

    def test(self, scope: Scope, test: Test) -> None:
        rule, note = test.rule, "met" if test.met else "not met"
        if rule.met_when:
            self.add("comparison", rule, **self.worked(scope, rule.met_when) | {"note": note})
            return
        for name, formula in (("value", rule.value), ("unrounded", rule.unrounded), ("limit", rule.limit)):
            if formula:
                fields = self.worked(scope, formula)
                self.steps.append(
                    Step(kind="figure", name=name, unit=rule.unit, **{**self.located(formula.place), **fields})
                )
        for formula in rule.also_report:
            self.value(scope, formula.text, "")
        sign = " < " if rule.strict else " <= "
        filled = sign.join(distinguished(test.value, test.limit, rule.decimals))
        self.add("comparison", rule, value=test.met, formula=f"value{sign}limit", filled=filled, note=note)

    def illustrate(self, rule: Rule) -> None:
        grid = self.ruleset.names.get(rule.table)
        if not isinstance(grid, Grid) or self.scope.stands_in(grid):
            return
        try:
            row, column = self.nearest(grid.rows, ""), self.nearest(grid.columns, rule.table_column)
        except Absent:
            return
        cell = grid.cells[row][column]
        where = [
            with_unit(axis.headings[index].label, self.ruleset.names[axis.by.text].unit)
            for axis, index in ((grid.rows, row), (grid.columns, column))
        ]
        note = f"{' and '.join(where)}, {'derived and not seen in print' if cell.derived else 'as printed'}"
        fields = {"value": cell.number, "unit": grid.unit} | self.located(cell.place)
        self.add("illustration", grid, note=note, **fields)

    def nearest(self, axis: Axis, label: str) -> int:
        key, headings = self.scope[axis.by.text], axis.headings
        return min(range(len(headings)), key=lambda at: (headings[at].label != label, abs(headings[at].key - key)))


def _since(conditions: list[str]) -> str:
    return f"since {' and '.join(conditions)}" if conditions else ""


def _headings(axis: Axis, weights: Weights) -> str:
    return " to ".join(axis.headings[index].label for index, _ in weights)
