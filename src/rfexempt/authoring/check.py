"""Faults that a rule set can have although it loads."""

from collections.abc import Iterable, Iterator
from itertools import chain

from rfexempt.authoring.probes import described, example_probes, group_probes, transmitter_probes
from rfexempt.authoring.units import unit_faults
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Blocked, decide, try_route
from rfexempt.engine.scope import Scope
from rfexempt.engine.search import used_names
from rfexempt.language.errors import Fault, RuleError, in_file_order
from rfexempt.language.evaluator import run
from rfexempt.language.numbers import at_most, plain
from rfexempt.rulesets.model import Grid, Level, Procedure, RuleSet


def check_ruleset(ruleset: RuleSet) -> list[Fault]:
    """Unused names, unlike units, cells that disagree with their formula, gaps, overlaps and unreachable rules."""
    faults = [*_unused(ruleset), *unit_faults(ruleset)]
    faults += [fault for grid in ruleset.names.values() if isinstance(grid, Grid) for fault in _cells(ruleset, grid)]
    probes = transmitter_probes(ruleset)
    scopes = (Scope(ruleset, Inputs(values)) for values in probes)
    faults += _coverage(chain(scopes, example_probes(ruleset, Level.TRANSMITTER)), ruleset.transmitter)
    if ruleset.group.routes:
        faults += _coverage(group_probes(ruleset, probes), ruleset.group)
    return in_file_order(dict.fromkeys(faults))


def _unused(ruleset: RuleSet) -> Iterator[Fault]:
    grids = [each for each in ruleset.names.values() if isinstance(each, Grid)]
    used = used_names(ruleset) | {rule.table for rule in ruleset.rules}
    used |= {use.name for grid in grids for formula in grid.cell_formulas() for use in formula.uses}
    for name, named in ruleset.names.items():
        if name not in used:
            yield Fault(named.place, f'"{name}" is never used', "use it in a formula, or remove it", "unused")


def _cells(ruleset: RuleSet, grid: Grid) -> Iterator[Fault]:
    for row, cells in zip(grid.rows.headings, grid.cells, strict=True):
        for column, cell in zip(grid.columns.headings, cells, strict=True):
            if (formula := column.formula or grid.formula) is None:
                continue
            keys = {grid.rows.by.text: row.key, grid.columns.by.text: column.key}
            where = f"the cell of {grid.id} at row {row.label}, column {column.label}"
            try:
                expected = run(formula, Scope(ruleset, Inputs(keys)))
            except (Absent, RuleError) as error:
                why = error.reason(ruleset) if isinstance(error, Absent) else error.faults[0].message
                yield Fault(formula.place, f"{where} cannot be checked: {why}", code="cell")
                return
            if not at_most(abs(expected - cell.number), 0.5 * 10.0 ** -len(cell.text.partition(".")[2])):
                message = f"{where} is {cell.text}, but its formula gives {plain(expected)}"
                yield Fault(cell.place, message, "correct the cell or the formula", "cell")


def _coverage(scopes: Iterable[Scope], procedure: Procedure) -> list[Fault]:
    found: dict[object, list[Fault]] = {}
    reached: set[str] = set()
    for scope in scopes:
        try:
            decision = decide(scope, procedure)
            for route in () if decision.out_of_scope else procedure.routes:
                if attempt := try_route(scope, route):
                    reached.add((attempt.provision if isinstance(attempt, Blocked) else attempt.rule).id)
        except RuleError as error:
            first, *others = error.faults
            message = first.message if first.code == "overlap" else f"{first.message}, for {described(scope)}"
            places = tuple(fault.place for fault in error.faults)
            found.setdefault(places, [Fault(first.place, message, first.hint, first.code), *others])
            reached |= {r.id for route in procedure.routes for r in route.rules if (r.when or r).place in places}
            continue
        if not (decision.test or decision.out_of_scope or decision.needs):
            _note_gap(scope, procedure, found)
    rules = [rule for route in procedure.routes for rule in route.rules if rule.id not in reached]
    hint = 'look at its "when", at its route\'s, and at "out_of_scope"'
    unreachable = [
        Fault((r.when or r).place, f'no input reaches the rule "{r.id}"', hint, "unreachable") for r in rules
    ]
    return [*(fault for faults in found.values() for fault in faults), *unreachable]


def _note_gap(scope: Scope, procedure: Procedure, found: dict[object, list[Fault]]) -> None:
    """One gap is reported for each way in which the conditions can all fail, at the rule that comes nearest."""
    logged = Scope(scope.ruleset, scope.inputs, turns=[]) if type(scope) is Scope else scope
    nearest, most, pattern = procedure.routes[0].place, -1, []
    for route in procedure.routes:
        try:
            if route.when and not run(route.when, scope):
                continue
            for rule in (rule for rule in route.rules if rule.when):
                logged.turns = None if logged is scope else []
                pattern.append(rule.when and run(rule.when, logged))
                held = [turn for turn in logged.turns or () if isinstance(turn, bool)]
                pattern += held
                if rule.when and sum(held) > most:
                    nearest, most = rule.when.place, sum(held)
        except Absent:
            continue
    if len(found) < 20 and tuple(pattern) not in found:
        hint = 'widen a condition, add a rule, or declare the case under "out_of_scope"'
        found[tuple(pattern)] = [Fault(nearest, f"gap: no rule applies to {described(scope)}", hint, "gap")]
