"""Routes that put on record who has read what the reader could not account for."""

from dataclasses import replace

from flask import Blueprint

from rfexempt.devices.documents import save_reviewed_template
from rfexempt.support.errors import Fault, InputError
from rfexempt.web.api.payload import Json, body, field, one_line
from rfexempt.web.api.worker import in_worker
from rfexempt.web.documents.reading import readings_of, upload_in
from rfexempt.web.library import flat, library
from rfexempt.web.sheet import markets_in, source_in
from rfexempt.web.workspace import workspace
from rfexempt.web.workspace.documents import add_review

routes = Blueprint("review", __name__)


def _reviewer(data: Json) -> str:
    if not (name := one_line(data, "by")):
        raise InputError(Fault(None, "A review needs the reviewer's name."))
    return name


@routes.post("/review")
def review() -> Json:
    """`source` is the sheet's, with the passages that the page has shown."""
    data = body()
    source = replace(source_in(field(data, "source", dict)), reviewed_by=_reviewer(data))
    add_review(workspace(), source)
    return {"reviewed_by": source.reviewed_by}


@routes.post("/review/template")
def template() -> Json:
    """The request is that of a reading. The template goes among the user's rules, where the reader looks for it."""
    return in_worker(_saved_template, body())


def _saved_template(data: Json) -> Json:
    if (folder := library().folder) is None:
        raise InputError(Fault(None, "There is no folder to save it in.", "start the workbench with rfexempt serve"))
    rulesets = flat(library().markets(markets_in(data)))
    reading = readings_of(upload_in(data), rulesets, field(data, "confirmed_only", bool))[0]
    return {"path": str(save_reviewed_template(reading, _reviewer(data), folder))}
