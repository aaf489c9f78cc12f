"""Routes that start, check and save a revision of the user's own. Until it is saved, the page holds its text."""

import re
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import lru_cache
from pathlib import Path
from threading import Lock

from flask import Blueprint, request

from rfexempt.authoring.checking.check import check_files, warnings_about
from rfexempt.authoring.checking.unnoticed import unnoticed_figures
from rfexempt.authoring.comparing.changes import changes_between, summary_of
from rfexempt.authoring.comparing.difference import Difference, diff_rulesets
from rfexempt.authoring.editing.changed_examples import changed_examples
from rfexempt.authoring.editing.revision import Revision
from rfexempt.authoring.editing.scaffold import blank_ruleset, new_amendment, new_ruleset
from rfexempt.engine.checks.examples import ExampleReport, run_examples
from rfexempt.engine.checks.provisional import provisional_rules
from rfexempt.reports.rules.threshold_chart import threshold_chart
from rfexempt.rulesets.catalog import ID_PATTERN, Home, find_home
from rfexempt.rulesets.chain import file_name
from rfexempt.rulesets.model import RuleSet
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, RfexemptError, RuleError, Source, named_place
from rfexempt.support.files import write_file
from rfexempt.support.provisional import reasons_text
from rfexempt.web.api.faults import faults_json
from rfexempt.web.api.payload import Json, body, field, one_line, shaped
from rfexempt.web.library import library
from rfexempt.web.products.portfolio import TrialRevision, portfolio
from rfexempt.web.results.verdicts import compared
from rfexempt.web.rule_editor.history import as_saved, note_save
from rfexempt.web.rule_editor.provisions import ruleset_view
from rfexempt.web.sheet import sheet_in
from rfexempt.web.workspace import has_workspace, version_of

routes = Blueprint("drafts", __name__)
_saving = Lock()


def _on_disk(home: Home) -> dict[str, Source]:
    """The revision's own files, under the short names that the page uses."""
    return {file_name(each): Source(file_name(each), each.text) for each in home.own_files()}


@dataclass(frozen=True)
class Draft:
    """A revision with the page's edits. `began` holds the version on disk that each edited file started from."""

    revision: Revision
    on_disk: dict[str, Source]
    began: dict[str, str]

    def edits_to(self, changed: Revision) -> Json:
        """The files of `changed` that differ from those on disk, in the form in which the page keeps its edits."""
        return {
            name: {"text": text, "version": self.began.get(name) or _version(self.on_disk[name])}
            for name, text in changed.texts.items()
            if text != self.on_disk[name].text
        }


def _version(source: Source) -> str:
    return version_of(source.text.encode())


def draft_in(data: Json) -> Draft:
    """An edit's name is looked up among the revision's files, and never used as a path."""
    home = find_home(field(data, "id", str), library().folder)
    on_disk, began = _on_disk(home), {}
    files = dict(on_disk)
    for name, edit in field(data, "edits", dict).items():
        if name not in files or not library().is_editable(home, home.folder / name):
            message = "is not a file that can be changed here"
            raise InputError(Fault(named_place(name), message, "only your own revisions can be"))
        text = field(shaped(edit, dict, "edits"), "text", str)
        if len(text.encode()) > limits.RULE_FILE_BYTES:
            megabytes = limits.RULE_FILE_BYTES // limits.MEGABYTE
            raise InputError(Fault(named_place(name), f"is larger than the limit of {megabytes} MB"))
        files[name], began[name] = Source(name, text), field(edit, "version", str)
    return Draft(Revision(home, tuple(files.values())), on_disk, began)


def _listing(home: Home) -> Json:
    own = list(_on_disk(home).values())
    files = [(each, library().is_editable(home, home.folder / each.name)) for each in own]
    with suppress(RuleError):  # the check of the draft reports it, at its line
        files += [(each, False) for each in home.completed(own)[len(own) :]]
    listed = [{"name": x.name, "text": x.text, "version": _version(x), "editable": editable} for x, editable in files]
    return {"id": home.id, "files": listed}


@routes.get("/files")
def listing() -> Json:
    return _listing(find_home(request.args.get("id", ""), library().folder))


@routes.post("/save")
def save() -> Json:
    data = body()
    with _saving:
        draft = draft_in(data)
        home = draft.revision.home
        for name, version in draft.began.items():
            if version != _version(draft.on_disk[name]):
                message = "has changed on disk since you began, so nothing was saved"
                hint = "copy your changes from the Text tab, choose Discard changes, and make them again"
                raise InputError(Fault(named_place(name), message, hint, "changed-on-disk"))
        before = as_saved(home.id)
        for name in draft.began:
            write_file(home.folder / name, draft.revision.texts[name].encode())
        return _listing(home) | {"recorded": note_save(home.id, before, one_line(data, "by"), one_line(data, "reason"))}


def folder_for(new_id: str) -> Path:
    """The folder of the user's rules, if a revision of that id would lie inside it."""
    if (folder := library().folder) is None:
        raise InputError(Fault(None, "There is no folder to save it in.", "start the workbench with rfexempt serve"))
    family = folder / new_id.partition("@")[0]
    if re.fullmatch(ID_PATTERN, new_id) and not family.resolve().is_relative_to(folder.resolve()):
        raise InputError(Fault(None, f'"{new_id}" would lie outside the folder of your rules', "choose another id"))
    return folder


@routes.post("/revisions")
def create() -> Json:
    """A copy of `from` or, with `amend`, an amendment that changes nothing yet. With `blank`, a set of one rule."""
    data = body()
    name, start = field(data, "id", str).lower(), new_amendment if field(data, "amend", bool) else new_ruleset
    with _saving:
        if field(data, "blank", bool):
            blank_ruleset(name, folder_for(name))
            origin = "a blank rule set"
        else:
            start(name, base := library().ruleset(field(data, "from", str)), folder_for(name))
            origin = base.pin
        note_save(name, None, one_line(data, "by"), f"Started from {origin}")
    return {"id": name}


@routes.post("/draft/ruleset")
def shown() -> Json:
    built = draft_in(body()).revision.build()
    return ruleset_view(built) | {"unit_faults": faults_json(built.unit_faults)}


def _on_device(data: Json, built: RuleSet) -> Json | None:
    if not field(data, "sheet", dict):
        return None
    try:
        return compared(sheet_in(data), [library().ruleset(field(data, "against", str)), built])
    except RfexemptError as error:
        return {"faults": faults_json(error.faults)}


def _examples(report: ExampleReport) -> Json:
    """`changed` has the old and new figures of each inherited example that fails."""
    failing = [
        {"provision": x.provision, "name": x.name, "inherited": x.inherited, "faults": faults_json(x.faults)}
        for x in report.results
        if x.faults
    ]
    total = len(report.results)
    return {
        "total": total,
        "passed": total - len(failing),
        "faults": faults_json(report.faults),
        "failing": failing,
        "changed": [each.as_json() for each in changed_examples(report)],
    }


def _changes(against: str, built: RuleSet) -> Json:
    with suppress(RfexemptError):  # a draft may mend the very rules that it is compared with
        changes = changes_between(library().ruleset(against), built)
        return {"summary": list(summary_of(changes, built)), "changes": [asdict(each) for each in changes]}
    return {}


@routes.post("/draft")
def checked() -> Json:
    """A draft that does not build has only its faults. Nothing is written."""
    data = body()
    try:
        built = draft_in(data).revision.build()
    except RuleError as error:
        return {"faults": faults_json(error.faults), "count": len(error.faults)}
    products = portfolio(TrialRevision.of(built, field(data, "against", str))) if has_workspace() else []
    return {
        "faults": [],
        **_changes(field(data, "against", str), built),
        "warnings": faults_json(warnings_about(built, library().folder)),
        "provisional": reasons_text(provisional_rules(built)),
        "examples": _examples(run_examples(built)),
        "device": _on_device(data, built),
        "products": products,
    }


# Both take seconds, and are asked for again by the chart and after a save.
_checked = lru_cache(maxsize=4)(check_files)
_differences: dict[tuple[str, str], Difference] = {}


def _difference(old: RuleSet, new: RuleSet) -> Difference:
    if (found := _differences.get(pins := (old.pin, new.pin))) is None:
        found = diff_rulesets(old, new)
        _differences.clear()
        _differences[pins] = found
    return found


@routes.post("/draft/search")
def searched() -> Json:
    """The slower checks, which try inputs around every boundary, and what the change does to verdicts."""
    data = body()
    revision = draft_in(data).revision
    faults, loads, _ = _checked(revision.home.id, revision.all_files())
    found: Json = {"faults": faults_json(faults), "count": len(faults), "flips": []}
    with suppress(RuleError):  # a draft may mend the very rules that it is compared with
        if loads:
            built = revision.build()
            found["unnoticed"] = [each.as_json() for each in unnoticed_figures(built, run_examples(built))]
            found |= asdict(_difference(library().ruleset(field(data, "against", str)), built))
    return found


@routes.post("/draft/chart")
def chart() -> Json:
    """The old threshold beside the new, against distance and frequency."""
    data = body()
    old, new = library().ruleset(field(data, "against", str)), draft_in(data).revision.build()
    return {"svg": threshold_chart(old, new, _difference(old, new))}
