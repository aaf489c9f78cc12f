"""Recomputing the figures that a finished filing prints."""

import os
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from rfexempt.audit.bases import Request
from rfexempt.audit.conclusions import Conclusions
from rfexempt.audit.declared import declaring_tables, with_restatements
from rfexempt.audit.findings import ERROR, TEXT, Audit, Finding, Log
from rfexempt.audit.powers import Chain, check_gains
from rfexempt.audit.prose import check_conversions, check_working
from rfexempt.audit.questions import plausible_readings, supported
from rfexempt.audit.regulators import Regulators
from rfexempt.audit.reprints import check_reprints
from rfexempt.audit.rows import Row, rows_of
from rfexempt.audit.sums import Sums
from rfexempt.audit.tables import Tables
from rfexempt.devices.documents import read_document
from rfexempt.devices.loading import is_device_file
from rfexempt.devices.settings import parse_settings, with_options
from rfexempt.engine.device import Device
from rfexempt.reading.layout.model import Layout, Line, Shape, Table
from rfexempt.reading.reader import Reading
from rfexempt.reading.words.vocabulary import words_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, in_file_order, listed, named_notes, named_place

__all__ = ["Audit", "audit_filing", "slips_in"]

_BEYOND_THE_DOCUMENT = "Whether the inputs match the test report."


def audit_filing(
    data: bytes,
    name: str,
    rulesets: RuleSet | Sequence[RuleSet],
    *,
    settings: Sequence[str] = (),
    options: Sequence[str] = (),
    columns: Sequence[str] = (),
    answers: Sequence[str] = (),
    encoding: str | None = None,
    rules_dir: Iterable[str | os.PathLike[str]] = (),
    confirmed_only: bool = False,
) -> Audit:
    """`settings` and `options` are KEY=VALUE words, `columns` HEADER=INPUT words and `answers` ID=ANSWER words.

    Raises QuestionError if the findings hang on an open question, and InputError in place of an audit that would
    pass with a transmitter unread or with nothing recomputed.
    """
    place, folders = named_place(name), tuple(rules_dir)
    if is_device_file(data, name, encoding):
        hint = 'use "rfexempt evaluate" for a device file, and "rfexempt verify" for a record'
        raise InputError(Fault(place, "is not a table, so it prints no figures to audit", hint))
    sets, entries = [rulesets] if isinstance(rulesets, RuleSet) else rulesets, parse_settings(settings)
    readings = read_document(
        data,
        name,
        sets,
        encoding=encoding,
        columns=columns,
        rules_dir=folders,
        answers=answers,
        settings=entries,
        grouped=True,
    )
    if not sets:
        named = readings[0].parsed.rule_sets
        hint = (
            f"the document speaks of {listed(named)}: give --rules"
            if named
            else 'give --rules: "rfexempt rules list" shows them'
        )
        raise InputError(Fault(place, "no rule set is named", hint))
    request = Request(sets, entries, with_options(Device(place, ()), options).options, confirmed_only, folders)
    reprints = list(check_reprints(readings[0].parsed.document, sets))
    audit = supported([(each, _audit(each, request, reprints)) for each in plausible_readings(readings)])
    if audit.passed and audit.unread:
        raise InputError(*in_file_order(audit.unread))
    if audit.passed and audit.checked == sum(log.checked for log in reprints):
        reasons = tuple(Fault(None, f"  Not checked: {each}") for each in audit.not_checked[:-1][:10])
        hint = 'use "rfexempt evaluate" to judge a table of inputs'
        raise InputError(
            Fault(place, "prints no figure of a transmitter that could be recomputed", hint, related=reasons)
        )
    return audit


def slips_in(data: bytes, name: str, rulesets: RuleSet | Sequence[RuleSet], **given: Any) -> tuple[Finding, ...]:
    """The errors that `audit_filing` finds with the same arguments. A file that cannot be audited has none."""
    try:
        return tuple(each for each in audit_filing(data, name, rulesets, **given).findings if each.severity == ERROR)
    except InputError:
        return ()


def _audit(reading: Reading, request: Request, reprints: Sequence[Log]) -> Audit:
    study, vocabulary = reading.parsed, reading.parsed.vocabulary
    declaring = declaring_tables(study.layout, vocabulary)
    rows = rows_of(reading, bool(declaring))
    rows = with_restatements(rows, declaring) if declaring else rows
    by_table = {table: list(own) for table, own in groupby(rows, lambda row: row.case.table)}
    for row in (each for each in rows if not each.restates and not each.inputs.faults):
        check_gains(row)
        row.sources = Chain(row, request.rulesets[0]).check()
    tables = Tables(regulators := Regulators(study.layout, vocabulary), request)
    for own in by_table.values():
        tables.check(own)
    if declaring:
        others = list(Conclusions([x for x in rows if not x.restates], study, regulators, request).logs())
    else:
        others = _of_sums_and_prose(reading, by_table)
    logs = [*others, *(row.log for row in rows), *reprints]
    transmitters = [row for row in rows if row.is_transmitter]
    unread = [*(fault for row in transmitters for fault in row.inputs.faults), *tables.faults]
    passed_over = () if declaring else (each for each in reading.device.faults if each not in unread)
    skipped = named_notes(dict.fromkeys((log.name, text) for log in logs for text in log.unchecked))
    skipped += [f"{each.place}: {each.message}." for each in dict.fromkeys([*unread, *passed_over])]
    return Audit(
        tuple((ruleset, tuple(names)) for ruleset, names in tables.unconfirmed.items()),
        _once_each(logs, study.layout),
        len(transmitters),
        sum(log.checked for log in logs),
        (*tables.skipped, *skipped, _BEYOND_THE_DOCUMENT),
        reading.device.columns,
        tuple(
            note for note in reading.device.notes if not any(x in note for x in ("disagree", "is more than follows"))
        ),
        study.layout,
        tuple(dict.fromkeys(unread)),
    )


def _of_sums_and_prose(reading: Reading, by_table: dict[Table, list[Row]]) -> list[Log]:
    vocabulary = reading.parsed.vocabulary
    sums, logs = Sums([row for own in by_table.values() for row in own], vocabulary), []
    for item in reading.parsed.layout:
        if isinstance(item, Line):
            logs.append(log := Log(TEXT))
            check_working(item.cell, "", vocabulary, log)
            if not item.tabled:
                sums.check_line(item, log)
                check_conversions(item.cell, "", vocabulary, log)
        else:
            sums.check_table(item, by_table.get(item, []))
            for record in (*item.records, *item.totals) if item.shape == Shape.ROWS else ():
                logs.append(log := Log(" ".join(record.fields[0].cell.text.split())[:60]))
                for label, cell, _ in (each for each in record.fields if not each.cell.merged):
                    check_working(cell, label.text, vocabulary, log)
    return [*logs, *sums.logs]


def _once_each(logs: Sequence[Log], layout: Layout) -> tuple[Finding, ...]:
    """In the document's order. A slip that is copied into a summary, or seen by two checks, is told once."""
    order: dict[object, tuple[int, int]] = {}
    for n, item in enumerate(layout):
        records = (*item.records, *item.totals) if isinstance(item, Table) else ()
        for cell in [item.cell] if isinstance(item, Line) else (x.cell for record in records for x in record.fields):
            order.setdefault(cell.place, (n, len(order)))
    findings = sorted((x for log in logs for x in log.findings), key=lambda x: order.get(x.place, (len(layout), 0)))

    def repeats(later: Finding, first: Finding) -> bool:
        apart = order.get(first.place, (0, 0))[0] != order.get(later.place, (0, 0))[0]
        names = sorted((set(words_of(each.row).split()) for each in (first, later)), key=len)
        named = names[0] <= names[1] or TEXT in (first.row, later.row)
        return first.place == later.place or (first.expected == later.expected and apart and named)

    kept: list[Finding] = []
    errors: dict[str, list[Finding]] = {}
    for each in findings:
        earlier = errors.setdefault(each.printed, []) if each.severity == ERROR else []
        if not any(repeats(each, first) for first in earlier):
            kept.append(each)
            earlier.append(each)
    return tuple(dict.fromkeys(kept))
