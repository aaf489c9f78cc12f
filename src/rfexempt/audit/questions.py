"""Choosing the reading to audit, where a document leaves questions open."""

from collections.abc import Sequence
from dataclasses import replace

from rfexempt.audit.declared import declaring_tables
from rfexempt.audit.findings import ERROR, Audit
from rfexempt.devices.open_device import Variant, telling
from rfexempt.reading.choices import slug
from rfexempt.reading.reader import Reading
from rfexempt.reading.words.vocabulary import LIMIT
from rfexempt.support.questions import MEND, QuestionError

MOST_READINGS = 32


def plausible_readings(readings: Sequence[Reading]) -> list[Reading]:
    """What cannot be read is only listed as not checked, and a printed limit cannot vouch for itself."""
    study = readings[0].parsed
    limits = {each.cell.place for case in study.cases for each in case.own(LIMIT)}
    usual = {slug(key): each.usual for key, each in study.vocabulary.conditions.items()}

    def is_plausible(reading: Reading) -> bool:
        answers = reading.choices.open.items()
        return not any(key == MEND or (q.place in limits and usual.get(name, key) != key) for name, (q, key) in answers)

    found = [each for each in readings if each.found]
    most = 1 if declaring_tables(study.layout, study.vocabulary) else MOST_READINGS  # such a table leaves nothing open
    return ([each for each in found if is_plausible(each)] or found)[:most]


def supported(audits: Sequence[tuple[Reading, Audit]]) -> Audit:
    """The audit of a reading under which every figure follows that does under any other. Raises QuestionError.

    A verdict is no working, so it chooses nothing.
    """
    errors = [{(x.place, x.printed) for x in audit.findings if x.severity == ERROR} for _, audit in audits]
    figures = [{each for each in own if any(map(str.isdigit, each[1]))} for own in errors]
    # An outranked answer must earn its place by making figures follow, and not by letting one more be checked.
    likely = [x for own, x in audits if not any(q.answer(key).outranked for q, key in own.choices.open.values())]
    most = max(audit.checked for audit in likely or [x for _, x in audits])
    full = [n for n, (_, audit) in enumerate(audits) if audit.checked >= most or errors[n]]
    best = [n for n in full if all(figures[n] <= figures[other] for other in full)] or full
    variants = [Variant(audits[n][0].device, audits[n][0].choices.open) for n in best]
    if questions := telling(variants, [errors[n] for n in best]):
        raise QuestionError(*questions.values())
    reading, audit = max((audits[n] for n in best), key=lambda each: (each[1].checked, -len(each[1].findings)))
    why = (
        "The printed working shows" if len(best) < len(full) else "The errors are the same whatever the answer. Assumed"
    )
    notes = [f"{q.place}: {q.text} {why}: {q.answer(key).label}." for q, key in reading.choices.open.values()]
    return replace(audit, warnings=(*audit.warnings, *notes))
