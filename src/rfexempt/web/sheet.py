"""The sheet: a device as the page holds it, with every cell as typed.

A fault's place is a row of TRANSMITTERS or GROUPS with the cell's key as its label, so the page can mark the cell.
"""

from dataclasses import asdict, dataclass

from rfexempt.devices.device_file import MARKETS_KEY, OWN_KEYS, markets_from, product_details, source_from, tidy_lines
from rfexempt.devices.settings import typed_entries
from rfexempt.devices.settling import ASSUMED
from rfexempt.devices.writing import source_data, typed_inputs
from rfexempt.engine.assessment.markets import Assessment, assess
from rfexempt.engine.device import Device, Entry, Group, ReportRevision, Transmitter, market_texts, parse_markets
from rfexempt.support.errors import Place, Source, named_place
from rfexempt.support.provisional import SourceDocument
from rfexempt.web.api.faults import for_the_page
from rfexempt.web.api.payload import Json, field, objects, texts, words
from rfexempt.web.library import LoadedMarkets, library

TRANSMITTERS, GROUPS, OPTIONS = Source("Transmitters"), Source("Groups"), Source("Options")
_REVISION_KEYS = ("revision", "date", "change")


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
    given = [(key, text.strip()) for key, text in cells.items() if key not in (*OWN_KEYS, MARKETS_KEY)]
    return tuple(x for key, text in given if text for x in typed_entries(key, text, Place(source, number, label=key)))


def _transmitter(cells: dict[str, str], number: int) -> Transmitter:
    name, antenna, note = (_tidy(cells.get(key, "")) for key in OWN_KEYS)
    markets = markets_from(cells.get(MARKETS_KEY, ""))
    entries, place = _entries(cells, TRANSMITTERS, number), Place(TRANSMITTERS, number)
    return Transmitter(name or f"Transmitter {number}", antenna, entries, place, note, markets=markets)


def _group(group: Json, number: int) -> Group:
    place = Place(GROUPS, number)
    antennas = tuple(Entry("antenna", _tidy(name), place) for name in words(group, "antennas"))
    return Group(antennas, _entries(texts(field(group, "inputs", dict), "inputs"), GROUPS, number), place)


def source_in(source: Json) -> SourceDocument:
    return source_from(source, named_place("The source document"))


def _details(typed: dict[str, str]) -> tuple[tuple[str, str], ...]:
    multiline = {each.key for each in product_details() if each.multiline}
    return tuple((key, (tidy_lines if key in multiline else _tidy)(x)) for key, x in typed.items() if x.strip())


def _revisions(sheet: Json) -> tuple[ReportRevision, ...]:
    rows = ([_tidy(field(row, key, str)) for key in _REVISION_KEYS] for row in objects(sheet, "revision_history"))
    return tuple(ReportRevision(*cells) for cells in rows if any(cells))


def sheet_in(data: Json) -> Sheet:
    """Blank rows and cells are left out. A sheet with no `markets` has its `rules` as the only one."""
    sheet = field(data, "sheet", dict)
    rows = enumerate((texts(row, "rows") for row in objects(sheet, "rows")), 1)
    groups = tuple(_group(group, number) for number, group in enumerate(objects(sheet, "groups"), 1))
    details, source = texts(field(sheet, "details", dict), "details"), field(sheet, "source", dict)
    device = Device(
        place=Place(TRANSMITTERS),
        transmitters=tuple(_transmitter(cells, number) for number, cells in rows if "".join(cells.values()).strip()),
        simultaneous=None if sheet.get("groups") is None else groups,
        details=_details(details),
        notes=tuple(words(sheet, "notes")),
        answers=tuple(words(sheet, "answers")),
        options=_entries(texts(field(sheet, "options", dict), "options"), OPTIONS, 0),
        source=source_in(source) if source else None,
        revision_history=_revisions(sheet),
    )
    return Sheet(device.naming(markets_in(sheet)), field(sheet, "confirmed_only", bool))


def markets_in(data: Json) -> tuple[tuple[str, ...], ...]:
    """A program may change `rules` alone in a sheet that it was given, so `markets` count only if they agree."""
    markets, rules = parse_markets(words(data, "markets")), field(data, "rules", str)
    return markets if markets and rules in ("", markets[0][0]) else parse_markets([rules])


def _row(transmitter: Transmitter) -> Json:
    markets = {MARKETS_KEY: ", ".join(transmitter.markets)} if transmitter.markets else {}
    return {key: getattr(transmitter, key) for key in OWN_KEYS} | typed_inputs(transmitter.entries) | markets


def sheet_json(device: Device) -> Json:
    """What was assumed of a document joins the answers, so that it is kept with the product."""
    groups = [
        {"antennas": [each.text for each in group.antennas], "inputs": typed_inputs(group.entries)}
        for group in device.simultaneous or ()
    ]
    return {
        "rules": device.rules,
        "markets": market_texts(device.markets),
        "details": dict(device.details),
        "options": typed_inputs(device.options),
        "rows": [_row(each) for each in device.transmitters],
        "groups": None if device.simultaneous is None else groups,
        "notes": [for_the_page(note) for note in device.notes if ASSUMED not in note],
        "answers": [*device.answers, *(note for note in device.notes if ASSUMED in note)],
        "source": source_data(device),
        "revision_history": [asdict(each) for each in device.revision_history],
    }
