"""What an audit finds, and when a printed figure counts as following from another."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from rfexempt.devices.cells import Printed
from rfexempt.devices.columns import Column
from rfexempt.devices.grids import Cell
from rfexempt.language.numbers import round_half_up
from rfexempt.support.errors import Place

ERROR, NOTE = "error", "note"
_SHORT_CONSTANTS = 0.001  # as much as 3.14 for π, or a square root cut to a few digits, moves a figure


@dataclass(frozen=True)
class Finding:
    """`row` is the transmitter's name and `column` the header. `expected` has the unit and precision of `printed`."""

    severity: str
    row: str
    column: str
    printed: str
    expected: str
    message: str
    place: Place


class Fit(IntEnum):
    EXACT = 0
    NEAR = 1
    NONE = 2


class Expected(NamedTuple):
    """A figure in the printed unit. `slack` is how far the digits that its source does not print could move it."""

    number: float
    slack: float
    source: str

    def fit(self, figure: Printed) -> Fit:
        gap = abs(figure.number - self.number) - 1e-9 * abs(self.number)
        if gap <= figure.step / 2:
            return Fit.EXACT
        near = max(figure.step, figure.step / 2 + self.slack + _SHORT_CONSTANTS * abs(self.number))
        return Fit.NEAR if gap < near * (1 - 1e-4) else Fit.NONE

    def like(self, figure: Printed) -> str:
        """At the precision printed, or finer where that would show next to nothing."""
        places = min(max(0, -round(math.log10(figure.step))), 12)
        if 0 < abs(self.number) < figure.step:
            places = min(1 - math.floor(math.log10(abs(self.number))), 15)
        return f"{round_half_up(self.number, places):.{places}f}"


@dataclass
class RowLog:
    """The findings about one row, how many of its figures were checked, and why others were not."""

    name: str
    findings: list[Finding] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    checked: int = 0

    @property
    def has_error(self) -> bool:
        return any(each.severity == ERROR for each in self.findings)

    def add(self, severity: str, column: Column, cell: Cell, expected: str, message: str) -> None:
        printed = cell.shown or cell.text
        self.findings.append(Finding(severity, self.name, column.header, printed, expected, message, cell.place))

    def skip(self, column: Column, reason: str) -> None:
        self.unchecked.append(f'"{column.header}", because {reason}.')

    def check(self, figure: Printed, candidates: Iterable[Expected]) -> Fit:
        """The first candidate is the one to name if none fits."""
        best = min(candidates, key=lambda each: each.fit(figure))
        fit, expected = best.fit(figure), best.like(figure)
        self.checked += 1
        if fit == Fit.NEAR:
            message = f"{best.source} gives {expected}. The difference is one of rounding."
            self.add(NOTE, figure.column, figure.cell, expected, message)
        elif fit == Fit.NONE:
            self.add(ERROR, figure.column, figure.cell, expected, f"{best.source} gives {expected}.")
        return fit
