"""What the proof of a reading found."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rfexempt.reading.choices import Doubt
from rfexempt.reading.facts.model import Fact
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, Place

ERROR, NOTE = "error", "note"
TEXT = "Text"  # stands for the row, in a finding about a sentence
PRINTED_WORSE = "printed-worse"  # the id of the question about a doubt


class Finding(NamedTuple):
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


class Proof(NamedTuple):
    """A reading is `proved` if the inputs of every transmitter give the result that is printed for it.

    It is `explained` if each result either follows or is a slip with a known cause, such as a gain that was left out.
    `checked` holds the cells whose figures all follow, and `followed` the digits that do in each cell or sentence.
    `recomputed` counts the figures that were compared, of which `reprinted` stand in the regulator's tables.
    `implied` holds, by key, an input that is stated nowhere but from which every result follows.
    `faults` say why a transmitter could not be checked. `unconfirmed` holds the ids of such provisions that were used.
    """

    proved: bool = False
    explained: bool = False
    checked: frozenset[Place] = frozenset()
    followed: Mapping[Place, Sequence[str]] = {}
    findings: tuple[Finding, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    implied: Mapping[str, Fact] = {}
    recomputed: int = 0
    reprinted: int = 0
    not_checked: tuple[str, ...] = ()
    faults: tuple[Fault, ...] = ()
    unconfirmed: Mapping[RuleSet, tuple[str, ...]] = {}

    @property
    def slips(self) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.severity == ERROR)
