"""The figures in one cell, each with its unit and the precision at which it is printed."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from rfexempt.devices.columns import Column
from rfexempt.devices.grids import Cell, Row
from rfexempt.devices.vocabulary import NAME, Vocabulary, words_of
from rfexempt.language.numbers import plain, with_unit
from rfexempt.language.quantities import NUMBER, Quantity, Unreadable, normalised, parse_quantity
from rfexempt.language.units import Unit
from rfexempt.support import limits

_PARTS = re.compile(r"(?<=\S) ?[/=] ?(?=[-+<]?[.,]?\d)|[(\[](?=[^()\[\]]*(?<![m^])\d)|(?<=\S)[)\]]$")
# After 10, a raised figure may be an exponent.
FOOTNOTE = re.compile(r"(?<=[\w)%])(?: ?\*{1,3}|(?<!\b10)†{1,2}| ?\(?(?:see )?note ?\d?\)?)$", re.IGNORECASE)
_UNEVEN_TOLERANCES = [
    re.compile(form)
    for form in (
        r" ?\(?\+ ?([\d.]+) ?(?:dB)? ?/ ?- ?[\d.]+(?: ?dB\b)?\)?",
        r" ?\(?- ?[\d.]+ ?(?:dB)? ?/ ?\+ ?([\d.]+)(?: ?dB\b)?\)?",
        r"(?<=\w) ?\(\+ ?([\d.]+)(?: ?dB)?\)",
        r"(?<=[\dm]) ?[+土] ?([\d.]+)",  # 土 is what scanning makes of ±
    )
]


@dataclass(frozen=True, eq=False)
class Printed:
    """One figure. `step` is the size of its last digit, and `unit` is None if it has none or an unknown one."""

    column: Column
    cell: Cell
    quantity: Quantity
    unit: Unit | None
    step: float
    bracketed: bool = False

    @property
    def number(self) -> float:
        return self.quantity.number

    def restates(self, other: "Printed") -> bool:
        """Whether it is only the other figure in another unit, rounded. Raises ValueError or OverflowError."""
        if self.unit is None or other.unit is None or self.unit is other.unit:
            return False
        same = other.unit.convert(other.number, self.unit)
        return abs(same - self.number) <= min(self.step, 0.02 * abs(same) + 0.01)

    @property
    def text(self) -> str:
        """As a device file would write it."""
        sign, number, unit, joiner, second, second_unit = self.quantity
        first = sign + plain(number, 15)
        if not joiner:
            return with_unit(first, unit)
        first = first if second_unit in ("", unit) else with_unit(first, unit)
        return with_unit(first + joiner.replace("~", "-") + plain(second, 15), second_unit or unit)


def decimal_mark(rows: Iterable[Row], columns: Iterable[Column]) -> str:
    """A comma if the figures prove that it is the decimal mark, otherwise nothing."""
    indices = {column.index for column in columns if column.is_input or (column.figures and column.role != NAME)}
    texts = [cell.text for row in rows for n, cell in enumerate(row) if n in indices and not cell.shown]
    commas = any(re.search(r"\d,(\d{1,2}|\d{4,})(?!\d)|(?<!\d)0,\d", text) for text in texts)
    points = any(re.search(r"\d\.(\d{1,2}|\d{4,})(?!\d)|(?<!\d)0\.\d", text) for text in texts)
    return "," if commas and not points else ""


def figures_in(cell: Cell, column: Column, mark: str, vocabulary: Vocabulary) -> list[Printed]:
    """Raises Unreadable."""
    if len(cell.text) > limits.QUANTITY_CHARACTERS:
        raise Unreadable(f"is longer than the limit of {limits.QUANTITY_CHARACTERS} characters")
    text = FOOTNOTE.sub("", normalised(cell.text))
    if column.role == vocabulary.power.frequency:
        text = _without_channel(text, column, vocabulary)
    if re.match(r"\([\d.,]+\)", text):
        raise Unreadable(f'"{cell.text}" could be negative, as accountants write it', "write it without brackets")
    text = re.sub(r"[(\[] ?(± ?[\d.,]+ ?(?:dB)?)[)\]]", r"\1", re.sub(r"^\(([^()]*)\)", r"\1", text))
    text = re.sub(r"(?i)\(? ?\bmax(?:imum)?\b[.:]? ?(?=\)|$)|(?<=[(\[])max(?:imum)?[.:]? ?", "", text)
    for form in _UNEVEN_TOLERANCES:
        text = form.sub(r"±\1", text)
    parts = [part.strip() for part in _PARTS.split(text) if part.strip()] or [text]
    found: list[Printed] = []
    for position, part in enumerate(parts):
        typed = parse_quantity(part, "" if cell.shown else mark)
        symbol = typed.unit
        if not symbol and typed.second_unit and not (typed.joiner == "±" and typed.second_unit.casefold() == "db"):
            symbol = typed.second_unit
        if not symbol and len(column.units) > 1:
            if len(parts) == len(column.units):
                symbol = column.units[position]
            elif "dB" not in column.units[1:]:
                message = f'"{cell.text}" could be in {" or ".join(column.units)}'
                raise Unreadable(message, "write the unit after the number")
        if not symbol and found and column.role == vocabulary.power.gain and "(" in text and found[0].unit:
            symbol = "linear" if found[0].unit.decibels else ""
        if not symbol:
            symbol = column.units[0] if column.units else found[0].quantity.unit if found else ""
        unit = vocabulary.units.find(symbol)
        typed = typed._replace(unit=unit.symbol if unit else symbol)
        if column.tolerance is not None and not position and not typed.joiner:
            typed = typed._replace(joiner="±", second=column.tolerance)
        bracketed = position > 0 and "/" not in text.replace("/m", "")
        found.append(Printed(column, cell, typed, unit, _step(cell.shown or part), bracketed))
    return found


def _step(text: str) -> float:
    number = re.search(NUMBER, text)
    digits, _, exponent = (number[0] if number else "").lower().partition("e")
    decimals = re.search(r"[.,](\d*)$", digits)
    return 10.0 ** max(-300, min(300, int(exponent or 0) - (len(decimals[1]) if decimals else 0)))


def _without_channel(text: str, column: Column, vocabulary: Vocabulary) -> str:
    """The frequency in "Channel 10 595.9MHz", "2402 (CH0)" or "1/2412"."""

    def dropped(match: re.Match[str]) -> str:
        return " " if vocabulary.marks["channel"].fullmatch(words_of(match[1])) else match[0]

    prefix, colon, rest = text.partition(":")
    text = rest.strip() if colon and vocabulary.marks["transmit"].fullmatch(words_of(prefix)) else text

    bare = re.sub(r"\(?\b([A-Za-z]+)\.? ?(?:\d{1,3}(?![\d.,]| ?[kMG]Hz))?\)?", dropped, text).strip(" /:,") or text
    if bare == text and vocabulary.says("channel", column.words):
        bare = re.sub(r"^\d{1,3} ?(?:/ ?(?=\d{4}|\d+\.)|\((.*)\)$)", lambda match: match[1] or "", text)
        if re.match(r"\d+ \d{3}\b", bare) and "/" in column.header:
            raise Unreadable(f'"{text}" could be one number, or a channel and a frequency', "give the frequency alone")
    return bare
