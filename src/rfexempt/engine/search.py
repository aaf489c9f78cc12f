"""Finding the worst point of a band.

A rule set is smooth between the points where a comparison, a rounding or a table row changes. Each
probe logs those turns; bisection finds where two neighbours' logs differ; the worst point is then at
the end of a piece, or at a peak inside one.
"""

import ast
import math
from collections.abc import Callable, Hashable, Iterable
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

from rfexempt.engine.binding import Span
from rfexempt.language.numbers import trim
from rfexempt.rulesets.model import BandTable, Constant, Grid, Input, RuleSet
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError

_SAMPLES = 8
_STEP_WIDTH = 1e-10  # relative; a step is not located more closely than comparisons can tell
_PEAK_WIDTH = 1e-7
_figures: WeakKeyDictionary[RuleSet, frozenset[float]] = WeakKeyDictionary()


class Probe(NamedTuple):
    at: float
    badness: tuple[int, float]
    turns: tuple[Hashable, ...]


def written_figures(ruleset: RuleSet) -> frozenset[float]:
    """Every number that the rules compare with or key a table by."""
    if ruleset not in _figures:
        figures: set[float] = set()
        for provision in ruleset.provisions.values():
            nodes = (node for formula in provision.formulas() for node in ast.walk(formula.tree))
            compared = (part for node in nodes if isinstance(node, ast.Compare) for part in ast.walk(node))
            figures |= {n.value for n in compared if isinstance(n, ast.Constant) and isinstance(n.value, float)}
            if isinstance(provision, Constant):
                figures.add(provision.number)
            elif isinstance(provision, BandTable):
                figures |= {edge for band in provision.bands for edge in (band.start, band.end)}
            elif isinstance(provision, Grid) and provision.id in used_names(ruleset):
                figures |= {heading.key for axis in (provision.rows, provision.columns) for heading in axis.headings}
        _figures[ruleset] = frozenset(figures)
    return _figures[ruleset]


def used_names(ruleset: RuleSet) -> set[str]:
    return {use.name for each in ruleset.provisions.values() for formula in each.formulas() for use in formula.uses}


def landmarks(ruleset: RuleSet, spec: Input, low: float, high: float) -> list[float]:
    """Where a boundary of this input may lie: each written figure, in each unit that it might be meant in."""
    scales = {unit.scale / spec.measure.scale for unit in ruleset.units.like(spec.measure) if not unit.decibels}
    figures = written_figures(ruleset)
    return sorted({trim(f * scale) for scale in scales | {1.0} for f in figures if low <= f * scale <= high})


def worst_in(ruleset: RuleSet, span: Span, probe: Callable[[float], Probe]) -> Probe:
    spec = ruleset.names[span.name]
    assert isinstance(spec, Input)
    low, high = span.low, span.high
    share = [step / _SAMPLES for step in range(1, _SAMPLES)]
    inner = [low * (high / low) ** part if low > 0 else low + (high - low) * part for part in share]
    points = sorted({low, high, *inner, *landmarks(ruleset, spec, low, high)})
    probes = _with_steps([probe(point) for point in points], probe)
    probes += list(_peaks(probes, probe))
    worst = max(sorted(probes, key=lambda each: each.at), key=lambda each: each.badness)
    for digits in range(1, 12) if worst.at not in (low, high) else ():  # name it with no more digits than it needs
        if low <= (point := trim(worst.at, digits)) <= high:
            tidy = probe(point)
            if tidy.badness[0] == worst.badness[0] and tidy.badness[1] >= worst.badness[1] - 1e-7 * abs(
                worst.badness[1]
            ):
                return tidy
    return worst


def _with_steps(probes: list[Probe], probe: Callable[[float], Probe]) -> list[Probe]:
    waiting = list(pairwise(probes))
    while waiting:
        left, right = waiting.pop()
        if left.turns != right.turns and right.at - left.at > _STEP_WIDTH * max(abs(right.at), 1e-9):
            if len(probes) > limits.BAND_PROBES:
                message = f"a band has too many steps to search within the limit of {limits.BAND_PROBES:,} probes"
                raise InputError(Fault(None, message, "split it into narrower bands"))
            probes.append(middle := probe((left.at + right.at) / 2))
            waiting += [(left, middle), (middle, right)]
    return sorted(probes, key=lambda each: each.at)


def _peaks(probes: list[Probe], probe: Callable[[float], Probe]) -> Iterable[Probe]:
    """Climb wherever a probe is no better than its neighbours in the same smooth piece."""
    for index, here in enumerate(probes):
        around = [each for each in probes[max(index - 1, 0) : index + 2] if each.turns == here.turns]
        left, right = around[0].at, around[-1].at
        if any(each.badness > here.badness for each in around) or all(each.badness == here.badness for each in around):
            continue
        width = _PEAK_WIDTH * max(abs(left), abs(right))
        if right - left <= 2 * width:
            continue
        inward = here.at + math.copysign(width, left + right - 2 * here.at)
        if here.at in (left, right) and probe(inward).badness <= here.badness:
            continue  # the end of a piece hides a peak only if the piece turns back before it
        while right - left > width:
            lower, upper = probe(left + (right - left) * 0.45), probe(right - (right - left) * 0.45)
            left, right = (lower.at, right) if lower.badness < upper.badness else (left, upper.at)
            yield max(lower, upper, key=lambda each: each.badness)
