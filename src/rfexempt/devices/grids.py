"""Rows of cells, and reading them from delimited text and Markdown."""

import csv
import html
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rfexempt.language.errors import Fault, InputError, Place, Source

SEPARATORS = ("\t", "|", ";", ",", "  ")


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


def text_row(source: Source, line: int, texts: Iterable[str]) -> Row:
    return [Cell(tidy(text), Place(source, line, label=f"column {n}")) for n, text in enumerate(texts, 1)]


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
        plain = (re.sub(r"(?<!\\)(\*\*|__|`)|^#+ |</?su[bp]>", "", re.sub(r"<br ?/?>", " ", each)) for each in parts)
        yield text_row(source, number, (html.unescape(re.sub(r"\\([^\w\s])", r"\1", each)) for each in plain))
