"""Finding the greatest scores while several inputs vary at once, by branch and bound.

A box gives each input a range. The rules are run on the whole box, which bounds each score in it. A box is dropped
once no bound exceeds the best score seen at a real point. Any other box is tried at its corners, and cut in two.
"""

import heapq
import math
from collections.abc import Callable, Hashable, Mapping
from itertools import count, product
from typing import Any, NamedTuple

from rfexempt.engine.search.breakpoints import changes_near, is_sliver, middle
from rfexempt.language.number_types.enclosure import Branches, TooWide, ends_of, inputs_of, where_greatest
from rfexempt.language.number_types.interval import Interval, Unproved
from rfexempt.language.numbers import trim
from rfexempt.support.errors import RuleError

Box = Mapping[str, tuple[float, float]]
Point = Mapping[str, float]
Work = Callable[[Mapping[str, Any]], Mapping[Hashable, Any]]  # from each input's figure to scores, under any keys

MOST_BOXES = 4000
_TOLERANCE = 1e-7  # relative: a score that is greater by less is no greater, and a shorter range is its two ends


class Peak(NamedTuple):
    """The greatest score under one key, and where it is. A score that the caller knew beforehand has no point."""

    score: float
    point: Point | None


class BoxSearch:
    """`peaks` are the greatest scores so far. They are proved to be the greatest once `run` has returned True."""

    def __init__(self, work: Work, box: Box, known: Mapping[Hashable, float] | None = None) -> None:
        self.work = work
        self.peaks = {key: Peak(score, None) for key, score in (known or {}).items()}
        self._order = count(0, -1)  # of equally promising boxes the newest goes first, so that one is followed down
        self._waiting: list[tuple[float, int, Box]] = [(-math.inf, 0, box)]
        self._tried: set[tuple[float, ...]] = set()

    def run(self, most_boxes: int | None = None) -> bool:
        """Search on, and return whether the search is complete. Raises RuleError if a formula fails at a point."""
        for _ in range(most_boxes or MOST_BOXES):
            if not self._waiting:
                break
            minus_ceiling, _, box = heapq.heappop(self._waiting)
            ceiling, halves = self._examine(box)
            for half in reversed(halves):
                heapq.heappush(self._waiting, (max(-ceiling, minus_ceiling), next(self._order), half))
        return not self._waiting

    @property
    def ceiling(self) -> float:
        """No score that is still to be found, under a key that has a peak, is greater than this."""
        return -self._waiting[0][0] if self._waiting else -math.inf

    def _examine(self, box: Box) -> tuple[float, list[Box]]:
        """The most that a score in the box can be, and the halves of the box. It has none if it is settled."""
        figures = {name: low if low == high else Interval(low, high, name) for name, (low, high) in box.items()}
        if not (varying := inputs_of(*figures.values())):
            self._try_corners(box)
            return 0.0, []
        branches = Branches()
        try:
            scores = [each for found in branches.results(lambda: self._scores(figures, branches)) for each in found]
            scores = [(key, where_greatest(score)) for key, score in scores]
            bounds = [(key, ends_of(score)[1], inputs_of(score)) for key, score in scores]
        except Unproved as unproved:
            return math.inf, _cut_at(box, unproved.name, unproved.mark)
        except (TooWide, RuleError):
            self._try_corners(box)
            return math.inf, _halved(box, varying)
        if any(self._exceeds(key, most) for key, most, _ in bounds):
            self._try_corners(box)
        exceeding = [
            (most if key in self.peaks else math.inf, inputs)
            for key, most, inputs in bounds
            if self._exceeds(key, most)
        ]
        if not exceeding:
            return 0.0, []
        moving = branches.inputs.union(*(inputs for _, inputs in exceeding))
        return max(most for most, _ in exceeding), _halved(box, moving or varying)

    def _scores(self, figures: Mapping[str, Any], branches: Branches) -> list[tuple[Hashable, Any]]:
        try:
            return list(self.work(figures).items())
        except RuleError as error:
            # A branch may answer "x <= y" and "x > y" both with yes, which no real point does.
            if branches.inputs and error.faults[0].code == "overlap":
                return []
            raise

    def _exceeds(self, key: Hashable, score: float) -> bool:
        peak = self.peaks.get(key)
        return peak is None or (score > peak.score and not math.isclose(score, peak.score, rel_tol=_TOLERANCE))

    def _try_corners(self, box: Box) -> None:
        for corner in product(*box.values()):
            if corner not in self._tried:
                self._tried.add(corner)
                point = dict(zip(box, corner, strict=True))
                for key, score in self.work(point).items():
                    if self._exceeds(key, score):
                        self.peaks[key] = Peak(score, point)


def _halved(box: Box, names: frozenset[str]) -> list[Box]:
    """The box cut across the widest of these inputs."""
    name = max(sorted(names), key=lambda each: _width(*box[each]))
    low, high = box[name]
    if _width(low, high) < _TOLERANCE:
        return [{**box, name: (end, end)} for end in (low, high)]
    return _cut_at(box, name, None)


def _width(low: float, high: float) -> float:
    return math.log(high / low) if low > 0 else (high - low) / max(abs(low), abs(high), _TOLERANCE)


def _cut_at(box: Box, name: str, mark: Interval | None) -> list[Box]:
    """The box cut where the mark changes, or else in the middle of this input."""
    low, high = box[name]
    before = after = middle(low, high)
    if mark is not None:
        (before,), (after,) = changes_near(mark, [before], [low], [high])
    return [{**box, name: ends} for part in ((low, before), (after, high)) for ends in _without_slivers(*part)]


def _without_slivers(low: float, high: float) -> list[tuple[float, float]]:
    """In a sliver, as where two rows of a table overlap by their last bits, only a round figure is worth trying."""
    if not is_sliver(low, high, abs_tol=_TOLERANCE**3):
        return [(low, high)]
    figure = trim((low + high) / 2, 10)
    return [(each, each) for each in ({figure} if low <= figure <= high else {low, high})]
