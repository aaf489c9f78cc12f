"""Writing a batch's rows. `encode` gives the rows that one Row stands for, and may run in another process."""

import json
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import chain, groupby, repeat
from typing import Any, BinaryIO

from rfexempt.language.number_types.vector import Vector, each
from rfexempt.language.varying import apply
from rfexempt.support.errors import printable

Cells = dict[str, Any]  # by the name of their column
Pieces = Iterable[Sequence[Any]]  # encoded rows, in order
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_PLAIN = r"[A-Za-z0-9][A-Za-z0-9 _./()#+-]*+"
_HARMLESS, _ALL_HARMLESS = re.compile(_PLAIN).fullmatch, re.compile(rf"(?:{_PLAIN}\n)*+").fullmatch
_FLAGS = {True: "true", False: "false", None: ""}
_joined = " | ".join
_SHEET_ROWS = 1_048_576  # as many as Excel holds


def _text(text: str | None) -> str:
    """A CSV field that a spreadsheet will not run as a formula."""
    if not text or _HARMLESS(text):
        return text or ""
    text = printable(text)
    if text.lstrip().startswith(_FORMULA_STARTS):
        text = f"'{text}"
    # Excel splits at semicolons where the decimal mark is a comma, and a formula could start after one.
    text = re.sub(r";(?=[\s\"]*[-=+@])", ";'", text)
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text


def _field(cell: Any) -> str:
    if type(cell) in (float, int):
        return repr(cell)
    return _FLAGS[cell] if cell is None or type(cell) is bool else _text(_joined(cell) if type(cell) is tuple else cell)


def _fields(column: Vector) -> Iterable[str]:
    cells = column.figures
    if type(cells[0]) is str and _ALL_HARMLESS(joined := "\n".join(cells) + "\n") and joined.count("\n") == len(cells):
        return cells
    return each(apply(repr if type(cells[0]) in (float, int) else _field, column))


def _encode_csv(cells: Cells) -> Iterable[str]:
    """By the column, because the csv module would scan every row's repeated words and hash, at twice the cost."""
    fields: list[Iterable[str]] = []
    for varies, run in groupby(cells.values(), lambda cell: type(cell) is Vector):
        alike = list(run)
        fields += map(_fields, alike) if varies else [repeat(",".join(map(_field, alike)))]
    return map(",".join, zip(*fields, strict=False))


def _write_csv(stream: BinaryIO, columns: Sequence[str], pieces: Pieces) -> None:
    stream.write(f"{','.join(columns)}\r\n".encode("utf-8-sig"))  # without the mark, Excel garbles names
    stream.writelines("\r\n".join([*rows, ""]).encode() for rows in pieces)


def _as_tuples(cells: Cells) -> Iterable[tuple[Any, ...]]:
    return zip(*map(each, cells.values()), strict=False)


def _encode_jsonl(cells: Cells) -> Iterable[bytes]:
    encode = json.JSONEncoder(allow_nan=False).encode
    return (f"{encode(dict(zip(cells, row, strict=True)))}\n".encode() for row in _as_tuples(cells))


def _write_xlsx(stream: BinaryIO, columns: Sequence[str], pieces: Pieces) -> None:
    from zipfile import ZIP_DEFLATED, ZipFile

    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook(write_only=True)

    def new_sheet() -> Any:
        sheet = book.create_sheet(f"Results {len(book.worksheets) + 1}" if book.worksheets else "Results")
        sheet.freeze_panes = "E2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{_SHEET_ROWS}"
        headings = [WriteOnlyCell(sheet, name) for name in columns]
        for number, (name, heading) in enumerate(zip(columns, headings, strict=True), 1):
            wide = name.endswith(
                ("file", "name", "outcome", "rule", "warnings", "notes", "error", "ruleset", "provisional", "unread")
            )
            sheet.column_dimensions[get_column_letter(number)].width = 24 if wide else max(12, len(name) + 4)
            heading.font = Font(bold=True)
        sheet.append(headings)
        return sheet

    def cell(value: Any) -> Any:
        value = _joined(value) if isinstance(value, tuple) else value
        if not isinstance(value, str) or not value or _HARMLESS(value):
            return None if value == "" else value
        text: Any = WriteOnlyCell(sheet, printable(value))
        text.data_type, text.quotePrefix = "s", value.startswith(_FORMULA_STARTS)
        return text

    sheet, filled = new_sheet(), 1
    try:
        for row in chain.from_iterable(pieces):
            if filled == _SHEET_ROWS:
                sheet, filled = new_sheet(), 1
            sheet.append([cell(value) for value in row])
            filled += 1
        with ZipFile(stream, "w", ZIP_DEFLATED) as archive:  # book.save would leave it open after a failure
            ExcelWriter(book, archive).save()
    except BaseException as error:
        for opened in book.worksheets:  # one left open would print a traceback when it is collected
            with suppress(Exception):
                opened.close()
        if type(error).__name__ == "SerialisationError":  # how lxml, if it is installed, reports a failed write
            raise OSError(f"the temporary folder has no room for the sheet ({error})") from None
        raise


# For each format, its `encode` and its `write`. Cells with no Vector among them are encoded over and over.
FORMATS: dict[str, tuple[Callable[[Cells], Iterable[Any]], Callable[[BinaryIO, Sequence[str], Pieces], None]]] = {
    "csv": (_encode_csv, _write_csv),
    "jsonl": (_encode_jsonl, lambda stream, columns, pieces: stream.writelines(map(b"".join, pieces))),
    "xlsx": (_as_tuples, _write_xlsx),
}
