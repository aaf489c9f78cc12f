"""Powers that a document states again, outside its transmitters. One that says more than they do is not lost."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from rfexempt.reading.choices import Choices, slug
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs, inputs_of
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.chains import with_chains
from rfexempt.reading.inputs.distance import range_of
from rfexempt.reading.inputs.levels import SLACK_DB, Level, by_kind
from rfexempt.reading.inputs.power import as_eirp, levels_of
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import LIMIT, NAME, OUTPUTS, RESULT, Vocabulary, words_of
from rfexempt.support.errors import InputError
from rfexempt.support.questions import IGNORE, Answer

_SAME_POWER_DB = 0.15


def without_repeats(read: Sequence[Inputs], scope: FactScope) -> tuple[list[Inputs], list[Inputs]]:
    """A summary, a sum or another regulator's table lists transmitters again. Those rows are given second."""
    kept, repeats, earlier = list[Inputs](), list[Inputs](), list[Inputs]()
    for inputs in read:
        if kept and kept[-1].case.table is not inputs.case.table:
            earlier = [each for each in kept if each.case.table is not inputs.case.table]
        (repeats if any(_repeats(inputs, each, scope) for each in earlier) else kept).append(inputs)
    return kept, repeats


def _repeats(later: Inputs, first: Inputs, scope: FactScope) -> bool:
    vocabulary, table, keys = scope.vocabulary, later.case.table, scope.vocabulary.power
    totals = (text for each in table.totals for text in each.texts(NAME, "")[:1])
    words = words_of(" ".join([table.title, *(each.text for each in table.labels), *totals]))
    summed = vocabulary.says("simultaneous", words) or vocabulary.says("sum_heading", words)
    named = words_of(later.case.name) == words_of(first.case.name) and (later.case.name or later.frequencies)
    declared = bool(named) and first.case.table.is_declared(vocabulary)
    if not (summed or named) or not table.has(*OUTPUTS):
        return False
    if not (later.power and first.power):
        return declared and not later.power
    # Our own exhibit prints the declared power again, beside an EIRP that includes the gain of an array.
    same_kind = [each for each in later.power.levels if declared and each.kind == first.power.level.kind]
    level = max(same_kind, key=lambda each: each.top, default=later.power.level)
    excess = _excess(level, first, later.power.range, CaseReader(later.case, scope, Choices()))
    if declared or excess > 0:
        return excess <= 0
    titles = {subject_of(each.case.table.title, vocabulary).words for each in (later, first)} - {frozenset()}
    if later.subject(vocabulary).conflicts(first.subject(vocabulary)) or (len(titles) > 1 and not summed):
        return False
    for role in (keys.frequency, keys.distance, keys.gain):
        pairs = [(x.to(y.unit), y) for x in later.case.own(role) for y in first.figures if y.role == role and y.unit]
        if pairs and not any(abs((x or 0.0) - y.number) <= y.step / 2 or y.quantity.joiner for x, y in pairs):
            return False
    return summed or excess > -_SAME_POWER_DB or not first.case.table.has(*OUTPUTS)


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


class OtherPowers:
    """`read` are the transmitters, which `weigh` amends."""

    def __init__(self, read: list[Inputs], scope: FactScope, choices: Choices) -> None:
        self.read, self.scope, self.choices = read, scope, choices
        self.subjects = [each.subject(self.scope.vocabulary) for each in self.read]
        self._printed_results = any(each.case.own(RESULT, LIMIT) for each in self.read)

    def weigh(self, case: Case) -> None:
        """A declared maximum raises the measured rows that it names. Any other higher power is a question."""
        reader = CaseReader(case, self.scope, self.choices)
        if case.table.is_set_aside or not (levels := _highest_of_each_kind(reader)):
            return
        at = range_of(reader) if any(each.kind == reader.vocabulary.power.field for each in levels) else None
        # A report often evaluates only the worst of a radio's bands, and numbers them as it likes.
        about = case.subject._replace(tags=frozenset())
        near = {n: x.power.level for n, x in enumerate(self.read) if x.power and not self.subjects[n].conflicts(about)}
        if not near:
            self._add(reader, max(levels, key=lambda each: each.top))
            return
        likeness = {n: self._likeness(case, n) for n in near}
        most = max(likeness.values())
        alike = [n for n in near if likeness[n] == most]
        is_named = (most > 0 or len(alike) == len(self.read)) and not self.read[alike[0]].case.table.has(RESULT)
        for level in levels:
            compared = [n for n, own in near.items() if not _is_peak_of(level, own, reader)]
            above = [n for n in compared if _excess(level, self.read[n], at, reader) > 0]
            undeclared = [n for n in alike if n in above and level.declared and not near[n].declared and is_named]
            if undeclared or (above and above == compared and self._counts(level, reader, "is more than any row")):
                for n in undeclared or [n for n in alike if n in above]:
                    self.read[n] = _raised(self.read[n], level, at, reader.vocabulary)

    def unjudged_bands(self) -> Iterator[str]:
        """Warn of each frequency among the product's details that no transmitter has."""
        vocabulary, known = self.scope.vocabulary, [Subject(bands=each.bands) for each in self.subjects]
        details = (case for case in self.scope.cases if case.table.shape == Shape.WORKSHEET)
        for fact in (each for case in details for each in case.own(vocabulary.power.frequency)):
            band = Subject(bands=subject_of(fact.text, vocabulary).bands)
            if known and all(map(band.conflicts, known)) and not vocabulary.says("receive", fact.words):
                known.append(band)
                yield f"{fact.cell.place} names {fact.text}, for which no power was found. That band was not judged."

    def _likeness(self, case: Case, n: int) -> int:
        names = [set(words_of(each.name).split()) for each in (case, self.read[n].case)]
        named = all(names) and (names[0] <= names[1] or names[1] <= names[0])
        return case.subject.likeness(self.subjects[n]) + 3 * named

    def _counts(self, level: Level, reader: CaseReader, why: str) -> bool:
        answers = (
            Answer("counts", "It is a power of the product, and must be judged", outranked=self._printed_results),
            Answer(IGNORE, "It need not be"),
        )
        table = reader.case.table
        name = slug("other power", "" if table.shape == Shape.PROSE else level.fact.label.words, why.split()[1])
        return reader.ask(name, level.fact, f"The power {level} {why}. Does it count?", *answers) == "counts"

    def _add(self, reader: CaseReader, level: Level) -> None:
        """A radio or band that no transmitter stands for. What it lacks is borrowed from them."""
        case, keys = reader.case, reader.vocabulary.power
        worked = bool(case.own(RESULT)) and case.table.shape != Shape.PROSE
        if worked or self._counts(level, reader, "is for a radio or band that no row has"):
            known = [fact for each in self.read for fact in (*each.distances, each.facts.get(keys.gain)) if fact]
            reader.borrowed = [replace(each, rank=Rank.BORROWED) for each in known if each.rank != Rank.OPTION]
            self.read.append(inputs_of(reader))
            self.subjects.append(self.read[-1].subject(reader.vocabulary))


def _highest_of_each_kind(reader: CaseReader) -> list[Level]:
    with suppress(InputError):  # the account lists what cannot be read outside the transmitters' rows
        levels = levels_of(reader)
        kinds = by_kind([each for each in levels if not reader.says("peak", each.fact)] or levels)
        return [with_chains(max(own, key=lambda x: (round(x.top, 1), x.declared)), own, reader) for own in kinds]
    return []


def _is_peak_of(level: Level, own: Level, reader: CaseReader) -> bool:
    peak = reader.says("peak", level.fact) or (reader.says("burst", level.fact) and own.averaged)
    return peak and (own.averaged or reader.says("average", own.fact))


def _raised(inputs: Inputs, level: Level, at: Fact | None, vocabulary: Vocabulary) -> Inputs:
    assert inputs.power is not None
    power, loss = inputs.power._replace(level=level, range=at or inputs.power.range), vocabulary.power.loss
    facts = {key: x for key, x in ({loss: inputs.facts.get(loss)} | power.facts(vocabulary)).items() if x}
    warnings = (*inputs.warnings, f"The power was taken from {level.fact.cell.place}, which gives more.")
    return inputs._replace(power=power, facts=facts, warnings=warnings)
