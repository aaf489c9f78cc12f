"""Turning one piece of a batch's input into rows of results. Each process has one Judge."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rfexempt.batch.quick_rows import Alike, QuickRows
from rfexempt.batch.results import FILE, GROUP, TRANSMITTER, Finding, Row, from_answer, from_faults, from_verdict
from rfexempt.batch.streaming import Layout, Line, layout_of, table_notes
from rfexempt.devices.columns import make_reader
from rfexempt.devices.grids import text_row
from rfexempt.devices.loading import device_from_bytes, is_device_file
from rfexempt.devices.rows import RowReading
from rfexempt.devices.settings import parse_settings, with_settings
from rfexempt.devices.tables import read_tables
from rfexempt.devices.vocabulary import load_vocabulary
from rfexempt.engine.device import ColumnReading, Device, Entry
from rfexempt.engine.evaluation import evaluate
from rfexempt.engine.results import GroupResult
from rfexempt.engine.shortcut import Shortcut
from rfexempt.rulesets.catalog import load_ruleset
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError, Source, named_place
from rfexempt.support.files import read_bytes


@dataclass(frozen=True)
class Options:
    """Without `rules`, each device file is judged under its own."""

    rules: RuleSet | None = None
    against: RuleSet | None = None
    confirmed_only: bool = False
    settings: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    encoding: str | None = None
    rules_dir: tuple[str, ...] = ()


class Piece(NamedTuple):
    """Some `lines` of the table that opens with `head`; or a file that has `faults`; or else a whole file."""

    file: str
    head: str = ""
    lines: Sequence[Line] = ()
    notes: tuple[str, ...] = ()
    faults: tuple[Fault, ...] = ()


class Judge:
    def __init__(self, options: Options) -> None:
        self.options, self.settings = options, parse_settings(options.settings)
        self.reader = make_reader(load_vocabulary(options.rules_dir), options.rules, options.columns)
        self.rulesets = [each for each in (options.rules, options.against) if each]
        self._shortcuts = [Shortcut(each, options.confirmed_only) for each in self.rulesets]
        self.columns: dict[str, tuple[ColumnReading, ...]] = {}  # by file, until its tally takes them
        self._pinned: dict[str, RuleSet] = {}
        self._opened: tuple[str, str] | None = None
        self._table: tuple[Layout, QuickRows] | None = None

    def table(self, file: str, head: str) -> tuple[Layout, QuickRows] | None:
        if self._opened != (file, head):
            layout = layout_of(head, file, self.reader)
            self._opened, self._table = (file, head), (layout, QuickRows(layout.header)) if layout else None
            self.columns[file] = layout.header.readings(file) if layout else ()
        return self._table

    def rows(self, piece: Piece) -> list[Row]:
        if piece.lines:
            return self._streamed(piece)
        faults = piece.faults
        if not faults:
            try:
                data = read_bytes(piece.file)
                own = self._device if is_device_file(data, piece.file, self.options.encoding) else self._whole_table
                return list(own(data, piece.file))
            except RfexemptError as error:
                faults = error.faults
        return [self._refused(piece.file, None, FILE, "", faults)]

    def _refused(self, file: str, line: int | None, kind: str, name: str, faults: Sequence[Fault]) -> Row:
        rules, against = self.options.rules, self.options.against
        return Row(
            file, line, kind, name, from_faults(faults, rules), from_faults(faults, against) if against else None
        )

    def _device(self, data: bytes, file: str) -> Iterator[Row]:
        options = self.options
        device = device_from_bytes(data, file, encoding=options.encoding)
        ruleset = options.rules or self._own_rules(device)
        if options.rules and device.rules and device.rules not in (ruleset.id, ruleset.pin):
            device = replace(device, notes=(f"--rules overrides the file's own, {device.rules}.", *device.notes))
        try:
            first = self._findings(device, ruleset)
        except RfexemptError as error:
            yield self._refused(file, None, FILE, device.name, error.faults)._replace(
                finding=from_faults(error.faults, ruleset)
            )
            return
        second: dict[tuple[str, str, int], Finding] = {}
        unjudged = from_faults([Fault(None, "is not formed under this rule set")], options.against)
        try:
            second = self._findings(device, options.against) if options.against else {}
        except RfexemptError as error:
            unjudged = from_faults(error.faults, options.against)
        for (kind, name, number), finding in first.items():
            line = device.transmitters[number].place.line if kind == TRANSMITTER else None
            against = second.get((kind, name, number), unjudged) if options.against else None
            yield Row(file, line, kind, name, finding, against)

    def _own_rules(self, device: Device) -> RuleSet:
        if not device.rules:
            raise InputError(*device.faults, Fault(device.place, "no rule set is named", "give --rules"))
        if device.rules not in self._pinned:
            self._pinned[device.rules] = load_ruleset(device.rules, self.options.rules_dir, place=device.rules_place)
        return self._pinned[device.rules]

    def _findings(self, device: Device, ruleset: RuleSet) -> dict[tuple[str, str, int], Finding]:
        """By kind, name and position."""
        device = with_settings(device, self.settings, ruleset)
        result = evaluate(device, ruleset, confirmed_only=self.options.confirmed_only, partial=True)
        return {
            (GROUP if isinstance(each, GroupResult) else TRANSMITTER, each.name, number): _warned(
                from_verdict(each, ruleset), result.warnings
            )
            for number, each in enumerate(result.verdicts)
        }

    def _whole_table(self, data: bytes, file: str) -> Iterator[Row]:
        if self.options.rules is None:
            raise InputError(Fault(named_place(file), "a table names no rule set", "give --rules"))
        tables = read_tables(data, file, self.reader, self.options.encoding)
        self.columns[file] = tables.device.columns
        readings, notes = [row for table in tables.tables for row in table.rows], table_notes(tables)
        own = {fault for row in readings for fault in row.faults}
        if others := [fault for fault in tables.device.faults if fault not in own]:
            yield self._refused(file, None, FILE, "", others)
        yield from (self._row(file, reading, notes) for reading in readings)

    def _streamed(self, piece: Piece) -> list[Row]:
        file, table = piece.file, self.table(piece.file, piece.head)
        assert table is not None
        layout, quick = table
        notes, blank = piece.notes + layout.notes, [""] * quick.width
        cells = [row if isinstance(row, list) and len(row) == quick.width else blank for _, row in piece.lines]
        groups = quick.alike(cells)
        first, *others = (self._quickly(shortcut, groups, len(cells), notes) for shortcut in self._shortcuts)
        rows, names, second = [], quick.names(cells), others[0] if others else [None for _ in cells]
        for (line, own), name, one, two in zip(piece.lines, names, first, second, strict=True):
            if isinstance(own, Fault):
                rows.append(self._refused(file, line, TRANSMITTER, "", [own]))
            elif one and (two or not others) and len(own) == quick.width:
                rows.append(tuple.__new__(Row, (file, line, TRANSMITTER, name, one, two)))
            else:
                reading = layout.header.read(text_row(Source(file), line, own))
                if reading.faults and not "".join(own).isascii():  # the encoding may be the cause
                    reading = replace(reading, faults=(*reading.faults, *(Fault(None, note) for note in piece.notes)))
                rows.append(self._row(file, reading, notes))
        return rows

    def _quickly(
        self, shortcut: Shortcut, groups: Sequence[Alike], count: int, notes: tuple[str, ...]
    ) -> list[Finding | None]:
        findings: list[Finding | None] = [None] * count
        for rows, keys, columns, warnings in groups:
            added = self._lacking(keys)
            keys, columns = (*keys, *(e.key for e in added)), [*columns, *([e.text] * len(rows) for e in added)]
            for answer in shortcut.answers(keys, columns):
                for row, finding in zip(
                    answer.rows, from_answer(answer, shortcut.ruleset, warnings + notes), strict=True
                ):
                    findings[rows[row]] = finding
        return findings

    def _lacking(self, keys: Sequence[str]) -> list[Entry]:
        """What --set gives a row. An input that only goes with another is for the rows that give the other."""
        ruleset, known = self.rulesets[0], {*keys, *(entry.key for entry in self.settings)}
        specs = ruleset.transmitter.inputs
        return [
            entry
            for entry in self.settings
            if entry.key not in keys
            and entry.key not in ruleset.group.inputs
            and (entry.key not in specs or known.issuperset(specs[entry.key].needs))
        ]

    def _row(self, file: str, reading: RowReading, notes: tuple[str, ...]) -> Row:
        transmitter, findings = reading.transmitter, []
        line, name = _line_of(transmitter.place), transmitter.name
        if reading.faults:
            return self._refused(file, line, TRANSMITTER, name, reading.faults)
        entries = (*transmitter.entries, *self._lacking([entry.key for entry in transmitter.entries]))
        device = Device(transmitter.place, (replace(transmitter, name=name or "the row", antenna="", entries=entries),))
        for ruleset in self.rulesets:
            try:
                result = evaluate(device, ruleset, confirmed_only=self.options.confirmed_only)
                findings.append(_warned(from_verdict(result.transmitters[0], ruleset), reading.warnings + notes))
            except RfexemptError as error:
                findings.append(from_faults(error.faults, ruleset))
        return Row(file, line, TRANSMITTER, name, *findings)


def _line_of(place: Place) -> int | None:
    """A workbook or document has no lines, so the number of the row stands in."""
    row = re.search(r"(?:cell [A-Z]+|row )(\d+)(?:, column \d+)?$", place.label)
    return place.line or (int(row[1]) if row else None)


def _warned(finding: Finding, notes: tuple[str, ...]) -> Finding:
    return finding._replace(warnings=finding.warnings + notes)
