"""HTML, as an exhibit or a spreadsheet saved as a web page. Nothing that it links to is fetched."""

import re
from html.parser import HTMLParser
from typing import NamedTuple

from rfexempt.documents.markup.draft import Draft
from rfexempt.documents.markup.flow import WIDEST_SPAN, Box, Embedded, Item, MarkupTable, Passage, Picture, blocks_of
from rfexempt.documents.markup.runs import HIDDEN, LOWERED, NEW_LINE, RAISED, STRUCK, Run
from rfexempt.documents.markup.symbols import in_font, tick_box
from rfexempt.documents.model import Document
from rfexempt.support.errors import Source

DEEPEST = 200
MOST_COLUMNS = 200
_SILENT = {"script", "style", "title", "svg", "xml", "annotation", "template"}
_EMPTY = {"br", "hr", "img", "input", "meta", "link", "col", "wbr", "base", "area", "source"}
_PICTURES = {"img": Picture(inline=True), "svg": Picture(), "canvas": Picture()}
_FRAMES = ("iframe", "frame", "object", "embed")
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
_BLOCKS = {"p", "div", "li", "dt", "dd", "caption", "figcaption", "section", "header", "footer", "hr", *_HEADINGS}
_ENDED_BY = {"td": {"td", "th"}, "th": {"td", "th"}, "tr": {"td", "th", "tr"}, "p": {"p"}, "li": {"li"}}
_BETWEEN = {"mfrac": ")/(", "msup": "^"}
_AROUND = {"mfrac": ("(", ")"), "msqrt": ("√(", ")")}


class _Open(NamedTuple):
    """An element that has not ended, with the format of its text and the list that takes its paragraphs."""

    tag: str
    run: Run
    font: str
    items: list[Item]
    silent: bool = False
    table: MarkupTable | None = None


def web_page_document(source: Source, notes: tuple[str, ...]) -> Document:
    """Raises InputError."""
    draft = Draft(Source(source.name), lambda data, draft: [], notes=list(notes))
    return draft.document(blocks_of(web_page_items(source.text, draft), draft))


def web_page_items(text: str, draft: Draft) -> list[Item]:
    parser = _Parser(draft, _class_styles(text))
    parser.feed(text.replace("<![", "<!"))  # browsers take it for a comment, and HTMLParser may fail on it
    parser.close()
    return parser.open[0].items


def _class_styles(text: str) -> dict[str, str]:
    """The declarations for each class that is selected alone, which is how spreadsheets write their formats."""
    sheets = " ".join(part.partition("</")[0] for part in re.split(r"(?i)<style", text)[1:])
    rules = (rule.rpartition("{") for rule in sheets.partition("@media print")[0].split("}"))
    named = ((re.search(r"(?:^|[>,-]\s*|\n\s*)\.([\w-]+)\s*$", selector[-100:]), body) for selector, _, body in rules)
    return {name[1]: body for name, body in named if name}


class _Parser(HTMLParser):
    def __init__(self, draft: Draft, styles: dict[str, str]) -> None:
        super().__init__()
        self.draft, self.styles = draft, styles
        self.open = [_Open("", Run(""), "", [])]
        self.reaching: dict[int, dict[int, tuple[int, int]]] = {}  # by table and column: a cell's last row and width
        self.parts: list[int] = [0]  # how many elements each open one has had

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        for each in reversed(self.open):
            if each.tag in _ENDED_BY.get(tag, ()):
                self.handle_endtag(each.tag)
            elif each.tag in ("table", "ul", "ol"):
                break
        if self.parts[-1] == 1:
            self.handle_data(_BETWEEN.get(self.open[-1].tag, ""))
        self.parts[-1] += 1
        if (tag in _PICTURES or tag in _FRAMES) and not self.open[-1].silent:
            self._passage().attached.append(_PICTURES.get(tag) or Embedded(None, tag))
        if tag in _EMPTY:
            self._empty(tag, given)
            return
        if len(self.open) > DEEPEST:
            raise self.draft.refusal(f"has elements nested deeper than the limit of {DEEPEST}")
        own = self._formatted(tag, given)
        if tag == "table":
            own = own._replace(table=MarkupTable([]))
        elif tag == "tr" and own.table:
            self._start_row(own.table)
        elif tag in ("td", "th") and own.table:
            own = own._replace(items=self._cell(own.table, given))
        elif tag in _BLOCKS:
            own.items.append(Passage(heading=tag in _HEADINGS))
        self.open.append(own)
        self.parts.append(0)
        self.handle_data(_AROUND.get(tag, ("", ""))[0])

    def handle_endtag(self, tag: str) -> None:
        for depth in reversed(range(1, len(self.open))):
            own = self.open[depth]
            if own.tag == tag:
                self.handle_data(_AROUND.get(tag, ("", ""))[1])
                if tag == "tr" and own.table:
                    self._continue(own.table)
                del self.open[depth:], self.parts[depth:]
                if tag in _BLOCKS:
                    self.open[-1].items.append(Passage())
                return
            if own.tag == "table":
                return

    def handle_data(self, data: str) -> None:
        own = self.open[-1]
        if data.strip() or (data and own.items and isinstance(own.items[-1], Passage)):
            self._add(in_font(own.run._replace(text=re.sub(r"\s+", " ", data)), own.font))

    def _add(self, run: Run) -> None:
        if not self.open[-1].silent:
            self._passage().runs.append(run)

    def _passage(self) -> Passage:
        """The paragraph that takes what comes next."""
        items = self.open[-1].items
        if items and isinstance(items[-1], Passage):
            return items[-1]
        items.append(passage := Passage())
        return passage

    def _start_row(self, table: MarkupTable) -> None:
        if not table.rows:  # only now, so that its caption comes before it
            self.open[-1].items.append(table)
        table.rows.append([])

    def _empty(self, tag: str, given: dict[str, str]) -> None:
        if tag == "br":
            self._add(NEW_LINE)
        elif tag == "input" and given.get("type") in ("checkbox", "radio"):
            self._add(tick_box("checked" in given))
        elif tag == "input" and given.get("type") != "hidden":
            self.handle_data(given.get("value", ""))

    def _formatted(self, tag: str, given: dict[str, str]) -> _Open:
        outer = self.open[-1]
        style = ";".join(
            [*(self.styles.get(name, "") for name in given.get("class", "").split()), given.get("style", "")]
        )
        style = re.sub(r"[\s\"']", "", style).lower()
        run, font = outer.run, re.search(r"font-family:(symbol|wingdings)\b", style)
        if tag in ("sup", "sub") or "vertical-align:super" in style:
            run = run._replace(level=LOWERED if tag == "sub" else RAISED)
        if tag in ("s", "strike", "del") or "line-through" in style:
            run = run._replace(withdrawn=STRUCK)
        if "hidden" in given or "display:none" in style or "visibility:hidden" in style:
            run = run._replace(withdrawn=HIDDEN)
        name = font[1] if font else given.get("face", outer.font)
        return outer._replace(tag=tag, run=run, font=name, silent=outer.silent or tag in _SILENT)

    def _cell(self, table: MarkupTable, given: dict[str, str]) -> list[Item]:
        if not table.rows:
            self._start_row(table)
        if len(table.rows[-1]) > MOST_COLUMNS:
            raise self.draft.refusal(f"has a row of more than the limit of {MOST_COLUMNS} cells")
        column = self._continue(table)
        across, down = (
            int(n[0]) if (n := re.match(r"[1-9]\d{0,5}", given.get(key, ""))) else 1 for key in ("colspan", "rowspan")
        )
        content: list[Item] = []
        table.rows[-1].append(Box(content, min(across, WIDEST_SPAN)))
        if down > 1:
            self.reaching.setdefault(id(table), {})[column] = len(table.rows) + down - 1, min(across, WIDEST_SPAN)
        return content

    def _continue(self, table: MarkupTable) -> int:
        """Fill in the cells that reach down from the rows above, and return the next free column."""
        row, reaching = table.rows[-1], self.reaching.get(id(table), {})
        column = sum(box.across for box in row)
        while (span := reaching.get(column)) and span[0] >= len(table.rows):
            self.draft.spend(span[1], self.draft.place())
            row.append(Box((), span[1], continued=True))
            column += span[1]
        return column
