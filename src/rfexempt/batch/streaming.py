"""Reading a delimited table a line at a time. Its first lines go through the reader, which settles what it holds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TextIO

from rfexempt.devices.loading import is_device_file
from rfexempt.devices.rows import RowDevice, row_devices, table_notes
from rfexempt.documents.model import Cell, Row
from rfexempt.documents.plain_text.delimited import LONGEST_LINE, Line, separator_of, split_rows
from rfexempt.documents.plain_text.reader import text_document
from rfexempt.engine.device import ColumnReading, Entry
from rfexempt.reading.account.columns import account_of
from rfexempt.reading.account.leftovers import of_other_transmitters
from rfexempt.reading.choices import Choices
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.facts.sentences import facts_in_line
from rfexempt.reading.inputs.caveats import caveats_in
from rfexempt.reading.layout.markup import as_answered
from rfexempt.reading.layout.model import Shape, Table
from rfexempt.reading.layout.row_tables import Upright, record_of
from rfexempt.reading.layout.rows import filled, tidied
from rfexempt.reading.reader import ParsedDocument
from rfexempt.reading.words.labels import SAMPLE_ROWS, Lexicon, is_figure
from rfexempt.reading.words.vocabulary import CORRECTION, Vocabulary
from rfexempt.support.errors import Fault, InputError, Place, Source
from rfexempt.support.files import encoding_of, is_office

_HEAD_LINES = SAMPLE_ROWS + 10
_DIGITS = frozenset("0123456789")


@dataclass(frozen=True)
class Stream:
    """`study` is of the file's first lines. The rows of `table` begin at the line `start`."""

    parsed: ParsedDocument
    table: Table
    answers: Mapping[str, str]
    separator: str
    start: int
    columns: tuple[ColumnReading, ...]
    notes: tuple[str, ...]

    def cells(self, line: int, texts: Sequence[str]) -> Row:
        source = Source(self.parsed.document.name)
        return tidied([Cell(text, Place(source, line, label=f"column {n}")) for n, text in enumerate(texts, 1)])

    def read(self, lines: Sequence[Line], at: int) -> list[RowDevice]:
        """The row `at` of some lines. The others are only the neighbours of its empty cells."""
        number, texts = lines[at]
        assert isinstance(texts, list)
        row = self.cells(number, texts)
        empty = [
            x.index
            for x in self.table.labels
            if x.is_input and x.figures and not any(c.text for c in row[x.index :][:1])
        ]
        neighbours = {column: tuple(self._beside(lines, at, column)) for column in empty}
        return row_devices(self.parsed, self.table, record_of(self.table.labels, row, neighbours), self.answers)

    def _beside(self, lines: Sequence[Line], at: int, column: int) -> Iterator[Cell]:
        for side in (range(at - 1, -1, -1), range(at + 1, len(lines))):
            for number, texts in map(lines.__getitem__, side):
                if isinstance(texts, list) and column < len(texts) and texts[column].strip():
                    yield self.cells(number, texts)[column]
                    break


def open_text(path: Path, encoding: str | None) -> tuple[TextIO, tuple[str, ...]] | None:
    """The file as text, with a note if its encoding had to be assumed. None if it is to be read whole."""
    with open(path, "rb") as stream:
        if is_office(stream.read(200)):
            return None
        stream.seek(0)
        try:
            found = encoding_of(stream, str(path), encoding)
        except InputError:
            return None  # reading it whole reports the cause
    return None if found.rival else (open(path, encoding=found.codec), found.notes)


def read_head(text: TextIO) -> str:
    head = "".join(islice(iter(partial(text.readline, LONGEST_LINE), ""), _HEAD_LINES))
    text.seek(0)
    return head


def stream_of(
    head: str, name: str, lexicon: Lexicon, settings: Sequence[Entry], answers: Mapping[str, str]
) -> Stream | None:
    """None unless the file opens with one upright table, with separators between cells, and states no other power."""
    lines = head.split("\n")
    if is_device_file(head.encode(), name) or (separator := separator_of(lines)) is None:
        return None
    # A stray quotation mark must cost only its own row.
    broken = {
        n for n, cells in split_rows((f"{x}\n" for x in lines), Source(name), separator) if isinstance(cells, Fault)
    }
    sound = "\n".join("" if n in broken else line for n, line in enumerate(lines, 1))
    try:
        choices = Choices(answers)
        study = ParsedDocument(
            as_answered(text_document(sound.encode(), name, None), choices), lexicon, settings, answers
        )
    except InputError:
        return None
    tables = [each for each in study.tables if any(label.figures for label in each.labels)]
    if len(tables) != 1 or tables[0].shape != Shape.ROWS or choices.taken or study.rows.supporting or tables[0].totals:
        return None
    table, cases = tables[0], study.rows.transmitters
    if not cases or not any(label.text for label in table.labels):
        return None
    if list(of_other_transmitters(study.scope, {table}, choices)) or choices.taken:
        return None  # a question about the whole document, which no streamed row would ask
    first = cases[0].record
    rows = split_rows((f"{x}\n" for x in lines[first.place.line - 1 :]), Source(name), separator)
    texts = next(rows)[1]
    if not isinstance(texts, list) or [x.split() for x in texts[: len(first.fields)]] != [
        x.cell.text.split() for x in first.fields[: len(texts)]
    ]:
        return None
    read = [study.inputs(case, Choices(answers)) for case in cases[:10]]
    start = _after_header(lines, first.place.line, separator, broken)
    return Stream(
        study, table, answers, separator, start, account_of(study.layout, read, study.vocabulary), table_notes(study)
    )


def _after_header(lines: Sequence[str], first_row: int, separator: str, broken: set[int]) -> int:
    """The reader passes over broken lines before the first row, and they too must be reported."""
    start = first_row
    while start > 2 and (start - 1 in broken or (separator not in lines[start - 2] and '"' not in lines[start - 2])):
        start -= 1
    return start


def stream_rows(text: TextIO, name: str, stream: Stream) -> Iterator[Line]:
    """Every row with its line number. A line that the reader would not take as a row is a fault."""
    source, labels, lexicon = Source(name), stream.table.labels, stream.parsed.lexicon
    header = [Cell(each.text, each.place) for each in labels]
    table, after_gap = Upright(lexicon, header, ""), False
    telling = next((each.index for each in labels if each.is_input and each.figures), 0)
    lines = islice(iter(partial(text.readline, LONGEST_LINE), ""), stream.start - 1, None)
    for line in split_rows(lines, source, stream.separator, stream.start):
        number, cells = line
        if isinstance(cells, Fault) or (len(cells) > max(telling, 1) and cells[telling][:1] in _DIGITS):
            after_gap = False
            yield line
            continue
        row = stream.cells(number, cells)
        own = filled(row)
        if not own or [" ".join(cell.text.split()) for cell in row] == [cell.text for cell in header]:
            after_gap = not own
        elif len(own) == 1 or (
            lexicon.vocabulary.opens_with("remark", own[0].text) and not any(is_figure(x.text) for x in own)
        ):
            after_gap = True
            if fault := _line_fault(Cell(" ".join(cell.text for cell in own), Place(source, number)), stream):
                yield number, fault
        elif table.takes(row, (), after_gap):
            after_gap = False
            yield line
        else:
            hint = "give each table a file of its own"
            yield number, Fault(Place(source, number), "another table starts here, so the rest was not read", hint)
            return


def bears_on_inputs(fact: Fact, vocabulary: Vocabulary) -> bool:
    return fact.role in (*vocabulary.relations.units, CORRECTION, "")


def _line_fault(line: Cell, stream: Stream) -> Fault | None:
    """Among the first lines, the reader has applied what a line says. By a later one, the rows are written."""
    vocabulary = stream.parsed.vocabulary
    if any(bears_on_inputs(x, vocabulary) for x in facts_in_line(line, vocabulary)) or caveats_in([line], vocabulary):
        message = f'what "{line.text[:80]}" says was not applied to the rows'
        return Fault(line.place, message, "move it above the table") if line.place.line > _HEAD_LINES else None
    if vocabulary.opens_with("remark", line.text) or not any(map(str.isalnum, line.text)):
        return None
    return Fault(line.place, f'"{line.text[:80]}" was not read as a row')
