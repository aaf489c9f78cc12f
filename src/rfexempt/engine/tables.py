"""Reading band tables and grids. Each reader also returns the part of the table that it used."""

from itertools import product
from typing import Any

from rfexempt.engine.absent import Absent, Cause
from rfexempt.language.evaluator import Names, run
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import at_most
from rfexempt.rulesets.model import Axis, Band, BandTable, Grid

Weights = list[tuple[int, float]]


def read_bands(table: BandTable, names: Names) -> tuple[float, Band]:
    key = run(table.by, names)
    first, last = table.bands[0], table.bands[-1]
    outside = not at_most(first.start, key) or not at_most(key, last.end)
    if outside and table.beyond == "nearest":
        key = first.start if key < first.start else last.end
        names = _AtEdge(names, table.by.text, key)
    holding = [band for band in table.bands if at_most(band.start, key) and at_most(key, band.end)]
    if names.turns is not None:
        names.turns.append((outside, *(band.start for band in holding)))
    if not holding:
        raise Absent(Cause.NO_VALUE, table.id)
    if table.shared_edge in ("lower_band", "upper_band"):
        holding = [holding[0 if table.shared_edge == "lower_band" else -1]]
    choose = max if table.shared_edge == "highest" else min
    return choose(((run(band.formula, names), band) for band in holding), key=lambda pair: pair[0])


class _AtEdge:
    """The same names, with the table's key held at the edge. Loading ensures that bands read the key directly."""

    def __init__(self, names: Names, key: str, edge: float) -> None:
        self.names, self.key, self.edge, self.turns = names, key, edge, names.turns
        self.many: dict[Formula, Any] | None = None if names.many is None else {}

    def __getitem__(self, name: str) -> object:
        return self.edge if name == self.key else self.names[name]

    def call(self, function: str, names: tuple[str, ...]) -> object:
        return self.names.call(function, names)


def read_grid(grid: Grid, names: Names) -> tuple[float, Weights, Weights]:
    rows, columns = _weights(grid.rows, run(grid.rows.by, names)), _weights(grid.columns, run(grid.columns.by, names))
    if names.turns is not None:
        names.turns.append((*(index for index, _ in rows), None, *(index for index, _ in columns)))
    if not rows or not columns:
        raise Absent(Cause.NO_VALUE, grid.id)
    value = 0.0  # not sum(), whose last digit depends on the release of Python and on the type of its terms
    for (row, down), (column, across) in product(rows, columns):
        value += grid.cells[row][column].number * down * across
    return value, rows, columns


def _weights(axis: Axis, key: float) -> Weights:
    """The positions on an axis that a key reads, each with its share."""
    keys = [(heading.key, index) for index, heading in enumerate(axis.headings)]
    lower = max((pair for pair in keys if at_most(pair[0], key)), default=None)
    higher = min((pair for pair in keys if at_most(key, pair[0])), default=None)
    if lower is None or higher is None:
        edge = lower or higher
        return [(edge[1], 1.0)] if edge and axis.beyond == "nearest" else []
    if lower == higher or axis.read == "lower":
        return [(lower[1], 1.0)]
    if axis.read == "linear":
        share = (key - lower[0]) / (higher[0] - lower[0])
        return [(lower[1], 1 - share), (higher[1], share)]
    return [(higher[1], 1.0)] if axis.read == "higher" else []
