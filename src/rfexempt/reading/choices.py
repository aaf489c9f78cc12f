"""Answers to what a document leaves open, and going through every combination of them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from rfexempt.reading.words.vocabulary import words_of
from rfexempt.support.errors import Fault, InputError, Place, named_place
from rfexempt.support.questions import IGNORE, MEND, Answer, Question

T = TypeVar("T")


def slug(*parts: str) -> str:
    """An id that needs no quotes in any shell."""
    return "-".join(word for part in parts for word in words_of(part).split()[:6])


def parse_answers(words: Iterable[str]) -> dict[str, str]:
    answers: dict[str, str] = {}
    for word in words:
        match = re.fullmatch(r"\s*([^=\s]+)\s*=\s*(\S+)\s*", word)
        if not match:
            raise InputError(Fault(named_place(f"--answer {word}"), "must be ID=ANSWER", "copy it from the question"))
        if answers.setdefault(match[1], match[2]) != match[2]:
            raise InputError(Fault(named_place(f"--answer {word}"), "contradicts another answer", "keep one of them"))
    return answers


class Doubt(NamedTuple):
    """Something that was not read, or a printed "Fail", which may be of no account or may hide anything."""

    id: str
    place: Place
    text: str
    remedy: str


def likely(question: Question) -> Sequence[Answer]:
    return [each for each in question.answers if not each.unlikely]


@dataclass(eq=False)
class Choices:
    """Answers for one pass through the reader. An open question gets its first answer, and is noted in `taken`.

    `given` are the user's answers and `tried` are those of this pass. `plausible` leaves out answers that are not
    worth trying: a question that it leaves one answer is not open. `picks` lists each time that one was.
    """

    given: Mapping[str, str] = field(default_factory=dict)
    plausible: Callable[[Question], Sequence[Answer]] = likely
    tried: Mapping[str, str] = field(default_factory=dict)
    taken: dict[str, tuple[Question, str]] = field(default_factory=dict)
    picks: list[Question] = field(default_factory=list)

    def pick(self, question: Question) -> str:
        name = question.id
        if any(each.key == self.given.get(name) for each in question.answers):
            key = self.given[name]
        else:
            question = replace(question, answers=tuple(self.plausible(question)))
            keys = [each.key for each in question.answers]
            if len(keys) == 1:
                return keys[0]
            key = self.taken[name][1] if name in self.taken else self.tried.get(name, keys[0])
            key = key if key in keys else keys[0]
        self.taken.setdefault(name, (question, key))
        self.picks.append(question)
        return key

    @property
    def open(self) -> dict[str, tuple[Question, str]]:
        return {name: (question, key) for name, (question, key) in self.taken.items() if self.given.get(name) != key}

    def faults(self, doubts: Iterable[Doubt]) -> Iterator[Fault]:
        """A doubt is a fault unless the answer is to ignore it."""
        for id, place, text, remedy in doubts:
            answers = (Answer(IGNORE, "It has no bearing on the verdict"), Answer(MEND, f"It has: {remedy}"))
            if self.pick(Question(id, place, f"{text}. Does it bear on the verdict?", answers)) != IGNORE:
                yield Fault(place, text, remedy)


def each_way(attempt: Callable[[Choices], T], start: Choices) -> Iterator[tuple[Choices, T]]:
    """What `attempt` gives under every combination of answers to the questions that it raises."""
    waiting: list[dict[str, str]] = [{}]
    while waiting:
        tried = waiting.pop()
        choices = Choices(start.given, start.plausible, tried)
        result = attempt(choices)
        for name, (question, key) in choices.open.items():
            if name not in choices.tried:
                waiting += [tried | {name: other.key} for other in question.answers if other.key != key]
                tried = tried | {name: key}
        yield choices, result
