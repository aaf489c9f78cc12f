"""Routes that read users' files and pasted cells."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from flask import Blueprint, abort, request

from rfexempt.devices.documents import device_of, read_document
from rfexempt.devices.loading import device_from_bytes, is_device_file
from rfexempt.devices.open_device import mapped, variants_of
from rfexempt.devices.settings import parse_settings, with_entries, with_options, with_settings
from rfexempt.devices.settling import settled, with_assumptions
from rfexempt.engine.device import Device
from rfexempt.reading.account.model import State
from rfexempt.reading.reader import Reading
from rfexempt.records.replay import is_record, record_in
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError, RfexemptError
from rfexempt.support.files import is_pdf, packaged
from rfexempt.support.questions import Question, QuestionError
from rfexempt.web.api.faults import faults_json, for_the_page
from rfexempt.web.api.payload import Json, body, field, file_json, texts, upload
from rfexempt.web.api.worker import in_worker
from rfexempt.web.documents.view import blocks_json, columns_json, figures_json, first_headings, where
from rfexempt.web.library import LoadedMarkets, flat, library
from rfexempt.web.records import opened_record
from rfexempt.web.sheet import markets_in, sheet_json
from rfexempt.web.workspace import RECORD_ENDING, has_workspace, workspace
from rfexempt.web.workspace.documents import add_upload, document, with_stored_review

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
    all_pages: bool


def _pairs(data: Json, key: str) -> list[str]:
    return [f"{name}={text}" for name, text in texts(field(data, key, dict), key).items() if text]


def file_in(data: Json) -> tuple[bytes, str]:
    """The content and name of an example, of a file that the workspace holds, or of one that comes with the request."""
    if name := field(data, "example", str):
        return (_examples().get(name) or abort(404, "There is no such example.")).read_bytes(), PurePath(name).name
    if sha256 := field(data, "sha256", str):
        return document(workspace(), sha256, name := field(data, "name", str)), name
    return upload(data)


def upload_in(data: Json) -> Upload:
    settings = [each for each in field(data, "settings", str).split(";") if each.strip()]
    columns, answers, options = (_pairs(data, key) for key in ("columns", "answers", "options"))
    return Upload(*file_in(data), columns, answers, options, settings, field(data, "all_pages", bool))


@routes.post("/upload")
def uploaded() -> Json:
    """Keep a dropped file, so that later requests can name it by its hash. Of an exhibit with a record, keep that."""
    content, name = file_in(body())
    kept = {"name": name, "sha256": add_upload(workspace(), content)}
    with suppress(InputError):  # reading the PDF reports it
        if is_pdf(content) and (record := in_worker(_attached_record, kept)):
            name, content = PurePath(name).stem + RECORD_ENDING, record
            kept = {"name": name, "sha256": add_upload(workspace(), record)}
    return kept | {"is_record": is_record(content)}


def _attached_record(data: Json) -> bytes | None:
    return record_in(file_in(data)[0])


@routes.get("/document")
def original() -> Json:
    content, name = file_in(request.args.to_dict())
    return file_json(name, content)


def question_json(question: Question, taken: str = "") -> Json:
    shown = question.as_json()
    answers = [each | {"label": for_the_page(each["label"])} for each in shown["answers"]]
    return shown | {"answers": answers, "at": where(question.place), "taken": taken}


@routes.post("/read")
def read() -> Json:
    """Read a record, device file or document. While there are faults or questions, the answer has no `sheet`."""
    data = body()
    file = upload_in(data)
    if is_record(file.content):
        return {"kind": "record", "faults": [], "sheet": opened_record(file.content, file.name).sheet}
    try:
        if not is_device_file(file.content, file.name):
            return {"kind": "document"} | in_worker(_document, data)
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


def readings_of(file: Upload, rulesets: Sequence[RuleSet], confirmed_only: bool) -> list[Reading]:
    return read_document(
        file.content,
        file.name,
        rulesets,
        columns=file.columns,
        rules_dir=library().folders,
        answers=file.answers,
        settings=parse_settings(file.settings),
        strict=False,  # an answer may outlive its question, when a column is corrected
        confirmed_only=confirmed_only,
        all_pages=file.all_pages,
    )


def _document(data: Json) -> Json:
    file, markets, confirmed_only = upload_in(data), _markets(data), field(data, "confirmed_only", bool)
    rulesets = flat(markets)
    try:
        found, entries = readings_of(file, rulesets, confirmed_only), parse_settings(file.settings)
    except InputError as error:
        headings = list(first_headings(file.content, file.name, rulesets))
        return {"faults": faults_json(error.faults), "table": columns_json(headings, rulesets)}

    def completed(device: Device) -> Device:
        supplied = with_settings(device, entries, *rulesets) if rulesets else with_entries(device, entries)
        return with_options(supplied, file.options)

    undecided = mapped(device_of(found), completed)
    try:
        device = settled(undecided, markets, confirmed_only=confirmed_only, rules_dir=library().folders, to_keep=True)
    except QuestionError as error:
        device = undecided
        outcome: Json = {"faults": [], "questions": [question_json(each) for each in error.questions]}
    else:
        outcome = _outcome(_with_review(device)) | {"assumed": _assumed(undecided, device)}
    return outcome | {
        "table": columns_json(device.columns, rulesets),
        "blocks": blocks_json(found[0].parsed.layout),
        "figures": figures_json(device) if "sheet" in outcome else [],
        "unread_places": [where(each.place) for each in found[0].account if each.state == State.UNREAD],
        "answered": _answered(found),
        "pins": [each.pin for each in rulesets],
        "suggested": found[0].parsed.rule_sets,
    }


def _with_review(device: Device) -> Device:
    if device.source is None or not has_workspace():
        return device
    return replace(device, source=with_stored_review(workspace(), device.source))


def _assumed(undecided: Device, device: Device) -> list[Json]:
    """The questions on which the verdict does not turn as things stand, with the answer that was taken for each."""
    shown = (each for each in variants_of(undecided) if with_assumptions(each) == device)
    taken = next(shown, variants_of(undecided)[0]).taken
    return [question_json(question, key) for question, key in taken.values()]


def _answered(found: Sequence[Reading]) -> list[Json]:
    choices = found[0].choices
    return [question_json(question, key) for name, (question, key) in choices.taken.items() if name not in choices.open]
