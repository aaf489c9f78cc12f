"""Tables in plain text whose cells are parted by spaces, as they are when copied from a PDF."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from rfexempt.documents.plain_text.alignment import (
    MOST_COLUMNS,
    Phrase,
    Slot,
    Word,
    has_figures,
    in_columns,
    phrases_of,
    text_of,
)
from rfexempt.documents.plain_text.prose import is_figure, is_marker, is_sentence, width_of

_GAP = 2
_SLACK = 0.5


def phrases_in(line: str, width: Callable[[str], int] = width_of) -> list[Phrase]:
    words, at = [], 0
    for spaces, text in re.findall(r"(\s*)(\S+)", line.rstrip()):
        at += width_of(spaces)
        words.append(Word(text, at, at := at + width(text)))
    return phrases_of(words, _GAP)


def is_spaced(line: str) -> bool:
    """Whether wide gaps part a line into cells, and are not those of a list, of justified text or after a full stop."""
    if not re.search(r"\S(\s\s+|\u3000)\S", line):
        return False
    texts = [text_of(phrase) for phrase in phrases_in(line)]
    if is_marker(texts[0]) and not any(map(is_figure, texts[1:])):
        del texts[0]
    loose = is_sentence(" ".join(texts)) and not re.search(r"\S\s{4,}\S", line) and sum(map(is_figure, texts)) < 2
    return 1 < len(texts) <= MOST_COLUMNS and not loose


def spaced_rows(lines: Sequence[str]) -> list[list[Slot]]:
    """By position if the lines line up, whether their writer counted a wide character as two or as one."""
    for width in (width_of, len):
        rows = [phrases_in(line, width) for line in lines]
        if _line_up([row for row in rows if len(row) > 1]):
            slots = in_columns(rows, _SLACK)
            return [
                own[:1] if len(row) == 1 and own[0].words == row[0] else own
                for row, own in zip(rows, slots, strict=True)
            ]
    return [[Slot(phrase) for phrase in row] for row in rows]


def fits_under(lines: Sequence[str], line: str) -> bool:
    """Whether each cell of a line stands under one of some line above, and it is no heading of another table."""
    in_body = any(has_figures(phrases_in(each)) for each in lines)
    row = phrases_in(line)
    above = [phrase for each in lines if is_spaced(each) or not in_body for phrase in phrases_in(each)]
    under = (
        any(not _edges(phrase).isdisjoint(_edges(other)) or _within(phrase, other) for other in above) for phrase in row
    )
    return len(row) > 2 and (has_figures(row) or not in_body) and all(under)


def _within(phrase: Phrase, other: Phrase) -> bool:
    return other[0].left <= phrase[0].left and phrase[-1].right <= other[-1].right


def _line_up(rows: list[list[Phrase]]) -> bool:
    """Cells that are merely typed with a few spaces between them stand under one another only by chance."""
    fullest = max(rows, key=len)
    edges = {edge for phrase in fullest[1:] for edge in _edges(phrase)}
    for row in rows:
        on_edges = sum(not edges.isdisjoint(_edges(phrase)) for phrase in row)
        crossed = len(row) == len(fullest) and any(
            row[n][-1].right > fullest[n + 1][0].left or fullest[n][-1].right > row[n + 1][0].left
            for n in range(len(row) - 1)
        )
        if crossed and on_edges < max(len(row) - 2, 2):
            return False
    gaps = {b[0].left - a[-1].right for row in rows for a, b in pairwise(row)}
    return len(gaps) > 1


def _edges(phrase: Phrase) -> set[tuple[str, float]]:
    left, right = phrase[0].left, phrase[-1].right
    return {("left", left), ("right", right), ("middle", (left + right) // 2), ("middle", (left + right + 1) // 2)}
