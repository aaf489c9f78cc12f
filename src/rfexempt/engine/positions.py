"""Positions of use. Any input may differ by position, and each position is judged as a device of its own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from rfexempt.engine.device import Device, Entry, Group, Transmitter, folded
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault, listed

MOST_POSITIONS = 100


def _subjects(device: Device) -> list[Transmitter | Group]:
    return [*device.transmitters, *(device.simultaneous or ())]


def _entries(device: Device) -> Iterator[Entry]:
    return (entry for subject in _subjects(device) for entry in subject.entries if entry.position)


def positions_of(device: Device) -> tuple[str, ...]:
    """The positions, in the order in which they are first named. Empty if no input is given by position."""
    return tuple(dict.fromkeys(entry.position for entry in _entries(device)))


def at_position(device: Device, name: str) -> Device:
    """The device as it is in one position, with no trace of the others."""

    def there(entries: tuple[Entry, ...]) -> tuple[Entry, ...]:
        return tuple(replace(e, position="") if e.position else e for e in entries if e.position in ("", name))

    groups = device.simultaneous and tuple(replace(each, entries=there(each.entries)) for each in device.simultaneous)
    transmitters = tuple(replace(each, entries=there(each.entries)) for each in device.transmitters)
    return replace(device, transmitters=transmitters, simultaneous=groups)


def position_faults(device: Device, ruleset: RuleSet) -> list[Fault]:
    """The faults that would let a position, or an input in one position, be skipped by accident."""
    positions = positions_of(device)
    if len(positions) > MOST_POSITIONS:
        return [Fault(device.place, f"there are more positions than the limit of {MOST_POSITIONS}")]
    spellings: dict[str, str] = {}
    for entry in _entries(device):
        if (usual := spellings.setdefault(folded(entry.position), entry.position)) != entry.position:
            message = f'the positions "{usual}" and "{entry.position}" differ only in how they are typed'
            return [Fault(entry.place, message, "spell them alike, or name them apart", "position")]
    return [fault for subject in _subjects(device) for fault in _skipped(subject, positions, ruleset.inputs)]


def _skipped(subject: Transmitter | Group, positions: tuple[str, ...], specs: Mapping[str, Input]) -> Iterator[Fault]:
    by_key: dict[str, list[Entry]] = {}
    for entry in subject.entries:
        if entry.position:
            by_key.setdefault(entry.key, []).append(entry)
    named = {entry.position for entries in by_key.values() for entry in entries}
    who = f'"{subject.name}"' if isinstance(subject, Transmitter) else "the group"
    for key, entries in by_key.items():
        given, spec = {entry.position for entry in entries}, specs.get(key)
        # A figure such as a measurement may exist for some positions only, but a default must not fill in unseen.
        must = spec is not None and (spec.required or spec.default is not None)
        if lacking := [f'"{name}"' for name in positions if name not in (given if must else named)]:
            message = f'{who} gives "{key}" by position, but not for {listed(lacking)}'
            hint = "name every position, or give one value for all of them"
            yield Fault(entries[0].key_place or entries[0].place, message, hint, "position")
