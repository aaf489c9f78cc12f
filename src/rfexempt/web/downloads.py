"""Routes that give the chart and the files to keep."""

import base64
import re

from flask import Blueprint, abort

from rfexempt.devices.writing import device_yaml
from rfexempt.engine.results import Evaluation
from rfexempt.records.replay import record_bytes
from rfexempt.reports.exhibit import render_exhibit
from rfexempt.reports.exhibit.chart import chart_svg
from rfexempt.web.payload import Json, body, field
from rfexempt.web.verdicts import evaluated

routes = Blueprint("downloads", __name__)
_EXHIBIT_FORMATS = ("docx", "pdf", "html")


def _file(evaluation: Evaluation, ending: str, content: bytes, warnings: tuple[str, ...] = ()) -> Json:
    details = dict(evaluation.device.details)
    stem = re.sub(r"\W+", "-", details.get("fcc_id") or details.get("name", "")).strip("-")[:60] or "device"
    return {"name": stem + ending, "base64": base64.b64encode(content).decode(), "warnings": warnings}


@routes.post("/chart")
def chart() -> Json:
    return {"svg": chart_svg(evaluated(body()))}


@routes.post("/download/exhibit")
def exhibit() -> Json:
    data = body()
    if (kind := field(data, "format", str)) not in _EXHIBIT_FORMATS:
        abort(400, "There is no such format.")
    evaluation = evaluated(data)
    content, warnings = render_exhibit(evaluation, kind)
    return _file(evaluation, f"-exhibit.{kind}", content, tuple(warnings))


@routes.post("/download/record")
def record() -> Json:
    evaluation = evaluated(body())
    return _file(evaluation, ".record.json", record_bytes(evaluation))


@routes.post("/download/device")
def device() -> Json:
    evaluation = evaluated(body())
    content = device_yaml(evaluation.device, evaluation.ruleset.pin).encode()
    warning = "A device file does not say that unconfirmed provisions were left out. A record does."
    return _file(evaluation, ".yaml", content, (warning,) * evaluation.confirmed_only)
