"""A document as a person sees it, whatever its format."""

import hashlib
from enum import StrEnum
from typing import NamedTuple

from rfexempt.support.errors import Place


class Doubt(NamedTuple):
    """Why a text may not be what its author meant. `cause` follows the place, as in "is struck out".

    `readings` are the other texts that it may stand for, where "" is no text at all. With none, what it stands for
    is not known, as when a picture lies over a figure, and `hint` says how to mend the file.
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


class Paragraph(NamedTuple):
    """Text outside any grid: a heading, a sentence, a footnote, a comment or a text box.

    `about` is the place of the cell that a footnote or comment is attached to. It is `running` if it is a page's
    header or footer, which stands once however many pages repeat it.
    """

    text: str
    place: Place
    heading: bool = False
    doubt: Doubt | None = None
    about: Place | None = None
    running: bool = False


class Grid(NamedTuple):
    """A table, or a whole sheet with its titles and empty rows. Rows may differ in length.

    `title` names a sheet. It is `running` if it is a page's header or footer.
    """

    rows: list[Row]
    place: Place
    title: str = ""
    running: bool = False


class UnreadKind(StrEnum):
    """What a part that was not read is known to be, the most telling first."""

    PRINT = "print"  # a scan, a picture of a table, or text that cannot be decoded
    OBJECT = "object"  # an attached file, or an embedded object that cannot be opened
    PAGES = "pages"  # pages of a long report that were passed over, since they do not speak of the topic
    PICTURE = "picture"  # any other picture or chart, such as a photograph or a formula
    LOGO = "logo"  # a picture in a page's header or footer


class Unread(NamedTuple):
    """Something that a viewer shows and that was not read. `cause` follows the place, as in "has a picture".

    `digest` is the same wherever the same pictures stand, and empty if that cannot be told.
    """

    place: Place
    cause: str
    hint: str = ""
    kind: UnreadKind = UnreadKind.PRINT
    digest: str = ""


def digest_of(*parts: bytes | str) -> str:
    """Of a picture's bytes, or of the digests of several. It is empty if any part is."""
    joined = b"".join(part.encode() if isinstance(part, str) else part for part in parts)
    return hashlib.sha256(joined).hexdigest()[:32] if parts and all(parts) else ""


class Document(NamedTuple):
    """`blocks` are in the order in which a person reads them. `notes` are warnings, such as an assumed encoding."""

    name: str
    blocks: tuple[Paragraph | Grid, ...]
    unread: tuple[Unread, ...] = ()
    notes: tuple[str, ...] = ()


class Topic(NamedTuple):
    """The words by which the pages that matter are found in a long PDF.

    `results` name what is calculated, such as "limit", and `inputs` what it is calculated from, such as "antenna
    gain". `names`, such as "RF exposure", belong to this topic alone, and count for most. Case and punctuation do not
    count, "calc*" fits any ending, and "#" any whole number.
    A word counts for less the more pages have it, so a common one does no harm.
    """

    results: tuple[str, ...]
    inputs: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
