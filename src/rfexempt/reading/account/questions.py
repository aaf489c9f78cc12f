"""Ask about unread parts that may hold a transmitter, and say in a few lines why a document gives no verdict."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from rfexempt.documents.model import Cell, Document, Unread, UnreadKind
from rfexempt.reading.choices import Doubt, slug
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.layout.model import Line, Part, Shape, Table
from rfexempt.reading.layout.parts import is_row_of_limits
from rfexempt.reading.layout.rows import looks_like_row
from rfexempt.reading.words.labels import unit_alone
from rfexempt.reading.words.vocabulary import IGNORED, LIMIT, RATIO, RESULT
from rfexempt.support.errors import Fault, Place, counted, listed, named_place

NAME_THE_COLUMN = f'say what a column holds with --column "HEADER=INPUT", or --column "HEADER={IGNORED}"'
UNCUT = "looks like a row of a table, but the text does not show which header each figure is under"
GIVE_THE_TABLE = "give the PDF or Word file itself, or part the cells with tabs"
_PARTS_IN_A_REPORT = 40  # lines and tables. Anything shorter is a table with a few words round it
_ROWS_TO_COMPLETE = 20  # for so many rows, it is better to say which inputs they lack
_NO_CALCULATION = "holds no RF exposure calculation that could be read"
_WHAT_TO_DO = (
    "It may be a radio or SAR test report. Give the product's RF exposure exhibit, or type its powers, frequencies"
    ' and distances into the sheet that "rfexempt template" writes.'
)
_FIGURES_IN_A_ROW, _LINES_UNDER_A_TABLE = 4, 8


def hidden_content(document: Document) -> list[Unread]:
    return [each for each in document.unread if each.kind in (UnreadKind.PRINT, UnreadKind.OBJECT)]


def doubts_in(document: Document, scope: FactScope, used: Collection[Table], proved: bool) -> Iterator[Doubt]:
    """`used` are the tables that gave transmitters. A `proved` reading needs nothing outside them, and is not asked."""
    for line, facts in scope.lines.items():
        has_figure = any(each.role not in ("", IGNORED) for each in facts)
        if (doubt := line.cell.doubt) and (has_figure or not (line.text or proved)):
            yield _unread(line.cell.place, doubt.cause, doubt.hint or "type it again")
    for cell in (cell for table in used if table.shape == Shape.ROWS for cell in _strays(table, scope)):
        if not proved or looks_like_row(cell.text, _FIGURES_IN_A_ROW):
            text = f'"{cell.text[:60]}" looks like a row or a unit, but is all in one cell'
            yield Doubt("stray-line", cell.place, text, "separate its cells as in the other rows")
    if proved:
        return
    yield from (_unread(x.place, x.cause, x.hint or "put its figures in a table") for x in hidden_content(document))
    for cell in [] if any(each.shape == Shape.ROWS for each in used) else uncut_rows(scope)[:1]:
        yield Doubt("unread-row", cell.place, f"This line {UNCUT}", GIVE_THE_TABLE)


def _strays(table: Table, scope: FactScope) -> Iterator[Cell]:
    """Find the lines within a table, or just under it, that look like one of its rows or its units."""
    after = takewhile(lambda each: isinstance(each, Line), scope.layout[scope.layout.index(table) + 1 :])
    cells = [each.cell for each in after if isinstance(each, Line) and each.part != Part.PAPERWORK and not each.retold]
    within = max((cells.index(each.heading) + 1 for each in table.records if each.heading in cells), default=0)
    for at, cell in enumerate(cells[: within + _LINES_UNDER_A_TABLE]):
        figures = 2 if at <= within and re.search(r"\d{3}|\d\.\d", cell.text) else 3
        if looks_like_row(cell.text, figures) or (at < within and unit_alone(cell.text, scope.vocabulary)):
            yield cell


def _unread(place: Place, cause: str, remedy: str) -> Doubt:
    return Doubt(slug("unread", cause), place, f"This {cause}", remedy)


def uncut_rows(scope: FactScope) -> list[Cell]:
    """Find the lines of figures that could not be set under any header."""
    lines = (x for x in scope.lines if x.part != Part.PAPERWORK and looks_like_row(x.text, _FIGURES_IN_A_ROW))
    return [x.cell for x in lines if not x.retold and re.search(r"\d[.,]\d", x.text) and not is_row_of_limits(x.text)]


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
    in_decibels = [each for each in printed if (each.unit.decibels if each.unit else each.role == LIMIT)]
    of_tests = [each for each in printed if each.dimension == "absorption rate" or each in in_decibels]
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
        wording = re.sub(r'"[^"]*"|[\d.]+', "", each.message)
        alike.setdefault((header[0] if header else "", each.hint, wording), []).append(each)
    more = {first: f", and the same holds in {counted(len(x), 'more row')}" * bool(x) for first, *x in alike.values()}
    return [replace(fault, message=fault.message + text) for fault, text in more.items()]
