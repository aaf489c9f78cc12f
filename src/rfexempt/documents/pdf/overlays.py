"""Text that has a picture, a stamp or a shape drawn over it, as when a figure was corrected in the PDF itself.

Such a thing may be opaque, or a watermark that hides nothing. Only the rendered page tells which, so the page is
rendered with its text and without: text that makes no difference is hidden.
"""

from collections.abc import Sequence
from functools import cached_property

from PIL import ImageChops
from PIL.Image import Image

from rfexempt.documents.model import Doubt
from rfexempt.documents.pdf import viewer
from rfexempt.documents.pdf.layers import overlaps
from rfexempt.documents.pdf.page import Box, Filling, Glyph, Page

_SIDE = 1800  # pixels, of the longer side of the rendered page
# Differences between shades of grey, out of 255: the least that shows text, and the least that is ink and no watermark.
_SEEN = 20
_INK = 130
_TEXT_UNDER_A_SCAN = 40  # characters
_HINT = "correct the document that the PDF was made from"
_HIDDEN = Doubt("is hidden by a picture or a stamp", hint=_HINT)
_MARKED = Doubt("has a picture or a stamp over it", hint=_HINT)


class PageView:
    """One page as a viewer shows it. Nothing is rendered until it is asked for."""

    def __init__(self, data: bytes, index: int, paper: Box) -> None:
        self.data, self.index, self.paper = data, index, paper
        self.scale = _SIDE / max(paper.width, paper.height, 1)

    @cached_property
    def without_text(self) -> Image:
        return viewer.rendered(self.data, self.index, self.scale, with_text=False)

    @cached_property
    def text_alone(self) -> Image:
        """Black, with whatever is seen of the text in lighter shades."""
        return ImageChops.difference(viewer.rendered(self.data, self.index, self.scale), self.without_text)

    def part(self, image: Image, box: Box) -> Image:
        """At least one pixel."""
        edges = zip(box, self.paper[:2] * 2, strict=True)
        left, top, right, bottom = (round((edge - corner) * self.scale) for edge, corner in edges)
        return image.crop((left, top, max(right, left + 1), max(bottom, top + 1)))


def doubt_what_is_drawn_over(page: Page, annotations: Sequence[Box], view: PageView) -> None:
    """Text that is hidden under a picture of the whole page was recognised from that scan, and is dropped."""
    on_top = [Filling(box, page.glyphs[-1].order + 1, False, 0) for box in annotations if page.glyphs]
    under = {
        glyph.order: glyph
        for overlay, glyph in overlaps([*page.overlays, *on_top], page.glyphs)
        if glyph.order < overlay.after and not glyph.doubt
    }
    for glyph in under.values():
        glyph.doubt = _doubt(glyph, view)
    hidden = sum(glyph.doubt is _HIDDEN for glyph in under.values())
    if hidden > _TEXT_UNDER_A_SCAN and any(page.is_filled_by(picture.box) for picture in page.pictures):
        page.glyphs = [glyph for glyph in page.glyphs if glyph.doubt is not _HIDDEN]
        page.recognised += hidden


def _doubt(glyph: Glyph, view: PageView) -> Doubt | None:
    if _shades(view.part(view.text_alone, glyph.box.turned(-glyph.quarters)))[1] < _SEEN:
        return _HIDDEN
    if not any(map(str.isdigit, glyph.text)):
        return None
    body = Box(glyph.left, glyph.baseline - 0.65 * glyph.size, glyph.right, glyph.baseline - 0.1 * glyph.size)
    darkest, lightest = _shades(view.part(view.without_text, body.turned(-glyph.quarters)))
    return _MARKED if lightest - darkest > _INK else None


def _shades(image: Image) -> tuple[int, int]:
    """The darkest and the lightest."""
    present = [shade for shade, count in enumerate(image.histogram()) if count]
    return present[0], present[-1]
