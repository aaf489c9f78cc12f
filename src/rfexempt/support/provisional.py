"""Why a verdict is not final yet: its rules have a fault, or its document holds something that nobody has read."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from rfexempt.support.errors import counted


@dataclass(frozen=True)
class Provisional:
    """One reason why a verdict is provisional. The message is a clause with no full stop."""

    kind: Literal["rules", "reading"]
    message: str


def reasons_text(reasons: Iterable[Provisional]) -> str:
    return "; ".join(each.message for each in reasons)


@dataclass(frozen=True)
class Unread:
    """A cell, sentence or picture that the reader neither used nor checked."""

    place: str
    text: str


@dataclass(frozen=True)
class SourceFigure:
    """Where an input of a transmitter stands in the source document, and what was read there.

    It is `assumed` if the document leaves it open, and no other reading would change a verdict.
    """

    transmitter: str
    input: str
    text: str
    place: str
    position: str = ""
    assumed: bool = False


@dataclass(frozen=True)
class SourceDocument:
    """The document that a device was read from, and how much of it was accounted for.

    The reading is `proved` if its inputs give the results that the document prints. `unread` has the most telling
    passage first. `reviewed_by` names the person who has read those passages, in the document with this `sha256`.

    `figures` is filled once the device has been stored, when its entries no longer point at the document's cells.
    `slips` are the errors that the audit found in the document, each as a sentence.
    """

    name: str
    sha256: str
    proved: bool = False
    unread: tuple[Unread, ...] = ()
    reviewed_by: str | None = None
    figures: tuple[SourceFigure, ...] = ()
    slips: tuple[str, ...] = ()

    @property
    def provisional(self) -> tuple[Provisional, ...]:
        if self.reviewed_by or not self.unread:
            return ()
        count = len(self.unread)
        return (Provisional("reading", f"{counted(count, 'passage')} {'was' if count == 1 else 'were'} not read"),)
