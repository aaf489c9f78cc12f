"""Reading typed text as the value of a declared input."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

from rfexempt.language.duty_cycles import is_written_out, per_cent_of
from rfexempt.language.numbers import at_most, plain, with_unit
from rfexempt.language.quantities import Quantity, Unreadable, normalised, parse_quantity
from rfexempt.language.units import DECIBEL, FIELDS, MEGAHERTZ, PER_CENT, Unit, Units, spelling
from rfexempt.rulesets.model import Input, NamedBand, NamedBands, Scalar
from rfexempt.support import limits
from rfexempt.support.errors import abridged, listed, suggest

_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


class Reading(NamedTuple):
    """A value in the input's own unit, with the top of its band or its tolerance in dB if one was typed.

    An `open_ended` one was typed as ">20 cm".
    `working` says how the value follows from the text, unless that was a plain figure. `band` is the band it named.
    """

    value: Scalar
    top: float | None = None
    tolerance: float | None = None
    open_ended: bool = False
    working: str = ""
    band: NamedBand | None = None


def read_input(spec: Input, text: str, units: Units) -> Reading:
    """Raises Unreadable."""
    if not text.strip():
        raise Unreadable("has no value", "fill it in" if spec.required else "fill it in, or remove the key")
    if spec.type == "number":
        if spec.measure == PER_CENT and is_written_out(text):
            return _read_duty_cycle(spec, text)
        if spec.named_bands is not None and _is_a_name(text, spec.named_bands, units):
            return _read_named_band(spec, text, spec.named_bands)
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
    if spec.is_tolerance and units.find(typed.unit) == PER_CENT and not typed.joiner and typed.sign in ("", "±"):
        decibels, working = _per_cent_in_decibels(typed.number, text, of_field=False)
        return Reading(convert(spec, decibels, DECIBEL, text), working=working)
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
        if spread == PER_CENT:
            decibels, working = _per_cent_in_decibels(typed.second, text, of_field=unit.dimension in FIELDS)
            return Reading(value, tolerance=decibels, working=working)
        if spread is None or not spread.decibels or spread not in (unit, DECIBEL) or typed.second < 0:
            message = f'the tolerance in "{text}" must be in dB or per cent, and not negative'
            raise Unreadable(message, "or give the maximum alone")
        return Reading(value, tolerance=typed.second)
    if typed.sign == "<":
        if spec.less_than is None or not at_most(value, spec.less_than[0]):
            raise Unreadable(f'"{text}" says only what the figure is under', "give the figure itself")
        return Reading(spec.less_than[1])
    if typed.sign == ">" and spec.more_than is not None:
        return Reading(value, open_ended=True)
    if typed.sign == ">" or (typed.sign == "±" and not spec.is_tolerance):
        raise Unreadable(f'"{text}" is not one figure', "give the one figure that is the worst case")
    return Reading(value)


def _per_cent_in_decibels(per_cent: float, text: str, of_field: bool) -> tuple[float, str]:
    """A tolerance, and its working. A percentage is of the power in watts, even where the power is typed in dBm."""
    if per_cent < 0:
        raise Unreadable(f'the tolerance in "{text}" must not be negative', "give the amount by which it may be higher")
    decibels = (20 if of_field else 10) * math.log10(1 + per_cent / 100)
    return decibels, f"{plain(per_cent)} % more {'field strength' if of_field else 'power'} = {plain(decibels, 3)} dB"


def _read_duty_cycle(spec: Input, text: str) -> Reading:
    per_cent = per_cent_of(text)
    working = f"{' '.join(text.split())} = {plain(per_cent)} %"
    return Reading(convert(spec, per_cent, PER_CENT, working), working=working)


def _is_a_name(text: str, bands: NamedBands, units: Units) -> bool:
    """Whether the text is meant as a band's name. Some names start with a digit: "802.15.4", "5G n78"."""
    clean = normalised(text)
    if len(text) > limits.QUANTITY_CHARACTERS or re.match("(?i)nan|inf", clean):
        return False
    if clean[:1].isalpha():
        return True
    with suppress(Unreadable):
        typed = parse_quantity(text)
        if units.find(typed.second_unit or typed.unit):
            return False
    return bool(bands.find(clean))


def _read_named_band(spec: Input, text: str, bands: NamedBands) -> Reading:
    if not bands:
        hint = (
            'give its range, such as "2402-2480 MHz". A pinned product can move to the current rules with '
            '"rfexempt pin --update", and a rule set of your own can include the shared file of bands'
        )
        raise Unreadable(f'"{text}" is not a frequency, and this rule set has no table of named bands', hint)
    meanings = bands.meanings(normalised(text))
    if not meanings:
        raise _no_band(text, bands)
    if len(meanings) > 1:
        choices = listed([f"{band.id} ({band.uplink_text})" for band in meanings], "or")
        raise Unreadable(f'"{text}" could be {choices}', "write the one that is meant, or give its range")
    (band,) = meanings
    low, high = (convert(spec, edge, MEGAHERTZ, text) for edge in band.uplink)
    is_paired = band.downlink not in (None, band.uplink)
    working = f"{'uplink of ' * is_paired}{band.id} = {band.uplink_text}"
    return Reading(low, high if high > low else None, working=working, band=band)


def _no_band(text: str, bands: NamedBands) -> Unreadable:
    named = list(dict.fromkeys(band.id for mention in bands.find(normalised(text)) for band in mention.bands[:1]))
    if len(named) > 1:
        return Unreadable(f'"{text}" names {listed(abridged(named))}', "give each band a transmitter of its own")
    # A band with a similar number is no help: "LTE B29" is not a slip for "LTE B28".
    firsts = (min(family.bands, key=lambda band: band.place.line) for family in bands.families if family.bands)
    hint = "write only a band's name, such as " + listed(abridged([f'"{band.id}"' for band in firsts]), "or")
    message = f'"{text}" is neither a frequency nor a band that this rule set knows'
    return Unreadable(message, f'{hint}; or give a range such as "2402-2480 MHz"')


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
