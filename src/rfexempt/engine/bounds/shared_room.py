"""Bounds for single transmitters that hold in all their groups, even when every one of them is used at once.

A transmitter's bound alone leaves no room for its neighbours. So each starts from the one value that all the members
of its groups can have together. Then one antenna after another takes up the room that is left: a band that is
milder than the worst on its antenna may rise until it is just as bad, since an antenna carries one band at a time.
"""

from rfexempt.engine.bounds.safe_side import MOST
from rfexempt.engine.bounds.subject_bounds import PositionBounds, ProfiledBound, figure_to_try, joint_bound
from rfexempt.rulesets.model import Level

Rows = dict[str, ProfiledBound]  # by the name of the transmitter, or of the group if the input is a group's


def even_shares(position: PositionBounds) -> Rows:
    """Each transmitter has the strictest of its own bound and its groups' bounds."""
    if position.sought.spec.level == Level.GROUP:
        return {each.bound.name: each for each in position.groups}
    rows = (_row(position, at, [position.groups[each] for each in _groups_of(position, at)]) for at in position.varied)
    return {each.bound.name: each for each in rows}


def full_shares(position: PositionBounds) -> Rows:
    """The even shares, with each upper bound raised as far as the others leave room."""
    rows, transmitters = even_shares(position), position.evaluation.device.transmitters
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
