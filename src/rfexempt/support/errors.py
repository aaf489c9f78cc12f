"""Places in users' files, the faults found there, and the exceptions that carry them."""

import re
from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from rfexempt.support import limits

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_EXCERPT_WIDTH = 110
_NAMES_COMPARED = 200  # among more, a suggestion comes from the word's neighbours in the alphabet


def printable(text: str) -> str:
    """Spell out control characters, so that users' text cannot steer a terminal or break a document."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


@dataclass(frozen=True)
class Source:
    """A file's text, with LF line ends, under the name that messages use."""

    name: str
    text: str = field(default="", repr=False)

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")


@dataclass(unsafe_hash=True, slots=True)  # never changed, but a frozen one takes four times as long to make
class Place:
    """Lines and columns count from 1; 0 means unknown. `label` names a place that has no line, such as a cell."""

    source: Source
    line: int = 0
    column: int = 0
    length: int = 1
    label: str = ""

    def __str__(self) -> str:
        where = ":".join([self.source.name, *(str(part) for part in (self.line, self.column) if part)])
        return f"{where}, {self.label}" if self.label else where

    @property
    def file_and_line(self) -> str:
        return str(replace(self, column=0))

    @property
    def excerpt(self) -> str:
        lines = self.source.lines
        return lines[self.line - 1] if 0 < self.line <= len(lines) else ""


def named_place(name: str) -> Place:
    """A whole file, or something that is no file, such as a command-line option."""
    return Place(Source(name))


@dataclass(frozen=True)
class Fault:
    """One mistake: where it is, what is wrong and, in `hint`, the way out. `related` are its other places."""

    place: Place | None
    message: str
    hint: str = ""
    code: str = "invalid"
    related: tuple["Fault", ...] = ()

    def __str__(self) -> str:
        return "\n".join([self._own_text(), *map(str, self.related)])

    def _own_text(self) -> str:
        place, hint = self.place, printable(self.hint)
        head = printable(f"{place}: {self.message}" if place else self.message)
        if place is None or not place.excerpt.strip():
            return f"{head}\n  {hint}" if hint else head
        line, column = place.excerpt.replace("\t", " "), max(place.column - 1, 0)
        start = max(0, column - _EXCERPT_WIDTH // 2) if len(line) > _EXCERPT_WIDTH else 0
        shown = line[start : start + _EXCERPT_WIDTH]
        indent = " " * len(printable(line[start:column]))
        marks = "^" * max(1, min(place.length, len(shown) - (column - start))) + " " if place.column else ""
        return f"{head}\n{place.line:>5} | {printable(shown)}\n      | {indent}{marks}{hint}".rstrip(" |\n")

    def as_json(self) -> dict[str, Any]:
        place = self.place or named_place("")
        return {
            "code": self.code,
            "file": place.source.name or None,
            "line": place.line or None,
            "column": place.column or None,
            "cell": place.label or None,
            "excerpt": place.excerpt or None,
            "message": self.message,
            "suggestion": self.hint or None,
            "related": [each.as_json() for each in self.related],
        }


class RfexemptError(Exception):
    """The base of every error that rfexempt raises. `faults` holds all that were found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = tuple(dict.fromkeys(faults))

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[: limits.FAULTS_SHOWN]]
        if len(self.faults) > len(lines):
            lines.append(f"... and {len(self.faults) - len(lines)} more")
        return "\n".join(lines)


class InputError(RfexemptError):
    """A device file, table, record or option is at fault."""


class RuleError(RfexemptError):
    """A rule set is at fault, or cannot be found."""


def in_file_order(faults: Iterable[Fault]) -> list[Fault]:
    return sorted(faults, key=lambda f: (f.place.source.name, f.place.line, f.place.column) if f.place else ("", 0, 0))


def listed(words: Iterable[str], joiner: str = "and") -> str:
    *most, last = list(words) or [""]
    return f"{', '.join(most)} {joiner} {last}" if most else last


def abridged(names: Sequence[str], most: int = 12) -> list[str]:
    """All the names or, if there are too many, the first of them and a count of the rest."""
    return list(names) if len(names) <= most else [*names[: most - 2], f"{len(names) - most + 2} more"]


def gathered(notes: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """Each text of some (name, text) pairs once, with the names that it is about."""
    about: dict[str, list[str]] = {}
    for name, text in notes:
        about.setdefault(text, []).extend(filter(None, [name]))
    return about


def named_notes(notes: Iterable[tuple[str, str]]) -> list[str]:
    """Each text once, after the names of all that it is about."""
    return [f"{', '.join(names)}: {text}" if names else text for text, names in gathered(notes).items()]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def nearest(word: str, known: Iterable[str]) -> str:
    """The known word that was probably meant, or nothing."""
    from difflib import get_close_matches

    by_folded = {str(name).casefold(): str(name) for name in known}
    folded, names = word.casefold()[:100], sorted(by_folded)
    start = max(0, min(bisect(names, folded) - _NAMES_COMPARED // 2, len(names) - _NAMES_COMPARED))
    names = names[start : start + _NAMES_COMPARED]
    # An ending that two file names share says nothing of which was meant.
    stem, dot, ending = folded.rpartition(".")
    suffix = dot + ending if stem and ending.isalpha() else ""
    alike = get_close_matches(folded, names, n=len(names) or 1)
    near = [x for x in alike if not suffix or not x.endswith(suffix) or get_close_matches(stem, [x[: -len(suffix)]])]
    near = near or [name for name in names if name.startswith(f"{folded}_")]
    return by_folded[near[0]] if near else ""


def suggest(word: str, known: Iterable[str]) -> str:
    """A hint that names the nearest known word, or lists them when none is near."""
    names = list(dict.fromkeys(map(str, known)))
    if meant := nearest(word, names):
        return f'did you mean "{meant}"?'
    return f"choose from {listed(names, 'or')}" if 0 < len(names) <= 20 else ""
