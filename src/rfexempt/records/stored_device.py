"""A device as a record stores it under "inputs", and back."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from rfexempt.devices.device_file import source_from
from rfexempt.devices.writing import source_data
from rfexempt.engine.device import Device, Entry, Group, ReportRevision, Transmitter
from rfexempt.support.errors import Place, Source, named_place

Data = dict[str, Any]


def device_json(device: Device) -> Data:
    """The device as JSON data. An optional key is written only if the device has something for it."""
    groups = [
        {"antennas": [entry.text for entry in group.antennas], **_entries_json(group.entries)}
        for group in device.simultaneous or ()
    ]
    stored = {
        "file": device.place.source.name,
        "device": dict(device.details),
        "transmitters": [
            {"name": each.name, "antenna": each.antenna, "note": each.note, **_entries_json(each.entries)}
            | ({"markets": list(each.markets)} if each.markets else {})
            for each in device.transmitters
        ],
        "simultaneous": None if device.simultaneous is None else groups,
        "notes": list(device.notes),
    }
    if device.options:
        stored["options"] = _entries_json(device.options)
    if device.answers:
        stored["answers"] = list(device.answers)
    if device.revision_history:
        stored["revision_history"] = [asdict(each) for each in device.revision_history]
    if source := source_data(device):
        stored["source"] = source
    return stored


def _entries_json(entries: Sequence[Entry]) -> Data:
    # A list, because the order of the positions is that of the verdicts, and a tool that saves JSON may sort keys.
    by_position = [
        {"input": each.key, "position": each.position, "value": each.text, "place": each.place.file_and_line}
        for each in entries
        if each.position
    ]
    everywhere = [each for each in entries if not each.position]
    return {
        "inputs": {each.key: each.text for each in everywhere},
        "places": {each.key: each.place.file_and_line for each in everywhere},
    } | ({"by_position": by_position} if by_position else {})


def stored_device(inputs: Data, name: str) -> Device:
    """Rebuild the device from a record's "inputs", without its rule sets. `name` is the record's file name."""
    transmitters, groups = [], []
    for index, row in enumerate(inputs["transmitters"]):
        place = place_in(name, ("inputs", "transmitters", index))
        entries, markets = _entries(row, place), tuple(row.get("markets", ()))
        transmitters.append(Transmitter(row["name"], row["antenna"], entries, place, row["note"], markets=markets))
    for index, row in enumerate(inputs["simultaneous"] or ()):
        place = place_in(name, ("inputs", "simultaneous", index))
        antennas = tuple(Entry("antenna", antenna, place) for antenna in row["antennas"])
        groups.append(Group(antennas, _entries(row, place), place))
    return Device(
        place=named_place(name),
        transmitters=tuple(transmitters),
        simultaneous=None if inputs["simultaneous"] is None else tuple(groups),
        details=tuple(inputs["device"].items()),
        notes=tuple(inputs["notes"]),
        answers=tuple(inputs.get("answers", ())),
        options=_entries(inputs["options"], place_in(name, ("inputs", "options"))) if "options" in inputs else (),
        source=source_from(inputs["source"], place_in(name, ["inputs"])) if "source" in inputs else None,
        revision_history=tuple(
            ReportRevision(row["revision"], row["date"], row["change"]) for row in inputs.get("revision_history", ())
        ),
    )


def _entries(row: Data, in_record: Place) -> tuple[Entry, ...]:
    """The inputs, each with the place where it was first given. An early record has only its own place to offer."""

    def place(text: str | None) -> Place:
        return named_place(text) if text else in_record

    places, by_position = row.get("places", {}), row.get("by_position", ())
    return (
        *(Entry(key, text, place(places.get(key))) for key, text in row["inputs"].items()),
        *(Entry(e["input"], e["value"], place(e.get("place")), position=e["position"]) for e in by_position),
    )


def place_in(name: str, path: Iterable[str | int]) -> Place:
    """A place in a record, by its keys."""
    label = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return Place(Source(name), label=label.removeprefix("."))
