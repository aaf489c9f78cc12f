"""Turning one piece of a batch's input into rows of results. Each process has one Judge."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, repeat
from typing import NamedTuple

from rfexempt.batch.column_findings import findings
from rfexempt.batch.device_files import DeviceFiles
from rfexempt.batch.input_columns import InputColumns
from rfexempt.batch.options import Options
from rfexempt.batch.quick_rows import Alike, QuickRows
from rfexempt.batch.results import FILE, TRANSMITTER, Finding, Row, from_faults, from_verdict
from rfexempt.batch.streaming import Stream, stream_of
from rfexempt.devices.documents import read_document
from rfexempt.devices.loading import device_from_bytes, is_device_file
from rfexempt.devices.open_device import mapped, settled
from rfexempt.devices.rows import RowDevice, rows_of, table_notes
from rfexempt.devices.settings import parse_settings
from rfexempt.documents.plain_text.delimited import Line
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.markets import market_name
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.device import ColumnReading, Device, Entry
from rfexempt.engine.positions import positions_of
from rfexempt.language.number_types.vector import picker
from rfexempt.reading.choices import parse_answers
from rfexempt.reading.words.labels import make_lexicon
from rfexempt.reading.words.vocabulary import load_vocabulary
from rfexempt.rulesets.model import Level, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError, named_place
from rfexempt.support.files import read_bytes
from rfexempt.support.questions import QuestionError


class Piece(NamedTuple):
    """Some `lines` of the table that opens with `head`; or a file that has `faults`; or else a whole file."""

    file: str
    head: str = ""
    lines: Sequence[Line] = ()
    notes: tuple[str, ...] = ()
    faults: tuple[Fault, ...] = ()


class Judge:
    def __init__(self, options: Options) -> None:
        self.options, self.settings = options, parse_settings([*options.settings, *options.choices])
        self.rulesets = [*options.rulesets, *options.others]
        self._specs = {key: spec for each in reversed(self.rulesets) for key, spec in each.inputs.items()}
        self._inputs = [InputColumns(each, options.confirmed_only) for each in self.rulesets]
        self._devices = DeviceFiles(options)
        self.columns: dict[str, tuple[ColumnReading, ...]] = {}  # by file, until its tally takes them
        self._opened: tuple[str, str] | None = None
        self._table: tuple[Stream, QuickRows] | None = None

    def table(self, file: str, head: str) -> tuple[Stream, QuickRows] | None:
        if self._opened != (file, head):
            lexicon = make_lexicon(load_vocabulary(self.options.rules_dir), self.rulesets, self.options.columns)
            stream = stream_of(head, file, lexicon, self.settings, parse_answers(self.options.answers))
            self._opened, self._table = (file, head), (stream, QuickRows(stream)) if stream else None
            self.columns[file] = stream.columns if stream else ()
        return self._table

    def rows(self, piece: Piece) -> list[Row]:
        if piece.lines:
            return self._streamed(piece)
        faults = piece.faults
        if not faults:
            try:
                data = read_bytes(piece.file)
                if not is_device_file(data, piece.file, self.options.encoding):
                    return list(self._whole_table(data, piece.file))
                device = device_from_bytes(data, piece.file, encoding=self.options.encoding)
                return list(self._devices.rows(device, piece.file))
            except RfexemptError as error:
                faults = error.faults
        return [self._refused(piece.file, None, FILE, "", faults)]

    def _refused(self, file: str, line: int | None, kind: str, name: str, faults: Sequence[Fault]) -> Row:
        rules, against = self.options.rules, self.options.against
        return Row(
            file, line, kind, name, from_faults(faults, rules), from_faults(faults, against) if against else None
        )

    def _whole_table(self, data: bytes, file: str) -> Iterator[Row]:
        if self.options.rules is None:
            raise InputError(Fault(named_place(file), "a table names no rule set", "give --rules"))
        options = self.options
        readings = read_document(
            data,
            file,
            self.rulesets,
            encoding=options.encoding,
            columns=options.columns,
            rules_dir=options.rules_dir,
            answers=options.answers,
            settings=self.settings,
            grouped=True,
            strict=False,
        )
        self.columns[file] = readings[0].device.columns
        (rows, rest), notes = rows_of(readings), table_notes(readings[0].parsed)
        if rest.faults:
            yield self._refused(file, None, FILE, "", rest.faults)
        yield from (row for each in rows for row in self._plainly(file, each, notes))

    def _streamed(self, piece: Piece) -> list[Row]:
        file, table = piece.file, self.table(piece.file, piece.head)
        assert table is not None
        stream, quick = table
        notes, blank = piece.notes + stream.notes, [""] * quick.width
        cells = [row if isinstance(row, list) and len(row) == quick.width else blank for _, row in piece.lines]
        groups = quick.alike(cells)
        found = [self._quickly(inputs, groups, len(cells), notes) for inputs in self._inputs]
        lines = [line for line, _ in piece.lines]
        quick_rows = self._rows(file, lines, quick.names(cells), found)
        if not any(None in each for each in found) and blank not in cells:
            return list(chain.from_iterable(quick_rows))
        rows: list[Row] = []
        for at, ((line, own), ready, judged) in enumerate(
            zip(piece.lines, quick_rows, zip(*found, strict=True), strict=True)
        ):
            if isinstance(own, Fault):
                rows.append(self._refused(file, line, TRANSMITTER, "", [own]))
            elif all(judged) and len(own) == quick.width:
                rows += ready
            else:
                rows += (row for each in stream.read(piece.lines, at) for row in self._plainly(file, each, notes))
        return rows

    def _rows(
        self,
        file: str,
        lines: Sequence[int | None],
        names: Sequence[str],
        found: Sequence[Sequence[Finding | None]],
        positions: Sequence[str] = (),
    ) -> Iterator[tuple[Row, ...]]:
        """For each line, its row under each rule set. `found` has each rule set's findings, in the same order."""
        options, by_set, columns = self.options, iter(found), []
        for market in options.markets:
            own = [next(by_set) for _ in market]
            passes = [[finding is not None and finding[0] for finding in each] for each in own]
            if positions:  # one transmitter, which must pass in all of them under the same rule set
                passes = [[all(each)] * len(each) for each in passes]
            passed = passes[0] if len(own) == 1 else list(map(any, zip(*passes, strict=True)))
            for ruleset, each in zip(market, own, strict=True):
                against = found[-1] if options.compares(ruleset, options.rulesets) else repeat(None)
                cells = (repeat(file), lines, repeat(TRANSMITTER), names, each, against, positions or repeat(""))
                rows = zip(*cells, repeat(market_name(market)), passed, strict=False)
                columns.append(map(tuple.__new__, repeat(Row), rows))
        return zip(*columns, strict=True)

    def _quickly(
        self, inputs: InputColumns, groups: Sequence[Alike], count: int, notes: tuple[str, ...]
    ) -> list[Finding | None]:
        found: list[Finding | None] = [None] * count
        for members, keys, columns, warnings in groups:
            added = self._lacking(keys)
            if any(entry.position for entry in added):
                continue
            texts = [*zip(keys, columns, strict=True), *((entry.key, [entry.text] * len(members)) for entry in added)]
            own = [(key, each) for key, each in texts if key in inputs.ruleset.inputs or key not in self._specs]
            for positions, rows in inputs.read([key for key, _ in own], [each for _, each in own]):
                places = picker(positions)(members)
                for alike, judged in findings(rows, warnings + notes):
                    deque(map(found.__setitem__, picker(alike)(places), judged), maxlen=0)
        return found

    def _lacking(self, keys: Sequence[str]) -> list[Entry]:
        """What --set gives a row. An input that only goes with another is for the rows that give the other."""
        known = {*keys, *(entry.key for entry in self.settings)}
        specs = ((entry, self._specs.get(entry.key)) for entry in self.settings if entry.key not in keys)
        return [
            entry
            for entry, spec in specs
            if spec is None or (spec.level != Level.GROUP and known.issuperset(spec.needs))
        ]

    def _supplied(self, device: Device) -> Device:
        own = device.transmitters[0]
        return replace(device, transmitters=(own.supplied(self._lacking([entry.key for entry in own.entries])),))

    def _plainly(self, file: str, row: RowDevice, notes: tuple[str, ...]) -> list[Row]:
        line, name, options = _line_of(row.place), row.name, self.options
        try:
            markets = [*options.markets, *((each,) for each in options.others)]
            device = settled(
                mapped(row.device, self._supplied),
                markets,
                confirmed_only=options.confirmed_only,
                rules_dir=options.rules_dir,
            )
        except QuestionError as error:
            return [self._refused(file, line, TRANSMITTER, name, error.faults)]
        if device.faults:
            return [self._refused(file, line, TRANSMITTER, name, device.faults)]
        positions = positions_of(device) or ("",)
        found = [self._alone(device, each, positions, notes) for each in self.rulesets]
        count = len(positions)
        return list(chain.from_iterable(self._rows(file, [line] * count, [name] * count, found, positions)))

    def _alone(
        self, device: Device, ruleset: RuleSet, positions: Sequence[str], notes: tuple[str, ...]
    ) -> list[Finding]:
        """One transmitter's finding in each position."""
        try:
            own = narrowed(device, ruleset, self.rulesets, self.options.rules_dir)
            result = evaluate(own, ruleset, confirmed_only=self.options.confirmed_only)
        except RfexemptError as error:
            return [from_faults(error.faults, ruleset)] * len(positions)
        found = {each.position: from_verdict(each, ruleset, result.warnings + notes) for each in result.transmitters}
        return [found.get(position) or found[""] for position in positions]


def _line_of(place: Place) -> int | None:
    """A workbook or document has no lines, so the number of the row stands in."""
    row = re.search(r"(?:cell [A-Z]+|row )(\d+)(?:, column \d+)?$", place.label)
    return place.line or (int(row[1]) if row else None)
