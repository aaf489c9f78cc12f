"""The profile of a transmitter or group: the ranges of one input on which it passes, fails or has no verdict."""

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
from rfexempt.language.units import Unit
from rfexempt.rulesets.model import Input, RuleSet


class State(IntEnum):
    """From best to worst. OUTSIDE is beyond what the input may be."""

    PASSES = 0
    NO_VERDICT = 1
    FAILS = 2
    OUTSIDE = 3


class PassRange(NamedTuple):
    """A range of the input, with both its ends. `slope` is 1 if the ratio rises along it, and -1 if it falls.

    `needs` are the keys of the inputs for lack of which there is no verdict.
    """

    low: float
    high: float
    state: State
    slope: int = 0
    needs: tuple[str, ...] = ()


Profile = Sequence[PassRange]  # in order, from minus to plus infinity, with nothing between them that could be typed


def pass_ranges_of(ruleset: RuleSet, pieces: Pieces, found: Decision | Exception) -> list[PassRange]:
    """One for each piece of a partition."""
    count, slopes = len(pieces.rows), [0] * len(pieces.rows)
    state, needs = State.NO_VERDICT, tuple[str, ...]()
    if isinstance(found, Decision):
        needs = tuple(spec.key for name in found.needs if isinstance(spec := ruleset.names[name], Input))
        if found.passed or found.fails(ruleset):
            state = State.PASSES if found.passed else State.FAILS
        ratio: Any = found.test and found.test.ratio
        if type(ratio) is Interval:
            ends = zip(figures_in(ratio.start, count), figures_in(ratio.end, count), strict=True)
            slopes = [(end > start) - (end < start) for start, end in ends]
    return [PassRange(low, high, state, slope, needs) for low, high, slope in zip(*pieces[1:], slopes, strict=True)]


def profile_of(ranges: Iterable[PassRange], beyond: State = State.OUTSIDE) -> list[PassRange]:
    """The ranges in order, with what lies `beyond` them on both sides."""
    inner = sorted(ranges)
    before, after = math.nextafter(inner[0].low, -math.inf), math.nextafter(inner[-1].high, math.inf)
    return [PassRange(-math.inf, before, beyond), *inner, PassRange(after, math.inf, beyond)]


def constant(ruleset: RuleSet, decision: Decision) -> Profile:
    """The profile of a subject whose verdict does not depend on the input."""
    return pass_ranges_of(ruleset, Pieces([0], [-math.inf], [math.inf]), decision)


def converted(profile: Profile, unit: Unit, to: Unit) -> Profile:
    def figure(number: float) -> float:
        with suppress(ValueError, OverflowError):
            if math.isfinite(number):
                return unit.convert(number, to)
        return math.inf if number > 0 else -math.inf

    if unit == to or unit.dimension != to.dimension:
        return profile
    return [each._replace(low=figure(each.low), high=figure(each.high)) for each in profile]


def range_at(profile: Profile, point: float) -> PassRange:
    return profile[bisect_right(profile, point, key=lambda each: each.low) - 1]


def combined(profiles: Sequence[Profile], choose: Callable[..., PassRange] = max) -> Profile:
    """The profile that has the worst of their states at each point or, with `min`, the best."""
    if len(profiles) <= 2:
        return _pair(*profiles, choose=choose) if len(profiles) == 2 else profiles[0]
    half = len(profiles) // 2
    return _pair(combined(profiles[:half], choose), combined(profiles[half:], choose), choose=choose)


def _pair(*profiles: Profile, choose: Callable[..., PassRange]) -> Profile:
    found = []
    for low in sorted({each.low for profile in profiles for each in profile}):
        one, other = (range_at(profile, low) for profile in profiles)
        if low <= (high := min(one.high, other.high)):
            chosen = choose(one, other, key=lambda each: each.state)
            found.append(PassRange(low, high, chosen.state, chosen.slope or one.slope or other.slope, chosen.needs))
    return found


def runs(profile: Profile) -> list[PassRange]:
    """The ranges with neighbours in the same state joined, and without what lies outside the input's range."""
    found = []
    for state, group in groupby(profile, lambda each: each.state):
        alike = list(group)
        needs = tuple(dict.fromkeys(key for each in alike for key in each.needs))
        found.append(PassRange(alike[0].low, alike[-1].high, state, sum(each.slope for each in alike), needs))
    return [each for each in found if each.state != State.OUTSIDE]
