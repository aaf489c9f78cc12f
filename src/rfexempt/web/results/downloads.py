"""Routes that give the files to keep, and a preview of the exhibit."""

import base64
from io import BytesIO

from flask import Blueprint, abort

from rfexempt.devices.writing import device_yaml
from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.bounds.input_bounds import MarketBounds
from rfexempt.records.replay import record_bytes
from rfexempt.reports.exhibit import PAPERS, render_exhibit
from rfexempt.reports.exhibit.bound import at_bound
from rfexempt.support.extras import require
from rfexempt.support.files import file_stem
from rfexempt.web.api.faults import for_the_page
from rfexempt.web.api.payload import Json, body, chosen, field, file_json, one_line, words
from rfexempt.web.api.worker import in_worker
from rfexempt.web.records import assessment_in
from rfexempt.web.results.headroom import bounds_of
from rfexempt.web.results.lab import saved_lab
from rfexempt.web.sheet import Sheet, sheet_in
from rfexempt.web.workspace import RECORD_ENDING

routes = Blueprint("downloads", __name__)
_EXHIBIT_FORMATS = ("docx", "pdf", "html")
PREVIEW_PAGES = 12
PREVIEW_SCALE = 1.75  # pixels to a point


def _stem(assessment: Assessment) -> str:
    """The product's identifier in the first market that has one, or else its name."""
    identifiers = (text for each in assessment.evaluations for _, text in each.identifiers)
    return file_stem(next(identifiers, assessment.device.name))


def _judged(data: Json) -> tuple[Assessment | MarketBounds, Assessment]:
    """What the exhibit is about, and the verdicts that it prints."""
    if field(data, "record", dict):
        return (replay := assessment_in(data)), replay
    sheet = sheet_in(data)
    if data.get("market") is not None:
        sheet = Sheet(sheet.device.naming([chosen(data, "market", sheet.device.markets)]), sheet.confirmed_only)
    if key := field(data, "bound", str):
        return (bounds := bounds_of(sheet, key, words(data, "of"))), at_bound(bounds)
    (assessment := sheet.assessed()).ask_for_inputs()
    return assessment, assessment


def _exhibit(data: Json, kind: str) -> Json:
    result, assessment = _judged(data)
    with_record = field(data, "with_record", bool) and kind == "pdf"
    content, warnings = render_exhibit(
        result,
        kind,
        paper=field(data, "paper", str) or PAPERS[0],
        full=field(data, "full", bool),
        lab=saved_lab(),
        record=record_bytes(assessment, one_line(data, "by")) if with_record else b"",
    )
    market = f"-{file_stem(assessment.markets[0].name)}" if data.get("market") is not None else ""
    draft = "-draft" if assessment.provisional else ""
    return file_json(f"{_stem(assessment)}{market}-exhibit{draft}.{kind}", content, list(map(for_the_page, warnings)))


@routes.post("/download/exhibit")
def exhibit() -> Json:
    """For all markets, or the one that `market` counts. With `bound`, it is for the least or most of that input."""
    data = body()
    if (kind := field(data, "format", str)) not in _EXHIBIT_FORMATS:
        abort(400, "There is no such format.")
    return _exhibit(data, kind)


@routes.post("/exhibit/preview")
def preview() -> Json:
    """The first pages of the PDF as pictures, and how many `more` there are."""
    return in_worker(_preview, body())


def _preview(data: Json) -> Json:
    require("pypdfium2", "pdf", "A preview")
    import pypdfium2

    file, pages = _exhibit(data | {"with_record": False}, "pdf"), []
    document = pypdfium2.PdfDocument(base64.b64decode(file["base64"]))
    for index in range(min(len(document), PREVIEW_PAGES)):
        document[index].render(scale=PREVIEW_SCALE).to_pil().save(picture := BytesIO(), "PNG", compress_level=1)
        pages.append(base64.b64encode(picture.getvalue()).decode())
    return {"pages": pages, "more": len(document) - len(pages), "warnings": file["warnings"]}


def _provisional_warning(assessment: Assessment) -> list[str]:
    return [f"Its verdict is provisional: {each.message}." for each in assessment.provisional]


@routes.post("/download/record")
def record() -> Json:
    assessment = sheet_in(data := body()).assessed()
    content = record_bytes(assessment, one_line(data, "by"))
    return file_json(_stem(assessment) + RECORD_ENDING, content, _provisional_warning(assessment))


@routes.post("/download/device")
def device() -> Json:
    assessment = (sheet := sheet_in(body())).assessed()
    pins = [" or ".join(each.ruleset.pin for each in market.evaluations) for market in assessment.markets]
    left_out = ["A device file does not say that unconfirmed provisions were left out. A record does."]
    warnings = _provisional_warning(assessment) + left_out * sheet.confirmed_only
    return file_json(f"{_stem(assessment)}.yaml", device_yaml(sheet.device, pins).encode(), warnings)
