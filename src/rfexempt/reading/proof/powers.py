"""Checking the powers of a row against each other: second units, tune-up sums, chains, duty cycle, EIRP and ERP.

A power is right if any usual step gives it from a power before it. It is an error only if one of the rules in
`_DERIVATIONS` is sure that it was worked from another, and it does not follow. Otherwise it is taken as an input.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from rfexempt.language.numbers import plain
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


def check_powers(row: Row) -> None:
    """Also leaves in `row.sources` the powers that the row's results may go on from."""
    _check_gains(row)
    for position, level in enumerate(row.levels):
        earlier = row.levels[:position][::-1]
        if earlier and not level.fact.quantity.joiner:
            _check_power(row, level, earlier)
        row.sources += _as_sources(row, level, earlier)
    _note_measurement_over_maximum(row)


def _check_power(row: Row, level: Level, earlier: Sequence[Level]) -> None:
    owed = next((found for rule in _DERIVATIONS if (found := list(rule(row, level, earlier)))), [])
    if follows(level.fact, owed):
        row.log.check(level.fact, owed)
        return
    usual = [x for source in row.sources[::-1] for x in _usual_steps(row, level, source)]
    usual += [
        each._replace(number=level.fact.unit.raised(each.number, offset.decibels), caveat=offset.caveat)
        for each, offset in product(owed[:1], row.offsets)
        if level.fact.unit
    ]
    if not (owed or has_digits(level.fact, 3)):  # a declared 6 dBm is no rounding of a measured 5.3
        usual = [each._replace(slack=0.0) for each in usual if abs(each.number - level.fact.number) <= each.slack]
    if follows(level.fact, usual):
        row.log.check(level.fact, usual)
    elif owed and _has_unknown_step(row, level, earlier):
        row.log.skip(level.fact, "a column that is not known stands before it")
    elif row.log.check(level.fact, owed):
        for each in (x for x in earlier[::-1] if has_digits(level.fact, 2) and level.agrees(x.decibels, x)):
            row.log.causes[level.fact] = f"The printed figure is {each}, with nothing added."


def _as_sources(row: Row, level: Level, earlier: Sequence[Level]) -> Iterator[Source]:
    """The power as it should have been, and as it is printed."""
    fact, slack = level.fact, _hidden_db(level)
    worked = row.log.worked.get(fact)
    if worked is not None and fact.unit and (worked > 0 or fact.unit.decibels):
        yield Source(level, level.kind, in_decibels(worked, fact.unit) + (level.tolerance or 0.0), slack)
    yield Source(level, level.kind, level.top, slack)
    if worked is not None and _may_hold_gain(row, earlier[0], level) and abs(level.top - earlier[0].top) > 0.1:
        yield Source(level, next(iter(row.vocabulary.power.radiated)), level.top, slack)


def _total_of_chains(row: Row, level: Level, earlier: Sequence[Level]) -> Iterator[Expected]:
    """The first total after the powers of several chains."""
    alike = _of_its_kind(level, earlier)
    chains = {chain_of(each.fact.label, row.vocabulary): each for each in reversed(alike)}
    parts = [each for chain, each in chains.items() if chain]
    is_first_total = row.says("total", level) and not any(row.says("total", each) for each in alike)
    declared_apart = row.says("with_tune_up", level) and not all(each.declared for each in parts)
    if len(parts) > 1 and is_first_total and not declared_apart:
        total = 10 * math.log10(sum(10 ** (each.decibels / 10) for each in parts))
        text = f"The sum of {' and '.join(each.fact.text for each in parts)}"
        for tolerance in dict.fromkeys([0.0, parts[0].tolerance or 0.0]):
            yield from _steps(row, level, Source(parts[0], level.kind, total + tolerance, _hidden_db(parts[0])), text)


def _in_another_unit(row: Row, level: Level, earlier: Sequence[Level]) -> Iterator[Expected]:
    """The same power again, as milliwatts are after dBm. Each power is converted once into each unit."""
    fact, own, alike = level.fact, _qualities(row, level), _of_its_kind(level, earlier)
    others = [each for each in alike if each.fact.unit is not fact.unit]
    converted = [each for each in alike if each.fact.unit is fact.unit]
    twins = [each for each in others if each.fact.cell is fact.cell or each.fact.words == fact.words]
    if len(converted) >= len(others) or row.in_prose:
        return
    if not twins and not (in_db(fact) and any(in_db(each.fact) for each in alike)):
        twins = [x for x in others if own <= _qualities(row, x) | ({"with_tune_up"} if x.declared else set())]
    for source in _sources_of(row, twins[:1]):
        tolerance = source.level.tolerance or 0.0
        if tolerance and level.tolerance is None and _is_maximum(row, level):
            yield _expected(fact, source.decibels, source.slack, _with_tolerance_text(source.level, tolerance))
        else:
            yield _expected(fact, source.decibels - tolerance, source.slack, source.level.fact.text)


def _time_average(row: Row, level: Level, earlier: Sequence[Level]) -> Iterator[Expected]:
    """A power after the duty cycle in the row, or one that is headed as averaged."""
    keys, bursts = row.vocabulary.power, [each for each in _of_its_kind(level, earlier) if not each.averaged]
    if not (row.duties and bursts and row.case.own(keys.duty)) or row.says("measured", level):
        return
    after_duty = _stands_between(row, keys.duty, bursts[0], level) and not row.says("peak", level)
    declared_apart = level.declared and not any(each.declared for each in bursts)
    if (level.averaged or after_duty) and not declared_apart and level.kind != keys.field:
        for source in _sources_of(row, bursts[:1]):
            # A measured average is corrected upwards to the power while transmitting.
            duty_db = math.copysign(10 * math.log10(row.duties[0] / 100), level.top - source.decibels)
            start = source.decibels - (level.tolerance or 0.0)
            text = f"{source.level.fact.text}, with the duty cycle,"
            yield _expected(level.fact, start + duty_db, source.slack + _STEP_DIGITS_DB, text)


def _tune_up_maximum(row: Row, level: Level, earlier: Sequence[Level]) -> Iterator[Expected]:
    """A maximum after a target and its tolerance. A round maximum above a measurement was declared, not worked."""
    alike = _of_its_kind(level, earlier)
    if not alike or level.tolerance is not None or not _is_maximum(row, level) or row.in_prose:
        return
    nominal = next((each for each in alike if _tolerance_of(row, each, level) is not None), None)
    if nominal is None or _qualities(row, level) - _qualities(row, alike[0]) - {"with_tune_up"}:
        return
    is_target = bool(nominal.fact.quantity.joiner) or row.says("target", nominal)
    covers = _is_round(level) and not _is_round(nominal) and not is_target and level.top >= nominal.decibels
    named = level.declared or level.fact.bracketed or row.says("with_tune_up", level)
    is_measurement = not named and in_db(level.fact) and not _is_round(level) and _is_round(nominal)
    if not (covers or is_measurement or (nominal.tolerance is None and row.says("measured", nominal))):
        tolerance = _tolerance_of(row, nominal, level) or 0.0
        text = _with_tolerance_text(nominal, tolerance)
        yield _expected(level.fact, nominal.decibels + tolerance, _hidden_db(nominal), text)


def _of_another_kind(row: Row, level: Level, earlier: Sequence[Level]) -> Iterator[Expected]:
    """The first EIRP after a conducted power, the first ERP after that, or the power for a field strength."""
    keys, last, gain = row.vocabulary.power, earlier[0], row.inputs.facts.get(row.vocabulary.power.gain)
    chains = sum(bool(chain_of(each.fact.label, row.vocabulary)) for each in earlier) > 1
    peak_and_average = row.says("peak", level) != row.says("peak", last) and any(
        row.says("average", each) for each in (level, last)
    )
    may_stand_apart = (
        _of_its_kind(level, earlier),
        last.kind == keys.field and keys.field_distance not in _field_range(row),
        last.kind != keys.field and row.says("measured", level),
        last.kind == keys.conducted and gain and gain.rank > Rank.HEADER and len(row.gains) > 1,
        last.kind == keys.conducted and gain and gain.rank > Rank.DOCUMENT,
        level.declared and _is_round(level) and not any(each.declared for each in earlier),
        chains and not any(row.says("total", each) or each.declared for each in earlier),
        not row.duties and (peak_and_average or level.averaged > any(each.averaged for each in earlier)),
    )
    for source in () if any(may_stand_apart) else row.sources[::-1]:
        yield from _usual_steps(row, level, source)


# The first rule that gives any figure says what a power was worked from.
_DERIVATIONS: tuple[Callable[[Row, Level, Sequence[Level]], Iterator[Expected]], ...] = (
    _total_of_chains,
    _in_another_unit,
    _time_average,
    _tune_up_maximum,
    _of_another_kind,
)


def _usual_steps(row: Row, level: Level, source: Source) -> Iterator[Expected]:
    """All that a power may rightly be if it goes on from a source. It may not pass over a declared maximum."""
    start, index = source.level, level.fact.label.index
    maximum_follows = row.in_prose or any(x.declared and x.fact.label.index > index for x in row.levels)
    is_radiated = level.kind != source.kind and not maximum_follows
    owes_maximum = level.tolerance is None and (is_radiated or level.declared or row.says("with_tune_up", level))
    owes_tolerance = owes_maximum or (level.tolerance is None and _is_maximum(row, level) and not maximum_follows)
    between = (x for x in row.levels if start.fact.label.index < x.fact.label.index < index and x.kind == start.kind)
    if owes_maximum and not start.declared and any(each.declared for each in between):
        return
    text, tolerance = start.fact.text, _tolerance_of(row, start, level) or 0.0
    nominal = source.decibels - (start.tolerance or 0.0)
    if tolerance:
        yield from _steps(
            row, level, source._replace(decibels=nominal + tolerance), _with_tolerance_text(start, tolerance)
        )
    from_elsewhere = start.assumed and not row.case.own(row.vocabulary.power.tolerance)
    if not (start.tolerance and owes_tolerance) or from_elsewhere:
        yield from _steps(row, level, source._replace(decibels=nominal), text)


def _steps(row: Row, level: Level, source: Source, text: str) -> Iterator[Expected]:
    """What the vocabulary's relations make of a source, with each gain, duty cycle and loss that the row may mean."""
    keys, eirp = row.vocabulary.power, next(iter(row.vocabulary.power.radiated))
    roles = {level.kind, eirp} if _may_hold_gain(row, source.level, level) else {level.kind}
    gains: dict[float | None, str] = dict.fromkeys([*row.gains, None], "")
    if source.kind == keys.field or min(row.gains, default=0) < 0:
        gains.setdefault(0.0, "" if source.kind == keys.field else LOWER_GAIN)
    duties = [] if source.level.averaged else [*row.duties, *(100 * 100 / each for each in row.duties)]
    losses = [each.number for each in filter(None, [row.inputs.facts.get(keys.loss)])]
    order = [*duties, None] if level.averaged else [None, *duties]
    for (gain, caveat), duty, loss in product(gains.items(), order, [*losses, 0.0]):
        given = {source.kind: source.decibels, keys.gain: gain, keys.duty: duty}
        stated = {key: number for key, number in given.items() if number is not None}
        slack = source.slack + _STEP_DIGITS_DB * (len(stated) - 1) + _FIELD_CONSTANT_DB * (source.kind == keys.field)
        at = {keys.field_distance: keys.usual_range} | _field_range(row)
        for each in row.vocabulary.relations.worked_from({**stated, **at, keys.loss: loss}):
            if each.role in roles and each.used >= stated.keys():
                steps = " and ".join(dict.fromkeys(step.says for step in each.steps))
                found = _expected(level.fact, each.number, slack, f"{text}, {steps}," if steps else text, caveat)
                yield found._replace(is_rounded=source.kind == keys.field)


def _check_gains(row: Row) -> None:
    """A gain that is printed in two units, such as dBi and a number."""
    gains = [each for each in row.case.own(row.vocabulary.power.gain) if not row.says("added_gain", each)]
    gains = [x for x in gains if x.dimension == "gain" and not x.quantity.joiner and (x.number > 0 or in_db(x))]
    for position, figure in enumerate(gains):
        sources = [each for each in reversed(gains[:position]) if each.unit is not figure.unit]
        if not sources or figure.unit is gains[0].unit:
            continue
        expected = [_expected(figure, each.decibels, _hidden_gain_db(each), each.text) for each in sources]
        expected += [_expected(figure, 0.0, 0.0, "", LOWER_GAIN)] if sources[0].decibels < 0 else []
        expected += [
            _expected(figure, sources[0].decibels + each.decibels, _STEP_DIGITS_DB, "", each.caveat)
            for each in row.offsets
        ]
        is_total = row.says("total", figure) and not any(row.says("total", each) for each in sources)
        if follows(figure, expected) or not is_total:
            row.log.check(figure, expected)


def _note_measurement_over_maximum(row: Row) -> None:
    """This is no slip of arithmetic, but one of the two figures is wrong."""
    for level in (x for x in row.levels if row.says("measured", x) and not x.declared and not row.says("peak", x)):
        alike = [x for x in row.levels if x.declared and (x.kind, x.averaged) == (level.kind, level.averaged)]
        top = max(alike, key=lambda each: each.top, default=None)
        if top and level.top > top.top + top.spread and level.fact not in row.log.worked and not row.log.wrong:
            row.log.report(NOTE, level.fact, top.fact.text, f"It is more than the declared maximum, {top}.")


def _expected(figure: Fact, decibels: float, slack_db: float, source: str, caveat: str = "") -> Expected:
    assert figure.unit is not None
    unit, zero = figure.unit, 0 if figure.unit.decibels else 1
    number = unit.raised(zero, min(decibels - in_decibels(zero, unit), 3000))
    return Expected(number, unit.raised(number, slack_db) - number, source, caveat)


def _of_its_kind(level: Level, others: Sequence[Level]) -> list[Level]:
    return [each for each in others if each.kind == level.kind]


def _sources_of(row: Row, levels: Sequence[Level]) -> list[Source]:
    return [each for each in row.sources[::-1] if each.level in levels and each.kind == each.level.kind]


def _qualities(row: Row, level: Level) -> set[str]:
    """What its header says of a power, such as "peak" or the number of its chain."""
    return {mark for mark in _QUALITIES if row.says(mark, level)} | {chain_of(level.fact.label, row.vocabulary)} - {""}


def _is_maximum(row: Row, level: Level) -> bool:
    return level.declared or level.fact.bracketed or row.says("maximum", level) or row.says("with_tune_up", level)


def _is_round(level: Level) -> bool:
    """A target is a whole or half decibel, and a measurement seldom is."""
    return in_db(level.fact) and not (2 * level.fact.number) % 1


def _tolerance_of(row: Row, source: Level, level: Level) -> float | None:
    """A power's own tolerance, or that of a column between it and a later power, which the reader left out."""
    if source.tolerance is not None or source.declared:
        return source.tolerance
    keys, low, high = row.vocabulary.power, source.fact.label.index, level.fact.label.index
    columns = (x for x in row.case.own(keys.tolerance) if x.unit in (None, DECIBEL) and not x.quantity.joiner)
    return next((x.number for x in columns if low < x.label.index < high and x.number <= keys.usual_tolerance), None)


def _with_tolerance_text(level: Level, tolerance: float) -> str:
    return level.fact.text if level.fact.quantity.joiner else f"{level.fact.text} plus {plain(tolerance)} dB"


def _field_range(row: Row) -> dict[str, float]:
    """The distance at which a field strength was measured, by its key, if the document gives one."""
    key, power = row.vocabulary.power.field_distance, row.inputs.power
    metres = power.range.to(row.unit_of(key)) if power and power.range else None
    return {key: metres} if metres else {}


def _stands_between(row: Row, role: str, source: Level, level: Level) -> bool:
    return any(source.fact.label.index < each.label.index < level.fact.label.index for each in row.case.own(role))


def _may_hold_gain(row: Row, source: Level, level: Level) -> bool:
    """A "power" that is printed after the gain may be the EIRP."""
    keys = row.vocabulary.power
    return level.kind == source.kind == keys.conducted and _stands_between(row, keys.gain, source, level)


def _has_unknown_step(row: Row, level: Level, earlier: Sequence[Level]) -> bool:
    """Whether a correction that the reader does not know may have been added since the power before."""
    low, high = earlier[0].fact.label.index, level.fact.label.index
    roles = ("", row.vocabulary.power.loss) if earlier[0].kind == level.kind else ("",)
    labels = (each.label for each in row.case.record.fields if low < each.label.index < high)
    return any(each.figures and each.role in roles for each in labels)


def _hidden_db(level: Level) -> float:
    """How far digits that were not printed could move a power. A whole number is taken as exact."""
    return level.spread / 2 if level.fact.step < 1 and (in_db(level.fact) or has_digits(level.fact, 2)) else 0.0


def _hidden_gain_db(gain: Fact) -> float:
    half_step = min(gain.step, 0.02 if in_db(gain) else 0.01) / 2
    return half_step if in_db(gain) else 10 * math.log10(1 + half_step / gain.number)
