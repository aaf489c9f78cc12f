"""Reading a YAML or JSON device file."""

import re
from typing import Any, NamedTuple

from rfexempt.engine.device import (
    Device,
    Entry,
    Group,
    ReportRevision,
    Transmitter,
    entries_from,
    parse_markets,
    typed_text,
)
from rfexempt.language.schema import describe, schema_faults, schema_of, unknown_key_hint, validator
from rfexempt.language.yaml_nodes import Items, Map, Node, Text, parse_document
from rfexempt.rulesets.model import IDENTIFIER_ENDING
from rfexempt.support.errors import Fault, InputError, Place, Source
from rfexempt.support.provisional import SourceDocument, SourceFigure, Unread

OWN_KEYS = ("name", "antenna", "note")  # a transmitter's texts that are no inputs
MARKETS_KEY = "markets"
_NOBODY = ("", "-", "no", "none", "n/a")  # typed after "reviewed_by", these must not end a provisional verdict
_PROSE_KEYS = ("description", "remarks")


class Detail(NamedTuple):
    """A key under "device" in a device file. A `multiline` one keeps its line breaks."""

    key: str
    label: str
    help: str
    multiline: bool


def product_details() -> list[Detail]:
    """The details that every market's exhibit prints. The rule files label the rest, such as a market's identifier."""
    fields = schema_of("device")["properties"]["device"]["properties"]
    titled = {key: field for key, field in fields.items() if "title" in field}
    return [Detail(key, field["title"], field["description"], key in _PROSE_KEYS) for key, field in titled.items()]


def parse_device(source: Source) -> Device:
    """Read a device file. Faults that leave something to read go into `Device.faults`, to be reported at once."""
    faults: list[Fault] = []
    document = parse_document(source, faults)
    breaches = schema_faults("device", document)
    faults += [each.fault for each in breaches]
    if not isinstance(document, Map):
        raise InputError(*faults)
    rows = [row for row in _items(document.get("transmitters")) if isinstance(row, Map)]
    groups = [row for row in _items(document.get("simultaneous")) if not isinstance(row, Text)]
    details, rules, options = document.get("device"), document.get("rules"), document.get("options")
    markets = parse_markets(_name(each, faults) for each in (rules if isinstance(rules, Items) else [rules]))
    has_source = "source" in document and not any(each.path[:1] == ("source",) for each in breaches)
    history = [row for row in _items(document.get("revision_history")) if isinstance(row, Map)]
    return Device(
        place=Place(source),
        transmitters=tuple(transmitter_from(row, number, faults) for number, row in enumerate(rows, 1)),
        simultaneous=tuple(_group(row, faults) for row in groups) if "simultaneous" in document else None,
        rules=markets[0][0] if markets else "",
        markets=markets,
        rules_place=rules.place if rules is not None else None,
        details=_details(details, faults) if isinstance(details, Map) else (),
        identifiers=_identifiers(details, faults) if isinstance(details, Map) else (),
        options=entries_from(options, ()) if isinstance(options, Map) else (),
        answers=tuple(filter(None, (_name(each, faults) for each in _items(document.get("answers"))))),
        source=_source(document["source"]) if has_source else None,
        revision_history=tuple(
            ReportRevision(*(_name(row.get(key), faults) for key in ("revision", "date", "change"))) for row in history
        ),
        faults=tuple(faults),
    )


def source_from(data: Any, place: Place) -> SourceDocument:
    """Read back what writing.source_data gave, from a record or a request. Raises InputError at `place`."""
    errors = validator("device").iter_errors({"transmitters": [{}], "source": data})
    if error := next(errors, None):
        raise InputError(Fault(place, describe(error, ".".join(map(str, error.absolute_path))), code="schema"))
    return _source(data)


def _source(data: dict[str, Any]) -> SourceDocument:
    """Build the source document from data that fits the schema: plain JSON, or the nodes of a device file."""
    fields = _plain(data)
    reviewer = " ".join((fields.get("reviewed_by") or "").split())
    return SourceDocument(
        name=fields["name"],
        sha256=fields["sha256"],
        proved=fields.get("proved", False),
        unread=tuple(Unread(**row) for row in fields.get("unread", ())),
        reviewed_by=None if reviewer.casefold() in _NOBODY else reviewer,
        figures=tuple(SourceFigure(**row) for row in fields.get("figures", ())),
        slips=tuple(fields.get("slips", ())),
    )


def _plain(node: Any) -> Any:
    """The same data with every number kept as the text that was written."""
    if isinstance(node, dict):
        return {str(key): _plain(value) for key, value in node.items()}
    if isinstance(node, list):
        return [_plain(each) for each in node]
    meaning = node.data if isinstance(node, Text) else node
    return meaning if meaning is None or isinstance(meaning, bool) else str(node)


def markets_from(text: str) -> tuple[str, ...]:
    """A transmitter's markets as a cell holds them: "US, Canada" or "[US, Canada]"."""
    return tuple(filter(None, (" ".join(name.split()) for name in re.split("[,;]", text.strip(" []")))))


def _details(details: Map, faults: list[Fault]) -> tuple[tuple[str, str], ...]:
    found = []
    for key, node in details.items():
        text = _name(node, faults)
        found.append((str(key), tidy_lines(node) if text and key in _PROSE_KEYS else text))
    return tuple(found)


def tidy_lines(text: str) -> str:
    """The text with single spaces, and without its blank lines."""
    return "\n".join(" ".join(line.split()) for line in text.splitlines() if line.strip())


def _identifiers(details: Map, faults: list[Fault]) -> tuple[Entry, ...]:
    """The details that the schema does not list. Only an identifier is allowed there, if a rule set declares it."""
    usual = list(schema_of("device")["properties"]["device"]["properties"])
    others = [Entry(str(key), typed_text(details[key]), details.key_place(key)) for key in details if key not in usual]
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


def transmitter_from(row: Map, number: int, faults: list[Fault]) -> Transmitter:
    name, antenna, note = (_name(row.get(key), faults) for key in OWN_KEYS)
    place = row["name"].place if name else Place(row.place.source, row.place.line, row.place.column)
    entries = entries_from(row, (*OWN_KEYS, MARKETS_KEY))
    markets = markets_from(typed_text(row[MARKETS_KEY])) if MARKETS_KEY in row else ()
    return Transmitter(name or f"Transmitter {number}", antenna, entries, place, note, markets=markets)


def _group(row: Map | Items, faults: list[Fault]) -> Group:
    names = _items(row.get("antennas") if isinstance(row, Map) else row)
    antennas = tuple(Entry("antenna", _name(name, faults), name.place) for name in names)
    return Group(antennas, entries_from(row, ("antennas",)) if isinstance(row, Map) else (), row.place)
