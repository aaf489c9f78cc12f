"""Telling the user how each column was read, and where the inputs outside the tables were found."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rfexempt.engine.device import ColumnReading
from rfexempt.reading.facts.model import Rank
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.chains import chain_of
from rfexempt.reading.layout.model import Layout, Shape, Table
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import IGNORED, OUTPUTS, Vocabulary
from rfexempt.support.errors import counted

UNKNOWN = "ignored, not recognised"


def columns_of(layout: Layout, read: Sequence[Inputs], vocabulary: Vocabulary) -> tuple[ColumnReading, ...]:
    used = {each.case.table for each in read}
    lines: list[ColumnReading] = []
    for table in (each for each in layout if isinstance(each, Table)):
        label = f"{table.title} ({table.place})" if table.title else str(table.place)
        if table in used:
            lines += _columns(table, label, [each for each in read if each.case.table is table], vocabulary)
        elif table.shape == Shape.ROWS and any(each.figures for each in table.labels):
            weighed = table.has(*vocabulary.power.levels)
            meaning = "powers, held against the transmitters" if weighed else "not a transmitter table"
            lines.append(ColumnReading(label, "", IGNORED, meaning))
    return (*lines, *dict.fromkeys(_elsewhere(read)))


def _columns(table: Table, title: str, read: Sequence[Inputs], vocabulary: Vocabulary) -> Iterator[ColumnReading]:
    levels = vocabulary.power.levels
    deciding = Counter(each.power.level.fact.label.index for each in read if each.power)
    powers = [each for each in table.labels if each.role in levels or deciding[each.index]]
    for label in table.labels:
        meaning = _meaning(label, vocabulary)
        if label.role in levels and chain_of(label, vocabulary) and any(x.power and x.power.level.summed for x in read):
            meaning += ", added to the other chains"
        elif label in powers and len(powers) > 1:
            rows = f" in {counted(deciding[label.index], 'row')}" if len(deciding) > 1 else ""
            meaning += f", decides{rows}" if deciding[label.index] else ", does not decide"
        if (label.text or label.figures) and (table.shape == Shape.ROWS or label.figures):
            yield ColumnReading(title, label.text or f"column {label.index + 1}", label.role or IGNORED, meaning)


def _meaning(label: Label, vocabulary: Vocabulary) -> str:
    if label.role in OUTPUTS:
        return f"printed {label.role.replace('_', ' ')}, not an input"
    if label.role in (IGNORED, ""):
        return IGNORED if label.role else UNKNOWN
    return label.role + (f" in {' and '.join(label.units)}" if label.units and label.is_input else "")


def _elsewhere(read: Sequence[Inputs]) -> Iterator[ColumnReading]:
    for inputs in read:
        prose = inputs.case.table.shape == Shape.PROSE
        for key, fact in (*((x.role, x) for x in (*inputs.frequencies, *inputs.distances)), *inputs.facts.items()):
            if fact.rank > Rank.OPTION or (prose and fact.rank == Rank.CELL):
                yield ColumnReading(str(fact.cell.place), "", key, f"{key} of {fact.text}")
