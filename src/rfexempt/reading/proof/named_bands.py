"""Checking that a row's frequency lies in the band that the row is named for."""

from collections.abc import Sequence

from rfexempt.reading.proof.model import ERROR, NOTE
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.words.vocabulary import NAME
from rfexempt.rulesets.model import NamedBand, RuleSet

_EDGE = 0.01  # labs round a band's edge
_NOMINAL, _NOMINAL_STEP_MHZ = 0.12, 50  # and call a band by a round figure near it, as in "700 MHz"


def check_named_band(row: Row, rulesets: Sequence[RuleSet]) -> None:
    """In a row that has an error already, this is a note, since it is likely that error's cause."""
    key, name = row.keys.frequency, " ".join(row.case.record.texts(NAME))
    table = next((each.named_bands for each in rulesets if each.named_bands), None)
    mentions = table.find(name) if table else []
    bands = [band for each in mentions for band in each.bands]
    for figure in (each for each in row.case.own(key) if bands and each.to(row.unit_of(key))):
        if not any(_holds(band, end) for band in bands for end in figure.span(row.unit_of(key))):
            # A short name such as "B2" or "Band 1" may be a lab's own, unless the row also names its kind of radio.
            is_sure = len(bands) == 1 and bool(row.case.subject.radios) and not bands[0].unconfirmed
            message = f"It is outside {bands[0].id}, which transmits on {bands[0].uplink_text}."
            if is_sure or row.log.wrong:
                row.log.report(NOTE if row.log.wrong else ERROR, figure, bands[0].uplink_text, message)


def _holds(band: NamedBand, megahertz: float) -> bool:
    """A repeater or base station transmits on the downlink."""
    margin = _EDGE if megahertz % _NOMINAL_STEP_MHZ else _NOMINAL
    ranges = filter(None, (band.uplink, band.downlink))
    return any(low * (1 - margin) <= megahertz <= high * (1 + margin) for low, high in ranges)
