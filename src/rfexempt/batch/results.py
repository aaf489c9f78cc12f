"""The rows of a batch's output. Columns may be added here, and never removed or given another meaning."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from rfexempt.engine.checks.provisional import provisional_rules
from rfexempt.engine.device import ColumnReading
from rfexempt.engine.results.model import Verdict
from rfexempt.reports.terminal import remarks
from rfexempt.rulesets.model import RuleSet
from rfexempt.support import limits
from rfexempt.support.errors import Fault, listed
from rfexempt.support.provisional import SourceDocument
from rfexempt.support.questions import QUESTION

TRANSMITTER, GROUP, FILE = "transmitter", "group", "file"
_LONGEST_UNREAD = 200  # characters that are quoted of a passage


class Finding(NamedTuple):
    """What one rule set says of one subject. With an `error` there is no verdict, and it has not passed."""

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


class Standing(NamedTuple):
    """Why a verdict is not final, what was not read in its row or around its table, and who has reviewed that."""

    provisional: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    reviewed_by: str | None = None


def standing_of(rulesets: Sequence[RuleSet], source: SourceDocument | None) -> Standing:
    reasons = [*(x for each in rulesets for x in provisional_rules(each)), *(source.provisional if source else ())]
    unread = sorted(each.text[:_LONGEST_UNREAD] for each in source.unread) if source else ()
    return Standing(tuple(dict.fromkeys(x.message for x in reasons)), tuple(unread), source and source.reviewed_by)


class Row(NamedTuple):
    """`market_passed` is whether the device, or the row of a table, passes under some rule set of the `market`."""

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

    @property
    def changed(self) -> bool | None:
        """Whether the outcome differs under the second rule set. None unless both gave a verdict."""
        first, second = self.finding, self.against
        if second is None or first.error or second.error:
            return None
        return (first.passed, first.outcome) != (second.passed, second.outcome)


def columns_of(rows: Sequence[Row], against: bool) -> list[Sequence[Any]]:
    """The cells under each of column_names()."""
    if not rows:
        return []
    own = list(zip(*rows, strict=True))
    second: list[Sequence[Any]] = []
    if against:
        nothing = [None] * len(Finding._fields)
        second = [[row.changed for row in rows], *zip(*(each or nothing for each in own[5]), strict=True)]
    return [*own[:4], *zip(*own[4], strict=True), *second, *own[6:-1], *zip(*own[-1], strict=True)]


def column_names(against: bool) -> tuple[str, ...]:
    second = ("changed", *(f"against_{name}" for name in Finding._fields)) if against else ()
    return (*Row._fields[:4], *Finding._fields, *second, *Row._fields[6:-1], *Standing._fields)


def from_verdict(verdict: Verdict, ruleset: RuleSet, more_warnings: tuple[str, ...] = ()) -> Finding:
    if verdict.needs:
        needs = listed(f'"{key}"' for key in verdict.needs)
        return from_faults([Fault(None, f"cannot be judged without {needs}")], ruleset)._replace(warnings=more_warnings)
    return Finding(
        **{key: getattr(verdict, key) for key in Finding._fields[: Finding._fields.index("warnings")]},
        warnings=verdict.warnings + more_warnings,
        notes=tuple(remarks(replace(verdict, unconfirmed=()))),
        ruleset=ruleset.id,
        ruleset_sha256=ruleset.sha256,
    )


def from_faults(faults: Sequence[Fault], ruleset: RuleSet | None = None) -> Finding:
    """A row whose verdict depends on a question is marked by its outcome, and its error gives the answers."""
    texts = []
    for fault in faults[: limits.FAULTS_SHOWN]:
        hint = " | ".join(
            filter(None, [fault.hint, *(x.message.strip() for x in fault.related if fault.code == QUESTION)])
        )
        texts.append("".join([f"{fault.place}: " if fault.place else "", fault.message, f" ({hint})" if hint else ""]))
    finding = Finding(outcome=QUESTION if any(x.code == QUESTION for x in faults) else "error", error="; ".join(texts))
    return finding._replace(ruleset=ruleset.id, ruleset_sha256=ruleset.sha256) if ruleset else finding


@dataclass
class Tally:
    """Counts of rows. Each is passed, not passed or an error; with --against, the worse of the two.

    A row is `excused`, and none of those, if it does not pass but another rule set of its market does.
    """

    passed: int = 0
    not_passed: int = 0
    errors: int = 0
    excused: int = 0
    warned: int = 0
    unconfirmed: int = 0
    changed: int = 0
    provisional: int = 0
    first_reason: str = ""
    first_error: str = ""
    columns: tuple[ColumnReading, ...] = ()

    @property
    def rows(self) -> int:
        return self.passed + self.not_passed + self.errors + self.excused

    def count(self, rows: Iterable[Row]) -> "Tally":
        for row in rows:
            first, second = row.finding, row.against or row.finding
            if row.market_passed and not first.passed and (second is first or second.passed):
                self.excused += 1
            elif error := first.error or second.error:
                self.errors += 1
                where = "" if row.file in error else f"{row.file}, {row.name}: "
                self.first_error = self.first_error or where + error
            elif first.passed and second.passed:
                self.passed += 1
            else:
                self.not_passed += 1
            if first.warnings or second.warnings:
                self.warned += 1
            if first.unconfirmed or second.unconfirmed:
                self.unconfirmed += 1
            if row.standing.provisional:
                self.provisional += 1
                self.first_reason = self.first_reason or "; ".join(row.standing.provisional)
            if first is not second and row.changed:
                self.changed += 1
        return self

    def add(self, other: "Tally") -> None:
        for name, value in vars(other).items():
            own = getattr(self, name)
            if name == "columns" and value and value[0] in own:
                continue  # each worker reports the table that it reads
            setattr(self, name, (own or value) if isinstance(own, str) else own + value)
