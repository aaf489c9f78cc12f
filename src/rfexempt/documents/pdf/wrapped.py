"""Cells of several lines in a table with no borders, told by the order in which they were painted.

Word processors paint a row cell by cell, each from its first line to its last. So the rest of a cell comes before the
cell to its right, while the next row comes after it. Where a page was painted in another order, its lines stay apart.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexempt.documents.pdf.lines import Line, entry_of
from rfexempt.documents.plain_text.alignment import Phrase, Word, is_whole_figure

_WRAP_PITCH = 1.9  # in sizes of the font
_LEVEL = 0.3
_MOST_LINES = 12


class _Part(NamedTuple):
    words: Phrase
    line: Line


class _Cell(list[_Part]):
    @property
    def left(self) -> float:
        return min(part.words[0].left for part in self)

    @property
    def right(self) -> float:
        return max(part.words[-1].right for part in self)

    @property
    def levels(self) -> tuple[float, float, float]:
        """Of its first line, its middle and its last line."""
        first, last = self[0].line.baseline, self[-1].line.baseline
        return first, (first + last) / 2, last

    @property
    def figures(self) -> int:
        return sum(is_whole_figure(part.words) for part in self)


def with_cells_whole(lines: Sequence[Line]) -> list[Line]:
    """The lines, with each row whose cells wrap made into one."""
    parts = sorted((_Part(words, line) for line in lines for words in line.phrases), key=lambda p: p.words[0].order)
    moved: set[int] = set()
    whole: list[Line] = []
    for row in _rows(parts):
        if len(row) > 1 and len({part.line.baseline for cell in row for part in cell}) > 1 and not _are_columns(row):
            moved.update(id(part.words) for cell in row for part in cell)
            whole += _lines(row)
    rest = (line._replace(phrases=[words for words in line.phrases if id(words) not in moved]) for line in lines)
    return _merged([*whole, *(line for line in rest if line.phrases)])


def _rows(parts: Sequence[_Part]) -> Iterator[list[_Cell]]:
    row: list[_Cell] = []
    for part in parts:
        left, size = part.words[0].left, part.line.size
        if row and _is_below(part, row[-1][-1]) and (len(row) == 1 or left > row[-2].right):
            row[-1].append(part)
            continue
        if len(row) > 1 and row[-1][-1].line is part.line and row[-1][-1].words[-1].right < left < row[-1].right:
            start = row[-1].pop()  # it was no line of the heading above it, but the first of two under it
            yield _trimmed(row)
            row = [_Cell([start])]
        if len(row) == 1 and left > row[0][-1].words[-1].right:
            # What stood above the first cell, such as a caption, was taken for its first lines.
            while len(row[0]) > 1 and (row[0].right > left or row[0].levels[0] < part.line.baseline - 6 * size):
                del row[0][0]
        if row and left > row[-1].right and -6 < (part.line.baseline - row[-1].levels[1]) / size < 6:
            row.append(_Cell([part]))
        else:
            yield _trimmed(row)
            row = [_Cell([part])]
    yield _trimmed(row)


def _is_below(part: _Part, above: _Part) -> bool:
    overlap = min(part.words[-1].right, above.words[-1].right) > max(part.words[0].left, above.words[0].left) - 1
    return overlap and 0.5 < (part.line.baseline - above.line.baseline) / part.line.size < _WRAP_PITCH


def _trimmed(row: list[_Cell]) -> list[_Cell]:
    """The first cell keeps only the lines with which it is level with the others."""
    if len(row) < 2:
        return row
    top, slack = min(cell.levels[0] for cell in row[1:]), _LEVEL * row[0][0].line.size
    at_foot = len({len(cell) for cell in row[1:]}) > 1 and _spread(row[1:], 2) < slack
    while len(row[0]) > 1 and row[0].levels[0] < top - slack:
        centred = any(abs(row[0].levels[1] - cell.levels[1]) < slack for cell in row[1:])
        if centred or (at_foot and _spread(row, 2) < slack and len(row[0]) < 4):
            break
        del row[0][0]
    return row[1:] if row[0].levels[2] < top - 2 * slack else row


def _spread(cells: Sequence[_Cell], level: int) -> float:
    return max(cell.levels[level] for cell in cells) - min(cell.levels[level] for cell in cells)


def _are_columns(row: list[_Cell]) -> bool:
    """Whether what was painted from top to bottom is no cell, but a column of several rows."""
    labels = sum(part.words[-1].text.endswith((":", "：")) for part in row[0])
    even = len(row[0]) > 1 and len({len(cell) for cell in row}) == 1 and any(cell.figures for cell in row)
    return labels > 1 or even or any(cell.figures > 1 or len(cell) > _MOST_LINES for cell in row)


def _lines(row: list[_Cell]) -> Iterator[Line]:
    """A cell that is not level with the figures of its row spans the rows below, and stays where its middle is."""
    size, figures = row[0][0].line.size, [cell for cell in row if cell.figures == len(cell)]
    if figures:
        level = min(cell.levels[0] for cell in figures)
        own = [cell for cell in row if any(abs(each - level) < _LEVEL * size for each in cell.levels)]
    else:
        level = min(cell.levels[0] for cell in row)
        own = [cell for cell in row if any(_touch(cell, other, size) for other in row if other is not cell)]
    for cells, baseline in [(own, level), *(([cell], cell.levels[1]) for cell in row if cell not in own)]:
        if cells:
            above, below = baseline - min(c.levels[0] for c in cells), max(c.levels[2] for c in cells) - baseline
            bold = all(part.line.bold for cell in cells for part in cell)
            yield Line([_phrase(cell) for cell in cells], baseline, size, bold, above, below)


def _touch(cell: _Cell, other: _Cell, size: float) -> bool:
    return cell.levels[0] < other.levels[2] + 1.3 * size and other.levels[0] < cell.levels[2] + 1.3 * size


def _phrase(cell: _Cell) -> Phrase:
    if len(cell) == 1:
        return cell[0].words
    text, doubt, *_ = entry_of(part.words for part in cell)
    return [Word(text, cell.left, cell.right, doubt, cell[0].words[0].order)]


def _merged(lines: list[Line]) -> list[Line]:
    """From top to bottom, with those at one level as one."""
    merged: list[Line] = []
    for line in sorted(lines, key=lambda line: line.baseline):
        if merged and line.baseline - (last := merged[-1]).baseline < _LEVEL * line.size:
            phrases = sorted(last.phrases + line.phrases, key=lambda words: words[0].left)
            merged[-1] = last._replace(
                phrases=phrases, above=max(last.above, line.above), below=max(last.below, line.below)
            )
        else:
            merged.append(line)
    return merged
