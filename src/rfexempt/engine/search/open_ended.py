"""Inputs that were given as ">X", such as a distance of ">60 mm".

The subject is judged at X. It keeps that verdict only if no rule speaks against it anywhere beyond X, at any frequency
of its band. Where the rules are merely silent beyond X, or need another input there, the pass stands with a warning.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.box_search import Box, BoxSearch, Point
from rfexempt.engine.search.breakpoints import Figures
from rfexempt.engine.search.figures import range_of, rounded_up
from rfexempt.engine.search.partition import Partition, follow
from rfexempt.engine.search.vector_rows import Rows
from rfexempt.language.number_types.vector import figures_in
from rfexempt.language.numbers import plain, trim, with_unit
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault, InputError, listed

_BAND_FROM, _BAND_TO = "<band from>", "<band to>"
_BOXES_AT_A_TIME, _ROUNDS = 100, 40


def input_named(ruleset: RuleSet, name: str) -> Input:
    spec = ruleset.names[name]
    assert isinstance(spec, Input)
    return spec


def box_of(ruleset: RuleSet, inputs: Inputs, open_ended: Iterable[str]) -> dict[str, tuple[float, float]]:
    """The range of each of these open-ended inputs, and the band if there is one."""
    values: Mapping[str, Any] = inputs.values
    box = {name: (values[name], max(values[name], range_of(input_named(ruleset, name))[1])) for name in open_ended}
    return box | ({inputs.span.name: (inputs.span.low, inputs.span.high)} if inputs.span else {})


def not_provable(what: str) -> InputError:
    message = f"the worst case of {what} could not be proved from the formulas"
    return InputError(Fault(None, message, 'give a narrower band, or the figure itself in place of ">"'))


def as_typed(inputs: Inputs, names: Iterable[str]) -> str:
    return listed(f'"{inputs.typed.get(name, name)}"' for name in names)


def unproved_rows(rows: Rows) -> set[int]:
    """The rows that may fail beyond ">X". This is a quick first pass over many rows, which clears nearly all."""
    names, span = rows.inputs.open_ended, rows.inputs.span
    if len(names) != 1:
        return set(range(rows.size if names else 0))

    def fails(scope: Scope) -> bool:
        if span:
            follow(scope, span.name, _BAND_FROM, _BAND_TO)
        return decide(scope, scope.procedure).fails(scope.ruleset)

    if span:
        rows = rows.changed(_BAND_FROM, span.low).changed(_BAND_TO, span.high)
    partition, unproved = Partition(rows, names[0], fails), set[int]()
    for pieces, result in partition.over(*_open_range(rows, names[0])):
        if result is not False:
            unproved.update(pieces.rows)
            partition.drop(pieces.rows)
    return unproved


def _open_range(rows: Rows, name: str) -> tuple[Figures, Figures]:
    lows, farthest = figures_in(rows.inputs.values[name], rows.size), range_of(input_named(rows.ruleset, name))[1]
    return lows, [max(low, farthest) for low in lows]


def unchecked_warnings(rows: Rows) -> dict[int, str]:
    """For each row that has no verdict somewhere beyond ">X", at the low end of its band, a sentence that says so."""
    ruleset, span, found = rows.ruleset, rows.inputs.span, {}
    at_low_end = rows.changed(span.name, span.low) if span else rows
    for name in rows.inputs.open_ended:
        spec, nearest = input_named(ruleset, name), dict[int, tuple[float, tuple[str, ...]]]()
        partition = Partition(at_low_end, name, lambda scope: decide(scope, scope.procedure))
        for pieces, decision in partition.over(*_open_range(rows, name)):
            if isinstance(decision, Decision) and not decision.passed and not decision.fails(ruleset):
                for row, low in zip(pieces.rows, pieces.lows, strict=True):
                    nearest[row] = min(nearest.get(row, (math.inf, ())), (low, decision.needs))
        for row, (low, needs) in nearest.items():
            keys = listed(f'"{input_named(ruleset, each).key}"' for each in needs)
            why = f"the rules need {keys} there" if needs else "no rule applies there"
            found[row] = (
                f"The {spec.label} is open-ended, and was not checked from {with_unit(plain(low), spec.unit)}: {why}."
            )
    return found


def worst_failure(scope_of: Callable[[Inputs], Scope], inputs: Inputs, box: Box) -> Point | None:
    """The point of the box at which a transmitter or group fails by the most, if it fails at any."""

    def failure(figures: Mapping[str, Any]) -> dict[Any, Any]:
        scope = scope_of(inputs.at(figures))
        if not (decision := decide(scope, scope.procedure)).fails(scope.ruleset):
            return {}
        return {"failure": decision.test.closeness if decision.test else math.inf}

    search = BoxSearch(failure, box)
    for _ in range(_ROUNDS):
        if search.run(_BOXES_AT_A_TIME) or search.peaks:  # a failure need not be proved to be the very worst
            return search.peaks["failure"].point if search.peaks else None
    raise not_provable(as_typed(inputs, box))


def listed_points(ruleset: RuleSet, inputs: Inputs) -> Iterator[Point]:
    """The figures beyond X that an older rule file lists under `more_than`. Records hold failures at those."""
    stated: Mapping[str, Any] = inputs.values
    for name in inputs.open_ended:
        yield from ({name: figure} for figure in input_named(ruleset, name).more_than or () if figure > stated[name])


def plain_forms(ruleset: RuleSet, inputs: Inputs, point: Point) -> Iterator[Point]:
    """The open-ended inputs of a point as a person would write them, and lastly with all their digits.

    A search finds 199.9999999995 for a rule that begins at 200, and 400.0000000005 for one that begins beyond 400.
    """
    exact = {
        name: point[name] for name in inputs.open_ended if point.get(name, inputs.values[name]) != inputs.values[name]
    }
    yield {name: trim(figure, 9) for name, figure in exact.items()}
    yield {name: rounded_up(figure, input_named(ruleset, name).measure) for name, figure in exact.items()}
    yield exact
