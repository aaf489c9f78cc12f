"""The numbers and bullets that Word puts before the paragraphs of a list."""

import re
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.list_labels import counter_text
from rfexempt.documents.markup.package import setting
from rfexempt.documents.markup.runs import Run
from rfexempt.documents.markup.symbols import in_font


class Numbering:
    def __init__(self, root: Element) -> None:
        self._kinds = {each.get("abstractNumId"): each for each in root.iterfind("abstractNum")}
        self._lists = {each.get("numId"): each for each in root.iterfind("num")}
        self._counts: dict[str | None, dict[int, int]] = {}
        self._begun: set[tuple[str | None, int]] = set()

    def label(self, list_id: str | None, depth: int) -> str:
        """Counts one more paragraph of a list, and gives its label."""
        if (level := self._level(list_id, depth)) is None:
            return ""
        numbered = self._lists[list_id]
        counts = self._counts.setdefault(setting(numbered, "abstractNumId"), {})
        restart = setting(_at(numbered, "lvlOverride", depth), "startOverride")
        if restart and (list_id, depth) not in self._begun:
            counts[depth] = int(restart)
        else:
            counts[depth] = counts[depth] + 1 if depth in counts else int(setting(level, "start") or 0)
        self._begun.add((list_id, depth))
        for deeper in [each for each in counts if each > depth]:
            del counts[deeper]

        def counter(mark: re.Match[str]) -> str:
            outer = self._level(list_id, int(mark[1]) - 1)
            count = counts.get(int(mark[1]) - 1, int(setting(outer, "start") or 0))
            return counter_text(count, setting(outer, "numFmt") or "")

        pattern = (setting(level, "lvlText") or "")[:100]
        if setting(level, "numFmt") == "bullet":
            font = next((each.get("ascii", "") for each in level.iter("rFonts")), "")
            drawn = in_font(Run(pattern), font).text
            return drawn if drawn in ("☐", "☒", "☑", "-", "–", "−") else ""
        return re.sub(r"%([1-9])", counter, pattern)

    def _level(self, list_id: str | None, depth: int) -> Element | None:
        numbered = self._lists.get(list_id)
        override = _at(numbered, "lvlOverride", depth)
        own = None if override is None else override.find("lvl")
        return _at(self._kinds.get(setting(numbered, "abstractNumId")), "lvl", depth) if own is None else own


def _at(parent: Element | None, tag: str, depth: int) -> Element | None:
    return None if parent is None else next((e for e in parent.findall(tag) if e.get("ilvl") == str(depth)), None)
