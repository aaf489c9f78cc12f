"""Reading a delimited table a line at a time. Its first lines go through the table reader, to settle the header."""

import codecs
import csv
from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

from rfexempt.devices.columns import Reader, is_figure
from rfexempt.devices.doubts import names_a_tolerance
from rfexempt.devices.finding import find_blocks
from rfexempt.devices.grids import Cell, Row, text_row
from rfexempt.devices.loading import is_device_file
from rfexempt.devices.rows import Header
from rfexempt.devices.tables import Tables, read_tables
from rfexempt.devices.vocabulary import ANTENNA, words_of
from rfexempt.support.errors import Fault, InputError, Place, Source
from rfexempt.support.files import WINDOWS_CODE_PAGE, code_page_note, is_office, marked_encoding

_HEAD_LINES = 210  # the table reader judges a column by its first 200 rows
_LONGEST_LINE = 100_000
_LINES_IN_A_CELL = 20
_OF_ONE_LINE = ("was not read as a row.", "names a higher power than any row.")  # streaming reports these itself
_DIGITS = frozenset("0123456789")

Line = tuple[int, list[str] | Fault]


class Layout(NamedTuple):
    header: Header
    separator: str
    first: Row
    start: int
    notes: tuple[str, ...]


def open_text(path: Path, encoding: str | None) -> tuple[TextIO, tuple[str, ...]] | None:
    """The file as text, with a note if its encoding had to be assumed. None if it is not plain text."""
    with open(path, "rb") as stream:
        start = stream.read(200)
        if is_office(start):
            return None
        stated = marked_encoding(start) or encoding
        for each in [stated] if stated else ["utf-8", WINDOWS_CODE_PAGE]:
            stream.seek(0)
            try:
                deque(codecs.iterdecode(iter(partial(stream.read, 1 << 16), b""), each), maxlen=0)
            except (LookupError, UnicodeError, TypeError):
                continue
            assumed = each == WINDOWS_CODE_PAGE and not stated
            return open(path, encoding=each), (code_page_note(str(path)),) * assumed
    return None


def read_head(text: TextIO) -> str:
    head = "".join(islice(iter(partial(text.readline, _LONGEST_LINE), ""), _HEAD_LINES))
    text.seek(0)
    return head


def table_notes(tables: Tables) -> tuple[str, ...]:
    """The reader's warnings that are about no one row."""
    own = tuple({f": {text}" for table in tables.tables for row in table.rows for text in row.warnings})
    notes = [note for note in tables.device.notes if not note.endswith(own)]
    if any(table.header.has(ANTENNA) for table in tables.tables):
        notes.append("Simultaneous transmission was not assessed: batch judges each row of a table alone.")
    return tuple(notes)


def layout_of(head: str, name: str, reader: Reader) -> Layout | None:
    """None unless the file opens with one upright table, with a separator between its cells."""
    if is_device_file(head.encode(), name):
        return None
    try:
        tables = read_tables(head.encode(), name, reader)
    except InputError:  # a stray quotation mark must cost only its own row
        sound = "\n".join("" if line.count('"') % 2 else line for line in head.split("\n"))
        try:
            tables = read_tables(sound.encode(), name, reader)
        except InputError:
            return None
    table = tables.tables[0]
    first, labels = table.rows[0].cells, {each.table for each in tables.device.columns}
    if len(tables.tables) > 1 or len(labels) > 1:
        return None
    start = first[0].place.line
    lines = head.split("\n")[start - 1 :][:_LINES_IN_A_CELL]
    for separator in ("\t", ";", ","):
        try:
            cells = next(csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True))
        except csv.Error:
            continue
        if len(first) > 1 and [c.text for c in text_row(Source(name), start, cells)] == [c.text for c in first]:
            notes = tuple(note for note in table_notes(tables) if not note.endswith(_OF_ONE_LINE))
            start = _after_header(head, start, separator)
            above = any(fault.place is None or fault.place.line < start for fault in tables.device.faults)
            return None if above else Layout(table.header, separator, first, start, notes)
    return None


def _after_header(head: str, first_row: int, separator: str) -> int:
    """The reader passes over broken lines before the first row, and they too must be reported."""
    lines, start = head.split("\n"), first_row
    while start > 2 and (separator not in lines[start - 2] or lines[start - 2].count('"') % 2):
        if lines[start - 2].count('"') % 2 and not is_figure(lines[start - 2].rpartition(separator)[2]):
            break  # the end of a heading that runs over two lines
        start -= 1
    return start


def _split(text: TextIO, source: Source, separator: str, skip: int) -> Iterator[Line]:
    lines = enumerate(iter(partial(text.readline, _LONGEST_LINE), ""), 1)
    deque(islice(lines, skip), maxlen=0)
    ahead: deque[tuple[int, str]] = deque()
    while item := ahead.popleft() if ahead else next(lines, None):
        number, line = item
        if len(line) == _LONGEST_LINE:
            message = f"a line is longer than the limit of {_LONGEST_LINE:,} characters, so the rest was not read"
            yield number, Fault(Place(source, number), message)
            return
        if '"' not in line:
            yield number, line.rstrip("\n\x1a").split(separator)
            continue
        ahead.extend(islice(lines, _LINES_IN_A_CELL - len(ahead)))
        following = [line, *(each for _, each in ahead), ""]
        reader = csv.reader(following, delimiter=separator, skipinitialspace=True)
        try:
            cells = next(reader)
        except csv.Error:
            cells = None
        swallowed = reader.line_num > 1 and any(each.partition("\n")[2].count(separator) > 1 for each in cells or ())
        if cells is None or swallowed or reader.line_num == len(following):
            fault = Fault(Place(source, number), "a quotation mark is not closed")
            yield number, line.rstrip("\n").split(separator) if separator == "\t" else fault
        else:
            for _ in range(reader.line_num - 1):
                ahead.popleft()
            yield number, cells


def stream_rows(text: TextIO, name: str, layout: Layout, reader: Reader) -> Iterator[Line]:
    """Every row with its line number. A line that the table reader would not take as a row is a fault."""
    source, columns = Source(name), layout.header.columns
    headings = [Cell(column.header, column.place) for column in columns]
    inputs = [column.index for column in columns if column.is_input]
    telling = next((column.index for column in columns if column.is_input and column.figures), 0)
    after_gap = False
    for line in _split(text, source, layout.separator, layout.start - 1):
        number, cells = line
        if isinstance(cells, Fault) or (len(cells) > max(telling, 1) and cells[telling][:1] in _DIGITS):
            after_gap = False
            yield line
            continue
        row = text_row(source, number, cells)
        filled = [cell.text for cell in row if cell.text]
        if not filled or [cell.text for cell in row] == [cell.text for cell in headings]:
            after_gap = not filled
            continue
        if len(filled) > 1 and not after_gap and all(n < len(row) and is_figure(row[n].text) for n in inputs):
            yield line
            continue
        blocks = find_blocks([headings, layout.first, *[[]] * after_gap, row, layout.first], "", reader)
        if len(blocks) > 1:
            hint = "give each table a file of its own"
            yield number, Fault(Place(source, number), "another table starts here, so the rest was not read", hint)
            return
        after_gap = not any(each is row for each in blocks[0].rows)
        if not after_gap:
            yield line
        elif (words := words_of(filled[0][:40])) and not reader.vocabulary.marks["remark"].match(words):
            yield number, Fault(Place(source, number), f'"{filled[0][:80]}" was not read as a row')
        elif number > _HEAD_LINES and names_a_tolerance(" ".join(filled), reader.vocabulary):
            # Among the first lines, the table reader warns of it in every row. By now those are written.
            message = f'the tolerance in "{filled[0][:80]}" was not added to the rows'
            yield number, Fault(Place(source, number), message, "give it a column, or remove the note")
