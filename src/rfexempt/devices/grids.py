"""Rows of cells, and reading them from delimited text and Markdown."""

import csv
import html
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rfexempt.support.errors import Fault, InputError, Place, Source

SEPARATORS = ("\t", "|", ";", ",", "  ")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Cell(NamedTuple):
    """`shown` is what a spreadsheet displays, where that differs. `problem` says why the cell has no usable value.

    `merged` marks the copies of a cell that spans several columns.
    """

    text: str
    place: Place
    shown: str = ""
    problem: str = ""
    merged: bool = False


Row = list[Cell]


def tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", re.sub("[\u200b\ufeff\xad]", "", text)).split())


def text_cell(text: str, place: Place) -> Cell:
    """Figures on several lines must not join into one, as 5 over 100 would into 5 100."""
    stacked = "\n" in text and len(re.findall(r"(?m)^ *-?[\d.,]+ *$", text)) > 1
    return Cell(tidy(text), place, problem="holds figures on several lines: give each its own row" * stacked)


def text_row(source: Source, line: int, texts: Iterable[str]) -> Row:
    return [text_cell(text, Place(source, line, label=f"column {n}")) for n, text in enumerate(texts, 1)]


def text_rows(source: Source, separator: str) -> list[Row]:
    if separator == "|":
        return list(_markdown_rows(source))
    if separator == "  ":
        lines = [(n, line) for n, line in enumerate(source.lines, 1) if not re.fullmatch(r"[-= ]*---[-= ]*", line)]
        return [text_row(source, n, re.split(r"\s{2,}", line.strip())) for n, line in lines]
    rows, line = [], 1
    reader = csv.reader((each + "\n" for each in source.lines), delimiter=separator, skipinitialspace=True)
    try:
        for texts in reader:
            # A quote that is never closed swallows the rows after it.
            if any("\n" in text and text.partition("\n")[2].count(separator) > 1 for text in texts):
                raise csv.Error("a quotation mark is not closed")
            rows.append(text_row(source, line, texts))
            line = reader.line_num + 1
    except csv.Error as error:
        if separator != "\t":
            raise InputError(Fault(Place(source, line), f"cannot be read as a table: {error}")) from None
        return [text_row(source, number, each.split("\t")) for number, each in enumerate(source.lines, 1)]
    return rows


def _markdown_rows(source: Source) -> Iterator[Row]:
    for number, line in enumerate(source.lines, 1):
        if re.fullmatch(r"[\s|:+-]*", line) and "|" in line and "-" in line:
            continue
        parts = re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line.strip()))
        plain = (re.sub(r"(?<!\\)(\*\*|__|`)|^#+ |</?sub>", "", _unmarked(each)) for each in parts)
        yield text_row(source, number, (html.unescape(re.sub(r"\\([^\w\s])", r"\1", each)) for each in plain))


class Run(NamedTuple):
    """A stretch of text in one format. It is `withdrawn` if it is struck out or hidden."""

    text: str
    raised: bool = False
    withdrawn: bool = False


def visible(runs: Sequence[Run]) -> str:
    """What a reader takes a cell to say. A cell that is all withdrawn still counts, so that no row is lost."""
    kept = [run for run in runs if not run.withdrawn]
    runs = kept if any(run.text.strip() for run in kept) else runs
    # A raised footnote number must not become a digit of the figure before it.
    return "".join(run.text.translate(_RAISED) if run.raised else run.text for run in runs)


def _without_tex(text: str) -> str:
    """Converters from PDF write 3±1 as $3 \\pm 1$."""
    return re.sub(r"\$([-\d. ]*)\\pm([\d. ]+)\$", r"\1±\2", text)


def _unmarked(text: str) -> str:
    parts = re.split(r"(<sup>.{0,20}?</sup>|~~[^~]*~~)", re.sub(r"<br ?/?>", "\n", _without_tex(text)))
    return visible([Run(re.sub("</?sup>|~~", "", p), p.startswith("<sup>"), p.startswith("~~")) for p in parts])
