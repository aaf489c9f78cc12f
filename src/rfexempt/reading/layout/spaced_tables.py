"""A table copied from a PDF with only single spaces between its cells. Its units show where the headers end."""

import re
from collections.abc import Iterator, Sequence

from rfexempt.documents.model import Cell, Row
from rfexempt.reading.words.labels import Lexicon, is_figure
from rfexempt.reading.words.vocabulary import NAME, Vocabulary

_HEADER_LINES, _WORDS_IN_A_HEADER = 30, 6
_UNIT_ENDS = re.compile(r"(?<=[)\]])\s+")


def spaced_table(lines: Sequence[Cell], at: int, lexicon: Lexicon) -> tuple[int, list[Row]] | None:
    """If the line `at` is the first row of one, return where its header starts, and its rows with the header first.

    The lines are taken for a table only if the header has exactly as many parts as the rows have values.
    """
    count = len(_values(lines[at].text, lexicon.vocabulary)[1])
    for start in range(at - 1, max(at - _HEADER_LINES, 0) - 1, -1) if count else ():
        if any(each.text.startswith(("(", "[")) for each in lines[max(start - 1, 0) : start + 1]):
            continue  # a unit, whose header begins further up
        for headers in _headers(" ".join(each.text for each in lines[start:at]), lines[start], lexicon):
            if len(headers) == count and _are_sound(headers, lexicon):
                rows = [[lines[start]._replace(text="Name"), *headers]]
                for line in lines[at:]:
                    name, values = _values(line.text, lexicon.vocabulary)
                    if len(values) != count:
                        break
                    rows.append([line._replace(text=each) for each in (name, *values)])
                return start, rows
    return None


def _values(text: str, vocabulary: Vocabulary) -> tuple[str, list[str]]:
    """Part the name that opens a line from the figures and verdicts that end it."""
    words = re.sub(r" ?([±~]) ?|(?<=[<>≤≥]) |(?<=\d) ([-–]) (?=\d{3})", r"\1\2", text).split()
    start = len(words)
    while start and (is_figure(word := words[start - 1]) or vocabulary.is_empty(word) or vocabulary.is_verdict(word)):
        start -= 1
    if start and any(vocabulary.is_only(x, " ".join(words[start - 1 : start + 1])) for x in ("numbered", "counted")):
        start += 1  # as in "LTE Band 2"
    return " ".join(words[:start]), words[start:] if sum(map(is_figure, words[start:])) > 2 else []


def _headers(text: str, cell: Cell, lexicon: Lexicon) -> Iterator[Row]:
    """Cut after each unit. The words after the last are a header each, as "Result Limit" are, or all one."""
    *parts, tail = _UNIT_ENDS.split(text + " ")
    first, _, rest = "".join(parts[:1]).partition(" ")
    if parts and lexicon.label(1, cell._replace(text=first)).role == NAME:
        parts[0] = rest
    for last in (tail.split(), [tail.strip()]):
        yield [cell._replace(text=each) for each in (*parts, *last)]


def _are_sound(headers: Row, lexicon: Lexicon) -> bool:
    """Lines that were wrapped within their cells run together into headers that are long, or have no meaning."""
    labels = [lexicon.label(1, each) for each in headers]
    known = all(
        each.role and each.role != NAME and 0 < len(each.words.split()) <= _WORDS_IN_A_HEADER for each in labels
    )
    return known and sum(each.is_input for each in labels) > 1
