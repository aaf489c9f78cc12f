"""Reading a table that may be of any length. The reader is given a short sample of it, and then one row at a time.

The sample has all that stands above the rows and below them, so that a note counts as it does in `evaluate`.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TextIO

from rfexempt.batch.blocks import NO_ROW, ROWS, Block, Body, cells_of, lines_of
from rfexempt.batch.options import Options
from rfexempt.devices.loading import is_device_file
from rfexempt.devices.rows import RowDevice, row_devices, table_notes
from rfexempt.documents.model import Document, Grid
from rfexempt.documents.plain_text.delimited import separator_of, split_rows
from rfexempt.documents.plain_text.reader import text_document
from rfexempt.engine.device import Entry
from rfexempt.reading.account.model import short_list
from rfexempt.reading.choices import parse_answers
from rfexempt.reading.layout.cutting import layout_of
from rfexempt.reading.layout.model import Shape, Table
from rfexempt.reading.layout.row_tables import record_of
from rfexempt.reading.reader import Reading, readings
from rfexempt.reading.words.labels import SAMPLE_ROWS, Lexicon
from rfexempt.support.errors import Fault, Place, Source
from rfexempt.support.provisional import SourceDocument, Unread

SHAPE = str.maketrans("123456789", "000000000")  # "-12.5" has the shape "-00.0"
_HEAD_LINES = SAMPLE_ROWS + 10
_TAIL_LINES = 200


class Sample(NamedTuple):
    """`head` is a file down to a few of its rows, and `tail` all that follows its last row, which is on line `end`.

    If the reader is not given all the text, `left_out` is the first line that it lacks, and `end` is 0.
    """

    name: str
    head: str
    tail: str = ""
    end: int = 0
    left_out: tuple[Unread, ...] = ()


@lru_cache(maxsize=1024)
def any_size(shape: str) -> str:
    """One shape for "0.0" and "000.0". Not so for "0.000", which may be thousands where "0000.000" cannot be."""
    return shape if re.search("[.,]000", shape) else re.sub("0+", "0", shape, count=1)


def body_of(text: TextIO, name: str, lexicon: Lexicon) -> Body | None:
    """None unless the file opens with a table that has separators between its cells. Raises InputError."""
    lines = [line.removesuffix("\n") for line in islice(lines_of(text), _HEAD_LINES)]
    if (separator := separator_of(lines)) is None or is_device_file("\n".join(lines).encode(), name):
        return None
    split = dict(split_rows((f"{line}\n" for line in lines), Source(name), separator))
    # A stray quotation mark must cost only its own row.
    lines = ["" if isinstance(split.get(number), Fault) else line for number, line in enumerate(lines, 1)]
    layout = layout_of(text_document("\n".join(_telling(lines, separator)).encode(), name), lexicon)
    table = next((each for each in layout if isinstance(each, Table) and each.shape == Shape.ROWS), None)
    if not (table and table.records and any(each.text and each.is_input and each.figures for each in table.labels)):
        return None
    start, first = table.records[0].place.line, [each.cell.text.split() for each in table.records[0].fields]
    texts = split.get(start)
    if not isinstance(texts, list) or [each.split() for each in texts[: len(first)]] != first[: len(texts)]:
        return None
    while start > 2 and separator not in lines[start - 2] and '"' not in lines[start - 2]:
        start -= 1  # the reader passes over broken lines before the first row, and they too must be reported
    return Body(table, lexicon, separator, lines[: start - 1])


def _telling(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Leave out each row whose cells all have shapes that their columns have had. It tells the reader nothing new."""
    seen: set[tuple[int, str]] = set()
    for line in lines:
        shapes = set(enumerate(map(any_size, line.translate(SHAPE).split(separator))))
        if len(shapes) < 2 or not seen.issuperset(shapes):
            seen |= shapes
            yield line


def samples_of(text: TextIO, body: Body) -> Iterator[Sample]:
    """Those to try, the better first. A short file whose text does not all fit into a sample is better read whole."""
    rows, end, first_text = list[str](), 0, None
    for block in body.blocks(text):
        texts = {at: row for at, row in block.odd.items() if isinstance(row, Fault) and row.code == NO_ROW}
        first_text = first_text or next(iter(texts.values()), None)
        end = next((block.numbers[at] for at in reversed(range(len(block.numbers))) if at not in texts), end)
        rows = rows or [_line(block.row(at), body.separator) for at in range(len(block.numbers))[:SAMPLE_ROWS]]
    head = "\n".join([*body.above, *_telling(filter(None, rows), body.separator), ""])
    if first_text is None or first_text.place is None:
        yield Sample(body.source.name, head)
        return
    tail = list(islice(lines_of(text), end, end + _TAIL_LINES + 1))
    if first_text.place.line > end and len(tail) <= _TAIL_LINES:
        yield Sample(body.source.name, head, "".join(tail), end)
    if end > ROWS:
        yield Sample(body.source.name, head, left_out=(Unread(str(first_text.place), first_text.message),))


def _line(row: list[str] | Fault, separator: str) -> str:
    if isinstance(row, Fault):
        return ""
    csv.writer(line := io.StringIO(), delimiter=separator).writerow(row)
    return line.getvalue().removesuffix("\r\n")


class Stream:
    """A table whose sample has been read. `source` lists what is unread outside its rows."""

    def __init__(self, reading: Reading, answers: dict[str, str], source: SourceDocument) -> None:
        self.parsed, self.table, self.answers = reading.parsed, reading.found[0].inputs.case.table, answers
        self.columns, self.notes = reading.device.columns, table_notes(reading.parsed)
        in_rows = {each.cell.place for record in self.table.records for each in record.fields}
        outside = short_list(each for each in reading.account if each.place not in in_rows)
        self.source = replace(source, unread=(*source.unread, *outside))

    def read(self, line: int, texts: Sequence[str], block: Block | None = None, at: int = 0) -> list[RowDevice]:
        """Read one row. If it is the row `at` of a `block`, an empty cell may have been merged with those around it."""
        source, labels = Source(self.parsed.document.name), self.table.labels
        row = cells_of(source, line, texts)
        empty = (x.index for x in labels if x.is_input and not any(cell.text for cell in row[x.index : x.index + 1]))
        neighbours = {
            column: tuple(cells_of(source, n, [""] * column + [text])[-1] for n, text in block.neighbours(at, column))
            for column in empty
            if block
        }
        return row_devices(self.parsed, self.table, record_of(labels, row, neighbours), self.answers, self.source)


def stream_of(sample: Sample, lexicon: Lexicon, settings: Sequence[Entry], options: Options) -> Stream | None:
    """None if the sample has other transmitters, or a fault or question that is of no one row. Raises InputError."""
    document = _renumbered(text_document((sample.head + sample.tail).encode(), sample.name), sample)
    answers = parse_answers(options.answers)
    reading = next(readings(document, lexicon, settings, answers, grouped=True, confirmed_only=options.confirmed_only))
    tables, inputs = {each.table for each in reading.parsed.cases}, [each.inputs for each in reading.found]
    of_rows = {question.id for each in inputs for question in each.questions}
    if (
        len({each.case.table for each in inputs}) != 1
        or any(each.totals or (each.shape == Shape.ROWS) != (each is inputs[0].case.table) for each in tables)
        or reading.parsed.rows.supporting
        or not of_rows.issuperset(reading.choices.open)
        or set(reading.device.faults) - {fault for each in inputs for fault in each.faults}
    ):
        return None
    source = SourceDocument(sample.name, "", unread=sample.left_out, reviewed_by=options.reviewed_by)
    return Stream(reading, answers, source)


def _renumbered(document: Document, sample: Sample) -> Document:
    """Give the lines of the tail the numbers that they have in the file."""
    last, source = sample.head.count("\n"), Source(sample.name)

    def moved(place: Place) -> Place:
        return replace(place, source=source, line=place.line - last + sample.end) if place.line > last else place

    blocks = (
        each._replace(place=moved(each.place), rows=[[x._replace(place=moved(x.place)) for x in r] for r in each.rows])
        if isinstance(each, Grid)
        else each._replace(place=moved(each.place))
        for each in document.blocks
    )
    return document._replace(blocks=tuple(blocks))
