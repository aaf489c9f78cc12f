"""One row or worksheet of a filing, with every figure that its working may have gone on from."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from rfexempt.language.quantities import Unreadable
from rfexempt.language.units import DECIBEL, Unit
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.levels import Level
from rfexempt.reading.layout.model import Field, Part, Shape, Table
from rfexempt.reading.proof.figures import Log
from rfexempt.reading.words.labels import Label, is_figure
from rfexempt.reading.words.mentions import mentions_in
from rfexempt.reading.words.vocabulary import IGNORED, RESULT, Vocabulary, words_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault

LOWER_GAIN = "It was worked with 0 dBi for a lower gain."
NOT_OF_EXPOSURE = "its table may not be one of exposure"
_USUAL_CHAINS = (2, 3, 4)


class Source(NamedTuple):
    """A power in decibels with its tolerance, as printed or as it should have been. `slack` is its unprinted digits."""

    level: Level
    kind: str
    decibels: float
    slack: float


class Offset(NamedTuple):
    """So many decibels that the document states and the reader did not apply, with the note for working that does."""

    decibels: float
    caveat: str


@dataclass(eq=False)
class Row:
    """A row that only `restates` a declared transmitter, as a table of results does, has that one's `inputs`.

    `sources` are the powers that its results may rest on. `shares` are our own figures for it over their limits.
    `implied` are inputs that it lacks and that the results of its table imply. It is `proved` once a result has
    followed from its inputs. `faults` are inputs that a rule set refuses.
    """

    case: Case
    inputs: Inputs
    scope: FactScope
    log: Log
    is_transmitter: bool
    restates: bool = False
    sources: list[Source] = field(default_factory=list)
    shares: list[float] = field(default_factory=list)
    implied: dict[str, Fact] = field(default_factory=dict)
    proved: bool = False
    faults: list[Fault] = field(default_factory=list)
    unconfirmed: dict[RuleSet, tuple[str, ...]] = field(default_factory=dict)

    @property
    def vocabulary(self) -> Vocabulary:
        return self.scope.vocabulary

    @property
    def in_prose(self) -> bool:
        return self.case.table.shape == Shape.PROSE

    @property
    def levels(self) -> Sequence[Level]:
        return self.inputs.power.levels if self.inputs.power else ()

    def unit_of(self, key: str) -> Unit:
        return self.vocabulary.relations.units[key]

    def says(self, mark: str, figure: Level | Fact) -> bool:
        return self.vocabulary.says(mark, (figure.fact if isinstance(figure, Level) else figure).words)

    def stated(self, key: str) -> list[Fact]:
        """The figures for an input in the row's own cells or, if it has none, in the rest of the document."""
        own = self.case.own(key)
        return own if own and not self.in_prose else self.scope.facts_for(self.case, key, every=True)

    @cached_property
    def gains(self) -> list[float]:
        """In dBi, the reader's first. One that the reader worked out from the powers cannot check them."""
        key = self.vocabulary.power.gain
        read = [each for each in [self.inputs.facts.get(key)] if each and each.role == key]
        facts = [*read, *(each for each in self.stated(key) if each.rank != Rank.GENERAL)]
        return list(dict.fromkeys(x for each in facts if (x := each.to(self.unit_of(key))) is not None))

    @cached_property
    def duties(self) -> list[float]:
        """In per cent, and less than all the time. A correction in dB is printed with either sign."""
        key, found = self.vocabulary.power.duty, []
        for each in filter(None, [self.inputs.facts.get(key), *self.stated(key)]):
            if each.unit is DECIBEL:
                found.append(100 * 10 ** (-min(abs(each.number), 100) / 10))
            else:
                found += [each.number, 100 * each.number] if each.bare else [each.number]
        return [each for each in dict.fromkeys(found) if 0 < each < 100]

    @cached_property
    def unknown_figures(self) -> list[Fact]:
        """The figures under headers that the reader does not know."""
        fields = (each for each in self.case.record.fields if each.label.role in ("", IGNORED) and each.label.figures)
        found = (figure_in(each, self.case.table, self.vocabulary) for each in fields if not each.label.settled)
        return [each for each in found if each]

    @property
    def is_of_exposure(self) -> bool:
        """Whether it surely belongs to the exposure calculation, and not to another part of a test report."""
        has_density = any(each.dimension == "power density" for each in self.case.own(RESULT))
        repeats_transmitter = self.levels and (has_density or self.case.own(self.vocabulary.power.distance))
        return bool(self.is_transmitter or self.restates or repeats_transmitter)

    @cached_property
    def assumptions(self) -> list[str]:
        """Each reason why the lab may have worked the row from other inputs than the reader's."""
        inputs, keys = self.inputs, self.vocabulary.power
        found = [] if self.is_of_exposure else [NOT_OF_EXPOSURE]
        found += [f'the column "{x.label.text}" is not known' for x in self.unknown_figures if not x.label.role]
        found += ["the row can be read in several ways"] if inputs.questions and not self.is_transmitter else []
        for fact in filter(None, [*inputs.frequencies, *inputs.distances, inputs.facts.get(keys.gain)]):
            rivals = [x for x in self.stated(fact.role) if x.rank < Rank.GENERAL and x.text != fact.text]
            if fact.rank > Rank.DOCUMENT or (fact.rank > Rank.HEADER and any(not x.restates(fact) for x in rivals)):
                found.append(f"the lab may not have used {fact}")
        return found

    @cached_property
    def offsets(self) -> list[Offset]:
        """Corrections that working may hold: an unknown column, a figure in dB in a sentence, or several chains."""
        found = []
        for each in (x for x in self.unknown_figures if x.number and not x.label.role):
            amounts = [each.number] if each.unit is DECIBEL else []
            amounts += [10 * math.log10(each.number)] if each.unit is None and each.number > 0 else []
            found += [Offset(sign * x, f"It follows if {each} is applied.") for x in amounts for sign in (1, -1)]
        if self.vocabulary.says("together", words_of(f"{self.case.name} {self.case.table.title}")):
            found += [Offset(10 * math.log10(x), f"It follows for {x} chains at once.") for x in _USUAL_CHAINS]
        return [] if self.restates else [*found, *_offsets_in_prose(self.scope)]


def product_sentences(scope: FactScope) -> list[str]:
    """The document's sentences, but for the regulator's and the paperwork."""
    return [each.text for own in scope.sentences.values() for each in own if each.part == Part.PRODUCT]


@lru_cache(maxsize=4)
def _offsets_in_prose(scope: FactScope) -> list[Offset]:
    """Only as additions: to take a tolerance off is a slip, and is not to be excused."""
    mentions = (x for each in product_sentences(scope) if "dB" in each for x in mentions_in(each, scope.vocabulary))
    amounts = dict.fromkeys(each.quantity.number for each in mentions if each.unit is DECIBEL)
    return [Offset(x, f"It follows if the {x:g} dB that a sentence states are added.") for x in amounts if 0 < x < 30]


def figure_in(own: Field, table: Table, vocabulary: Vocabulary) -> Fact | None:
    """The figure of a cell, whatever its column was taken for."""
    label, cell = replace(own.label, role=RESULT), own.cell
    with suppress(Unreadable):
        for fact in facts_in_cell(cell, label, table.decimal_mark, vocabulary)[:1] if is_figure(cell.text) else ():
            if not fact.quantity.joiner and (fact.unit or not fact.quantity.unit):
                return replace(fact, label=own.label)
    return None


def rows_merged_with(rows: Sequence[Row], at: int, label: Label) -> Iterator[Row]:
    """The row at `at`, and those beside it that its cell under a label may have been merged with.

    Plain text loses a merge, and leaves the figure in any one of its rows.
    """
    yield rows[at]
    for step in (1, -1):
        for n in range(at + step, len(rows) if step > 0 else -1, step):
            cell = next((each.cell for each in rows[n].case.record.fields if each.label is label), None)
            if cell is None or (cell.text and not (cell.continued and step > 0)):
                break
            yield rows[n]
