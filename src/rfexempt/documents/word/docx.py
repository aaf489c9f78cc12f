"""A Word document: its body, and the notes, text boxes, objects, headers and footers that belong to it."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.draft import Block
from rfexempt.documents.markup.drawings import diagram, picture, shape_text
from rfexempt.documents.markup.flow import (
    WIDEST_SPAN,
    Aside,
    Attachment,
    Box,
    Embedded,
    Item,
    MarkupTable,
    Passage,
    blocks_of,
    is_painting,
    running_blocks,
)
from rfexempt.documents.markup.list_labels import labelled
from rfexempt.documents.markup.package import Package, descendants, is_on, setting
from rfexempt.documents.markup.runs import STRUCK, Run, is_figure, seen, unknown
from rfexempt.documents.word.controls import Controls
from rfexempt.documents.word.fields import Field
from rfexempt.documents.word.inserted_files import inserted_items
from rfexempt.documents.word.numbering import Numbering
from rfexempt.documents.word.paragraphs import WRAPPERS, ParagraphReader, is_unseen, not_understood
from rfexempt.documents.word.styles import Styles, Surround, shaded

_BODY_TEXT_LEVEL = "9"
_OBJECTS = ("OLEObject", "objectEmbed", "objectLink", "control")
_DRAWN = ("txbxContent", "txBody", "textpath", "blip", "imagedata", "relIds", "chart", "contentPart")


def docx_blocks(package: Package, part: str) -> list[Block]:
    shared = _Shared(package, part)
    root = shared.tree(part)
    page = Surround(next((each.get("color", "") for each in root.iterfind("background")), "FFFFFF"))
    body = [item for each in root.iterfind("body") for item in _Story(shared, part).whole(each, page)]
    blocks = blocks_of(body, package.draft)
    written: list[list[Item]] = []
    for kind, margin in _margins(package, part, root):
        items = _Story(shared, margin).whole(shared.tree(margin), Surround(""))
        if items not in written:
            written.append(items)
            blocks += running_blocks(items, package.draft, package.draft.numbered(f"page {kind}"))
    return blocks


def _margins(package: Package, part: str, root: Element) -> list[tuple[str, str]]:
    """The headers and footers that some page shows, each once."""
    shown = {
        "default": True,
        "first": any(is_on(setting(each)) for each in root.iter("titlePg")),
        "even": is_on(setting(package.linked_tree(part, "settings"), "evenAndOddHeaders")),
    }
    references = [*root.iter("headerReference"), *root.iter("footerReference")]
    links = (package.links(part).get(e.get("r:id", "")) for e in references if shown.get(e.get("type", "default")))
    return list(dict.fromkeys((link.kind, link.part) for link in links if link))


class _Shared:
    """What all the parts of one document draw on."""

    def __init__(self, package: Package, part: str) -> None:
        self.package, self._controls = package, Controls(package, part)
        self.styles = Styles(package.linked_tree(part, "styles"))
        self.numbering = Numbering(package.linked_tree(part, "numbering"))
        self._unread = {
            (kind, note.get("id")): (notes, note)
            for kind in ("footnote", "endnote", "comment")
            for notes in package.linked(part, f"{kind}s")
            for note in self.tree(notes)
        }
        self._read: dict[tuple[str, str | None], list[Item]] = {}

    def tree(self, part: str) -> Element:
        return self._controls.settled(self.package.tree(part))

    def note(self, kind: str, number: str | None) -> Aside:
        if (kind, number) in self._unread:
            part, note = self._unread.pop((kind, number))
            self._read[kind, number] = _Story(self, part).whole(note, Surround())
        return Aside(kind, self._read.get((kind, number), [Passage([unknown("is missing from the file", "")])]))


class _Story:
    """One run of text: the body, a note, a header or a text box."""

    def __init__(self, shared: _Shared, part: str) -> None:
        self.shared, self.part = shared, part
        self.package, self.styles = shared.package, shared.styles
        self.fields: list[Field] = []

    def whole(self, parent: Element, surround: Surround) -> list[Item]:
        items = self._items(parent, surround)
        if not all(field.in_result for field in self.fields):
            raise ValueError("a field is never closed, which hides the text after it")
        return items

    def _items(self, parent: Element, surround: Surround) -> list[Item]:
        items: list[Item] = []
        joins = False
        for child in _children(parent):
            if child.tag == "p":
                passage = self._passage(child, surround)
                if joins and isinstance(last := items[-1], Passage):
                    last.runs += passage.runs
                    last.attached += passage.attached
                    last.heading = passage.heading
                else:
                    items.append(passage)
                # Deleting the mark at a paragraph's end joins the next one to it.
                joins = any(setting(child, "pPr", "rPr", gone) is not None for gone in ("del", "moveFrom"))
            elif child.tag == "tbl":
                items.append(self._table(child, surround))
            elif child.tag == "altChunk":
                link = self.package.links(self.part).get(child.get("r:id", ""))
                data = self.package.linked_data(self.part, child.get("r:id"))
                items += inserted_items(data, link.part if link else "", self.package.draft)
            elif child.tag in ("oMath", "oMathPara", "r"):
                stray = Element("p")
                stray.append(child)
                items.append(self._passage(stray, surround))
            else:
                items += [*self._items(child, surround), Passage([not_understood(child)])]
        return items

    def _passage(self, paragraph: Element, surround: Surround) -> Passage:
        style = self.styles.of_paragraph(paragraph)
        inherited = self.styles.settings(style, "pPr")
        settings = inherited | {each.tag: each for each in paragraph.iterfind("pPr/*")}
        title = self.styles.title(style)
        outlined = setting(settings.get("outlineLvl")) not in (None, _BODY_TEXT_LEVEL)
        passage = Passage(heading=outlined or bool(re.fullmatch(r"heading ?\d|title", title)))
        surround = surround._replace(ground=shaded(settings.get("shd"), surround.ground))
        runs = ParagraphReader(self.styles, style, surround, self.fields, self._attachments, passage).runs(paragraph)
        if re.fullmatch(r"toc ?\d|table of figures", title) and any("\t" in run.text for run in runs):
            return passage  # it repeats a heading, beside a page number that would pass for a figure
        if "numPr" in settings and setting(paragraph, "pPr", "rPr", "del") is None:
            list_id = setting(settings["numPr"], "numId") or setting(inherited.get("numPr"), "numId")
            runs = labelled(self.shared.numbering.label(list_id, int(setting(settings["numPr"], "ilvl") or 0)), runs)
        passage.runs = runs
        return passage

    def _table(self, table: Element, surround: Surround) -> MarkupTable:
        styles = self.styles.chain(setting(table, "tblPr", "tblStyle"))
        surround = surround._replace(ground=shaded(table.find("tblPr/shd"), surround.ground))
        lines = list(descendants(table, "tr"))
        rows: list[list[Box]] = []
        for line in lines:
            rows.append(row := [])
            if setting(line, "trPr", "del") is not None:
                continue
            row += [Box()] * _span(setting(line, "trPr", "gridBefore") or "0")
            cells = [each for each in descendants(line, "tc") if setting(each, "tcPr", "cellDel") is None]
            for cell in cells:
                edges = {"firstRow": line is lines[0], "lastRow": line is lines[-1]}
                edges |= {"firstCol": cell is cells[0], "lastCol": cell is cells[-1]}
                content = self._items(cell, _in_cell(cell, styles, edges, surround))
                if any(is_on(setting(cell, "tcPr", "tcBorders", each)) for each in ("tl2br", "tr2bl")):
                    _cross_out(content)
                across = max(1, _span(setting(cell, "tcPr", "gridSpan") or "1"))
                if row and setting(cell, "tcPr", "hMerge") in ("", "continue"):
                    row[-1] = Box([*row[-1].content, *content], row[-1].across + across, row[-1].continued)
                else:
                    row.append(Box(content, across, setting(cell, "tcPr", "vMerge") in ("", "continue")))
            self.package.draft.spend(len(row) - len(cells), self.package.draft.place())
        return MarkupTable(rows)

    def _attachments(self, mark: Element) -> list[Attachment]:
        if mark.tag.endswith("Reference"):
            return [self.shared.note(mark.tag.removesuffix("Reference"), mark.get("id"))]
        floats = mark.find("anchor") is not None or any("absolute" in each.get("style", "") for each in mark)
        attached: list[Attachment] = []
        pictures: list[Attachment] = []
        for each in descendants(mark, *_DRAWN, *_OBJECTS):
            if each.tag == "txbxContent":
                attached.append(Aside("text box", _Story(self.shared, self.part).whole(each, Surround(""))))
            elif each.tag == "txBody":
                attached.append(Aside("text box", shape_text(each)))
            elif each.tag == "textpath":
                attached.append(Aside("text box", [Passage([Run(each.get("string", ""))])]))
            elif each.tag == "relIds":
                attached += diagram(self.package, self.part, each)
            elif each.tag not in _OBJECTS:
                pictures.append(picture(self.package, self.part, each, not floats))
            elif not is_painting(kind := each.get("ProgID") or each.get("progId") or each.get("name") or ""):
                attached.append(Embedded(self.package.linked_data(self.part, each.get("r:id")), kind[:40]))
        # An object is stored with a picture of itself.
        return attached if any(isinstance(each, Embedded) for each in attached) else attached + pictures


def _children(parent: Element) -> Iterator[Element]:
    """The paragraphs and tables that are seen, from within whatever wraps them."""
    for child in parent:
        if child.tag in WRAPPERS:
            yield from _children(child)
        elif not is_unseen(child) and child.tag != "br":
            yield child


def _cross_out(content: list[Item]) -> None:
    """A diagonal border strikes a figure out. Among words it only parts the headers of the rows and the columns."""
    for each in content:
        if isinstance(each, Passage) and is_figure(seen(each.runs)[0]):
            each.runs = [run._replace(withdrawn=STRUCK) for run in each.runs]


def _span(count: str) -> int:
    return min(int(count), WIDEST_SPAN)


def _in_cell(cell: Element, styles: list[Element], edges: dict[str, bool], surround: Surround) -> Surround:
    """A table's style may shade its edges and bands, and white text is then meant to be seen."""
    ground = surround.ground
    for style in styles:
        parts = [each for each in style.iterfind("tblStylePr") if edges.get(each.get("type", ""), True)]
        shadings = [*style.iterfind("*/shd"), *(shading for each in parts for shading in each.iter("shd"))]
        if any(shaded(each, ground) != ground for each in shadings):
            ground = ""
    settings = tuple(each for style in styles for each in style.iterfind("rPr/*"))
    return Surround(shaded(cell.find("tcPr/shd"), ground), settings)
