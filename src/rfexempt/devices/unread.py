"""Answering for the tables and lines of a file that were not read as transmitters.

What might hold a power is a fault, since the rest of the file could pass without it.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rfexempt.devices.doubts import could_be_power, names_a_tolerance, stated_dbm
from rfexempt.devices.finding import Block, looks_like_row
from rfexempt.devices.grids import Cell
from rfexempt.devices.rows import Header, RowReading
from rfexempt.devices.vocabulary import CHANNEL, IGNORED, OUTPUTS, Vocabulary
from rfexempt.language.quantities import normalised
from rfexempt.language.units import FIELD_STRENGTH
from rfexempt.support.errors import Fault

SETTLE = f'say what a column holds with --column "HEADER=INPUT", or --column "HEADER={IGNORED}"'
_HERTZ = re.compile(r"\d ?[kMG]Hz", re.IGNORECASE)
_POWER = re.compile(r"\d ?(?:dBm|mW)\b", re.IGNORECASE)
_WORDS_IN_A_ROW = 12


def _highest(rows: Iterable[RowReading], field_strength: bool = False) -> float:
    """Of the powers, or else of the field strengths: their decibels cannot be compared."""
    levels = (row.power.deciding for row in rows if row.power)
    alike = (x for x in levels if x.printed.unit and (x.printed.unit.dimension == FIELD_STRENGTH) == field_strength)
    return max((level.top for level in alike), default=float("-inf"))


@dataclass
class Unread:
    """`rows` are all that were read."""

    rows: Sequence[RowReading]
    vocabulary: Vocabulary
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def within(self, block: Block, header: Header) -> None:
        """The lines and columns that were left out of a transmitter table."""
        for line in block.passed_over:
            if looks_like_row(line.text):
                self._lost_row(line)
            elif self.vocabulary.units.find(line.text.strip("()[] ")):
                hint = "repeat the whole header, or write the unit in each cell"
                self.faults.append(Fault(line.place, f'the unit "{line.text}" stands among the rows', hint))
            else:
                self.warnings.append(f'{line.place}: "{line.text[:80]}" was not read as a row.')
        for each in (each for each in header.columns if each.figures and not each.role):
            named = f'The figures under "{each.header}" were not read: {SETTLE}.'
            self.warnings.append(named if each.header else f"{each.place}: figures with no header were not read.")
        if block.continued:
            self.warnings.append(f"The table at {block.continued} has no header, and was read under the one before it.")

    def prose(self, lines: Iterable[Cell]) -> None:
        bare = any(row.power and not row.power.deciding.declared for row in self.rows)
        highest = _highest(self.rows)
        for line in lines:
            text, stated = normalised(line.text[:500]), stated_dbm(line.text)
            tune_up = names_a_tolerance(text, self.vocabulary)
            if stated is None and tune_up and bare:
                advice = f'If the power lacks it, give --set "{self.vocabulary.power.tolerance}=... dB".'
                self.warnings.append(f'{line.place}: The tolerance in "{line.text[:80]}" was not added. {advice}')
            elif stated is not None and stated > highest + 0.1 and (tune_up or _HERTZ.search(text)):
                if len(text.split()) <= _WORDS_IN_A_ROW and "," in text and not re.search("[:=]", text):
                    self._lost_row(line)
                else:
                    self.warnings.append(f'{line.place}: "{line.text[:80]}" names a higher power than any row.')

    def _lost_row(self, line: Cell) -> None:
        hint = "separate its cells as in the other rows, or remove it"
        self.faults.append(Fault(line.place, "this looks like a row, but is all in one cell", hint))

    def table(self, block: Block, header: Header) -> None:
        keys, columns = self.vocabulary.power, header.columns
        if block.lookup or any(each.settled == "header" and each.role == IGNORED for each in columns):
            return
        figures = [each for each in columns if each.figures]
        unknown = [each for each in figures if each.header and not each.role]
        channels = {each.header for each in figures if each.role == CHANNEL}
        suspects = [each for each in figures if could_be_power(each, self.vocabulary)]
        if unknown and header.has(keys.frequency) and header.has(keys.distance):
            suspects += unknown
        if len(channels) > 1 and not header.has(keys.frequency):  # a column of powers for each channel
            suspects += [each for each in figures if each.role == CHANNEL]
        if suspects:
            self.faults.append(Fault(suspects[0].place, "this table has no column that is known as a power", SETTLE))
        elif header.has(*keys.levels) and self._is_higher([header.read(row) for row in block.rows]):
            column = next(each for each in columns if each.role in keys.levels)
            message = "this table was taken for product information, but it holds a higher power than any row"
            hint = f'add a distance to it to have it judged, or leave it out with --column "{column.header}={IGNORED}"'
            self.faults.append(Fault(column.place, message, hint))
        elif self._looks_like_transmitters(block, header):
            self.warnings.append(f"The table at {block.place} has figures, and was not read as transmitters.")

    def _is_higher(self, rows: Sequence[RowReading]) -> bool:
        return any(_highest(rows, kind) > _highest(self.rows, kind) + 0.1 for kind in (False, True))

    def _looks_like_transmitters(self, block: Block, header: Header) -> bool:
        """A cover, a revision history or a list of antennas does not."""
        keys = self.vocabulary.power
        unknown = sum(each.figures and not each.role for each in header.columns)
        names_power = any(_POWER.search(normalised(cell.text[:200])) for row in block.rows for cell in row)
        if header.has(*OUTPUTS):
            return False
        return header.has(*keys.levels) or names_power or unknown > (0 if header.has(keys.frequency) else 2)
