"""What a grid's cells should be, by its own formula."""

from typing import NamedTuple

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.numbers import at_most, plain, round_half_up
from rfexempt.rulesets.chain import revisions_of
from rfexempt.rulesets.model import Cell, Grid, RuleSet
from rfexempt.rulesets.provenance import is_amendment, revision_at
from rfexempt.rulesets.sections import DERIVED_MARK
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, RuleError, counted

_TOLD_APART = 5  # more wrong cells than this are one fault: the formula has changed, or the whole table


class Worked(NamedTuple):
    """`expected` is None for a cell that has no formula."""

    cell: Cell
    where: str
    expected: float | None

    @property
    def places(self) -> int:
        return len(self.cell.text.partition(".")[2])

    @property
    def agrees(self) -> bool:
        return self.expected is None or at_most(abs(self.expected - self.cell.number), 0.5 * 10.0**-self.places)


def _worked_rows(ruleset: RuleSet, grid: Grid) -> list[list[Worked]]:
    """Raises RuleError."""
    rows: list[list[Worked]] = []
    for row, cells in zip(grid.rows.headings, grid.cells, strict=True):
        rows.append([])
        for column, cell in zip(grid.columns.headings, cells, strict=True):
            keys = {grid.rows.by.text: row.key, grid.columns.by.text: column.key}
            where, expected = f"the cell of {grid.id} at row {row.label}, column {column.label}", None
            if formula := column.formula or grid.formula:
                try:
                    expected = run(formula, Scope(ruleset, Inputs(keys)))
                except (Absent, RuleError) as error:
                    why = error.reason(ruleset) if isinstance(error, Absent) else error.faults[0].message
                    raise RuleError(Fault(formula.place, f"{where} cannot be checked: {why}", code="cell")) from None
            rows[-1].append(Worked(cell, where, expected))
    return rows


def cell_faults(ruleset: RuleSet, grid: Grid) -> list[Fault]:
    try:
        wrong = [each for row in _worked_rows(ruleset, grid) for each in row if not each.agrees]
    except RuleError as error:
        return list(error.faults)
    if is_amendment(ruleset):
        wrong = [each for each in wrong if not _departs(ruleset, grid, each.cell)]
    messages = [f"{x.where} is {x.cell.text}, but its formula gives {plain(x.expected or 0.0)}" for x in wrong]
    inherited = any(revision_at(ruleset, each.cell.place) != ruleset.id for each in wrong)
    if len(wrong) <= _TOLD_APART and not inherited:
        pairs = zip(wrong, messages, strict=True)
        return [Fault(each.cell.place, message, "correct the cell or the formula", "cell") for each, message in pairs]
    command = suggested("rules", "table", ruleset.id, grid.id, "--recalculated")
    hint = f'"{command}" writes cells that agree'
    hint += f", or withdraw {grid.id}" * inherited
    others = f"; {counted(len(wrong) - 1, 'other cell')} differ too" * (len(wrong) > 1)
    return [Fault(wrong[0].cell.place, messages[0] + others, hint, "cell")]


def _departs(ruleset: RuleSet, grid: Grid, cell: Cell) -> bool:
    """Whether an amendment gave the cell a printed figure of its own, which the inherited formula need not give."""
    order = list(revisions_of(ruleset.id, ruleset.files).values())  # the last amendment first
    places = [cell.place, *(each.place for each in grid.cell_formulas())]
    own, *others = (order.index(revision_at(ruleset, each)) for each in places)
    return not cell.derived and own < min(others)


def recalculated(ruleset: RuleSet, grid: Grid) -> list[list[str]]:
    """Each row's key and cells. A cell that changes is marked as derived. Raises RuleError."""

    def text(each: Worked) -> str:
        if each.expected is None or each.agrees:
            return each.cell.text + DERIVED_MARK * each.cell.derived
        return f"{round_half_up(each.expected, each.places):.{each.places}f}{DERIVED_MARK}"

    rows = zip(grid.rows.headings, _worked_rows(ruleset, grid), strict=True)
    return [[heading.label, *map(text, row)] for heading, row in rows]
