"""The working of a figure that is interpolated in a table, as an engineer would write it out."""

from collections.abc import Sequence

from rfexempt.engine.scope import Scope
from rfexempt.engine.tables import Weights
from rfexempt.language.numbers import plain, with_unit
from rfexempt.rulesets.model import Axis, Grid


def interpolation(grid: Grid, rows: Weights, columns: Weights, scope: Scope) -> str:
    """For example "6 + (2402 - 1900) / (2450 - 1900) × (3 - 6) = 3.26182 mW". Empty if one cell gave the figure.

    Between two rows and two columns, each row is first interpolated between the columns.
    """
    rows, columns = ([each for each in weights if each[1]] for weights in (rows, columns))
    steps, of_rows = [], []
    for row, _ in rows:
        cells = [grid.cells[row][column].number for column, _ in columns]
        of_rows.append(sum(number * share for number, (_, share) in zip(cells, columns, strict=True)))
        if len(columns) > 1:
            where = f"in row {grid.rows.headings[row].label}, " if len(rows) > 1 else ""
            steps.append(where + _between(grid, grid.columns, columns, cells, scope))
    if len(rows) > 1:
        steps.append(("between the rows, " if steps else "") + _between(grid, grid.rows, rows, of_rows, scope))
    return "; ".join(steps)


def _between(grid: Grid, axis: Axis, weights: Weights, figures: Sequence[float], scope: Scope) -> str:
    low, high = (plain(axis.headings[index].key) for index, _ in weights)
    first, second = map(plain, figures)
    result = with_unit(plain(sum(f * share for f, (_, share) in zip(figures, weights, strict=True))), grid.unit)
    return f"{first} + ({plain(scope[axis.by.text], 9)} - {low}) / ({high} - {low}) × ({second} - {first}) = {result}"
