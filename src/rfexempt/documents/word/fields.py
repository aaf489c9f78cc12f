"""What a field shows. Most store their result as text; these are the ones that Word draws afresh."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.package import is_on, setting
from rfexempt.documents.markup.runs import GAP, Run, unknown
from rfexempt.documents.markup.symbols import symbol, tick_box

# Fields that never show a figure of their own, so that a missing result loses nothing.
_HARMLESS = re.compile(
    r"|XE|TC|TA|RD|SET|ASK|PRIVATE|ADVANCE|ADDIN|TOC|SEQ|PAGE|PAGEREF|NUMPAGES|SECTION(PAGES)?|HYPERLINK|FORMTEXT"
    r"|(CREATE|SAVE|PRINT)?DATE|TIME|FILENAME|AUTHOR|TITLE|STYLEREF|LISTNUM|AUTONUM\w*|INCLUDEPICTURE|SHAPE"
)


@dataclass
class Field:
    """`form` holds the state of a check box or drop-down. The `code` is over once the result has begun."""

    form: Element | None = None
    code: str = ""
    in_result: bool = False
    has_result: bool = False

    def drawn(self) -> list[Run]:
        """What is seen at the field's end, besides any stored result."""
        kind, _, rest = self.code.strip().partition(" ")
        kind = kind.upper()
        if self.has_result:
            return []
        if self.form is not None and (box := self.form.find("checkBox")) is not None:
            checked = setting(box, "checked")
            return [tick_box(is_on(setting(box, "default") if checked is None else checked))]
        if self.form is not None and (menu := self.form.find("ddList")) is not None:
            entries = [each.get("val", "") for each in menu.iterfind("listEntry")]
            at = int(setting(menu, "result") or setting(menu, "default") or 0)
            return [Run(entries[at]) if 0 <= at < len(entries) else unknown("holds a drop-down list with no choice")]
        if kind == "SYMBOL" and (code := re.match(r"\s*(0[xX][0-9a-fA-F]{1,4}|\d{1,5})\b", rest)):
            font = re.search(r'\\f\s*(?:"([^"]*)"|(\S+))', rest)
            return [
                symbol(int(code[1], 16 if "x" in code[1].lower() else 10), (font[1] or font[2] or "") if font else "")
            ]
        if kind == "MACROBUTTON":
            return [Run(rest.strip().partition(" ")[2])]
        if _HARMLESS.fullmatch(kind):
            return [GAP]
        if self.in_result and kind != "EQ":
            return []
        return [unknown(f"holds a field with no stored result ({kind[:20]})", "update the field, or type its text")]
