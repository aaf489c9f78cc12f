"""Say in a few lines why a document gives no verdict, and what to do."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.documents.model import Document, UnreadKind
from rfexempt.reading.account.questions import GIVE_THE_TABLE, NAME_THE_COLUMN, UNCUT, hidden_content, uncut_rows
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.layout.model import Shape, Table
from rfexempt.reading.words.vocabulary import LIMIT, RATIO, RESULT
from rfexempt.support.errors import Fault, counted, listed, named_place

_PARTS_IN_A_REPORT = 40  # lines and tables. Anything shorter is a table with a few words round it
_ROWS_TO_COMPLETE = 20  # for so many rows, it is better to say which inputs they lack
_NO_CALCULATION = "holds no RF exposure calculation that could be read"
_WHAT_TO_DO = (
    "It may be a radio or SAR test report. Give the product's RF exposure exhibit, or type its powers, frequencies"
    ' and distances into the sheet that "rfexempt template" writes.'
)


def _is_report(document: Document, scope: FactScope) -> bool:
    return len(scope.layout) > _PARTS_IN_A_REPORT or any(each.kind == UnreadKind.PAGES for each in document.unread)


def no_transmitter(document: Document, scope: FactScope) -> Fault:
    tables, place = [each for each in scope.layout if isinstance(each, Table)], named_place(document.name)
    for cell in uncut_rows(scope):
        return Fault(cell.place, UNCUT, GIVE_THE_TABLE)
    for each in hidden_content(document):
        return Fault(each.place, f"no transmitter was found, and this {each.cause}", each.hint)
    for table in (each for each in tables if each.has(RESULT, LIMIT) or not _is_report(document, scope)):
        names = [f'"{each.text}"' for each in table.labels if each.text]
        if table.shape == Shape.ROWS and names:
            return Fault(table.place, f"no column is known as a power among {listed(names[:20])}", NAME_THE_COLUMN)
    if _is_report(document, scope):
        return Fault(place, _NO_CALCULATION, _WHAT_TO_DO)
    only = ", only thresholds" * any(each.shape == Shape.REFERENCE for each in tables)
    hint = "a table needs a header with units, such as Frequency (MHz), Power (dBm), Distance (mm), and rows below it"
    return Fault(place, f"holds no transmitter table{only}, and no RF exposure calculation", hint)


def no_calculation(document: Document, scope: FactScope, read: Sequence[Inputs]) -> Fault | None:
    """Refuse a report that lists powers for another purpose: it prints no exposure result, and cannot be judged."""
    printed = [fact for each in read for fact in each.case.own(RESULT, RATIO, LIMIT)]
    # A radio test holds decibels to a limit, and a SAR test W/kg.
    of_tests = [
        x for x in printed if x.dimension == "absorption rate" or (x.unit.decibels if x.unit else x.role == LIMIT)
    ]
    keys, given = scope.vocabulary.power, {each.role for each in scope.options}
    needed = {key for each in scope.vocabulary.rulesets for key, spec in each.inputs.items() if spec.required} - given
    lacking = [x for x in read if x.faults or needed & {keys.frequency, keys.distance} - {y.role for y in x.figures}]
    if len(of_tests) == len(printed) and len(lacking) > _ROWS_TO_COMPLETE and _is_report(document, scope):
        return Fault(named_place(document.name), f"{_NO_CALCULATION}, though it lists {len(read)} powers", _WHAT_TO_DO)
    return None


def folded(faults: Sequence[Fault]) -> list[Fault]:
    """Give one fault for all those of a column, or of all rows, that differ only by the text of the cell."""
    alike: dict[tuple[str, ...], list[Fault]] = {}
    for each in dict.fromkeys(faults):
        header = re.search(r'under "[^"]*"', each.message)
        alike.setdefault(
            (header[0] if header else "", each.hint, re.sub(r'"[^"]*"|[\d.]+', "", each.message)), []
        ).append(each)
    more = {first: f", and the same holds in {counted(len(x), 'more row')}" * bool(x) for first, *x in alike.values()}
    return [replace(fault, message=fault.message + text) for fault, text in more.items()]
