"""Building a rule set's table of named bands."""

from rfexempt.language.band_names import BandFamily
from rfexempt.language.yaml_nodes import Map, Text
from rfexempt.rulesets.building.builder import Builder, prose
from rfexempt.rulesets.model import UNCONFIRMED, NamedBand, NamedBands

_NUMBER_MARK = "#"


def build_named_bands(builder: Builder) -> NamedBands:
    # By name, because the hash does not cover the order in which they stand.
    return NamedBands([_family(builder, *item) for item in sorted(builder.sections["named_bands"].items())])


def _family(builder: Builder, name: Text, entry: Map) -> BandFamily[NamedBand]:
    prefixes = tuple(map(str, entry.get("prefixes", ())))
    shown_as = prose(entry, "shown_as", f"{prefixes[0]} {_NUMBER_MARK}" if prefixes else _NUMBER_MARK)
    cited = builder.provision(name, entry)
    bands = []
    for key, row in entry["bands"].items():
        own = {"id": shown_as.replace(_NUMBER_MARK, key), "place": key.place}
        own["basis"] = str(row.get("basis", entry.get("basis", UNCONFIRMED)))
        numbers, names = tuple(map(str, row.get("numbers", ()))), tuple(map(str, row.get("names", ())))
        own["summary"] = f"The uplink of this band is taken to be {row['uplink_mhz']} MHz."
        bands.append(
            NamedBand(
                **cited | own,
                uplink=_range(builder, row["uplink_mhz"]),
                downlink=_range(builder, row["downlink_mhz"]) if "downlink_mhz" in row else None,
                numbers=(str(key), *numbers) if prefixes else (),
                names=names if prefixes else (str(key), *names),
            )
        )
    bands.sort(key=lambda band: (band.uplink, band.id))
    return BandFamily(prefixes, tuple(map(str, entry.get("qualifiers", ()))), tuple(bands))


def _range(builder: Builder, text: Text) -> tuple[float, float]:
    low, high = map(float, text.split("-"))
    if not 0 < low <= high:
        builder.fault(text.place, f'"{text}" is not a range of frequencies', "write the lower end first")
    return low, high
