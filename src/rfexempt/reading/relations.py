"""The relations between the figures that a filing prints. Reading weighs its evidence by them, and so does an audit."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula, parse_formula
from rfexempt.language.units import Unit, Units
from rfexempt.language.yaml_nodes import Map
from rfexempt.support.errors import RuleError


class Relation(NamedTuple):
    """`formula` gives a figure of the role `gives`, in `unit`, from others in the units of `Relations.units`."""

    gives: str
    unit: Unit | None
    formula: Formula
    names: tuple[str, ...]
    says: str


class Worked(NamedTuple):
    """A figure, the roles of the stated figures that it rests on, and the relations that led to it."""

    role: str
    number: float
    unit: Unit | None
    used: frozenset[str]
    steps: tuple[Relation, ...] = ()


class _Names(dict[str, float]):
    turns: list[Hashable] | None = None
    many: Any = None

    def call(self, function: str, names: tuple[str, ...]) -> bool:
        return names[0] in self


class Relations:
    def __init__(self, quantities: Mapping[str, Mapping[str, Any]], entries: Sequence[Map], units: Units) -> None:
        self.units = {role: units.get(each["unit"]) for role, each in quantities.items()}
        self.defaults = {role: each["default"] for role, each in quantities.items() if "default" in each}
        self._entries, self._known_units = entries, units

    @cached_property
    def all(self) -> tuple[Relation, ...]:
        return tuple(map(self._relation, self._entries))

    def _relation(self, entry: Map) -> Relation:
        gives, formula = str(entry["gives"]), parse_formula(entry["formula"])
        unit = self._known_units.get(entry["unit"]) if "unit" in entry else self.units.get(gives)
        return Relation(
            gives, unit, formula, tuple(dict.fromkeys(use.name for use in formula.uses)), str(entry["says"])
        )

    def worked_from(self, stated: Mapping[str, float]) -> list[Worked]:
        """The stated figures, and all that follow from them by taking or skipping each relation in turn."""
        known = [
            Worked(role, n, self.units.get(role), frozenset([role])) for role, n in {**self.defaults, **stated}.items()
        ]
        for relation in self.all:
            known += list(_applied(relation, known))
        return known


def _applied(relation: Relation, known: Sequence[Worked]) -> Iterator[Worked]:
    for parts in product(*([each for each in known if each.role == name] for name in relation.names)):
        used = frozenset[str]().union(*(part.used for part in parts))
        round_trip = relation.gives in used and relation.gives not in relation.names
        if round_trip or len(used) < sum(len(part.used) for part in parts):  # no figure counts twice
            continue
        try:
            number = run(relation.formula, _Names({part.role: part.number for part in parts}))
        except RuleError:  # the logarithm of nothing, or a distance of nothing
            continue
        steps = (*(step for part in parts for step in part.steps), relation)
        yield Worked(relation.gives, number, relation.unit, used, steps)
