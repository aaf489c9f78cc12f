"""Allowed power against distance. Every point of a curve is solved by the engine."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rfexempt.engine.binding import Inputs, bind_device
from rfexempt.engine.bounds.headroom import margins_db, power_input
from rfexempt.engine.decision import Test
from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.engine.search.worst_case import judge_all
from rfexempt.engine.search.written_figures import written_figures_between
from rfexempt.reports.exhibit.drawing import Dot, Drawing, Line, Shape, svg
from rfexempt.reports.exhibit.log_axes import CURVE_COLOURS, GREY, RED, WIDTH, LogAxes
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import RfexemptError, printable

_SAMPLES = 14
_MARGIN = 10**0.1  # keeps a curve off the top and bottom edges


@dataclass(frozen=True)
class Mark:
    """A transmitter at its power as entered. A governing one has a `curve`, with None where no bound is found."""

    name: str
    passed: bool
    distance: float
    power: float
    curve: tuple[tuple[float, float | None], ...] = ()


@dataclass(frozen=True)
class Chart:
    marks: tuple[Mark, ...]
    nearest: float
    farthest: float
    distance_unit: str
    power_unit: str
    position: str = ""


def governing(results: Sequence[Verdict]) -> list[int]:
    """The index of the worst transmitter for each antenna and rule, worst first."""
    worst: dict[tuple[str, str | None], int] = {}
    for index in sorted(range(len(results)), key=lambda at: (results[at].passed, -(results[at].ratio or 0))):
        worst.setdefault((getattr(results[index], "antenna", "") or results[index].name, results[index].rule), index)
    return list(worst.values())


def chart_data(evaluation: Evaluation) -> Chart | None:
    """The marks and curves for the worst position, or None if no verdict follows from a power and a distance."""
    ruleset = evaluation.ruleset
    if ruleset.headroom is None or evaluation.needs:
        return None
    if position := evaluation.transmitters[governing(evaluation.transmitters)[0]].position:
        evaluation = evaluation.at(position)
    axes = (ruleset.inputs[ruleset.headroom.distance], ruleset.inputs[ruleset.headroom.power[0]])
    results, inputs = evaluation.transmitters, bind_device(evaluation.device, ruleset, lenient=True).transmitters
    spots = {at: spot for at, own in enumerate(inputs) if (spot := _spot(results[at], own, ruleset, *axes))}
    if not spots:
        return None
    distances = [distance for distance, _ in spots.values() if distance > 0] or [10.0]
    nearest = 10.0 ** math.floor(math.log10(min(distances) / 1.5))
    nearest = min(nearest, 1.0) if any(distance <= 0 for distance, _ in spots.values()) else nearest
    farthest = 10.0 ** math.ceil(math.log10(max(distances) * 1.5))
    sweep = {nearest * (farthest / nearest) ** (n / _SAMPLES) for n in range(_SAMPLES + 1)}
    edges = list(written_figures_between(ruleset, axes[0], nearest, farthest))
    trials = [
        (index, at)
        for index in [each for each in governing(results) if each in spots][: len(CURVE_COLOURS)]
        for at in sorted({*sweep, max(spots[index][0], nearest), *_jumps(evaluation, inputs[index], axes[0], edges)})
        if nearest <= at <= farthest * 1.001
    ]
    moved = [inputs[index].changed(axes[0].id, at) for index, at in trials]
    points: dict[int, list[tuple[float, float | None]]] = {}
    for (index, at), db in zip(trials, margins_db(ruleset, moved, evaluation.confirmed_only), strict=True):
        points.setdefault(index, []).append((at, None if db is None else spots[index][1] * 10 ** (db / 10)))
    curves = {index: tuple(curve) for index, curve in points.items() if any(power for _, power in curve)}
    marks = [Mark(results[at].name, results[at].passed, *spot, curves.get(at, ())) for at, spot in spots.items()]
    return Chart(tuple(marks), nearest, farthest, axes[0].unit, axes[1].unit, position) if curves else None


def _jumps(evaluation: Evaluation, inputs: Inputs, distance: Input, edges: Iterable[float]) -> Iterator[float]:
    """The distances on both sides of each edge at which other rules take over, where a curve may jump."""
    spec = power_input(evaluation.ruleset, inputs)
    assert spec is not None
    power = inputs.values[spec.id]
    assert isinstance(power, float)
    inputs = inputs.changed(spec.id, spec.measure.raised(power, 100))  # so that no route passes, and all are tried
    inputs = inputs.changed(inputs.span.name, inputs.span.low) if inputs.span else inputs

    # A rounded distance steps half a unit beyond its edge.
    pairs = [pair for edge in edges for pair in pairwise((edge * 0.999, edge, edge + 0.51))]
    distances = sorted({each for pair in pairs for each in pair})
    there = [inputs.changed(distance.id, each) for each in distances]
    rules_tried = {
        at: [each.rule.id for each in found.decision.attempts if isinstance(each, Test)]
        for at, found in zip(
            distances, judge_all(evaluation.ruleset, there, evaluation.confirmed_only, named=False), strict=True
        )
        if not isinstance(found, RfexemptError)
    }
    return (each for near, far in pairs if rules_tried.get(near) != rules_tried.get(far) for each in (near, far))


def _spot(result: Verdict, inputs: Inputs, ruleset: RuleSet, across: Input, up: Input) -> tuple[float, float] | None:
    """A transmitter's distance and power. A field strength is plotted as the first power that the rules make of it."""
    spec, distance = power_input(ruleset, inputs), inputs.values.get(across.id, across.default)
    if spec is None or up.measure.decibels or not isinstance(distance, float):
        return None
    derived = (step for step in result.trace if step.kind == "value" and spec.id in ruleset.reach[step.name])
    for value, symbol in [(inputs.values[spec.id], spec.unit), *((step.value, step.unit) for step in derived)]:
        if isinstance(value, float) and (unit := ruleset.units.get(symbol)).dimension == up.measure.dimension:
            power = unit.convert(value, up.measure)
            return (distance, power) if power > 0 else None
    return None


def chart_svg(evaluation: Evaluation) -> str:
    """The chart as an SVG element, or nothing if there is none to draw."""
    chart = chart_data(evaluation)
    return svg(draw(chart)) if chart else ""


def draw(chart: Chart) -> Drawing:
    powers = [power for mark in chart.marks for power in (mark.power, *(each for _, each in mark.curve)) if power]
    titles = (f"Distance ({chart.distance_unit})", f"Power as entered ({chart.power_unit})")
    axes = LogAxes((chart.nearest, chart.farthest), (min(powers) / _MARGIN, max(powers) * _MARGIN), *titles)
    others = [mark for mark in chart.marks if not mark.curve]
    governing = list(zip((mark for mark in chart.marks if mark.curve), CURVE_COLOURS, strict=False))
    shapes = axes.shapes()
    for mark, colour in [*((each, GREY) for each in others), *governing]:
        shapes += axes.curve(mark.curve, colour)
        shapes += _marker(axes.x(mark.distance), axes.y(mark.power), colour, mark.passed)
    legend = [(printable(mark.name), colour, 1.5) for mark, colour in governing]
    legend += [("Other transmitters", GREY, 0.0)] * any(mark.passed for mark in others)
    legend += [("Does not pass", RED, 0.0)] * any(not mark.passed for mark in chart.marks)
    shapes += axes.legend(legend)
    for index, (_, colour, _) in enumerate(legend):
        shapes += _marker(*axes.legend_point(index), colour, colour != RED)
    return Drawing("Allowed power against distance", WIDTH, axes.height(len(legend)), shapes)


def _marker(x: float, y: float, colour: str, passed: bool) -> list[Shape]:
    cross = [Line([(x - 4, y - side), (x + 4, y + side)], RED, 1.4) for side in (-4, 4)]
    dot = Dot(x, y, 3 if colour in CURVE_COLOURS else 2, colour)
    return [dot] if passed else [*cross, dot]
