"""The power that an old and a new rule set allow, drawn against distance and against frequency."""

import math
from collections.abc import Mapping, Sequence

from rfexempt.authoring.checking.probes import Values, as_typed, typical_value
from rfexempt.authoring.comparing.difference import Difference, carried
from rfexempt.engine.bounds.headroom import most_power
from rfexempt.engine.search.written_figures import written_figures_between
from rfexempt.language.quantities import Unreadable
from rfexempt.reports.exhibit.drawing import Drawing, Label, Shape, svg
from rfexempt.reports.exhibit.log_axes import CURVE_COLOURS, WIDTH, LogAxes
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault, InputError, named_place, printable, suggest

_SAMPLES, _MARGIN = 36, 3
_OLD, _NEW = ("#f0c08a", 4.0), (CURVE_COLOURS[0], 1.3)  # colour and width: the old line shows round the new one
_DECADES = {"distance": (1, 2), "frequency": (2, 1)}  # drawn below and above the figure that the curves go through


def threshold_chart(old: RuleSet, new: RuleSet, difference: Difference, at: Mapping[str, str] | None = None) -> str:
    """The chart as an SVG element. Raises InputError if the sets have no power to draw.

    The curves go through the first input whose verdict flips, so that they show the change. `at` overrides its inputs.
    """
    powers = [key for key in new.headroom.power if key in old.inputs] if new.headroom else []
    if not new.headroom or not powers:
        hint = 'both sets need the same input for the power, named under "headroom"'
        raise InputError(Fault(None, "there is no threshold to draw", hint))
    flip = next((each.inputs for each in difference.flips if each.inputs.keys() & powers), {})
    typed = {key: text for key, text in flip.items() if key in new.inputs} | dict(at or {})
    power = new.inputs[next((key for key in (*(at or ()), *typed) if key in powers), powers[0])]
    axes = {"distance": new.inputs[new.headroom.distance]}
    if frequency := next((each for each in new.transmitter.inputs.values() if each.band), None):
        axes["frequency"] = frequency
    needed = [power, *axes.values(), *(each for each in new.transmitter.inputs.values() if each.required)]
    values = {each.id: typical_value(new, each) for each in needed}
    values |= _read(new, {key: text for key, text in typed.items() if key == power.key or key not in powers})
    shapes: list[Shape] = []
    top = 0.0
    for kind, spec in axes.items():
        along = _points_along(old, new, spec, values, _DECADES[kind])
        curves = [_curve(each, new, power, [values | {spec.id: x} for x in along]) for each in (old, new)]
        shown = _where_they_differ(*curves)
        along, curves = along[shown], [curve[shown] for curve in curves]
        if found := [y for curve in curves for y in curve if y]:
            fixed = as_typed(new, {name: x for name, x in values.items() if name not in (spec.id, power.id)})
            title = f"Allowed {power.key} ({power.unit}), with {_in_words(fixed)}"
            x_title = f"{spec.heading} ({spec.unit})"
            panel = LogAxes((along[0], along[-1]), (min(found), max(found)), x_title, printable(title), top)
            shapes += panel.shapes()
            for curve, style in zip(curves, (_OLD, _NEW), strict=True):
                shapes += panel.curve(zip(along, curve, strict=True), *style)
            shapes += panel.legend([(f"Old: {old.id}", *_OLD), (f"New: {new.id}", *_NEW)])
            top = panel.height(2)
    shapes = shapes or [Label(4, 12, "Neither rule set has a highest power that passes for these inputs.")]
    return svg(Drawing("The old threshold beside the new", WIDTH, top or 20, shapes))


def _where_they_differ(old: list[float | None], new: list[float | None]) -> slice:
    """The points to draw, with a few more on each side. Over all the decades, a small change would not be seen."""
    pairs = list(enumerate(zip(old, new, strict=True)))
    differing = [at for at, (one, other) in pairs if not math.isclose(one or 0, other or 0, rel_tol=1e-6)]
    return slice(max(differing[0] - _MARGIN, 0), differing[-1] + _MARGIN + 1) if differing else slice(None)


def _in_words(inputs: Mapping[str, str]) -> str:
    return ", ".join(f"{key} {text}" for key, text in inputs.items()) or "the defaults"


def _read(ruleset: RuleSet, typed: Mapping[str, str]) -> Values:
    values: Values = {}
    for key, text in typed.items():
        if (spec := ruleset.transmitter.inputs.get(key)) is None:
            raise InputError(Fault(named_place("--set"), f'unknown key "{key}"', suggest(key, ruleset.inputs)))
        try:
            values[spec.id] = read_input(spec, text, ruleset.units).value
        except Unreadable as error:
            raise InputError(Fault(named_place("--set"), f"{key}: {error.message}", error.hint)) from None
    return values


def _points_along(old: RuleSet, new: RuleSet, spec: Input, values: Values, decades: tuple[int, int]) -> list[float]:
    """Even steps on a logarithmic axis, and both sides of each figure that the rules name, where a curve may jump."""
    through = values[spec.id]
    middle = math.floor(math.log10(through)) if isinstance(through, float) and through > 0 else 0
    low = max(10.0 ** (middle - decades[0] + (middle <= 0)), spec.at_least or 0)
    high = min(10.0 ** (middle + decades[1] + 1), spec.at_most or math.inf)
    marks = {mark for each in (old, new) for mark in written_figures_between(each, spec, low, high)}
    points = {low * (high / low) ** (n / _SAMPLES) for n in range(_SAMPLES)} | {high}
    return sorted(points | {x for mark in marks for x in (mark * 0.999, mark * 1.001) if low <= x <= high})


def _curve(ruleset: RuleSet, shown_in: RuleSet, power: Input, points: Sequence[Values]) -> list[float | None]:
    own = ruleset.inputs[power.key]
    found = most_power(ruleset, own, [carried(values, shown_in, ruleset) for values in points])
    return [own.measure.convert(each, power.measure) if each else None for each in found]
