"""How far a search follows an input, and how a figure that it finds is rounded for people."""

import math

from rfexempt.language.numbers import trim
from rfexempt.language.units import Unit
from rfexempt.rulesets.model import Input

_DIGITS, _DECIBEL_STEP = 4, 0.01
_TINY, _HUGE, _HUGE_DECIBELS = 1e-12, 1e12, 300.0  # where the rule set leaves the input unbounded


def range_of(spec: Input) -> tuple[float, float]:
    huge = _HUGE_DECIBELS if spec.measure.decibels else _HUGE
    low = spec.at_least if spec.above is None else spec.above + max(abs(spec.above) * 1e3, 1) * _TINY
    return -huge if low is None else low, huge if spec.at_most is None else spec.at_most


def rounded_down(number: float, unit: Unit) -> float:
    """To four significant digits, or to a hundredth of a decibel."""
    step = _DECIBEL_STEP if unit.decibels else 10.0 ** (math.floor(math.log10(abs(number) or 1)) - _DIGITS + 1)
    steps = math.floor(number / step)
    return next(figure for count in (steps + 1, steps, steps - 1) if (figure := trim(count * step)) <= number)


def rounded_up(number: float, unit: Unit) -> float:
    return 0.0 - rounded_down(-number, unit)
