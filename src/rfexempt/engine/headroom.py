"""How much power, and how little distance, a transmitter can have and still pass.

Everything is solved by asking the engine, so it holds for any rule set that names its power and distance inputs.
Thresholds have steps and need not be monotonic, so each search scans its whole range before it narrows in,
and each answer is rounded to the safe side and then evaluated.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rfexempt.engine.binding import BoundGroup, Inputs, bind_device
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.evaluation import group_scope, unconfirmed_in
from rfexempt.engine.groups import Member
from rfexempt.engine.judging import judge
from rfexempt.engine.results import Evaluation, TransmitterResult
from rfexempt.engine.scope import Scope
from rfexempt.engine.search import landmarks
from rfexempt.language.numbers import plain, trim, with_unit
from rfexempt.language.quantities import parse_quantity
from rfexempt.language.units import Unit
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault, RuleError

_POWER_SCAN_DB = (*range(-200, -20, 10), *range(-20, 20, 2), *range(20, 201, 10))
_DISTANCE_DECADES, _STEPS_A_DECADE = 8, 8
_DIGITS = 4


@dataclass(frozen=True)
class PowerBound:
    """The most that passes, as it would be entered for `input`: in its unit, before tune-up and duty cycle."""

    input: str
    value: float
    unit: str
    margin_db: float


@dataclass(frozen=True)
class Headroom:
    """`power` is for the transmitter alone. `group_power` is set where `group` allows less, with the rest unchanged.

    From `least_distance` outwards it always passes alone; if `holds_below` is set, the rules give no verdict
    from there on. `notes` say why an answer is missing or limited.
    """

    name: str
    passed: bool
    power: PowerBound | None
    least_distance: float | None
    holds_below: float | None
    distance_unit: str
    group: str | None = None
    group_power: PowerBound | None = None
    unconfirmed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def headroom(evaluation: Evaluation) -> tuple[Headroom, ...]:
    """One answer for each transmitter, in order. Raises RuleError if the rule set has no `headroom` section."""
    solver = Solver(evaluation)
    return tuple(solver.headroom(index) for index in range(len(evaluation.transmitters)))


def _floor(number: float, step: float) -> float:
    return trim(math.floor(trim(number / step, 9)) * step)


def _step(number: float) -> float:
    return math.pow(10, math.floor(math.log10(abs(number) or 1)) - _DIGITS + 1)


def _lacking(ruleset: RuleSet, needs: Sequence[str]) -> str:
    keys = [named.key for name in needs if isinstance(named := ruleset.names[name], Input)]
    return f'without "{keys[0]}"' if keys else "under these rules"


def _edge(good: float, bad: float, holds: Callable[[float], bool], width: float) -> float:
    """The last point, going from `good` towards `bad`, at which it holds."""
    while abs(bad - good) > width:
        middle = (good + bad) / 2
        good, bad = (middle, bad) if holds(middle) else (good, middle)
    return good


class Solver:
    """Searches over the transmitters of one evaluation, which are named by their position."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation, self.ruleset = evaluation, evaluation.ruleset
        if (varied := self.ruleset.headroom) is None:
            hint = 'add a "headroom" section that names them'
            raise RuleError(Fault(None, f"{self.ruleset.id} does not say which inputs are power and distance", hint))
        specs = self.ruleset.transmitter.inputs
        self.powers, self.distance = [specs[key] for key in varied.power], specs[varied.distance]
        self.farthest = varied.farthest
        self.bound = bind_device(evaluation.device, self.ruleset)
        self._members: list[Member] = []

    def power_input(self, index: int) -> Input | None:
        return next((spec for spec in self.powers if spec.id in self.bound.transmitters[index].values), None)

    def allowed_db(self, index: int, distance: float) -> float | None:
        """How many dB more power would pass alone at a distance. None if none, or any amount, would."""
        spec = self.power_input(index)
        inputs = self.bound.transmitters[index].changed(self.distance.id, distance)
        margin = _Trial(self.ruleset, inputs, self.evaluation.confirmed_only).most_db(spec) if spec else None
        return margin if margin is not None and math.isfinite(margin) else None

    def headroom(self, index: int) -> Headroom:
        result, inputs = self.evaluation.transmitters[index], self.bound.transmitters[index]
        trial, spec = _Trial(self.ruleset, inputs, self.evaluation.confirmed_only), self.power_input(index)
        margin = trial.most_db(spec) if spec else None
        if spec is None or (margin == math.inf and result.passed) or (margin is None and self._ignores(result, spec)):
            return self._fixed(result)
        power = None if margin is None else trial.rounded(spec, margin, trial.passes)
        notes = [] if power else [f"No power passes at this distance. {result.reason}".strip()]
        if power and (needs := trial.quick(trial.raised(spec, power.margin_db + 0.05)).needs):
            notes.append(f"More power might pass, but there is no verdict on it {_lacking(self.ruleset, needs)}.")
        least, holds_below = trial.least_distance(self.distance, self.farthest, notes)
        group, group_power = self._group_bound(index, trial, spec, power, notes) if power else (None, None)
        unconfirmed = tuple(dict.fromkeys([*result.unconfirmed, *trial.unconfirmed]))
        return Headroom(
            result.name,
            result.passed,
            power,
            least,
            holds_below,
            self.distance.unit,
            group,
            group_power,
            unconfirmed,
            tuple(notes),
        )

    def _ignores(self, result: TransmitterResult, spec: Input) -> bool:
        formulas = self.ruleset.provisions[result.rule].formulas() if result.rule else ()
        reached = {name for formula in formulas for use in formula.uses for name in self.ruleset.reach[use.name]}
        return bool(reached) and spec.id not in reached

    def _fixed(self, result: TransmitterResult) -> Headroom:
        note = "The verdict does not follow from the power given, so there is nothing to solve for."
        unit = self.distance.unit
        return Headroom(result.name, result.passed, None, None, None, unit, None, None, result.unconfirmed, (note,))

    def _group_bound(
        self, index: int, trial: "_Trial", spec: Input, alone: PowerBound, notes: list[str]
    ) -> tuple[str | None, PowerBound | None]:
        tightest: tuple[str | None, PowerBound | None] = (None, None)
        for group, result in zip(self.bound.groups, self.evaluation.simultaneous, strict=True):
            if not any(index in indices for indices in group.antennas.values()):
                continue

            def passes(inputs: Inputs, group: BoundGroup = group) -> bool:
                return self._group_passes(group, index, inputs, trial)

            def passes_at(db: float) -> bool:
                return passes(trial.raised(spec, db))

            top = (tightest[1] or alone).margin_db
            if passes_at(top) and trial.holds_at(spec, tightest[1] or alone, passes):
                continue
            top += 0.01  # the margin was rounded down, and the power may lie above it
            low = next((db for db in (top - 3, top - 20, top - 100) if passes_at(db)), None)
            bound = None if low is None else trial.rounded(spec, _edge(low, top, passes_at, 1e-3), passes)
            if bound is None:
                notes.append(f"The group {result.name} does not pass however low this power is.")
                return result.name, None
            tightest = (result.name, bound)
        return tightest

    def _group_passes(self, group: BoundGroup, index: int, inputs: Inputs, trial: "_Trial") -> bool:
        only = self.evaluation.confirmed_only
        if not self._members:
            pairs = zip(self.evaluation.transmitters, self.bound.transmitters, strict=True)
            self._members = [Member(result.name, judge(self.ruleset, each, only)) for result, each in pairs]
        members = list(self._members)
        members[index] = Member(members[index].name, judge(self.ruleset, inputs, only))
        scope = group_scope(group, members)
        if not all(member.judged.decision.passed for member in scope.members()):
            return False
        return trial.noted(scope, decide(scope, self.ruleset.group))


class _Trial:
    """One transmitter with an input varied.

    Searching a band at every trial would be slow. Trials use a few of its points; an answer is then tried on the
    whole band, and if that finds a worse point, the point joins the few and the search runs again.
    """

    def __init__(self, ruleset: RuleSet, inputs: Inputs, confirmed_only: bool) -> None:
        self.ruleset, self.inputs, self.confirmed_only = ruleset, inputs, confirmed_only
        self.points: list[float] = []
        self.unconfirmed: list[str] = []
        self._latest: tuple[str, ...] = ()
        if span := inputs.span:
            spec = ruleset.names[span.name]
            assert isinstance(spec, Input)
            self.points = sorted({span.low, span.high, *landmarks(ruleset, spec, span.low, span.high)})

    def quick(self, inputs: Inputs) -> Decision:
        span = inputs.span
        tried = [inputs.changed(span.name, point) for point in self.points] if span else [inputs]
        return max((judge(self.ruleset, each, self.confirmed_only).decision for each in tried), key=lambda d: d.badness)

    def passes(self, inputs: Inputs) -> bool:
        judged = judge(self.ruleset, inputs, self.confirmed_only)
        if inputs.span and not judged.decision.passed and (point := judged.scope[inputs.span.name]) not in self.points:
            self.points.append(point)
        return self.noted(judged.scope, judged.decision)

    def noted(self, scope: Scope, decision: Decision) -> bool:
        """Whether it passed, remembering what it rested on in case it becomes an answer."""
        self._latest = unconfirmed_in(scope, decision)
        return decision.passed

    def stated(self, spec: Input) -> float:
        value = self.inputs.values[spec.id]
        assert isinstance(value, float)
        return value

    def raised(self, spec: Input, db: float) -> Inputs:
        return self.inputs.changed(spec.id, spec.measure.raised(self.stated(spec), db))

    def holds_at(self, spec: Input, bound: PowerBound, passes: Callable[[Inputs], bool]) -> bool:
        """Whether the bound passes as it would be entered. If it does, the answer rests on what that pass did."""
        entered = self.ruleset.units.get(bound.unit).convert(bound.value, spec.measure)
        held = passes(self.inputs.changed(spec.id, entered))
        self.unconfirmed += self._latest if held else ()
        return held

    def most_db(self, spec: Input) -> float | None:
        """The gain up to which every power passes: None if none does, infinity if all do."""

        def holds(db: float) -> bool:
            return self.quick(self.raised(spec, db)).passed

        for _ in range(20):
            bad = next((db for db in _POWER_SCAN_DB if not holds(db)), None)
            if bad is None or bad == _POWER_SCAN_DB[0]:
                return math.inf if bad is None else None
            margin = _edge(_POWER_SCAN_DB[_POWER_SCAN_DB.index(bad) - 1], bad, holds, 1e-10)
            if not self.points or self.passes(self.raised(spec, margin - 1e-6)):
                return margin
        return None

    def rounded(self, spec: Input, margin: float, passes: Callable[[Inputs], bool]) -> PowerBound | None:
        """The bound in the unit that was typed, rounded down until it passes."""
        typed = parse_quantity(self.inputs.typed[spec.id])
        unit: Unit = self.ruleset.units.find(typed.unit or typed.second_unit) or spec.measure
        exact = spec.measure.convert(spec.measure.raised(self.stated(spec), margin), unit)
        step = 0.01 if unit.decibels else _step(exact)
        for back in range(10):
            value = _floor(exact - back * step, step)
            if passes(self.inputs.changed(spec.id, unit.convert(value, spec.measure))):
                self.unconfirmed += self._latest
                # The margin is rounded by itself, so it too must be tried: a step's own edge may fail.
                shown = _floor(margin, 0.01)
                shown = shown if passes(self.raised(spec, shown)) else trim(shown - 0.01)
                return PowerBound(spec.key, value, unit.symbol, shown)
        return None

    def _distances(self, spec: Input, farthest: float) -> Iterator[float]:
        nearest = spec.at_least if spec.at_least is not None else farthest / 10**_DISTANCE_DECADES
        marks = landmarks(self.ruleset, spec, nearest, farthest)
        sweep = (farthest / 10 ** (n / _STEPS_A_DECADE) for n in range(_DISTANCE_DECADES * _STEPS_A_DECADE))
        # Half a unit is where a rounded distance steps.
        around = (mark + off + side * mark * 1e-6 for mark in marks for off in (-0.5, 0, 0.5) for side in (-1, 0, 1))
        return (each for each in sorted({nearest, *sweep, *around}) if nearest <= each <= farthest)

    def least_distance(self, spec: Input, farthest: float, notes: list[str]) -> tuple[float | None, float | None]:
        """The distance from which it always passes, and the one from which there is no verdict, if any."""

        def at(distance: float) -> Inputs:
            return self.inputs.changed(spec.id, distance)

        for _ in range(20):
            scan = [(distance, self.quick(at(distance))) for distance in self._distances(spec, farthest)]
            unjudged = None
            while scan and scan[-1][1].test is None:
                unjudged = scan.pop()
            if not scan or not scan[-1][1].passed:
                notes.append(
                    "There is no distance from which this power always passes." + self._beyond(unjudged, spec, scan)
                )
                return None, None
            start = max((index for index, (_, decision) in enumerate(scan) if not decision.passed), default=-1) + 1
            least = scan[start][0]
            if start:
                least = _edge(least, scan[start - 1][0], lambda d: self.quick(at(d)).passed, least * 1e-10)
                least = -_floor(-least, _step(least))
                least = least if self.quick(at(least)).passed else trim(least + _step(least))
            if all(self.passes(at(distance)) for distance in (*_rule_changes(scan[start:]), least)):
                self.unconfirmed += self._latest
                if unjudged:
                    notes.append(self._beyond(unjudged, spec, scan).strip())
                return least, unjudged[0] if unjudged else None
        notes.append("The least distance could not be confirmed.")
        return None, None

    def _beyond(self, unjudged: tuple[float, Decision] | None, spec: Input, scan: Sequence[object]) -> str:
        if unjudged is None or not scan:
            return ""
        why = _lacking(self.ruleset, unjudged[1].needs)
        return f" From {with_unit(plain(unjudged[0], _DIGITS), spec.unit)} there is no verdict {why}."


def _rule_changes(scan: Sequence[tuple[float, Decision]]) -> Iterator[float]:
    """The distances on either side of each change of rule, where a band is likeliest to fail again."""
    for (near, before), (far, after) in pairwise(scan):
        if before.test and after.test and before.test.rule is not after.test.rule:
            yield from (near, far)
