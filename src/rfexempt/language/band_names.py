"""Recognising the names of bands, such as "LTE B12". Every word of a name comes from the rule files."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, Protocol, TypeVar

from rfexempt.language.units import Units

_PLAIN = str.maketrans("\t\xa0_-‐‑–", "       ")  # hyphens count as spaces. No character changes its position
_GAP = " {0,3}"  # between the parts of a word, and between a prefix and its number
_SEPARATOR = "[ /:(]{0,3}"  # between the words of a name
_START, _END = r"(?<!\w)(?<!\d\.)", r"(?!\w|\.\d)"
_LIST_SIGN = r"(?:, ?and |, ?| ?[/&+] ?| and )"
_NEXT_WORD = re.compile(r" ?(%|[^\W\d_]+)(?!\w)")
_UNITS = Units()


class Written(Protocol):
    """What must be known of a band to recognise it."""

    @property
    def id(self) -> str: ...
    @property
    def uplink(self) -> tuple[float, float]: ...
    @property
    def numbers(self) -> tuple[str, ...]: ...
    @property
    def names(self) -> tuple[str, ...]: ...


Band = TypeVar("Band", bound=Written)


class BandMention(NamedTuple, Generic[Band]):
    """A band's name at `text[start:end]`. It is ambiguous if it has several `bands`."""

    start: int
    end: int
    bands: tuple[Band, ...]


@dataclass(frozen=True)
class BandFamily(Generic[Band]):
    """Bands that are written alike: a prefix and a band's number, or one of a band's own names."""

    prefixes: tuple[str, ...]
    qualifiers: tuple[str, ...]
    bands: tuple[Band, ...]

    @property
    def words(self) -> set[str]:
        return {*self.prefixes, *self.qualifiers}

    @cached_property
    def _number(self) -> str:
        lettered = _any_of(each for band in self.bands for each in band.numbers if not each.isdigit())
        return rf"(?:{lettered}|\d+)"

    @cached_property
    def _name(self) -> re.Pattern[str]:
        prefix, word = _any_of(self.prefixes), _any_of(self.words)
        own_name = _any_of(each for band in self.bands for each in band.names)
        core = rf"(?:{prefix}{_SEPARATOR}(?P<number>{self._number})|(?P<name>{own_name})){_END}"
        # In "Band 2 Band 4", the second "Band" starts the next name.
        after = rf"(?:{_SEPARATOR}{word}{_END}(?!{_SEPARATOR}{self._number}{_END})\)?){{0,3}}"
        return re.compile(rf"{_START}(?:{word}{_SEPARATOR}){{0,4}}{core}{after}", re.IGNORECASE)

    @cached_property
    def _list_item(self) -> re.Pattern[str]:
        """A further number of a list such as "B2/4/12"."""
        item = rf"(?:{_any_of(self.prefixes)}{_GAP})?(?P<number>{self._number})"
        return re.compile(rf"{_LIST_SIGN}(?P<item>{item}){_END}", re.IGNORECASE)

    @cached_property
    def _index(self) -> dict[tuple[bool, str], list[Band]]:
        """The bands by each of their numbers (True) and each of their own names (False)."""
        index: dict[tuple[bool, str], list[Band]] = {}
        for band in self.bands:
            for key in [*((True, each) for each in band.numbers), *((False, each) for each in band.names)]:
                index.setdefault((key[0], _folded(key[1])), []).append(band)
        return index

    def _meant_by(self, match: re.Match[str]) -> tuple[Band, ...]:
        written = _folded(match["number"] or match["name"])
        return tuple(self._index.get((bool(match["number"]), written), ()))

    def _is_figure(self, text: str, match: re.Match[str]) -> bool:
        """Whether the number has a unit, as in "LTE 20 MHz". A unit among the qualifiers is part of the name."""
        word = _NEXT_WORD.match(text, match.end("number"))
        own = ("in", *map(_folded, self.qualifiers))
        return word is not None and word[1].casefold() not in own and _UNITS.find(word[1]) is not None

    def meanings(self, text: str) -> tuple[Band, ...]:
        return self._meant_by(match) if (match := self._name.fullmatch(text)) else ()

    def _is_anothers(self, text: str, match: re.Match[str], others: set[str]) -> bool:
        """Whether another family's word stands before a name that could be any family's, as in "Wi-Fi Band 5"."""
        before = text[max(0, match.start() - 30) : match.start()]
        if not re.search(rf"{_START}{_any_of(others - self.words)} $", before, re.IGNORECASE):
            return False
        return not re.search(rf"{_START}{_any_of(self.words - others)}", match[0], re.IGNORECASE)

    def mentions(self, text: str, families: Sequence["BandFamily[Band]"]) -> Iterator[BandMention[Band]]:
        others = {word for family in families if family is not self for word in family.words}
        at = 0
        while match := self._name.search(text, at):
            at = match.end()
            if match["number"] and (self._is_figure(text, match) or self._is_anothers(text, match, others)):
                continue
            yield BandMention(*match.span(), self._meant_by(match))
            while match["number"] and (item := self._list_item.match(text, at)) and not self._is_figure(text, item):
                yield BandMention(*item.span("item"), self._meant_by(item))
                at = item.end()


class BandNames(Generic[Band]):
    """The named bands of a rule set. It is false if the set has none."""

    def __init__(self, families: Sequence[BandFamily[Band]] = ()) -> None:
        self.families = tuple(families)

    def __iter__(self) -> Iterator[Band]:
        return (band for family in self.families for band in family.bands)

    def __bool__(self) -> bool:
        return bool(self.families)

    def meanings(self, text: str) -> tuple[Band, ...]:
        """What a whole name may mean: one band for each different uplink range."""
        name = " ".join(text.split())
        own = [band for band in self if band.id == name]
        return _distinct(own or (band for family in self.families for band in family.meanings(name.translate(_PLAIN))))

    def find(self, text: str) -> list[BandMention[Band]]:
        """The names in a text, in order. Only the longest counts: "LTE Band 2" is not also read as "Band 2"."""
        found: dict[tuple[int, int], list[BandMention[Band]]] = {}
        for family in self.families:
            for mention in family.mentions(text.translate(_PLAIN), self.families):
                if mention.bands:
                    found.setdefault((mention.start, mention.end), []).append(mention)
        mentions: list[BandMention[Band]] = []
        for start, end in sorted(found, key=lambda span: (span[0], -span[1])):
            if not mentions or end > mentions[-1].end:
                bands = _distinct(band for mention in found[start, end] for band in mention.bands)
                mentions.append(BandMention(start, end, bands))
        return mentions


def _distinct(bands: Iterable[Band]) -> tuple[Band, ...]:
    """Of bands with the same uplink, the first stands for all."""
    by_range: dict[tuple[float, float], Band] = {}
    for band in bands:
        by_range.setdefault(band.uplink, band)
    return tuple(by_range.values())


def _parts(word: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+(?:\.\d+)*|\+", word)


def _folded(word: str) -> str:
    return "".join(_parts(word)).casefold()


def _any_of(words: Iterable[str]) -> str:
    """A pattern for any of the words, the longest first, however they are spaced or hyphenated."""
    patterns = {_GAP.join(map(re.escape, parts)) for word in words if (parts := _parts(word))}
    return f"(?:{'|'.join(sorted(patterns, key=lambda each: (-len(each), each))) or '(?!)'})"
