"""What was not read and may hold a power. The rest of the document must not pass without a word about it."""

import re
from collections.abc import Iterator, Sequence

from rfexempt.documents.model import Cell, Document, UnreadKind
from rfexempt.reading.choices import Choices, slug
from rfexempt.reading.facts.model import Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.facts.transmitter_rows import is_set_aside
from rfexempt.reading.layout.limit_tables import is_row_of_limits
from rfexempt.reading.layout.model import Shape, Table
from rfexempt.reading.layout.rows import looks_like_row
from rfexempt.reading.words.labels import could_be_power
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import CHANNEL, IGNORED, NAME, NOTE, OUTPUTS, Vocabulary, words_of
from rfexempt.support.errors import Fault

NAME_THE_COLUMN = f'say what a column holds with --column "HEADER=INPUT", or --column "HEADER={IGNORED}"'
UNCUT = "looks like a row of a table, but the text does not show which header each figure is under"
GIVE_THE_TABLE = "give the PDF or Word file itself, or part the cells with tabs"
_FIGURES_IN_A_ROW = 4


def leftover_faults(document: Document, scope: FactScope, used: set[Table], choices: Choices) -> Iterator[Fault]:
    """`used` are the tables that gave transmitters."""
    for each in (each for each in document.unread if each.kind in (UnreadKind.PRINT, UnreadKind.OBJECT)):
        yield from choices.unread(
            slug("unread", each.cause), each.place, f"This {each.cause}", each.hint or "put its figures in a table"
        )
    for line, facts in scope.lines.items():
        if (doubt := line.cell.doubt) and (not line.text or any(each.role not in ("", IGNORED) for each in facts)):
            yield from choices.unread(
                slug("unread", doubt.cause), line.cell.place, f"This {doubt.cause}", doubt.hint or "type it again"
            )
    if not any(each.is_declared(scope.vocabulary) for each in used):
        yield from of_other_transmitters(scope, used, choices)
    for cell in [] if any(each.shape == Shape.ROWS for each in used) else uncut_rows(scope)[:1]:
        yield from choices.unread("unread-row", cell.place, f"This line {UNCUT}", GIVE_THE_TABLE)
    for table in (each for each in scope.layout if isinstance(each, Table) and each.shape == Shape.ROWS):
        for cell in table.strays if table in used else ():
            text = f'"{cell.text[:60]}" looks like a row or a unit, but is all in one cell'
            yield from choices.unread("stray-line", cell.place, text, "separate its cells as in the other rows")
        if table not in used and not is_set_aside(table) and _may_hold_powers(table, scope.vocabulary):
            text = "This table has no column that is known as a power"
            yield from choices.unread("unknown-table", table.place, text, NAME_THE_COLUMN)


def of_other_transmitters(scope: FactScope, used: set[Table], choices: Choices) -> Iterator[Fault]:
    """Words may tell of a transmitter without the figures that it would be judged by."""
    vocabulary, role = scope.vocabulary, scope.vocabulary.power.in_place_of_power
    tested = (x for facts in scope.lines.values() for x in facts if x.role == role and x.rank != Rank.GENERAL)
    for fact in [] if any(each.has(role) for each in used) else list(tested)[:1]:
        text = f"A measured {fact.text} belongs to no transmitter that was read"
        yield from choices.unread("other-sar", fact.cell.place, text, "give that radio a row of its own")
    worded = (x.cell for table in used for row in table.records for x in row.fields if x.label.role in (NAME, NOTE))
    for cell in (*(line.cell for line in scope.lines), *(each for each in worded if " " in each.text)):
        words = words_of(cell.text)
        likewise = vocabulary.affirms("likewise", words) and vocabulary.says("another_band", words)
        if likewise and not subject_of(cell.text, vocabulary).bands:
            text = f'"{cell.text[:80]}" tells of a band without its frequency'
            yield from choices.unread("other-band", cell.place, text, "give that band a row of its own")


def uncut_rows(scope: FactScope) -> list[Cell]:
    """Lines of figures that could not be set under any header."""
    lines = (line for line in scope.lines if not line.retold and looks_like_row(line.text, _FIGURES_IN_A_ROW))
    return [line.cell for line in lines if re.search(r"\d[.,]\d", line.text) and not is_row_of_limits(line.text)]


def unjudged_bands(scope: FactScope, judged: Sequence[Subject]) -> Iterator[str]:
    """Warnings for the frequencies among a product's details that no transmitter has."""
    vocabulary, known = scope.vocabulary, [Subject(bands=each.bands) for each in judged]
    details = (case for case in scope.cases if case.table.shape == Shape.WORKSHEET)
    for fact in (each for case in details for each in case.own(vocabulary.power.frequency)):
        band = Subject(bands=subject_of(fact.text, vocabulary).bands)
        if known and all(map(band.conflicts, known)) and not vocabulary.says("receive", fact.words):
            known.append(band)
            yield f"{fact.cell.place} names {fact.text}, for which no power was found. That band was not judged."


def _may_hold_powers(table: Table, vocabulary: Vocabulary) -> bool:
    keys, figures = vocabulary.power, [each for each in table.labels if each.figures]
    if table.has(*keys.levels):
        return False  # it has been weighed against the transmitters
    unknown = sum(not each.role for each in figures)
    channels = len({each.text for each in figures if each.role == CHANNEL}) > 1 and not table.has(keys.frequency)
    enough = 1 if table.has(keys.frequency) and table.has(keys.distance) else 2 if table.has(keys.frequency) else 3
    return (
        channels
        or any(could_be_power(each, vocabulary) for each in figures)
        or (unknown >= enough and not table.has(*OUTPUTS))
    )
