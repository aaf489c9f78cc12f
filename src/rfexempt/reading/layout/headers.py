"""Finding a table's header among the rows of a grid, and the tables that stand side by side in one."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from rfexempt.documents.model import Cell, Row
from rfexempt.reading.layout.rows import filled, has_figures, is_value, is_wordy, joined, known_roles, leading_label
from rfexempt.reading.words.labels import Lexicon, is_figure, unit_alone
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import CHANNEL, NAME, NOT_INPUTS, OUTPUTS, words_of

_HEADER_ROWS = 5
_PASTED_LINES = 30


class Header(NamedTuple):
    """`height` is the number of rows that it took. A header that is an `axis` of figures heads a reprinted grid."""

    cells: Row
    height: int
    axis: bool = False


def header_at(rows: Sequence[Row], lexicon: Lexicon) -> Header | None:
    """The header that opens these rows, if they open with one."""
    vocabulary, heads = lexicon.vocabulary, list[Row]()
    if len(rows) > 2 and has_figures(rows[0]) and known_roles(rows[0][:1], lexicon) == [CHANNEL]:
        frequencies = known_roles(rows[1][:1], lexicon) == [vocabulary.power.frequency] and has_figures(rows[1])
        if frequencies and (header := header_at(rows[1:], lexicon)):  # they say more than the channels' numbers
            return header._replace(height=header.height + 1)
    for row, below in zip(rows[:_HEADER_ROWS], [*rows[1:], []], strict=False):
        if has_figures(row):
            if axis := _axis(row, heads, below, lexicon):
                if is_figure(filled(below)[0].text):
                    return Header(_one_row([*heads, row], lexicon), len(heads) + 1, axis=True)
                heads.append(axis)
                continue
            if not _is_numbered_header(row, heads, lexicon):
                break
        elif not filled(row) or (heads and not _goes_on(heads, row, lexicon)):
            break
        heads.append(row)
    body = [row for row in rows[len(heads) : len(heads) + 4] if len(filled(row)) > 1]
    if not heads or (len(heads) > 1 and _is_caption(heads[0], heads[1], lexicon)):
        return None
    cells = _one_row(heads, lexicon)
    inputs = {role for role in known_roles(cells, lexicon) if role not in NOT_INPUTS}
    if len(inputs) > 1 and not any(is_value(cell, vocabulary) for cell in cells[1:2] if len(filled(cells)) == 2):
        lead = leading_label(body[0], lexicon) if body else None
        if not (lead and len(filled(cells)) == 2):
            return Header(cells, len(heads))
    if not body or leading_label(body[0], lexicon) or not any(map(has_figures, body[:2])):
        return None
    two_texts = len(filled(cells)) == 2 and not inputs and not any(is_figure(cell.text) for cell in filled(body[0])[:1])
    return None if two_texts or len(filled(cells)) < 2 else Header(cells, len(heads))


def _goes_on(heads: list[Row], row: Row, lexicon: Lexicon) -> bool:
    """Whether a row without figures belongs to the header above it, as "Wi-Fi, TBD, TBD" does not."""
    cells, first = filled(row), row[0]
    if first.continued or not first.text or first.text[0] in "([" or unit_alone(first.text, lexicon.vocabulary):
        return True
    is_pair = len(cells) == 2 == len(filled(heads[-1])) and first.text != heads[-1][0].text
    if len(cells) == 1 or is_pair or any(is_wordy(cell.text) for cell in cells):
        return False
    return first.text == heads[-1][0].text or bool(known_roles(row[1:], lexicon)) or not known_roles(heads[0], lexicon)


def _is_caption(row: Row, below: Row, lexicon: Lexicon) -> bool:
    """A line such as "Product, Sensor" above a header."""
    spans = any(cell.merged for cell in row) and len(filled(row)) > 1 and any(cell.continued for cell in below)
    spaced = len(row) == len(below) and len(filled(row)) == 2 and not row[1].text
    if spans or spaced or not row[0].text or not below[0].text or unit_alone(below[0].text, lexicon.vocabulary):
        return False
    return (
        len(filled(row)) < len(filled(below))
        and len(known_roles(row, lexicon)) < 2
        and (len(filled(row)) <= 2 or row[0].text.endswith(":"))
        and not any(cell.merged for cell in row[: row.index(filled(row)[-1])])
    )


def _is_numbered_header(row: Row, heads: list[Row], lexicon: Lexicon) -> bool:
    """Some headers hold a figure: "5 mm" among units, or "2.4 GHz" over its columns."""
    figures = [cell for cell in filled(row) if is_figure(cell.text) or cell.doubt]
    inputs = [role for role in known_roles(row, lexicon) if role not in NOT_INPUTS]
    bare = any(re.fullmatch(r"[-+\d.,± ]*", cell.text) for cell in figures)
    return not bare and len(inputs) > max(1, len(figures)) and bool(heads or not leading_label(row, lexicon))


def _axis(row: Row, heads: list[Row], below: Row, lexicon: Lexicon) -> Row | None:
    """The row as headers, if its figures are the frequencies or distances that the columns below are for."""
    keys, cells = lexicon.vocabulary.power, filled(row)
    figures = [cell for cell in cells if is_figure(cell.text)]
    if len(figures) < 2 or len(filled(below)) < 3 or leading_label(below, lexicon):
        return None
    start = row.index(figures[0])
    between = row[start : row.index(figures[-1])]
    if any(cell.text and not is_figure(cell.text) for cell in between) or not (start and has_figures(below[start:])):
        return None
    over = [head[n] for head in heads for n in range(start, start + 2) if n < len(head)]
    beside = heads[-1][start + 1 : start + 2] if heads else []
    spanned = not heads or any(cell.merged or not cell.text for cell in beside)
    corner = [cell for cell in row[:start] if cell.text]
    labels = [lexicon.label(-1, cell) for cell in (*corner, *over) if cell.text and not is_figure(cell.text)]
    units = {match[0].lower() for cell in figures if (match := re.search(r"(?i)[kMG]Hz|[mc]m", respelt(cell.text)))}
    if not spanned or any(is_figure(cell.text) for cell in corner):
        return None
    if is_figure(filled(below)[0].text):
        return row if any(each.role in (keys.frequency, keys.distance) for each in labels) else None
    if units and not units & {"mm", "cm"}:
        named = all(re.search("(?i)hz", cell.text) for cell in figures)
        return row if named and (not corner or heads or known_roles(corner, lexicon)) else None
    hertz = next((unit for each in labels for unit in each.units if unit.lower().endswith("hz")), "")
    own = heads and corner and not all(cell.continued for cell in corner) and not known_roles(corner, lexicon)
    if own or not (hertz or any(each.role == CHANNEL for each in labels)) or units:
        return None
    prefix = "" if hertz else "Channel "
    return [cell._replace(text=f"{prefix}{cell.text} {hertz}") if is_figure(cell.text) else cell for cell in row]


def _one_row(heads: list[Row], lexicon: Lexicon) -> Row:
    heads = [_spanned(row, below, lexicon) for row, below in zip(heads, [*heads[1:], []], strict=True)]
    width = max(map(len, heads))
    return [joined([row[n] for row in heads if n < len(row)], lexicon.vocabulary) for n in range(width)]


def _spanned(row: Row, below: Row, lexicon: Lexicon) -> Row:
    """Plain text loses a merge: the heading stands over its first column only, with a subheading under each."""
    cells = [*row, *(Cell("", cell.place) for cell in below[len(row) :])]
    for n in range(1, len(below)):
        if not cells[n].text and cells[n - 1].text and below[n].text and below[n - 1].text:
            left = lexicon.label(-1, joined([cells[n - 1], below[n - 1]], lexicon.vocabulary))
            own = lexicon.label(-1, below[n])
            has_own_meaning = own.role and own.words and own.units
            of_a_chain = not own.units and any(lexicon.vocabulary.says(x, own.words) for x in ("chain", "channel"))
            if left.role and not has_own_meaning and (own.role in (left.role, "") or of_a_chain):
                cells[n] = cells[n - 1]._replace(place=cells[n].place, merged=True)
    return cells


def with_pasted_headers_mended(rows: list[Row], lexicon: Lexicon) -> list[Row]:
    """Pasting from Word breaks a header's cells into lines, and loses the width of those that were merged.

    A header is changed only if that gives it exactly as many cells as the first row of figures under it.
    """
    mended: list[Row] = []
    above: list[Row] = []
    for row in rows:
        if not has_figures(row):
            above.append(row)
            continue
        for start in range(max(0, len(above) - _PASTED_LINES), len(above)):
            if 0 < len(above[start]) < len(row) and (header := _mended(above[start:], len(row), lexicon)):
                above[start:] = header
                break
        mended += [*above, row]
        above = []
    return mended + above


def _mended(lines: list[Row], width: int, lexicon: Lexicon) -> list[Row] | None:
    first, rest = lines[0], lines[1:]
    if not all(map(filled, lines)) or (len(first) == 1 and not (rest and rest[0][0].text.startswith(("(", "[")))):
        return None
    while rest and len(rest[0]) < width and (len(first) < width or rest[0][0].text.startswith(("(", "["))):
        more, *rest = rest
        first = [*first[:-1], first[-1]._replace(text=f"{first[-1].text} {more[0].text}".strip()), *more[1:]]
    if len(first) < width and len(rest) == 1:
        first = _spread(first, rest[0], lexicon)
    known = sum(role not in NOT_INPUTS for role in known_roles(first, lexicon))
    return [first, *rest] if len(first) == width and len(rest) < 2 and known > 1 else None


def _spread(upper: Row, units: Row, lexicon: Lexicon) -> Row:
    """Stretch the upper headings over a row of units. Neighbouring units of one kind share a heading."""

    def kind(position: int) -> object:
        symbols = lexicon.label(position, units[position]).units
        unit = lexicon.vocabulary.units.find(symbols[0]) if symbols else None
        return unit.dimension if unit else position

    spans = [len(list(group)) for _, group in groupby(range(len(units)), kind)]
    if len(spans) != len(upper):
        return upper
    return [cell._replace(merged=copy > 0) for cell, span in zip(upper, spans, strict=True) for copy in range(span)]


def is_paperwork(row: Row, lexicon: Lexicon) -> bool:
    """The header of a revision history, or the like."""
    return sum(lexicon.vocabulary.says("paperwork", words_of(cell.text[:40])) for cell in row) > 1


def regions_of(rows: list[Row], lexicon: Lexicon) -> Iterator[list[Row]]:
    """Runs of rows, with what stands side by side across an empty column taken one after the other."""
    for is_filled, run in groupby(rows, lambda row: bool(filled(row))):
        band = list(run)
        if not is_filled:
            continue
        wide = [row for row in band if len(filled(row)) > 1]
        used = {n for row in wide for n, cell in enumerate(row) if cell.text or cell.doubt}
        starts = [n for n in sorted(used) if n - 1 not in used]
        cuts = [min(used, default=0)]
        for start, end in pairwise([*starts[1:], max(used, default=0) + 1]):
            if all(_stands_alone([row[a:b] for row in wide], lexicon) for a, b in ((cuts[-1], start), (start, end))):
                cuts.append(start)
        margin = min((n for row in band for n, cell in enumerate(row) if cell.text or cell.doubt), default=0)
        if len(cuts) == 1:
            is_text = band[0][0].place.line
            yield [row if is_text or any(cell.text for cell in row[: cuts[0]]) else row[cuts[0] :] for row in band]
            continue
        for start, end in pairwise([margin, *cuts[1:], max(map(len, band))]):
            part = [row[start:end] for row in band if any(not cell.merged for cell in filled(row[start:end]))]
            lead = cuts[0] - margin if start == margin else 0
            yield [row if any(cell.text for cell in row[:lead]) else row[lead:] for row in part]


def _stands_alone(rows: list[Row], lexicon: Lexicon) -> bool:
    """Whether some columns are a worksheet or a table of their own, and not a part of a wider one."""
    keys, rows = lexicon.vocabulary.power, [row for row in rows if len(filled(row)) > 1][:8]
    if not rows:
        return False
    if (header := header_at(rows, lexicon)) is None:
        return any(leading_label(row, lexicon) for row in rows)
    roles = known_roles(header.cells, lexicon)
    of_transmitters = keys.frequency in roles and any(role in (NAME, *keys.levels, *OUTPUTS) for role in roles)
    return header.axis or of_transmitters
