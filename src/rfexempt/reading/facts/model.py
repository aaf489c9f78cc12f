"""A labelled figure, wherever in a document it stands."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import IntEnum

from rfexempt.documents.model import Cell
from rfexempt.language.numbers import plain, with_unit
from rfexempt.language.quantities import Quantity
from rfexempt.language.units import FIELD_STRENGTH, Unit, Units
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.subjects import Subject

_BUILT_IN = Units()


class Rank(IntEnum):
    """How near to a transmitter a fact stands. The nearest that speak of an input decide it."""

    CELL = 0
    OPTION = 1  # given with --set
    HEADER = 2
    AROUND = 3
    DOCUMENT = 4
    BORROWED = 5  # from the transmitters that were evaluated, for one that was left out
    GENERAL = 6  # in quoted rules, or about another radio: it counts only if the working proves it


@dataclass(eq=False)
class Fact:
    """`unit` is None if the figure has none, or several that it may be in. It is `bare` if the unit is the label's.

    `step` is the size of its last printed digit. `words` are the label's and any beside the figure.
    `written` is a form that the rule set works out itself, such as "LTE B12" or "1 ms / 8 ms".
    """

    role: str
    label: Label
    cell: Cell
    quantity: Quantity
    unit: Unit | None
    step: float
    words: str = ""
    bare: bool = False
    bracketed: bool = False
    rank: Rank = Rank.CELL
    subject: Subject = field(default_factory=Subject)
    position: str = ""
    written: str = ""

    @property
    def number(self) -> float:
        return self.quantity.number

    @property
    def dimension(self) -> str:
        return self.unit.dimension if self.unit else ""

    @property
    def decibels(self) -> float:
        """Against the base unit of its dimension."""
        assert self.unit is not None
        return in_decibels(self.number, self.unit)

    def to(self, unit: Unit | None) -> float | None:
        """None if it cannot be said in that unit."""
        with suppress(ValueError, OverflowError):
            if self.unit and unit and self.dimension == unit.dimension:
                return self.unit.convert(self.number, unit)
        return None

    def span(self, unit: Unit) -> tuple[float, float]:
        """Return the two ends of a range in this unit. A single figure is both."""
        low, typed = self.to(unit) or 0.0, self.quantity
        other = _BUILT_IN.find(typed.second_unit or typed.unit)
        is_range = other is not None and other.dimension == unit.dimension and typed.joiner == "~"
        return low, max(low, other.convert(typed.second, unit)) if other and is_range else low

    def in_unit(self, unit: Unit) -> "Fact":
        """The same digits, taken in another unit."""
        return replace(self, unit=unit, quantity=self.quantity._replace(unit=unit.symbol))

    def valued(self, number: float, unit: Unit) -> "Fact":
        """Another figure that this one stands for."""
        return replace(self, unit=unit, quantity=Quantity("", round(number, 9), unit.symbol), written="")

    def restates(self, other: "Fact") -> bool:
        """Whether it is only the other figure in another unit, rounded."""
        same = other.to(self.unit) if self.unit is not other.unit else None
        return same is not None and abs(same - self.number) <= min(self.step, 0.02 * abs(same) + 0.01)

    @property
    def text(self) -> str:
        """As a device file would write it."""
        sign, number, unit, joiner, second, second_unit = self.quantity
        first = sign + plain(number, 15)
        if not joiner:
            return with_unit(first, unit)
        first = first if second_unit in ("", unit) else with_unit(first, unit)
        return with_unit(first + joiner.replace("~", "-") + plain(second, 15), second_unit or unit)

    @property
    def quoted(self) -> str:
        """The cell or sentence as a message quotes it, with its header if it has one."""
        return f'"{" ".join(self.cell.text.split())[:120]}"' + f' under "{self.label.text}"' * (self.label.index >= 0)

    def __str__(self) -> str:
        if self.label.index < 0:
            return f"{self.text} at {self.cell.place}"
        return f'{self.text} under "{self.label.text}"'


def in_decibels(number: float, unit: Unit) -> float:
    scale = 20 if unit.dimension == FIELD_STRENGTH else 10
    level = number if unit.decibels else scale * math.log10(number) if number > 0 else -math.inf
    return level + scale * math.log10(unit.scale)
