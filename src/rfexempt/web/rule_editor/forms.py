"""Routes behind the forms of the rule editor. A change gives the draft's new text, for the page to hold."""

import re
from collections.abc import Callable
from typing import Any

from flask import Blueprint, abort

from rfexempt.authoring.editing.changed_examples import changed_examples, with_accepted
from rfexempt.authoring.editing.confirmation import compare, entries
from rfexempt.authoring.editing.revision import Revision
from rfexempt.authoring.editing.scaffold import confirming_amendment
from rfexempt.authoring.editing.table_import import TableOptions, with_recalculated, with_table
from rfexempt.engine.checks.examples import run_examples
from rfexempt.language.yaml_editing import Figure
from rfexempt.reports.rules.confirmation import comparison_json
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RuleError
from rfexempt.web.api.faults import faults_json
from rfexempt.web.api.payload import Json, body, field, one_line, shaped, texts, upload, words
from rfexempt.web.api.worker import in_worker
from rfexempt.web.library import library
from rfexempt.web.rule_editor.drafts import draft_in, folder_for
from rfexempt.web.rule_editor.history import note_save

routes = Blueprint("forms", __name__)
Changed = tuple[Revision, list[str]]


def _filled(change: Json, key: str) -> dict[str, str]:
    return {name: text.strip() for name, text in texts(field(change, key, dict), key).items() if text.strip()}


def _items(change: Json, key: str) -> list[dict[str, str]]:
    return [texts(each, key) for each in field(change, key, list)]


def _provision(revision: Revision, change: Json) -> Changed:
    """`fields` are those that differ, and `cases` all of a value's. A table has `cells` or `bands` that differ."""
    name = field(change, "name", str)
    fields: dict[str, Any] = {k: x.strip() or None for k, x in texts(field(change, "fields", dict), "fields").items()}
    if cases := _items(change, "cases"):
        fields["cases"] = [{key: Figure(text.strip()) for key, text in case.items() if text.strip()} for case in cases]
    for cell in _items(change, "cells"):
        revision = revision.set_cell(name, *(cell.get(key, "") for key in ("row", "column", "text")))
    for band in _items(change, "bands"):
        revision = revision.set_band(name, band.get("row", ""), band.get("text", ""))
    return revision.set_fields(name, fields) if fields else revision, []


def _table(revision: Revision, change: Json) -> Changed:
    said = _filled(change, "options")
    numbers = said.get("numbers", "").replace(",", " ").split()
    if not all(each.isdecimal() and len(each) < 5 for each in numbers):
        raise InputError(Fault(None, "a table number is a whole number, such as 2"))
    options = TableOptions(
        rows_by=said.get("rows_by", ""),
        columns_by=said.get("columns_by", ""),
        read_rows=said.get("read_rows", ""),
        read_columns=said.get("read_columns", ""),
        unit=said.get("unit", ""),
        clause=said.get("clause", ""),
        source=said.get("source", ""),
        basis=said.get("basis", ""),
        numbers=tuple(map(int, numbers)),
    )
    return with_table(revision, field(change, "name", str).strip(), *upload(field(change, "file", dict)), options)


def _example(revision: Revision, change: Json) -> Changed:
    """Without `given`, it restates what an example expects."""
    title, expect = field(change, "title", str).strip(), _filled(change, "expect")
    if not title or not expect:
        raise InputError(Fault(None, "An example needs a name, and at least one thing that it expects."))
    given: dict[str, Any] = _filled(change, "given")
    if members := _items(change, "transmitters"):
        given["transmitters"] = [{key: text.strip() for key, text in each.items() if text.strip()} for each in members]
    return revision.set_example(field(change, "name", str), title, given or None, expect), []


def _without_examples(revision: Revision, change: Json) -> Changed:
    for each in _items(change, "examples"):
        revision = revision.withdraw_example(each.get("provision", ""), each.get("name", ""))
    return revision, []


def _accepted_examples(revision: Revision, change: Json) -> Changed:
    named = {(each.get("provision"), each.get("name")) for each in _items(change, "examples")}
    changed = changed_examples(run_examples(revision.build()))
    return with_accepted(revision, [each for each in changed if (each.provision, each.name) in named]), []


def _mandatory_rule(revision: Revision, change: Json) -> Changed:
    """A new limit that must hold beside whatever else passes. Its id is made from its title."""
    fields: dict[str, Any] = _filled(change, "fields")
    name = "-".join(re.findall("[a-z0-9]+", fields.get("title", "").lower())) or "mandatory-limit"
    if name in revision.build().provisions:
        raise InputError(Fault(None, f'There is a provision "{name}" already.', "give this one another title"))
    if (source := fields.get("source")) and source not in revision.sections()["sources"]:
        revision, fields["source"] = revision.set_source(name, source), name
    return revision.set_fields(name, {"mandatory": True, **fields}, "rules"), []


def _about(revision: Revision, change: Json) -> Changed:
    for key, text in _filled(change, "fields").items():
        if key not in ("title", "published", "effective", "status"):
            abort(400, "There is no such field.")
        revision = revision.set_key(key, text)
    return revision, []


def _confirmations(ruleset: RuleSet, change: Json) -> list[Json]:
    """Provisions that are confirmed by name need no table in the document, so a scan will do for them."""
    names = words(change, "names")
    comparison = compare(ruleset, *upload(field(change, "file", dict)), None if field(change, "tables", bool) else ())
    if (basis := field(change, "basis", str)) not in ("quoted", "primary"):
        abort(400, "There is no such basis.")
    if made := entries(ruleset, comparison, names, field(change, "by", str), basis):
        return made
    raise InputError(Fault(None, "There is nothing to record.", "tick the provisions that you have read there"))


_CHANGES: dict[str, Callable[[Revision, Json], Changed]] = {
    "provision": _provision,
    "table": _table,
    "example": _example,
    "withdraw-examples": _without_examples,
    "accept-examples": _accepted_examples,
    "mandatory-rule": _mandatory_rule,
    "about": _about,
    "recalculate": lambda revision, change: (with_recalculated(revision, field(change, "name", str)), []),
    "withdraw": lambda revision, change: (revision.withdraw(field(change, "name", str)), []),
    "confirm": lambda revision, change: (revision.confirm(_confirmations(revision.build(), change)), []),
}


def _faults(revision: Revision) -> tuple[list[Fault], bool]:
    """The faults that are quick to find, and whether the set loads in spite of them."""
    try:
        return list(revision.build().unit_faults), True
    except RuleError as error:
        return list(error.faults), False


@routes.post("/draft/change")
def changed() -> Json:
    data = body()
    return in_worker(_changed, data) if field(field(data, "change", dict), "file", dict) else _changed(data)


def _changed(data: Json) -> Json:
    draft, change = draft_in(data), shaped(data.get("change"), dict, "change")
    home = draft.revision.home
    if not library().is_editable(home, home.folder):
        raise InputError(Fault(None, f"{home.id} cannot be changed here", "start an amendment of it"))
    make = _CHANGES.get(field(change, "kind", str)) or abort(400, "There is no such change.")
    revision, notes = make(draft.revision, change)
    faults, loads = _faults(revision)
    return {"edits": draft.edits_to(revision), "notes": notes, "faults": faults_json(faults), "loads": loads}


@routes.post("/confirm/compare")
def compared() -> Json:
    return in_worker(_compared, body())


def _compared(data: Json) -> Json:
    comparison = compare(draft_in(data).revision.build(), *upload(field(data, "file", dict)))
    return comparison_json(comparison) | {"differs": comparison.differs, "passed": comparison.passed}


@routes.post("/confirm/record")
def recorded() -> Json:
    """Confirmations of a set that cannot be changed go into an amendment of their own, which is written at once."""
    data = body()
    name, base = field(data, "id", str).lower(), library().ruleset(field(data, "from", str))
    confirming_amendment(name, base, folder_for(name), in_worker(_confirmations_of_base, data))
    note_save(name, None, one_line(field(data, "change", dict), "by"), f"Confirmed provisions of {base.pin}")
    return {"id": name}


def _confirmations_of_base(data: Json) -> list[Json]:
    return _confirmations(library().ruleset(field(data, "from", str)), field(data, "change", dict))
