"""Rows of cells from the sheets of an XLSX file and the tables of a DOCX file."""

import io
import re
import warnings
import zipfile
from typing import Any

from rfexempt.devices.grids import Cell, Row, tidy
from rfexempt.language.archives import check_archive
from rfexempt.language.errors import Fault, InputError, Place, RfexemptError, Source, named_place
from rfexempt.language.extras import require
from rfexempt.language.numbers import plain, round_half_up

SHEET_CELLS = 2_000_000
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SYMBOL_FONT = {"F0B1": "±", "F02D": "-", "F06D": "µ", "F0A3": "≤", "F0B3": "≥", "F03C": "<", "F070": "π"}


def is_office(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-"))


def office_grids(data: bytes, name: str) -> list[tuple[str, list[Row]]]:
    """Each sheet's or table's title and rows."""
    hint = "save it as XLSX or DOCX without a password, or paste the table into a text file"
    if not data.startswith(b"PK"):
        kind = "a PDF" if data.startswith(b"%") else "an old or password-protected Office file"
        raise InputError(Fault(named_place(name), f"is {kind}, which cannot be read", hint))
    check_archive(data, name)
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).namelist()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it leaves out
            if any(part.startswith("xl/") for part in parts):
                return _sheets(data, Source(name))
            if any(part.startswith("word/") for part in parts):
                return _word_tables(data, Source(name))
    except RfexemptError:
        raise
    except Exception as error:  # the libraries raise many kinds on a damaged file
        raise InputError(Fault(named_place(name), f"is damaged: {str(error)[:200]}", hint)) from None
    raise InputError(Fault(named_place(name), "is neither an XLSX nor a DOCX file", hint))


def _sheets(data: bytes, source: Source) -> list[tuple[str, list[Row]]]:
    require("openpyxl", "xlsx", "Reading an XLSX file")
    from openpyxl import load_workbook

    values, formulas = (load_workbook(io.BytesIO(data), data_only=stored) for stored in (True, False))
    grids = []
    for sheet in values.worksheets:
        if sheet.max_row * sheet.max_column > SHEET_CELLS:
            message = f'the sheet "{sheet.title}" spans more than the limit of {SHEET_CELLS:,} cells'
            raise InputError(Fault(Place(source), message, "copy the table to a new workbook"))
        typed = formulas[sheet.title]
        label = f'{"" if sheet.sheet_state == "visible" else "hidden "}sheet "{sheet.title}", cell '
        rows = [
            [
                sheet_cell(cell, Place(source, label=label + cell.coordinate), typed[cell.coordinate].data_type == "f")
                for cell in row
            ]
            for row in sheet.iter_rows(min_row=1, min_col=1)
        ]
        for span in sheet.merged_cells.ranges:
            first = rows[span.min_row - 1][span.min_col - 1]
            for row, column in span.cells:
                if row <= len(rows) and column <= len(rows[0]):
                    place = rows[row - 1][column - 1].place
                    rows[row - 1][column - 1] = first._replace(place=place, merged=column > span.min_col)
        grids.append(("" if re.fullmatch(r"Sheet ?\d*", sheet.title) else sheet.title, rows))
    return grids


def sheet_cell(cell: Any, place: Place, is_formula: bool = False) -> Cell:
    """An openpyxl cell that holds its stored value."""
    value = cell.value
    if value is None:
        if is_formula and cell.data_type not in ("s", "str"):
            return Cell("=", place, problem="is a formula with no stored value: open the workbook and save it again")
        return Cell("", place)
    if cell.data_type == "e":
        return Cell(str(value), place, problem=f"holds the spreadsheet error {value}")
    if cell.is_date:
        return Cell(str(value), place, problem="is a date: format the cell as text and type it again")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Cell(tidy(str(value)), place)
    style = cell.number_format.split(";")[0]
    unit = "".join(re.findall(r'"([^"]*)"', style)).strip()
    bare = re.sub(r'"[^"]*"|\\.', "", style)
    if "%" in bare:
        value, unit = value * 100, "%"
    digits = re.search(r"0(?:\.(0+))?(?![0-9.#]*[E#])", bare)
    places = len(digits[1] or "") if digits else None
    shown = "" if places is None else f"{round_half_up(value, places):.{places}f} {unit}".strip()
    return Cell(f"{plain(value, 15)} {unit}".strip(), place, shown or f"{plain(value, 10)} {unit}".strip())


def _word_text(element: Any) -> str:
    parts = []
    for node in element.iter():
        tag = str(node.tag).rpartition("}")[2]
        if tag == "t":
            raised = node.getparent().find(f"{_WORD}rPr/{_WORD}vertAlign[@{_WORD}val='superscript']") is not None
            # A raised footnote number must not become a digit of the figure before it.
            parts.append((node.text or "").translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹") if raised else {}))
        elif tag == "sym":
            parts.append(_SYMBOL_FONT.get(node.get(f"{_WORD}char", "").upper(), "\ufffd"))
        elif tag in ("p", "br", "tab", "noBreakHyphen"):
            parts.append("-" if tag == "noBreakHyphen" else " ")
    return tidy("".join(parts))


def _word_tables(data: bytes, source: Source) -> list[tuple[str, list[Row]]]:
    require("docx", "docx", "Reading a DOCX file")
    from docx import Document

    def own(parent: Any, tag: str) -> list[Any]:
        """Descendants, through content controls but not through nested tables."""
        return [each for each in parent.iter(_WORD + tag) if next(each.iterancestors(parent.tag)) is parent]

    def number(element: Any, path: str, default: int) -> int:
        found = element.find("/".join(_WORD + step for step in path.split("/")))
        return default if found is None else min(int(found.get(f"{_WORD}val", default)), 100)

    grids = []
    for count, table in enumerate(Document(io.BytesIO(data)).element.body.iter(f"{_WORD}tbl"), 1):
        before = (_word_text(each) for each in table.itersiblings(f"{_WORD}p", preceding=True))
        rows: list[Row] = []
        for line, element in enumerate(own(table, "tr"), 1):
            if element.find(f"{_WORD}trPr/{_WORD}del") is not None:
                continue
            texts = [("", False)] * number(element, "trPr/gridBefore", 0)
            for cell in own(element, "tc"):
                text = "" if cell.find(f"{_WORD}tbl") is not None else _word_text(cell)
                merge = cell.find(f"{_WORD}tcPr/{_WORD}vMerge")
                if merge is not None and merge.get(f"{_WORD}val") != "restart" and rows and len(texts) < len(rows[-1]):
                    text = rows[-1][len(texts)].text
                texts += [(text, copy > 0) for copy in range(number(cell, "tcPr/gridSpan", 1))]
            label = f"table {count}, row {line}, column "
            rows.append([Cell(t, Place(source, label=f"{label}{n}"), merged=m) for n, (t, m) in enumerate(texts, 1)])
        grids.append((next(filter(None, before), ""), rows))
    return grids
