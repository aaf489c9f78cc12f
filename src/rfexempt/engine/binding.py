"""Reading a device's entries as the inputs that a rule set declares, and forming its groups."""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any, NamedTuple

from rfexempt.engine.device import Device, Entry, Group, Transmitter, folded
from rfexempt.engine.missing import MissingInput, asked_once
from rfexempt.language.quantities import Unreadable
from rfexempt.language.schema import unknown_key_hint
from rfexempt.rulesets.inputs import Reading, read_input
from rfexempt.rulesets.model import Input, InputCheck, Level, NamedBand, RuleSet, Scalar
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, Place, in_file_order, listed, suggest


class Span(NamedTuple):
    """The input that was given as a band, by its name in formulas, and the band's ends."""

    name: str
    low: float
    high: float


class Inputs(NamedTuple):
    """`values` holds what was given, by its name in formulas and in its declared unit. Defaults are not in it.

    `open_ended` names the inputs that were given as ">X", whose value here is X. `lacking` names inputs that the
    rule set demands, where their absence was let through so as to be asked for with the verdict. `working` says how
    a value follows from what was `typed`, as in "1 ms / 8 ms = 12.5 %". `named_band` is the band, if one was named.
    """

    values: Mapping[str, Scalar]
    typed: Mapping[str, str] = {}
    span: Span | None = None
    open_ended: tuple[str, ...] = ()
    lacking: tuple[str, ...] = ()
    working: Mapping[str, str] = {}
    named_band: NamedBand | None = None

    def changed(self, name: str, value: Any) -> "Inputs":
        """The same with one figure in place of what was given, be that a band or ">X"."""
        span = None if self.span and self.span.name == name else self.span
        open_ended = self.open_ended and tuple(each for each in self.open_ended if each != name)
        lacking = self.lacking and tuple(each for each in self.lacking if each != name)
        values = {**self.values, name: value}
        return Inputs(values, self.typed, span, open_ended, lacking, self.working, self.named_band)

    def at(self, figures: Mapping[str, Any]) -> "Inputs":
        """The same with several inputs changed."""
        return reduce(lambda inputs, pair: inputs.changed(*pair), figures.items(), self)


class BoundGroup(NamedTuple):
    """A simultaneous group. `antennas` gives, for each antenna, the indices of its transmitters in the device."""

    antennas: Mapping[str, tuple[int, ...]]
    inputs: Inputs
    place: Place


class BoundDevice(NamedTuple):
    transmitters: tuple[Inputs, ...]
    groups: tuple[BoundGroup, ...]
    notes: tuple[str, ...]


def bind_inputs(
    entries: Iterable[Entry],
    ruleset: RuleSet,
    level: Level,
    subject: str,
    place: Place,
    faults: list[Fault],
    lenient: bool = False,
) -> Inputs:
    """Read one transmitter's or group's entries, and add what is wrong with them to `faults`.

    If `lenient`, a required input that is missing is no fault: it is listed in the result's `lacking`.
    """
    specs = (ruleset.group if level == Level.GROUP else ruleset.transmitter).inputs
    given: dict[str, Entry] = {}
    readings: dict[str, tuple[Entry, Reading]] = {}
    for entry in entries:
        spec = specs.get(entry.key)
        if spec is None:
            hint = unknown_key_hint(entry.key, [*specs, *(["name", "antenna"] if level != Level.GROUP else [])])
            faults.append(Fault(entry.key_place or entry.place, f'unknown key "{entry.key}"', hint, "unknown-key"))
            continue
        if given.setdefault(entry.key, entry) is not entry:
            faults.append(Fault(entry.place, f'"{entry.key}" is given twice', "keep one of them", "duplicate"))
        try:
            readings[spec.id] = entry, read_input(spec, entry.text, ruleset.units)
        except Unreadable as error:
            faults.append(Fault(entry.place, f"{entry.key}: {error.message}", error.hint))
    for entry, reading in list(readings.values()):
        if reading.tolerance is not None:  # "8±1 dBm" gives two inputs
            target = specs[specs[entry.key].tolerance]
            faults += _tolerance_faults(entry, reading.tolerance, target, given)
            readings[specs[entry.key].id] = entry, reading._replace(working="")
            readings[target.id] = entry, Reading(reading.tolerance, working=reading.working)
    checks = ruleset.input_checks if level == Level.TRANSMITTER else ()
    faults += _mismatches(given, specs, checks, subject)
    lacking = list(_lacking(given, specs, checks))
    if not lenient:
        faults += [MissingInput.of(spec, subject, place, f"{subject} {how}") for spec, how in lacking]
    return _inputs_from(readings, tuple(spec.id for spec, _ in lacking if lenient))


def _inputs_from(readings: Mapping[str, tuple[Entry, Reading]], lacking: tuple[str, ...]) -> Inputs:
    values, typed, working, open_ended = {}, {}, {}, []
    span = named_band = None
    for name, (entry, reading) in readings.items():
        values[name], typed[name] = reading.value, entry.text
        if reading.top is not None and isinstance(reading.value, float):
            span = Span(name, reading.value, reading.top)
        if reading.open_ended:
            open_ended.append(name)
        if reading.working:
            working[name] = reading.working
        named_band = reading.band or named_band
    return Inputs(values, typed, span, tuple(open_ended), lacking, working, named_band)


def _tolerance_faults(entry: Entry, decibels: float, target: Input, given: Mapping[str, Entry]) -> Iterable[Fault]:
    if target.key in given:
        message = f'{entry.key}: "{entry.text}" holds a tolerance, and "{target.key}" gives one too'
        yield Fault(entry.place, message, "keep one of them, so that it is applied once", "conflict")
    elif target.at_most is not None and decibels > target.at_most:
        yield Fault(entry.place, f'{entry.key}: the tolerance in "{entry.text}" is out of bounds')


def _mismatches(
    given: Mapping[str, Entry], specs: Mapping[str, Input], checks: Iterable[InputCheck], subject: str
) -> Iterable[Fault]:
    """The faults of inputs that need another beside them, or that exclude each other."""
    for key, entry in given.items():
        for other in specs[key].needs:
            if other not in given:
                message = f'{subject} gives "{key}" without "{other}"'
                yield MissingInput.of(specs[other], subject, entry.place, message)
    for check in checks:
        present = [key for key in check.keys if key in given]
        if check.at_most_one and len(present) > 1:
            entry = given[present[1]]
            message = f"{subject} gives {listed(present)}, which conflict"
            yield Fault(entry.key_place or entry.place, message, "keep one of them", "conflict")


def _lacking(
    given: Mapping[str, Entry], specs: Mapping[str, Input], checks: Iterable[InputCheck]
) -> Iterable[tuple[Input, str]]:
    """Each input that is demanded and not given, with the words that say so."""
    yield from ((spec, f'lacks "{key}"') for key, spec in specs.items() if spec.required and key not in given)
    for check in checks:
        if not check.at_most_one and not any(key in given for key in check.keys):
            yield specs[check.keys[0]], f"needs one of {listed(check.keys, 'or')}"


def bind_device(device: Device, ruleset: RuleSet, lenient: bool = False) -> BoundDevice:
    """Raises InputError with every fault of the device at once. The device must be in one position."""
    faults = list(device.faults)
    if not device.transmitters and not faults:
        faults.append(Fault(device.place, "there are no transmitters"))
    inputs = tuple(
        bind_inputs(each.entries, ruleset, Level.TRANSMITTER, f'"{each.name}"', each.place, faults, lenient)
        for each in device.transmitters
    )
    antennas = _antennas(device.transmitters, faults)
    named = {each.antenna: antennas[each.antenna] for each in device.transmitters if each.antenna}
    notes = list(device.notes)
    if device.simultaneous is not None:
        groups = tuple(_bind_group(group, antennas, ruleset, faults, lenient) for group in device.simultaneous)
        grouped = {name for group in groups for name in group.antennas}
        if groups and (alone := [name for name in antennas if name not in grouped]):
            notes.append(f"In no simultaneous group, and so taken to transmit alone: {listed(alone)}.")
    else:
        groups = (BoundGroup(named, Inputs({}), device.place),) if len(named) > 1 else ()
        notes += _unassessed(device.transmitters)
    for group in groups:
        if len(group.antennas) > limits.GROUP_ANTENNAS:
            faults.append(Fault(group.place, f"a group has more antennas than the limit of {limits.GROUP_ANTENNAS:,}"))
    if faults:
        raise InputError(*asked_once(in_file_order(faults)))
    return BoundDevice(inputs, groups, tuple(notes))


def _unassessed(transmitters: tuple[Transmitter, ...]) -> list[str]:
    """The warning about transmitters that name no antenna, and so are in no group."""
    loose = [each.name for each in transmitters if not each.antenna]
    if len(transmitters) < 2 or not loose:
        return []
    if len(loose) == len(transmitters):
        return ["Simultaneous transmission was not assessed: no transmitter names its antenna."]
    return [f"Simultaneous transmission was not assessed for those that name no antenna: {listed(loose)}."]


def _antennas(transmitters: tuple[Transmitter, ...], faults: list[Fault]) -> dict[str, tuple[int, ...]]:
    """The indices of each antenna's transmitters. One that names no antenna stands under its own name."""
    by_name: dict[str, Transmitter] = {}
    spellings: dict[str, str] = {}
    antennas: dict[str, list[int]] = {}
    for index, each in enumerate(transmitters):
        if (first := by_name.setdefault(each.name, each)) is not each:
            message = f'the name "{each.name}" is already used at {first.place.file_and_line}'
            faults.append(Fault(each.place, message, "give each transmitter its own name", "duplicate"))
        if each.antenna:
            # Read as two antennas, one of them could be left out of a group unnoticed.
            usual = spellings.setdefault(folded(each.antenna), each.antenna)
            if usual != each.antenna:
                message = f'the antennas "{usual}" and "{each.antenna}" differ only in how they are typed'
                faults.append(Fault(each.place, message, "spell them alike, or name them apart"))
            antennas.setdefault(each.antenna, []).append(index)
    for index, each in enumerate(transmitters):
        if not each.antenna:
            if each.name in antennas and by_name[each.name] is each:
                faults.append(
                    Fault(each.place, f'"{each.name}" is also the name of an antenna', 'give it an "antenna"')
                )
            antennas.setdefault(each.name, [index])
    return {name: tuple(indices) for name, indices in antennas.items()}


def _bind_group(
    group: Group, antennas: dict[str, tuple[int, ...]], ruleset: RuleSet, faults: list[Fault], lenient: bool
) -> BoundGroup:
    members: dict[str, tuple[int, ...]] = {}
    if len(group.antennas) < 2:
        faults.append(Fault(group.place, "a simultaneous group needs at least two antennas"))
    for entry in group.antennas:
        if entry.text not in antennas:
            faults.append(Fault(entry.place, f'unknown antenna "{entry.text}"', suggest(entry.text, antennas)))
        elif entry.text in members:
            faults.append(Fault(entry.place, f'the antenna "{entry.text}" is listed twice in one group'))
        else:
            members[entry.text] = antennas[entry.text]
    inputs = bind_inputs(group.entries, ruleset, Level.GROUP, "the group", group.place, faults, lenient)
    return BoundGroup(members, inputs, group.place)
