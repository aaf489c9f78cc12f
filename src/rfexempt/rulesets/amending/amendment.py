"""Applying one amendment to the sections of the set that it amends."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any

from rfexempt.language.schema import schema_faults
from rfexempt.language.yaml_nodes import Items, Map, Text, items_at, map_at, text_at
from rfexempt.rulesets.amending.confirmations import confirmable, enter_confirmation, restate
from rfexempt.rulesets.amending.examples import accept_example
from rfexempt.rulesets.amending.ledger import ADDED, REWORDED, Edit, Entries, Entry, Ledger
from rfexempt.rulesets.amending.patches import is_null, overlaid, patched
from rfexempt.rulesets.amending.withdrawals import clear_away, still_used, withdraw
from rfexempt.rulesets.chain import Layer, changed_base
from rfexempt.rulesets.model import UNCONFIRMED
from rfexempt.rulesets.salvage import Lost, salvage
from rfexempt.rulesets.sections import (
    AMENDABLE,
    KEYED,
    NAMED,
    ORDERED,
    REMARKS,
    RULES,
    cell_bases_of,
    entries_of,
    names_used,
)
from rfexempt.support.errors import Fault, Place, listed, nearest, suggest

_OWN_KEYS = ("amends", "withdraw", "accepted", "confirmed")
_CITED = ("clause", "source", "summary")
_NEED_BASIS = ("constants", "tables", *RULES)
_WITHOUT_BASIS = ("inputs", "units", "outcomes", "routes", "group_routes")  # one may be stated all the same
_ALIKE = 0.85  # how near to an inherited name a new one must be to look misspelt


class Amendment:
    """Changes `sections` in place. Merged entries meet the same schema as those of any rule file."""

    def __init__(self, sections: dict[str, Any], ledger: Ledger, faults: list[Fault]) -> None:
        self.sections, self.ledger, self.faults = sections, ledger, faults
        self.entries: Entries = {section: entries_of(sections, section) for section in AMENDABLE}
        self.inherited = {
            name: section for section in AMENDABLE for name in self.entries[section] if section not in REMARKS
        }
        self.lost: list[Lost] = []
        self.broken: set[str] = set()
        self.given: dict[Entry, Text] = {}
        self.is_pinned = True

    def apply(self, layer: Layer, documents: Sequence[Map], base_sha256: str) -> bool:
        """False if the amendment is beyond repair."""
        assert layer.amends
        if not base_sha256.startswith(layer.amends.digits):
            self.faults.append(changed_base(layer.amends, base_sha256))
            return False
        if not all([self._own_keys_are_valid(each, each is documents[0]) for each in documents]):  # noqa: C419
            return False
        self.is_pinned = bool(layer.amends.digits)
        self._describe(layer.amends.id, base_sha256, layer.amends.place)
        edits = len(self.ledger.edits)
        gone = withdraw(self.entries, _items(documents, "withdraw"), self.ledger, self.faults)
        citations: list[tuple[Text, Map]] = []
        if not all([self._merge(each, citations) for each in documents]):  # noqa: C419
            return False
        clear_away(self.entries, gone, {name for _, name in self.given}, self.ledger)
        for name, fault in still_used(self.entries, gone):
            self.faults.append(fault)
            self.broken.add(name)
        for item in _items(documents, "accepted"):
            accept_example(self.entries, item, self.faults)
        self._refuse_unused_names(edits)
        self._store(layer.amends.place)
        self._enter_bases(citations, list(_items(documents, "confirmed")))
        return True

    def _own_keys_are_valid(self, document: Map, is_main: bool) -> bool:
        own = {key: part for key, part in document.items() if key in _OWN_KEYS and part != ""}
        found = [each.fault for each in schema_faults("amendment", map_at(own, document.place))]
        if "amends" in document and not is_main:
            found.append(Fault(document.key_place("amends"), '"amends" stands in ruleset.yaml only', code="schema"))
        for key in document.keys() - set(_OWN_KEYS):
            if meant := get_close_matches(key.lower(), _OWN_KEYS, 1, 0.75):
                hint = f'did you mean "{meant[0]}"?'
                found.append(Fault(document.key_place(key), f'unknown key "{key}"', hint, "schema"))
        self.faults.extend(found)
        return not found

    def _describe(self, base_id: str, sha256: str, place: Place) -> None:
        """The title, dates and standing of the base are not those of its amendment."""
        sections = self.sections
        sections["amends"] = f"{base_id}#{sha256}"
        sections["title"] = text_at(f"{sections['title'].removesuffix(', amended')}, amended", place)
        sections["status"] = text_at(f"An amendment of {base_id}.", place)
        for key in ("published", "effective"):
            sections.pop(key, None)

    def _merge(self, document: Map, citations: list[tuple[Text, Map]]) -> bool:
        merged = map_at({"format": text_at("1", document.place)}, document.place)
        extra_keys: dict[Entry, dict[str, Any]] = {}
        for key, part in document.items():
            if key in _OWN_KEYS or (key in (*AMENDABLE, "citations") and part == ""):
                continue
            if key in AMENDABLE and isinstance(part, Map if key in KEYED else Items):
                merged[key] = self._merged_section(key, part, extra_keys)
            elif isinstance(part, Map) and isinstance(self.sections.get(key), Map):
                merged[key] = overlaid(self.sections[key], part, self.faults)
            else:
                merged[key] = part
        if (lost := salvage(merged, self.faults)) is None:
            return False
        self.lost += [each for each in lost if each[1] not in self.entries.get(each[0], ())]
        citations += merged.pop("citations", {}).items()
        for key, part in merged.items():
            if key in AMENDABLE:
                for name, entry in entries_of(merged, key).items():
                    self._enter(key, name, entry, extra_keys.get((key, name), {}))
            elif key not in ("format", "include") and self._is_first(("", key), text_at(key, merged.key_place(key))):
                if key == "input_checks":
                    self.ledger.note(key, self.given["", key], self.sections.get(key), part)
                self.sections[key] = part
        return True

    def _merged_section(self, section: str, part: Map | Items, extra_keys: dict[Entry, dict[str, Any]]) -> Map | Items:
        """`extra_keys` gains what each entry says that the schema of a rule file would refuse."""
        pairs = part.items() if isinstance(part, Map) else [(_id_of(each), each) for each in part]
        merged: list[tuple[Any, Any]] = []
        for name, patch in pairs:
            if not isinstance(name, Text):
                merged.append((name, patch))
            elif is_null(patch):
                self.faults.append(
                    Fault(name.place, f'"{name}" cannot be null', 'to remove it, list it under "withdraw"')
                )
            elif not self._is_first((section, name), name):
                continue
            elif isinstance(patch, Map) and section != "sources":
                if (
                    entry := self._merged_entry(section, name, patch, extra_keys.setdefault((section, name), {}))
                ) is not None:
                    merged.append((name, entry))
            elif section in NAMED and isinstance(patch, Text) and name in self.entries[section]:
                field = {"constants": "value", "values": "formula"}.get(section, "cells")
                hint = f"write {name}: {{{field}: {patch or '...'}}}"
                self.faults.append(Fault(name.place, f'"{name}" does not say which field changes', hint, "schema"))
            else:
                merged.append((name, patch))
        return (
            map_at(dict(merged), part.place) if isinstance(part, Map) else items_at((e for _, e in merged), part.place)
        )

    def _is_first(self, where: Entry, name: Text) -> bool:
        first = self.given.setdefault(where, name)
        if first is not name:
            message = f'"{name}" is already amended at {first.place.file_and_line}'
            self.faults.append(Fault(name.place, message, "put its changes in one place", "duplicate"))
        return first is name

    def _merged_entry(self, section: str, name: Text, patch: Map, extra: dict[str, Any]) -> Map | None:
        old = self.entries[section].get(name)
        patch = map_at(patch, patch.place)
        extra["stated"] = patch.get("basis")
        if section in ORDERED:
            extra["before"] = patch.pop("before", None)
        if section in _WITHOUT_BASIS and "basis" in patch:
            citation = {key: patch.pop(key) for key in ("basis", "clause", "source", "interpretation") if key in patch}
            check = {
                "format": text_at("1", name.place),
                "citations": map_at({name: map_at(citation, patch.place)}, name.place),
            }
            self.faults.extend(each.fault for each in schema_faults("rules", map_at(check, name.place)))
        if old is not None:
            if isinstance(old.get("empirical"), Items) and not self.is_pinned and any(names_used(patch)):
                # The amendment may be older than the list of units in its base, and rightly use others.
                old = map_at({key: part for key, part in old.items() if key != "empirical"}, old.place)
            entry: Map = patched(section, old, patch, self.faults)
            is_cited = section in _NEED_BASIS or all(key in entry for key in _CITED)
            if "basis" in old and "basis" not in patch and not is_cited:
                extra["basis"] = entry.pop("basis")  # it came from a citation, which needs none of these
            return entry
        if section == "tables":
            patch.pop("replace", None)
        if section in _NEED_BASIS:
            patch.setdefault(text_at("basis", name.place), text_at(UNCONFIRMED, name.place))
        if fault := self._misnamed(section, name, patch):
            self.faults.append(fault)
            self.lost.append((section, name, patch))
            return None
        return patch

    def _misnamed(self, section: str, name: Text, entry: Map) -> Fault | None:
        """A name that the base lacks is a new entry only if it is whole."""
        home = self.inherited.get(name, section)
        part = map_at({name: entry}, name.place) if section in KEYED else items_at([entry], name.place)
        breaches = schema_faults("rules", map_at({"format": text_at("1", name.place), section: part}, name.place))
        lacking = [f'"{each.path[2]}"' for each in breaches if len(each.path) == 3 and each.path[2] not in entry]
        if home != section and name in self.entries[home] and (lacking or {home, section} <= {*NAMED}):
            message = f'"{name}" stands under "{home}", not "{section}"'
            return Fault(name.place, message, f'amend it under "{home}", or withdraw it to define it anew')
        if not lacking or any(each.meant for each in breaches):
            return None
        aliases = {each["as"]: key for key, each in self.entries[section].items() if "as" in each}
        meant = aliases.get(name) or nearest(name, self.entries[section]) or nearest(name, self.inherited)
        under = f' under "{self.inherited[meant]}"' if meant and self.inherited.get(meant, section) != section else ""
        hint = f"a new one needs {listed(lacking)}"
        hint = f'did you mean "{meant}"{under}? ({hint})' if meant else hint
        return Fault(name.place, f'the amended set has no "{name}" under "{section}"', hint, "unknown-name")

    def _enter(self, section: str, name: Text, entry: Any, extra: dict[str, Any]) -> None:
        entries, stated = self.entries[section], extra.get("stated")
        if "basis" in extra:
            entry = map_at({**entry, "basis": extra["basis"]}, entry.place)
        old, own_name = entries.get(name), next((each for each in entries if each == name), name)
        if section not in ("sources", "named_bands", *REMARKS):
            edit = self.ledger.note(section, name, old, entry)
            if "without" in edit.fields and "without" in entry and stated is None:
                message = '"without" is what counts as confirmed, so a change to it must state its basis'
                self.faults.append(Fault(entry.key_place("without"), message, 'add "basis"'))
            if stated is not None and stated != UNCONFIRMED and not is_null(stated):
                self.ledger.settle(section, name)
            elif stated is not None:
                self.ledger.doubt(edit)
            if section == "tables" and "cell_basis" in entry:
                self.ledger.state(name, entry, cell_bases_of(entry))
            # A provision's place is that of the file which last changed what it does.
            own_name = own_name if edit.action == REWORDED else name
        if section in ORDERED:
            entry = map_at({**entry, "id": own_name}, entry.place)
        order = [own_name if each == name else each for each in entries] + [name] * (old is None)
        if (before := extra.get("before")) is not None:
            if not isinstance(before, Text) or before == name or before not in entries:
                hint = suggest(str(before), (each for each in entries if each != name))
                self.faults.append(Fault(before.place, f'"before" must name another entry of "{section}"', hint))
            else:
                order.remove(name)
                order.insert(order.index(before), own_name)
        self.entries[section] = {each: entry if each == name else entries[each] for each in order}

    def _refuse_unused_names(self, first_edit: int) -> None:
        """A new name that nothing uses is most likely an inherited one misspelt, and its change would be lost."""
        users = [entry for part in self.entries.values() for entry in part.values()] + [each[2] for each in self.lost]
        used = {word for entry in users for word in names_used(entry)}
        for edit in self.ledger.edits[first_edit:] if not self.faults else ():
            if edit.action != ADDED or edit.section not in (*NAMED, "inputs"):
                continue
            if self.entries[edit.section][edit.name].get("as", edit.name) in used:
                continue
            alike = get_close_matches(edit.name, list(self.inherited), 1, _ALIKE)
            if alike or edit.section in ("constants", "values"):
                meant = nearest(edit.name, self.inherited)
                hint = f'did you mean "{meant}"? If not, use' if meant else "use"
                message = f'"{edit.name}" is not in the amended set, and nothing uses it'
                self.faults.append(Fault(edit.place, message, f"{hint} it in a formula, or remove it", "unused"))

    def _store(self, place: Place) -> None:
        for section, entries in self.entries.items():
            if section not in ORDERED:
                self.sections[section] = entries
            elif entries or section in self.sections:
                self.sections[section] = items_at(entries.values(), place)
        if not self.sections.get("routes"):
            self.faults.append(Fault(place, "the amendment leaves the rule set without a route"))

    def _enter_bases(self, citations: list[tuple[Text, Map]], confirmations: list[Map]) -> None:
        for name, said in [*citations, *((each["provision"], each) for each in confirmations)]:
            known = confirmable(self.sections, self.ledger)
            if name not in known:
                if all(name != each[1] for each in self.lost):
                    self.faults.append(Fault(name.place, f'no provision is called "{name}"', suggest(name, known)))
            elif "provision" in said:
                enter_confirmation(self.sections, self.ledger, *known[name], said)
            else:
                restate(self.sections, known[name][0], said)
                if said.get("basis", UNCONFIRMED) != UNCONFIRMED:
                    self.ledger.settle(*known[name][0])
                elif "basis" in said:
                    self.ledger.doubt(Edit(*known[name][0], REWORDED, name.place))
        self.sections["confirmed"] = confirmations


def _id_of(entry: Any) -> Any:
    return entry.get("id") if isinstance(entry, Map) else None


def _items(documents: Sequence[Map], key: str) -> Iterator[Any]:
    return (item for document in documents for item in document.get(key) or ())
