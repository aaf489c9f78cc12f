"""The input whose bound is sought: finding it by its key, choosing who varies, and filling it in on a device."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from rfexempt.engine.binding import Inputs
from rfexempt.engine.device import Device, Entry, Group, Transmitter, folded
from rfexempt.language.numbers import plain, with_unit
from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import Input, Level, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, listed, named_place, suggest


def numeric_input(key: str, rulesets: Sequence[RuleSet]) -> Input:
    """The input as the first rule set that has it declares it. Raises InputError."""
    specs = [spec for each in rulesets for spec in each.inputs.values()]
    typed = "_".join(key.casefold().replace("-", " ").split())
    numeric = list(dict.fromkeys(spec.key for spec in specs if spec.type == "number"))
    named = [spec for spec in specs if spec.key == key] or [s for s in specs if typed in (s.key.casefold(), s.id)]
    if named and named[0].type == "number":
        return named[0]
    choices = f"ask for {listed(numeric, 'or')}"
    if named:
        raise InputError(Fault(None, f'"{named[0].key}" is not a number, so it has no bound', choices))
    hint = suggest(typed, numeric)
    message = f'"{key}" is not an input of {listed((each.id for each in rulesets), "or")}'
    raise InputError(Fault(None, message, hint if hint.endswith("?") else choices))


def gives(subject: Transmitter | Group, key: str) -> bool:
    return any(entry.key == key for entry in subject.entries)


def given_in_its_place(subject: Transmitter | Group, ruleset: RuleSet, key: str) -> list[str]:
    """The keys of the inputs that a subject gives, and that cannot be given together with this one."""
    others = (
        other for check in ruleset.input_checks if check.at_most_one and key in check.keys for other in check.keys
    )
    return [other for other in others if other != key and gives(subject, other)]


def varied_in(device: Device, ruleset: RuleSet, spec: Input, of: Sequence[str]) -> tuple[str, ...]:
    """The names of the transmitters in which the input varies. Raises InputError.

    They are those that `of` names, by their own name or their antenna's. Without `of` they are those that lack the
    input or, if none does, all of them.
    """
    if spec.level == Level.GROUP and of:
        raise InputError(Fault(named_place("--of"), f'"{spec.key}" is an input of groups', "leave --of out"))
    if spec.level == Level.GROUP:
        return ()
    able = [each for each in device.transmitters if not given_in_its_place(each, ruleset, spec.key)]
    if not of:
        return tuple(each.name for each in [each for each in able if not _states(each, ruleset, spec)] or able)
    named = {each.name for name in of for each in _named(device, name)}
    if not (varied := tuple(each.name for each in able if each.name in named)):
        message = f'{listed(of)} gives another input in place of "{spec.key}"'
        raise InputError(Fault(named_place("--of"), message, "ask for that input with --for"))
    return varied


def _states(transmitter: Transmitter, ruleset: RuleSet, spec: Input) -> bool:
    """Whether it gives the input, perhaps as the tolerance in a text such as "8±1 dBm"."""
    entries = _tolerances_apart(transmitter.entries, ruleset, spec) if spec.is_tolerance else transmitter.entries
    return any(entry.key == spec.key for entry in entries)


def _named(device: Device, name: str) -> list[Transmitter]:
    exact = [each for each in device.transmitters if name and name in (each.name, each.antenna)]
    alike = [
        each for each in device.transmitters if folded(name) in filter(None, map(folded, (each.name, each.antenna)))
    ]
    if not (found := exact or alike):
        known = [known for each in device.transmitters for known in (each.antenna, each.name) if known]
        raise InputError(
            Fault(named_place("--of"), f'no transmitter or antenna is named "{name}"', suggest(name, known))
        )
    return found


def completed(device: Device, ruleset: RuleSet, key: str, varied: Collection[str]) -> Device:
    """The device with some figure for the input wherever another that is given cannot stand without it."""
    needing = [each.key for each in ruleset.inputs.values() if key in each.needs]
    if not needing:
        return device
    spec = ruleset.inputs[key]
    stand_in = [Entry(key, spec.example or with_unit("1", spec.unit), device.place)]
    transmitters = (
        each.supplied(stand_in) if each.name in varied and any(gives(each, other) for other in needing) else each
        for each in device.transmitters
    )
    return replace(device, transmitters=tuple(transmitters))


def opened(inputs: Inputs, ruleset: RuleSet, spec: Input) -> Inputs:
    """The inputs, no longer lacking the one that is sought or another for which it can stand."""
    met = {check.keys[0] for check in ruleset.input_checks if not check.at_most_one and spec.key in check.keys}
    supplied = {spec.id, *(ruleset.inputs[key].id for key in met)}
    also = (ruleset.inputs[key].id for key in spec.needs if ruleset.inputs[key].id not in inputs.values)
    return inputs._replace(lacking=(*(name for name in inputs.lacking if name not in supplied), *also))


def with_values(
    device: Device, ruleset: RuleSet, spec: Input, values: Mapping[str, float], names: Collection[str] | None = None
) -> Device:
    """The device with the input at these values, by position, in the transmitters with these names or in its groups."""

    def filled_in(entries: Sequence[Entry], place: Place) -> tuple[Entry, ...]:
        others = (entry for entry in _tolerances_apart(entries, ruleset, spec) if entry.key != spec.key)
        return (
            *others,
            *(Entry(spec.key, _text(spec, figure), place, position=name) for name, figure in values.items()),
        )

    if spec.level == Level.GROUP:
        groups = (replace(each, entries=filled_in(each.entries, each.place)) for each in _groups_of(device))
        return replace(device, simultaneous=tuple(groups) or device.simultaneous)
    transmitters = (
        replace(each, entries=filled_in(each.entries, each.place))
        if (names is None or each.name in names) and not given_in_its_place(each, ruleset, spec.key)
        else each
        for each in device.transmitters
    )
    return replace(device, transmitters=tuple(transmitters))


def _groups_of(device: Device) -> Iterable[Group]:
    """Where a device says nothing of its groups, all its antennas transmit together."""
    if device.simultaneous is not None:
        return device.simultaneous
    antennas = dict.fromkeys(each.antenna for each in device.transmitters if each.antenna)
    entries = tuple(Entry("antenna", name, device.place) for name in antennas)
    return [Group(entries, (), device.place)] if len(entries) > 1 else []


def _text(spec: Input, figure: float) -> str:
    return with_unit(plain(figure, 15), spec.unit)


def _tolerances_apart(entries: Sequence[Entry], ruleset: RuleSet, spec: Input) -> Iterator[Entry]:
    """The entries with a text such as "8±1 dBm" as two, if the input is one of its halves. The other must be kept."""
    holders = {
        key: each for key, each in ruleset.inputs.items() if each.tolerance and spec.key in (key, each.tolerance)
    }
    readings = {}
    for entry in (each for each in entries if each.key in holders):
        with suppress(Unreadable):  # binding reports it
            readings[entry] = read_input(holders[entry.key], entry.text, ruleset.units)
    joined = {entry.key for entry, reading in readings.items() if reading.tolerance is not None}
    for entry in entries:
        if entry.key in joined and entry in readings and isinstance(figure := readings[entry].value, float):
            tolerance = ruleset.inputs[holders[entry.key].tolerance]
            yield replace(entry, text=_text(holders[entry.key], figure))
            yield replace(entry, key=tolerance.key, text=_text(tolerance, readings[entry].tolerance or 0.0))
        else:
            yield entry
