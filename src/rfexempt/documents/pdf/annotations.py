"""What was added on top of a page: filled form fields, comments, typed text, stamps and marks that strike out."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve1
from pdfminer.psparser import PSLiteral, literal_name
from pdfminer.utils import Matrix, decode_text

from rfexempt.documents.model import Doubt, Unread, UnreadKind
from rfexempt.documents.pdf.marks import strike
from rfexempt.documents.pdf.page import Box, Glyph, Page
from rfexempt.documents.pdf.painter import Painter
from rfexempt.support.errors import Place

SAVE_THE_ATTACHMENT = "save it, and read it too"
_UNDERSTOOD = {"Link", "Popup", "Text", "FreeText", "StrikeOut", "Redact"}
_ONLY_POINTING = {"Highlight", "Underline", "Squiggly", "Caret"}
_HIDDEN = 2 | 32
_PUSH_BUTTON = 1 << 16
_TYPED_SIZE = 9.0
_DRAWN_OVER = Doubt("is drawn over", hint="correct the document that the PDF was made from")


class Comment(NamedTuple):
    box: Box
    text: str


class Annotations:
    """Those of one page that a viewer shows."""

    def __init__(self, source: PDFPage, matrix: Matrix) -> None:
        self.matrix = matrix
        self.shown = [
            (_text(note.get("Subtype")), Painter.box_of(_numbers(note["Rect"]), matrix), note)
            for note in _annotations(source)
        ]

    def overlays(self) -> list[Box]:
        """Where something is drawn that may hide the page's text."""
        return [box for kind, box, _ in self.shown if kind not in _UNDERSTOOD]

    def unread(self, place: Place) -> Iterator[Unread]:
        kinds = {kind for kind, _, _ in self.shown}
        if "FileAttachment" in kinds:
            yield Unread(place, "has a file attached", SAVE_THE_ATTACHMENT, UnreadKind.OBJECT)
        if kinds - _UNDERSTOOD - _ONLY_POINTING - {"FileAttachment", "Widget"}:
            yield Unread(place, "has a stamp or a drawing that was added to it", kind=UnreadKind.PICTURE)

    def write_into(self, page: Page, quarters: int) -> list[Comment]:
        """Write the fields and marks into the page, and return the comments, turned as its text is."""
        comments = []
        for kind, box, note in self.shown:
            text = _text(note.get("Contents"))
            under = [glyph for glyph in page.glyphs if box.holds(*glyph.middle())] if kind != "Link" else []
            if kind == "Widget":
                _type(page, box, _value(note), quarters)
            elif kind in ("StrikeOut", "Redact"):
                self._strike(page, note)
            elif kind == "FreeText" and not under:
                _type(page, box, text, quarters)
                continue
            elif kind in ("FreeText", "Ink", "Line") or (kind == "Square" and _numbers(note.get("IC"))):
                typed = kind == "FreeText" and text
                for glyph in (glyph for glyph in under if glyph.text.isdigit()):
                    glyph.doubt = Doubt("has other text typed over it", (text,)) if typed else _DRAWN_OVER
            if text and kind not in ("Widget", "Link", "Popup"):
                comments.append(Comment(box.turned(quarters), text))
        return comments

    def _strike(self, page: Page, note: dict[str, Any]) -> None:
        corners = _numbers(note.get("QuadPoints"))
        for quad in [corners[n : n + 8] for n in range(0, len(corners) - 7, 8)] or [_numbers(note["Rect"])]:
            strike(page.glyphs, Painter.box_of([f(quad[n::2]) for f in (min, max) for n in (0, 1)], self.matrix))


def _annotations(source: PDFPage) -> Iterator[dict[str, Any]]:
    listed = resolve1(source.annots)
    for note in map(resolve1, listed if isinstance(listed, list) else ()):
        if isinstance(note, dict) and len(_numbers(note.get("Rect"))) == 4:
            flags = resolve1(note.get("F"))
            if not (isinstance(flags, int) and flags & _HIDDEN):
                yield note


def _numbers(value: object) -> list[float]:
    listed = resolve1(value)
    return [each for each in map(resolve1, listed if isinstance(listed, list) else ()) if isinstance(each, int | float)]


def _text(value: object) -> str:
    value = resolve1(value)
    if isinstance(value, bytes):
        text = value[3:].decode(errors="replace") if value.startswith(b"\xef\xbb\xbf") else decode_text(value)
        return "\n".join(text.replace("\0", "").splitlines()).strip()
    return literal_name(value) if isinstance(value, PSLiteral) else ""


def _value(widget: dict[str, Any]) -> str:
    """A field inherits from its parents."""
    field, parent = dict(widget), resolve1(widget.get("Parent"))
    for _ in range(8):
        if isinstance(parent, dict):
            field, parent = parent | field, resolve1(parent.get("Parent"))
    value, flags = _text(field.get("V")), resolve1(field.get("Ff"))
    if _text(field.get("FT")) != "Btn":
        options = [resolve1(each) for each in resolve1(field.get("Opt")) or ()]
        shown = (_text(each[1]) for each in options if isinstance(each, list) and _text(each[0]) == value)
        return next(shown, value)
    if isinstance(flags, int) and flags & _PUSH_BUTTON:
        return ""
    return "☐" if (_text(field.get("AS")) or value) in ("", "Off") else "☒"


def _type(page: Page, box: Box, text: str, quarters: int) -> None:
    """Set the text in its box, level with the label beside it."""
    box, lines = box.turned(quarters), text.split("\n")
    size = max(min(_TYPED_SIZE, box.height / len(lines)), 1)
    for n, line in enumerate(lines):
        baseline = box.top + box.height * (n + 0.5) / len(lines) + 0.3 * size
        level = (g.baseline for g in page.glyphs if g.quarters == quarters and abs(g.baseline - baseline) < 0.6 * size)
        right = min(box.right - 1, box.left + 2 + 0.5 * size * len(line))
        if line.strip():
            page.glyphs.append(Glyph(line, box.left + 2, right, next(level, baseline), size, quarters, spaced=True))
