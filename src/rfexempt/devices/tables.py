"""A file's transmitter tables, and the device that they describe."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rfexempt.devices.columns import Reader
from rfexempt.devices.finding import Block, find_blocks, joined_on, prose_in
from rfexempt.devices.grids import SEPARATORS, Cell, Row, text_rows, tidy
from rfexempt.devices.office import office_grids
from rfexempt.devices.pasted import with_headers_mended
from rfexempt.devices.rows import Header, RowReading, resolve_header
from rfexempt.devices.unread import SETTLE, Unread
from rfexempt.devices.vocabulary import LIMIT, NAME, VERDICT, header_key, words_of
from rfexempt.engine.device import ColumnReading, Device
from rfexempt.support.errors import (
    Fault,
    InputError,
    Place,
    Source,
    counted,
    listed,
    named_notes,
    named_place,
    suggest,
)
from rfexempt.support.files import decode, is_office

_LONGEST_TITLE = 40
_FORMULA = re.compile(r"\d ?/ ?f|\bf ?/ ?\d|\d ?R ?\^?[2²]")


@dataclass(frozen=True)
class Table:
    title: str
    header: Header
    rows: tuple[RowReading, ...]


@dataclass(frozen=True)
class Tables:
    """The device's transmitters are the rows of `tables`, in order, without those that have faults.

    `restated` holds, by transmitter name, rows that only print results for one that another table declares.
    """

    tables: tuple[Table, ...]
    device: Device
    restated: Mapping[str, Sequence[tuple[Header, Row]]]


def read_tables(data: bytes, name: str, reader: Reader, encoding: str | None = None) -> Tables:
    """Raises InputError if there is no transmitter table. Faults in rows stay in `device.faults`."""
    source, notes = Source(name), tuple[str, ...]()
    if is_office(data):
        grids, prose = office_grids(data, name)
        blocks = joined_on([block for title, rows in grids for block in find_blocks(rows, title, reader)])
        prose += [cell for _, rows in grids for cell in prose_in(rows)]
    else:
        source, notes = decode(data, name, encoding)
        blocks = _text_blocks(source, reader)
        lines = {cell.place.line for block in blocks for row in (block.header, *block.rows) for cell in row[:1]}
        others = (
            (n, line) for n, line in enumerate(source.lines, 1) if n not in lines and ("dB" in line or "±" in line)
        )
        prose = [Cell(tidy(line).strip(',;"'), Place(source, n)) for n, line in others]
    found = [(block, resolve_header(reader, block.header, block.rows)) for block in blocks if block.rows]
    _check_settled(reader, blocks)
    for block, header in found:
        _sort_out(block, header)
    keys = reader.vocabulary.power
    found, restated, passed_over = _without_restatements(found)
    chosen = [pair for pair in found if not pair[0].lookup and pair[1].has(*keys.levels, keys.in_place_of_power)]
    chosen = [
        pair for pair in chosen if not pair[0].sideways or pair[1].has(keys.distance) or len(chosen) == 1
    ] or chosen
    if not chosen:  # the power may come from --set, or the rule set may take other inputs
        chosen = [
            (b, h) for b, h in found if not b.lookup and not h.has(LIMIT) and sum(c.is_input for c in h.columns) > 1
        ]
    if not chosen:
        raise InputError(_no_table(source, found))
    tables = {id(block): Table(_short(block.title), header, tuple(_rows(block, header))) for block, header in chosen}
    named = _named(list(tables.values()))
    rows = [row for table in named for row in table.rows]
    unread, readings = Unread(rows, reader.vocabulary), list[ColumnReading]()
    for block, header in found:
        title = _short(block.title)
        label = f"{title} ({block.place})" if title else str(block.place)
        if id(block) in tables:
            readings += _readings(tables[id(block)], label)
            unread.within(block, header)
        elif any(each.figures for each in header.columns):
            readings.append(ColumnReading(label, "", "ignored", "not a transmitter table"))
            unread.table(block, header)
    unread.prose(prose)
    warnings, faults = [*notes, *unread.warnings], [*unread.faults, *(fault for row in rows for fault in row.faults)]
    if any(fault.place and not fault.place.excerpt.isascii() for fault in faults):  # the encoding may be the cause
        faults += [Fault(Place(source), note.removeprefix(f"{name} ")) for note in notes]
    warnings += named_notes((row.transmitter.name, text) for row in rows for text in row.warnings)
    device = Device(
        Place(source),
        tuple(row.transmitter for row in rows if not row.faults),
        notes=tuple(dict.fromkeys(warnings)),
        faults=tuple(faults),
        columns=(*readings, *passed_over),
    )
    return Tables(named, device, restated)


def _sort_out(block: Block, header: Header) -> None:
    """Mark a table of limits by the formulas in its cells, and set aside a row of totals that has no inputs."""
    vocabulary, keys = header.vocabulary, header.vocabulary.power
    levels = {column.index for column in header.columns if column.role in keys.levels}
    cells = (cell for row in block.rows for n, cell in enumerate(row) if n in levels or not levels)
    if not header.has(keys.conducted, *keys.radiated) and any(_FORMULA.search(cell.text) for cell in cells):
        block.lookup = True
    inputs = [column.index for column in header.columns if column.is_input]
    for n, row in reversed(list(enumerate(block.rows))):
        label = next((cell for cell in row if cell.text), row[0])
        own = (row[index].text for index in inputs if index < len(row))
        if n and vocabulary.says("total_row", words_of(label.text[:40])) and all(x in ("", label.text) for x in own):
            block.passed_over.append(label)
            del block.rows[n], block.sections[n]


def _without_restatements(
    found: list[tuple[Block, Header]],
) -> tuple[list[tuple[Block, Header]], dict[str, list[tuple[Header, Row]]], list[ColumnReading]]:
    """An exhibit may declare its inputs in one table, and print its results and working in others."""
    kept, readings = [], []
    declared: dict[str, list[tuple[Header, Row]]] = {}
    for block, header in found:
        vocabulary, names = header.vocabulary, [row[0].text for row in block.rows]
        if vocabulary.says("declared_inputs", words_of(block.title)):
            declared |= {name: [] for name in names}
        elif declared and header.has(VERDICT) and declared.keys() >= set(names):
            for name, row in zip(names, block.rows, strict=True):
                declared[name].append((header, row))
            readings.append(ColumnReading(str(block.place), "", "ignored", "results for the declared transmitters"))
            continue
        elif declared and (block.sideways or len(block.header) < 3 or not header.has(vocabulary.power.frequency)):
            readings.append(ColumnReading(str(block.place), "", "ignored", "not a transmitter table"))
            continue
        kept.append((block, header))
    return kept, declared, readings


def _text_blocks(source: Source, reader: Reader) -> list[Block]:
    """Try each separator, and keep the one under which most columns are recognised."""
    best: tuple[tuple[int, int], list[Block]] = ((-1, 0), [])
    refusal = None
    for separator in (each for each in SEPARATORS if each in source.text):
        try:
            rows = text_rows(source, separator)
            blocks = find_blocks(with_headers_mended(rows, reader) if separator == "\t" else rows, "", reader)
        except InputError as error:
            refusal = refusal or error
            continue
        counts = [
            len({column.role for column in reader.columns(block.header, block.rows[:5]) if column.is_input})
            for block in blocks
            if block.rows and not block.lookup
        ]
        if (score := (max(counts, default=0), sum(counts))) > best[0]:
            best = (score, blocks)
    if refusal and best[0][0] < 2:
        raise refusal
    return best[1]


def _check_settled(reader: Reader, blocks: list[Block]) -> None:
    headers = [cell.text for block in blocks for cell in block.header]
    known = {*map(header_key, headers), *(str(n + 1) for block in blocks for n in range(len(block.header)))}
    for key, (_, _, typed) in reader.settled.items():
        if key not in known:
            hint = suggest(typed.rpartition("=")[0], filter(None, headers))
            raise InputError(Fault(named_place(f'--column "{typed}"'), "no column has this header", hint))


def _no_table(source: Source, found: list[tuple[Block, Header]]) -> Fault:
    for block, header in found:
        if not block.lookup and (names := [f'"{each.header}"' for each in header.columns if each.header]):
            return Fault(block.place, f"no column is known as a power among {listed(names[:20])}", SETTLE)
    hint = "a table needs a header with units, such as Frequency (MHz), Power (dBm), Distance (mm), and rows below it"
    return Fault(
        Place(source), "holds no transmitter table" + ", only thresholds" * any(b.lookup for b, _ in found), hint
    )


def _short(title: str) -> str:
    title = re.sub(r"(?i)^(table )?\d+(\.\d+)*[.:)] +|[:：]$", "", title.strip("#* ")).strip()
    return title if len(title) <= _LONGEST_TITLE and not title.startswith("sep=") else ""


def _rows(block: Block, header: Header) -> list[RowReading]:
    """A name that stood in a merged cell is in only one of its rows, and so may be its tune-up."""
    rows: list[RowReading] = []
    for cells in block.rows:
        column = header.tune_up_lost(cells) if rows else None
        if column and column.index < len(rows[-1].cells) and (above := rows[-1].cells[column.index]).text:
            reading = header.read([above if n == column.index else cell for n, cell in enumerate(cells)])
            warning = f'The empty cell under "{column.header}" was taken as merged with the one above it.'
            rows.append(replace(reading, warnings=(*reading.warnings, warning)))
        else:
            rows.append(header.read(cells))
    name = next(filter(None, (row.transmitter.name for row in rows)), "") if header.has(NAME) else ""
    for n, (row, section) in enumerate(zip(rows, block.sections, strict=True)):
        own = any(cell.text for column, cell in zip(header.columns, row.cells, strict=False) if column.role == NAME)
        if own or not name or not header.has(NAME):  # otherwise the row would be named by its channel alone
            name = row.transmitter.name or name
        rows[n] = replace(row, transmitter=replace(row.transmitter, name=f"{_short(section)} {name}".strip()))
    return rows


def _readings(table: Table, label: str) -> list[ColumnReading]:
    keys = table.header.vocabulary.power
    deciding = Counter(row.power.deciding.printed.column.header for row in table.rows if row.power)
    readings = list(table.header.readings(label))
    for n, each in enumerate(readings):
        if each.role in keys.levels and sum(other.role in keys.levels for other in readings) > 1:
            count = deciding[each.header]
            use = (
                "decides" + (f" in {counted(count, 'row')}" if len(deciding) > 1 else "")
                if count
                else "does not decide"
            )
            readings[n] = replace(each, meaning=f"{each.meaning}, {use}")
    return readings


def _named(tables: list[Table]) -> tuple[Table, ...]:
    """Make names unique: by the table's title, then the antenna and frequency, then a number."""
    rows = [(table, row.transmitter) for table in tables for row in table.rows]
    names = [each.name or table.title for table, each in rows]
    frequency = tables[0].header.vocabulary.power.frequency
    additions = [
        [table.title for table, _ in rows],
        [each.antenna for _, each in rows],
        [next((entry.text for entry in each.entries if entry.key == frequency), "") for _, each in rows],
    ]
    for step, words in enumerate(additions):
        kinds: dict[str, set[str]] = {}
        for name, word in zip(names, words, strict=True):
            kinds.setdefault(name, set()).add(word)
        for n, (name, word) in enumerate(zip(names, words, strict=True)):
            if (not name or len(kinds[name]) > 1) and word != name:
                names[n] = (f"{name} {word}" if step else f"{word} {name}").strip()
    names = [name or "Transmitter" for name in names]
    counts, taken, seen = Counter(names), set(names), Counter[str]()
    for n, name in enumerate(list(names)):
        while counts[name] > 1 and names[n] in taken:
            seen[name] += 1
            names[n] = f"{name} ({seen[name]})"
    fresh = iter(names)
    return tuple(
        replace(t, rows=tuple(replace(r, transmitter=replace(r.transmitter, name=next(fresh))) for r in t.rows))
        for t in tables
    )
