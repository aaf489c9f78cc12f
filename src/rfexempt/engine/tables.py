"""Reading band tables and grids. Each reader also returns the part of the table that it used."""

from bisect import bisect_left
from itertools import product
from typing import Any

from rfexempt.engine.absent import Absent, Cause
from rfexempt.language.evaluator import Names, run
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import at_most
from rfexempt.rulesets.model import Axis, Band, BandTable, Cell, Grid

Weights = list[tuple[int, float]]  # the rows or columns that are read, each with its share in an interpolation


def read_bands(table: BandTable, names: Names) -> tuple[float, Band]:
    key = run(table.by, names)
    first, last = table.bands[0], table.bands[-1]
    outside = not at_most(first.start, key) or not at_most(key, last.end)
    if outside and table.beyond == "nearest":
        key = first.start if key < first.start else last.end
        names = _AtEdge(names, table.by.text, key)
    holding = [band for band in table.bands if at_most(band.start, key) and at_most(key, band.end)]
    if not holding:
        raise Absent(Cause.NO_VALUE, table.id)
    if table.shared_edge in ("lower_band", "upper_band"):
        holding = [holding[0 if table.shared_edge == "lower_band" else -1]]
    choose = max if table.shared_edge == "highest" else min
    return choose(((run(band.formula, names), band) for band in holding), key=lambda pair: pair[0])


class _AtEdge:
    """The same names, with the table's key held at the edge. Loading ensures that bands read the key directly."""

    def __init__(self, names: Names, key: str, edge: float) -> None:
        self.names, self.key, self.edge = names, key, edge
        self.vector_cache: dict[Formula, Any] | None = None if names.vector_cache is None else {}

    def __getitem__(self, name: str) -> object:
        return self.edge if name == self.key else self.names[name]

    def call(self, function: str, names: tuple[str, ...]) -> object:
        return self.names.call(function, names)


def read_grid(grid: Grid, names: Names) -> tuple[float, Weights, Weights]:
    down, across = _readings(grid.rows, names), _readings(grid.columns, names)
    if not down or not across:
        raise Absent(Cause.NO_VALUE, grid.id)
    found = [(_weighted(grid, rows, columns), rows, columns) for rows, columns in product(down, across)]
    return min(found, key=lambda each: each[0]) if len(found) > 1 else found[0]


def cells_read(grid: Grid, rows: Weights, columns: Weights) -> list[Cell]:
    return [grid.cells[row][column] for row, _ in rows for column, _ in columns]


def _weighted(grid: Grid, rows: Weights, columns: Weights) -> float:
    value = 0.0  # not sum(), whose last digit depends on the release of Python and on the type of its terms
    for (row, down), (column, across) in product(rows, columns):
        value += grid.cells[row][column].number * down * across
    return value


def _readings(axis: Axis, names: Names) -> list[Weights]:
    """The ways to read an axis at its key. There is one, except beyond the last heading, where the lower holds."""
    key, keys = run(axis.by, names), sorted((heading.key, index) for index, heading in enumerate(axis.headings))
    # A binary search makes few comparisons, and each of them costs much when the key is a Vector or an Interval.
    above = bisect_left(keys, True, key=lambda pair: not at_most(pair[0], key))
    lower = keys[above - 1] if above else None
    higher = lower if lower and at_most(key, lower[0]) else keys[above] if above < len(keys) else None
    if higher is None and axis.above_last:
        before, last = keys[-2:]
        return [[(before[1], 0.0), (last[1], 1.0)], _on_line(before, last, key)]
    if lower is None or higher is None:
        edge = lower or higher
        return [[(edge[1], 1.0)]] if edge and axis.beyond == "nearest" else []
    if lower == higher:
        return [[(lower[1], 1.0)]]
    read = "linear" if axis.linear_when and run(axis.linear_when, names) else axis.read
    if read == "linear":
        return [_on_line(lower, higher, key)]
    return [] if read == "exact" else [[((lower if read == "lower" else higher)[1], 1.0)]]


def _on_line(lower: tuple[float, int], higher: tuple[float, int], key: float) -> Weights:
    share = (key - lower[0]) / (higher[0] - lower[0])
    return [(lower[1], 1 - share), (higher[1], share)]
