"""The engine's input: a device as it was typed, before any rule set has read it."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from rfexempt.language.yaml_nodes import Items, Map, Node, Text
from rfexempt.support.errors import Fault, Place
from rfexempt.support.provisional import SourceDocument


@dataclass(frozen=True, slots=True)
class Entry:
    """One input as typed, with its unit. `place` is the value's; `key_place` is the key's, if it has its own.

    With a `position`, it holds in that position of use only. It is `assumed` if the document leaves it open, and
    this is one of several readings that give the same verdict.
    """

    key: str
    text: str
    place: Place
    key_place: Place | None = None
    position: str = ""
    assumed: bool = False


@dataclass(frozen=True)
class Transmitter:
    """`markets` are the only markets that the transmitter is sold in, as typed. With none, it is sold in all."""

    name: str
    antenna: str
    entries: tuple[Entry, ...]
    place: Place
    note: str = ""
    markets: tuple[str, ...] = ()

    def supplied(self, entries: Iterable[Entry]) -> Self:
        """With those of the entries whose input it does not give itself."""
        own = {entry.key for entry in self.entries}
        return replace(self, entries=(*self.entries, *(entry for entry in entries if entry.key not in own)))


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
class ReportRevision:
    """One line of an exhibit's revision history."""

    revision: str
    date: str
    change: str


@dataclass(frozen=True)
class Device:
    """`simultaneous` is None where nothing was said, and empty where it was said that none transmit together.

    `notes` are warnings from reading. `faults` are mistakes found while reading: evaluation raises them
    together with those that only the rule set can find. `answers` are sentences, each a question that a document
    left open with the answer that the user gave.

    `markets` are all the rule sets named, each inner tuple being sets of which any one is enough, and `rules` is
    the first. `options` are the methods picked for the whole device. `identifiers` are those of the `details`
    that only a rule set can vouch for. `source` is the document that the device was read or imported from.

    A device that has been narrowed to one rule set names the transmitters that were `left_out`, as not sold in that
    market. Its `overlooked` are the keys of inputs that the set does not read, though they could make a verdict worse.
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
    markets: tuple[tuple[str, ...], ...] = ()
    options: tuple[Entry, ...] = ()
    identifiers: tuple[Entry, ...] = ()
    source: SourceDocument | None = None
    revision_history: tuple[ReportRevision, ...] = ()
    left_out: tuple[str, ...] = ()
    overlooked: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.rules and not self.markets:
            object.__setattr__(self, "markets", ((self.rules,),))

    def naming(self, markets: Sequence[Sequence[str]]) -> Self:
        """The same device with other rule sets."""
        return replace(self, rules=markets[0][0] if markets else "", markets=tuple(map(tuple, markets)))

    @property
    def name(self) -> str:
        return dict(self.details).get("name", "")


def parse_markets(texts: Iterable[str]) -> tuple[tuple[str, ...], ...]:
    """Each text is one market: an id, or ids joined by "or"."""
    return tuple(tuple(re.split(r"(?i)\s+or\s+", text.strip())) for text in texts if text.strip())


def market_texts(markets: Iterable[Sequence[str]]) -> list[str]:
    return [" or ".join(market) for market in markets]


def folded(name: str) -> str:
    """One key for names that differ only in how they are typed."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".,;")


def typed_text(node: Node) -> str:
    if isinstance(node, Text):
        return "" if node.data is None else str(node)
    if isinstance(node, Items):
        return f"[{', '.join(map(typed_text, node))}]"
    return f"{{{', '.join(f'{key}: {typed_text(value)}' for key, value in node.items())}}}"


def entries_from(row: Map, leaving: tuple[str, ...]) -> tuple[Entry, ...]:
    keys: list[Any] = [key for key in row if key not in leaving]
    return tuple(entry for key in keys for entry in entries_of(str(key), row[key], key.place))


def entries_of(key: str, node: Node, key_place: Place) -> list[Entry]:
    """One entry or, where the value is a set of position: value pairs, one for each position."""
    if not isinstance(node, Map) or not node or not all(name.strip() for name in node):
        return [Entry(key, typed_text(node), node.place, key_place)]
    return [Entry(key, typed_text(each), each.place, key_place, " ".join(name.split())) for name, each in node.items()]
