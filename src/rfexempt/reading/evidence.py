"""Weighing the answers to a question by the working that the filing prints."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from weakref import WeakKeyDictionary

from rfexempt.language.units import Unit
from rfexempt.reading.choices import Choices, each_way, likely
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.words.relations import Worked
from rfexempt.reading.words.vocabulary import LEAST_DISTANCE, LIMIT, RESULT, Vocabulary
from rfexempt.support.questions import Answer, Question

Scores = dict[str, int]  # by answer: the most printed figures that follow under it
_ROUNDED_ON_THE_WAY = 0.012
_WAYS_TRIED, _CASES_WEIGHED = 200, 200


class Evidence:
    """What the working of some cases shows. `attempt` reads a case under some answers."""

    def __init__(
        self, cases: Sequence[Case], attempt: Callable[[Case, Choices], Inputs], start: Choices, vocabulary: Vocabulary
    ) -> None:
        self.attempt, self.start, self.vocabulary = attempt, start, vocabulary
        self.proved: dict[str, tuple[Question, Answer]] = {}
        self._scores: WeakKeyDictionary[Case, dict[str, Scores]] = WeakKeyDictionary()
        self._shared: dict[str, list[Scores]] = {}
        for case in islice(filter(self._prints_working, cases), _CASES_WEIGHED):
            for name, scores in self._scores_of(case).items():
                self._shared.setdefault(name, []).append(scores)

    @property
    def tells(self) -> bool:
        """Whether the working favours any answer."""
        return any(len(set(scores.values())) > 1 for rows in self._shared.values() for scores in rows)

    @property
    def notes(self) -> list[str]:
        return [f"{q.place}: {q.text} The printed working shows: {a.label}." for q, a in self.proved.values()]

    def _prints_working(self, case: Case) -> bool:
        return (
            bool(case.own(RESULT, LEAST_DISTANCE, LIMIT))
            or len({each.role for each in case.own(*self.vocabulary.power.levels)}) > 1
        )

    def _scores_of(self, case: Case) -> dict[str, Scores]:
        if case not in self._scores:
            found = self._scores[case] = {}
            everything = Choices(self.start.given, lambda question: question.answers)
            for choices, inputs in islice(each_way(lambda each: self.attempt(case, each), everything), _WAYS_TRIED):
                score = support(inputs, self.vocabulary) if choices.taken else 0
                for name, (_, key) in choices.taken.items():
                    scores = found.setdefault(name, {})
                    scores[key] = max(score, scores.get(key, 0))
        return self._scores[case]

    def plausible(self, case: Case | None, question: Question) -> Sequence[Answer]:
        """An answer falls to a provable one under which more follows somewhere, and less nowhere."""
        rows = self._shared.get(question.id, [])
        if question.per_row and case and self._prints_working(case):
            own = self._scores_of(case).get(question.id, {})
            rows = [own] if len(set(own.values())) > 1 else rows

        def beats(winner: Answer, other: Answer) -> bool:
            gaps = [row[winner.key] - row[other.key] for row in rows if winner.key in row and other.key in row]
            return winner.provable and any(gaps) and min(gaps) >= 0

        left = [each for each in question.answers if not any(beats(other, each) for other in question.answers)]
        answers = [each for each in left if not each.unlikely] or left
        if len(answers) == 1 and answers != likely(question):
            self.proved.setdefault(question.id, (question, answers[0]))
        return answers


def stated_numbers(inputs: Inputs, vocabulary: Vocabulary) -> Iterable[dict[str, float]]:
    """The inputs in the units of the relations: once for each end of a band, and for each position."""
    units = vocabulary.relations.units
    base = {key: number for key, fact in inputs.facts.items() if (number := fact.to(units[key])) is not None}
    for limit in inputs.case.own(LIMIT)[:1]:
        if number := limit.to(units[LIMIT]) if limit.unit else limit.number:
            base[LIMIT] = number
    keys = vocabulary.power
    ends = [each.to(units[keys.frequency]) for each in inputs.frequencies]
    ends += [
        end * x.quantity.second / x.number
        for end, x in zip(ends, inputs.frequencies, strict=True)
        if end and x.quantity.joiner == "~"
    ]
    for end in ends or [None]:
        for distance in [each.to(units[keys.distance]) for each in inputs.distances] or [None]:
            yield base | {key: n for key, n in ((keys.frequency, end), (keys.distance, distance)) if n is not None}


def support(inputs: Inputs, vocabulary: Vocabulary) -> int:
    """How many of the case's printed results, and powers of another kind, follow from these inputs."""
    if inputs.faults or inputs.power is None:
        return 0
    keys, kind = vocabulary.power, inputs.power.level.kind
    worked = []
    for stated in stated_numbers(inputs, vocabulary):
        stated |= {each.key: 1.0 for each in inputs.others if each.text == "true"}
        owed = {each.key for each in inputs.others if each.text == "true"}
        owed |= {
            key
            for key, nothing in ((keys.tolerance, 0), (keys.duty, 100), (keys.loss, 0))
            if stated.get(key, nothing) != nothing
        }
        for each in vocabulary.relations.worked_from(stated):
            lacks = owed - each.used - ({keys.loss} if keys.gain not in each.used else set())
            if each.steps and not (lacks - (owed - {keys.loss} if each.role in keys.levels else set())):
                worked.append(each)
    printed = [*inputs.case.own(RESULT, LEAST_DISTANCE), *inputs.results]
    printed += [
        each.fact
        for each in inputs.power.levels
        if each.kind != kind and each.fact.cell is not inputs.facts.get(keys.gain, each.fact).cell
    ]
    count = sum(any(follows(fact, each) for each in worked) for fact in printed)
    return count + bool(count and inputs.frequencies)  # a power density follows without one, but has no limit


def follows(fact: Fact, worked: Worked) -> bool:
    """Whether a printed figure is the worked one, but for rounding."""
    if fact.role != worked.role:
        return False
    number = _in_unit(worked, fact.unit) if fact.unit else worked.number
    if number is None:
        return False
    slack = 0.06 if fact.unit and fact.unit.decibels else _ROUNDED_ON_THE_WAY * abs(number)
    return abs(fact.number - number) <= fact.step / 2 + slack


def _in_unit(worked: Worked, unit: Unit) -> float | None:
    try:
        return (
            worked.unit.convert(worked.number, unit)
            if worked.unit and worked.unit.dimension == unit.dimension
            else None
        )
    except (ValueError, OverflowError):
        return None
