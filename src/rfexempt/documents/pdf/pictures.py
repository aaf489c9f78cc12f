"""Telling a scan or a picture of a table, which may hold figures, from a logo, a photograph or a letterhead."""

import re
from contextlib import closing

from rfexempt.documents.pdf.page import UNKNOWN, Box, Page, around

SCANNED = "is a scan, with no text that can be read"
_MOST_PIXELS = 80_000_000  # a larger picture is not looked at, and counts as unread
_SIDE = 900  # pixels, of the longer side of the page as it is looked at
_INK = 190
_MANY_OUTLINES = 150


class Pictures:
    """It renders a page only if that has a large picture with next to no text on it."""

    def __init__(self, data: bytes) -> None:
        self.data = data

    def unread(self, page: Page, index: int) -> list[str]:
        """Why parts of a page cannot be read."""
        unknown = sum(glyph.text == UNKNOWN for glyph in page.glyphs)
        if unknown > 20 and unknown * 3 > len(page.glyphs):
            return ["has fonts that do not say what their characters are"]
        if len(page.marks) > _MANY_OUTLINES and len(page.marks) > 3 * len(page.glyphs) and _in_lines(page):
            return ["has its text drawn as outlines, which cannot be read"]
        causes = []
        for box, pixels in _whole(page.pictures):
            filling = box.width * box.height > 0.5 * page.box.width * page.box.height
            inner = Box(box.left, box.top + 0.12 * box.height, box.right, box.bottom - 0.12 * box.height)
            text = sum(inner.holds(*glyph.middle()) for glyph in page.glyphs)
            if box.width < 0.25 * page.box.width or box.height < 24 or text > (200 if filling else 40):
                continue
            if pixels > _MOST_PIXELS or (filling and page.recognised > 40):
                causes.append(SCANNED if filling else "has a picture that is too large to look at")
            elif rows := self._rows(page, index, inner if filling else box):  # a letterhead has print at its ends
                if filling and _lines_of_text(rows) > 1:
                    causes.append(SCANNED)
                elif _is_table(rows):
                    causes.append("has a picture of a table, which cannot be read")
        return list(dict.fromkeys(causes))

    def _rows(self, page: Page, index: int, box: Box) -> list[bytes]:
        """The picture's rows of pixels, with # for ink and without the page's own text. None unless it is on paper."""
        import pypdfium2

        scale = _SIDE / max(page.box.width, page.box.height)
        with closing(pypdfium2.PdfDocument(self.data)) as document:
            image = document[index].render(scale, grayscale=True, draw_annots=False).to_pil().convert("L")

        def pixels(part: Box) -> tuple[int, ...]:
            return tuple(round((edge - corner) * scale) for edge, corner in zip(part, page.box[:2] * 2, strict=True))

        for glyph in page.glyphs:
            image.paste(255, pixels(glyph.box.turned(-glyph.quarters).grown(1.5)))
        image = image.crop(pixels(box))
        shades = image.histogram()
        paper = max(range(256), key=lambda shade: sum(shades[max(shade - 8, 0) : shade + 9]))
        if paper < 170 or sum(shades[paper - 45 :]) < 0.6 * sum(shades):
            return []
        ink = image.point(lambda shade: ord("#" if shade < paper * _INK // 255 else " ")).tobytes()
        return [ink[n : n + image.width] for n in range(0, len(ink), image.width)]


def _whole(pictures: list[tuple[Box, int]]) -> list[tuple[Box, int]]:
    """Scanners and printer drivers cut a picture into strips."""
    whole: list[tuple[Box, int]] = []
    for box, pixels in sorted(pictures, key=lambda pair: (round(pair[0].left), round(pair[0].right), pair[0].top)):
        last = whole[-1][0] if whole else None
        if last and abs(last.left - box.left) + abs(last.right - box.right) < 2 and box.top < last.bottom + 1:
            whole[-1] = around([last, box]), max(pixels, whole[-1][1])
        else:
            whole.append((box, pixels))
    return whole


def _lines_of_text(rows: list[bytes], strokes: int = 14) -> int:
    """A line of print is a few rows of pixels that each cross many short strokes."""
    busy = "".join("#" if len(re.findall(rb"(?<!#)#{1,5}(?!#)", row)) >= strokes else " " for row in rows)
    return len(re.findall(r"(?<!#)#{3,22}(?!#)", busy))


def _is_table(rows: list[bytes]) -> bool:
    """Lines of print, and three rules across most of the picture."""
    ruled = "".join("#" if b"#" * (len(row) * 6 // 10) in row else " " for row in rows)
    return len(ruled.split()) > 2 and _lines_of_text(rows, 10) > 1


def _in_lines(page: Page) -> bool:
    """Whether most of the small shapes stand on a few baselines, as letters do."""
    bottoms = [round(mark.box.bottom) for mark in page.marks if mark.lightness is not None]
    return len(bottoms) > 8 * len(set(bottoms))
