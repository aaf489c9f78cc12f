"""Narrowing a device to what one rule set reads, since one file serves the rule sets of several markets."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from rfexempt.engine.assessment.sold_in import sold_in, unknown_markets
from rfexempt.engine.device import Device, Entry
from rfexempt.language.quantities import Unreadable
from rfexempt.language.schema import unknown_key_hint
from rfexempt.rulesets.catalog import Folders, find_homes
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, RuleError, listed


def declared_by(keys: Collection[str], beside: Iterable[RuleSet] = (), rules_dir: Folders = None) -> set[str]:
    """Those of the keys that some known rule set declares, as an input or as its identifier."""
    return set(_declaring(keys, beside, rules_dir))


def _declaring(keys: Collection[str], beside: Iterable[RuleSet], rules_dir: Folders) -> dict[str, RuleSet]:
    """For each key, the first known rule set that declares it."""
    found: dict[str, RuleSet] = {}
    for ruleset in _known(beside, rules_dir) if keys else ():
        own = {*ruleset.inputs, *([ruleset.identifier.key] if ruleset.identifier else [])}
        found = dict.fromkeys(own.intersection(keys), ruleset) | found
        if found.keys() >= set(keys):
            break
    return found


def _known(beside: Iterable[RuleSet], rules_dir: Folders) -> Iterator[RuleSet]:
    """One at a time, so that no more are loaded than it takes."""
    yield from beside
    for home in find_homes(rules_dir).values():
        with suppress(RuleError):  # a draft of some other set must not stop this one
            yield home.load()


def narrowed(device: Device, ruleset: RuleSet, beside: Collection[RuleSet] = (), rules_dir: Folders = None) -> Device:
    """The device without the transmitters that are not sold in the set's market, and the inputs of other sets only.

    The options are given to every transmitter. What is left needs no other rule set, so a record of it replays alone.
    A key that no set declares stays, to be reported. `beside` are the sets that the device is being judged under.
    """
    if misspelt := unknown_markets(device, _known((ruleset, *beside), rules_dir)):
        everywhere = tuple(replace(each, markets=()) for each in device.transmitters)
        device = replace(device, transmitters=everywhere, faults=(*device.faults, *misspelt))
    return _own_inputs_only(sold_in(device, ruleset), ruleset, beside, rules_dir)


def _own_inputs_only(device: Device, ruleset: RuleSet, beside: Collection[RuleSet], rules_dir: Folders) -> Device:
    groups = device.simultaneous or ()
    given = [*(entry for each in device.transmitters for entry in each.entries), *device.options]
    given += [entry for group in groups for entry in group.entries]
    foreign = dict.fromkeys(entry.key for entry in given if entry.key not in ruleset.inputs)
    if not (foreign or device.options or device.identifiers):
        return device
    known = _declaring([*foreign, *(entry.key for entry in device.identifiers)], (ruleset, *beside), rules_dir)

    def own(entries: Iterable[Entry]) -> tuple[Entry, ...]:
        return tuple(entry for entry in entries if entry.key in ruleset.inputs or entry.key not in known)

    choices = [key for key, spec in ruleset.inputs.items() if spec.option]
    options = [entry for entry in device.options if entry.key in choices]
    faults = [_unknown_option(entry, choices, ruleset) for entry in own(device.options) if entry not in options]
    faults += [
        Fault(entry.place, f'unknown key "{entry.key}"', "no rule set has it as its identifier", "unknown-key")
        for entry in device.identifiers
        if entry.key not in known
    ]
    unread = [key for key in foreign if key in known]
    notes = [takes_no_account(ruleset, unread) + "."] if unread else []
    weighty = (entry.key for entry in given if entry.key in unread and _must_be_read(entry, known[entry.key]))
    return replace(
        device,
        transmitters=tuple(replace(t, entries=own(t.entries)).supplied(options) for t in device.transmitters),
        simultaneous=device.simultaneous and tuple(replace(group, entries=own(group.entries)) for group in groups),
        options=(),
        identifiers=(),
        notes=(*device.notes, *notes),
        faults=(*device.faults, *faults),
        overlooked=tuple(dict.fromkeys((*device.overlooked, *weighty))),
    )


def takes_no_account(ruleset: RuleSet, keys: Iterable[str]) -> str:
    quoted = listed(f'"{key}"' for key in keys)
    return f"{ruleset.id} takes no account of {quoted}"


def _must_be_read(entry: Entry, declaring: RuleSet) -> bool:
    """Whether passing over the entry may make a verdict too mild. One that only repeats the default cannot."""
    spec = declaring.inputs.get(entry.key)
    if spec is None or not spec.must_be_read:
        return False
    with suppress(Unreadable):
        return read_input(spec, entry.text, declaring.units).value != spec.default
    return True


def _unknown_option(entry: Entry, choices: list[str], ruleset: RuleSet) -> Fault:
    if entry.key in ruleset.inputs:
        hint = "it is an input: give it with each transmitter, or with --set"
    else:
        hint = unknown_key_hint(entry.key, choices) or f"{ruleset.id} has no options"
    return Fault(entry.key_place or entry.place, f'unknown option "{entry.key}"', hint, "unknown-key")
