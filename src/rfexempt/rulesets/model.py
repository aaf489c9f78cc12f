"""What a rule set is made of, once loaded. Nothing here changes after loading."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar, dataclass_transform

from rfexempt.language.band_names import BandNames
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import plain
from rfexempt.language.units import Unit, Units
from rfexempt.language.yaml_nodes import Map
from rfexempt.rulesets.chain import revisions_of
from rfexempt.support.errors import Fault, Place, Source

UNCONFIRMED = "unconfirmed"
IDENTIFIER_ENDING = "_id"
_Class = TypeVar("_Class")
Scalar = float | bool | str | tuple[float, ...]


class VerdictNames(NamedTuple):
    """The names, such as `verdict_ratio`, by which warnings and group rules read a verdict that has been reached."""

    passed: str
    ratio: str
    outcome: str
    rule: str

    @classmethod
    def of(cls, subject: str) -> "VerdictNames":
        return cls(*(f"{subject.replace('-', '_')}_{part}" for part in cls._fields))


VERDICT_NAMES = VerdictNames.of("verdict")
VERDICT_PASSED, VERDICT_RATIO, VERDICT_OUTCOME, VERDICT_RULE = VERDICT_NAMES


class Level(StrEnum):
    """Whether a name has one value for each transmitter, for each pair of transmitters, or for each group."""

    TRANSMITTER = "transmitter"
    PAIR = "pair"
    GROUP = "group"


@dataclass(frozen=True, eq=False)
class Example:
    """Inputs, and the figures that a provision should give for them."""

    name: str
    given: Map
    expect: Map
    place: Place
    accepted: bool = False  # its figures were worked out by this program and accepted by the author, not seen in print


@dataclass_transform(eq_default=False, frozen_default=True, kw_only_default=True, field_specifiers=(field,))
def _provision(cls: type[_Class]) -> type[_Class]:
    """A frozen dataclass to the type checker. At run time all share one __init__, which spares every start-up."""
    return dataclass(cls, init=False, eq=False, repr=False, kw_only=True)


@_provision
class Provision:
    """Anything with an id. `basis` is empty for plain arithmetic, which claims nothing about the regulation."""

    id: str
    place: Place
    level: Level = Level.TRANSMITTER
    summary: str = ""
    clause: str = ""
    source: str = ""
    basis: str = ""
    interpretation: str = ""
    examples: tuple[Example, ...] = ()

    if not TYPE_CHECKING:

        def __init__(self, **fields):
            vars(self).update(fields)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.id!r})"

    @property
    def unconfirmed(self) -> bool:
        return self.basis == UNCONFIRMED

    def formulas(self) -> Iterator[Formula]:
        """The formulas that an evaluation may run."""
        return iter(())


@_provision
class NamedBand(Provision):
    """A band that can be given by name. Its `id` is the name that results show, and its ranges are in MHz."""

    uplink: tuple[float, float]
    downlink: tuple[float, float] | None
    numbers: tuple[str, ...]  # what may follow one of its family's prefixes
    names: tuple[str, ...]  # what needs no prefix

    @property
    def uplink_text(self) -> str:
        return f"{plain(self.uplink[0], 12)} to {plain(self.uplink[1], 12)} MHz"


NamedBands: TypeAlias = BandNames[NamedBand]


class TakenIn(NamedTuple):
    """A unit in which an empirical formula takes a quantity, and the power that it must then have, if that is said."""

    unit: str
    power: float | None
    written: str


@_provision
class Measured(Provision):
    """A provision with a figure. Formulas and JSON have it in `unit`, and people see it in `shown_unit`.

    If `empirical` is not None, its formulas need not work out in units. It lists the units that they take, if any.
    """

    unit: str = ""
    shown_unit: str = ""
    shown_factor: float = 1.0
    empirical: tuple[TakenIn, ...] | None = None


@_provision
class Named(Measured):
    """A provision whose id formulas can use. `without` stands in for it when unconfirmed provisions are left out."""

    label: str = ""
    symbol: str = ""
    without: Formula | None = None

    def formulas(self) -> Iterator[Formula]:
        if self.without:
            yield self.without


@_provision
class Input(Named):
    """`key` is what a device file writes; `id` is what formulas call it. An `option` is a choice of method."""

    key: str
    type: str
    measure: Unit
    choices: tuple[str, ...] = ()
    suggested_by: Mapping[str, tuple[str, ...]]  # for a choice, words that hint at it
    whole: bool = False
    must_be_read: bool = False  # a rule set that lacks this input may judge the device too mildly
    required: bool = False
    option: bool = False
    default: Scalar | None = None
    default_text: str = ""
    example: str = ""
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    needs: tuple[str, ...] = ()
    band: bool = False
    named_bands: NamedBands | None = None  # for the frequency that takes a band
    tolerance: str = ""
    is_tolerance: bool = False
    more_than: tuple[float, ...] | None = None  # None unless ">20 cm" is allowed. It may list figures farther out
    more_than_in_groups: bool = False
    less_than: tuple[float, float] | None = None  # the largest figure allowed after "<", and what it is read as

    @property
    def heading(self) -> str:
        """The key in words, with the capitals that its label gives them."""
        spelt = {each.lower(): each for each in self.label.split()}
        words = " ".join(spelt.get(each, each) for each in self.key.split("_"))
        return words[:1].upper() + words[1:]


@_provision
class Constant(Named):
    """A fixed figure."""

    number: float


class Case(NamedTuple):
    """One of the formulas of a value, and the condition under which it is used."""

    when: Formula | None
    formula: Formula


@_provision
class Value(Named):
    """The first case that holds gives the value. If none does, there is no value."""

    cases: tuple[Case, ...]

    def formulas(self) -> Iterator[Formula]:
        yield from super().formulas()
        for case in self.cases:
            yield from filter(None, (case.when, case.formula))


class Band(NamedTuple):
    """One row of a band table. It includes both of its ends."""

    start: float
    end: float
    formula: Formula


@_provision
class BandTable(Named):
    """A table with a formula for each range of the name `by`."""

    by: Formula
    bands: tuple[Band, ...]
    shared_edge: str
    beyond: str

    def formulas(self) -> Iterator[Formula]:
        yield from super().formulas()
        yield self.by
        yield from (band.formula for band in self.bands)


class Heading(NamedTuple):
    """The heading of a grid's row or column. A column's `formula` replaces the grid's own for its cells."""

    key: float
    label: str
    formula: Formula | None = None


class Axis(NamedTuple):
    """The rows or the columns of a grid, and how a figure between or beyond their keys is read."""

    by: Formula
    headings: tuple[Heading, ...]
    read: str
    beyond: str
    linear_when: Formula | None = None
    above_last: str = ""


@dataclass(frozen=True)
class Cell:
    """One figure of a grid, with its `text` as it was typed."""

    number: float
    text: str
    derived: bool  # it has a star: it was worked out, and not seen in print
    place: Place = field(compare=False)
    basis: str = ""  # set only for a confirmed cell of an unconfirmed grid
    followed: bool = False  # it was worked out at load, because an amendment changed what the grid's formula gives


@_provision
class Grid(Named):
    """`formula` is what the cells should equal. It checks them, and renews them when an amendment changes it."""

    rows: Axis
    columns: Axis
    cells: tuple[tuple[Cell, ...], ...]
    formula: Formula | None

    def formulas(self) -> Iterator[Formula]:
        yield from super().formulas()
        yield from filter(None, (self.rows.by, self.columns.by, self.rows.linear_when, self.columns.linear_when))

    @cached_property
    def partly_confirmed(self) -> bool:
        return any(cell.basis for row in self.cells for cell in row)

    def cell_formulas(self) -> Iterator[Formula]:
        return filter(None, (self.formula, *(heading.formula for heading in self.columns.headings)))


class Outcome(NamedTuple):
    """A verdict that rules can give.

    A band that is exempt at one end and only compliant at the other is reported as compliant: the `lesser` pass.
    """

    id: str
    passes: bool
    label: str
    conclusion: str
    lesser: bool = False


@_provision
class Rule(Measured):
    """Met when `value` is at most `limit` or, if `strict`, below it.

    A rule in a route is one way to pass. A mandatory rule has no route, and can only take a pass away.
    A rule with `met_when` has no figures: its `value` is that same condition, and its `limit` is `true`.
    """

    title: str
    route: str
    when: Formula | None
    value: Formula
    unrounded: Formula | None
    limit: Formula
    strict: bool
    decimals: int
    if_met: Outcome
    if_not: Outcome
    figures: tuple[Formula, ...] = ()
    also_report: tuple[Formula, ...] = ()
    table: str = ""
    table_column: str = ""
    met_when: Formula | None = None

    @property
    def mandatory(self) -> bool:
        return not self.route

    def formulas(self) -> Iterator[Formula]:
        return filter(None, (self.when, self.value, self.unrounded, self.limit, *self.figures, *self.also_report))


@_provision
class Conditional(Provision):
    """A provision that holds only `when` its condition does, or always if it has none."""

    when: Formula | None

    def formulas(self) -> Iterator[Formula]:
        return filter(None, (self.when,))


@_provision
class OutOfScope(Conditional):
    """A case that is settled without figures, and never as a pass. Its summary is the reason.

    It holds for the whole rule set, for one requirement, or for the one route that it `closes`.
    """

    outcome: Outcome
    requirement: str = ""
    closes: str = ""


@_provision
class Route(Conditional):
    """One way to pass. At most one of its rules may apply."""

    title: str
    rules: tuple[Rule, ...]
    requirement: str = ""
    closed_by: tuple[OutOfScope, ...] = ()


@_provision
class Requirement(Conditional):
    """One of several things that must all hold. Transmitters and groups each have a copy of it, with the same `key`."""

    key: str
    title: str
    out_of_scope: tuple[OutOfScope, ...]
    routes: tuple[Route, ...]

    @cached_property
    def names(self) -> VerdictNames:
        return VerdictNames.of(self.key)


@_provision
class Notice(Conditional):
    """A warning. Its summary is its text. With `for_rules_using`, it shows only if a deciding rule reads that name."""

    for_rules_using: str = ""


class Procedure(NamedTuple):
    """How one kind of subject, a transmitter or a group, is judged.

    `routes` are all of them. Where there are `requirements`, each has its share, and its own `out_of_scope` too.
    Each `mandatory` rule must be met wherever it applies, whichever route passes.
    """

    inputs: Mapping[str, Input]
    out_of_scope: tuple[OutOfScope, ...]
    routes: tuple[Route, ...]
    warnings: tuple[Notice, ...]
    requirements: tuple[Requirement, ...] = ()
    mandatory: tuple[Rule, ...] = ()

    @property
    def rules(self) -> list[Rule]:
        return [*(rule for route in self.routes for rule in route.rules), *self.mandatory]


class InputCheck(NamedTuple):
    """A transmitter must give at least one of `keys` or, if `at_most_one`, no more than one."""

    keys: tuple[str, ...]
    at_most_one: bool


class Identifier(NamedTuple):
    """What a market calls a product by: `key` is in a device's details."""

    key: str
    label: str


class BoundNote(NamedTuple):
    """A sentence for every bound on an input, unless a rule set of one of the families `unless_with` is judged too."""

    input: str
    text: str
    unless_with: tuple[str, ...]


class HeadroomInputs(NamedTuple):
    """The keys of the inputs that a search for headroom varies, and the greatest distance that it tries."""

    power: tuple[str, ...]
    distance: str
    farthest: float


@dataclass(frozen=True, eq=False, kw_only=True)
class RuleSet:
    """A loaded revision. It is safe to share between threads and can be pickled.

    `files` is everything it was built from, and `content` is the resolved content that `sha256` covers,
    as canonical JSON. `reach` gives, for each name, every name that its value can depend on. `wording` is as it
    was written, since only exhibits read it. A set with `unit_faults` loads, but nothing may pass under it.
    """

    id: str
    sha256: str
    title: str
    published: str
    effective: str
    status: str
    market: str
    identifier: Identifier | None
    files: tuple[Source, ...] = field(repr=False)
    content: str = field(repr=False)
    units: Units = field(repr=False)
    named_bands: NamedBands = field(repr=False)
    provisions: Mapping[str, Provision] = field(repr=False)
    names: Mapping[str, Named] = field(repr=False)
    reach: Mapping[str, frozenset[str]] = field(repr=False)
    outcomes: Mapping[str, Outcome] = field(repr=False)
    uncovered: Outcome = field(repr=False)
    transmitter: Procedure = field(repr=False)
    group: Procedure = field(repr=False)
    input_checks: tuple[InputCheck, ...] = field(repr=False)
    headroom: HeadroomInputs | None = field(repr=False)
    bound_notes: tuple[BoundNote, ...] = field(repr=False)
    wording: Mapping[str, Map] = field(repr=False)
    unit_faults: tuple[Fault, ...] = field(repr=False)

    @property
    def pin(self) -> str:
        return f"{self.id}#{self.sha256[:12]}"

    @cached_property
    def inputs(self) -> Mapping[str, Input]:
        """The inputs of transmitters and of groups, by the keys that device files use."""
        return {**self.transmitter.inputs, **self.group.inputs}

    def identifiers_in(self, details: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
        """The label and text of the product's identifier. A set that names no market has them all."""
        given = {key: text for key, text in details if text and key.endswith(IDENTIFIER_ENDING)}
        if self.identifier:
            return [(self.identifier.label, given[self.identifier.key])] if self.identifier.key in given else []
        return [(key.replace("_", " ").upper(), text) for key, text in given.items() if self.market == self.id]

    @cached_property
    def unconfirmed_names(self) -> frozenset[str]:
        return frozenset(name for name, named in self.names.items() if named.unconfirmed)

    @cached_property
    def revisions(self) -> Mapping[str, str]:
        """The id of the revision that brought each file, by the file's name. Empty unless this set amends another."""
        return revisions_of(self.id, self.files)

    @cached_property
    def families(self) -> frozenset[str]:
        """The part before the @ of its own id, and of the id of each set that it amends."""
        return frozenset(each.partition("@")[0] for each in (self.id, *self.revisions.values()))

    def complements(self, other: "RuleSet") -> bool:
        """Whether either asks to have the other beside it, as a set on exposure does the caps on radiated power.

        Such sets answer different questions, so one can never take the place of the other.
        """
        pairs = ((self, other), (other, self))
        return any(asked.families.intersection(note.unless_with) for own, asked in pairs for note in own.bound_notes)

    @cached_property
    def amended_doubts(self) -> frozenset[str]:
        """The unconfirmed provisions that an amendment brought or changed."""
        first = self.revisions.get(self.files[-1].name)
        doubts = (each for each in self.provisions.values() if each.unconfirmed)
        return frozenset(each.id for each in doubts if self.revisions.get(each.place.source.name) != first)

    @cached_property
    def rule_reach(self) -> Mapping[str, frozenset[str]]:
        """For each rule, every name that its figure and its limit can depend on."""
        used = {rule.id: (use.name for each in (rule.value, rule.limit) for use in each.uses) for rule in self.rules}
        return {rule: frozenset().union(*(self.reach.get(name, ()) for name in names)) for rule, names in used.items()}

    @property
    def rules(self) -> list[Rule]:
        return [*self.transmitter.rules, *self.group.rules]
