"""Inputs on and around every boundary of a rule set."""

import ast
import math
import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, pairwise, product

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.checks.conditions import links_of
from rfexempt.engine.checks.examples import group_of, read_given
from rfexempt.engine.groups import GroupScope
from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.worst_case import judge
from rfexempt.engine.search.written_figures import used_names, written_figures_between
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import trim, with_unit
from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import BandTable, Grid, Input, Level, Notice, Procedure, RuleSet, Scalar
from rfexempt.support.errors import RfexemptError, RuleError, named_place

_MOST_PROBES = 8000  # beyond this, a seeded sample of the combinations is tried
_NUDGE = 1e-6
Values = dict[str, Scalar]


def as_typed(ruleset: RuleSet, values: Values) -> dict[str, str]:
    """The inputs as a device file would give them, without those that equal their default."""
    specs = [(spec, values[name]) for name in values if isinstance(spec := ruleset.names[name], Input)]
    return {spec.key: _typed(value, spec.unit) for spec, value in specs if value != spec.default}


def _typed(value: Scalar, unit: str) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(_typed(each, unit) for each in value)}]"
    return value if isinstance(value, str) else with_unit(spoken(value, 12), unit)


def typical_value(ruleset: RuleSet, spec: Input) -> Scalar:
    """The input's default or example or, if it has neither, a value within its bounds."""
    with suppress(Unreadable):
        value = read_input(spec, spec.default_text or spec.example, ruleset.units).value
        return trim(value, 3) if isinstance(value, float) and spec.default is None and not spec.required else value
    if spec.type == "number":
        low, high = _bounds(spec)
        return min(max(1.0, low), high)
    if spec.choices:
        return spec.choices[0]
    return (0.0, 0.0, 0.0) if spec.type == "point" else False


def _bounds(spec: Input) -> tuple[float, float]:
    low = spec.at_least if spec.above is None else spec.above + max(abs(spec.above), 1) * _NUDGE
    return -1e9 if low is None else low, 1e9 if spec.at_most is None else spec.at_most


def _comparisons(ruleset: RuleSet, level: Level) -> Iterator[Formula]:
    """Each two-sided comparison that can bear on a verdict, as a formula of its own."""
    for provision in ruleset.provisions.values():
        for formula in provision.formulas() if provision.level == level and not isinstance(provision, Notice) else ():
            for node in ast.walk(formula.tree):
                if isinstance(node, ast.Compare):
                    yield from (replace(formula, tree=link) for link in links_of(node))


def _boundaries(ruleset: RuleSet, spec: Input, base: Values) -> set[float]:
    """The figures of one input at which a comparison or a table's row or band changes, with the others at `base`."""
    low, high = _bounds(spec)
    sweep = sorted({low, high, *written_figures_between(ruleset, spec, low, high)})

    def found(formula: Formula, at: float) -> float | bool | None:
        with suppress(Absent, RuleError):
            return run(formula, Scope(ruleset, Inputs(base | {spec.id: at})))  # type: ignore[no-any-return]
        return None

    def moves(formula: Formula) -> bool:
        return any(spec.id in ruleset.reach.get(n.id, ()) for n in ast.walk(formula.tree) if isinstance(n, ast.Name))

    tests = {ast.dump(each.tree): each for each in _comparisons(ruleset, spec.level) if moves(each)}
    read = used_names(ruleset)
    for table in (each for each in ruleset.names.values() if each.id in read):
        keys: list[tuple[Formula, float]] = []
        if isinstance(table, BandTable):
            keys = [(table.by, edge) for band in table.bands for edge in (band.start, band.end)]
        elif isinstance(table, Grid):
            keys = [(axis.by, heading.key) for axis in (table.rows, table.columns) for heading in axis.headings]
        edges = (replace(by, tree=ast.Compare(by.tree, [ast.Lt()], [ast.Constant(key)])) for by, key in keys)
        tests |= {ast.dump(each.tree): each for each in edges if moves(each)}
    points = set()
    for test in tests.values():
        for (left, before), (right, after) in pairwise((at, found(test, at)) for at in sweep):
            if before != after:
                for _ in range(70):
                    middle = (left + right) / 2
                    left, right = (middle, right) if found(test, middle) == before else (left, middle)
                points.add(trim(round(right, 12), 9))
    return points


def _axes(rulesets: Sequence[RuleSet], procedure: Procedure) -> dict[str, list[Scalar | None]]:
    """The values to try for each input that can bear on a verdict. None stands for leaving the input out."""
    first, specs = rulesets[0], procedure.inputs
    checks = first.input_checks if procedure is first.transmitter else ()
    spare = {key for check in checks if check.at_most_one for key in check.keys[1:]}
    spare |= {key for key, spec in specs.items() if spare.intersection(spec.needs)}
    conditions = [each.when for each in (*procedure.out_of_scope, *procedure.routes)]
    conditions += [each.when for part in procedure.requirements for each in (part, *part.out_of_scope)]
    conditions += [case.when for route in procedure.routes for case in route.closed_by]
    conditions += [rule.when for rule in procedure.rules]
    steers = {name for formula in filter(None, conditions) for use in formula.uses for name in first.reach[use.name]}
    formulas = (formula for rule in procedure.rules for formula in rule.formulas())
    read = steers | {name for formula in formulas for use in formula.uses for name in first.reach[use.name]}
    spare |= {key for key, spec in specs.items() if spec.id not in read and not spec.required}
    base = {spec.id: typical_value(first, spec) for key, spec in specs.items() if key not in spare}
    axes: dict[str, list[Scalar | None]] = {}
    for spec in (spec for spec in specs.values() if spec.id in base):
        values: list[Scalar | None] = list(spec.choices) or [False, True] if spec.type in ("choice", "flag") else []
        if spec.type == "number":
            peers = [(each, peer) for each in rulesets if isinstance(peer := each.names.get(spec.id), Input)]
            marks = sorted({mark for each, peer in peers for mark in _boundaries(each, peer, base)})
            low, high = _bounds(spec)
            around = {trim(mark + side * max(abs(mark), _NUDGE) * _NUDGE) for mark in marks for side in (-1, 0, 1)}
            between = [trim((left + right) / 2, 3) for left, right in pairwise(marks)]
            values = [at for at in (*between, *sorted(around)) if low <= at <= high]
        optional = not spec.required and spec.default is None
        values = list(dict.fromkeys([base[spec.id], *values]))
        axes[spec.id] = [None, *values] if optional and spec.id in steers else values
    return axes


def _combinations(axes: dict[str, list[Scalar | None]]) -> Iterator[Values]:
    chance = random.Random(0)
    rows: Iterator[Sequence[Scalar | None]] = product(*axes.values())
    if math.prod(map(len, axes.values())) > _MOST_PROBES:
        # The two longest axes are tried in full first, so that no region of theirs is left to chance.
        longest = sorted(axes, key=lambda name: -len(axes[name]))[:2]
        plain = product(*(values if name in longest else values[:1] for name, values in axes.items()))
        drawn = ([chance.choice(values) for values in axes.values()] for _ in range(_MOST_PROBES))
        rows = islice(chain(islice(plain, _MOST_PROBES // 2), drawn), _MOST_PROBES)
    for row in rows:
        yield {name: value for name, value in zip(axes, row, strict=True) if value is not None}


def transmitter_probes(*rulesets: RuleSet) -> list[Values]:
    """Inputs of the first rule set, around the boundaries of all the sets.

    A message quotes the first probe that shows a fault, so those with typical values and round figures come first.
    """
    axes = _axes(rulesets, rulesets[0].transmitter)
    oddness = {name: {x: len(str(x)) * (x != values[0]) for x in values} for name, values in axes.items()}
    return sorted(_combinations(axes), key=lambda values: sum(oddness[name][x] for name, x in values.items()))


def example_probes(ruleset: RuleSet, level: Level) -> Iterator[Scope]:
    for provision in (each for each in ruleset.provisions.values() if each.level == level):
        for example in provision.examples:
            with suppress(RfexemptError):  # "test" reports it
                yield read_given(ruleset, provision, example).scope(ruleset)


def group_probes(ruleset: RuleSet, transmitters: list[Values]) -> Iterator[GroupScope]:
    """The groups of the examples, and pairs of transmitters that pass by each rule."""
    for scope in example_probes(ruleset, Level.GROUP):
        if isinstance(scope, GroupScope) and all(member.worst_case.decision.passed for member in scope.members()):
            yield scope
    passing: dict[str, Inputs] = {}
    for values in transmitters[:: max(1, len(transmitters) // 500)]:
        with suppress(RuleError):
            if (test := judge(ruleset, Inputs(values)).decision.test) and test.met:
                passing.setdefault(test.rule.id, Inputs(values))
    for values in list(_combinations(_axes([ruleset], ruleset.group)))[:50]:
        for pair in product(passing.values(), repeat=2):
            yield group_of(ruleset, Inputs(values), list(pair), named_place(ruleset.id))


def described(scope: Scope) -> str:
    text = ", ".join(f"{key}: {typed}" for key, typed in as_typed(scope.ruleset, dict(scope.inputs.values)).items())
    if isinstance(scope, GroupScope):
        members = " with ".join(described(member.worst_case.scope) for member in scope.members())
        return f"a group of {members}{f', {text}' if text else ''}"
    return f"{{{text}}}"
