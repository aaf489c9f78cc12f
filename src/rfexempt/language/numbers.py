"""Rounding, comparing and showing numbers so that exact ties come out as they do on paper."""

import math
from collections.abc import Sequence

from rfexempt.language.varying import holds

# Binary floats miss exact ties by a few last bits. Twelve digits are far more than any
# measurement has, and few enough to absorb the error of any formula.
SIGNIFICANT_DIGITS = 12
NEAR = 10.0 ** (2 - SIGNIFICANT_DIGITS)  # beyond this relative difference, trimming cannot matter


def trim(number: float, digits: int = SIGNIFICANT_DIGITS) -> float:
    """Round to so many significant digits, so that 0.1 + 0.2 is 0.3."""
    return float(f"{number:.{digits}g}")


def is_at_most(left: float, right: float) -> bool:
    return left <= right or (left - right <= NEAR * abs(right) and trim(left) == trim(right))


def is_below(left: float, right: float) -> bool:
    return left < right and (right - left > NEAR * abs(right) or trim(left) != trim(right))


def at_most(left: float, right: float) -> bool:
    """`is_at_most`, for a vector or an interval as well as for one number."""
    return is_at_most(left, right) if type(left) is float is type(right) else holds(is_at_most, left, right)


def below(left: float, right: float) -> bool:
    return is_below(left, right) if type(left) is float is type(right) else holds(is_below, left, right)


def round_half_up(number: float, places: float = 0) -> float:
    """Halves go away from zero, as in Excel's ROUND."""
    scale = math.pow(10, places) if places else 1.0
    scaled = abs(number) * scale
    if abs(scaled % 1 - 0.5) <= NEAR * scaled:
        scaled = trim(scaled)
    rounded = math.floor(scaled + 0.5) / scale
    return -rounded if number < 0 and rounded else rounded


def round_each_half_up(numbers: Sequence[float], places: float = 0) -> list[float]:
    """`round_half_up` for a column of numbers. It is quicker, since it calls that only near a half or below zero."""
    scale, floor = math.pow(10, places) if places else 1.0, math.floor
    return [
        floor(scaled + 0.5) / scale
        if (scaled := number * scale) > 0 and abs(scaled % 1 - 0.5) > NEAR * scaled
        else round_half_up(number, places)
        for number in numbers
    ]


def plain(number: float, digits: int = 6) -> str:
    """Write a number to so many significant digits, but never cut its whole part. Only extremes get an exponent."""
    if number and not 1e-9 <= abs(number) < 1e15:
        return f"{number:.{digits}g}"
    digits = max(digits, len(str(int(abs(number)))))
    text = f"{number + 0.0:.{digits}g}"
    if "e" not in text:
        return text
    mantissa, _, exponent = text.partition("e")
    return f"{float(text):.{max(0, len(mantissa.partition('.')[2]) - int(exponent))}f}"


def fixed(number: float, extra: int = 0, least_places: int = 0) -> str:
    """Write a number to two decimals or two significant digits, whichever shows more, and `extra` digits further.

    It is padded with zeros only up to `least_places`.
    """
    if number and not 1e-9 <= abs(number) < 1e15:
        return plain(number, 3 + extra)
    places = max(2, least_places, 1 - math.floor(math.log10(abs(number))) if number else 0) + extra
    exact = next((p for p in range(least_places, places) if round_half_up(number, p) == trim(number)), places)
    return f"{round_half_up(number, exact):.{exact}f}"


def distinguished(number: float, limit: float, least_places: int = 0) -> tuple[str, str]:
    """A figure and its limit, with digits added until they compare as the numbers themselves do.

    A limit of up to five significant digits, such as 0.815, is a figure of the regulation and is never rounded.
    """
    order = (below(number, limit), below(limit, number))
    is_short = trim(limit, 5) == trim(limit)
    for extra in range(SIGNIFICANT_DIGITS + 1):
        left, right = (
            fixed(number, extra, least_places),
            fixed(limit, SIGNIFICANT_DIGITS if is_short else extra, least_places),
        )
        if (float(left) < float(right), float(right) < float(left)) == order:
            return left, right
    return plain(number, SIGNIFICANT_DIGITS), plain(limit, SIGNIFICANT_DIGITS)


def with_unit(figure: str, unit: str) -> str:
    return f"{figure} {unit}" if unit else figure
