"""The powers and field strengths that a case prints, the highest of them, and the duty cycle that bears on it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rfexempt.language.numbers import plain
from rfexempt.language.units import DECIBEL, FIELD_STRENGTH
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader, refused
from rfexempt.support.questions import Answer

SLACK_DB = 0.02
WHICH_IS_AVERAGED = "The row gives an averaged power beside a higher one. Which is the time-averaged maximum?"


@dataclass(eq=False)
class Level:
    """`tolerance` is still to be added to it. `declared` marks a maximum, as against a measurement.

    `averaged` marks one that includes the duty cycle. `assumed` marks a figure that is a maximum only in that
    a tolerance from elsewhere was added to it. `summed` marks the sum of several chains.
    """

    fact: Fact
    decibels: float
    tolerance: float | None = None
    declared: bool = False
    averaged: bool = False
    assumed: bool = False
    summed: bool = False

    @property
    def kind(self) -> str:
        return self.fact.role

    @property
    def top(self) -> float:
        return self.decibels + (self.tolerance or 0.0)

    @property
    def spread(self) -> float:
        """The last printed digit, in decibels."""
        fact = self.fact
        return min(fact.step, 0.1) if fact.unit and fact.unit.decibels else 10 * math.log10(1 + fact.step / fact.number)

    def agrees(self, decibels: float, other: "Level") -> bool:
        return abs(self.decibels - decibels) <= self.spread + other.spread / 2 + SLACK_DB

    def __str__(self) -> str:
        is_added = self.tolerance and not self.fact.quantity.joiner
        return f"{self.fact} plus {plain(self.tolerance or 0)} dB" if is_added else str(self.fact)


def by_kind(levels: Sequence[Level]) -> list[list[Level]]:
    return [[each for each in levels if each.kind == kind] for kind in dict.fromkeys(each.kind for each in levels)]


def share_in_decibels(percent: float) -> float:
    return round(10 * math.log10(1 + percent / 100), 9)


def level_of(fact: Fact, reader: CaseReader) -> Level:
    """Raises InputError."""
    vocabulary, typed, unit = reader.vocabulary, fact.quantity, fact.unit
    wanted = FIELD_STRENGTH if fact.role == vocabulary.power.field else "power"
    if unit is None or unit.dimension != wanted:
        hint = f'put it in the header, or give --column "{fact.label.text}={fact.role} UNIT"'
        raise refused(fact, f'is in "{typed.unit}", which is not a unit of {wanted}', hint)
    if typed.sign in (">", "±"):
        raise refused(fact, "is not one figure", "give the maximum")
    tolerance = None
    if typed.joiner == "~":  # a tune-up range, whose top is the maximum
        if vocabulary.units.find(typed.second_unit or typed.unit) is not unit or typed.second < typed.number:
            raise refused(fact, "is not a range from low to high in one unit", "give the maximum")
        fact = replace(fact, quantity=typed._replace(number=typed.second, joiner=""))
    elif typed.joiner:
        tolerance = _own_tolerance(fact, reader)
    if (not unit.decibels and fact.number <= 0) or abs(fact.decibels) > 1000:
        raise refused(fact, "is out of bounds for a power")
    without = reader.says("without_tune_up", fact)
    nominal = reader.says("target", fact) and not reader.says("including", fact)
    declared = bool(typed.joiner) or (reader.says("with_tune_up", fact) and not without and not nominal)
    return Level(fact, fact.decibels, tolerance, declared, reader.says("with_duty_cycle", fact) and not without)


def _own_tolerance(fact: Fact, reader: CaseReader) -> float:
    typed, unit = fact.quantity, fact.unit
    assert unit is not None
    spread = reader.vocabulary.units.find(typed.second_unit) if typed.second_unit else unit
    if spread and typed.second >= 0:
        if spread is DECIBEL or (spread is unit and unit.decibels):
            return typed.second
        if spread.dimension == "share":
            return share_in_decibels(typed.second)
        if spread is unit and typed.number > 0 and typed.second_unit and unit.dimension == "power":
            return share_in_decibels(100 * typed.second / typed.number)
    raise refused(fact, "needs its tolerance in dB, on a figure in decibels", "or give the maximum alone")


def _is_rounded(rounded: Level, gap_db: float) -> bool:
    """Whether a power so many dB lower would be printed so, as 1.86 mW is as 0.002 W."""
    fact = rounded.fact
    return not (fact.unit and fact.unit.decibels) and fact.number * (1 - 10 ** (-gap_db / 10)) <= fact.step / 2


def highest(levels: Sequence[Level], duty_db: float, reader: CaseReader) -> Level:
    """Of levels of one kind. A figure that is only another one rounded gives way to it."""

    def height(level: Level) -> float:
        return level.top - (duty_db if level.averaged else 0.0)

    best = max(levels, key=lambda level: (round(height(level), 9), level.declared, not level.averaged))
    for other in levels if best.tolerance is None else ():
        gap = height(best) - height(other)
        near = gap <= min(best.spread / 2 + 1e-9, 0.25) or (best.fact.step < 1 and _is_rounded(best, gap))
        finer = other.spread < best.spread + (0.1 if other.fact.unit and other.fact.unit.decibels else 0.0)
        if near and finer and (other.declared or not best.declared) and other.averaged <= best.averaged:
            best = other
            break
    for other in levels:
        lower = height(best) - height(other) > best.spread + other.spread + SLACK_DB
        same_words = other.fact.words == best.fact.words and other.declared == best.declared
        twin = same_words and other.fact.unit is not best.fact.unit
        alike = (other.fact.subject, other.averaged) == (best.fact.subject, best.averaged)
        rival = alike and other.declared and not other.assumed
        if lower and (twin or rival) and not reader.says("low_end", other.fact):
            reader.warnings.append(f"{other} disagrees with {best}. The higher was used.")
    return best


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
    if fact.written:  # "25/100" may also list two duty cycles, of which the second would be the severer
        pair = re.fullmatch(r"[\d.]+ ?/ ?(100|\d\d?(?:\.\d+)?)", fact.cell.text)
        listed = [fact.valued(float(pair[1]), percent)] if pair and float(pair[1]) > number else []
        return reader.one_of(fact.role, [fact, *listed])
    if fact.quantity.joiner == "~":
        number = fact.quantity.top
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
    peaks = [x for x in levels if reader.says("peak", x.fact) or (reader.says("burst", x.fact) and averages)]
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
