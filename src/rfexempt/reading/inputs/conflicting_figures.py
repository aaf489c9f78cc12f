"""Figures outside a case's own cells that are severer than those it gives."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from rfexempt.language.numbers import plain
from rfexempt.language.units import DECIBEL
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.duty_cycle import duty_of
from rfexempt.reading.inputs.levels import share_in_decibels
from rfexempt.reading.words.vocabulary import CORRECTION, LIMIT, RESULT, words_of

_SLACK = 0.05  # dB or mm


class Rival(NamedTuple):
    """What an input would be instead. A tolerance comes on top of the case's own."""

    role: str
    fact: Fact
    why: str


def rivals_of(facts: dict[str, Fact], reader: CaseReader) -> Iterator[Rival]:
    """`facts` are the case's inputs by key."""
    yield from _bench_loss(facts, reader)
    for find in (_more_power, _duty_cycle, _gain, _distance) if reader.scope.speaks_beyond(reader.case) else ():
        yield from find(facts, reader)


def _outer(role: str, reader: CaseReader) -> list[Fact]:
    """Those that no row of the case's own table has taken up."""
    unit = reader.vocabulary.relations.units.get(role)
    facts = [x for x in reader.scope.facts_for(reader.case, role, every=True) if Rank.OPTION < x.rank <= Rank.DOCUMENT]
    facts, taken = [each for each in facts if not each.quantity.joiner], reader.scope.in_rows(role)
    return [x for x in facts if not unit or not any(abs((x.to(unit) or 0.0) - each) <= _SLACK for each in taken)]


def _unexplained(dimension: str, reader: CaseReader) -> list[Fact]:
    """Figures that no known word explains. In a filing that prints its working, most are steps of that."""
    facts = [x for x in _outer("", reader) if x.dimension == dimension and x.number > 0]
    if dimension == "length":  # "not for antennas within 20 cm" gives none
        facts = [each for each in facts if not reader.vocabulary.denies(words_of(each.cell.text))]
    if reader.case.own(RESULT, LIMIT):
        return [x for x in facts if dimension == "length" and reader.vocabulary.says("people", x.words)]
    return [x for x in facts if "=" not in x.cell.text]


def _adding(fact: Fact, decibels: float, why: str, reader: CaseReader) -> Rival:
    return Rival(reader.vocabulary.power.tolerance, fact.valued(decibels, DECIBEL), why)


def _bench_loss(facts: dict[str, Fact], reader: CaseReader) -> Iterator[Rival]:
    """Beside nothing but an instrument's reading, a loss may be that of the test lead."""
    keys, case = reader.vocabulary.power, reader.case
    powers, loss = case.own(keys.conducted), facts.get(keys.loss)
    if loss and loss.number and powers and all(reader.says("instrument", each) for each in powers):
        yield _adding(loss, loss.number, "the loss is to be added to the reading", reader)
        yield Rival(keys.loss, loss.valued(0, DECIBEL), "no loss lies before the antenna")


def _more_power(facts: dict[str, Fact], reader: CaseReader) -> Iterator[Rival]:
    role = reader.vocabulary.power.tolerance
    raising = [x for x in (*_outer(CORRECTION, reader), *_unexplained(DECIBEL.dimension, reader)) if x.unit is DECIBEL]
    if (most := max(raising, key=lambda each: each.number, default=None)) and most.number > 0:
        yield _adding(most, most.number, f"the power is {plain(most.number)} dB higher", reader)
    shares = [] if reader.case.own(reader.vocabulary.power.duty) else _unexplained("share", reader)
    if most := max((each for each in shares if each.number < 100), key=lambda each: each.number, default=None):
        yield _adding(most, share_in_decibels(most.number), f"the power is {most.text} higher", reader)
    if (own := facts.get(role)) and reader.case.own(role):
        most = max((x for x in _outer(role, reader) if x.unit is DECIBEL), key=lambda each: each.number, default=own)
        if most.number > own.number + _SLACK:
            yield _adding(most, most.number - own.number, f"the tolerance is {most.text}", reader)


def _duty_cycle(facts: dict[str, Fact], reader: CaseReader) -> Iterator[Rival]:
    role = reader.vocabulary.power.duty
    if not reader.case.own(role):
        return
    unit, own = reader.unit_of(role), duty_of(reader)
    stated = (*_outer(role, reader), *_unexplained(unit.dimension, reader))
    most = max((x for x in stated if x.unit is unit and x.number <= 100), key=lambda each: each.number, default=None)
    if most and own and most.number > own.number > 0:
        why = f"the duty cycle is {most.text}"
        if role in facts and facts[role].number == own.number:
            yield Rival(role, most.valued(most.number, unit), why)
        else:  # the power has the row's duty cycle in it already
            yield _adding(most, 10 * math.log10(most.number / own.number), why, reader)


def _gain(facts: dict[str, Fact], reader: CaseReader) -> Iterator[Rival]:
    role = reader.vocabulary.power.gain
    if not (gain := facts.get(role)) or gain.rank == Rank.OPTION:
        return
    unit, gains = reader.unit_of(role), []
    for each in (x for x in _outer(role, reader) if x.unit and x.cell is not gain.cell):
        if reader.says("added_gain", each) and each.unit is DECIBEL:
            if gain.rank == Rank.CELL and not reader.says("total", gain):
                gains.append(each.valued(gain.decibels + each.number, unit))
        elif each.to(unit) is not None and (gain.rank == Rank.CELL or each.rank > gain.rank):
            gains.append(each)
    top = max(gains, key=lambda each: each.decibels, default=None)
    if top and top.decibels > gain.decibels + _SLACK and not gain.restates(top):
        yield Rival(role, top, f"the gain is {top.text}")


def _distance(facts: dict[str, Fact], reader: CaseReader) -> Iterator[Rival]:
    keys = reader.vocabulary.power
    if not (distance := facts.get(keys.distance)) or distance.rank == Rank.OPTION:
        return
    unit = reader.unit_of(keys.distance)
    stated = [x for x in _outer(keys.distance, reader) if x.rank > distance.rank and x.to(unit) is not None]
    # "Within 20 cm" is a rule's range. "Comes within 9 mm of the user" is not.
    stated = [x for x in stated if x.quantity.sign != "<" or (x.to(unit) or 0.0) <= keys.contact]
    taken = reader.scope.in_rows(keys.distance)
    stated += [x for x in _unexplained(unit.dimension, reader) if x.to(unit) not in taken]
    least = min(stated, key=lambda each: each.to(unit) or 0.0, default=None)
    if least and max(least.to(unit) or 0.0, keys.contact) < (distance.to(unit) or 0.0) - _SLACK:
        yield Rival(keys.distance, least.valued(least.to(unit) or 0.0, unit), f"the distance is {least.text}")
