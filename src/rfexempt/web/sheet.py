"""The sheet: a device as the page holds it, with every cell as typed.

A fault's place is a row of TRANSMITTERS or GROUPS with the cell's key as its label, so the page can mark the cell.
"""

import re
from collections.abc import Sequence

from rfexempt.devices.device_file import OWN_KEYS
from rfexempt.engine.device import Device, Entry, Group, Transmitter
from rfexempt.support import limits
from rfexempt.support.errors import Fault, Place, Source
from rfexempt.web.payload import Json, field, shaped, texts, words

TRANSMITTERS, GROUPS = Source("Transmitters"), Source("Groups")
_ON_THE_PAGE = (
    (r",? or give --(set .*|encoding)", ""),
    (r'give --set "(\w+)=[^"]*"', r"add the column \1"),
    (r"with --set", 'under "Inputs that the tables lack"'),
    (r'with "rfexempt pin --update"', "by choosing the revision again at the top of the page"),
    (r'with --column "HEADER=INPUT", or --column "[^"]*"', 'under "How the columns were read"'),
    (r'--column "([^"]*)=([^"]*)"', r'"\1" the meaning \2'),
)


def _tidy(text: str) -> str:
    return " ".join(text.split())


def _entries(cells: dict[str, str], source: Source, number: int) -> tuple[Entry, ...]:
    given = {key: text.strip() for key, text in cells.items() if key not in OWN_KEYS}
    return tuple(Entry(key, text, Place(source, number, label=key)) for key, text in given.items() if text)


def _group(group: Json, number: int) -> Group:
    place = Place(GROUPS, number)
    antennas = tuple(Entry("antenna", _tidy(name), place) for name in words(group, "antennas"))
    return Group(antennas, _entries(texts(field(group, "inputs", dict), "inputs"), GROUPS, number), place)


def device_from_sheet(sheet: Json) -> Device:
    """Blank rows and cells are left out."""
    transmitters = []
    for number, row in enumerate(field(sheet, "rows", list), 1):
        cells = texts(row, "rows")
        if any(text.strip() for text in cells.values()):
            name, antenna, note = (_tidy(cells.get(key, "")) for key in OWN_KEYS)
            entries, place = _entries(cells, TRANSMITTERS, number), Place(TRANSMITTERS, number)
            transmitters.append(Transmitter(name or f"Transmitter {number}", antenna, entries, place, note))
    listed = enumerate(field(sheet, "groups", list), 1)
    groups = tuple(_group(shaped(group, dict, "groups"), number) for number, group in listed)
    details = texts(field(sheet, "details", dict), "details")
    return Device(
        place=Place(TRANSMITTERS),
        transmitters=tuple(transmitters),
        simultaneous=None if sheet.get("groups") is None else groups,
        rules=field(sheet, "rules", str),
        details=tuple((key, _tidy(text)) for key, text in details.items() if text.strip()),
        notes=tuple(words(sheet, "notes")),
    )


def sheet_from_device(device: Device) -> Json:
    def cells(entries: tuple[Entry, ...]) -> dict[str, str]:
        return {entry.key: entry.text for entry in entries}

    groups = [
        {"antennas": [each.text for each in group.antennas], "inputs": cells(group.entries)}
        for group in device.simultaneous or ()
    ]
    return {
        "rules": device.rules,
        "details": dict(device.details),
        "rows": [{key: getattr(each, key) for key in OWN_KEYS} | cells(each.entries) for each in device.transmitters],
        "groups": None if device.simultaneous is None else groups,
        "notes": [for_the_page(note) for note in device.notes],
    }


def for_the_page(advice: str) -> str:
    """Advice about command-line options is of no use here."""
    for pattern, words_for_it in _ON_THE_PAGE:
        advice = re.sub(pattern, words_for_it, advice)
    return advice


def faults_json(faults: Sequence[Fault]) -> list[Json]:
    shown = [each for fault in faults[: limits.FAULTS_SHOWN] for each in (fault, *fault.related)]
    return [fault.as_json() | {"suggestion": for_the_page(fault.hint) or None} for fault in shown]
