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
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.facts.sentences import sentences_of
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.conflicting_figures import Rival, rivals_of
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.layout.parts import is_general
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import NOTE, Caveat, Vocabulary, words_of
from rfexempt.support.questions import IGNORE, Answer

_BARE_FIGURE = 4  # characters


def with_caveats(facts: dict[str, Fact], reader: CaseReader) -> dict[str, Fact]:
    """`facts` are a case's inputs by key, its distance among them."""
    if reader.case.table.is_declared(reader.vocabulary):
        return facts
    facts = dict(facts)
    for role, rival, why in (*rivals_of(facts, reader), *_in_words(facts, reader)):
        if _holds(slug("caveat", role, rival.label.words or rival.label.text), rival, why, reader):
            if role == reader.vocabulary.power.tolerance and role in facts:
                rival = rival.valued(rival.number + facts[role].number, DECIBEL)
            facts[role] = replace(rival, role=role, rank=Rank.DOCUMENT)
    return facts


def _holds(id: str, rival: Fact, why: str, reader: CaseReader) -> bool:
    answers = Answer(IGNORE, "It does not"), Answer("holds", f"It does: {why}", outranked=True)
    text = f'"{" ".join(rival.cell.text.split())[:120]}" tells against the figures that were read. Does it hold?'
    return reader.ask(id, rival, text, *answers) != IGNORE


def _in_words(facts: dict[str, Fact], reader: CaseReader) -> Iterator[Rival]:
    vocabulary = reader.vocabulary
    for caveat, cell in (*_in_remarks(reader), *_in_prose(reader.scope)):
        own, unit = facts.get(caveat.input), reader.unit_of(caveat.input)
        number = own.to(unit) if own else None
        if own is None or number is None or own.rank == Rank.OPTION or vocabulary.says("total", own.words):
            continue
        if subject_of(cell.text, vocabulary).conflicts(reader.case.subject) or number < caveat.above:
            continue
        if caveat.value is not None:
            number = caveat.value
        else:
            number += caveat.plus or 10 * _count(cell.text, reader)
        label = Label(
            -1, cell.text, cell.place, caveat.input, words=next(iter(caveat.words.pattern.findall(words_of(cell.text))))
        )
        rival = Fact(caveat.input, label, cell, Quantity("", round(number, 6), unit.symbol), unit, own.step)
        yield Rival(caveat.input, rival, f"the {caveat.input.replace('_', ' ')} is {plain(number, 4)} {unit.symbol}")


def _count(text: str, reader: CaseReader) -> float:
    """The logarithm of the number of chains or modules that a sentence names, or else of two."""
    named = re.findall(r"\b[2-8]\b", reader.vocabulary.in_digits(re.sub(r"\d+ \d+", "", words_of(text))))
    return math.log10(max(map(int, named), default=2))


def _makes(caveat: Caveat, words: str, vocabulary: Vocabulary) -> bool:
    """Whether the words hold it, with no denial before it."""
    found = caveat.words.pattern.search(words) if caveat.words.within(words) else None
    return found is not None and not vocabulary.denies(words[: found.start()])


def caveats_in(cells: Iterable[Cell], vocabulary: Vocabulary) -> list[tuple[Caveat, Cell]]:
    """Each with the first sentence that makes it."""
    found: dict[Caveat, Cell] = {}
    for cell in cells:
        for caveat in (each for each in vocabulary.caveats if each.words.within(words_of(cell.text))):
            for sentence in sentences_of(cell.text):
                words = words_of(sentence)
                meant = _makes(caveat, words, vocabulary) and (not caveat.about.phrases or caveat.about.within(words))
                if meant and not is_general(sentence, vocabulary):
                    found.setdefault(caveat, Cell(sentence, cell.place))
    return list(found.items())


@lru_cache(maxsize=8)
def _in_prose(scope: FactScope) -> list[tuple[Caveat, Cell]]:
    return caveats_in((line.cell for line in scope.lines), scope.vocabulary)


def _in_remarks(reader: CaseReader) -> list[tuple[Caveat, Cell]]:
    """A remark is about its own row, and words beside a figure about that figure. Neither need name the input."""
    fields = (x for x in reader.case.record.fields if len(x.cell.text) > _BARE_FIGURE and not x.label.settled)
    return [
        (caveat, cell)
        for label, cell, _ in fields
        for caveat in reader.vocabulary.caveats
        if label.role in (NOTE, "", caveat.input) and _makes(caveat, words_of(cell.text), reader.vocabulary)
    ]


def with_other_bands(frequencies: list[Fact], reader: CaseReader) -> list[Fact]:
    """A sentence may say that a row holds in another band too."""
    unit, case = reader.unit_of(reader.vocabulary.power.frequency), reader.case
    for cell, subject in _of_other_bands(reader.scope) if frequencies and case.table.shape != Shape.PROSE else ():
        rows = [each.subject for each in reader.scope.cases if each.table is case.table]
        others = [band for band in sorted(subject.bands) if all(map(Subject(bands=frozenset([band])).conflicts, rows))]
        for low, high in () if Subject(subject.radios).conflicts(case.subject) else others:
            quantity = Quantity("", low, unit.symbol, "~" * (high > low), high)
            band = replace(frequencies[0], cell=cell, quantity=quantity, unit=unit, rank=Rank.DOCUMENT)
            if _holds(slug("caveat band", f"{low:g}"), band, f"it transmits at {band.text} too", reader):
                frequencies = [*frequencies, band]
    return frequencies


@lru_cache(maxsize=8)
def _of_other_bands(scope: FactScope) -> list[tuple[Cell, Subject]]:
    vocabulary = scope.vocabulary
    return [
        (Cell(sentence, line.cell.place), subject_of(sentence, vocabulary))
        for line in scope.lines
        if vocabulary.says("likewise", words_of(line.text))
        for sentence in sentences_of(line.text)
        if vocabulary.affirms("likewise", words_of(sentence))
    ]
