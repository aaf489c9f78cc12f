"""Tables whose cells are drawn. Only lines part cells: Word shades a cell in several pieces."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import mean
from typing import NamedTuple

from pdfplumber.table import merge_edges
from pdfplumber.utils.clustering import cluster_list

from rfexempt.documents.pdf.bands import Piece, column_of, stacked_rows, unbroken
from rfexempt.documents.pdf.lines import Line, entry_of, turned_lines
from rfexempt.documents.pdf.page import Box, Entry, Glyph, PageTable, around
from rfexempt.documents.plain_text.alignment import MOST_COLUMNS, text_of
from rfexempt.documents.plain_text.prose import is_figure

_TOUCH = 2.6  # lines this near meet
_DOUBLE = 3.6  # parallel lines this near are one border
_TALLEST_ROW = 90
_MOST_RULES = 2000  # more are a drawing
_MOST_CELLS = 20_000


class _Area(NamedTuple):
    """A cell as it is drawn, with the rows and columns that it spans."""

    rows: range
    columns: range
    glyphs: list[Glyph]


def joined_rules(rules: Sequence[Box]) -> list[Box]:
    """Borders are drawn a cell or a dash at a time."""
    edges = [
        {"orientation": "h" if r.width else "v", "object_type": "line", "x0": r.left, "x1": r.right}
        | {"top": r.top, "bottom": r.bottom, "width": r.width, "height": r.height}
        for r in set(rules)
        if r.width + r.height > 0.3
    ]
    whole = (Box(e["x0"], e["top"], e["x1"], e["bottom"]) for e in merge_edges(edges, 0.7, 0.7, 3.2, 3.2))
    return [rule for rule in whole if rule.width + rule.height > 5]


def frames(rules: Sequence[Box]) -> list[list[Box]]:
    """The sets of rules that meet one another, the smallest first, so that a table comes before one that holds it."""
    level = sorted((rule for rule in rules if rule.width > rule.height), key=lambda rule: rule.top)
    upright = [rule for rule in rules if rule.width <= rule.height]
    if max(len(level), len(upright)) > _MOST_RULES:
        return []
    heights = [rule.top for rule in level]
    sets: dict[Box, list[Box]] = {rule: [rule] for rule in rules}
    for rule in upright:
        for other in level[bisect_left(heights, rule.top - _TOUCH) : bisect_right(heights, rule.bottom + _TOUCH)]:
            if other.left - _TOUCH <= rule.left <= other.right + _TOUCH and sets[other] is not sets[rule]:
                small, large = sorted((sets[other], sets[rule]), key=len)
                large += small
                sets.update(dict.fromkeys(small, large))
    found = {id(each): each for each in sets.values() if len(each) > 2}.values()
    loose = [rule for rule in upright if len(sets[rule]) == 1]
    for frame in found:
        box, lefts = around(frame), {round(rule.left) for rule in frame if rule.height}
        frame += [rule for rule in loose if round(rule.left) in lefts and rule.within(box) == rule]
    return sorted(found, key=lambda each: around(each).width * around(each).height)


def ruled_tables(
    frame: list[Box], glyphs: Sequence[Glyph], quarters: int
) -> tuple[list[PageTable], list[Glyph]] | None:
    """The tables that a frame draws, and the glyphs that they took. None if it is a box around something else."""
    box = around(frame)
    level, upright = [r for r in frame if r.width > r.height], [r for r in frame if r.width <= r.height]
    xs = _positions([box.left, box.right, *(rule.left for rule in upright)])
    ys = _positions([box.top, box.bottom, *(rule.top for rule in level)])
    # Where there is no rule between rows, a cell that spans columns shows by a break in the upright one.
    ends = (end for rule in upright for end in (rule.top, rule.bottom))
    ys = sorted(ys + _positions([end for end in ends if min(abs(end - y) for y in ys) > 6]))
    inside = [glyph for glyph in glyphs if box.holds(*glyph.middle(quarters))]
    if not 2 < len(xs) <= MOST_COLUMNS or len(ys) < 2 or len(xs) * len(ys) > _MOST_CELLS:
        return None
    # Headings may stand on end, so the figures tell which way up the table is.
    telling = [glyph for glyph in inside if glyph.text.isdigit()] or inside
    if sum(glyph.quarters == quarters for glyph in telling) * 2 < max(len(telling), 1):
        return None
    areas = _areas(_walls(upright, xs, ys), _walls([rule.turned(-1) for rule in level], [-y for y in ys], xs))
    for run in _runs(inside, xs, quarters):
        x, y = _anchor(run, xs, quarters)
        areas[_index(ys, y)][_index(xs, x)].glyphs.extend(run)
    lines = {id(area): turned_lines(area.glyphs) for row in areas for area in row}
    if sum(any(_has_columns(lines[id(a)], 1) and len(a.columns) == 1 for a in row) for row in areas) * 2 >= len(areas):
        return None
    tables = []
    for is_text, part in groupby(range(len(areas)), lambda n: _is_text(areas[n], lines[id(areas[n][0])], xs, ys)):
        numbers = list(part)
        if is_text:
            for n in numbers:
                areas[n][0].glyphs.clear()
            continue
        bands = [(max(top, ys[n]), row) for n in numbers for top, row in _band(n, areas[n], lines, xs)]
        if bands := [(top, row) for top, row in bands if any(entry.text and not entry.continued for entry in row)]:
            tables.append(_table(box._replace(top=ys[numbers[0]], bottom=ys[numbers[-1] + 1]), bands, xs))
    taken = [glyph for area in {id(area): area for row in areas for area in row}.values() for glyph in area.glyphs]
    return (tables, taken) if tables else None


def _is_text(row: list[_Area], lines: list[Line], xs: list[float], ys: list[float]) -> bool:
    """Whether a cell across the whole frame is a page within a border, or holds a table with no lines."""
    area = row[0]
    tall = ys[area.rows[-1] + 1] - ys[area.rows[0]] > _TALLEST_ROW
    return len(area.columns) == len(row) and (tall or _has_columns(lines, 2)) and not _keeps_to_columns(area, lines, xs)


def _table(box: Box, bands: list[tuple[float, list[Entry]]], xs: list[float]) -> PageTable:
    kept = [n for n in range(len(xs) - 1) if _is_column([row[n] for _, row in bands], xs[n + 1] - xs[n])]
    rows = [[row[n] for n in kept] for _, row in bands]
    return PageTable(box, rows, [(xs[n], xs[n + 1]) for n in kept], [top for top, _ in bands])


def _positions(values: list[float]) -> list[float]:
    return [mean(cluster) for cluster in cluster_list(values, _DOUBLE)]


def _index(edges: list[float], at: float) -> int:
    return min(max(bisect_right(edges, at) - 1, 0), len(edges) - 2)


def _runs(glyphs: list[Glyph], xs: list[float], quarters: int) -> list[list[Glyph]]:
    """Those that were painted as one text. It belongs to one cell, even if it is too wide for that."""
    runs = [glyphs[:1]]
    for last, glyph in pairwise(glyphs):
        gap = (glyph.left - last.right) / glyph.size
        level = glyph.quarters == last.quarters == quarters and abs(glyph.baseline - last.baseline) < 0.5
        walled = _index(xs, last.right - 0.5) != _index(xs, glyph.left + 0.5)
        if not level or not -0.2 < gap < (0.4 if glyph.spaced else 0.04 if walled else 0.13):
            runs.append([])
        runs[-1].append(glyph)
    return runs


def _anchor(run: list[Glyph], xs: list[float], quarters: int) -> tuple[float, float]:
    """The point that is surely in its cell: its start if that is just past a border, and else its middle."""
    (first, y), (last, _) = run[0].middle(quarters), run[-1].middle(quarters)
    return first if first - xs[_index(xs, first)] < 12 else (first + last) / 2, y


def _walls(upright: list[Box], xs: list[float], ys: list[float]) -> list[list[bool]]:
    """For each of `xs`, whether a rule stands there between each two of `ys`."""
    walls = [[False] * (len(ys) - 1) for _ in xs]
    for rule in upright:
        wall = walls[min(range(len(xs)), key=lambda n: abs(xs[n] - rule.left))]
        for n, (top, bottom) in enumerate(pairwise(ys)):
            wall[n] |= min(bottom, rule.bottom) - max(top, rule.top) > 0.6 * (bottom - top)
    return walls


def _areas(upright: list[list[bool]], level: list[list[bool]]) -> list[list[_Area]]:
    """The cell at each row and column."""
    bands: list[list[range]] = []
    for row in range(len(level) - 1):
        cuts = [0, *(n for n in range(1, len(upright) - 1) if upright[n][row]), len(upright) - 1]
        bands.append([range(a, b) for a, b in pairwise(cuts)])
    areas: list[list[_Area]] = []
    for row, band in enumerate(bands):
        areas.append([])
        for columns in band:
            if row and row in areas[row - 1][columns[0]].rows:
                area = areas[row - 1][columns[0]]
            else:
                end = row + 1
                while end < len(bands) and columns in bands[end] and not any(level[end][n] for n in columns):
                    end += 1
                area = _Area(range(row, end), columns, [])
            areas[-1] += [area] * len(columns)
    return areas


def _has_columns(lines: list[Line], least: int) -> bool:
    """Whether so many lines hold figures with wide gaps between them."""
    return sum(sum(is_figure(text_of(phrase)) for phrase in line.phrases) > 1 for line in lines) >= least


def _keeps_to_columns(area: _Area, lines: list[Line], xs: list[float]) -> bool:
    """Whether what looks like one wide cell holds several, each between the lines that other rows have."""
    ends = [(_index(xs, p[0].left + 1), _index(xs, p[-1].right - 1)) for line in lines for p in line.phrases]
    several = len(set(ends)) > (1 if _has_columns(lines, 1) else 2) and not any("☐" in line.text for line in lines)
    apart = all(len({_index(xs, p[0].left + 1) for p in line.phrases}) == len(line.phrases) for line in lines)
    return len(area.columns) > 1 and several and apart and sum(a != b for a, b in ends) * 8 <= len(ends)


def _band(
    n: int, row: list[_Area], lines: dict[int, list[Line]], xs: list[float]
) -> Iterator[tuple[float, list[Entry]]]:
    """The rows between two rules, each with its top."""
    cells = [_pieces(area, column, lines[id(area)], xs) for column, area in enumerate(row)]
    own = [pieces for (pieces, copy), area in zip(cells, row, strict=True) if len(area.rows) == 1 and not copy]
    anchors = stacked_rows(own)
    columns = []
    for (pieces, copy), area in zip(cells, row, strict=True):
        if anchors and len(area.rows) == 1:
            column = column_of(pieces, anchors, ruled=True)
        else:
            entry = entry_of(piece.words for piece in pieces)
            column = [entry._replace(continued=n > area.rows[0] or m > 0) for m in range(len(anchors) or 1)]
        columns.append([entry._replace(merged=copy) for entry in column])
    for m, entries in enumerate(zip(*columns, strict=True)):
        yield (anchors[m - 1].baseline + 2 if m else float("-inf")), list(entries)


def _pieces(area: _Area, column: int, lines: list[Line], xs: list[float]) -> tuple[list[Piece], bool]:
    """The lines of a cell, and whether they are a copy. A row with no upright rules keeps the columns of the rest."""
    if _keeps_to_columns(area, lines, xs):
        own = (
            (line, [w for p in line.phrases if _index(xs, (p[0].left + p[-1].right) / 2) == column for w in p])
            for line in lines
        )
        return [Piece(words, line.baseline, line.size) for line, words in own if words], False
    width = xs[area.columns[-1] + 1] - xs[area.columns[0]]
    pieces = [Piece(line.words, line.baseline, line.size) for line in lines]
    return unbroken(pieces, width), column > area.columns[0]


def _is_column(entries: list[Entry], width: float) -> bool:
    """Not one that exists only because the borders of two rows are slightly out of line."""
    if any(entry.text and not entry.merged for entry in entries):
        return True
    return width > 6 and not any(entry.merged for entry in entries)
