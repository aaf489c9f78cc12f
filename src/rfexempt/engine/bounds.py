"""The least or most of any numeric input that passes, for each transmitter, group, position and market."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from rfexempt.engine.binding import BoundGroup, Inputs, bind_device
from rfexempt.engine.briefs import briefs
from rfexempt.engine.decision import Decision
from rfexempt.engine.device import Device
from rfexempt.engine.evaluation import evaluate
from rfexempt.engine.grounds import unconfirmed_in
from rfexempt.engine.groups import Member
from rfexempt.engine.judged import judge
from rfexempt.engine.markets import Markets, market_name
from rfexempt.engine.other_sets import narrowed
from rfexempt.engine.results import Evaluation, Verdict
from rfexempt.engine.safe_side import LEAST, MOST, Bound, Question, Subject
from rfexempt.engine.sought_input import completed, is_stated, opened, rivals, sought, with_values
from rfexempt.engine.stretches import Profile, State, combined, constant, converted, stretch_at
from rfexempt.engine.sweeps import Sweep
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.model import Input, Level, RuleSet
from rfexempt.support.errors import Fault, InputError


class _Solved(NamedTuple):
    """A bound, with the profile that it came from."""

    bound: Bound
    profile: Profile
    subject: Subject | None


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """Under one rule set. A group's bound, like a position's and the `overall` one, is for the same value in all.

    `evaluation` is of the device as it stands, in which verdicts may lack the input.
    """

    evaluation: Evaluation = field(repr=False)
    input: Input = field(repr=False)
    transmitters: tuple[Bound, ...]
    simultaneous: tuple[Bound, ...]
    positions: tuple[Bound, ...]
    overall: Bound
    stated: bool

    @property
    def device(self) -> Device:
        return self.evaluation.device

    @property
    def ruleset(self) -> RuleSet:
        return self.evaluation.ruleset

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.evaluation.warnings

    @property
    def passed(self) -> bool:
        """Whether there is a bound and, if the device has `stated` figures for the input, it passes with them."""
        verdicts = self.evaluation.verdicts if self.stated else ()
        return self.overall.found and all(each.passed or self.input.key in each.needs for each in verdicts)

    def device_at_bound(self) -> Device:
        """With the input at its position's bound in every transmitter. Unchanged if there is no overall value."""
        if (overall := self.overall.value) is None or self.input.key not in self.ruleset.inputs:
            return self.device
        values = {each.name: overall if each.value is None else each.value for each in self.positions}
        return with_values(self.device, self.ruleset, self.input, values or {"": overall})

    @cached_property
    def at_bound(self) -> Evaluation:
        """The evaluation of that device."""
        only = self.evaluation.confirmed_only
        return evaluate(self.device_at_bound(), self.ruleset, confirmed_only=only, beside=[self.ruleset])


@dataclass(frozen=True)
class MarketBounds:
    """`markets` and `overall` are in the unit of the first rule set that has the input."""

    input: Input = field(repr=False)
    by_market: tuple[tuple[Bounds, ...], ...]
    markets: tuple[Bound, ...]
    overall: Bound

    @property
    def sets(self) -> tuple[Bounds, ...]:
        return tuple(each for market in self.by_market for each in market)

    @property
    def passed(self) -> bool:
        return self.overall.found and all(any(each.passed for each in market) for market in self.by_market)


def find_bounds(
    device: Device, ruleset: RuleSet, key: str, *, confirmed_only: bool = False, direction: str = ""
) -> Bounds:
    """The bounds of the input that a device file calls `key`, which the device may lack. Raises InputError.

    `direction` is "least" or "most". Without it, the rules show which side is the safe one.
    """
    return market_bounds(device, [ruleset], key, confirmed_only=confirmed_only, direction=direction).sets[0]


def market_bounds(
    device: Device,
    markets: Markets,
    key: str,
    *,
    confirmed_only: bool = False,
    direction: str = "",
    rules_dir: Folders = None,
) -> MarketBounds:
    """As find_bounds(). Each of `markets` is a rule set, or several of which any one is enough."""
    choices = [(each,) if isinstance(each, RuleSet) else tuple(each) for each in markets]
    if not choices or not all(choices):
        raise InputError(Fault(device.place, "no rule set is named"))
    if direction not in ("", LEAST, MOST):
        raise InputError(Fault(None, f'the direction "{direction}" is not "{LEAST}" or "{MOST}"'))
    rulesets = [each for market in choices for each in market]
    spec = sought(key, rulesets)
    question = Question(spec, direction or _declared(spec.key, rulesets))
    sets, solved = {}, {}
    for ruleset in rulesets:
        own = narrowed(device, ruleset, rulesets, rules_dir)
        evaluation = evaluate(
            completed(own, ruleset, spec.key), ruleset, confirmed_only=confirmed_only, beside=rulesets
        )
        asked = replace(question, spec=sought(spec.key, [ruleset]) if spec.key in ruleset.inputs else spec)
        sets[ruleset], whole = _under_one_set(evaluation, asked, is_stated(own, spec.key))
        solved[ruleset] = whole._replace(profile=converted(whole.profile, asked.spec.measure, spec.measure))
    each_market = [_together(question, market_name(market), [solved[r] for r in market], True) for market in choices]
    return MarketBounds(
        spec,
        tuple(tuple(sets[each] for each in market) for market in choices),
        tuple(each.bound for each in each_market),
        _together(question, "All markets", each_market).bound,
    )


def _declared(key: str, rulesets: Sequence[RuleSet]) -> str:
    varied = [each.headroom for each in rulesets if each.headroom]
    return LEAST if any(key == each.distance for each in varied) else MOST * any(key in each.power for each in varied)


def _under_one_set(evaluation: Evaluation, question: Question, stated: bool) -> tuple[Bounds, _Solved]:
    places = [evaluation.at(name) for name in evaluation.positions] or [evaluation]
    found = [_Position(each, question) for each in places]
    positions = [_together(question, each.name, [*each.transmitters, *each.groups]) for each in found]
    whole = _together(question, evaluation.device.name or "The device", positions)
    bounds = Bounds(
        evaluation=evaluation,
        input=question.spec,
        transmitters=tuple(each.bound for same in zip(*(p.transmitters for p in found), strict=True) for each in same),
        simultaneous=tuple(each.bound for same in zip(*(p.groups for p in found), strict=True) for each in same),
        positions=tuple(each.bound for each in positions) if evaluation.positions else (),
        overall=whole.bound,
        stated=stated,
    )
    return bounds, whole


def _together(question: Question, name: str, parts: Sequence[_Solved], any_one: bool = False) -> _Solved:
    """The bound with which all the parts pass, or any one of them."""
    profile = combined([each.profile for each in parts], min if any_one else max)
    bound = question.bound(name, "", profile)
    binding = None if bound.unlimited else _binding(bound, profile, parts)
    if bound.found:
        passing = [each for each in parts if each.bound.found]
        rests_on = [binding] if any_one and binding else passing
        bound = replace(bound, unconfirmed=tuple(dict.fromkeys(n for each in rests_on for n in each.bound.unconfirmed)))
    if binding is None:
        return _Solved(bound, profile, None)
    own = binding.bound
    return _Solved(replace(bound, binds=binding.subject, rule=own.rule, clause=own.clause), profile, binding.subject)


def _binding(bound: Bound, profile: Profile, parts: Sequence[_Solved]) -> _Solved | None:
    """The first part that stops passing where the whole does; or, if there is no bound, the first that has none."""
    if bound.value is None:
        return next((each for each in parts if not each.bound.found), None)
    onwards = profile if bound.direction == MOST else profile[::-1]
    sign = 1 if bound.direction == MOST else -1
    past = next(each for each in onwards if sign * each.low > sign * bound.value and each.state != State.PASSES)
    if past.state == State.OUTSIDE:
        return None
    point = past.low if bound.direction == MOST else past.high
    states = ((each, stretch_at(each.profile, bound.value), stretch_at(each.profile, point)) for each in parts)
    return next((each for each, at, after in states if at.state == State.PASSES != after.state), None)


class _Position:
    """The bounds of the transmitters and groups of a device in one position."""

    def __init__(self, evaluation: Evaluation, question: Question) -> None:
        self.question, self.ruleset, self.name = question, evaluation.ruleset, evaluation.transmitters[0].position
        spec, device = question.spec, bind_device(evaluation.device, self.ruleset, lenient=True)
        self.sweep = Sweep(self.ruleset, spec, evaluation.confirmed_only)
        self.reasons = [self._why_fixed(each) for each in device.transmitters]
        self.inputs = [
            each if reason else opened(each, self.ruleset, spec)
            for each, reason in zip(device.transmitters, self.reasons, strict=True)
        ]
        self.transmitters = list(self._transmitters(evaluation.transmitters))
        self.groups = [self._group(*pair) for pair in zip(device.groups, evaluation.simultaneous, strict=True)]

    def _why_fixed(self, inputs: Inputs) -> str:
        """Why the input is not one that a transmitter can vary."""
        spec = self.question.spec
        if spec.key not in self.ruleset.inputs:
            return f'{self.ruleset.id} takes no account of "{spec.key}".'
        if spec.level == Level.GROUP:
            return f'"{spec.key}" is an input of groups.'
        return next((f'It gives "{key}" in place of "{spec.key}".' for key in rivals(inputs, self.ruleset, spec)), "")

    def _fixed(self, verdict: Verdict, reason: str) -> _Solved:
        profile = constant(self.ruleset, verdict._decision)
        bound = self.question.bound(verdict.name, self.name, profile)
        reason = reason if verdict.passed else f"{reason} It does not pass."
        return self._solved(
            replace(bound, value=None, reason=reason, notes=(), unconfirmed=verdict.unconfirmed), profile
        )

    def _solved(self, bound: Bound, profile: Profile) -> _Solved:
        return _Solved(bound, profile, Subject(bound.name, self.name, self.ruleset.id))

    def _transmitters(self, verdicts: Sequence[Verdict]) -> Iterator[_Solved]:
        varied = [index for index, reason in enumerate(self.reasons) if not reason]
        profiles = dict(zip(varied, self.sweep.transmitters([self.inputs[index] for index in varied]), strict=True))
        bounds = {at: self.question.bound(verdicts[at].name, self.name, profiles[at]) for at in varied}
        points = {at: _tried_at(bounds[at], profiles[at]) for at in varied if bounds[at].found}
        there = [self.inputs[index].changed(self.question.spec.id, point) for index, point in points.items()]
        for index, brief in zip(points, briefs(self.ruleset, there, self.sweep.confirmed_only), strict=True):
            bounds[index] = _resting_on(bounds[index], brief.decision, brief.unconfirmed)
        for index, (verdict, reason) in enumerate(zip(verdicts, self.reasons, strict=True)):
            yield self._fixed(verdict, reason) if reason else self._solved(bounds[index], profiles[index])

    def _group(self, group: BoundGroup, verdict: Verdict) -> _Solved:
        spec, indices = self.question.spec, [index for each in group.antennas.values() for index in each]
        varied = [index for index in indices if not self.reasons[index]]
        if not varied and not (spec.level == Level.GROUP and spec.key in self.ruleset.inputs):
            return self._fixed(verdict, self.reasons[0] if spec.key not in self.ruleset.inputs else "No member has it.")
        if spec.level == Level.GROUP:
            group = replace(group, inputs=opened(group.inputs, self.ruleset, spec))
        alone = combined([self.transmitters[index].profile for index in indices])
        profile = self.sweep.group(group, self._members, varied, alone)
        bound = self.question.bound(verdict.name, self.name, profile)
        if bound.found:
            ((scope, decision),) = self.sweep.group_at(group, self._members, varied, [_tried_at(bound, profile)])
            scopes = (
                [(each.judged.scope, each.judged.decision) for each in scope.members()] if scope is not None else []
            )
            scopes[:0] = [(scope, decision)] if scope is not None and decision else []
            bound = _resting_on(bound, decision, [name for each in scopes for name in unconfirmed_in(*each)])
        return self._solved(bound, profile)

    @cached_property
    def _members(self) -> list[Member]:
        pairs = zip(self.transmitters, self.inputs, strict=True)
        return [Member(each.bound.name, judge(self.ruleset, own, self.sweep.confirmed_only)) for each, own in pairs]


def _tried_at(bound: Bound, profile: Profile) -> float:
    """The bound or, if it always passes, the end of the input's range on the side that is less safe."""
    if bound.value is not None:
        return bound.value
    passing = [each for each in profile if each.state == State.PASSES]
    return passing[-1].high if bound.direction == MOST else passing[0].low


def _resting_on(bound: Bound, decision: Decision | None, unconfirmed: Sequence[str]) -> Bound:
    """The bound with what the plain engine finds at it. One that does not pass there is not given."""
    if decision is None or decision.test is None or not decision.passed:
        return replace(bound, value=None, unlimited=False, notes=(), reason="The bound could not be confirmed.")
    rule = decision.test.rule
    return replace(bound, rule=rule.id, clause=rule.clause, unconfirmed=tuple(dict.fromkeys(unconfirmed)))
