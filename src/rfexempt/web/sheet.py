"""The sheet: a device as the page holds it, with every cell as typed.

A fault's place is a row of TRANSMITTERS or GROUPS with the cell's key as its label, so the page can mark the cell.
"""

from dataclasses import dataclass

from rfexempt.devices.device_file import OWN_KEYS
from rfexempt.devices.open_device import ASSUMED
from rfexempt.devices.settings import typed_entries
from rfexempt.devices.writing import typed_inputs
from rfexempt.engine.assessment.markets import Assessment, assess
from rfexempt.engine.device import Device, Entry, Group, Transmitter, market_texts, parse_markets
from rfexempt.support.errors import Place, Source
from rfexempt.web.api.faults import for_the_page
from rfexempt.web.api.payload import Json, field, shaped, texts, words
from rfexempt.web.library import LoadedMarkets, library

TRANSMITTERS, GROUPS, OPTIONS = Source("Transmitters"), Source("Groups"), Source("Options")


@dataclass(frozen=True)
class Sheet:
    device: Device
    confirmed_only: bool

    @property
    def markets(self) -> LoadedMarkets:
        return library().markets(self.device.markets)

    def assessed(self, partial: bool = False) -> Assessment:
        folder = library().folder
        return assess(self.device, self.markets, confirmed_only=self.confirmed_only, partial=partial, rules_dir=folder)


def _tidy(text: str) -> str:
    return " ".join(text.split())


def _entries(cells: dict[str, str], source: Source, number: int) -> tuple[Entry, ...]:
    given = [(key, text.strip()) for key, text in cells.items() if key not in OWN_KEYS and text.strip()]
    return tuple(each for key, text in given for each in typed_entries(key, text, Place(source, number, label=key)))


def _group(group: Json, number: int) -> Group:
    place = Place(GROUPS, number)
    antennas = tuple(Entry("antenna", _tidy(name), place) for name in words(group, "antennas"))
    return Group(antennas, _entries(texts(field(group, "inputs", dict), "inputs"), GROUPS, number), place)


def sheet_in(data: Json) -> Sheet:
    """Blank rows and cells are left out. A sheet with no `markets` has its `rules` as the only one."""
    sheet, transmitters = field(data, "sheet", dict), []
    for number, row in enumerate(field(sheet, "rows", list), 1):
        cells = texts(row, "rows")
        if any(text.strip() for text in cells.values()):
            name, antenna, note = (_tidy(cells.get(key, "")) for key in OWN_KEYS)
            entries, place = _entries(cells, TRANSMITTERS, number), Place(TRANSMITTERS, number)
            transmitters.append(Transmitter(name or f"Transmitter {number}", antenna, entries, place, note))
    listed = enumerate(field(sheet, "groups", list), 1)
    groups = tuple(_group(shaped(group, dict, "groups"), number) for number, group in listed)
    details = texts(field(sheet, "details", dict), "details")
    device = Device(
        place=Place(TRANSMITTERS),
        transmitters=tuple(transmitters),
        simultaneous=None if sheet.get("groups") is None else groups,
        details=tuple((key, _tidy(text)) for key, text in details.items() if text.strip()),
        notes=tuple(words(sheet, "notes")),
        answers=tuple(words(sheet, "answers")),
        options=_entries(texts(field(sheet, "options", dict), "options"), OPTIONS, 0),
    )
    return Sheet(device.naming(markets_in(sheet)), field(sheet, "confirmed_only", bool))


def markets_in(data: Json) -> tuple[tuple[str, ...], ...]:
    """A program may change `rules` alone in a sheet that it was given, so `markets` count only if they agree."""
    markets, rules = parse_markets(words(data, "markets")), field(data, "rules", str)
    return markets if markets and rules in ("", markets[0][0]) else parse_markets([rules])


def sheet_json(device: Device) -> Json:
    """What was assumed of a document joins the answers, so that it is kept with the product."""
    groups = [
        {"antennas": [each.text for each in group.antennas], "inputs": typed_inputs(group.entries)}
        for group in device.simultaneous or ()
    ]
    rows = [{key: getattr(each, key) for key in OWN_KEYS} | typed_inputs(each.entries) for each in device.transmitters]
    return {
        "rules": device.rules,
        "markets": market_texts(device.markets),
        "details": dict(device.details),
        "options": typed_inputs(device.options),
        "rows": rows,
        "groups": None if device.simultaneous is None else groups,
        "notes": [for_the_page(note) for note in device.notes if ASSUMED not in note],
        "answers": [*device.answers, *(note for note in device.notes if ASSUMED in note)],
    }
