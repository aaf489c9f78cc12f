"""The document model. A `str` in it is always plain text, which each writer escapes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from rfexempt.reports.exhibit.drawing import Drawing

INK, SHADE, RULE = "#1b3454", "#e9eef4", "#a9b4c2"
PAPERS_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}


@dataclass(frozen=True)
class Math:
    """A symbol, word or operator has `text`. The other kinds have `parts`, the base or numerator first."""

    kind: Literal["symbol", "word", "operator", "row", "fraction", "root", "power", "index", "brackets"]
    text: str = ""
    parts: tuple["Math", ...] = ()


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


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    """A `lead` or `verdict` stays on the page of what follows it."""

    text: Text
    role: Literal["body", "lead", "note", "equation", "verdict"] = "body"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Table:
    """A table of prose gives its columns' `shares` of the width. One of figures is centred and fits its content."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Text]]
    shares: Sequence[float] = ()

    @property
    def stays_whole(self) -> bool:
        """Whether it is short enough to keep on one page."""
        return len(self.rows) <= 13

    @property
    def points(self) -> float:
        """The size of type at which it fits the page."""
        columns = len(self.rows[0])
        return 9 if columns <= 7 else 8 if columns <= 11 else 6.5

    @property
    def widths(self) -> list[float]:
        """Each column's fraction of the width."""
        weights = list(self.shares)
        if not weights:
            for title, cells in zip(self.header, zip(*self.rows, strict=True), strict=True):
                texts = [cell.text if isinstance(cell, Strong) else str(cell) for cell in cells]
                word = max((len(word) for text in (title, *texts) for word in text.split()), default=0)
                weights.append(2.5 + max(min(word, 24), min(max(map(len, texts)), 16)))
        return [weight / sum(weights) for weight in weights]


@dataclass(frozen=True)
class Picture:
    caption: str
    drawing: Drawing


Block = Heading | Paragraph | Bullets | Table | Picture


@dataclass(frozen=True)
class Document:
    """`subject` heads every page, and `footer` ends it."""

    title: str
    subject: str
    footer: str
    blocks: Sequence[Block]
    paper: str = "a4"
