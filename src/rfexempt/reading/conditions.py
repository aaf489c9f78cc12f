"""Inputs that are words: the part of the body, the population, an implant, ground reflection."""

from collections.abc import Iterator
from functools import lru_cache

from rfexempt.documents.model import Cell
from rfexempt.engine.device import Entry
from rfexempt.reading.choices import slug
from rfexempt.reading.facts import Rank
from rfexempt.reading.layout import Line, Shape, Table
from rfexempt.reading.reach import Reach
from rfexempt.reading.sentences import is_general, sentences_of
from rfexempt.reading.spelling import is_ticked, is_unticked
from rfexempt.reading.trial import Trial
from rfexempt.reading.vocabulary import LIMIT, NAME, OUTPUTS, POSITION, Condition, Vocabulary, words_of
from rfexempt.support.questions import Answer, Question


def conditions_of(trial: Trial, keys: frozenset[str] | None) -> Iterator[Entry]:
    """`keys` are the inputs that the rule sets know, if any are given. Only a cell of its own states another."""
    case, vocabulary = trial.case, trial.vocabulary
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
            given = any(each.role == key and each.rank == Rank.OPTION for each in trial.reach.options)
            if not given and (keys is None or key in keys) and (entry := _implied(key, condition, trial)):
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


def _implied(key: str, condition: Condition, trial: Trial) -> Entry | None:
    """The row's own name or its table's headers may say it. A sentence that hints at it is a question."""
    case, vocabulary = trial.case, trial.vocabulary
    headers = " | ".join(each.text for each in case.table.labels if each.role in OUTPUTS)
    for text in (" ".join(case.record.texts(POSITION)), headers):
        if named := _named(text, condition, vocabulary):
            return Entry(key, named[0], case.record.place) if len(named) == 1 and named[0] != condition.usual else None
    own = [Cell(text, case.record.place) for text in (" ".join(case.record.texts(NAME)), case.table.title)]
    hints = [(named[0], cell, False) for cell in own if len(named := _named(cell.text, condition, vocabulary)) == 1]
    limits = [each for each in case.own(LIMIT) if each.dimension != "power"]
    claimed = [
        (choice, x.cell, False)
        for choice, limit in condition.limits.items()
        for x in limits
        if x.number == limit and len(limits) == 1
    ]
    said = hints or _hints(trial.reach, key)
    for choice, cell, stated in (said or claimed)[:1]:
        # Words and the printed limit together settle it. Either alone may be a slip, or about another position.
        if choice != condition.usual and (stated or (said and claimed) or _is_chosen(key, choice, cell, trial)):
            return Entry(key, choice, cell.place)
    return None


def _is_chosen(key: str, choice: str, cell: Cell, trial: Trial) -> bool:
    words = key.replace("_", " ")
    answers = (Answer(each, f"{words} is {each}", True) for each in (trial.vocabulary.conditions[key].usual, choice))
    text = f'"{cell.text[:80]}" suggests that {words} is {choice}. Is it?'
    return trial.choices.pick(Question(slug(key), cell.place, text, tuple(answers))) == choice


@lru_cache(maxsize=8)
def _hints(reach: Reach, key: str) -> list[tuple[str, Cell, bool]]:
    """What the document says of the product as a whole, and whether it says so under the input's own label."""
    vocabulary = reach.vocabulary
    condition, found = vocabulary.conditions[key], []
    sheets = (item for item in reach.layout if isinstance(item, Table) and item.shape == Shape.WORKSHEET)
    for label, cell, _ in (field for table in sheets for record in table.records for field in record.fields):
        if label.role == key and (choice := _choice(cell.text, condition, vocabulary)):
            found.append((choice, cell, True))
    if len({choice for choice, _, _ in found}) == 1:
        return found
    for line in (item for item in reach.layout if isinstance(item, Line) and _named(item.text, condition, vocabulary)):
        for sentence in sentences_of(line.text):
            named, words = _named(sentence, condition, vocabulary), words_of(sentence)
            quoted = (
                is_general(sentence, vocabulary)
                or vocabulary.says("negation", words)
                or vocabulary.says("limit_heading", words)
            )
            if len(named) == 1 and named[0] != condition.usual and not quoted:
                return [(named[0], Cell(sentence, line.cell.place), False)]
    return []
