"""Routes that start, check and save a revision of the user's own."""

import hashlib
import re
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from threading import Lock

from flask import Blueprint, request

from rfexempt.authoring.check import check_files
from rfexempt.authoring.diff import diff_rulesets
from rfexempt.authoring.examples import run_examples
from rfexempt.authoring.scaffold import new_ruleset
from rfexempt.rulesets.build import build_ruleset
from rfexempt.rulesets.catalog import ID_PATTERN, MAIN_FILE, Home, find_home
from rfexempt.rulesets.model import RuleSet
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, RfexemptError, RuleError, Source, named_place
from rfexempt.support.files import decode, read_bytes, write_file
from rfexempt.web.browsing import is_editable
from rfexempt.web.payload import Json, body, field, rules_dir, ruleset_named, shaped
from rfexempt.web.sheet import faults_json
from rfexempt.web.verdicts import compared

routes = Blueprint("editing", __name__)
_saving = Lock()


def _version(source: Source) -> str:
    return hashlib.sha256(source.text.encode()).hexdigest()


def _files(home: Home) -> dict[str, tuple[Source, Path | None]]:
    """The revision's files by the name that the page uses, each with its path if it may be written."""
    paths = [each for each in home.folder.iterdir() if each.suffix.lower() in (".yaml", ".yml")]
    return {
        path.name: (
            decode(read_bytes(path, limits.RULE_FILE_BYTES), path.name)[0],
            path if is_editable(home, path) else None,
        )
        for path in sorted(paths, key=lambda path: (path.name != MAIN_FILE, path.name))
        if path.name[0] not in ".~"
    }


def _included(home: Home, main: Source) -> list[Source]:
    return [Source(f"shared/{Path(each.name).name}", each.text) for each in home.included(main)]


def _listing(home: Home) -> Json:
    files = list(_files(home).values())
    with suppress(RuleError):  # the check of the draft reports it, at its line
        files += [(source, None) for source in _included(home, files[0][0])]
    return {
        "id": home.id,
        "files": [
            {"name": source.name, "text": source.text, "version": _version(source), "editable": path is not None}
            for source, path in files
        ],
    }


@routes.get("/files")
def listing() -> Json:
    return _listing(find_home(request.args.get("id", ""), rules_dir()))


def _edits(data: Json, home: Home) -> dict[str, tuple[Path, str, str]]:
    """For each edited file: its path, its new text and the version it began from. A name is never used as a path."""
    files, edits = _files(home), {}
    for name, edit in field(data, "edits", dict).items():
        if (path := files[name][1] if name in files else None) is None:
            message = "is not a file that can be changed here"
            raise InputError(Fault(named_place(name), message, "only your own revisions in --rules-dir can be"))
        text = field(shaped(edit, dict, "edits"), "text", str)
        if len(text.encode()) > limits.RULE_FILE_BYTES:
            megabytes = limits.RULE_FILE_BYTES // limits.MEGABYTE
            raise InputError(Fault(named_place(name), f"is larger than the limit of {megabytes} MB"))
        edits[name] = path, text, field(edit, "version", str)
    return edits


@routes.post("/save")
def save() -> Json:
    data = body()
    with _saving:
        home = find_home(field(data, "id", str), rules_dir())
        edits, files = _edits(data, home), _files(home)
        for name, (_, _, version) in edits.items():
            if version != _version(files[name][0]):
                message = "has changed on disk since you began, so nothing was saved"
                hint = "copy your changes, choose Discard changes, and make them again"
                raise InputError(Fault(named_place(name), message, hint, "changed-on-disk"))
        for path, text, _ in edits.values():
            write_file(path, text.encode())
        return _listing(home)


@routes.post("/revisions")
def create() -> Json:
    data, folder = body(), rules_dir()
    name = field(data, "id", str).lower()
    if folder is None:
        raise InputError(Fault(None, "There is no folder to save it in.", "start the workbench with --rules-dir DIR"))
    if re.fullmatch(ID_PATTERN, name) and not (folder / name.partition("@")[0]).resolve().is_relative_to(
        folder.resolve()
    ):
        raise InputError(Fault(None, f'"{name}" would lie outside --rules-dir', "choose another id"))
    with _saving:
        new_ruleset(name, ruleset_named(field(data, "from", str)), folder)
    return {"id": name}


def _draft_files(data: Json) -> tuple[str, list[Source]]:
    home = find_home(field(data, "id", str), rules_dir())
    edits = _edits(data, home)
    own = [Source(name, edits[name][1]) if name in edits else source for name, (source, _) in _files(home).items()]
    return home.id, [*own, *_included(home, own[0])]


def _on_device(data: Json, draft: RuleSet) -> Json | None:
    if not (sheet := field(data, "sheet", dict)):
        return None
    try:
        return compared(sheet, [ruleset_named(field(data, "against", str)), draft])
    except RfexemptError as error:
        return {"faults": faults_json(error.faults)}


@routes.post("/draft")
def checked() -> Json:
    """A draft that does not build has only its faults. Nothing is written."""
    data = body()
    try:
        draft = build_ruleset(*_draft_files(data))
    except RuleError as error:
        return {"faults": faults_json(error.faults), "count": len(error.faults)}
    report = run_examples(draft)
    passed = sum(not each.faults for each in report.results)
    examples = {"total": len(report.results), "passed": passed, "faults": faults_json(report.faults)}
    return {"faults": [], "examples": examples, "device": _on_device(data, draft)}


@routes.post("/draft/search")
def searched() -> Json:
    """The slower checks, which try inputs around every boundary."""
    data = body()
    name, files = _draft_files(data)
    faults, loads, _ = check_files(name, files)
    flips = diff_rulesets(ruleset_named(field(data, "against", str)), build_ruleset(name, files)).flips if loads else ()
    return {"faults": faults_json(faults), "count": len(faults), "flips": [asdict(each) for each in flips]}
