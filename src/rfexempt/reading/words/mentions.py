"""Finding the figures that stand among words, each with its unit and the words around it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from rfexempt.language.quantities import Quantity, Unreadable, parse_number
from rfexempt.language.units import Unit
from rfexempt.reading.words.vocabulary import Vocabulary

_LONG_UNITS = r"dB[uμ]V/m|[uμm]?V/m|m?W/c?m2|m?W/k?g|dB[miW]|[kMG]Hz|mW"
_SHORT_UNITS = r"[uμnk]?W|watts?|dB|Hz|[mc]?m|inch(?:es)?"
DIGITS = r"(?:\d{1,3}(?:,\d{3})+(?:\.\d+)?(?!\d)|\d+(?:[.,]\d+)?|\.\d+)(?:e[-+]?\d{1,2})?"
_SIGNED = rf"(?:(?<![A-Za-z0-9)%])[-+])?{DIGITS}"
_OR = r"(?: ?[/&] ?|,? (?:or|and) )"


class Mention(NamedTuple):
    """`step` is the size of the last digit. `start` and `end` index the text."""

    quantity: Quantity
    unit: Unit
    step: float
    start: int
    end: int


@lru_cache(maxsize=4)
def unit_pattern(vocabulary: Vocabulary) -> str:
    """A long unit may follow a word without a space, as in "powerdBm"."""
    own = sorted(vocabulary.own_units, key=len, reverse=True)
    long = "|".join([_LONG_UNITS, *(re.escape(each) for each in own if len(each) > 2)])
    short = "|".join([_SHORT_UNITS, *(re.escape(each) for each in own if len(each) <= 2)])
    letter = "[A-Za-zÀ-ÖØ-öø-ž]"
    return rf"(?:(?:{long}|(?<!{letter})(?:{short})(?!/[os]\b))(?!{letter})|(?<=[(\[])in(?=[)\]])|%)"


@lru_cache(maxsize=4)
def _mention_pattern(vocabulary: Vocabulary) -> re.Pattern[str]:
    unit = rf"{unit_pattern(vocabulary)}|linear\b|numeric\b|in(?= ?(?:$|[.,;)(]|from|away))"
    second = rf" ?(?P<joiner>[-~±]) ?(?P<second>[-+]?{DIGITS}) ?(?P<second_unit>{unit})?"
    first = rf"(?:(?P<sign>[<>±]) ?)?(?<![\d.])(?P<number>(?<![A-Za-z]){_SIGNED}) ?(?P<unit>{unit})?"
    return re.compile(rf"(?i){first}(?:{second})?")


def step_of(digits: str) -> float:
    """The size of a printed number's last digit."""
    ungrouped = re.sub(r"^[^\d.,]*|(?<=\d)[ ,'](?=\d{3}[.,])", "", digits)
    number = re.search(r"(\d*)(?:[.,](\d*))?(?:[eE]([-+]?\d+))?", ungrouped)
    assert number is not None
    return 10.0 ** max(-300, min(300, int(number[3] or 0) - len(number[2] or "")))


def with_units_after(text: str, vocabulary: Vocabulary) -> str:
    """Respells "Gain (dBi): 2", "2 (dBi)", "5 or 10 mm" and "numeric gain 1.58" so that a unit follows each number."""
    if not (re.search(r"\d", text) and re.search(rf"(?i)[(\[]|numeric|linear|\d{_OR}-?\d", text)):
        return text
    unit = rf"{unit_pattern(vocabulary)}|linear|numeric"
    listed = rf"(?i)(?<![\w./])(?>{DIGITS})(?=(?:, -?{DIGITS})*(?:{_OR}-?{DIGITS})+ ?({unit}))"
    text = text if re.search("[<*×√]|[=/].*=", text) else re.sub(listed, r"\g<0> \1", text)  # not in working
    value = rf"[<>±]? ?[-+]?{DIGITS}(?: ?[-~±] ?{DIGITS})?+(?![.,]?\d| ?(?:[(\[]? ?(?:{unit})|[*/x×^+]))"
    text = re.sub(rf"(?i)(?<=\d) ?[(\[] ?({unit}) ?[)\]]", r" \1", text)
    text = re.sub(rf"(?i)[(\[] ?({unit}) ?[)\]]( ?(?:[:=]|is\b)? ?)({value})", r"\2\3 \1", text)
    linear = rf"(?i)\b(?<!\d )((?:numeric|linear)\w*(?: antenna)?(?: gain)?(?: is| of)?[ :=]+)({value})"
    return re.sub(linear, r"\1\2 linear", text)


def mentions_in(text: str, vocabulary: Vocabulary, decimal_mark: str = "") -> Iterator[Mention]:
    """`text` has been respelt. A number with no unit is no mention."""
    if not re.search(r"\d[^-\d.,]|\d[-.,]\D", text):  # no unit follows a digit, so the pattern need not be compiled
        return
    pattern, at = _mention_pattern(vocabulary), 0
    while match := pattern.search(text, at):
        unit, other = (vocabulary.units.find(match[name] or "") for name in ("unit", "second_unit"))
        joiner, at = (match["joiner"] or "").replace("-", "~"), match.end()
        if joiner == "~" and unit and (not other or other.dimension != unit.dimension):
            joiner, other, at = "", None, match.end("unit")  # a subtraction, or a dash between two things
        elif match["joiner"] == "-" and text[match.end("number")] == " " and not unit and other and other.decibels:
            at = match.start("second")  # as in "Ant 1 - 3 dBi"
            continue
        if not (unit := unit or other):
            at = match.end("number")
            continue
        with suppress(Unreadable):
            first = Quantity(match["sign"] or "", parse_number(match["number"], decimal_mark or "."), unit.symbol)
            if not unit.decibels and text[: match.start("number")].rstrip().endswith("Hz"):
                first = first._replace(number=abs(first.number))  # the dash of "2480 MHz -1.6 mW" is no minus
            if joiner:
                second = parse_number(match["second"], decimal_mark or ".")
                first = first._replace(joiner=joiner, second=second, second_unit=other.symbol if other else "")
            yield Mention(first, unit, step_of(match["number"]), match.start(), at)
