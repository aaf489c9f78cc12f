"""What a document says about simultaneous transmission, in its sentences and in its tables of sums."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.reading.facts.sentences import sentences_of
from rfexempt.reading.layout.model import Layout, Line, Shape, Table
from rfexempt.reading.layout.parts import is_general
from rfexempt.reading.words.spelling import is_ticked, is_unticked, respelt
from rfexempt.reading.words.vocabulary import NAME, OUTPUTS, RATIO, Vocabulary, words_of

_CLAUSES = r"[;；]|, (?:but|while|however|so)\b| but "
_WORDS_IN_A_SUM = 5
_TICKS = re.compile(r": [Xx✓✔☒●](?:, [Xx✓✔☒●])+$")  # a row of a matrix of radios
_SUM_OF_SHARES = re.compile(
    r"(?i)(?:\d[)%]? ?\+ ?\(?\d[^=]*|\b(?:sum|total)\b[^=:]*)[=:] ?[\d.]+ ?%? ?[<>] ?1(?:00 ?%|\.0+)?(?![.,]?\d| ?m)"
)


class Claim(Enum):
    TOGETHER = "these transmit at once"
    APART = "these do not"
    ADDED = "these are added up, if they are radios"
    HINTED = "these may be on at once, if they are radios"
    RAISED = "the matter comes up, as in a heading"


class Statement(NamedTuple):
    claim: Claim
    cell: Cell


def statements_in(layout: Layout, vocabulary: Vocabulary) -> Iterator[Statement]:
    under_heading = 0  # so many more lines and tables are about it, whatever their own words
    for item in layout:
        if isinstance(item, Table):
            yield from _of_table(item, bool(under_heading), vocabulary)
        elif found := list(_of_line(item, bool(under_heading), vocabulary)):
            yield from found
            under_heading = 5 if found[-1].claim in (Claim.TOGETHER, Claim.RAISED) else 0
        elif item.heading:
            under_heading = 0
        under_heading = max(0, under_heading - 1)


def _raises_it(text: str, vocabulary: Vocabulary) -> bool:
    return vocabulary.says("simultaneous", words_of(text))


def _is_sum(text: str) -> bool:
    """As "BT + WLAN" is."""
    return bool(re.search(r"[^\W\d][^+=]{0,30} ?\+ ?[\d. ]*[^\W\d]", text)) and not re.search(
        r"(?i)\+ ?(edr|hs\b|[\d.]+ ?db|gain|tune|toler)", text
    )


def _of_line(line: Line, under_heading: bool, vocabulary: Vocabulary) -> Iterator[Statement]:
    if not _raises_it(line.text, vocabulary):
        if under_heading and _is_sum(line.text) and not is_general(line.text, vocabulary):
            yield Statement(_claim(line.text, vocabulary, listed=True), line.cell)
        elif under_heading and (vocabulary.is_only("not_applicable", line.text) or vocabulary.is_empty(line.text)):
            yield Statement(Claim.APART, line.cell._replace(text=""))
        elif _is_sum(line.text) and re.search(r"[=:] ?\(?\d", line.text):
            yield Statement(Claim.ADDED, line.cell._replace(text=line.text.partition("=")[0]))
        elif vocabulary.says("meanwhile", words := words_of(line.text)) and not vocabulary.denies(words):
            yield Statement(
                Claim.HINTED, line.cell._replace(text=vocabulary.marks["meanwhile"].pattern.sub("and", line.text))
            )
        elif _is_sum(line.text) and len(line.text.split()) <= _WORDS_IN_A_SUM:
            yield Statement(Claim.HINTED, line.cell)
        if line.retold and _TICKS.search(line.text):
            yield Statement(Claim.RAISED, line.cell)
        if _SUM_OF_SHARES.search(respelt(line.text)) and not is_general(line.text, vocabulary):
            yield Statement(Claim.RAISED, line.cell)
        return
    for sentence in sentences_of(line.text):
        for clause in _clauses(sentence, vocabulary):
            if _raises_it(clause, vocabulary) and (
                _is_sum(clause) or not is_general(clause, vocabulary) or vocabulary.says("asserting", words_of(clause))
            ):
                yield Statement(_claim(clause, vocabulary), line.cell._replace(text=clause))
            elif vocabulary.says("meanwhile", words_of(clause)) and not vocabulary.denies(words_of(clause)):
                yield Statement(Claim.TOGETHER, line.cell._replace(text=clause))


def _clauses(sentence: str, vocabulary: Vocabulary) -> list[str]:
    """A comma parts two statements, but not the items of a list."""
    clauses = []
    for part in re.split(_CLAUSES, sentence):
        pending = ""
        for piece in part.split(","):
            pending = f"{pending},{piece}" if pending else piece
            if (
                _raises_it(piece, vocabulary)
                and vocabulary.says("asserting", words_of(pending))
                and not re.search(r":\s*\S", piece)
            ):
                clauses.append(pending)
                pending = ""
        clauses += [pending] if pending else []
    return clauses


def _claim(clause: str, vocabulary: Vocabulary, listed: bool = False) -> Claim:
    words, value = words_of(clause), clause.rpartition(":")[2].strip()
    if vocabulary.denies(words) or vocabulary.is_only("not_applicable", value) or is_unticked(value):
        return Claim.APART
    said = vocabulary.says("asserting", words) or vocabulary.is_only("yes", value) or is_ticked(value)
    return Claim.TOGETHER if said or listed or _is_sum(clause) else Claim.RAISED


def _flagged(table: Table, vocabulary: Vocabulary) -> Statement | None:
    """A column may say of each transmitter whether it is on with the others."""
    for label in (x for x in table.labels if not x.role and table.has(*vocabulary.power.levels)):
        cells = {record: x.cell.text for record in table.records for x in record.fields if x.label is label}
        on = [record for record, text in cells.items() if not vocabulary.is_only("no", text)]
        if _raises_it(label.text, vocabulary) and all(vocabulary.is_only("yes", cells[each]) for each in on):
            names = ", ".join(text for each in on for text in each.texts(NAME))
            return Statement(Claim.TOGETHER if on else Claim.APART, Cell(names, label.place))
    return None


def _of_table(table: Table, under_heading: bool, vocabulary: Vocabulary) -> Iterator[Statement]:
    if table.shape != Shape.ROWS:
        return
    if flagged := _flagged(table, vocabulary):
        yield flagged
        return
    headers = [each.text for each in table.labels]
    words = words_of(" ".join([table.title, *headers]))
    about = under_heading or vocabulary.says("simultaneous", words) or vocabulary.says("sum_heading", words)
    totalled = [
        x
        for x in table.totals
        if any(each.label.role in OUTPUTS or each.cell.merged for each in x.fields if each.cell.text)
    ]
    cells = [each.cell for record in (*table.records, *table.totals) for each in record.fields if not each.cell.merged]
    sums = [
        cell
        for cell in (*cells, *(Cell(each, table.place) for each in headers))
        if "+" in cell.text and _is_sum(cell.text)
    ]
    if not (
        about
        or (totalled and (table.has(RATIO) or any(_raises_it(x.fields[0].cell.text, vocabulary) for x in totalled)))
    ):
        yield from (Statement(Claim.ADDED, cell) for cell in sums)
        return
    for record in (*table.records, *table.totals):
        refused = any(
            vocabulary.is_only("not_applicable", each.cell.text)
            for each in record.fields
            if not each.label.figures and "support" in each.label.words
        )
        yield from (
            Statement(Claim.APART if refused else Claim.TOGETHER, each.cell)
            for each in record.fields
            if each.cell in sums
        )
    yield from (Statement(Claim.TOGETHER, cell) for cell in sums if cell not in cells)
    if not sums and (totalled or vocabulary.says("sum_heading", words) or vocabulary.says("simultaneous", words)):
        names = [text for record in table.records for text in record.texts(NAME)]
        members = names if len(names) > 1 else [each for each in headers if each]
        yield Statement(Claim.TOGETHER, Cell(", ".join(dict.fromkeys(members)), table.place))
