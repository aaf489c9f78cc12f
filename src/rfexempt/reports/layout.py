"""Plain-text tables and paragraphs. Users' text is made printable here."""

import shutil
import textwrap
import unicodedata
from collections.abc import Collection, Sequence

from rfexempt.support.errors import printable


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def table(header: Sequence[str], rows: Sequence[Sequence[str]], right: Collection[str] = ()) -> list[str]:
    """Columns named in `right` are aligned right. A column with nothing in it is left out."""
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    kept = [index for index in range(len(header)) if any(row[index] for row in rows)]
    widths = {index: max(width_of(row[index]) for row in cells) for index in kept}

    def line(row: Sequence[str]) -> str:
        pads = {index: " " * (widths[index] - width_of(row[index])) for index in kept}
        return "  ".join(pads[i] + row[i] if header[i] in right else row[i] + pads[i] for i in kept).rstrip()

    return [line(cells[0]), "  ".join("-" * widths[index] for index in kept), *map(line, cells[1:])]


def _width() -> int:
    return min(max(shutil.get_terminal_size((120, 0)).columns, 60), 120)


def grid(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """A table that is cut into as many as it takes to fit, each with the first column and a blank line after it."""
    widths = [max(width_of(row[index]) for row in (header, *rows)) + 2 for index in range(len(header))]
    blocks: list[list[int]] = []
    for index in range(1, len(header)):
        if not blocks or sum(widths[each] for each in (*blocks[-1], index)) - 2 > _width():
            blocks.append([0])
        blocks[-1].append(index)
    tables = (table([header[i] for i in block], [[row[i] for i in block] for row in rows]) for block in blocks)
    return [line for lines in tables for line in (*lines, "")]


def paragraph(text: str, first: str = "", rest: str | None = None) -> list[str]:
    """Wrap text after the prefix `first`; further lines are indented to match."""
    indent = " " * len(first) if rest is None else rest
    return textwrap.wrap(
        printable(text),
        _width(),
        initial_indent=first,
        subsequent_indent=indent,
        break_on_hyphens=False,
        break_long_words=False,
    )
