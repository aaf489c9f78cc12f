"""Turning one piece of a batch's input into rows of results. Each process has one Judge."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import chain, repeat
from typing import NamedTuple

from rfexempt.batch.blocks import NO_ROW, Block
from rfexempt.batch.column_findings import findings
from rfexempt.batch.device_files import Loaded, device_rows
from rfexempt.batch.input_columns import bound_rows, same_text
from rfexempt.batch.options import Options
from rfexempt.batch.quick_rows import Quick, QuickRows
from rfexempt.batch.results import (
    FILE,
    LEFT_OUT,
    TRANSMITTER,
    Finding,
    Row,
    Standing,
    from_faults,
    from_verdict,
    standing_of,
)
from rfexempt.batch.streaming import Sample, stream_of
from rfexempt.devices.documents import read_document
from rfexempt.devices.loading import device_from_bytes, is_device_file
from rfexempt.devices.open_device import mapped, settled
from rfexempt.devices.rows import RowDevice, rows_of, table_notes
from rfexempt.devices.settings import parse_settings
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.markets import market_name
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.device import ColumnReading, Device, Entry
from rfexempt.engine.positions import positions_of
from rfexempt.language.number_types.vector import picker
from rfexempt.reading.words.labels import Lexicon, make_lexicon
from rfexempt.reading.words.vocabulary import load_vocabulary
from rfexempt.rulesets.model import Level, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError, named_place
from rfexempt.support.files import read_bytes
from rfexempt.support.provisional import Unread


class Piece(NamedTuple):
    """A `block` of the table that has this `sample`; or a file that has `faults`; or else a whole file."""

    file: str
    sample: Sample | None = None
    block: Block | None = None
    notes: tuple[str, ...] = ()
    faults: tuple[Fault, ...] = ()


class Judge:
    def __init__(self, options: Options) -> None:
        self.options, self.settings = options, parse_settings([*options.settings, *options.choices])
        self.rulesets = [*options.rulesets, *options.others]
        self._specs = {key: spec for each in reversed(self.rulesets) for key, spec in each.inputs.items()}
        self.columns: dict[str, tuple[ColumnReading, ...]] = {}  # by file, until its tally takes them
        self._loaded: Loaded = {}
        self.table = lru_cache(1)(self._opened)

    @cached_property
    def lexicon(self) -> Lexicon:
        return make_lexicon(load_vocabulary(self.options.rules_dir), self.rulesets, self.options.columns)

    def _opened(self, sample: Sample) -> QuickRows | None:
        """None if the table cannot be read a row at a time. Raises InputError."""
        if stream := stream_of(sample, self.lexicon, self.settings, self.options):
            self.columns[sample.name] = stream.columns
        return QuickRows(stream) if stream else None

    def rows(self, piece: Piece) -> list[Row]:
        if piece.sample and piece.block and (table := self.table(piece.sample)):
            return self._streamed(piece, table, piece.block, piece.sample.end)
        try:
            return [self._refused(piece.file, piece.faults)] if piece.faults else list(self._whole_file(piece.file))
        except RfexemptError as error:
            return [self._refused(piece.file, error.faults)]

    def _refused(self, file: str, faults: Sequence[Fault], line: int | None = None, name: str | None = None) -> Row:
        """The row for a whole file, unless it has a `name`."""
        first, against = next(iter(self.options.rulesets), None), self.options.against
        found = from_faults(faults, first), from_faults(faults, against) if against else None
        return Row(file, line, FILE if name is None else TRANSMITTER, name or "", *found)

    def _whole_file(self, file: str) -> Iterator[Row]:
        options, data = self.options, read_bytes(file)
        if is_device_file(data, file, options.encoding):
            device = device_from_bytes(data, file, encoding=options.encoding, reviewed_by=options.reviewed_by)
            yield from device_rows(device, file, options, self._loaded)
            return
        if not options.markets:
            raise InputError(Fault(named_place(file), "a table names no rule set", "give --rules"))
        passed_on = ("encoding", "columns", "rules_dir", "answers", "reviewed_by", "confirmed_only", "all_pages")
        given = {name: getattr(options, name) for name in passed_on}
        readings = read_document(data, file, self.rulesets, settings=self.settings, grouped=True, strict=False, **given)
        self.columns[file] = readings[0].device.columns
        (rows, rest), notes = rows_of(readings), table_notes(readings[0].parsed)
        if rest.faults:
            yield self._refused(file, rest.faults)
        yield from (row for each in rows for row in self._one_by_one(file, each, notes))

    def _streamed(self, piece: Piece, table: QuickRows, block: Block, end: int) -> list[Row]:
        """The lines of text after the line `end` were in the sample."""
        file, stream, count = piece.file, table.stream, len(block.numbers)
        notes, quick = piece.notes + stream.notes, table.read(block)
        found = [self._by_column(each, quick, count, table.warnings + notes) for each in self.rulesets]
        standings = [standing_of(self.rulesets, stream.source)] * count
        for at, texts in enumerate(zip(*quick.unread, strict=True)):
            unread = (*(Unread("", text) for text in texts if text), *stream.source.unread)
            standings[at] = standing_of(self.rulesets, replace(stream.source, unread=unread))
        ready = self._rows(file, block.numbers, table.names(block), found, standings)
        if all(map(all, found)):
            return list(chain.from_iterable(ready))
        rows: list[Row] = []
        for at, (line, own, *judged) in enumerate(zip(block.numbers, ready, *found, strict=True)):
            if all(judged):
                rows += own
            elif isinstance(row := block.row(at), list):
                rows += (x for each in stream.read(line, row, block, at) for x in self._one_by_one(file, each, notes))
            elif not (row.code == NO_ROW and line > end > 0):
                rows.append(self._refused(file, [row], line, ""))
        return rows

    def _rows(
        self,
        file: str,
        lines: Iterable[int | None],
        names: Iterable[str],
        found: Sequence[Sequence[Finding | None]],
        standings: Iterable[Standing],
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
                rows = zip(*cells, repeat(market_name(market)), passed, standings, strict=False)
                columns.append(map(tuple.__new__, repeat(Row), rows))
        return zip(*columns, strict=True)

    def _by_column(self, ruleset: RuleSet, quick: Quick, count: int, notes: tuple[str, ...]) -> list[Finding | None]:
        """A finding for each of the block's rows, or None for one that must be judged by itself."""
        found: list[Finding | None] = [None] * count
        added = self._lacking(list(quick.columns))
        columns = quick.columns | {each.key: same_text(each.text, count) for each in added}
        own = {key: each for key, each in columns.items() if key in ruleset.inputs or key not in self._specs}
        positions = () if any(entry.position for entry in added) else quick.positions
        for places, rows in bound_rows(ruleset, own, positions, self.options.confirmed_only):
            for alike, judged in findings(rows, notes):
                deque(map(found.__setitem__, picker(alike)(places), judged), maxlen=0)
        return found

    def _lacking(self, keys: Sequence[str]) -> list[Entry]:
        """What --set gives a row. An input that only goes with another is for the rows that give the other."""
        known = {*keys, *(entry.key for entry in self.settings)}
        unfit = {key for key, spec in self._specs.items() if spec.level == Level.GROUP or not known >= {*spec.needs}}
        return [entry for entry in self.settings if entry.key not in keys and entry.key not in unfit]

    def _supplied(self, device: Device) -> Device:
        own = device.transmitters[0]
        return replace(device, transmitters=(own.supplied(self._lacking([entry.key for entry in own.entries])),))

    def _one_by_one(self, file: str, row: RowDevice, notes: tuple[str, ...]) -> Iterator[Row]:
        line, options = _line_of(row.place), self.options
        markets = [*options.markets, *((each,) for each in options.others)]
        try:
            device = mapped(row.device, self._supplied)
            device = settled(device, markets, confirmed_only=options.confirmed_only, rules_dir=options.rules_dir)
            if device.faults:
                raise InputError(*device.faults)
        except RfexemptError as error:
            yield self._refused(file, error.faults, line, row.name)
            return
        positions, standing = positions_of(device) or ("",), standing_of(self.rulesets, device.source)
        found = [self._alone(device, each, positions, notes) for each in self.rulesets]
        for rows in self._rows(file, repeat(line), repeat(row.name), found, repeat(standing), positions):
            yield from rows

    def _alone(
        self, device: Device, ruleset: RuleSet, positions: Sequence[str], notes: tuple[str, ...]
    ) -> list[Finding]:
        """One transmitter's finding in each position."""
        try:
            own = narrowed(device, ruleset, self.rulesets, self.options.rules_dir)
            if own.left_out and len(own.faults) == 1:  # that fault says only that nothing is left to judge
                left_out = Finding(outcome=LEFT_OUT, notes=own.notes, ruleset=ruleset.id, ruleset_sha256=ruleset.sha256)
                return [left_out] * len(positions)
            result = evaluate(own, ruleset, confirmed_only=self.options.confirmed_only)
        except RfexemptError as error:
            return [from_faults(error.faults, ruleset)] * len(positions)
        found = {each.position: from_verdict(each, ruleset, result.warnings + notes) for each in result.transmitters}
        return [found.get(position) or found[""] for position in positions]


def _line_of(place: Place) -> int | None:
    """A workbook or document has no lines, so the number of the row stands in."""
    row = re.search(r"(?:cell [A-Z]+|row )(\d+)(?:, column \d+)?$", place.label)
    return place.line or (int(row[1]) if row else None)
