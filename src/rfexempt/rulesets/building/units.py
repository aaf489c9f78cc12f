"""Building the units that a rule set declares."""

from rfexempt.language.units import MAGNETIC_FIELD, Unit, Units, is_reserved, spelling
from rfexempt.language.yaml_nodes import Map, Text
from rfexempt.rulesets.building.builder import Builder, flag, prose


def build_units(builder: Builder) -> Units:
    waiting: dict[str, tuple[Text, Map]] = {}
    for symbol, entry in builder.sections["units"].items():
        if is_reserved(symbol):
            builder.fault(symbol.place, f'"{symbol}" is a built-in unit and cannot be redefined')
        elif (first := waiting.setdefault(spelling(symbol), (symbol, entry))[0]) is not symbol:
            builder.fault(symbol.place, f'"{symbol}" cannot be told from "{first}"', "units are read in any case")
        elif ("of" in entry) == ("measures" in entry):
            builder.fault(symbol.place, 'a unit has either "measures" or "of"')
            del waiting[spelling(symbol)]
    declared: list[Unit] = []
    while ready := [key for key, (_, entry) in waiting.items() if spelling(prose(entry, "of")) not in waiting]:
        for symbol, entry in map(waiting.pop, ready):
            declared += (_derived if "of" in entry else _base)(builder, symbol, entry, Units(declared))
    for symbol, _ in waiting.values():
        builder.fault(symbol.place, f'"{symbol}" rests on units that are defined in a circle')
    return Units(declared)


def _base(builder: Builder, symbol: Text, entry: Map, known: Units) -> list[Unit]:
    dimension = prose(entry, "measures")
    if (
        dimension == MAGNETIC_FIELD
    ):  # the set's first unit may be of any size, so the built-in ones do not convert to it
        dimension += " in this rule set"
    unit = Unit(str(symbol), dimension, count=flag(entry, "count"))
    if (other := known.like(unit)[0]) is not unit:
        hint = f'define it with "of: {other.symbol}" and "times"'
        builder.fault(entry["measures"].place, f"there is a unit of {unit.dimension} already", hint)
    elif "times" in entry or "plus" in entry:
        builder.fault(symbol.place, '"times" and "plus" go with "of"')
    return [unit]


def _derived(builder: Builder, symbol: Text, entry: Map, known: Units) -> list[Unit]:
    base = known.get(str(entry["of"]))
    if "count" in entry:
        builder.fault(entry.key_place("count"), '"count" goes with "measures"')
    if ("plus" in entry) != bool(base.decibels) or ("times" in entry) == bool(base.decibels):
        builder.fault(symbol.place, 'a unit in decibels takes "plus", and any other takes "times"')
        return []
    scale = base.scale * (10 ** (float(entry["plus"]) / base.decibels) if base.decibels else float(entry["times"]))
    if not 1e-100 < scale < 1e100:
        builder.fault(symbol.place, f'"{symbol}" is too large or too small a unit')
        return []
    return [base, Unit(str(symbol), base.dimension, scale, base.decibels)]
