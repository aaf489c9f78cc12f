"""The engine's input: a device as it was typed, before any rule set has read it."""

from dataclasses import dataclass

from rfexempt.support.errors import Fault, Place


@dataclass(frozen=True, slots=True)
class Entry:
    """One input as typed, with its unit. `place` is the value's; `key_place` is the key's, if it has its own."""

    key: str
    text: str
    place: Place
    key_place: Place | None = None


@dataclass(frozen=True)
class Transmitter:
    name: str
    antenna: str
    entries: tuple[Entry, ...]
    place: Place
    note: str = ""


@dataclass(frozen=True)
class Group:
    """Antennas that transmit together. A transmitter with no antenna is named by its own name."""

    antennas: tuple[Entry, ...]
    entries: tuple[Entry, ...]
    place: Place


@dataclass(frozen=True)
class ColumnReading:
    """How one column of a table was read. `meaning` says it in words. With no `header`, it is about the whole table."""

    table: str
    header: str
    role: str
    meaning: str


@dataclass(frozen=True)
class Device:
    """`simultaneous` is None where nothing was said, and empty where it was said that none transmit together.

    `notes` are warnings from reading. `faults` are mistakes found while reading: evaluation raises them
    together with those that only the rule set can find. `answers` are sentences, each a question that a document
    left open with the answer that the user gave.
    """

    place: Place
    transmitters: tuple[Transmitter, ...]
    simultaneous: tuple[Group, ...] | None = None
    rules: str = ""
    rules_place: Place | None = None
    details: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    faults: tuple[Fault, ...] = ()
    columns: tuple[ColumnReading, ...] = ()
    answers: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return dict(self.details).get("name", "")
