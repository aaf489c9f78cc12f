"""What changed in the text of a rule set: field by field, and in a sentence for each provision."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from rfexempt.engine.checks.tables import follows_formula
from rfexempt.rulesets.model import Grid, RuleSet
from rfexempt.rulesets.sections import DERIVED_MARK, NO_BEARING, ORDERED, REMARKS
from rfexempt.support.errors import abridged, counted, listed

_FIELDS = (
    *("title", "summary", "clause", "source", "basis", "interpretation", "route", "mandatory", "when", "formula"),
    *("cases", "value", "unrounded", "at_most", "below", "met_when", "unit", "if_met", "if_not", "by", "rows"),
    *("columns", "given"),
)
_DESCRIPTIVE = (*REMARKS, "title", "status", "published", "effective", "market", "identifier", "sources", "citations")
_LEADING = ("constants", "rules", "tables", "values", "group_rules", "out_of_scope")  # in a summary, in this order
_LEFT_OUT_OF_A_SENTENCE = (*NO_BEARING, "id", "if_met", "if_not", "unrounded", "cells", "rows", "columns", "bands")


@dataclass(frozen=True)
class Change:
    """`path` is the section, the id and the field. `before` is None for an addition, `after` for a removal."""

    path: tuple[str, ...]
    before: str | None
    after: str | None

    @property
    def action(self) -> str:
        return "Added" if self.before is None else "Removed" if self.after is None else "Changed"

    @property
    def can_change_a_verdict(self) -> bool:
        return self.path[0] not in (*_DESCRIPTIVE, "confirmed") and not set(self.path[2:3]) & set(NO_BEARING)


def changes_between(old: RuleSet, new: RuleSet) -> tuple[Change, ...]:
    return tuple(_changes((), _content(old), _content(new)))


def _content(ruleset: RuleSet) -> dict[str, Any]:
    """The hashed content, with each list turned into a mapping, so that an inserted entry does not shift the rest."""
    content: dict[str, Any] = json.loads(ruleset.content)
    for derived in ("amends", "lifted"):  # these follow from the rest
        content.pop(derived, None)
    if confirmed := content.pop("confirmed", None):
        content["confirmed"] = {
            f"{x['provision']} against {x['document']}": f"{x['by']}, {x['date']}" for x in confirmed
        }
    for section in ORDERED:
        if routes := content.get(section):
            content[section] = {each["id"]: each for each in routes} | {"order": [each["id"] for each in routes]}
    for name, table in content.get("tables", {}).items():
        if isinstance(grid := ruleset.names[name], Grid):
            if "cell_basis" in table:
                table["cell_basis"] = f"{counted(sum(map(len, table['cell_basis'].values())), 'cell')} confirmed"
            labels = [f"column {heading.label}" for heading in grid.columns.headings]
            table["cells"] = {
                f"row {row.label}": {x: c.text + DERIVED_MARK * c.derived for x, c in zip(labels, cells, strict=True)}
                for row, cells in zip(grid.rows.headings, grid.cells, strict=True)
            }
        else:
            table["bands"] = {f"{band['from']} to {band['to']}": band["value"] for band in table["bands"]}
    return content


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {_inline(each)}' for key, each in value.items())}}}"
    return f"[{', '.join(map(_inline, value))}]" if isinstance(value, list) else " ".join(value.split())


def _brief(value: Any) -> str:
    """An entry as text, with a line for each field and each row of a table, in the order in which people write them."""
    if not isinstance(value, dict):
        return _inline(value)
    lines = []
    for key in sorted(value, key=lambda key: _FIELDS.index(key) if key in _FIELDS else len(_FIELDS)):
        if key in ("cells", "bands") and isinstance(value[key], dict):
            lines += [f"{row}: {_inline(cells)}" for row, cells in value[key].items()]
        elif key not in ("id", "examples"):
            lines.append(f"{key}: {_inline(value[key])}")
    return "\n".join(lines)


def _changes(path: tuple[str, ...], old: Any, new: Any) -> Iterator[Change]:
    if path[-1:] == ("examples",) or len(path) == 1:
        old, new = (
            {} if each is None and (len(path) > 1 or isinstance(old or new, dict)) else each for each in (old, new)
        )
    if path[-1:] == ("examples",):
        old, new = ({each["name"]: each for each in side} for side in (old, new))
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _changes((*path, key), old.get(key), new.get(key))
    elif old != new:
        yield Change(path, None if old is None else _brief(old), None if new is None else _brief(new))


def summary_of(changes: Sequence[Change], new: RuleSet) -> Iterator[str]:
    """A sentence for each entry whose change can bear on a verdict, and then one that counts the other changes."""
    content = _content(new)
    bearing = [each for each in changes if each.can_change_a_verdict and not _is_only_an_insertion(each)]
    bearing.sort(key=lambda each: _LEADING.index(each.path[0]) if each.path[0] in _LEADING else len(_LEADING))
    for path, group in groupby(bearing, lambda change: change.path[:2]):
        own, name = list(group), _entry_name(path, new)
        if own[0].path != path:
            yield f"Changed {name}: {'; '.join(_field_changes(own, new))}"
        elif own[0].action == "Added" and len(path) == 2 and isinstance(entry := content[path[0]][path[1]], dict):
            fields = {key: part for key, part in entry.items() if key not in _LEFT_OUT_OF_A_SENTENCE}
            yield f"Added {name}: {'; '.join(_brief(fields).splitlines())}".removesuffix(": ")
        else:
            yield f"{own[0].action} {name}" + (f": {_from_to(own[0])}" if own[0].action == "Changed" else "")
    others = [each for each in changes if not each.can_change_a_verdict]
    examples = {each.path[:4] for each in others if each.path[2:3] == ("examples",)}
    confirmations = sum(each.path[0] == "confirmed" for each in others)
    words = sum(each.path[2:3] != ("examples",) for each in others) - confirmations
    counts = {"example": len(examples), "confirmation": confirmations, "descriptive field": words}
    if parts := [counted(number, noun) for noun, number in counts.items() if number]:
        yield f"{'Also changed' if bearing else 'Changed'}, with no effect on figures: {listed(parts)}"


def _is_only_an_insertion(change: Change) -> bool:
    """Whether the order of the routes changed only in that some came or went, which is reported for each of those."""
    if change.path[1:] != ("order",):
        return False
    before, after = ((text or "").strip("[]").split(", ") for text in (change.before, change.after))
    return [each for each in before if each in after] == [each for each in after if each in before]


def _entry_name(path: tuple[str, ...], ruleset: RuleSet) -> str:
    if len(path) == 1:
        return path[0]
    if path[1] == "order":
        return f"the order of {path[0]}"
    clause = provision.clause if (provision := ruleset.provisions.get(path[1])) else ""
    return f"{path[0].removesuffix('s').replace('_', ' ')} {path[1]}{f' [{clause}]' * bool(clause)}"


def _from_to(change: Change) -> str:
    before, after = ("; ".join((text or "nothing").splitlines()) for text in (change.before, change.after))
    return f"{before} → {after}"


def _field_changes(changes: list[Change], ruleset: RuleSet) -> list[str]:
    """Cells that only follow their grid's formula are counted and not listed."""
    following: set[tuple[str, ...]] = set()
    if changes[0].path[0] == "tables" and isinstance(grid := ruleset.names[changes[0].path[1]], Grid):
        following = {
            ("cells", f"row {row.label}", f"column {column.label}")
            for row, cells in zip(grid.rows.headings, grid.cells, strict=True)
            for column, cell in zip(grid.columns.headings, cells, strict=True)
            if cell.derived and follows_formula(ruleset, grid, column, cell)
        }
    own = [each for each in changes if each.path[2:] not in following]
    texts = [f"{', '.join(x.path[2 + (x.path[2] == 'cells') :] or x.path[2:])}: {_from_to(x)}" for x in own]
    followed = len(changes) - len(own)
    return abridged(texts, 4) + [f"{counted(followed, 'cell')} worked out again from its formula"] * bool(followed)
