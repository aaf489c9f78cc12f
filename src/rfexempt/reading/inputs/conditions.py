"""Inputs that are words: the part of the body, the population, an implant, ground reflection."""

from collections.abc import Iterator
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.engine.device import Entry
from rfexempt.reading.choices import slug
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.words.spelling import TICKED, UNTICKED
from rfexempt.reading.words.vocabulary import LIMIT, NAME, OUTPUTS, POSITION, RESULT, Condition, Vocabulary, words_of
from rfexempt.support.questions import Answer


class Hint(NamedTuple):
    """The choices that some words name. A `firm` hint is taken as said, and any other is asked about."""

    choices: list[str]
    cell: Cell
    firm: bool


def conditions_of(reader: CaseReader) -> Iterator[Entry]:
    """An input that none of the rule sets has is taken only from its own cell."""
    case, vocabulary = reader.case, reader.vocabulary
    for key, condition in vocabulary.conditions.items():
        stated: dict[str, Entry] = {}
        for label, cell, _ in (x for x in case.record.fields if x.label.role == key):
            is_its_column = label.words == words_of(key) and case.table.shape == Shape.ROWS
            word = _choice(cell.text, condition, vocabulary) or cell.text * is_its_column
            if word and not vocabulary.is_empty(cell.text):
                stated.setdefault(slug(word), Entry(key, word, cell.place, label.place))
        given = any(each.role == key for each in reader.scope.options) or case.table.is_declared(vocabulary)
        is_known = not vocabulary.rulesets or any(key in each.transmitter.inputs for each in vocabulary.rulesets)
        if stated:
            answers = (Answer(word, f"{key} is {each.text}") for word, each in stated.items())
            yield stated[reader.ask(slug(key), case.record, f"The {key} is stated twice. Which holds?", *answers)]
        elif is_known and not given:
            yield from _implied(key, condition, reader)


def _named(text: str, condition: Condition, vocabulary: Vocabulary) -> list[str]:
    words = words_of(text[:300])
    return [choice for choice, mark in condition.choices.items() if vocabulary.says(mark, words)]


def _choice(text: str, condition: Condition, vocabulary: Vocabulary) -> str:
    """Read a cell under the input's own label. If it names several choices, the usual one is the stricter."""
    named = _named(text, condition, vocabulary)
    if set(condition.choices) != {"true"}:
        return condition.usual if len(named) > 1 else "".join(named)
    denied = vocabulary.is_only("no", text) or vocabulary.says("negation", words_of(text))
    if denied or text in UNTICKED or text in ("0", "1", "1.0", "1.00"):  # a factor of 1 is no reflection
        return "false"
    return "true" if vocabulary.is_only("yes", text) or text in TICKED or text[:1].isdigit() or named else ""


def _implied(key: str, condition: Condition, reader: CaseReader) -> Iterator[Entry]:
    """Words and the printed limit together settle a choice. Either alone may be a slip, so it is a question."""
    case = reader.case
    limits = [each for each in case.own(LIMIT) if each.dimension != "power"]
    printed = [each.number for each in limits]
    by_limit = [Hint([choice], limits[0].cell, False) for choice, x in condition.limits.items() if printed == [x]]
    by_words = next(_hints(key, condition, reader), None)
    hint = by_words or next(iter(by_limit), None)
    if hint is None or len(hint.choices) > 1 or condition.usual in hint.choices:
        return
    choice, words = hint.choices[0], key.replace("_", " ")
    if not (hint.firm or (by_words and by_limit)):
        # Working that leaves something out does not show that it is not there.
        answers = (
            Answer(condition.usual, f"{words} is {condition.usual}"),
            Answer(choice, f"{words} is {choice}", True, outranked=choice == "true" and bool(case.own(RESULT))),
        )
        text = f'"{hint.cell.text[:80]}" suggests that {words} is {choice}. Which holds?'
        if reader.ask(slug(key), hint.cell, text, *answers) != choice:
            return
    yield Entry(key, choice, hint.cell.place)


def _hints(key: str, condition: Condition, reader: CaseReader) -> Iterator[Hint]:
    """Look in the row, then among the product's details, and then in what is said about the product."""
    case, vocabulary = reader.case, reader.vocabulary
    results = " | ".join(each.text for each in case.table.labels if each.role in OUTPUTS)
    for texts, firm in ((case.record.texts(POSITION), True), ([results], True), (case.record.texts(NAME), False)):
        if named := _named(" ".join(texts), condition, vocabulary):
            yield Hint(named, Cell(" ".join(texts), case.record.place), firm)
    for cell in reader.scope.details.get(key, ()):
        if choice := _choice(cell.text, condition, vocabulary):
            yield Hint([choice], cell, len(reader.scope.details[key]) == 1)
    for mark in (mark for choice, mark in condition.choices.items() if choice != condition.usual):
        for cell in reader.words_about_it(vocabulary.marks[mark]):
            if len(named := _named(cell.text, condition, vocabulary)) == 1:
                yield Hint(named, cell, False)
