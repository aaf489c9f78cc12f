"""Turning one piece of a batch's input into rows of results. Each process has one Judge.

What judges whole devices is imported late, because a table of plain rows does without it.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from operator import attrgetter
from typing import NamedTuple

from rfexempt.batch.blocks import NO_ROW, Block
from rfexempt.batch.column_findings import findings, under_every_set
from rfexempt.batch.input_columns import bound_rows, same_text
from rfexempt.batch.options import Loaded, Options
from rfexempt.batch.quick_rows import Quick, QuickRows
from rfexempt.batch.results import FILE, TRANSMITTER, Finding, Row, Standing, from_faults, standing_of
from rfexempt.batch.streaming import Sample, stream_of
from rfexempt.devices.documents import read_document
from rfexempt.devices.loading import device_from_bytes, is_device_file
from rfexempt.devices.open_device import mapped
from rfexempt.devices.rows import RowDevice, rows_of, table_notes
from rfexempt.devices.settings import parse_settings
from rfexempt.engine.device import ColumnReading, Device, Entry
from rfexempt.engine.positions import positions_of
from rfexempt.engine.search.vector_rows import Positions, Taker
from rfexempt.language.number_types.vector import Vector, column, picker
from rfexempt.language.varying import apply
from rfexempt.reading.words.labels import Lexicon, make_lexicon
from rfexempt.reading.words.vocabulary import load_vocabulary
from rfexempt.rulesets.markets import market_name
from rfexempt.rulesets.model import Level, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError, named_place
from rfexempt.support.files import read_bytes
from rfexempt.support.provisional import SourceDocument, Unread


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
            return list(self._streamed(piece, table, piece.block, piece.sample.end))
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
        from rfexempt.batch.whole_devices import device_rows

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

    def _streamed(self, piece: Piece, table: QuickRows, block: Block, end: int) -> Iterator[Row]:
        """The lines of text after the line `end` were in the sample."""
        file, stream, left = piece.file, table.stream, set(range(len(block.numbers)))
        notes, quick = piece.notes + stream.notes, table.read(block)
        standing = apply(partial(self._standing, stream.source), *map(column, quick.unread))
        columns = (Vector(block.numbers), Vector(table.names(block)), standing)
        by_set = [list(self._by_column(each, quick, len(left), table.warnings + notes)) for each in self.rulesets]
        for positions, found in under_every_set(by_set):
            left.difference_update(positions)
            line, name, standing = map(Taker(positions), columns)
            standing = Standing(*(apply(attrgetter(each), standing) for each in Standing._fields))
            yield from self._rows(Row(file, line, TRANSMITTER, name, found[0], standing=standing, at=positions), found)
        for at in sorted(left):
            line, row = block.numbers[at], block.row(at)
            if isinstance(row, list):
                rows = (x for each in stream.read(line, row, block, at) for x in self._one_by_one(file, each, notes))
                yield from (each._replace(at=[at]) for each in rows)
            elif not (row.code == NO_ROW and line > end > 0):
                yield self._refused(file, [row], line, "")._replace(at=[at])

    def _standing(self, source: SourceDocument, *unread: str) -> Standing:
        own = (Unread("", text) for text in unread if text)
        return standing_of(self.rulesets, replace(source, unread=(*own, *source.unread)))

    def _rows(self, row: Row, found: Sequence[Finding], passed: Sequence[bool] = ()) -> Iterator[Row]:
        """A row under each rule set. `passed` is for a transmitter that must pass in every position under one set."""
        options, passes = self.options, dict(zip(self.rulesets, passed or [x.passed for x in found], strict=True))
        by_set = dict(zip(self.rulesets, found, strict=True))
        for market in options.markets:
            of_market = row._replace(market=market_name(market), market_passed=any(map(passes.get, market)))
            for ruleset in market:
                against = found[-1] if options.compares(ruleset, options.rulesets) else None
                yield of_market._replace(finding=by_set[ruleset], against=against)

    def _by_column(
        self, ruleset: RuleSet, quick: Quick, count: int, notes: tuple[str, ...]
    ) -> Iterator[tuple[Positions, Finding]]:
        """Findings for some of a block's rows. The others must be judged by themselves."""
        added = self._lacking(list(quick.columns))
        columns = quick.columns | {each.key: same_text(each.text, count) for each in added}
        own = {key: each for key, each in columns.items() if key in ruleset.inputs or key not in self._specs}
        positions = () if any(entry.position for entry in added) else quick.positions
        for places, rows in bound_rows(ruleset, own, positions, self.options.confirmed_only):
            yield from ((picker(alike)(places), found) for alike, found in findings(rows, notes))

    def _lacking(self, keys: Sequence[str]) -> list[Entry]:
        """What --set gives a row. An input that only goes with another is for the rows that give the other."""
        known = {*keys, *(entry.key for entry in self.settings)}
        unfit = {key for key, spec in self._specs.items() if spec.level == Level.GROUP or not known >= {*spec.needs}}
        return [entry for entry in self.settings if entry.key not in keys and entry.key not in unfit]

    def _supplied(self, device: Device) -> Device:
        own = device.transmitters[0]
        return replace(device, transmitters=(own.supplied(self._lacking([entry.key for entry in own.entries])),))

    def _one_by_one(self, file: str, row: RowDevice, notes: tuple[str, ...]) -> Iterator[Row]:
        from rfexempt.batch.whole_devices import findings_alone
        from rfexempt.devices.settling import settled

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
        found = [findings_alone(device, each, positions, notes, options) for each in self.rulesets]
        passed = [all(each.passed for each in own) for own in found]
        for position, *own in zip(positions, *found, strict=True):
            placed = Row(file, line, TRANSMITTER, row.name, own[0], position=position, standing=standing)
            yield from self._rows(placed, own, passed)


def _line_of(place: Place) -> int | None:
    """A workbook or document has no lines, so the number of the row stands in."""
    row = re.search(r"(?:cell [A-Z]+|row )(\d+)(?:, column \d+)?$", place.label)
    return place.line or (int(row[1]) if row else None)
