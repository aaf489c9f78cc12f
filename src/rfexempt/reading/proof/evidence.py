"""Choosing among the answers to a question by the working that the filing prints."""

from collections.abc import Callable, Sequence
from itertools import islice
from weakref import WeakKeyDictionary

from rfexempt.reading.choices import Choices, each_way, likely
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.words.vocabulary import LEAST_DISTANCE, LIMIT, RESULT
from rfexempt.support.questions import Answer, Question

Scores = dict[str, int]  # by answer: the most printed figures that follow under it
_WAYS_TRIED, _CASES_WEIGHED = 200, 200


class Evidence:
    """What the working of some cases shows. `attempt` reads a case under some answers."""

    def __init__(
        self, cases: Sequence[Case], attempt: Callable[[Case, Choices], Inputs], start: Choices, scope: FactScope
    ) -> None:
        self.attempt, self.start, self.scope = attempt, start, scope
        self.proved: dict[str, tuple[Question, Answer]] = {}
        self._scores: WeakKeyDictionary[Case, dict[str, Scores]] = WeakKeyDictionary()
        self._shared: dict[str, list[Scores]] = {}
        for case in islice(filter(self._prints_working, cases), _CASES_WEIGHED):
            for name, scores in self._scores_of(case).items():
                self._shared.setdefault(name, []).append(scores)

    @property
    def notes(self) -> list[str]:
        return [f"{q.place}: {q.text} The printed working shows: {a.label}." for q, a in self.proved.values()]

    def _prints_working(self, case: Case) -> bool:
        kinds = {each.role for each in case.own(*self.scope.vocabulary.power.levels)}
        return len(kinds) > 1 or bool(case.own(RESULT, LEAST_DISTANCE, LIMIT))

    def _scores_of(self, case: Case) -> dict[str, Scores]:
        from rfexempt.reading.proof.working import figures_that_follow  # a table of inputs alone does without it

        if case not in self._scores:
            found = self._scores[case] = {}
            everything = Choices(self.start.given, lambda question: question.answers)
            for choices, inputs in islice(each_way(lambda each: self.attempt(case, each), everything), _WAYS_TRIED):
                score = figures_that_follow(inputs, self.scope) if choices.taken else 0
                for name, (_, key) in choices.taken.items():
                    scores = found.setdefault(name, {})
                    scores[key] = max(score, scores.get(key, 0))
        return self._scores[case]

    def plausible(self, case: Case | None, question: Question) -> Sequence[Answer]:
        """Drop an answer if a provable one makes more figures follow in some row, and fewer in none.

        The winner must make some figure follow in half of the rows, so that one row's slip cannot choose for all.
        """
        rows = self._shared.get(question.id, [])
        if question.per_row and case and self._prints_working(case):
            own = self._scores_of(case).get(question.id, {})
            rows = [own] if len(set(own.values())) > 1 else rows

        def beats(winner: Answer, other: Answer) -> bool:
            scores = [(row[winner.key], row[other.key]) for row in rows if winner.key in row and other.key in row]
            is_better = any(x > y for x, y in scores) and all(x >= y for x, y in scores)
            return winner.provable and is_better and 2 * sum(x > 0 for x, _ in scores) >= len(scores)

        left = [each for each in question.answers if not any(beats(other, each) for other in question.answers)]
        answers = [each for each in left if not each.unlikely] or left
        if len(answers) == 1 and answers != likely(question):
            self.proved.setdefault(question.id, (question, answers[0]))
        return answers
