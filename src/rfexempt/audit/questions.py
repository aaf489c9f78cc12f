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
    readings = _plausible(readings)
    errors = [{(each.place, each.printed) for each in reading.proof.slips} for reading in readings]
    figures = [{each for each in own if any(map(str.isdigit, each[1]))} for own in errors]
    # An outranked answer must earn its place by making figures follow, and not by letting one more be checked.
    most = max(each.proof.recomputed for each in [x for x in readings if not _is_outranked(x)] or readings)
    full = [n for n, each in enumerate(readings) if each.proof.recomputed >= most or errors[n]]
    best = [n for n in full if all(figures[n] <= figures[other] for other in full)] or full
    variants = [Variant(readings[n].device, readings[n].choices.open) for n in best]
    if questions := telling(variants, [errors[n] for n in best]):
        raise QuestionError(*questions.values())
    reading = max((readings[n] for n in best), key=lambda each: (each.proof.recomputed, -len(each.proof.findings)))
    why = "The printed working shows" if len(best) < len(full) else "The errors are the same for any answer. Assumed"
    answers = [each for name, each in reading.choices.open.items() if name != PRINTED_WORSE]
    return reading, [f"{each.place}: {each.text} {why}: {each.answer(key).label}." for each, key in answers]


def _plausible(readings: Sequence[Reading]) -> list[Reading]:
    """What cannot be read is only listed as not checked, and a printed limit cannot vouch for itself."""
    parsed = readings[0].parsed
    limits = {each.cell.place for case in parsed.cases for each in case.own(LIMIT)}
    usual = {slug(key): each.usual for key, each in parsed.vocabulary.conditions.items()}

    def is_plausible(reading: Reading) -> bool:
        answers = reading.choices.open.items()
        return not any(key == MEND or (q.place in limits and usual.get(name, key) != key) for name, (q, key) in answers)

    found = [each for each in readings if each.found]
    return [each for each in found if is_plausible(each)] or found


def _is_outranked(reading: Reading) -> bool:
    return any(question.answer(key).outranked for question, key in reading.choices.open.values())
