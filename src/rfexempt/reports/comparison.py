"""A comparison of revisions, as text and as JSON."""

from dataclasses import asdict
from typing import Any

from rfexempt.engine.assessment.comparison import ComparedRow, Comparison
from rfexempt.engine.results.json_data import provisional_json, ruleset_json, verdict_json
from rfexempt.engine.results.model import Verdict
from rfexempt.engine.results.side_by_side import subject_of
from rfexempt.reports.layout import paragraph, table
from rfexempt.reports.terminal import (
    correction_lines,
    notes_lines,
    remarks,
    ruleset_lines,
    title_lines,
    unconfirmed_lines,
    verdict_notes,
    verdict_word,
)
from rfexempt.support.errors import counted, listed
from rfexempt.support.provisional import reasons_text


def change_word(row: ComparedRow) -> str:
    if row.flipped:
        return "CHANGED"
    if row.changed:
        return "changed (passes alike)" if row.judged[0].passed else "changed (fails alike)"
    return "not compared" if row.unjudged else ""


def _cell(verdict: Verdict) -> str:
    if verdict.needs:
        return f"Cannot judge: needs {listed(verdict.needs)}"
    return ": ".join(filter(None, (verdict_word(verdict), str(verdict.shown))))


def _warnings(comparison: Comparison) -> list[str]:
    return list(dict.fromkeys(text for each in comparison.evaluations for text in each.warnings))


def render_comparison(comparison: Comparison) -> str:
    evaluations = comparison.evaluations
    ids = [each.ruleset.id for each in evaluations]
    names = {e.ruleset: e.ruleset.pin if ids.count(e.ruleset.id) > 1 else e.ruleset.id for e in evaluations}
    lines = title_lines(*evaluations)
    for heading, rows in (("Transmitter", comparison.transmitters), ("Simultaneous", comparison.simultaneous)):
        cells = []
        for row in rows:
            cells.append([row.name, *map(_cell, row.verdicts), change_word(row)])
            if any(each.clause for each in row.verdicts):
                cells.append(["", *(f"  {each.clause or ''}" for each in row.verdicts), ""])
        lines += (
            [*table((heading, *(names[each.ruleset] for each in evaluations), "Change"), cells), ""] if rows else []
        )
    lines += notes_lines((("", text) for text in _warnings(comparison)), "Warnings:")
    for evaluation in evaluations:
        notes = verdict_notes(evaluation, lambda each: () if each.needs else (*remarks(each), *each.warnings))
        lines += [*notes_lines(notes, f"Under {names[evaluation.ruleset]}:"), *correction_lines(evaluation)]
        lines += unconfirmed_lines(evaluation.ruleset, evaluation.unconfirmed)
    rows = [*comparison.transmitters, *comparison.simultaneous]
    summary = f"{sum(row.changed for row in rows)} of {counted(len(rows), 'verdict')} changed."
    if unjudged := sum(row.unjudged for row in rows):
        summary += f" {unjudged} could not be judged under every rule set."
    if comparison.provisional:
        summary += f" PROVISIONAL: {reasons_text(comparison.provisional)}."
    return "\n".join([*lines, *paragraph(summary), *(line for each in evaluations for line in ruleset_lines(each))])


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    def row_json(row: ComparedRow) -> dict[str, Any]:
        verdicts = [verdict_json(each, trace=False) for each in row.verdicts]
        return {
            "name": row.verdicts[0].name,
            **({"position": position} if (position := subject_of(row.verdicts).position) else {}),
            "changed": row.changed,
            "flipped": row.flipped,
            "unjudged": row.unjudged,
            "verdicts": verdicts,
        }

    return {
        "passed": comparison.passed,
        **provisional_json(comparison.provisional, comparison.evaluations[0].device),
        "rulesets": [ruleset_json(each.ruleset) | {"passed": each.passed} for each in comparison.evaluations],
        "columns": [asdict(each) for each in comparison.evaluations[0].device.columns],
        "warnings": _warnings(comparison),
        "transmitters": [row_json(row) for row in comparison.transmitters],
        "simultaneous": [row_json(row) for row in comparison.simultaneous],
    }
