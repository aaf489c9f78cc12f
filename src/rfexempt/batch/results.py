"""The rows of a batch's output. Columns may be added here, and never removed or given another meaning."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, repeat
from typing import NamedTuple

from rfexempt.engine.decision import Test
from rfexempt.engine.device import ColumnReading
from rfexempt.engine.evaluation import rounding_warning
from rfexempt.engine.results import Figure, Verdict
from rfexempt.engine.shortcut import Answer
from rfexempt.language.many import each
from rfexempt.reports.terminal import remarks, reported_text
from rfexempt.rulesets.model import RuleSet, Scalar
from rfexempt.support import limits
from rfexempt.support.errors import Fault, listed

TRANSMITTER, GROUP, FILE = "transmitter", "group", "file"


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


class Row(NamedTuple):
    file: str
    line: int | None
    kind: str
    name: str
    finding: Finding
    against: Finding | None = None

    @property
    def changed(self) -> bool | None:
        """Whether the outcome differs under the second rule set. None unless both gave a verdict."""
        first, second = self.finding, self.against
        if second is None or first.error or second.error:
            return None
        return (first.passed, first.outcome) != (second.passed, second.outcome)

    def cells(self) -> tuple[object, ...]:
        own = self[:4] + self.finding
        return own if self.against is None else (*own, self.changed, *self.against)


def column_names(against: bool) -> tuple[str, ...]:
    own = (*Row._fields[:4], *Finding._fields)
    return (*own, "changed", *(f"against_{name}" for name in Finding._fields)) if against else own


def from_answer(answer: Answer, ruleset: RuleSet, more_warnings: tuple[str, ...] = ()) -> list[Finding]:
    """One for each of its rows."""
    test, rule, count = answer.test, answer.test.rule, len(answer.rows)
    outcome = rule.if_met if test.met else rule.if_not
    value, unrounded, limit, ratio = (list(islice(each(figure), count)) for figure in test[1:5])
    warnings: Iterable[tuple[str, ...]] = repeat(answer.warnings + more_warnings)
    if answer.rounding_decides:
        tests = (Test(rule, *figures, test.met) for figures in zip(value, unrounded, limit, ratio, strict=True))
        warnings = ((*rounding_warning(own), *answer.warnings, *more_warnings) for own in tests)
    notes = [map(partial(_reported, figure), each(figure.value)) for figure in answer.reported]
    fields = (
        *map(repeat, (outcome.passes, outcome.id, rule.id, rule.clause)),
        *(value, limit, repeat(rule.unit), unrounded, ratio, repeat(answer.unconfirmed), warnings),
        zip(*notes, strict=False) if notes else repeat(()),
        *map(repeat, (None, ruleset.id, ruleset.sha256)),
    )
    return list(map(tuple.__new__, repeat(Finding), zip(*fields, strict=False)))


def _reported(figure: Figure, value: Scalar) -> str:
    return reported_text(Figure(figure.name, figure.label, value, figure.unit))


def from_verdict(verdict: Verdict, ruleset: RuleSet) -> Finding:
    if verdict.needs:
        needs = listed(f'"{key}"' for key in verdict.needs)
        return from_faults([Fault(None, f"cannot be judged without {needs}")], ruleset)
    return Finding(
        **{key: getattr(verdict, key) for key in Finding._fields[: Finding._fields.index("notes")]},
        notes=tuple(remarks(replace(verdict, unconfirmed=()))),
        ruleset=ruleset.id,
        ruleset_sha256=ruleset.sha256,
    )


def from_faults(faults: Iterable[Fault], ruleset: RuleSet | None = None) -> Finding:
    texts = [
        "".join([f"{fault.place}: " if fault.place else "", fault.message, f" ({fault.hint})" if fault.hint else ""])
        for fault in faults
    ]
    error = "; ".join(texts[: limits.FAULTS_SHOWN])
    return Finding(error=error, ruleset=ruleset.id, ruleset_sha256=ruleset.sha256) if ruleset else Finding(error=error)


@dataclass
class Tally:
    """Counts of rows. Each is passed, not passed or an error; with two rule sets, the worse of the two."""

    passed: int = 0
    not_passed: int = 0
    errors: int = 0
    warned: int = 0
    unconfirmed: int = 0
    changed: int = 0
    first_error: str = ""
    columns: tuple[ColumnReading, ...] = ()

    @property
    def rows(self) -> int:
        return self.passed + self.not_passed + self.errors

    def count(self, rows: Iterable[Row]) -> "Tally":
        for row in rows:
            first, second = row.finding, row.against or row.finding
            if error := first.error or second.error:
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
            if first is not second and row.changed:
                self.changed += 1
        return self

    def add(self, other: "Tally") -> None:
        for name, value in vars(other).items():
            own = getattr(self, name)
            if name == "columns" and value and value[0] in own:
                continue  # each worker reports the table that it reads
            setattr(self, name, (own or value) if isinstance(own, str) else own + value)
