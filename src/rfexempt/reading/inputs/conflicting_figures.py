"""Ask about figures that were not read as a transmitter's inputs, and are severer than those that were.

Each such figure is one more reading of the document, so the question is put only if it would change a verdict.
The regulator's text raises none. Powers that are stated outside the row are in restatements.py.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from rfexempt.language.numbers import plain
from rfexempt.language.quantities import Unreadable
from rfexempt.language.units import DECIBEL
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.chains import chains_named
from rfexempt.reading.inputs.levels import Level, duty_of, level_of, share_in_decibels
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import CORRECTION, LIMIT, RESULT, words_of
from rfexempt.support.questions import IGNORE, Answer

_SLACK = 0.05  # dB or mm
Facts = dict[str, Fact]


class Conflict(NamedTuple):
    """What an input would be instead. A tolerance comes on top of the transmitter's own."""

    role: str
    fact: Fact
    why: str


def with_severer_figures(facts: Facts, distances: Sequence[Fact], reader: CaseReader) -> Facts:
    """`facts` are a transmitter's inputs by key. Return them with its distance and each figure that holds."""
    facts = facts | {each.role: each for each in distances if len(distances) == 1}
    tolerance, result = reader.vocabulary.power.tolerance, dict(facts)
    finders = (_more_power, _duty_cycle, _gain, _distance) if reader.scope.speaks_beyond(reader.case) else ()
    for role, fact, why in (each for find in (*finders, _caveats) for each in find(facts, reader)):
        answers = Answer(IGNORE, "It does not"), Answer("holds", f"It does: {why}", outranked=True)
        text = f"{fact.quoted} tells against the figures that were read. Does it hold?"
        if reader.ask(slug("caveat", role, fact.label.words or fact.label.text), fact, text, *answers) != IGNORE:
            if role == tolerance and role in result:
                fact = fact.valued(fact.number + result[role].number, DECIBEL)
            result[role] = replace(fact, role=role, rank=Rank.DOCUMENT)
    return result


def _elsewhere(role: str, reader: CaseReader) -> list[Fact]:
    """Find the figures of a role that are about this transmitter. One that names no radio may be another row's."""
    unit, facts = reader.vocabulary.relations.units.get(role), reader.scope.facts_for(reader.case, role, every=True)
    facts = [each for each in facts if Rank.OPTION < each.rank <= Rank.DOCUMENT and not each.quantity.joiner]
    of_rows = reader.scope.in_rows(role) if unit else ()
    named = [x for x in facts if x.label.index < 0 and x.subject.likeness(reader.case.subject)]
    return [x for x in facts if x in named or not any(unit and abs((x.to(unit) or 0) - y) <= _SLACK for y in of_rows)]


def _unexplained(dimension: str, reader: CaseReader) -> list[Fact]:
    """Find the figures that no known word explains. In a filing that prints its working, most are steps of it."""
    facts = [x for x in _elsewhere("", reader) if x.dimension == dimension and x.number > 0 and "=" not in x.cell.text]
    facts = [each for each in facts if not reader.vocabulary.says("threshold", each.words)]
    if reader.case.own(RESULT, LIMIT) or reader.case.table.is_declared(reader.vocabulary):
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
    for caveat in (each for each in reader.vocabulary.caveats if each.input in facts):
        own, unit, name = facts[caveat.input], reader.unit_of(caveat.input), caveat.input.replace("_", " ")
        number = own.to(unit)
        if number is None or number < caveat.above or own.rank == Rank.OPTION or reader.says("total", own):
            continue
        for cell in reader.words_about_it(caveat.words, not reader.case.own(RESULT), caveat.input)[:1]:
            more = caveat.plus or 10 * math.log10(max(chains_named(cell.text, reader.vocabulary), default=2))
            said = Label(-1, cell.text, cell.place, "", words=caveat.words.pattern.findall(words_of(cell.text))[0])
            fact = own.valued(number + more if caveat.value is None else caveat.value, unit)
            why = f"the {name} is {plain(fact.number, 4)} {unit.symbol}"
            yield Conflict(caveat.input, replace(fact, label=said, cell=cell), why)


def corrected(level: Level, reader: CaseReader) -> Level:
    """Ask about an unknown column that may add to the power, and about a higher power in a remark on the row."""
    case, vocabulary = reader.case, reader.vocabulary
    for label, cell, _ in (x for x in case.record.fields if not level.declared and _could_add_power(x.label, reader)):
        with suppress(Unreadable):  # the account lists the cell as unread
            level = _or_added(level, facts_in_cell(cell, label, case.table.decimal_mark, vocabulary)[0], reader)
    remarked = (each for each in reader.scope.remarks_on(case) if each.role in vocabulary.power.levels)
    for each in (x for x in remarked if x.dimension == level.fact.dimension and math.isfinite(x.decibels)):
        other = level_of(replace(each, role=level.kind, quantity=each.quantity._replace(sign="")), reader)
        answers = Answer("power", "It is the maximum power", provable=True), Answer(IGNORE, "It is not")
        text = f"{each.quoted} could be the maximum power. Is it?"
        if other.top > level.top + 2 * _SLACK and reader.ask("remark", each, text, *answers) == "power":
            level = other
    return level


def _could_add_power(label: Label, reader: CaseReader) -> bool:
    """Whether an unknown column might be a tolerance or a correction. A power after it would include it."""
    vocabulary, in_decibels = reader.vocabulary, "db" in map(str.casefold, label.units)
    if not label.figures or (label.role and not (label.role == vocabulary.power.duty and in_decibels)):
        return False
    if any(each.role in vocabulary.power.levels for each in reader.case.table.labels if each.index > label.index):
        return False
    return in_decibels or "%" in label.units or vocabulary.says("adds_to_power", label.words)


def _or_added(level: Level, fact: Fact, reader: CaseReader) -> Level:
    """A bare figure may be a factor or in dB, and is taken as whichever is more."""
    if (number := fact.quantity.top) <= 0:
        return level
    amount = share_in_decibels(number) if fact.dimension == "share" else number
    amount = amount if fact.unit else max(number, 10 * math.log10(number))
    answers = Answer("add", f"It adds {amount:.3g} dB", provable=True), Answer(IGNORE, "It has no bearing")
    name = slug("column", fact.label.text or str(fact.label.index + 1))
    added = reader.ask(name, fact, f"{fact.quoted} might have to be added to the power. Does it?", *answers) == "add"
    return replace(level, tolerance=(level.tolerance or 0.0) + amount) if added else level
