"""Leaving a transmitter out of the markets in which it is not sold."""

from collections.abc import Iterable
from dataclasses import replace

from rfexempt.engine.device import Device, Group, Transmitter, folded
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, abridged, listed, suggest


def sold_in(device: Device, ruleset: RuleSet) -> Device:
    """The device as it is sold in the rule set's market. A rule set that names no market judges every transmitter."""
    if not any(each.markets for each in device.transmitters):
        return device
    sold = [each for each in device.transmitters if _is_sold(each, ruleset)]
    left_out = [each for each in device.transmitters if not _is_sold(each, ruleset)]
    names = listed(abridged([each.name for each in left_out]))
    notes = [f"Left out in {ruleset.market}, as not sold there: {names}."] if left_out else []
    faults = []
    if not sold:
        message = f"no transmitter is sold in {ruleset.market}, so {ruleset.id} has nothing to judge ({names} left out)"
        hint = f'add {ruleset.market} to a transmitter\'s "markets", or take this rule set out'
        faults.append(Fault(left_out[0].place, message, hint, "market"))
    antennas = {_antenna(each) for each in sold}
    gone = {_antenna(each) for each in left_out} - antennas
    return replace(
        device,
        transmitters=tuple(replace(each, markets=()) for each in sold),
        simultaneous=device.simultaneous and tuple(_groups_without(device.simultaneous, gone, antennas)),
        left_out=tuple(each.name for each in left_out),
        notes=(*device.notes, *notes),
        faults=(*device.faults, *faults),
    )


def _is_sold(transmitter: Transmitter, ruleset: RuleSet) -> bool:
    everywhere = not transmitter.markets or ruleset.market == ruleset.id
    return everywhere or folded(ruleset.market) in map(folded, transmitter.markets)


def _antenna(transmitter: Transmitter) -> str:
    return transmitter.antenna or transmitter.name


def _groups_without(groups: Iterable[Group], gone: set[str], antennas: set[str]) -> Iterable[Group]:
    """A group that is left with one antenna is no group, unless that antenna is unknown and must be reported."""
    for group in groups:
        left = tuple(entry for entry in group.antennas if entry.text not in gone)
        if len(left) > 1 or left == group.antennas or any(entry.text not in antennas for entry in left):
            yield replace(group, antennas=left)


def unknown_markets(device: Device, known: Iterable[RuleSet]) -> list[Fault]:
    """A fault for each market that none of the known rule sets is for. No more of those are loaded than it takes."""
    unknown = {folded(name) for each in device.transmitters for name in each.markets}
    markets = []
    for ruleset in known if unknown else ():
        markets += [ruleset.market] if ruleset.market != ruleset.id else []
        if not (unknown := unknown - set(map(folded, markets))):
            break
    return [
        Fault(each.place, f'"{each.name}" names the unknown market "{name}"', suggest(name, markets), "market")
        for each in device.transmitters
        for name in each.markets
        if folded(name) in unknown
    ]
