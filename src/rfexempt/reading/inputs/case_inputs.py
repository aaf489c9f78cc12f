"""A case's inputs under one set of answers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from rfexempt.engine.device import Entry
from rfexempt.language.quantities import Unreadable
from rfexempt.reading.facts.cases import Case, position_of
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.chains import chain_entries
from rfexempt.reading.inputs.conditions import conditions_of
from rfexempt.reading.inputs.conflicting_figures import other_frequencies, with_severer_figures
from rfexempt.reading.inputs.distance import distances_of
from rfexempt.reading.inputs.duty_cycle import duty_of
from rfexempt.reading.inputs.frequency import frequencies_of
from rfexempt.reading.inputs.gain import gain_of, loss_of
from rfexempt.reading.inputs.power import Power, power_of
from rfexempt.reading.inputs.tolerance import powers_and_tolerances
from rfexempt.support.errors import Fault, InputError
from rfexempt.support.questions import Question


@dataclass(frozen=True)
class Inputs:
    """`facts` are by key. There is a transmitter for each of `frequencies`, and `distances` are by position.

    `others` are the inputs that bear on no power. With any `faults`, the case must not be judged.
    `questions` are the open ones as they arose here, and not where they first did.
    """

    case: Case
    faults: tuple[Fault, ...] = ()
    facts: Mapping[str, Fact] = field(default_factory=dict)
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

    def entries(self, frequency: Fact | None) -> tuple[Entry, ...]:
        """What --set gives is left out, since it is supplied to every kind of device in one way."""
        stated = [*((x.role, x) for x in filter(None, [frequency, *self.distances])), *self.facts.items()]
        own = [
            Entry(key, x.written or x.text, x.cell.place, x.label.place, x.position)
            for key, x in stated
            if x.rank != Rank.OPTION
        ]
        return (*own, *self.others)


def inputs_of(reader: CaseReader, known_keys: frozenset[str] | None) -> Inputs:
    case, keys = reader.case, reader.vocabulary.power
    if case.record.problem:
        hint = "give every row all its cells, even those that were merged, and look for a separator inside a cell"
        return Inputs(case, (Fault(case.record.place, case.record.problem, hint),))
    if case.unreadable:
        return Inputs(case, tuple(fault for _, fault in case.unreadable))
    try:
        frequencies, distances, gain, loss = (
            frequencies_of(reader),
            distances_of(reader),
            gain_of(reader),
            loss_of(reader),
        )
        power = power_of(reader, gain, loss)
        facts = {keys.gain: gain, keys.loss: loss} | (
            power.facts(reader.vocabulary) if power else _without_power(reader)
        )
        chains = chain_entries(power.level, power.levels, power.gain, reader) if power else []
        others = (*conditions_of(reader, known_keys), *chains, *_own_inputs(reader, {each.key for each in chains}))
    except InputError as error:
        return Inputs(case, error.faults)
    stated = {key: fact for key, fact in facts.items() if fact}
    if len(distances) == 1:
        stated = with_severer_figures(stated | {keys.distance: distances[0]}, reader)
        distances = [stated.pop(keys.distance)]
    else:
        stated = with_severer_figures(stated, reader)
    warnings = tuple(sorted(set(reader.warnings)))
    return Inputs(
        case,
        tuple(reader.faults),
        stated,
        (*frequencies, *other_frequencies(reader)),
        tuple(distances),
        others,
        power,
        tuple(reader.results),
        warnings,
    )


def _without_power(reader: CaseReader) -> dict[str, Fact | None]:
    """The power may come from --set."""
    keys = reader.vocabulary.power
    return {
        keys.duty: duty_of(reader),
        keys.tolerance: max(powers_and_tolerances(reader)[1], key=lambda x: x.number, default=None),
    }


def _own_inputs(reader: CaseReader, given: set[str]) -> Iterator[Entry]:
    """Columns that are headed by another input of the rule set pass as they stand, with the header's unit."""
    vocabulary, case = reader.vocabulary, reader.case
    for label, cell, _ in case.record.fields:
        known = label.role in vocabulary.relations.units or label.role in (*vocabulary.conditions, *given)
        if label.is_input and not known and (cell.doubt or not vocabulary.is_empty(cell.text)):
            text = " ".join(cell.text.split())
            if cell.doubt or (any(map(str.isdigit, text)) and text.count(",") + text.count(";") < 2):
                try:
                    text = max(
                        facts_in_cell(cell, label, case.table.decimal_mark, vocabulary), key=lambda x: x.number
                    ).text
                except Unreadable as error:
                    raise InputError(Fault(cell.place, f'under "{label.text}": {error.message}', error.hint)) from None
            yield Entry(label.role, text, cell.place, label.place, position_of(label, case.table, vocabulary))
