"""The stored form of a record. schemas/record.schema.json describes it, and every format must stay readable."""

import hashlib
import json
import math
import re
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from rfexempt.engine.assessment.markets import Assessment, assessment_json
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Evaluation
from rfexempt.language.schema import describe, validator
from rfexempt.records.stored_device import Data, device_json, place_in
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, Place, named_place
from rfexempt.support.extras import require
from rfexempt.support.files import decode, is_pdf, marked_encoding
from rfexempt.version import __version__

Record = dict[str, Any]
ATTACHMENT_NAME = "rfexempt-record.json"  # of a record in a PDF exhibit
_LATEST_FORMAT = 3
_MARK = re.compile(r'"record"\s*:\s*"rfexempt"')


def record_bytes(judged: Assessment | Evaluation, by: str = "") -> bytes:
    """A self-contained record, as UTF-8 JSON, made `by` that person. Raises InputError if it could not be read back."""
    assessment = judged if isinstance(judged, Assessment) else Assessment.of(judged)
    device, first = assessment.device, assessment.evaluations[0]
    ruleset, *others = (
        _ruleset_json(each, device, alternative=index > 0)
        for market in assessment.markets
        for index, each in enumerate(market.evaluations)
    )
    record: Record = {
        "record": "rfexempt",
        "format": _format_for(assessment),
        "engine_version": __version__,
        "created": datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        **({"by": " ".join(by.split())} if by.strip() else {}),
        "inputs": device_json(device) | {"confirmed_only": first.confirmed_only},
        "results": assessment_json(assessment),
        "ruleset": ruleset,
    }
    if record["format"] > 1:
        record["inputs"]["not_judged"] = list(first.not_judged)
        record["other_rulesets"] = others
    record["checksum"] = checksum(record)
    for indent in (2, None):  # a large device gives up the layout for room
        text = json.dumps(record, indent=indent, ensure_ascii=False, allow_nan=False)
        if len(data := f"{text}\n".encode(errors="backslashreplace")) <= limits.FILE_BYTES:
            return data
    message = f"its record would be larger than the limit of {limits.FILE_BYTES // limits.MEGABYTE} MB"
    raise InputError(Fault(device.place, message, "keep each antenna's worst modes only"))


def _format_for(assessment: Assessment) -> int:
    """The earliest format whose readers would not misread the record.

    A release that knows only format 2 would show a provisional verdict as final, and would judge a transmitter in
    markets that it is not for. One that knows only format 1 judges the whole device once, under one rule set.
    """
    device, (first, *others) = assessment.device, assessment.evaluations
    if assessment.provisional or any(each.markets for each in device.transmitters):
        return 3
    read, whole = (device_json(replace(each, source=None)) for each in (first.device, device))
    return 2 if read != whole or others or first.positions or first.not_judged else 1


def _ruleset_json(evaluation: Evaluation, device: Device, alternative: bool) -> Data:
    ruleset = evaluation.ruleset
    stored: Data = {"id": ruleset.id, "sha256": ruleset.sha256}
    if alternative:
        stored["alternative"] = True
    if notes := [each for each in evaluation.device.notes if each not in device.notes]:
        stored["notes"] = notes
    return stored | {"files": [{"name": source.name, "text": source.text} for source in ruleset.files]}


def stamp_text(created: str, by: str, engine_version: str) -> str:
    return f"Recorded: {created} by {f'{by} with ' * bool(by)}rfexempt {engine_version}"


def stored_markets(record: Record) -> list[list[Data]]:
    """The rule sets of each market."""
    markets = [[record["ruleset"]]]
    for each in record.get("other_rulesets", ()):
        if not each.get("alternative"):
            markets.append([])
        markets[-1].append(each)
    return markets


def checksum(record: Record) -> str:
    """SHA-256 of all but the numbers, which replay checks with a tolerance. Stored records depend on this form."""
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


def is_record(data: bytes) -> bool:
    """Whether a file says that it is a record. It may still be damaged."""
    text = data.decode(marked_encoding(data) or "utf-8", "replace")
    return text.lstrip("\ufeff \t\r\n").startswith("{") and bool(_MARK.search(text))


def record_in(data: bytes) -> bytes | None:
    """The file itself if it is a record, the record that is attached to it if it is a PDF, and otherwise None."""
    if not is_pdf(data):
        return data if is_record(data) else None
    require("pdfplumber", "pdf", "Reading a PDF")
    from rfexempt.documents.pdf.streams import TooLargeError
    from rfexempt.documents.pdf.viewer import attachment

    try:
        return attachment(data, ATTACHMENT_NAME)
    except TooLargeError as error:
        raise InputError(Fault(None, f"the PDF {error}")) from None


def parse_record(data: bytes, name: str) -> Record:
    """Raises InputError unless the data has the form of a record, or is a PDF with one attached."""
    if is_pdf(data) and not (data := record_in(data) or b""):
        hint = 'an exhibit has one if it was written with "rfexempt report --with-record", and not printed again since'
        raise InputError(Fault(named_place(name), "has no record attached", hint))
    if not is_record(data):
        if _MARK.search(data.decode("latin-1")):
            raise InputError(Fault(named_place(name), 'has text before the record\'s opening "{"', "delete that text"))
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
    # The format comes first, since a later one may lack anything else.
    if isinstance(stated := record.get("format"), float) and stated > _LATEST_FORMAT:
        message = f"this is {stated:g}, and this release of rfexempt reads up to {_LATEST_FORMAT}"
        raise InputError(Fault(place_in(name, ["format"]), message, "a later release may read it", "schema"))
    if found := next(validator("record").iter_errors(record), None):
        path = list(found.absolute_path)
        raise InputError(
            Fault(place_in(name, path), describe(found, "this" if path else "the record"), restore, "schema")
        )
    return record


def _finite(digits: str) -> float:
    if not math.isfinite(number := float(digits)):
        raise ValueError(f"{digits[:20]} is not a finite number")
    return number


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a repeated key, which would let a reader see one value while replay checks another."""
    found = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f'"{key[:100]}" is given twice')
        found[key] = value
    return found
