"""The faults of tables: cells that differ from their formula or from their neighbours, and gaps between bands."""

import ast
import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise, product
from typing import NamedTuple

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.checks.conditions import figure_in
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.functions import from_db
from rfexempt.language.numbers import at_most, below, plain, round_half_up
from rfexempt.rulesets.chain import own_names, revisions_of
from rfexempt.rulesets.model import Band, BandTable, Cell, Grid, Heading, RuleSet
from rfexempt.rulesets.provenance import content_of, is_amendment, revision_at
from rfexempt.rulesets.sections import DERIVED_MARK
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, RuleError, counted

_MOST_CELL_FAULTS = 5  # more wrong cells than this are one fault: the formula has changed, or the whole table
_FAR_OUT = 4  # a cell that is this many times what its neighbours suggest, or as many times less, is out of line
_FAR_OUT_FOR_A_PEAK = 1.8  # the same for a cell that is also above both its neighbours in a row or column, or below
_FAR_OUT_FOR_A_BAND = 9  # the same for a band, at both its edges. Real tables step by less, and seldom there and back.

Position = tuple[int, int]  # of a cell, by row and column


class WorkedCell(NamedTuple):
    """A cell beside what its formula gives. `expected` is None for a cell that has no formula."""

    cell: Cell
    where: str
    expected: float | None

    @property
    def places(self) -> int:
        return len(self.cell.text.partition(".")[2])

    @property
    def agrees(self) -> bool:
        return self.expected is None or at_most(abs(self.expected - self.cell.number), 0.5 * 10.0**-self.places)


def _cell_name(grid: Grid, row: Heading, column: Heading) -> str:
    return f"the cell of {grid.id} at row {row.label}, column {column.label}"


def _worked_rows(ruleset: RuleSet, grid: Grid) -> list[list[WorkedCell]]:
    """Each cell of the grid with what its formula gives. Raises RuleError."""
    rows: list[list[WorkedCell]] = []
    for row, cells in zip(grid.rows.headings, grid.cells, strict=True):
        rows.append([])
        for column, cell in zip(grid.columns.headings, cells, strict=True):
            keys = {grid.rows.by.text: row.key, grid.columns.by.text: column.key}
            where, expected = _cell_name(grid, row, column), None
            if formula := column.formula or grid.formula:
                try:
                    expected = run(formula, Scope(ruleset, Inputs(keys)))
                except (Absent, RuleError) as error:
                    why = error.reason(ruleset) if isinstance(error, Absent) else error.faults[0].message
                    raise RuleError(Fault(formula.place, f"{where} cannot be checked: {why}", code="cell")) from None
            rows[-1].append(WorkedCell(cell, where, expected))
    return rows


def formula_cell_faults(ruleset: RuleSet, grid: Grid) -> list[Fault]:
    try:
        wrong = [each for row in _worked_rows(ruleset, grid) for each in row if not each.agrees]
    except RuleError as error:
        return list(error.faults)
    if is_amendment(ruleset):
        wrong = [each for each in wrong if not _departs(ruleset, grid, each.cell)]
    messages = [f"{x.where} is {x.cell.text}, but its formula gives {plain(x.expected or 0.0)}" for x in wrong]
    inherited = any(revision_at(ruleset, each.cell.place) != ruleset.id for each in wrong)
    if len(wrong) <= _MOST_CELL_FAULTS and not inherited:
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
    return not cell.derived and own < min(others, default=0)


def follows_formula(ruleset: RuleSet, grid: Grid, column: Heading, cell: Cell) -> bool:
    """Whether the cell is held to a formula, so that a wrong figure in it is a fault."""
    return bool(column.formula or grid.formula) and not (is_amendment(ruleset) and _departs(ruleset, grid, cell))


def recalculated(ruleset: RuleSet, grid: Grid) -> list[list[str]]:
    """Each row's key and cells as the formula gives them. A cell that changes is starred. Raises RuleError."""

    def text(each: WorkedCell) -> str:
        if each.expected is None or each.agrees:
            return each.cell.text + DERIVED_MARK * each.cell.derived
        return f"{round_half_up(each.expected, each.places):.{each.places}f}{DERIVED_MARK}"

    rows = zip(grid.rows.headings, _worked_rows(ruleset, grid), strict=True)
    return [[heading.label, *map(text, row)] for heading, row in rows]


def outlying_cells(ruleset: RuleSet, grid: Grid) -> Iterator[Fault]:
    """Cells that are far from what their neighbours suggest, as after a lost decimal point or a digit typed twice.

    An example that expects a cell's figure shows that the figure is meant.
    """
    in_decibels = ruleset.units.get(grid.unit).decibels
    logs = {
        (r, c): cell.number * math.log(10) / 10 if in_decibels else math.log(cell.number)
        for r, row in enumerate(grid.cells)
        for c, cell in enumerate(row)
        if in_decibels or cell.number > 0
    }
    meant = {each.expect["value"].data for each in grid.examples if "value" in each.expect and not each.accepted}
    is_line = min(len(grid.rows.headings), len(grid.columns.headings)) == 1
    while outliers := {at: found for at in logs if (found := _suggestions_if_far(logs, at, is_line))}:
        # A wrong cell spoils what it suggests for a corner beside it, but more neighbours speak against itself.
        r, c = max(outliers, key=lambda at: (len(outliers[at]), abs(logs[at] - outliers[at][0])))
        cell, suggested_log = grid.cells[r][c], sum(outliers[r, c]) / len(outliers[r, c])
        row, column = grid.rows.headings[r], grid.columns.headings[c]
        del logs[r, c]
        if cell.number not in meant and not follows_formula(ruleset, grid, column, cell):
            about = suggested_log * 10 / math.log(10) if in_decibels else math.exp(min(suggested_log, 700))
            message = f"{_cell_name(grid, row, column)} is {cell.text}, but its neighbours suggest {plain(about, 2)}"
            hint = "correct it or, if it is printed so, add an example that expects it"
            yield Fault(cell.place, message, hint, "outlier")


def _suggestions_if_far(logs: dict[Position, float], at: Position, is_line: bool) -> list[float]:
    """What the neighbours suggest for a cell, if it is far to one side of all of that. Figures are logarithms.

    The three other cells of each 2 by 2 square suggest one figure: the step across it is the same in both its rows.
    In a table of one row or column, the two neighbours suggest their own figures.
    """
    r, c = at
    sides = [
        [logs[one], logs[other]]
        for one, other in (((r - 1, c), (r + 1, c)), ((r, c - 1), (r, c + 1)))
        if one in logs and other in logs
    ]
    squares = [((row, c), (r, column), (row, column)) for row, column in product((r - 1, r + 1), (c - 1, c + 1))]
    suggestions = [logs[a] + logs[b] - logs[far] for a, b, far in squares if a in logs and b in logs and far in logs]
    if is_line and sides:
        suggestions = sides[0]
    if not suggestions or len(logs) <= 4:  # in a lone square there is no telling which cell is wrong
        return []
    is_peak = any(logs[at] > max(pair) or logs[at] < min(pair) for pair in sides)
    distance = max(logs[at] - max(suggestions), min(suggestions) - logs[at])
    return suggestions if distance >= math.log(_FAR_OUT_FOR_A_PEAK if is_peak and not is_line else _FAR_OUT) else []


def outlying_bands(ruleset: RuleSet, table: BandTable) -> Iterator[Fault]:
    """Bands that lie far above both their neighbours, or far below, as after 21000 / f is typed for 2100 / f.

    An example that expects a figure of the band shows that the band is meant.
    """

    def figure(band: Band, key: float) -> float:
        return float(run(band.formula, Scope(ruleset, Inputs({table.by.text: key}))))

    def ratio(one: float, other: float) -> float:
        return from_db(one - other) if ruleset.units.get(table.unit).decibels else one / other

    meant = [each.expect["value"].data for each in table.examples if "value" in each.expect and not each.accepted]
    for before, band, after in zip(table.bands, table.bands[1:], table.bands[2:], strict=False):
        with suppress(Absent, RuleError, ArithmeticError):  # the table also depends on another input, or holds a zero
            ends = figure(band, band.start), figure(band, band.end)
            steps = ratio(ends[0], figure(before, before.end)), ratio(ends[1], figure(after, after.start))
            is_meant = any(isinstance(each, float) and min(ends) <= each <= max(ends) for each in meant)
            if not is_meant and (min(steps) >= _FAR_OUT_FOR_A_BAND or 0 < max(steps) <= 1 / _FAR_OUT_FOR_A_BAND):
                where = f"the band of {table.id} from {plain(band.start)} to {plain(band.end)}"
                message = f"{where} is {plain(steps[0], 2)} and {plain(steps[1], 2)} times its neighbours at its edges"
                hint = "correct it or, if it is printed so, add an example that expects it"
                yield Fault(band.formula.place, message, hint, "outlier")


def band_gaps(ruleset: RuleSet, table: BandTable) -> Iterator[Fault]:
    """Ranges between two bands in which the table has no value.

    A gap is taken as meant if conditions name both its ends, or if the table is a list of separate bands, which cover
    less of its range than the gaps do. Probing still finds an input that such a gap leaves with no rule.
    """
    gaps = {at: (a.end, b.start) for at, (a, b) in enumerate(pairwise(table.bands)) if below(a.end, b.start)}
    if not gaps or 2 * sum(high - low for low, high in gaps.values()) > table.bands[-1].end - table.bands[0].start:
        return
    trees = (formula.tree for each in ruleset.provisions.values() for formula in each.formulas())
    comparisons = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Compare)]
    compared = {figure_in(ruleset, side) for node in comparisons for side in (node.left, *node.comparators)}
    written, own = content_of(ruleset.files).sections["tables"][table.id]["bands"], own_names(ruleset.files)
    for at, (low, high) in gaps.items():
        if not {low, high} <= compared:
            ends = (written[at + 1]["from"].place, written[at]["to"].place)
            first, other = sorted(ends, key=lambda place: place.source.name not in own)
            message = f"gap: {table.id} has no band from {plain(low, 12)} to {plain(high, 12)}"
            hint = 'start each band where the one above it ends, or declare the range under "out_of_scope"'
            yield Fault(first, message, hint, "gap", (Fault(other, "this is the gap's other end", code="gap"),))
