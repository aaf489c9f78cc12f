"""Finding the tables among the rows of a sheet or text: their titles, headers and extent."""

import re
from dataclasses import dataclass, field, replace

from rfexempt.devices.columns import Reader, is_figure
from rfexempt.devices.grids import Cell, Row
from rfexempt.devices.vocabulary import LABELS, words_of
from rfexempt.support.errors import Place

_HEADER_ROWS = 4


@dataclass
class Block:
    """A table of any kind. `passed_over` are lines within it that are no rows. A lookup has figures as headers.

    `continued` is the place of a table without a header, whose rows were added to these.
    """

    title: str
    header: Row
    rows: list[Row] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)
    passed_over: list[Cell] = field(default_factory=list)
    lookup: bool = False
    sideways: bool = False
    continued: Place | None = None

    @property
    def place(self) -> Place:
        place = next((cell.place for cell in self.header if cell.text), self.header[0].place)
        return replace(place, label="" if place.line else re.sub(r", row \d+, column \d+$", "", place.label))


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell.text and not cell.merged]


def _has_figures(row: Row) -> bool:
    return any(is_figure(cell.text) or cell.problem for cell in row)


def _roles(row: Row, reader: Reader) -> list[str]:
    cells = [(n, cell) for n, cell in enumerate(row) if cell.text and len(cell.text.split()) <= 14]
    return [role for n, cell in cells if (role := reader.column(n, cell.text, cell.place, ()).role)]


def _input_of(row: Row, reader: Reader) -> str:
    """The input that the row's first cell names."""
    cells = _filled(row)
    if len(cells) < 2 or is_figure(cells[0].text) or len(cells[0].text.split()) > 10:
        return ""
    if re.search(r"(?i)\d ?[kMG]Hz", cells[0].text):  # a transmitter's name, not a header
        return ""
    column = reader.column(-1, cells[0].text, cells[0].place, ())
    return column.role if column.is_input else ""


def _joined(rows: list[Row]) -> Row:
    """One header from several rows."""
    joined = []
    for n in range(max(map(len, rows))):
        cells = [row[n] for row in rows if n < len(row)]
        joined.append(Cell(" ".join(dict.fromkeys(cell.text for cell in cells if cell.text)), cells[0].place))
    return joined


def _sideways(rows: list[Row], start: int, reader: Reader) -> tuple[Block, int] | None:
    """A table with one transmitter in each column, and the position after it."""
    upright = (reader.column(n, cell.text, cell.place, ()) for n, cell in enumerate(rows[start]) if n)
    if not _has_figures(rows[start]) and len({each.role for each in upright if each.is_input}) > 1:
        return None
    end = start
    while end < min(len(rows), start + 60) and len(cells := _filled(rows[end])) > 1 and not is_figure(cells[0].text):
        end += 1
    roles = [_input_of(row, reader) for row in rows[start:end] if _has_figures(row)]
    if len(set(roles) - {""}) < 2 or not set(roles) & set(reader.vocabulary.power.levels):
        return None
    own = rows[start:end]
    left = min(next(n for n, cell in enumerate(row) if cell.text) for row in own)
    turned = [
        [row[n] if n < len(row) else Cell("", row[-1].place) for row in own] for n in range(left, max(map(len, own)))
    ]
    turned = [row for row in turned if _filled(row)]
    units = [row for row in turned[1:] if not _has_figures(row) and len(_roles(row, reader)) > 1]
    header = _joined([turned[0], *units])
    if not _has_figures(own[0]) and not _roles(header[:1], reader):
        header[0] = header[0]._replace(text="Name")
    body = [row for row in turned[1:] if row not in units]
    return Block("", header, body, [""] * len(body), sideways=True), end


def _opens_table(block: Block | None, row: Row, after_gap: bool, reader: Reader) -> bool:
    """Whether a row without figures is a header."""
    if block is None:
        return True
    known = len(_roles(row, reader))
    unlike = after_gap and (known > 0 or len(row) != len(block.header))
    return (known > 1 or unlike) and not _is_row_of(block, row, reader)


def _headed(rows: list[Row], start: int, reader: Reader) -> tuple[Block, int]:
    """A table with a header of one or more rows, and the position after the header."""
    end = start + 1
    for row in rows[end : end + _HEADER_ROWS]:
        cells = _filled(row)
        if not cells or _has_figures(row) or (len(cells) == 1 and row[0].text and row[0].text[0] not in "(["):
            break
        # "Wi-Fi, TBD, TBD" is a transmitter still to be filled in, and no part of the header.
        named = row[0].text not in ("", rows[end - 1][0].text)
        if named and len(cells) > 1 and not _roles(row[1:], reader) and _roles(rows[start], reader):
            break
        end += 1
    heads = rows[start:end]
    while len(heads) > 1 and len(_roles(heads[0], reader)) < 2 <= len(_roles(heads[1], reader)):
        if len(_filled(heads[0])) > 2 or any(cell.merged for cell in heads[0]) or not heads[0][0].text:
            break
        heads = heads[1:]  # a line such as "Product, Sensor" above the header
    return Block("", _joined(heads)), end


def find_blocks(rows: list[Row], title: str, reader: Reader) -> list[Block]:
    blocks: list[Block] = []
    block: Block | None = None
    vocabulary, position, after_gap, section = reader.vocabulary, 0, True, ""
    lines: list[Cell] = []
    while position < len(rows):
        row, cells = rows[position], _filled(rows[position])
        position += 1
        if not cells:
            after_gap = True
            continue
        figures = _has_figures(row)
        remark = bool(vocabulary.marks["remark"].match(words_of(cells[0].text[:40])))
        wordy = (
            not figures
            and (remark or max(len(cell.text.split()) for cell in cells) > 14)
            and len(_roles(row, reader)) < 3
        )
        if wordy or (len(cells) == 1 and not (block and re.fullmatch(r"[-+\d.,]+", cells[0].text))):
            lines.append(cells[0])
            title, after_gap = cells[0].text, True
            continue
        fresh, end = None, position
        if (after_gap or block is None or not figures) and (turned := _sideways(rows, position - 1, reader)):
            fresh, end = turned
        elif figures:
            following = _filled(rows[position]) if position < len(rows) else []
            numbers = [cell for cell in cells[1:] if is_figure(cell.text)]
            axis = _input_of(row, reader) in (vocabulary.power.frequency, vocabulary.power.distance)
            if axis and len(numbers) > 1 and following and is_figure(following[0].text):
                fresh = Block("", row, lookup=True)
            elif block is None:
                fresh = Block("", [Cell("", cell.place) for cell in row], [row], [""])
        elif _opens_table(block, row, after_gap, reader):
            fresh, end = _headed(rows, position - 1, reader)
        if fresh is not None:
            fresh.title, position = title, end
            if (
                block is not None
                and not fresh.rows
                and [c.text for c in fresh.header] == [c.text for c in block.header]
                and not lines
            ):
                fresh.title = block.title
            if block is not None:
                block.passed_over += [line for line in lines if looks_like_row(line.text)]
            blocks.append(fresh)
            block, section = None if fresh.sideways else fresh, ""
        elif block is not None:
            if lines:
                section = lines[-1].text
                block.passed_over += lines
            block.rows.append(row)
            block.sections.append(section)
        lines, after_gap = [], False
    if block is not None:
        block.passed_over += [line for line in lines if looks_like_row(line.text)]
    return blocks


def joined_on(blocks: list[Block]) -> list[Block]:
    """A table that goes on after a page break, or on the next sheet, may not repeat its header."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        headless = not any(cell.text for cell in block.header)
        if (
            last
            and headless
            and last.rows
            and not (last.lookup or last.sideways)
            and _alike(last.rows[-1], block.rows[0])
        ):
            last.rows += block.rows
            last.sections += block.sections
            last.passed_over += block.passed_over
            last.continued = block.place
        else:
            joined.append(block)
    return joined


def _alike(one: Row, other: Row) -> bool:
    pairs = zip(one, other, strict=False)
    return len(one) == len(other) > 2 and all(
        is_figure(a.text) == is_figure(b.text) for a, b in pairs if a.text and b.text
    )


def prose_in(rows: list[Row]) -> list[Cell]:
    return [cells[0] for cells in map(_filled, rows) if len(cells) == 1]


def looks_like_row(text: str) -> bool:
    """A row that has lost its separators, or has other ones."""
    words = [word for word in re.split(r"[\s;|]+|,(?!\d{1,2}\b)", text) if word]
    numbers = sum(bool(re.fullmatch(r"[-+<]?[\d.,±]+", word)) for word in words)
    return "=" not in text and (numbers >= max(3, len(words) / 2) or bool(re.search(r"(?:[,;][-\d.]+){3}", text)))


def _is_row_of(block: Block | None, row: Row, reader: Reader) -> bool:
    """Whether a row without figures is a transmitter still to be filled in, such as "Wi-Fi mode, TBD, TBD"."""
    if block is None or len(row) != len(block.header) or block.lookup:
        return False
    if sum(reader.vocabulary.says("paperwork", words_of(cell.text[:40])) for cell in row) > 1:
        return False
    columns = [reader.column(n, cell.text, cell.place, ()) for n, cell in enumerate(block.header)]
    under = [row[each.index] for each in columns if each.is_input]
    roles = [role for role in _roles(under, reader) if role not in LABELS]
    return bool(under) and not roles and len(_roles(row, reader)) < 3
