"""Routes that give the files to keep."""

from flask import Blueprint, abort

from rfexempt.devices.writing import device_yaml
from rfexempt.engine.assessment.markets import Assessment
from rfexempt.records.replay import record_bytes
from rfexempt.reports.exhibit import PAPERS, render_exhibit
from rfexempt.web.api.payload import Json, body, chosen, field, file_json
from rfexempt.web.library import flat
from rfexempt.web.results.headroom import bounds_of
from rfexempt.web.sheet import Sheet, sheet_in
from rfexempt.web.workspace import RECORD_ENDING, stem_for

routes = Blueprint("downloads", __name__)
_EXHIBIT_FORMATS = ("docx", "pdf", "html")


def _stem(sheet: Sheet) -> str:
    """The product's identifier in the first market that has one, or else its name."""
    device = sheet.device
    identifiers = (text for each in flat(sheet.markets) for _, text in each.identifiers_in(device.details))
    return stem_for(next(identifiers, device.name))


@routes.post("/download/exhibit")
def exhibit() -> Json:
    """For all markets, or the one that `market` counts. With `bound`, it is for the least or most of that input."""
    data = body()
    if (kind := field(data, "format", str)) not in _EXHIBIT_FORMATS:
        abort(400, "There is no such format.")
    sheet, ending = sheet_in(data), f"-exhibit.{kind}"
    if data.get("market") is not None:
        sheet = Sheet(sheet.device.naming([chosen(data, "market", sheet.device.markets)]), sheet.confirmed_only)
        ending = f"-{stem_for(sheet.markets[0][0].market)}{ending}"
    result = bounds_of(sheet, key) if (key := field(data, "bound", str)) else sheet.assessed()
    if isinstance(result, Assessment):
        result.ask_for_inputs()
    paper, full = field(data, "paper", str) or PAPERS[0], field(data, "full", bool)
    content, warnings = render_exhibit(result, kind, paper=paper, full=full)
    return file_json(_stem(sheet) + ending, content, warnings)


@routes.post("/download/record")
def record() -> Json:
    sheet = sheet_in(body())
    return file_json(_stem(sheet) + RECORD_ENDING, record_bytes(sheet.assessed()))


@routes.post("/download/device")
def device() -> Json:
    sheet = sheet_in(body())
    pins = [" or ".join(each.ruleset.pin for each in market.evaluations) for market in sheet.assessed().markets]
    warning = "A device file does not say that unconfirmed provisions were left out. A record does."
    return file_json(f"{_stem(sheet)}.yaml", device_yaml(sheet.device, pins).encode(), [warning] * sheet.confirmed_only)
