"""The columns of a table that has no lines and no separators, from where its words stand."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from rfexempt.documents.model import Doubt
from rfexempt.documents.plain_text.prose import is_figure

MOST_COLUMNS = 200


class Word(NamedTuple):
    """`order` tells which of two words was written first, where that is known."""

    text: str
    left: float
    right: float
    doubt: Doubt | None = None
    order: int = 0


Phrase = list[Word]  # words with no more than a space between them


class Slot(NamedTuple):
    """What stands in one column of one row. It is `merged` if it began in the column before."""

    words: Phrase
    merged: bool = False


@dataclass
class _Column:
    left: float
    right: float

    def meets(self, words: Phrase) -> bool:
        return words[0].left < self.right and words[-1].right > self.left

    def offsets(self, words: Phrase) -> tuple[float, float, float]:
        """How far the words are from being set flush left, flush right and centred in it."""
        left, right = words[0].left - self.left, words[-1].right - self.right
        return abs(left), abs(right), abs(left + right) / 2

    def distance(self, word: Word) -> float:
        return max(self.left - word.right, word.left - self.right)


def phrases_of(words: Sequence[Word], gap: float) -> list[Phrase]:
    """`gap` is the least that parts two cells."""
    phrases: list[Phrase] = []
    for word in words:
        if phrases and word.left - phrases[-1][-1].right < gap:
            phrases[-1].append(word)
        else:
            phrases.append([word])
    return phrases


def text_of(words: Phrase) -> str:
    return " ".join(word.text for word in words)


def is_whole_figure(words: Phrase) -> bool:
    """Not one that goes on in the next line, as a range does after its dash."""
    return is_figure(text_of(words)) and words[-1].text[-1] not in "-–~±/" and words[0].text[0] != "("


def has_figures(row: Sequence[Phrase]) -> bool:
    return any(is_figure(text_of(phrase)) for phrase in row)


def in_columns(rows: Sequence[list[Phrase]], slack: float, touching: bool = True) -> list[list[Slot]]:
    """Each row with a slot for every column.

    `slack` is how far two edges may differ and still line up. With `touching`, one phrase may be several headings.
    """
    headings = next((n for n, row in enumerate(rows) if len(row) > 1 and has_figures(row)), 0)
    columns: list[_Column] = []
    for row in sorted(rows[headings:], key=len, reverse=True):
        if len(row) > 1 or not columns:
            _widen(columns, row)
    for n in reversed(range(headings)):
        if len(rows[n]) > 1:
            _add_headings(columns, rows[n], rows[n + 1 : headings], slack)
    table = []
    for n, row in enumerate(rows):
        if n >= headings:
            row = [
                part for phrase in row for part in _parted(columns, phrase, slack, _are_figures if row[1:] else None)
            ]
        elif touching:
            below = {c for lower in rows[n + 1 : headings] for phrase in lower for c in _hits(columns, phrase)}
            tests = (None if below >= set(_hits(columns, phrase)) or not row[1:] else _are_headings for phrase in row)
            row = [
                part for phrase, test in zip(row, tests, strict=True) for part in _parted(columns, phrase, slack, test)
            ]
        table.append(_slots(columns, row, _spans(columns, row, rows[n + 1 : headings], slack)))
    return table


def _hits(columns: list[_Column], words: Phrase) -> list[int]:
    left, right = words[0].left, words[-1].right
    return [n for n, column in enumerate(columns) if left < column.right and right > column.left]


def _nearest(columns: list[_Column], word: Word) -> int:
    return min(range(len(columns)), key=lambda n: columns[n].distance(word))


def _widen(columns: list[_Column], row: Sequence[Phrase]) -> None:
    """Make room for a row. Two phrases in one column show that it is two."""
    fresh: list[_Column] = []
    parted = set()
    for hits, group in groupby(row, lambda phrase: _hits(columns, phrase)):
        own = [_Column(phrase[0].left, phrase[-1].right) for phrase in group]
        if not hits or (len(hits) == 1 and len(own) > 1):
            fresh += own
            parted.update(hits)
        elif len(hits) == 1:
            column = columns[hits[0]]
            column.left, column.right = min(column.left, own[0].left), max(column.right, own[0].right)
    if len(columns) < MOST_COLUMNS:
        columns[:] = sorted([c for n, c in enumerate(columns) if n not in parted] + fresh, key=lambda c: c.left)


def _add_headings(columns: list[_Column], row: list[Phrase], below: Sequence[list[Phrase]], slack: float) -> None:
    """A heading that is set flush left over figures set flush right may miss them, and is still theirs."""
    spans = _spans(columns, row, below, slack)
    taken = {n for phrase in row for n in _hits(columns, phrase)}
    own = [phrase for n, phrase in enumerate(row) if n not in spans]
    for phrase in own:
        if not _hits(columns, phrase):
            after = sum(column.left < phrase[0].left for column in columns)
            free = [n for n in (after, after - 1) if 0 <= n < len(columns) and n not in taken]
            free = [n for n in free if not any(columns[n].meets(other) for lower in below for other in lower)]
            if free and (after or len(row) <= len(columns)):
                taken.add(free[0])
                column = columns[free[0]]
                column.left, column.right = min(column.left, phrase[0].left), max(column.right, phrase[-1].right)
    _widen(columns, own)


def _spans(columns: list[_Column], row: list[Phrase], below: Sequence[list[Phrase]], slack: float) -> dict[int, range]:
    """The headings that are centred over several columns, each of which has a heading of its own below."""
    hits = [_hits(columns, phrase) for phrase in row]
    headed = {n for lower in below for phrase in lower for n in _hits(columns, phrase)}
    spans: dict[int, range] = {}
    for n, phrase in enumerate(row if headed else ()):
        taken = {c for m, each in enumerate(hits) if m != n for c in each}.union(*spans.values())
        if len(hits[n]) == 1 and min(columns[hits[n][0]].offsets(phrase)) <= slack:
            continue
        after = sum(column.left < phrase[0].left for column in columns)
        first, last = (hits[n][0], hits[n][-1]) if hits[n] else (after - 1, after)
        options = [
            (_Column(columns[a].left, columns[b].right).offsets(phrase)[2], a, b)
            for a in range(max(first - 3, 0), first + 1)
            for b in range(last, min(last + 4, len(columns)))
            if a < b and all(c in headed and c not in taken for c in range(a, b + 1))
        ]
        if options and (best := min(options))[0] <= 4 * slack:
            spans[n] = range(best[1], best[2] + 1)
    return spans


def _parted(
    columns: list[_Column], phrase: Phrase, slack: float, are_cells: Callable[[list[str]], bool] | None
) -> list[Phrase]:
    """The cells of a phrase that runs over several columns only because they nearly touch."""
    if len(phrase) < 2 or len(_hits(columns, phrase)) < 2 or any(len(_hits(columns, [word])) > 1 for word in phrase):
        return [phrase]
    parts: dict[int, Phrase] = {}
    for word in phrase:
        parts.setdefault(_nearest(columns, word), []).append(word)
    first, *others = map(text_of, parts.values())
    offsets = zip(*(columns[n].offsets(words) for n, words in parts.items()), strict=True)
    unit = first[0] not in "([" and any(text[0] in "([" for text in others)
    apart = (any(max(kind) <= slack for kind in offsets) and not unit) or (are_cells and are_cells([first, *others]))
    return list(parts.values()) if apart else [phrase]


def _are_figures(texts: list[str]) -> bool:
    return all(map(is_figure, texts[1:]))


def _are_headings(texts: list[str]) -> bool:
    return " " in texts[0] and all(text[0].isupper() for text in texts)


def _slots(columns: list[_Column], row: list[Phrase], spans: dict[int, range]) -> list[Slot]:
    slots = [Slot([]) for _ in columns]
    for n, phrase in enumerate(row):
        hits = list(spans.get(n, ())) or _hits(columns, phrase)
        hits = [c for c in hits if not slots[c].words] or hits[-1:] or [_nearest(columns, phrase[0])]
        if n + 1 < len(row):  # a column that the next phrase stands in is not this one's
            hits = [c for c in hits if not columns[c].meets(row[n + 1])] or hits[:1]
        for copy, column in enumerate(hits):
            slots[column] = Slot(slots[column].words + phrase, copy > 0)
    return slots
