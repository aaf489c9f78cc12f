"""The least or most of any numeric input that passes, for each transmitter, group, position and market."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain

from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.assessment.markets import Assessment, Markets, alternatives_in, assess, market_name
from rfexempt.engine.assessment.other_sets import narrowed
from rfexempt.engine.bounds.pass_ranges import converted
from rfexempt.engine.bounds.safe_side import LEAST, MOST, Bound, SoughtInput
from rfexempt.engine.bounds.shared_room import Rows, even_shares, full_shares
from rfexempt.engine.bounds.sought_input import completed, gives, numeric_input, varied_in, with_values
from rfexempt.engine.bounds.subject_bounds import PositionBounds, ProfiledBound, joint_bound
from rfexempt.engine.device import Device, Group, Transmitter
from rfexempt.engine.positions import positions_of
from rfexempt.engine.results.model import Evaluation, GroupResult, provisional_in
from rfexempt.rulesets.catalog import Folders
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
        return self._evaluated(self.device_at_bound())

    def _evaluated(self, device: Device) -> Evaluation:
        return evaluate(device, self.ruleset, confirmed_only=self.evaluation.confirmed_only, beside=[self.ruleset])

    @cached_property
    def _full_shares(self) -> list[Rows]:
        return list(map(full_shares, self._solved))


@dataclass(frozen=True)
class TableRow:
    """One transmitter, or one group if the input is a group's. `band` is its frequency as it was typed."""

    name: str
    antenna: str
    band: str
    bound: Bound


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
    _direction: str = field(default="", repr=False, kw_only=True)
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
        device = self._with_bounds(self.device, bounds)
        return assess(device, markets, confirmed_only=only, partial=True, rules_dir=self._rules_dir)

    def _with_bounds(self, device: Device, bounds: Mapping[str, Bound]) -> Device:
        """Where any value passes but some value is needed, the less safe end of the input's range stands for all."""
        spec, positions = self.input, positions_of(device) or ("",)
        ruleset = next(each.ruleset for each in self.sets if spec.key in each.ruleset.inputs)
        needed = any(spec.key in each.evaluation.needs for each in self.sets)
        for name, bound in bounds.items():
            figure = bound.value
            if figure is None and bound.unlimited and needed:
                figure = spec.at_least if bound.direction == LEAST else spec.at_most
            if figure is not None:
                by_position = positions if _is_by_position(device, spec.key) else ("",)
                device = with_values(device, ruleset, spec, dict.fromkeys(by_position, figure), [name])
        return device

    def _table(self, sets: Sequence[Bounds]) -> tuple[TableRow, ...]:
        """The fullest shares that pass when the device is judged with all of them, or else one value for all."""
        sought = SoughtInput(self.input, self._direction)
        ways: list[Callable[[Bounds], list[Rows]]] = [lambda each: each._full_shares, _even_shares]
        for shares_of in ways:
            parts: dict[str, list[ProfiledBound]] = {}
            for each in sets:
                for name, row in chain.from_iterable(rows.items() for rows in shares_of(each)):
                    parts.setdefault(name, []).append(_in_unit(row, each.input, self.input))
            bounds = {name: joint_bound(sought, name, own).bound for name, own in parts.items()}
            if self._pass_together(bounds, sets):
                break
        else:
            bounds = {name: replace(self.overall, name=name) for name in bounds}
        return tuple(self._rows(bounds))

    def _pass_together(self, bounds: Mapping[str, Bound], sets: Sequence[Bounds]) -> bool:
        """Whether each transmitter and group that has a bound passes, with every row at its own."""
        same = all(each.found and each.value == self.overall.value for each in bounds.values()) and self.overall.found
        if same or self.input.level == Level.GROUP:  # the overall bound is proved, and groups share no input
            return True
        unbounded = {name for name, bound in bounds.items() if not bound.found}
        for each in sets:
            bounded = {(own.name, own.position) for own in (*each.transmitters, *each.simultaneous) if own.found}
            for reading in {id(position.whole): position.whole for position in each._solved}.values():
                for verdict in (
                    each._evaluated(self._with_bounds(reading.device, bounds)).verdicts if each.varied else ()
                ):
                    names = verdict.transmitters if isinstance(verdict, GroupResult) else [verdict.name]
                    if (
                        not verdict.passed
                        and (verdict.name, verdict.position) in bounded
                        and unbounded.isdisjoint(names)
                    ):
                        return False
        return True

    def _rows(self, bounds: Mapping[str, Bound]) -> Iterator[TableRow]:
        if self.input.level == Level.GROUP:
            yield from (TableRow(name, "", "", bound) for name, bound in bounds.items())
            return
        keys = {key for each in self.sets for key, spec in each.ruleset.inputs.items() if spec.band}
        for each in (each for each in self.device.transmitters if each.name in bounds):
            band = ", ".join(dict.fromkeys(entry.text for entry in each.entries if entry.key in keys))
            yield TableRow(each.name, each.antenna, band, bounds[each.name])


def _even_shares(bounds: Bounds) -> list[Rows]:
    return list(map(even_shares, bounds._solved))


def _is_by_position(device: Device, key: str) -> bool:
    subjects: list[Transmitter | Group] = [*device.transmitters, *(device.simultaneous or ())]
    return any(entry.position for each in subjects for entry in each.entries if entry.key == key)


def _in_unit(found: ProfiledBound, own: Input, wanted: Input) -> ProfiledBound:
    return found._replace(profile=converted(found.profile, own.measure, wanted.measure))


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
    sets, wholes, devices = {}, {}, {}
    for ruleset in rulesets:
        own = [narrowed(device, ruleset, rulesets, rules_dir) for device in readings]
        filled = (completed(device, ruleset, spec.key, varied) for device in own)
        evaluations = [evaluate(each, ruleset, confirmed_only=confirmed_only, beside=rulesets) for each in filled]
        devices |= dict(zip(map(id, evaluations), readings, strict=True))
        asked = replace(sought, spec=ruleset.inputs.get(spec.key, spec))
        stated = any(_is_stated(each, spec.key, varied) for each in own)
        bounds, whole = _under_one_set(evaluations, asked, varied, stated)
        sets[ruleset] = replace(bounds, notes=_notes(ruleset, spec.key, rulesets))
        wholes[ruleset] = _in_unit(whole, asked.spec, spec)
    by_market = [joint_bound(sought, market_name(market), [wholes[r] for r in market], True) for market in choices]
    overall = joint_bound(sought, "All markets", by_market)
    return MarketBounds(
        spec,
        tuple(tuple(sets[each] for each in market) for market in choices),
        tuple(each.bound for each in by_market),
        overall.bound,
        device=devices[id(overall.evaluation)],
        varied=varied,
        _direction=sought.direction,
        _rules_dir=rules_dir,
    )


def _is_stated(device: Device, key: str, varied: Collection[str]) -> bool:
    transmitters = (each for each in device.transmitters if each.name in varied)
    return any(gives(each, key) for each in chain(transmitters, device.simultaneous or ()))


def _declared_direction(key: str, rulesets: Sequence[RuleSet]) -> str:
    declared = [each.headroom for each in rulesets if each.headroom]
    if any(key == each.distance for each in declared):
        return LEAST
    return MOST if any(key in each.power for each in declared) else ""


def _notes(ruleset: RuleSet, key: str, beside: Sequence[RuleSet]) -> tuple[str, ...]:
    """The rule set's notes on a bound, except those that a set beside it makes needless."""
    ids = (name for each in beside if each is not ruleset for name in (each.id, *each.revisions.values()))
    families = {name.partition("@")[0] for name in ids}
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
