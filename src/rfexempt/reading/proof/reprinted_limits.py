"""Checking the tables of limits that a filing reprints against the rule sets' own."""

from collections.abc import Iterator, Sequence

from rfexempt.documents.model import Document
from rfexempt.reading.proof.figures import Log
from rfexempt.reading.proof.model import ERROR, NOTE, Finding
from rfexempt.reading.reprints.model import Compared, Reprint
from rfexempt.reading.reprints.tables import reprints_in
from rfexempt.rulesets.model import Grid, RuleSet
from rfexempt.support.errors import Place

_MOSTLY = 0.7  # of a table's figures agree, or else it is another table with some of the same


def check_reprints(document: Document, rulesets: Sequence[RuleSet]) -> Iterator[Log]:
    """A table that several of the sets have counts for the one that it fits best."""
    reprints = [(each, ruleset) for ruleset in rulesets for each in reprints_in(document, ruleset)]
    seen: set[Place] = set()
    for reprint, ruleset in sorted(reprints, key=lambda each: -each[0].agreeing):
        places = {each.place for each in reprint.figures}
        if places.isdisjoint(seen):
            seen |= places
            yield _log(reprint, ruleset)


def _log(reprint: Reprint, ruleset: RuleSet) -> Log:
    table = reprint.table
    log = Log(table.label[:1].upper() + table.label[1:] or table.id)
    if reprint.agreeing < _MOSTLY * len(reprint.figures):
        reason = f"the table at {reprint.place}, because it has other figures than that of {ruleset.id}."
        log.unchecked.append((reprint.place, reason))
        return log
    log.recomputed = len(reprint.figures)
    log.followed = [(each.place, each.printed) for each in reprint.figures if each.agrees or each.within]
    for each in (x for x in reprint.differing if not x.within):
        excuse = _excuse(each, reprint)
        message = f"The table of {ruleset.id} has {each.stated}{excuse}."
        log.findings.append(
            Finding(NOTE if excuse else ERROR, log.name, each.where, each.printed, each.stated, message, each.place)
        )
    return log


def _excuse(figure: Compared, reprint: Reprint) -> str:
    """Why the document may not be at fault. A figure of ours that was never seen in print may be the wrong one."""
    table = reprint.table
    if figure.nearly:
        return ", and the print may differ only by rounding or by a raised figure that was lost"
    if not isinstance(table, Grid):
        return ", which is unconfirmed" * table.unconfirmed
    row, column = (
        [each.key for each in axis.headings].index(key)
        for axis, key in zip((table.rows, table.columns), figure.spot, strict=True)
    )
    cell = table.cells[row][column]
    return ", which is unconfirmed" * (cell.derived or (table.unconfirmed and not cell.basis))
