"""The values of one subject, each worked out when a formula first asks for it."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from rfexempt.engine.absent import Absent, Cause
from rfexempt.engine.binding import Inputs
from rfexempt.engine.tables import read_bands, read_grid
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.model import BandTable, Constant, Grid, Input, Named, RuleSet, Value


class Part(NamedTuple):
    """A value that a lookup function took from some scope."""

    label: str
    scope: "Scope"
    name: str


class Lookup(NamedTuple):
    """The result of a lookup function. `shown` explain it; `used` are all the values that it rests on."""

    value: Any
    shown: tuple[Part, ...] = ()
    used: tuple[Part, ...] = ()


class Scope(dict[str, Any]):
    """Maps names to values. Asking for one that has none raises Absent, which no formula can turn into a number."""

    __slots__ = ("absent", "confirmed_only", "inputs", "lookups", "many", "ruleset", "turns")

    def __init__(
        self, ruleset: RuleSet, inputs: Inputs, confirmed_only: bool = False, turns: list[Hashable] | None = None
    ) -> None:
        super().__init__(inputs.values)
        self.ruleset, self.inputs, self.confirmed_only, self.turns = ruleset, inputs, confirmed_only, turns
        self.many: dict[Formula, Any] | None = None
        self.absent: dict[str, Absent] = {}
        self.lookups: dict[tuple[str, tuple[str, ...]], Lookup] = {}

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
        """Whether an unconfirmed provision is being left out."""
        return self.confirmed_only and named.unconfirmed

    def work_out(self, name: str, names: "Scope | Reader") -> Any:
        named = self.ruleset.names.get(name)
        if named is None:
            raise Absent(Cause.NO_VALUE, name)
        if self.confirmed_only and named.unconfirmed:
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
        if function == "given":
            return names[0] in self.inputs.values
        if (function, names) not in self.lookups:
            self.lookups[function, names] = self.look_up(function, names)
        return self.lookups[function, names].value

    def look_up(self, function: str, names: tuple[str, ...]) -> Lookup:
        """lowest_available(). Scopes of groups and pairs add their own functions."""
        available, reasons = [], []
        for name in names:
            try:
                available.append((self[name], Part("", self, name)))
            except Absent as absent:
                reasons.append(absent)
        if not available:
            raise max(reasons, key=lambda absent: absent.cause)
        value, lowest = min(available, key=lambda pair: pair[0])
        return Lookup(value, tuple(part for _, part in available), (lowest,))


class Reader:
    """Stands before a scope and notes what formulas take from it, which the fast path never has to."""

    turns: list[Hashable] | None = None

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.many: dict[Formula, Any] | None = None if scope.many is None else {}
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


def rested_on(scope: Scope, formulas: Iterable[Formula]) -> list[Named]:
    """The named provisions that these formulas really used, through any depth: not those in a branch not taken."""
    reader = Reader(scope)
    for formula in formulas:
        try:
            run(formula, reader)
        except Absent:
            continue
    found: dict[str, Named] = {}
    seen: set[tuple[int, str]] = set()
    waiting = reader.used()
    for part in waiting:  # the list grows as it is walked
        named = scope.ruleset.names.get(part.name)
        if named is None or (id(part.scope), part.name) in seen or part.name not in part.scope:
            continue
        seen.add((id(part.scope), part.name))
        if not part.scope.stands_in(named):
            found[named.id] = named
        if not isinstance(named, Input):
            inner = Reader(part.scope)
            part.scope.work_out(part.name, inner)
            waiting += inner.used()
    return list(found.values())
