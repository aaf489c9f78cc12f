"""What lies over and under a page's text: boxes that hide it, grounds that show it, and stamps across it."""

import math
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from rfexempt.documents.model import Doubt
from rfexempt.documents.pdf.page import Filling, Glyph
from rfexempt.documents.pdf.streams import TooLargeError

_WHITE = 0.97
_BAND = 20  # the height of the strips in which glyphs are looked up
_MOST_LOOKS = 10_000_000
_UNSEEN = Doubt("is white on white", ("",))


class Painted(NamedTuple):
    """It is a `stamp` if it is slanted, or marked as a watermark."""

    glyph: Glyph
    lightness: float
    stamp: bool


def in_sight(painted: Sequence[Painted], fillings: Sequence[Filling]) -> tuple[list[Glyph], list[str]]:
    """The glyphs of the page's own text, and the texts that are stamped across it."""
    seen = _uncovered(painted, fillings)
    usual = median(each.glyph.size for each in seen) if seen else 0
    glyphs: list[Glyph] = []
    stamps: list[list[Glyph]] = []
    for glyph, lightness, stamp in seen:
        large = glyph.size > max(2 * usual, 20) and (lightness > 0.55 or glyph.size > max(3.5 * usual, 36))
        if not (stamp or large):
            glyphs.append(glyph)
        elif stamps and math.dist(stamps[-1][-1].middle(), glyph.middle()) < 2 * glyph.size:
            stamps[-1].append(glyph)
        else:
            stamps.append([glyph])
    return glyphs, ["".join(" " * glyph.spaced + glyph.text for glyph in stamp).strip() for stamp in stamps]


def _uncovered(painted: Sequence[Painted], fillings: Sequence[Filling]) -> list[Painted]:
    """A figure is corrected in a PDF by painting a box over it."""
    white = [each.glyph for each in painted if each.lightness > _WHITE]
    grounds = [each for each in fillings if each.lightness <= _WHITE]
    backed = {glyph.order for filling, glyph in overlaps(grounds, white) if glyph.order >= filling.after}
    for glyph in white:
        glyph.doubt = None if glyph.order in backed else _UNSEEN
    covers = overlaps([each for each in fillings if each.covers], [each.glyph for each in painted])
    hidden = {g.order for filling, g in covers if g.order < filling.after and filling.box.height > 0.6 * g.size}
    return [each for each in painted if each.glyph.order not in hidden]


def overlaps(fillings: Sequence[Filling], glyphs: Sequence[Glyph]) -> Iterator[tuple[Filling, Glyph]]:
    """Each filling with each glyph whose middle lies in it."""
    bands: dict[float, list[tuple[Glyph, tuple[float, float]]]] = {}
    for glyph in glyphs:
        bands.setdefault((middle := glyph.middle())[1] // _BAND, []).append((glyph, middle))
    looks = 0
    for filling in fillings:
        box = filling.box
        for band in (bands[each] for each in bands if box.top // _BAND <= each <= box.bottom // _BAND):
            if (looks := looks + len(band)) > _MOST_LOOKS:
                raise TooLargeError("has too many shapes drawn over its text")
            yield from ((filling, glyph) for glyph, middle in band if box.holds(*middle))
