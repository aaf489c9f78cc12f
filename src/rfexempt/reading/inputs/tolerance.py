"""Tune-up tolerance: telling it from a power, and adding it to the figures that lack it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.language.units import DECIBEL
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import NONE, CaseReader, refused
from rfexempt.reading.inputs.levels import Level, share_in_decibels
from rfexempt.reading.words.vocabulary import words_of
from rfexempt.support.questions import Answer


def powers_and_tolerances(reader: CaseReader) -> tuple[list[Fact], list[Fact]]:
    """A tune-up column may hold the tolerance or the whole power, whatever its header says."""
    keys = reader.vocabulary.power
    facts = reader.case.own(*keys.levels, keys.tolerance)
    facts = sorted([*facts, *(_merged(reader) if facts else ())], key=lambda each: each.label.index)
    tolerances = [each for each in facts if _is_tolerance(each, facts, reader)]
    powers = [each for each in facts if each not in tolerances]
    dbm = reader.unit_of(keys.conducted)
    powers = [x.in_unit(dbm) if x.role == keys.tolerance and x.unit is DECIBEL else x for x in powers]
    powers = [replace(each, role=keys.conducted) if each.role == keys.tolerance else each for each in powers]
    return powers, [_in_decibels(each) for each in tolerances]


def _merged(reader: CaseReader) -> list[Fact]:
    """Plain text loses a merge, and leaves a tune-up in one of its rows. Of two that may be meant, both count."""
    vocabulary, facts = reader.vocabulary, []
    for each in reader.case.record.fields:
        tune_up = each.neighbours and vocabulary.says("with_tune_up", each.label.words)
        if tune_up and (found := [fact for side in reader.beside(each) for fact in side]):
            # The blank sheet that "template" writes says that an empty cell means none, and a sheet keeps its merges.
            template = each.label.words == words_of(vocabulary.power.tolerance) and not each.cell.place.line
            text = f'Nothing stands under "{each.label.text}". Does the tune-up of the rows beside it hold here too?'
            answers = Answer("merged", "It holds: the cell was merged", True, template), Answer(NONE, "It does not")
            if reader.ask("merged-tune-up", each, text, *answers) != NONE:
                facts += found
    return facts


def _is_tolerance(fact: Fact, facts: Sequence[Fact], reader: CaseReader) -> bool:
    typed, vocabulary, keys = fact.quantity, reader.vocabulary, reader.vocabulary.power
    is_headed_so = fact.role == keys.tolerance and fact.dimension != "power"
    is_spread = typed.joiner == "~" and typed.number <= 0 <= typed.second <= keys.usual_tolerance
    if typed.sign == "±" or (is_headed_so and (is_spread or fact.dimension == "share")):
        return True
    # A maximum lies at or above what was measured, and not far above it.
    others = (x for x in facts if x.label is not fact.label and x.role in keys.levels and x.unit)
    above = next((typed.top - each.decibels for each in others), math.nan)
    if typed.joiner or fact.bracketed:
        return is_headed_so and above < 0 and _is_answered_so(fact, True, reader)
    if is_headed_so and fact.dimension == DECIBEL.dimension:
        return True
    only_tune_up = fact.words and vocabulary.without(fact.words, "with_tune_up") in ("", "up")
    if not (fact.role == keys.tolerance or only_tune_up) or (fact.unit and not fact.unit.decibels):
        return False
    if math.isnan(above) or not 0 <= typed.number <= (keys.usual_tolerance if fact.unit else 2 * keys.usual_tolerance):
        return False
    is_named, as_power = reader.says("tolerance", fact), 0 <= above <= 2 * keys.usual_tolerance
    if is_named and (fact.unit is None or above < 0):
        return True
    return (is_named or not (as_power and fact.unit)) and _is_answered_so(fact, as_power, reader)


def _is_answered_so(fact: Fact, as_power: bool, reader: CaseReader) -> bool:
    answers = Answer("tolerance", "A tolerance, to be added", True), Answer("power", "The maximum power", as_power)
    text = f'"{fact.cell.text}" under "{fact.label.text}" could be a tolerance or a power. Which is it?'
    return reader.ask(slug("tune up is"), fact, text, *answers) == "tolerance"


def _in_decibels(fact: Fact) -> Fact:
    typed, amount = fact.quantity, fact.quantity.top
    if amount < 0 or typed.sign == ">" or (fact.unit and not fact.unit.decibels and fact.dimension != "share"):
        hint = f'give --column "{fact.label.text}=power dBm" if it is a power'
        raise refused(fact, "is not a tolerance in dB or %", hint)
    return fact.valued(share_in_decibels(amount) if fact.dimension == "share" else amount, DECIBEL)


def with_tolerance(levels: list[Level], own: Sequence[Fact], reader: CaseReader) -> list[Level]:
    """`levels` are of one kind, and `own` are the tolerances in the case's own cells."""
    if not own:
        return _with_outer(levels, reader)
    tolerance = max(own, key=lambda each: each.number)
    done = []
    for level in _with_column(levels, tolerance, reader):
        if level.tolerance is not None and level.tolerance != tolerance.number:
            reader.warnings.append(f"The tolerance {tolerance.text} disagrees with {level}. The higher was used.")
            level = replace(level, tolerance=max(level.tolerance, tolerance.number))
        done.append(level)
    return done


def _is_maximum(level: Level, reader: CaseReader) -> bool:
    return reader.says("maximum", level.fact) or reader.says("including", level.fact)


def _with_column(levels: list[Level], tolerance: Fact, reader: CaseReader) -> list[Level]:
    def follows(level: Level) -> bool:
        return level.fact.label.index > tolerance.label.index

    amount = tolerance.number
    # "Tune-up power" with a tolerance after it is the nominal figure.
    nominal = [x for x in levels if x.declared and x.tolerance is None and not (_is_maximum(x, reader) or follows(x))]
    levels = [replace(each, tolerance=amount) if each in nominal else each for each in levels]
    targets = [each for each in levels if reader.says("target", each.fact) and not each.declared]
    bases = targets or [each for each in levels if not each.declared]
    if bases and not targets and _lies_within(bases[0], levels, amount, reader):
        return levels
    done = []
    for level in levels:
        if level in bases:
            first = bases[0]
            twin = abs(level.decibels - first.decibels) < abs(level.decibels - first.decibels - amount)
            is_last_word = follows(level) and (_is_maximum(level, reader) or level.averaged)
            summed = level.agrees(first.decibels + amount, first) or is_last_word
            included = summed and not twin and level is not first
            lacking = None if included else amount
            level = replace(level, declared=True, tolerance=lacking, assumed=not (targets or included))
        done.append(level)
    return done


def _lies_within(level: Level, levels: Sequence[Level], amount: float, reader: CaseReader) -> bool:
    """A measurement under the declared maximum lies within the tolerance already."""
    declared = max((each.top for each in levels if each.declared), default=-math.inf)
    if level.decibels > declared or level.decibels + amount <= declared + level.spread:
        return level.decibels <= declared
    if reader.says("measured", level.fact):
        return True
    # A round figure is a target, and a sum that leaves out its tolerance is a slip.
    measured = level.decibels < declared and (2 * level.fact.number) % 1 != 0
    answers = (
        Answer("target", "A target, to which the tolerance is added", True),
        Answer("measured", "A measurement, which the declared maximum covers", measured),
    )
    text = f"{level.fact} with its tolerance is more than the declared maximum. What is it?"
    return reader.ask("power-is", level.fact, text, *answers) == "measured"


def _with_outer(levels: list[Level], reader: CaseReader) -> list[Level]:
    """A tolerance in a title or sentence is added, unless the sentence or the row says that it is included."""
    role = reader.vocabulary.power.tolerance
    facts = [each for each in reader.nearest(role) if each.rank > Rank.OPTION and each.dimension != "power"]
    facts = [each for each in facts if not reader.says("included", each) and each.quantity.joiner != "±"]
    declared = [each for each in levels if each.declared]
    if not facts or any(each.tolerance is not None or _is_maximum(each, reader) for each in declared):
        return levels
    unsigned = (replace(each, quantity=each.quantity._replace(number=abs(each.number))) for each in facts)
    tolerance = reader.one_of(role, list(map(_in_decibels, unsigned)))
    assert tolerance is not None
    if declared:
        answers = Answer("lacks", "It is still to be added", True), Answer("includes", "The figure includes it", True)
        text = f"Does {declared[0].fact} include the tolerance of {tolerance}?"
        if reader.ask("tolerance", declared[0].fact, text, *answers) == "includes":
            return levels
        return [replace(each, tolerance=tolerance.number) if each.declared else each for each in levels]
    reader.warnings.append(f"The tolerance of {tolerance} was added.")
    last = replace(tolerance, label=replace(tolerance.label, index=max(each.fact.label.index for each in levels) + 1))
    return _with_column(levels, last, reader)
