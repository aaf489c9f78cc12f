"""The text of shapes and diagrams, and what can be told of pictures."""

import struct
from xml.etree.ElementTree import Element

from rfexempt.documents.markup.flow import Aside, Attachment, Passage, Picture
from rfexempt.documents.markup.package import Package, descendants
from rfexempt.documents.markup.runs import LOWERED, NEW_LINE, RAISED, STRUCK, Run, is_figure
from rfexempt.documents.markup.symbols import in_font
from rfexempt.documents.model import digest_of

_TABULAR_FIGURES = 3
_EMF_TEXT_RECORD = 84


def shape_text(body: Element) -> list[Passage]:
    return [
        Passage([NEW_LINE if each.tag == "br" else _run(each) for each in descendants(paragraph, "r", "fld", "br")])
        for paragraph in body.iter("p")
    ]


def diagram(package: Package, part: str, links: Element) -> list[Attachment]:
    link = package.links(part).get(links.get("r:dm", ""))
    return [Aside("diagram", shape_text(package.tree(link.part)))] if link and link.part in package else []


def picture(package: Package, part: str, image: Element, inline: bool) -> Picture:
    link = package.links(part).get(image.get("r:embed") or image.get("r:id") or "")
    target, known = link.part if link else "", package.pictures
    if target not in known:
        data = package.data(target) if target in package else b""
        known[target] = target.lower().endswith(".emf") and _draws_figures(data), digest_of(data)
    return Picture(inline, *known[target])


def _run(element: Element) -> Run:
    look = next(element.iter("rPr"), Element("rPr"))
    baseline = float(look.get("baseline", "0").rstrip("%"))
    level = RAISED if baseline > 0 else LOWERED if baseline < 0 else 0
    run = Run(element.findtext("t", ""), level, "" if look.get("strike", "noStrike") == "noStrike" else STRUCK)
    return in_font(run, next((each.get("typeface", "") for each in look.iter("latin")), ""))


def _draws_figures(metafile: bytes) -> bool:
    """Cells pasted as a picture become an enhanced metafile that draws each figure as a text of its own."""
    at = figures = 0
    while at + 52 <= len(metafile) and figures < _TABULAR_FIGURES:
        kind, size = struct.unpack_from("<II", metafile, at)
        if kind == _EMF_TEXT_RECORD:
            length, offset = struct.unpack_from("<II", metafile, at + 44)
            text = metafile[at + offset : at + offset + 2 * min(length, 40)].decode("utf-16-le", "replace")
            figures += is_figure(text)
        at += max(size, 8)
    return figures >= _TABULAR_FIGURES
