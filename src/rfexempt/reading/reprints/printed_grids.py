"""Finding a document's two-way tables of figures: a row of headings, and under it rows that each start with one."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexempt.documents.model import Cell, Document, Grid, Paragraph, Row
from rfexempt.language.units import Unit, Units
from rfexempt.reading.reprints.printed_figures import Printed, printed_figure, units_named
from rfexempt.support.errors import Place

_ROWS_BETWEEN = 2  # of units, notes or nothing, that a table can bridge
_LINES_ABOVE = 3  # that may name the units
_WORD = re.compile(r"[<>≤≥]=?\s*\S+|\S+")


class PrintedGrid(NamedTuple):
    """`named` are the units that its headings name, and `captioned` those of the lines above it.

    `strays` head rows or columns of figures that adjoin it, and could not be read as headings.
    """

    place: Place
    rows: tuple[Printed, ...]
    columns: tuple[Printed, ...]
    cells: tuple[tuple[Cell, ...], ...]
    named: tuple[Unit, ...]
    captioned: tuple[Unit, ...]
    strays: tuple[Cell, ...]

    def transposed(self) -> "PrintedGrid":
        return self._replace(rows=self.columns, columns=self.rows, cells=tuple(zip(*self.cells, strict=True)))

    def units_like(self, wanted: Unit) -> list[Unit]:
        own = [unit for unit in self.named if unit.dimension == wanted.dimension]
        return own or [unit for unit in self.captioned if unit.dimension == wanted.dimension]


def rows_of(document: Document, units: Units) -> list[Row]:
    """All of it as rows, so that a table can run on over a page. Text copied from a PDF has spaces between cells."""
    rows: list[Row] = []
    for block in document.blocks:
        rows += block.rows if isinstance(block, Grid) else [_words(block, units)]
    return rows


def _words(paragraph: Paragraph, units: Units) -> Row:
    cells: list[str] = []
    figures = 0
    for word in _WORD.findall(paragraph.text):
        is_figure = bool(re.match(r"[<>≤≥*(=\s]*[-+.]?\d|[a-zA-Z]/\d", word))
        figures += is_figure
        after_words = cells and not re.search(r"\d", cells[-1])
        if cells and not is_figure and (after_words or (units.find(word) and cells[-1][-1].isdigit())):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    is_row = figures >= 2 and figures * 2 > len(cells)
    return [Cell(text, paragraph.place, doubt=paragraph.doubt) for text in (cells if is_row else [paragraph.text])]


def printed_grids(document: Document, units: Units) -> list[PrintedGrid]:
    return list(_Finder(rows_of(document, units), units).grids())


class _Finder:
    def __init__(self, rows: Sequence[Row], units: Units) -> None:
        self.rows, self.units = rows, units
        self.figures = [[None if cell.merged else printed_figure(cell, units) for cell in row] for row in rows]
        self.taken: set[tuple[int, int]] = set()

    def figure(self, row: int, column: int) -> Printed | None:
        is_there = row < len(self.rows) and 0 <= column < len(self.rows[row])
        return self.figures[row][column] if is_there else None

    def grids(self) -> Iterator[PrintedGrid]:
        for top in range(len(self.rows)):
            below = (at for at in range(top + 1, min(top + 2 + _ROWS_BETWEEN, len(self.rows))) if any(self.figures[at]))
            first = next((at for at in below if not self._is_continued(at)), None)
            for run in self._runs(top, first) if first is not None else ():
                assert first is not None
                if grid := self._grid(top, first, run):
                    yield grid

    def _is_continued(self, row: int) -> bool:
        return all(each.cell.continued for each in self.figures[row] if each)

    def _runs(self, top: int, first: int) -> Iterator[list[int]]:
        """The columns of each unbroken run of figures. A column that is empty below too does not break one."""
        run: list[int] = []
        for at, cell in enumerate(self.rows[top]):
            if self.figure(top, at) and (top, at) not in self.taken:
                run.append(at)
            elif run and ((cell.text and not cell.merged) or self.figure(first, at)):
                yield run
                run = []
        if run:
            yield run

    def _grid(self, top: int, first: int, run: list[int]) -> PrintedGrid | None:
        # A heading row that was copied without its empty corner starts one cell early.
        shift = int(run[0] == 0 and sum(map(bool, self.figures[first])) == len(run) + 1)
        key = next((at for at in reversed(range(run[0] + shift)) if self.figure(first, at)), None)
        if key is None or (not shift and self.figure(top, key)):
            return None
        columns = [at + shift for at in run]
        body = self._body(first, key, columns)
        if not body:
            return None
        self.taken |= {(row, at) for row in body for at in (key, *columns)}
        headings = [each for at in run if (each := self.figure(top, at))]
        heads = [cell for row in self.rows[top:first] for cell in row[max(key - 1, 0) : columns[-1] + 2]]
        heads += self.rows[first][: key + 1] + self.rows[first][columns[-1] + 1 : columns[-1] + 2]
        above = [cell for row in reversed(self.rows[max(top - _LINES_ABOVE, 0) : top]) for cell in row]
        return PrintedGrid(
            headings[0].cell.place,
            tuple(each for row in body if (each := self.figure(row, key))),
            tuple(headings),
            tuple(tuple(self._cell(row, at) for at in columns) for row in body),
            tuple(units_named((cell.text for cell in heads), self.units)),
            tuple(units_named((cell.text for cell in above), self.units)),
            tuple(self._strays(top, key, columns, body)),
        )

    def _strays(self, top: int, key: int, columns: list[int], body: list[int]) -> Iterator[Cell]:
        def is_full(row: int) -> bool:
            return row >= 0 and all(self.figure(row, at) for at in columns)

        def has_digit(row: int, column: int) -> bool:
            return column < len(self.rows[row]) and any(map(str.isdigit, self.rows[row][column].text))

        is_under_figures = is_full(top - 1) and not self.rows[top][key].continued
        if is_under_figures and (has_digit(top, key) or (top - 1, key) not in self.taken):
            yield self.rows[top][key]  # what was taken for the headings is itself a row of figures
        for row in range(body[0], body[-1] + 2):
            if row not in body and is_full(row) and has_digit(row, key):
                yield self.rows[row][key]
        after = columns[-1] + 1
        if has_digit(top, after) and not self.rows[top][after].merged and self.figure(body[0], after):
            yield self.rows[top][after]

    def _cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else Cell("", cells[-1].place)

    def _body(self, first: int, key: int, columns: list[int]) -> list[int]:
        """It ends at other headings, or where its keys start again after a break."""
        body: list[int] = []
        keys: list[float] = []
        for row in range(first, len(self.rows)):
            figure, has_figures = self.figure(row, key), any(self.figure(row, at) for at in columns)
            is_apart = bool(body) and row > body[-1] + 1
            if figure and has_figures:
                steps = [*keys[-2:], figure.readings[0]]
                if is_apart and (steps not in (sorted(steps), sorted(steps, reverse=True)) or steps[-1] in keys):
                    break
                body.append(row)
                keys.append(figure.readings[0])
            elif not body or row > body[-1] + _ROWS_BETWEEN or sum(bool(self.figure(row, at)) for at in columns) > 1:
                break
        return body
