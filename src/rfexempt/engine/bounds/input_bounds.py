"""The least or most of any numeric input that passes, for each transmitter, group, position and market."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.markets import Markets, market_name
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.bounds.pass_ranges import converted
from rfexempt.engine.bounds.safe_side import LEAST, MOST, Bound, Question
from rfexempt.engine.bounds.sought_input import completed, is_stated, sought, with_values
from rfexempt.engine.bounds.subject_bounds import Position, Solved, together
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Evaluation
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault, InputError


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """Under one rule set. A group's bound, like a position's and the `overall` one, is for the same value in all.

    `evaluation` is of the device as it stands, in which verdicts may lack the input. It has `passed` if there is
    a bound and, where the device states the input, it passes with that. If `readings_differ`, a document leaves open
    something that moves a bound: the strictest is given, and `evaluation` is of the reading that sets it.
    """

    evaluation: Evaluation = field(repr=False)
    input: Input = field(repr=False)
    transmitters: tuple[Bound, ...]
    simultaneous: tuple[Bound, ...]
    positions: tuple[Bound, ...]
    overall: Bound
    passed: bool
    readings_differ: bool = False

    @property
    def device(self) -> Device:
        return self.evaluation.device

    @property
    def ruleset(self) -> RuleSet:
        return self.evaluation.ruleset

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.evaluation.warnings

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


def bounds_of(
    readings: Sequence[Device],
    markets: Markets,
    key: str,
    *,
    confirmed_only: bool = False,
    direction: str = "",
    rules_dir: Folders = None,
) -> MarketBounds:
    """The bounds that hold for every one of the `readings` of a device. Raises InputError."""
    choices = [(each,) if isinstance(each, RuleSet) else tuple(each) for each in markets]
    if not choices or not all(choices):
        raise InputError(Fault(readings[0].place, "no rule set is named"))
    if direction not in ("", LEAST, MOST):
        raise InputError(Fault(None, f'the direction "{direction}" is not "{LEAST}" or "{MOST}"'))
    rulesets = [each for market in choices for each in market]
    spec = sought(key, rulesets)
    question = Question(spec, direction or _declared(spec.key, rulesets))
    sets, solved = {}, {}
    for ruleset in rulesets:
        own = [narrowed(device, ruleset, rulesets, rules_dir) for device in readings]
        devices = (completed(device, ruleset, spec.key) for device in own)
        evaluations = [evaluate(each, ruleset, confirmed_only=confirmed_only, beside=rulesets) for each in devices]
        asked = replace(question, spec=sought(spec.key, [ruleset]) if spec.key in ruleset.inputs else spec)
        sets[ruleset], whole = _under_one_set(evaluations, asked, any(is_stated(each, spec.key) for each in own))
        solved[ruleset] = whole._replace(profile=converted(whole.profile, asked.spec.measure, spec.measure))
    each_market = [together(question, market_name(market), [solved[r] for r in market], True) for market in choices]
    return MarketBounds(
        spec,
        tuple(tuple(sets[each] for each in market) for market in choices),
        tuple(each.bound for each in each_market),
        together(question, "All markets", each_market).bound,
    )


def _declared(key: str, rulesets: Sequence[RuleSet]) -> str:
    varied = [each.headroom for each in rulesets if each.headroom]
    return LEAST if any(key == each.distance for each in varied) else MOST * any(key in each.power for each in varied)


def _under_one_set(readings: Sequence[Evaluation], question: Question, stated: bool) -> tuple[Bounds, Solved]:
    """Of one device in each way that it may be read. What they have in common by name must pass in all of them."""
    transmitters, groups = dict[tuple[str, str], list[Solved]](), dict[tuple[str, str], list[Solved]]()
    for evaluation in readings:
        found = [Position(evaluation, name, question) for name in evaluation.positions or [""]]
        for each in chain(*zip(*(position.transmitters for position in found), strict=True)):
            transmitters.setdefault((each.bound.name, each.bound.position), []).append(each)
        for each in chain(*zip(*(position.groups for position in found), strict=True)):
            groups.setdefault((each.bound.name, each.bound.position), []).append(each)
    alike = [*transmitters.values(), *groups.values()]
    subjects = [_in_all(question, same) for same in alike]
    names = dict.fromkeys(name for each in readings for name in each.positions)
    positions = [together(question, name, [s for s in subjects if s.bound.position in (name, "")]) for name in names]
    whole = together(question, readings[0].device.name or "The device", positions or subjects)
    verdicts = [verdict for each in readings for verdict in each.verdicts] if stated else []
    bounds = Bounds(
        evaluation=whole.evaluation,
        input=question.spec,
        transmitters=tuple(each.bound for each in subjects[: len(transmitters)]),
        simultaneous=tuple(each.bound for each in subjects[len(transmitters) :]),
        positions=tuple(each.bound for each in positions),
        overall=whole.bound,
        passed=whole.bound.found and all(each.passed or question.spec.key in each.needs for each in verdicts),
        readings_differ=any(
            len(same) < len(readings) or len({(s.bound.value, s.bound.found) for s in same}) > 1 for same in alike
        ),
    )
    return bounds, whole


def _in_all(question: Question, same: Sequence[Solved]) -> Solved:
    if all(each.profile == same[0].profile for each in same):
        return same[0]
    whole = together(question, same[0].bound.name, same)
    own = replace(whole.bound, position=same[0].bound.position, members=same[0].bound.members, binds=None)
    return whole._replace(bound=own, subject=same[0].subject)
