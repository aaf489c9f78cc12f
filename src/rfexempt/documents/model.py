"""A document as a person sees it, whatever its format."""

from dataclasses import dataclass
from typing import NamedTuple

from rfexempt.support.errors import Place


class Doubt(NamedTuple):
    """Why a text may not be what its author meant. `cause` follows the place, as in "is struck out".

    `readings` are the other texts that it may stand for, where "" is no text at all. With none, what it stands for
    is not known, and `hint` says how to mend the file.
    """

    cause: str
    readings: tuple[str, ...] = ()
    hint: str = ""


class Cell(NamedTuple):
    """`text` keeps its line breaks, writes raised characters as ³ and tick boxes as ☐ or ☒.

    A spreadsheet's number has all its stored digits and the unit of its format in `text`; `shown` is then what the
    sheet displays, where that differs. A cell that spans several stands in each of them: the copies are `merged`
    if they lie to its right, and `continued` if they lie below it.
    """

    text: str
    place: Place
    shown: str = ""
    doubt: Doubt | None = None
    merged: bool = False
    continued: bool = False


Row = list[Cell]


@dataclass(frozen=True)
class Paragraph:
    """Text outside any grid: a heading, a sentence, a footnote, a comment or a text box.

    `about` is the place of the cell that a footnote or comment is attached to.
    """

    text: str
    place: Place
    heading: bool = False
    doubt: Doubt | None = None
    about: Place | None = None


@dataclass(frozen=True)
class Grid:
    """A table, or a whole sheet with its titles and empty rows. Rows may differ in length. `title` names a sheet."""

    rows: list[Row]
    place: Place
    title: str = ""


class Unread(NamedTuple):
    """A part that may hold figures and could not be read, such as an embedded object or a scanned page."""

    place: Place
    cause: str
    hint: str = ""


@dataclass(frozen=True)
class Document:
    """`blocks` are in the order in which a person reads them. `notes` are warnings, such as an assumed encoding."""

    name: str
    blocks: tuple[Paragraph | Grid, ...]
    unread: tuple[Unread, ...] = ()
    notes: tuple[str, ...] = ()
