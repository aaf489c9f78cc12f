"""A faster way to the verdicts of many transmitters. It gives the plain engine's answer, or none.

The plain engine's own code runs once for many rows, with a column of figures standing for each number. Where the
rows take different turns they are split, and each side starts again with the values worked out so far.
Bands, faults, missing values and all that a column cannot do are left to the plain engine, row by row.
"""

import operator
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import compress
from typing import Any, NamedTuple

from rfexempt.engine.binding import Inputs, bind_inputs
from rfexempt.engine.decision import Test, decide
from rfexempt.engine.device import Entry
from rfexempt.engine.evaluation import figures_of, notices, rounding_decides, unconfirmed_in
from rfexempt.engine.results import Figure
from rfexempt.engine.scope import Scope
from rfexempt.language.many import Many, Split
from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.inputs import convert, read_input, unit_for
from rfexempt.rulesets.model import Input, Level, RuleSet
from rfexempt.support.errors import Fault, RuleError, named_place

_REMEMBERED = 20_000  # texts for each input; past this they are forgotten, so memory has a ceiling
_FEWEST = 3  # rows that are worth a run of their own, once a column has been split many times
_MOST_SPLITS = 500
_NUMBER, _WITH_TOLERANCE, _UNUSABLE = object(), object(), object()


class Answer(NamedTuple):
    """What `rows` have in common. Each number in `test` and `reported` may be a Many, in the order of the rows."""

    rows: Sequence[int]
    test: Test
    unconfirmed: tuple[str, ...]
    rounding_decides: bool
    warnings: tuple[str, ...]
    reported: tuple[Figure, ...]


class _Cells(dict[str, tuple[Any, Any, Any]]):
    """For each text of one input: its kind, its figure and its tolerance. A word or a flag is its own kind."""

    def __init__(self, spec: Input, ruleset: RuleSet) -> None:
        self.spec, self.ruleset = spec, ruleset

    def __missing__(self, text: str) -> tuple[Any, Any, Any]:
        if len(self) >= _REMEMBERED:
            self.clear()
        cell: tuple[Any, Any, Any] = _UNUSABLE, None, None
        with suppress(Unreadable):
            value, top, tolerance, further = read_input(self.spec, text, self.ruleset.units)
            if tolerance is not None:
                most = self.ruleset.transmitter.inputs[self.spec.tolerance].at_most
                cell = cell if most is not None and tolerance > most else (_WITH_TOLERANCE, value, tolerance)
            elif top is None and not further:
                cell = (_NUMBER, value, None) if isinstance(value, float) else (value, None, None)
        self[text] = cell
        return cell

    def plain_figures(self, texts: Sequence[str]) -> list[float] | None:
        """At once, if every text is a bare number before the same unit, and within bounds."""
        spec, symbol = self.spec, texts[0].rpartition(" ")[2]
        joined, ending = "\n".join(texts) + "\n", f" {symbol}\n"
        if spec.type != "number" or not (symbol.isalpha() or symbol == "%"):
            return None
        if not re.fullmatch(rf"(?:-?[0-9]{{1,20}}+(?:\.[0-9]{{1,20}}+)?+{re.escape(ending)})*+", joined):
            return None
        numbers = list(map(float, joined.split(ending)[:-1]))
        with suppress(Unreadable):
            unit = unit_for(spec, symbol, "", self.ruleset.units)
            needed = (min(numbers), max(numbers)) if unit is spec.measure else set(numbers)
            converted = {number: convert(spec, number, unit, "") for number in needed}
            if len(numbers) == len(texts):
                return numbers if unit is spec.measure else list(map(converted.__getitem__, numbers))
        return None


class Shortcut:
    """Judges lone transmitters under one rule set. It is for one thread."""

    def __init__(self, ruleset: RuleSet, confirmed_only: bool = False) -> None:
        self.ruleset, self.confirmed_only = ruleset, confirmed_only
        self._cells = {key: _Cells(spec, ruleset) for key, spec in ruleset.transmitter.inputs.items()}

    def answers(self, keys: Sequence[str], columns: Sequence[Sequence[str]]) -> Iterator[Answer]:
        """`columns` hold the texts of each key, with their units. A row in no answer needs the plain engine."""
        for rows, values in self._alike(keys, columns) if keys and self._cells.keys() >= set(keys) else ():
            place, faults = named_place(""), list[Fault]()
            entries = [Entry(key, texts[rows[0]], place) for key, texts in zip(keys, columns, strict=True)]
            bind_inputs(entries, self.ruleset, Level.TRANSMITTER, "", place, faults)  # which keys may go together
            if not faults:
                yield from self._judged(rows, values)

    def _alike(
        self, keys: Sequence[str], columns: Sequence[Sequence[str]]
    ) -> Iterator[tuple[Sequence[int], dict[str, Any]]]:
        """The rows whose cells are of the same kinds, and their inputs."""
        specs, count = self.ruleset.transmitter.inputs, len(columns[0])
        plain, varied = {}, {}
        for key, texts in zip(keys, columns, strict=True):
            if (figures := self._cells[key].plain_figures(texts)) is not None:
                plain[specs[key].id] = figures
            else:
                varied[specs[key]] = list(zip(*map(self._cells[key].__getitem__, texts), strict=True))
        groups: dict[tuple[Any, ...], list[int]] = {} if varied else {(): list(range(count))}
        for row, kinds in enumerate(zip(*(parts[0] for parts in varied.values()), strict=True)):
            groups.setdefault(kinds, []).append(row)
        for kinds, rows in groups.items():
            if _UNUSABLE in kinds:
                continue
            numbers: dict[str, Sequence[float]] = dict(plain)
            values: dict[str, Any] = {}
            for kind, (spec, (_, figures_read, tolerances)) in zip(kinds, varied.items(), strict=True):
                if kind is _WITH_TOLERANCE:
                    numbers[specs[spec.tolerance].id] = tolerances
                if kind is _NUMBER or kind is _WITH_TOLERANCE:
                    numbers[spec.id] = figures_read
                else:
                    values[spec.id] = kind
            for name, column in numbers.items():
                values[name] = Many(column if len(rows) == count else [column[row] for row in rows])
            yield rows, values

    def _judged(self, rows: Sequence[int], values: dict[str, Any]) -> Iterator[Answer]:
        first = Scope(self.ruleset, Inputs(values), self.confirmed_only)
        first.many = {}
        waiting, splits = [(rows, first)], 0
        while waiting:
            rows, scope = waiting.pop()
            try:
                if (splits < _MOST_SPLITS or len(rows) >= _FEWEST) and (answer := _answer(rows, scope)):
                    yield answer
                continue
            except Split as split:
                mask = split.mask
            except (RuleError, ArithmeticError, TypeError, RecursionError):  # only a few rows may be the cause
                mask = [position < len(rows) // 2 for position in range(len(rows))]
            splits += 1
            sides = (mask, list(map(operator.not_, mask))) if len(rows) > 1 else ()
            waiting += [(list(compress(rows, side)), _narrowed(scope, side)) for side in sides]


def _answer(rows: Sequence[int], scope: Scope) -> Answer | None:
    procedure = scope.ruleset.transmitter
    decision = decide(scope, procedure)
    if (test := decision.test) is None:
        return None
    reported = tuple(each for each in figures_of(scope, test.rule) if each.reported)
    warnings = tuple(notices(scope, procedure))
    return Answer(rows, test, unconfirmed_in(scope, decision), rounding_decides(test), warnings, reported)


def _narrowed(scope: Scope, mask: Sequence[bool]) -> Scope:
    """The scope of some of its rows. What it has worked out holds for them too."""
    made: dict[int, Many] = {}

    def narrow(values: Any) -> Any:
        for value in values.values():
            if type(value) is Many and id(value) not in made:
                made[id(value)] = Many(list(compress(value.figures, mask)))
        return {key: made.get(id(value), value) for key, value in values.items()}

    part = Scope(scope.ruleset, Inputs(narrow(scope.inputs.values)), scope.confirmed_only)
    part.update(narrow(scope))
    part.many = narrow(scope.many)
    return part
