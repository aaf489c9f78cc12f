"""Checking the powers of a row against each other: second units, tune-up sums, chains, duty cycle, EIRP and ERP.

A power is right if any usual step gives it from a power before it. If none does, it is an error only where one of
the rules in `_ORIGINS` names the power that it was worked from. Otherwise it is an input.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from rfexempt.language.units import DECIBEL
from rfexempt.reading.facts.model import Fact, Rank, in_decibels
from rfexempt.reading.inputs.chains import chain_of
from rfexempt.reading.inputs.levels import Level
from rfexempt.reading.proof.figures import Expected, follows, has_digits, in_db
from rfexempt.reading.proof.model import NOTE
from rfexempt.reading.proof.rows import LOWER_GAIN, Row, Source

_FIELD_CONSTANT_DB = 0.1  # labs print the constant between field strength and power to one decimal, either way
_STEP_DIGITS_DB = 0.03  # a numeric gain or a duty factor is worked with to two decimals, printed or not
_QUALITIES = ("peak", "average", "burst", "target", "measured", "total", "with_tune_up", "with_duty_cycle", "least")
Earlier = Sequence[Level]  # the powers before one in its row, the nearest first


def check_powers(row: Row) -> None:
    """Also leaves in `row.sources` each power as it should have been, and as it is printed."""
    _check_gains(row)
    for position, level in enumerate(row.levels):
        fact, earlier = level.fact, row.levels[:position][::-1]
        if earlier and not fact.quantity.joiner:
            _check_power(row, level, earlier)
        is_exact = fact.step >= 1 or not (in_db(fact) or has_digits(fact, 2))
        printed = Source(level, level.kind, level.top, 0 if is_exact else level.spread / 2)
        if (worked := row.log.worked.get(fact)) is not None and fact.unit and (worked > 0 or in_db(fact)):
            row.sources.append(printed._replace(decibels=in_decibels(worked, fact.unit) + (level.tolerance or 0.0)))
            if _may_hold_gain(row, earlier[0], level) and not level.agrees(earlier[0].top, earlier[0]):
                row.sources.append(printed._replace(kind=next(iter(row.keys.radiated))))
        row.sources.append(printed)
    for level in (x for x in row.levels if row.says("measured", x) and not x.declared and not row.says("peak", x)):
        tops = [x for x in row.levels if x.declared and (x.kind, x.averaged) == (level.kind, level.averaged)]
        if tops and all(level.top > x.top + x.spread for x in tops) and not row.log.wrong:
            row.log.report(NOTE, level.fact, tops[0].fact.text, f"It is more than the declared maximum, {tops[0]}.")


def _check_power(row: Row, level: Level, earlier: Earlier) -> None:
    fact, alike = level.fact, [each for each in earlier if each.kind == level.kind]
    total = list(_total_of_chains(row, level, alike))
    origins = (rule(row, level, alike) for rule in _ORIGINS) if alike else [_of_another_kind(row, level, earlier)]
    origin = next(filter(None, origins), None)
    owed = total or [x for source in row.sources if source.level is origin for x in _usual_steps(row, level, source)]
    usual = [] if follows(fact, owed) else [x for source in row.sources[::-1] for x in _usual_steps(row, level, source)]
    if level.kind == row.keys.conducted:  # the power that is judged is the greater of the conducted and the radiated
        radiated = (each for each in row.sources if each.kind in row.keys.radiated)
        usual += [_expected(fact, each.decibels, each.slack, each.level.fact.text) for each in radiated]
    if not owed:  # a declared 6 dBm is no rounding of a measured 5.3
        usual = [each for each in usual if abs(each.number - fact.number) <= each.slack + min(fact.step, 0.01) / 2]
    row.log.check(fact, usual if follows(fact, usual) else sorted(owed, key=lambda x: abs(x.number - fact.number)))
    for each in (x for x in earlier if fact in row.log.wrong and has_digits(fact, 2) and level.agrees(x.decibels, x)):
        row.log.causes[fact] = f"The printed figure is {each.fact}, with nothing added."


def _same_power_in_another_unit(row: Row, level: Level, alike: Earlier) -> Level | None:
    """Milliwatts after dBm, say. Each power is converted once into each unit."""
    fact, others = level.fact, [each for each in alike if each.fact.unit is not level.fact.unit]
    twins = [each for each in others if each.fact.cell is fact.cell or each.fact.words == fact.words]
    if not (in_db(fact) and any(in_db(each.fact) for each in alike)):
        twins += [each for each in others if _qualities(row, level) <= _qualities(row, each)]
    return twins[0] if twins and 2 * len(others) > len(alike) and not row.in_prose else None


def _burst_before_average(row: Row, level: Level, alike: Earlier) -> Level | None:
    """A power that is headed as averaged, or stands after the duty cycle, goes on from the one while transmitting."""
    burst = next((each for each in alike if not each.averaged), None)
    if not (burst and row.duties and row.case.own(row.keys.duty)) or row.says("measured", level):
        return None
    after_duty = _stands_between(row, row.keys.duty, burst, level) and not row.says("peak", level)
    return burst if (level.averaged or after_duty) and (burst.declared or not level.declared) else None


def _target_before_maximum(row: Row, level: Level, alike: Earlier) -> Level | None:
    """A maximum is its target plus the tolerance. But a round maximum above a measurement was declared, not worked."""
    target = next((each for each in alike if _tolerance_of(row, each, level) is not None), None)
    if target is None or level.tolerance is not None or not _is_maximum(row, level) or row.in_prose:
        return None
    is_named_target = target.fact.quantity.joiner or row.says("target", target)
    may_stand_apart = (
        _qualities(row, level) - _qualities(row, alike[0]) - {"with_tune_up"},
        _is_round(level) and not (_is_round(target) or is_named_target) and level.top >= target.decibels,
        _is_round(target) and in_db(level.fact) and not (_is_round(level) or level.declared or level.fact.bracketed),
        target.tolerance is None and row.says("measured", target),
    )
    return None if any(may_stand_apart) else target


_ORIGINS = (_same_power_in_another_unit, _burst_before_average, _target_before_maximum)


def _of_another_kind(row: Row, level: Level, earlier: Earlier) -> Level | None:
    """The first EIRP goes on from the conducted power, the first ERP from that, and a power from a field strength."""
    keys, last, gain = row.keys, earlier[0], row.inputs.facts.get(row.keys.gain)
    chains = {chain_of(each.fact.label, row.vocabulary) for each in earlier} - {""}
    is_unlike = row.says("peak", level) != row.says("peak", last) and any(row.says("average", x) for x in (level, last))
    may_stand_apart = (
        last.kind == keys.field and not (row.inputs.power and row.inputs.power.range),
        last.kind != keys.field and row.says("measured", level),
        last.kind == keys.conducted and gain and gain.rank > (Rank.HEADER if len(row.gains) > 1 else Rank.DOCUMENT),
        level.declared and _is_round(level) and not any(each.declared for each in earlier),
        len(chains) > 1 and not any(row.says("total", each) or each.declared for each in earlier),
        not row.duties and (is_unlike or level.averaged > last.averaged),
    )
    return None if any(may_stand_apart) else next((x for x in earlier if x.declared and x.kind == last.kind), last)


def _total_of_chains(row: Row, level: Level, alike: Earlier) -> Iterator[Expected]:
    """The first total after the powers of several chains is their sum."""
    parts = list({chain: x for x in reversed(alike) if (chain := chain_of(x.fact.label, row.vocabulary))}.values())
    is_first_total = row.says("total", level) and not any(row.says("total", each) for each in alike)
    is_declared_apart = row.says("with_tune_up", level) and not all(each.declared for each in parts)
    if len(parts) > 1 and is_first_total and not is_declared_apart:
        total = 10 * math.log10(sum(10 ** (each.decibels / 10) for each in parts))
        text = f"The sum of {' and '.join(each.fact.text for each in parts)}"
        for tolerance in dict.fromkeys([0.0, parts[0].tolerance or 0.0]):
            yield from _steps(row, level, Source(parts[0], level.kind, total + tolerance, parts[0].spread / 2), text)


def _usual_steps(row: Row, level: Level, source: Source) -> Iterator[Expected]:
    """All that a power may rightly be if it goes on from a source. It may pass over no maximum that it owes."""
    start, index = source.level, level.fact.label.index
    maximum_follows = row.in_prose or any(x.declared and x.fact.label.index > index for x in row.levels)
    owes_maximum = level.tolerance is None and (level.declared or (level.kind != source.kind and not maximum_follows))
    owes_tolerance = owes_maximum or (level.tolerance is None and _is_maximum(row, level) and not maximum_follows)
    between = (x for x in row.levels if start.fact.label.index < x.fact.label.index < index and x.kind == start.kind)
    if owes_maximum and not start.declared and any(each.declared for each in between):
        return
    text, nominal = start.fact.text, source.decibels - (start.tolerance or 0.0)
    if tolerance := _tolerance_of(row, start, level):
        summed = text if start.fact.quantity.joiner else f"{text} plus {tolerance:g} dB"
        yield from _steps(row, level, source._replace(decibels=nominal + tolerance), summed)
    if not (start.tolerance and owes_tolerance) or (start.assumed and not row.case.own(row.keys.tolerance)):
        yield from _steps(row, level, source._replace(decibels=nominal), text)


def _steps(row: Row, level: Level, source: Source, text: str) -> Iterator[Expected]:
    """What the vocabulary's relations make of a source, with each gain, duty cycle and loss that the row may mean."""
    keys, is_field, power = row.keys, source.kind == row.keys.field, row.inputs.power
    roles = {level.kind, *(list(keys.radiated)[:1] if _may_hold_gain(row, source.level, level) else ())}
    roles |= set(keys.radiated) if keys.radiated.keys() <= set(level.fact.words.split()) else set()  # "ERP/EIRP"
    gains: dict[float | None, str] = dict.fromkeys([None, *row.gains] if roles != {source.kind} else [None], "")
    if is_field or min(row.gains, default=0) < 0:
        gains.setdefault(0.0, "" if is_field else LOWER_GAIN)
    # A measured average is also corrected upwards, to the power while transmitting.
    duties = [] if source.level.averaged else [*row.duties, *(100 * 100 / each for each in row.duties)]
    losses = [each.number for each in filter(None, [row.inputs.facts.get(keys.loss)])]
    metres = (power and power.range and power.range.to(row.unit_of(keys.field_distance))) or keys.usual_range
    for (gain, caveat), duty, loss in product(gains.items(), [None, *duties], [*losses, 0.0]):
        given = {source.kind: source.decibels, keys.gain: gain, keys.duty: duty}
        stated = {key: number for key, number in given.items() if number is not None}
        slack = source.slack + _STEP_DIGITS_DB * (len(stated) - 1) + _FIELD_CONSTANT_DB * is_field
        for each in row.vocabulary.relations.worked_from({**stated, keys.field_distance: metres, keys.loss: loss}):
            if each.role in roles and each.used >= stated.keys():
                steps = " and ".join(dict.fromkeys(step.says for step in each.steps))
                found = _expected(level.fact, each.number, slack, f"{text}, {steps}," if steps else text)
                yield found._replace(caveat=caveat, is_rounded=is_field)


def _check_gains(row: Row) -> None:
    """A gain that is printed in two units, such as dBi and a number."""
    gains = [each for each in row.case.own(row.keys.gain) if not row.says("added_gain", each)]
    gains = [x for x in gains if x.dimension == "gain" and not x.quantity.joiner and (x.number > 0 or in_db(x))]
    for position, figure in enumerate(gains):
        sources = [each for each in reversed(gains[:position]) if each.unit is gains[0].unit is not figure.unit]
        expected = [_expected(figure, each.decibels, _STEP_DIGITS_DB, each.text) for each in sources]
        expected += [_expected(figure, 0.0, 0.0, "")._replace(caveat=LOWER_GAIN) for x in sources if x.decibels < 0]
        if follows(figure, expected) or not row.says("total", figure):  # a total gain holds that of the array
            row.log.check(figure, expected)


def _expected(figure: Fact, decibels: float, slack_db: float, source: str) -> Expected:
    assert figure.unit is not None
    unit, zero = figure.unit, 0 if figure.unit.decibels else 1
    number = unit.raised(zero, min(decibels - in_decibels(zero, unit), 3000))
    return Expected(number, unit.raised(number, slack_db) - number, source)


def _qualities(row: Row, level: Level) -> set[str]:
    """What is said of a power, such as "peak" or the number of its chain."""
    said = {mark for mark in _QUALITIES if row.says(mark, level) or (mark == "with_tune_up" and level.declared)}
    return said | {chain_of(level.fact.label, row.vocabulary)} - {""}


def _is_maximum(row: Row, level: Level) -> bool:
    return level.declared or level.fact.bracketed or row.says("maximum", level) or row.says("with_tune_up", level)


def _is_round(level: Level) -> bool:
    """A target is a whole or half decibel, and a measurement seldom is."""
    return in_db(level.fact) and not (2 * level.fact.number) % 1


def _tolerance_of(row: Row, source: Level, level: Level) -> float | None:
    """A power's own tolerance, or that of a column between it and a later power, which the reader left out."""
    if source.tolerance is not None or source.declared or not _stands_between(row, row.keys.tolerance, source, level):
        return source.tolerance
    columns = (x for x in row.case.own(row.keys.tolerance) if x.unit in (None, DECIBEL) and not x.quantity.joiner)
    return next((each.number for each in columns if each.number <= row.keys.usual_tolerance), None)


def _stands_between(row: Row, role: str, source: Level, level: Level) -> bool:
    return any(source.fact.label.index < each.label.index < level.fact.label.index for each in row.case.own(role))


def _may_hold_gain(row: Row, source: Level, level: Level) -> bool:
    """A "power" that is printed after the gain may be the EIRP."""
    return level.kind == source.kind == row.keys.conducted and _stands_between(row, row.keys.gain, source, level)
