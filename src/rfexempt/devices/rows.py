"""Reading the rows of a table whose header has been resolved. Each row is read on its own, so rows can be streamed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rfexempt.devices.cells import FOOTNOTE, Printed, decimal_mark, figures_in
from rfexempt.devices.columns import Column, Reader, is_figure
from rfexempt.devices.doubts import doubt, doubtful_columns, remark_faults
from rfexempt.devices.gains import as_gain, choose_gain, gain_dbi
from rfexempt.devices.grids import Row
from rfexempt.devices.powers import Choice, choose_power
from rfexempt.devices.vocabulary import ANTENNA, CHANNEL, IGNORED, LABELS, NAME, NOTE, OUTPUTS, VERDICT, Vocabulary
from rfexempt.engine.device import ColumnReading, Entry, Transmitter
from rfexempt.language.quantities import Unreadable, normalised
from rfexempt.support.errors import Fault, InputError

UNKNOWN = "ignored, not recognised"
_IN_HERTZ = re.compile(r"\((\d[\d.]* ?[kMG]Hz)\)$")  # as in "Lowest (2402 MHz)"


@dataclass(frozen=True)
class RowReading:
    """The transmitter's name is "" if the row gives none. With any `faults`, it must not be evaluated."""

    cells: Row
    transmitter: Transmitter
    power: Choice | None
    warnings: tuple[str, ...]
    faults: tuple[Fault, ...]


@dataclass(frozen=True)
class Header:
    columns: tuple[Column, ...]
    decimal_mark: str
    vocabulary: Vocabulary

    @cached_property
    def doubtful(self) -> tuple[Column, ...]:
        return doubtful_columns(self.columns, self.vocabulary)

    def has(self, *roles: str) -> bool:
        return any(column.role in roles for column in self.columns)

    def readings(self, table: str = "") -> tuple[ColumnReading, ...]:
        """How each column is read."""
        return tuple(
            ColumnReading(table, each.header or f"column {each.index + 1}", each.role or IGNORED, self._meaning(each))
            for each in self.columns
            if each.header or each.figures
        )

    def _meaning(self, column: Column) -> str:
        if column.role in OUTPUTS:
            return f"printed {column.role}, not an input"
        if column.role in (IGNORED, ""):
            return "ignored" if column.role else UNKNOWN
        return column.role + (f" in {' and '.join(column.units)}" if column.units and column.is_input else "")

    def read(self, row: Row) -> RowReading:
        vocabulary, keys = self.vocabulary, self.vocabulary.power
        faults, warnings = self._shape_faults(row), list[str]()
        labels: dict[str, list[str]] = {role: [] for role in LABELS}
        entries: dict[str, Entry] = {}
        figures: dict[str, Printed] = {}
        powers, gains = list[Printed](), list[Printed]()
        for column, cell in zip(() if faults else self.columns, row, strict=False):
            role = column.role
            if role in labels and not vocabulary.is_empty(cell.text):
                labels[role].append(cell.text)
            if role == CHANNEL and not self.has(keys.frequency) and (named := _IN_HERTZ.search(normalised(cell.text))):
                entries[keys.frequency] = Entry(keys.frequency, named[1], cell.place, column.place)
            if not column.is_input or vocabulary.is_empty(cell.text):
                continue
            try:
                if cell.problem:
                    raise Unreadable(cell.problem)
                if FOOTNOTE.search(normalised(cell.text)):
                    warnings.append(f'The footnote to "{cell.text}" under "{column.header}" was not read.')
                if role in keys.levels or role == keys.tolerance:
                    powers += figures_in(cell, column, self.decimal_mark, vocabulary)
                    if role == keys.field and column.at:
                        at = figures_in(cell._replace(text=column.at), column, "", vocabulary)[0]
                        figures.setdefault(keys.field_distance, at)
                elif role == keys.gain:
                    gains += [
                        as_gain(x, vocabulary, warnings)
                        for x in figures_in(cell, column, self.decimal_mark, vocabulary)
                    ]
                elif not any(map(str.isdigit, cell.text)) or cell.text.count(",") + cell.text.count(";") > 1:
                    entries[role] = Entry(role, cell.text, cell.place, column.place)
                else:
                    for figure in self._one_each(figures_in(cell, column, self.decimal_mark, vocabulary), warnings):
                        figures[role] = self._settled(figures.get(role), figure)
            except Unreadable as error:
                faults.append(Fault(cell.place, f'under "{column.header}": {error.message}', error.hint))
        if gains:
            figures[keys.gain] = choose_gain(gains, vocabulary, warnings)
        entries |= {role: Entry(role, each.text, each.cell.place, each.column.place) for role, each in figures.items()}
        name, power = " ".join(dict.fromkeys(labels[NAME] or labels[CHANNEL])), None
        try:
            power = choose_power(powers, figures, name, vocabulary)
        except InputError as error:
            faults += error.faults
        if power:
            entries |= {entry.key: entry for entry in power.entries}
            warnings += power.warnings
            if keys.field not in entries:
                entries.pop(keys.field_distance, None)
            if not any(each.declared for each in power.levels):
                faults += remark_faults(self.columns, row, power, vocabulary)
                self._check_tune_up(row, faults, warnings)
            gain_db = gain_dbi(figures[keys.gain]) if gains else 0.0
            for column in (each for each in self.doubtful if each.index < len(row)):
                faults += doubt(column, row[column.index], power, gain_db, self.decimal_mark, vocabulary)
        place = row[0].place if not row[0].place.line else replace(row[0].place, label="")
        antenna = " ".join(dict.fromkeys(labels[ANTENNA]))
        transmitter = Transmitter(name, antenna, tuple(entries.values()), place, " ".join(labels[NOTE]))
        return RowReading(row, transmitter, power, tuple(warnings), tuple(faults))

    @cached_property
    def _tune_up(self) -> Column | None:
        return next((c for c in self.columns if c.is_input and self.vocabulary.says("with_tune_up", c.words)), None)

    def tune_up_lost(self, row: Row) -> Column | None:
        """The column of tune-ups, if the row has neither that nor its name: pasting empties a merged cell."""
        column, names = self._tune_up, [each.index for each in self.columns if each.role == NAME]
        if (
            column
            and column.figures
            and names
            and not any(cell.text for n, cell in enumerate(row) if n in (*names, column.index))
        ):
            return column
        return None

    def _check_tune_up(self, row: Row, faults: list[Fault], warnings: list[str]) -> None:
        """For a row that has no tune-up."""
        if column := self.tune_up_lost(row):
            hint = "if it was merged, repeat the figure; if there is no tune-up, write a dash"
            faults.append(
                Fault(row[min(column.index, len(row) - 1)].place, f'nothing stands under "{column.header}"', hint)
            )
        elif column := self._tune_up:
            warnings.append(f'Nothing stands under "{column.header}", so no tune-up was taken from it.')

    def _one_each(self, figures: list[Printed], warnings: list[str]) -> list[Printed]:
        """Channels listed in one cell are judged as the band that they span."""
        first = figures[0]
        if len(figures) == 1 or first.column.role != self.vocabulary.power.frequency:
            return figures
        if any(each.quantity.joiner or each.quantity.sign or each.unit is not first.unit for each in figures):
            return figures
        low, high = (pick(each.number for each in figures) for pick in (min, max))
        band = replace(first, quantity=first.quantity._replace(number=low, joiner="~", second=high))
        warnings.append(f'"{first.cell.text}" was judged as the band {band.text}.')
        return [band]

    def _settled(self, old: Printed | None, new: Printed) -> Printed:
        """One input that is printed twice, perhaps in two units."""
        keys = self.vocabulary.power
        if old is None or old.text == new.text:
            return new
        if new.column.role == keys.frequency and (old.unit is None) != (new.unit is None):
            return old if old.unit else new
        if new.column.role == keys.frequency and old.unit is new.unit and old.number < new.number:
            ends = self.vocabulary.says("low_end", old.column.words) and self.vocabulary.says(
                "high_end", new.column.words
            )
            if ends and not (old.quantity.joiner or new.quantity.joiner):
                return replace(old, quantity=old.quantity._replace(joiner="~", second=new.number))
        if old.unit and new.unit and old.unit.dimension == new.unit.dimension:
            try:
                band, point = (old, new) if old.quantity.joiner else (new, old)
                if band.quantity.joiner == "~" and not point.quantity.joiner and band.unit and point.unit:
                    if band.number <= point.unit.convert(point.number, band.unit) <= band.quantity.second:
                        return point
                elif new.restates(old):
                    finer = new.unit.convert(new.step, old.unit) < old.step and not old.unit.decibels
                    return new if finer and not new.unit.decibels else old
            except (ValueError, OverflowError):
                pass
        message = f'{new.text} disagrees with {old.text} under "{old.column.header}"'
        raise Unreadable(message, f'keep one figure, or give --column "HEADER={IGNORED}" for one of the columns')

    def _shape_faults(self, row: Row) -> list[Fault]:
        """Cells that have slipped sideways would be read under the wrong headers."""
        width = len(self.columns)
        if any(cell.text for cell in row[width:]):
            hint = "look for a separator inside a cell, such as a decimal comma, or give the column a header"
            return [Fault(row[width].place, f"the row has {len(row)} cells, and the header {width}", hint)]
        missing = [each for each in self.columns[len(row) :] if each.header]
        if missing:
            labels = [row[each.index].text for each in self.columns[: len(row)] if each.role in LABELS]
            # A name that ends in a number may have swallowed the cell after it.
            swallowed = any(each.is_input for each in missing) and any(is_figure(x.rpartition(" ")[2]) for x in labels)
            anchored = self.columns[0].role in LABELS and not any(map(is_figure, labels)) and not swallowed
            if not anchored and (labels or any(each.role not in (*LABELS, VERDICT) for each in missing)):
                hint = "give every row all its cells, even those that were merged"
                return [Fault(row[0].place, f"the row has {len(row)} cells, and the header {width}", hint)]
        return []


def resolve_header(reader: Reader, header: Row, sample: Sequence[Row]) -> Header:
    """`sample` is all the rows or, when streaming, the first of them."""
    columns = reader.columns(header, sample)
    return Header(columns, decimal_mark(sample, columns), reader.vocabulary)
