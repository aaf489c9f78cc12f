"""Running the engine's own code once for many transmitters, with a column of figures in place of each number.

Where the rows take different turns they are split, and each side starts again with the values worked out so far.
"""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple, TypeVar

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs, Span
from rfexempt.engine.scope import Scope
from rfexempt.language.number_types.enclosure import Enclosure, TooWide
from rfexempt.language.number_types.interval import Interval, Unproved
from rfexempt.language.number_types.vector import Selection, Split, Vector, column
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import RuleError

Key = TypeVar("Key")
Positions = Sequence[int]
_TAKEN = (Vector, Interval)


class Rows(NamedTuple):
    """Transmitters that differ only in their figures. Any number in `inputs`, a band's ends too, may be a Vector."""

    ruleset: RuleSet
    inputs: Inputs
    size: int = 1
    confirmed_only: bool = False

    def changed(self, name: str, value: Any) -> "Rows":
        return self._replace(inputs=self.inputs.changed(name, value))

    def picked(self, positions: Positions) -> "Rows":
        """The rows at these positions, which may repeat."""
        if positions == range(self.size):
            return self
        take, span = Taker(positions), self.inputs.span
        span = span and Span(span.name, take(span.low), take(span.high))
        inputs = self.inputs._replace(values=take.all(self.inputs.values), span=span)
        return self._replace(inputs=inputs, size=len(positions))

    def run(self, work: Callable[[Scope], Any]) -> Iterator[tuple[Positions, Any]]:
        """Sets of rows, each with what `work` gave for them, or the exception that stopped it."""
        first = Scope(self.ruleset, self.inputs, self.confirmed_only)
        first.vector_cache = {}
        waiting: list[tuple[Positions, Scope]] = [(range(self.size), first)] if self.size else []
        while waiting:
            rows, scope = waiting.pop()
            mask: Sequence[bool] = ()
            try:
                result = work(scope)
            except Split as split:
                mask = split.mask
            except (Absent, Unproved, TooWide) as stop:
                result = stop.with_traceback(None)
            except RuleError as error:
                result = error
                if len(rows) > 1:  # only a few of them may be the cause
                    mask = [position < len(rows) // 2 for position in range(len(rows))]
            if not mask:
                yield rows, result
                continue
            for side in (mask, map(operator.not_, mask)):
                take = Taker(list(compress(range(len(rows)), side)))
                waiting.append((take.selection.pick(rows), _narrowed(scope, take)))


def gathered(ruleset: RuleSet, inputs: Sequence[Inputs], confirmed_only: bool) -> Iterator[tuple[Positions, Rows]]:
    """The transmitters in Rows of those that differ only in their figures, each with their positions in the list."""
    kinds: dict[object, list[int]] = {}
    for position, each in enumerate(inputs):
        words = [type(value) is float or value for value in each.values.values()]
        unconfirmed = each.named_band if each.named_band and each.named_band.unconfirmed else None
        kind = (*each.values, *words, each.span and each.span.name, each.open_ended, each.lacking, unconfirmed)
        kinds.setdefault(kind, []).append(position)
    for positions in kinds.values():
        alike = [inputs[position] for position in positions]
        first, spans = alike[0], [each.span for each in alike if each.span]
        if len(alike) > 1:
            values = {name: column([each.values[name] for each in alike]) for name in first.values}
            ends = (column([each.low for each in spans]), column([each.high for each in spans])) if spans else ()
            first = first._replace(values=values, span=first.span and Span(first.span.name, *ends))
        yield positions, Rows(ruleset, first, len(alike), confirmed_only)


class Taker:
    """Takes the same rows of every column. One row alone gets plain numbers, and so the plain engine."""

    def __init__(self, positions: Positions) -> None:
        self.selection = Selection(positions)
        self._taken: dict[int, Any] = {}

    def __call__(self, value: Any) -> Any:
        if type(value) not in _TAKEN:
            return value
        if id(value) not in self._taken:
            self._taken[id(value)] = value.of_some_rows(self) if type(value) is Interval else self._of_column(value)
        return self._taken[id(value)]

    def _of_column(self, column: Vector) -> Any:
        rows = self.selection
        return column.figures[rows.positions[0]] if rows.size == 1 else column.selected(rows)

    def all(self, values: Mapping[Key, Any]) -> dict[Key, Any]:
        """Enclosures are left out, to be worked out again."""
        return {key: self(v) if type(v) in _TAKEN else v for key, v in values.items() if type(v) is not Enclosure}


def _narrowed(scope: Scope, take: Taker) -> Scope:
    """The scope of some of its rows. What it has worked out holds for them too."""
    part = Scope(scope.ruleset, scope.inputs._replace(values=take.all(scope.inputs.values)), scope.confirmed_only)
    part.update(take.all(scope))
    part.vector_cache = take.all(scope.vector_cache or {})
    return part
