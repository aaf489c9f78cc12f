"""An audit's findings, for the terminal and as JSON."""

from dataclasses import asdict
from typing import Any

from rfexempt.audit.findings import ERROR, NOTE, Audit, Finding
from rfexempt.engine.results.json_data import provisional_json, ruleset_json
from rfexempt.reports.layout import paragraph
from rfexempt.reports.reading import column_lines, reading_lines
from rfexempt.reports.terminal import notes_lines, unconfirmed_lines
from rfexempt.support.errors import counted
from rfexempt.support.provisional import reasons_text


def _finding_json(finding: Finding) -> dict[str, Any]:
    place = finding.place
    fields = {key: getattr(finding, key) for key in ("severity", "row", "column", "printed", "expected", "message")}
    return fields | {"file": place.source.name, "line": place.line or None, "cell": place.label or None}


def audit_json(audit: Audit) -> dict[str, Any]:
    return {
        "passed": audit.passed,
        **provisional_json(audit.provisional, audit.device),
        "ruleset": ruleset_json(audit.rulesets[0]),
        "rulesets": [ruleset_json(each) for each in audit.rulesets],
        "rows": audit.rows,
        "checked": audit.checked,
        "findings": [_finding_json(each) for each in audit.findings],
        "not_checked": list(audit.not_checked),
        "columns": [asdict(each) for each in audit.device.columns],
        "warnings": list(audit.warnings),
        "unconfirmed": list(audit.unconfirmed),
    }


def audit_summary(audit: Audit) -> tuple[str, str]:
    """What was found, and how much was looked at."""
    errors = sum(each.severity == ERROR for each in audit.findings)
    tally = f"{counted(errors, 'error')} and {counted(len(audit.findings) - errors, 'note')}"
    return tally, f"{counted(audit.checked, 'figure')} recomputed in {counted(audit.rows, 'row')}"


def render_audit(audit: Audit) -> str:
    lines = column_lines(audit.device.columns)
    errors, notes = ([each for each in audit.findings if each.severity == kind] for kind in (ERROR, NOTE))
    for heading, findings in (("Errors:", errors), ("Notes:", notes)):
        if findings:
            lines.append(heading)
            for each in findings:
                column = f', "{each.column}"' if each.column else ""
                lines += paragraph(f"{each.row}{column} ({each.place})", "  - ")
                lines += paragraph(f"Printed {each.printed}. {each.message}", "    ")
            lines.append("")
    lines += notes_lines((("", text) for text in audit.warnings), "Warnings:")
    lines += notes_lines((("", text) for text in audit.not_checked), "Not checked:")
    lines += [line for ruleset, names in audit.unconfirmed_by_set for line in unconfirmed_lines(ruleset, names)]
    pins = [f"Rule set: {each.pin}" for each in audit.rulesets]
    summary = f"{'; '.join(audit_summary(audit))}."
    summary += f" PROVISIONAL: {reasons_text(audit.provisional)}." if audit.provisional else ""
    return "\n".join([*lines, *reading_lines(audit.device.source), *paragraph(summary, "Audit:    "), *pins])
