"""Laying the fields that an amendment gives over an inherited entry, down to one cell, band or example.

Inherited nodes are shared and never changed. A part of the wrong shape replaces the old one, for the schema to report.
"""

from collections.abc import Iterable
from typing import Any

from rfexempt.language.yaml_nodes import Items, Map, Text, items_at, map_at, text_at
from rfexempt.rulesets.model import UNCONFIRMED
from rfexempt.rulesets.sections import Key, key_of
from rfexempt.support.errors import Fault, abridged, listed, suggest

_GRID, _BANDS = ("rows", "columns", "cells", "formula"), ("by", "bands", "shared_edge", "beyond")
# For each section, the inherited fields that are dropped when an amendment gives a certain field.
_REPLACES: dict[str, dict[str, tuple[str, ...]]] = {
    "rules": {
        "at_most": ("below", "met_when"),
        "below": ("at_most", "met_when"),
        "met_when": ("value", "unrounded", "at_most", "below"),
    },
    "values": {"formula": ("cases",), "cases": ("formula", "when")},
    "tables": {"bands": _GRID, "cells": _BANDS},
    "units": {"times": ("plus",), "plus": ("times",)},
}


def is_null(node: Any) -> bool:
    """Only the word removes a field. An empty value is more likely a slip, and fails the schema."""
    return isinstance(node, Text) and node != "" and node.data is None


def patched(section: str, old: Any, patch: Any, faults: list[Fault]) -> Any:
    if not isinstance(old, Map) or not isinstance(patch, Map):
        return patch
    replaces = _REPLACES.get(section.removeprefix("group_"), {})
    gone = {other for key, part in patch.items() if not is_null(part) for other in replaces.get(key, ())}
    gone.add("cell_basis")  # the ledger keeps what is known of each cell that stays
    old = map_at({key: part for key, part in old.items() if key not in gone}, old.place)
    parts = map_at(patch, patch.place)
    if isinstance(patch.get("examples"), Items):
        parts["examples"] = _examples(old.get("examples", ()), patch["examples"], faults)
    if section == "named_bands" and isinstance(patch.get("bands"), Map) and "basis" not in patch:
        parts["bands"] = _with_changed_ranges_unconfirmed(patch["bands"])
    if section != "tables":
        return overlaid(old, parts, faults)
    whole = _replaces(parts, faults)
    if isinstance(patch.get("bands"), Items) and "bands" in old and not whole:
        parts["bands"] = _bands(old["bands"], patch["bands"], faults)
    cells = parts.pop("cells", None) if "cells" in old and isinstance(patch.get("cells"), Map) else None
    table = overlaid(old, parts, faults)
    columns = table.get("columns")
    if whole and cells is not None:
        table["cells"] = cells
    elif isinstance(table.get("cells"), Map) and "cells" in old and isinstance(columns, Map):
        keys = columns.get("keys")
        if isinstance(keys, Items) and (cells is not None or keys is not old["columns"]["keys"]):
            table["cells"] = _cells(old, keys, map_at({}, keys.place) if cells is None else cells, faults)
    return table


def overlaid(old: Map, patch: Map, faults: list[Fault], *, deep: bool = True) -> Map:
    """A field keeps the place of the file that gave it last."""
    fields = {key: part for key, part in old.items() if key not in patch}
    for key, part in patch.items():
        if is_null(part):
            if key not in old:
                faults.append(Fault(patch.key_place(key), f'there is no "{key}" to remove', suggest(key, old)))
        elif deep and key != "cells" and isinstance(part, Map) and isinstance(old.get(key), Map):
            fields[key] = overlaid(old[key], part, faults)
        else:
            fields[key] = part
    return map_at(fields, patch.place)


def _with_changed_ranges_unconfirmed(rows: Map) -> Map:
    """A named band whose uplink an amendment gives does not inherit a basis."""
    marked = map_at(rows, rows.place)
    for key, row in rows.items():
        if isinstance(row, Map) and "uplink_mhz" in row:
            marked[key] = map_at({text_at("basis", row.place): text_at(UNCONFIRMED, row.place), **row}, row.place)
    return marked


def _replaces(parts: Map, faults: list[Fault]) -> bool:
    said = parts.pop("replace", None)
    if said is not None and not isinstance(getattr(said, "data", None), bool):
        faults.append(Fault(said.place, '"replace" must be true or false', code="schema"))
    return getattr(said, "data", None) is True


def example_name(name: str) -> str:
    return " ".join(name.split())


def _examples(old: Iterable[Map], patch: Items, faults: list[Fault]) -> Items:
    """By name. What is given or expected is restated whole, since half of the old figures would make no example."""
    examples = list(old)
    names = [example_name(each["name"]) for each in examples]
    for each in patch:
        name = each.get("name") if isinstance(each, Map) else None
        if isinstance(name, Text) and example_name(name) in names:
            at = names.index(example_name(name))
            kept = {key: part for key, part in examples[at].items() if key != "accepted" or "expect" not in each}
            examples[at] = overlaid(map_at(kept, each.place), each, faults, deep=False)
        elif isinstance(name, Text) and names and "given" not in each:
            hint = suggest(name, names) or 'a new example needs "given"'
            faults.append(Fault(name.place, f'there is no example "{name}" here to restate', hint, "unknown-name"))
        else:
            examples.append(each)
    return items_at(examples, patch.place)


def _bands(old: Items, patch: Items, faults: list[Fault]) -> Items:
    """A band is known by where it starts or, failing that, by where it ends."""
    if not all(isinstance(band, Map) for band in patch):
        return patch
    free = dict(enumerate(old))
    bands, waiting = [], list(patch)
    for end in ("from", "to"):
        for band in [each for each in waiting if end in each]:
            at = next((at for at, each in free.items() if key_of(each[end]) == key_of(band[end])), None)
            if at is not None:
                waiting.remove(band)
                inherited = free.pop(at)
                bands += [] if is_null(band.get("value")) else [overlaid(inherited, band, faults)]
    for band in waiting:
        if "from" in band and "to" in band and not is_null(band.get("value")):
            bands.append(band)
        else:
            hint = f"the bands start at {listed(abridged([each['from'] for each in old]))}"
            faults.append(Fault(band.place, "the table has no such band", hint, "unknown-name"))
    return items_at(sorted([*free.values(), *bands], key=lambda band: _order(band.get("from"))), patch.place)


def _order(node: Any) -> float:
    return key if isinstance(key := key_of(node), float) else 0.0


def _cells(old: Map, keys: Items, patch: Map, faults: list[Fault]) -> Map:
    """A row is given whole as a list, or as {COLUMN: CELL}. Inherited cells stay under their column's key."""
    before, after = list(map(key_of, old["columns"]["keys"])), list(map(key_of, keys))
    labels = {key_of(each["label"]): key_of(each) for each in keys if isinstance(each, Map) and "label" in each}
    headings = [str(each.get("label", each.get("key")) if isinstance(each, Map) else each) for each in keys]
    inherited = {key_of(key): (key, row) for key, row in old["cells"].items()}
    given: dict[Key, tuple[Text, Any]] = {}
    for key, row in patch.items():
        assert isinstance(key, Text)
        if given.setdefault(key_of(key), (key, row))[0] is not key:
            faults.append(Fault(key.place, f"the row {key} is given twice", "keep one of them", "duplicate"))
    rows = {}
    for number, (key, row) in (inherited | given).items():
        if number not in inherited and not isinstance(row, Items):
            hint = f"the rows are {listed(abridged(list(old['cells']), 20))}; give a new row whole, as a list"
            faults.append(Fault(key.place, f"the table has no row {key}", hint, "unknown-name"))
        elif number in given and isinstance(row, Items):
            rows[key] = row
        elif isinstance(row, Text) and not is_null(row):
            hint = f"write {key}: {{COLUMN: {row or 'FIGURE'}}} for one cell, or the whole row as a list"
            faults.append(Fault(key.place, f"the row {key} does not say which cell changes", hint, "schema"))
            rows[key] = inherited[number][1]
        elif not is_null(row):
            cells = dict(zip(before, inherited[number][1], strict=False))
            for column, cell in row.items() if number in given else ():
                if (at := labels.get(key_of(column), key_of(column))) not in after:
                    hint = f"the columns are {listed(abridged(headings, 20))}"
                    hint += "; inside { } a comma ends a figure, so write a decimal point" * (cell == "")
                    faults.append(
                        Fault(row.key_place(column), f"the table has no column {column}", hint, "unknown-name")
                    )
                cells[at] = cell
            if lacking := [heading for heading, at in zip(headings, after, strict=True) if at not in cells]:
                hint = f"add {key}: {{{lacking[0]}: FIGURE}} under cells"
                faults.append(Fault(keys.place, f"the row {key} has no cell for column {listed(lacking)}", hint))
            else:
                rows[key] = items_at((cells[at] for at in after), row.place)
    first, *_, last = [*map(_order, old["cells"])] * 2
    return map_at(dict(sorted(rows.items(), key=lambda row: _order(row[0]), reverse=last < first)), patch.place)
