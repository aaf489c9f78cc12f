"""What a document prints of one of a rule set's tables."""

from typing import NamedTuple

from rfexempt.rulesets.model import BandTable, Grid
from rfexempt.support.errors import Place


class Compared(NamedTuple):
    """`spot` is the keys of a cell's row and column, or a band's two ends, and `where` says so in words.

    `within` marks the right figure, printed for only a part of its band. That confirms nothing, but it is no slip.
    `nearly` marks a figure that differs in a way that printing or copying explains, as 180/f does from 180/f².
    """

    spot: tuple[float, float]
    where: str
    stated: str
    printed: str
    place: Place
    agrees: bool
    within: bool = False
    nearly: bool = False


class Reprint(NamedTuple):
    """One printed table, or one part of it. `extra` are its rows, columns or bands that the rule set's lacks."""

    table: Grid | BandTable
    place: Place
    figures: tuple[Compared, ...]
    extra: tuple[str, ...] = ()

    @property
    def differing(self) -> list[Compared]:
        return [each for each in self.figures if not each.agrees]

    @property
    def agreeing(self) -> int:
        return sum(each.agrees for each in self.figures)

    @property
    def is_alike(self) -> bool:
        """If not, it has the table's headings and mostly other figures, as another revision of it would."""
        return self.agreeing * 2 >= len(self.figures)
