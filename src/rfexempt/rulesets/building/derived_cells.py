"""Making the inherited cells of a grid follow its formula, when an amendment changes what that formula gives."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import at_most, round_half_up
from rfexempt.rulesets.amending.ledger import ADDED, CHANGED, Edit, Ledger
from rfexempt.rulesets.chain import layers_of
from rfexempt.rulesets.model import UNCONFIRMED, Cell, Constant, Grid, Heading, Input, Named, Value
from rfexempt.rulesets.sections import NAMED
from rfexempt.support.errors import RuleError, Source


class _NotDerivable(Exception):
    """A cell's formula needs more than the cell's two keys, constants, values and defaults."""


class _AtCell(dict[str, Any]):
    """The names of formulas at one cell. It starts with the cell's two keys, and gains each name that is read."""

    vector_cache: dict[Formula, Any] | None = None

    def __init__(self, names: Mapping[str, Named], keys: dict[str, float]) -> None:
        super().__init__(keys)
        self.names, self.keys_given = names, set(keys)

    def __missing__(self, name: str) -> Any:
        match self.names.get(name):
            case Constant(number=value) | Input(default=value) if value is not None:
                return self.setdefault(name, value)
            case Value(cases=cases):
                for case in cases:
                    if case.when is None or run(case.when, self):
                        return self.setdefault(name, run(case.formula, self))
        raise _NotDerivable

    def call(self, function: str, names: tuple[str, ...]) -> Any:
        if function != "given":
            raise _NotDerivable
        return names[0] in self.keys_given


def following_its_formula(grid: Grid, names: Mapping[str, Named], ledger: Ledger, files: Sequence[Source]) -> Grid:
    """Work out again each cell that is older than a change to its formula, or to a name that the formula reads."""
    age = {source: at for at, layer in enumerate(layers_of(files)) for source in layer.files}  # 0 is the newest
    causes: list[Edit] = []

    def renewed(cell: Cell, row: Heading, column: Heading) -> Cell:
        later = [edit for edit in ledger.edits if age[edit.place.source] < age[cell.place.source]]
        if not later or not (formula := column.formula or grid.formula):
            return cell
        read = _AtCell(names, {grid.rows.by.text: row.key, grid.columns.by.text: column.key})
        try:
            figure = run(formula, read)
        except (_NotDerivable, RuleError):  # "rules check" reports the cell, if it is wrong
            return cell
        places = len(cell.text.partition(".")[2])
        edits = [edit for edit in later if _bears_on(edit, grid, read)]
        if not edits or at_most(abs(figure - cell.number), 0.5 * 10.0**-places):
            return cell
        causes.extend(edits)
        rounded = round_half_up(figure, places)
        return Cell(rounded, f"{rounded:.{places}f}", True, cell.place, followed=True)

    cells = [
        [renewed(cell, row, column) for column, cell in zip(grid.columns.headings, line, strict=True)]
        for row, line in zip(grid.rows.headings, grid.cells, strict=True)
    ]
    is_in_doubt = any(edit in ledger.open.get((edit.section, edit.name), ()) for edit in causes)
    if is_in_doubt and not grid.unconfirmed:  # the cells that stay are as well confirmed as they were
        cells = [[cell if cell.followed else replace(cell, basis=grid.basis) for cell in line] for line in cells]
    return replace(grid, cells=tuple(map(tuple, cells)), basis=UNCONFIRMED if is_in_doubt else grid.basis)


def _bears_on(edit: Edit, grid: Grid, read: _AtCell) -> bool:
    if edit.section == "tables" and edit.name == grid.id:
        return "formula" in edit.fields or "columns.keys" in edit.fields
    if edit.section == "inputs":
        return any(isinstance(named := read.names.get(name), Input) and named.key == edit.name for name in read)
    return edit.section in NAMED and edit.action in (ADDED, CHANGED) and edit.name in read
