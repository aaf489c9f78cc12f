"""The route that audits a document, so that the page can lay the findings over its cells."""

from flask import Blueprint

from rfexempt.audit.filing import Audit, audit_filing
from rfexempt.audit.findings import ERROR
from rfexempt.reading.layout.model import Table
from rfexempt.reports.findings import audit_json, audit_summary
from rfexempt.reports.terminal import unconfirmed_text
from rfexempt.support.errors import InputError
from rfexempt.support.questions import QuestionError
from rfexempt.web.api.faults import faults_json, for_the_page
from rfexempt.web.api.payload import Json, body
from rfexempt.web.api.worker import in_worker
from rfexempt.web.documents.reading import question_json, upload_in
from rfexempt.web.documents.view import columns_json, first_headings, table_json, where
from rfexempt.web.library import flat, library
from rfexempt.web.sheet import markets_in

routes = Blueprint("audit", __name__)


def _marked_tables(audit: Audit) -> list[Json]:
    marks: dict[str, list[Json]] = {}
    for each in audit.findings:
        marks.setdefault(where(each.place), []).append({"error": each.severity == ERROR, "expected": each.expected})
    tables = [table_json(each) for each in audit.layout if isinstance(each, Table)]
    for cell in (cell for table in tables for row in table["rows"] for cell in row):
        cell["marks"] = marks.get(cell["at"], [])
    return tables


@routes.post("/audit")
def audited() -> Json:
    return in_worker(_audit, body())


def _audit(data: Json) -> Json:
    file, rulesets = upload_in(data), flat(library().markets(markets_in(data)))
    try:
        audit = audit_filing(
            file.content,
            file.name,
            rulesets,
            settings=file.settings,
            options=file.options,
            columns=file.columns,
            answers=file.answers,
            rules_dir=library().folders,
            all_pages=file.all_pages,
        )
    except QuestionError as error:
        return {"faults": [], "questions": [question_json(each) for each in error.questions], "table": None}
    except InputError as error:
        headings = list(first_headings(file.content, file.name, rulesets))
        return {"faults": faults_json(error.faults), "table": columns_json(headings, rulesets)}
    found, (tally, scope) = audit_json(audit), audit_summary(audit)
    unconfirmed = [
        f"Rests on unconfirmed: {unconfirmed_text(ruleset.provisions[name], ruleset)}"
        for ruleset, names in audit.unconfirmed_by_set
        for name in names
    ]
    return found | {
        "faults": [],
        "pin": audit.rulesets[0].pin,
        "word": tally,
        "summary": f"{scope}.",
        "findings": [x | {"at": where(each.place)} for x, each in zip(found["findings"], audit.findings, strict=True)],
        "warnings": [*map(for_the_page, audit.warnings), *unconfirmed],
        "not_checked": list(map(for_the_page, audit.not_checked)),
        "table": columns_json(audit.device.columns, rulesets),
        "tables": _marked_tables(audit),
    }
