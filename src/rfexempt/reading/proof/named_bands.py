"""Checking that a row's frequency lies in the band that the row is named for."""

from collections.abc import Sequence

from rfexempt.reading.layout.model import Shape
from rfexempt.reading.proof.model import ERROR, NOTE
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import NAME
from rfexempt.rulesets.model import NamedBand, RuleSet

_EDGE = 0.01  # labs round a band's edge
_NOMINAL, _NOMINAL_STEP_MHZ = 0.12, 50  # and call a band by a round figure near it, as in "700 MHz"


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
