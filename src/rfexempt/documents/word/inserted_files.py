"""Text and web pages that a program inserted into a Word document, and that Word lays out on opening it."""

import email
import re
from html.parser import HTMLParser

from rfexempt.documents.markup.flow import WIDEST_SPAN, Box, Embedded, Item, Passage, Picture, Table
from rfexempt.documents.markup.runs import HIDDEN, LOWERED, NEW_LINE, RAISED, STRUCK, Run

INSERTED_BYTES = 2 * 1024 * 1024
_DEEPEST = 50
_BLOCKS = {"p", "div", "li", "ul", "ol", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "center", "hr", "section"}
_UNSEEN = {"head", "title", "style", "script"}
_PLAIN = {
    *("html", "body", "meta", "link", "thead", "tbody", "tfoot", "colgroup", "col", "o:p"),
    *("span", "font", "a", "b", "i", "u", "em", "strong", "small", "big", "ins", "code", "nobr"),
}
_EMPTY = {"br", "img", "hr", "meta", "link", "col"}
_LOOKS = {"sup": Run("", RAISED), "sub": Run("", LOWERED)} | dict.fromkeys(("s", "strike", "del"), Run("", 0, STRUCK))
_EFFECTS = re.compile(r"(?i)line-through|display\s*:\s*none|visibility|vertical-align\s*:\s*su|mso-hide|symbol|dings")


def inserted_items(data: bytes | None, part: str) -> list[Item]:
    """Anything but text and plain HTML is opened as an embedded file, or recorded as unread."""
    kind = part.rpartition(".")[2].lower()
    if data is not None and len(data) <= INSERTED_BYTES and kind in ("txt", "htm", "html", "xhtml", "mht", "mhtml"):
        try:
            if kind == "txt":
                return [Passage([Run(line)]) for line in _decoded(data).splitlines()]
            page = _Page()
            page.feed(_archived_page(data) if kind.startswith("mht") else _decoded(data))
            page.close()
            return page.items
        except (ValueError, LookupError):
            pass
    return [Passage(attached=[Embedded(data, "inserted file")])]


def _decoded(data: bytes, charset: str | None = None) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16")
    declared = re.search(rb'charset="?([-\w]+)', data[:1024])
    return data.decode(charset or (declared[1].decode() if declared else "utf-8")).lstrip("\ufeff")


def _archived_page(data: bytes) -> str:
    (page,) = (each for each in email.message_from_bytes(data).walk() if each.get_content_type() == "text/html")
    payload = page.get_payload(decode=True)
    return _decoded(payload if isinstance(payload, bytes) else b"", page.get_content_charset())


class _Page(HTMLParser):
    """Raises ValueError at whatever it does not understand."""

    def __init__(self) -> None:
        super().__init__()
        self.items: list[Item] = []
        self._open: list[tuple[str, Run, list[Item]]] = [("", Run(""), self.items)]
        self._tables: list[tuple[Table, dict[int, tuple[int, int]]]] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        if _EFFECTS.search(given.get("style", "") + given.get("face", "")) or "hidden" in given:
            raise ValueError(tag)
        if tag in ("td", "th", "tr", "p", "li") and self._open[-1][0] in (tag, "td" if tag == "tr" else tag):
            self.handle_endtag(self._open[-1][0])
        _, look, items = self._open[-1]
        if tag == "table":
            items.append(table := Table([]))
            self._tables.append((table, {}))
        elif tag == "tr":
            self._tables[-1][0].rows.append([])
            self._continue_merged()
        elif tag in ("td", "th"):
            items = self._cell(int(given.get("colspan") or 1), int(given.get("rowspan") or 1))
        elif tag == "caption":
            outer = next(content for name, _, content in reversed(self._open) if name == "table")
            outer.insert(-1, Passage())
            items = [outer[-2]]
        elif tag in _BLOCKS:
            items.append(Passage(heading=tag[1:].isdigit()))
        elif tag == "br":
            self._passage().runs.append(NEW_LINE)
        elif tag == "img":
            self._passage().attached.append(Picture(inline=True))
        elif tag in _LOOKS:
            look = Run("", _LOOKS[tag].level or look.level, _LOOKS[tag].withdrawn or look.withdrawn)
        elif tag in _UNSEEN:
            look = Run("", 0, HIDDEN)
        elif tag not in _PLAIN:
            raise ValueError(tag)
        if tag not in _EMPTY:
            self._open.append((tag, look, items))
        if len(self._open) > _DEEPEST:
            raise ValueError(tag)

    def handle_endtag(self, tag: str) -> None:
        while any(name == tag for name, *_ in self._open):
            closed = self._open.pop()[0]
            if closed == "table":
                self._tables.pop()
            elif closed in _BLOCKS:
                self._open[-1][2].append(Passage())
            if closed == tag:
                break

    def handle_data(self, data: str) -> None:
        tag, look, _ = self._open[-1]
        if tag == "style" and _EFFECTS.search(data):
            raise ValueError(tag)
        if look.withdrawn != HIDDEN and (data.strip() or tag not in ("table", "tr", "thead", "tbody", "tfoot")):
            self._passage().runs.append(look._replace(text=re.sub(r"\s+", " ", data)))

    def _passage(self) -> Passage:
        items = self._open[-1][2]
        if not items or not isinstance(items[-1], Passage):
            items.append(Passage())
        return next(each for each in reversed(items) if isinstance(each, Passage))

    def _cell(self, across: int, down: int) -> list[Item]:
        table, merged = self._tables[-1]
        content: list[Item] = []
        across, row = max(1, min(across, WIDEST_SPAN)), table.rows[-1]
        merged[sum(each.across for each in row)] = (len(table.rows) + down - 1, across)
        row.append(Box(content, across))
        self._continue_merged()
        return content

    def _continue_merged(self) -> None:
        table, merged = self._tables[-1]
        row = table.rows[-1]
        while len(row) <= WIDEST_SPAN:
            last_row, across = merged.get(sum(each.across for each in row), (0, 1))
            if last_row < len(table.rows):
                return
            row.append(Box((), across, continued=True))
        raise ValueError("tr")
