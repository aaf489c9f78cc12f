"""Building the units that a rule set declares, and checking those that its formulas name."""

from collections.abc import Collection

from rfexempt.language.dimensions import is_known
from rfexempt.language.units import MAGNETIC_FIELD, Unit, Units, is_reserved, spelling
from rfexempt.language.yaml_nodes import Map, Text
from rfexempt.rulesets.building.builder import Builder, flag, prose
from rfexempt.rulesets.model import Grid, Measured, Provision
from rfexempt.support.errors import Fault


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


def check_unit_symbols(builder: Builder, provisions: Collection[Provision]) -> None:
    """A unit in a formula, or under "empirical", is a known one or that of some provision."""
    in_use = {each.unit for each in provisions if isinstance(each, Measured)}
    hint = 'check its spelling, or add it under "units"; to multiply by a name, write *'

    def is_new(symbol: str) -> bool:
        return symbol not in in_use and not is_known(symbol, builder.units)

    for provision in provisions:
        formulas = [*provision.formulas(), *(provision.cell_formulas() if isinstance(provision, Grid) else ())]
        unknown = [(x.unit, formula.place_of(x)) for formula in formulas for x in formula.literals if is_new(x.unit)]
        unknown += [(x.unit, provision.place) for x in getattr(provision, "empirical", None) or () if is_new(x.unit)]
        builder.faults.extend(Fault(place, f'unknown unit "{symbol}"', hint, "units") for symbol, place in unknown)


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
