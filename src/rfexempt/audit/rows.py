"""One row or worksheet of a filing, with the inputs that its working may have used."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from itertools import product

from rfexempt.audit.findings import Log
from rfexempt.language.quantities import Unreadable
from rfexempt.reading.choices import Choices
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.facts.sentences import is_general, sentences_of
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.duty_cycle import duty_of
from rfexempt.reading.inputs.levels import Level
from rfexempt.reading.inputs.open_units import with_units
from rfexempt.reading.layout.model import Field, Shape, Table
from rfexempt.reading.reader import Reading
from rfexempt.reading.words.labels import Label, is_figure
from rfexempt.reading.words.vocabulary import RESULT, Vocabulary, words_of
from rfexempt.support.errors import InputError

LOWER_GAIN = "It was worked with 0 dBi for a lower gain."


@dataclass(eq=False)
class Row:
    """`inputs` are another case's if this one only `restates` what that declares.

    `sources` are the powers that its results may rest on, and `shares` its true figures over their limits.
    """

    case: Case
    inputs: Inputs
    trial: CaseReader
    log: Log
    is_transmitter: bool
    restates: bool = False
    sources: list["Source"] = field(default_factory=list)
    shares: list[float] = field(default_factory=list)

    @property
    def vocabulary(self) -> Vocabulary:
        return self.trial.vocabulary

    @property
    def in_prose(self) -> bool:
        return self.case.table.shape == Shape.PROSE

    @cached_property
    def levels(self) -> Sequence[Level]:
        return self.inputs.power.levels if self.inputs.power else ()

    @cached_property
    def printed_gains(self) -> list[Fact]:
        """In its own cells, each with a unit of gain."""
        role = self.vocabulary.power.gain
        facts = [each for each in self.case.own(role) if not each.quantity.joiner]
        isotropic = self.trial.unit_of(role)
        facts = with_units(facts, (isotropic.symbol, "linear"), self.trial, role)
        facts = [each.in_unit(isotropic) if each.dimension == "level difference" else each for each in facts]
        return [each for each in facts if each.dimension == "gain" and (each.number > 0 or each.unit.decibels)]  # type: ignore[union-attr]

    @cached_property
    def gains(self) -> list[float]:
        """In dBi, the one that the reader takes first. None is worked out from the powers that it is to check."""
        role = self.vocabulary.power.gain
        stated = [each for each in [self.inputs.facts.get(role)] if each and each.role == role]
        facts = [*stated, *self.printed_gains, *self.others(role)]
        return list(dict.fromkeys(x for each in facts if (x := each.to(self.trial.unit_of(role))) is not None))

    @cached_property
    def losses(self) -> list[float]:
        """In dB. One that stands outside the row may have been left out."""
        loss = self.inputs.facts.get(self.vocabulary.power.loss)
        return [0.0] if loss is None else [loss.number] if loss.rank == Rank.CELL else [loss.number, 0.0]

    @cached_property
    def duties(self) -> list[float]:
        """In per cent, and less than all the time. A correction in dB is printed with either sign."""
        found = []
        with suppress(InputError):
            found += [each.number for each in [duty_of(self.trial)] if each]
        in_decibels = [x for x in self.case.own(self.vocabulary.power.duty) if x.dimension == "level difference"]
        found += [100 * 10 ** (-min(abs(each.number), 100) / 10) for each in in_decibels]
        return [each for each in dict.fromkeys(found) if 0 < each < 100]

    def others(self, role: str) -> list[Fact]:
        """What the rest of the document gives for an input that the row does not. The working may have used any."""
        facts = [] if self.case.own(role) and not self.in_prose else self.trial.scope.facts_for(self.case, role)
        return [each for each in facts if each.rank != Rank.GENERAL and not each.quantity.joiner]

    def says(self, mark: str, level: Level) -> bool:
        return self.vocabulary.says(mark, level.fact.words)


@dataclass(frozen=True)
class Source:
    """A power in decibels with its tolerance, as printed or as it should have been. `slack` is its unprinted digits."""

    level: Level
    kind: str
    decibels: float
    slack: float
    averaged: bool
    caveat: str = ""


def rows_of(reading: Reading, as_declared: bool) -> list[Row]:
    """Every case of the document, read under the reading's answers.

    A power that stands elsewhere may raise a transmitter's, unless each is taken `as_declared`.
    """
    study = reading.parsed
    answers = {name: key for name, (_, key) in reading.choices.taken.items()}
    found = {each.inputs.case: each for each in reversed(reading.found)}
    transmitters = set(study.rows.transmitters)
    rows = []
    for case in (*study.cases, *(each for each in study.rows.transmitters if each.table.shape == Shape.PROSE)):
        own = found.get(case)
        trial = CaseReader(case, study.scope, Choices(answers, partial(study.evidence.plausible, case)))
        inputs = own.inputs if own and not as_declared else study.inputs(case, Choices(answers))
        name = own.transmitter.name if own else case.name or case.table.title or "Row"
        rows.append(Row(case, inputs, trial, Log(name), case in transmitters))
    return rows


@lru_cache(maxsize=4)
def hinted_conditions(reach: FactScope) -> list[tuple[str, str]]:
    """The choices that a sentence names alone, such as an extremity. They are enough to excuse a limit."""
    vocabulary, found = reach.vocabulary, []
    sentences = [words_of(x) for line in reach.lines for x in sentences_of(line.text) if not is_general(x, vocabulary)]
    for words, (key, condition) in product(sentences, vocabulary.conditions.items()):
        named = [choice for choice, mark in condition.choices.items() if vocabulary.says(mark, words)]
        found += [(key, named[0])] if len(named) == 1 and named[0] != condition.usual else []
    return list(dict.fromkeys(found))


def figure_in(own: Field, table: Table, vocabulary: Vocabulary) -> Fact | None:
    """The figure of a cell, whatever its column was taken for."""
    label, cell = replace(own.label, role=RESULT), own.cell
    with suppress(Unreadable):
        for fact in facts_in_cell(cell, label, table.decimal_mark, vocabulary)[:1] if is_figure(cell.text) else ():
            if not fact.quantity.joiner and (fact.unit or not fact.quantity.unit):
                return replace(fact, label=own.label)
    return None


def sharing(rows: Sequence[Row], at: int, label: Label) -> Iterator[Row]:
    """The row at `at`, and those beside it that its cell under a label may have been merged with."""

    def is_open(row: Row) -> bool:
        cells = [each.cell for each in row.case.record.fields if each.label is label]
        return bool(cells) and (cells[0].continued or not cells[0].text)

    yield rows[at]
    for step in (1, -1):
        n = at + step
        while 0 <= n < len(rows) and is_open(rows[n]) and not (step < 0 and _is_continued(rows[n], label)):
            yield rows[n]
            n += step


def _is_continued(row: Row, label: Label) -> bool:
    return any(each.label is label and each.cell.continued for each in row.case.record.fields)
