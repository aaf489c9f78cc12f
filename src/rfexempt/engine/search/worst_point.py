"""Finding the worst point of each row's band.

The band is cut into pieces on which the rules take one course. Where the score is proved to run one way, a piece's
worst point is one of its ends. Any other piece is cut again, unless its bound shows that it holds nothing worse.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from rfexempt.engine.scope import Scope
from rfexempt.engine.search.breakpoints import SLIVER, Figures, changes_near
from rfexempt.engine.search.partition import Partition, Pieces
from rfexempt.engine.search.vector_rows import Positions, Rows
from rfexempt.engine.search.written_figures import written_figures_between
from rfexempt.language.number_types.interval import Interval
from rfexempt.language.number_types.vector import column, figures_in, picker
from rfexempt.language.varying import apply
from rfexempt.rulesets.model import Input, RuleSet

Measure = Callable[[Scope], tuple[float, Any]]  # a rank, and a score within it; the greater is the worse
_NO_WORSE = 1e-13  # relative, like the next
_AS_BAD = 1e-7
_MOST_DIGITS = 11
_SHORTER = " ".join(f"%.{digits}g" for digits in range(1, _MOST_DIGITS + 1))
_LATTICE_PARTS, _LATTICE_WIDTH = 8, 1e-10


# The rank, the score, minus the point (so that the lowest of equally bad points wins), and whether it starts its piece.
_Worst = tuple[float, float, float, bool]


class Search(NamedTuple):
    """`rows` have each band put at its worst point, and `positions` say which they are. The others were `stopped`.

    `even` tells, for each, whether the rules take one course across its whole band. `ranks` are those of the
    measure at the worst points, and are empty if there is no band.
    """

    positions: Positions
    rows: Rows
    stopped: dict[int, Exception]
    even: Sequence[bool]
    ranks: Sequence[float] = ()

    def points(self, name: str) -> Sequence[float]:
        return figures_in(self.rows.inputs.values[name], self.rows.size)


def at_worst(rows: Rows, measure: Measure, named: bool = True) -> Search:
    """Each row at the point of its band where the measure is worst. If `named`, the point has few digits."""
    span = rows.inputs.span
    if span is None:
        return Search(range(rows.size), rows, {}, [True] * rows.size)
    lows, highs = figures_in(span.low, rows.size), figures_in(span.high, rows.size)
    partition = Partition(rows, span.name, partial(_bounded, measure))
    worst, stopped = _searched(partition, lows, highs)
    found = [row for row in range(rows.size) if row not in stopped] if stopped else range(rows.size)
    if not found:
        return Search(found, rows._replace(size=0), stopped, ())
    points = [-each[2] for each in worst]
    if named and (inside := [row for row in found if lows[row] != points[row] != highs[row]]):
        own = _named(rows.picked(inside), measure, [worst[row] for row in inside])
        for row, point in zip(inside, own, strict=True):
            points[row] = point
    there = rows.picked(found).changed(span.name, column(picker(found)(points)))
    return Search(found, there, stopped, [not partition.cuts[row] for row in found], [worst[row][0] for row in found])


def _searched(partition: Partition, lows: Figures, highs: Figures) -> tuple[list[_Worst], dict[int, Exception]]:
    worst: list[_Worst] = [(-1, 0, 0, False)] * len(lows)
    stopped: dict[int, Exception] = {}
    for pieces, result in partition.over(lows, highs):
        if isinstance(result, Exception):
            for row in pieces.rows:
                stopped.setdefault(row, result)
            partition.drop(pieces.rows)
            continue
        rank, score, top = result
        for row, low, high, found in zip(*pieces, _worst_ends(pieces, rank, score), strict=True):
            # A sliver is where two rows of a table overlap by their last bits.
            if high - low <= SLIVER * abs(high) and lows[row] < -found[2] < highs[row]:
                found = rank, min(found[1] * (1 - SLIVER), found[1] * (1 + SLIVER)), found[2], found[3]
            if found > worst[row]:
                worst[row] = found
        if top is not None:
            tops = zip(pieces.rows, pieces.lows, figures_in(top, len(pieces.rows)), strict=True)
            if any(wanted := [_may_be_worse(rank, most, low, worst[row]) for row, low, most in tops]):
                partition.cut(pieces, score.unproved().mark, wanted)
    return worst, stopped


def _bounded(measure: Measure, scope: Scope) -> tuple[float, Any, Any]:
    """The rank and score, and the most that the score can be if that is not at an end."""
    rank, score = measure(scope)
    return rank, score, apply(max, *score.extent()) if type(score) is Interval and not score.monotone else None


def _worst_ends(pieces: Pieces, rank: float, score: Any) -> list[_Worst]:
    count = len(pieces.rows)
    if type(score) is not Interval:
        return [(rank, own, -low, True) for own, low in zip(figures_in(score, count), pieces.lows, strict=True)]
    starts, ends = figures_in(score.start, count), figures_in(score.end, count)
    reached = pieces.highs
    if score.steps and score.monotone and any(map(float.__lt__, starts, ends)):
        reached = _level_from(pieces, score, ends)
    return [
        (rank, start, -low, True) if start >= end else (rank, end, -at, at != high)
        for start, end, low, at, high in zip(starts, ends, pieces.lows, reached, pieces.highs, strict=True)
    ]


def _level_from(pieces: Pieces, score: Interval, ends: Sequence[float]) -> list[float]:
    """For each piece, the point at which a score that rises in steps first reaches its final value."""
    lasts = [changes_near(step, pieces.highs, pieces.lows, pieces.highs)[1] for step in score.steps]
    points = list(map(max, *lasts)) if len(lasts) > 1 else lasts[0]
    there = figures_in(score.at(column(points)), len(ends))
    return [at if own >= end else high for at, own, end, high in zip(points, there, ends, pieces.highs, strict=True)]


def _may_be_worse(rank: float, most: float, low: float, worst: _Worst) -> bool:
    worst_rank, score, minus_point, _ = worst
    return rank == worst_rank and (most > score + _NO_WORSE * abs(score) or (most == score and low < -minus_point))


def _named(rows: Rows, measure: Measure, worst: list[_Worst]) -> list[float]:
    """The point with the fewest digits that is as bad as each worst point."""
    span = rows.inputs.span
    assert span is not None
    spec = rows.ruleset.names[span.name]
    assert isinstance(spec, Input)
    ranks, scores, minus_points, opens = map(list, zip(*worst, strict=True))
    points = [-each for each in minus_points]
    ends = figures_in(span.low, rows.size), figures_in(span.high, rows.size)
    keys = list(zip(*ends, points, opens, strict=True))
    choices = {key: _choices(rows.ruleset, spec, *key) for key in set(keys)}
    tried = [choices[key] for key in keys]
    waiting, turn = list(range(rows.size)), 0
    while waiting:
        done = set()
        at = column([tried[row][turn] for row in waiting])
        for positions, result in rows.picked(waiting).changed(span.name, at).run(measure):
            rank, score = (-1, -math.inf) if isinstance(result, Exception) else result
            for position, own in zip(positions, figures_in(score, len(positions)), strict=True):
                row = waiting[position]
                if rank == ranks[row] and (own >= scores[row] or math.isclose(own, scores[row], rel_tol=_AS_BAD)):
                    points[row] = tried[row][turn]
                    done.add(row)
        turn += 1
        waiting = [row for row in waiting if row not in done and turn < len(tried[row])]
    return points


def _choices(ruleset: RuleSet, spec: Input, low: float, high: float, point: float, opens: bool) -> list[float]:
    """The neighbouring point of a fixed lattice with one digit, two, and so on, and lastly with all.

    Records hold the point that was named, so it must depend on the band and the rules alone, and not on where
    a search happened to stop. The lattice is the rules' written figures and the band's eighths, halved over and over.
    """
    shares = [step / _LATTICE_PARTS for step in range(1, _LATTICE_PARTS)]
    inner = [low * (high / low) ** share if low > 0 else low + (high - low) * share for share in shares]
    lattice = sorted({low, high, *inner, *written_figures_between(ruleset, spec, low, high)})
    index = (bisect_left if opens else bisect_right)(lattice, point)
    left, right = lattice[index - 1], lattice[index]
    while right - left > _LATTICE_WIDTH * max(abs(right), 1e-9):
        middle = (left + right) / 2
        left, right = (left, middle) if middle > point or (opens and middle == point) else (middle, right)
    nearest = right if opens else left
    shorter = map(float, (_SHORTER % ((nearest,) * _MOST_DIGITS)).split()) if low < nearest < high else ()
    return [*dict.fromkeys(each for each in shorter if low <= each <= high), nearest]
