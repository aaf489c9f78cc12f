"""A case's inputs under one set of answers."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from rfexempt.engine.device import Entry
from rfexempt.language.quantities import Unreadable
from rfexempt.reading.facts.cases import Case, position_of
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.chains import chain_entries
from rfexempt.reading.inputs.conditions import conditions_of
from rfexempt.reading.inputs.conflicting_figures import with_severer_figures
from rfexempt.reading.inputs.distance import distances_of
from rfexempt.reading.inputs.frequency import frequencies_of
from rfexempt.reading.inputs.gain import gain_of, loss_of
from rfexempt.reading.inputs.levels import duty_of
from rfexempt.reading.inputs.power import Power, power_of
from rfexempt.reading.inputs.tolerance import powers_and_tolerances
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import Vocabulary
from rfexempt.support.errors import Fault, InputError
from rfexempt.support.questions import Question


class Inputs(NamedTuple):
    """`facts` are by key. There is a transmitter for each of `frequencies`, and `distances` are by position.

    `others` are the inputs that bear on no power. With any `faults`, the case must not be judged.
    `questions` are the open ones as they arose here, and not where they first did.
    """

    case: Case
    faults: tuple[Fault, ...] = ()
    facts: Mapping[str, Fact] = {}
    frequencies: tuple[Fact, ...] = ()
    distances: tuple[Fact, ...] = ()
    others: tuple[Entry, ...] = ()
    power: Power | None = None
    results: tuple[Fact, ...] = ()
    warnings: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()

    @property
    def figures(self) -> list[Fact]:
        """Every figure that went into the inputs, or was weighed against them."""
        levels = [each.fact for each in self.power.levels] if self.power else []
        return [*self.frequencies, *self.distances, *(replace(x, role=key) for key, x in self.facts.items()), *levels]

    def subject(self, vocabulary: Vocabulary) -> Subject:
        """Name the case's radio, in the bands that were read for it."""
        bands = subject_of(", ".join(each.text for each in self.frequencies), vocabulary).bands
        return self.case.subject._replace(bands=bands) if bands else self.case.subject

    def entries(self, frequency: Fact | None) -> tuple[Entry, ...]:
        """What --set gives is left out, since it is supplied to every kind of device in one way."""
        stated = [*((x.role, x) for x in filter(None, [frequency, *self.distances])), *self.facts.items()]
        stated = [(key, fact) for key, fact in stated if fact.rank != Rank.OPTION]
        own = [Entry(key, x.written or x.text, x.cell.place, x.label.place, x.position) for key, x in stated]
        return (*own, *self.others)


def inputs_of(reader: CaseReader) -> Inputs:
    case = reader.case
    if case.record.problem:
        hint = "give every row all its cells, even those that were merged, and look for a separator inside a cell"
        return Inputs(case, (Fault(case.record.place, case.record.problem, hint),))
    try:
        return Inputs(case, tuple(case.unreadable.values())) if case.unreadable else _read(reader)
    except InputError as error:
        return Inputs(case, error.faults)


def _read(reader: CaseReader) -> Inputs:
    keys = reader.vocabulary.power
    frequencies, distances = tuple(frequencies_of(reader)), distances_of(reader)
    facts = {keys.gain: gain_of(reader), keys.loss: loss_of(reader)}
    if power := power_of(reader, facts[keys.gain], facts[keys.loss]):
        facts |= power.facts(reader.vocabulary)
    else:  # the power may come from --set
        tolerance = max(powers_and_tolerances(reader)[1], key=lambda each: each.number, default=None)
        facts |= {keys.duty: duty_of(reader), keys.tolerance: tolerance}
    chains = chain_entries(power.level, power.levels, power.gain, reader) if power else []
    others = (*conditions_of(reader), *chains, *_own_inputs(reader, {each.key for each in chains}))
    stated = with_severer_figures({key: fact for key, fact in facts.items() if fact}, distances, reader)
    used = (stated.pop(keys.distance),) if keys.distance in stated else tuple(distances)
    warnings = tuple(sorted(set(reader.warnings)))
    return Inputs(reader.case, (), stated, frequencies, used, others, power, tuple(reader.results), warnings)


def _own_inputs(reader: CaseReader, given: set[str]) -> Iterator[Entry]:
    """Columns that are headed by another input of the rule set pass as they stand, with the header's unit."""
    vocabulary, case = reader.vocabulary, reader.case
    for label, cell, _ in case.record.fields:
        known = label.role in vocabulary.relations.units or label.role in (*vocabulary.conditions, *given)
        if label.is_input and not known and (cell.doubt or not vocabulary.is_empty(cell.text)):
            text = " ".join(cell.text.split())
            if cell.doubt or (any(map(str.isdigit, text)) and text.count(",") + text.count(";") < 2):
                try:
                    facts = facts_in_cell(cell, label, case.table.decimal_mark, vocabulary)
                    text = (reader.one_of(label.role, facts) or facts[0]).text
                except Unreadable as error:
                    raise InputError(Fault(cell.place, f'under "{label.text}": {error.message}', error.hint)) from None
            yield Entry(label.role, text, cell.place, label.place, position_of(label, case.table, vocabulary))
