"""Each row of a document as a device of its own, for judging it alone."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from rfexempt.devices.open_device import MOST_READINGS, Variant, document_device
from rfexempt.engine.device import Device, Transmitter
from rfexempt.reading.account.model import Passage, State, short_list
from rfexempt.reading.account.tables import unread_in_row
from rfexempt.reading.choices import Choices, each_way
from rfexempt.reading.facts.cases import cases_of
from rfexempt.reading.facts.simultaneous import Claim, statements_in
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.transmitters import transmitters_of
from rfexempt.reading.layout.model import Record, Table
from rfexempt.reading.reader import ParsedDocument, Reading
from rfexempt.reading.words.vocabulary import ANTENNA
from rfexempt.support.errors import Place
from rfexempt.support.provisional import SourceDocument
from rfexempt.support.questions import Question


class RowDevice(NamedTuple):
    """`name` is as the row gives it, even if empty. `device` has one transmitter, and may have open questions."""

    name: str
    place: Place
    device: Device


def _variant(
    transmitter: Transmitter,
    inputs: Inputs,
    choices: Choices,
    shared: Sequence[Question],
    source: SourceDocument | None,
) -> Variant:
    """`shared` are the questions that are about the whole document."""
    alone = replace(transmitter, name=inputs.case.name or "the row", antenna="")
    still_open, taken = choices.open, dict[str, tuple[Question, str]]()
    for each in (each for each in (*shared, *inputs.questions) if each.id in still_open):
        taken.setdefault(each.id, (each, still_open[each.id][1]))
    return Variant(Device(alone.place, (alone,), notes=inputs.warnings, faults=inputs.faults, source=source), taken)


def _with_unread(source: SourceDocument | None, passages: Sequence[Passage]) -> SourceDocument | None:
    return replace(source, unread=(*short_list(passages), *source.unread)) if source and passages else source


def row_devices(
    parsed: ParsedDocument,
    table: Table,
    record: Record,
    answers: Mapping[str, str],
    source: SourceDocument | None = None,
) -> list[RowDevice]:
    """Those of one more row of a table that has been parsed. `source` lists what is unread outside the rows."""
    rows = []
    source = _with_unread(source, unread_in_row(table, record, parsed.vocabulary))
    for case in cases_of(table, record, parsed.vocabulary):
        ways = islice(each_way(partial(parsed.inputs, case), Choices(answers)), MOST_READINGS + 1)
        by_band: dict[int, list[Variant]] = {}
        for choices, inputs in ways:
            for n, each in enumerate(transmitters_of(inputs, case.name)):
                by_band.setdefault(n, []).append(_variant(each, inputs, choices, choices.picks, source))
        rows += [RowDevice(case.name, record.place, document_device(each)) for each in by_band.values()]
    return rows


def rows_of(readings: Sequence[Reading]) -> tuple[list[RowDevice], Device]:
    """Those of a whole document, and a device of no transmitters that has the faults and questions of no one row."""
    rows: dict[tuple[Place, int], tuple[str, list[Variant]]] = {}
    rest = []
    for reading in readings:
        counts: dict[Place, int] = {}
        of_rows = {each.id for found in reading.found for each in found.inputs.questions}
        shared = [question for name, (question, _) in reading.choices.open.items() if name not in of_rows]
        owner = {
            x.cell.place: each.inputs.case.record for each in reading.found for x in each.inputs.case.record.fields
        }
        unread: dict[Record | None, list[Passage]] = {}
        for passage in (each for each in reading.account.passages if each.state == State.UNREAD):
            unread.setdefault(owner.get(passage.place), []).append(passage)
        of_document = reading.device.source and replace(reading.device.source, unread=short_list(unread.get(None, ())))
        for found in reading.found:
            cells = {each.cell.place for each in found.inputs.case.record.fields}
            records = dict.fromkeys(owner[each] for each in cells)  # a merged cell belongs to several rows
            source = _with_unread(
                of_document, [x for each in records for x in unread.get(each, ()) if x.place in cells]
            )
            place = found.transmitter.place
            counts[place] = counts.get(place, 0) + 1
            variant = _variant(found.transmitter, found.inputs, reading.choices, shared, source)
            rows.setdefault((place, counts[place]), (found.inputs.case.name, []))[1].append(variant)
        own = {fault for each in reading.found for fault in each.inputs.faults}
        others = tuple(fault for fault in reading.device.faults if fault not in own)
        rest.append(Variant(Device(reading.device.place, (), faults=others), reading.choices.open))
    return [
        RowDevice(name, place, document_device(each)) for (place, _), (name, each) in rows.items()
    ], document_device(rest)


def table_notes(parsed: ParsedDocument) -> tuple[str, ...]:
    """The warnings that are about no one row."""
    said = any(each.claim == Claim.TOGETHER for each in statements_in(parsed.layout, parsed.vocabulary))
    grouped = said or any(case.table.has(ANTENNA) for case in parsed.rows.transmitters)
    unassessed = ["Simultaneous transmission was not assessed: batch judges each row of a table alone."] * grouped
    return (*parsed.document.notes, *parsed.evidence.notes, *unassessed)
