"""Mending the headers of a table pasted from Word, which loses the breaks and widths of its cells."""

from itertools import groupby

from rfexempt.devices.columns import Reader, is_figure
from rfexempt.devices.grids import Row

_HEADER_LINES = 30


def with_headers_mended(rows: list[Row], reader: Reader) -> list[Row]:
    """A header is changed only if that gives it exactly as many cells as the first row of figures under it."""
    mended: list[Row] = []
    above: list[Row] = []
    for row in rows:
        if not any(is_figure(cell.text) for cell in row):
            above.append(row)
            continue
        for start in range(max(0, len(above) - _HEADER_LINES), len(above)):
            if 1 < len(above[start]) < len(row) and (header := _mended(above[start:], len(row), reader)):
                above[start:] = header
                break
        mended += [*above, row]
        above = []
    return mended + above


def _mended(lines: list[Row], width: int, reader: Reader) -> list[Row] | None:
    if not all(any(cell.text for cell in line) for line in lines):
        return None
    first, rest = lines[0], lines[1:]
    while rest and len(rest[0]) < width and (len(first) < width or rest[0][0].text.startswith(("(", "["))):
        more, *rest = rest
        first = [*first[:-1], first[-1]._replace(text=f"{first[-1].text} {more[0].text}".strip()), *more[1:]]
    if len(first) < width and len(rest) == 1:
        first = _spread(first, rest[0], reader)
    known = sum(reader.column(n, cell.text, cell.place, ()).is_input for n, cell in enumerate(first))
    return [first, *rest] if len(first) == width and len(rest) < 2 and known > 1 else None


def _spread(upper: Row, units: Row, reader: Reader) -> Row:
    """Stretch the upper headings over a row of units. Neighbouring units of one kind share a heading."""

    def kind(position: int) -> object:
        symbols = reader.column(position, units[position].text, units[position].place, ()).units
        unit = reader.vocabulary.units.find(symbols[0]) if symbols else None
        return unit.dimension if unit else position

    spans = [len(list(group)) for _, group in groupby(range(len(units)), kind)]
    if len(spans) != len(upper):
        return upper
    return [cell._replace(merged=copy > 0) for cell, span in zip(upper, spans, strict=True) for copy in range(span)]
