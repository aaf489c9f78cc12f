"""Routes that evaluate the sheet."""

from dataclasses import asdict

from flask import Blueprint, abort

from rfexempt.engine.comparison import compare
from rfexempt.engine.evaluation import evaluate
from rfexempt.engine.headroom import headroom
from rfexempt.engine.results import Evaluation, Verdict
from rfexempt.engine.serial import evaluation_json, verdict_json
from rfexempt.engine.trace import spoken
from rfexempt.language.numbers import with_unit
from rfexempt.reports.comparison import change_word
from rfexempt.reports.headroom import HEADER, LEGEND, headroom_cells, headroom_notes
from rfexempt.reports.terminal import remarks, unconfirmed_text, verdict_word
from rfexempt.rulesets.catalog import origin_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.web.payload import Json, body, field, ruleset_named, words
from rfexempt.web.sheet import device_from_sheet

routes = Blueprint("verdicts", __name__)


def evaluated(data: Json) -> Evaluation:
    sheet = field(data, "sheet", dict)
    device = device_from_sheet(sheet)
    return evaluate(device, ruleset_named(device.rules), confirmed_only=field(sheet, "confirmed_only", bool))


def _verdict(verdict: Verdict) -> Json:
    return verdict_json(verdict, trace=False) | {"word": verdict_word(verdict), "remarks": remarks(verdict)}


def compared(sheet: Json, rulesets: list[RuleSet]) -> Json:
    comparison = compare(device_from_sheet(sheet), rulesets, confirmed_only=field(sheet, "confirmed_only", bool))
    return {
        "pins": [each.pin for each in rulesets],
        "warnings": list(comparison.evaluations[0].warnings),
        "rows": [
            {
                "name": row.name,
                "changed": row.changed,
                "change": change_word(row).capitalize(),
                "verdicts": [_verdict(each) for each in row.verdicts],
            }
            for row in (*comparison.transmitters, *comparison.simultaneous)
        ],
    }


@routes.post("/evaluate")
def verdicts() -> Json:
    evaluation = evaluated(body())
    ruleset = evaluation.ruleset
    return evaluation_json(evaluation, trace=False) | {
        "pin": ruleset.pin,
        "own_rules": origin_of(ruleset) == "custom",
        "has_headroom": ruleset.headroom is not None,
        "transmitters": [_verdict(each) for each in evaluation.transmitters],
        "simultaneous": [_verdict(each) for each in evaluation.simultaneous],
        "unconfirmed_texts": [unconfirmed_text(ruleset.provisions[name]) for name in evaluation.unconfirmed],
    }


@routes.post("/trace")
def trace() -> Json:
    """`index` counts the transmitters and then the groups."""
    data = body()
    sheet = field(data, "sheet", dict)
    device, index = device_from_sheet(sheet), field(data, "index", int)
    ruleset = ruleset_named(device.rules)
    found = evaluate(device, ruleset, confirmed_only=field(sheet, "confirmed_only", bool), partial=True).verdicts
    if not 0 <= index < len(found):
        abort(404, "There is no such verdict.")
    steps = [
        asdict(step)
        | {
            "value": "" if step.value is None else spoken(step.value),
            "result": "" if step.value is None else with_unit(spoken(step.value), step.unit),
            "linked": step.name in ruleset.provisions,
        }
        for step in found[index].trace
    ]
    return _verdict(found[index]) | {"steps": steps}


@routes.post("/headroom")
def rooms() -> Json:
    found = headroom(evaluated(body()))
    rows = [{"name": room.name, "cells": headroom_cells(room), "notes": headroom_notes(room)} for room in found]
    return {"header": HEADER, "legend": LEGEND, "rows": rows}


@routes.post("/compare")
def comparison() -> Json:
    data = body()
    if len(names := words(data, "rulesets")) != 2:
        abort(400, "Choose two revisions.")
    return compared(field(data, "sheet", dict), [ruleset_named(name) for name in names])
