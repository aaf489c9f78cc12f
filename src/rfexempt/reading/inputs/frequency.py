"""The frequency, channels or bands of a case."""

from dataclasses import replace

from rfexempt.language.units import Unit
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader, refused
from rfexempt.reading.inputs.open_units import with_units
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.words.vocabulary import words_of
from rfexempt.support.questions import Answer

_ONE_BAND = 1.2  # channels that lie within this factor are judged as the band that they span


def frequencies_of(reader: CaseReader) -> list[Fact]:
    """One for each band in which it transmits. Raises InputError."""
    role = reader.vocabulary.power.frequency
    unit = reader.unit_of(role)
    facts = [each for each in reader.stated(role) if each.rank != Rank.GENERAL]
    facts = [each for each in facts if not reader.says("receive", each) or reader.says("transmit", each)]
    facts = [each for each in facts if not _band_named(each, reader)] or [_as_meant(each, reader) for each in facts]
    facts = [each for each in facts if each.rank == facts[0].rank]
    facts = [each for each in facts if not each.subject.conflicts(reader.case.subject)] or facts
    if not facts:
        return []
    facts = [each for each in facts if each.unit] or facts
    facts = with_units(facts, (unit.symbol, "GHz") if facts[0].number < 100 else (unit.symbol,), reader, role)
    if len(facts) == 1 or any(each.to(unit) is None for each in facts):
        return facts[:1]
    if facts[0].rank == Rank.CELL:
        facts = _with_ends_joined(facts, reader)
    spans = {each: _span(each, unit, reader) for each in facts}
    points = [each for each in facts if not each.quantity.joiner]
    if facts[0].rank == Rank.CELL or reader.case.table.shape == Shape.PROSE:
        # The band is only the setting of the channel that was evaluated in it.
        facts = [
            x
            for x in facts
            if x in points
            or not any(x.cell is not p.cell and spans[x][0] <= spans[p][0] <= spans[x][1] for p in points)
        ]
    bands: list[list[Fact]] = []
    for each in sorted(facts, key=spans.__getitem__):
        if bands and spans[each][0] <= max(spans[x][1] for x in bands[-1]) * _ONE_BAND:
            bands[-1].append(each)
        else:
            bands.append([each])
    if (
        len(bands) > 1
        and reader.case.table.shape == Shape.ROWS
        and facts[0].rank == Rank.CELL
        and len({x.label for x in facts}) > 1
    ):
        hint = 'keep one figure, or give --column "HEADER=ignored" for one of the columns'
        raise refused(bands[1][0], f"disagrees with {bands[0][0]}", hint)
    return [_spanned(band, spans, unit, reader) for band in bands]


def _span(fact: Fact, unit: Unit, reader: CaseReader) -> tuple[float, float]:
    low, typed = fact.to(unit) or 0.0, fact.quantity
    other = reader.vocabulary.units.find(typed.second_unit or typed.unit)
    high = (
        other.convert(typed.second, unit)
        if other and other.dimension == unit.dimension and typed.joiner == "~"
        else low
    )
    return low, max(low, high)


def _with_ends_joined(facts: list[Fact], reader: CaseReader) -> list[Fact]:
    """A band in two columns."""
    low, high = facts[:2]
    if len(facts) != 2 or low.quantity.joiner or high.quantity.joiner or low.unit is not high.unit:
        return facts
    named = reader.says("low_end", low) and reader.says("high_end", high)
    unnamed = low.words == high.words and low.label.index + 1 == high.label.index
    if low.number < high.number and (named or unnamed):
        return [replace(low, quantity=low.quantity._replace(joiner="~", second=high.number))]
    return facts


def _spanned(band: list[Fact], spans: dict[Fact, tuple[float, float]], unit: Unit, reader: CaseReader) -> Fact:
    distinct = [
        each for each in band if not any(each.restates(x) and not x.quantity.joiner and x.unit is unit for x in band)
    ]
    low, high = min(spans[each][0] for each in distinct), max(spans[each][1] for each in distinct)
    if whole := next((each for each in distinct if spans[each] == (low, high)), None):
        return whole
    fact = distinct[0].valued(low, unit)
    fact = replace(fact, quantity=fact.quantity._replace(joiner="~", second=high))
    reader.warnings.append(f"The channels were judged as the band {fact.text}.")
    return fact


def _band_named(fact: Fact, reader: CaseReader) -> tuple[float, float] | None:
    """Outside a frequency's own cell, "2.4 GHz" is as likely the name of a band."""
    if fact.rank <= Rank.OPTION or fact.quantity.joiner:
        return None
    return next((band for band, names in reader.vocabulary.bands.items() if names.within(words_of(fact.text))), None)


def _as_meant(fact: Fact, reader: CaseReader) -> Fact:
    low, high = _band_named(fact, reader) or (0.0, 0.0)
    band = fact.valued(low, reader.unit_of(fact.role))
    band = replace(band, quantity=band.quantity._replace(joiner="~", second=high))
    answers = Answer("band", f"The band, taken as {band.text}"), Answer("itself", "That very frequency")
    text = f"Is {fact.text} the frequency, or the name of a band?"
    return band if reader.ask(slug("frequency", fact.text), fact, text, *answers) == "band" else fact
