"""What a document prints of a rule set's tables, for people and as JSON."""

from collections.abc import Iterator
from typing import Any

from rfexempt.authoring.editing.confirmation import Comparison, TableSeen, size_of
from rfexempt.reading.reprints.model import Compared
from rfexempt.reports.layout import paragraph
from rfexempt.rulesets.model import Grid, RuleSet
from rfexempt.support.errors import abridged, counted, listed

_SHOWN = 40  # differences of one table


def render_comparison(ruleset: RuleSet, comparison: Comparison) -> str:
    lines = [*paragraph(f"{ruleset.pin} against {comparison.document} (SHA-256 {comparison.sha256[:12]})"), ""]
    for each in comparison.found:
        lines += [*_table_lines(each), ""]
    if absent := [each.table.id for each in comparison.tables if not each.reprints]:
        lines += [*paragraph(f"Not found: {listed(absent)}."), ""]
    return "\n".join([*lines, *paragraph(_conclusion(comparison))])


def _table_lines(seen: TableSeen) -> Iterator[str]:
    table, differing = seen.table, seen.differing
    noun = "cell" if isinstance(table, Grid) else "band"
    counts = [f"{len(seen.agreeing)} of {counted(size_of(table), noun)} agree"]
    counts += [f"{len(differing)} {'differs' if len(differing) == 1 else 'differ'}"] * bool(differing)
    counts += [f"{seen.unseen} not seen"] * bool(seen.unseen)
    yield from paragraph(f"{table.id}{f' ({table.clause})' * bool(table.clause)}: {', '.join(counts)}")
    for reprint in seen.reprints:
        unlike = "" if reprint.is_alike else ", with the same headings but mostly other figures"
        yield from paragraph(f"found at {reprint.place}{unlike}", "  ")
    for each in differing[:_SHOWN]:
        text = f"{each.where}: the rules have {each.stated}, the document has {each.printed} ({each.place})"
        yield from paragraph(text, "  DIFFERS  ")
    if len(differing) > _SHOWN:
        yield f"  ... and {len(differing) - _SHOWN} more; --format json lists them all"
    if seen.extra:
        extra = listed(abridged(seen.extra))
        yield from paragraph(f"The document also has {extra}, so this table can be confirmed only by name.", "  ")


def _conclusion(comparison: Comparison) -> str:
    if comparison.differs:
        return "The document differs from the rules."
    if comparison.found:
        return "Every figure that was found agrees."
    if not comparison.tables:
        return "The rule set has no table to compare. Its other provisions are confirmed by name, with --provision."
    return "No table of the rule set was found, so nothing is confirmed."


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    def differing(each: Compared) -> dict[str, Any]:
        return {"where": each.where, "rules": each.stated, "document": each.printed, "location": str(each.place)}

    tables = [
        {
            "id": each.table.id,
            "clause": each.table.clause,
            "found": [str(reprint.place) for reprint in each.reprints],
            "figures": size_of(each.table),
            "agree": len(each.agreeing),
            "unseen": each.unseen,
            "differences": list(map(differing, each.differing)),
            "extra": each.extra,
        }
        for each in comparison.tables
    ]
    document = {"name": comparison.document, "sha256": comparison.sha256}
    return {"document": document, "tables": tables, "warnings": list(comparison.notes)}
