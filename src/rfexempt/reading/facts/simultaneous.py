"""What a document says about simultaneous transmission, in its sentences and in its tables of sums."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.reading.facts.sentences import sentences_of
from rfexempt.reading.layout.model import Layout, Line, Shape, Table
from rfexempt.reading.layout.parts import is_general
from rfexempt.reading.words.spelling import TICKED, UNTICKED, respelt
from rfexempt.reading.words.vocabulary import NAME, OUTPUTS, RATIO, Vocabulary, words_of

_CLAUSES = r"[;；]|, (?:but|while|however|so)\b| but |(?:(?<=time)|(?<=ously)), "
_ITEMS_UNDER_A_HEADING = 4
_SUM_OF_SHARES = re.compile(
    r"(?i)(?:\d[)%]? ?\+ ?\(?\d[^=]*|\b(?:sum|total)\b[^=:]*)[=:] ?[\d.]+ ?%? ?[<>] ?1(?:00 ?%|\.0+)?(?![.,]?\d| ?m)"
)


class Claim(Enum):
    TOGETHER = "these transmit at once"
    APART = "these do not"
    ADDED = "these are added up, if they are radios"
    RAISED = "the matter comes up, as in a heading"


class Statement(NamedTuple):
    claim: Claim
    cell: Cell


def statements_in(layout: Layout, vocabulary: Vocabulary) -> Iterator[Statement]:
    """The few lines and tables that follow a mention of the matter are about it, whatever their own words."""
    items_left = 0
    for item in layout:
        if isinstance(item, Table):
            yield from _of_table(item, items_left > 0, vocabulary) if item.shape == Shape.ROWS else ()
        elif found := list(_of_line(item, items_left > 0, vocabulary)):
            yield from found
            items_left = 1 + _ITEMS_UNDER_A_HEADING * (found[-1].claim in (Claim.TOGETHER, Claim.RAISED))
        elif item.heading:
            items_left = 0
        items_left -= 1


def _is_sum(text: str) -> bool:
    """Whether it adds names, as "BT + WLAN" does and "BR+EDR" or "power + gain" does not."""
    adds_no_radio = re.search(r"(?i)\+ ?(edr|hs\b|[\d.]+ ?db|gain|tune|toler)", text)
    return bool(re.search(r"[^\W\d][^+=]{0,30} ?\+ ?[\d. ]*[^\W\d]", text)) and not adds_no_radio


def _of_line(line: Line, under_heading: bool, vocabulary: Vocabulary) -> Iterator[Statement]:
    text, cell = line.text, line.cell
    if vocabulary.says("simultaneous", words_of(text)):
        for clause in (clause for each in sentences_of(text) for clause in re.split(_CLAUSES, each)):
            words = words_of(clause)
            of_product = _is_sum(clause) or vocabulary.says("asserting", words) or not is_general(clause, vocabulary)
            if vocabulary.says("simultaneous", words) and of_product:
                yield Statement(_claim(clause, vocabulary), cell._replace(text=clause))
    elif under_heading and (vocabulary.is_only("not_applicable", text) or vocabulary.is_empty(text)):
        yield Statement(Claim.APART, cell._replace(text=""))
    elif not is_general(text, vocabulary):
        if _is_sum(text) and under_heading:
            yield Statement(_claim(text, vocabulary), cell)
        elif _is_sum(text) and re.search(r"[=:] ?\(?\d", text):
            yield Statement(Claim.ADDED, cell._replace(text=text.partition("=")[0]))
        if _SUM_OF_SHARES.search(respelt(text)):
            yield Statement(Claim.RAISED, cell)


def _claim(clause: str, vocabulary: Vocabulary) -> Claim:
    words, value = words_of(clause), clause.rpartition(":")[2].strip(" .")
    if vocabulary.denies(words) or vocabulary.is_only("not_applicable", value) or value in UNTICKED:
        return Claim.APART
    said = vocabulary.says("asserting", words) or vocabulary.is_only("yes", value) or value in TICKED
    return Claim.TOGETHER if said or _is_sum(clause) else Claim.RAISED


def _of_table(table: Table, under_heading: bool, vocabulary: Vocabulary) -> Iterator[Statement]:
    headers = [Cell(each.text, each.place) for each in table.labels if each.text]
    words = words_of(" ".join([table.title, *(each.text for each in headers)]))
    cells = [each.cell for record in (*table.records, *table.totals) for each in record.fields if not each.cell.merged]
    sums = [cell for cell in (*cells, *headers) if "+" in cell.text and _is_sum(cell.text)]
    totals = [x for x in table.totals if any(y.label.role in OUTPUTS or y.cell.merged for y in x.fields if y.cell.text)]
    words += " " + words_of(" ".join(each.fields[0].cell.text for each in totals)).replace("sum", "")
    is_summed = vocabulary.says("simultaneous", words) or vocabulary.says("sum_heading", words)
    is_about_it = is_summed or under_heading or bool(totals and table.has(RATIO))
    yield from (Statement(Claim.TOGETHER if is_about_it else Claim.ADDED, cell) for cell in sums)
    if flags := [x for x in table.labels if not x.figures and vocabulary.says("simultaneous", x.words) and not x.role]:
        yield from [] if sums else [Statement(Claim.RAISED, Cell(flags[0].text, flags[0].place))]
    elif is_about_it and not sums and (totals or is_summed):
        names = [text for record in table.records for text in record.texts(NAME)]
        members = names if len(names) > 1 else [each.text for each in headers]
        yield Statement(Claim.TOGETHER, Cell(", ".join(dict.fromkeys(members)), table.place))
