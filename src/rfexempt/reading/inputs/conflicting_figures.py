"""Ask about what a document says elsewhere that is severer than a transmitter's own inputs.

Each such figure is one more reading of the document, so the question is put only if it would change a verdict.
The regulator's text raises none. Powers that are stated again are in restatements.py.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.language.numbers import plain
from rfexempt.language.units import DECIBEL
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.chains import chains_named
from rfexempt.reading.inputs.duty_cycle import duty_of
from rfexempt.reading.inputs.levels import share_in_decibels
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import CORRECTION, LIMIT, RESULT, words_of
from rfexempt.support.questions import IGNORE, Answer

_ROWS_COMPARED = 200
_SLACK = 0.05  # dB or mm
Facts = dict[str, Fact]


class Conflict(NamedTuple):
    """What an input would be instead. A tolerance comes on top of the transmitter's own."""

    role: str
    fact: Fact
    why: str


def with_severer_figures(facts: Facts, reader: CaseReader) -> Facts:
    """`facts` are a transmitter's inputs by key. Return them with each conflicting figure that is taken to hold."""
    tolerance, result = reader.vocabulary.power.tolerance, dict(facts)
    finders = (_more_power, _duty_cycle, _gain, _distance) if reader.scope.speaks_beyond(reader.case) else ()
    for role, fact, why in (each for find in (*finders, _caveats) for each in find(facts, reader)):
        if _holds(slug("caveat", role, fact.label.words or fact.label.text), fact, why, reader):
            if role == tolerance and role in result:
                fact = fact.valued(fact.number + result[role].number, DECIBEL)
            result[role] = replace(fact, role=role, rank=Rank.DOCUMENT)
    return result


def _holds(id: str, fact: Fact, why: str, reader: CaseReader) -> bool:
    answers = Answer(IGNORE, "It does not"), Answer("holds", f"It does: {why}", outranked=True)
    text = f'"{" ".join(fact.cell.text.split())[:120]}" tells against the figures that were read. Does it hold?'
    return reader.ask(id, fact, text, *answers) != IGNORE


def other_frequencies(reader: CaseReader) -> Iterator[Fact]:
    """A note may name a band that no row has. A row that prints its result has shown which band it is for."""
    case, role = reader.case, reader.vocabulary.power.frequency
    if case.own(role) and not case.own(RESULT, LIMIT):
        rows = {Subject(bands=each.subject.bands) for each in reader.scope.cases[:_ROWS_COMPARED]}
        for fact in (
            x
            for x in reader.scope.facts_for(case, role, every=True)
            if x.label.index < 0 and Rank.OPTION < x.rank < Rank.GENERAL
        ):
            band = Subject(bands=subject_of(fact.text, reader.vocabulary).bands)
            is_new = all(map(band.conflicts, rows)) and not reader.says("receive", fact)
            if is_new and _holds(
                slug("caveat band", f"{fact.number:g}"), fact, f"it transmits at {fact.text} too", reader
            ):
                yield fact


def _elsewhere(role: str, reader: CaseReader) -> list[Fact]:
    """Find the figures of a role that are about this transmitter, and that no transmitter's row gives."""
    unit, in_rows = reader.vocabulary.relations.units.get(role), reader.scope.in_rows(role)
    facts = reader.scope.facts_for(reader.case, role, every=True)
    facts = [each for each in facts if Rank.OPTION < each.rank <= Rank.DOCUMENT and not each.quantity.joiner]
    return [x for x in facts if not unit or not any(abs((x.to(unit) or 0.0) - each) <= _SLACK for each in in_rows)]


def _unexplained(dimension: str, reader: CaseReader) -> list[Fact]:
    """Find the figures that no known word explains. In a filing that prints its working, most are steps of it."""
    facts = [x for x in _elsewhere("", reader) if x.dimension == dimension and x.number > 0 and "=" not in x.cell.text]
    if reader.case.own(RESULT, LIMIT):
        return [each for each in facts if dimension == "length" and reader.vocabulary.says("people", each.words)]
    return facts


def _adding(fact: Fact, decibels: float, why: str, reader: CaseReader) -> Conflict:
    return Conflict(reader.vocabulary.power.tolerance, fact.valued(decibels, DECIBEL), why)


def _highest(facts: list[Fact]) -> list[Fact]:
    return sorted(facts, key=lambda each: each.number)[-1:]


def _more_power(facts: Facts, reader: CaseReader) -> Iterator[Conflict]:
    keys = reader.vocabulary.power
    raising = (*_elsewhere(CORRECTION, reader), *_unexplained(DECIBEL.dimension, reader))
    for most in _highest([each for each in raising if each.unit is DECIBEL and each.number > 0]):
        yield _adding(most, most.number, f"the power is {plain(most.number)} dB higher", reader)
    for most in _highest([x for x in _unexplained("share", reader) if x.number < 100 and keys.duty not in facts]):
        yield _adding(most, share_in_decibels(most.number), f"the power is {most.text} higher", reader)
    if (own := facts.get(keys.tolerance)) and reader.case.own(keys.tolerance):
        stated = _elsewhere(keys.tolerance, reader)
        for most in _highest([x for x in stated if x.unit is DECIBEL and x.number > own.number + _SLACK]):
            yield _adding(most, most.number - own.number, f"the tolerance is {most.text}", reader)


def _duty_cycle(facts: Facts, reader: CaseReader) -> Iterator[Conflict]:
    role = reader.vocabulary.power.duty
    if not reader.case.own(role) or not (own := duty_of(reader)):
        return
    unit = reader.unit_of(role)
    stated = (*_elsewhere(role, reader), *_unexplained(unit.dimension, reader))
    for most in _highest([each for each in stated if each.unit is unit and 0 < own.number < each.number <= 100]):
        why = f"the duty cycle is {most.text}"
        if role in facts and facts[role].number == own.number:
            yield Conflict(role, most.valued(most.number, unit), why)
        else:  # the power has the row's duty cycle in it already
            yield _adding(most, 10 * math.log10(most.number / own.number), why, reader)


def _gain(facts: Facts, reader: CaseReader) -> Iterator[Conflict]:
    role = reader.vocabulary.power.gain
    if not (gain := facts.get(role)) or gain.rank == Rank.OPTION:
        return
    unit, gains = reader.unit_of(role), []
    for each in (x for x in _elsewhere(role, reader) if x.unit and x.cell is not gain.cell):
        if reader.says("added_gain", each) and each.unit is DECIBEL:
            if gain.rank == Rank.CELL and not reader.says("total", gain):
                gains.append(each.valued(gain.decibels + each.number, unit))
        elif each.to(unit) is not None and (gain.rank == Rank.CELL or each.rank > gain.rank):
            gains.append(each)
    top = max(gains, key=lambda each: each.decibels, default=None)
    if top and top.decibels > gain.decibels + _SLACK and not gain.restates(top):
        yield Conflict(role, top, f"the gain is {top.text}")


def _distance(facts: Facts, reader: CaseReader) -> Iterator[Conflict]:
    keys = reader.vocabulary.power
    if not (distance := facts.get(keys.distance)) or distance.rank == Rank.OPTION:
        return
    unit = reader.unit_of(keys.distance)
    stated = [x for x in _elsewhere(keys.distance, reader) if x.rank > distance.rank and x.to(unit) is not None]
    # "Within 20 cm" is a rule's range, but "comes within 9 mm of the user", which no known word explains, is not.
    stated = [x for x in stated if x.quantity.sign != "<" or (x.to(unit) or 0.0) <= keys.contact]
    stated += [x for x in _unexplained(unit.dimension, reader) if x.to(unit) not in reader.scope.in_rows(keys.distance)]
    least = min(stated, key=lambda each: each.to(unit) or 0.0, default=None)
    if least and max(least.to(unit) or 0.0, keys.contact) < (distance.to(unit) or 0.0) - _SLACK:
        yield Conflict(keys.distance, least.valued(least.to(unit) or 0.0, unit), f"the distance is {least.text}")


def _caveats(facts: Facts, reader: CaseReader) -> Iterator[Conflict]:
    """Words that stand for a figure: "handheld" for a distance of 5 mm, or "per chain" for twice the power."""
    vocabulary, prose = reader.vocabulary, not reader.case.own(RESULT)
    for caveat in vocabulary.caveats:
        own, unit = facts.get(caveat.input), reader.unit_of(caveat.input)
        number = own.to(unit) if own else None
        if (
            own is None
            or number is None
            or number < caveat.above
            or own.rank == Rank.OPTION
            or reader.says("total", own)
        ):
            continue
        for cell in reader.words_about_it(caveat.words, in_prose=prose, under=caveat.input)[:1]:
            chains = max(chains_named(cell.text, vocabulary), default=2)
            number = number + (caveat.plus or 10 * math.log10(chains)) if caveat.value is None else caveat.value
            label = Label(
                -1, cell.text, cell.place, caveat.input, words=caveat.words.pattern.findall(words_of(cell.text))[0]
            )
            fact = replace(own.valued(number, unit), label=label, cell=Cell(cell.text, cell.place))
            yield Conflict(
                caveat.input, fact, f"the {caveat.input.replace('_', ' ')} is {plain(number, 4)} {unit.symbol}"
            )
