"""The stretches of one input's range on which a subject passes, fails or has no verdict."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from enum import IntEnum
from itertools import groupby
from typing import Any, NamedTuple

from rfexempt.engine.decision import Decision
from rfexempt.engine.search.partition import Pieces
from rfexempt.language.number_types.interval import Interval
from rfexempt.language.number_types.vector import figures_in
from rfexempt.language.numbers import trim
from rfexempt.language.units import Unit
from rfexempt.rulesets.model import Input, RuleSet

_DIGITS, _DECIBEL_STEP = 4, 0.01
# How far an input is followed where the rule set leaves it open.
_TINY, _HUGE, _HUGE_DECIBELS = 1e-12, 1e12, 300.0


class State(IntEnum):
    """From best to worst. OUTSIDE is beyond what the input may be."""

    PASSES = 0
    NO_VERDICT = 1
    FAILS = 2
    OUTSIDE = 3


class PassRange(NamedTuple):
    """Both ends belong to it. `lean` is 1 if the ratio rises along it, and -1 if it falls.

    `needs` are the keys of the inputs for lack of which there is no verdict.
    """

    low: float
    high: float
    state: State
    lean: int = 0
    needs: tuple[str, ...] = ()


Profile = Sequence[PassRange]  # in order, from minus to plus infinity, with nothing between them that could be typed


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


def stretches_of(ruleset: RuleSet, pieces: Pieces, found: Decision | Exception) -> list[PassRange]:
    """One for each piece of a survey."""
    count, leans = len(pieces.rows), [0] * len(pieces.rows)
    state, needs = State.NO_VERDICT, tuple[str, ...]()
    if isinstance(found, Decision):
        needs = tuple(spec.key for name in found.needs if isinstance(spec := ruleset.names[name], Input))
        if found.passed or found.fails(ruleset):
            state = State.PASSES if found.passed else State.FAILS
        ratio: Any = found.test and found.test.ratio
        if type(ratio) is Interval:
            ends = zip(figures_in(ratio.start, count), figures_in(ratio.end, count), strict=True)
            leans = [(end > start) - (end < start) for start, end in ends]
    return [PassRange(low, high, state, lean, needs) for low, high, lean in zip(*pieces[1:], leans, strict=True)]


def profile_of(stretches: Iterable[PassRange], beyond: State = State.OUTSIDE) -> list[PassRange]:
    """The stretches in order, with what lies `beyond` them on both sides."""
    inner = sorted(stretches)
    before, after = math.nextafter(inner[0].low, -math.inf), math.nextafter(inner[-1].high, math.inf)
    return [PassRange(-math.inf, before, beyond), *inner, PassRange(after, math.inf, beyond)]


def constant(ruleset: RuleSet, decision: Decision) -> Profile:
    """Of a subject that the input does not concern."""
    return stretches_of(ruleset, Pieces([0], [-math.inf], [math.inf]), decision)


def converted(profile: Profile, unit: Unit, to: Unit) -> Profile:
    def figure(number: float) -> float:
        with suppress(ValueError, OverflowError):
            if math.isfinite(number):
                return unit.convert(number, to)
        return math.inf if number > 0 else -math.inf

    if unit == to or unit.dimension != to.dimension:
        return profile
    return [each._replace(low=figure(each.low), high=figure(each.high)) for each in profile]


def stretch_at(profile: Profile, point: float) -> PassRange:
    return profile[bisect_right(profile, point, key=lambda each: each.low) - 1]


def combined(profiles: Sequence[Profile], choose: Callable[..., PassRange] = max) -> Profile:
    """The worst of them everywhere or, with `min`, the best."""
    if len(profiles) <= 2:
        return _pair(*profiles, choose=choose) if len(profiles) == 2 else profiles[0]
    half = len(profiles) // 2
    return _pair(combined(profiles[:half], choose), combined(profiles[half:], choose), choose=choose)


def _pair(*profiles: Profile, choose: Callable[..., PassRange]) -> Profile:
    found = []
    for low in sorted({each.low for profile in profiles for each in profile}):
        one, other = (stretch_at(profile, low) for profile in profiles)
        if low <= (high := min(one.high, other.high)):
            chosen = choose(one, other, key=lambda each: each.state)
            found.append(PassRange(low, high, chosen.state, chosen.lean or one.lean or other.lean, chosen.needs))
    return found


def runs(profile: Profile) -> list[PassRange]:
    """With neighbours in the same state joined, and without what lies outside the input's range."""
    found = []
    for state, group in groupby(profile, lambda each: each.state):
        alike = list(group)
        needs = tuple(dict.fromkeys(key for each in alike for key in each.needs))
        found.append(PassRange(alike[0].low, alike[-1].high, state, sum(each.lean for each in alike), needs))
    return [each for each in found if each.state != State.OUTSIDE]
