"""A sheet as any spreadsheet format stores it, laid out as the grid that a person sees."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from rfexempt.documents.markup.draft import CHARACTERS_A_CELL, Block, Draft
from rfexempt.documents.markup.flow import Aside, Attachment, attached_blocks, blocks_of
from rfexempt.documents.markup.runs import STRUCK, Run, alike, either, faint, seen
from rfexempt.documents.markup.symbols import in_font, tick_box
from rfexempt.documents.model import Cell, Doubt, Grid, Row
from rfexempt.documents.sheets.number_formats import DATE, Display, number_display, text_display
from rfexempt.support.errors import Place, abridged, listed

RECALCULATE = "open the workbook, recalculate it (Ctrl+Alt+F9, or Ctrl+Shift+F9 in LibreOffice) and save it again"
NO_VALUE = Display("=", doubt=Doubt("is a formula with no stored value", (), RECALCULATE))
_STRUCK = Doubt(STRUCK, ("",))
_PALE = Doubt("is too pale or too small to see", ("",))
_HIDDEN_COLUMN = Doubt("is in a hidden column", ("",))
_SMALLEST_POINTS = 2.0
_LAST_DAY = 2_958_465


class Font(NamedTuple):
    name: str = ""
    ink: str = "000000"
    points: float = 10.0
    level: int = 0
    struck: bool = False


class Look(NamedTuple):
    """A cell's format. `code` is its number format, and `ground` is empty if the colour is not known."""

    code: str = "General"
    font: Font = Font()
    ground: str = "FFFFFF"
    tick_box: bool = False
    crossed: bool = False  # by a diagonal border


# Text in several fonts, where None is the cell's own.
RichText = tuple[tuple[str, Font | None], ...]
Value = float | str | RichText | Display


class Stored(NamedTuple):
    value: Value
    look: Look = Look()
    doubt: Doubt | None = None


class Span(NamedTuple):
    """Rows and columns count from 0, and include both ends."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """`cells` are by row and column. What is `attached` belongs to one cell, and what is `floating` to none."""

    name: str
    draft: Draft
    hidden: bool = False
    cells: dict[int, dict[int, Stored]] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)
    attached: list[tuple[int, int, Attachment]] = field(default_factory=list)
    floating: list[Attachment] = field(default_factory=list)
    zero_formulas: dict[tuple[int, int], str] = field(default_factory=dict)
    height: int = 0
    width: int = 0

    def place(self, within: str = "") -> Place:
        return self.draft.place(f'{"hidden " if self.hidden else ""}sheet "{self.name}"{within and ", "}{within}')

    def put(self, row: int, column: int, stored: Stored) -> None:
        if row >= self.height or column >= self.width:
            height, width = max(self.height, row + 1), max(self.width, column + 1)
            if (more := height * width - self.height * self.width) > self.draft.room.cells:
                self.draft.spend(more, self.place(f"cell {reference(row, column)}"))
            self.draft.room.cells -= more
            self.height, self.width = height, width
        self.cells.setdefault(row, {})[column] = stored

    def within(self, span: Span) -> list[tuple[int, int]]:
        """The positions of a span, as far as the sheet is filled."""
        rows = range(span.top, min(span.bottom + 1, self.height))
        columns = range(span.left, min(span.right + 1, self.width))
        self.draft.spend(len(rows) * len(columns) // 10, self.place())  # spans may overlap without end
        return [(row, column) for row in rows for column in columns]


def error_value(text: str) -> Display:
    return Display(text, doubt=Doubt(f"holds the spreadsheet error {text[:20]}", (), "mend its formula"))


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def reference(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


@lru_cache(maxsize=1024)
def column_of(name: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", name):
        raise ValueError(f'"{name[:20]}" is not a column')
    return (column_of(name[:-1]) + 1 if name[:-1] else 0) * 26 + ord(name[-1].upper()) - ord("A")


def span_of(text: str) -> Span:
    """From "B2", "B2:D9" or "B:D"."""
    found = re.fullmatch(r"([A-Z]*)(\d*)(?::([A-Z]*)(\d*))?", text.replace("$", "").upper())
    if not found or not text:
        raise ValueError(f'"{text[:20]}" is not a range of cells')
    left, top, right, bottom = found.groups() if ":" in text else found.groups()[:2] * 2
    return Span(max(int(top or 1) - 1, 0), column_of(left or "A"), int(bottom or 2**20) - 1, column_of(right or "XFD"))


def sheet_blocks(sheet: Sheet) -> list[Block]:
    draft, place = sheet.draft, sheet.place()
    if hidden := [str(row + 1) for row in sheet.hidden_rows if row in sheet.cells]:
        draft.notes.append(f"{place}: hidden rows were read too ({listed(abridged(hidden))}).")
    rows = _rows(sheet)
    for span in sheet.merged:
        for row, column in sheet.within(span)[1:]:
            rows[row][column] = rows[span.top][span.left]._replace(
                place=rows[row][column].place, merged=column > span.left, continued=row > span.top
            )
    blocks: list[Block] = []
    if rows:
        blocks.append(Grid(rows, place, "" if re.fullmatch(r"Sheet ?\d*", sheet.name) else sheet.name))
    for row, column, each in sheet.attached:
        name = f"cell {reference(row, column)}"
        if isinstance(each, Aside):
            label = f'sheet "{sheet.name}", {each.kind} on {name}'
            blocks += blocks_of(each.content, draft, label, sheet.place(name))
        else:
            blocks += attached_blocks([each], draft, sheet.place(name))
    named = [e._replace(kind=f'sheet "{sheet.name}", {e.kind}') if isinstance(e, Aside) else e for e in sheet.floating]
    return blocks + attached_blocks(named, draft, place)


def _rows(sheet: Sheet) -> list[Row]:
    source, prefix = sheet.draft.source, sheet.place("cell ").label
    labels = [prefix + letters(column) for column in range(sheet.width)]
    rows = []
    for number in range(sheet.height):
        filled, line, row = sheet.cells.pop(number, {}), str(number + 1), []
        for column, label in enumerate(labels):
            place, stored = Place(source, 0, 0, 1, label + line), filled.get(column)
            if stored is None:
                row.append(Cell("", place))
                continue
            text, shown, doubt = display(stored.value, stored.look)
            if stored.doubt:
                doubt = either(stored.doubt, doubt)
            if text and column in sheet.hidden_columns:
                doubt = either(doubt, _HIDDEN_COLUMN)
            if len(text) >= CHARACTERS_A_CELL:
                sheet.draft.spend(len(text) // CHARACTERS_A_CELL, place)
            row.append(Cell(text, place, shown, doubt))
        rows.append(row)
    return rows


@lru_cache(maxsize=4096)
def display(value: Value, look: Look) -> Display:
    if isinstance(value, Display):
        return value._replace(doubt=either(value.doubt, _STRUCK)) if look.font.struck else value
    if look.tick_box and value in ("TRUE", "FALSE"):
        return Display(tick_box(value == "TRUE").text)
    if not isinstance(value, float):
        text, doubt = seen(font_runs(((value, None),) if isinstance(value, str) else value, look))
        formatted = text_display(text, look.code)
        return formatted._replace(doubt=either(doubt, formatted.doubt)) if text else Display("", doubt=doubt)
    if not math.isfinite(value) or abs(value) > 1e300:
        return error_value("#NUM!")
    text, shown, doubt = number_display(value, look.code)
    if doubt is DATE and 0 <= value <= _LAST_DAY:
        moment = datetime(1899, 12, 30) + timedelta(days=value)
        text = f"{moment:%H:%M:%S}" if value < 1 else f"{moment:%Y-%m-%d}"
    if look.font.struck or look.crossed:
        doubt = either(doubt, _STRUCK)
    return Display(text, shown, either(doubt, _PALE) if is_faint(look.font, look.ground) else doubt)


def font_runs(pieces: Sequence[tuple[str, Font | None]], look: Look) -> list[Run]:
    runs = []
    for text, own in pieces:
        font = own or look.font
        run = in_font(Run(text, font.level, STRUCK if font.struck else ""), font.name)
        runs.append(faint(run) if is_faint(font, look.ground) else run)
    return runs


def is_faint(font: Font, ground: str) -> bool:
    return font.points <= _SMALLEST_POINTS or alike(font.ink, ground)
