"""A comparison of revisions, as text and as JSON."""

from dataclasses import asdict
from typing import Any

from rfexempt.engine.comparison import ComparedRow, Comparison
from rfexempt.engine.results import Verdict
from rfexempt.engine.serial import ruleset_json, verdict_json
from rfexempt.reports.layout import paragraph, table
from rfexempt.reports.terminal import notes_lines, remarks, ruleset_lines, title_lines, unconfirmed_lines, verdict_word
from rfexempt.support.errors import counted, listed


def change_word(row: ComparedRow) -> str:
    if row.changed:
        return (
            "CHANGED"
            if row.flipped
            else "changed (passes alike)"
            if row.verdicts[0].passed
            else "changed (fails alike)"
        )
    return "not compared" if row.unjudged else ""


def _cell(verdict: Verdict) -> str:
    if verdict.needs:
        return f"Cannot judge: needs {listed(verdict.needs)}"
    return ": ".join(filter(None, (verdict_word(verdict), str(verdict.shown))))


def render_comparison(comparison: Comparison) -> str:
    evaluations = comparison.evaluations
    ids = [each.ruleset.id for each in evaluations]
    lines = title_lines(evaluations[0])
    for heading, rows in (("Transmitter", comparison.transmitters), ("Simultaneous", comparison.simultaneous)):
        cells = []
        for row in rows:
            cells.append([row.name, *map(_cell, row.verdicts), change_word(row)])
            if any(each.clause for each in row.verdicts):
                cells.append(["", *(f"  {each.clause or ''}" for each in row.verdicts), ""])
        lines += [*table((heading, *ids, "Change"), cells), ""] if rows else []
    lines += notes_lines((("", text) for text in evaluations[0].warnings), "Warnings:")
    for evaluation in evaluations:
        notes = ((v.name, text) for v in evaluation.verdicts if not v.needs for text in (*remarks(v), *v.warnings))
        lines += notes_lines(notes, f"Under {evaluation.ruleset.id}:")
        lines += unconfirmed_lines(evaluation.ruleset, evaluation.unconfirmed)
    rows = [*comparison.transmitters, *comparison.simultaneous]
    summary = f"{sum(row.changed for row in rows)} of {counted(len(rows), 'verdict')} changed."
    if unjudged := sum(row.unjudged for row in rows):
        summary += f" {unjudged} could not be judged under every rule set."
    return "\n".join([*lines, *paragraph(summary), *(line for each in evaluations for line in ruleset_lines(each))])


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    def row_json(row: ComparedRow) -> dict[str, Any]:
        verdicts = [verdict_json(each, trace=False) for each in row.verdicts]
        return {
            "name": row.name,
            "changed": row.changed,
            "flipped": row.flipped,
            "unjudged": row.unjudged,
            "verdicts": verdicts,
        }

    return {
        "passed": comparison.passed,
        "rulesets": [ruleset_json(each.ruleset) | {"passed": each.passed} for each in comparison.evaluations],
        "columns": [asdict(each) for each in comparison.evaluations[0].device.columns],
        "warnings": list(comparison.evaluations[0].warnings),
        "transmitters": [row_json(row) for row in comparison.transmitters],
        "simultaneous": [row_json(row) for row in comparison.simultaneous],
    }
