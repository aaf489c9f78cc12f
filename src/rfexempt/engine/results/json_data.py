"""An evaluation as plain JSON data. Keys may be added here, and never removed or given another meaning."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from rfexempt.engine.device import Device
from rfexempt.engine.results.figure import Figure
from rfexempt.engine.results.model import Correction, Evaluation, GroupResult, TransmitterResult, Verdict
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.provisional import Provisional

_KEYS = (
    "passed",
    "outcome",
    "label",
    "rule",
    "clause",
    "basis",
    "value",
    "unrounded",
    "limit",
    "ratio",
    "unit",
    "reason",
)


def _plain(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value


def ruleset_json(ruleset: RuleSet) -> dict[str, Any]:
    return {"id": ruleset.id, "sha256": ruleset.sha256, "title": ruleset.title, "market": ruleset.market}


def _figure_json(figure: Figure) -> dict[str, Any]:
    return {"name": figure.name, "label": figure.label, "value": _plain(figure.value), "unit": figure.unit}


def verdict_json(verdict: Verdict, trace: bool = True) -> dict[str, Any]:
    data: dict[str, Any] = {"name": verdict.name} | ({"position": verdict.position} if verdict.position else {})
    if isinstance(verdict, GroupResult):
        data |= {"members": list(verdict.members), "transmitters": list(verdict.transmitters)}
    elif isinstance(verdict, TransmitterResult):
        worst = verdict.worst_case
        data |= {"antenna": verdict.antenna or None, "worst_case": _figure_json(worst) if worst else None}
    data |= {key: _plain(getattr(verdict, key)) for key in (*_KEYS, "needs", "unconfirmed", "warnings")}
    data |= {"shown": asdict(verdict.shown), "figures": [_figure_json(figure) for figure in verdict.figures]}
    if command := verdict.confirm_with:
        data["confirm_with"] = command
    if verdict.requirement:
        data["requirement"] = verdict.requirement
    if verdict.parts:
        data["requirements"] = [verdict_json(part, trace=False) for part in verdict.parts]
    if verdict.mandatory:
        data["mandatory"] = [verdict_json(each, trace=False) for each in verdict.mandatory]
    if trace:
        steps = (vars(step).items() for step in verdict.trace)
        data["trace"] = [{key: _plain(value) for key, value in step if value not in ("", (), None)} for step in steps]
    return data


def _correction_json(correction: Correction) -> dict[str, Any]:
    return {key: _plain(value) for key, value in asdict(correction).items()} | {"summary": correction.summary}


def provisional_json(reasons: Iterable[Provisional], device: Device) -> dict[str, Any]:
    """The keys that stand at the top of every result. `reading` is null for a device file that a person typed."""
    source = device.source
    reading = source and {
        "name": source.name,
        "sha256": source.sha256,
        "proved": source.proved,
        "unread": [asdict(each) for each in source.unread],
        "reviewed_by": source.reviewed_by,
    }
    return {"provisional": [asdict(each) for each in reasons], "reading": reading}


def evaluation_json(evaluation: Evaluation, trace: bool = True) -> dict[str, Any]:
    return {
        "passed": evaluation.passed,
        **provisional_json(evaluation.provisional, evaluation.device),
        "conclusion": evaluation.conclusion,
        "ruleset": ruleset_json(evaluation.ruleset),
        "confirmed_only": evaluation.confirmed_only,
        "device": dict(evaluation.device.details),
        "options": [asdict(each) for each in evaluation.options],
        "positions": list(evaluation.positions),
        "not_judged": list(evaluation.not_judged),
        "left_out": list(evaluation.left_out),
        "offers": [{key: _plain(value) for key, value in asdict(each).items()} for each in evaluation.offers],
        "correction": _correction_json(evaluation.correction) if evaluation.correction else None,
        "answers": list(evaluation.device.answers),
        "columns": [asdict(each) for each in evaluation.device.columns],
        "warnings": list(evaluation.warnings),
        "unconfirmed": list(evaluation.unconfirmed),
        "transmitters": [verdict_json(each, trace) for each in evaluation.transmitters],
        "simultaneous": [verdict_json(each, trace) for each in evaluation.simultaneous],
    }
