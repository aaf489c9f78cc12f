"""Marking as unconfirmed every verdict that an open edit, which is one with no stated basis, can affect.

A changed provision is marked itself. Verdicts do not list routes, inputs or requirements, so a change to one of those
marks the rules that it governs. An out_of_scope case that was eased is kept as it was, behind an unconfirmed switch.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rfexempt.language.numbers import plain
from rfexempt.language.yaml_nodes import Map, Text, map_at, text_at
from rfexempt.rulesets.amending.ledger import ADDED, CHANGED, REWORDED, WITHDRAWN, Edit, Ledger
from rfexempt.rulesets.model import UNCONFIRMED
from rfexempt.rulesets.sections import NAMED, PROVISIONS, RULES, entries_of, names_used

Sections = Mapping[str, Any]
_NO_VERDICT = ("sources", "named_bands", "warnings", "outcomes")  # an outcome that changes sides does not load


def open_edits(ledger: Ledger) -> Iterator[Edit]:
    return (edit for edits in ledger.open.values() for edit in edits)


def governed(sections: Sections, ledger: Ledger, edit: Edit) -> list[str]:
    """The rules that are unconfirmed on account of an open edit of something else."""
    routes = _routes_reached(sections, ledger, edit)
    rules = (each for section in RULES for each in sections[section].items() if "route" in each[1])
    return [str(name) for name, rule in rules if routes is None or rule["route"] in routes]


def _routes_reached(sections: Sections, ledger: Ledger, edit: Edit) -> set[str] | None:
    """The routes whose rules an edit leaves unconfirmed. None means all routes."""
    section, fields = edit.section, set(edit.fields)
    if section in _NO_VERDICT or (edit.action == ADDED and section not in (*NAMED, "inputs")):
        return set()
    if section in RULES:
        # A mandatory rule is used even when it is unconfirmed, so its own mark would not stop an easing of it.
        return None if edit.action in (CHANGED, WITHDRAWN) and "route" not in edit.was else set()
    if section.endswith("routes"):
        return set() if edit.action == WITHDRAWN else None if "requirement" in fields else {edit.name}
    if section == "out_of_scope":
        if edit.action == REWORDED:
            return set()
        if "closes" in edit.was:
            return {edit.was["closes"]}
        return set() if _can_stay(ledger, edit) else None
    if section in NAMED and edit.action == WITHDRAWN:
        # An input of that name would bring in a figure that nothing marks.
        return None if edit.name in _input_names(sections) else set()
    if section in NAMED or (section == "inputs" and edit.action != WITHDRAWN and fields <= {"default"}):
        name = sections[section].get(edit.name, {}).get("as", edit.name)
        is_new = edit.action == ADDED and name not in ledger.withdrawn_names  # so it has eased nothing
        mandatory = (rule for part in RULES for rule in sections[part].values() if "route" not in rule)
        if not is_new and name in _reach(sections, mandatory):
            return None
        return _routes_behind(sections, name)
    return None


def _routes_behind(sections: Sections, name: str) -> set[str] | None:
    """The routes whose verdicts a name can decide without being part of their figures. None for all.

    That is so if it is read by the condition of a requirement, or of a case that closes a route.
    """
    if name in _reach(sections, sections.get("requirements", ())):
        return None
    cases = sections["out_of_scope"].values()
    return {case["closes"] for case in cases if "closes" in case and name in _reach(sections, [case])}


def _reach(sections: Sections, entries: Iterable[Map]) -> set[str]:
    """Every name that the entries' formulas read, directly or through other names."""
    named = {name: entry for section in NAMED for name, entry in sections[section].items()}
    found: set[str] = set()
    waiting = list(entries)
    for entry in waiting:  # the list grows as it is walked
        fresh = set(names_used(entry)) - found
        found |= fresh
        waiting += [named[name] for name in fresh if name in named]
    return found


def _input_names(sections: Sections) -> set[str]:
    return {entry.get("as", key) for key, entry in sections["inputs"].items()}


def _can_stay(ledger: Ledger, edit: Edit) -> bool:
    """Whether the old form of an out_of_scope case can be kept, because nothing that it names was withdrawn."""
    gone = ledger.withdrawn_names
    return gone.isdisjoint({*names_used(edit.was), *(edit.was.get(key) for key in ("requirement", "outcome"))})


def eased(ledger: Ledger) -> Iterator[Edit]:
    """For each restriction that an open edit may have eased, the first such edit."""
    for (section, _), edits in ledger.open.items():
        edit = next((each for each in edits if each.action in (CHANGED, WITHDRAWN)), None)
        if section == "out_of_scope" and edit and "closes" not in edit.was and _can_stay(ledger, edit):
            yield edit


def marked(written: Sections, ledger: Ledger) -> dict[str, Any]:
    """The sections with the basis that each provision has earned. This is what the hash covers."""
    sections = {key: dict(part) if type(part) is dict else part for key, part in written.items()}
    for edit in open_edits(ledger):
        own = edit.section in PROVISIONS or (edit.section == "inputs" and _has_figure(sections, edit))
        for name in governed(sections, ledger, edit):
            _mark(sections["rules" if name in sections["rules"] else "group_rules"], name, edit)
        if own and edit.name in sections[edit.section]:
            _mark(sections[edit.section], edit.name, edit)
        elif edit.section == "requirements":
            requirements = entries_of(sections, edit.section)
            if edit.name in requirements:
                _mark(requirements, edit.name, edit)
                sections[edit.section] = list(requirements.values())
    tables = sections["tables"]
    for name in (name for name in ledger.tables if "cells" in tables.get(name, ())):
        tables[name] = _with_cell_bases(name, tables[name], ledger)
    return sections | {"lifted": sorted(edit.name for edit in eased(ledger))}


def _with_cell_bases(name: str, grid: Map, ledger: Ledger) -> Map:
    """A verdict that reads only confirmed cells of an unconfirmed grid is not marked."""
    fields = {key: part for key, part in grid.items() if key != "cell_basis"}
    if grid["basis"] == UNCONFIRMED and not ledger.is_reread(name):
        for (row, column), basis in ledger.bases_in(name, grid).items():
            if basis != UNCONFIRMED and isinstance(row, float) and isinstance(column, float):
                down, across = (text_at(plain(key, 15), grid.place) for key in (row, column))
                fields.setdefault("cell_basis", {}).setdefault(down, {})[across] = basis
    return map_at(fields, grid.place)


def _has_figure(sections: Sections, edit: Edit) -> bool:
    """A new input is the user's own figure, unless it has a default."""
    return edit.action != ADDED or "default" in sections["inputs"].get(edit.name, {})


def _mark(section: dict[str, Map], name: str, edit: Edit) -> None:
    section[name] = map_at({**section[name], "basis": text_at(UNCONFIRMED, edit.place)}, section[name].place)


def lifting_name(restriction: str) -> str:
    return re.sub(r"\W", "_", f"lifting_of_{restriction}")


def with_lifted_restrictions(hashed: Sections, ledger: Ledger) -> dict[str, Any]:
    """Add each eased restriction as it was, switched off by an unconfirmed constant.

    Only an input that the old condition covered reads that constant, so only its verdict is marked,
    and without unconfirmed provisions the restriction holds as before.
    """
    constants, cases = dict(hashed["constants"]), dict(hashed["out_of_scope"])
    for edit in eased(ledger):
        was, switch = edit.was, lifting_name(edit.name)

        def texts(edit: Edit = edit, **fields: str) -> dict[str, Text]:
            return {key: text_at(text, edit.place) for key, text in fields.items()}

        summary = f'An amendment has {edit.action} the restriction "{edit.name}" and states no basis for that.'
        figure = texts(value="1", without="0", basis=UNCONFIRMED, label=f"lifting of {edit.name}", summary=summary)
        constants[text_at(switch, edit.place)] = map_at(figure, edit.place)
        case = texts(id=f"{edit.name}.as-before", when=f"({was['when']}) and {switch} == 0")
        kept = {key: part for key, part in was.items() if key != "examples"}
        cases[case["id"]] = map_at(kept | case, edit.place)
    return {**hashed, "constants": constants, "out_of_scope": cases}
