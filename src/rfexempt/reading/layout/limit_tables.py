"""Telling a reprinted table of limits from one of transmitters."""

import re
from collections.abc import Sequence

from rfexempt.documents.model import Row
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import LIMIT, NAME, OUTPUTS, VERDICT, Vocabulary

_FORMULA = re.compile(r"\d ?/ ?[f√]|\b[fFƒ] ?/ ?\d|\d ?[*×x·]? ?R ?\^?[2²]|\d ?[*×x·]? ?[fƒ√] ?(?:\^|[\d⁰¹(]|$)")
_WHOLE_FIGURE = re.compile(r"[≤<]? ?([0-9]{1,6})(?: ?m[Wm])?")


def is_table_of_limits(labels: Sequence[Label], sample: Sequence[Row], vocabulary: Vocabulary) -> bool:
    keys = vocabulary.power
    powers = [each.index for each in labels if each.role in (keys.conducted, *keys.radiated) and each.figures]
    cells = (cell for row in sample for n, cell in enumerate(row) if n in powers or not powers)
    if any(_FORMULA.search(cell.text) for cell in cells):
        return True
    if _rises(sample):
        return not any(each.role == NAME or (each.index in powers and each.words) for each in labels)
    of_limits = any(vocabulary.says("table_of_limits", each.words) for each in labels if not each.own_words)
    powers += [each.index for each in labels if each.own_words]
    own = (keys.gain, VERDICT, *((NAME, keys.frequency) if powers else ()))
    if (powers and not of_limits) or any(x.role in own for x in labels):
        return False
    limits = any(each.role == LIMIT for each in labels) and not any(
        each.role in (*keys.levels, NAME, *set(OUTPUTS) - {LIMIT}) for each in labels
    )
    return limits or of_limits


def _rises(rows: Sequence[Row]) -> bool:
    """A grid of thresholds is whole numbers that rise along every row."""
    numbers = [[int(x[1]) for cell in row[1:] if (x := _WHOLE_FIGURE.fullmatch(cell.text))] for row in rows]
    return len(rows) > 2 and all(len(row) > 3 and row == sorted(set(row)) for row in numbers)


def is_row_of_limits(text: str) -> bool:
    """For a line whose cells are parted only by spaces."""
    words = text.replace(" - ", "-").split()
    whole = [int(each) for each in words[1:] if each.isascii() and each.isdigit() and len(each) < 7]
    band = re.match(r"[\d.,]+ ?[-–~] ?\d", text) and words[-1].lstrip("<≤").isdigit()  # ends in an averaging time
    return bool(band or _FORMULA.search(text)) or (len(whole) > 3 and whole == sorted(set(whole)))
