"""Keeping what can be kept of a rule file that fails its schema, so that its other faults are found in the same run.

Nothing here makes a faulty rule set usable: every repair stands for a fault that has been reported.
"""

from collections.abc import Iterator
from typing import Any

from rfexempt.language.schema import Breach, schema_faults
from rfexempt.language.yaml_nodes import Items, Map, Node, Text, text_at
from rfexempt.rulesets.sections import FORMULAS, KEYED, NO_BEARING
from rfexempt.support.errors import Fault

BROKEN = "_broken"  # no definition can have this name, so a formula that uses it has no value
_REFERENCES = ("route", "if_met", "if_not")
_DESCRIPTIONS = ("title", "published", "effective", "status")
_WITH_FORMULAS = (
    *("values", "tables", "requirements", "routes", "group_routes"),
    *("rules", "group_rules", "out_of_scope", "warnings"),
)
_WITH_ENTRIES = (*_WITH_FORMULAS, *KEYED, "input_checks")

Lost = tuple[str, str, Node]  # the section, name and content of an entry that was left out


def salvage(document: Node, faults: list[Fault]) -> list[Lost] | None:
    """Add the schema's faults to `faults`, and repair the document in place. None if it is beyond repair."""
    found = schema_faults("rules", document)
    if misspelt := [each for each in found if each.meant and _respelt(document, each)]:
        found = schema_faults("rules", document)
    faults.extend(each.fault for each in (*misspelt, *found))
    if not isinstance(document, Map):
        return None
    spoilt: dict[tuple[Any, ...], None] = {}
    for breach in found:
        section, *within = breach.path
        if section in _WITH_ENTRIES and within:
            if len(within) == 1 or not _repaired(document[str(section)][within[0]], breach):
                spoilt[section, within[0]] = None
        elif section in _DESCRIPTIONS:
            document[str(section)] = text_at(BROKEN, document.place)
        elif section == "headroom":
            document.pop("headroom", None)
        elif section != "format" or "format" in document:
            return None
    lost = [(section, _name(key, document[section][key]), document[section][key]) for section, key in spoilt]
    for section, key in sorted(spoilt, reverse=True):
        del document[section][key]
    return lost


def _respelt(document: Node, breach: Breach) -> bool:
    """Rename a misspelt key to the one that was meant. False if that cannot be done."""
    owner: Any = document
    try:
        for step in breach.path[:-1]:
            owner = owner[step]
        if breach.meant in owner:
            return False
        place = owner.key_place(breach.path[-1])
        owner[text_at(breach.meant, place)] = owner.pop(breach.path[-1])
    except KeyError:  # the same node was reached through a YAML alias, and is already renamed
        return False
    return True


def _repaired(entry: Map, breach: Breach) -> bool:
    """Drop a faulty field that no verdict needs, or mark a faulty formula as broken. False for any other field."""
    section, _, key, *deeper = map(str, breach.path)
    if key in NO_BEARING or (breach.unknown and not deeper):
        entry.pop(key, None)
    elif section in _WITH_FORMULAS and key in (*FORMULAS, *_REFERENCES):
        entry[key] = text_at(BROKEN, entry.place)
    else:
        return False
    return True


def _name(key: str | int, entry: Node) -> str:
    own = entry.get("id") if isinstance(entry, Map) else None
    return key if isinstance(key, str) else own if isinstance(own, Text) else ""


def formulas_in(section: str, node: Node) -> Iterator[Text]:
    """The formulas of an entry whose shape cannot be trusted."""
    if section in _WITH_FORMULAS and isinstance(node, Map | Items):
        for key, part in node.items() if isinstance(node, Map) else enumerate(node):
            if isinstance(part, Text) and key in FORMULAS and part.data is not None:
                yield part
            elif key != "examples":
                yield from formulas_in(section, part)
