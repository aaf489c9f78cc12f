"""Units of measure. A rule set adds any that rest on a convention of its own."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from rfexempt.language.numbers import trim


@dataclass(frozen=True)
class Unit:
    """x of this unit is `scale * x` base units or, if `decibels` is 10 or 20, `scale * 10 ** (x / decibels)`.

    A `count` may be typed as a bare number.
    """

    symbol: str
    dimension: str
    scale: float = 1.0
    decibels: int = 0
    count: bool = False

    def convert(self, number: float, to: "Unit") -> float:
        """Raises ValueError or OverflowError where the other unit has no such number."""
        if self is to:
            return number
        factor = self.scale / to.scale
        if self.decibels and to.decibels:
            return round(number + self.decibels * math.log10(factor), 12)
        linear = factor * (10.0 ** (number / self.decibels) if self.decibels else number)
        return trim(to.decibels * math.log10(linear) if to.decibels else linear, 15)

    def raised(self, number: float, decibels: float) -> float:
        """The figure in this unit that stands for so many decibels more power."""
        if self.decibels:
            return number + decibels
        return float(number * 10.0 ** (decibels / (20 if self.dimension in FIELDS else 10)))


FIELD_STRENGTH, MAGNETIC_FIELD = "field strength", "magnetic field strength"
FIELDS = (FIELD_STRENGTH, MAGNETIC_FIELD)  # power goes with their square
MEGAHERTZ = Unit("MHz", "frequency", 1e6)
PER_CENT = Unit("%", "share")
DECIBEL = Unit("dB", "level difference", 1, 10)


def _linear(dimension: str, scales: dict[str, float]) -> list[Unit]:
    return [Unit(symbol, dimension, scale) for symbol, scale in scales.items()]


_BUILT_IN = [
    MEGAHERTZ,
    *_linear("frequency", {"GHz": 1e9, "kHz": 1e3, "Hz": 1}),
    *_linear("length", {"mm": 1, "cm": 10, "m": 1000, "in": 25.4}),
    Unit("dBm", "power", 1, 10),
    *_linear("power", {"mW": 1, "W": 1e3, "µW": 1e-3, "nW": 1e-6, "kW": 1e6}),
    Unit("dBW", "power", 1e3, 10),
    DECIBEL,
    Unit("dBi", "gain", 1, 10),
    Unit("linear", "gain"),
    Unit("dBµV/m", FIELD_STRENGTH, 1, 20),
    *_linear(FIELD_STRENGTH, {"µV/m": 1, "mV/m": 1e3, "V/m": 1e6}),
    *_linear("absorption rate", {"W/kg": 1, "mW/g": 1, "mW/kg": 1e-3}),
    *_linear("power density", {"mW/cm²": 10, "W/m²": 1}),
    PER_CENT,
]
# Rule files of format 1 may define these themselves, so they give way to a set's own units.
_AMPERES_PER_METRE_IN_A_MICROTESLA = 1e-6 / (4e-7 * math.pi)  # in air
_REPLACEABLE = [
    Unit("ft", "length", 304.8),
    *_linear(MAGNETIC_FIELD, {"A/m": 1, "mA/m": 1e-3, "µA/m": 1e-6}),
    *_linear(
        MAGNETIC_FIELD, {"µT": _AMPERES_PER_METRE_IN_A_MICROTESLA, "mT": 1e3 * _AMPERES_PER_METRE_IN_A_MICROTESLA}
    ),
    Unit("dBµA/m", MAGNETIC_FIELD, 1e-6, 20),
]
_SPELLINGS = {"numeric": "linear", "inch": "in", "inches": "in", "percent": "%", "watt": "w", "watts": "w"}
_FEET = ("foot", "feet")


@lru_cache(maxsize=1024)
def spelling(symbol: str) -> str:
    """One key for every way of typing a unit: case, µ or u, ² or ^2, and the one-character CJK forms."""
    text = re.sub(r"[\s^()]", "", unicodedata.normalize("NFKC", symbol))
    if text == "MW":  # megawatts or milliwatts in capitals: a factor of 10^9 is too much to guess
        return text
    key = text.casefold().replace("μ", "u").replace("∕", "/")
    return _SPELLINGS.get(key, key)


def is_reserved(symbol: str) -> bool:
    """Whether it is a built-in unit that no rule set may define."""
    return any(spelling(symbol) == spelling(unit.symbol) for unit in _BUILT_IN)


class Units:
    """The built-in units and those of one rule set."""

    def __init__(self, extra: Iterable[Unit] = ()) -> None:
        self._by_spelling = {spelling(unit.symbol): unit for unit in (*_BUILT_IN, *_REPLACEABLE, *extra)}

    def find(self, symbol: str) -> Unit | None:
        key = spelling(symbol)
        return self._by_spelling.get(key) or (self._by_spelling["ft"] if key in _FEET else None)

    def get(self, symbol: str) -> Unit:
        """Like `find`, but an unknown symbol gives a unit of its own, which converts to no other."""
        return self.find(symbol) or Unit(symbol, symbol)

    def like(self, unit: Unit) -> list[Unit]:
        """All the units that measure the same thing."""
        return [other for other in self._by_spelling.values() if other.dimension == unit.dimension] or [unit]
