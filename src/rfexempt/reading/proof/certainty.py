"""Taking back each error of which the proof is not sure. What it cannot place is unchecked, and not wrong."""

import math
from collections.abc import Iterator, Sequence

from rfexempt.language.units import DECIBEL
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.inputs.chains import chain_of
from rfexempt.reading.proof.figures import in_db
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.proof.working import OF_THE_FIELD
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.mentions import mentions_in
from rfexempt.reading.words.vocabulary import LIMIT, OUTPUTS, RESULT, words_of

_WHOLE_COLUMN = 3  # so many different figures, of which none follows, are not slips but some other quantity
_SAME_DB = 0.2
_CHAINS, _TIME_SLOTS, _CELLULAR = (2, 3, 4), (1 / 8, 2 / 8, 3 / 8, 4 / 8), "Cellular"


def withdraw_unsure_errors(rows: Sequence[Row]) -> None:
    """`rows` are those of one table. An error stands if its cause is known, or if nothing casts doubt on it.

    What the proof had to assume, such as a gain from another page, is no longer a doubt once another figure of the
    column has followed under that assumption.
    """
    failing: dict[Label, set[str]] = {}
    confirmed: dict[Label, set[str]] = {}
    for row in rows:
        for figure, error in row.log.wrong.items():
            failing.setdefault(figure.label, set()).add(error.expected)
    for row in rows:
        for figure in (each for each in row.log.worked if each.label in failing and each not in row.log.wrong):
            confirmed.setdefault(figure.label, set()).update(_assumptions(row, figure))
    for row in rows:
        gaps = {each: _decibels_above(each, row.log.worked[each]) for each in row.log.wrong if each in row.log.worked}
        for figure, gap in gaps.items():
            counterparts = [other for x, other in gaps.items() if {figure.role, x.role} == {RESULT, LIMIT}]
            if any(abs(gap - each) < _SAME_DB for each in counterparts):
                row.log.withdraw(figure, "the result and the limit are off by one factor, as if in another unit")
            elif figure not in row.log.causes:
                doubts = _doubts(row, figure, gap, confirmed.get(figure.label), len(failing[figure.label]))
                if doubt := next(doubts, ""):
                    row.log.withdraw(figure, doubt)


def _doubts(row: Row, figure: Fact, gap_db: float, confirmed: set[str] | None, failing: int) -> Iterator[str]:
    """`confirmed` is None if no figure of the column follows, and `failing` counts the different ones that do not."""
    yield from (each for each in _assumptions(row, figure) if each not in (confirmed or ()))
    if confirmed is None and failing >= _WHOLE_COLUMN and (figure.role, figure.dimension) != (LIMIT, "power density"):
        yield "no figure of its column follows, so it may be another quantity"
    if figure.role != LIMIT and any(abs(gap_db - each) < _SAME_DB for each in _unlisted_corrections(row)):
        yield f"it follows with a correction of {gap_db:+.1f} dB, which the document suggests"


def _assumptions(row: Row, figure: Fact) -> Iterator[str]:
    """What the proof had to take on trust in order to work a figure."""
    case, keys, role = row.case, row.keys, figure.role
    has_density = any(each.dimension == "power density" for each in case.own(RESULT))
    if not row.is_transmitter and not (row.levels and (has_density or case.own(keys.distance))):
        yield "its table may not be one of exposure"
    for label, cell, _ in (x for x in case.record.fields if x.label.figures and not x.label.role and role != LIMIT):
        # An unknown column may hold a correction to any result, and to a power just after it.
        if role in OUTPUTS or 0 < figure.label.index - label.index <= 2:
            yield f'the {cell.text} under "{label.text}" is not understood'
    if row.in_prose and role in OUTPUTS:
        yield "a sentence may give it for something else"
    alike = any(x.label is not figure.label and x.dimension == figure.dimension for x in case.own(role))
    is_vague = figure.dimension in ("", "power") or figure.step >= 1
    if role in (RESULT, LIMIT) and alike and is_vague:
        yield "the row prints several figures of its kind"
    # A limit needs no gain, nor does a field that goes on from the EIRP.
    is_field, is_radiated = figure.dimension in OF_THE_FIELD, all(each.kind in keys.radiated for each in row.levels)
    if role == LIMIT:
        yield from row.assumptions(keys.gain, keys.distance if is_field else "")
    elif role in OUTPUTS:
        yield from row.assumptions(keys.frequency if is_field else "", keys.gain if is_field and is_radiated else "")


def _unlisted_corrections(row: Row) -> list[float]:
    """The decibels that a lab may apply with no column for them: as a sentence says, for chains, or for time slots."""
    vocabulary, sentences = row.vocabulary, [each.text for own in row.scope.sentences.values() for each in own]
    mentions = (x for each in sentences if "dB" in each for x in mentions_in(each, vocabulary))
    stated = [each.quantity.number for each in mentions if each.unit is DECIBEL and each.quantity.number > 0]
    has_chains = any(chain_of(each.fact.label, vocabulary) for each in row.levels)
    has_chains |= any(vocabulary.says("together", words_of(each)) for each in (row.case.name, *sentences))
    in_bursts = _CELLULAR in row.case.subject.radios or any(row.says("burst", each) for each in row.levels)
    factors = [*(_CHAINS if has_chains else ()), *(_TIME_SLOTS if in_bursts and not row.duties else ())]
    return [*stated, *(10 * math.log10(each) for each in factors)]


def _decibels_above(figure: Fact, number: float) -> float:
    if in_db(figure):
        return figure.number - number
    return 10 * math.log10(figure.number / number) if min(figure.number, number) > 0 else math.nan
