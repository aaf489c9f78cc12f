"""Duty cycles as people write them out: `1 ms / 8 ms`, `40 % × 50 %`, `6 µs × 300 Hz`."""

import re

from rfexempt.language.numbers import at_most, plain, trim
from rfexempt.language.quantities import Unreadable, normalised, parse_quantity
from rfexempt.language.units import spelling
from rfexempt.support import limits

_TIMES, _OVER = re.compile(r"[×*·]|(?<![a-z])x| x", re.IGNORECASE), re.compile("[/÷⁄]| per | every ", re.IGNORECASE)
_SECONDS = {"h": 3600, "min": 60, "s": 1, "sec": 1, "ms": 1e-3, "msec": 1e-3, "us": 1e-6, "usec": 1e-6, "ns": 1e-9}
# For each unit, what one of it is in seconds or hertz, and the power of time that it stands for.
_UNITS: dict[str, tuple[float, int]] = {
    **{symbol: (scale, 1) for symbol, scale in _SECONDS.items()},
    **{symbol: (scale, -1) for symbol, scale in {"hz": 1, "khz": 1e3, "mhz": 1e6}.items()},
    "%": (0.01, 0),
    "": (1, 0),
}
_FORMS = 'write it as "12.5 %", "1 ms / 8 ms", "40 % × 50 %" or "6 µs × 300 Hz"'


def is_written_out(text: str) -> bool:
    clean = normalised(text)
    return len(text) <= limits.QUANTITY_CHARACTERS and bool(_TIMES.search(clean) or _OVER.search(clean))


def per_cent_of(text: str) -> float:
    """Raises Unreadable."""
    share, time = 1.0, 0
    for factor in _TIMES.split(normalised(text)):
        top, *bottoms = _OVER.split(factor.strip().removeprefix("(").removesuffix(")"))
        number, power = _figure(top, text)
        if bottoms:
            period, period_power = _figure(bottoms[0], text)
            if len(bottoms) > 1 or "%" in factor:  # "40 % / 50 %" is more likely a list of two duty cycles
                raise Unreadable(f'"{text}" is not one figure', _FORMS)
            number, power = number / period, power - period_power
        if power == 0 and (bottoms or "%" in factor) and not at_most(number, 1.0):
            message = f'"{factor.strip()}" is {plain(100 * number)} %, which is over 100 %'
            raise Unreadable(message, "write the time on first, and then the whole period" if bottoms else "")
        share, time = share * number, time + power
    if time:
        raise Unreadable(f'the units in "{text}" do not cancel out', _FORMS)
    return trim(100 * share)


def _figure(part: str, text: str) -> tuple[float, int]:
    try:
        typed = parse_quantity(part)
    except Unreadable as error:
        raise Unreadable(
            error.message if error.hint else f'"{text}" cannot be worked out', error.hint or _FORMS
        ) from None
    if typed.sign or typed.joiner or spelling(typed.unit) not in _UNITS:
        raise Unreadable(f'"{part.strip()}" is not one time, rate or percentage', _FORMS)
    scale, power = _UNITS[spelling(typed.unit)]
    if typed.number * scale <= 0:
        raise Unreadable(f'"{part.strip()}" must be above zero')
    return typed.number * scale, power
