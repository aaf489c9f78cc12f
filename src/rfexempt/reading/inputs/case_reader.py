"""One case, read under one set of answers: its nearest facts, and questions about which holds and in what unit."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import permutations

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import Unreadable
from rfexempt.language.units import Unit
from rfexempt.reading.choices import Choices, slug
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.layout.model import Field, Record
from rfexempt.reading.words.vocabulary import NOTE, Phrases, Vocabulary
from rfexempt.support.errors import Fault, InputError, listed
from rfexempt.support.questions import MEND, Answer, Question

NONE = "none"
_MOST_ANSWERS = 8


@dataclass(eq=False)
class CaseReader:
    """`borrowed` are other transmitters' facts, for a case that the document leaves out of its evaluation.

    `results` gathers figures that turn out to be results, though their label could be an input's.
    """

    case: Case
    scope: FactScope
    choices: Choices
    borrowed: Sequence[Fact] = ()
    warnings: list[str] = field(default_factory=list)
    results: list[Fact] = field(default_factory=list)

    @property
    def vocabulary(self) -> Vocabulary:
        return self.scope.vocabulary

    def says(self, mark: str, fact: Fact) -> bool:
        return self.vocabulary.affirms(mark, fact.words)

    def ask(self, id: str, at: Fact | Field | Cell | Record, text: str, *answers: Answer, per_row: bool = False) -> str:
        place = at.cell.place if isinstance(at, Fact | Field) else at.place
        return self.choices.pick(Question(id, place, text, answers, per_row))

    def unit_of(self, role: str) -> Unit:
        return self.vocabulary.relations.units[role]

    def stated(self, role: str) -> list[Fact]:
        """All that speak of a role, the nearest first. An empty cell under its label is filled from nowhere else."""
        if own := self.case.own(role) or self._merged(role):
            return own
        facts = self.scope.facts_for(self.case, role)
        empty = (each.label for each in self.case.record.fields if self.vocabulary.is_empty(each.cell.text))
        if any(label.role == role and label.figures for label in empty):
            return [each for each in facts if each.rank <= Rank.HEADER]
        return sorted([*facts, *(each for each in self.borrowed if each.role == role)], key=lambda each: each.rank)

    def nearest(self, role: str) -> list[Fact]:
        facts = [each for each in self.stated(role) if each.rank != Rank.GENERAL]
        return [each for each in facts if each.rank == facts[0].rank]

    def _merged(self, role: str) -> list[Fact]:
        """Plain text loses a merge, and leaves the figure in one of its rows."""
        keys = self.vocabulary.power
        for each in self.case.record.fields if role in (keys.frequency, keys.distance, keys.gain) else ():
            if each.label.role == role and (sides := [own for own in self.beside(each) if own]):
                answers = [Answer(f"row-{n}", f"It is {own[0].text}", True, True) for n, own in enumerate(sides, 1)]
                text = f'Nothing stands under "{each.label.text}". Was the cell merged with another?'
                key = self.ask(slug("merged", role), each, text, Answer(NONE, "No"), *answers, per_row=True)
                return next((own for own, answer in zip(sides, answers, strict=True) if answer.key == key), [])
        return []

    def beside(self, empty: Field) -> Iterator[list[Fact]]:
        """The facts of each neighbour of an empty cell. One that cannot be read is reported by its own row."""
        for cell in empty.neighbours:
            with suppress(Unreadable):
                yield facts_in_cell(cell, empty.label, self.case.table.decimal_mark, self.vocabulary)

    def words_about_it(self, phrases: Phrases, in_prose: bool = True, under: str = "") -> list[Cell]:
        """Find the remarks in the row, and the sentences about its radio, that say one of these phrases.

        `under` is the role of a further column whose cells count as remarks.
        """
        fields = (x for x in self.case.record.fields if x.label.role in (NOTE, "", under) and not x.label.settled)
        remarks = [each.cell for each in fields if self.vocabulary.asserts(phrases, each.cell.text)]
        prose = self.scope.sentences_with(phrases) if in_prose else ()
        return [*remarks, *(cell for cell, subject in prose if not subject.conflicts(self.case.subject))]

    def one_of(self, role: str, facts: Sequence[Fact], unlikely: Sequence[Fact] = ()) -> Fact | None:
        """The one that holds, of several figures that a document gives for an input."""
        facts, values = [*facts, *_fractions(facts)], dict[str, Fact]()
        for each in (*facts, *unlikely):
            alike = (x for x in values.values() if x.quantity[3:5] == each.quantity[3:5])  # the same range or tolerance
            same = (each.restates(x) or each.text == x.text or each.to(x.unit) == x.number for x in alike)
            if not any(same) and (each in facts or len(values) < _MOST_ANSWERS):
                values[each.text.replace(" ", "").replace("<", "under").replace(">", "over").replace("±", "")] = each
        if len(values) < 2 and (facts or not values):
            return next(iter(values.values()), None)
        # Figures that are stated side by side are all true, as two antennas are. The working cannot drop one.
        provable = len({(each.cell.place, each.subject) for each in facts}) == len(facts) or len(facts) < 2
        answers = [Answer(k, f"{x.text}, as at {x.cell.place}", provable, x not in facts) for k, x in values.items()]
        if not facts:
            answers.insert(0, Answer(MEND, "The document does not give it"))
        name = role.replace("_", " ")
        text = f"The {name} could be {listed([each.text for each in values.values()], 'or')}. Which is it?"
        first = next(iter(values.values()))
        return values.get(self.ask("-".join([slug(role), *values]), first, text, *answers, per_row=True))


def _fractions(facts: Sequence[Fact]) -> Iterator[Fact]:
    """The text "1/2 cm" may list two lengths, or be half a centimetre. A fraction is in lowest terms, unlike "5/10"."""
    for top, bottom in permutations(facts, 2):
        one, other = round(top.number), round(bottom.number)
        could_be = top.cell is bottom.cell and 0 < one < other and math.gcd(one, other) == 1
        if could_be and bottom.unit and re.search(rf"(?<![\d.,/]){one} ?/ ?{other}(?![\d/]|[.,]\d)", top.cell.text):
            yield top.valued(round(one / other, 5), bottom.unit)


def refused(fact: Fact, message: str, hint: str = "") -> InputError:
    return InputError(Fault(fact.cell.place, f"{fact.quoted} {message}", hint))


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
        in_each_unit = (replace(other, unit=each) for each in units)
        return any(fact.restates(each) or each.restates(fact) for each in in_each_unit)
    return fact.restates(other) or other.restates(fact) or (fact.unit is other.unit and fact.number == other.number)
