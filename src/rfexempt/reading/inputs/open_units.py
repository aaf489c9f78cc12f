"""A figure whose label gives it no unit, or two."""

from collections.abc import Sequence
from dataclasses import replace

from rfexempt.language.units import Unit
from rfexempt.reading.choices import slug
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.support.errors import listed
from rfexempt.support.questions import Answer


def with_units(facts: Sequence[Fact], symbols: Sequence[str], reader: CaseReader, role: str) -> list[Fact]:
    """`symbols` are the units that such a figure may be in. The figure printed again says which, or else we ask."""
    units = [reader.vocabulary.units.get(each) for each in symbols]
    done: list[Fact] = []
    for fact in facts:
        offered = [unit for each in fact.label.units if (unit := reader.vocabulary.units.find(each))]
        offered = [each for each in offered if each.dimension == units[0].dimension] or units
        if fact.number <= 0 or fact.quantity.joiner == "±":
            offered = [each for each in offered if each.decibels][:1] or offered
        others = [*done, *facts[len(done) + 1 :]]
        if fact.unit is not None or fact.quantity.unit:
            # Under "Gain (dBi)", the 40 of "40 (16 dBi)" is the linear gain.
            spelt_out = [each for each in others if each.cell is fact.cell and not each.bare and each.unit is fact.unit]
            twins = [each for each in units if fact.bare and any(fact.in_unit(each).restates(x) for x in spelt_out)]
            done.append(fact.in_unit(twins[0]) if twins else fact)
            continue
        others += [x for x in reader.scope.facts_for(reader.case, role) if x.unit and Rank.CELL < x.rank < Rank.GENERAL]
        echoed = [unit for unit in offered if any(_echoes(fact.in_unit(unit), each, units) for each in others)]
        offered = echoed or offered
        if role == reader.vocabulary.power.gain:  # the severer first, for rules under which the gain decides nothing
            offered.sort(key=lambda unit: -fact.in_unit(unit).decibels)
        answers = [Answer(each.symbol, f"It is {fact.in_unit(each).text}", provable=True) for each in offered]
        named = listed([each.key for each in answers], "or")
        text = f'"{fact.cell.text}" under "{fact.label.text}" could be in {named}. Which is it?'
        key = reader.ask(slug("unit", fact.label.text), fact, text, *answers) if len(answers) > 1 else answers[0].key
        done.append(fact.in_unit(reader.vocabulary.units.get(key)))
    return done


def _echoes(fact: Fact, other: Fact, units: Sequence[Unit]) -> bool:
    if other.unit is None:  # two bare columns: only one way round do they agree
        return any(
            fact.restates(replace(other, unit=each)) or replace(other, unit=each).restates(fact) for each in units
        )
    return fact.restates(other) or other.restates(fact) or (fact.unit is other.unit and fact.number == other.number)
