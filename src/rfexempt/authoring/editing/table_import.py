"""Taking a grid from a spreadsheet, a document or pasted text into a rule file, with its source."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rfexempt.authoring.editing.revision import Revision
from rfexempt.documents.formats import open_document
from rfexempt.documents.model import Cell
from rfexempt.engine.checks.tables import recalculated
from rfexempt.language.numbers import plain
from rfexempt.language.units import Unit
from rfexempt.language.yaml_editing import Figure, Step
from rfexempt.reading.reprints.printed_figures import Printed, printed_figure, stated_units
from rfexempt.reading.reprints.printed_grids import PrintedGrid, printed_grids
from rfexempt.reading.reprints.tables import axis_unit, matched
from rfexempt.rulesets.model import UNCONFIRMED, Axis, Grid, RuleSet
from rfexempt.rulesets.sections import DERIVED_MARK
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, InputError, Place, counted, listed, named_place, suggest

Parts = dict[tuple[Step, ...], Any]
_LAYOUT = "it needs a row of headings such as 5 mm and 10 mm, and under it rows that each start with their own"


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """What a printed table does not say. Whatever is left empty is kept from the old grid, or told from the units.

    `source` is a title, or a key under "sources". `numbers` picks among several tables, from 1.
    """

    rows_by: str = ""
    columns_by: str = ""
    read_rows: str = ""
    read_columns: str = ""
    beyond: str = ""
    unit: str = ""
    clause: str = ""
    source: str = ""
    basis: str = ""
    summary: str = ""
    numbers: tuple[int, ...] = ()
    transpose: bool = False
    encoding: str | None = None


def with_table(
    revision: Revision, name: str, data: bytes, file: str, options: TableOptions
) -> tuple[Revision, list[str]]:
    """Add the grid `name`, or replace its keys and cells. Also returns notes for the user. Raises RfexemptError."""
    ruleset = revision.build()
    old = ruleset.names.get(name)
    if old is not None and not isinstance(old, Grid):
        raise InputError(Fault(None, f'"{name}" is not a grid', "choose another name"))
    document = open_document(data, file, options.encoding)
    parts = _chosen(printed_grids(document, ruleset.units), options.numbers, file)
    if strays := [cell for part in parts for cell in part.strays]:
        hint = "each row and column needs one figure as its heading"
        raise InputError(*(Fault(x.place, f'"{x.text}" cannot be read as a heading', hint) for x in strays))
    importer = _Importer(ruleset, old, options)
    parts = [importer.upright(part) for part in parts]
    fields = importer.fields(parts, revision.entry("tables", name)["columns"]["keys"] if old else ())
    if old and revision.is_amendment:
        fields["replace",] = True
    revision, source = _with_source(revision, options.source, file, data)
    said = {"clause": options.clause, "summary": options.summary, "basis": options.basis}
    if not old:
        said = {"clause": name, "summary": f"The table in {_base_name(file)}.", "basis": UNCONFIRMED} | _given(said)
    cited: Parts = {(key,): text for key, text in _given(said | {"source": source}).items()}
    return revision.set_parts("tables", name, cited | fields), [*document.notes, *importer.notes]


def with_recalculated(revision: Revision, name: str) -> Revision:
    """Restate the rows of a grid that its own formula no longer gives."""
    ruleset = revision.build()
    if not isinstance(grid := ruleset.names.get(name), Grid) or not any(grid.cell_formulas()):
        grids = [each.id for each in ruleset.names.values() if isinstance(each, Grid) and any(each.cell_formulas())]
        raise InputError(Fault(None, f'{ruleset.id} has no grid "{name}" with a formula', suggest(name, grids)))
    parts: Parts = {}
    for (key, *cells), old in zip(recalculated(ruleset, grid), grid.cells, strict=True):
        if [cell.removesuffix(DERIVED_MARK) for cell in cells] != [cell.text for cell in old]:
            parts["cells", key] = list(map(Figure, cells))
    return revision.set_parts("tables", name, parts)


def _given(fields: dict[str, str]) -> dict[str, str]:
    return {key: text for key, text in fields.items() if text}


def _base_name(file: str) -> str:
    return re.split(r"[/\\]", file)[-1]


def _with_source(revision: Revision, title: str, file: str, data: bytes) -> tuple[Revision, str]:
    if title in revision.sections()["sources"]:
        return revision, title
    digits, name = hashlib.sha256(data).hexdigest()[:12], _base_name(file)
    key = f"table-{digits[:8]}"
    return revision.set_source(key, f"{title or name} ({f'from {name}, ' * bool(title)}SHA-256 {digits})"), key


def _chosen(found: list[PrintedGrid], numbers: Sequence[int], file: str) -> list[PrintedGrid]:
    if not found:
        raise InputError(Fault(named_place(file), "holds no two-way table of figures", _LAYOUT))
    if (numbers or len(found) == 1) and all(1 <= number <= len(found) for number in numbers):
        return [found[number - 1] for number in numbers or [1]]
    sizes = [f"{counted(len(each.rows), 'row')} by {counted(len(each.columns), 'column')}" for each in found]
    others = tuple(Fault(each.place, f"table {n}: {sizes[n - 1]}") for n, each in enumerate(found[:20], 1))
    hint = "choose one with --number, and repeat that for a table that is printed in parts"
    raise InputError(Fault(named_place(file), f"holds {counted(len(found), 'table')}", hint, related=others))


def _has_decimal_commas(part: PrintedGrid) -> bool:
    cells = [*(each.cell for each in (*part.rows, *part.columns)), *(cell for row in part.cells for cell in row)]
    return any(re.search(r"\d,(?!\d{3}\b)\d|\b0,\d", cell.text) for cell in cells)


class _Importer:
    """Turns printed grids into the fields of one table of a rule file. `notes` say what it had to assume."""

    def __init__(self, ruleset: RuleSet, old: Grid | None, options: TableOptions) -> None:
        self.ruleset, self.old, self.options = ruleset, old, options
        self.by = [options.rows_by, options.columns_by]
        self.axes: list[Axis | None] = [old.rows, old.columns] if old else [None, None]
        for at, (by, axis) in enumerate(zip(self.by, self.axes, strict=True)):
            self.by[at] = ruleset.inputs[by].id if by in ruleset.inputs else by or (axis.by.text if axis else "")
            if by and self.by[at] not in ruleset.names:
                raise InputError(Fault(None, f'{ruleset.id} has no input or value "{by}"', suggest(by, ruleset.names)))
            self.axes[at] = axis if axis and axis.by.text == self.by[at] else None
        self.notes: list[str] = []

    def upright(self, part: PrintedGrid) -> PrintedGrid:
        """The printed grid, transposed if its headings then fit the axes' units or the old headings better."""

        def fit(way: PrintedGrid) -> int:
            score = 0
            for headings, by, axis in zip((way.rows, way.columns), self.by, self.axes, strict=True):
                kind = axis_unit(self.ruleset, by).dimension if by else None
                score += sum(1 if x.unit.dimension == kind else -100 for x in headings if x.unit and kind)
                score += len(matched(headings, way, axis, self.ruleset)) if axis else 0
            return score

        if self.options.transpose or fit(part.transposed()) > fit(part):
            self.notes.append("Rows and columns were exchanged.")
            return part.transposed()
        return part

    def fields(self, parts: list[PrintedGrid], old_keys: Sequence[Any]) -> Parts:
        options, first = self.options, parts[0]
        self.by[1] = self.by[1] or self._selector(first.columns, [], "--columns-by", first.place)
        taken = axis_unit(self.ruleset, self.by[1]).dimension
        unit = self._cell_unit(first, taken)
        spare = [each for each in first.named if each.dimension not in (taken, unit.dimension)]
        self.by[0] = self.by[0] or self._selector(first.rows, spare, "--rows-by", first.place)
        cells: dict[tuple[float, float], str] = {}
        keys: list[dict[float, Any]] = [{}, {}]
        for part in parts:
            rows, columns = (self._keys(part, at, old_keys if at else (), keys[at]) for at in (0, 1))
            for row, line in zip(rows, part.cells, strict=True):
                for column, cell in zip(columns, line, strict=True):
                    if cell.text.strip("-–— ") or cell.doubt:
                        text = self._figure(printed_figure(cell, self.ruleset.units), cell, part, unit)
                        if cells.setdefault((row, column), text) != text:
                            raise InputError(Fault(cell.place, f"this cell is also printed as {cells[row, column]}"))
        down, across = (sorted(each, reverse=next(iter(each)) > next(reversed(each))) for each in keys)
        fields: Parts = {("unit",): unit.symbol} if unit.symbol and (options.unit or not self.old) else {}
        for name, by, read in zip(("rows", "columns"), self.by, (options.read_rows, options.read_columns), strict=True):
            said = _given({"by": by if by != self._old_by(name) else "", "read": read, "beyond": options.beyond})
            said = said if self.old else {"by": by, "read": "exact", "beyond": "no_value"} | said
            fields |= {(name, key): text for key, text in said.items()}
        fields["columns", "keys"] = [keys[1][key] for key in across]
        fields["cells",] = {
            plain(row, 12): [Figure(cells.get((row, at)) or self._kept(row, at, first.place)) for at in across]
            for row in down
        }
        self._note_gaps(len(down) * len(across) - len(cells), down, across)
        return fields

    def _old_by(self, axis: str) -> str:
        return str(getattr(self.old, axis).by.text) if self.old else ""

    def _note_gaps(self, empty: int, down: list[float], across: list[float]) -> None:
        if empty:
            self.notes.append(f"{counted(empty, 'empty cell')} kept the old figure, starred as not seen in print.")
        for what, keys, axis in zip(("rows", "columns"), (down, across), self.axes, strict=True):
            if axis and (gone := [each.label for each in axis.headings if each.key not in keys]):
                self.notes.append(f"These {what} are not in the file, and are gone: {listed(gone)}.")
        if not self.old and not (self.options.read_rows and self.options.read_columns):
            self.notes.append('An axis with "read: exact" has no value between its keys. Change that as the text says.')

    def _selector(self, headings: Sequence[Printed], named: list[Unit], flag: str, place: Place) -> str:
        """The input that selects along an axis: the one required input that has the unit of the axis's headings."""
        ruleset = self.ruleset
        kinds = {each.unit.dimension for each in headings if each.unit} or {each.dimension for each in named}
        inputs = [each for each in ruleset.transmitter.inputs.values() if {each.measure.dimension} == kinds]
        distance = ruleset.headroom.distance if ruleset.headroom else ""
        main = [each for each in inputs if each.required or each.key == distance] or inputs
        if len(main) != 1:
            command = suggested("rules", "show", ruleset.id)
            hint = f'give {flag} with the name of an input or value; "{command}" lists them'
            raise InputError(Fault(place, f"the table does not say what selects its {flag[2:-3]}", hint))
        self.notes.append(f"The {flag[2:-3]} are selected by {main[0].id}.")
        return main[0].id

    def _cell_unit(self, part: PrintedGrid, columns: str) -> Unit:
        if self.options.unit or self.old:
            symbol = self.options.unit or getattr(self.old, "unit", "")
            return self.ruleset.units.get("" if symbol == "1" else symbol)
        figures = [printed_figure(cell, self.ruleset.units) for row in part.cells for cell in row]
        own = [each.unit for each in figures if each]
        if own and own[0] and all(each == own[0] for each in own):
            return own[0]
        axes = {columns, *(each.unit.dimension for each in part.rows if each.unit)}
        named = [each for each in (*part.named, *part.captioned) if each.dimension not in axes]
        # The corner names the unit of the rows, and it comes first.
        axes |= {axis_unit(self.ruleset, self.by[0]).dimension} if self.by[0] else set()
        axes |= {named[0].dimension} if named and len(axes) == 1 else set()
        if len(left := {each for each in named if each.dimension not in axes}) != 1:
            hint = "give --unit, such as mW, or --unit 1 for plain numbers"
            raise InputError(Fault(part.place, "the table does not say what unit its cells are in", hint))
        return left.pop()

    def _keys(self, part: PrintedGrid, at: int, old_keys: Sequence[Any], written: dict[float, Any]) -> list[float]:
        """The keys of the rows (`at` 0) or columns (1). Each is also added to `written`, as the rule file writes it.

        A column that the old grid has keeps its heading and formula.
        """
        headings, axis, unit = (part.rows, part.columns)[at], self.axes[at], axis_unit(self.ruleset, self.by[at])
        known = matched(headings, part, axis, self.ruleset) if axis else {}
        keys: list[float] = []
        for position, heading in enumerate(headings):
            if axis and position in known:
                key = axis.headings[known[position]].key
                own = old_keys[known[position]] if old_keys else plain(key, 12)
            else:
                own = self._figure(heading._replace(sign=""), heading.cell, part, unit)
                key = float(own)
                own = {"key": own, "label": f"{heading.sign} {own}"} if heading.sign else own
            if key in keys:
                hint = "each needs a figure of its own: for a heading such as <50, write the figure at which it starts"
                raise InputError(Fault(heading.cell.place, f"the heading {plain(key, 12)} stands twice", hint))
            keys.append(key)
            written.setdefault(key, {k: Figure(x) for k, x in own.items()} if isinstance(own, dict) else Figure(own))
        return keys

    def _figure(self, figure: Printed | None, cell: Cell, part: PrintedGrid, unit: Unit) -> str:
        if cell.doubt:
            raise InputError(Fault(cell.place, f'"{cell.text}" {cell.doubt.cause}', cell.doubt.hint))
        assumed = stated_units(part.units_like(unit), unit)
        numbers = figure.numbers(assumed[0], unit) if figure and not figure.sign else []
        if not figure or not numbers:
            what = f"a figure in {unit.symbol}" if unit.symbol else "a number"
            raise InputError(Fault(cell.place, f'"{cell.text}" is not {what}', "correct the cell"))
        if len(assumed) > 1 and not figure.unit:
            symbols = listed((each.symbol for each in assumed), "or")
            raise InputError(Fault(cell.place, f'"{cell.text}" could be in {symbols}', "write the unit beside it"))
        readings = figure.readings
        if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", figure.digits) and _has_decimal_commas(part):
            readings += (float(figure.digits.replace(".", "")),)
        if len(readings) > 1:
            message = f'"{cell.text}" could be {listed((plain(each, 12) for each in readings), "or")}'
            raise InputError(Fault(cell.place, message, "write figures with a decimal point, and thousands unparted"))
        digits = figure.digits.replace(",", ".")  # its last zeros say how exact it is
        is_plain = re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", digits) and float(digits) == numbers[0]
        return digits if is_plain else plain(numbers[0], 12)

    def _kept(self, row: float, column: float, place: Place) -> str:
        old = self.old
        for heading, cells in zip(old.rows.headings, old.cells, strict=True) if old and all(self.axes) else ():
            for other, cell in zip(old.columns.headings, cells, strict=True) if old else ():
                if (heading.key, other.key) == (row, column) and not self.options.unit:
                    return cell.text + DERIVED_MARK
        raise InputError(
            Fault(place, f"the table has no figure at row {plain(row)}, column {plain(column)}", "fill it in")
        )
