"""What is gathered while one file, with all that is embedded in it, becomes a Document."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from rfexempt.documents.model import Document, Grid, Paragraph, Unread, UnreadKind
from rfexempt.support import limits
from rfexempt.support.archives import SMALLER, TooLargeError
from rfexempt.support.errors import Fault, InputError, Place, Source

Block = Paragraph | Grid

CELLS = 2_000_000
CHARACTERS_A_CELL = 100  # one long text may be shown in any number of cells, so its length counts too
MARKUP = 3_000_000
STREAMED_MARKUP = 9_000_000  # besides, in the rows of sheets, which are not held
PARAGRAPHS = 400_000  # and cells of tables in text
EMBEDDING_DEPTH = 3


@dataclass
class Room:
    """What is left of each limit."""

    cells: int = field(default_factory=lambda: CELLS)
    markup: int = field(default_factory=lambda: MARKUP)
    streamed: int = field(default_factory=lambda: STREAMED_MARKUP)
    paragraphs: int = field(default_factory=lambda: PARAGRAPHS)
    unpacked: int = field(default_factory=lambda: limits.UNPACKED_BYTES)


@dataclass(frozen=True)
class Draft:
    """`read` opens a file of any Office format. `within` names the embedded files that lead to this one."""

    source: Source
    read: Callable[[bytes, "Draft"], list[Block]]
    within: tuple[str, ...] = ()
    room: Room = field(default_factory=Room)
    unread: list[Unread] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)

    def document(self, blocks: list[Block]) -> Document:
        return Document(self.source.name, tuple(blocks), tuple(dict.fromkeys(self.unread)), tuple(self.notes))

    def place(self, label: str = "") -> Place:
        return Place(self.source, label=", ".join(filter(None, [*self.within, label])))

    def numbered(self, kind: str) -> str:
        """The label of the next of its kind, such as "table 3"."""
        self.counts[kind] += 1
        return f"{kind} {self.counts[kind]}"

    def refusal(self, cause: str, hint: str = "") -> InputError:
        return InputError(Fault(self.place(), cause, hint))

    def spend(self, cells: int, place: Place) -> None:
        self.room.cells -= cells
        if self.room.cells < 0:
            raise TooLargeError(Fault(place, f"takes the file past the limit of {CELLS:,} cells", SMALLER))

    def embedded(self, data: bytes | None, kind: str, anchor: Place) -> list[Block]:
        """The blocks of an embedded file. One that is absent or cannot be opened is recorded as unread."""
        label, hint = self.numbered("embedded object"), "paste what it shows as an ordinary table or text, or delete it"
        if data is None:
            cause = "is kept in another file"
        elif len(self.within) >= EMBEDDING_DEPTH:
            cause = f"lies deeper than the limit of {EMBEDDING_DEPTH} embedded files"
        else:
            try:
                return self.read(data, replace(self, within=(*self.within, label), counts=Counter()))
            except TooLargeError:
                raise
            except InputError as error:
                fault = error.faults[0]
                cause, hint = ("cannot be read", hint) if fault.place else (f"is unread: {fault.message}", fault.hint)
        named = f"an object ({kind})" if kind else "an object"
        self.unread.append(Unread(anchor, f"holds {named} that {cause}", hint, UnreadKind.OBJECT))
        return []
