"""The working of a figure that lies between the rows or columns of a table."""

from rfexempt.engine.scope import Scope
from rfexempt.engine.tables import Weights, read_grid
from rfexempt.language.numbers import fixed, plain, with_unit
from rfexempt.rulesets.model import Axis, Grid


def interpolation(grid: Grid, scope: Scope) -> list[str]:
    """One equation for each interpolation, down the rows first and then across. Empty where one cell was read.

    For example, "6 + (3 − 6) × (2402 − 1900) / (2450 − 1900) = 3.26".
    """
    _, *sides = read_grid(grid, scope)
    rows, columns = ([(index, share) for index, share in side if share] for side in sides)
    equations, figures = [], []
    for column, _ in columns:
        cells = [grid.cells[row][column].number for row, _ in rows]
        figures.append(_weighted(cells, rows))
        at = _at(grid.columns, grid.columns.headings[column].key, scope) * (len(columns) > 1)
        equations += [at + each for each in _on_line(grid.rows, rows, cells, scope)]
    at = _at(grid.columns, scope[grid.columns.by.text], scope) * bool(equations)
    return equations + [at + each for each in _on_line(grid.columns, columns, figures, scope)]


def _at(axis: Axis, key: float, scope: Scope) -> str:
    return f"at {with_unit(plain(key), scope.ruleset.names[axis.by.text].unit)}, "


def _weighted(figures: list[float], weights: Weights) -> float:
    return sum(figure * share for figure, (_, share) in zip(figures, weights, strict=True))


def _on_line(axis: Axis, weights: Weights, figures: list[float], scope: Scope) -> list[str]:
    if len(weights) < 2:
        return []
    first, second = (fixed(each) for each in figures)
    low, high = (plain(axis.headings[index].key) for index, _ in weights)
    key, result = plain(scope[axis.by.text]), fixed(_weighted(figures, weights))
    return [f"{first} + ({second} − {first}) × ({key} − {low}) / ({high} − {low}) = {result}"]
