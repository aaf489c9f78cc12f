"""Which cases are the transmitters.

A report prints a power several times: among the product's details, as measured, as declared, and beside its result.
The fullest statement is the transmitter. The others support it, and count only where they say more.
"""

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from rfexempt.reading.facts.cases import Case, parted
from rfexempt.reading.facts.model import Rank
from rfexempt.reading.facts.scope import FactScope, states_power
from rfexempt.reading.layout.model import Record, Shape, Table
from rfexempt.reading.words.subjects import Subject
from rfexempt.reading.words.vocabulary import IGNORED, LEAST_DISTANCE, LIMIT, OUTPUTS, RESULT, Vocabulary


class Standing(IntEnum):
    """How fully a table states its transmitters, the fullest first."""

    WITH_RESULTS = 0
    COMPLETE_ROWS = 1
    ROWS_OF_CHANNELS = 2
    COMPLETE_WORKSHEET = 3
    WORKED_PROSE = 4
    ROWS_OF_MODES = 5
    DETAILS = 6
    PROSE = 7


class TransmitterRows(NamedTuple):
    transmitters: list[Case]
    supporting: list[Case]


def prose_cases(scope: FactScope) -> list[Case]:
    """One for each radio or channel whose power a sentence states."""
    keys = scope.vocabulary.power
    facts = []
    for line, own in scope.lines.items():
        tolerance = [keys.tolerance] * states_power(line, own, scope.vocabulary)
        roles = () if line.about else (*keys.levels, *tolerance, RESULT, LIMIT, LEAST_DISTANCE)
        said = (x for x in own if x.role in roles and x.rank != Rank.GENERAL and x.quantity.sign != ">")
        facts += [
            replace(x, rank=Rank.CELL)
            for x in said
            if x.role != keys.tolerance or not scope.vocabulary.affirms("included", x.words)
        ]
    for case in (each for each in scope.cases if not each.own(*keys.levels)):  # such as a history of changes
        facts += [replace(x, rank=Rank.CELL) for x in case.facts if x.role in keys.levels and x.rank == Rank.HEADER]
    levels = [each for each in facts if each.role in keys.levels]
    if not levels:
        return []
    place = levels[0].cell.place
    whole = Case(Table(Shape.PROSE, place, ()), Record([], place), "", Subject(), facts)
    cases = parted(whole, scope.vocabulary)
    return [
        replace(
            each,
            record=Record([], each.own(*keys.levels)[0].cell.place),
            name=each.name or " ".join(sorted(each.subject.words)).upper(),
        )
        for each in cases
    ]


def transmitter_rows(cases: Sequence[Case], vocabulary: Vocabulary) -> TransmitterRows:
    by_table: dict[Table, list[Case]] = {}
    for case in cases:
        by_table.setdefault(case.table, []).append(case)
    standing = {
        table: _standing(table, own, vocabulary)
        for table, own in by_table.items()
        if _gives_power(table, own, vocabulary)
    }
    if not standing:  # the power may come from --set, or the rule set may take other inputs
        tables = [
            x
            for x in by_table
            if x.shape == Shape.ROWS and not x.has(LIMIT) and sum(each.is_input for each in x.labels) > 1
        ]
        return TransmitterRows([case for table in tables for case in by_table[table]], [])
    best = min(standing.values())
    # Tables of transmitters that differ only by the results, or only by the distance, stand side by side.
    chosen = {table for table, own in standing.items() if own == best or own == best + 1 <= Standing.ROWS_OF_CHANNELS}
    if declared := {each for each in standing if each.is_declared(vocabulary)}:
        chosen = declared | {each for each in chosen if each.shape == Shape.ROWS}
    return TransmitterRows(
        *(
            [case for table in standing if (table in chosen) == wanted for case in by_table[table]]
            for wanted in (True, False)
        )
    )


def _gives_power(table: Table, cases: Sequence[Case], vocabulary: Vocabulary) -> bool:
    keys = vocabulary.power
    roles = (*keys.levels, keys.in_place_of_power)
    if table.shape == Shape.ROWS and table.has(*roles):
        return True
    return any(
        case.own(*roles)
        or any(each.label.role in roles for each, _ in case.unreadable)
        or any(each.quantity.joiner == "±" or each.dimension == "power" for each in case.own(keys.tolerance))
        for case in cases
    )


def _standing(table: Table, cases: Sequence[Case], vocabulary: Vocabulary) -> Standing:
    keys = vocabulary.power

    def gives(role: str) -> bool:
        return table.has(role) or any(each.role == role for case in cases[:5] for each in case.facts)

    if table.shape == Shape.PROSE:
        return Standing.WORKED_PROSE if any(case.own(RESULT) for case in cases) else Standing.PROSE
    if any(each.role in OUTPUTS and (each.figures or table.shape == Shape.ROWS) for each in table.labels):
        return Standing.WITH_RESULTS
    complete = gives(keys.frequency) and gives(keys.distance)
    if table.shape == Shape.WORKSHEET and len(table.records) == 1:
        return Standing.COMPLETE_WORKSHEET if complete else Standing.DETAILS
    if gives(keys.frequency):
        return Standing.COMPLETE_ROWS if complete else Standing.ROWS_OF_CHANNELS
    return Standing.ROWS_OF_MODES


def is_set_aside(table: Table) -> bool:
    """Whether the user has said to leave out a column of a table that is not of transmitters."""
    return any(each.settled and each.role == IGNORED for each in table.labels)
