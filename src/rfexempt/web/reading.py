"""Routes that read users' files and pasted cells."""

from collections.abc import Sequence
from pathlib import Path

from flask import Blueprint, abort

from rfexempt.devices.loading import device_from_bytes, is_device_file
from rfexempt.documents.formats import open_document
from rfexempt.documents.model import Grid
from rfexempt.engine.device import ColumnReading
from rfexempt.reading.account import UNKNOWN
from rfexempt.reading.vocabulary import IGNORED, load_vocabulary
from rfexempt.records.replay import evaluation_from_record, is_record
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RuleError, named_place
from rfexempt.support.files import packaged
from rfexempt.web.payload import Json, body, field, rules_dir, ruleset_named, texts, upload
from rfexempt.web.sheet import faults_json, sheet_from_device

routes = Blueprint("reading", __name__)


def _examples() -> dict[str, Path]:
    folder = packaged("examples")
    paths = [*sorted(folder.glob("*.yaml")), *sorted(folder.glob("tables/*.[ct]sv"))]
    return {path.relative_to(folder).as_posix(): path for path in paths}


@routes.get("/examples")
def examples() -> Json:
    return {"examples": list(_examples())}


def folders() -> list[Path]:
    return list(filter(None, [rules_dir()]))


def corrections(data: Json) -> list[str]:
    return [f"{heading}={meaning}" for heading, meaning in texts(field(data, "columns", dict), "columns").items()]


def first_headings(content: bytes, name: str) -> list[ColumnReading]:
    """For text in which no table was recognised, so that its columns can be named by hand."""
    try:
        blocks = () if is_device_file(content, name) else open_document(content, name).blocks
        row = next((row for each in blocks if isinstance(each, Grid) for row in each.rows if len(row) > 1), [])
    except InputError:
        return []
    return [ColumnReading("", cell.text, "", "not read") for cell in row if cell.text]


def table_json(columns: Sequence[ColumnReading], ruleset: RuleSet | None) -> Json | None:
    """A correction goes by heading, so a heading that several tables share is listed once."""
    readings: dict[str, dict[str, None]] = {}
    for each in columns:
        readings.setdefault(each.header or each.table, {})[each.meaning] = None
    headings = {each.header for each in columns}
    roles = [*(ruleset.transmitter.inputs if ruleset else ()), *(t.role for t in load_vocabulary(folders()).terms)]
    listed = [
        {"heading": key, "reading": "; ".join(own), "fixed": key not in headings} for key, own in readings.items()
    ]
    meanings, doubtful = list(dict.fromkeys([IGNORED, *roles])), any(each.meaning == UNKNOWN for each in columns)
    return {"columns": listed, "meanings": meanings, "doubtful": doubtful} if columns else None


@routes.post("/read")
def read() -> Json:
    """There is no sheet if reading found faults: the grid would show the other rows as if they were the device."""
    data = body()
    if name := field(data, "example", str):
        content = (_examples().get(name) or abort(404, "There is no such example.")).read_bytes()
    else:
        content, name = upload(data)
    if is_record(content):
        recorded = evaluation_from_record(content, name)
        try:
            ruleset_named(recorded.ruleset.pin)
        except RuleError:
            message = f"verifies, but its rules, {recorded.ruleset.pin}, are no longer on this computer"
            hint = '"rfexempt explain" and "rfexempt report" read it with the rules that it holds'
            raise InputError(Fault(named_place(name), message, hint)) from None
        mode = {"rules": recorded.ruleset.pin, "confirmed_only": recorded.confirmed_only}
        return {"faults": [], "sheet": sheet_from_device(recorded.device) | mode}
    try:
        ruleset = ruleset_named(field(data, "rules", str))
    except (InputError, RuleError):
        ruleset = None  # evaluating reports it
    try:
        device = device_from_bytes(
            content, name, columns=corrections(data), rulesets=[ruleset] if ruleset else [], rules_dir=folders()
        )
    except InputError as error:
        return {"faults": faults_json(error.faults), "table": table_json(first_headings(content, name), ruleset)}
    answer = {"faults": faults_json(device.faults), "table": table_json(device.columns, ruleset)}
    return answer if device.faults else answer | {"sheet": sheet_from_device(device)}
