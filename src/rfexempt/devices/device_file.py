"""Reading a YAML or JSON device file."""

import re
from typing import Any

from rfexempt.engine.device import Device, Entry, Group, Transmitter, parse_markets
from rfexempt.language.schema import schema_faults, schema_of, unknown_key_hint
from rfexempt.language.yaml_nodes import Items, Map, Node, Text, parse_document
from rfexempt.rulesets.model import IDENTIFIER_ENDING
from rfexempt.support.errors import Fault, InputError, Place, Source

OWN_KEYS = ("name", "antenna", "note")  # a transmitter's keys that are no inputs


def parse_device(source: Source) -> Device:
    """Faults that still leave something to read go into the device, so that all can be reported at once."""
    faults: list[Fault] = []
    document = parse_document(source, faults)
    faults += [each.fault for each in schema_faults("device", document)]
    if not isinstance(document, Map):
        raise InputError(*faults)
    rows = [row for row in _items(document.get("transmitters")) if isinstance(row, Map)]
    groups = [row for row in _items(document.get("simultaneous")) if not isinstance(row, Text)]
    details, rules, options = document.get("device"), document.get("rules"), document.get("options")
    markets = parse_markets(_name(each, faults) for each in (rules if isinstance(rules, Items) else [rules]))
    return Device(
        place=Place(source),
        transmitters=tuple(transmitter_from(row, number, faults) for number, row in enumerate(rows, 1)),
        simultaneous=tuple(_group(row, faults) for row in groups) if "simultaneous" in document else None,
        rules=markets[0][0] if markets else "",
        markets=markets,
        rules_place=rules.place if rules is not None else None,
        details=tuple((str(k), _name(v, faults)) for k, v in details.items()) if isinstance(details, Map) else (),
        identifiers=_identifiers(details, faults) if isinstance(details, Map) else (),
        options=entries_from(options, ()) if isinstance(options, Map) else (),
        answers=tuple(filter(None, (_name(each, faults) for each in _items(document.get("answers"))))),
        faults=tuple(faults),
    )


def _identifiers(details: Map, faults: list[Fault]) -> tuple[Entry, ...]:
    """Beyond the details that the schema lists, a rule set may have an identifier of its own."""
    usual = list(schema_of("device")["properties"]["device"]["properties"])
    others = [Entry(str(key), _typed(details[key]), details.key_place(key)) for key in details if key not in usual]
    for each in others:
        if not each.key.endswith(IDENTIFIER_ENDING):
            faults.append(Fault(each.place, f'unknown key "{each.key}"', unknown_key_hint(each.key, usual), "schema"))
    return tuple(each for each in others if each.key.endswith(IDENTIFIER_ENDING))


def _items(node: Node | None) -> list[Any]:
    return node if isinstance(node, Items) else []


def _name(node: Node | None, faults: list[Fault]) -> str:
    if not isinstance(node, Text) or node.data is None:
        return ""
    # "Ant #1" and "Ant #2" would silently become one antenna, and a hash after a space would be no pin.
    rest = node.place.excerpt[node.place.column - 1 + node.place.length :]
    if not node.style and re.match(r" +#(\d|[0-9a-f]{12})", rest):
        faults.append(Fault(node.place, 'YAML takes the " #" after this as a comment', "put the whole text in quotes"))
    return " ".join(node.split())


def _typed(node: Node) -> str:
    if isinstance(node, Text):
        return "" if node.data is None else str(node)
    if isinstance(node, Items):
        return f"[{', '.join(map(_typed, node))}]"
    return f"{{{', '.join(f'{key}: {_typed(value)}' for key, value in node.items())}}}"


def entries_from(row: Map, leaving: tuple[str, ...]) -> tuple[Entry, ...]:
    keys: list[Any] = [key for key in row if key not in leaving]
    return tuple(entry for key in keys for entry in entries_of(str(key), row[key], key.place))


def entries_of(key: str, node: Node, key_place: Place) -> list[Entry]:
    """One entry or, where the value is a set of position: value pairs, one for each position."""
    if not isinstance(node, Map) or not node or not all(name.strip() for name in node):
        return [Entry(key, _typed(node), node.place, key_place)]
    return [Entry(key, _typed(each), each.place, key_place, " ".join(name.split())) for name, each in node.items()]


def transmitter_from(row: Map, number: int, faults: list[Fault]) -> Transmitter:
    name, antenna, note = (_name(row.get(key), faults) for key in OWN_KEYS)
    place = row["name"].place if name else Place(row.place.source, row.place.line, row.place.column)
    return Transmitter(name or f"Transmitter {number}", antenna, entries_from(row, OWN_KEYS), place, note)


def _group(row: Map | Items, faults: list[Fault]) -> Group:
    names = _items(row.get("antennas") if isinstance(row, Map) else row)
    antennas = tuple(Entry("antenna", _name(name, faults), name.place) for name in names)
    return Group(antennas, entries_from(row, ("antennas",)) if isinstance(row, Map) else (), row.place)
