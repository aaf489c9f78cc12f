"""The antenna gain, and the loss on the way to it."""

from dataclasses import replace

from rfexempt.language.quantities import Quantity
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader, refused, with_units
from rfexempt.support.questions import Answer

_ISOTROPIC, _LINEAR = "dBi", "linear"
_OF_ONE_LOSS = ("maximum", "least", "numbered", "label_words")  # words that do not make it another part's loss


def gain_of(reader: CaseReader) -> Fact | None:
    """Of a row's own gains the highest decides. Raises InputError."""
    role, facts = reader.vocabulary.power.gain, reader.stated(reader.vocabulary.power.gain)
    if not facts:
        return None
    if facts[0].rank > Rank.CELL:
        usable = [each for each in facts if each.dimension in ("gain", "level difference") or each.rank != Rank.GENERAL]
        nearest = [each for each in usable if each.rank == facts[0].rank != Rank.GENERAL]
        rows = {each.cell.place: [x for x in nearest if x.cell is each.cell] for each in nearest}
        gains = [gain for row in rows.values() for gain in _as_gains(row, reader)]
        total = _with_array_gain(gains, reader) if gains else None
        gains = [total] if total else [each for each in gains if not reader.says("added_gain", each)] or gains
        unlikely = [] if gains else [each for each in usable if each.dimension == "gain" and not each.quantity.joiner]
        gains.sort(key=lambda each: (each.unit is not reader.unit_of(role), -each.decibels))
        return reader.one_of(role, gains, unlikely)
    gains = _as_gains(facts, reader)
    own = [each for each in gains if not reader.says("added_gain", each)] or gains
    own.sort(key=lambda each: not (each.unit and each.unit.decibels))
    distinct = [each for n, each in enumerate(own) if not any(each.restates(other) for other in own[:n])]
    best = max(distinct, key=lambda each: each.decibels)
    if len(own) == len(distinct) == 2 and own[0].unit is not own[1].unit:
        reader.warnings.append(f"The gains {own[0].text} and {own[1].text} disagree. The higher was used.")
    return _with_array_gain(gains, reader) or best


def _as_gains(facts: list[Fact], reader: CaseReader) -> list[Fact]:
    gains = []
    for each in with_units(facts, (_ISOTROPIC, _LINEAR), reader, reader.vocabulary.power.gain):
        if each.dimension == "level difference":
            each = each.in_unit(reader.vocabulary.units.get(_ISOTROPIC))
            if not (reader.says("added_gain", each) or reader.says("logarithmic", each)):
                reader.warnings.append(f'The gain under "{each.label.text}" is in dB, which was read as dBi.')
        typed = each.quantity
        if each.dimension != "gain" or typed.sign in (">", "±"):
            raise refused(each, "is not one gain with its unit", "write dBi, dBd or linear after it")
        if typed.joiner or typed.sign:  # a range, a tolerance or an upper bound: its top
            each = replace(each, quantity=Quantity("", round(typed.top, 9), typed.unit))
        if each.unit and not each.unit.decibels and each.number <= 0:
            raise refused(each, "is out of bounds: it must be above zero")
        gains.append(each)
    return gains


def _with_array_gain(gains: list[Fact], reader: CaseReader) -> Fact | None:
    """An array or beamforming gain is added to the antennas' own, unless a total is printed."""
    added = [each for each in gains if reader.says("added_gain", each)]
    own = [each for each in gains if each not in added]
    parts = [each.decibels for each in own if not reader.says("total", each)]
    if not added or not parts:
        return None
    total = max(parts) + max(each.decibels for each in added)
    if total <= max(each.decibels for each in own) + 0.05:
        return None
    reader.warnings.append(f"The gain of {added[0]} was added to the antenna's.")
    return replace(own[0].valued(total, reader.vocabulary.units.get(_ISOTROPIC)), words=f"total {own[0].words}")


def loss_of(reader: CaseReader) -> Fact | None:
    """The losses of a row's different parts add up. One from elsewhere holds, unless the working leaves it out."""
    role = reader.vocabulary.power.loss
    unit, facts = reader.unit_of(role), [each for each in reader.nearest(role) if not reader.says("included", each)]
    if odd := [each for each in facts if each.dimension not in ("", unit.dimension) or each.quantity.joiner]:
        raise refused(odd[0], "is not one loss in dB")
    # A loss is also written as a negative gain, and one of "<3 dB" may be none.
    at_most = [each.valued(0, unit) for each in facts if each.quantity.sign == "<"]
    facts = [*(each.valued(abs(each.number), unit) for each in facts), *at_most]
    if not facts or facts[0].rank <= Rank.OPTION:
        facts = [each for each in facts if reader.says("total", each)] or facts
        kinds = {each: reader.vocabulary.without(each.label.words, *_OF_ONE_LOSS) for each in facts}
        parts = (reader.one_of(role, [x for x in facts if kinds[x] == kind]) for kind in dict.fromkeys(kinds.values()))
        return facts[0].valued(sum(each.number for each in parts if each), unit) if facts else None
    loss = reader.one_of(role, facts)
    answers = Answer("applies", "It lies before the antenna"), Answer("no", "It does not", True, True)
    applies = loss and reader.ask("loss", loss, f"Does the loss of {loss.text} apply?", *answers) == "applies"
    return loss if applies else None
