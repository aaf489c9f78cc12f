"""What every part of building a rule set shares: parsing formulas and citations, and collecting faults."""

import re
from collections.abc import Collection
from typing import Any

from rfexempt.language.formulas import Formula, parse_formula
from rfexempt.language.units import Units, spelling
from rfexempt.language.yaml_nodes import Items, Map, Text, text_at
from rfexempt.rulesets.content import Content
from rfexempt.rulesets.model import Example, Level, TakenIn
from rfexempt.rulesets.salvage import BROKEN
from rfexempt.support.errors import Fault, Place, RuleError, suggest


def prose(entry: dict[str, Any], key: str, otherwise: str = "") -> str:
    """A field's text, on one line."""
    return " ".join(entry.get(key, otherwise).split())


def flag(entry: Map, key: str) -> bool:
    return key in entry and entry[key].data is True


def _example(entry: Map) -> Example:
    return Example(prose(entry, "name"), entry["given"], entry["expect"], entry.place, flag(entry, "accepted"))


class Builder:
    """Building goes on after a fault, so that one run reports them all.

    `faulty` has the places of formulas that are known to be wrong, and gains each one that cannot be parsed.
    `broken` has the names of entries that were left out, so that using one of them is not reported again.
    """

    def __init__(self, content: Content, faulty: set[Place]) -> None:
        self.sections, self.faults, self.faulty = content.sections, content.faults, faulty
        self.broken, self.lost = set(content.broken), list(content.lost)
        self.passed_over: list[str] = []
        self.units = Units()
        self._shown: dict[str, tuple[str, float]] = {}

    def fault(self, place: Place, message: str, hint: str = "") -> None:
        self.faults.append(Fault(place, message, hint))

    def known(self, name: Text, among: Collection[str], what: str) -> bool:
        if name not in among and name not in self.broken:
            self.faults.append(Fault(name.place, f'unknown {what} "{name}"', suggest(name, among), "unknown-name"))
        return name in among

    def formula(self, written: Text) -> Formula:
        """A faulty formula becomes a use of a broken name, which later checks pass over."""
        try:
            if written.place not in self.faulty:
                return parse_formula(written)
        except RuleError as error:
            self.faults.extend(error.faults)
            self.faulty.add(written.place)
        self.passed_over.append(written)
        self.broken.add(BROKEN)
        return parse_formula(text_at(BROKEN, written.place))

    def optional(self, entry: Map, key: str) -> Formula | None:
        return self.formula(entry[key]) if key in entry else None

    def provision(self, name: Text, entry: Map, level: Level = Level.TRANSMITTER) -> dict[str, Any]:
        """The fields of a Provision."""
        sources = self.sections["sources"]
        cited = "source" in entry and self.known(entry["source"], sources, "source")
        return {
            "id": str(name),
            "place": name.place,
            "level": Level(entry.get("per", level)),
            "source": prose(sources, entry["source"]) if cited else "",
            "examples": tuple(map(_example, entry.get("examples", ()))),
            **{key: prose(entry, key) for key in ("summary", "clause", "basis", "interpretation")},
        }

    def use_units(self, units: Units) -> None:
        self.units = units
        self._shown = {
            spelling(unit): self._conversion(unit, to) for unit, to in self.sections.get("show_in", {}).items()
        }

    def _conversion(self, symbol: str, to: Text) -> tuple[str, float]:
        unit, shown = self.units.get(symbol), self.units.get(to)
        if unit.dimension != shown.dimension or unit.decibels or shown.decibels:
            others = [each.symbol for each in self.units.like(unit) if not (each.decibels or unit.decibels)]
            self.fault(to.place, f'a figure in "{symbol}" cannot be shown in "{to}"', suggest("", others))
            return symbol, 1.0
        return str(to), unit.scale / shown.scale

    def _taken_in(self, written: Text) -> TakenIn:
        """Read "m", "m²" or "√GHz". In "W/m²" the square is part of the unit."""
        if root := re.fullmatch(r"(?:√|sqrt) ?\(?(.+?)\)?", written):
            return TakenIn(root[1], 0.5, str(written))
        if not self.units.find(written) and (square := re.fullmatch(r"([^/]+?)(?:²|\^?2)", written)):
            return TakenIn(square[1], 2.0, str(written))
        return TakenIn(str(written), None, str(written))

    def measured(self, entry: Map) -> dict[str, Any]:
        """The fields that a Measured adds."""
        unit = prose(entry, "unit")
        own = self._conversion(unit, entry["show_in"]) if "show_in" in entry else None
        shown, factor = own or self._shown.get(spelling(unit), (unit, 1.0))
        takes = entry.get("empirical")
        empirical = (
            tuple(map(self._taken_in, takes)) if isinstance(takes, Items) else () if flag(entry, "empirical") else None
        )
        return {"unit": unit, "shown_unit": shown, "shown_factor": factor, "empirical": empirical}

    def named(self, name: Text, entry: Map) -> dict[str, Any]:
        """The fields of a Named."""
        return {
            **self.provision(name, entry),
            **self.measured(entry),
            "label": prose(entry, "label", name.replace("_", " ")),
            "symbol": prose(entry, "symbol"),
            "without": self.optional(entry, "without"),
        }
