"""The input whose bound is sought: finding it by its key, and leaving it open or filling it in on a device."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rfexempt.engine.binding import Inputs, bind_device
from rfexempt.engine.device import Device, Entry, Group
from rfexempt.engine.positions import at_position
from rfexempt.language.numbers import plain, with_unit
from rfexempt.rulesets.model import Input, Level, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, listed, suggest


def sought(key: str, rulesets: Sequence[RuleSet]) -> Input:
    """As the first rule set that has it declares it. Raises InputError."""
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


def is_stated(device: Device, key: str) -> bool:
    entries = [*(each.entries for each in device.transmitters), *(each.entries for each in device.simultaneous or ())]
    return any(entry.key == key for own in entries for entry in own)


def completed(device: Device, ruleset: RuleSet, key: str) -> Device:
    """With some figure for the input wherever another that is given cannot stand without it."""
    needing = {each.key for each in ruleset.inputs.values() if key in each.needs}
    if not needing:
        return device
    spec = ruleset.inputs[key]
    stand_in = [Entry(key, spec.example or with_unit("1", spec.unit), device.place)]
    transmitters = (
        t.supplied(stand_in) if any(e.key in needing for e in t.entries) else t for t in device.transmitters
    )
    return replace(device, transmitters=tuple(transmitters))


def rivals(inputs: Inputs, ruleset: RuleSet, spec: Input) -> list[str]:
    """The keys of inputs that are given, and that cannot be given together with this one."""
    keys = (key for check in ruleset.input_checks if check.at_most_one and spec.key in check.keys for key in check.keys)
    return [key for key in keys if key != spec.key and ruleset.inputs[key].id in inputs.values]


def opened(inputs: Inputs, ruleset: RuleSet, spec: Input) -> Inputs:
    """No longer lacking the input, or another for which it can stand."""
    met = {check.keys[0] for check in ruleset.input_checks if not check.at_most_one and spec.key in check.keys}
    supplied = {spec.id, *(ruleset.inputs[key].id for key in met)}
    also = (ruleset.inputs[key].id for key in spec.needs if ruleset.inputs[key].id not in inputs.values)
    return replace(inputs, lacking=(*(name for name in inputs.lacking if name not in supplied), *also))


def with_values(device: Device, ruleset: RuleSet, spec: Input, values: Mapping[str, float]) -> Device:
    """The device with the input at these values, by position, wherever it may be given."""
    bound = {name: bind_device(at_position(device, name), ruleset, lenient=True) for name in values}

    def entries(own: tuple[Entry, ...], inputs: Mapping[str, Inputs], place: Place) -> tuple[Entry, ...]:
        if any(rivals(each, ruleset, spec) for each in inputs.values()):
            return own
        figures = {spec.key: values} | dict(_parted(inputs, ruleset, spec))
        texts = (
            Entry(key, with_unit(plain(figure, 15), ruleset.inputs[key].unit), place, position=position)
            for key, by_position in figures.items()
            for position, figure in by_position.items()
        )
        return (*(entry for entry in own if entry.key not in figures), *texts)

    if spec.level == Level.GROUP:
        groups = [
            Group(tuple(Entry("antenna", name, each.place) for name in each.antennas), (), each.place)
            for each in next(iter(bound.values())).groups
        ]
        filled = (
            replace(g, entries=entries(g.entries, {name: b.groups[at].inputs for name, b in bound.items()}, g.place))
            for at, g in enumerate(device.simultaneous or groups)
        )
        return replace(device, simultaneous=tuple(filled))
    transmitters = (
        replace(t, entries=entries(t.entries, {name: b.transmitters[at] for name, b in bound.items()}, t.place))
        for at, t in enumerate(device.transmitters)
    )
    return replace(device, transmitters=tuple(transmitters))


def _parted(inputs: Mapping[str, Inputs], ruleset: RuleSet, spec: Input) -> Iterator[tuple[str, dict[str, float]]]:
    """The other half of a text such as "8±1 dBm", which must be kept when the input is taken out of it."""
    for other in ruleset.inputs.values():
        paired = spec.tolerance == other.key or other.tolerance == spec.key
        if paired and any(other.id in e.typed and e.typed[other.id] == e.typed.get(spec.id) for e in inputs.values()):
            figures = {name: each.values.get(other.id, other.default) for name, each in inputs.items()}
            yield other.key, {name: figure for name, figure in figures.items() if isinstance(figure, float)}
