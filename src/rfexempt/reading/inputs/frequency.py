"""The frequency, channels or bands of a case."""

from collections.abc import Sequence
from dataclasses import replace

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import Quantity
from rfexempt.language.units import MEGAHERTZ, Unit
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.sentences import is_scope_of_standard
from rfexempt.reading.inputs.case_reader import CaseReader, refused, with_units
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.subjects import Band, can_use
from rfexempt.reading.words.vocabulary import CHANNEL, NAME, words_of
from rfexempt.rulesets.model import NamedBand
from rfexempt.support.questions import Answer

_ONE_BAND = 1.2  # channels that lie within this factor are judged as the band that they span


def frequencies_of(reader: CaseReader) -> list[Fact]:
    """One for each band in which it transmits. Raises InputError."""
    role = reader.vocabulary.power.frequency
    unit = reader.unit_of(role)
    facts = _candidates(reader)
    if not facts:
        return [_uplink(cell, bands, reader) for cell, bands in _bands_named(reader)]
    facts = [each for each in facts if each.unit] or facts
    facts = with_units(facts, (unit.symbol, "GHz") if facts[0].number < 100 else (unit.symbol,), reader, role)
    if len(facts) == 1 or any(each.to(unit) is None for each in facts):
        return facts[:1]
    if facts[0].rank == Rank.CELL:
        facts = _with_ends_joined(facts, reader)
    spans = {each: each.span(unit) for each in facts}
    points = [each for each in facts if not each.quantity.joiner]
    if facts[0].rank == Rank.CELL or reader.case.table.shape == Shape.PROSE:
        # The band is only the setting of the channel that was evaluated in it.
        pairs = ((band, point) for band in facts for point in points if band.cell is not point.cell)
        settings = [band for band, point in pairs if spans[band][0] <= spans[point][0] <= spans[band][1]]
        facts = [each for each in facts if each in points or each not in settings]
    bands: list[list[Fact]] = []
    for each in sorted(facts, key=spans.__getitem__):
        if bands and spans[each][0] <= max(spans[x][1] for x in bands[-1]) * _ONE_BAND:
            bands[-1].append(each)
        else:
            bands.append([each])
    in_own_cells = facts[0].rank == Rank.CELL and reader.case.table.shape == Shape.ROWS
    if len(bands) > 1 and in_own_cells and len({each.label for each in facts}) > 1:
        hint = 'keep one figure, or give --column "HEADER=ignored" for one of the columns'
        raise refused(bands[1][0], f"disagrees with {bands[0][0]}", hint)
    return [_spanned(band, spans, unit, reader) for band in bands]


def _candidates(reader: CaseReader) -> list[Fact]:
    """Find the nearest frequencies that can be this transmitter's."""
    role, case = reader.vocabulary.power.frequency, reader.case
    facts = [each for each in reader.stated(role) if each.rank != Rank.GENERAL]
    facts = [each for each in facts if not reader.says("receive", each) or reader.says("transmit", each)]
    if facts and facts[0].rank > Rank.OPTION:
        named = [band.uplink for _, bands in _bands_named(reader) for band in bands if band.downlink]
        facts = [each for each in facts if not is_scope_of_standard(each) and _suits_radio(each, named, reader)]
        # A frequency with a label of its own is the product's. One in passing prose may be anything's.
        labelled = [x for x in facts if x.label.index >= 0 or x.rank == Rank.HEADER or _is_caption(x, reader)]
        facts = labelled if any(not _band_named(each, reader) for each in labelled) else facts
    exact = [each for each in facts if not _band_named(each, reader)]
    facts = exact or ([] if facts and _bands_named(reader) else [_as_band(each, reader) for each in facts])
    facts = [each for each in facts if each.rank == facts[0].rank]
    return [each for each in facts if not each.subject.conflicts(case.subject)] or facts


def _is_caption(fact: Fact, reader: CaseReader) -> bool:
    return fact.cell.text == reader.case.table.caption or reader.case.table.shape == Shape.PROSE


def _suits_radio(fact: Fact, named: Sequence[Band], reader: CaseReader) -> bool:
    """Whether the transmitter's kind of radio, and any band in its name, can have this frequency."""
    subject = reader.case.subject.within(reader.scope.heading_of(reader.case))
    if fact.dimension != "frequency":
        return True
    low, high = fact.span(reader.unit_of(fact.role))
    meets = (any(low <= top and bottom <= high for bottom, top in bands) for bands in (subject.bands, named) if bands)
    return can_use(subject.radios, (low, high), reader.vocabulary) and all(meets)


def _bands_named(reader: CaseReader) -> list[tuple[Cell, tuple[NamedBand, ...]]]:
    """Find the names of bands in the row, or else in its section, title or sentence, each with what it may mean."""
    case, role = reader.case, reader.vocabulary.power.frequency
    own = [each.cell for each in case.record.fields if each.label.role == role]
    if not own:  # an empty cell under "Frequency" is a gap, and a name does not fill it
        own = [each.cell for each in case.record.fields if each.label.role in (NAME, CHANNEL)]
        own += [Cell(text, case.record.place) for text in (case.name, case.record.section, case.table.title)]
        own += [each.cell for each in case.own(*reader.vocabulary.power.levels) if case.table.shape == Shape.PROSE]
    for cell in own:
        if mentions := reader.vocabulary.named_bands.find(cell.text[:200]):
            return [(cell._replace(text=cell.text[each.start : each.end]), each.bands) for each in mentions]
    return []


def _uplink(cell: Cell, bands: Sequence[NamedBand], reader: CaseReader) -> Fact:
    role, by_key = reader.vocabulary.power.frequency, {slug(each.id): each for each in bands}
    answers = tuple(Answer(key, f"{each.id}, {each.uplink_text}") for key, each in by_key.items())
    band = by_key[reader.ask(slug("name", cell.text), cell, f'Which band is "{cell.text}"?', *answers)]
    typed = Quantity("", band.uplink[0], MEGAHERTZ.symbol, "~" * (band.uplink[1] > band.uplink[0]), band.uplink[1])
    by_name = all(each.named_bands for each in reader.vocabulary.rulesets)
    if not by_name:
        reader.warnings.append(f'"{cell.text}" was taken as {band.uplink_text}.')
    label = Label(-1, cell.text, cell.place, role)
    return Fact(role, label, cell, typed, MEGAHERTZ, 0.1, rank=Rank.HEADER, written=band.id * by_name)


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
    points = [each for each in band if not each.quantity.joiner and each.unit is unit]
    distinct = [each for each in band if not any(map(each.restates, points))]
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


def _as_band(fact: Fact, reader: CaseReader) -> Fact:
    low, high = _band_named(fact, reader) or (0.0, 0.0)
    band = replace(fact, unit=MEGAHERTZ, quantity=Quantity("", low, MEGAHERTZ.symbol, "~", high))
    reader.warnings.append(f'"{fact.text}" was taken as the band {band.text}.')
    return band
