"""The format that a run takes from its own settings and from its character, paragraph and table styles."""

import re
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.package import is_on, setting
from rfexempt.documents.markup.runs import HIDDEN, LOWERED, RAISED, STRUCK, Run, alike, faint
from rfexempt.documents.markup.symbols import in_font
from rfexempt.documents.model import Doubt

Settings = dict[str, Element]

_LONGEST_CHAIN = 20
_SMALLEST_POINTS = 2.0
# As shares of the font's size. Pasted text often carries a shift of a point or so that nobody sees.
_SURELY_SHIFTED, _MAYBE_SHIFTED = 0.27, 0.15
_POINTS = {"pt": 1.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0, "pc": 12.0, "pi": 12.0, "": 0.5}
_HIGHLIGHTS = {"white": "FFFFFF", "black": "000000", "yellow": "FFFF00", "red": "FF0000"}


class Surround(NamedTuple):
    """The colour behind a paragraph, empty if it is not known, and the run settings that its table gives it."""

    ground: str = "FFFFFF"
    settings: tuple[Element, ...] = ()


class Styles:
    def __init__(self, root: Element) -> None:
        self._styles = {each.get("styleId", ""): each for each in root.iter("style")}
        self._defaults = list(root.iterfind("docDefaults/rPrDefault/rPr/*"))
        defaults = (each for each in self._styles.values() if is_on(each.get("default")))
        self._usual = next((each.get("styleId") for each in defaults if each.get("type") == "paragraph"), None)
        self._merged: dict[tuple[str | None, str], Settings] = {}

    def chain(self, name: str | None) -> list[Element]:
        """A style after those that it is based on."""
        styles: list[Element] = []
        while name in self._styles and len(styles) < _LONGEST_CHAIN:
            styles.insert(0, self._styles[str(name)])
            name = setting(styles[0], "basedOn")
        return styles

    def settings(self, name: str | None, group: str) -> Settings:
        if (name, group) not in self._merged:
            found = (each for style in self.chain(name) for each in style.iterfind(f"{group}/*"))
            self._merged[name, group] = _by_tag(found)
        return self._merged[name, group]

    def of_paragraph(self, paragraph: Element) -> str | None:
        return setting(paragraph, "pPr", "pStyle") or self._usual

    def title(self, name: str | None) -> str:
        return (setting(self._styles.get(name or ""), "name") or name or "").lower()

    def of_run(self, own: Element | None, paragraph_style: str | None, surround: Surround) -> Settings:
        outer, inner = self.settings(paragraph_style, "rPr"), self.settings(setting(own, "rStyle"), "rPr")
        settings = _by_tag([*self._defaults, *surround.settings]) | outer | inner
        for toggle in ("strike", "vanish"):  # set by both styles, these cancel out
            if is_on(setting(outer.get(toggle))) and is_on(setting(inner.get(toggle))):
                del settings[toggle]
        return settings | _by_tag(() if own is None else own)


def formatted(run: Run, settings: Settings, ground: str) -> Run:
    def value(name: str) -> str | None:
        return setting(settings.get(name))

    size = _points(value("sz")) or 10.0
    shift = _points(value("position")) / size
    level = {"superscript": RAISED, "subscript": LOWERED}.get(value("vertAlign") or "", 0)
    if not level and abs(shift) >= _MAYBE_SHIFTED:
        level = RAISED if shift > 0 else LOWERED
        if abs(shift) < _SURELY_SHIFTED and not run.doubt:
            run = run._replace(doubt=Doubt("has text a little off the line", (run.text,)))
    struck = is_on(value("strike")) or is_on(value("dstrike"))
    run = run._replace(level=level, withdrawn=HIDDEN if is_on(value("vanish")) else STRUCK if struck else "")
    highlight = value("highlight")
    ground = _HIGHLIGHTS.get(str(highlight), "") if is_on(highlight) else shaded(settings.get("shd"), ground)
    return faint(run) if size <= _SMALLEST_POINTS or alike(value("color") or "", ground) else run


def typed(text: str, settings: Settings) -> Run:
    fonts = settings.get("rFonts")
    return in_font(Run(text), "" if fonts is None else fonts.get("ascii") or fonts.get("hAnsi") or "")


def shaded(shading: Element | None, ground: str) -> str:
    """The colour that a shading gives, over the one behind it."""
    if shading is None or shading.get("val") == "nil":
        return ground
    if shading.get("val", "clear") != "clear":
        return shading.get("color", "") if shading.get("val") == "solid" else ""
    fill = shading.get("fill", "auto")
    return fill if fill != "auto" else "" if shading.get("themeFill") else ground


def _by_tag(elements: Iterable[Element]) -> Settings:
    return {each.tag: each for each in elements}


def _points(measure: str | None) -> float:
    """A bare number counts half points."""
    found = re.fullmatch(r"(-?\d+(?:\.\d+)?)(pt|mm|cm|in|pc|pi|)", measure or "")
    return float(found[1]) * _POINTS[found[2]] if found else 0.0
