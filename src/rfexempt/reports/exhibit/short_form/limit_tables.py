"""A rule set's tables of limits, as an exhibit prints them."""

from collections.abc import Sequence

from rfexempt.language.numbers import plain
from rfexempt.reports.exhibit.document import ExhibitTable, Strong, Text, titled
from rfexempt.reports.words.glossary import cited
from rfexempt.reports.words.maths import Math, operator, row
from rfexempt.rulesets.model import Axis, BandTable, Grid, Named, RuleSet

_BETWEEN = {
    "linear": "is interpolated linearly",
    "lower": "is that of the lower one",
    "higher": "is that of the higher one",
}


def band_table(table: BandTable, title: str, symbol: Math, formulas: Sequence[Math], ruleset: RuleSet) -> ExhibitTable:
    key = ruleset.names[table.by.text]
    header = [titled(f"{key.label} range", key.unit), titled("Limit", table.unit)]
    rows: list[list[Text]] = [
        [f"{plain(band.start)}–{plain(band.end)}", row(symbol, operator("="), formula)]
        for band, formula in zip(table.bands, formulas, strict=True)
    ]
    return ExhibitTable(_caption(title, table), header, rows, (1, 1))


def grid_table(grid: Grid, title: str, ruleset: RuleSet) -> ExhibitTable:
    down, across = _key(grid.rows, ruleset), _key(grid.columns, ruleset)
    unit = f" {across.unit}" * bool(across.unit) * (len(grid.columns.headings) <= 12)
    header = [titled(down.label, down.unit), *(each.label + unit for each in grid.columns.headings)]
    rows: list[list[Text]] = [
        [Strong(heading.label), *(cell.text.rstrip("*") for cell in cells)]
        for heading, cells in zip(grid.rows.headings, grid.cells, strict=True)
    ]
    return ExhibitTable(_caption(titled(title, grid.unit), grid), header, rows, even=True)


def grid_reading(grid: Grid, ruleset: RuleSet) -> str:
    """How a figure that is on no row or column is found. An option that decides it is stated with the requirement."""
    sentences = []
    for side, axis in (("row", grid.rows), ("column", grid.columns)):
        label = _key(axis, ruleset).label
        if axis.read in _BETWEEN and axis.linear_when is None:
            sentences.append(f"For a {label} between two {side}s, the figure {_BETWEEN[axis.read]}.")
        if axis.above_last:
            sentences.append(
                f"Below the first {side}, that {side} is used. " * (axis.beyond == "nearest")
                + f"Above the last {side}, the lower of that {side} and the line through the last two is used."
            )
        elif axis.beyond == "nearest":
            sentences.append(f"For a {label} outside the table, the nearest {side} is used.")
    return " ".join(sentences)


def _caption(title: str, table: Named) -> str:
    # A bare number of the regulator's would read as a second number of this table.
    return (
        cited(title, table).replace(", Table ", ", from the standard's table ") + " (unconfirmed)" * table.unconfirmed
    )


def _key(axis: Axis, ruleset: RuleSet) -> Named:
    return ruleset.names[axis.by.text]
