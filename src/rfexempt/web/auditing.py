"""The route that audits an exhibit, and lays its findings over its own cells."""

from flask import Blueprint

from rfexempt.audit.filing import audit_tables
from rfexempt.audit.filing_findings import ERROR, Finding
from rfexempt.devices.columns import make_reader
from rfexempt.devices.tables import Table, read_tables
from rfexempt.devices.vocabulary import load_vocabulary
from rfexempt.reports.findings import audit_json, audit_summary
from rfexempt.reports.terminal import unconfirmed_text
from rfexempt.support.errors import InputError, Place
from rfexempt.web.payload import Json, body, field, ruleset_named, upload
from rfexempt.web.reading import corrections, first_headings, folders, table_json
from rfexempt.web.sheet import faults_json, for_the_page

routes = Blueprint("auditing", __name__)


def _marked(table: Table, found: dict[Place, list[Finding]]) -> Json:
    def marks(place: Place) -> list[Json]:
        return [{"error": each.severity == ERROR, "expected": each.expected} for each in found.get(place, ())]

    return {
        "title": table.title,
        "header": [column.header for column in table.header.columns],
        "rows": [[{"text": c.shown or c.text, "marks": marks(c.place)} for c in row.cells] for row in table.rows],
    }


@routes.post("/audit")
def audited() -> Json:
    data = body()
    (content, name), columns = upload(data), corrections(data)
    ruleset = ruleset_named(field(data, "rules", str))
    settings = [each for each in field(data, "settings", str).split(";") if each.strip()]
    read = None
    try:
        read = read_tables(content, name, make_reader(load_vocabulary(folders()), ruleset, columns))
        audit = audit_tables(read, ruleset, settings)
    except InputError as error:
        readings = read.device.columns if read else first_headings(content, name)
        return {"faults": faults_json(error.faults), "table": table_json(readings, ruleset)}
    found: dict[Place, list[Finding]] = {}
    for each in audit.findings:
        found.setdefault(each.place, []).append(each)
    tally, scope = audit_summary(audit)
    unconfirmed = [f"Rests on unconfirmed: {unconfirmed_text(ruleset.provisions[each])}" for each in audit.unconfirmed]
    return audit_json(audit) | {
        "faults": [],
        "pin": ruleset.pin,
        "word": tally,
        "summary": f"{scope}.",
        "warnings": [*map(for_the_page, audit.warnings), *unconfirmed],
        "not_checked": list(map(for_the_page, audit.not_checked)),
        "table": table_json(audit.columns, ruleset),
        "tables": [_marked(table, found) for table in read.tables],
    }
