"""The stored form of a record. schemas/record.schema.json describes it, and format 1 must stay readable."""

import hashlib
import json
import math
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from rfexempt.engine.device import Device, Entry, Group, Transmitter
from rfexempt.engine.results import Evaluation
from rfexempt.engine.serial import evaluation_json
from rfexempt.language.schema import describe, validator
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, Place, Source, named_place
from rfexempt.support.files import decode, marked_encoding
from rfexempt.version import __version__

Record = dict[str, Any]
_MARK = re.compile(r'"record"\s*:\s*"rfexempt"')


def record_bytes(evaluation: Evaluation) -> bytes:
    """A self-contained record of an evaluation, as UTF-8 JSON. Raises InputError if it could not be read back."""
    ruleset = evaluation.ruleset
    record = {
        "record": "rfexempt",
        "format": 1,
        "engine_version": __version__,
        "created": datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        "inputs": _inputs_json(evaluation.device) | {"confirmed_only": evaluation.confirmed_only},
        "results": evaluation_json(evaluation),
        "ruleset": {
            "id": ruleset.id,
            "sha256": ruleset.sha256,
            "files": [{"name": source.name, "text": source.text} for source in ruleset.files],
        },
    }
    record["checksum"] = checksum(record)
    for indent in (2, None):  # a large device gives up the layout for room
        text = json.dumps(record, indent=indent, ensure_ascii=False, allow_nan=False)
        if len(data := f"{text}\n".encode(errors="backslashreplace")) <= limits.FILE_BYTES:
            return data
    message = f"its record would be larger than the limit of {limits.FILE_BYTES // limits.MEGABYTE} MB"
    raise InputError(Fault(evaluation.device.place, message, "keep each antenna's worst modes only"))


def checksum(record: Record) -> str:
    """Covers all but the numbers, which replay checks with a tolerance. Stored records depend on this form."""
    covered = _without_numbers({key: part for key, part in record.items() if key != "checksum"}, limits.YAML_DEPTH)
    return hashlib.sha256(json.dumps(covered, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _without_numbers(data: Any, levels: int) -> Any:
    if not levels:
        raise RecursionError
    if isinstance(data, dict):
        return {key: _without_numbers(part, levels - 1) for key, part in data.items()}
    if isinstance(data, list | tuple):
        return [_without_numbers(part, levels - 1) for part in data]
    return 0 if type(data) in (int, float) else data


def _inputs_json(device: Device) -> dict[str, Any]:
    def typed(entries: Iterable[Entry]) -> dict[str, str]:
        return {entry.key: entry.text for entry in entries}

    groups = [
        {"antennas": [entry.text for entry in group.antennas], "inputs": typed(group.entries)}
        for group in device.simultaneous or ()
    ]
    return {
        "file": device.place.source.name,
        "device": dict(device.details),
        "transmitters": [
            {"name": each.name, "antenna": each.antenna, "note": each.note, "inputs": typed(each.entries)}
            for each in device.transmitters
        ],
        "simultaneous": None if device.simultaneous is None else groups,
        "notes": list(device.notes),
    }


def recorded_device(record: Record, name: str) -> Device:
    def entries(row: dict[str, Any], place: Place) -> tuple[Entry, ...]:
        return tuple(Entry(key, text, place) for key, text in row["inputs"].items())

    inputs, transmitters, groups = record["inputs"], [], []
    for index, row in enumerate(inputs["transmitters"]):
        place = _place(name, ("inputs", "transmitters", index))
        transmitters.append(Transmitter(row["name"], row["antenna"], entries(row, place), place, row["note"]))
    for index, row in enumerate(inputs["simultaneous"] or ()):
        place = _place(name, ("inputs", "simultaneous", index))
        antennas = tuple(Entry("antenna", antenna, place) for antenna in row["antennas"])
        groups.append(Group(antennas, entries(row, place), place))
    return Device(
        place=named_place(name),
        transmitters=tuple(transmitters),
        simultaneous=None if inputs["simultaneous"] is None else tuple(groups),
        rules=f"{record['ruleset']['id']}#{record['ruleset']['sha256'][:12]}",
        details=tuple(inputs["device"].items()),
        notes=tuple(inputs["notes"]),
    )


def is_record(data: bytes) -> bool:
    """Whether a file says that it is a record. It may still be damaged."""
    text = data.decode(marked_encoding(data) or "utf-8", "replace")
    return text.lstrip("\ufeff \t\r\n").startswith("{") and bool(_MARK.search(text))


def parse_record(data: bytes, name: str) -> Record:
    """Raises InputError unless the data has the form of a record."""
    if not is_record(data):
        raise InputError(Fault(named_place(name), "is not a record", 'write one with "rfexempt evaluate --record"'))
    source, restore = decode(data, name)[0], "restore the record from a copy"
    if sum(map(source.text.count, ",[{")) > limits.RECORD_VALUES:
        raise InputError(Fault(named_place(name), f"holds more than the limit of {limits.RECORD_VALUES:,} values"))
    try:
        record: Record = json.loads(
            source.text, object_pairs_hook=_unique, parse_float=_finite, parse_int=_finite, parse_constant=_finite
        )
        _without_numbers(record, limits.YAML_DEPTH)
    except json.JSONDecodeError as error:
        place = Place(source, error.lineno, error.colno)
        raise InputError(Fault(place, f"not valid JSON: {error.msg.removesuffix(' at')}", restore, "syntax")) from None
    except ValueError as error:
        raise InputError(Fault(named_place(name), str(error), restore, "syntax")) from None
    except RecursionError:
        message = f"nested deeper than the limit of {limits.YAML_DEPTH} levels"
        raise InputError(Fault(named_place(name), message, restore, "syntax")) from None
    if found := next(validator("record").iter_errors(record), None):
        path = list(found.absolute_path)
        hint = "a later release may read it" if path == ["format"] else restore
        raise InputError(Fault(_place(name, path), describe(found, "this" if path else "the record"), hint, "schema"))
    return record


def _finite(digits: str) -> float:
    if not math.isfinite(number := float(digits)):
        raise ValueError(f"{digits[:20]} is not a finite number")
    return number


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key would let a reader see one value while replay checks another."""
    found = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f'"{key[:100]}" is given twice')
        found[key] = value
    return found


def _place(name: str, path: Iterable[str | int]) -> Place:
    label = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return Place(Source(name), label=label.removeprefix("."))
