"""Finding two columns that stand under each other's headers, so that one slip is not told as an error in every row."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations

from rfexempt.reading.facts.cases import Case, cases_of
from rfexempt.reading.layout.model import Field, Shape
from rfexempt.reading.proof.figures import has_digits
from rfexempt.reading.proof.model import ERROR
from rfexempt.reading.proof.rows import Row

CheckAgain = Callable[[dict[Row, Case]], list[Row]]  # reads and checks a case in the place of each row
_MOST_COLUMNS = 14


def with_headers_put_right(rows: Sequence[Row], check_again: CheckAgain) -> Sequence[Row]:
    """The rows of a table, checked with two headers exchanged if most rows were in trouble and then none is."""
    troubled = [row for row in rows if _in_trouble(row) and not row.log.causes]
    if rows[0].case.table.shape != Shape.ROWS or 2 * len(troubled) <= len(rows):
        return rows

    def mended(some: Sequence[Row], one: Field, other: Field) -> list[Row]:
        """Every figure that was in trouble must follow, and none that followed may be left unchecked instead."""
        after = check_again({row: _exchanged(row, one, other) for row in some})
        wanted = sum(len(row.log.followed) + len(_in_trouble(row)) for row in some)
        is_mended = not any(map(_in_trouble, after)) and sum(len(row.log.followed) for row in after) >= wanted
        # One figure of few digits could follow by chance.
        is_telling = len(troubled) > 1 or _in_trouble(first)[1:] or any(has_digits(x, 3) for x in after[0].log.worked)
        return after if is_mended and is_telling else []

    first = troubled[0]
    fields = [each for each in first.case.record.fields if each.label.figures and each.label.role][:_MOST_COLUMNS]
    for one, other in sorted(combinations(fields, 2), key=lambda pair: pair[1].label.index - pair[0].label.index):
        # Only a result may show that two neighbouring inputs are swapped.
        is_suspect = other.label.index == one.label.index + 1 or not {one, other}.isdisjoint(_in_trouble(first))
        are_alike = one.label.is_input == other.label.is_input
        if is_suspect and are_alike and mended([first], one, other) and (after := mended(rows, one, other)):
            headers = f'"{one.label.text}" and "{other.label.text}"'
            message = f"The headers {headers} seem swapped: with the two exchanged, every figure follows."
            for row in after:
                row.log.proved = False
            after[rows.index(first)].log.report(ERROR, one, other.cell.text, message)
            return after
    return rows


def _in_trouble(row: Row) -> list[Field]:
    """The cells with a figure that does not follow or cannot be read."""
    places = {each.cell.place for each in (*row.log.wrong, *row.log.withdrawn)} | {x.place for x in row.inputs.faults}
    return [each for each in row.case.record.fields if each.cell.place in places]


def _exchanged(row: Row, one: Field, other: Field) -> Case:
    """The row with the cells of two columns exchanged. Every cell keeps its place."""
    record, opposite = row.case.record, {one.label: other.label, other.label: one.label}
    cells = {opposite.get(each.label, each.label): each.cell for each in record.fields}
    fields = [each._replace(cell=cells.get(each.label, each.cell)) for each in record.fields]
    return cases_of(row.case.table, replace(record, fields=fields), row.vocabulary)[0]
