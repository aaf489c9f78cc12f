"""What an audit finds, and when a printed figure counts as following from another."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import NamedTuple

from rfexempt.engine.device import ColumnReading
from rfexempt.language.numbers import round_half_up
from rfexempt.language.units import Unit
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field, Layout
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import LIMIT
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, Place

ERROR, NOTE = "error", "note"
TEXT = "Text"  # stands for the row, in a finding about a sentence
_SHORT_CONSTANTS = 0.001  # as much as 3.14 for π moves a figure
_BEYOND_ROUNDING = 4 / 3  # a last digit that is cut off or raised must not change a figure by more than this factor


@dataclass(frozen=True)
class Finding:
    """`row` is the transmitter's name and `column` the header. `expected` has the unit and precision of `printed`."""

    severity: str
    row: str
    column: str
    printed: str
    expected: str
    message: str
    place: Place

    def __str__(self) -> str:
        where = f'{self.row}, "{self.column}"' if self.column else self.row
        return f"{where} ({self.place}) prints {self.printed}. {self.message}"


@dataclass(frozen=True)
class Audit:
    """`checked` counts the figures recomputed. `unconfirmed_by_set` holds the ids of such provisions that were used.

    `layout` is the document as it was read. A finding has the place of one of its cells or lines.
    `unread` are the faults of transmitters that could not be checked.
    """

    unconfirmed_by_set: tuple[tuple[RuleSet, tuple[str, ...]], ...]
    findings: tuple[Finding, ...]
    rows: int
    checked: int
    not_checked: tuple[str, ...]
    columns: tuple[ColumnReading, ...]
    warnings: tuple[str, ...]
    layout: Layout
    unread: tuple[Fault, ...]

    @property
    def rulesets(self) -> tuple[RuleSet, ...]:
        return tuple(ruleset for ruleset, _ in self.unconfirmed_by_set)

    @property
    def ruleset(self) -> RuleSet:
        return self.rulesets[0]

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for _, names in self.unconfirmed_by_set for name in names))

    @property
    def passed(self) -> bool:
        return all(each.severity != ERROR for each in self.findings)


class Fit(IntEnum):
    EXACT = 0
    NEAR = 1
    NONE = 2


class Expected(NamedTuple):
    """A figure in the printed unit. `slack` is how far the digits that its source does not print could move it.

    A `caveat` says what is amiss with working that arrives at it, and earns a note.
    """

    number: float
    slack: float
    source: str
    caveat: str = ""

    def fit(self, figure: Fact) -> Fit:
        gap = abs(figure.number - self.number) - 1e-9 * abs(self.number)
        if figure.role == LIMIT and figure.dimension == "power density" and gap > abs(self.number) / 4:
            return Fit.NONE  # a limit of 1 is another band's, and not 0.6 rounded
        bounded = figure.quantity.sign == "<" and figure.role != LIMIT and self.number < figure.number
        if gap <= figure.step / 2 or bounded:
            return Fit.EXACT
        near = _coarsest_step(figure) / 2 + self.slack + _SHORT_CONSTANTS * abs(self.number)
        return (
            Fit.NEAR if gap < near or (gap < figure.step * (1 - 1e-4) and self._is_cut_or_raised(figure)) else Fit.NONE
        )

    def _is_cut_or_raised(self, figure: Fact) -> bool:
        low, high = sorted((abs(figure.number), abs(self.number)))
        least_that_shows = high < 1.5 * figure.step and (high == abs(figure.number) or not figure.number)
        return bool(figure.unit and figure.unit.decibels) or least_that_shows or high <= low * _BEYOND_ROUNDING

    def like(self, figure: Fact) -> str:
        """At the precision printed, or finer where that would show next to nothing."""
        places = _places(figure)
        if 0 < abs(self.number) < figure.step:
            places = min(max(0, 1 - math.floor(math.log10(abs(self.number)))), 15)
        return f"{round_half_up(self.number, places):.{places}f}"


def _places(figure: Fact) -> int:
    return min(max(0, -round(math.log10(figure.step))), 12) if figure.step else 0


def _coarsest_step(figure: Fact) -> float:
    """1600 may be 1585 to two digits."""
    zeros = re.fullmatch(r"\d\d+?(0*)", f"{figure.number:.0f}") if figure.step == 1 else None
    return 10.0 ** len(zeros[1]) if zeros else figure.step


def best_of(figure: Fact, candidates: Iterable[Expected]) -> Expected | None:
    """The one that fits best, or the first if none does. Later ones are not worked out once one fits."""
    best, rank = None, (3, True, 3)
    for each in candidates:
        fit = each.fit(figure) if math.isfinite(each.number) else None
        if fit is not None and (own := (fit == Fit.NONE, fit != Fit.NONE and bool(each.caveat), fit)) < rank:
            best, rank = each, own
        if not any(rank):
            break
    return best


def follows(figure: Fact, candidates: Iterable[Expected]) -> bool:
    best = best_of(figure, candidates)
    return best is not None and best.fit(figure) != Fit.NONE


def in_unit_of(figure: Fact, number: float, unit: Unit | None) -> float | None:
    """None if the figure is of another kind. One that is printed without a unit is taken to be in `unit`."""
    if figure.unit is None:
        return number
    try:
        return unit.convert(number, figure.unit) if unit and unit.dimension == figure.dimension else None
    except (ValueError, OverflowError):
        return None


def printed_text(figure: Fact) -> str:
    """The cell or, in a sentence, the figure's own digits."""
    if figure.label.index >= 0:
        return figure.cell.shown or figure.cell.text
    digits = f"{figure.number:.{_places(figure)}f}"
    return next((each for each in (digits, digits.replace(".", ",")) if each in figure.cell.text), digits)


@dataclass
class Log:
    """The findings about one row or line, and why some of its figures were not checked.

    `worked` holds what each checked figure comes to, so that later working may go on from either that or the print.
    """

    name: str
    findings: list[Finding] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    checked: int = 0
    worked: dict[Fact, float] = field(default_factory=dict)
    wrong: set[Fact] = field(default_factory=set)

    @property
    def errors(self) -> int:
        return sum(each.severity == ERROR for each in self.findings)

    def fork(self) -> "Log":
        """A copy, in which one rule set may be tried."""
        return Log(self.name, [*self.findings], [*self.unchecked], self.checked, {**self.worked}, {*self.wrong})

    def add(self, severity: str, about: Fact | Field, expected: str, message: str) -> None:
        printed = printed_text(about) if isinstance(about, Fact) else about.cell.shown or about.cell.text
        self.findings.append(
            Finding(severity, self.name, about.label.text, printed, expected, message, about.cell.place)
        )
        if severity == ERROR and isinstance(about, Fact):
            self.wrong.add(about)

    def explain(self, figure: Fact, sentence: str) -> None:
        """Add a cause to the error that was found in a figure."""
        for at, each in enumerate(self.findings):
            if (each.severity, each.place, each.printed) == (ERROR, figure.cell.place, printed_text(figure)):
                self.findings[at] = replace(each, message=f"{each.message} {sentence}")

    def skip(self, label: Label, reason: str) -> None:
        self.unchecked.append(f'"{label.text}", because {reason}.')

    def check(self, figure: Fact, candidates: Iterable[Expected]) -> Fit | None:
        """The first candidate is the one to name if none fits. With none at all, nothing is checked."""
        if (best := best_of(figure, candidates)) is None:
            return None
        fit, expected = best.fit(figure), best.like(figure)
        self.checked += 1
        self.worked[figure] = best.number
        if fit == Fit.NONE:
            self.add(ERROR, figure, expected, f"{best.source} gives {expected}.")
        elif best.caveat:
            self.add(NOTE, figure, expected, best.caveat)
        elif fit == Fit.NEAR:
            self.add(NOTE, figure, expected, f"{best.source} gives {expected}. The difference is one of rounding.")
        return fit
