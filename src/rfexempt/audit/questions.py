"""Choosing the reading to report, where a document leaves questions open."""

from collections.abc import Sequence

from rfexempt.devices.open_device import Variant, telling
from rfexempt.reading.choices import slug
from rfexempt.reading.proof.model import PRINTED_WORSE
from rfexempt.reading.reader import Reading
from rfexempt.reading.words.vocabulary import LIMIT
from rfexempt.support.questions import MEND, QuestionError


def chosen_reading(readings: Sequence[Reading]) -> tuple[Reading, list[str]]:
    """The reading under which every figure follows that does under any other, and a warning for each answer taken.

    Raises QuestionError if the errors still depend on an answer. A verdict is no working, so it chooses nothing.
    """
    found = [each for each in readings if each.found]
    readings = [each for each in found if _is_plausible(each)] or found
    errors = [{(each.place, each.printed) for each in reading.proof.slips} for reading in readings]
    figures = [{each for each in own if any(map(str.isdigit, each[1]))} for own in errors]
    best = [n for n, own in enumerate(figures) if all(own <= other for other in figures)] or range(len(readings))
    variants = [Variant(readings[n].device, readings[n].choices.open) for n in best]
    if questions := telling(variants, [errors[n] for n in best]):
        raise QuestionError(*questions.values())
    reading = max((readings[n] for n in best), key=lambda each: (each.proof.recomputed, -len(each.proof.findings)))
    why = "The printed working shows" if len(best) < len(readings) else "The errors do not depend on it. Assumed"
    answers = [each for name, each in reading.choices.open.items() if name != PRINTED_WORSE]
    return reading, [f"{each.place}: {each.text} {why}: {each.answer(key).label}." for each, key in answers]


def _is_plausible(reading: Reading) -> bool:
    """What cannot be read is only listed as not checked, and a printed limit cannot vouch for itself."""
    limits = {each.cell.place for case in reading.parsed.cases for each in case.own(LIMIT)}
    usual = {slug(key): each.usual for key, each in reading.parsed.vocabulary.conditions.items()}
    answers = reading.choices.open.items()
    return not any(key == MEND or (x.place in limits and usual.get(name, key) != key) for name, (x, key) in answers)
