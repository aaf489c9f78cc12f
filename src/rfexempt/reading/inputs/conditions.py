"""Inputs that are words: the part of the body, the population, an implant, ground reflection."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from rfexempt.documents.model import Cell
from rfexempt.engine.device import Entry
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.model import Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.facts.sentences import sentences_of
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.layout.model import Line, Shape, Table
from rfexempt.reading.layout.parts import is_general
from rfexempt.reading.words.spelling import is_ticked, is_unticked
from rfexempt.reading.words.vocabulary import (
    LIMIT,
    NAME,
    NOTE,
    OUTPUTS,
    POSITION,
    RESULT,
    Condition,
    Vocabulary,
    words_of,
)
from rfexempt.support.questions import Answer, Question


class Hint(NamedTuple):
    choices: list[str]
    cell: Cell
    firm: bool


def conditions_of(reader: CaseReader, keys: frozenset[str] | None) -> Iterator[Entry]:
    """`keys` are the inputs that the rule sets know, if any are given. Only a cell of its own states another."""
    case, vocabulary = reader.case, reader.vocabulary
    for key, condition in vocabulary.conditions.items():
        cells = [
            (label, cell)
            for label, cell, _ in case.record.fields
            if label.role == key and not vocabulary.is_empty(cell.text)
        ]
        for label, cell in cells[:1]:
            word = _choice(cell.text, condition, vocabulary)
            if word or (label.words == words_of(key) and case.table.shape == Shape.ROWS):
                yield Entry(key, word or cell.text, cell.place, label.place)
                break
        else:
            given = any(each.role == key and each.rank == Rank.OPTION for each in reader.scope.options)
            wanted = not (given or reader.scope.has_declared) and (keys is None or key in keys)
            if wanted and (entry := _implied(key, condition, reader)):
                yield entry


def _named(text: str, condition: Condition, vocabulary: Vocabulary) -> list[str]:
    words = words_of(text[:300])
    return [choice for choice, mark in condition.choices.items() if vocabulary.says(mark, words)]


def _choice(text: str, condition: Condition, vocabulary: Vocabulary) -> str:
    """What a cell under the input's own label says. If it names several choices, the usual one is the stricter."""
    if set(condition.choices) == {"true"}:
        if (
            vocabulary.is_only("no", text)
            or is_unticked(text)
            or text in ("0", "1", "1.0", "1.00")
            or vocabulary.says("negation", words_of(text))
        ):
            return "false"
        return (
            "true"
            if vocabulary.is_only("yes", text)
            or is_ticked(text)
            or text[:1].isdigit()
            or _named(text, condition, vocabulary)
            else ""
        )
    named = _named(text, condition, vocabulary)
    return condition.usual if len(named) > 1 else "".join(named)


def _implied(key: str, condition: Condition, reader: CaseReader) -> Entry | None:
    """What is only hinted at is a question, and so is a milder choice that other words tell against."""
    case, vocabulary = reader.case, reader.vocabulary
    headers = " | ".join(each.text for each in case.table.labels if each.role in OUTPUTS)
    own = [(" ".join(case.record.texts(POSITION)), True), (headers, True), (" ".join(case.record.texts(NAME)), False)]
    own += [(" ".join(case.record.texts(NOTE, "")), False)] if condition.usual not in condition.choices else []
    hints = [
        Hint(named, Cell(text, case.record.place), firm)
        for text, firm in own
        if (named := _named(text, condition, vocabulary))
    ]
    limits = [each for each in case.own(LIMIT) if each.dimension != "power"]
    claimed = [
        Hint([choice], x.cell, False)
        for choice, limit in condition.limits.items()
        for x in limits
        if x.number == limit and len(limits) == 1
    ]
    said = hints or (
        _hints(reader.scope, key) if reader.scope.speaks_beyond(case) or case.table.shape == Shape.WORKSHEET else []
    )
    if not (said or claimed) or len((hint := (said or claimed)[0]).choices) > 1 or condition.usual in hint.choices:
        return None
    choice, against = hint.choices[0], None if hints and hint.firm and own[0][0] else _against(reader.scope, key)
    remark = " ".join(case.record.texts(NOTE))
    marks = filter(None, [condition.against, condition.choices.get(condition.usual)])
    if any(vocabulary.affirms(mark, words_of(remark)) for mark in marks):
        against = Cell(remark, case.record.place)
    # Words and the printed limit together settle it. Either alone may be a slip, or about another position.
    firm = hint.firm or bool(said and claimed)
    if not firm or against:
        words, cell = key.replace("_", " "), against if firm and against else hint.cell
        text = f'"{cell.text[:80]}" suggests that {words} is {condition.usual if firm else choice}. Which holds?'
        # Working that leaves something out does not show that it is not there.
        usual = Answer(condition.usual, f"{words} is {condition.usual}", outranked=firm)
        answers = (
            usual,
            Answer(choice, f"{words} is {choice}", not firm, outranked=choice == "true" and bool(case.own(RESULT))),
        )
        if reader.choices.pick(Question(slug(key), cell.place, text, answers)) != choice:
            return None
    return Entry(key, choice, hint.cell.place)


def _sentences(scope: FactScope, marks: Iterable[str]) -> Iterator[tuple[Line, str]]:
    """Those about the product that hold any of the marks."""
    vocabulary, marks = scope.vocabulary, list(marks)
    for line in (each for each in scope.layout if isinstance(each, Line)):
        for sentence in sentences_of(line.text) if any(vocabulary.says(x, words_of(line.text)) for x in marks) else ():
            words = words_of(sentence)
            heading = vocabulary.says("limit_heading", words) and not vocabulary.says("specific", words)
            quoted = heading or is_general(sentence, vocabulary) or vocabulary.denies(words)
            if not quoted and any(vocabulary.says(each, words) for each in marks):
                yield line, sentence


@lru_cache(maxsize=8)
def _against(scope: FactScope, key: str) -> Cell | None:
    marks = filter(None, [scope.vocabulary.conditions[key].against])
    return next((Cell(sentence, line.cell.place) for line, sentence in _sentences(scope, marks)), None)


@lru_cache(maxsize=8)
def _hints(scope: FactScope, key: str) -> list[Hint]:
    """What the document says of the product as a whole. It is firm under the input's own label, or in the title."""
    vocabulary = scope.vocabulary
    condition, found = vocabulary.conditions[key], []
    sheets = (item for item in scope.layout if isinstance(item, Table) and item.shape == Shape.WORKSHEET)
    for label, cell, _ in (field for table in sheets for record in table.records for field in record.fields):
        if label.role == key and (choice := _choice(cell.text, condition, vocabulary)):
            found.append(Hint([choice], cell, True))
    if len({each.choices[0] for each in found}) == 1:
        return found
    for line, sentence in _sentences(
        scope, (mark for choice, mark in condition.choices.items() if choice != condition.usual)
    ):
        # One heading for each choice is a table of limits.
        below = [x.text for x in scope.layout[scope.layout.index(line) + 1 :][:1] if isinstance(x, Line)]
        listed = not sentence.endswith(".") and any(
            _named(x, condition, vocabulary) == [condition.usual] and not x.endswith(".") for x in below
        )
        if len(named := _named(sentence, condition, vocabulary)) == 1 and not listed:
            lead = words_of(sentence.rpartition(":")[0])
            labelled = any(x.role == key and x.words and x.words.pattern.fullmatch(lead) for x in vocabulary.terms)
            title = line is scope.layout[0] and not sentence.endswith(".")
            return [Hint(named, Cell(sentence, line.cell.place), labelled or title)]
    return []
