"""The duty cycle, and whether a power already includes it."""

from collections.abc import Sequence

from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader, refused
from rfexempt.reading.inputs.levels import Level
from rfexempt.support.questions import Answer

WHICH_IS_AVERAGED = "The row gives an averaged power beside a higher one. Which is the time-averaged maximum?"


def duty_of(reader: CaseReader) -> Fact | None:
    """In per cent. Raises InputError."""
    role = reader.vocabulary.power.duty
    facts = reader.nearest(role)
    facts = [each for each in facts if each.dimension == "share"] or facts
    shares = [share for each in facts if (share := _as_share(each, reader))]
    if not shares or shares[0].rank > Rank.CELL:
        return reader.one_of(role, [each for each in shares if 0 < each.number <= 100])
    return max(shares, key=lambda each: each.number)


def _as_share(fact: Fact, reader: CaseReader) -> Fact | None:
    percent, number = reader.unit_of(reader.vocabulary.power.duty), fact.number
    if fact.written:
        return fact
    if fact.quantity.joiner == "~":
        number = fact.quantity.second
    elif fact.quantity.joiner or fact.quantity.sign in (">", "±"):
        return fact.valued(100, percent)
    if fact.dimension == "level difference":
        if number <= 0:
            return fact.valued(100 * 10 ** (number / 10), percent)
        return None  # a correction whose direction only the powers beside it can show
    if fact.dimension not in ("", "share"):
        raise refused(fact, "is not a duty cycle", "write it in %")
    if fact.bare and 0 < number <= 1:
        answers = [Answer("fraction", f"{number * 100:g} %", True), Answer("percent", f"{number:g} %", True)]
        text = f'Is "{fact.cell.text}" under "{fact.label.text}" a fraction or a percentage?'
        if fact.unit is None or reader.ask("duty-cycle-is", fact, text, *answers) == "fraction":
            number *= 100
    return fact.valued(number, percent)


def candidates(levels: Sequence[Level], duty: Fact | None, reader: CaseReader) -> Sequence[Level]:
    """The rules judge an average. A peak or burst figure beside one counts, unless the working shows otherwise."""
    averages = [each for each in levels if each.averaged] if duty is None else []
    peaks = [
        each for each in levels if reader.says("peak", each.fact) or (reader.says("burst", each.fact) and averages)
    ]
    lower = averages or [each for each in levels if each not in peaks]
    higher = [each for each in levels if each not in lower]
    if not lower or not higher or max(x.top for x in higher) <= max(x.top + x.spread for x in lower):
        return levels
    top, average = (max(each, key=lambda level: level.top) for each in (higher, lower))
    answers = Answer("higher", f"{top}", True), Answer("average", f"{average}", True)
    return lower if reader.ask("averaged-power", top.fact, WHICH_IS_AVERAGED, *answers) == "average" else levels


def still_applies(duty: Fact, level: Level, levels: Sequence[Level], reader: CaseReader) -> bool:
    """Whether the duty cycle is still to be applied to the deciding power."""
    if level.averaged or duty.number >= 100 or duty.rank == Rank.OPTION:
        return not level.averaged
    if any(each.averaged for each in levels) or reader.says("burst", level.fact):
        return True
    # A duty cycle in passing prose is as often that of the test signal.
    open_point = reader.says("average", level.fact) or (duty.rank > Rank.AROUND and duty.label.index < 0)
    answers = (
        Answer("burst", f"It is the power while transmitting, and {duty.text} is still to be applied", True),
        Answer("average", "It is the average over time already", True, unlikely=not open_point),
    )
    text = f"Does {level.fact} include the duty cycle?"
    return reader.ask("average-power" if open_point else "burst-power", level.fact, text, *answers) == "burst"
