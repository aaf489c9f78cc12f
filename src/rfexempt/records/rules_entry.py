"""The smallest edits to a device file's text that give its "rules" another value, in the style that it has."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from rfexempt.language.yaml_nodes import Items, Map, Text
from rfexempt.support.errors import Place

_LINE_END = re.compile("\r+\n|\r|\n")
_OR = re.compile(r"(\s+or\s+)", re.IGNORECASE)
_AFTER_ITEM = re.compile(r"(?P<comma>[ \t]*,)?[ \t]*(#.*)?")


class Edit(NamedTuple):
    start: int
    end: int
    new: str


class _Scalar(NamedTuple):
    """`start` and `end` take in its quotes or block sign. `first` and `last` bound its words."""

    start: int
    first: int
    last: int
    end: int


class _File:
    def __init__(self, text: str) -> None:
        self.typed, self.text = text, text.replace("\xa0", " ")  # the parser takes a no-break space for a space
        ends = list(_LINE_END.finditer(text))
        self.starts = [len(text) - len(text.lstrip("\ufeff")), *(each.end() for each in ends)]
        self.line_end = ends[0][0] if ends else "\n"

    def offset(self, place: Place) -> int:
        return self.starts[place.line - 1] + place.column - 1

    def before(self, place: Place) -> str:
        """What stands before it on its line."""
        return self.text[self.starts[place.line - 1] : self.offset(place)]

    def end_of_line(self, at: int) -> int:
        return found.start() if (found := _LINE_END.search(self.text, at)) else len(self.text)

    def scalar(self, node: Text) -> _Scalar:
        start = self.offset(node.place)
        if node.style in ("'", '"') and self.text[start] == node.style:
            last = self.text.index(node.style, start + 1)
            return _Scalar(start, start + 1, last, last + 1)
        words = re.compile(r"\s+".join(map(re.escape, node.split())))
        first, last = found.span() if (found := words.search(self.text, start)) else (start, start)
        return _Scalar(start, first, last, last)


def rules_edits(text: str, document: Map, markets: Sequence[str]) -> list[Edit]:
    """`document` is the parsed text. An anchor or an alias may spoil the edits, so the caller checks their result."""
    file, old = _File(text), document.get("rules")
    quote = '"' if text[file.offset(document.place)] == "{" else ""
    items = [f"{quote}{each}{quote}" for each in markets]
    value = items[0] if len(items) == 1 else f"[{', '.join(items)}]"
    if old is None:
        first = document.key_place(next(iter(document)))
        at, indent = file.offset(first), file.before(first)
        entry = f'"rules": {value},' if quote else f"rules: {value}"
        return [Edit(at, at, entry + (" " if indent.strip() else file.line_end + indent))]
    if isinstance(old, Items) and old and all(isinstance(each, Text) for each in old):
        return list(_List(file, old, quote).edits(markets))
    if not isinstance(old, Text):
        return []
    if not old and not old.style:
        at = text.find(":", file.offset(document.key_place("rules"))) + 1
        return [Edit(at, at, f" {value}")]
    if len(markets) == 1 and (old.style or not quote):
        return [_reworded(file, old, markets[0])]
    scalar = file.scalar(old)
    return [Edit(scalar.start, scalar.end, value)]


def _reworded(file: _File, node: Text, market: str) -> Edit:
    """Each "or" stays as it was typed, with its line breaks."""
    scalar = file.scalar(node)
    old, new = _OR.split(file.typed[scalar.first : scalar.last]), _OR.split(market)
    if len(old) == len(new):
        new[1::2] = old[1::2]
    return Edit(scalar.first, scalar.last, "".join(new))


class _List:
    """A list of rule sets. Where each has a line of its own, lines come and go whole, each with its comment."""

    def __init__(self, file: _File, items: Items, quote: str) -> None:
        self.file, self.items, self.scalars = file, items, [file.scalar(each) for each in items]
        self.quote = items[0].style if items[0].style in ("'", '"') else quote
        self.comma = "," if file.text[file.offset(items.place)] == "[" else ""
        tails = [_AFTER_ITEM.fullmatch(file.text, each.end, file.end_of_line(each.end)) for each in self.scalars]
        self.commas = [tail["comma"] or "" if tail else "" for tail in tails]
        self.lined = not self.comma or (all(tails) and not any(file.before(each.place).strip() for each in items))
        self.gap = file.line_end + file.before(items[-1].place) if self.lined else " "

    def edits(self, markets: Sequence[str]) -> Iterator[Edit]:
        """Items are matched by family, so that a comment stays with its market."""
        was, now = ([each.partition("@")[0].strip().lower() for each in texts] for texts in (self.items, markets))
        for _, start, end, new_start, new_end in SequenceMatcher(None, was, now).get_opcodes():
            old, new = self.items[start:end], markets[new_start:new_end]
            yield from (_reworded(self.file, node, market) for node, market in zip(old, new, strict=False))
            if len(new) > len(old):
                yield self._added(end, new[len(old) :])
            elif len(new) < len(old):
                yield from self._removed(start + len(new), end)

    def _added(self, index: int, markets: Sequence[str]) -> Edit:
        new = (self.comma + self.gap).join(f"{self.quote}{each}{self.quote}" for each in markets)
        if index == 0:
            return Edit(self.scalars[0].start, self.scalars[0].start, new + self.comma + self.gap)
        at = self.scalars[index - 1].end
        if not self.lined:
            return Edit(at, at, self.comma + self.gap + new)
        end = self.file.end_of_line(at)
        if self.commas[index - 1]:
            return Edit(end, end, self.gap + new + self.comma)
        return Edit(at, end, self.comma + self.file.typed[at:end] + self.gap + new)

    def _removed(self, start: int, end: int) -> Iterator[Edit]:
        file, scalars, last = self.file, self.scalars, end == len(self.items)
        if not self.lined:
            span = (scalars[start - 1].end, scalars[-1].end) if last else (scalars[start].start, scalars[end].start)
            yield Edit(*span, "")
            return
        for index in range(start, end):
            above = file.end_of_line(file.starts[self.items[index].place.line - 2])
            yield Edit(above, file.end_of_line(scalars[index].end), "")
        if last and not self.commas[-1]:  # JSON allows no comma after the last item
            yield Edit(scalars[start - 1].end, scalars[start - 1].end + len(self.commas[start - 1]), "")
