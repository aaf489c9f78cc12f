"""A document as the page shows it: its lines and tables, each text with its place, and how its columns were read."""

from collections.abc import Iterator, Sequence
from itertools import islice

from rfexempt.documents.formats import open_document
from rfexempt.documents.model import Cell, Grid
from rfexempt.engine.device import ColumnReading, Device
from rfexempt.reading.account.columns import UNKNOWN
from rfexempt.reading.layout.model import Layout, Line, Record, Shape, Table
from rfexempt.reading.words.labels import make_lexicon
from rfexempt.reading.words.vocabulary import IGNORED, load_vocabulary
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError, Place
from rfexempt.web.api.payload import Json
from rfexempt.web.library import library

MOST_BLOCKS, MOST_ROWS = 3000, 500  # that are shown; all are read


def where(place: Place) -> str:
    """A place within its document. The page finds a cell by it."""
    return ", ".join(filter(None, (f"line {place.line}" * bool(place.line), place.label)))


def _cell(cell: Cell) -> Json:
    return {"text": cell.shown or cell.text, "at": where(cell.place)}


def _row(table: Table, record: Record) -> list[Json]:
    cells = {each.label.index: _cell(each.cell) for each in record.fields}
    return [cells.get(label.index, {"text": "", "at": ""}) for label in table.labels]


def table_json(table: Table) -> Json:
    """A worksheet is `turned`: its labels run down the page."""
    records = [*table.records, *table.totals]
    return {
        "title": table.title,
        "at": where(table.place),
        "turned": table.shape == Shape.WORKSHEET,
        "header": [label.text for label in table.labels],
        "header_at": [where(label.place) for label in table.labels],
        "rows": [_row(table, record) for record in records[:MOST_ROWS]],
        "more": max(len(records) - MOST_ROWS, 0),
    }


def blocks_json(layout: Layout) -> list[Json]:
    shown = (each for each in layout if not (isinstance(each, Line) and each.tabled))
    return [
        table_json(each) if isinstance(each, Table) else _cell(each.cell) | {"heading": each.heading}
        for each in islice(shown, MOST_BLOCKS)
    ]


def figures_json(device: Device) -> list[Json]:
    """Each transmitter's inputs, with the place where each stood. One that the user supplied has none."""
    return [
        {
            "name": each.name,
            "inputs": [
                {"key": x.key, "text": x.text, "position": x.position, "at": where(x.place)} for x in each.entries
            ],
        }
        for each in device.transmitters[:MOST_ROWS]
    ]


def first_headings(content: bytes, name: str, rulesets: Sequence[RuleSet]) -> Iterator[ColumnReading]:
    """The headings of a document in which no transmitter was recognised, so that the user can name its columns."""
    try:
        topic = make_lexicon(load_vocabulary(library().folders), rulesets, ()).topic  # spares a long PDF's other pages
        grids = [each for each in open_document(content, name, None, topic).blocks if isinstance(each, Grid)]
    except InputError:
        return
    for grid in grids[:20]:
        row = next((row for row in grid.rows if sum(bool(cell.text) for cell in row) > 1), [])
        yield from (ColumnReading("", " ".join(cell.text.split()), "", "not read") for cell in row if cell.text)


def columns_json(columns: Sequence[ColumnReading], rulesets: Sequence[RuleSet]) -> Json | None:
    """How each column was read, and the meanings to choose from. A heading in several tables is listed once."""
    readings: dict[str, dict[str, None]] = {}
    for each in columns:
        readings.setdefault(each.header or each.table, {})[each.meaning] = None
    headings = {each.header for each in columns}
    roles = [key for ruleset in rulesets for key in ruleset.transmitter.inputs]
    roles += [term.role for term in load_vocabulary(library().folders).terms]
    listed = [
        {"heading": key, "reading": "; ".join(own), "fixed": key not in headings} for key, own in readings.items()
    ]
    meanings, doubtful = list(dict.fromkeys([IGNORED, *roles])), any(each.meaning == UNKNOWN for each in columns)
    return {"columns": listed, "meanings": meanings, "doubtful": doubtful} if columns else None
