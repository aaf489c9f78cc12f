"""Cutting the body of a delimited table into blocks of rows, without holding the file in memory."""

import io
import re
from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple, TextIO

from rfexempt.documents.model import Cell, Row
from rfexempt.documents.plain_text.delimited import LONGEST_LINE, Line, split_rows
from rfexempt.reading.layout.model import Table
from rfexempt.reading.layout.row_tables import Upright
from rfexempt.reading.layout.rows import DITTOS, filled, has_figures, looks_like_row, tidied
from rfexempt.reading.words.labels import Lexicon
from rfexempt.support.errors import Fault, Place, Source

ROWS, BLOCK_CHARACTERS = 10_000, 300_000  # in a block, at most and roughly
NO_ROW = "no-row"  # the code of the fault that stands for a line of text, or for another table


class Block(NamedTuple):
    """Some rows, by their line numbers and a list of texts for each column.

    `odd` has, by position, the rows that are not as wide as the header and the lines that are no rows. Their cells
    in `columns` are empty. `above` is the last text of each column before the block.
    """

    numbers: Sequence[int]
    columns: list[Sequence[str]]
    odd: dict[int, list[str] | Fault]
    above: Sequence[str]

    def row(self, at: int) -> list[str] | Fault:
        return self.odd.get(at) or [each[at] for each in self.columns]

    def neighbours(self, at: int, column: int) -> list[tuple[int, str]]:
        """The lines and texts of the nearest filled cells above and below."""
        texts = self.columns[column]
        before = next((n for n in range(at - 1, -1, -1) if texts[n].strip()), None)
        after = next((n for n in range(at + 1, len(texts)) if texts[n].strip()), None)
        found = [(self.numbers[n], texts[n]) for n in (before, after) if n is not None]
        return [(self.numbers[0] - 1, self.above[column]), *found] if before is None and self.above[column] else found


def lines_of(text: TextIO) -> Iterator[str]:
    text.seek(0)
    return iter(partial(text.readline, LONGEST_LINE), "")


def cells_of(source: Source, line: int, texts: Sequence[str]) -> Row:
    return tidied([Cell(text, Place(source, line, label=f"column {n}")) for n, text in enumerate(texts, 1)])


class Body:
    """The lines from `start` on, which follow the lines `above` and stand under the header of `table`."""

    def __init__(self, table: Table, lexicon: Lexicon, separator: str, above: list[str]) -> None:
        self.source, self.separator = Source(table.place.source.name), separator
        self.above, self.start = above, len(above) + 1
        self.header = [Cell(each.text, each.place) for each in table.labels]
        self.vocabulary, self.table = lexicon.vocabulary, Upright(lexicon, self.header, "")
        inputs = [each for each in table.labels if each.is_input and each.figures]
        # A line that has a figure in this column is a row. A frequency will not do, since it may be a band's name.
        self.telling = min(inputs, key=lambda each: each.role == self.vocabulary.power.frequency).index

    def blocks(self, text: TextIO) -> Iterator[Block]:
        number, width = self.start, len(self.header)
        above = blank = [""] * width
        deque(islice(lines_of(text), number - 1), maxlen=0)
        while self._is_plain(some := text.read(BLOCK_CHARACTERS) + text.readline(LONGEST_LINE)):
            cells = some[:-1].replace("\n", self.separator).split(self.separator)
            columns: list[Sequence[str]] = [cells[n::width] for n in range(width)]
            yield Block(range(number, number := number + len(columns[0])), columns, {}, above)
            above = _last_texts(columns, above)
        rest = chain(io.StringIO(some), iter(partial(text.readline, LONGEST_LINE), ""))
        rows = self._rows(rest, number, above)
        while found := list(islice(rows, ROWS)):
            odd = {at: row for at, (_, row) in enumerate(found) if isinstance(row, Fault) or len(row) != len(blank)}
            even = (blank if at in odd or isinstance(row, Fault) else row for at, (_, row) in enumerate(found))
            columns = list(zip(*even, strict=True))
            yield Block([number for number, _ in found], columns, odd, above)
            above = _last_texts(columns, above)

    def _is_plain(self, lines: str) -> bool:
        """Whether each line is a row of the header's width, with no quotation mark and no ditto mark."""
        separator, frame = re.escape(self.separator), f"{self.separator * (len(self.header) - 1)}\n".encode()
        frames = lines.encode(errors="replace").translate(None, bytes(set(range(256)) - set(frame)))
        if not frames or frames != frame * lines.count("\n") or any(map(lines.casefold().__contains__, DITTOS)):
            return False
        before = f"[^{separator}]{{0,999}}+{separator}" * self.telling
        return bool(re.fullmatch(rf"(?:{before}-?\d.{{0,999}}+\n)++", lines))

    def _rows(self, lines: Iterator[str], first: int, above: list[str]) -> Iterator[Line]:
        """Empty lines and repeats of the header are left out. Any other line that is no row is a fault."""
        after_gap = False
        for number, texts in split_rows(lines, self.source, self.separator, first):
            if isinstance(texts, Fault):
                yield number, texts
                continue
            if not DITTOS.isdisjoint(marks := [each.strip().casefold() for each in texts]):
                texts = [above[n] if n < len(above) and mark in DITTOS else texts[n] for n, mark in enumerate(marks)]
            if not (len(texts) > max(self.telling, 1) and texts[self.telling][:1].isdigit()):
                row, place = cells_of(self.source, number, texts), Place(self.source, number)
                if not filled(row) or [" ".join(x.text.split()) for x in row] == [x.text for x in self.header]:
                    after_gap = not filled(row)
                    continue
                if fault := self._as_text(row, place):
                    after_gap = True
                    yield number, fault
                    continue
                if not self.table.takes(row, (), after_gap):
                    message = "another table starts here, so the rest was not read"
                    yield number, Fault(place, message, "give each table a file of its own", NO_ROW)
                    return
            after_gap, above = False, texts
            yield number, texts

    def _as_text(self, row: Row, place: Place) -> Fault | None:
        """None unless the line is a note, a title, or a row that has lost its separators."""
        cells = filled(row)
        if len(cells) > 1 and (has_figures(row) or not self.vocabulary.opens_with("remark", cells[0].text)):
            return None
        text = " ".join(cell.text for cell in cells)
        if looks_like_row(text):
            return Fault(place, f'"{text[:80]}" was not read as a row')
        message = f'"{text[:80]}" stands between the rows of a long table, and was not applied to them'
        return Fault(place, message, "move it above the table, or give each section a file of its own", NO_ROW)


def _last_texts(columns: Sequence[Sequence[str]], above: Sequence[str]) -> list[str]:
    return [next(filter(str.strip, reversed(texts)), last) for texts, last in zip(columns, above, strict=True)]
