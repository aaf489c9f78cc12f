"""Finding two columns that stand under each other's headers, so that one slip is not told as an error in every row."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations

from rfexempt.reading.facts.cases import Case, cases_of
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.proof.model import ERROR
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.words.labels import Label

CheckAgain = Callable[[Sequence[tuple[Row, Case]]], list[Row]]  # reads and checks a case in the place of each row
_MOST_COLUMNS = 14


def with_headers_put_right(rows: Sequence[Row], check_again: CheckAgain) -> Sequence[Row]:
    """The rows of a table, checked with two headers exchanged if every figure then follows and most rows did not."""
    troubled = [row for row in rows if _troubled_columns(row)]
    if rows[0].case.table.shape != Shape.ROWS or rows[0].restates or 2 * len(troubled) <= len(rows):
        return rows
    first = troubled[0]
    for one, other in _pairs(first):
        if _is_mended([first], check_again(_exchanged([first], one, other))):
            mended = check_again(_exchanged(rows, one, other))
            if _is_mended(rows, mended):
                _report(mended[rows.index(first)], first, one, other)
                return mended
    return rows


def _troubled_columns(row: Row) -> list[Label]:
    """Those with a figure that does not follow or cannot be read."""
    places = {each.cell.place for each in (*row.log.wrong, *row.log.withdrawn)} | {x.place for x in row.inputs.faults}
    return [each.label for each in row.case.record.fields if each.cell.place in places]


def _pairs(row: Row) -> list[tuple[Label, Label]]:
    """Two inputs or two results, the nearest first. Only a result may show that two neighbours are swapped."""
    labels = [each.label for each in row.case.record.fields if each.label.figures and each.label.role][:_MOST_COLUMNS]
    troubled = _troubled_columns(row)
    pairs = [(one, other) for one, other in combinations(labels, 2) if one.is_input == other.is_input]
    pairs = [
        (one, other) for one, other in pairs if one in troubled or other in troubled or other.index == one.index + 1
    ]
    return sorted(pairs, key=lambda pair: pair[1].index - pair[0].index)


def _exchanged(rows: Sequence[Row], one: Label, other: Label) -> list[tuple[Row, Case]]:
    """Each row with the cells of two columns exchanged. Every cell keeps its place."""
    found = []
    for row in rows:
        record = row.case.record
        cells = {each.label: each.cell for each in record.fields}
        if one in cells and other in cells:
            cells[one], cells[other] = cells[other], cells[one]
        fields = [each._replace(cell=cells[each.label]) for each in record.fields]
        found.append((row, cases_of(row.case.table, replace(record, fields=fields), row.vocabulary)[0]))
    return found


def _is_mended(before: Sequence[Row], after: Sequence[Row]) -> bool:
    """Every figure that was in doubt must follow, and none that followed may be left unchecked instead."""
    wanted = sum(len(row.log.followed) + len(_troubled_columns(row)) for row in before)
    return not any(map(_troubled_columns, after)) and sum(len(row.log.followed) for row in after) >= wanted


def _report(mended: Row, printed: Row, one: Label, other: Label) -> None:
    fields = {each.label: each for each in printed.case.record.fields}
    message = f'The headers "{one.text}" and "{other.text}" seem swapped: the figures follow with the two exchanged.'
    mended.log.report(ERROR, fields[one], fields[other].cell.text, message)
