"""Finding a rule set's tables in a document, whole or in part, and comparing them figure by figure."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import isclose

from rfexempt.documents.model import Cell, Document
from rfexempt.language.numbers import at_most
from rfexempt.language.units import Unit, Units
from rfexempt.reading.reprints.bands import band_reprints, list_reprints
from rfexempt.reading.reprints.model import Compared, Reprint
from rfexempt.reading.reprints.printed_figures import Printed, printed_figure, stated_units
from rfexempt.reading.reprints.printed_grids import PrintedGrid, printed_grids
from rfexempt.rulesets.model import Axis, Grid, RuleSet

_FEWEST_CELLS = 3  # fewer may agree by chance


def reprints_in(document: Document, ruleset: RuleSet) -> list[Reprint]:
    """Each printed table counts for the one table that it fits best.

    One with other figures is left out if the same cells are printed rightly too: it is then a companion of the table,
    such as that for another limit.
    """
    grids = [each for each in ruleset.names.values() if isinstance(each, Grid)]
    found = []
    for printed in printed_grids(document, ruleset.units) if grids else ():
        fits = [fit for grid in grids for way in (printed, printed.transposed()) for fit in _fits(way, grid, ruleset)]
        if fits:
            found.append(max(fits, key=lambda fit: (fit.is_alike, fit.agreeing, len(fit.figures))))
    right = {(each.table.id, figure.spot) for each in found if each.is_alike for figure in each.figures}

    def is_companion(each: Reprint) -> bool:
        return not each.is_alike and any((each.table.id, figure.spot) in right for figure in each.figures)

    bands = [*band_reprints(document, ruleset), *list_reprints(document, ruleset)]
    return [*(each for each in found if not is_companion(each)), *bands]


def axis_unit(ruleset: RuleSet, by: str) -> Unit:
    return ruleset.units.get(ruleset.names[by].unit)


def matched(headings: Sequence[Printed], printed: PrintedGrid, axis: Axis, ruleset: RuleSet) -> dict[int, int]:
    """For each printed heading that the axis has, its position there."""
    unit = axis_unit(ruleset, axis.by.text)
    own = [printed_figure(Cell(each.label, printed.place), ruleset.units) for each in axis.headings]

    def under(assumed: Unit) -> dict[int, int]:
        places = ((at, _position(each, each.numbers(assumed, unit), axis, own)) for at, each in enumerate(headings))
        return {at: position for at, position in places if position is not None}

    return max(map(under, stated_units(printed.units_like(unit), unit)), key=len)


def _position(heading: Printed, numbers: list[float], axis: Axis, labels: list[Printed | None]) -> int | None:
    keys = [each.key for each in axis.headings]
    for at, label in enumerate(labels):
        if heading.side and label and label.side == heading.side and _among(label.readings[0], numbers):
            return at
    # "≤5" can head the lowest column, but "<50" is not the column of 50.
    allowed = keys if not heading.side else [min(keys) if heading.side < 0 else max(keys)]
    return next((at for at, key in enumerate(keys) if key in allowed and _among(key, numbers)), None)


def _among(number: float, others: list[float]) -> bool:
    return any(isclose(number, other, rel_tol=1e-9) for other in others)


def _fits(printed: PrintedGrid, grid: Grid, ruleset: RuleSet) -> Iterator[Reprint]:
    rows = matched(printed.rows, printed, grid.rows, ruleset)
    columns = matched(printed.columns, printed, grid.columns, ruleset) if rows else {}
    extra = [f"row {each.cell.text}" for at, each in enumerate(printed.rows) if at not in rows]
    extra += [f"column {each.cell.text}" for at, each in enumerate(printed.columns) if at not in columns]
    extra += [f'"{cell.text}"' for cell in printed.strays]
    unit = ruleset.units.get(grid.unit)
    for assumed in stated_units(printed.units_like(unit), unit) if columns else ():
        figures = []
        for (row, down), (column, across) in product(rows.items(), columns.items()):
            cell, own = printed.cells[row][column], grid.cells[down][across]
            if cell.doubt is None and any(map(str.isdigit, cell.text)):
                one, other = grid.rows.headings[down], grid.columns.headings[across]
                text = cell.text if assumed == unit else f"{cell.text} {assumed.symbol}"
                agrees = _agrees(cell, own.number, assumed, unit, ruleset.units)
                where = f"row {one.label}, column {other.label}"
                figures.append(Compared((one.key, other.key), where, own.text, text, cell.place, agrees))
        fit = Reprint(grid, printed.place, tuple(figures), tuple(extra))
        same_headings = min(len(rows), len(columns)) >= 2 and len(extra) * 2 < len(rows) + len(columns)
        if len(figures) >= min(_FEWEST_CELLS, len(grid.cells) * len(grid.cells[0])) and (fit.is_alike or same_headings):
            yield fit


def _agrees(cell: Cell, number: float, assumed: Unit, unit: Unit, units: Units) -> bool:
    """Exactly, as stored or as a sheet shows it. Only between decibels and linear units must the print have rounded."""
    for text in filter(None, (cell.text, cell.shown)):
        if (figure := printed_figure(cell._replace(text=text), units)) is None or figure.sign:
            continue
        if _among(number, figure.numbers(assumed, unit)):
            return True
        theirs = figure.unit or assumed
        if theirs.dimension == unit.dimension and theirs.decibels != unit.decibels and (number > 0 or unit.decibels):
            half = 0.5 * 10.0 ** -len(figure.digits.replace(",", ".").partition(".")[2])
            if any(at_most(abs(unit.convert(number, theirs) - each), half) for each in figure.readings):
                return True
    return False
