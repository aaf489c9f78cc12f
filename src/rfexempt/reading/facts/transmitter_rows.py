"""Which cases are the transmitters.

A report prints a power several times: among the product's details, as measured, as declared, and beside its result.
The fullest statement is the transmitter. The others support it, and count only where they say more.
"""

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from rfexempt.reading.facts.cases import Case, parted
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope, states_power
from rfexempt.reading.layout.model import Line, Record, Shape, Table
from rfexempt.reading.words.subjects import Subject
from rfexempt.reading.words.vocabulary import LEAST_DISTANCE, LIMIT, OUTPUTS, RESULT, VERDICT, Vocabulary


class Standing(IntEnum):
    """How fully a table states its transmitters, the fullest first."""

    WITH_RESULTS = 0
    COMPLETE_ROWS = 1
    ROWS_OF_CHANNELS = 2
    COMPLETE_WORKSHEET = 3
    WORKED_PROSE = 4
    RADIO_TESTS = 5
    ROWS_OF_MODES = 6
    DETAILS = 7
    PROSE = 8


class TransmitterRows(NamedTuple):
    transmitters: list[Case]
    supporting: list[Case]


def prose_cases(scope: FactScope) -> list[Case]:
    """Make a case for each radio or channel whose power a sentence states."""
    keys = scope.vocabulary.power
    facts = [fact for line in scope.lines if not line.about for fact in _of_transmitter(line, scope)]
    for case in (each for each in scope.cases if not each.own(*keys.levels)):  # such as a history of changes
        facts += [each for each in case.facts if each.role in keys.levels and each.rank == Rank.HEADER]
    return _cases_of(facts, scope.vocabulary) if any(each.role in keys.levels for each in facts) else []


def _cases_of(facts: Sequence[Fact], vocabulary: Vocabulary) -> list[Case]:
    place = next(each.cell.place for each in facts if each.role in vocabulary.power.levels)
    own = [replace(each, rank=Rank.CELL) for each in facts]
    cases = parted(Case(Table(Shape.PROSE, place, ()), Record([], place), "", Subject(), own), vocabulary)
    for case in cases:
        case.record = Record([], case.own(*vocabulary.power.levels)[0].cell.place)
        case.name = case.name or " ".join(sorted(case.subject.words)).upper()
    return cases


def _of_transmitter(line: Line, scope: FactScope) -> list[Fact]:
    """Pick the powers and results in a line, and the tolerance that stands beside a power."""
    vocabulary, keys = scope.vocabulary, scope.vocabulary.power
    facts = [each for each in scope.lines[line] if each.rank != Rank.GENERAL and each.quantity.sign != ">"]
    has_power = states_power(line, facts, vocabulary)
    tolerances = [each for each in facts if each.role == keys.tolerance and has_power]
    tolerances = [each for each in tolerances if not vocabulary.affirms("included", each.words)]
    return [each for each in facts if each.role in (*keys.levels, RESULT, LIMIT, LEAST_DISTANCE) or each in tolerances]


def unexplained_powers(scope: FactScope) -> list[Case]:
    """Make a case for each power that no known word explains, such as that in "A second radio sends 500 mW"."""
    role = scope.vocabulary.power.conducted
    facts = (fact for line, own in scope.lines.items() if "=" not in line.text for fact in own if not fact.role)
    powers = (x for x in facts if x.dimension == "power" and x.rank != Rank.GENERAL and not x.quantity.sign)
    return [case for each in powers for case in _cases_of([replace(each, role=role)], scope.vocabulary)]


def transmitter_rows(cases: Sequence[Case], vocabulary: Vocabulary) -> TransmitterRows:
    by_table: dict[Table, list[Case]] = {}
    for case in cases:
        by_table.setdefault(case.table, []).append(case)
    standing = {x: _standing(x, own, vocabulary) for x, own in by_table.items() if _gives_power(x, own, vocabulary)}
    if not standing:  # the power may come from --set, or the rule set may have none
        tables = [each for each in by_table if _gives_other_inputs(each)]
        tables = [each for each in tables if each.is_declared(vocabulary)] or tables
        return TransmitterRows([case for table in tables for case in by_table[table]], [])
    best = min(standing.values())
    # Tables of transmitters that differ only by the results, or only by the distance, count alike.
    chosen = {table for table, own in standing.items() if own == best or own == best + 1 <= Standing.ROWS_OF_CHANNELS}
    if declared := {each for each in standing if each.is_declared(vocabulary)}:
        chosen = declared | {each for each in chosen if each.shape == Shape.ROWS}
    grids = [each.side_by_side for each in chosen if each.side_by_side]
    chosen |= {table for table in standing if any(table.side_by_side is each for each in grids)}
    emissions = {x for x in standing if standing[x] == Standing.RADIO_TESTS and x.has(vocabulary.power.field)}
    others = [case for table in standing if table not in chosen | emissions for case in by_table[table]]
    return TransmitterRows([case for table in standing if table in chosen for case in by_table[table]], others)


def _gives_other_inputs(table: Table) -> bool:
    inputs = [each for each in table.labels if each.is_input]
    if any(each.own_words for each in inputs):
        return True
    return table.shape == Shape.ROWS and not table.has(LIMIT) and len(inputs) > 1


def _gives_power(table: Table, cases: Sequence[Case], vocabulary: Vocabulary) -> bool:
    keys = vocabulary.power
    roles = (*keys.levels, keys.in_place_of_power)
    if table.shape == Shape.ROWS and table.has(*roles):
        return True
    return any(
        case.own(*roles)
        or any(each.role in roles for each in case.unreadable)
        or any(each.quantity.joiner == "±" or each.dimension == "power" for each in case.own(keys.tolerance))
        for case in cases
    )


def _standing(table: Table, cases: Sequence[Case], vocabulary: Vocabulary) -> Standing:
    keys = vocabulary.power

    def gives(role: str) -> bool:
        return table.has(role) or any(each.role == role for case in cases[:5] for each in case.facts)

    if table.shape == Shape.PROSE:
        return Standing.WORKED_PROSE if any(case.own(RESULT) for case in cases) else Standing.PROSE
    if _is_radio_test(table, vocabulary) and not gives(keys.distance):
        return Standing.RADIO_TESTS
    if any(each.role in OUTPUTS and (each.figures or table.shape == Shape.ROWS) for each in table.labels):
        return Standing.WITH_RESULTS
    complete = gives(keys.frequency) and gives(keys.distance)
    if table.shape == Shape.WORKSHEET and len(table.records) == 1:
        return Standing.COMPLETE_WORKSHEET if complete else Standing.DETAILS
    if gives(keys.frequency):
        return Standing.COMPLETE_ROWS if complete else Standing.ROWS_OF_CHANNELS
    return Standing.ROWS_OF_MODES


def _is_radio_test(table: Table, vocabulary: Vocabulary) -> bool:
    """Whether a table holds levels to a limit in decibels, as tests of output power and of emissions do."""
    printed = [each for each in table.labels if each.role in OUTPUTS and each.role != VERDICT and each.figures]
    limits = [each for each in printed if each.role == LIMIT and not vocabulary.says("threshold", each.words)]
    in_decibels = [any(symbol.casefold().startswith("db") for symbol in each.units) for each in printed]
    return bool(limits) and all(in_decibels)
