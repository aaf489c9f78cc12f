"""Choosing the one power that a row declares, among all the columns that give it."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rfexempt.devices.cells import Printed
from rfexempt.devices.columns import Column
from rfexempt.devices.vocabulary import Vocabulary, words_of
from rfexempt.engine.device import Entry
from rfexempt.language.numbers import plain, with_unit
from rfexempt.language.units import DECIBEL, FIELD_STRENGTH, Unit
from rfexempt.support.errors import Fault, InputError

_SLACK_DB = 0.02
_FAR_FIELD_DB = 90 + 10 * math.log10(30)  # EIRP = (E d)² / 30, from dBµV/m and metres to dBm


@dataclass(frozen=True, eq=False)
class Level:
    """A power or field strength in decibels. `tolerance` is still to be added to it.

    `declared` marks a maximum, as against a measurement. `averaged` marks one that includes the duty cycle.
    `assumed` marks a figure that is a maximum only in that a column of tolerances was added to it.
    """

    printed: Printed
    decibels: float
    tolerance: float | None = None
    declared: bool = False
    averaged: bool = False
    assumed: bool = False

    @property
    def top(self) -> float:
        return self.decibels + (self.tolerance or 0.0)

    @property
    def spread(self) -> float:
        """The last printed digit, in decibels."""
        figure = self.printed
        if figure.unit and figure.unit.decibels:
            return min(figure.step, 0.1)
        return 10 * math.log10(1 + figure.step / figure.number)

    def agrees(self, decibels: float, other: "Level") -> bool:
        return abs(self.decibels - decibels) <= self.spread + other.spread / 2 + _SLACK_DB

    def __str__(self) -> str:
        added = f" plus {plain(self.tolerance)} dB" if self.tolerance and not self.printed.quantity.joiner else ""
        return f'{self.printed.text} under "{self.printed.column.header}"{added}'


@dataclass(frozen=True)
class Choice:
    """`levels` are all that the row prints, from left to right. `entries` replace the row's own of the same key."""

    levels: tuple[Level, ...]
    deciding: Level
    entries: tuple[Entry, ...]
    warnings: tuple[str, ...]


def in_decibels(number: float, unit: Unit) -> float:
    """Against the base unit of the dimension. Raises ValueError."""
    scale = 20 if unit.dimension == FIELD_STRENGTH else 10
    return (number if unit.decibels else scale * math.log10(number)) + scale * math.log10(unit.scale)


def _refused(figure: Printed, message: str, hint: str = "") -> InputError:
    return InputError(Fault(figure.cell.place, f'"{figure.cell.text}" under "{figure.column.header}" {message}', hint))


def _level(figure: Printed, vocabulary: Vocabulary) -> Level:
    typed, unit, words = figure.quantity, figure.unit, figure.column.words
    wanted = FIELD_STRENGTH if figure.column.role == vocabulary.power.field else "power"
    if unit is None or unit.dimension != wanted:
        cause = f'is in "{typed.unit}", which is not a unit of {wanted}' if typed.unit else "has no unit"
        role = vocabulary.power.conducted if figure.column.role == vocabulary.power.tolerance else figure.column.role
        raise _refused(figure, cause, f'put it in the header, or give --column "{figure.column.header}={role} UNIT"')
    if typed.sign:
        raise _refused(figure, "is not one figure", "give the maximum")
    if typed.joiner == "~":  # a tune-up range, whose top is the maximum
        if typed.second < typed.number or vocabulary.units.find(typed.second_unit or typed.unit) is not unit:
            raise _refused(figure, "is not a range from low to high in one unit", "give the maximum")
        figure = replace(figure, quantity=typed._replace(number=typed.second, joiner=""))
    elif typed.joiner and (
        not unit.decibels or typed.second < 0 or vocabulary.units.find(typed.second_unit or "dB") not in (unit, DECIBEL)
    ):
        raise _refused(figure, "needs its tolerance in dB, on a figure in decibels", "or give the maximum alone")
    if (not unit.decibels and figure.number <= 0) or abs(in_decibels(figure.number, unit)) > 1000:
        raise _refused(figure, "is out of bounds for a power")
    bare = vocabulary.says("without_tune_up", words)
    nominal = vocabulary.says("target", words) and not vocabulary.says("including", words)
    declared = bool(typed.joiner) or (vocabulary.says("with_tune_up", words) and not bare and not nominal)
    averaged = vocabulary.says("with_duty_cycle", words) and not bare
    return Level(
        figure, in_decibels(figure.number, unit), typed.second if typed.joiner == "±" else None, declared, averaged
    )


def _is_tolerance(figure: Printed, figures: Sequence[Printed], vocabulary: Vocabulary) -> bool:
    """A tune-up column may hold the tolerance or the whole power, whatever its header says."""
    typed, words, keys = figure.quantity, figure.column.words, vocabulary.power
    if typed.sign == "±":
        return True
    if typed.joiner or figure.bracketed:
        return False
    if figure.column.role == keys.tolerance:
        return figure.unit is None or figure.unit.dimension != "power"
    rest = vocabulary.marks["with_tune_up"].sub("", words).split()
    if not words or rest not in ([], ["up"]) or not (figure.unit and figure.unit.decibels):
        return False
    others = [each for each in figures if each.column is not figure.column and each.column.role == keys.conducted]
    if not others or not 0 <= typed.number <= keys.usual_tolerance:
        return False
    if vocabulary.says("tolerance", words):
        return True
    if _level(others[0], vocabulary).decibels > typed.number:
        hint = f'give --column "{figure.column.header}={keys.tolerance} dB" if it is a tolerance'
        raise _refused(figure, "could be a tolerance or a power", hint)
    return False


def _with_tolerance(levels: list[Level], tolerance: Printed, vocabulary: Vocabulary) -> list[Level]:
    """Add a tolerance that has its own column to the figures that do not include it yet."""

    def says(mark: str, level: Level) -> bool:
        return vocabulary.says(mark, level.printed.column.words)

    def is_maximum(level: Level) -> bool:
        return says("maximum", level) or says("including", level)

    def follows(level: Level) -> bool:
        return level.printed.column.index > tolerance.column.index

    amount = tolerance.number
    # "Tune-up power" with a tolerance after it is the nominal figure.
    nominal = [x for x in levels if x.declared and x.tolerance is None and not (is_maximum(x) or follows(x))]
    levels = [replace(each, tolerance=amount) if each in nominal else each for each in levels]
    targets = [each for each in levels if says("target", each) and not each.declared]
    bases = targets or [each for each in levels if not each.declared]
    declared_db = max((each.top for each in levels if each.declared), default=-math.inf)
    if not targets and any(says("measured", each) and each.decibels <= declared_db for each in bases[:1]):
        return levels  # a measurement under the declared maximum lies within the tolerance already
    done = []
    for level in levels:
        if level in bases:
            first = bases[0]
            twin = level is first or abs(level.decibels - first.decibels) < abs(
                level.decibels - first.decibels - amount
            )
            summed = level.agrees(first.decibels + amount, first) or (is_maximum(level) and follows(level))
            included = summed and not twin
            level = replace(
                level, declared=True, tolerance=None if included else amount, assumed=not (targets or included)
            )
        done.append(level)
    return done


def _highest(levels: Sequence[Level], duty_db: float, vocabulary: Vocabulary, warnings: list[str]) -> Level:
    def height(level: Level) -> float:
        return level.top - (duty_db if level.averaged else 0.0)

    best = max(levels, key=lambda level: (round(height(level), 9), level.declared, not level.averaged))
    for other in levels:  # a figure that is only another one rounded gives way to it
        near = height(best) - height(other) <= best.spread / 2 + 1e-9
        if (
            near
            and (other.declared or not best.declared)
            and other.spread < best.spread + 0.1
            and best.tolerance is None
        ):
            in_db = other.printed.unit is not None and other.printed.unit.decibels > 0
            if in_db or other.spread < best.spread:
                best = other if height(best) - height(other) < 0.25 and not other.averaged else best
                break
    for other in levels:
        gap = height(best) - height(other) - best.spread - other.spread - _SLACK_DB
        same_words = other.printed.column.words == best.printed.column.words
        lower_end = vocabulary.says("low_end", other.printed.column.words)
        if (
            gap > 0
            and not lower_end
            and ((other.declared and not other.assumed) or (same_words and other.declared == best.declared))
        ):
            warnings.append(f"{other} disagrees with {best}. The higher was used.")
    return best


def chain_of(column: Column, vocabulary: Vocabulary) -> str:
    """The number or letter of the chain that a column of powers is for, if any."""
    found = re.search(rf"{vocabulary.marks['chain'].pattern} (\d|[a-d])\b(?! \d\b| [a-d]\b)", column.words)
    return found[1] if found and not vocabulary.says("total", column.words) else ""


def _all_chains(levels: Sequence[Level], vocabulary: Vocabulary) -> float | None:
    """The power of the chains together, in decibels, unless the row prints it."""
    chains: dict[str, float] = {}
    for level in levels:
        if chain := chain_of(level.printed.column, vocabulary):
            chains[chain] = max(level.top, chains.get(chain, level.top))
    return 10 * math.log10(sum(10 ** (each / 10) for each in chains.values())) if len(chains) > 1 else None


def choose_power(
    figures: Sequence[Printed], others: Mapping[str, Printed], name: str, vocabulary: Vocabulary
) -> Choice | None:
    """`figures` are from the power and tune-up columns; `others` are the row's other inputs. Raises InputError."""
    keys, warnings = vocabulary.power, list[str]()
    tolerances = [each for each in figures if _is_tolerance(each, figures, vocabulary)]
    for each in tolerances:
        if each.number < 0 or each.quantity.sign in ("<", ">") or not (each.unit and each.unit.decibels):
            settle = f'--column "{each.column.header}='
            hint = f'give {settle}{keys.tolerance} dB" for a tolerance, or {settle}{keys.conducted} dBm" for a power'
            raise _refused(each, "is not a tolerance in dB", hint)
    kinds: dict[str, list[Level]] = {}
    for each in figures:
        if each not in tolerances:
            role = keys.conducted if each.column.role == keys.tolerance else each.column.role
            kinds.setdefault(role, []).append(_level(each, vocabulary))
    if not kinds:
        return None
    tolerance = max(tolerances, key=lambda each: each.number, default=None)

    def decibels(key: str) -> float | None:
        figure = others.get(key)
        if figure is None or figure.unit is None or (not figure.unit.decibels and figure.number <= 0):
            return None
        return in_decibels(figure.number, figure.unit)

    duty, gain, loss = decibels(keys.duty), decibels(keys.gain), decibels(keys.loss) or 0.0
    duty_db = 0.0 if duty is None else duty - 20
    order = [key for key in keys.levels if key in kinds]
    if tolerance:
        kinds[order[0]] = _with_tolerance(kinds[order[0]], tolerance, vocabulary)
        in_dbm = tolerance.unit and tolerance.unit.dimension == "power" and not tolerance.quantity.sign
        if in_dbm and len(kinds[order[0]]) == 1 and kinds[order[0]][0].decibels <= tolerance.number:
            warnings.append(
                f'The figure under "{tolerance.column.header}" was added as a tolerance, but may be a maximum.'
            )
        for n, level in enumerate(kinds[order[0]]):
            if level.tolerance is not None and level.tolerance != tolerance.number:
                warnings.append(f"The tolerance {tolerance.text} disagrees with {level}. The higher was used.")
                kinds[order[0]][n] = replace(level, tolerance=max(level.tolerance, tolerance.number))
    key = order[0]
    best = _highest(kinds[key], duty_db, vocabulary, warnings)
    extra: list[Entry] = []
    for other in order[1:]:
        rival = _highest(kinds[other], duty_db, vocabulary, warnings)
        top = best.top + (duty_db if rival.averaged and not best.averaged else 0.0)
        if other == keys.field:
            if (range_db := decibels(keys.field_distance)) is None:
                continue
            eirp = rival.top + 2 * (range_db - 30) - _FAR_FIELD_DB
        else:
            eirp = rival.top + in_decibels(0, vocabulary.units.get(keys.radiated[other]))
        if key != keys.conducted:
            top += in_decibels(0, vocabulary.units.get(keys.radiated[key]))
        elif gain is not None:
            top += gain - loss
        elif other != keys.field:
            gain = eirp - top + loss + (0.0 if rival.declared else max(0.0, _unsaid(kinds[key], best, rival)))
            extra.append(Entry(keys.gain, f"{plain(round(gain, 6))} dBi", rival.printed.cell.place))
            warnings.append(f"The gain is not given, so it was worked out from {rival} and {best}.")
            continue
        if eirp - top > best.spread + rival.spread + 3 * _SLACK_DB:
            warnings.append(f"{rival} is more than follows from {best}. The higher was used.")
            if key == keys.conducted and gain is None:
                extra.append(Entry(keys.gain, "0 dBi", rival.printed.cell.place))
            key, best = other, rival
    figure, place = best.printed, best.printed.cell.place
    text = with_unit(plain(figure.number, 15), figure.quantity.unit)
    total = _all_chains(kinds[key], vocabulary) if key != keys.field else None
    if total is not None and total > best.top + 0.1:
        if vocabulary.says("together", words_of(name)):
            text = f"{plain(round(total - (best.tolerance or 0.0), 6), 15)} dBm"
            warnings.append("The powers of the chains were added, since the row's name says that they work together.")
        else:
            warnings.append("The highest chain decides. If the chains transmit at once, add a column with their total.")
    entries = [Entry(key, text, place), *extra]
    if best.declared:  # even a tolerance of nothing is stated, so that --set cannot add one again
        entries.append(Entry(keys.tolerance, f"{plain(best.tolerance or 0.0, 15)} dB", place))
    if best.averaged:
        entries.append(Entry(keys.duty, "100 %", place))
    elif (
        duty_db < 0
        and vocabulary.says("average", figure.column.words)
        and not vocabulary.says("burst", figure.column.words)
    ):
        warnings.append(f'The duty cycle was applied to "{figure.column.header}". Leave it out if that includes it.')
    levels = sorted((level for each in kinds.values() for level in each), key=lambda level: level.printed.column.index)
    return Choice(tuple(levels), best, tuple(entries), tuple(warnings))


def _unsaid(levels: Sequence[Level], best: Level, radiated: Level) -> float:
    """The tune-up that a radiated figure lacks if it stands before the maximum, and so goes with the measurement."""
    maximum_at = min((each.printed.column.index for each in levels if each.declared), default=0)
    return best.top - levels[0].decibels if radiated.printed.column.index < maximum_at else 0.0
