"""A table copied from a PDF with only single spaces between its cells. Its units show where the headers end."""

import re
from collections.abc import Sequence

from rfexempt.documents.model import Cell, Row
from rfexempt.reading.labels import Lexicon, is_figure
from rfexempt.reading.vocabulary import CHANNEL, NOT_INPUTS, words_of

_HEADER_LINES = 30
_UNIT_ENDS = re.compile(r"(?<=[)\]])\s+")


def spaced_table(lines: Sequence[Cell], at: int, lexicon: Lexicon) -> tuple[int, list[Row]] | None:
    """If the line `at` is the first row of one: where its header starts, and its rows with the header first.

    It is taken for one only if the header has exactly as many parts as the rows have values.
    """
    values = _values(lines[at].text, lexicon)[1]
    if len(values) < 3:
        return None
    for start in range(at - 1, max(at - _HEADER_LINES, 0) - 1, -1):
        if lines[start].text.endswith((".", ":")) and len(lines[start].text.split()) > 4:
            break
        headers = _headers(" ".join(each.text for each in lines[start:at]), lines[start], lexicon)
        opens = not lines[start].text.startswith(("(", "[")) and len(headers) <= len(values)
        inputs = sum(lexicon.label(0, lines[start]._replace(text=each)).role not in NOT_INPUTS for each in headers)
        # More values than headers are the end of a name, as in "LTE Band 2".
        if (
            opens
            and inputs > 1
            and len(headers) >= len(values) - 1
            and _is_whole(lines, start, headers, values, lexicon)
        ):
            rows = [[lines[start]._replace(text=each) for each in ("Name", *headers)]]
            for line in lines[at:]:
                name, own = _values(line.text, lexicon)
                if len(own) < len(headers):
                    break
                extra = len(own) - len(headers)
                rows.append(
                    [line._replace(text=each) for each in (" ".join([name, *own[:extra]]).strip(), *own[extra:])]
                )
            return start, rows
    return None


def _is_whole(lines: Sequence[Cell], start: int, headers: list[str], values: list[str], lexicon: Lexicon) -> bool:
    """Whether no more of the header stands above, and the first value fits the first header."""
    above = start > 0 and (
        lines[start - 1].text.startswith(("(", "["))
        or bool(_UNIT_ENDS.search(lines[start - 1].text + " "))
        and len(headers) < len(values)
    )
    first = lexicon.label(0, lines[start]._replace(text=headers[0]))
    return not above and (
        len(headers) == len(values) or first.role == lexicon.vocabulary.power.frequency and not values[0].count(".")
    )


def _values(text: str, lexicon: Lexicon) -> tuple[str, list[str]]:
    """The name that opens a line, and the figures and verdicts that end it."""
    words, vocabulary = re.sub(r" ?([±~]) ?|(?<=[<>≤≥]) ", r"\1", text).split(), lexicon.vocabulary
    count = 0
    for word in reversed(words):
        if not (
            is_figure(word)
            or vocabulary.is_empty(word)
            or vocabulary.is_verdict(word)
            or vocabulary.is_only("yes", word)
            or vocabulary.is_only("no", word)
        ):
            break
        count += 1
    values = words[len(words) - count :]
    return " ".join(words[: len(words) - count]), values if sum(map(is_figure, values)) > 2 else []


def _headers(text: str, cell: Cell, lexicon: Lexicon) -> list[str]:
    *parts, tail = _UNIT_ENDS.split(text + " ")
    if not parts:
        return []
    # The first part also heads the names, and perhaps the channel numbers.
    first, vocabulary = parts[0].split(), lexicon.vocabulary
    role = lexicon.label(0, cell._replace(text=first[-1])).role
    start = next(
        (
            n
            for n in range(len(first) - 2, -1, -1)
            if role and lexicon.label(0, cell._replace(text=first[n])).role == role
        ),
        0,
    )
    numbered = (
        [word for word in first[:start] if vocabulary.is_only(CHANNEL, word)][:1]
        if role == vocabulary.power.frequency
        else []
    )
    parts[0] = " ".join(first[start:]) if role == vocabulary.power.frequency else parts[0]
    last: list[str] = []
    known = True
    for word in tail.split():  # headers with no unit: each ends in a word that is known
        last[-1:] = [*last[-1:], word] if known else [f"{last[-1]} {word}"]
        known = bool(lexicon.label(1, cell._replace(text=last[-1])).role) and not vocabulary.says(
            "leads_on", words_of(word)
        )
    return [*numbered, *parts, *last]
