"""Converting the figures that a formula writes with a unit, such as `20 cm`, to the unit that they are used in."""

import math
from dataclasses import replace

from rfexempt.language.dimensions import Product, is_modest, is_power_of_ten, of_unit, same_size
from rfexempt.language.formulas import UnitLiteral
from rfexempt.language.numbers import trim
from rfexempt.language.units import PER_CENT, Unit, Units


def convert_to_unit(literal: UnitLiteral, unit: Unit, units: Units) -> bool:
    """False if the figure measures something else, or the unit has no such figure."""
    own = units.get(literal.unit)
    if own.dimension != unit.dimension:
        return False
    try:
        value = own.convert(literal.value, unit)
    except (ValueError, OverflowError):
        return False
    literal.value = value
    return math.isfinite(value)


def convert_to_fit(found: Product, wanted: Product, units: Units) -> bool:
    """Convert a figure of `found` so that the whole is in the unit of `wanted`. False if that cannot be done surely."""
    if found.unit and wanted.unit and convert_to_unit(found.literals[0][0], wanted.unit, units):
        return True
    if found.decibels or wanted.decibels:
        return found.unit is not None and _convert_level(found.literals[0][0], wanted, units)
    quotient = found / wanted
    if quotient.dimensions:
        return False
    conversions = quotient.conversions()
    all_tens = sum(power * math.log10(value) for value, power in quotient.numbers if is_power_of_ten(value))
    if same_size(quotient.size, all_tens):
        return True
    if any(not (is_power_of_ten(value) or is_modest(value) or math.isnan(value)) for value, _ in quotient.numbers):
        return False  # in `erp_mw / 2000 <= 1 W`, the 2000 may or may not convert
    # In `power_mw / 10 <= 1 W` the 10 is a plain factor, since no unit is 10 mW.
    literal, exponent = found.literals[0]
    shifts = [(quotient.size - each) / (exponent or 1) for each in conversions]
    if len(shifts) > 1:
        own = units.get(literal.unit)
        sizes = [math.log10(own.scale / each.scale) for each in units.like(own)]
        shifts = [shift for shift in shifts if any(same_size(shift, size) for size in sizes)]
    if len(shifts) != 1 or abs(shifts[0]) > 30:
        return False
    literal.value = trim(literal.value * 10 ** shifts[0], 14)
    return True


def _convert_level(literal: UnitLiteral, wanted: Product, units: Units) -> bool:
    """Between decibels and a product, as in `2 * eirp_mw <= 20 dBm` or `power_dbm + gain_dbi <= 1 W`."""
    if wanted.decibels and not wanted.units:
        return bool(units.get(literal.unit).decibels) and not of_unit(literal.unit, units).units
    if not all(is_modest(value) for value, _ in wanted.numbers):
        return False
    for unit in units.like(units.get(literal.unit)):
        own = of_unit(unit.symbol, units)
        quotient = own / wanted
        if own.decibels == wanted.decibels and not quotient.dimensions and same_size(quotient.size, 0):
            return convert_to_unit(literal, unit, units)
    return False


def settled(product: Product, units: Units) -> Product:
    """Convert the figures of a product that has no unit to meet.

    A percentage becomes a plain number, and any other figure takes the unit of a name that measures the same thing.
    """
    named = dict(product.units)
    for literal, exponent in product.literals:
        for unit, power in of_unit(literal.unit, units).units.items():
            named[unit] = named.get(unit, 0) - power * exponent
    for literal, exponent in product.literals:
        own = units.get(literal.unit)
        alike = (unit for unit, power in named.items() if power and unit.dimension == own.dimension)
        if own == PER_CENT:
            literal.value = trim(literal.value / 100, 15)
            product = product / Product({own: exponent})
        elif other := next(alike, None):
            step = (Product({other: 1}) / Product({own: 1})) ** exponent
            is_converted = any(
                same_size(-step.size, each) for each in product.conversions()
            )  # as in `p_mw / 1000 / 1 W`
            if not is_converted and convert_to_unit(literal, other, units):
                product = product * step
    return replace(product, literals=())
