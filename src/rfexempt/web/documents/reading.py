"""Routes that read users' files and pasted cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from flask import Blueprint, abort

from rfexempt.devices.documents import device_of, read_document
from rfexempt.devices.loading import device_from_bytes, is_device_file
from rfexempt.devices.open_device import mapped, settled, variants_of, with_assumptions
from rfexempt.devices.settings import parse_settings, with_entries, with_options, with_settings
from rfexempt.engine.device import Device
from rfexempt.reading.reader import Reading
from rfexempt.records.replay import is_record
from rfexempt.support.errors import InputError, RfexemptError
from rfexempt.support.files import packaged
from rfexempt.support.questions import Question, QuestionError
from rfexempt.web.api.faults import faults_json
from rfexempt.web.api.payload import Json, body, field, texts, upload
from rfexempt.web.documents.view import blocks_json, columns_json, figures_json, first_headings, where
from rfexempt.web.library import LoadedMarkets, flat, library
from rfexempt.web.sheet import markets_in, sheet_json

routes = Blueprint("reading", __name__)


def _examples() -> dict[str, Path]:
    folder = packaged("examples")
    paths = [*sorted(folder.glob("*.yaml")), *sorted(each for each in folder.glob("*/*") if each.is_file())]
    return {path.relative_to(folder).as_posix(): path for path in paths}


@routes.get("/examples")
def examples() -> Json:
    return {"examples": list(_examples())}


@dataclass(frozen=True)
class Upload:
    """A file, and what the user has said about reading it, in the words that the command line takes."""

    content: bytes
    name: str
    columns: list[str]
    answers: list[str]
    options: list[str]
    settings: list[str]


def _pairs(data: Json, key: str) -> list[str]:
    return [f"{name}={text}" for name, text in texts(field(data, key, dict), key).items() if text]


def upload_in(data: Json) -> Upload:
    if name := field(data, "example", str):
        content = (_examples().get(name) or abort(404, "There is no such example.")).read_bytes()
    else:
        content, name = upload(data)
    settings = [each for each in field(data, "settings", str).split(";") if each.strip()]
    return Upload(content, name, _pairs(data, "columns"), _pairs(data, "answers"), _pairs(data, "options"), settings)


def question_json(question: Question, taken: str = "") -> Json:
    return question.as_json() | {"at": where(question.place), "taken": taken}


@routes.post("/read")
def read() -> Json:
    """There is no sheet while there are faults or questions: the grid would show a guess as if it were the device."""
    data = body()
    file = upload_in(data)
    if is_record(file.content):
        replay = library().replayed(file.content, file.name)
        mode = {"confirmed_only": replay.evaluations[0].confirmed_only}
        return {"kind": "record", "faults": [], "sheet": sheet_json(replay.device) | mode}
    try:
        if not is_device_file(file.content, file.name):
            return {"kind": "document"} | _document(file, data)
        device = device_from_bytes(file.content, file.name)
    except InputError as error:
        return {"faults": faults_json(error.faults), "table": None}
    return {"kind": "device", "table": None} | _outcome(device)


def _outcome(device: Device) -> Json:
    return {"faults": faults_json(device.faults)} | ({} if device.faults else {"sheet": sheet_json(device)})


def _markets(data: Json) -> LoadedMarkets:
    try:
        return library().markets(markets_in(data))
    except RfexemptError:
        return ()  # evaluating reports it


def _document(file: Upload, data: Json) -> Json:
    markets, folders = _markets(data), library().folders
    rulesets = flat(markets)
    try:
        entries = parse_settings(file.settings)
        found = read_document(
            file.content,
            file.name,
            rulesets,
            columns=file.columns,
            rules_dir=folders,
            answers=file.answers,
            settings=entries,
            strict=False,  # an answer may outlive its question, when a column is corrected
        )
    except InputError as error:
        headings = list(first_headings(file.content, file.name))
        return {"faults": faults_json(error.faults), "table": columns_json(headings, rulesets)}

    def completed(device: Device) -> Device:
        supplied = with_settings(device, entries, *rulesets) if rulesets else with_entries(device, entries)
        return with_options(supplied, file.options)

    undecided = mapped(device_of(found), completed)
    try:
        device = settled(
            undecided, markets, confirmed_only=field(data, "confirmed_only", bool), rules_dir=folders, to_keep=True
        )
    except QuestionError as error:
        device = undecided
        outcome: Json = {"faults": [], "questions": [question_json(each) for each in error.questions]}
    else:
        outcome = _outcome(device) | {"assumed": _assumed(undecided, device)}
    return outcome | {
        "table": columns_json(device.columns, rulesets),
        "blocks": blocks_json(found[0].parsed.layout),
        "figures": figures_json(device) if "sheet" in outcome else [],
        "answered": _answered(found),
        "suggested": found[0].parsed.rule_sets,
    }


def _assumed(undecided: Device, device: Device) -> list[Json]:
    """The questions on which the verdict does not turn as things stand, with the answer that was taken for each."""
    shown = (each for each in variants_of(undecided) if with_assumptions(each) == device)
    taken = next(shown, variants_of(undecided)[0]).taken
    return [question_json(question, key) for question, key in taken.values()]


def _answered(found: Sequence[Reading]) -> list[Json]:
    choices = found[0].choices
    return [question_json(question, key) for name, (question, key) in choices.taken.items() if name not in choices.open]
