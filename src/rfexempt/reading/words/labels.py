"""What a header, or the label beside a value, says that its cells hold."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from rfexempt.documents.model import Cell, Row, Topic
from rfexempt.language.units import Unit
from rfexempt.reading.words.mentions import Mention, mentions_in, unit_pattern, with_units_after
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import (
    IGNORED,
    LABELS,
    NAME,
    NOT_INPUTS,
    NOTE,
    OUTPUTS,
    VERDICT,
    Vocabulary,
    header_key,
    with_rulesets,
    words_of,
)
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, named_place, suggest

_FIGURE = re.compile(r"[(<>±=~ ]*[-+]?[.,]?\d[\d .,']*(?:$|[~±/(%†*:<>]|[-eE] ?[-+]?\d|[^\W\d]+2?(?:$|[ /(±~+@†*,;-]))")
_NAME_OR_HEADER = re.compile(
    r"(?i)(?:10|1)[ -]?g\b|802\.1|[\d.]+ ?(?:[kMG]Hz[^\d]*[(\[][^\d]*(?:dB|W)|G(?:Hz)? [a-z]{2}|% [a-z][^\d]*[(\[])"
)
_TOLERANCE = re.compile(r"± ?(\d{1,2}(?:\.\d+)?) ?(?:dB\b)?")
_LONGEST_LABEL = 300
SAMPLE_ROWS = 100


@dataclass(eq=False)
class Label:
    """`role` is an input's key, one of the vocabulary's other roles, or "" if the label was not recognised.

    `mentions` are figures that it names itself, as "Field strength at 3 m" does, and `tolerance` is one in dB.
    `index` orders the labels of a table. `settled` is set if the user said what it stands for. For an input that only
    the rule set knows, `own_words` are its key and label. `choices` are the words that its cells may hold.
    """

    index: int
    text: str
    place: Place
    role: str
    units: tuple[str, ...] = ()
    words: str = ""
    mentions: tuple[Mention, ...] = ()
    figures: bool = False
    tolerance: float | None = None
    settled: bool = False
    own_words: str = ""
    choices: tuple[str, ...] = ()

    @property
    def is_input(self) -> bool:
        return self.role not in NOT_INPUTS


class Lexicon(NamedTuple):
    """What is known before a document is opened. `settled` maps a header's key to the user's role, unit and words.

    `legend` is the document's own explanation of its symbols.
    """

    vocabulary: Vocabulary
    inputs: Mapping[str, Input] = {}
    settled: Mapping[str, tuple[str, str, str]] = {}
    legend: Mapping[str, str] = {}

    @property
    def topic(self) -> Topic:
        """The words by which the pages that matter are found in a long report."""
        terms = [(each.role, each.words.phrases) for each in self.vocabulary.terms if each.words]
        results = [phrase for role, phrases in terms if role in OUTPUTS for phrase in phrases]
        inputs = [phrase for role, phrases in terms if role not in OUTPUTS for phrase in phrases]
        names = (*self.vocabulary.marks["topic"].phrases, *(each.title for each in self.vocabulary.rulesets))
        return Topic(tuple(results), (*inputs, *(each.label for each in self.inputs.values())), names)

    def label(self, index: int, cell: Cell, texts: Sequence[str] = (), beside: tuple[str, ...] | None = ()) -> Label:
        """`texts` are a sample of its values. `beside` are the roles of the other columns, or None outside a table."""
        vocabulary, header = self.vocabulary, " ".join(cell.text.split())
        words, units, mentions, tolerance = _parts(header[:_LONGEST_LABEL], vocabulary)
        if (explained := self.legend.get(symbol := header.partition(" (")[0])) and (header == symbol or len(words) < 5):
            meant, meant_units, _, _ = _parts(explained, vocabulary)
            unit = _unit(units[0], vocabulary) if units else None
            known = _role(header, words, unit, None, (), frozenset(), vocabulary)
            words, units = words if known in OUTPUTS else f"{words} {meant}".strip(), units or meant_units
        filled = [text for text in texts if not vocabulary.is_empty(text)]
        figures = any(holds_figure(text, vocabulary) for text in filled)
        label = Label(index, header, cell.place, "", units, words, mentions, figures)
        by_number = self.settled.get(str(index + 1)) if beside is not None else None
        if given := self.settled.get(header_key(header)) or by_number:
            label = replace(label, role=given[0], units=(given[1],) if given[1] else units, settled=True)
        else:
            label = self._recognised(label, filled, beside)
        if label.role in OUTPUTS:  # as in "Numeric threshold"
            return replace(label, units=tuple(each for each in label.units if each != "linear"))
        is_maximum = vocabulary.says("maximum", words) and vocabulary.says("with_tune_up", words)
        included = is_maximum or vocabulary.affirms("including", words)
        return replace(label, tolerance=tolerance) if label.role in vocabulary.power.levels and not included else label

    def _recognised(self, label: Label, filled: Sequence[str], beside: tuple[str, ...] | None) -> Label:
        vocabulary, keys, others = self.vocabulary, self.vocabulary.power, beside or ()
        unit = _unit(label.units[0], vocabulary) if label.units else _cell_unit(filled, vocabulary)
        # Emissions are measured from whole metres away, and that range must not be taken for the separation.
        in_metres = unit is not None and unit.symbol == "m" and keys.field_distance not in others
        if in_metres and vocabulary.says("test_range", label.words) and all(re.match("[1-9]", x) for x in filled):
            return replace(label, role=keys.field_distance)
        spec = None if in_metres and keys.field in others else self._input_named(label, unit)
        role = spec.key if spec else self._role_by_words(label, unit, filled, beside)
        if spec := spec or self._input_by_unit(role, unit):
            in_brackets = re.findall(r"[(\[]([^)\]]+)", label.text)[-1:] if spec.type == "number" else []
            own = "" if spec.key in vocabulary.roles else words_of(f"{spec.key} {spec.label}")
            units = label.units or tuple(in_brackets)
            return replace(label, role=spec.key, units=units, own_words=own, choices=spec.choices)
        return replace(label, role=role, units=label.units or ((unit.symbol,) if unit and not role else ()))

    def _input_named(self, label: Label, unit: Unit | None) -> Input | None:
        """Find the rule sets' input whose key or label the header is. An input of their own may have more words."""
        vocabulary, bare = self.vocabulary, words_of(re.sub(r"\s*[(\[].*", "", label.text))
        if len({_unit(each, vocabulary).dimension for each in label.units}) > 1:  # as dBm/MHz is
            return None
        for key, spec in self.inputs.items():
            if unit and spec.type == "number" and spec.measure.dimension not in (unit.dimension, spec.unit):
                continue
            if key in vocabulary.roles:
                named = bare == words_of(key) and bool(label.units or key not in vocabulary.relations.units)
            else:
                names = [each for each in (words_of(key), words_of(spec.label)) if each]
                among_words = unit and not vocabulary.says("limit_heading", label.words)
                named = any(x in (bare, label.words) or (among_words and f" {x} " in f" {label.words} ") for x in names)
            if named:
                return spec
        return None

    def _input_by_unit(self, role: str, unit: Unit | None) -> Input | None:
        """Under rules that have no "power" and one input in watts, a column of output powers is for that input."""
        own = (spec for key, spec in self.inputs.items() if key not in self.vocabulary.roles and spec.type == "number")
        alike = [spec for spec in own if unit and spec.measure.dimension == unit.dimension]
        return alike[0] if len(alike) == 1 and role not in (*NOT_INPUTS, *self.inputs) else None

    def _role_by_words(
        self, label: Label, unit: Unit | None, filled: Sequence[str], beside: tuple[str, ...] | None
    ) -> str:
        """Take the vocabulary's role for a header, unless its cells show that to be wrong."""
        vocabulary, others = self.vocabulary, beside or ()
        values = frozenset(float(x) if x.isascii() and x.replace(".", "", 1).isdigit() else None for x in filled[:20])
        figures, text = label.figures if filled else None, label.text[:_LONGEST_LABEL]
        role, without_unit = (_role(text, label.words, x, figures, beside, values, vocabulary) for x in (unit, None))
        worded = beside is not None and not label.units and not all(map(is_figure, filled))
        # Only the cells have a unit, as a mode called "2.4 GHz" or an antenna called "Dipole 5 dBi" has.
        is_name = (role in others and not label.units) or (worded and role != vocabulary.power.frequency)
        if is_name and without_unit in LABELS:
            return without_unit
        if worded and label.figures and not without_unit and any(len(each.split()) > 4 for each in filled):
            return NOTE
        if role == NAME and label.units and label.figures:
            return ""
        seems_a_power = worded and role in (*vocabulary.power.levels, vocabulary.power.tolerance)
        if figures is not False or (role and not seems_a_power):
            return role
        # A column of words that has no role, or that only seems to have one, as "Power state" does.
        if all(map(vocabulary.is_verdict, filled)):
            return VERDICT
        return NAME if not label.index and beside is not None and NAME not in others else ""

    def labels(self, header: Row, rows: Sequence[Row]) -> tuple[Label, ...]:
        """Recognise every column of a table."""
        texts = [[row[n].text for row in rows[:SAMPLE_ROWS] if n < len(row)] for n in range(len(header))]
        found = [self.label(n, cell, texts[n]) for n, cell in enumerate(header)]
        for _ in range(2):  # a column is known by its neighbours, and they may be by theirs
            roles = tuple(each.role for each in found)
            found = [self.label(n, cell, texts[n], roles[:n] + roles[n + 1 :]) for n, cell in enumerate(header)]
        for n, label in enumerate(found[1:], 1):
            # Under a merged header, "Max tune-up power" stands only over the first of "dBm" and "mW".
            before = found[n - 1]
            if not label.words and label.units and before.units and not label.settled:
                mine, theirs = (_unit(each.units[0], self.vocabulary) for each in (label, before))
                if mine.dimension == theirs.dimension != "length" and mine is not theirs:
                    found[n] = replace(label, role=before.role, words=before.words)
        frequency = self.vocabulary.power.frequency
        if any(each.role == frequency and each.units for each in found):
            # Beside a column that is headed as the frequency, "20 MHz" in a cell is a bandwidth or a name.
            plain = (each for each in found if each.role == frequency and not each.units and not each.settled)
            for label in [each for each in plain if not self.label(0, header[each.index]).role and not each.mentions]:
                found[label.index] = replace(label, role=IGNORED if label.index else NAME)
        return tuple(found)


def make_lexicon(vocabulary: Vocabulary, rulesets: Sequence[RuleSet] = (), columns: Sequence[str] = ()) -> Lexicon:
    """`columns` are HEADER=INPUT words. The header may be a column's number, and the input may have a unit after it."""
    inputs = {key: spec for ruleset in reversed(rulesets) for key, spec in ruleset.transmitter.inputs.items()}
    return with_columns(Lexicon(with_rulesets(vocabulary, tuple(rulesets)), inputs), columns)


def with_columns(lexicon: Lexicon, columns: Sequence[str], origin: str = "--column") -> Lexicon:
    """Add the meanings of more columns. Those that the lexicon has already stand."""
    known = list(dict.fromkeys([*lexicon.inputs, *(term.role for term in lexicon.vocabulary.terms)]))
    settled = {}
    for text in columns:
        header, _, meaning = text.rpartition("=")
        role, _, unit = re.sub(r"[()\[\]]", " ", meaning).strip().partition(" ")
        role, place = IGNORED if role == "ignore" else role, named_place(f'{origin} "{text}"')
        if not header.strip() or not role:
            raise InputError(Fault(place, "must be HEADER=INPUT", 'for example --column "Level=power dBm"'))
        if role not in known:
            raise InputError(Fault(place, f'unknown input "{role}"', suggest(role, known)))
        settled[header_key(header)] = (role, unit.strip(), text)
    return lexicon._replace(settled=settled | dict(lexicon.settled))


@lru_cache(maxsize=4096)
def is_figure(text: str) -> bool:
    """Whether a cell begins as a number does. "802.11b", "2.4G", "1-g SAR" and "2402 MHz (dBm)" do not."""
    if not any(map(str.isdigit, text)):
        return False
    text = respelt(text[:_LONGEST_LABEL])
    if re.search(r"(?i)\d[ /:(]+[\d.]+ ?[kMG]Hz\)?$", text) and len(text) < 30:
        return True
    if _NAME_OR_HEADER.match(text):
        return False
    named = re.match(r"[\d.]+(?!(?i:db|[mcukμn]?[mw]\b|.?hz|e[-+\d]|ft|in|[muμ]?v/m|watt))[A-Za-z]", text)
    return bool(_FIGURE.match(text)) and not named


@lru_cache(maxsize=4096)
def holds_figure(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it is a figure, or has one with its unit among a few words."""
    return is_figure(text) or (any(map(str.isdigit, text)) and bool(_mentioned(text, vocabulary)))


@lru_cache(maxsize=4096)
def unit_alone(text: str, vocabulary: Vocabulary) -> str:
    """The unit, if that is all that a cell holds."""
    symbol = respelt(text[:30]).strip("()[] ")
    return symbol if symbol and vocabulary.units.find(symbol) else ""


def _mentioned(text: str, vocabulary: Vocabulary) -> list[Mention]:
    return list(mentions_in(with_units_after(respelt(text[:_LONGEST_LABEL]), vocabulary), vocabulary))


def _unit(symbol: str, vocabulary: Vocabulary) -> Unit:
    return vocabulary.units.find(symbol) or vocabulary.units.get(symbol.casefold())


def _cell_unit(texts: Sequence[str], vocabulary: Vocabulary) -> Unit | None:
    """A frequency beside another figure only says which band that is for."""
    figures = [text for text in texts[:20] if holds_figure(text, vocabulary)]
    units = [each.unit for text in figures for each in _mentioned(text, vocabulary)]
    if not units or 2 * len(figures) < len(texts[:20]):
        return None
    return next((unit for unit in units if unit.dimension != "frequency"), units[0])


@lru_cache(maxsize=4096)
def _role(
    header: str,
    words: str,
    unit: Unit | None,
    figures: bool | None,
    beside: tuple[str, ...] | None,
    values: frozenset[float | None],
    vocabulary: Vocabulary,
) -> str:
    terms = (each for each in vocabulary.terms if beside is not None or not each.columns_only)
    terms = (each for each in terms if not each.values or (values and values.issubset(each.values)))
    squeezed = header_key(header)
    return next((each.role for each in terms if each.fits(squeezed, words, unit, figures, beside or ())), "")


def _numbers_a_name(mention: Mention, text: str) -> bool:
    """In "Ant 1 dBm" the number names the antenna."""
    is_level = mention.unit.dimension not in ("length", "frequency", "share")
    return is_level and bool(re.search(r"(?:^|[^\W\d][ .#-]*)$", text[: mention.start]))


def _with_words_joined(header: str, vocabulary: Vocabulary) -> str:
    """A narrow column breaks a word anywhere, as in "Maximu m" or "Distan ce"."""
    words = header.split(" ")
    for n in reversed(range(1, len(words))):
        if words[n].islower() and vocabulary.is_only("long_words", words[n - 1] + words[n]) and words[n - 1].isalpha():
            words[n - 1 : n + 1] = [words[n - 1] + words[n]]
    return " ".join(words)


@lru_cache(maxsize=4096)
def _parts(header: str, vocabulary: Vocabulary) -> tuple[str, tuple[str, ...], tuple[Mention, ...], float | None]:
    """A header's words, its units, the figures that it names, and its tolerance."""

    def closed_up(match: re.Match[str]) -> str:
        """A narrow column breaks "(mW/cm2)" anywhere."""
        return match[0].replace(" ", "") if vocabulary.units.find(match[0].replace(" ", "")) else match[0]

    text = respelt(re.sub(r"(?<=[(\[])[\w /²^µ]{3,12}(?=[)\]])", closed_up, header.replace("_", " ")))
    text = _with_words_joined(text, vocabulary)
    text = re.sub(r"(?i)\bw/ ?(?=[a-z]{3})(?!out)", "with ", text)
    tolerance = _TOLERANCE.search(text) if re.search("(?i)dBm|mW", text) else None
    text = text.replace(tolerance[0], " ") if tolerance else text
    mentions = [each for each in mentions_in(text, vocabulary) if not _numbers_a_name(each, text)]
    for each in reversed(mentions):
        text = f"{text[: each.start]} {text[each.end :]}"
    pattern = f"(?i){unit_pattern(vocabulary)}"
    units = [(match.start(), match[0]) for match in re.finditer(pattern, text)]
    words = words_of(re.sub(pattern, " ", text))
    if vocabulary.says("linear", words) and all(_unit(each, vocabulary).decibels for _, each in units):
        named = re.search(r"(?i)lin|num", text)
        if not any(_unit(each, vocabulary).dimension == "power" for _, each in units):
            units.append((named.start() if named else 0, "linear"))
    elif not units and vocabulary.says("logarithmic", words):
        units.append((0, "dB"))
    symbols = tuple(dict.fromkeys(each for _, each in sorted(units)))
    return words, symbols, tuple(mentions), float(tolerance[1]) if tolerance else None
