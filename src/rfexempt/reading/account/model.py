"""The state of each passage of a document, and the short list of those that a person must read."""

from collections.abc import Hashable, Iterable
from enum import IntEnum, StrEnum
from typing import NamedTuple

from rfexempt.support.errors import Place
from rfexempt.support.provisional import Unread

_SHORT_LIST = 8  # a list no longer than this is given passage by passage
_CELLS_QUOTED = 30


class State(StrEnum):
    USED = "used"  # as an input or a name
    CHECKED = "checked"  # against our arithmetic or the rule set
    REVIEWED = "reviewed"  # checked against a template that the lab has reviewed
    UNREAD = "unread"


class Kind(IntEnum):
    """What an unread passage is, the most telling first."""

    HIDDEN = 0  # a scan, an attachment, or text that markup leaves in doubt
    SLIP = 1  # a printed figure that does not follow from the inputs
    BESIDE_INPUTS = 2  # words in a transmitter's own row
    STATEMENT = 3  # a sentence that gives a figure, or says how the product is used
    PROSE = 4
    HEADER = 5
    TABLE = 6
    PICTURE = 7
    REGULATOR = 8
    PAPERWORK = 9
    LOGO = 10
    PAGES = 11


_DESCRIPTIONS = {
    Kind.HEADER: "Headers with words that were not understood",
    Kind.PROSE: "Other sentences",
    Kind.TABLE: "Cells that gave no input",
    Kind.REGULATOR: "The regulator's text and formulas",
    Kind.PAPERWORK: "Paperwork",
}


class Passage(NamedTuple):
    """A cell, sentence or picture. In a long list, unread ones of the same `kind` and `group` share an entry.

    `header` is the label of a cell's column, and `digest` identifies a picture.
    """

    place: Place
    text: str
    state: State = State.UNREAD
    kind: Kind = Kind.PROSE
    group: Hashable = None
    header: str = ""
    digest: str = ""


def short_list(passages: Iterable[Passage]) -> tuple[Unread, ...]:
    """List the unread passages, the most telling first."""
    unread = sorted((each for each in passages if each.state == State.UNREAD), key=lambda each: each.kind)
    entries: dict[Hashable, list[Passage]] = {}
    for each in unread:
        key = (each.header or each.place, each.text) if len(unread) <= _SHORT_LIST else (each.kind, each.group)
        entries.setdefault(key, []).append(each)
    return tuple(Unread(str(each[0].place), _entry_text(each)) for each in entries.values())


def _entry_text(passages: list[Passage]) -> str:
    first, texts = passages[0], list(dict.fromkeys(" ".join(each.text.split()) for each in passages))
    if first.header and all(each.header == first.header for each in passages):
        if len(texts) == 1 and first.kind == Kind.BESIDE_INPUTS and any(map(str.isalpha, first.text)):
            return texts[0]
        more = f"; and {len(texts) - _CELLS_QUOTED} more" if len(texts) > _CELLS_QUOTED else ""
        return f"{first.header}: {'; '.join(texts[:_CELLS_QUOTED])}{more}"
    if len(texts) == 1 or first.kind not in _DESCRIPTIONS:
        return " | ".join(texts)
    return f"{_DESCRIPTIONS[first.kind]} ({len(texts)}): {' | '.join(texts)}"
