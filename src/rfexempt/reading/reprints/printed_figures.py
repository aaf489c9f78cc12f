"""A figure as a table of limits prints it, in a cell or in a heading such as "At a distance of ≤5 mm"."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import NUMBER, Unreadable, normalised, parse_number
from rfexempt.language.units import Unit, Units

_LONGEST = 120  # a longer text is a sentence
_FOOTNOTE = re.compile(r"†+|\*+|‡|\((?:note ?\d|[a-z])\)$|(?<=.)\[\w\]$|(?<=[\d a-z])\(\d\)$", re.IGNORECASE)
_UNIT = r"[^\W\d_]+(?:/[^\W\d_]+2?)?|%"
_FIGURE = re.compile(rf"(?<![\d.,])({NUMBER}) ?[(\[]?({_UNIT})?")
_SIGN_WORDS = {
    "≤": r"≤|≦|⩽|<=|=<|\ble|\bup to|or (?:less|below|under)|and (?:below|under)",
    "≥": r"≥|≧|⩾|>=|\bge|or (?:more|above|over|greater)|and (?:above|over)",
    "<": r"<|＜|\blt|\b(?:below|under|less than)",
    ">": r">|＞|\bgt|\b(?:above|over|(?:more|greater) than)",
}
_SIGNS = {sign: re.compile(rf"(?:{words})(?![a-z])", re.IGNORECASE) for sign, words in _SIGN_WORDS.items()}


class Printed(NamedTuple):
    """`readings` has two numbers for a text such as 1,500. `digits` is the figure as it stands."""

    readings: tuple[float, ...]
    digits: str
    sign: str
    unit: Unit | None
    cell: Cell

    @property
    def side(self) -> int:
        """-1 if it stands for all that is lower too, and 1 for all that is higher."""
        return -1 if self.sign in ("<", "≤") else 1 if self.sign else 0

    def numbers(self, assumed: Unit, wanted: Unit) -> list[float]:
        """Its readings in another unit. There are none if it is of another kind."""
        unit, found = self.unit or assumed, []
        for number in self.readings if unit.dimension == wanted.dimension else ():
            with suppress(ValueError, OverflowError):
                found.append(unit.convert(number, wanted))
        return found


def readings_of(digits: str) -> tuple[float, ...]:
    found = []
    for mark in (".", ","):
        with suppress(Unreadable):
            found.append(parse_number(digits, mark))
    return tuple(dict.fromkeys(found))


def printed_figure(cell: Cell, units: Units) -> Printed | None:
    """The one figure of a cell. Among other words it needs a unit, or "Table 11" would be a figure."""
    if len(cell.text) > _LONGEST or not re.search(r"\d", cell.text):
        return None
    spaced = cell.text.replace("_", " ")
    text = _FOOTNOTE.sub("", normalised(spaced)).strip()
    found = list(_FIGURE.finditer(text))
    if len(found) != 1 or not (readings := readings_of(found[0][1])):
        return None
    figure = found[0]
    unit = units.find(figure[2]) if figure[2] else None
    rest = f"{text[: figure.start()]} {text[figure.end(2 if unit else 1) :]}"
    for pattern in _SIGNS.values():
        rest = pattern.sub("", rest)
    if re.search(r"\d" if unit else r"\w", rest):
        return None
    sign = next((sign for sign, pattern in _SIGNS.items() if pattern.search(spaced)), "")
    return Printed(readings, figure[1], sign, unit, cell)


def units_named(texts: Iterable[str], units: Units) -> list[Unit]:
    """Those that headings or a caption name, in order."""
    found = []
    for text in texts:
        clean = normalised(text.replace("_", " "))
        for word in re.finditer(_UNIT, clean):
            # A short word is a unit only in brackets, after a figure or alone: not so in "Limit in mW".
            is_set_off = word[0] == clean or re.search(r"(?:[(\[]|\d ?|\bin )$", clean[: word.start()])
            if (unit := units.find(word[0])) and (is_set_off or (len(word[0]) > 1 and word[0].lower() != "in")):
                found.append(unit)
    return list(dict.fromkeys(found))


def stated_units(named: Iterable[Unit], wanted: Unit) -> list[Unit]:
    """What bare figures may be in: the units of their kind that the table names or, with none, the one expected."""
    alike = [unit for unit in named if unit.dimension == wanted.dimension]
    return [wanted] if wanted in alike or not alike else alike
