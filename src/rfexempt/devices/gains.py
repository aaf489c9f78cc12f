"""Choosing the one antenna gain that a row declares, among all the columns that give it."""

from collections.abc import Sequence
from dataclasses import replace

from rfexempt.devices.cells import Printed
from rfexempt.devices.powers import in_decibels
from rfexempt.devices.vocabulary import Vocabulary
from rfexempt.language.quantities import Unreadable


def as_gain(figure: Printed, vocabulary: Vocabulary, warnings: list[str]) -> Printed:
    """Raises Unreadable."""
    if figure.quantity.unit == "dB":
        unit = vocabulary.units.get("dBi")
        figure = replace(figure, unit=unit, quantity=figure.quantity._replace(unit=unit.symbol))
        if not vocabulary.says("added_gain", figure.column.words):
            warnings.append(f'The gain under "{figure.column.header}" is in dB, which was read as dBi.')
    if figure.unit is None or figure.unit.dimension != "gain" or figure.quantity.joiner or figure.quantity.sign:
        raise Unreadable(f'"{figure.cell.text}" is not one gain with its unit', "write dBi, dBd or linear after it")
    if not figure.unit.decibels and figure.number <= 0:
        raise Unreadable(f'"{figure.cell.text}" is out of bounds: it must be above zero')
    return figure


def gain_dbi(figure: Printed) -> float:
    assert figure.unit is not None
    return in_decibels(figure.number, figure.unit)


def choose_gain(figures: Sequence[Printed], vocabulary: Vocabulary, warnings: list[str]) -> Printed:
    """The highest decides. An array or beamforming gain is added to the antennas' own."""
    added = [each for each in figures if vocabulary.says("added_gain", each.column.words)]
    own = [each for each in figures if each not in added]
    parts = [each for each in own if not vocabulary.says("total", each.column.words)]
    best = (own or added)[0]
    for other in (own or added)[1:]:
        too_large = abs(gain_dbi(best)) >= 1000  # to convert; the engine refuses it
        if best.unit is not other.unit and (too_large or other.restates(best)):
            continue
        if best.unit is not other.unit and (best.column.words == other.column.words or len(own) == 2):
            warnings.append(f"The gains {best.text} and {other.text} disagree. The higher was used.")
        best = max(best, other, key=gain_dbi)
    if added and parts and (total := max(map(gain_dbi, parts)) + max(map(gain_dbi, added))) > gain_dbi(best) + 0.05:
        warnings.append(f'The gain under "{added[0].column.header}" was added to the antenna\'s.')
        unit = vocabulary.units.get("dBi")
        return replace(best, unit=unit, quantity=best.quantity._replace(number=round(total, 9), unit=unit.symbol))
    return best
