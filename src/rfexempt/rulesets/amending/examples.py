"""Withdrawing an inherited example, or accepting new figures for it."""

from collections.abc import Callable, Iterator

from rfexempt.language.schema import schema_faults
from rfexempt.language.yaml_nodes import Map, Text, items_at, map_at, text_at
from rfexempt.rulesets.amending.ledger import Entries
from rfexempt.rulesets.amending.patches import example_name
from rfexempt.rulesets.sections import PROVISIONS
from rfexempt.support.errors import Fault, listed, suggest


def has_example(entries: Entries, name: Text) -> bool:
    return any(example_name(example["name"]) == example_name(name) for _, _, example in _examples(entries, None))


def withdraw_example(entries: Entries, name: Text, owner: Text | None, faults: list[Fault]) -> None:
    _replace(entries, name, owner, "withdraw", lambda example: None, faults)


def accept_example(entries: Entries, item: Map, faults: list[Fault]) -> None:
    """`item` is one line of an amendment's "accepted" list."""
    fields = {"expect": item["expect"], "accepted": text_at("true", item.place)}
    alone = map_at({"name": item["example"], "given": map_at({}, item.place), **fields}, item.place)
    if breaches := schema_faults("rules", alone, definition="example"):
        faults.extend(each.fault for each in breaches)
    else:
        _replace(
            entries, item["example"], item.get("of"), "accept", lambda old: map_at(old | fields, item.place), faults
        )


def _examples(entries: Entries, owner: str | None) -> Iterator[tuple[str, Text, Map]]:
    for section in (*PROVISIONS, "requirements"):
        for name, entry in entries[section].items():
            if owner in (None, name):
                yield from ((section, name, example) for example in entry.get("examples", ()))


def _replace(
    entries: Entries, name: Text, owner: Text | None, verb: str, new: Callable[[Map], Map | None], faults: list[Fault]
) -> None:
    found = [each for each in _examples(entries, owner) if example_name(each[2]["name"]) == example_name(name)]
    owners = list(dict.fromkeys(provision for _, provision, _ in found))
    if not found:
        where = f' of "{owner}"' if owner else ""
        hint = suggest(name, [example["name"] for _, _, example in _examples(entries, owner)])
        faults.append(Fault(name.place, f'there is no example "{name}"{where} to {verb}', hint, "unknown-name"))
    elif len(owners) > 1:
        hint = f"write {{example: {name}, of: {owners[0]}}}"
        faults.append(Fault(name.place, f'{listed(owners)} each have an example "{name}"', hint))
    else:
        for section, provision, example in found:
            entry = entries[section][provision]
            examples = (new(each) if each is example else each for each in entry["examples"])
            kept = items_at(filter(None, examples), entry.place)
            entries[section][provision] = map_at({**entry, "examples": kept}, entry.place)
