"""The document model. A `str` in it is always plain text, which each writer escapes."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from rfexempt.reports.exhibit.drawing import Drawing
from rfexempt.reports.layout import capital, width_of
from rfexempt.reports.words.maths import Math
from rfexempt.support.errors import Fault, InputError, abridged, gathered, listed, named_place

INK, SHADE, RULE = "#1b3454", "#e9eef4", "#a9b4c2"
DRAFT_MARK, DRAFT_INK = "Draft: not for filing", "#b3261e"
LETTERHEAD_MM = 25  # its greatest height
_PADDING = 1.7  # a cell's margins, in characters
_WIDE = 1.1  # how much wider than the mean a bold word of round letters is
PAPERS_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Break:
    """A new line within a paragraph or cell."""


Inline = str | Strong | Math | Break
Text = Inline | tuple[Inline, ...]


def inlines(text: Text) -> tuple[Inline, ...]:
    return text if isinstance(text, tuple) else (text,)


def lines_of(text: str) -> Text:
    """The text with its line breaks kept."""
    return tuple(part for line in text.splitlines() for part in (Break(), line))[1:] if "\n" in text else text


def _lines(text: Text) -> list[str]:
    """The lines of a text as plain characters, for estimating its width."""

    def seen(part: Inline) -> str:
        if isinstance(part, Math):
            return part.text + "".join(map(seen, part.parts))
        return part if isinstance(part, str) else part.text if isinstance(part, Strong) else "\n"

    return "".join(map(seen, inlines(text))).split("\n")


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    """A `lead`, `verdict` or `closing` stays on the page of what follows it."""

    text: Text
    role: Literal["body", "lead", "note", "equation", "verdict", "closing"] = "body"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class ExhibitTable:
    """A table of prose gives its columns' `shares` of the width. One of figures is centred and fits its content.

    The rows of a `form` are tall enough to write in. The columns of an `even` one, after the first, are alike.
    """

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Text]]
    shares: Sequence[float] = ()
    form: bool = False
    even: bool = False

    @property
    def stays_whole(self) -> bool:
        """Whether it is short enough to keep on one page."""
        return len(self.rows) <= 13

    @cached_property
    def _needs(self) -> tuple[list[float], list[float]]:
        """In characters, the width of each column in which no word breaks, and that in which no cell wraps."""
        least, most = [], []
        for title, cells in zip(self.header, zip(*self.rows, strict=True), strict=True):
            texts = [line for cell in cells for line in _lines(cell)]
            words = [width_of(word) for text in texts for word in text.split()]
            word = max([0, *words, *(_WIDE * width_of(word) for word in title.split())])
            least.append(_PADDING + min(word, 24))
            most.append(max(least[-1], _PADDING + min(max(map(width_of, texts)), 40)))
        if self.even:
            for each in (least, most):
                each[1:] = [max(each[1:], default=0)] * len(each[1:])
        return least, most

    @cached_property
    def points(self) -> float:
        """The size of type at which it fits the page."""
        if self.shares:
            return 9
        columns, least = len(self.header), sum(self._needs[0])
        return next((size for size in (9, 8, 7) if least <= _line(size) and (size < 9 or columns <= 7)), 6.5)

    @cached_property
    def widths(self) -> list[float]:
        """Each column's fraction of the width. What the words leave over goes to the columns that would wrap."""
        weights = list(self.shares)
        if not weights:
            least, most = self._needs
            spare, wanted = _line(self.points) - sum(least), sum(most) - sum(least)
            part = max(0, min(1, spare / wanted)) if wanted else 0
            weights = [low + part * (high - low) for low, high in zip(least, most, strict=True)]
        return [weight / sum(weights) for weight in weights]


def _line(points: float) -> float:
    """How many characters of bold type go across the page."""
    return 490 / (0.58 * points)


@dataclass(frozen=True)
class Picture:
    caption: str
    drawing: Drawing


Block = Heading | Paragraph | Bullets | ExhibitTable | Picture


@dataclass(frozen=True)
class Letterhead:
    """A picture for the top of the first page. `kind` is "png" or "jpeg"."""

    name: str
    kind: str
    data: bytes

    @property
    def data_address(self) -> str:
        return f"data:image/{self.kind};base64,{b64encode(self.data).decode()}"

    @property
    def damaged(self) -> InputError:
        return InputError(Fault(named_place(self.name), "is a damaged picture", "save it again as PNG or JPEG"))


@dataclass(frozen=True)
class Document:
    """`subject` heads every page, and `footer` ends it. A `draft` has DRAFT_MARK on every page.

    `record` is attached by the formats that can attach a file.
    """

    title: str
    subject: str
    footer: str
    blocks: Sequence[Block]
    paper: str = "a4"
    draft: bool = False
    letterhead: Letterhead | None = None
    record: bytes = b""


@dataclass(frozen=True)
class BoundSection:
    """What an exhibit for a least distance or a most gain says of that bound. It is empty in any other exhibit.

    `key` is the input's, and `title` is such as "maximum antenna gain". `whose` names the transmitters that were
    varied, unless that is all of them. `statements` are for the user manual.
    """

    key: str = ""
    title: str = ""
    whose: str = ""
    blocks: Sequence[Block] = ()
    statements: Sequence[Block] = ()


def titled(label: str, unit: str) -> str:
    return capital(label) + (f" ({unit})" if unit and unit not in label.split() else "")


def filled_table(caption: str, header: Sequence[str], rows: Sequence[Sequence[Text]]) -> ExhibitTable:
    """A table without its empty columns."""
    kept = [index for index in range(len(header)) if any(row[index] for row in rows)]
    return ExhibitTable(caption, [header[index] for index in kept], [[row[index] for index in kept] for row in rows])


def notes(about: Iterable[tuple[str, str]]) -> list[Block]:
    """A bullet for each distinct text of some (name, text) pairs, headed by the names that it is about."""
    items: list[Text] = [
        (Strong(f"{listed(abridged(names))}:"), f" {text}") if names else text
        for text, names in gathered(dict.fromkeys(about)).items()
    ]
    return [Bullets(items)] if items else []


def section(title: str, blocks: Iterable[Block | None]) -> list[Block]:
    """A heading with its blocks, whose own headings move down a level. A section with no blocks is left out."""
    body = [replace(each, level=each.level + 1) if isinstance(each, Heading) else each for each in blocks if each]
    return [Heading(title), *body] if body else []


def numbered(blocks: Iterable[Block | None]) -> Iterator[Block]:
    counts: list[int] = []
    tables = figures = 0
    for block in (each for each in blocks if each):
        if isinstance(block, Heading):
            *outer, last = [*counts, 0][: block.level]
            counts = [*outer, last + 1]
            yield replace(block, text=f"{'.'.join(map(str, counts))}{'.' * (not outer)} {block.text}")
        elif isinstance(block, ExhibitTable) and block.caption:
            tables += 1
            yield replace(block, caption=f"Table {tables}. {block.caption}")
        elif isinstance(block, Picture):
            figures += 1
            yield replace(block, caption=f"Figure {figures}. {block.caption}")
        else:
            yield block
