"""Inputs and groups given on the command line."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.engine.device import Device, Entry, Group, Transmitter
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, listed, named_place


def parse_settings(settings: Sequence[str]) -> tuple[Entry, ...]:
    """Read `key=value` words."""
    entries: dict[str, Entry] = {}
    for setting in settings:
        key, equals, text = (part.strip() for part in setting.partition("="))
        place = named_place(f'--set "{setting}"')
        if not equals or not key:
            raise InputError(Fault(place, "must be KEY=VALUE", 'for example --set "distance=5 mm"'))
        if key in entries:
            raise InputError(Fault(place, f'"{key}" is given twice', "keep one of them", "duplicate"))
        entries[key] = Entry(key, text, place)
    return tuple(entries.values())


def device_from_settings(entries: Sequence[Entry]) -> Device:
    """A quick question: one transmitter and no file."""
    place, own = named_place("--set"), {entry.key: entry.text for entry in entries}
    inputs = tuple(entry for entry in entries if entry.key not in ("name", "antenna"))
    return Device(place, (Transmitter(own.get("name") or "Transmitter", own.get("antenna", ""), inputs, place),))


def with_settings(device: Device, entries: Sequence[Entry], ruleset: RuleSet) -> Device:
    """Supply what the device lacks. What it gives itself stands, and a note says so."""
    transmitters, groups, notes = device.transmitters, device.simultaneous, list(device.notes)
    for entry in entries:
        if entry.key in ruleset.group.inputs:
            if groups is None and (default := _all_antennas(device)):
                groups = (default,)
            kept = ["a group"] if any(_gives(group, entry) for group in groups or ()) else []
            if groups:
                groups = tuple(g if _gives(g, entry) else replace(g, entries=(*g.entries, entry)) for g in groups)
        else:
            kept = [each.name for each in transmitters if _gives(each, entry)]
            # An input that only goes with another, as a measuring distance does, is for those that give the other.
            needs = spec.needs if (spec := ruleset.transmitter.inputs.get(entry.key)) else ()
            takers = [all(any(e.key == key for e in (*t.entries, *entries)) for key in needs) for t in transmitters]
            transmitters = tuple(
                replace(t, entries=(*t.entries, entry)) if not _gives(t, entry) and (takes or not any(takers)) else t
                for t, takes in zip(transmitters, takers, strict=True)
            )
        if kept:
            whom = "any transmitter" if len(kept) == len(transmitters) else listed(kept[:10])
            notes.append(f"{entry.place} was not used for {whom}: it only supplies what the file lacks.")
    return replace(device, transmitters=transmitters, simultaneous=groups, notes=tuple(notes))


def with_entries(device: Device, entries: Sequence[Entry]) -> Device:
    """Supply what the transmitters lack, where no rule set says more about the inputs."""
    completed = (
        replace(t, entries=(*t.entries, *(e for e in entries if not _gives(t, e)))) for t in device.transmitters
    )
    return replace(device, transmitters=tuple(completed))


def with_groups(device: Device, groups: Sequence[str]) -> Device:
    """Each of `groups` is antennas or transmitters joined by commas or +, or else "all" or "none"."""
    if not groups:
        return device
    names = dict.fromkeys(each.antenna or each.name for each in device.transmitters)
    antenna_of = {each.name: each.antenna or each.name for each in device.transmitters} | {name: name for name in names}
    made = []
    for text in groups:
        place, word = named_place(f'--simultaneous "{text}"'), text.strip().casefold()
        if word == "none" and len(groups) > 1:
            raise InputError(Fault(place, "contradicts the other --simultaneous", "keep one of them"))
        if word != "none":
            splits = [[part.strip() for part in re.split(sign, text)] for sign in (",", r" \+ ", r"\+", "[,+]")]
            parts = next((each for each in splits if len(each) > 1 and set(each) <= set(antenna_of)), splits[-1])
            members = list(names) if word == "all" else [antenna_of.get(part, part) for part in parts]
            made.append(Group(tuple(Entry("antenna", name, place) for name in members), (), place))
    notes = ("--simultaneous replaces the file's own groups.",) if device.simultaneous is not None else ()
    return replace(device, simultaneous=tuple(made), notes=(*device.notes, *notes))


def _gives(subject: Transmitter | Group, entry: Entry) -> bool:
    return any(own.key == entry.key for own in subject.entries)


def _all_antennas(device: Device) -> Group | None:
    names = dict.fromkeys(each.antenna for each in device.transmitters)
    if len(names) < 2 or "" in names:
        return None
    return Group(tuple(Entry("antenna", name, device.place) for name in names), (), device.place)
