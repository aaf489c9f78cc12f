"""A table copied from a PDF with only single spaces between its cells. Its units show where the headers end."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from rfexempt.documents.model import Cell, Row
from rfexempt.reading.layout.rows import known_roles
from rfexempt.reading.words.labels import Lexicon, is_figure
from rfexempt.reading.words.vocabulary import (
    CHANNEL,
    LABELS,
    LEAST_DISTANCE,
    NAME,
    NOT_INPUTS,
    OUTPUTS,
    Vocabulary,
    words_of,
)

_HEADER_LINES, _WORDS_IN_A_HEADER = 30, 10
_MOST_WAYS, _MOST_WORDS = 200, 40
_UNIT = re.compile(r"\([^()]*\)")
_OPENING = ("(", "[")
_UNIT_ENDS = re.compile(r"(?<=[)\]])\s+")


def spaced_table(lines: Sequence[Cell], at: int, lexicon: Lexicon) -> tuple[int, list[Row]] | None:
    """If the line `at` is the first row of one: where its header starts, and its rows with the header first.

    It is taken for one only if the header has exactly as many parts as the rows have values.
    """
    count = len(_values(lines[at].text, lexicon)[1])
    for start in range(at - 1, max(at - _HEADER_LINES, 0) - 1, -1) if count else ():
        if lines[start].text.endswith((".", ":")) and len(lines[start].text.split()) > 4:
            break
        ways = _ways(lines[start:at], lexicon)
        headers = next((each for way in ways for each in _channel_apart(way, lexicon) if len(each) == count), [])
        cells = [lines[start]._replace(text=each) for each in ("Name", *headers)]
        whole = not lines[start].text.startswith(_OPENING) and not (
            start and lines[start - 1].text.startswith(_OPENING)
        )
        if (
            whole
            and _are_sound(cells[1:], lexicon)
            and sum(x not in NOT_INPUTS for x in known_roles(cells, lexicon)) > 1
        ):
            rows = [cells]
            for line in lines[at:]:
                name, values = _values(line.text, lexicon)
                if len(values) != count:
                    break
                rows.append([line._replace(text=each) for each in (name, *values)])
            return start, rows
    return None


def _values(text: str, lexicon: Lexicon) -> tuple[str, list[str]]:
    """The name that opens a line, and the figures and verdicts that end it."""
    vocabulary = lexicon.vocabulary
    words = re.sub(r" ?([±~]) ?|(?<=[<>≤≥]) |(?<=\d) ([-–]) (?=\d{3})", r"\1\2", text).split()
    start = len(words)
    while start and _is_value(words[start - 1], vocabulary):
        start -= 1
    if start and any(vocabulary.is_only(x, " ".join(words[start - 1 : start + 1])) for x in ("numbered", "counted")):
        start += 1  # as in "LTE Band 2"
    return " ".join(words[:start]), words[start:] if sum(map(is_figure, words[start:])) > 2 else []


def _is_value(word: str, vocabulary: Vocabulary) -> bool:
    answer = vocabulary.is_verdict(word) or vocabulary.is_only("yes", word) or vocabulary.is_only("no", word)
    return is_figure(word) or vocabulary.is_empty(word) or answer


def _are_sound(headers: Row, lexicon: Lexicon) -> bool:
    """Lines that were wrapped within their cells run together into headers that are long, or do not fit their units."""
    labels = [lexicon.label(1, each) for each in headers]
    kinds = [{unit.dimension for x in each.units if (unit := lexicon.vocabulary.units.find(x))} for each in labels]
    frequency = lexicon.vocabulary.power.frequency
    return all(
        len(kind) < 2
        and len(each.words.split()) <= _WORDS_IN_A_HEADER
        and (frequency not in kind or each.role == frequency)
        for each, kind in zip(labels, kinds, strict=True)
    )


def _ways(lines: Sequence[Cell], lexicon: Lexicon) -> Iterator[list[str]]:
    """The headers that these lines may hold."""
    above = " ".join(each.text for each in lines[:-1])
    if above and "(" not in above and len(units := _UNIT.findall(lines[-1].text)) > 2:
        words = f"{above} {lines[-1].text.partition('(')[0]}".split()
        for skip in range(3):  # the heading of the names
            yield from _over_units(words[skip:], units, lines[0], lexicon)
    else:
        for bare in ((), OUTPUTS):
            yield from _headers(f"{above} {lines[-1].text}", lines[0], lexicon, bare)


def _over_units(words: list[str], units: list[str], cell: Cell, lexicon: Lexicon) -> Iterator[list[str]]:
    """Each way to set a line of headings over a line of units, so that every heading means the same with its unit."""
    keys = lexicon.vocabulary.power

    def role(*parts: str) -> str:
        found = lexicon.label(1, cell._replace(text=" ".join(parts))).role
        return keys.conducted if found == keys.tolerance else found

    def fits(heading: str, unit: str) -> bool:
        length = role(unit) == keys.distance and role(heading) not in (keys.distance, LEAST_DISTANCE)
        return role(heading, unit) == role(heading) and not length

    @cache
    def rest(word: int, unit: int) -> list[list[str]]:
        ways: list[list[str]] = [[]] if word == len(words) and unit == len(units) else []
        for end in (n for n in range(len(words), word, -1) if n - word < 7 and role(words[n - 1])):
            if role(heading := " ".join(words[word:end])) != role(words[end - 1]):
                continue
            under = list(dict.fromkeys(units[unit : unit + 2]))
            own = [f"{heading} {each}" for each in under[: [*(fits(heading, x) for x in under), False].index(False)]]
            ways += [own[:n] + x for n in range(len(own), 0, -1) for x in rest(end, unit + n)]
            if role(heading) in (CHANNEL, *OUTPUTS) and end - word < 3:
                ways += [[heading, *x] for x in rest(end, unit)]
        return ways[:_MOST_WAYS]

    yield from rest(0, 0) if len(words) <= _MOST_WORDS else ()


def _channel_apart(headers: list[str], lexicon: Lexicon) -> Iterator[list[str]]:
    """The words "Channel Frequency (MHz)" may be one header or two."""
    yield headers
    if headers and lexicon.vocabulary.opens_with(CHANNEL, headers[0]):
        yield [*headers[0].split(maxsplit=1), *headers[1:]]


def _headers(text: str, cell: Cell, lexicon: Lexicon, bare: Sequence[str]) -> Iterator[list[str]]:
    """Those of the values: the words before the first are the names'. A word of a `bare` role is one by itself."""
    vocabulary = lexicon.vocabulary

    def role(words: Sequence[str]) -> str:
        return lexicon.label(1, cell._replace(text=" ".join(words))).role

    *parts, tail = (each.split() for each in _UNIT_ENDS.split(text + " "))
    headers: list[list[str]] = []
    for words in parts:
        while (
            len(words) > 2 and role(words[:1]) in (*LABELS, *OUTPUTS) and role(words[1:]) not in ("", role(words[:1]))
        ):
            apart = role(words[:1]) in bare or (
                role(words[:1]) == CHANNEL and role(words[1:]) != vocabulary.power.frequency
            )
            if not (apart or role(words[:1]) == NAME):
                break
            headers += [words[:1]] if apart else []  # a header with no unit of its own
            words = words[1:]
        headers.append(words)
    whole, known = [" ".join(each) for each in (*headers, tail)], True
    for word in tail if parts else ():  # each of the last ends in a word that is known
        headers[-1:] = [headers[-1], [word]] if known else [[*headers[-1], word]]
        known = bool(role(headers[-1])) and not vocabulary.says("leads_on", words_of(word))
    yield [" ".join(each) for each in headers]
    if parts and role(tail):  # or they are one, as "Power density / Limit" is
        yield whole
