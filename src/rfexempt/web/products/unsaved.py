"""Routes that keep a copy of each browser tab's unsaved work, so that it outlasts the tab and the server."""

import re

from flask import Blueprint, abort, request

from rfexempt.web.api.payload import Json, body, field
from rfexempt.web.workspace import read_json, utc_now, workspace, write_json

routes = Blueprint("unsaved", __name__)


def _file_name(tab: str) -> str:
    return f"{tab}.json" if re.fullmatch("[0-9a-f-]{8,40}", tab) else abort(400, "There is no such tab.")


@routes.get("/unsaved")
def listing() -> Json:
    """The latest first, without the work itself."""
    copies = {path.stem: read_json(path) for path in workspace().files("unsaved", ending=".json").values()}
    listed = [{"tab": tab, "title": each.get("title"), "at": each.get("at")} for tab, each in copies.items() if each]
    return {"unsaved": sorted(listed, key=lambda each: str(each["at"]), reverse=True)}


@routes.get("/unsaved/work")
def work() -> Json:
    path = workspace().files("unsaved").get(_file_name(request.args.get("tab", "")))
    return read_json(path) or abort(404, "That work has been saved or discarded since.")


@routes.post("/unsaved")
def keep() -> Json:
    """Without `work`, the tab has nothing unsaved any more, and its copy goes."""
    data = body()
    path = workspace().made("unsaved") / _file_name(field(data, "tab", str))
    if work := field(data, "work", dict):
        write_json(path, {"title": field(data, "title", str), "at": utc_now(), "work": work})
    else:
        path.unlink(missing_ok=True)
    return {}
