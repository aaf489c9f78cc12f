"""Entering who confirmed a provision against which document, and the basis that follows from it."""

from typing import Any

from rfexempt.language.yaml_nodes import Map, Text, items_at, map_at, text_at
from rfexempt.rulesets.amending.ledger import BASES, WITHDRAWN, Entry, Ledger
from rfexempt.rulesets.model import UNCONFIRMED
from rfexempt.rulesets.sections import (
    DERIVED_MARK,
    ORDERED,
    PROVISIONS,
    Spot,
    entries_of,
    figures_of,
    fingerprint,
    key_of,
)


def confirmable(sections: dict[str, Any], ledger: Ledger) -> dict[str, tuple[Entry, Any]]:
    """Each entry that can be given a basis, by name, with its section and content. Withdrawals count too."""
    found: dict[str, tuple[Entry, Any]] = {}
    for (section, name), edits in ledger.open.items():
        entry = sections.get(section) if section == name else entries_of(sections, section).get(name)
        found[name] = (section, name), {WITHDRAWN: edits[-1].was} if entry is None else entry
    for section in (ORDERED[0], *PROVISIONS):
        found |= {name: ((section, str(name)), entry) for name, entry in entries_of(sections, section).items()}
    return found


def enter_confirmation(sections: dict[str, Any], ledger: Ledger, where: Entry, entry: Any, confirmation: Map) -> None:
    if confirmation["content"] != fingerprint(entry):
        ledger.stale.append(confirmation)
        return
    section, name = where
    ledger.confirmed.setdefault(where, []).append(confirmation)
    basis: str = confirmation["basis"]
    fields: dict[str, Any] = {}
    if section == "tables" and name in sections[section]:
        seen = confirmation.get("seen")
        spots = set(figures_of(entry)) if seen is None else {(key_of(a), key_of(b)) for a in seen for b in seen[a]}
        known = ledger.bases_in(name, entry)
        known |= {spot: max(known[spot], basis, key=BASES.index) for spot in spots if spot in known}
        ledger.state(name, entry, known)
        is_whole = seen is None or not ledger.is_reread(name)
        basis = min(known.values(), key=BASES.index, default=UNCONFIRMED) if is_whole else UNCONFIRMED
        fields = {"cells": _unmarked(entry, spots)} if "cells" in entry else {}
    elif where not in ledger.open and isinstance(entry, Map):
        basis = max(basis, entry.get("basis", UNCONFIRMED), key=BASES.index)
    if basis != UNCONFIRMED:
        fields["basis"] = text_at(basis, confirmation.place)
        ledger.open.pop(where, None)
    restate(sections, where, fields)


def restate(sections: dict[str, Any], where: Entry, fields: dict[str, Any]) -> None:
    """Set citation fields, such as `basis`, on a provision or requirement. Other entries have no such fields."""
    section, name = where
    if section in PROVISIONS and name in sections[section]:
        sections[section][name] = map_at({**sections[section][name], **fields}, sections[section][name].place)
    elif section == ORDERED[0]:
        listing = sections[section]
        restated = (map_at({**each, **fields}, each.place) if each["id"] == name else each for each in listing)
        sections[section] = items_at(restated, listing.place)


def _unmarked(grid: Map, seen: set[Spot]) -> Map:
    """The cells, with no star on those that were seen in print."""
    columns = list(map(key_of, grid["columns"]["keys"]))

    def cell(row: str, at: int, text: Any) -> Any:
        is_seen = isinstance(text, Text) and at < len(columns) and (key_of(row), columns[at]) in seen
        return text_at(text.removesuffix(DERIVED_MARK), text.place) if is_seen else text

    rows = grid["cells"]
    cells = {key: items_at((cell(key, *each) for each in enumerate(row)), row.place) for key, row in rows.items()}
    return map_at(cells, rows.place)
