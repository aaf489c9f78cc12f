"""Cutting a document into tables of records and lines of prose, whatever its layout."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from rfexempt.documents.model import Cell, Document, Grid, Paragraph, Row
from rfexempt.reading.layout.headers import header_at, regions_of, with_pasted_headers_mended
from rfexempt.reading.layout.model import Layout, Line, Part, Section, Shape, Table
from rfexempt.reading.layout.parts import mark_parts
from rfexempt.reading.layout.row_tables import Upright
from rfexempt.reading.layout.rows import (
    filled,
    has_figures,
    is_value,
    is_wordy,
    known_roles,
    leading_label,
    looks_like_row,
    tidied,
    with_dittos,
)
from rfexempt.reading.layout.spaced_tables import spaced_table
from rfexempt.reading.layout.worksheets import Worksheet, pair_in_line
from rfexempt.reading.words.labels import Lexicon, is_figure, unit_alone
from rfexempt.reading.words.spelling import ticked_only
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import NAME, OUTPUTS, POSITION, Vocabulary, words_of

_NUMBERED_TABLE = re.compile(r"(?i)table \d+[.:]")
_CONTENTS_ENTRY = re.compile(r"(?!.*\((?:dB|[mc]?m\)|m?W|[kMG]Hz)).*?(?:\. ?|…){4,} ?\d{1,3}")
_LONGEST_TITLE = 40
_LONGEST_SPACED = 1000
_LINES_IN_A_WORKSHEET = 3  # so many "label: value" lines in a row are one, and so many others may interrupt one


def layout_of(document: Document, lexicon: Lexicon) -> Layout:
    cutter = _Cutter(lexicon)
    for is_grid, run in groupby(_blocks_of(document), lambda block: isinstance(block, Grid)):
        blocks = list(run)
        if not is_grid:
            cutter.paragraphs([each for each in blocks if isinstance(each, Paragraph)])
        for grid in (each for each in blocks if isinstance(each, Grid)):
            cutter.sheet_name = grid.title
            rows = list(accumulate(map(tidied, grid.rows), with_dittos))
            for part in regions_of(with_pasted_headers_mended(rows, lexicon) if grid.place.line else rows, lexicon):
                cutter.rows(part)
    layout = cutter.finished()
    mark_parts(layout, lexicon.vocabulary)
    return layout


def _blocks_of(document: Document) -> Iterator[Paragraph | Grid]:
    """A page's header or footer may be laid out as a grid, but it is no table."""
    for block in document.blocks:
        if isinstance(block, Grid) and block.running:
            cells = (cell for row in block.rows for cell in filled(row))
            yield from (Paragraph(cell.text, cell.place, doubt=cell.doubt, running=True) for cell in cells)
        else:
            yield block


def short_title(text: str) -> str:
    """The name that a line gives to what follows it, if it is short enough to be one."""
    title = re.sub(r"(?i)^(table )?\d+(\.\d+)*[.:)] +|^\d+(\.\d+)+ (?![GM]Hz)|[:：]$", "", text.strip("#* ")).strip()
    if len(title) > _LONGEST_TITLE or re.search(r"[:：] ?\S", title):
        title = re.split("[:：]", title)[0] if re.search(r"[:：] ?\D+[=:]", title) else ""
    is_name = len(title) <= _LONGEST_TITLE and "=" not in title and not looks_like_row(title)
    return " ".join(title.split()) if is_name else ""


class _Cutter:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon, self.vocabulary, self.sheet_name = lexicon, lexicon.vocabulary, ""
        self.parts: list[Upright | Worksheet | Line] = []
        self.table: Upright | None = None
        self.sheet: Worksheet | None = None
        self.since: list[Line] = []  # the lines since the last row
        self.section = Section()

    def paragraphs(self, paragraphs: Sequence[Paragraph]) -> None:
        lines: list[Line] = []
        for each, text in ((x, text) for x in paragraphs for text in _lines_of(ticked_only(x.text))):
            if lines and text.startswith("=") and not (each.doubt or each.about):  # a worked formula goes on
                lines[-1].cell = lines[-1].cell._replace(text=f"{lines[-1].text} {text}")
            else:
                part = Part.PAPERWORK if each.running or _CONTENTS_ENTRY.fullmatch(text) else Part.PRODUCT
                lines.append(Line(Cell(text, each.place, doubt=each.doubt), each.heading, each.about, part=part))
        cells, done, at = [each.cell for each in lines], 0, 0
        while at < len(lines):
            ahead = looks_like_row(cells[at].text) and cells[done : at + _LONGEST_SPACED]
            found = ahead and spaced_table(ahead, at - done, self.lexicon)
            if found:
                self._lines(lines[done : done + found[0]])
                self.rows(found[1])
                done = at + len(found[1]) - 1
            at = max(at + 1, done)
        self._lines(lines[done:])

    def _lines(self, lines: Sequence[Line]) -> None:
        pairs = [None if line.about or line.part == Part.PAPERWORK else pair_in_line(line.cell) for line in lines]
        for is_pair, run in groupby(zip(lines, pairs, strict=True), lambda each: each[1] is not None):
            own = list(run)
            rows = [row for _, row in own if row and is_pair]
            if sum(leading_label(row, self.lexicon) is not None for row in rows) >= _LINES_IN_A_WORKSHEET:
                for row in rows:
                    self._pair_row(row)
            else:
                for line, _ in own:
                    self._line(line)

    def rows(self, rows: list[Row]) -> None:
        position, after_gap = 0, True
        while position < len(rows):
            row, ahead = rows[position], rows[position : position + 12]
            cells, position = filled(row), position + 1
            if not cells:
                after_gap = True
            elif self._is_prose(row, ahead):
                self._line(Line(cells[0]._replace(text=" ".join(dict.fromkeys(cell.text for cell in cells)))))
                after_gap = True
            elif self.table and self._goes_on(self.table, ahead, after_gap):
                self._table_row(self.table, row)
                after_gap = False
            elif header := header_at(ahead, self.lexicon):
                self._open(header.cells, header.axis)
                position, after_gap = position + header.height - 1, False
            elif self._is_headless(row):
                self._table_row(self._open([Cell("", cell.place) for cell in row]), row)
                after_gap = False
            else:
                self._pair_row(row, ahead[1:2])
                after_gap = True

    def _is_prose(self, row: Row, ahead: list[Row]) -> bool:
        cells = filled(row)
        if len(cells) == 1:
            bare = re.fullmatch(r"[-+\d.,]+", cells[0].text) and (self.table or self.sheet) and not self.since
            wrapped = self.sheet and not self.since and cells[0] is not row[0] and is_value(cells[0], self.vocabulary)
            over_a_row = len(ahead) > 1 and len(ahead[1]) >= len(row)
            tops_a_header = over_a_row and cells[0] is not row[0] and not is_wordy(cells[0].text)
            return not (bare or wrapped or cells[0].doubt or (tops_a_header and header_at(ahead, self.lexicon)))
        if not self.table and all(re.search(r"[:=] ?\S", cell.text) for cell in cells):
            return not is_value(cells[1], self.vocabulary)  # each cell is a statement of its own
        remark = self.vocabulary.opens_with("remark", cells[0].text) and len(known_roles(row, self.lexicon)) < 3
        return (remark or (is_wordy(cells[0].text) and len(cells) < 3)) and not has_figures(row)

    def _goes_on(self, table: Upright, rows: list[Row], after_gap: bool) -> bool:
        """A grid of limits has a row of figures as its header, which may pass for a row of the table before."""
        header = header_at(rows, self.lexicon) if after_gap else None
        return table.takes(rows[0], rows[1:2], after_gap) and not (header and header.axis)

    def _is_headless(self, row: Row) -> bool:
        figures = [cell for cell in filled(row) if is_figure(cell.text)]
        units = sum(bool(unit_alone(cell.text, self.vocabulary)) for cell in row)
        wraps = self.sheet is not None and not self.since and not row[0].text
        return len(figures) > 1 and len(filled(row)) > 2 and not (units or wraps or leading_label(row, self.lexicon))

    def _line(self, line: Line) -> None:
        if line.text or line.cell.doubt:
            self.parts.append(line)
            self.since += [line] * (line.part != Part.PAPERWORK)

    def _title(self) -> str:
        lines = [each for each in self.since[-2:] if not each.about and not each.tabled]
        titles = [short_title(each.text) for each in lines if not self.vocabulary.opens_with("remark", each.text)]
        return titles[-1] if titles and titles[-1] else self.sheet_name

    def _caption(self) -> str:
        return " ".join(each.text for each in self.since[-1:] if not is_wordy(each.text))

    def _open(self, header: Row, axis: bool = False) -> Upright:
        repeated = self.table and not self.since and [c.text for c in header] == [c.text for c in self.table.header]
        if self.table is None or not repeated or self.sheet_name:
            self.table, self.section = Upright(self.lexicon, header, self._title(), self._caption(), axis), Section()
            self.parts.append(self.table)
        self.sheet, self.since = None, []
        return self.table

    def _table_row(self, table: Upright, row: Row) -> None:
        self.section = Section(self._title(), self.since[-1].cell) if self.since else self.section
        table.rows.append((row, self.section))
        self.sheet, self.since = None, []

    def _pair_row(self, row: Row, below: Sequence[Row] = ()) -> None:
        sheet, cells = self.sheet, filled(row)
        prose = [each for each in self.since if not each.tabled]
        headed = len(cells) > 1 and not has_figures(row) and any(self._has_columns(each) for each in below)
        if sheet and sheet.headings and not prose and known_roles(row[:1], self.lexicon):
            headed = False  # a row of words, such as the antennas' types
        if (
            sheet is None
            or len(prose) > _LINES_IN_A_WORKSHEET * any(each.label.is_input for each in sheet.pairs)
            or any(self._names_a_radio(each.text) for each in prose)
            or _NUMBERED_TABLE.match(self._caption())
            or sheet.repeats(sheet.pairs_in(row))
            or (headed and sheet.headings)
        ):
            sheet = self.sheet = Worksheet(self.lexicon, self._title(), self._caption())
            self.parts.append(sheet)
        pairs = sheet.pairs_in(row)
        if headed and (len(cells) > 2 or not row[0].text):
            sheet.headings = {n: cell for n, cell in enumerate(row) if n and cell.text}
            sheet.heading_role = POSITION if self.lexicon.label(0, row[0]).role == POSITION else NAME
            pairs = []
        sheet.add(pairs)
        said = any(each.label.is_input or each.label.role in OUTPUTS for each in pairs)
        texts = [" ".join(cell.text.split()) for cell in cells]
        retold = f"{texts[0].rstrip(':： ')}: {', '.join(texts[1:])}" if len(texts) > 1 else texts[0]
        self.parts.append(Line(cells[-1]._replace(text=retold, doubt=None), retold=True, tabled=said))
        self.since = []
        self.table = self.table if len(cells) == 1 else None

    def _names_a_radio(self, text: str) -> bool:
        return not is_wordy(text) and not text.endswith(".") and bool(subject_of(text, self.vocabulary).radios)

    def _has_columns(self, row: Row) -> bool:
        """Whether it is one label with several values, and not several labels with one each."""
        words = [cell for cell in filled(row)[2:-1] if not unit_alone(cell.text, self.vocabulary)]
        words = [cell for cell in words if not is_value(cell, self.vocabulary)]
        return len(filled(row)) > 2 and bool(leading_label(row, self.lexicon)) and not known_roles(words, self.lexicon)

    def finished(self) -> Layout:
        layout: Layout = []
        for part in self.parts:
            if isinstance(part, Line):
                layout.append(part)
            elif isinstance(part, Upright):
                layout += part.tables()
                if not part.rows:  # what was taken for a header may be a line of details
                    layout += [Line(x, retold=True) for x in filled(part.header) if is_value(x, self.vocabulary)]
            elif part.pairs:
                layout.append(part.table())
        return list(_without_explanations(layout, self.vocabulary))


def _without_explanations(layout: Layout, vocabulary: Vocabulary) -> Iterator[Table | Line]:
    """What follows a table of all the inputs, and explains the working, states no more of them."""
    declared = explains = False
    for item in layout:
        if isinstance(item, Table):
            runs_on = explains and not item.caption
            explains = declared and (runs_on or vocabulary.says("explaining", words_of(item.caption)))
            item.shape = Shape.REFERENCE if explains else item.shape
            declared |= item.is_declared(vocabulary)
        if not (declared and isinstance(item, Line) and item.retold):
            yield item


def _lines_of(text: str) -> list[str]:
    """A break within a sentence is only where the line ended."""
    return [" ".join(each.split()) for each in re.split(r"\n(?![a-z])", text)]
