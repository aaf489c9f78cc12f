"""The words by which columns are recognised: the shipped ones, and those in the user's rules folders."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from rfexempt.language.quantities import normalised
from rfexempt.language.schema import schema_faults
from rfexempt.language.units import Unit, Units
from rfexempt.language.yaml_nodes import as_data, parse_document
from rfexempt.rulesets.catalog import PATH_VARIABLE
from rfexempt.support.errors import Fault, InputError, Source
from rfexempt.support.files import decode, packaged, read_bytes

FILE_NAME = "vocabulary.yaml"
NAME, CHANNEL, ANTENNA, NOTE, IGNORED = "name", "channel", "antenna", "note", "ignored"
RESULT, LIMIT, RATIO, VERDICT = "result", "limit", "ratio", "verdict"
LABELS = (NAME, CHANNEL, ANTENNA, NOTE)
OUTPUTS = (RESULT, LIMIT, RATIO, VERDICT)
NOT_INPUTS = (*LABELS, *OUTPUTS, IGNORED, "")
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_WORD = re.compile(r"[\u3400-\u9fff]|\d+|[^\W\d_\u3400-\u9fff]+")


def words_of(text: str) -> str:
    """Lower-case words with one space between them. Each CJK character is a word."""
    return " ".join(_WORD.findall(_HUMP.sub(" ", normalised(text)).casefold()))


def header_key(header: str) -> str:
    return "".join(normalised(header).casefold().split())


def _pattern(phrases: Iterable[str]) -> re.Pattern[str]:
    choices = [
        " ".join(re.escape(words_of(word)) + (r"\w*" if word.endswith("*") else "") for word in phrase.split())
        for phrase in phrases
    ]
    return re.compile(rf"\b(?:{'|'.join(choices)})\b" if choices else "(?!)")


@dataclass(frozen=True)
class Term:
    """One way to recognise a column."""

    role: str
    words: re.Pattern[str] | None
    unless: re.Pattern[str]
    units: tuple[str, ...]
    figures: bool | None
    beside: str
    signs: tuple[str, ...]

    def fits(self, squeezed: str, words: str, unit: Unit | None, figures: bool | None, beside: Iterable[str]) -> bool:
        kinds = (unit.symbol, unit.dimension) if unit else ("none",)
        return (
            (not self.units or any(kind in self.units for kind in kinds))
            and (self.figures is None or figures is None or self.figures == figures)
            and (self.words is None or bool(self.words.search(words)))
            and (not self.signs or any(sign in squeezed for sign in self.signs))
            and not self.unless.search(words)
            and (not self.beside or self.beside in beside)
        )


@dataclass(frozen=True)
class PowerInputs:
    """The keys of the inputs that give the power and bear on it."""

    conducted: str
    radiated: Mapping[str, str]
    field: str
    field_distance: str
    tolerance: str
    duty: str
    gain: str
    loss: str
    frequency: str
    distance: str
    in_place_of_power: str
    usual_tolerance: float

    @property
    def levels(self) -> tuple[str, ...]:
        return (self.conducted, *self.radiated, self.field)


@dataclass(frozen=True, eq=False)
class Vocabulary:
    terms: tuple[Term, ...]
    marks: Mapping[str, re.Pattern[str]]
    units: Units
    own_units: tuple[str, ...]
    power: PowerInputs
    audit: Mapping[str, str]

    def says(self, mark: str, words: str) -> bool:
        return bool(self.marks[mark].search(words))

    def is_verdict(self, text: str) -> bool:
        return any(self.marks[mark].fullmatch(words_of(text[:40])) for mark in ("passes", "needs_no_test", "fails"))

    def is_empty(self, text: str) -> bool:
        """Whether a cell says that it has nothing to say, as a dash does."""
        if text[:1].isdigit():
            return False
        return not text.strip(" -–—−/\\") or bool(self.marks["empty"].fullmatch(words_of(text)))


def load_vocabulary(rules_dir: Iterable[str | os.PathLike[str]] = ()) -> Vocabulary:
    folders = [*rules_dir, *filter(None, os.environ.get(PATH_VARIABLE, "").split(os.pathsep)), packaged("rules")]
    paths = [path for folder in folders if (path := Path(folder) / FILE_NAME).is_file()]
    return _built(tuple(decode(read_bytes(path), str(path))[0] for path in paths))


@lru_cache(maxsize=4)
def _built(sources: tuple[Source, ...]) -> Vocabulary:
    files: list[dict[str, Any]] = []
    for source in sources:
        faults: list[Fault] = []
        document = parse_document(source, faults)
        if faults := faults + [each.fault for each in schema_faults("vocabulary", document)]:
            raise InputError(*faults)
        files.append(as_data(document))

    def merged(key: str) -> dict[str, Any]:
        return {name: value for file in reversed(files) for name, value in file.get(key, {}).items()}

    terms = tuple(
        Term(
            each["role"],
            _pattern(each["words"]) if "words" in each else None,
            _pattern(each.get("unless", ())),
            tuple(each.get("units", ())),
            each.get("figures"),
            each.get("beside", ""),
            tuple(map(header_key, each.get("signs", ()))),
        )
        for file in files
        for each in file.get("columns", ())
    )
    marks = {
        name: _pattern(phrase for file in files for phrase in file.get("marks", {}).get(name, ()))
        for name in merged("marks")
    }
    units = []
    for symbol, each in merged("units").items():
        base = Units().get(each["of"])
        units.append(Unit(symbol, base.dimension, base.scale * 10 ** (min(each["plus"], 300) / 10), base.decibels))
    return Vocabulary(
        terms, marks, Units(units), tuple(merged("units")), PowerInputs(**merged("power")), merged("audit")
    )
