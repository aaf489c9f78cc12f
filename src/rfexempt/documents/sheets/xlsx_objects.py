"""What lies over the cells of an XLSX sheet: comments, text boxes, controls, objects, and the page's margins."""

import html
import re
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.drawings import diagram, picture, shape_text
from rfexempt.documents.markup.flow import Aside, Embedded, Passage, Picture, is_painting
from rfexempt.documents.markup.package import Package, descendants
from rfexempt.documents.markup.runs import Run
from rfexempt.documents.sheets.objects import add_comment, add_margin, add_picture, add_text_box, add_tick_box
from rfexempt.documents.sheets.sheet import Sheet, Span, span_of
from rfexempt.documents.sheets.xlsx_styles import string

_GRAZING_EMU = 50_000  # four points


def add_objects(sheet: Sheet, package: Package, part: str, root: Element) -> None:
    _add_comments(sheet, package, part)
    for drawing in package.linked(part, "drawing"):
        _add_shapes(sheet, package, drawing)
    for each in descendants(root, "oleObject"):
        kind = each.get("progId", "")[:40]
        sheet.floating.append(
            Picture() if is_painting(kind) else Embedded(package.linked_data(part, each.get("r:id")), kind)
        )
    for each in descendants(root, "control"):
        link = package.links(part).get(each.get("r:id", ""))
        if link and link.kind == "control":
            sheet.floating.append(Embedded(b"", "ActiveX control"))
    for drawing in package.linked(part, "vmlDrawing"):
        _add_controls(sheet, package.data(drawing).decode("utf-8", "replace"))
    for code in dict.fromkeys(each.text or "" for each in root.iterfind("headerFooter/*")):
        add_margin(sheet, code)


def _add_comments(sheet: Sheet, package: Package, part: str) -> None:
    threads = [each for found in package.linked(part, "threadedComment") for each in package.tree(found)]
    for each in threads:
        add_comment(sheet, *span_of(each.get("ref", ""))[:2], each.findtext("text", ""))
    threaded = {each.get("ref") for each in threads}  # these are stored again as notes, for older programs
    for each in package.linked_tree(part, "comments").iter("comment"):
        if each.get("ref") not in threaded and (text := each.find("text")) is not None:
            add_comment(sheet, *span_of(each.get("ref", ""))[:2], string(text))


def _add_shapes(sheet: Sheet, package: Package, part: str) -> None:
    for anchor in descendants(package.tree(part), "twoCellAnchor", "oneCellAnchor", "absoluteAnchor"):
        under = _cells_under(anchor)
        for shape in descendants(anchor, "sp", "pic", "relIds", "chart"):
            if shape.tag == "relIds":
                sheet.floating += diagram(package, part, shape)
            elif shape.tag == "chart":
                sheet.attached.append((under.top, under.left, Picture()))
            elif shape.tag == "pic":
                for each in shape.iter("blip"):
                    add_picture(sheet, under, picture(package, part, each, False))
            elif next(shape.iter("compatExt"), None) is None:  # else it stands for a control, which is read as such
                for each in shape.iter("txBody"):
                    add_text_box(sheet, under, shape_text(each))


def _cells_under(anchor: Element) -> Span:
    """Without the last row and column, if the shape only grazes them."""
    top, left = (int(anchor.findtext(f"from/{axis}", "0")) for axis in ("row", "col"))
    bottom, right = (
        int(anchor.findtext(f"to/{axis}", "0")) - (float(anchor.findtext(f"to/{axis}Off", "0")) < _GRAZING_EMU)
        for axis in ("row", "col")
    )
    return Span(top, left, max(top, bottom), max(left, right))


def _add_controls(sheet: Sheet, drawing: str) -> None:
    """Form controls are kept in a legacy drawing, which Excel does not always write as sound XML."""

    def inside(tag: str, text: str) -> str:
        found = re.search(rf"<(?:\w+:)?{tag}\b[^<>]*>", text)
        rest = re.split(rf"</(?:\w+:)?{tag}>", text[found.end() :], maxsplit=1)[0] if found else ""
        return " ".join(html.unescape(re.sub(r"<[^<>]*>", "", rest)).split())

    for shape in re.split(r"<(?:\w+:)?shape\s", drawing)[1:]:
        kind = re.search(r'ObjectType="(\w+)"', shape)
        if kind and kind[1] in ("Checkbox", "Radio"):
            anchor = [int(each) for each in re.findall(r"\d+", inside("Anchor", shape))] or [0] * 8
            row, column = (anchor[2] + anchor[6]) // 2, anchor[0]
            add_tick_box(sheet, row, column, inside("Checked", shape) == "1", inside("textbox", shape))
        elif kind and kind[1] in ("Drop", "List", "Edit"):
            sheet.floating.append(Embedded(b"", "list or text control"))
        elif kind and kind[1] in ("Label", "Text", "GBox"):
            sheet.floating.append(Aside("text box", [Passage([Run(inside("textbox", shape))])]))
