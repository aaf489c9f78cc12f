"""Cutting the range of one input into pieces, on each of which the rules are proved to take one course."""

import operator
from collections.abc import Callable, Iterable, Iterator
from itertools import compress
from typing import Any, NamedTuple

from rfexempt.engine.scope import Scope
from rfexempt.engine.search.breakpoints import Figures, changes_near, is_narrow, middle
from rfexempt.engine.search.vector_rows import Positions, Rows
from rfexempt.language.number_types.interval import Interval, Unproved
from rfexempt.language.number_types.vector import column, picker
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, RuleError

_FROM, _TO = "<from>", "<to>"


class Pieces(NamedTuple):
    """For each piece: its row, and its ends, which are the same for a single point."""

    rows: Positions
    lows: Figures
    highs: Figures

    def picked(self, positions: Positions) -> "Pieces":
        return self if positions == range(len(self.rows)) else Pieces(*map(picker(positions), self))


def follow(scope: Scope, name: str, low: str, high: str) -> None:
    """Make an input an Interval between two other names. The scope of some of its rows has that already."""
    if type(scope[name]) is not Interval:
        scope[name] = Interval(scope[low], scope[high], name)
        scope.inputs = scope.inputs.changed(name, scope[name])


class Partition:
    """Runs `work` along the input with this `name`, and cuts the range wherever a comparison cannot be proved.

    In the scope that `work` is given, the input is an Interval, or a plain figure at a single point. If `work` builds
    scopes of its own, pieces are taken `singly`: a Split among several pieces would make it start again from nothing.
    """

    def __init__(self, rows: Rows, name: str, work: Callable[[Scope], Any], singly: bool = False) -> None:
        self.rows, self.name, self.work, self.singly = rows, name, work, singly
        self._waiting: list[tuple[int, float, float]] = []
        self.cuts = [0] * rows.size  # how often each row has been cut
        self._dropped: set[int] = set()

    def drop(self, rows: Iterable[int]) -> None:
        """Follow these rows no further."""
        self._dropped.update(rows)

    def over(self, lows: Figures, highs: Figures) -> Iterator[tuple[Pieces, Any]]:
        """From each row's low to its high: pieces that took one course, with the result or error of `work`."""
        yield from self._run(Pieces(range(self.rows.size), lows, highs), self._along)
        while self._waiting:
            if self.singly:
                self._waiting.sort(reverse=True)
            waiting = [self._waiting.pop()] if self.singly else self._waiting
            self._waiting = self._waiting if self.singly else []
            points = [each for each in waiting if each[1] == each[2] and each[0] not in self._dropped]
            ways = [each for each in waiting if each[1] != each[2] and each[0] not in self._dropped]
            for chosen, work in ((points, self.work), (ways, self._along)):
                if chosen:
                    yield from self._run(Pieces(*zip(*chosen, strict=True)), work)

    def cut(self, pieces: Pieces, mark: Interval | None, wanted: Iterable[bool] | None = None) -> None:
        """Queue the `wanted` pieces again in two parts each, cut where `mark` changes, or else in the middle."""
        middles = list(map(middle, pieces.lows, pieces.highs))
        befores, afters = changes_near(mark, middles, pieces.lows, pieces.highs) if mark is not None else (middles,) * 2
        parts = zip(*pieces, befores, afters, strict=True)
        for row, low, high, before, after in parts if wanted is None else compress(parts, wanted):
            if is_narrow(low, high):
                before, after = low, high
            self._waiting += [(row, low, before), (row, after, high)]
            self.cuts[row] += 1

    def _along(self, scope: Scope) -> Any:
        follow(scope, self.name, _FROM, _TO)
        return self.work(scope)

    def _run(self, pieces: Pieces, work: Callable[[Scope], Any]) -> Iterator[tuple[Pieces, Any]]:
        lows, highs = column(pieces.lows), column(pieces.highs)
        rows = self.rows.picked(pieces.rows).changed(self.name, lows)
        along = work is not self.work
        for positions, result in (rows.changed(_FROM, lows).changed(_TO, highs) if along else rows).run(work):
            these = pieces.picked(positions)
            if max(map(self.cuts.__getitem__, these.rows)) > limits.BAND_PROBES:
                yield from self._given_up(these)
            elif isinstance(result, Unproved) and result.name == self.name:
                self.cut(these, result.mark)
            elif isinstance(result, RuleError) and along:
                yield from self._faulty(these)
            else:
                yield these, result

    def _faulty(self, piece: Pieces) -> Iterator[tuple[Pieces, Any]]:
        """A formula failed along this piece. It is cut until the fault can be reported for single figures."""
        ends = [found for at in piece[1:] for found in self._run(Pieces(piece.rows, at, at), self.work)]
        faults = [(point, result) for point, result in ends if isinstance(result, RuleError)]
        if len(faults) == 2:
            yield piece, faults[0][1]
        else:
            self.cut(piece, None)
            yield from faults

    def _given_up(self, pieces: Pieces) -> Iterator[tuple[Pieces, Any]]:
        spent = [self.cuts[row] > limits.BAND_PROBES for row in pieces.rows]
        self._waiting += compress(zip(*pieces, strict=True), map(operator.not_, spent))
        message = f"a band has too many steps to search within the limit of {limits.BAND_PROBES:,} pieces"
        error = InputError(Fault(None, message, "split it into narrower bands"))
        yield pieces.picked(list(compress(range(len(spent)), spent))), error
