"""One device under several rule sets."""

from collections.abc import Sequence
from dataclasses import dataclass

from rfexempt.engine.assessment.markets import assess
from rfexempt.engine.device import Device
from rfexempt.engine.results.model import Evaluation, GroupResult, Verdict, provisional_in
from rfexempt.engine.results.side_by_side import side_by_side, subject_of
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.provisional import Provisional


@dataclass(frozen=True)
class ComparedRow:
    """One transmitter's or group's verdicts, in the order of the rule sets."""

    verdicts: tuple[Verdict, ...]

    @property
    def name(self) -> str:
        return subject_of(self.verdicts).title

    @property
    def changed(self) -> bool:
        """Whether the outcome differs among the rule sets that can judge it."""
        return len({(each.passed, each.outcome) for each in self.judged}) > 1

    @property
    def flipped(self) -> bool:
        """Whether it passes under one and not under another."""
        return len({each.passed for each in self.judged}) > 1

    @property
    def unjudged(self) -> bool:
        return len(self.judged) < len(self.verdicts)

    @property
    def judged(self) -> list[Verdict]:
        """Without the verdicts that lack an input, or stand for a transmitter that was left out."""
        return [each for each in self.verdicts if not each.needs and not each.left_out]


@dataclass(frozen=True)
class Comparison:
    evaluations: tuple[Evaluation, ...]

    @property
    def transmitters(self) -> list[ComparedRow]:
        return [ComparedRow(row) for row in side_by_side(self.evaluations) if not isinstance(row[0], GroupResult)]

    @property
    def simultaneous(self) -> list[ComparedRow]:
        return [ComparedRow(row) for row in side_by_side(self.evaluations) if isinstance(row[0], GroupResult)]

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.evaluations)

    @property
    def provisional(self) -> tuple[Provisional, ...]:
        return provisional_in(self.evaluations)


def compare(
    device: Device, rulesets: Sequence[RuleSet], *, confirmed_only: bool = False, rules_dir: Folders = None
) -> Comparison:
    """A transmitter that one rule set cannot judge for lack of an input is kept, with `needs` set."""
    found = assess(device.naming(()), rulesets, confirmed_only=confirmed_only, partial=True, rules_dir=rules_dir)
    return Comparison(found.evaluations)
