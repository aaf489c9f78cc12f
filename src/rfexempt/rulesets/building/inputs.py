"""Building a rule set's inputs."""

from dataclasses import replace

from rfexempt.language.quantities import Unreadable
from rfexempt.language.units import DECIBEL, MEGAHERTZ
from rfexempt.language.yaml_nodes import Items, Map, Text
from rfexempt.rulesets.building.builder import Builder, flag, prose
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import BoundNote, HeadroomInputs, Input, InputCheck, Level, NamedBands

# Keys that a device file uses for itself.
RESERVED_KEYS = ("name", "antenna", "note", "antennas", "transmitters")


def build_inputs(builder: Builder, bands: NamedBands) -> dict[str, Input]:
    entries: dict[Text, Map] = builder.sections["inputs"]
    tolerances = {entry.get("tolerance") for entry in entries.values()}
    inputs = {str(key): _input(builder, key, entry, bands, key in tolerances) for key, entry in entries.items()}
    for key, entry in entries.items():
        peers = [other for other in inputs if inputs[other].level == inputs[key].level]
        for other in entry.get("needs", ()):
            builder.known(other, peers, "input")
        target = entry.get("tolerance")
        if target and builder.known(target, peers, "input") and inputs[target].measure != DECIBEL:
            builder.fault(target.place, f'"{target}" takes a tolerance, so its unit must be dB')
    for key in [key for key in entries if inputs[key].band][1:]:
        builder.fault(key.place, "only one input can take a band")
    return inputs


def _input(builder: Builder, key: Text, entry: Map, bands: NamedBands, is_tolerance: bool) -> Input:
    if key in RESERVED_KEYS:
        builder.fault(key.place, f'"{key}" already has a meaning in device files', "choose another name")
    less_than, more_than = entry.get("less_than"), entry.get("more_than")
    measure = builder.units.get(prose(entry, "unit"))
    spec = Input(
        **{**builder.named(entry.get("as", key), entry), "label": prose(entry, "label", key.replace("_", " "))},
        key=str(key),
        type="choice" if "choices" in entry else str(entry.get("type", "number")),
        measure=measure,
        choices=tuple(map(str, entry.get("choices", ()))),
        suggested_by={str(choice): tuple(map(str, words)) for choice, words in entry.get("suggested_by", {}).items()},
        whole=flag(entry, "whole"),
        must_be_read=flag(entry, "must_be_read"),
        required=flag(entry, "required"),
        option=flag(entry, "option"),
        more_than_in_groups=flag(entry, "more_than_in_groups"),
        example=prose(entry, "example"),
        above=float(entry["above"]) if "above" in entry else None,
        at_least=float(entry["at_least"]) if "at_least" in entry else None,
        at_most=float(entry["at_most"]) if "at_most" in entry else None,
        needs=tuple(map(str, entry.get("needs", ()))),
        band=flag(entry, "band"),
        named_bands=bands if flag(entry, "band") and measure.dimension == MEGAHERTZ.dimension else None,
        tolerance=prose(entry, "tolerance"),
        is_tolerance=is_tolerance,
        more_than=tuple(map(float, more_than))
        if isinstance(more_than, Items)
        else ()
        if flag(entry, "more_than")
        else None,
        less_than=(float(less_than["up_to"]), float(less_than["read_as"])) if less_than else None,
    )
    for choice in entry.get("suggested_by", ()):
        builder.known(choice, spec.choices, "choice")
    if spec.band and (spec.type != "number" or spec.level != Level.TRANSMITTER):
        builder.fault(key.place, "only a transmitter's number can take a band")
    if spec.option and ("default" not in entry or spec.level != Level.TRANSMITTER or spec.band):
        builder.fault(key.place, 'an option needs a "default", and can take neither "per: group" nor a band')
    if spec.more_than_in_groups and not spec.more_than:
        builder.fault(entry.key_place("more_than_in_groups"), 'this needs a list of figures under "more_than"')
    if "default" not in entry:
        return spec
    try:
        reading = read_input(spec, entry["default"], builder.units)
        if spec.required or reading.top is not None or reading.tolerance is not None:
            raise Unreadable("must be one figure, for an input that is not required")
    except Unreadable as error:
        builder.fault(entry["default"].place, f"default: {error.message}", error.hint)
        return spec
    return replace(spec, default=reading.value, default_text=str(entry["default"]))


def build_input_checks(builder: Builder, inputs: dict[str, Input]) -> tuple[InputCheck, ...]:
    return tuple(
        InputCheck(tuple(str(key) for key in keys if builder.known(key, inputs, "input")), kind == "at_most_one")
        for entry in builder.sections.get("input_checks", ())
        for kind, keys in entry.items()
    )


def build_bound_notes(builder: Builder, inputs: dict[str, Input]) -> tuple[BoundNote, ...]:
    return tuple(
        BoundNote(str(key), prose(entry, "text"), tuple(family.lower() for family in entry.get("unless_with", ())))
        for key, entry in sorted(builder.sections["bound_notes"].items())
        if builder.known(key, inputs, "input")
    )


def build_headroom(builder: Builder, inputs: dict[str, Input]) -> HeadroomInputs | None:
    if (entry := builder.sections.get("headroom")) is None:
        return None
    numbers = [key for key, spec in inputs.items() if spec.type == "number" and not spec.band]
    for key in (*entry["power"], entry["distance"]):
        builder.known(key, numbers, "input")
    return HeadroomInputs(tuple(map(str, entry["power"])), str(entry["distance"]), float(entry["farthest"]))
