"""Building band tables and grids."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.language.numbers import plain
from rfexempt.language.yaml_nodes import Map, Text
from rfexempt.rulesets.building.builder import Builder, prose
from rfexempt.rulesets.model import UNCONFIRMED, Axis, Band, BandTable, Cell, Grid, Heading
from rfexempt.rulesets.sections import DERIVED_MARK
from rfexempt.support.errors import Fault


def build_table(builder: Builder, name: Text, entry: Map) -> BandTable | Grid | None:
    """None if it is at fault."""
    before = len(builder.faults)
    table = _bands(builder, name, entry) if "bands" in entry else _grid(builder, name, entry)
    return table if len(builder.faults) == before else None


def _bands(builder: Builder, name: Text, entry: Map) -> BandTable:
    bands: list[Band] = []
    for row in entry["bands"]:
        band = Band(float(row["from"]), float(row["to"]), builder.formula(row["value"]))
        if band.end <= band.start:
            builder.fault(row["to"].place, '"to" must be greater than "from"')
        elif bands and band.start < bands[-1].end:
            message = f"this band starts at {row['from']}, before the one above it ends at {plain(bands[-1].end, 12)}"
            builder.faults.append(Fault(row["from"].place, message, "list them in order, without overlap", "overlap"))
        bands.append(band)
    return BandTable(
        **builder.named(name, entry),
        by=builder.formula(entry["by"]),
        bands=tuple(bands),
        shared_edge=str(entry["shared_edge"]),
        beyond=str(entry["beyond"]),
    )


def _axis(builder: Builder, entry: Map, keys: Sequence[Text | Map]) -> Axis:
    headings: list[Heading] = []
    for item in keys:
        key = item["key"] if isinstance(item, Map) else item
        if isinstance(item, Map):
            headings.append(Heading(float(key), prose(item, "label", key), builder.optional(item, "formula")))
        else:
            headings.append(Heading(float(key), str(key)))
        last = [heading.key for heading in headings[-3:]]
        if len(set(last)) < len(last) or last not in (sorted(last), sorted(last, reverse=True)):
            builder.fault(key.place, f"the key {key} is repeated or out of order", "keys must all rise or all fall")
    if "above_last" in entry and len(headings) < 2:
        builder.fault(entry.key_place("above_last"), "a line needs two keys")
    ways = (
        str(entry["read"]),
        str(entry["beyond"]),
        builder.optional(entry, "linear_when"),
        prose(entry, "above_last"),
    )
    return Axis(builder.formula(entry["by"]), tuple(headings), *ways)


def _grid(builder: Builder, name: Text, entry: Map) -> Grid:
    columns = _axis(builder, entry["columns"], entry["columns"]["keys"])
    rows: dict[Text, tuple[Cell, ...]] = {}
    for key, row in entry["cells"].items():
        if len(row) != len(columns.headings):
            comma = len(row) > len(columns.headings) and re.search(r"\d,\d", row.place.excerpt)
            hint = "a comma separates cells: write 2.5, not 2,5" if comma else 'give one for each of the "keys"'
            builder.fault(row.place, f"this row has {len(row)} cells for {len(columns.headings)} columns", hint)
        cells = tuple(cell for text in row if (cell := _cell(builder, text)))
        if _cell(builder, key, mark=""):
            rows[key] = cells
    return Grid(
        **builder.named(name, entry),
        rows=_axis(builder, entry["rows"], list(rows)),
        columns=columns,
        cells=_with_bases(builder, entry, rows, columns),
        formula=builder.optional(entry, "formula"),
    )


def _with_bases(
    builder: Builder, entry: Map, rows: dict[Text, tuple[Cell, ...]], columns: Axis
) -> tuple[tuple[Cell, ...], ...]:
    """The cells, of which "cell_basis" may say that some are better confirmed than the grid."""
    down, across = [float(key) for key in rows], [heading.key for heading in columns.headings]
    bases: dict[tuple[int, int], str] = {}
    for row, cells in entry.get("cell_basis", {}).items():
        for column, basis in cells.items():
            if row.data not in down or column.data not in across:
                builder.fault(column.place, f"there is no cell in row {row} and column {column}")
            elif basis != UNCONFIRMED:
                bases[down.index(row.data), across.index(column.data)] = str(basis)
    return tuple(
        tuple(replace(cell, basis=bases[r, c]) if (r, c) in bases else cell for c, cell in enumerate(row))
        for r, row in enumerate(rows.values())
    )


def _cell(builder: Builder, text: Text | Map, mark: str = DERIVED_MARK) -> Cell | None:
    figure = Text(text.removesuffix(mark) if isinstance(text, Text) else "")
    figure.style = ""
    if isinstance(figure.data, float):
        return Cell(float(figure), str(figure), figure != text, text.place)
    builder.fault(text.place, "this is not a number", f"write 39, or 39{DERIVED_MARK} for a cell that was not seen")
    return None
