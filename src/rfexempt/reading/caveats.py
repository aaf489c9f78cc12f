"""What a document says against a case's own figures. They outrank it, but must not pass in spite of it."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from rfexempt.documents.model import Cell
from rfexempt.language.numbers import plain
from rfexempt.language.quantities import Quantity
from rfexempt.language.units import DECIBEL
from rfexempt.reading.choices import slug
from rfexempt.reading.duty_cycle import duty_of
from rfexempt.reading.facts import Fact, Rank
from rfexempt.reading.labels import Label
from rfexempt.reading.reach import Reach
from rfexempt.reading.sentences import is_general, sentences_of
from rfexempt.reading.subjects import subject_of
from rfexempt.reading.trial import Trial
from rfexempt.reading.vocabulary import CORRECTION, NOTE, Caveat, Vocabulary, words_of
from rfexempt.support.questions import IGNORE, Answer

_SLACK = 0.05  # dB or mm


def with_caveats(facts: dict[str, Fact], trial: Trial) -> dict[str, Fact]:
    """`facts` are a case's inputs by key, its distance among them."""
    if not (trial.reach.speaks_beyond(trial.case) or _in_remarks(trial)):
        return facts
    facts = dict(facts)
    for role, rival, why in (*_other_figures(facts, trial), *_in_words(facts, trial)):
        answers = Answer(IGNORE, "It does not"), Answer("holds", f"It does: {why}", outranked=True)
        text = f'"{" ".join(rival.cell.text.split())[:120]}" tells against the figures that were read. Does it hold?'
        if trial.ask(slug("caveat", role, rival.label.words or rival.label.text), rival, text, *answers) != IGNORE:
            if role == trial.vocabulary.power.tolerance and role in facts:
                rival = rival.valued(rival.number + facts[role].number, DECIBEL)
            facts[role] = replace(rival, role=role, rank=Rank.DOCUMENT)
    return facts


def _outer(role: str, trial: Trial) -> list[Fact]:
    """Those that no row of the case's own table has taken up."""
    unit = trial.vocabulary.relations.units.get(role)
    facts = [x for x in trial.reach.facts_for(trial.case, role, every=True) if Rank.OPTION < x.rank <= Rank.DOCUMENT]
    taken = trial.reach.in_rows(role)
    return [x for x in facts if not unit or not any(abs((x.to(unit) or 0.0) - each) <= _SLACK for each in taken)]


def _other_figures(facts: dict[str, Fact], trial: Trial) -> Iterator[tuple[str, Fact, str]]:
    keys = trial.vocabulary.power
    if raising := [each for each in _outer(CORRECTION, trial) if each.number > 0 and each.unit is DECIBEL]:
        most = max(raising, key=lambda each: each.number)
        yield keys.tolerance, most.valued(most.number, DECIBEL), f"the power is {plain(most.number)} dB higher"
    if (own := facts.get(keys.tolerance)) and trial.case.own(keys.tolerance):
        wider = [x for x in _outer(keys.tolerance, trial) if x.unit is DECIBEL and not x.quantity.joiner]
        if (most := max(wider, key=lambda each: each.number, default=own)).number > own.number + _SLACK:
            yield keys.tolerance, most.valued(most.number - own.number, DECIBEL), f"the tolerance is {most.text}"
    yield from _other_duty_cycle(facts, trial)
    yield from _other_gain(facts, trial)
    yield from _other_distance(facts, trial)


def _other_duty_cycle(facts: dict[str, Fact], trial: Trial) -> Iterator[tuple[str, Fact, str]]:
    keys = trial.vocabulary.power
    unit = trial.unit_of(keys.duty)
    longer = [x for x in _outer(keys.duty, trial) if x.unit is unit and not x.quantity.joiner and x.number <= 100]
    most = max(longer, key=lambda each: each.number, default=None)
    own = duty_of(trial) if most and trial.case.own(keys.duty) else None
    if most and own and most.number > own.number > 0:
        why = f"the duty cycle is {most.text}"
        if keys.duty in facts and facts[keys.duty].number == own.number:
            yield keys.duty, most.valued(most.number, unit), why
        else:  # the power has the row's duty cycle in it already
            yield keys.tolerance, most.valued(10 * math.log10(most.number / own.number), DECIBEL), why


def _other_gain(facts: dict[str, Fact], trial: Trial) -> Iterator[tuple[str, Fact, str]]:
    keys = trial.vocabulary.power
    if (gain := facts.get(keys.gain)) and gain.rank != Rank.OPTION:
        unit, gains = trial.unit_of(keys.gain), []
        for each in (
            x for x in _outer(keys.gain, trial) if x.unit and not x.quantity.joiner and x.cell is not gain.cell
        ):
            if trial.says("added_gain", each) and each.unit is DECIBEL:
                gains += (
                    []
                    if trial.says("total", gain) or gain.rank > Rank.CELL
                    else [each.valued(gain.decibels + each.number, unit)]
                )
            elif each.to(unit) is not None and (gain.rank == Rank.CELL or each.rank > gain.rank):
                gains.append(each)
        top = max(gains, key=lambda each: each.decibels, default=None)
        if top and top.decibels > gain.decibels + _SLACK and not gain.restates(top):
            yield keys.gain, top, f"the gain is {top.text}"


def _other_distance(facts: dict[str, Fact], trial: Trial) -> Iterator[tuple[str, Fact, str]]:
    keys = trial.vocabulary.power
    unit = trial.unit_of(keys.distance)
    if (distance := facts.get(keys.distance)) and distance.rank != Rank.OPTION:
        lengths = [
            x
            for x in _outer(keys.distance, trial)
            if x.rank > distance.rank and not x.quantity.joiner and x.to(unit) is not None
        ]
        lengths = [x for x in lengths if x.quantity.sign != "<" or (x.to(unit) or 0.0) <= keys.contact]
        least = min(lengths, key=lambda each: each.to(unit) or 0.0, default=None)
        if least and max(least.to(unit) or 0.0, keys.contact) < (distance.to(unit) or 0.0) - _SLACK:
            yield keys.distance, least.valued(least.to(unit) or 0.0, unit), f"the distance is {least.text}"


def _in_words(facts: dict[str, Fact], trial: Trial) -> Iterator[tuple[str, Fact, str]]:
    vocabulary = trial.vocabulary
    for caveat, cell in (*_in_remarks(trial), *_in_prose(trial.reach)):
        own, unit = facts.get(caveat.input), trial.unit_of(caveat.input)
        number = own.to(unit) if own else None
        if own is None or number is None or own.rank == Rank.OPTION or vocabulary.says("total", own.words):
            continue
        if subject_of(cell.text, vocabulary).conflicts(trial.case.subject) or number < caveat.above:
            continue
        if caveat.value is not None:
            number = caveat.value
        else:
            number += caveat.plus or 10 * _count(cell.text, trial)
        label = Label(
            -1, cell.text, cell.place, caveat.input, words=next(iter(caveat.words.pattern.findall(words_of(cell.text))))
        )
        rival = Fact(caveat.input, label, cell, Quantity("", round(number, 6), unit.symbol), unit, own.step)
        yield caveat.input, rival, f"the {caveat.input.replace('_', ' ')} is {plain(number, 4)} {unit.symbol}"


def _count(text: str, trial: Trial) -> float:
    """The logarithm of the number of chains or modules that a sentence names, or else of two."""
    named = re.findall(r"\b[2-8]\b", trial.vocabulary.in_digits(re.sub(r"\d+ \d+", "", words_of(text))))
    return math.log10(max(map(int, named), default=2))


def caveats_in(cells: Iterable[Cell], vocabulary: Vocabulary) -> list[tuple[Caveat, Cell]]:
    """Each with the first sentence that makes it."""
    found: dict[Caveat, Cell] = {}
    for cell in cells:
        for caveat in (each for each in vocabulary.caveats if each.words.within(words_of(cell.text))):
            for sentence in sentences_of(cell.text):
                words = words_of(sentence)
                meant = caveat.words.within(words) and (not caveat.about.phrases or caveat.about.within(words))
                if meant and not is_general(sentence, vocabulary) and not vocabulary.denies(words):
                    found.setdefault(caveat, Cell(sentence, cell.place))
    return list(found.items())


@lru_cache(maxsize=8)
def _in_prose(reach: Reach) -> list[tuple[Caveat, Cell]]:
    return caveats_in((line.cell for line in reach.lines), reach.vocabulary)


def _in_remarks(trial: Trial) -> list[tuple[Caveat, Cell]]:
    """A remark is about its own row, and need not name the input."""
    cells = [x.cell for x in trial.case.record.fields if x.label.role == NOTE and not x.label.settled and x.cell.text]
    return [
        (caveat, cell)
        for cell in cells
        for caveat in trial.vocabulary.caveats
        if caveat.words.within(words := words_of(cell.text)) and not trial.vocabulary.denies(words)
    ]
