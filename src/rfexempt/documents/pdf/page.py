"""What is printed on a page, and the blocks that it makes. Lengths are in points, rightwards and downwards."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from rfexempt.documents.model import Doubt

UNKNOWN = "\ufffd"  # a character whose font does not say what it is
MARGIN = 0.17  # the share of a page's height that its header or footer may take


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def within(self, other: "Box") -> "Box":
        """The part that both share. Its width or height is negative if there is none."""
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def turned(self, quarters: int) -> "Box":
        """As it lies when the page is turned so that text of that direction runs from left to right."""
        box = self
        for _ in range(quarters % 4):
            box = Box(box.top, -box.right, box.bottom, -box.left)
        return box


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


@dataclass(slots=True)
class Glyph:
    """It runs in the direction of `quarters` turns clockwise, and is measured on the page as turned to read it."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    quarters: int = 0
    bold: bool = False
    spaced: bool = False  # a space was typed before it
    order: int = 0  # in which it was painted
    struck: bool = False
    doubt: Doubt | None = None

    @property
    def box(self) -> Box:
        return Box(self.left, self.baseline - 0.75 * self.size, self.right, self.baseline + 0.15 * self.size)

    def middle(self, quarters: int = 0) -> tuple[float, float]:
        if quarters == self.quarters:
            return (self.left + self.right) / 2, self.baseline - 0.3 * self.size
        return self.box.turned(quarters - self.quarters).middle


class Mark(NamedTuple):
    """A small drawing, which may be a tick box or the tick in one. `lightness` is that of its filling, if any."""

    box: Box
    closed: bool
    outlined: bool
    lightness: float | None


class Filling(NamedTuple):
    """A picture or a filled shape. It was painted `after` so many glyphs, and `covers` them if it is an opaque box."""

    box: Box
    after: int
    covers: bool
    lightness: float


class Picture(NamedTuple):
    box: Box
    pixels: int
    digest: str


@dataclass
class Page:
    """`rules` are straight lines, with no thickness. `stamps` are texts across the page, such as a watermark.

    `overlays` are the pictures and shapes that may or may not hide the text that was painted before them.
    """

    box: Box
    glyphs: list[Glyph] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    drawings: list[Box] = field(default_factory=list)  # large curved or slanted shapes, and small ones like letters
    overlays: list[Filling] = field(default_factory=list)
    stamps: list[str] = field(default_factory=list)
    recognised: int = 0  # characters that are not shown, as those that OCR adds to a scan

    def is_filled_by(self, box: Box) -> bool:
        return box.width * box.height > 0.5 * self.box.width * self.box.height

    def has_in_margin(self, box: Box) -> bool:
        margin = MARGIN * self.box.height
        return box.bottom < self.box.top + margin or box.top > self.box.bottom - margin


class Entry(NamedTuple):
    """A cell, before its place is known."""

    text: str = ""
    doubt: Doubt | None = None
    merged: bool = False
    continued: bool = False


class PageTable(NamedTuple):
    """`columns` are the left and right edges of each, and `tops` the upper edge of each row."""

    box: Box
    rows: list[list[Entry]]
    columns: list[tuple[float, float]]
    tops: list[float]


class Prose(NamedTuple):
    box: Box
    text: str
    heading: bool = False
    doubt: Doubt | None = None


Block = PageTable | Prose
