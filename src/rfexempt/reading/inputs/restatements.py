"""Powers that a document states again, outside its transmitters. One that says more than they do is not lost."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rfexempt.reading.choices import Choices, slug
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.chains import with_chains
from rfexempt.reading.inputs.distance import range_of
from rfexempt.reading.inputs.levels import SLACK_DB, Level
from rfexempt.reading.inputs.power import levels_of
from rfexempt.reading.inputs.radiated import as_eirp
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import LIMIT, OUTPUTS, RESULT, Vocabulary, words_of
from rfexempt.support.errors import Fault, InputError
from rfexempt.support.questions import IGNORE, Answer


def subject_as_read(inputs: Inputs, vocabulary: Vocabulary) -> Subject:
    bands = subject_of(", ".join(each.text for each in inputs.frequencies), vocabulary).bands
    return replace(inputs.case.subject, bands=bands) if bands else inputs.case.subject


def without_repeats(read: Sequence[Inputs], scope: FactScope) -> tuple[list[Inputs], dict[Case, Case]]:
    """A summary, a sum or another regulator's table lists transmitters again. Also gives what each one repeats."""
    kept: list[Inputs] = []
    repeats: dict[Case, Case] = {}
    earlier: list[Inputs] = []
    for inputs in read:
        if kept and kept[-1].case.table is not inputs.case.table:
            earlier = [each for each in kept if each.case.table is not inputs.case.table]
        if first := next((each for each in earlier if _repeats(inputs, each, scope)), None):
            repeats[inputs.case] = first.case
        else:
            kept.append(inputs)
    return kept, repeats


def _repeats(later: Inputs, first: Inputs, scope: FactScope) -> bool:
    vocabulary, table, keys = scope.vocabulary, later.case.table, scope.vocabulary.power
    words = words_of(
        " ".join(
            [
                table.title,
                *(each.text for each in table.labels),
                *(x.texts("name", "")[0] for x in table.totals if x.texts("name", "")),
            ]
        )
    )
    summed = vocabulary.says("simultaneous", words) or vocabulary.says("sum_heading", words)
    named = words_of(later.case.name) == words_of(first.case.name) and (later.case.name or later.frequencies)
    reader = CaseReader(later.case, scope, Choices())
    if (
        named
        and table.has(*OUTPUTS)
        and first.case.table.is_declared(vocabulary)
        and bool(later.power) <= bool(first.power)
    ):
        return not later.power or _excess(later.power.level, first, later.power.range, reader) <= 0
    if not (summed or named) or not later.power or not first.power or not table.has(*OUTPUTS):
        return False
    one, other = (subject_as_read(each, vocabulary) for each in (later, first))
    titles = [subject_of(each.case.table.title, vocabulary).words for each in (later, first)]
    if one.conflicts(other) or (not summed and all(titles) and titles[0] != titles[1]):
        return False
    for role in (keys.frequency, keys.distance, keys.gain):
        own, theirs = later.case.own(role), [*first.frequencies, *first.distances, *first.facts.values()]
        alike = [x for x in theirs if x.role == role and x.unit and own]
        if alike and not any(
            abs((x.to(y.unit) or 0.0) - y.number) <= y.step / 2 or y.quantity.joiner
            for x in own
            for y in alike
            if y.unit
        ):
            return False
    excess = _excess(later.power.level, first, later.power.range, reader)
    results_only = not first.case.table.has(*OUTPUTS)
    return excess <= 0 and bool(summed or results_only or excess > -0.15)


def _excess(level: Level, inputs: Inputs, at: Fact | None, reader: CaseReader) -> float:
    """By how many dB a level lies above all that a transmitter prints, beyond rounding."""
    assert inputs.power is not None
    keys, power = reader.vocabulary.power, inputs.power
    gain_db = power.gain.decibels if power.gain else 0.0
    metres = reader.unit_of(keys.field_distance)
    ranges = [(each.to(metres) if each else None) or keys.usual_range for each in (at, power.range)]
    ceiling = max(as_eirp(each, gain_db, ranges[1], reader) for each in (power.level, *power.levels))
    slack = level.spread / 2 + power.level.spread / 2 + 3 * SLACK_DB
    excess = as_eirp(level, gain_db, ranges[0], reader) - ceiling - slack
    # Prose seldom says which power it means, so a figure that the row prints or implies is only said again.
    loosely = level.fact.label.index < 0 or reader.case.table.shape == Shape.WORKSHEET
    if excess > 0 and loosely and not reader.says("conducted", level.fact) and level.kind != keys.field:
        printed = [each.to(reader.unit_of(keys.conducted)) for each in inputs.case.own(RESULT, LIMIT, *keys.levels)]
        if any(each is not None and abs(each - level.top) <= slack for each in (*printed, ceiling)):
            return 0.0
    return excess


class Support:
    """`read` are the transmitters, which `weigh` amends. `attempt` reads a case with others' facts to borrow."""

    def __init__(
        self, read: list[Inputs], scope: FactScope, choices: Choices, attempt: Callable[[CaseReader], Inputs]
    ) -> None:
        self.read, self.scope, self.choices, self.attempt = read, scope, choices, attempt
        self.subjects = [subject_as_read(each, scope.vocabulary) for each in read]
        self._printed_results = any(each.case.own(RESULT, LIMIT) for each in read)
        self.faults: list[Fault] = []

    def weigh(self, case: Case) -> None:
        reader = CaseReader(case, self.scope, self.choices)
        if case.table.is_set_aside or not (levels := self._levels(reader)):
            return
        at = range_of(reader) if any(each.kind == reader.vocabulary.power.field for each in levels) else None
        # A report often evaluates only the worst of a radio's bands, and numbers them as it likes.
        about = replace(case.subject, tags=frozenset())
        near = [n for n, each in enumerate(self.subjects) if not each.conflicts(about) and self.read[n].power]
        if not near:
            self._add(reader, max(levels, key=lambda each: each.top))
            return
        alike = self._most_alike(case, near)
        for level in levels:
            excess = {
                n: _excess(level, self.read[n], at, reader) for n in near if not self._is_average_of(level, n, reader)
            }
            undeclared = [
                n for n in alike if level.declared and not self._deciding(n).declared and excess.get(n, 0) > 0
            ]
            named = self._likeness(case, alike[0]) > 0 or len(alike) == len(self.read)
            if undeclared and named and not self.read[alike[0]].case.table.has(RESULT):
                self._raise(undeclared, level, at, reader)
            elif excess and min(excess.values()) > 0 and self._counts(level, reader, "is more than any row"):
                self._raise(alike, level, at, reader)

    def unjudged_bands(self) -> Iterator[str]:
        """Warn of each frequency among the product's details that no transmitter has."""
        vocabulary, known = self.scope.vocabulary, [Subject(bands=each.bands) for each in self.subjects]
        details = (case for case in self.scope.cases if case.table.shape == Shape.WORKSHEET)
        for fact in (each for case in details for each in case.own(vocabulary.power.frequency)):
            band = Subject(bands=subject_of(fact.text, vocabulary).bands)
            if known and all(map(band.conflicts, known)) and not vocabulary.says("receive", fact.words):
                known.append(band)
                yield f"{fact.cell.place} names {fact.text}, for which no power was found. That band was not judged."

    def _levels(self, reader: CaseReader) -> list[Level]:
        case, keys = reader.case, reader.vocabulary.power
        faults = [
            fault
            for each, fault in case.unreadable
            if each.label.role in (*keys.levels, keys.tolerance)
            and (each.cell.doubt or any(map(str.isdigit, each.cell.text)))
        ]
        try:
            levels = levels_of(reader)
        except InputError as error:
            levels, faults = [], [*faults, *error.faults]
        for fault in faults[:1]:
            assert fault.place is not None
            self.faults += self.choices.unread(
                "unread-power", fault.place, fault.message, "write it as a figure with its unit"
            )
        plain = [each for each in levels if not reader.says("peak", each.fact)] or levels
        kinds = [[each for each in plain if each.kind == kind] for kind in dict.fromkeys(each.kind for each in plain)]
        best = [max(own, key=lambda each: (round(each.top, 1), each.declared)) for own in kinds]
        return [
            each if each.kind == keys.field else with_chains(each, own, reader)
            for each, own in zip(best, kinds, strict=True)
        ]

    def _deciding(self, n: int) -> Level:
        power = self.read[n].power
        assert power is not None
        return power.level

    def _is_average_of(self, level: Level, n: int, reader: CaseReader) -> bool:
        own = self._deciding(n)
        peak = reader.says("peak", level.fact) or (reader.says("burst", level.fact) and own.averaged)
        return peak and (own.averaged or reader.says("average", own.fact))

    def _likeness(self, case: Case, n: int) -> int:
        names = [set(words_of(each.name).split()) for each in (case, self.read[n].case)]
        named = all(names) and (names[0] <= names[1] or names[1] <= names[0])
        return case.subject.likeness(self.subjects[n]) + 3 * named

    def _most_alike(self, case: Case, near: list[int]) -> list[int]:
        likeness = {n: self._likeness(case, n) for n in near}
        return [n for n in near if likeness[n] == max(likeness.values())]

    def _counts(self, level: Level, reader: CaseReader, why: str) -> bool:
        answers = (
            Answer("counts", "It is a power of the product, and must be judged", outranked=self._printed_results),
            Answer(IGNORE, "It need not be"),
        )
        table = reader.case.table
        name = slug("other power", "" if table.shape == Shape.PROSE else level.fact.label.words, why.split()[1])
        return reader.ask(name, level.fact, f"The power {level} {why}. Does it count?", *answers) == "counts"

    def _raise(self, positions: list[int], level: Level, at: Fact | None, reader: CaseReader) -> None:
        keys = reader.vocabulary.power
        for n in positions:
            inputs = self.read[n]
            assert inputs.power is not None
            if _excess(level, inputs, at, reader) > 0:
                power = inputs.power._replace(level=level, range=at or inputs.power.range)
                facts = {key: x for key, x in inputs.facts.items() if key == keys.loss} | power.facts(reader.vocabulary)
                warnings = (*inputs.warnings, f"The power was taken from {level.fact.cell.place}, which gives more.")
                self.read[n] = replace(
                    inputs, power=power, facts={k: x for k, x in facts.items() if x}, warnings=warnings
                )

    def _add(self, reader: CaseReader, level: Level) -> None:
        """A radio or band that no transmitter stands for. What it lacks is borrowed from them."""
        case, keys = reader.case, reader.vocabulary.power
        worked = bool(case.own(RESULT)) and case.table.shape != Shape.PROSE
        if worked or self._counts(level, reader, "is for a radio or band that no row has"):
            known = [fact for each in self.read for fact in (*each.distances, each.facts.get(keys.gain)) if fact]
            reader.borrowed = [replace(each, rank=Rank.BORROWED) for each in known if each.rank != Rank.OPTION]
            self.read.append(self.attempt(reader))
            self.subjects.append(subject_as_read(self.read[-1], reader.vocabulary))
