"""Cells that are not known as inputs, and might yet raise a case's power."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.language.quantities import Unreadable
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.levels import Level, level_of, share_in_decibels
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.words.labels import Label, could_be_power
from rfexempt.reading.words.vocabulary import LIMIT, RESULT, Vocabulary
from rfexempt.support.questions import IGNORE, Answer


def could_add_power(label: Label, labels: Sequence[Label], vocabulary: Vocabulary) -> bool:
    """Whether an unknown column might be a tolerance or a correction. A power after it would include it."""
    in_decibels = "db" in map(str.casefold, label.units)
    if not label.figures or label.role not in ("", *([vocabulary.power.duty] if in_decibels else [])):
        return False
    if any(each.role in vocabulary.power.levels for each in labels if each.index > label.index):
        return vocabulary.says("with_tune_up", label.words)
    return in_decibels or ("%" in label.units and not label.role) or vocabulary.says("adds_to_power", label.words)


def corrected(level: Level, gain_db: float, reader: CaseReader) -> Level:
    case, vocabulary = reader.case, reader.vocabulary
    for label, cell, _ in case.record.fields:
        adds = not level.declared and could_add_power(label, case.table.labels, vocabulary)
        if vocabulary.is_empty(cell.text) or not (adds or could_be_power(label, vocabulary)):
            continue
        name, stands = slug("column", label.text or str(label.index + 1)), f'"{cell.text}" under "{label.text}"'
        try:
            fact = facts_in_cell(cell, label, case.table.decimal_mark, vocabulary)[0]
        except Unreadable:
            if case.table.shape == Shape.ROWS:
                reader.faults += reader.choices.unread(
                    f"{name}-unread",
                    cell.place,
                    f"{stands} might raise the power",
                    "give the maximum power in a column of its own",
                )
            continue
        if not adds:
            level = _or_higher(level, fact, gain_db, name, stands, reader)
        elif (amount := _amount(fact)) > 0:
            answers = Answer("add", f"It adds {amount:.3g} dB", provable=True), Answer(IGNORE, "It has no bearing")
            if reader.ask(name, fact, f"{stands} might have to be added to the power. Does it?", *answers) == "add":
                level = replace(level, tolerance=(level.tolerance or 0.0) + amount)
    for each in reader.scope.remarks_on(case):
        if each.role in vocabulary.power.levels[:-1]:
            level = _or_higher(level, each, 0.0, "remark", f'"{each.cell.text[:60]}"', reader)
    return level


def _amount(fact: Fact) -> float:
    """In dB. A bare figure may be a factor or in dB, and is taken as whichever is more."""
    number = max(fact.number, fact.quantity.second) if fact.quantity.joiner else fact.number
    if fact.dimension == "share":
        return share_in_decibels(max(number, 0.0))
    return number if fact.unit or number <= 0 else max(number, 10 * math.log10(number))


def _or_higher(level: Level, fact: Fact, gain_db: float, name: str, stands: str, reader: CaseReader) -> Level:
    keys = reader.vocabulary.power
    if (
        fact.dimension != "power"
        or level.kind == keys.field
        or not (fact.unit and (fact.unit.decibels or fact.number > 0))
    ):
        return level
    other = level_of(replace(fact, role=level.kind, quantity=fact.quantity._replace(sign="")), reader)
    above = other.top - level.top - (max(gain_db, 0.0) if fact.role == RESULT else 0.0)
    # A limit far above the power is the regulator's, and one close above it may be the maker's.
    if above <= 0.1 or (fact.role == LIMIT and above > 2 * keys.usual_tolerance):
        return level
    answers = Answer("power", "It is the maximum power", provable=True), Answer(IGNORE, "It is not")
    return (
        other if reader.ask(name, fact, f"{stands} could be the maximum power. Is it?", *answers) == "power" else level
    )
