"""The unit of a product, and whether it can be proved not to be the unit that is wanted.

Formulas may hold bare numbers, and a bare number may hide a unit: the 1500 of `frequency_mhz / 1500` turns MHz into
mW/cm². So a mismatch is proved only where the numbers of a product cannot account for it.
"""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from rfexempt.language.formulas import UnitLiteral
from rfexempt.language.numbers import plain
from rfexempt.language.units import FIELD_STRENGTH, MAGNETIC_FIELD, Unit, Units, spelling

# For each built-in dimension: the size in SI of its unit of scale 1, and its powers of the base dimensions.
_SI: dict[str, tuple[float, dict[str, int]]] = {
    "frequency": (1, {"hertz": 1}),
    "length": (1e-3, {"metre": 1}),
    "power": (1e-3, {"watt": 1}),
    "power density": (1, {"watt": 1, "metre": -2}),
    "absorption rate": (1, {"watt": 1, "kilogram": -1}),
    FIELD_STRENGTH: (1e-6, {"volt": 1, "metre": -1}),
    MAGNETIC_FIELD: (1, {"watt": 1, "volt": -1, "metre": -1}),
    "share": (0.01, {}),
    "gain": (1, {}),
    "level difference": (1, {}),
    "free-space impedance": (1, {"volt": 2, "watt": -1}),
    "speed of light": (1, {"metre": 1, "hertz": 1}),
}
_AMPERE = {"watt": 1, "volt": -1}
_AMPERES = {"kA": 1e3, "A": 1, "mA": 1e-3, "µA": 1e-6}  # a rule set defines these itself, and they mean the same in all
_BASES = {base for _, powers in _SI.values() for base in powers}
_IMPEDANCES = [376.73 / divisor for divisor in (1, math.pi, 4 * math.pi)]  # 377, 120π, and the 30 of sqrt(30 P) / d
# Constants of physics are known by their digits, wherever the decimal point stands.
_CONSTANTS = [*(("free-space impedance", each) for each in _IMPEDANCES), ("speed of light", 299_792_458.0)]
_GEOMETRY = (2.0, 4.0, math.pi)
_MOST_NUMBERS, _GREATEST_EXPONENT = 16, 100  # beyond these, a product is not followed
_SAME_SIZE = 0.002  # in powers of ten: half a per cent

Factor = tuple[float, float]  # a bare number and its exponent. The number is NaN if it is not known at load.


@dataclass(frozen=True)
class Product:
    """The units, bare numbers and figures with units that are multiplied together, each with its exponent.

    A level in `decibels` has the product that it is the logarithm of: dBm has mW. `unit` is set only while the product
    is one name or figure. The units of `literals` are among `units`, but their figures can still be converted.
    """

    units: Mapping[Unit, float] = field(default_factory=dict)
    numbers: tuple[Factor, ...] = ()
    literals: tuple[tuple[UnitLiteral, float], ...] = ()
    decibels: bool = False
    unit: Unit | None = None

    def __mul__(self, other: "Product") -> "Product":
        units = {unit: self.units.get(unit, 0) + other.units.get(unit, 0) for unit in {**self.units, **other.units}}
        return _bounded(Product(units, self.numbers + other.numbers, self.literals + other.literals))

    def __pow__(self, exponent: float) -> "Product":
        units = {unit: power * exponent for unit, power in self.units.items()}
        numbers = tuple((number, power * exponent) for number, power in self.numbers)
        return _bounded(Product(units, numbers, tuple((each, power * exponent) for each, power in self.literals)))

    def __truediv__(self, other: "Product") -> "Product":
        return self * other**-1

    def __str__(self) -> str:
        if self.unit:
            return self.unit.symbol
        above = "·".join(_raised(unit, power) for unit, power in self.units.items() if power > 0)
        below = "".join(f"/{_raised(unit, -power)}" for unit, power in self.units.items() if power < 0)
        text = f"{above or 1}{below}" if above or below else "no unit"
        return f"dB({text})" if self.decibels else text

    @property
    def is_bare(self) -> bool:
        """Whether it is only numbers, which take whatever unit stands beside them."""
        return bool(self.numbers) and not self.units and not self.decibels

    @property
    def dimensions(self) -> dict[str, float]:
        found: dict[str, float] = {}
        for unit, power in self.units.items():
            for base, exponent in _si(unit)[1].items():
                found[base] = found.get(base, 0) + exponent * power
        return {base: exponent for base, exponent in found.items() if abs(exponent) > 1e-9}

    @property
    def size(self) -> float:
        """Of its units in SI, as a power of ten."""
        return sum(power * math.log10(_si(unit)[0]) for unit, power in self.units.items())

    def conversions(self) -> set[float]:
        """What any choice of its powers of ten multiplies to, as a power of ten. The others may be plain factors."""
        sums = {0.0}
        for number, power in self.numbers:
            if is_power_of_ten(number):
                sums |= {round(each + power * math.log10(number), 9) for each in sums}
        return sums


def number(value: float) -> Product:
    return Product(numbers=((abs(value) or math.nan, 1.0),))


UNKNOWN = number(math.nan)


def of_unit(symbol: str, units: Units) -> Product:
    """A symbol that is not known may be made of known ones, as mW/mm and µW/cm² are."""
    unit = units.get(symbol)
    if unit.decibels:
        if not _si(unit)[1]:  # a gain or a loss, which may stand for any factor
            return Product(numbers=((1.0, 1.0),), decibels=True, unit=unit)
        linear = Unit(unit.symbol.removeprefix("dB"), unit.dimension, unit.scale)
        same = next((each for each in units.like(unit) if each.scale == unit.scale and not each.decibels), linear)
        return Product({same: unit.decibels / 10}, decibels=True, unit=unit)
    powers = {unit: 1.0} if units.find(symbol) else _compound(symbol, units) or {unit: 1.0}
    return Product(powers, unit=unit)


def is_known(symbol: str, units: Units) -> bool:
    return bool(units.find(symbol) or _compound(symbol, units))


def _compound(symbol: str, units: Units) -> dict[Unit, float] | None:
    powers: dict[Unit, float] = {}
    for sign, part in re.findall(r"([/·]?)([^/·]+)", symbol):
        key = spelling(part)
        key, exponent = (key[:-1], int(key[-1])) if key.endswith(("2", "3")) else (key, 1)
        if (unit := units.find(key)) is None or unit.decibels:
            return None
        powers[unit] = powers.get(unit, 0) + (-exponent if sign == "/" else exponent)
    return powers


def _si(unit: Unit) -> tuple[float, dict[str, int]]:
    if unit.symbol in _AMPERES and unit.dimension not in _SI:
        return _AMPERES[unit.symbol], _AMPERE
    size, powers = _SI.get(unit.dimension, (1, {} if unit.count else {f"own {unit.dimension}": 1}))
    return size * unit.scale, powers


def _bounded(product: Product) -> Product:
    exponents = [*product.units.values(), *(power for _, power in product.numbers)]
    is_tame = len(product.numbers) <= _MOST_NUMBERS and all(abs(each) <= _GREATEST_EXPONENT for each in exponents)
    return product if is_tame else replace(UNKNOWN, literals=product.literals)


def _raised(unit: Unit, power: float) -> str:
    exponent = {"1": "", "2": "²", "3": "³"}.get(plain(power, 4), f"^{plain(power, 4)}")
    return f"({unit.symbol}){exponent}" if "/" in unit.symbol else f"{unit.symbol}{exponent}"


def is_power_of_ten(value: float) -> bool:
    return 0 < value < math.inf and abs(math.log10(value) - round(math.log10(value))) < 1e-9


def is_modest(value: float) -> bool:
    """Too near to 1 to hide a conversion such as that of W to mW."""
    return 0.1 < value < 10


def same_size(one: float, other: float) -> bool:
    return abs(one - other) < _SAME_SIZE


def proved_unlike(found: Product, wanted: Product, spelt_out: bool = False) -> bool:
    """Whether a figure whose names and numbers are `found` cannot be in the unit of `wanted`.

    In a formula that is `spelt_out`, because it gives its figures units, a modest bare number is a plain factor.
    """
    if found.is_bare or wanted.is_bare:
        return False
    if found.decibels != wanted.decibels:
        level, linear = (found, wanted) if found.decibels else (wanted, found)
        if any(base not in _BASES for base in linear.dimensions):
            return False
        return bool(level.unit and not linear.numbers) or (bool(level.dimensions) and not (level / linear).dimensions)
    if found.unit and wanted.unit and (answer := _unlike_symbols(found.unit, wanted.unit)) is not None:
        return answer
    quotient, is_physics = _with_constant(found / wanted)
    is_physics |= _has_sphere(quotient) or any(_si(unit)[1] == _AMPERE for unit in found.units)
    if not (left_over := quotient.dimensions):
        return not _converts(quotient, is_physics or spelt_out)
    if found.decibels or not _BASES.issuperset(left_over):
        return False
    if not quotient.numbers or _has_stray_impedance(quotient):
        return True
    # A lost square. Where no name is a length, a number may be one: the 3 of sqrt(30 * eirp_w) / 3.
    names_a_length = any("metre" in _si(unit)[1] for unit in found.units)
    return is_physics and left_over.keys() == {"metre"} and names_a_length and _are_plain(quotient, modest=True)


def conversion_factor(found: Product, wanted: Product) -> float | None:
    """What the names of `found` must be multiplied by to be in `wanted`, if any number does that."""
    quotient = _with_constant(found / wanted)[0]
    return None if quotient.dimensions or found.decibels or wanted.decibels else 10 ** max(-99, min(quotient.size, 99))


def _unlike_symbols(one: Unit, other: Unit) -> bool | None:
    """None if their parts must tell. Units that nobody has defined differ only by a prefix, as mA and A do."""
    undefined = [each.dimension == each.symbol for each in (one, other)]
    if all(undefined):
        short, long = sorted((spelling(one.symbol), spelling(other.symbol)), key=len)
        return (long[0] in "numk" and long[1:] == short) or None
    if any(undefined) or not (_si(one)[1] or _si(other)[1] or one.dimension == other.dimension):
        return None
    return one.dimension != other.dimension or one.scale != other.scale


def _with_constant(quotient: Product) -> tuple[Product, bool]:
    """Read one of the numbers as a constant of physics, if that leaves no dimension over but a length."""
    readings = (each for each in _constant_readings(quotient) if each.dimensions.keys() <= {"metre"})
    reading = min(readings, key=lambda each: len(each.dimensions), default=None) if quotient.dimensions else None
    return reading or quotient, reading is not None


def _constant_readings(quotient: Product) -> Iterator[Product]:
    for at, (value, power) in enumerate(quotient.numbers):
        for dimension, constant in _CONSTANTS if 0 < value < math.inf else ():
            shift = math.log10(value / constant)
            if abs(shift - round(shift)) < 0.001:
                rest = replace(quotient, numbers=quotient.numbers[:at] + quotient.numbers[at + 1 :])
                yield rest * Product({Unit(dimension, dimension, 10.0 ** -round(shift)): power})


def _has_stray_impedance(quotient: Product) -> bool:
    """Whether a 30, 120 or 377 stands between a field and a power that it does not link, as in `field_v_m / 377`."""
    bases = {base for unit in quotient.units for base in _si(unit)[1]}
    others = [value for value, _ in quotient.numbers if not (is_power_of_ten(value) or value in _GEOMETRY)]
    is_impedance = len(others) == 1 and any(same_size(*map(math.log10, (others[0], each))) for each in _IMPEDANCES)
    return is_impedance and bases == {"volt", "watt", "metre"} and "volt" in quotient.dimensions


def _has_sphere(quotient: Product) -> bool:
    return any(value == math.pi and (4.0, power) in quotient.numbers for value, power in quotient.numbers)


def _are_plain(quotient: Product, modest: bool) -> bool:
    """Whether no number can hide a unit. A power of ten can only be a conversion or a plain factor."""
    values = (value for value, _ in quotient.numbers)
    return all(is_power_of_ten(each) or each in _GEOMETRY or (modest and is_modest(each)) for each in values)


def _converts(quotient: Product, spelt_out: bool) -> bool:
    """Whether the numbers can make up for units of different sizes, such as mW over W."""
    needed = quotient.size
    whole = sum(power * math.log10(value) for value, power in quotient.numbers)
    if any(same_size(needed, each) for each in (whole, *quotient.conversions())):
        return True
    # A 2 may be a 5 over 10, and any number may hold a conversion that is no power of ten, such as that of inches.
    if not spelt_out and (round(abs(needed)) == 1 or not same_size(needed, round(needed))):
        return not all(is_power_of_ten(value) for value, _ in quotient.numbers)
    return not _are_plain(quotient, modest=spelt_out or abs(needed) > 3 - _SAME_SIZE)
