"""What kind of thing one row of a grid is, as far as the row alone can tell."""

import re
from collections.abc import Sequence

from rfexempt.documents.model import Cell, Row
from rfexempt.reading.words.labels import Label, Lexicon, holds_figure, is_figure, unit_alone
from rfexempt.reading.words.spelling import TICKED, UNTICKED, ticked_only
from rfexempt.reading.words.vocabulary import OUTPUTS, Vocabulary

_WORDS_IN_A_LABEL = 16
DITTOS = frozenset(['"', "''", "″", "”", "〃", "ditto", "same as above", "as above", "同上"])


def tidied(row: Row) -> Row:
    """Only what is ticked is kept, and a box in a cell of its own speaks for the cell after it."""
    cells = [x if (text := ticked_only(x.text.strip())) == x.text else x._replace(text=text) for x in row]
    for n, cell in enumerate(cells[:-1]):
        if cell.text in TICKED + UNTICKED and re.search(r"\w\w", cells[n + 1].text):
            cells[n] = cell._replace(text="")
            if cell.text in UNTICKED:
                cells[n + 1] = cells[n + 1]._replace(text="")
    return cells


def with_dittos(above: Row, row: Row) -> Row:
    """A ditto mark stands for the cell above it."""
    pairs = zip(row, above, strict=False)
    cells = [other._replace(place=own.place) if own.text.casefold() in DITTOS else own for own, other in pairs]
    return cells + row[len(above) :]


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row if (cell.text or cell.doubt) and not cell.merged]


def has_figures(row: Row) -> bool:
    return any(is_figure(cell.text) or cell.doubt for cell in row)


def is_wordy(text: str) -> bool:
    return len(text.split()) > _WORDS_IN_A_LABEL


def known_roles(row: Row, lexicon: Lexicon) -> list[str]:
    """The roles that its cells would have as headers."""
    cells = [(n, x) for n, x in enumerate(row) if x.text and not is_wordy(x.text) and not is_figure(x.text)]
    return [role for n, cell in cells if (role := lexicon.label(n, cell).role)]


def opens_with_number(cells: Sequence[Cell]) -> bool:
    """Whether a row of a worksheet has a number in the margin before its label."""
    is_numbered = len(cells) > 2 and re.fullmatch(r"\(?\d{1,2}(\.\d)?[.)]?", cells[0].text)
    return bool(is_numbered) and not is_figure(cells[1].text)


def leading_label(row: Row, lexicon: Lexicon) -> Label | None:
    """The label that opens the row, if it names an input or a result and a figure follows it."""
    vocabulary, cells = lexicon.vocabulary, filled(row)
    cells = cells[1:] if opens_with_number(cells) else cells
    values = next((n for n, cell in enumerate(cells) if n and (is_value(cell, vocabulary))), 0)
    if not values or is_figure(cells[0].text) or is_wordy(cells[0].text):
        return None
    label = lexicon.label(-1, joined(cells[:values], vocabulary), (), None)
    if not label.role or not (label.is_input or label.role in OUTPUTS):
        units = [unit for cell in cells[values + 1 : values + 2] if (unit := unit_alone(cell.text, vocabulary))]
        label = lexicon.label(-1, cells[0], [" ".join([cells[values].text, *units])], None)
        by_value_alone = lexicon.label(-1, cells[0]._replace(text=""), [cells[values].text], None)
        if not label.words or label.role == by_value_alone.role:
            return None  # only the value has a meaning, as in a row of a table with no header
    names_a_band = any(each.unit.dimension == "frequency" for each in label.mentions) and not label.units
    return label if (label.is_input or label.role in OUTPUTS) and not names_a_band else None


def is_value(cell: Cell, vocabulary: Vocabulary) -> bool:
    return bool(cell.doubt) or holds_figure(cell.text, vocabulary)


def joined(cells: list[Cell], vocabulary: Vocabulary) -> Cell:
    """Several cells of a label as one. A unit goes in brackets, so that it cannot join a number before it."""
    texts = dict.fromkeys(" ".join(cell.text.split()) for cell in cells if cell.text)
    parts = [f"({text})" if n and unit_alone(text, vocabulary) == text else text for n, text in enumerate(texts)]
    return Cell(" ".join(parts), cells[0].place)


def looks_like_row(text: str, figures: int = 3) -> bool:
    """A row of at least so many figures that has lost its separators, or has other ones."""
    words = [word for word in re.split(r"[\s;|]+|,(?!\d{1,2}\b)", text) if word]
    numbers = sum(bool(re.fullmatch(r"[-+<]?[\d.,±]+", word)) for word in words)
    mostly_numbers = numbers >= max(figures, len(words) / 2) or bool(re.search(r"(?:[,;][-\d.]+){3}", text))
    return mostly_numbers and not re.search("[=:]", text)


def decimal_mark(cells: Sequence[Cell]) -> str:
    """The mark that the figures prove, or nothing."""
    texts = [cell.text for cell in cells if not cell.shown]
    commas = any(re.search(r"\d,(\d{1,2}|\d{4,})(?!\d)|(?<!\d)0,\d", text) for text in texts)
    points = any(re.search(r"\d\.(\d{1,2}|\d{4,})(?!\d)|(?<!\d)0\.\d", text) for text in texts)
    return "" if commas == points else "," if commas else "."
