"""Each row of a document as a device of its own, for judging it alone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from rfexempt.devices.open_device import MOST_READINGS, Variant, document_device
from rfexempt.engine.device import Device
from rfexempt.reading.account.document import with_slips
from rfexempt.reading.account.model import Passage, State, short_list
from rfexempt.reading.account.tables import row_passages
from rfexempt.reading.choices import Choices, each_way
from rfexempt.reading.facts.cases import Case, cases_of
from rfexempt.reading.facts.simultaneous import Claim
from rfexempt.reading.inputs.transmitters import Found, transmitters_of
from rfexempt.reading.layout.model import Record, Table
from rfexempt.reading.proof.model import Proof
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
    found: Found, proof: Proof, choices: Choices, shared: Sequence[Question], source: SourceDocument | None
) -> Variant:
    """`proof` is that of the row alone, and `shared` are the questions that are about the whole document."""
    inputs, asked_before = found.inputs, len(choices.picks)
    faults = (*inputs.faults, *choices.faults(proof.doubts))
    alone = replace(found.transmitter, name=inputs.case.name or "the row", antenna="")
    still_open, taken = choices.open, dict[str, tuple[Question, str]]()
    for each in (each for each in (*choices.picks[asked_before:], *inputs.questions, *shared) if each.id in still_open):
        taken.setdefault(each.id, (each, still_open[each.id][1]))
    return Variant(Device(alone.place, (alone,), notes=inputs.warnings, faults=faults, source=source), taken)


def _with_unread(source: SourceDocument | None, passages: Iterable[Passage]) -> SourceDocument | None:
    own = short_list(passages)
    return replace(source, unread=(*own, *source.unread)) if source and own else source


def row_devices(
    parsed: ParsedDocument,
    table: Table,
    record: Record,
    answers: Mapping[str, str],
    source: SourceDocument | None = None,
) -> list[RowDevice]:
    """Read one more row of a table that has been parsed. `source` lists what is unread outside the rows."""
    rows = []
    for case in cases_of(table, record, parsed.vocabulary):
        by_band: dict[int, list[Variant]] = {}
        for _, own in islice(each_way(partial(_bands_of, parsed, case, source), Choices(answers)), MOST_READINGS + 1):
            for n, variant in enumerate(own):
                by_band.setdefault(n, []).append(variant)
        rows += [RowDevice(case.name, record.place, document_device(each)) for each in by_band.values()]
    return rows


def _bands_of(parsed: ParsedDocument, case: Case, source: SourceDocument | None, choices: Choices) -> list[Variant]:
    inputs = parsed.inputs(case, choices)
    found = [Found(each, inputs, case.subject) for each in transmitters_of(inputs, case.name)]
    proof = parsed.proof_of_row(found[0])
    passages = row_passages(case.table, case.record, parsed.vocabulary, proof.checked)
    source = _with_unread(source, with_slips(passages, proof))
    return [_variant(each, proof, choices, list(choices.picks), source) for each in found]


def rows_of(readings: Sequence[Reading]) -> tuple[list[RowDevice], Device]:
    """Read the rows of a whole document. Also return a device that has the faults and questions of no one row."""
    rows: dict[tuple[Place, int], tuple[str, list[Variant]]] = {}
    rest = []
    for reading in readings:
        of_rows = {each.id for found in reading.found for each in found.inputs.questions}
        shared = [question for name, (question, _) in reading.choices.open.items() if name not in of_rows]
        unread: dict[Place, list[Passage]] = {}
        for passage in (each for each in reading.account if each.state == State.UNREAD):
            unread.setdefault(passage.place, []).append(passage)
        in_rows = {x.cell.place for each in reading.found for x in each.inputs.case.record.fields}
        outside = short_list(x for place, own in unread.items() if place not in in_rows for x in own)
        source, counts = reading.device.source and replace(reading.device.source, unread=outside), dict[Place, int]()
        told: set[Place | None] = set()
        for found in reading.found:
            case, place = found.inputs.case, found.transmitter.place
            counts[place] = counts.get(place, 0) + 1
            proof = reading.parsed.proof_of_row(found) if reading.proof.doubts else Proof()
            own = _with_unread(source, (x for each in case.record.fields for x in unread.get(each.cell.place, ())))
            variant = _variant(found, proof, reading.choices, shared, own)
            told |= {fault.place for fault in variant.device.faults}
            rows.setdefault((place, counts[place]), (case.name, []))[1].append(variant)
        others = tuple(fault for fault in reading.device.faults if fault.place not in told)
        rest.append(Variant(Device(reading.device.place, (), faults=others), reading.choices.open))
    devices = [RowDevice(name, place, document_device(each)) for (place, _), (name, each) in rows.items()]
    return devices, document_device(rest)


def table_notes(parsed: ParsedDocument) -> tuple[str, ...]:
    """Gather the warnings that are about no one row."""
    said = any(each.claim == Claim.TOGETHER for each in parsed.statements)
    grouped = said or any(case.table.has(ANTENNA) for case in parsed.rows.transmitters)
    unassessed = ["Simultaneous transmission was not assessed: batch judges each row of a table alone."] * grouped
    return (*parsed.document.notes, *parsed.evidence.notes, *unassessed)
