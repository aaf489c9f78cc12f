"""The least or most of any numeric input that passes, for each transmitter, group, position and market."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain

from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.markets import Assessment, alternatives_in, assess
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.bounds.safe_side import LEAST, MOST, Bound, SoughtInput
from rfexempt.engine.bounds.sought_input import completed, gives, numeric_input, varied_in, with_values
from rfexempt.engine.bounds.subject_bounds import PositionBounds, ProfiledBound, joint_bound
from rfexempt.engine.bounds.table import TableRow as TableRow
from rfexempt.engine.bounds.table import Tables
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Evaluation, provisional_in
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.markets import Markets, market_name
from rfexempt.rulesets.model import Input, Level, RuleSet
from rfexempt.support.errors import Fault, InputError, gathered, listed
from rfexempt.support.provisional import Provisional


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """The bounds under one rule set. Those of `transmitters` are for each alone.

    A group's bound, like a position's and the `overall` one, is for the same value in all the `varied` transmitters.
    `evaluation` is of the device as it stands, in which verdicts may lack the input. It has `passed` if there is
    a bound and, where the device states the input, it passes with that. If `readings_differ`, a document leaves open
    something that moves a bound: the strictest is given, and `evaluation` is of the reading that sets it.
    `notes` say what the rule set's bounds on this input do not cover.
    """

    evaluation: Evaluation = field(repr=False)
    input: Input = field(repr=False)
    transmitters: tuple[Bound, ...]
    simultaneous: tuple[Bound, ...]
    positions: tuple[Bound, ...]
    overall: Bound
    passed: bool
    readings_differ: bool = False
    varied: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    _solved: tuple[PositionBounds, ...] = field(default=(), repr=False, compare=False)  # in each reading and position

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
    def provisional(self) -> tuple[Provisional, ...]:
        return self.evaluation.provisional

    def device_at_bound(self) -> Device:
        """With the input at its position's bound in every varied transmitter. Unchanged if there is no bound."""
        if (overall := self.overall.value) is None or self.input.key not in self.ruleset.inputs:
            return self.device
        values = {each.name: overall if each.value is None else each.value for each in self.positions}
        return with_values(self.device, self.ruleset, self.input, values or {"": overall}, self.varied)

    @cached_property
    def at_bound(self) -> Evaluation:
        """The evaluation of that device."""
        only = self.evaluation.confirmed_only
        return evaluate(self.device_at_bound(), self.ruleset, confirmed_only=only, beside=[self.ruleset])


@dataclass(frozen=True)
class MarketBounds:
    """The bounds in every market. All but those in `by_market` are in the unit of the first set that has the input.

    `device` is whole, in the reading that sets the `overall` bound. `varied` names the transmitters that vary.
    """

    input: Input = field(repr=False)
    by_market: tuple[tuple[Bounds, ...], ...]
    markets: tuple[Bound, ...]
    overall: Bound
    device: Device = field(repr=False, kw_only=True)
    varied: tuple[str, ...] = field(default=(), kw_only=True)
    _tables: Tables = field(repr=False, compare=False, kw_only=True)
    _rules_dir: Folders = field(default=None, repr=False, kw_only=True)

    @property
    def sets(self) -> tuple[Bounds, ...]:
        return tuple(each for market in self.by_market for each in market)

    @property
    def passed(self) -> bool:
        return self.overall.found and all(any(each.passed for each in market) for market in self.by_market)

    @property
    def provisional(self) -> tuple[Provisional, ...]:
        return provisional_in(each.evaluation for each in self.sets)

    @cached_property
    def deciding(self) -> tuple[Bounds, ...]:
        """For each market, the rule set that gives its bound. Of several that do, one that is confirmed comes first."""

        def rank(whole: Bound, each: Bounds) -> tuple[bool, ...]:
            own, sets_it = each.overall, bool(whole.binds and whole.binds.ruleset == each.ruleset.id)
            same = (own.value, own.unlimited, own.holds_to) == (whole.value, whole.unlimited, whole.holds_to)
            return not own.found, not (same or sets_it), not each.passed, bool(own.unconfirmed)

        pairs = zip(self.by_market, self.markets, strict=True)
        return tuple(min(market, key=partial(rank, whole)) for market, whole in pairs)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the bounds do not cover. Where the markets differ in that, each sentence begins with its markets."""
        about = gathered((each.ruleset.market, text) for each in self.deciding for text in each.notes)
        everywhere = {each.ruleset.market for each in self.deciding}
        return tuple(
            text if {*own} == everywhere else f"{listed(dict.fromkeys(own))}: {text}" for text, own in about.items()
        )

    @cached_property
    def table(self) -> tuple[TableRow, ...]:
        """A bound for each varied transmitter. All may be used at once, in every group, position and market."""
        return self._table(self.deciding)

    @cached_property
    def market_tables(self) -> Mapping[str, tuple[TableRow, ...]]:
        """Likewise for each market by its name. All the rule sets that are for one market count in its table."""
        names = dict.fromkeys(each.ruleset.market for each in self.deciding)
        if len(names) == 1:
            return dict.fromkeys(names, self.table)
        return {name: self._table([each for each in self.deciding if each.ruleset.market == name]) for name in names}

    def at_table(self) -> Assessment:
        """The device with each varied transmitter at its own row of the table. Raises InputError."""
        if self.input.level == Level.GROUP:
            return self.at_overall()
        return self._assessed({row.name: row.bound for row in self.table})

    def at_overall(self) -> Assessment:
        """The device with the one overall bound in every varied transmitter. Raises InputError."""
        return self._assessed(dict.fromkeys(self.varied or [""], self.overall))

    def _assessed(self, bounds: Mapping[str, Bound]) -> Assessment:
        markets = [[each.ruleset for each in market] for market in self.by_market]
        only = self.sets[0].evaluation.confirmed_only
        device = self._tables.with_bounds(self.device, bounds)
        return assess(device, markets, confirmed_only=only, partial=True, rules_dir=self._rules_dir)

    def _table(self, sets: Sequence[Bounds]) -> tuple[TableRow, ...]:
        return self._tables.table([position for each in sets for position in each._solved])


def bounds_of(
    readings: Sequence[Device],
    markets: Markets,
    key: str,
    *,
    of: Sequence[str] = (),
    confirmed_only: bool = False,
    direction: str = "",
    rules_dir: Folders = None,
) -> MarketBounds:
    """The bounds that hold for every one of the `readings` of a device. Raises InputError."""
    choices = alternatives_in(markets, readings[0])
    if direction not in ("", LEAST, MOST):
        raise InputError(Fault(None, f'the direction "{direction}" is not "{LEAST}" or "{MOST}"'))
    rulesets = [each for market in choices for each in market]
    spec = numeric_input(key, rulesets)
    sought = SoughtInput(spec, direction or _declared_direction(spec.key, rulesets))
    declaring = next(each for each in rulesets if spec.key in each.inputs)
    varied = tuple(dict.fromkeys(name for device in readings for name in varied_in(device, declaring, spec, of)))
    sets, wholes, devices = {}, {}, dict[int, Device]()
    for ruleset in rulesets:
        own = [narrowed(device, ruleset, rulesets, rules_dir) for device in readings]
        filled = (completed(device, ruleset, spec.key, varied) for device in own)
        evaluations = [evaluate(each, ruleset, confirmed_only=confirmed_only, beside=rulesets) for each in filled]
        devices |= dict(zip(map(id, evaluations), readings, strict=True))
        asked = replace(sought, spec=ruleset.inputs.get(spec.key, spec))
        stated = any(_is_stated(each, spec.key, varied) for each in own)
        bounds, whole = _under_one_set(evaluations, asked, varied, stated)
        sets[ruleset] = replace(bounds, notes=_notes(ruleset, spec.key, rulesets))
        wholes[ruleset] = whole.in_unit(asked.spec, spec)
    by_market = [joint_bound(sought, market_name(market), [wholes[r] for r in market], True) for market in choices]
    overall = joint_bound(sought, "All markets", by_market)
    device = devices[id(overall.evaluation)]
    return MarketBounds(
        spec,
        tuple(tuple(sets[each] for each in market) for market in choices),
        tuple(each.bound for each in by_market),
        overall.bound,
        device=device,
        varied=varied,
        _tables=Tables(device, sought, [p for each in sets.values() for p in each._solved], overall.bound),
        _rules_dir=rules_dir,
    )


def _is_stated(device: Device, key: str, varied: Collection[str]) -> bool:
    by_transmitter = any(gives(each, key) for each in device.transmitters if each.name in varied)
    return by_transmitter or any(gives(each, key) for each in device.simultaneous or ())


def _declared_direction(key: str, rulesets: Sequence[RuleSet]) -> str:
    declared = [each.headroom for each in rulesets if each.headroom]
    if any(key == each.distance for each in declared):
        return LEAST
    return MOST if any(key in each.power for each in declared) else ""


def _notes(ruleset: RuleSet, key: str, beside: Sequence[RuleSet]) -> tuple[str, ...]:
    """The rule set's notes on a bound, except those that a set beside it makes needless."""
    families = {family for each in beside if each is not ruleset for family in each.families}
    return tuple(
        note.text for note in ruleset.bound_notes if note.input == key and families.isdisjoint(note.unless_with)
    )


def _under_one_set(
    readings: Sequence[Evaluation], sought: SoughtInput, varied: Collection[str], stated: bool
) -> tuple[Bounds, ProfiledBound]:
    """Of one device in each way that it may be read. What the readings have in common by name must pass in all."""
    transmitters, groups = dict[tuple[str, str], list[ProfiledBound]](), dict[tuple[str, str], list[ProfiledBound]]()
    solved: list[PositionBounds] = []
    for evaluation in readings:
        found = [PositionBounds(evaluation, name, sought, varied) for name in evaluation.positions or [""]]
        for each in chain(*zip(*(position.transmitters for position in found), strict=True)):
            transmitters.setdefault((each.bound.name, each.bound.position), []).append(each)
        for each in chain(*zip(*(position.groups for position in found), strict=True)):
            groups.setdefault((each.bound.name, each.bound.position), []).append(each)
        solved += found
    alike = [*transmitters.values(), *groups.values()]
    subjects = [_in_all_readings(sought, same) for same in alike]
    names = dict.fromkeys(name for each in readings for name in each.positions)
    positions = [joint_bound(sought, name, [s for s in subjects if s.bound.position in (name, "")]) for name in names]
    whole = joint_bound(sought, readings[0].device.name or "The device", positions or subjects)
    verdicts = [verdict for each in readings for verdict in each.verdicts] if stated else []
    bounds = Bounds(
        evaluation=whole.evaluation,
        input=sought.spec,
        transmitters=tuple(each.bound for each in subjects[: len(transmitters)]),
        simultaneous=tuple(each.bound for each in subjects[len(transmitters) :]),
        positions=tuple(each.bound for each in positions),
        overall=whole.bound,
        passed=whole.bound.found and all(each.passed or sought.spec.key in each.needs for each in verdicts),
        readings_differ=any(
            len(same) < len(readings) or len({(s.bound.value, s.bound.found) for s in same}) > 1 for same in alike
        ),
        varied=tuple(dict.fromkeys(each.evaluation.transmitters[at].name for each in solved for at in each.varied)),
        _solved=tuple(solved),
    )
    return bounds, whole


def _in_all_readings(sought: SoughtInput, same: Sequence[ProfiledBound]) -> ProfiledBound:
    if all(each.profile == same[0].profile for each in same):
        return same[0]
    whole = joint_bound(sought, same[0].bound.name, same)
    own = replace(whole.bound, position=same[0].bound.position, members=same[0].bound.members, binds=None)
    return whole._replace(bound=own, subject=same[0].subject)
