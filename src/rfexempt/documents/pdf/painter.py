"""Following a page's drawing commands to what a person sees: not what is clipped away, painted over or invisible."""

import math
import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont
from pdfminer.pdfinterp import PDFGraphicState, PDFPageInterpreter, PDFResourceManager, PDFTextState
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, dict_value, resolve1
from pdfminer.psparser import literal_name
from pdfminer.utils import Matrix, Rect, apply_matrix_pt, mult_matrix

from rfexempt.documents.markup.runs import SOFT_HYPHEN
from rfexempt.documents.model import digest_of
from rfexempt.documents.pdf.fonts import character
from rfexempt.documents.pdf.layers import Painted, in_sight
from rfexempt.documents.pdf.page import Box, Filling, Glyph, Mark, Page, Picture
from rfexempt.documents.pdf.streams import TooLargeError

MOST_CHARACTERS = 50_000
MOST_SHAPES = 500_000
_THICKEST_RULE = 3.2
_LARGEST_MARK = 18
_BOLD = re.compile("(?i)bold|black|heavy")
_INTRICATE = 12  # points on an outline. A circle or a box with round corners has fewer
_INVISIBLE_MODES = (3, 7)
_LEAST_OPACITY = 0.03
_PAPER = 0.97  # a filling that is lighter is not seen
_OFF = "layer that is switched off"  # among the tags

Points = list[tuple[float, float]]


class _State(NamedTuple):
    """What pdfminer does not track. `covers` is whether a filling hides all that lies in its box."""

    clip: Box
    opacity: float = 1
    group_opacity: float = 1
    covers: bool = True


class Painter(PDFTextDevice):
    def __init__(self, layers_off: Collection[int]) -> None:
        super().__init__(PDFResourceManager())
        self.layers_off = layers_off
        self.characters: dict[tuple[PDFFont, int], str] = {}

    def painted(self, page: PDFPage) -> Page:
        _Interpreter(self.rsrcmgr, self).process_page(page)
        self.page.glyphs, self.page.stamps = in_sight(self.glyphs, self.fillings)
        self.page.overlays = [each for each in self.fillings if not each.covers]
        return self.page

    def begin_page(self, page: PDFPage, ctm: Matrix) -> None:
        self.page_matrix = ctm
        self.page = Page(self.box_of(page.cropbox, ctm).within(self.box_of(page.mediabox, ctm)))
        self.state = _State(self.page.box)
        self.figures: list[tuple[_State, Matrix | None]] = []
        self.tags: list[str] = []
        self.glyphs: list[Painted] = []
        self.fillings: list[Filling] = []
        self.spaced = False
        self.shapes = 0

    @staticmethod
    def box_of(rectangle: Sequence[float], matrix: Matrix) -> Box:
        corners = [(rectangle[x], rectangle[y]) for x in (0, 2) for y in (1, 3)]
        return _bounds([_point(matrix, corner) for corner in corners])

    def count(self) -> None:
        self.shapes += 1
        if self.shapes > MOST_SHAPES:
            raise TooLargeError(f"has more than the limit of {MOST_SHAPES:,} drawing steps")

    def begin_figure(self, name: str, bbox: Rect, matrix: Matrix) -> None:
        assert self.ctm
        self.count()
        self.figures.append((state := self.state, self.ctm))
        clip = state.clip.within(self.box_of([resolve1(each) for each in bbox], mult_matrix(matrix, self.ctm)))
        self.state = _State(clip, 1, state.group_opacity * state.opacity, state.covers)

    def end_figure(self, name: str) -> None:
        self.state, self.ctm = self.figures.pop()

    def begin_tag(self, tag: Any, props: Any = None) -> None:
        self.tags.append(literal_name(props.get("Subtype")) if isinstance(props, dict) else "")

    def end_tag(self) -> None:
        del self.tags[-1:]

    def render_image(self, name: str, stream: PDFStream) -> None:
        box = self.state.clip
        if min(box.width, box.height) < 0 or _OFF in self.tags:
            return
        if min(box.width, box.height) <= _THICKEST_RULE:  # some writers draw borders as pictures of one pixel
            self._fill(box, 0)
            return
        # A picture of the whole page is paper, on which white text is not seen.
        self.fillings.append(Filling(box, len(self.glyphs), False, float(self.page.is_filled_by(box))))
        pixels = [resolve1(stream.get_any(names, 1)) for names in (("W", "Width"), ("H", "Height"))]
        self.page.pictures.append(Picture(box, math.prod(pixels), _digest(stream)))

    def shade(self) -> None:
        self.fillings.append(Filling(self.state.clip, len(self.glyphs), False, 0))

    def outlines(self, path: Sequence[Any]) -> list[tuple[Points, bool]]:
        """Each part of a path, and whether it has only level and upright sides."""
        assert self.ctm
        parts: list[Points] = []
        curved = set()
        for step in path:
            if step[0] == "m":
                parts.append([])
            if parts:
                parts[-1].append(parts[-1][0] if step[0] == "h" else _point(self.ctm, step[-2:]))
                if step[0] in "cvy":
                    curved.add(len(parts) - 1)
        return [
            (points, n not in curved and all(_is_straight(a, b) for a, b in pairwise(points)))
            for n, points in enumerate(parts)
            if len(points) > 1
        ]

    def paint_path(
        self, graphicstate: PDFGraphicState, stroke: bool, fill: bool, evenodd: bool, path: Sequence[Any]
    ) -> None:
        parts = [] if _OFF in self.tags else self.outlines(path)
        opacity = self.state.opacity * self.state.group_opacity
        lightness = _lightness(graphicstate.ncolor, graphicstate.ncs.name, opacity)
        boxes = [_bounds(points) for points, _ in parts]
        # A border may be filled as one shape with a hole in it.
        frame = fill and len(parts) == 2 and max(map(abs, map(float.__sub__, *boxes))) <= _THICKEST_RULE
        for (points, square), whole in zip(parts, boxes, strict=True):
            box = whole.within(self.state.clip.grown(1 if stroke else 0))
            if min(box.width, box.height) < 0:
                continue
            if 2 < max(box.width, box.height) <= _LARGEST_MARK:
                closed = len(points) > 3 and (fill or math.dist(points[0], points[-1]) < 1)
                self.page.marks.append(Mark(box, closed, stroke or frame, lightness if fill and not frame else None))
                if fill and not square and len(points) > _INTRICATE:
                    self.page.drawings.append(box)
            elif not square and min(box.width, box.height) > _THICKEST_RULE and (stroke or lightness < _PAPER):
                self.page.drawings.append(box)
            if stroke or frame:
                sides = (_bounds([a, b]) for a, b in pairwise(points) if _is_straight(a, b))
                for side in sides:
                    self._fill(side.within(box), 0)
            if fill and not frame and not self._fill(box, lightness):
                covers = square and len(points) < 7 and len(parts) == 1 and opacity == 1 and self.state.covers
                self.fillings.append(
                    Filling(box, len(self.glyphs), covers and graphicstate.ncs.name != "Pattern", lightness)
                )

    def _fill(self, box: Box, lightness: float) -> bool:
        """Whether the box is thin enough to be a rule."""
        x, y = box.middle
        if not 0 <= min(box.width, box.height) <= _THICKEST_RULE:
            return False
        if lightness < 0.8 or min(box.width, box.height) < 1.6:  # not the padding of a shaded cell
            level = box.width > box.height
            self.page.rules.append(Box(box.left, y, box.right, y) if level else Box(x, box.top, x, box.bottom))
        return True

    def render_string(self, textstate: PDFTextState, seq: Any, ncs: Any, graphicstate: PDFGraphicState) -> None:
        self.string: list[tuple[Glyph, bool]] = []
        super().render_string(textstate, seq, ncs, graphicstate)
        opacity = self.state.opacity * self.state.group_opacity
        if _OFF in self.tags:
            return
        if textstate.render in _INVISIBLE_MODES or opacity < _LEAST_OPACITY:
            self.page.recognised += len(self.string)
            return
        colour = graphicstate.scolor if textstate.render == 1 else graphicstate.ncolor
        lightness = _lightness(colour, "" if textstate.render == 1 else ncs.name, opacity)
        shown = [n for n, (glyph, _) in enumerate(self.string) if self.state.clip.grown(1).holds(*glyph.middle())]
        if shown:  # what overflows a spreadsheet's cell is still that cell's
            first, last = self.string[shown[0]][0], self.string[shown[-1]][0]
            first.text = "".join(" " * g.spaced + g.text for g, _ in self.string[: shown[0] + 1]).lstrip()
            last.text += "".join(" " * g.spaced + g.text for g, _ in self.string[shown[-1] + 1 :])
        for glyph, slanted in (self.string[n] for n in shown):
            glyph.bold |= textstate.render == 2
            glyph.order = len(self.glyphs)
            self.glyphs.append(Painted(glyph, lightness, slanted or "Watermark" in self.tags))

    def render_char(
        self,
        matrix: Matrix,
        font: PDFFont,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        ncs: Any,
        graphicstate: PDFGraphicState,
    ) -> float:
        advance = font.char_width(cid) * fontsize * scaling
        if (text := self.characters.get((font, cid))) is None:
            text = self.characters[font, cid] = character(font, cid)
        if text == SOFT_HYPHEN:  # a font either draws a hyphen for it, or gives it no width
            text = "-" if advance else ""
        if not text.strip():
            self.spaced |= bool(text)
            return advance
        if len(self.glyphs) + len(self.string) >= MOST_CHARACTERS:
            raise TooLargeError(f"has more than the limit of {MOST_CHARACTERS:,} characters")
        a, b, c, d = (each * math.copysign(1, fontsize) for each in matrix[:4])
        turns = math.atan2(-b, a) / (math.pi / 2)
        quarters = round(turns) % 4
        size = abs(fontsize * (a * d - b * c)) / (math.hypot(a, b) or 1)
        box = _bounds([_point(matrix, (0, rise)), _point(matrix, (advance, rise))]).turned(quarters)
        if not 0.5 < size < 2000:  # a bitmap font is scaled by its own matrix
            size = max(box.width * 1.8, 1)
        bold = bool(_BOLD.search(str(font.fontname)))
        glyph = Glyph(text, box.left, box.right, box.bottom, size, quarters, bold, self.spaced)
        self.string.append((glyph, abs(turns - round(turns)) > 0.06))
        self.spaced = False
        return advance


class _Interpreter(PDFPageInterpreter):
    device: Painter

    def get_current_state(self) -> Any:
        self.device.count()
        return super().get_current_state(), self.device.state

    def set_current_state(self, state: Any) -> None:
        super().set_current_state(state[0])
        self.device.state = state[1]

    def pop(self, n: int) -> Any:
        self.device.count()
        return super().pop(n)

    def do_W(self) -> None:
        parts, state = self.device.outlines(self.curpath), self.device.state
        if parts:
            clip = state.clip.within(_bounds([point for points, _ in parts for point in points]))
            self.device.state = state._replace(clip=clip, covers=state.covers and len(parts) == 1 and parts[0][1])

    do_W_a = do_W

    def do_BDC(self, tag: Any, props: Any) -> None:
        named = dict_value(dict_value(self.resources).get("Properties", {}))
        if literal_name(tag) == "OC" and self._is_off(named.get(literal_name(props))):
            self.device.tags.append(_OFF)
        else:
            super().do_BDC(tag, props)

    def do_Do(self, xobjid_arg: Any) -> None:
        drawn = resolve1(self.xobjmap.get(literal_name(xobjid_arg)))
        if not (isinstance(drawn, PDFStream) and self._is_off(drawn.get("OC"))):
            super().do_Do(xobjid_arg)

    def _is_off(self, layer: object) -> bool:
        return getattr(layer, "objid", None) in self.device.layers_off

    def do_sh(self, name: object) -> None:
        self.device.shade()

    def do_gs(self, name: Any) -> None:
        settings = dict_value(dict_value(dict_value(self.resources).get("ExtGState", {})).get(literal_name(name), {}))
        state, opacity = self.device.state, resolve1(settings.get("ca"))
        plain = all(literal_name(resolve1(settings.get(key, "None"))) in ("None", "Normal") for key in ("BM", "SMask"))
        opacity = opacity if isinstance(opacity, int | float) else state.opacity
        self.device.state = state._replace(opacity=opacity, covers=state.covers and plain)


def _digest(picture: PDFStream) -> str:
    """A picture's mask is part of what it shows."""
    streams = (picture, resolve1(picture.get("SMask")), resolve1(picture.get("Mask")))
    return digest_of(*(each.rawdata or b"" for each in streams if isinstance(each, PDFStream)))


def _point(matrix: Matrix, point: Sequence[float]) -> tuple[float, float]:
    x, y = apply_matrix_pt(matrix, (point[0], point[1]))
    return float(x), -float(y)


def _bounds(points: Points) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _is_straight(a: tuple[float, float], b: tuple[float, float]) -> bool:
    return min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 0.6


def _lightness(colour: object, space: str, opacity: float) -> float:
    """From 0 for black to 1 for white, on white paper. A colour that cannot be told counts as black."""
    parts = [
        each for each in (colour if isinstance(colour, tuple | list) else [colour]) if isinstance(each, int | float)
    ]
    if not parts or space in ("Separation", "DeviceN", "Indexed", "Pattern", "Lab"):
        return 1 - opacity
    own = (1 - sum(parts[:3]) / 3) * (1 - parts[3]) if len(parts) == 4 else sum(parts) / len(parts)
    return 1 - (1 - own) * opacity
