"""The one power that a case declares, and whether a conducted or a radiated figure decides it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rfexempt.language.units import DECIBEL
from rfexempt.reading.facts.model import Fact, in_decibels
from rfexempt.reading.inputs.case_reader import CaseReader, with_units
from rfexempt.reading.inputs.chains import with_chains
from rfexempt.reading.inputs.conflicting_figures import corrected
from rfexempt.reading.inputs.distance import range_of
from rfexempt.reading.inputs.levels import (
    SLACK_DB,
    WHICH_IS_AVERAGED,
    Level,
    by_kind,
    candidates,
    duty_of,
    highest,
    level_of,
    still_applies,
)
from rfexempt.reading.inputs.tolerance import powers_and_tolerances, with_tolerance
from rfexempt.reading.words.vocabulary import RESULT, Vocabulary
from rfexempt.support.questions import IGNORE, Answer

_LEAST_AVERAGING_DB = 0.5


class Power(NamedTuple):
    """`levels` are all that the case prints, in order. `duty` is still to be applied to `level`.

    `range` is the distance at which a field strength was measured.
    """

    level: Level
    levels: tuple[Level, ...]
    gain: Fact | None
    duty: Fact | None
    range: Fact | None

    def facts(self, vocabulary: Vocabulary) -> dict[str, Fact | None]:
        """By the keys of the inputs."""
        keys, level = vocabulary.power, self.level
        fact = level.fact
        assert fact.unit is not None
        is_bare = not (fact.quantity.joiner or fact.quantity.sign)
        stated = {level.kind: fact if is_bare else fact.valued(fact.number, fact.unit)}
        if level.declared or level.tolerance:  # even a tolerance of nothing is stated, so that --set cannot add one
            stated[keys.tolerance] = fact.valued(level.tolerance or 0.0, DECIBEL)
        duty = self.duty or (fact.valued(100, vocabulary.relations.units[keys.duty]) if level.averaged else None)
        at = self.range if level.kind == keys.field else None
        return {**stated, keys.duty: duty, keys.gain: self.gain, keys.field_distance: at}


def levels_of(reader: CaseReader) -> list[Level]:
    """All that a case prints, each with the tolerance that it lacks. Raises InputError."""
    keys = reader.vocabulary.power
    facts, tolerances = powers_and_tolerances(reader)
    kinds = []
    for kind in keys.levels:
        symbols = (reader.unit_of(kind).symbol, *(("mW", "W") if kind != keys.field else ()))
        own = [x.in_unit(reader.unit_of(kind)) if x.unit is DECIBEL else x for x in facts if x.role == kind]
        # A power of next to nothing is printed as 0.00 mW beside its figure in dBm.
        own = [each for each in own if each.number or not each.unit or each.unit.decibels] or own
        if own:
            kinds.append([level_of(each, reader) for each in with_units(own, symbols, reader, kind)])
    if len(kinds) > 1 and kinds[0][0].kind == keys.conducted:
        kinds[1:] = [_without_copies(own, kinds[0]) for own in kinds[1:]]
    if kinds:
        is_declared = [any(each.declared or reader.says("target", each.fact) for each in own) for own in kinds]
        declared = is_declared.index(True) if any(is_declared) else 0
        for n in dict.fromkeys([0, declared] if not tolerances or kinds[0][0].kind == keys.conducted else [declared]):
            kinds[n] = with_tolerance(kinds[n], tolerances, reader)
    return [level for own in kinds for level in own]


def _without_copies(radiated: list[Level], conducted: list[Level]) -> list[Level]:
    """After the radiated power, a filing prints the greater of it and the conducted one, under any header."""
    later = (x for x in radiated[1:] if x.declared or not any(x.agrees(each.decibels, each) for each in conducted))
    return [radiated[0], *later]


def _or_average(level: Level, levels: list[Level], gain_db: float, reader: CaseReader) -> Level:
    """A row of GSM may go on from its burst power to an "average EIRP", with no duty cycle to show how."""
    later = (each for each in levels if each.fact.label.index > level.fact.label.index and each.kind != level.kind)
    for each in (each for each in later if reader.says("average", each.fact) and reader.case.own(RESULT)):
        if as_eirp(each, gain_db, 1.0, reader) < as_eirp(level, gain_db, 1.0, reader) - _LEAST_AVERAGING_DB:
            answers = Answer("higher", f"{level}", True), Answer("average", f"{each}", True)
            if reader.ask("averaged-eirp", each.fact, WHICH_IS_AVERAGED, *answers) == "average":
                return replace(each, averaged=True)
    return level


def _usual_range(best: list[Level], gain: Fact | None, reader: CaseReader) -> Fact | None:
    """A field strength with no measuring distance is asked about, if at the usual one it is more than the power."""
    keys, field, gain_db = reader.vocabulary.power, best[-1].fact, max(gain.decibels, 0) if gain else 0
    *powers, radiated = (as_eirp(each, gain_db, keys.usual_range, reader) for each in best)
    usual = field.valued(keys.usual_range, reader.unit_of(keys.field_distance))
    answers = Answer(IGNORE, "Leave it out"), Answer("usual", f"At {usual.text}", True, outranked=True)
    text = f"How far away was the field strength of {field} measured?"
    is_more = radiated > max(powers, default=math.inf) + best[0].spread + best[-1].spread + 3 * SLACK_DB
    return usual if is_more and reader.ask("field-range", field, text, *answers) != IGNORE else None


def power_of(reader: CaseReader, gain: Fact | None, loss: Fact | None) -> Power | None:
    """Raises InputError."""
    keys, levels = reader.vocabulary.power, levels_of(reader)
    if not levels:
        return None
    duty = duty_of(reader)
    duty_db = 10 * math.log10(duty.number / 100) if duty and duty.number > 0 else 0.0
    kinds = [candidates(own, duty, reader) for own in by_kind(levels)]
    best = [with_chains(highest(own, duty_db, reader), own, reader) for own in kinds]
    at = (range_of(reader) or _usual_range(best, gain, reader)) if best[-1].kind == keys.field else None
    level, gain = deciding(best, levels, gain, loss.number if loss else 0.0, duty_db, at, reader)
    level = _or_average(level, levels, gain.decibels if gain else 0.0, reader) if duty is None else level
    level = corrected(level, reader)
    if duty and not still_applies(duty, level, levels, reader):
        duty = duty.valued(100, reader.unit_of(keys.duty))
    return Power(level, tuple(sorted(levels, key=lambda each: each.fact.label.index)), gain, duty, at)


def as_eirp(level: Level, gain_db: float, range_m: float, reader: CaseReader) -> float:
    """In dBm, with its tolerance. `gain_db` is net of any loss."""
    keys = reader.vocabulary.power
    if level.kind == keys.conducted:
        return level.top + gain_db
    if level.kind != keys.field:
        return level.top + in_decibels(0, reader.vocabulary.units.get(keys.radiated[level.kind]))
    worked = reader.vocabulary.relations.worked_from({level.kind: level.top, keys.field_distance: range_m})
    return next((each.number for each in worked if each.steps), math.inf)


def deciding(
    best: Sequence[Level],
    levels: Sequence[Level],
    gain: Fact | None,
    loss_db: float,
    duty_db: float,
    at: Fact | None,
    reader: CaseReader,
) -> tuple[Level, Fact | None]:
    """Conducted power decides, unless a radiated figure is higher than it and the gain explain.

    `best` holds the highest level of each kind, conducted first. The gain is worked out if none is stated.
    """
    keys, level = reader.vocabulary.power, best[0]
    isotropic = reader.unit_of(keys.gain)
    range_m = at.to(reader.unit_of(keys.field_distance)) if at else None
    for rival in best[1:]:
        gain_db = (gain.decibels if gain else 0.0) - loss_db
        own = as_eirp(level, gain_db, 0.0, reader) + (duty_db if rival.averaged and not level.averaged else 0.0)
        eirp = as_eirp(rival, 0.0, range_m or keys.usual_range, reader)
        slack = level.spread + rival.spread + 3 * SLACK_DB
        conducted = level.kind == keys.conducted
        is_printed = any(abs(x.decibels - eirp) <= slack for x in levels if x.kind == level.kind)
        if rival.kind == keys.field and conducted and is_printed:
            if gain_db < 0:  # the "power" was worked from the field strength, so it is an EIRP
                level = replace(level, fact=replace(level.fact, role=next(iter(keys.radiated))))
        elif rival.kind == keys.field and not range_m:
            continue
        elif conducted and gain is None and rival.kind != keys.field:
            worked = eirp - own + (0.0 if rival.declared else _unsaid(levels, level, rival))
            gain = replace(rival.fact.valued(round(worked, 6), isotropic), words="total")
            reader.warnings.append(f"The gain is not given, so it was worked out from {rival} and {level}.")
        elif eirp - own > slack:
            reader.warnings.append(f"{rival} is more than follows from {level}. The higher was used.")
            gain = rival.fact.valued(0, isotropic) if conducted and gain is None else gain
            level = rival
    return level, gain


def _unsaid(levels: Sequence[Level], best: Level, radiated: Level) -> float:
    """The tune-up that a radiated figure lacks if it stands before the maximum, and so goes with the measurement."""
    alike = [each for each in levels if each.kind == best.kind]
    maximum_at = min((each.fact.label.index for each in alike if each.declared), default=0)
    return max(0.0, best.top - alike[0].decibels) if radiated.fact.label.index < maximum_at else 0.0
