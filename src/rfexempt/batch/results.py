"""The rows of a batch's output. Columns may be added here, and never removed or given another meaning."""

from collections import Counter
from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from rfexempt.engine.checks.provisional import provisional_rules
from rfexempt.engine.device import ColumnReading
from rfexempt.language.number_types.vector import Selection, Vector, figures_in
from rfexempt.language.varying import apply
from rfexempt.rulesets.model import RuleSet
from rfexempt.support import limits
from rfexempt.support.errors import Fault
from rfexempt.support.provisional import SourceDocument
from rfexempt.support.questions import QUESTION

TRANSMITTER, GROUP, FILE = "transmitter", "group", "file"
LEFT_OUT = "left_out"  # the outcome for a transmitter that is not sold in the rule set's market
_COUNTED = ("warnings", "unconfirmed", "changed", "provisional")
_LONGEST_UNREAD = 200  # characters that are quoted of a passage


class Finding(NamedTuple):
    """What one rule set says of one subject. With an `error` there is no verdict, and it has not passed.

    It may be of many rows with one outcome. Any figure, warning or note that differs between them is then a Vector.
    """

    passed: bool = False
    outcome: str = "error"
    rule: str | None = None
    clause: str | None = None
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    unrounded: float | None = None
    ratio: float | None = None
    unconfirmed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    error: str | None = None
    ruleset: str | None = None
    ruleset_sha256: str | None = None

    def selected(self, rows: Selection) -> "Finding":
        return Finding._make(each.selected(rows) if isinstance(each, Vector) else each for each in self)


class Standing(NamedTuple):
    """Why a verdict is not final, what was not read in its row or around its table, and who has reviewed that."""

    provisional: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    reviewed_by: str | None = None


def standing_of(rulesets: Sequence[RuleSet], source: SourceDocument | None) -> Standing:
    reasons = [*(x for each in rulesets for x in provisional_rules(each)), *(source.provisional if source else ())]
    unread = sorted(each.text[:_LONGEST_UNREAD] for each in source.unread) if source else ()
    messages = tuple(dict.fromkeys(each.message for each in reasons))
    return Standing(messages, tuple(unread), source.reviewed_by if source else None)


class Row(NamedTuple):
    """`market_passed` is whether the device, or the row of a table, passes under some rule set of the `market`.

    One Row stands for the rows `at` these positions of a block, with a Vector in each cell that differs between them.
    """

    file: str
    line: int | None
    kind: str
    name: str
    finding: Finding
    against: Finding | None = None
    position: str = ""
    market: str = ""
    market_passed: bool = False
    standing: Standing = Standing()
    at: Sequence[int] = (0,)

    @property
    def changed(self) -> bool | None:
        """Whether the outcome differs under the second rule set. None unless both gave a verdict."""
        first, second = self.finding, self.against
        if second is None or first.error or second.error:
            return None
        return (first.passed, first.outcome) != (second.passed, second.outcome)

    def cells(self, against: bool) -> dict[str, Any]:
        """By the name of their column."""
        second = (self.changed, *(self.against or [None] * len(Finding._fields))) if against else ()
        cells = (*self[:4], *self.finding, *second, *self[6:9], *self.standing)
        return dict(zip(column_names(against), cells, strict=True))


def column_names(against: bool) -> tuple[str, ...]:
    second = ("changed", *(f"against_{name}" for name in Finding._fields)) if against else ()
    return (*Row._fields[:4], *Finding._fields, *second, *Row._fields[6:9], *Standing._fields)


def from_faults(faults: Sequence[Fault], ruleset: RuleSet | None = None) -> Finding:
    """A row whose verdict depends on a question is marked by its outcome, and its error gives the answers."""
    texts = []
    for fault in faults[: limits.FAULTS_SHOWN]:
        answers = (each.message.strip() for each in fault.related if fault.code == QUESTION)
        hint = " | ".join(filter(None, [fault.hint, *answers]))
        texts.append("".join([f"{fault.place}: " if fault.place else "", fault.message, f" ({hint})" if hint else ""]))
    finding = Finding(outcome=QUESTION if any(x.code == QUESTION for x in faults) else "error", error="; ".join(texts))
    return finding._replace(ruleset=ruleset.id, ruleset_sha256=ruleset.sha256) if ruleset else finding


class Tally:
    """`counts` of rows. Each is "passed", "not passed" or an "error"; with --against, the worse of the two.

    A row is "excused", and none of those, if it does not pass but another rule set of its market does. Apart from
    that, rows are counted under the name of each column of _COUNTED that they fill. `firsts` has the first error and
    the first reason for a provisional verdict.
    """

    def __init__(self, columns: tuple[ColumnReading, ...] = ()) -> None:
        self.counts, self.firsts, self.columns = Counter[str](), dict[str, str](), columns

    def count(self, rows: Iterable[Row]) -> "Tally":
        reasons = []
        for row in rows:
            self.counts.update(dict.fromkeys(["rows", state := _state(row)], len(row.at)))
            cells = row.cells(against=True)
            for name in _COUNTED:
                filled = apply(lambda own, other: bool(own or other), cells[name], cells.get(f"against_{name}"))
                self.counts[name] += sum(figures_in(filled, len(row.at)))
            if state == "error":
                cause = cells["error"] or cells["against_error"]
                self.firsts.setdefault("error", f"{row.file}, {row.name}: " * (row.file not in cause) + cause)
            if self.counts["provisional"]:
                reasons += [x for x in zip(row.at, figures_in(cells["provisional"], len(row.at)), strict=True) if x[1]]
        if reasons:
            self.firsts["provisional"] = "; ".join(min(reasons, key=itemgetter(0))[1])
        return self

    def add(self, other: "Tally") -> None:
        self.counts.update(other.counts)
        self.firsts = other.firsts | self.firsts
        if other.columns and other.columns[0] not in self.columns:  # each worker reports the table that it reads
            self.columns += other.columns


def _state(row: Row) -> str:
    own, other = row.finding, row.against or Finding(passed=True)
    if own.outcome == LEFT_OUT:
        return LEFT_OUT
    if row.market_passed and other.passed and not own.passed:
        return "excused"
    return "error" if own.error or other.error else "passed" if own.passed and other.passed else "not passed"
