"""Routes that list, open, save and remove the workspace's products."""

import re
from contextlib import suppress

from flask import Blueprint, abort, request

from rfexempt.devices.writing import device_yaml
from rfexempt.engine.device import Device, market_texts
from rfexempt.records.replay import record_bytes
from rfexempt.rulesets.catalog import origin_of
from rfexempt.support.errors import Fault, InputError, RfexemptError, named_place
from rfexempt.support.files import decode, read_bytes, write_file
from rfexempt.web.api.payload import Json, body, field, file_json, objects, one_line
from rfexempt.web.library import library
from rfexempt.web.products.portfolio import TrialRevision, device_in, portfolio, saved_markets
from rfexempt.web.sheet import Sheet, sheet_in, sheet_json
from rfexempt.web.workspace import version_of, workspace
from rfexempt.web.workspace.documents import has_document, keep_document
from rfexempt.web.workspace.history import add_product_save, history_lock, latest_reading

routes = Blueprint("storage", __name__)
# What the user said about reading a document, what was assumed under which `pins`, and whether the rows were `edited`.
_READING_KEYS: dict[str, type] = {
    **dict.fromkeys(("name", "sha256", "settings"), str),
    **dict.fromkeys(("columns", "answers"), dict),
    **dict.fromkeys(("assumed", "answered", "pins", "earlier"), list),
    **dict.fromkeys(("all_pages", "edited"), bool),
}
_HEADING = re.compile(r"(?:[ \t]*(?:#.*)?\n)*")
_QUOTED = re.compile(r""""(?:[^"\\\n]|\\.)*"|(?<!\w)'[^'\n]*\'""")


@routes.get("/products")
def listing() -> Json:
    name = request.args.get("revision")
    revised = TrialRevision.of(library().ruleset(name), whole_market=True) if name else None
    return {"folder": str(workspace().folder), "products": portfolio(revised)}


def _kept(name: str, content: bytes) -> Json:
    return {"file": name, "version": version_of(content), "records": list(workspace().records(name))}


@routes.get("/product")
def opened() -> Json:
    name = request.args.get("file", "")
    content = read_bytes(workspace().product(name))
    device = device_in(content, name)
    with suppress(RfexemptError):  # evaluating reports it
        saved_markets(name, device)
    return _kept(name, content) | {"sheet": sheet_json(device), "document": latest_reading(workspace(), name, device)}


@routes.get("/product/record")
def record() -> Json:
    product, name = request.args.get("file", ""), request.args.get("record", "")
    path = workspace().records(product).get(name) or abort(404, "There is no such record.")
    return file_json(f"{path.parent.name}-{name}", read_bytes(path))


@routes.post("/product/save")
def save() -> Json:
    """With no `file` it is a new product. One that has no verdict yet is saved too, but without a record."""
    data = body()
    sheet, name, by = sheet_in(data), field(data, "file", str), one_line(data, "by")
    if not sheet.device.transmitters:
        raise InputError(Fault(None, "There is nothing to save yet.", "enter a transmitter first"))
    device, reading = _pinned(sheet.device), _kept_reading(field(data, "document", dict))
    text, made = device_yaml(device), _record(Sheet(device, sheet.confirmed_only), by)
    with history_lock:
        if name:
            old = workspace().unchanged(name, field(data, "version", str))
            content = _heading_of(old, name, field(data, "drop_comments", bool)) + text.encode()
            write_file(workspace().product(name), content)
        else:
            name = workspace().add(device.name, content := text.encode())
        note = {"by": by, "reason": one_line(data, "reason"), "device": text, "document": reading}
        add_product_save(workspace(), name, note, made)
    return _kept(name, content) | {"markets": market_texts(device.markets), "recorded": bool(made)}


def _kept_reading(reading: Json) -> Json | None:
    """Keep the source document, and any `earlier` ones that gave the rows above its own. Gives how it was read."""
    if not reading:
        return None
    for each in (*objects(reading, "earlier"), reading):
        if has_document(workspace(), sha256 := field(each, "sha256", str)):  # without it, the figures are still saved
            keep_document(workspace(), sha256, field(each, "name", str))
    return {key: field(reading, key, kind) for key, kind in _READING_KEYS.items()}


def _pinned(device: Device) -> Device:
    """Pin the shipped sets, whose pins resolve for good. A pin on the user's own set would break at its next edit."""

    def pin(name: str) -> str:
        with suppress(RfexemptError):
            if "#" not in name and origin_of(ruleset := library().ruleset(name)) == "shipped":
                return ruleset.pin
        return name

    return device.naming([[pin(name) for name in market] for market in device.markets])


def _record(sheet: Sheet, by: str) -> bytes:
    try:
        return record_bytes(sheet.assessed(), by)
    except RfexemptError:
        return b""


def _heading_of(old: bytes, name: str, drop_comments: bool) -> bytes:
    """The comments at the top of a device file are kept. Others have no place in the grid, so they need consent."""
    text = decode(old, name)[0].text
    heading = match[0] if (match := _HEADING.match(text)) else ""
    if name.lower().endswith(".json"):
        raise InputError(Fault(named_place(name), "is JSON, and products are saved as YAML", code="json"))
    if not drop_comments and re.search(r"(?m)(^|\s)#", _QUOTED.sub("", text[len(heading) :])):
        raise InputError(Fault(named_place(name), "has comments among its lines, which saving drops", code="comments"))
    return heading.encode()


@routes.post("/product/remove")
def remove() -> Json:
    with history_lock:
        return {"moved_to": str(workspace().remove(field(body(), "file", str)))}
