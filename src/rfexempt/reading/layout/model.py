"""A document cut into records of labelled cells, and the lines of prose between them."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import IGNORED, Vocabulary, words_of
from rfexempt.support.errors import Place


class Shape(Enum):
    ROWS = "a row for each case"
    WORKSHEET = "labels with values beside them"
    REFERENCE = "a reprinted table of limits"
    PROSE = "sentences"


class Part(Enum):
    PRODUCT = "the product's description and results"
    REGULATOR = "the regulator's text"
    PAPERWORK = "addresses, contents, revisions and the like"


class Field(NamedTuple):
    """`neighbours` are the nearest filled cells above and below an empty one, which it may have been merged with."""

    label: Label
    cell: Cell
    neighbours: tuple[Cell, ...] = ()


class Section(NamedTuple):
    name: str = ""
    heading: Cell | None = None


@dataclass(eq=False)
class Record:
    """One row, or one column of a worksheet. `heading` heads its part of the table, and `section` names that.

    `problem` says why its cells may stand under the wrong labels.
    """

    fields: list[Field]
    place: Place
    section: str = ""
    problem: str = ""
    heading: Cell | None = None

    def texts(self, *roles: str) -> list[str]:
        texts = (" ".join(each.cell.text.split()) for each in self.fields if each.label.role in roles)
        return [each for each in texts if each.strip("-–—/")]


@dataclass(eq=False)
class Table:
    """`caption` is the line above it, and `title` that as a short name. `totals` are rows that sum the others.

    `is_template` marks the blank sheet that rfexempt wrote, whose names were typed as names, like those in a device
    file. Tables that were cut from one grid have the same `side_by_side`.
    """

    shape: Shape
    place: Place
    labels: tuple[Label, ...]
    records: list[Record] = field(default_factory=list)
    title: str = ""
    caption: str = ""
    totals: list[Record] = field(default_factory=list)
    decimal_mark: str = ""
    part: Part = Part.PRODUCT
    is_template: bool = False
    side_by_side: object = None

    def has(self, *roles: str) -> bool:
        return any(label.role in roles for label in self.labels)

    @property
    def is_set_aside(self) -> bool:
        """Whether the user has said to leave out one of its columns, and so has seen what it holds."""
        return any(each.settled and each.role == IGNORED for each in self.labels)

    def is_declared(self, vocabulary: Vocabulary) -> bool:
        """Whether its title says that it holds all the inputs, so that later tables of its names only give results."""
        return vocabulary.says("declared_inputs", words_of(self.title or self.caption))


@dataclass(eq=False)
class Line:
    """`about` is the cell that a footnote is attached to.

    A worksheet's row is `retold` as a line, and that is `tabled` if the worksheet has its figures.
    """

    cell: Cell
    heading: bool = False
    about: Place | None = None
    retold: bool = False
    tabled: bool = False
    part: Part = Part.PRODUCT

    @property
    def text(self) -> str:
        return self.cell.text


Layout = list[Table | Line]
