"""Opening an Office file, and the rows of cells in the sheets of an XLSX file."""

import io
import re
import warnings
import zipfile
from typing import Any

from rfexempt.devices.grids import Cell, Row, Run, text_cell, visible
from rfexempt.devices.word_tables import word_tables
from rfexempt.language.numbers import plain, round_half_up
from rfexempt.support.archives import check_archive
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError, Source, named_place
from rfexempt.support.extras import require

SHEET_CELLS = 2_000_000


def office_grids(data: bytes, name: str) -> tuple[list[tuple[str, list[Row]]], list[Cell]]:
    """Each sheet's or table's title and rows, and the paragraphs outside them."""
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
                return _sheets(data, Source(name)), []
            if any(part.startswith("word/") for part in parts):
                return word_tables(data, Source(name))
    except RfexemptError:
        raise
    except Exception as error:  # the libraries raise many kinds on a damaged file
        raise InputError(Fault(named_place(name), f"is damaged: {str(error)[:200]}", hint)) from None
    raise InputError(Fault(named_place(name), "is neither an XLSX nor a DOCX file", hint))


def _sheets(data: bytes, source: Source) -> list[tuple[str, list[Row]]]:
    require("openpyxl", "xlsx", "Reading an XLSX file")
    from openpyxl import load_workbook

    values, formulas = (load_workbook(io.BytesIO(data), data_only=stored, rich_text=stored) for stored in (True, False))
    grids = []
    for sheet in values.worksheets:
        if sheet.max_row * sheet.max_column > SHEET_CELLS:
            message = f'the sheet "{sheet.title}" spans more than the limit of {SHEET_CELLS:,} cells'
            raise InputError(Fault(Place(source), message, "copy the table to a new workbook"))
        typed = formulas[sheet.title]
        label = f'{"" if sheet.sheet_state == "visible" else "hidden "}sheet "{sheet.title}", cell '
        rows = [
            [
                _sheet_cell(cell, Place(source, label=label + cell.coordinate), typed[cell.coordinate].data_type == "f")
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


def _sheet_cell(cell: Any, place: Place, is_formula: bool) -> Cell:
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
        return text_cell(_rich_text(value) if isinstance(value, list) else str(value), place)
    style = cell.number_format.split(";")[0]
    literal = r'"[^"]*"|\\.'
    bare = re.sub(literal, "", style)
    around = re.split(r"[0#?][0#?.,]*", re.sub(r"\[[^]]*]|[_*].", "", style), maxsplit=1)
    before, after = (
        "".join(each.strip('"\\') for each in re.findall(literal, part)).strip() for part in [*around, ""][:2]
    )
    if len(around) < 2:
        before, after = "", before
    if "%" in bare:
        value, after = value * 100, "%"
    digits = re.search(r"0(?:\.(0+))?(?![0-9.#]*[E#])", bare)
    shown = plain(value, 10) if digits is None else f"{round_half_up(value, (n := len(digits[1] or ''))):.{n}f}"
    return Cell(f"{before}{plain(value, 15)} {after}".strip(), place, f"{before}{shown} {after}".strip())


def _rich_text(blocks: list[Any]) -> str:
    fonts = [(str(each), getattr(each, "font", None)) for each in blocks]
    return visible([Run(text, bool(f and f.vertAlign == "superscript"), bool(f and f.strike)) for text, f in fonts])
