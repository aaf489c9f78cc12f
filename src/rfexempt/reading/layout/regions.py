"""The parts of a grid that are tables or worksheets of their own."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from rfexempt.documents.model import Row
from rfexempt.reading.layout.headers import header_at
from rfexempt.reading.layout.rows import filled, known_roles, leading_label
from rfexempt.reading.words.labels import Lexicon
from rfexempt.reading.words.vocabulary import NAME, OUTPUTS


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
            yield [
                row if any(cell.text for cell in row[: cuts[0]]) or band[0][0].place.line else row[cuts[0] :]
                for row in band
            ]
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
