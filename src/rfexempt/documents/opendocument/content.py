"""OpenDocument's paragraphs, tables and drawings. Markup that is not listed here raises a doubt."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.flow import (
    WIDEST_SPAN,
    Aside,
    Attachment,
    Box,
    Embedded,
    Item,
    MarkupTable,
    Passage,
    Picture,
)
from rfexempt.documents.markup.list_labels import counter_text, labelled
from rfexempt.documents.markup.package import Package, descendants
from rfexempt.documents.markup.runs import GAP, HIDDEN, PROMPT, Run, unknown
from rfexempt.documents.markup.symbols import tick_box
from rfexempt.documents.opendocument.styles import Styles
from rfexempt.documents.sheets.sheet import Look, font_runs

SHAPES = {"frame", "custom-shape", "rect", "ellipse", "circle", "g", "line", "connector", "polygon", "path", "caption"}
_SIGNS = {"s": " ", "tab": "\t", "line-break": "\n"}
# Links, controls and fields, all of which hold the text that they show.
_INLINE = re.compile(
    r"span|a|meta(-field)?|content-control|ruby(-base)?|date|time|page-(number|count)|title|subject|chapter|sequence"
    r"|(file|sheet|author)-name|(sequence|bookmark|reference|note)-ref|variable-(set|get|input)|user-(field-get|defined)"
    r"|table-formula|text-input|drop-down|expression|conditional-text|(initial-)?creator|(creation|modification|print)-(date|time)"
)
_UNSEEN = re.compile(
    r".*-(start|end|decls|mark|separator)|bookmark|change|tracked-changes|soft-page-break|forms|label|ruby-text|number"
    r"|table-of-content|illustration-index|table-index|alphabetical-index|creator(-initials)?|date(-string)?|detective"
    r"|title|desc|enhanced-geometry|glue-point|sender-initials"
)


class Content:
    def __init__(self, package: Package, root: Element) -> None:
        self.package = package
        self.common = package.tree("styles.xml") if "styles.xml" in package else Element("styles")
        self.styles = Styles(self.common, root)
        self._root = root
        self._controls: dict[str, Element] = {}

    def margins(self) -> list[list[Item]]:
        """The page headers and footers, each once."""
        found: list[list[Item]] = []
        for each in self.common.iterfind("master-styles/master-page/*"):
            if each.tag.startswith(("header", "footer")) and each.get("display") != "false":
                items = self.items(each, Look(ground=""))
                found += [] if items in found else [items]
        return found

    def items(self, parent: Element, look: Look) -> list[Item]:
        items: list[Item] = []
        for child in parent:
            if child.tag in ("p", "h"):
                passage = Passage(heading=child.tag == "h")
                passage.runs = self._styled_runs(child, "paragraph", look, passage)
                items.append(passage)
            elif child.tag == "table":
                items.append(self._table(child, look))
            elif child.tag == "list":
                items += self._list(child, look, child.get("style-name"), 1)
            elif child.tag == "section" or child.tag.startswith("region-"):
                items += [] if child.get("display") == "none" else self.items(child, look)
            elif child.tag in SHAPES or child.tag in ("a", "annotation", "control"):
                items.append(passage := Passage())
                passage.runs = self._inline(child, look, passage)
            elif not _UNSEEN.fullmatch(child.tag):
                items += [*self.items(child, look), Passage([_not_understood(child)])]
        return items

    def _list(self, listing: Element, look: Look, style: str | None, depth: int) -> Iterator[Item]:
        levels = (each for each in self.styles.lists.get(style, ()) if each.get("level") == str(depth))
        level = next(levels, Element("level"))
        count = int(level.get("start-value", "1")) - 1
        for entry in listing:
            count = int(entry.get("start-value", count + 1))
            label = level.get("bullet-char", "") if level.get("bullet-char", "") in "☐☒☑-–−" else ""
            if level.get("num-format"):
                number = counter_text(count, level.get("num-format", ""))
                label = level.get("num-prefix", "") + number + level.get("num-suffix", "")
            for child in entry:
                if child.tag == "list":
                    yield from self._list(child, look, style, depth + 1)
                    continue
                alone = Element("entry")
                alone.append(child)
                for item in self.items(alone, look):
                    if isinstance(item, Passage):
                        item.runs, label = labelled(label, item.runs), ""
                    yield item

    def _table(self, table: Element, look: Look) -> MarkupTable:
        rows: list[list[Box]] = []
        last_rows: dict[int, int] = {}  # of the merged cell that starts in each column
        for line in descendants(table, "table-row"):
            row: list[Box] = []
            column = covered_to = 0
            for cell in line:
                repeats = min(int(cell.get("number-columns-repeated", "1")), WIDEST_SPAN)
                self.package.draft.spend(repeats - 1, self.package.draft.place())
                for _ in range(repeats):
                    if cell.tag == "table-cell":
                        across = max(1, min(int(cell.get("number-columns-spanned", "1")), WIDEST_SPAN))
                        own = self.styles.look("table-cell", cell.get("style-name"), look)
                        row.append(Box(self.items(cell, own), across))
                        covered_to = column + across
                        last_row = len(rows) + int(cell.get("number-rows-spanned", "1")) - 1
                        last_rows |= dict.fromkeys(range(column, covered_to), last_row)
                    elif cell.tag == "covered-table-cell" and column >= covered_to:
                        row.append(Box(continued=last_rows.get(column, -1) >= len(rows)))
                    column += 1
            rows.append(row)
        return MarkupTable(rows)

    def _styled_runs(self, element: Element, family: str, around: Look, passage: Passage) -> list[Run]:
        look = self.styles.look(family, element.get("style-name"), around)
        runs = _text(element.text, look)
        for child in element:
            runs += self._inline(child, look, passage) + _text(child.tail, look)
        hidden = self.styles.hides(family, element.get("style-name"))
        return [run._replace(withdrawn=HIDDEN) for run in runs] if hidden else runs

    def _inline(self, element: Element, look: Look, passage: Passage) -> list[Run]:
        if element.tag in _SIGNS:
            return [Run(_SIGNS[element.tag])]
        if element.tag == "placeholder" or element.get("showing-place-holder") == "true":
            prompt = "".join(element.itertext())  # one with a figure looks like an entry, so it is kept, in doubt
            return [Run(prompt, withdrawn=PROMPT)] if re.search(r"\d", prompt) else []
        if element.tag == "control":
            return self.control(element)
        if element.tag == "fieldmark":
            return _form_field(element)
        if element.tag in SHAPES or element.tag in ("note", "annotation"):
            passage.attached += self.attachments(element)
            return [GAP]
        if _INLINE.fullmatch(element.tag):
            return self._styled_runs(element, "text", look, passage)
        if _UNSEEN.fullmatch(element.tag):
            return []
        return [*self._styled_runs(element, "text", look, passage), _not_understood(element)]

    def control(self, drawn: Element) -> list[Run]:
        name = drawn.get("control", "")
        if name not in self._controls:  # each sheet brings its own
            self._controls = {name: drawn} | {e.get("id", ""): e for e in self._root.iterfind("body/*//forms//*")}
        control = self._controls[name]
        if control.tag in ("checkbox", "radio"):
            ticked = control.get("current-state") == "checked" or control.get("current-selected") == "true"
            return [tick_box(ticked), Run(f" {control.get('label', '')}")]
        if control.tag in ("button", "fixed-text", "frame"):
            return [Run(control.get("label", ""))]
        value = control.get("current-value")
        return [unknown("holds a form control that cannot be read") if value is None else Run(value)]

    def attachments(self, element: Element) -> list[Attachment]:
        anywhere = Look(ground="")
        if element.tag == "note":
            return [Aside(element.get("note-class", "footnote"), self.items(e, anywhere)) for e in element[1:]]
        if element.tag == "annotation":
            return [Aside("comment", self.items(element, anywhere))]
        if element.tag in ("g", "a"):
            return [each for child in element for each in self.attachments(child)]
        if element.tag != "frame":
            return [Aside("text box", self.items(element, anywhere))] if element.tag in SHAPES else []
        # A frame shows the first of its children. The others stand in for it in programs that cannot.
        shown = next(iter(element), Element("image"))
        if shown.tag == "text-box":
            return [Aside("text box", self.items(shown, anywhere))]
        picture = Picture(element.get("anchor-type") == "as-char")
        return [picture if shown.tag == "image" else self._object(shown.get("href", "")) or picture]

    def _object(self, link: str) -> Embedded | None:
        """None for a chart. An OpenDocument object is a folder of the file, so it is packed as a file of its own."""
        name = link.removeprefix("./").rstrip("/")
        if f"{name}/content.xml" not in self.package:
            return Embedded(self.package.data(name) if name in self.package else None)
        manifest = self.package.tree("META-INF/manifest.xml")
        kind = next((each.get("media-type", "") for each in manifest if each.get("full-path") == f"{name}/"), "")
        if kind.endswith(".chart"):
            return None
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            archive.writestr("mimetype", kind)
            for part in ("content.xml", "styles.xml"):
                if f"{name}/{part}" in self.package:
                    archive.writestr(part, self.package.data(f"{name}/{part}"))
        return Embedded(packed.getvalue(), kind.rpartition(".")[2][:40])


def _text(text: str | None, look: Look) -> list[Run]:
    return font_runs([(re.sub(r"[\n\t]", " ", text), None)], look) if text else []


def _form_field(mark: Element) -> list[Run]:
    """A check box or drop-down that came from Word."""
    given = {each.get("name"): each.get("value", "") for each in mark}
    if mark.get("type", "").endswith("CHECKBOX"):
        return [tick_box(given.get("Checkbox_Checked") == "true")]
    entries = [each.get("value", "") for each in mark if each.get("name") == "Dropdown_ListEntry"]
    at = int(given.get("Dropdown_Selected", "0"))
    return [Run(entries[at]) if 0 <= at < len(entries) else _not_understood(mark)]


def _not_understood(element: Element) -> Run:
    return unknown(f"holds OpenDocument markup that is not understood ({element.tag[:40]})")
