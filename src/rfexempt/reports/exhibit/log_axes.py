"""A panel with two logarithmic axes, on which charts draw their curves."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby

from rfexempt.language.numbers import plain
from rfexempt.reports.exhibit.drawing import Label, Line, Shape

CURVE_COLOURS = ("#0b62a4", "#c76a00", "#1a7f5a", "#7b4ea3")
GREY, RED, GRID = "#7d8793", "#b3261e", "#dfe3e8"
WIDTH = 480
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 466, 22, 156
_LEGEND_TOP, _LEGEND_ROW, _LEGEND_COLUMN = 43, 13, 210


class LogAxes:
    """The ranges are widened to whole decades. `top` moves the panel down, so that several can be stacked."""

    def __init__(
        self, x_range: tuple[float, float], y_range: tuple[float, float], x_title: str, y_title: str, top: float = 0
    ) -> None:
        self.x_decades, self.y_decades = _decades(*x_range), _decades(*y_range)
        self.x_title, self.y_title = x_title, y_title
        self.top, self.bottom = top + _TOP, top + _BOTTOM

    def x(self, value: float) -> float:
        """A value below the range, such as zero, lies on the left edge."""
        low, high = self.x_decades
        return _LEFT + (math.log10(max(value, 10.0**low)) - low) / (high - low) * (_RIGHT - _LEFT)

    def y(self, value: float) -> float:
        low, high = self.y_decades
        return self.bottom - (math.log10(value) - low) / (high - low) * (self.bottom - self.top)

    def shapes(self) -> list[Shape]:
        """The titles, the grid and its labels."""
        (near, far), (low, high), top, bottom = self.x_decades, self.y_decades, self.top, self.bottom
        shapes: list[Shape] = [
            Label(4, top - 10, self.y_title),
            Label((_LEFT + _RIGHT) / 2, bottom + 27, self.x_title, "middle"),
        ]
        for decade in range(low, high + 1, 1 + (high - low) // 12):
            level = self.y(10.0**decade)
            shapes += [Line([(_LEFT, level), (_RIGHT, level)], GRID, 0.5)]
            shapes += [Label(_LEFT - 5, level + 3, plain(10.0**decade) if -5 < decade < 8 else f"1e{decade}", "end")]
        ticks = (1, 2, 5) if far - near <= 3 else (1,)
        for tick in [*(n * 10.0**decade for decade in range(near, far) for n in ticks), 10.0**far]:
            shapes += [Line([(self.x(tick), top), (self.x(tick), bottom)], GRID, 0.5)]
            shapes += [Label(self.x(tick), bottom + 13, plain(tick), "middle")]
        return [*shapes, Line([(_LEFT, top), (_LEFT, bottom), (_RIGHT, bottom)], GREY, 0.8)]

    def curve(self, points: Iterable[tuple[float, float | None]], colour: str, width: float = 1.5) -> list[Shape]:
        """The curve is broken wherever a point's y is None."""
        runs = ([(self.x(x), self.y(y)) for x, y in run if y] for _, run in groupby(points, lambda p: p[1] is None))
        return [Line(run, colour, width) for run in runs if len(run) > 1]

    def legend_point(self, index: int) -> tuple[float, float]:
        """The middle of the sample that stands before an entry of the legend, which has two columns."""
        return _LEFT + 10 + index % 2 * _LEGEND_COLUMN, self.bottom + _LEGEND_TOP + index // 2 * _LEGEND_ROW

    def legend(self, entries: Sequence[tuple[str, str, float]]) -> list[Shape]:
        """Each entry is a name, with the colour and width of its line. A width of 0 draws no line."""
        shapes: list[Shape] = []
        for index, (name, colour, width) in enumerate(entries):
            x, y = self.legend_point(index)
            shapes += [Line([(x - 10, y), (x + 10, y)], colour, width)] * bool(width)
            shapes.append(Label(x + 16, y + 3, name if len(name) <= 36 else f"{name[:35]}…"))
        return shapes

    def height(self, legend_entries: int = 0) -> float:
        """From the top of the drawing to the end of this panel's legend."""
        return self.bottom + 40 + math.ceil(legend_entries / 2) * _LEGEND_ROW


def _decades(low: float, high: float) -> tuple[int, int]:
    first = math.floor(round(math.log10(low), 9))
    return first, max(math.ceil(round(math.log10(high), 9)), first + 1)
