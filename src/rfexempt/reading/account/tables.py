"""The account of a table's headers and cells."""

import re
from collections.abc import Collection, Hashable, Iterator

from rfexempt.reading.account.known_words import plain_name, unknown_words
from rfexempt.reading.account.model import Kind, Passage, State
from rfexempt.reading.facts.cells import FOOTNOTE
from rfexempt.reading.layout.model import Field, Record, Shape, Table
from rfexempt.reading.words.labels import Label, is_figure
from rfexempt.reading.words.mentions import mentions_in
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import IGNORED, LABELS, MARKETS, NAME, NOTE, OUTPUTS, Vocabulary, words_of
from rfexempt.support.errors import Place

_BARE_FIGURE = re.compile(r"[-+\d.,±~<> ]+")


def is_plain_label(label: Label, vocabulary: Vocabulary) -> bool:
    """Whether every word of a header went into its meaning, unlike the last two of "Power (dBm) before booster"."""
    if label.settled:
        return True
    kinds = {each.unit.dimension for each in mentions_in(respelt(label.text), vocabulary)} - {"length", "frequency"}
    if kinds and label.role not in OUTPUTS and label.tolerance is None:
        return False
    left = unknown_words(label.text, (label.role,), vocabulary)
    symbols = (each for each in left if (len(each) == 1 and each.isascii() and each.isalpha()))
    numbers = (each for each in left if each.isdigit() and label.role in OUTPUTS)
    return not set(left) - {*symbols, *numbers, *label.own_words.split()}


def header_passages(table: Table, vocabulary: Vocabulary) -> Iterator[Passage]:
    """The header of a column that is not read is told with the column's cells, if it has any."""
    for label in (each for each in table.labels if each.text):
        known = is_plain_label(label, vocabulary) or (not label.role and _has_cells(label, table, vocabulary))
        yield Passage(label.place, label.text, State.USED if known else State.UNREAD, Kind.HEADER, table)


def _has_cells(label: Label, table: Table, vocabulary: Vocabulary) -> bool:
    cells = (each.cell for record in table.records for each in record.fields if each.label is label)
    return any(not (each.merged or vocabulary.is_empty(each.text)) for each in cells)


def row_passages(
    table: Table, record: Record, vocabulary: Vocabulary, checked: Collection[Place] = ()
) -> Iterator[Passage]:
    """Account for the cells of one transmitter's row. `checked` are the printed results that follow from it."""
    for field in record.fields:
        worded = field.label.role not in OUTPUTS and not _BARE_FIGURE.fullmatch(field.cell.text)
        kind = Kind.BESIDE_INPUTS if worded else Kind.TABLE
        group = table if table.shape == Shape.WORKSHEET else field.label
        yield from cell_passage(field, table, _cell_state(field, table, vocabulary, checked), kind, group, vocabulary)


def cell_passage(
    field: Field, table: Table, state: State, kind: Kind, group: Hashable, vocabulary: Vocabulary
) -> Iterator[Passage]:
    """An empty cell is no passage. In a worksheet, the label is part of its value's."""
    label, cell, _ = field
    if cell.doubt:
        yield Passage(cell.place, f"{cell.text} ({cell.doubt.cause})".lstrip(), kind=Kind.HIDDEN, group=table)
    elif table.shape != Shape.WORKSHEET:
        if not vocabulary.is_empty(cell.text):
            yield Passage(cell.place, cell.text, state, kind, group, label.text)
    else:
        plain = label.index < 0 or label.role in ("", IGNORED) or is_plain_label(label, vocabulary)
        yield Passage(cell.place, labelled(field), state if plain else State.UNREAD, kind, group)


def labelled(field: Field) -> str:
    return f"{field.label.text.rstrip(':：')}: {field.cell.text}"


def _cell_state(field: Field, table: Table, vocabulary: Vocabulary, checked: Collection[Place]) -> State:
    label, text = field.label, field.cell.text
    if label.role in OUTPUTS:
        words = not vocabulary.is_verdict(text) and not _is_plain_value(text, label, vocabulary)
        return State.CHECKED if field.cell.place in checked and not words else State.UNREAD
    if label.is_input:
        used = _is_plain_value(text, label, vocabulary)
    elif label.role in LABELS and label.role != NOTE:
        used = table.is_template or plain_name(text, vocabulary)
    else:
        row_number = text.isdigit() and vocabulary.is_only("row_number", label.text)
        used = row_number or label.role == MARKETS or (label.settled and label.role == IGNORED)
    return State.USED if used else State.UNREAD


def _is_plain_value(text: str, label: Label, vocabulary: Vocabulary) -> bool:
    """Whether a cell holds its value and nothing else: no further words, and no mark that points to a note."""
    if _BARE_FIGURE.fullmatch(text):
        return True
    if label.role in vocabulary.conditions:
        marks = ("yes", "no", *vocabulary.conditions[label.role].choices.values())
        return text in ("☐", "☒") or words_of(text) in label.choices or any(vocabulary.is_only(x, text) for x in marks)
    if label.role not in (*vocabulary.relations.units, *OUTPUTS) and not is_figure(text):
        return True  # the rule set reads one of its own choices, and refuses any other text
    roles = (label.role, NAME) if label.role == vocabulary.power.frequency else (label.role,)
    left = set(unknown_words(re.sub(r"(?i)(?<=\d)e[-+]?\d", "", text), roles, vocabulary))
    left -= {"x", "ms", "us", "μs", "s"} if label.role == vocabulary.power.duty else set()
    kinds = {each.unit.dimension for each in mentions_in(respelt(text), vocabulary)} - {"frequency"}
    is_one_kind = len(kinds) < 2 or label.role in (*vocabulary.power.levels, vocabulary.power.tolerance)
    return is_one_kind and all(map(str.isdigit, left)) and not FOOTNOTE.search(respelt(text))
