"""Tables with no upright lines: where one ends, and which of its lines make a row."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from rfexempt.documents.pdf.bands import Piece, column_of
from rfexempt.documents.pdf.lines import Line, entry_of
from rfexempt.documents.pdf.page import Box, PageTable, around
from rfexempt.documents.plain_text.alignment import MOST_COLUMNS, Phrase, Slot, has_figures, in_columns, text_of
from rfexempt.documents.plain_text.prose import is_figure, is_sentence

_WIDEST_PITCH = 3.3  # from one row to the next, in sizes of the font
_WRAP_PITCH = 1.7
_SLACK = 1.5


def is_row(line: Line) -> bool:
    return 1 < len(line.phrases) <= MOST_COLUMNS


def extent(lines: Sequence[Line], start: int, floor: int, rules: Sequence[Box]) -> range:
    """The lines of the table whose first row is at `start`. Its headings may begin as far up as `floor`."""
    end, rows = start + 1, [lines[start]]
    while end < len(lines) and _goes_on(lines, end, rows, rules):
        rows += [lines[end]] * is_row(lines[end])
        end += 1
    while start > floor and len(rows) > 1 and _heads(lines[start - 1], lines[start], rows, rules):
        start -= 1
    return range(start, end)


def _pitch(above: Line, below: Line) -> float:
    return (below.baseline - below.above - above.baseline - above.below) / max(above.size, below.size)


def wraps(above: Line, below: Line) -> bool:
    """Whether two lines are as close as those of one text."""
    return _pitch(above, below) < _WRAP_PITCH


def _between(rules: Sequence[Box], above: float, below: float, box: Box) -> list[Box]:
    return [r for r in rules if above < r.top < below and min(r.right, box.right) > max(r.left, box.left)]


def _crossings(line: Line, row: Line) -> int:
    """How many phrases of either line lie across two of the other's."""
    return sum(
        sum(p[0].left < q[-1].right and q[0].left < p[-1].right for q in other.phrases) > 1
        for own, other in ((line, row), (row, line))
        for p in own.phrases
    )


def _fits(line: Line, rows: Sequence[Line]) -> bool:
    """Whether a line of one phrase keeps to a column."""
    fullest = max(rows[-8:], key=lambda row: len(row.phrases))
    return not _crossings(line, fullest) and line.box.left > min(row.box.left for row in rows[-8:]) - 3 * line.size


def _goes_on(lines: Sequence[Line], at: int, rows: list[Line], rules: Sequence[Box]) -> bool:
    line, last = lines[at], rows[-1]
    if not _is_near(lines[at - 1], line, last, rules):
        return False
    pitch = _pitch(lines[at - 1], line)
    usual = max(_pitch(rows[-2], last), 1.2) if len(rows) > 1 else _WRAP_PITCH
    in_body = any(has_figures(row.phrases) for row in rows[-8:])
    if is_row(line):
        apart = pitch > 1.25 * usual
        headings = len(line.phrases) > 2 and not has_figures(line.phrases) and (apart or len(last.phrases) == 2)
        unlike = apart and len(line.phrases) != len(last.phrases) and _crossings(line, last) > 0
        inset = apart and not has_figures(line.phrases) and line.box.left > last.phrases[0][0].left + 2 * line.size
        return not (in_body and (headings or unlike or inset))
    following = next((x for x in lines[at + 1 : at + 2] if is_row(x) and _is_near(line, x, last, rules)), None)
    if _fits(line, rows) and pitch < _WRAP_PITCH:  # it may be the rest of a cell
        hangs = line.box.left > last.phrases[0][-1].right
        if hangs or pitch < 0.9 or (not in_body and (len(last.phrases) > 2 or following)):
            return True
        ruled_off = _between(rules, lines[at - 1].baseline, line.baseline, last.box)
        ruled_in = _between(rules, line.baseline, line.baseline + 2 * line.size, last.box)
        tight = len(rows) > 1 and pitch < 0.9 * min(map(_pitch, rows[-4:], rows[-4:][1:]))
        if in_body and not ruled_off and (ruled_in or (tight and not re.search("[:：=]", line.text))):
            return True
    if not following or is_sentence(line.text):
        return False
    if not in_body:
        return max(len(row.phrases) for row in rows) > 2
    # The name of a section, and no caption, if more of the same rows follow at the same distance.
    alike = same_columns(following, last) and (has_figures(following.phrases) or len(last.phrases) == 2)
    return alike and pitch < 1.3 * _pitch(line, following) + 0.3


def _is_near(above: Line, line: Line, row: Line, rules: Sequence[Box]) -> bool:
    """Rows may stand twice as far apart if they are plainly alike, or if one rule parts them."""
    pitch = _pitch(above, line)
    if not _WIDEST_PITCH < pitch < 2 * _WIDEST_PITCH:
        return pitch <= _WIDEST_PITCH
    parting = {round(rule.top / 4) for rule in _between(rules, above.baseline, line.baseline, row.box)}
    return len(parting) == 1 or (not parting and same_columns(line, row) and has_figures(line.phrases))


def same_columns(line: Line, row: Line) -> bool:
    return abs(len(line.phrases) - len(row.phrases)) <= len(row.phrases) // 3 and not _crossings(line, row)


def _heads(line: Line, below: Line, rows: Sequence[Line], rules: Sequence[Box]) -> bool:
    """Whether a line of one phrase is the top of a tall heading, or a heading over several columns."""
    box = around(row.box for row in rows)
    if any(rule.width > 0.8 * box.width for rule in _between(rules, line.baseline, below.baseline, box)):
        return False
    topped = any(r.width > 0.8 * box.width for r in _between(rules, line.baseline - 2 * line.size, line.baseline, box))
    inset = line.box.left > max(rows, key=lambda row: len(row.phrases)).phrases[0][-1].right
    narrow = line.box.width < 0.4 * box.width and abs(line.size - below.size) < 0.5 and not has_figures(below.phrases)
    pitch = _pitch(line, below)
    return narrow and (pitch < 0.9 or (inset and pitch < (2.2 if topped else 1.4)))


def unruled_table(lines: Sequence[Line], rules: Sequence[Box]) -> PageTable:
    phrases = [line.phrases for line in lines]
    slots = in_columns(phrases, _SLACK, touching=False)
    if len(slots[0]) > len(phrases[0]) and _is_typed(phrases):
        slots = [[Slot(words) for words in row] for row in phrases]
    width, box = len(slots[0]), around(line.box for line in lines)
    heads = _headings(lines, slots)
    rows, tops = [], []
    for group in _heading_rows(lines[:heads], slots[:heads], rules):
        own = [[slots[n][column] for n in group] for column in range(width)]
        rows.append([entry_of(s.words for s in each)._replace(merged=any(s.merged for s in each)) for each in own])
        tops.append(lines[group[0]].box.top)
    for band, ruled in _bands(lines, slots, range(heads, len(lines)), rules, box):
        if len(band) == 1 and _is_section(lines, slots, band[0]):
            rows.append([entry_of(lines[band[0]].phrases)._replace(merged=column > 0) for column in range(width)])
            tops.append(lines[band[0]].box.top)
            continue
        anchors = _anchors(lines, slots, band, ruled)
        figures = [Piece(_last_figure(lines[n]), lines[n].baseline, lines[n].size) for n in anchors]
        columns = []
        for column in range(width):
            pieces = [Piece(slots[n][column].words, lines[n].baseline, lines[n].size) for n in band]
            entries = column_of([piece for piece in pieces if piece.words], figures, ruled)
            columns.append([e._replace(merged=slots[n][column].merged) for e, n in zip(entries, anchors, strict=True)])
        rows += map(list, zip(*columns, strict=True))
        tops += [lines[n].box.top for n in anchors]
    edges = [_edges([row[column] for row in slots if not any(s.merged for s in row)]) for column in range(width)]
    # Forms set the colon after a label at a tab stop of its own.
    kept = [
        n for n in range(width) if not {row[n].text for row in rows if not row[n].merged} <= {"", ":", "："} or not n
    ]
    return PageTable(box, [[row[n] for n in kept] for row in rows], [edges[n] for n in kept], tops)


def _is_typed(rows: Sequence[list[Phrase]]) -> bool:
    """Whether full rows were parted with the space bar, which lines nothing up in a font of uneven widths."""
    if len({len(row) for row in rows}) > 1:
        return False
    edges = [[(p[0].left, p[-1].right, (p[0].left + p[-1].right) / 2) for p in row[1:]] for row in rows]
    cells = [cell for row in edges[1:] for cell in row]
    lined_up = sum(
        any(abs(a - b) < _SLACK for head in edges[0] for a, b in zip(cell, head, strict=True)) for cell in cells
    )
    return lined_up * 2 < len(cells)


def _last_figure(line: Line) -> Phrase:
    return next((words for words in reversed(line.phrases) if is_figure(text_of(words))), line.phrases[-1])


def _edges(slots: list[Slot]) -> tuple[float, float]:
    words = [word for slot in slots for word in slot.words]
    return min((word.left for word in words), default=0), max((word.right for word in words), default=0)


def _figures(row: Sequence[Slot]) -> int:
    return sum(is_figure(text_of(slot.words)) for slot in row if not slot.merged)


def _headings(lines: Sequence[Line], slots: Sequence[list[Slot]]) -> int:
    """How many lines stand above the first row of figures. A form of labels and values has none."""
    first = next((n for n, row in enumerate(slots) if _figures(row) and is_row(lines[n])), 0)
    while first > 1 and (_is_section(lines, slots, first - 1) or _is_top(lines, first - 1)):
        first -= 1
    form = len(slots[0]) < 3 or any(text_of(line.phrases[0]).endswith((":", "：")) for line in lines[:first])
    return 0 if form else first


def _is_top(lines: Sequence[Line], n: int) -> bool:
    """Whether a line is the top of a cell in the row below it, and not the foot of a heading."""
    return _pitch(lines[n], lines[n + 1]) < min(0.9, _pitch(lines[n - 1], lines[n]))


def _heading_rows(lines: Sequence[Line], slots: Sequence[list[Slot]], rules: Sequence[Box]) -> list[list[int]]:
    """Lines make one row unless a rule parts them or the upper one spans columns of the lower."""
    groups: list[list[int]] = []
    for n, line in enumerate(lines):
        spans = [c for m in (groups[-1] if groups else ()) for c, slot in enumerate(slots[m]) if slot.merged]
        under = any(slots[n][c].words and not slots[n][c].merged for c in spans)
        full = n > 0 and all(slot.words for row in slots[n - 1 : n + 1] for slot in row)
        wrapped = not full or any(re.match(r"[(\[a-z]", text_of(slot.words)) for slot in slots[n])
        parted = n > 0 and _between(rules, lines[n - 1].baseline, line.baseline, line.box)
        if not groups or under or parted or not wrapped or not wraps(lines[n - 1], line):
            groups.append([])
        groups[-1].append(n)
    return groups


def _bands(
    lines: Sequence[Line], slots: Sequence[list[Slot]], body: range, rules: Sequence[Box], box: Box
) -> list[tuple[list[int], bool]]:
    """The lines between rules that cross the whole table, and whether there are any such inside it."""
    bands, ruled = [[body[0]]], False
    for a, b in pairwise(body):
        crossing = _between(rules, lines[a].baseline, lines[b].baseline, box)
        whole = sum(rule.width for rule in crossing) > 0.9 * box.width and min(r.left for r in crossing) < box.left + 2
        ruled |= whole
        if whole or _is_section(lines, slots, a) or _is_section(lines, slots, b):
            bands.append([])
        bands[-1].append(b)
    return [(band, ruled) for band in bands]


def _is_section(lines: Sequence[Line], slots: Sequence[list[Slot]], n: int) -> bool:
    """Whether a line of one phrase stands as far from its neighbours as rows do."""
    if is_row(lines[n]) or n + 1 == len(lines):
        return False
    near = [_pitch(a, b) for a, b in pairwise(lines[max(n - 1, 0) : n + 2])]
    rows = [_pitch(a, b) for a, b in pairwise(lines) if has_figures(a.phrases[1:]) and has_figures(b.phrases[1:])]
    wrapped = re.match(r"[(\[a-z]", lines[n].text) or min(near) < 0.93 * (median(rows) if rows else max(near))
    return min(near) > 1 and not is_figure(lines[n].text) and (any(slot.merged for slot in slots[n]) or not wrapped)


def _anchors(lines: Sequence[Line], slots: Sequence[list[Slot]], band: list[int], ruled: bool) -> list[int]:
    """The lines that each make a row. The others hold the rest of a wrapped or centred cell."""
    filled = {n: sum(bool(slot.words) for slot in slots[n]) for n in band}
    anchors: list[int] = []
    for n in sorted(band, key=lambda n: (-_figures(slots[n]), -filled[n])):
        distance = min(
            (abs(lines[m].baseline - lines[n].baseline) / lines[n].size for m in anchors), default=float("inf")
        )
        taken = any(
            a.words and b.words for m in anchors if abs(m - n) < 3 for a, b in zip(slots[m], slots[n], strict=True)
        )
        if ruled:
            own = _figures(slots[n]) > (len(slots[n]) > 2) and distance > 0.9 and taken
        else:
            starts = filled[n] > 1 and (
                _figures(slots[n]) or (slots[n][0].words and not re.match(r"[(\[a-z]", lines[n].text))
            )
            own = distance > 2.6 or (distance > 0.9 and (bool(starts) or (_figures(slots[n]) > 0 and taken)))
        name_end = filled[n] == 1 and slots[n][0].words and distance < _WRAP_PITCH  # as in Band 2
        if not anchors or (own and not (name_end and not is_figure(text_of(slots[anchors[0]][0].words)))):
            anchors.append(n)
    return sorted(anchors)
