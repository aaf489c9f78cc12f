"""Checking a filing against the rule sets' own tables: the limits that it reprints, and the bands that it names."""

from collections.abc import Iterator, Sequence

from rfexempt.documents.model import Document
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.proof.figures import Log
from rfexempt.reading.proof.model import ERROR, NOTE, Finding
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.reprints.model import Compared, Reprint
from rfexempt.reading.reprints.tables import reprints_in
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import NAME
from rfexempt.rulesets.model import Grid, NamedBand, RuleSet
from rfexempt.support.errors import Place

_MOSTLY = 0.7  # of a table's figures agree, or else it is another table with some of the same
_EDGE = 0.01  # labs round a band's edge
_NOMINAL, _NOMINAL_STEP_MHZ = 0.12, 50  # and call a band by a round figure near it, as in "700 MHz"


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
        severity = NOTE if excuse else ERROR
        log.findings.append(Finding(severity, log.name, each.where, each.printed, each.stated, message, each.place))
    return log


def _excuse(figure: Compared, reprint: Reprint) -> str:
    """Why the document may not be at fault. A figure of ours that was never seen in print may be the wrong one."""
    table = reprint.table
    if figure.nearly:
        return ", and the print may differ only by rounding or by a raised figure that was lost"
    if not isinstance(table, Grid):
        return ", which is unconfirmed" * table.unconfirmed
    keys = ([each.key for each in axis.headings] for axis in (table.rows, table.columns))
    row, column = (own.index(key) for own, key in zip(keys, figure.spot, strict=True))
    cell = table.cells[row][column]
    return ", which is unconfirmed" * (cell.derived or (table.unconfirmed and not cell.basis))


def check_named_band(row: Row, rulesets: Sequence[RuleSet]) -> None:
    """In a row that has an error already, this is a note, since it is likely that error's cause."""
    # A worksheet's names are those of the whole product, and not of one frequency.
    name = " ".join(row.case.record.texts(NAME)) if row.case.table.shape == Shape.ROWS else ""
    unit = row.unit_of(row.keys.frequency)
    mentions = next((each.named_bands.find(name) for each in rulesets if each.named_bands), [])
    # A short name such as "B2" or "Band 1" may be a lab's own, unless the row also names that band's kind of radio.
    named = [band for each in mentions for band in each.bands]
    bands = [each for each in named if subject_of(each.id, row.vocabulary).radios & row.case.subject.radios]
    for figure in (each for each in row.case.own(row.keys.frequency) if bands and each.to(unit)):
        if not any(_holds(band, end) for band in named for end in figure.span(unit)):
            severity = NOTE if row.log.wrong or bands[0].unconfirmed else ERROR
            message = f'It is outside the band that "{name}" names, which transmits on {bands[0].uplink_text}.'
            row.log.report(severity, figure, bands[0].uplink_text, message)


def _holds(band: NamedBand, megahertz: float) -> bool:
    """A repeater or base station transmits on the downlink."""
    margin = _EDGE if megahertz % _NOMINAL_STEP_MHZ else _NOMINAL
    ranges = filter(None, (band.uplink, band.downlink))
    return any(low * (1 - margin) <= megahertz <= high * (1 + margin) for low, high in ranges)
