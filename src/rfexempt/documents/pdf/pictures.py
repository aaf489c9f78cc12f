"""What a page shows and is no text. A scan or a picture of a table is told from a photograph or a letterhead."""

import re

from rfexempt.documents.model import Unread, UnreadKind, digest_of
from rfexempt.documents.pdf.overlays import PageView
from rfexempt.documents.pdf.page import UNKNOWN, Box, Page, Picture, around
from rfexempt.support.errors import Place

SCANNED = "is a scan, with no text that can be read"
USE_THE_ORIGINAL = "use the Word or Excel file that it was made from, or type the table into a spreadsheet"
_CAUSES = {
    UnreadKind.PRINT: "has a picture of a table, which cannot be read",
    UnreadKind.PICTURE: "has a picture",
    UnreadKind.LOGO: "has a logo, a letterhead or a watermark",
}
_MOST_PIXELS = 80_000_000  # a larger picture is not looked at, and may be anything
_INK = 190
_MANY_OUTLINES = 150
# A picture with more characters than this on it is a background: one that fills the page, and a smaller one.
_TEXT_ON_A_LETTERHEAD = 200
_TEXT_ON_A_WATERMARK = 40


def illegible(page: Page, view: PageView) -> str:
    """Why the page as a whole cannot be read, or nothing if it can."""
    unknown = sum(glyph.text == UNKNOWN for glyph in page.glyphs)
    if unknown > 20 and unknown * 3 > len(page.glyphs):
        return "has fonts that do not say what their characters are"
    if len(page.marks) > _MANY_OUTLINES and len(page.marks) > 3 * len(page.glyphs) and _in_lines(page):
        return "has its text drawn as outlines, which cannot be read"
    for box, pixels, _ in _whole(page.pictures):
        if not page.is_filled_by(box) or _is_background(box, page):
            continue
        if pixels > _MOST_PIXELS or page.recognised > 40 or _lines_of_text(_ink_rows(view, _inner(box))) > 1:
            return SCANNED
    return ""


def unread_pictures(page: Page, view: PageView, place: Place) -> list[Unread]:
    """One entry for each kind of picture that the page has."""
    digests: dict[UnreadKind, list[str]] = {}
    for picture in _whole(page.pictures):
        digests.setdefault(_kind(picture, page, view), []).append(picture.digest)
    unread = [
        Unread(place, _CAUSES[kind], USE_THE_ORIGINAL * (kind == UnreadKind.PRINT), kind, digest_of(*own))
        for kind, own in digests.items()
    ]
    if not all(map(page.has_in_margin, page.drawings)):
        unread.append(Unread(place, "has a drawing, or characters drawn as outlines", kind=UnreadKind.PICTURE))
    elif page.drawings and UnreadKind.LOGO not in digests:
        unread.append(Unread(place, _CAUSES[UnreadKind.LOGO], kind=UnreadKind.LOGO))
    return unread


def _kind(picture: Picture, page: Page, view: PageView) -> UnreadKind:
    box = picture.box
    if _is_background(box, page):
        return UnreadKind.LOGO
    is_large = box.width >= 0.25 * page.box.width and box.height >= 24
    looked_at = _inner(box) if page.is_filled_by(box) else box
    if is_large and (picture.pixels > _MOST_PIXELS or _is_table(_ink_rows(view, looked_at))):
        return UnreadKind.PRINT
    return UnreadKind.LOGO if page.has_in_margin(box) else UnreadKind.PICTURE


def _inner(box: Box) -> Box:
    """Without its top and bottom, where a letterhead has print."""
    return Box(box.left, box.top + 0.12 * box.height, box.right, box.bottom - 0.12 * box.height)


def _is_background(box: Box, page: Page) -> bool:
    inner = _inner(box)
    text = sum(inner.holds(*glyph.middle()) for glyph in page.glyphs if not glyph.doubt)
    return text > (_TEXT_ON_A_LETTERHEAD if page.is_filled_by(box) else _TEXT_ON_A_WATERMARK)


def _ink_rows(view: PageView, box: Box) -> list[bytes]:
    """A picture's rows of pixels, with # for ink. There are none unless it is mostly paper."""
    image = view.part(view.without_text, box).reduce(2)
    shades = image.histogram()
    paper = max(range(256), key=lambda shade: sum(shades[max(shade - 8, 0) : shade + 9]))
    if paper < 170 or sum(shades[paper - 45 :]) < 0.6 * sum(shades):
        return []
    ink = image.point(lambda shade: ord("#" if shade < paper * _INK // 255 else " ")).tobytes()
    return [ink[n : n + image.width] for n in range(0, len(ink), image.width)]


def _whole(pictures: list[Picture]) -> list[Picture]:
    """Scanners and printer drivers cut a picture into strips."""
    whole: list[Picture] = []
    for box, pixels, digest in sorted(
        pictures, key=lambda each: (round(each.box.left), round(each.box.right), each.box.top)
    ):
        last = whole[-1].box if whole else None
        if last and abs(last.left - box.left) + abs(last.right - box.right) < 2 and box.top < last.bottom + 1:
            whole[-1] = Picture(around([last, box]), max(pixels, whole[-1].pixels), digest_of(whole[-1].digest, digest))
        else:
            whole.append(Picture(box, pixels, digest))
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
