"""The sections of a rule file, and which parts of their entries bear on a verdict."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any

from rfexempt.language.yaml_nodes import Map, Text

# Sections of named entries, which any file may add to. ORDERED ones, and most other keys, stand in one file only.
REMARKS = ("wording", "bound_notes")  # words about an entry of another section, under that entry's name
KEYED = (
    *("sources", "units", "named_bands", "outcomes", "inputs", "constants", "values", "tables", "citations"),
    *REMARKS,
)
LISTED = ("rules", "group_rules", "out_of_scope", "warnings")
ORDERED = ("requirements", "routes", "group_routes")
NAMED = ("constants", "values", "tables")
RULES = ("rules", "group_rules")
PROVISIONS = (*NAMED, *LISTED)
AMENDABLE = (*(section for section in KEYED if section != "citations"), *ORDERED, *LISTED)

FORMULAS = (
    *("when", "value", "formula", "unrounded", "at_most", "below", "met_when"),
    *("by", "without", "group_when", "linear_when"),
)
# Fields that cannot change a verdict.
NO_BEARING = (
    *("title", "summary", "label", "symbol", "conclusion", "clause", "source", "basis", "interpretation"),
    *("example", "examples", "decimals", "figures", "also_report", "see_table", "see_column", "show_in"),
    *("cell_basis", "suggested_by"),
)
DERIVED_MARK = "*"

Key = float | str
Spot = tuple[Key, Key]  # a cell's row and column, or a band's two ends


def entries_of(sections: Mapping[str, Any], section: str) -> dict[Any, Any]:
    found = sections.get(section, {})
    return {each["id"]: each for each in found} if isinstance(found, list) else dict(found)


def key_of(node: Any) -> Key:
    """The key of a row, column or band, as a number if it is one, so that 5 and 5.0 are the same key."""
    text = node.get("key") if isinstance(node, Map) else node
    return text.data if isinstance(text, Text) and isinstance(text.data, float) else str(text)


def figures_of(table: Map) -> dict[Spot, Any]:
    """The cells or band values of a table that meets the schema."""
    if "bands" in table:
        return {(key_of(band["from"]), key_of(band["to"])): band["value"] for band in table["bands"]}
    columns = list(map(key_of, table["columns"]["keys"]))
    rows = table["cells"].items()
    return {(key_of(key), column): cell for key, row in rows for column, cell in zip(columns, row, strict=False)}


def cell_bases_of(table: Map) -> dict[Spot, str]:
    rows = table.get("cell_basis", {}).items()
    return {(key_of(row), key_of(column)): str(basis) for row, cells in rows for column, basis in cells.items()}


def meaning(node: Any) -> Any:
    """A node without its layout: 7.50 is 7.5, and a folded formula is the same on one line."""
    if isinstance(node, dict):
        return {str(key_of(key)): meaning(value) for key, value in node.items()}
    if isinstance(node, list):
        return list(map(meaning, node))
    return str(key) if isinstance(key := key_of(node), float) else " ".join(node.split())


def substance(entry: Any) -> dict[str, Any]:
    """The fields of an entry that can change a verdict. Those of a grid's axes are spelt out, as "rows.read"."""
    found: dict[str, Any] = {}
    for key, part in entry.items() if isinstance(entry, dict) else [("entry", entry)]:
        if key in ("rows", "columns"):
            found |= {f"{key}.{inner}": meaning(value) for inner, value in part.items()}
        elif key not in NO_BEARING:
            found[str(key)] = meaning(part)
    return found


def fingerprint(entry: Any) -> str:
    """A short hash of the fields that can change a verdict. Confirmations store it, so its form must not change."""
    fields = substance(entry)
    if "cells" in fields:
        rows = fields["cells"].items()
        fields["cells"] = {key: [_without_mark(cell) for cell in row] for key, row in rows}
    return digest(canonical(fields))[:12]


def _without_mark(cell: Any) -> Any:
    try:
        return str(float(cell.removesuffix(DERIVED_MARK)))
    except (ValueError, AttributeError):  # building reports it
        return cell


def names_used(node: Any, key: str = "") -> Iterator[str]:
    """The words of an entry's formulas that may be names."""
    if isinstance(node, dict):
        for inner, part in node.items():
            if inner != "examples":
                yield from names_used(part, inner)
    elif isinstance(node, list):
        for part in node:
            yield from names_used(part, key)
    elif key in (*FORMULAS, "figures", "also_report", "see_table", "for_rules_using"):
        yield from re.findall(r"\w+", re.sub(r"""(["']).*?\1""", "", node))


def canonical(content: Any) -> str:
    """Every scalar as the text that was typed, keys sorted: free of comments, layout and file names.

    Stored pins and records depend on this form, so it must never change for format 1.
    """
    if not unicodedata.is_normalized("NFC", json.dumps(content, ensure_ascii=False)):
        content = _composed(content)
    return json.dumps(content, sort_keys=True, separators=(",", ":"))


def _composed(node: Any) -> Any:
    """An accent is the same whether an editor saves it as one character or two."""
    if isinstance(node, dict):
        return {_composed(key): _composed(value) for key, value in node.items()}
    return list(map(_composed, node)) if isinstance(node, list) else unicodedata.normalize("NFC", node)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode("ascii")).hexdigest()
