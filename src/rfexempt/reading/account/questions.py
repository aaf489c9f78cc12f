"""Ask about unread parts that may hold a transmitter, such as a scanned page or a row that could not be cut."""

import re
from collections.abc import Collection, Iterator

from rfexempt.documents.model import Cell, Document, Unread, UnreadKind
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.layout.limit_tables import is_row_of_limits
from rfexempt.reading.layout.model import Part, Shape, Table
from rfexempt.reading.layout.rows import looks_like_row
from rfexempt.reading.words.vocabulary import IGNORED, OUTPUTS, Vocabulary
from rfexempt.support.errors import Place

NAME_THE_COLUMN = f'say what a column holds with --column "HEADER=INPUT", or --column "HEADER={IGNORED}"'
UNCUT = "looks like a row of a table, but the text does not show which header each figure is under"
GIVE_THE_TABLE = "give the PDF or Word file itself, or part the cells with tabs"
_FIGURES_IN_A_ROW = 4

Doubt = tuple[str, Place, str, str]  # the arguments of Choices.unread


def hidden_content(document: Document) -> list[Unread]:
    return [each for each in document.unread if each.kind in (UnreadKind.PRINT, UnreadKind.OBJECT)]


def doubts_in(document: Document, scope: FactScope, used: Collection[Table], proved: bool) -> Iterator[Doubt]:
    """`used` are the tables that gave transmitters. A `proved` reading needs nothing outside them, and is not asked."""
    for line, facts in scope.lines.items():
        if (doubt := line.cell.doubt) and (
            any(x.role not in ("", IGNORED) for x in facts) or not (line.text or proved)
        ):
            yield slug("unread", doubt.cause), line.cell.place, f"This {doubt.cause}", doubt.hint or "type it again"
    for cell in (cell for table in used for cell in table.strays):
        if not proved or looks_like_row(cell.text, _FIGURES_IN_A_ROW):
            text = f'"{cell.text[:60]}" looks like a row or a unit, but is all in one cell'
            yield "stray-line", cell.place, text, "separate its cells as in the other rows"
    if proved:
        return
    for each in hidden_content(document):
        yield slug("unread", each.cause), each.place, f"This {each.cause}", each.hint or "put its figures in a table"
    for cell in [] if any(each.shape == Shape.ROWS for each in used) else uncut_rows(scope)[:1]:
        yield "unread-row", cell.place, f"This line {UNCUT}", GIVE_THE_TABLE
    for table in scope.layout:
        if isinstance(table, Table) and table not in used and _may_hold_powers(table, scope.vocabulary):
            yield "unknown-table", table.place, "This table has no column that is known as a power", NAME_THE_COLUMN


def uncut_rows(scope: FactScope) -> list[Cell]:
    """Find the lines of figures that could not be set under any header."""
    lines = (x for x in scope.lines if x.part != Part.PAPERWORK and looks_like_row(x.text, _FIGURES_IN_A_ROW))
    return [x.cell for x in lines if not x.retold and re.search(r"\d[.,]\d", x.text) and not is_row_of_limits(x.text)]


def _may_hold_powers(table: Table, vocabulary: Vocabulary) -> bool:
    """Whether a table has the other inputs of transmitters, and an unknown column where their power would be."""
    keys, has_unknown = vocabulary.power, any(each.figures and not each.role for each in table.labels)
    has_inputs = table.shape == Shape.ROWS and table.has(keys.frequency) and table.has(keys.distance, keys.gain)
    return has_inputs and has_unknown and not (table.is_set_aside or table.has(*keys.levels, *OUTPUTS))
