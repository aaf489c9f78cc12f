"""Conducted and radiated figures in one case: which of them decides."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.reading.facts.model import Fact, in_decibels
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.levels import SLACK_DB, Level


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
