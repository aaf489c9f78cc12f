"""The relations between the figures that a filing prints. Reading weighs its evidence by them, and so does an audit."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula, parse_formula
from rfexempt.language.units import Unit, Units
from rfexempt.language.yaml_nodes import Map
from rfexempt.support.errors import RuleError


class Relation(NamedTuple):
    """`formula` gives a figure of the role `gives`, in `unit`, from the roles `names` in `Relations.units`."""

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
    vector_cache: Any = None

    def call(self, function: str, names: tuple[str, ...]) -> bool:
        return names[0] in self


class Relations:
    """`renamed` gives the key that a user's rule sets have for a quantity, where that differs."""

    def __init__(
        self,
        quantities: Mapping[str, Mapping[str, Any]],
        entries: Sequence[Map],
        units: Units,
        renamed: Mapping[str, str],
    ) -> None:
        quantities = {renamed.get(name, name): each for name, each in quantities.items()}
        self.units = {role: units.get(each["unit"]) for role, each in quantities.items()}
        self.defaults = {role: each["default"] for role, each in quantities.items() if "default" in each}
        self._entries, self._known_units, self._renamed = entries, units, renamed

    @cached_property
    def all(self) -> tuple[Relation, ...]:
        """Raises RuleError."""
        return tuple(map(self._relation, self._entries))

    def _relation(self, entry: Map) -> Relation:
        formula = parse_formula(entry["formula"])
        gives, *names = (self._renamed.get(x, x) for x in (str(entry["gives"]), *_names_in(formula)))
        unit = self._known_units.get(entry["unit"]) if "unit" in entry else self.units.get(gives)
        return Relation(gives, unit, formula, tuple(names), str(entry["says"]))

    def worked_from(self, stated: Mapping[str, float]) -> list[Worked]:
        """The stated figures, and all that follow from them by taking or skipping each relation in turn."""
        given = {**self.defaults, **stated}
        known = [Worked(role, number, self.units.get(role), frozenset([role])) for role, number in given.items()]
        for relation in self.all:
            known += list(_applied(relation, known))
        return known


def _names_in(formula: Formula) -> list[str]:
    return list(dict.fromkeys(use.name for use in formula.uses))


def _applied(relation: Relation, known: Sequence[Worked]) -> Iterator[Worked]:
    for parts in product(*([each for each in known if each.role == name] for name in relation.names)):
        used = frozenset[str]().union(*(part.used for part in parts))
        round_trip = relation.gives in used and relation.gives not in relation.names
        if round_trip or len(used) < sum(len(part.used) for part in parts):  # no figure counts twice
            continue
        try:
            names = _Names(zip(_names_in(relation.formula), (part.number for part in parts), strict=True))
            number = run(relation.formula, names)
        except (RuleError, TypeError):  # the logarithm of nothing, or a distance of nothing
            continue
        steps = (*(step for part in parts for step in part.steps), relation)
        yield Worked(relation.gives, number, relation.unit, used, steps)
