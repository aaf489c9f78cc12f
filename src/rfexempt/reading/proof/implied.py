"""Finding a distance or gain that a document does not state, but from which its printed results follow."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.proof.figures import Expected, follows, has_digits
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.proof.working import OF_THE_FIELD, Working, workings_as_read
from rfexempt.reading.words.vocabulary import RESULT

_ROWS_SOLVED = 3
_ENOUGH_TO_TRUST = 3  # so many results that follow from one value are no chance, even if another does not


def supply_implied(rows: Sequence[Row]) -> None:
    """Give the rows of one table the roundest value of a missing input from which all, or most, results follow.

    Some value gives any one result, a slip included. So one result implies nothing but a distance of one digit.
    """
    keys = rows[0].keys
    printed = {result: workings_as_read(row)[0] for row in rows if row.levels for result in row.case.own(RESULT)[:1]}
    for key in (keys.distance, keys.gain):
        lacking = {result: each for result, each in printed.items() if key not in each.inputs}
        lacking = {x: y for x, y in lacking.items() if not _worked(y, x) and _worked(y.changed({key: 1.0}), x)}
        telling = list({result.number: result for result in lacking if has_digits(result, 2)}.values())[:_ROWS_SOLVED]
        digits = (1, 2, 3) if len(telling) > 1 else (1,) if key == keys.distance else ()
        tried = [x for count in digits for each in telling for x in _solved(lacking[each], each, key, count)]
        counts = {n: sum(follows(x, _worked(each.changed({key: n}), x)) for x, each in lacking.items()) for n in tried}
        # Radios differ in their gains, so all results must follow from one. From a distance, most are enough.
        most = max(_ENOUGH_TO_TRUST, len(lacking) / 2) if key == keys.distance else len(lacking)
        if counts and max(counts.values()) >= min(len(lacking), most):
            number, unit = max(counts, key=counts.__getitem__), rows[0].unit_of(key)
            for result, working in lacking.items():
                # The fact stands at the result that implies it. Labs give the distance of a field in centimetres.
                in_cm = key == keys.distance and result.dimension in OF_THE_FIELD
                shown = working.row.vocabulary.units.get("cm") if in_cm else unit
                fact = result.valued(unit.convert(number, shown), shown)
                working.row.implied[key] = replace(fact, role=key, rank=Rank.GENERAL)


def _worked(working: Working, result: Fact) -> list[Expected]:
    """What physics gives for a result. One without a unit is an exclusion value."""
    kinds = {each.unit.dimension if each.unit else "" for each in working.by_relations if each.role == RESULT}
    return working.expected(result, RESULT) if result.dimension in kinds else []


def _solved(working: Working, result: Fact, key: str, digits: int) -> Iterator[float]:
    """A result is a power of the distance and an exponential of the gain, so two trials give the true value."""
    for low, high in zip(*(_worked(working.changed({key: each}), result) for each in (10.0, 20.0)), strict=True):
        if min(low.number, high.number, result.number) > 0 and low.number != high.number:
            steps = min(math.log(result.number / low.number) / math.log(high.number / low.number), 30)
            is_gain = key == working.row.keys.gain
            yield round(10 + 10 * steps, digits - 1) + 0.0 if is_gain else float(f"{10 * 2**steps:.{digits}g}")
