"""The values of one subject, each worked out when a formula first asks for it."""

from contextlib import suppress
from typing import Any, NamedTuple

from rfexempt.engine.absent import Absent, Cause
from rfexempt.engine.binding import Inputs
from rfexempt.engine.tables import cells_read, read_bands, read_grid
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.lowest_terms import needing_every_term
from rfexempt.rulesets.model import BandTable, Constant, Grid, Input, Named, Procedure, RuleSet, Value


class Part(NamedTuple):
    """One value that a function such as sum() took, with the scope that it came from and a label for traces."""

    label: str
    scope: "Scope"
    name: str

    @property
    def value(self) -> Any:
        return self.scope[self.name]


class Lookup(NamedTuple):
    """The result of a function such as sum(). A trace prints the `shown` parts. It rests on all the `used` ones."""

    value: Any
    shown: tuple[Part, ...] = ()
    used: tuple[Part, ...] = ()


class Scope(dict[str, Any]):
    """Maps names to values. Asking for one that has none raises Absent, which no formula can turn into a number."""

    __slots__ = ("absent", "confirmed_only", "inputs", "lookups", "reads", "ruleset", "vector_cache")

    def __init__(self, ruleset: RuleSet, inputs: Inputs, confirmed_only: bool = False) -> None:
        super().__init__(inputs.values)
        self.ruleset, self.inputs, self.confirmed_only = ruleset, inputs, confirmed_only
        self.vector_cache: dict[Formula, Any] | None = None  # only the search sets it, to keep formulas' results
        self.absent: dict[str, Absent] = {}
        self.lookups: dict[tuple[str, tuple[str, ...]], Lookup] = {}
        self.reads: dict[str, list[Part]] = {}  # what each name was worked out from, noted when first asked

    def __missing__(self, name: str) -> Any:
        if name in self.absent:
            raise self.absent[name]
        try:
            value = self[name] = self.work_out(name, self)
        except Absent as absent:
            self.absent[name] = absent
            raise
        return value

    def stands_in(self, named: Named) -> bool:
        """Whether this provision is left out as unconfirmed, so that its `without` formula stands in for it."""
        return self.confirmed_only and self.unconfirmed(named)

    def unconfirmed(self, named: Named) -> bool:
        """An unconfirmed grid counts as confirmed here if every cell that is read has a basis of its own."""
        if named.unconfirmed and isinstance(named, Grid) and named.partly_confirmed:
            with suppress(Absent):
                return not all(cell.basis for cell in cells_read(named, *read_grid(named, self)[1:]))
        return named.unconfirmed

    @property
    def procedure(self) -> Procedure:
        return self.ruleset.transmitter

    def with_every_provision(self) -> "Scope":
        """The scope in which to test a restriction, which leaving out the unconfirmed provisions must never lift."""
        if not self.confirmed_only:
            return self
        scope = Scope(self.ruleset, self.inputs)
        scope.vector_cache = None if self.vector_cache is None else {}
        return scope

    def work_out(self, name: str, names: "Scope | Reader") -> Any:
        """The value of a name, by the kind of provision that defines it. Its formulas read from `names`."""
        named = self.ruleset.names.get(name)
        if named is None:
            raise Absent(Cause.NO_VALUE, name)
        if self.confirmed_only and self.unconfirmed(named):
            if named.without is None:
                raise Absent(Cause.UNCONFIRMED, name)
            return run(named.without, names)
        if isinstance(named, Value):
            for case in named.cases:
                if case.when is None or run(case.when, names):
                    return run(case.formula, names)
        elif isinstance(named, Constant):
            return named.number
        elif isinstance(named, Input):
            if named.default is None:
                raise Absent(Cause.MISSING, name)
            return named.default
        elif isinstance(named, BandTable):
            return read_bands(named, names)[0]
        elif isinstance(named, Grid):
            return read_grid(named, names)[0]
        raise Absent(Cause.NO_VALUE, name)

    def call(self, function: str, names: tuple[str, ...]) -> Any:
        """Answer a function that takes names in place of values, such as given(gain_dbi)."""
        if function == "given":
            return names[0] in self.inputs.values
        if (function, names) not in self.lookups:
            self.lookups[function, names] = self.look_up(function, names)
        return self.lookups[function, names].value

    def look_up(self, function: str, names: tuple[str, ...]) -> Lookup:
        """lowest_available(). Scopes of groups and pairs add their own functions."""
        available = self.available(names)
        lowest = min(available, key=lambda part: part.value)
        return Lookup(lowest.value, available, (lowest,))

    def available(self, names: tuple[str, ...]) -> tuple[Part, ...]:
        """Those of the names that have a value. Raises Absent if none has, or if one that must count is withheld."""
        available, reasons = [], []
        for name in names:
            try:
                self[name]
                available.append(Part("", self, name))
            except Absent as absent:
                reasons.append(absent)
        # Skipping a term can only raise the lowest. That errs on the safe side in a figure, but not in a limit.
        withheld = any(absent.cause > Cause.NO_VALUE for absent in reasons)
        if not available or (withheld and names in needing_every_term(self.ruleset)):
            raise max(reasons, key=lambda absent: absent.cause)
        return tuple(available)


class Reader:
    """Stands in for a scope, and notes which names and functions a formula takes from it. Traces use this."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.vector_cache: dict[Formula, Any] | None = None if scope.vector_cache is None else {}
        self.names: dict[str, None] = {}
        self.calls: dict[tuple[str, tuple[str, ...]], Any] = {}

    def __getitem__(self, name: str) -> Any:
        self.names[name] = None
        return self.scope[name]

    def call(self, function: str, names: tuple[str, ...]) -> Any:
        value = self.calls[function, names] = self.scope.call(function, names)
        return value

    def used(self) -> list[Part]:
        lookups = self.scope.lookups
        direct = [Part("", self.scope, name) for name in self.names]
        return direct + [part for call in self.calls if call in lookups for part in lookups[call].used]
