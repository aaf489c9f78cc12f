"""Deciding what each column of a table holds, from its header and a sample of its cells."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from rfexempt.devices.grids import Row
from rfexempt.devices.vocabulary import IGNORED, LABELS, NAME, NOT_INPUTS, VERDICT, Vocabulary, header_key, words_of
from rfexempt.language.quantities import normalised
from rfexempt.language.units import Unit
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, named_place, suggest

_LONG_UNITS = r"dB ?[uμ]V ?/ ?m|[uμm]?V/m|m?W ?/ ?c?m ?\^?2|m?W/k?g|dB[miW]|[kMG]Hz|mW"
_SHORT_UNITS = r"[uμnk]?W|watts?|dB|Hz|[mc]?m|inch(?:es)?|(?<=[(\[])in(?=[)\]])"
_FIGURE = re.compile(r"[(<>±=~ ]*[-+]?[.,]?\d[\d .,']*(?:$|[~±/(%†*]|[-eE] ?[-+]?\d|[^\W\d]+(?:$|[ /(±~+-]))")
_TOLERANCE = re.compile(r"± ?(\d{1,2}(?:\.\d+)?) ?(?:dB\b)?")
_LONGEST_HEADER = 300


@dataclass(frozen=True)
class Column:
    """`role` is an input's key, one of the vocabulary's other roles, or "" if the column was not recognised.

    `units` are the header's. `at` is a length that the header names, as in "Field strength at 3 m",
    and `tolerance` a tolerance, as in "Power (dBm ±2 dB)".
    `settled` is "header" or "number" if the user said what the column holds.
    """

    index: int
    header: str
    place: Place
    role: str
    units: tuple[str, ...] = ()
    words: str = ""
    at: str = ""
    figures: bool = False
    tolerance: float | None = None
    settled: str = ""

    @property
    def is_input(self) -> bool:
        return self.role not in NOT_INPUTS


@dataclass(frozen=True)
class Reader:
    """What is known before a table is opened. `settled` maps a header's text to the user's own word for it."""

    vocabulary: Vocabulary
    inputs: Mapping[str, Input] = field(default_factory=dict)
    settled: Mapping[str, tuple[str, str, str]] = field(default_factory=dict)

    def column(
        self, index: int, header: str, place: Place, texts: Sequence[str], beside: tuple[str, ...] = ()
    ) -> Column:
        """`beside` are the roles of all the table's columns, as far as they are known."""
        vocabulary, text = self.vocabulary, normalised(header[:_LONGEST_HEADER])
        tolerance = _TOLERANCE.search(text) if re.search("(?i)dBm|mW", text) else None
        words, units, at = _split_header(text.replace(tolerance[0], " ") if tolerance else text, vocabulary)
        filled = [text for text in texts if not vocabulary.is_empty(text)]
        if not units and (vocabulary.says("linear", words) or vocabulary.says("logarithmic", words)):
            units = ("linear",) if vocabulary.says("linear", words) else ("dB",)
        column = Column(index, header, place, "", units, words, at, any(map(is_figure, filled)))
        for settled, key in (("header", header_key(header)), ("number", str(index + 1))):
            if given := self.settled.get(key):
                column = replace(column, role=given[0], units=(given[1],) if given[1] else units, settled=settled)
                break
        else:
            column = self._recognised(column, filled, beside[:index] + beside[index + 1 :])
        declared = vocabulary.says("maximum", words) and vocabulary.says("with_tune_up", words)
        if (
            tolerance
            and column.role in vocabulary.power.levels
            and not (declared or vocabulary.says("including", words))
        ):
            return replace(column, tolerance=float(tolerance[1]))
        return column

    def _recognised(self, column: Column, filled: Sequence[str], others: tuple[str, ...]) -> Column:
        vocabulary, keys, units = self.vocabulary, self.vocabulary.power, column.units
        unit = _unit(units[0], vocabulary) if units else _cell_unit(filled, vocabulary)
        # Emissions are measured from whole metres away, and that range must not be taken for the separation.
        in_metres = unit is not None and unit.symbol == "m" and keys.field_distance not in others
        if in_metres and vocabulary.says("test_range", column.words) and all(re.match("[1-9]", x) for x in filled):
            return replace(column, role=keys.field_distance)
        if not (in_metres and keys.field in others) and (spec := self.inputs.get(_as_key(column.header))):
            whole_power = spec.is_tolerance and unit and unit.dimension != spec.measure.dimension
            units = units or tuple(re.findall(r"[(\[]([^)\]]+)", column.header)[-1:])
            return replace(column, role=keys.conducted if whole_power else spec.key, units=units)

        def role_by(unit: Unit | None) -> str:
            clues = header_key(column.header[:_LONGEST_HEADER]), column.words, unit, column.figures if filled else None
            return next((each.role for each in vocabulary.terms if each.fits(*clues, others)), "")

        role = role_by(unit)
        if not units and role == keys.frequency and role in others and role_by(None) in LABELS:
            role = role_by(None)  # only the cells have a unit, as a mode called "2.4 GHz" has
        if not role and filled and not column.figures and all(map(vocabulary.is_verdict, filled)):
            role = VERDICT
        if not role and not column.index and not column.header and filled and not column.figures and NAME not in others:
            role = NAME
        return replace(column, role=role, units=units or ((unit.symbol,) if unit and not role else ()))

    def columns(self, header: Row, sample: Sequence[Row]) -> tuple[Column, ...]:
        """Recognise every column. A few dozen rows are sample enough."""
        texts = [
            [row[n].text for row in sample[:200] if n < len(row) and not row[n].problem] for n in range(len(header))
        ]
        roles = tuple(self.column(n, cell.text, cell.place, texts[n]).role for n, cell in enumerate(header))
        found = [self.column(n, cell.text, cell.place, texts[n], roles) for n, cell in enumerate(header)]
        for n, column in enumerate(found[1:], 1):
            # Under a merged header, "Max tune-up power" stands only over the first of "dBm" and "mW".
            before = found[n - 1]
            if not column.words and column.units and before.units and not column.settled:
                mine, theirs = (_unit(each.units[0], self.vocabulary) for each in (column, before))
                if mine.dimension == theirs.dimension == "power" and mine is not theirs:
                    found[n] = replace(column, role=before.role, words=before.words)
        return tuple(found)


def make_reader(vocabulary: Vocabulary, ruleset: RuleSet | None = None, columns: Sequence[str] = ()) -> Reader:
    """`columns` are HEADER=INPUT words. The header may be a column's number, and the input may have a unit after it."""
    inputs = ruleset.transmitter.inputs if ruleset else {}
    known = list(dict.fromkeys([*inputs, *(term.role for term in vocabulary.terms)]))
    settled = {}
    for text in columns:
        header, _, meaning = text.rpartition("=")
        role, _, unit = re.sub(r"[()\[\]]", " ", meaning).strip().partition(" ")
        role, place = IGNORED if role == "ignore" else role, named_place(f'--column "{text}"')
        if not header.strip() or not role:
            raise InputError(Fault(place, "must be HEADER=INPUT", 'for example --column "Level=power dBm"'))
        if role not in known:
            raise InputError(Fault(place, f'unknown input "{role}"', suggest(role, known)))
        settled[header_key(header)] = (role, unit.strip(), text)
    return Reader(vocabulary, inputs, settled)


def _as_key(header: str) -> str:
    return re.sub(r"\s*[(\[].*", "", header).casefold().replace(" ", "_")


@lru_cache(maxsize=4096)
def is_figure(text: str) -> bool:
    """Whether a cell begins as a number does. "802.11b" and "2.4G" do not."""
    text = normalised(text[:_LONGEST_HEADER])
    if re.search(r"\d[ /:(]+[\d.]+ ?[kMG]Hz\)?$", text, re.IGNORECASE) and len(text) < 30:
        return True
    return bool(_FIGURE.match(text)) and not re.match(r"[\d.]+(?!(?i:d[bB]|[mcukn]?[mw]\b|.?hz|e[-+\d]))[A-Za-z]", text)


def _unit(symbol: str, vocabulary: Vocabulary) -> Unit:
    return vocabulary.units.find(symbol) or vocabulary.units.get(symbol.casefold())


def _cell_unit(texts: Sequence[str], vocabulary: Vocabulary) -> Unit | None:
    figures = [text for text in texts[:20] if is_figure(text)]
    if 2 * len(figures) >= len(texts[:20]):
        for text in figures:
            for symbol in re.findall(r"\d ?([^\W\d][^\s\d(),±~-]*2?|%)", normalised(text)):
                if unit := vocabulary.units.find(symbol.rstrip("/")):
                    return unit
    return None


@lru_cache(maxsize=4096)
def _split_header(header: str, vocabulary: Vocabulary) -> tuple[str, tuple[str, ...], str]:
    """A header's words, its units, and a length that it names."""

    def closed_up(match: re.Match[str]) -> str:
        """A scanned "(m W)" is one unit."""
        return match[0].replace(" ", "") if vocabulary.units.find(match[0].replace(" ", "")) else match[0]

    text = re.sub(r"(?<=[(\[])[A-Za-z ]{3,7}(?=[)\]])", closed_up, header.replace("_", " "))
    text = re.sub(r"(?i)\bw/ ?(?=[a-z]{3})(?!out)", "with ", text)
    text = re.sub(r"(?i)\b(m?w) ?(c?m2)", r"\1/\2", re.sub(r"(?i)\bdb ?\(?([uμ]v)[ /]?m\)?", r"dB\1/m", text))
    length = r"(?i)\d+(?:\.\d+)? ?[mc]?m\b"
    at = re.search(length, text)
    text = re.sub(length, " ", text)
    long = "|".join([_LONG_UNITS, *map(re.escape, vocabulary.own_units)])
    pattern = rf"(?i)(?:{long}|(?<![^\W\d])(?:{_SHORT_UNITS})(?!/o))(?![^\W\d])|%"
    units = ["".join(each.split()) for each in re.findall(pattern, text)]
    return words_of(re.sub(pattern, " ", text)), tuple(dict.fromkeys(units)), at[0] if at else ""
