"""Rows whose cells stand between tabs, semicolons or commas, read a line at a time."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise

from rfexempt.documents.plain_text.prose import is_figure, is_number, is_sentence
from rfexempt.support.errors import Fault, Place, Source

SEPARATORS = ("\t", ";", ",")
LONGEST_LINE = 100_000
LINES_IN_A_CELL = 20
UNCLOSED = "a quotation mark is not closed"
_LINES_WEIGHED = 200
_DECLARED = re.compile(r'"?sep=(.)"?[\t;,]*\s*', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_IN_A_NUMBER = re.compile(r"(?<=\d),(?=\d)")

Line = tuple[int, list[str] | Fault]


def declared_separator(line: str) -> str | None:
    """That of Excel's "sep=" line."""
    return found[1] if (found := _DECLARED.fullmatch(line)) else None


def separator_of(lines: Iterable[str]) -> str | None:
    """The separator that cuts the first lines into the most figures, and then into the most rows."""
    sample = [line.rstrip("\n") for line in islice(lines, _LINES_WEIGHED)]
    if sample and (declared := declared_separator(sample[0])):
        return declared
    weights = {separator: _weight(sample, separator) for separator in SEPARATORS}
    best = max(weights, key=weights.__getitem__)
    return best if weights[best] > (0, 0) else None


def _weight(lines: Sequence[str], separator: str) -> tuple[int, int]:
    rows = [_QUOTED.sub(_masked, line) for line in lines if is_row(line, separator)]
    if separator == "," and all(" " in row.strip() and "," not in _IN_A_NUMBER.sub("", row) for row in rows):
        return 0, 0  # these are decimal commas
    figures = sum(is_figure(cell) for row in rows for cell in row.split(separator))
    even = len({row.count(separator) for row in rows}) == 1 and not any(f"{separator} " in row for row in rows)
    if separator != "\t" and (len(rows) < 2 or not (figures or even)):
        return 0, 0
    return figures, len(rows)


def _masked(quoted: re.Match[str]) -> str:
    return "0" if is_figure(quoted[0][1:-1]) else "x"


def is_row(line: str, separator: str) -> bool:
    """Whether the separator stands in a line between cells, and not as punctuation."""
    if separator not in line:
        return False
    if separator not in ",;":
        return True
    cells = _QUOTED.sub(_masked, line).strip().split(separator)
    if len(cells) == 1 or (len(cells) < 4 and re.search(r"[^\s,;] {3,}[^\s,;]", line)):
        return False
    if any("\t" in cell.strip() for cell in cells if is_figure(cell.rpartition("\t")[2])):
        return False
    tight = [
        (before, after)
        for before, after in pairwise(cells)
        if not after.startswith(" ") and (after or not is_sentence(before))
    ]
    if any(separator == ";" or not (before[-1:].isdigit() and after[:1].isdigit()) for before, after in tight):
        return True
    numbers = sum(map(is_number, cells))
    if tight and len(cells) == 2:  # perhaps a decimal comma
        return numbers == 2 or (numbers == 1 and not re.search(r"[:=]| \S+ ", line))
    if is_sentence(cells[0]) or (len(cells[0].split()) > 3 and line.rstrip().endswith(".")):
        return False
    return numbers > 1 or not (is_sentence(line) or re.search(r"[:=] ?\S", cells[0]))


def is_punctuated(line: str, separator: str) -> bool:
    """Whether a space follows each separator, and none parts two figures. Alone, such a line is prose."""
    cells = line.split(separator)
    return all(cell.startswith(" ") for cell in cells[1:]) and sum(map(is_figure, cells)) < 2


def split_rows(lines: Iterable[str], source: Source, separator: str, first: int = 1) -> Iterator[Line]:
    """Each row with the number of its first line. `lines` keep their line ends, and the first has the number `first`.

    A quotation mark that is not closed costs only its own row. Read a file with `readline(LONGEST_LINE)`: a line of
    that length ends the rows.
    """
    numbered = enumerate(lines, first)
    ahead: deque[tuple[int, str]] = deque()
    while item := ahead.popleft() if ahead else next(numbered, None):
        number, line = item
        if len(line) >= LONGEST_LINE:
            yield number, overlong(Place(source, number))
            return
        if '"' not in line or (separator == "\t" and line.count('"') == line.split().count('"') > 1):  # ditto marks
            yield number, line.rstrip("\n\x1a").split(separator)
            continue
        ahead.extend(islice(numbered, LINES_IN_A_CELL - len(ahead)))
        following = [line, *(each for _, each in ahead), ""]
        reader = csv.reader(following, delimiter=separator, skipinitialspace=True)
        try:
            cells = next(reader)
        except csv.Error:
            cells = None
        taken = following[: reader.line_num]
        if cells is None or len(taken) == len(following) or (len(taken) > 1 and _swallows(taken, cells, separator)):
            # Text that is pasted with tabs is not quoted, so its quotation marks are its own.
            fault = Fault(Place(source, number), UNCLOSED)
            yield number, line.rstrip("\n").split(separator) if separator == "\t" else fault
        else:
            for _ in range(reader.line_num - 1):
                ahead.popleft()
            yield number, cells


def _swallows(lines: list[str], cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds rows, as it does between two stray quotation marks."""
    try:
        next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    spaced = f"{separator} " in lines[0].partition('"')[0] or lines[0].count(f"{separator} ") > 2 or separator == "\t"
    for line in (line for cell in cells if "\n" in cell for line in cell.split("\n")):
        parts = (line if spaced else line.replace(f"{separator} ", " ")).split(separator)
        if len(parts) > (1 if separator == "\t" else 2) and any(map(is_number, parts)):
            return True
    return False


def overlong(place: Place) -> Fault:
    return Fault(place, f"a line is longer than the limit of {LONGEST_LINE:,} characters, so the rest was not read")
