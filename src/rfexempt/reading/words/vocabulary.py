"""The words by which a document is read: the shipped ones, and those in the user's rules folders."""

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain, compress
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import east_asian_width

from rfexempt.language.quantities import normalised
from rfexempt.language.schema import schema_faults
from rfexempt.language.units import Unit, Units
from rfexempt.language.yaml_nodes import as_data, parse_document
from rfexempt.reading.words.relations import Relations
from rfexempt.rulesets.catalog import PATH_VARIABLE, find_homes, load_ruleset
from rfexempt.rulesets.model import NamedBands, RuleSet
from rfexempt.support.errors import Fault, InputError, Source
from rfexempt.support.files import decode, packaged, read_bytes

FILE_NAME, TEMPLATE_FOLDER = "vocabulary.yaml", "reviewed-templates"
_WORDS_DENIED = 3
NAME, CHANNEL, ANTENNA, POSITION, NOTE, IGNORED = "name", "channel", "antenna", "position", "note", "ignored"
MARKETS = "markets"
RESULT, LIMIT, RATIO, VERDICT = "result", "limit", "ratio", "verdict"
CORRECTION = "correction"  # so many dB that a sentence may add to a power
LEAST_DISTANCE, ESTIMATED_SAR = "least_distance", "estimated_sar"
LABELS = (NAME, CHANNEL, ANTENNA, POSITION, NOTE)
OUTPUTS = (RESULT, LIMIT, RATIO, VERDICT, LEAST_DISTANCE, ESTIMATED_SAR)
NOT_INPUTS = (*LABELS, MARKETS, *OUTPUTS, IGNORED, "")
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_WORD = re.compile(r"\d+|[^\W\d_]+")
_PLAIN_WORDS = re.compile("[a-z]+(?: [a-z]+)*")


@lru_cache(maxsize=4096)
def words_of(text: str) -> str:
    """Lower-case words with one space between them. Each Chinese, Japanese or Korean character is a word."""
    text = _HUMP.sub(" ", normalised(re.sub(r"(?i)\bto\b", "_to_", text))).casefold()
    spaced = text if text.isascii() else "".join(f" {x} " if east_asian_width(x) == "W" else x for x in text)
    return " ".join(_WORD.findall(spaced))


def header_key(header: str) -> str:
    return "".join(normalised(header).casefold().split())


class Phrases:
    """Words to look for. Most are never needed for a given document, so each list is compiled on first use."""

    def __init__(self, phrases: Iterable[str]) -> None:
        self.phrases = tuple(phrases)

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return _any_of(self.phrases)

    @cached_property
    def stems(self) -> tuple[str, ...]:
        stems = (each.partition("*")[0].partition("#")[0].strip() for each in self.phrases)
        return tuple(x if _PLAIN_WORDS.fullmatch(x) or not x else words_of(x) for x in stems)

    def pattern_for(self, words: str) -> re.Pattern[str]:
        """The same as `pattern` on these words, and far quicker to compile, since it has only the likely phrases."""
        return _any_of(tuple(compress(self.phrases, map(words.__contains__, self.stems))))

    def within(self, words: str) -> bool:
        return any(map(words.__contains__, self.stems)) and bool(self.pattern_for(words).search(words))


@lru_cache(maxsize=4096)
def _any_of(phrases: tuple[str, ...]) -> re.Pattern[str]:
    choices = [" ".join(map(_word_pattern, each.split())) for each in sorted(phrases, key=len, reverse=True)]
    return re.compile(rf"\b(?:{'|'.join(choices)})\b" if choices else "(?!)")


_NO_PHRASES = Phrases(())


def _word_pattern(word: str) -> str:
    return r"\d+" if word == "#" else re.escape(words_of(word)) + (r"\w*" if word.endswith("*") else "")


class Term(NamedTuple):
    """One way to recognise what a header, or the words before a figure, stand for."""

    role: str
    units: tuple[str, ...]
    signs: tuple[str, ...]
    values: tuple[float, ...]
    words: Phrases | None = None
    unless: Phrases = _NO_PHRASES
    figures: bool | None = None
    beside: str = ""
    columns_only: bool = False

    def takes(self, unit: Unit | None) -> bool:
        kinds = (unit.symbol, unit.dimension) if unit else ("none",)
        return not self.units or any(kind in self.units for kind in kinds)

    def fits(self, squeezed: str, words: str, unit: Unit | None, figures: bool | None, beside: Iterable[str]) -> bool:
        return (
            self.takes(unit)
            and (self.figures is None or figures is None or self.figures == figures)
            and (not self.beside or self.beside in beside)
            and (not self.signs or any(sign in squeezed for sign in self.signs))
            and (self.words is None or self.words.within(words))
            and not self.unless.within(words)
        )


class PowerInputs(NamedTuple):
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
    chains: str
    correlated: str
    usual_tolerance: float
    usual_range: float
    contact: float

    @property
    def levels(self) -> tuple[str, ...]:
        return (self.conducted, *self.radiated, self.field)


class Condition(NamedTuple):
    """An input that is a choice of words. `usual` holds where a document says nothing; `choices` name their marks.

    `limits` are the figures that a filing prints as its limit under one choice alone.
    """

    usual: str
    choices: Mapping[str, str]
    limits: Mapping[str, float] = {}
    against: str = ""  # in the vocabularies of earlier releases, and not used


class Caveat(NamedTuple):
    """Words that tell against an input which is at least `above`. It may then be `value`, or `plus` so many dB.

    With neither, it may be for one of several chains or modules.
    """

    input: str
    words: Phrases
    value: float | None
    plus: float
    above: float


class ReviewedTemplate(NamedTuple):
    """A lab's own form of document, known by its `headers`. `columns` are as --column gives them, by header."""

    document: str
    reviewed_by: str
    headers: Sequence[str]
    columns: Mapping[str, str] = {}
    passages: Sequence[str] = ()


@dataclass(eq=False)
class Vocabulary:
    terms: tuple[Term, ...]
    sentence_terms: tuple[Term, ...]
    marks: Mapping[str, Phrases]
    radios: Mapping[str, Phrases]
    bands: Mapping[tuple[float, float], Phrases]
    usual_bands: Mapping[str, Sequence[Sequence[float]]]
    details: Mapping[str, Phrases]
    rule_sets: Mapping[str, Phrases]
    formulas: Mapping[str, str]
    conditions: Mapping[str, Condition]
    caveats: tuple[Caveat, ...]
    relations: Relations
    units: Units
    own_units: tuple[str, ...]
    power: PowerInputs
    audit: Mapping[str, str]
    templates: tuple[ReviewedTemplate, ...]
    rulesets: tuple[RuleSet, ...] = ()

    @cached_property
    def named_bands(self) -> NamedBands:
        """The table of the rule sets that will judge the document or, if they have none, that of a shipped set."""
        shipped = (load_ruleset(each) for each in find_homes())
        return next((x.named_bands for x in chain(self.rulesets, shipped) if x.named_bands), NamedBands())

    @cached_property
    def roles(self) -> frozenset[str]:
        """Those that it has words for. A user's rule set may have other inputs."""
        return frozenset(each.role for each in self.terms)

    def says(self, mark: str, words: str) -> bool:
        return self.marks[mark].within(words)

    def affirms(self, mark: str, words: str) -> bool:
        """Whether it says so with no denial just before, as there is in "not yet included"."""
        if not self.says(mark, words):
            return False
        found = self.marks[mark].pattern_for(words).finditer(words)
        leads = (words[: each.start()].split()[-_WORDS_DENIED:] for each in found)
        return not any(self.says("negation", " ".join(each)) for each in leads)

    def asserts(self, phrases: Phrases, text: str) -> bool:
        """Whether a text holds one of the phrases, with no denial anywhere before it."""
        words = words_of(text)
        found = phrases.pattern_for(words).search(words)
        return found is not None and not self.denies(words[: found.start()])

    def without(self, words: str, *marks: str) -> str:
        for mark in marks:
            words = self.marks[mark].pattern_for(words).sub("", words)
        return " ".join(words.split())

    def is_only(self, mark: str, text: str) -> bool:
        return len(text) < 60 and bool(self.marks[mark].pattern_for(words := words_of(text)).fullmatch(words))

    def opens_with(self, mark: str, text: str) -> bool:
        return bool(self.marks[mark].pattern.match(words_of(text[:40])))

    def is_verdict(self, text: str) -> bool:
        return any(self.is_only(mark, text) for mark in ("passes", "needs_no_test", "fails"))

    def is_empty(self, text: str) -> bool:
        """Whether a cell says that it has nothing to say, as a dash does."""
        return not text[:1].isdigit() and (not text.strip(" -–—−/\\_") or self.is_only("empty", text))

    def denies(self, words: str) -> bool:
        """A sentence such as "No test is required" denies the test, and not what it is about."""
        return self.says("negation", words) and self.says("negation", self.without(words, "needs_no_more"))

    def in_digits(self, words: str) -> str:
        """The words for numbers are listed from two upwards."""
        digits = {word: str(n) for n, word in enumerate(self.marks["numbers"].phrases, 2)}
        return " ".join(digits.get(word, word) for word in words.split())


def load_vocabulary(rules_dir: Iterable[str | os.PathLike[str]] = ()) -> Vocabulary:
    folders = [*rules_dir, *filter(None, os.environ.get(PATH_VARIABLE, "").split(os.pathsep)), packaged("rules")]
    paths = [path for folder in folders for path in sorted(Path(folder, TEMPLATE_FOLDER).glob("*.yaml"))]
    paths += [path for folder in folders if (path := Path(folder) / FILE_NAME).is_file()]
    return _built(tuple(decode(read_bytes(path), str(path))[0] for path in paths))


@lru_cache(maxsize=4)
def with_rulesets(vocabulary: Vocabulary, rulesets: tuple[RuleSet, ...]) -> Vocabulary:
    """Add the units of the rule sets' own inputs, such as A/m, and their named bands."""
    own = [(x, spec) for x in rulesets for key, spec in x.transmitter.inputs.items() if key not in vocabulary.roles]
    units = [unit for x, spec in own if spec.type == "number" and spec.unit for unit in x.units.like(spec.measure)]
    units += map(vocabulary.units.get, vocabulary.own_units)
    symbols = tuple(dict.fromkeys(normalised(each.symbol) for each in units))
    return replace(vocabulary, units=Units(units), own_units=symbols, rulesets=rulesets)


def _term(entry: dict[str, Any], renamed: Mapping[str, str]) -> Term:
    lists: dict[str, Any] = {key: tuple(entry.get(key, ())) for key in ("units", "values")}
    words = {key: Phrases(entry[key]) for key in ("words", "unless") if key in entry}
    signs = tuple(map(header_key, entry.get("signs", ())))
    lists |= words | {"role": renamed.get(entry["role"], entry["role"]), "signs": signs}
    return Term(**entry | lists)


def _caveat(entry: dict[str, Any], renamed: Mapping[str, str]) -> Caveat:
    words = Phrases(entry["words"])
    key = renamed.get(entry["input"], entry["input"])
    return Caveat(key, words, entry.get("value"), entry.get("plus", 0.0), entry.get("above", -math.inf))


def _unit(symbol: str, entry: dict[str, Any]) -> Unit:
    base = Units().get(entry["of"])
    factor = entry.get("times", 1.0) * 10 ** (min(entry.get("plus", 0.0), 300) / 10)
    return Unit(symbol, base.dimension, base.scale * factor, base.decibels)


def _renamed(shipped: PowerInputs, own: PowerInputs) -> dict[str, str]:
    """The user's keys for the inputs, by the shipped ones. A radiated power is known by its unit of gain."""
    keys = {old: getattr(own, name) for name, old in shipped._asdict().items() if isinstance(old, str)}
    by_unit = {unit: key for key, unit in own.radiated.items()}
    return keys | {old: by_unit[unit] for old, unit in shipped.radiated.items() if unit in by_unit}


@lru_cache(maxsize=4)
def _built(sources: tuple[Source, ...]) -> Vocabulary:
    """The shipped file comes last. A test holds it to the schema, which spares every run that check."""
    documents: list[Any] = []
    for source in sources:
        faults: list[Fault] = []
        documents.append(parse_document(source, faults))
        if source is not sources[-1]:
            faults += [each.fault for each in schema_faults("vocabulary", documents[-1])]
        if faults:
            raise InputError(*faults)
    files: list[dict[str, Any]] = list(map(as_data, documents))

    def merged(key: str) -> dict[str, Any]:
        return {name: value for file in reversed(files) for name, value in file.get(key, {}).items()}

    power = PowerInputs(**merged("power"))
    renamed = _renamed(PowerInputs(**files[-1]["power"]), power)
    for node in documents[:-1]:
        marks = (mark for each in node.get("conditions", {}).values() for mark in each["choices"].values())
        if unknown := [each for each in marks if each not in merged("marks")]:
            raise InputError(*(Fault(x.place, f'unknown mark "{x}"', 'list it under "marks"') for x in unknown))

    def phrases(key: str) -> dict[str, Phrases]:
        return {name: Phrases(x for file in files for x in file.get(key, {}).get(name, ())) for name in merged(key)}

    def terms(key: str) -> tuple[Term, ...]:
        return tuple(_term(each, renamed) for file in files for each in file.get(key, ()))

    units = Units(_unit(symbol, each) for symbol, each in merged("units").items())
    relations = [each for node in reversed(documents) for each in node.get("relations", ())]
    bands = [each for file in files for each in file.get("bands", ())]
    return Vocabulary(
        terms=terms("columns"),
        sentence_terms=terms("sentences"),
        marks=phrases("marks"),
        radios=phrases("radios"),
        bands={(each["from"], each["to"]): Phrases(each["words"]) for each in bands},
        usual_bands=merged("usual_bands"),
        details=phrases("details"),
        rule_sets=phrases("rule_sets"),
        formulas={form: renamed.get(role, role) for form, role in merged("formulas").items()},
        conditions={key: Condition(**each) for key, each in merged("conditions").items()},
        caveats=tuple(_caveat(each, renamed) for file in files for each in file.get("caveats", ())),
        relations=Relations(merged("quantities"), relations, units, renamed),
        units=units,
        own_units=tuple(merged("units")),
        power=power,
        audit=merged("audit"),
        templates=tuple(ReviewedTemplate(**each) for file in files for each in file.get("templates", ())),
    )
