"""A workbook of Excel 97 to 2003, read through xlrd."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from rfexempt.documents.markup.draft import Block, Draft
from rfexempt.documents.markup.runs import LOWERED, RAISED
from rfexempt.documents.sheets import xls_records
from rfexempt.documents.sheets.conditional_formats import apply_rules
from rfexempt.documents.sheets.objects import add_comment
from rfexempt.documents.sheets.sheet import (
    NO_VALUE,
    Font,
    Look,
    RichText,
    Sheet,
    Span,
    Stored,
    Value,
    error_value,
    sheet_blocks,
)
from rfexempt.documents.sheets.xlsx_styles import BUILT_IN
from rfexempt.documents.sheets.zero_results import NEVER_CALCULATED

_FIRST_OWN_FORMAT = 164
_EXCEL_97 = 80


def xls_blocks(stream: bytes, draft: Draft) -> list[Block]:
    """`stream` is the workbook without the compound file around it."""
    book = xlrd.open_workbook(
        file_contents=stream, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    if book.biff_version < _EXCEL_97:
        raise draft.refusal("is a workbook of Excel 95 or older, which cannot be read", "save it as XLSX")
    styles, offsets = _Styles(book), xls_records.worksheet_offsets(stream)
    if len(set(offsets)) < len(offsets):
        raise ValueError("two sheets are stored in one place")
    # This format has no mark for a workbook that a program wrote, but then no formula has a result.
    calculated = any(has_result for at in offsets for *_, has_result in xls_records.formulas(stream, at))
    blocks: list[Block] = []
    for number, at in enumerate(offsets):
        sheet = _sheet(book.sheet_by_index(number), styles, draft)
        book.unload_sheet(number)
        for row, column, _ in () if calculated else xls_records.formulas(stream, at):
            stored = sheet.cells.get(row, {}).get(column)
            sheet.put(row, column, stored._replace(doubt=NEVER_CALCULATED) if stored else Stored(NO_VALUE))
        apply_rules(sheet, xls_records.rules(stream, at, styles.codes, styles.colours))
        xls_records.add_objects(sheet, stream, at)
        blocks += sheet_blocks(sheet)
    return blocks


class _Styles:
    def __init__(self, book: Any) -> None:
        own = {key: each.format_str for key, each in book.format_map.items() if each.format_str}
        self.codes = own | BUILT_IN | {key: code for key, code in own.items() if key >= _FIRST_OWN_FORMAT}
        self.colours = {index: bytes(colour).hex() for index, colour in book.colour_map.items() if colour}
        self.fonts = [self._font(each) for each in book.font_list]
        self.looks = [self._look(each) for each in book.xf_list]

    def _font(self, font: Any) -> Font:
        level = {1: RAISED, 2: LOWERED}.get(font.escapement, 0)
        return Font(font.name, self.colours.get(font.colour_index, ""), font.height / 20, level, bool(font.struck_out))

    def _look(self, style: Any) -> Look:
        fill = style.background
        ground = {0: "FFFFFF", 1: self.colours.get(fill.pattern_colour_index, "")}.get(fill.fill_pattern, "")
        crossed = bool(style.border.diag_line_style and (style.border.diag_up or style.border.diag_down))
        return Look(self.codes.get(style.format_key, "General"), self.fonts[style.font_index], ground, crossed=crossed)

    def rich(self, text: str, changes: list[tuple[int, int]] | None) -> str | RichText:
        if not changes:
            return text
        starts = [(0, None), *((start, self.fonts[font]) for start, font in changes), (len(text), None)]
        return tuple((text[start:end], font) for (start, font), (end, _) in pairwise(starts))


def _sheet(stored: Any, styles: _Styles, draft: Draft) -> Sheet:
    sheet = Sheet(stored.name, draft, hidden=bool(stored.visibility))
    for row in range(stored.nrows):
        for column, (kind, content) in enumerate(zip(stored.row_types(row), stored.row_values(row), strict=True)):
            if content == "":
                continue
            value: Value
            if kind == xlrd.XL_CELL_TEXT:
                value = styles.rich(content, stored.rich_text_runlist_map.get((row, column)))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                value = "TRUE" if content else "FALSE"
            elif kind == xlrd.XL_CELL_ERROR:
                value = error_value(xlrd.error_text_from_code.get(content, "#N/A"))
            else:
                value = float(content)
            sheet.put(row, column, Stored(value, styles.looks[stored.cell_xf_index(row, column)]))
    sheet.merged = [Span(top, left, bottom - 1, right - 1) for top, bottom, left, right in stored.merged_cells]
    sheet.hidden_rows = [row for row, each in stored.rowinfo_map.items() if each.hidden]
    sheet.hidden_columns = {column for column, each in stored.colinfo_map.items() if each.hidden or not each.width}
    for (row, column), note in stored.cell_note_map.items():
        add_comment(sheet, row, column, styles.rich(note.text, note.rich_text_runlist))
    return sheet
