"""Cells that are not read as inputs, and might yet raise a row's power. A row with one must not pass unnoticed."""

import math
import re
from collections.abc import Iterator, Sequence

from rfexempt.devices.cells import figures_in
from rfexempt.devices.columns import Column
from rfexempt.devices.grids import Cell
from rfexempt.devices.powers import Choice, in_decibels
from rfexempt.devices.vocabulary import IGNORED, LIMIT, NOTE, RESULT, Vocabulary, words_of
from rfexempt.language.quantities import Unreadable, normalised
from rfexempt.support.errors import Fault

_PLUS_MINUS = r"(?:± ?(\d{1,2}(?:\.\d+)?) ?)?"
_STATED_POWER = re.compile(rf"(?<![±\d.])(?<!± )(-?\d{{1,3}}(?:\.\d+)?) ?{_PLUS_MINUS}dBm\b ?{_PLUS_MINUS}")
_IN_DECIBELS = re.compile(r"\d ?dBm?\b|± ?\d", re.IGNORECASE)


def could_be_power(column: Column, vocabulary: Vocabulary) -> bool:
    """Whether a column that was taken for a result or a limit might be the declared maximum."""
    if column.settled or not column.figures or column.role not in (RESULT, LIMIT):
        return False
    unit = vocabulary.units.find(column.units[0]) if column.units else None
    if unit is None or unit.dimension != "power" or vocabulary.says("threshold", column.words):
        return False
    return vocabulary.says("could_be_power", column.words) or (column.role == RESULT and unit.decibels > 0)


def could_add_power(column: Column, columns: Sequence[Column], vocabulary: Vocabulary) -> bool:
    """Whether an unknown column might be a tolerance or a correction. A power after it would include it."""
    if column.role or not column.figures:
        return False
    if vocabulary.says("chain_count", column.words):
        return any(vocabulary.says("per_chain", each.words) for each in columns if each.is_input)
    if any(each.role in vocabulary.power.levels for each in columns[column.index :]):
        return vocabulary.says("with_tune_up", column.words)
    return "db" in map(str.casefold, column.units) or vocabulary.says("adds_to_power", column.words)


def doubtful_columns(columns: Sequence[Column], vocabulary: Vocabulary) -> tuple[Column, ...]:
    return tuple(c for c in columns if could_be_power(c, vocabulary) or could_add_power(c, columns, vocabulary))


def doubt(
    column: Column, cell: Cell, power: Choice, gain_db: float, mark: str, vocabulary: Vocabulary
) -> Iterator[Fault]:
    """The fault of a cell in a doubtful column, if it has one."""
    keys, settle = vocabulary.power, f'--column "{column.header or column.index + 1}='
    if vocabulary.is_empty(cell.text):
        return
    try:
        figure = figures_in(cell, column, mark, vocabulary)[0]
        number = max(figure.number, figure.quantity.second) if figure.quantity.joiner else figure.number
    except Unreadable:  # what cannot be read may be any amount
        figure, number = None, math.inf
    if not column.role and vocabulary.says("chain_count", column.words):
        if number > 1 and vocabulary.says("per_chain", power.deciding.printed.column.words):
            message = f"{power.deciding} is for one of {cell.text} chains"
            yield Fault(cell.place, message, f'add a column with their total, or give {settle}{IGNORED}"')
    elif not column.role:
        if number > 0 and not power.deciding.declared:
            message = f'"{cell.text}" under "{column.header}" might have to be added to the power'
            hint = f'give {settle}{keys.tolerance} dB" if it is in dB, or {settle}{IGNORED}"; or add the maximum'
            yield Fault(cell.place, message, hint)
    elif figure and figure.unit and figure.unit.dimension == "power" and (figure.unit.decibels or figure.number > 0):
        above = in_decibels(figure.number, figure.unit) - power.deciding.top
        above -= max(gain_db, 0.0) if column.role == RESULT else 0.0
        # A limit far above the power is the regulator's, and one close above it may be the maker's.
        if above > 0.1 and (column.role == RESULT or above <= 2 * keys.usual_tolerance):
            message = f'"{cell.text}" under "{column.header}" could be a {column.role} or the maximum power'
            yield Fault(cell.place, message, f'give {settle}{keys.conducted}" or {settle}{column.role}"')


def names_a_tolerance(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a remark gives a tolerance that it does not say is included."""
    if not _IN_DECIBELS.search(normalised(text[:500])):
        return False
    words = words_of(text[:500])
    return vocabulary.says("with_tune_up", words) and not vocabulary.says("included", words)


def stated_dbm(text: str) -> float | None:
    """The highest power that some prose names, with its own tolerance."""
    found = _STATED_POWER.findall(normalised(text[:500]))
    return max((float(power) + float(one or other or 0) for power, one, other in found), default=None)


def remark_faults(columns: Sequence[Column], row: Sequence[Cell], power: Choice, vocabulary: Vocabulary) -> list[Fault]:
    """For a row that has no tune-up but in a remark."""
    faults = []
    for column, cell in zip(columns, row, strict=False):
        if column.role == NOTE and not column.settled and names_a_tolerance(cell.text, vocabulary):
            stated = stated_dbm(cell.text)
            if stated is None or stated > power.deciding.top + 0.05:
                hint = f'give it a column of its own, or --column "{column.header}={NOTE}" if the power includes it'
                faults.append(Fault(cell.place, f'"{cell.text[:80]}" names a tune-up that is in no column', hint))
    return faults
