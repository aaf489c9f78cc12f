"""An OpenDocument spreadsheet, read a row at a time."""

import re
from bisect import bisect
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.draft import Block
from rfexempt.documents.markup.flow import Aside, Passage, blocks_of
from rfexempt.documents.markup.package import Package, descendants
from rfexempt.documents.markup.runs import NEW_LINE, seen, unknown
from rfexempt.documents.opendocument.content import SHAPES, Content
from rfexempt.documents.opendocument.styles import PLAIN
from rfexempt.documents.sheets.conditional_formats import Change, Rule, apply_rules
from rfexempt.documents.sheets.number_formats import DATE, Display
from rfexempt.documents.sheets.sheet import NO_VALUE, Look, Sheet, Span, Stored, error_value, sheet_blocks, span_of
from rfexempt.documents.sheets.zero_results import doubt_zeros

_NUMBERS = ("float", "percentage", "currency")


def ods_blocks(package: Package) -> list[Block]:
    content: Content | None = None
    tables: dict[Element, _Table] = {}
    for element, ancestors in package.stream("content.xml", "table-row"):
        table = next((each for each in ancestors if each.tag == "table"), None)
        content = content or Content(package, ancestors[0] if ancestors else element)
        if table is not None:
            if table not in tables:
                tables[table] = _Table(table, content)
            tables[table].add_row(element)
    blocks = [block for table in tables.values() for block in sheet_blocks(table.finished())]
    for items in content.margins() if content else ():
        # Every workbook has the margins "Sheet name" and "Page 1", whether or not it is ever printed.
        own = [each for each in items if not (isinstance(each, Passage) and _is_stock(seen(each.runs)[0]))]
        blocks += blocks_of(own, package.draft, package.draft.numbered("page margin"))
    return blocks


def _is_stock(text: str) -> bool:
    return bool(re.fullmatch(r"[?() ]*|\w+ 1( / 99)?|[-/.\d]+, [:.\d]+", text))


class _Table:
    def __init__(self, table: Element, content: Content) -> None:
        self.table, self.content, self.styles = table, content, content.styles
        hidden = self.styles.hides("table", table.get("style-name"))
        self.sheet = Sheet(table.get("name", "")[:100], content.package.draft, hidden)
        self.columns = list(descendants(table, "table-column"))
        self.column_ends = [0]
        for each in self.columns:
            self.column_ends.append(self.column_ends[-1] + _count(each, "columns-repeated"))
        self.row = 0
        self.mapped: dict[str | None, list[Span]] = {}  # the cells of each style that has conditions
        self._conditional: dict[str | None, bool] = {}

    def add_row(self, row: Element) -> None:
        down, column = _count(row, "rows-repeated"), 0
        for cell in row:
            across = _count(cell, "columns-repeated")
            if cell.tag == "table-cell" and (len(cell) or len(cell.attrib) > 1 or cell.get("formula")):
                style = cell.get("style-name") or row.get("default-cell-style-name")
                self._add_cell(cell, style, Span(self.row, column, self.row + down - 1, column + across - 1))
            column += across
        if row.get("visibility", "visible") != "visible" and self.row in self.sheet.cells:
            self.sheet.hidden_rows += range(self.row, self.row + down)
        self.row += down

    def _add_cell(self, cell: Element, own_style: str | None, span: Span) -> None:
        sheet, (top, left, bottom, right) = self.sheet, span
        if cell.get("number-rows-spanned") or cell.get("number-columns-spanned"):
            ends = top + _count(cell, "rows-spanned") - 1, left + _count(cell, "columns-spanned") - 1
            sheet.merged.append(Span(top, left, *ends))
        for child in cell:
            if child.tag == "annotation":
                sheet.attached += [(top, left, each) for each in self.content.attachments(child)]
            elif child.tag in SHAPES or child.tag == "a":
                sheet.floating += self.content.attachments(child)
        for column in range(left, right + 1):
            style = own_style or self._column(column).get("default-cell-style-name")
            stored = self._stored(cell, self.styles.look("table-cell", style))
            if stored.value == "":
                return
            sheet.put(bottom, right, stored)  # so that a vast repeat meets the limit at once
            for row in range(top, bottom + 1):
                sheet.put(row, column, stored)
                if stored.value == 0.0 and (formula := cell.get("formula")):
                    sheet.zero_formulas[row, column] = _as_in_excel(formula.partition("=")[2])
            if self._is_conditional(style):
                self.mapped.setdefault(style, []).append(Span(top, column, bottom, column))

    def _column(self, column: int) -> Element:
        at = bisect(self.column_ends, column) - 1
        return self.columns[at] if at < len(self.columns) else self.table

    def _stored(self, cell: Element, look: Look) -> Stored:
        kind = cell.get("calcext:value-type") or cell.get("value-type")
        controls = cell.findall("control")
        if kind in _NUMBERS and cell.get("value") and not controls and cell.findtext("p") not in ("TRUE", "FALSE"):
            shown_as = look.code if kind != "percentage" or "%" in look.code else "General%"
            return Stored(float(cell.get("value", "")), look if shown_as is look.code else look._replace(code=shown_as))
        lines = [each for each in cell if each.tag not in SHAPES and each.tag not in ("annotation", "a", "detective")]
        if kind in ("date", "time", "error") or not any(len(each) or each.tag != "p" for each in lines):
            text = "\n".join("".join(each.itertext()) for each in lines) or cell.get("string-value", "")
            if kind in ("date", "time"):
                return Stored(Display(text or cell.get("date-value", ""), doubt=DATE))
            if kind == "error" or (cell.get("formula") and re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", text)):
                return Stored(error_value(text))
            if cell.get("formula") and not kind and not lines:
                return Stored(NO_VALUE)
            return Stored(text, look._replace(code=PLAIN.code))  # a text is stored as its format shows it
        holder = Element("cell")
        holder.extend(lines)
        runs = []
        for item in self.content.items(holder, look):
            runs += [*item.runs, NEW_LINE] if isinstance(item, Passage) else [unknown("holds a table of its own")]
        text, doubt = seen(runs)
        return Stored(Display(text, doubt=doubt))

    def _is_conditional(self, style: str | None) -> bool:
        if style not in self._conditional:
            chain = self.styles.chain("table-cell", style)
            self._conditional[style] = bool(chain) and chain[-1].find("map") is not None
        return self._conditional[style]

    def finished(self) -> Sheet:
        sheet = self.sheet
        sheet.hidden_columns = {n for n in range(sheet.width) if self._column(n).get("visibility") == "collapse"}
        for shape in self.table.iterfind("shapes/*"):
            if shape.tag == "control":
                sheet.floating.append(Aside("form control", [Passage(self.content.control(shape))]))
            sheet.floating += self.content.attachments(shape)
        doubt_zeros(sheet, suspected=False)
        apply_rules(sheet, self._rules()[::-1])
        return sheet

    def _rules(self) -> list[Rule]:
        """LibreOffice lists them for the sheet. Other programs give them only in the cells' styles."""
        rules = [
            Rule(_spans(group), [_test(each.get("calcext:value", ""))], self._change(name))
            for group in self.table.iterfind("conditional-formats/*")
            for each in group
            if (name := each.get("calcext:apply-style-name") or each.get("calcext:style"))
        ]
        return rules or [
            Rule(spans, [_test(each.get("condition", "").replace("formula", ""))], self._change(name))
            for style, spans in self.mapped.items()
            for each in self.styles.chain("table-cell", style)[-1].iterfind("map")
            if (name := each.get("apply-style-name"))
        ]

    def _change(self, style: str) -> Change:
        look = self.styles.look("table-cell", style)
        code, ground = (None if look.code == PLAIN.code else look.code), look.ground
        return Change(code, look.font.struck or None, look.font.ink or None, None if ground == PLAIN.ground else ground)


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"number-{what}", "1")))


def _spans(group: Element) -> list[Span]:
    address = re.sub(r"\$?(?:'[^']*'|[^ .:']*)\.", "", group.get("calcext:target-range-address", ""))
    return [span_of(each) for each in address.split()]


def _test(condition: str) -> str:
    formula = re.fullmatch(r"formula-is\((.*)\)", condition)
    return _as_in_excel(formula[1] if formula else condition.removeprefix("cell-content()")).replace("!=", "<>")


def _as_in_excel(formula: str) -> str:
    return re.sub(r"\[\.([$\w]+)(?:(:)\.([$\w]+))?]", r"\1\2\3", formula).replace(";", ",")
