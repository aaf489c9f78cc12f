"""Routes that say how far the sheet is from another verdict: headroom, the chart, and the bound of any input."""

from collections.abc import Sequence
from dataclasses import asdict

from flask import Blueprint

from rfexempt.devices.bounds import market_bounds
from rfexempt.engine.bounds.headroom import headroom
from rfexempt.engine.bounds.input_bounds import Bounds, MarketBounds
from rfexempt.engine.bounds.safe_side import Bound
from rfexempt.engine.results.model import Evaluation
from rfexempt.reports.bounds import bound_notes, bound_text, table_rows
from rfexempt.reports.exhibit.chart import chart_svg
from rfexempt.reports.headroom import HEADER, LEGEND, headroom_cells, headroom_notes
from rfexempt.web.api.faults import for_the_page
from rfexempt.web.api.payload import Json, body, chosen, field, words
from rfexempt.web.library import library
from rfexempt.web.results.verdicts import provisional_json
from rfexempt.web.sheet import Sheet, sheet_in

routes = Blueprint("headroom", __name__)


def _evaluation(data: Json) -> Evaluation:
    return chosen(data, "set", sheet_in(data).assessed().evaluations)


@routes.post("/headroom")
def rooms() -> Json:
    evaluation = _evaluation(body())
    rows = [
        {"name": verdict.title, "cells": headroom_cells(room), "notes": headroom_notes(room)}
        for verdict, room in zip(evaluation.transmitters, headroom(evaluation), strict=True)
    ]
    standing = {"needs": evaluation.needs, "provisional": provisional_json([evaluation])}
    return {"header": HEADER, "legend": LEGEND, "rows": rows} | standing


@routes.post("/chart")
def chart() -> Json:
    return {"svg": chart_svg(_evaluation(body()))}


def bounds_of(sheet: Sheet, key: str, antennas: Sequence[str]) -> MarketBounds:
    """Without `antennas`, the transmitters that lack the input are varied, or all if none lacks it."""
    device, markets, folder = sheet.device, sheet.markets, library().folder
    return market_bounds(device, markets, key, of=antennas, confirmed_only=sheet.confirmed_only, rules_dir=folder)


def _bound(bound: Bound) -> Json:
    binds = bound.binds
    return {
        "name": bound.title,
        "text": bound_text(bound),
        "found": bound.found,
        "unlimited": bound.unlimited,
        "clause": bound.clause or "",
        "unconfirmed": bool(bound.unconfirmed),
        "notes": [for_the_page(each) for each in bound_notes(bound)],
        "binds": binds and (f"{binds.name} ({binds.position})" if binds.position else binds.name),
        "under": binds and binds.ruleset,
    }


def _set(bounds: Bounds) -> Json:
    return {
        "id": bounds.ruleset.id,
        "market": bounds.ruleset.market,
        "overall": _bound(bounds.overall),
        "subjects": [_bound(each) for each in (*bounds.transmitters, *bounds.simultaneous)],
        "positions": [_bound(each) for each in bounds.positions],
    }


@routes.post("/bounds")
def bounds() -> Json:
    """`key` is any numeric input, which the sheet may lack."""
    data = body()
    found = bounds_of(sheet_in(data), field(data, "key", str), words(data, "of"))
    header, rows = table_rows(found)
    return {
        "label": found.input.label,
        "overall": _bound(found.overall),
        "sets": [_set(each) for each in found.sets],
        "varied": found.varied,
        "by_band": {"header": header, "rows": rows},
        "notes": [for_the_page(each) for each in found.notes],
        "provisional": [asdict(each) for each in found.provisional],
    }
