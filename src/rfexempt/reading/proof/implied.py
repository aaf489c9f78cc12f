"""Finding a distance or gain that a document does not state, but from which its printed results follow."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.proof.expected import OF_THE_FIELD, SHORT_WORKING
from rfexempt.reading.proof.figures import Expected, has_digits, in_unit_of
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.proof.ways import Ways, by_relations, number_given
from rfexempt.reading.words.vocabulary import RESULT

_ROWS_SOLVED = 3
_ENOUGH_TO_TRUST = 3  # so many results that follow from one value are no chance, even if another does not


class _Unknown:
    """One row's result as a function of an input that the row lacks."""

    def __init__(self, row: Row, result: Fact, key: str) -> None:
        self.row, self.result, self.key = row, result, key
        self._inputs = Ways(row, None, False).ours.inputs

    @property
    def is_needed(self) -> bool:
        """Whether the result can be worked with this input, and not without."""
        return self.key not in self._inputs and not self._results(None) and bool(self._results(1.0))

    def _results(self, number: float | None) -> list[float]:
        vocabulary = self.row.vocabulary
        tried = {} if number is None else {self.key: number_given(self.key, number, vocabulary)}
        worked = (
            x for x in by_relations(self._inputs | tried, vocabulary) if x.role == RESULT and x.used >= tried.keys()
        )
        alike = (each for each in worked if (each.unit.dimension if each.unit else "") == self.result.dimension)
        return [x for each in alike if (x := in_unit_of(self.result, each.number, each.unit)) is not None]

    def solutions(self, digits: int) -> Iterator[float]:
        """A result is a power of the distance and an exponential of the gain, so two trials give the true value."""
        for low, high in zip(self._results(10.0), self._results(20.0), strict=False):
            if min(low, high, self.result.number) > 0 and low != high:
                steps = math.log(self.result.number / low) / math.log(high / low)
                if self.row.unit_of(self.key).decibels:
                    yield round(10 + 10 * steps, digits - 1) + 0.0
                else:
                    yield float(f"{10 * 2 ** min(steps, 30):.{digits}g}")

    def follows_from(self, number: float) -> bool:
        return any(Expected(x, abs(x) * SHORT_WORKING, "").gives(self.result) for x in self._results(number))

    def as_fact(self, number: float) -> Fact:
        """It stands at the result that implies it. The distance of a field is in centimetres, as labs give it."""
        unit = shown = self.row.unit_of(self.key)
        if not unit.decibels and self.result.dimension in OF_THE_FIELD:
            shown = self.row.vocabulary.units.get("cm")
        return replace(self.result.valued(unit.convert(number, shown), shown), role=self.key, rank=Rank.GENERAL)


def supply_implied(rows: Sequence[Row]) -> None:
    """Give the rows of one table the roundest value of a missing input from which all, or most, results follow.

    Some value gives any one result, a slip included. So one result implies nothing but a distance of one digit.
    """
    keys = rows[0].vocabulary.power
    printed = [(row, x) for row in rows if row.inputs.power and not row.inputs.faults for x in row.case.own(RESULT)[:1]]
    for key in (keys.distance, keys.gain):
        unknowns = [x for row, result in printed if (x := _Unknown(row, result, key)).is_needed]
        telling = list({each.result.number: each for each in unknowns if has_digits(each.result, 2)}.values())
        digits = (1, 2, 3) if len(telling) > 1 else (1,) if key == keys.distance else ()
        tried = dict.fromkeys(x for count in digits for each in telling[:_ROWS_SOLVED] for x in each.solutions(count))
        counts = {number: sum(each.follows_from(number) for each in unknowns) for number in tried}
        enough = min(len(unknowns), max(_ENOUGH_TO_TRUST, len(unknowns) / 2))
        if counts and counts[best := max(counts, key=counts.__getitem__)] >= enough:
            for each in unknowns:
                each.row.implied[key] = each.as_fact(best)
