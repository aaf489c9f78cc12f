"""The table of bounds: one for each transmitter, which holds in all its groups even when every row is used at once.

A transmitter's bound alone leaves no room for its neighbours. So each starts from the one value that all the members
of its groups can have together. Then one antenna after another takes up the room that is left: a band that is
milder than the worst on its antenna may rise until it is just as bad, since an antenna carries one band at a time.
Lastly, the device is judged with every row at its bound.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.bounds.safe_side import LEAST, MOST, Bound, SoughtInput
from rfexempt.engine.bounds.sought_input import with_values
from rfexempt.engine.bounds.subject_bounds import PositionBounds, ProfiledBound, figure_to_try, joint_bound
from rfexempt.engine.device import Device, Group, Transmitter
from rfexempt.engine.positions import positions_of
from rfexempt.engine.results.model import GroupResult
from rfexempt.rulesets.model import Level

Shares = dict[str, ProfiledBound]  # by the name of the transmitter, or of the group if the input is a group's


@dataclass(frozen=True)
class TableRow:
    """One transmitter, or one group if the input is a group's. `band` is its frequency as it was typed."""

    name: str
    antenna: str
    band: str
    bound: Bound


class Tables:
    """Makes the tables of one device. `solved` has its bounds in each rule set, reading and position.

    `overall` is the one value that all the varied transmitters can have together.
    """

    def __init__(self, device: Device, sought: SoughtInput, solved: Sequence[PositionBounds], overall: Bound) -> None:
        self.device, self.sought, self.solved, self.overall = device, sought, solved, overall
        self._full_shares: dict[PositionBounds, Shares] = {}

    def table(self, positions: Sequence[PositionBounds]) -> tuple[TableRow, ...]:
        """The greatest shares that pass together in these positions, or else the overall bound in every row."""
        self._full_shares |= {each: _full_shares(each) for each in positions if each not in self._full_shares}
        for shares_of in (self._full_shares.__getitem__, _even_shares):
            parts: dict[str, list[ProfiledBound]] = {}
            for each in positions:
                for name, share in shares_of(each).items():
                    parts.setdefault(name, []).append(share.in_unit(each.sought.spec, self.sought.spec))
            bounds = {name: joint_bound(self.sought, name, own).bound for name, own in parts.items()}
            if self._pass_together(bounds, positions):
                return tuple(self._rows(bounds))
        return tuple(self._rows({name: replace(self.overall, name=name) for name in bounds}))

    def with_bounds(self, device: Device, bounds: Mapping[str, Bound]) -> Device:
        """The device with the transmitters of these names at their bounds.

        Where any value passes but some value is needed, the less safe end of the input's range stands for them all.
        """
        spec = self.sought.spec
        ruleset = next(each.ruleset for each in self.solved if spec.key in each.ruleset.inputs)
        needed = any(spec.key in each.whole.needs for each in self.solved)
        subjects: list[Transmitter | Group] = [*device.transmitters, *(device.simultaneous or ())]
        by_position = any(entry.position for each in subjects for entry in each.entries if entry.key == spec.key)
        positions = positions_of(device) if by_position else ("",)
        for name, bound in bounds.items():
            figure = bound.value
            if figure is None and bound.unlimited and needed:
                figure = spec.at_least if bound.direction == LEAST else spec.at_most
            if figure is not None:
                device = with_values(device, ruleset, spec, dict.fromkeys(positions, figure), [name])
        return device

    def _pass_together(self, bounds: Mapping[str, Bound], positions: Sequence[PositionBounds]) -> bool:
        """Whether each transmitter and group that has a bound passes, with every row at its own."""
        all_alike = self.overall.found and all(e.found and e.value == self.overall.value for e in bounds.values())
        if all_alike or self.sought.spec.level == Level.GROUP:  # the overall bound is proved, and groups share no input
            return True
        unbounded = {name for name, bound in bounds.items() if not bound.found}
        for each in (each for each in positions if each.varied):
            device, only = self.with_bounds(each.evaluation.device, bounds), each.whole.confirmed_only
            verdicts = evaluate(device, each.ruleset, confirmed_only=only, beside=[each.ruleset]).verdicts
            for verdict, own in zip(verdicts, (*each.transmitters, *each.groups), strict=True):
                names = verdict.transmitters if isinstance(verdict, GroupResult) else [verdict.name]
                if not verdict.passed and own.bound.found and unbounded.isdisjoint(names):
                    return False
        return True

    def _rows(self, bounds: Mapping[str, Bound]) -> Iterator[TableRow]:
        if self.sought.spec.level == Level.GROUP:
            yield from (TableRow(name, "", "", bound) for name, bound in bounds.items())
            return
        keys = {key for each in self.solved for key, spec in each.ruleset.inputs.items() if spec.band}
        for each in (each for each in self.device.transmitters if each.name in bounds):
            band = ", ".join(dict.fromkeys(entry.text for entry in each.entries if entry.key in keys))
            yield TableRow(each.name, each.antenna, band, bounds[each.name])


def _even_shares(position: PositionBounds) -> Shares:
    """Each transmitter has the strictest of its own bound and its groups' bounds."""
    if position.sought.spec.level == Level.GROUP:
        return {each.bound.name: each for each in position.groups}
    rows = (_row(position, at, [position.groups[each] for each in _groups_of(position, at)]) for at in position.varied)
    return {each.bound.name: each for each in rows}


def _full_shares(position: PositionBounds) -> Shares:
    """The even shares, with each upper bound raised as far as the others leave room."""
    rows, transmitters = _even_shares(position), position.evaluation.device.transmitters
    found = {at: row for at in position.varied if (row := rows[transmitters[at].name]).bound.found}
    antennas: dict[str, list[int]] = {}
    for index, row in found.items():
        others = {at for group in _groups_of(position, index) for at in position.members_of(group)} - {index}
        if row.bound.direction == MOST and not row.bound.unlimited and not others.isdisjoint(position.varied):
            antennas.setdefault(transmitters[index].antenna or transmitters[index].name, []).append(index)
    members = position.members if antennas else []
    for indices in antennas.values():
        members = position.members_at({at: figure_to_try(*row[:2]) for at, row in found.items()}, members)
        by_group = [position.each_in_group(group, indices, members) for group in _groups_of(position, indices[0])]
        raised = {
            at: _row(position, at, list(own)) for at, own in zip(indices, zip(*by_group, strict=True), strict=True)
        }
        found = {at: row for at, row in raised.items() if row.bound.found and row.bound.direction == MOST}
        rows |= {row.bound.name: row for row in found.values()}
    return rows


def _groups_of(position: PositionBounds, index: int) -> list[int]:
    return [group for group in range(len(position.device.groups)) if index in position.members_of(group)]


def _row(position: PositionBounds, index: int, in_groups: list[ProfiledBound]) -> ProfiledBound:
    alone = position.transmitters[index]
    return joint_bound(position.sought, alone.bound.name, [alone, *in_groups])
