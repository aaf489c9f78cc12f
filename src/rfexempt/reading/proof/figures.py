"""When a printed figure counts as following from a worked one, and the log of such comparisons."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from rfexempt.language.numbers import round_half_up
from rfexempt.language.units import FIELD_STRENGTH, Unit
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field
from rfexempt.reading.proof.model import ERROR, NOTE, Finding
from rfexempt.reading.words.vocabulary import LIMIT
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, Place

_SHORT_CONSTANTS = 0.001  # as much as 3.14 for π moves a figure
_BEYOND_ROUNDING = 4 / 3  # a last digit that is cut off or raised must not change a figure by more than this factor
_ANOTHER_LIMIT = 0.25  # a power density limit that is off by this share is another band's: 1 is not 0.6 rounded


class Fit(IntEnum):
    EXACT = 0
    NEAR = 1
    NONE = 2


class Expected(NamedTuple):
    """A worked figure in the printed unit. `slack` is how far the digits that its source does not print could move it.

    `source` names what it was worked from. A `caveat` says what is amiss with that working, and earns a note.
    A figure that needs the slack earns a note too, unless the working `is_rounded` on its way as a matter of course.
    """

    number: float
    slack: float
    source: str
    caveat: str = ""
    is_rounded: bool = False

    def fit(self, figure: Fact) -> Fit:
        gap = abs(figure.number - self.number) - 1e-9 * abs(self.number)
        if figure.role == LIMIT and figure.dimension == "power density" and gap > _ANOTHER_LIMIT * abs(self.number):
            return Fit.NONE
        is_upper_bound = figure.quantity.sign == "<" and figure.role != LIMIT and self.number < figure.number
        if gap <= figure.step / 2 or is_upper_bound:
            return Fit.EXACT
        if gap < _coarsest_step(figure) / 2 + self.slack + _SHORT_CONSTANTS * abs(self.number):
            return Fit.NEAR
        return Fit.NEAR if gap < figure.step * (1 - 1e-4) and self._is_cut_or_raised(figure) else Fit.NONE

    def gives(self, figure: Fact) -> bool:
        return self.fit(figure) != Fit.NONE

    def _is_cut_or_raised(self, figure: Fact) -> bool:
        low, high = sorted((abs(figure.number), abs(self.number)))
        least_that_shows = high < 1.5 * figure.step < 1 and (high == abs(figure.number) or not figure.number)
        return in_db(figure) or least_that_shows or high <= low * _BEYOND_ROUNDING

    def like(self, figure: Fact) -> str:
        """The figure as text: at the precision printed, or finer where that would show next to nothing."""
        places = _places(figure)
        if 0 < abs(self.number) < figure.step:
            places = min(max(0, 1 - math.floor(math.log10(abs(self.number)))), 15)
        return f"{round_half_up(self.number, places):.{places}f}"


def in_db(figure: Fact) -> bool:
    return bool(figure.unit and figure.unit.decibels)


def has_digits(figure: Fact, count: int) -> bool:
    """Whether it prints so many significant digits. One with few may agree with a wrong working by chance."""
    return abs(figure.number) >= 0.999 * 10.0 ** (count - 1) * figure.step


def _places(figure: Fact) -> int:
    return min(max(0, -round(math.log10(figure.step))), 12) if figure.step else 0


def _coarsest_step(figure: Fact) -> float:
    """A printed 1600 may be 1585 to two digits."""
    zeros = re.fullmatch(r"\d\d+?(0*)", f"{figure.number:.0f}") if figure.step == 1 else None
    return 10.0 ** len(zeros[1]) if zeros else figure.step


def best_of(figure: Fact, candidates: Iterable[Expected]) -> Expected | None:
    """The candidate that fits best, or the first if none does. One without a caveat is better than any with one."""
    finite = [each for each in candidates if math.isfinite(each.number)]
    fitting = (each for each in finite if each.gives(figure))
    return min(fitting, key=lambda each: (bool(each.caveat), each.fit(figure)), default=next(iter(finite), None))


def follows(figure: Fact, candidates: Iterable[Expected]) -> bool:
    return any(each.gives(figure) for each in candidates if math.isfinite(each.number))


def _misplaced_point(figure: Fact, expected: Expected) -> float | None:
    """The power of ten by which a figure is off, if that is all that is wrong with it."""
    factors = () if in_db(figure) or not has_digits(figure, 2) else (10, 100, 1000, 0.1, 0.01, 0.001)
    fits = (x for x in factors if abs(x * expected.number - figure.number) <= figure.step / 2 + x * expected.slack)
    return next(fits, None)


def in_unit_of(figure: Fact, number: float, unit: Unit | None) -> float | None:
    """None if the figure is of another kind. One that is printed without a unit is taken to be in `unit`."""
    if figure.unit is None:
        return number
    try:
        return unit.convert(number, figure.unit) if unit and unit.dimension == figure.dimension else None
    except (ValueError, OverflowError):
        return None


def ratios_of(result: Fact, limit: Fact) -> list[Expected]:
    """A printed result over a printed limit of its kind. That of a field strength is also given squared."""
    base = Unit("", limit.dimension)
    top, bottom = (result.to(base), limit.to(base)) if result.unit and limit.unit else (result.number, limit.number)
    if top is None or not bottom:
        return []
    digits = sum(min(each.step / 2 / abs(each.number), 0.5) for each in (result, limit) if each.number % 1)
    ratio, source = min(abs(top / bottom), 1e100), f"{result.text} over {limit.text}"
    powers = (1, 2) if result.dimension == FIELD_STRENGTH else (1,)
    return [Expected(ratio**power, ratio**power * digits * power, source) for power in powers]


def per_cent(ratio: Fact) -> float:
    return 100 if ratio.dimension == "share" else 1


def printed_text(about: Fact | Field) -> str:
    """The text of its cell or, in a sentence, the figure's own digits."""
    if isinstance(about, Field) or about.label.index >= 0:
        return about.cell.shown or about.cell.text
    digits = f"{about.number:.{_places(about)}f}"
    return next((each for each in (digits, digits.replace(".", ",")) if each in about.cell.text), digits)


@dataclass(eq=False)
class Log:
    """What was found in one row or line. `followed` has the place and digits of each figure that is right.

    `worked` holds what each compared figure comes to, so that later working may go on from that or from the print.
    `wrong` holds the error in each figure that does not follow, and `causes` how some of those came about.
    A row is `proved` once a result has followed from its inputs. `faults` are inputs that a rule set refuses.
    """

    name: str
    findings: list[Finding] = field(default_factory=list)
    doubts: list[tuple[Place, str]] = field(default_factory=list)
    followed: list[tuple[Place, str]] = field(default_factory=list)
    unchecked: list[tuple[Place, str]] = field(default_factory=list)
    recomputed: int = 0
    worked: dict[Fact, float] = field(default_factory=dict)
    wrong: dict[Fact, Finding] = field(default_factory=dict)
    causes: dict[Fact, str] = field(default_factory=dict)
    withdrawn: list[Fact] = field(default_factory=list)
    proved: bool = False
    faults: list[Fault] = field(default_factory=list)
    unconfirmed: dict[RuleSet, tuple[str, ...]] = field(default_factory=dict)

    def accept(self, about: Fact | Field) -> None:
        self.recomputed += 1
        self.followed.append((about.cell.place, printed_text(about)))

    def report(self, severity: str, about: Fact | Field, expected: str, message: str) -> None:
        column, place = about.label.text, about.cell.place
        finding = Finding(severity, self.name, column, printed_text(about), expected, message, place)
        if severity == ERROR and isinstance(about, Fact):
            self.wrong.setdefault(about, finding)
        else:
            self.findings.append(finding)

    def withdraw(self, figure: Fact, reason: str) -> None:
        """Take an error back, because the proof is not sure enough of it."""
        self.recomputed -= 1
        self.withdrawn.append(figure)
        self.worked.pop(figure, None)
        self.skip(figure, f"it is not {self.wrong.pop(figure).expected} as we work it, but {reason}")

    def all_findings(self) -> list[Finding]:
        messages = {key: f"{each.message} {self.causes.get(key, '')}".strip() for key, each in self.wrong.items()}
        return [*(each._replace(message=messages[key]) for key, each in self.wrong.items()), *self.findings]

    def skip(self, about: Fact | Field, reason: str) -> None:
        self.unchecked.append((about.cell.place, f'"{about.label.text or printed_text(about)}", because {reason}.'))

    def doubt(self, figure: Fact) -> None:
        """Note a figure that is over its limit where our own may not be."""
        self.doubts.append((figure.cell.place, f"The document prints {figure}, which is over its limit"))

    def check(self, figure: Fact, candidates: Iterable[Expected]) -> bool:
        """Hold a figure to some candidates, of which the first is named if none fits. False if there are none."""
        if (best := best_of(figure, candidates)) is None:
            return False
        fit, expected = best.fit(figure), best.like(figure)
        self.worked[figure] = best.number
        if fit == Fit.NONE:
            self.recomputed += 1
            self.report(ERROR, figure, expected, f"{best.source} gives {expected}.")
            if factor := _misplaced_point(figure, best):
                self.causes[figure] = f"The printed figure is {factor:g} times that: a point or unit seems misplaced."
            return True
        self.accept(figure)
        is_trifle = best.is_rounded or (has_digits(figure, 4) and not in_db(figure))
        if best.caveat or (fit == Fit.NEAR and not is_trifle):
            rounding = f"{best.source} gives {expected}. The difference is one of rounding."
            self.report(NOTE, figure, expected, best.caveat or rounding)
        return True
