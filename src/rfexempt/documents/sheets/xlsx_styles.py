"""The fonts, fills and number formats of an XLSX workbook, and its text in several fonts."""

import re
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.package import is_on, setting
from rfexempt.documents.markup.runs import LOWERED, RAISED
from rfexempt.documents.sheets.conditional_formats import Change
from rfexempt.documents.sheets.sheet import Font, Look, RichText

# The formats that a workbook names by number alone. Those left out are General.
BUILT_IN = {
    **dict.fromkeys([1, 3, 5, 6, 37, 38, 41, 42], "0"),
    **dict.fromkeys([2, 4, 7, 8, 39, 40, 43, 44], "0.00"),
    **dict.fromkeys([*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59), *range(71, 82)], "yyyy-mm-dd"),
    **{9: "0%", 10: "0.00%", 11: "0.00E+00", 48: "0.0E+0", 49: "@", 67: "0%", 68: "0.00%"},
}
_THEME = {"0": "FFFFFF", "1": "000000"}
_INDEXED = {"0": "000000", "1": "FFFFFF", "8": "000000", "9": "FFFFFF", "64": "000000", "65": "FFFFFF"}


def looks(styles: Element) -> list[Look]:
    codes = BUILT_IN | {int(e.get("numFmtId", "0")): e.get("formatCode", "") for e in styles.iterfind("numFmts/*")}
    fonts = dict(enumerate(map(_font, styles.iterfind("fonts/*"))))
    grounds = dict(enumerate(map(_ground, styles.iterfind("fills/*"))))
    borders = enumerate(styles.iterfind("borders/*"))
    crossed = {str(n) for n, each in borders if is_on(each.get("diagonalUp")) or is_on(each.get("diagonalDown"))}
    return [
        Look(
            codes.get(int(each.get("numFmtId", "0")), "General"),
            fonts.get(int(each.get("fontId", "0")), Font()),
            grounds.get(int(each.get("fillId", "0")), "FFFFFF"),
            tick_box=each.find("extLst/ext/xfComplement") is not None,
            crossed=each.get("borderId") in crossed,
        )
        for each in styles.iterfind("cellXfs/*")
    ] or [Look()]


def change(format_: Element) -> Change:
    """A conditional format."""
    code = next((each.get("formatCode") for each in format_.iter("numFmt")), None)
    strike, ink = setting(format_, "font", "strike"), format_.find("font/color")
    fill = next((each for tag in ("bgColor", "fgColor") for each in format_.iter(tag)), None)
    ground = None if fill is None else _colour(fill)
    return Change(code, None if strike is None else is_on(strike), None if ink is None else _colour(ink), ground)


def string(element: Element) -> str | RichText:
    """A shared or inline string, without its phonetic guides."""
    pieces = [
        (unescaped(each.findtext("t", "")), None if (own := each.find("rPr")) is None else _font(own))
        for each in element.findall("r")
    ]
    plain = unescaped(element.findtext("t", ""))
    return ((plain, None), *pieces) if pieces else plain


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    return re.sub(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_", lambda found: chr(int(found[1], 16)), text)


def _font(font: Element) -> Font:
    return Font(
        setting(font, "name") or setting(font, "rFont") or "",
        _colour(font.find("color")),
        float(setting(font, "sz") or 10),
        {"superscript": RAISED, "subscript": LOWERED}.get(setting(font, "vertAlign") or "", 0),
        is_on(setting(font, "strike")),
    )


def _ground(fill: Element) -> str:
    pattern = fill.find("patternFill")
    kind = "gradient" if pattern is None and len(fill) else None if pattern is None else pattern.get("patternType")
    if kind in (None, "none"):
        return "FFFFFF"
    colour = fill.find("patternFill/fgColor")
    return _colour(colour) if kind == "solid" and colour is not None else ""


def _colour(colour: Element | None) -> str:
    """RRGGBB, or else a name that is the same for the same colour."""
    if colour is None or is_on(colour.get("auto")):
        return "000000"
    theme, index, tint = colour.get("theme"), colour.get("indexed"), float(colour.get("tint", "0"))
    if theme:
        name = _THEME.get(theme, f"theme {theme}")
    else:
        name = colour.get("rgb", "")[-6:].upper() or _INDEXED.get(index or "", f"index {index}")
    return f"{name} {tint:.2f}" if abs(tint) > 0.03 else name
