"""The rows in a band of a table that has no rule inside it. A cell's lines may be one wrapped text, or several rows."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rfexempt.documents.model import Doubt
from rfexempt.documents.pdf.lines import entry_of
from rfexempt.documents.pdf.page import Entry
from rfexempt.documents.plain_text.alignment import Phrase, is_whole_figure, text_of

_PADDING = 11  # of a cell, on both sides together
_ENDING = re.compile("[b-eh-ln-z]|c[ey]|ncy|nce|e[dlr]|ion|on|ity|ty|lt|ld|th|um|ge|ut")  # and no word or unit
_PERHAPS_SHARED = Doubt("stands beside one row, and may not be meant for those around it", ("",))


class Piece(NamedTuple):
    """One line of one cell."""

    words: Phrase
    baseline: float
    size: float

    @property
    def is_figure(self) -> bool:
        return is_whole_figure(self.words)


def unbroken(pieces: Sequence[Piece], width: float) -> list[Piece]:
    """A word processor breaks a word or a number that is wider than its cell after any character."""
    whole = list(pieces[:1])
    for piece in pieces[1:]:
        (word, *others), rest = whole[-1].words, piece.words[0]
        full = not others and word.right - word.left + 0.6 * piece.size > width - _PADDING
        pair = f"{word.text} {text_of(piece.words)}"
        signed = not others and re.fullmatch(r"[-−] \d[\d.]*", pair)
        number = re.fullmatch(r"[-−]?\d+\.\d* \d{1,3}|\d{3} \d", pair)
        if signed or (full and (number or (re.fullmatch(r"[A-Za-z]{5,}", word.text) and _ENDING.fullmatch(rest.text)))):
            doubt = word.doubt or rest.doubt
            if number and not word.text.endswith("."):
                doubt = doubt or Doubt("is a number that is broken over two lines", (word.text, rest.text))
            elif signed:
                doubt = doubt or Doubt("has a dash on the line above it", (rest.text,))
            words = [
                word._replace(text=word.text + rest.text, doubt=doubt, left=rest.left, right=rest.right),
                *piece.words[1:],
            ]
            whole[-1] = whole[-1]._replace(words=words)
        else:
            whole.append(piece)
    return whole


def stacked_rows(cells: Sequence[Sequence[Piece]]) -> list[Piece]:
    """A piece of each row in a ruled band, if its cells hold figures under one another and side by side."""
    stacks = [cell for cell in cells if sum(piece.is_figure for piece in cell) > 1]
    if not stacks:
        return []
    tallest = max(stacks, key=lambda cell: sum(piece.is_figure for piece in cell))
    abreast = [cell for cell in cells if len(cell) == len(tallest) and all(map(_level, cell, tallest))]
    if len(stacks) < 2 and (len(abreast) < 2 or len(tallest) < 3):
        return []
    return [piece for piece in tallest if piece.is_figure or len(abreast) > 1]


def _level(a: Piece, b: Piece) -> bool:
    return abs(a.baseline - b.baseline) < 0.35 * a.size


def column_of(pieces: Sequence[Piece], anchors: Sequence[Piece], ruled: bool) -> list[Entry]:
    """One column's cell in the row of each anchor. It is `ruled` if rules lie just above and below these rows."""
    baselines = [anchor.baseline for anchor in anchors]
    if not pieces:
        return [Entry()] * len(baselines)
    texts = _wrapped(pieces, baselines)
    # A drawn cell that holds several lines is painted in one go. Rows with no rule between them are not.
    first, second = (anchor.words[0].order for anchor in (anchors[0], anchors[:2][-1]))
    stacked = 0 < second - first <= len(text_of(anchors[0].words))
    shared = ruled and len(texts) == 1 and (stacked or not any(piece.is_figure for piece in pieces))
    spans = [range(len(anchors))] if shared else _centred(texts, baselines) if len(texts) < len(anchors) else []
    # A cell that spans rows is painted with the first of them.
    pairs = zip(texts, spans, strict=False)
    early = all(text[0].words[0].order < anchors[span[0]].words[-1].order for text, span in pairs if span[1:])
    if spans and (shared or early or len(spans[0]) > 1):
        column = []
        for text, span in zip(texts, spans, strict=True):
            entry = entry_of(piece.words for piece in text)
            beside = [n for n in span if any(abs(p.baseline - baselines[n]) < 0.2 * p.size for p in text)]
            unsure = beside and any(piece.is_figure for piece in text) and not (early or shared)
            for n in span:
                doubt = entry.doubt or (_PERHAPS_SHARED if unsure and n not in beside else None)
                column.append(entry._replace(continued=n > span[0], doubt=doubt))
        return column
    rows: list[list[Phrase]] = [[] for _ in baselines]
    for text in texts:
        rows[_row_of(text, baselines)] += [piece.words for piece in text]
    return [entry_of(lines) for lines in rows]


def _nearest(y: float, baselines: Sequence[float]) -> int:
    return min(range(len(baselines)), key=lambda n: abs(baselines[n] - y))


def _on_row(piece: Piece, baselines: Sequence[float]) -> bool:
    return abs(baselines[_nearest(piece.baseline, baselines)] - piece.baseline) < 0.3 * piece.size


def _wrapped(pieces: Sequence[Piece], baselines: Sequence[float]) -> list[list[Piece]]:
    """The lines that make one text each. Only one line of a text stands level with a row's figures."""
    texts = [[pieces[0]]]
    hanging = _on_row(pieces[0], baselines)  # cells start at the top of their row, and are not centred in it
    for last, piece in pairwise(pieces):
        close = piece.baseline - last.baseline < 1.7 * piece.size
        level = _on_row(piece, baselines)
        row, own = _nearest(piece.baseline, baselines), _nearest(texts[-1][0].baseline, baselines)
        if level:
            goes_on = row == own and not any(_on_row(each, baselines) for each in texts[-1])
        else:
            alone = not any(_nearest(each.baseline, baselines) == row and _on_row(each, baselines) for each in pieces)
            tight = piece.baseline - last.baseline < abs(baselines[row] - piece.baseline) - 0.5
            lone_text = len(pieces) < len(baselines) and alone
            goes_on = (
                row == own
                or tight
                or lone_text
                or (hanging and _on_row(texts[-1][0], baselines) and not alone and _hangs(piece, last, pieces))
            )
        if close and goes_on:
            texts[-1].append(piece)
        else:
            texts.append([piece])
    return texts


def _hangs(piece: Piece, last: Piece, pieces: Sequence[Piece]) -> bool:
    """Whether a line is no nearer to the one below it than to the one above."""
    below = next((each.baseline for each in pieces if each.baseline > piece.baseline), float("inf"))
    return piece.baseline - last.baseline < below - piece.baseline + 0.5


def _middle(text: Sequence[Piece]) -> float:
    return (text[0].baseline + text[-1].baseline) / 2


def _row_of(text: Sequence[Piece], baselines: Sequence[float]) -> int:
    level = next((piece.baseline for piece in text if _on_row(piece, baselines)), _middle(text))
    return _nearest(level, baselines)


def _centred(texts: Sequence[Sequence[Piece]], baselines: Sequence[float]) -> list[range]:
    """The rows that each text spans, if they share out all the rows by standing in the middle of theirs."""
    spans, start = [], 0
    for text in texts:
        end = _nearest(2 * _middle(text) - baselines[min(start, len(baselines) - 1)], baselines)
        if end < start or abs((baselines[start] + baselines[end]) / 2 - _middle(text)) > 0.3 * text[0].size:
            return []
        spans.append(range(start, start := end + 1))
    return spans if start == len(baselines) else []
