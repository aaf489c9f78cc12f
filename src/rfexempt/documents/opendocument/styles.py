"""OpenDocument's styles, as the fonts, colours and number format codes that a workbook has."""

import re
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.runs import LOWERED, RAISED
from rfexempt.documents.sheets.sheet import Font, Look

_LONGEST_CHAIN = 20
_SHIFTED_PERCENT = 15
_DATA_STYLES = {f"{each}-style" for each in ("number", "percentage", "currency", "text", "date", "time", "boolean")}
PLAIN = Look(font=Font(ink=""))  # the automatic colour of text stands out from any ground


class Styles:
    def __init__(self, *roots: Element) -> None:
        groups = [group for root in roots for group in root if group.tag.endswith("styles")]
        named = [each for group in groups for each in group if each.get("name")]
        self._styles = {(each.get("family"), each.get("name")): each for each in named if each.tag == "style"}
        self._titled = {each.get("display-name"): each.get("name") for each in named if each.get("display-name")}
        self._data = {each.get("name"): each for each in named if each.tag in _DATA_STYLES}
        self.lists = {each.get("name"): each for each in named if each.tag == "list-style"}
        self._looks: dict[tuple[str, str | None, Look], Look] = {}

    def chain(self, family: str, name: str | None) -> list[Element]:
        """A style after those that it is based on."""
        styles: list[Element] = []
        name = name if (family, name) in self._styles else self._titled.get(name) if name else None
        while (family, name) in self._styles and len(styles) < _LONGEST_CHAIN:
            styles.insert(0, self._styles[family, name])
            name = styles[0].get("parent-style-name")
        return styles

    def look(self, family: str, name: str | None, around: Look = PLAIN) -> Look:
        if (family, name, around) not in self._looks:
            look = around
            for style in self.chain(family, name):
                look = self._styled(look, style)
            self._looks[family, name, around] = look
        return self._looks[family, name, around]

    def hides(self, family: str, name: str | None) -> bool:
        shown = [each.get("display") for style in self.chain(family, name) for each in style if each.get("display")]
        return bool(shown) and shown[-1] != "true"

    def _styled(self, look: Look, style: Element) -> Look:
        if style.get("data-style-name") in self._data:
            look = look._replace(code=self._code(self._data[style.get("data-style-name")]))
        for each in style:
            if (ground := each.get("background-color", "transparent")) != "transparent":
                look = look._replace(ground=ground.lstrip("#"))
            if any(each.get(key, "none") != "none" for key in ("diagonal-tl-br", "diagonal-bl-tr")):
                look = look._replace(crossed=True)
            if each.tag == "text-properties":
                look = look._replace(font=_font(look.font, each))
        return look

    def _code(self, style: Element) -> str:
        sections = [
            f"[{each.get('condition', '').removeprefix('value()').replace('!=', '<>')}]{_section(self._data[name])}"
            for each in style.iterfind("map")
            if (name := each.get("apply-style-name")) in self._data
        ]
        return ";".join([*sections, _section(style)])


def _font(font: Font, given: Element) -> Font:
    if name := given.get("font-family") or given.get("font-name"):
        font = font._replace(name=re.sub(r"(?<=[a-z])\d$", "", name.strip("'")))  # names are numbered to be unique
    if given.get("color") or given.get("use-window-font-color") == "true":
        font = font._replace(ink="" if given.get("use-window-font-color") == "true" else given.get("color", "")[1:])
    if size := re.fullmatch(r"(\d+(?:\.\d+)?)pt", given.get("font-size", "")):
        font = font._replace(points=float(size[1]))
    if lines := [each for key in ("line-through-style", "line-through-type") if (each := given.get(f"text-{key}"))]:
        font = font._replace(struck="none" not in lines)
    if position := given.get("text-position", "").split():
        shift = float({"super": "33", "sub": "-33"}.get(position[0], position[0].rstrip("%")))
        font = font._replace(level=0 if abs(shift) < _SHIFTED_PERCENT else RAISED if shift > 0 else LOWERED)
    return font


def _section(style: Element) -> str:
    if style.tag in ("date-style", "time-style"):
        return "yyyy-mm-dd"
    code = ""
    for each in style:
        places = min(int(each.get("decimal-places", "0")), 15)
        least = min(int(each.get("min-decimal-places", places)), places)
        digits = f"0.{'0' * least}{'#' * (places - least)}".rstrip(".")
        if each.tag in ("text", "currency-symbol"):
            is_percent = style.tag == "percentage-style"
            code += "".join(sign if sign == "%" and is_percent else f"\\{sign}" for sign in each.text or "")
        elif each.tag == "number" and len(each):
            code += '0"?"0'  # text stands among the digits
        elif each.tag == "number":
            thousands = "," * (len(each.get("display-factor", "1").partition(".")[0]) // 3)
            code += (digits if each.get("decimal-places") else "General") + thousands
        elif each.tag == "text-properties" and each.get("color", "").lower() == "#ffffff":
            code += "[White]"
        else:
            others = {"scientific-number": f"{digits}E+00", "text-content": "@", "fraction": "General"}
            code += others.get(each.tag, "General" if each.tag == "boolean" else "")
    return code or '""'
