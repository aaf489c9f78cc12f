"""Routes that evaluate the sheet."""

from collections.abc import Iterable
from dataclasses import asdict

from flask import Blueprint, abort

from rfexempt.engine.assessment.comparison import compare
from rfexempt.engine.assessment.markets import Assessment, Market
from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.json_data import evaluation_json, verdict_json
from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.engine.results.side_by_side import side_by_side, subject_of
from rfexempt.language.numbers import with_unit
from rfexempt.records.replay import ORIGINS
from rfexempt.reports.comparison import change_word
from rfexempt.reports.explanation.why import Explainer
from rfexempt.reports.markets import market_names, still_required
from rfexempt.reports.terminal import alone_caveat, remarks, unconfirmed_text, verdict_word
from rfexempt.rulesets.catalog import origin_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError
from rfexempt.support.provisional import reasons_text
from rfexempt.web.api.faults import faults_json, refusal_json
from rfexempt.web.api.payload import Json, body, chosen, words
from rfexempt.web.library import flat, library
from rfexempt.web.records import assessment_in
from rfexempt.web.results.inputs import inputs_needed, workings
from rfexempt.web.sheet import Sheet, sheet_in

routes = Blueprint("verdicts", __name__)
_ONLY_IN_A_RECORD = "These rules are no longer on this computer. They were taken from the record, which verifies."


def _verdict(verdict: Verdict, evaluation: Evaluation) -> Json:
    """`provisional` gives the reasons in words, and is empty for a final verdict."""
    titles = evaluation.ruleset.provisions
    return verdict_json(verdict, trace=False) | {
        "title": verdict.title,
        "word": verdict_word(verdict) + " (provisional)" * bool(evaluation.provisional),
        "remarks": remarks(verdict),
        "provisional": reasons_text(evaluation.provisional),
        "left_out": verdict.left_out,
        "parts": [_verdict(each, evaluation) for each in verdict.parts] if len(verdict.parts) > 1 else [],
        "mandatory": [
            _verdict(each, evaluation) | {"requirement": f"Mandatory: {getattr(titles[each.rule], 'title', '')}"}
            for each in verdict.mandatory
            if each.rule
        ],
    }


def provisional_json(evaluations: Iterable[Evaluation]) -> list[Json]:
    return [asdict(each) for each in dict.fromkeys(reason for each in evaluations for reason in each.provisional)]


def market_json(market: Market) -> Json:
    deciding, correction = market.deciding, market.deciding.correction
    return {
        "name": market.name,
        "market": library().market_of(deciding.ruleset),
        "rules": deciding.ruleset.id,
        "passed": market.passed,
        "waiting": market.waiting,
        "provisional": reasons_text(dict.fromkeys(x for each in market.evaluations for x in each.provisional)),
        "alone": " ".join(alone_caveat(deciding)),
        "unconfirmed": bool(deciding.unconfirmed),
        "superseded": correction is not None,
        "overturned": correction is not None and market.passed and correction.passed is False,
        "required": still_required(market).removeprefix("Nothing. "),
    }


def markets_json(assessment: Assessment) -> list[Json]:
    """`sets` and `deciding` count the assessment's evaluations."""
    index = {each.ruleset: at for at, each in enumerate(assessment.evaluations)}
    return [
        market_json(market)
        | {"name": name, "deciding": index[market.deciding.ruleset]}
        | {"sets": [index[each.ruleset] for each in market.evaluations]}
        for name, market in zip(market_names(assessment), assessment.markets, strict=True)
    ]


def _evaluation(evaluation: Evaluation) -> Json:
    ruleset, origin = evaluation.ruleset, origin_of(evaluation.ruleset)
    standing = [_ONLY_IN_A_RECORD] if ruleset.pin in library().held and not library().is_on_disk(ruleset) else []
    return evaluation_json(evaluation, trace=False) | {
        "pin": ruleset.pin,
        "own_rules": origin == "custom",
        "identifiers": [" ".join(pair) for pair in evaluation.identifiers],
        "standing": [*standing, *([ORIGINS[origin]] if origin == "modified" else [])],
        "has_headroom": ruleset.headroom is not None,
        "transmitters": [_verdict(each, evaluation) for each in evaluation.transmitters],
        "simultaneous": [_verdict(each, evaluation) for each in evaluation.simultaneous],
        "unconfirmed_texts": [unconfirmed_text(ruleset.provisions[name], ruleset) for name in evaluation.unconfirmed],
    }


def _grid(assessment: Assessment) -> list[Json]:
    """A row for each transmitter and group in each position, with its verdict's index in each market, or None."""
    deciding = [market.deciding for market in assessment.markets]
    index = {id(verdict): at for each in deciding for at, verdict in enumerate(each.verdicts)}
    return [
        {
            "name": subject_of(row).name,
            "position": subject_of(row).position,
            "verdicts": [index.get(id(x)) for x in row],
        }
        for row in side_by_side(deciding)
    ]


def assessment_view(assessment: Assessment) -> Json:
    """The keys of a lone evaluation also stand at the top."""
    evaluations = [_evaluation(each) for each in assessment.evaluations]
    offers = {(x.position, x.key, x.value): x for each in assessment.evaluations for x in each.offers}
    return (evaluations[0] if len(evaluations) == 1 else {}) | {
        "passed": assessment.passed,
        "provisional": provisional_json(assessment.evaluations),
        "markets": markets_json(assessment),
        "pins": [" or ".join(each.ruleset.pin for each in market.evaluations) for market in assessment.markets],
        "evaluations": evaluations,
        "grid": _grid(assessment),
        "missing": faults_json(assessment.missing_inputs),
        "offers": [asdict(each) for each in offers.values()],
    }


@routes.post("/evaluate")
def verdicts() -> tuple[Json, int]:
    sheet = sheet_in(body())
    rulesets = flat(sheet.markets)
    try:
        assessment = sheet.assessed()
    except InputError as error:
        return refusal_json(error) | {"inputs_needed": inputs_needed(error.faults, rulesets)}, 422
    return assessment_view(assessment) | {
        "inputs_needed": inputs_needed(assessment.missing_inputs, rulesets),
        "workings": list(workings(sheet.device, rulesets)),
    }, 200


@routes.post("/trace")
def trace() -> Json:
    """`set` counts the rule sets of the sheet or record, and `index` the transmitters' verdicts, then the groups'."""
    data = body()
    evaluation = chosen(data, "set", assessment_in(data, partial=True).evaluations)
    verdict = chosen(data, "index", evaluation.verdicts)
    steps = [
        asdict(step)
        | {
            "value": "" if step.value is None else spoken(step.value),
            "result": "" if step.value is None else with_unit(spoken(step.value), step.unit),
            "linked": step.name in evaluation.ruleset.provisions,
        }
        for step in verdict.trace
    ]
    why = asdict(Explainer(evaluation).why(verdict))
    return _verdict(verdict, evaluation) | {"why": why, "steps": steps, "pin": evaluation.ruleset.pin}


def compared(sheet: Sheet, rulesets: list[RuleSet]) -> Json:
    comparison = compare(sheet.device, rulesets, confirmed_only=sheet.confirmed_only, rules_dir=library().folder)
    index = {id(verdict): at for each in comparison.evaluations for at, verdict in enumerate(each.verdicts)}
    return {
        "pins": [each.pin for each in rulesets],
        "provisional": provisional_json(comparison.evaluations),
        "warnings": list(comparison.evaluations[0].warnings),
        "rows": [
            {
                "name": row.name,
                "changed": row.changed,
                "change": change_word(row).capitalize(),
                "verdicts": [
                    _verdict(each, evaluation) | {"index": index.get(id(each))}
                    for each, evaluation in zip(row.verdicts, comparison.evaluations, strict=True)
                ],
            }
            for row in (*comparison.transmitters, *comparison.simultaneous)
        ],
    }


@routes.post("/compare")
def comparison() -> Json:
    data = body()
    if len(names := words(data, "rulesets")) != 2:
        abort(400, "Choose two revisions.")
    return compared(sheet_in(data), [library().ruleset(name) for name in names])
