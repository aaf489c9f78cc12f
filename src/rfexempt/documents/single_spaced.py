"""A table as a PDF viewer copies it: one space between cells, and each line of a heading on a line of its own.

The figures give the number of columns, and each unit in brackets ends a heading. Unless the headings then come out at
that number in just one way, the lines are left as prose.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rfexempt.documents.prose import NUMBER, is_sentence

HEADING_LINES = 30
_UNIT = r"(?:[A-Za-zµμ%]{1,3}[²³]?(?:/[A-Za-z]{1,2}[²³2]?)?)"
_PART = rf"(?:[<>≤≥] )?{NUMBER}(?:{_UNIT}|\*)?"
_FIGURE = re.compile(rf"{_PART}(?:(?: ?(?:±|\+/-|~|–|to) ?| - |[-/]){_PART})*")
_TOKEN = re.compile(rf"{_FIGURE.pattern}(?= |$)|\S+")
_BRACKETED = re.compile(r"[^()\[\]]*[(\[][^()\[\]]*[)\]]")
_NAME = re.compile(r"[\d.]+(?:[A-VX-Za-ln-z]|a[cx]|be)")  # such as 802.11b or 1M, and no figure with a unit
_NOTHING = frozenset(["-", "--", "/", "—", "–", "N/A", "NA"])
_NUMBERED = re.compile(r"(?i)band|channel|ch\.?|chain|port|no\.|class|mode|test|ant(enna)?")  # words before a number
# Words that only qualify the one after them, and so head no column.
_QUALIFIER = re.compile(r"(?i)test|max|min|maximum|minimum|total|calculated|calculation|measured|final|of|[^.]+\.")


class _Row(NamedTuple):
    label: list[str]
    figures: list[str]
    remark: list[str]


def is_single_spaced(line: str) -> bool:
    return _row(line) is not None


def _row(line: str) -> _Row | None:
    if len(line) > 500 or re.search(r"[=:;\t]|, |\.$", line.strip()):
        return None
    tokens = _TOKEN.findall(" ".join(line.split()))
    end = next((n + 1 for n in reversed(range(len(tokens))) if _FIGURE.fullmatch(tokens[n])), 0)
    start = end
    while start and (_FIGURE.fullmatch(tokens[start - 1]) or tokens[start - 1] in _NOTHING):
        start -= 1
    if start + 1 < end and _NAME.fullmatch(tokens[start]):
        start += 1
    row = _Row(tokens[:start], tokens[start:end], tokens[end:])
    return row if len(row.figures) > 1 and len(row.remark) < 4 and not is_sentence(" ".join(row.label)) else None


def single_spaced_rows(above: Sequence[str], lines: Sequence[str]) -> tuple[int, list[list[str]]] | None:
    """How many of the lines `above` are headings, and the cells of the headings and of each of the `lines`."""
    rows = [row for line in lines if (row := _row(line))]
    count = min(len(row.figures) for row in rows)
    if any(len(row.figures) > count and not _ends_name(row, len(row.figures) - count) for row in rows):
        return None
    named, remarked = any(row.label for row in rows), any(row.remark for row in rows)
    for taken in range(1, len(above) + 1):
        top = above[-taken].strip()
        if not top or is_single_spaced(top) or top.endswith(":") or (is_sentence(top) and top.count("(") < 2):
            break
        if top.startswith(("(", "[")) or _runs_up(above, taken):
            continue
        spare = all(_ends_name(row, len(row.figures) - count + 1, " ".join(above[-taken:])) for row in rows)
        for width in (count, count - 1)[: 1 + spare]:
            if headings := _headings(above[-taken:], named, width + remarked):
                names = ([" ".join(row.label + row.figures[:-width])] * named for row in rows)
                cells = (
                    [*name, *row.figures[-width:], *[" ".join(row.remark)] * remarked]
                    for name, row in zip(names, rows, strict=True)
                )
                return taken, [headings, *cells]
    return None


def _ends_name(row: _Row, numbers: int, heading: str = "") -> bool:
    """Whether so many of its figures are part of its name, as in Band 12. `heading` may say that they are."""
    numbered = bool(row.label) and any(map(_NUMBERED.fullmatch, [row.label[-1], *heading.split()[1:2]]))
    return numbers == 1 and numbered and bool(re.fullmatch(r"\d{1,3}[A-Za-z]?", row.figures[0]))


def _runs_up(above: Sequence[str], taken: int) -> bool:
    """Whether the line before those taken is a heading too, as it is if it has a unit."""
    return (
        taken < len(above)
        and bool(re.search(r"[(\[][^()\[\]\s]+[)\]]", above[-taken - 1]))
        and not is_sentence(above[-taken - 1])
    )


def _headings(lines: Sequence[str], named: bool, count: int) -> list[str] | None:
    """For a column of names, if there is one, and `count` others."""
    words, text = lines[0].split(), " ".join(" ".join(lines).split())
    if len(lines) == 2 and re.fullmatch(r"(?: ?[(\[][^()\[\]]+[)\]])+", lines[1].strip()):
        units = _BRACKETED.findall(lines[1].strip())
        if len(units) > 1:  # a line of names over a line of units
            fits = len(words) == named + count == named + len(units)
            return (
                [f"{word}{unit and ' ' + unit.strip()}" for word, unit in zip(words, [""] * named + units, strict=True)]
                if fits
                else None
            )
    bracketed = [each.strip() for each in _BRACKETED.findall(text)]
    last = text[max(text.rfind(")"), text.rfind("]")) + 1 :].split()
    if not bracketed:
        return (
            words
            if len(lines) == 1 and len(words) == named + count and not any(map(_QUALIFIER.fullmatch, words))
            else None
        )
    first = bracketed[0].split(" ", 1) if named else bracketed[:1]
    if len(first) <= named or first[-1][0] in "([" or any(each[0] in "([" for each in bracketed):
        return None
    if named and _QUALIFIER.fullmatch(first[0]) and first[1].count(" ") > 1:
        second, rest = first[1].split(" ", 1)
        first = [f"{first[0]} {second}", rest]
    plain = _plain_headings(last, count - len(bracketed))
    return None if plain is None else [*first, *bracketed[1:], *plain]


def _plain_headings(words: list[str], count: int) -> list[str] | None:
    """Those after the last unit: one for each word, or else one for each capital."""
    groups: list[list[str]] = []
    for word in words:
        if not groups or not _QUALIFIER.fullmatch(groups[-1][-1]):
            groups.append([])
        groups[-1].append(word)
    headings = [" ".join(group) for group in groups]
    if len(headings) > count:
        headings = re.split(r"\0(?=[A-Z])", "\0".join(headings))
    return [each.replace("\0", " ") for each in headings] if len(headings) == count else None
