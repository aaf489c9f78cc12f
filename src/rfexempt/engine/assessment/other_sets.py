"""Narrowing a device to what one rule set reads, since one file serves the rule sets of several markets."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from rfexempt.engine.device import Device, Entry
from rfexempt.language.schema import unknown_key_hint
from rfexempt.rulesets.catalog import Folders, find_homes
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, RuleError, listed


def declared_by(keys: Collection[str], beside: Iterable[RuleSet] = (), rules_dir: Folders = None) -> set[str]:
    """Those of the keys that some known rule set declares, as an input or as its identifier."""
    lacking = set(keys)
    for ruleset in _known(beside, rules_dir) if lacking else ():
        lacking -= {*ruleset.inputs, *([ruleset.identifier.key] if ruleset.identifier else [])}
        if not lacking:
            break
    return set(keys) - lacking


def _known(beside: Iterable[RuleSet], rules_dir: Folders) -> Iterator[RuleSet]:
    """One at a time, so that no more are loaded than it takes."""
    yield from beside
    for home in find_homes(rules_dir).values():
        with suppress(RuleError):  # a draft of some other set must not stop this one
            yield home.load()


def narrowed(device: Device, ruleset: RuleSet, beside: Collection[RuleSet] = (), rules_dir: Folders = None) -> Device:
    """Without the inputs that only other rule sets declare, and with the options given to every transmitter.

    What is left needs no other rule set, so a record of it replays alone. A key that no set declares stays,
    to be reported. `beside` are the sets that the device is being judged under.
    """
    groups = device.simultaneous or ()
    given = [*(entry for each in device.transmitters for entry in each.entries), *device.options]
    given += [entry for group in groups for entry in group.entries]
    strange = dict.fromkeys(entry.key for entry in given if entry.key not in ruleset.inputs)
    if not (strange or device.options or device.identifiers):
        return device
    known = declared_by([*strange, *(entry.key for entry in device.identifiers)], (ruleset, *beside), rules_dir)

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
    unread = [f'"{key}"' for key in strange if key in known]
    notes = [f"{ruleset.id} takes no account of {listed(unread)}."] if unread else []
    return replace(
        device,
        transmitters=tuple(replace(t, entries=own(t.entries)).supplied(options) for t in device.transmitters),
        simultaneous=device.simultaneous and tuple(replace(group, entries=own(group.entries)) for group in groups),
        options=(),
        identifiers=(),
        notes=(*device.notes, *notes),
        faults=(*device.faults, *faults),
    )


def _unknown_option(entry: Entry, choices: list[str], ruleset: RuleSet) -> Fault:
    if entry.key in ruleset.inputs:
        hint = "it is an input: give it with each transmitter, or with --set"
    else:
        hint = unknown_key_hint(entry.key, choices) or f"{ruleset.id} has no options"
    return Fault(entry.key_place or entry.place, f'unknown option "{entry.key}"', hint, "unknown-key")
