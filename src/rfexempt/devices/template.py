"""A blank workbook for a rule set's inputs, which the table reader reads back."""

import io

from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import listed
from rfexempt.support.extras import require

_ROWS = 200


def _header(spec: Input, ruleset: RuleSet) -> str:
    """The unit is that of the rule set's example, which is the one that people use."""
    unit = spec.example.rpartition(" ")[2] if ruleset.units.find(spec.example.rpartition(" ")[2]) else spec.unit
    return spec.heading + (f" ({unit})" if unit and spec.type == "number" else "")


def _advice(spec: Input, ruleset: RuleSet) -> str:
    parts = ["Required." if spec.required else "", spec.summary]
    for check in ruleset.input_checks:
        if check.at_most_one and spec.key in check.keys:
            parts.append(f"Give one of {listed(check.keys, 'or')}.")
    parts += [f"For example {spec.example}." if spec.example else ""]
    parts += [f"Empty means {spec.default_text}." if spec.default_text else ""]
    return " ".join(filter(None, parts))


def template_bytes(ruleset: RuleSet) -> bytes:
    require("openpyxl", "xlsx", "Writing an XLSX file")
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    columns: list[tuple[str, str, tuple[str, ...]]] = [
        ("Name", "One row for each mode or channel.", ()),
        ("Antenna", "Rows on one antenna never transmit together.", ()),
    ]
    for spec in ruleset.transmitter.inputs.values():
        choices = ("yes", "no") if spec.type == "flag" else spec.choices
        columns.append((_header(spec, ruleset), _advice(spec, ruleset), choices))
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Transmitters", "B2"
    book.properties.title, book.properties.creator = f"Transmitters for {ruleset.id}", "rfexempt"
    for number, (header, advice, choices) in enumerate(columns, 1):
        letter, cell = get_column_letter(number), sheet.cell(1, number, header)
        cell.data_type = "s"
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE6F0")
        cell.alignment = Alignment(wrap_text=True, vertical="center")
        sheet.column_dimensions[letter].width = 24 if number == 1 else max(12, len(header) + 3)
        # As text, a spreadsheet leaves "8-10" and "+/-1" as they are typed.
        sheet.column_dimensions[letter].number_format = "@"
        check = DataValidation(allow_blank=True, showInputMessage=True, promptTitle=header[:32], prompt=advice[:255])
        if choices:
            check.type, check.formula1, check.showErrorMessage = "list", f'"{",".join(choices)}"', True
        check.add(f"{letter}2:{letter}{_ROWS}")
        sheet.add_data_validation(check)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
