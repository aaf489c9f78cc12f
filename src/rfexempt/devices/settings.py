"""Inputs, options and groups given on the command line."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.engine.device import Device, Entry, Group, Transmitter, entries_of
from rfexempt.language.yaml_nodes import parse_document
from rfexempt.rulesets.model import Level, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, Source, listed, named_place


def parse_settings(settings: Sequence[str], flag: str = "--set") -> tuple[Entry, ...]:
    """Read `key=value` words."""
    entries: dict[str, list[Entry]] = {}
    for setting in settings:
        key, equals, text = (part.strip() for part in setting.partition("="))
        place = named_place(f'{flag} "{setting}"')
        if not equals or not key:
            hint = 'for example --set "distance=5 mm"' if flag == "--set" else ""
            raise InputError(Fault(place, "must be KEY=VALUE", hint))
        if key in entries:
            raise InputError(Fault(place, f'"{key}" is given twice', "keep one of them", "duplicate"))
        entries[key] = typed_entries(key, text, place)
    return tuple(entry for each in entries.values() for entry in each)


def typed_entries(key: str, text: str, place: Place) -> list[Entry]:
    """What one text gives: an entry or, for {Front: 5 mm, Back: 0 mm}, one for each position. Raises InputError."""
    if not text.lstrip().startswith("{"):
        return [Entry(key, text, place)]
    faults: list[Fault] = []
    try:
        node = parse_document(Source(str(place), text), faults)
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(Fault(place, faults[0].message, "give positions as {Front: 5 mm, Back: 0 mm}"))
    return [replace(each, place=place, key_place=None) for each in entries_of(key, node, place)]


def reviewer(name: str | None) -> str | None:
    """Tidy the name of the person who reviewed a document. Raises InputError if it is blank."""
    if name is not None and not name.strip():
        raise InputError(Fault(named_place("--reviewed-by"), "needs a name", 'for example --reviewed-by "Your Name"'))
    return name and " ".join(name.split())


def device_from_settings(entries: Sequence[Entry]) -> Device:
    """A quick question: one transmitter and no file."""
    place, own = named_place("--set"), {entry.key: entry.text for entry in entries}
    inputs = tuple(entry for entry in entries if entry.key not in ("name", "antenna"))
    return Device(place, (Transmitter(own.get("name") or "Transmitter", own.get("antenna", ""), inputs, place),))


def with_settings(device: Device, entries: Sequence[Entry], *rulesets: RuleSet) -> Device:
    """Supply what the device lacks. What it gives itself stands, and a note says so."""
    specs = {key: spec for ruleset in reversed(rulesets) for key, spec in ruleset.inputs.items()}
    keys = dict.fromkeys(entry.key for entry in entries)
    for key in keys:
        given, spec = tuple(entry for entry in entries if entry.key == key), specs.get(key)
        if _gives(device.options, key):
            kept = "any transmitter"
        elif spec and spec.option and not any(_gives(each.entries, key) for each in device.transmitters):
            device, kept = replace(device, options=(*device.options, *given)), ""
        elif spec and spec.level == Level.GROUP:
            device, kept = _supply_groups(device, given)
        else:
            device, kept = _supply_transmitters(device, given, [k for k in spec.needs if k not in keys] if spec else [])
        if kept:
            note = f"{given[0].place} was not used for {kept}: it only supplies what the file lacks."
            device = replace(device, notes=(*device.notes, note))
    return device


def _supply_groups(device: Device, given: tuple[Entry, ...]) -> tuple[Device, str]:
    """Also gives whom the entries were not used for."""
    key, groups = given[0].key, device.simultaneous
    if groups is None and (default := _all_antennas(device)):
        groups = (default,)
    kept = "a group" if any(_gives(group.entries, key) for group in groups or ()) else ""
    if groups:
        groups = tuple(g if _gives(g.entries, key) else replace(g, entries=(*g.entries, *given)) for g in groups)
    return replace(device, simultaneous=groups), kept


def _supply_transmitters(device: Device, given: tuple[Entry, ...], needs: list[str]) -> tuple[Device, str]:
    """An input that `needs` others, as a measuring distance does, is for the transmitters that give those."""
    transmitters = device.transmitters
    kept = [each.name for each in transmitters if _gives(each.entries, given[0].key)]
    takers = [all(_gives(each.entries, key) for key in needs) for each in transmitters]
    supplied = (
        t.supplied(given) if takes or not any(takers) else t for t, takes in zip(transmitters, takers, strict=True)
    )
    whom = "any transmitter" if kept and len(kept) == len(transmitters) else listed(kept[:10])
    return replace(device, transmitters=tuple(supplied)), whom


def with_entries(device: Device, entries: Sequence[Entry]) -> Device:
    """Supply what the transmitters lack, where no rule set says more about the inputs."""
    return replace(device, transmitters=tuple(each.supplied(entries) for each in device.transmitters))


def with_options(device: Device, options: Sequence[str]) -> Device:
    """`options` are KEY=VALUE words. Like --rules, they override the file's own, and a note says so."""
    picked = {entry.key: entry for entry in parse_settings(options, "--option")}
    if not picked:
        return device
    own = [*device.options, *(entry for each in device.transmitters for entry in each.entries)]
    overridden = (each for each in own if each.key in picked and each.text != picked[each.key].text)
    notes = dict.fromkeys(
        f"{picked[each.key].place} overrides the file's own choice, {each.text}." for each in overridden
    )

    def others(entries: Sequence[Entry]) -> tuple[Entry, ...]:
        return tuple(each for each in entries if each.key not in picked)

    return replace(
        device,
        transmitters=tuple(replace(each, entries=others(each.entries)) for each in device.transmitters),
        options=(*others(device.options), *picked.values()),
        notes=(*device.notes, *notes),
    )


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


def _gives(entries: Sequence[Entry], key: str) -> bool:
    return any(entry.key == key for entry in entries)


def _all_antennas(device: Device) -> Group | None:
    names = dict.fromkeys(each.antenna for each in device.transmitters)
    if len(names) < 2 or "" in names:
        return None
    return Group(tuple(Entry("antenna", name, device.place) for name in names), (), device.place)
