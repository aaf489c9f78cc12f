"""Taking out of a rule set what an amendment withdraws, with whatever only served it."""

from collections.abc import Iterable, Iterator

from rfexempt.language.yaml_nodes import Map, Text, map_at, text_at
from rfexempt.rulesets.amending.examples import has_example, withdraw_example
from rfexempt.rulesets.amending.ledger import Entries, Ledger
from rfexempt.rulesets.sections import AMENDABLE, NAMED, PROVISIONS, REMARKS, RULES, names_used
from rfexempt.support.errors import Fault, abridged, listed, suggest

_SECTIONS = tuple(section for section in AMENDABLE if section not in REMARKS)


def withdraw(
    entries: Entries, items: Iterable[Text | Map], ledger: Ledger, faults: list[Fault]
) -> list[tuple[str, Text]]:
    """Returns the section and name of each entry that was taken out."""
    gone = []
    for item in items:
        fields: dict[str, Text] = item if isinstance(item, Map) else {}
        name = item if isinstance(item, Text) else item.get("id") or item["example"]
        # An outcome or a source may share its name with a provision, which is then the one that is meant.
        homes = [section for section in (*PROVISIONS, *_SECTIONS) if name in entries[section]]
        if homes and "example" not in fields:
            ledger.note(homes[0], name, entries[homes[0]].pop(name), None)
            gone.append((homes[0], name))
            if fields.get("basis", "unconfirmed") != "unconfirmed":
                ledger.settle(homes[0], name)
        elif "example" in fields or (not fields and has_example(entries, name)):
            withdraw_example(entries, name, fields.get("of"), faults)
        else:
            known = [each for section in _SECTIONS for each in entries[section]]
            message = f'there is no entry "{name}" to withdraw'
            faults.append(Fault(name.place, message, suggest(name, known), "unknown-name"))
    return gone


def clear_away(entries: Entries, gone: list[tuple[str, Text]], touched: set[str], ledger: Ledger) -> None:
    """Remove what only served a withdrawn entry: a requirement's routes, a route's rules, and `see_table` lines.

    Entries that the amendment has `touched` stay, so that their fault is reported.
    """
    followers = {
        "requirements": [(section, "requirement") for section in ("routes", "group_routes", "out_of_scope")],
        "routes": [("rules", "route"), ("out_of_scope", "closes")],
        "group_routes": [("group_rules", "route"), ("out_of_scope", "closes")],
    }
    for home, name in gone:  # the list grows as it is walked
        if name in entries[home]:
            continue
        for section in REMARKS:
            entries[section].pop(name, None)
        for section, key in followers.get(home, ()):
            for other in [each for each, entry in entries[section].items() if entry.get(key) == name]:
                if other not in touched:
                    gone.append((section, text_at(other, name.place)))
                    ledger.note(section, gone[-1][1], entries[section].pop(other), None)
                    ledger.settle(section, other)
        for section in RULES if home == "tables" else ():
            for other, rule in entries[section].items():
                if rule.get("see_table") == name:
                    kept = {key: part for key, part in rule.items() if key not in ("see_table", "see_column")}
                    entries[section][other] = map_at(kept, rule.place)


def still_used(entries: Entries, gone: list[tuple[str, Text]]) -> Iterator[tuple[str, Fault]]:
    """Each withdrawn name that a formula needs, with the fault."""
    defined = {name for section in NAMED for name in entries[section]}
    defined |= {entry.get("as", key) for key, entry in entries["inputs"].items()}
    for name in (name for section, name in gone if section in NAMED and name not in defined):
        users = [each for section in _SECTIONS for each, entry in entries[section].items() if name in names_used(entry)]
        if users:
            message = f'"{name}" cannot be withdrawn while {listed(abridged(users, 6))} use{"s" * (len(users) == 1)} it'
            yield name, Fault(name.place, message, "amend or withdraw what uses it too")
