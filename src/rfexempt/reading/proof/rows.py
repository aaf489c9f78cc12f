"""One row or worksheet of a filing, with every figure that its working may have gone on from."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from rfexempt.language.quantities import Unreadable
from rfexempt.language.units import DECIBEL, Unit
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.levels import Level
from rfexempt.reading.layout.model import Field, Shape, Table
from rfexempt.reading.proof.figures import Log
from rfexempt.reading.words.labels import Label, is_figure
from rfexempt.reading.words.vocabulary import RESULT, Vocabulary

LOWER_GAIN = "It was worked with 0 dBi for a lower gain."


class Source(NamedTuple):
    """A power in decibels with its tolerance, as printed or as it should have been. `slack` is its unprinted digits."""

    level: Level
    kind: str
    decibels: float
    slack: float


class Row:
    def __init__(self, inputs: Inputs, scope: FactScope, log: Log, is_transmitter: bool) -> None:
        self.inputs, self.case, self.scope, self.log = inputs, inputs.case, scope, log
        self.is_transmitter = is_transmitter
        self.sources: list[Source] = []  # the powers that its results may rest on
        self.ratios: list[float] = []  # our own figures for it, over their limits
        self.implied: dict[str, Fact] = {}  # inputs that it lacks, and that the results of its table imply
        self.vocabulary, self.keys = self.scope.vocabulary, self.scope.vocabulary.power
        self.levels: Sequence[Level] = self.inputs.power.levels if self.inputs.power else ()
        self.in_prose = self.case.table.shape == Shape.PROSE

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
        facts = filter(None, [self.inputs.facts.get(self.keys.gain), *self.stated(self.keys.gain)])
        stated = (x.to(self.unit_of(x.role)) for x in facts if x.role == self.keys.gain and x.rank != Rank.GENERAL)
        return list(dict.fromkeys(each for each in stated if each is not None))

    @cached_property
    def duties(self) -> list[float]:
        """In per cent, and less than all the time. A correction in dB is printed with either sign."""
        facts = filter(None, [self.inputs.facts.get(self.keys.duty), *self.stated(self.keys.duty)])
        found = (100 * 10 ** (-min(abs(x.number), 100) / 10) if x.unit is DECIBEL else x.number for x in facts)
        return [each for each in dict.fromkeys(found) if 0 < each < 100]

    def assumptions(self, *but_for: str) -> list[str]:
        """Each reason why the lab may have used other inputs than the reader's, but for some that do not matter."""
        inputs = self.inputs
        found = ["the row can be read in several ways"] if inputs.questions and not self.is_transmitter else []
        for fact in filter(None, [*inputs.frequencies, *inputs.distances, inputs.facts.get(self.keys.gain)]):
            stated = (x for x in self.stated(fact.role) if x.rank < Rank.GENERAL and fact.rank > Rank.HEADER)
            has_rival = any(x.number != fact.number and not x.restates(fact) for x in stated)
            if fact.role not in but_for and (has_rival or fact.rank > Rank.DOCUMENT):
                found.append(f"the lab may not have used {fact}")
        return found


def figure_in(own: Field, table: Table, vocabulary: Vocabulary) -> Fact | None:
    """The figure of a cell, whatever its column was taken for."""
    label, cell = replace(own.label, role=RESULT), own.cell
    with suppress(Unreadable):
        for fact in facts_in_cell(cell, label, table.decimal_mark, vocabulary)[:1] if is_figure(cell.text) else ():
            if not fact.quantity.joiner and (fact.unit or not fact.quantity.unit):
                return replace(fact, label=own.label)
    return None


def rows_merged_with(rows: Sequence[Row], at: int, label: Label) -> Iterator[Row]:
    """The row at `at`, and those that its cell may be merged with. Plain text leaves the figure in any one of them."""
    yield rows[at]
    for step in (1, -1):
        for n in range(at + step, len(rows) if step > 0 else -1, step):
            cell = next((each.cell for each in rows[n].case.record.fields if each.label is label), None)
            if cell is None or (cell.text and not (cell.continued and step > 0)):
                break
            yield rows[n]
