"""A question that an input leaves open, with its possible answers."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from rfexempt.support.errors import Fault, InputError, Place

QUESTION = "question"  # the code of its fault
IGNORE, MEND = "ignore", "mend"


class Answer(NamedTuple):
    """`provable` marks one that the printed working may choose. An answer that drops a stated figure is not.

    An `unlikely` one is not even tried, unless the working tells against all the others. An `outranked` one
    sets aside a row's own figure for something said elsewhere: the verdict must hold under it, but it is not shown.
    """

    key: str
    label: str
    provable: bool = False
    unlikely: bool = False
    outranked: bool = False


@dataclass(frozen=True)
class Question:
    """The same `id` is the same question wherever it arises. One row's working settles it for all, unless `per_row`."""

    id: str
    place: Place
    text: str
    answers: tuple[Answer, ...]
    per_row: bool = False

    def flag(self, answer: Answer) -> str:
        """The words that give this answer on a command line. To mend the document there are none."""
        return "" if answer.key == MEND else f"--answer {self.id}={answer.key}"

    def answer(self, key: str) -> Answer:
        return next(each for each in self.answers if each.key == key)

    def as_fault(self) -> Fault:
        ways = (Fault(None, f"  {each.label}" + f": {self.flag(each)}" * (each.key != MEND)) for each in self.answers)
        return Fault(self.place, self.text, code=QUESTION, related=tuple(ways))

    def as_json(self) -> dict[str, Any]:
        where = {key: value for key, value in self.as_fault().as_json().items() if key in ("file", "line", "cell")}
        answers = [{"key": each.key, "label": each.label, "flag": self.flag(each) or None} for each in self.answers]
        return {"id": self.id, "place": str(self.place), **where, "question": self.text, "answers": answers}


class QuestionError(InputError):
    """The verdict depends on `questions` that the document leaves open."""

    def __init__(self, *questions: Question) -> None:
        super().__init__(*(each.as_fault() for each in questions))
        self.args = self.questions = questions
