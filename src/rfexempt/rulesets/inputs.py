"""Reading typed text as the value of a declared input."""

import math
import re
from typing import NamedTuple

from rfexempt.language.numbers import at_most, plain, with_unit
from rfexempt.language.quantities import Quantity, Unreadable, normalised, parse_quantity
from rfexempt.language.units import DECIBEL, Unit, Units, spelling
from rfexempt.rulesets.model import Input, Scalar
from rfexempt.support.errors import listed, suggest

_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


class Reading(NamedTuple):
    """A value in the input's own unit, with the top of its band or its tolerance in dB if one was typed.

    `further` are other figures that a lower bound stands for.
    """

    value: Scalar
    top: float | None = None
    tolerance: float | None = None
    further: tuple[float, ...] = ()


def read_input(spec: Input, text: str, units: Units) -> Reading:
    """Raises Unreadable."""
    if not text.strip():
        raise Unreadable("has no value", "fill it in" if spec.required else "fill it in, or remove the key")
    if spec.type == "number":
        return _read_number(spec, parse_quantity(text), text, units)
    if spec.type == "point":
        return Reading(_read_point(spec, text, units))
    words: dict[str, Scalar] = {**_FLAGS} if spec.type == "flag" else {word.casefold(): word for word in spec.choices}
    if (word := normalised(text).casefold()) not in words:
        allowed = spec.choices or ("true", "false")
        hint = suggest(word, allowed)
        raise Unreadable(f'"{text}" is not {listed(allowed, "or")}', hint if hint.endswith("?") else "")
    return Reading(words[word])


def unit_for(spec: Input, symbol: str, text: str, units: Units) -> Unit:
    if spelling(symbol) == spelling(spec.unit) or (spec.measure.count and not symbol):
        return spec.measure
    unit = units.find(symbol)
    if unit is not None and unit.dimension == spec.measure.dimension:
        return unit
    if not spec.unit:
        raise Unreadable(f'"{text}" should be a plain number', "leave the unit out")
    hint = f"write {listed([other.symbol for other in units.like(spec.measure)], 'or')} after the number"
    if not symbol:
        raise Unreadable(f'"{text}" has no unit', hint)
    raise Unreadable(f'"{symbol}" is not a unit of {spec.measure.dimension}', hint)


def convert(spec: Input, number: float, unit: Unit, text: str) -> float:
    """The number in the input's own unit, if it is within bounds."""
    try:
        value = unit.convert(number, spec.measure)
    except ValueError:
        raise Unreadable(f'"{text}" is out of bounds: it must be above zero') from None
    except OverflowError:
        value = math.inf
    if not math.isfinite(value):
        raise Unreadable(f'"{text}" is too large to be a finite number')
    if spec.whole and not value.is_integer():
        raise Unreadable(f'"{text}" is not a whole number')
    if spec.above is not None and value <= spec.above:
        words, bound = "above", spec.above
    elif spec.at_least is not None and value < spec.at_least:
        words, bound = "at least", spec.at_least
    elif spec.at_most is not None and not at_most(value, spec.at_most):
        words, bound = "at most", spec.at_most
    else:
        return value
    raise Unreadable(f'"{text}" is out of bounds: it must be {words} {with_unit(plain(bound), spec.unit)}')


def _read_number(spec: Input, typed: Quantity, text: str, units: Units) -> Reading:
    if typed.joiner and typed.sign:
        raise Unreadable(f'"{text}" is not one figure')
    unit = unit_for(spec, typed.unit or typed.second_unit, text, units)
    value = convert(spec, typed.number, unit, text)
    if typed.joiner == "~":
        if not spec.band:
            raise Unreadable(f'"{text}" is a range', "give the one figure that is the worst case")
        top = convert(spec, typed.second, unit_for(spec, typed.second_unit or typed.unit, text, units), text)
        if top < value:
            raise Unreadable(f'the range "{text}" runs backwards', "write the lower end first")
        return Reading(value, top if top > value else None)
    if typed.joiner == "±":
        spread = units.find(typed.second_unit) if typed.second_unit else unit
        if not spec.tolerance:
            raise Unreadable(f'"{text}" has a tolerance', "give the one figure that is the worst case")
        if spread is None or not spread.decibels or spread not in (unit, DECIBEL) or typed.second < 0:
            raise Unreadable(f'the tolerance in "{text}" must be in dB and not negative', "or give the maximum alone")
        return Reading(value, tolerance=typed.second)
    if typed.sign == "<":
        if spec.less_than is None or not at_most(value, spec.less_than[0]):
            raise Unreadable(f'"{text}" says only what the figure is under', "give the figure itself")
        return Reading(spec.less_than[1])
    if typed.sign == ">" and spec.more_than is not None:
        return Reading(value, further=tuple(each for each in spec.more_than if each > value))
    if typed.sign == ">" or (typed.sign == "±" and not spec.is_tolerance):
        raise Unreadable(f'"{text}" is not one figure', "give the one figure that is the worst case")
    return Reading(value)


def _read_point(spec: Input, text: str, units: Units) -> tuple[float, ...]:
    parts = re.split(r";|(?<=[^\d\s])\s*,", text.strip().strip("[]()"))
    if len(parts) != 3:
        raise Unreadable(f'"{text}" is not three coordinates, each with its unit', f"for example {spec.example}")
    point = []
    for part in parts:
        typed = parse_quantity(part)
        if typed.sign or typed.joiner:
            raise Unreadable(f'"{part.strip()}" is not one figure')
        point.append(convert(spec, typed.number, unit_for(spec, typed.unit, part.strip(), units), text))
    return tuple(point)
