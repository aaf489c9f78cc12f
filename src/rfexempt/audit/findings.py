"""What an audit gives."""

from typing import NamedTuple

from rfexempt.engine.device import Device
from rfexempt.reading.layout.model import Layout
from rfexempt.reading.proof.model import ERROR, NOTE, Finding
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.provisional import Provisional

__all__ = ["ERROR", "NOTE", "Audit", "Finding"]


class Audit(NamedTuple):
    """`checked` counts the figures recomputed. `unconfirmed_by_set` holds the ids of such provisions that were used.

    `device` and `layout` are the document as it was read. A finding has the place of one of its cells or lines.
    """

    device: Device
    layout: Layout
    findings: tuple[Finding, ...]
    rows: int
    checked: int
    not_checked: tuple[str, ...]
    warnings: tuple[str, ...]
    unconfirmed_by_set: tuple[tuple[RuleSet, tuple[str, ...]], ...]
    provisional: tuple[Provisional, ...]

    @property
    def rulesets(self) -> tuple[RuleSet, ...]:
        return tuple(ruleset for ruleset, _ in self.unconfirmed_by_set)

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for _, names in self.unconfirmed_by_set for name in names))

    @property
    def passed(self) -> bool:
        return all(each.severity != ERROR for each in self.findings)
