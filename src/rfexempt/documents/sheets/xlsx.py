"""An XLSX workbook, read a row at a time."""

from xml.etree.ElementTree import Element

from rfexempt.documents.markup.draft import Block
from rfexempt.documents.markup.package import Package, is_on
from rfexempt.documents.model import Doubt, Unread, UnreadKind
from rfexempt.documents.sheets.conditional_formats import Rule, apply_rules
from rfexempt.documents.sheets.number_formats import DATE, Display
from rfexempt.documents.sheets.sheet import (
    NO_VALUE,
    RECALCULATE,
    RichText,
    Sheet,
    Span,
    Stored,
    Value,
    column_of,
    error_value,
    sheet_blocks,
    span_of,
)
from rfexempt.documents.sheets.xlsx_objects import add_objects
from rfexempt.documents.sheets.xlsx_styles import change, looks, string, unescaped
from rfexempt.documents.sheets.zero_results import doubt_zeros

_STALE = Doubt("is a formula that was not calculated when the workbook was saved", (), RECALCULATE)
_FEW_RUNS = 10
_LAST_COLUMN = 16_384
_TESTS = {
    "lessThan": ["<"],
    "lessThanOrEqual": ["<="],
    "equal": ["="],
    "notEqual": ["<>"],
    "greaterThanOrEqual": [">="],
    "greaterThan": [">"],
    "between": [">=", "<="],
}


def xlsx_blocks(package: Package, part: str) -> list[Block]:
    root = package.tree(part)
    workbook = _Workbook(package, part, next(root.iter("calcPr"), Element("calcPr")))
    blocks: list[Block] = []
    for each in root.iterfind("sheets/sheet"):
        sheet = Sheet(unescaped(each.get("name", ""))[:100], package.draft, each.get("state", "visible") != "visible")
        link = package.links(part).get(each.get("r:id", ""))
        if link is None and not sheet.hidden:
            raise ValueError(f'the sheet "{sheet.name}" is missing')
        if link and link.kind == "chartsheet":
            package.draft.unread.append(Unread(sheet.place(), "is a chart", kind=UnreadKind.PICTURE))
        elif link:
            workbook.fill(sheet, link.part)
            blocks += sheet_blocks(sheet)
    return blocks


class _Workbook:
    def __init__(self, package: Package, part: str, calculation: Element) -> None:
        self.package = package
        styles = package.linked_tree(part, "styles")
        self.looks = {str(n): look for n, look in enumerate(looks(styles))}
        self.changes = {str(n): change(each) for n, each in enumerate(styles.iterfind("dxfs/*"))}
        self.strings = self._strings(part)
        # A program that cannot calculate stores 0 for each formula, and asks for a calculation on loading.
        self.zeros_are_stand_ins = is_on(calculation.get("fullCalcOnLoad"))
        by_hand = calculation.get("calcMode") == "manual" and not is_on(calculation.get("calcOnSave", "1"))
        self.stale = by_hand or not is_on(calculation.get("calcCompleted", "1"))

    def _strings(self, part: str) -> list[str | RichText]:
        strings: list[str | RichText] = []
        draft = self.package.draft
        for found in self.package.linked(part, "sharedStrings")[:1]:
            for each, ancestors in self.package.stream(found, "si"):
                if ancestors:
                    strings.append(text := string(each))
                    draft.room.markup -= 1 if isinstance(text, str) else 2 * len(text)  # these are held
        return strings

    def fill(self, sheet: Sheet, part: str) -> None:
        number = -1
        arrays: list[Span] = []
        for each, ancestors in self.package.stream(part, "row"):
            if ancestors and ancestors[-1].tag == "sheetData":
                number = int(each.get("r") or number + 2) - 1
                if number < 0:
                    raise ValueError(f'the sheet "{sheet.name}" has a row before the first')
                self._fill_row(sheet, number, each, arrays)
        root = each
        for row, column in (position for span in arrays for position in sheet.within(span)):
            if stored := sheet.cells.get(row, {}).get(column):
                self._put_result(sheet, row, column, stored, "")
        doubt_zeros(sheet, self.zeros_are_stand_ins)
        sheet.merged = [span_of(each.get("ref", "")) for each in root.iterfind("mergeCells/*")]
        for each in root.iterfind("cols/col"):
            if is_on(each.get("hidden")) or float(each.get("width", "1")) == 0:
                last = min(int(each.get("max", "0")), sheet.width, _LAST_COLUMN)
                sheet.hidden_columns.update(range(max(int(each.get("min", "1")) - 1, 0), last))
        apply_rules(sheet, self._rules(root))
        add_objects(sheet, self.package, part, root)

    def _fill_row(self, sheet: Sheet, number: int, row: Element, arrays: list[Span]) -> None:
        column = -1
        for cell in row.findall("c"):
            name = cell.get("r")
            column = column_of(name.rstrip("0123456789")) if name else column + 1
            if not len(cell):
                continue
            formula = cell.find("f")
            value = self._value(cell, formula is not None)
            if formula is not None and formula.get("t") == "array":
                arrays.append(span_of(formula.get("ref") or name or ""))
            stored = Stored(value, self.looks.get(cell.get("s", "0"), self.looks["0"]))
            if value != "" and formula is not None:
                self._put_result(sheet, number, column, stored, formula.text or "")
            elif value != "":
                sheet.put(number, column, stored)
            if isinstance(value, tuple) and len(value) > _FEW_RUNS:  # one shared text may fill any number of cells
                sheet.draft.spend(len(value), sheet.place())
        if is_on(row.get("hidden")) and number in sheet.cells:
            sheet.hidden_rows.append(number)

    def _value(self, cell: Element, is_formula: bool) -> Value:
        kind, text = cell.get("t", "n"), cell.findtext("v")
        if kind == "inlineStr" and (inline := cell.find("is")) is not None:
            return string(inline)
        if kind in ("str", "inlineStr") and text is not None:
            return unescaped(text)
        if not text or text.isspace():
            return NO_VALUE if is_formula else ""
        if kind == "n":
            return float(text)
        if kind == "s":
            if not 0 <= int(text) < len(self.strings):
                raise ValueError(f"the text of cell {cell.get('r')} is missing")
            return self.strings[int(text)]
        if kind == "b":
            return "TRUE" if is_on(text) else "FALSE"
        return Display(text.partition("T")[0], doubt=DATE) if kind == "d" else error_value(text)

    def _put_result(self, sheet: Sheet, row: int, column: int, stored: Stored, formula: str) -> None:
        sheet.put(row, column, stored._replace(doubt=_STALE) if self.stale else stored)
        if stored.value in (0.0, "0"):
            sheet.zero_formulas[row, column] = formula

    def _rules(self, root: Element) -> list[Rule]:
        rules = []
        for group in root.iter("conditionalFormatting"):
            spans = [span_of(each) for each in (group.get("sqref") or group.findtext("sqref") or "").split()]
            for rule in group.iterfind("cfRule"):
                own = rule.find("dxf")
                effect = self.changes.get(rule.get("dxfId", "")) if own is None else change(own)
                formulas = [each.text or "" for each in rule if each.tag in ("formula", "f")]
                signs = {"expression": [""], "cellIs": _TESTS.get(rule.get("operator", ""), [])}.get(
                    rule.get("type", "")
                )
                tests = [sign + formula for sign, formula in zip(signs or [], formulas, strict=False)]
                if effect and spans:
                    rules.append((-int(rule.get("priority", "0")), Rule(spans, tests or [""], effect)))
        return [rule for _, rule in sorted(rules, key=lambda pair: pair[0])]
