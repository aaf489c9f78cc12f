"""What a batch was asked to do."""

from collections.abc import Sequence
from typing import NamedTuple

from rfexempt.rulesets.model import RuleSet

Markets = tuple[tuple[RuleSet, ...], ...]
Loaded = dict[tuple[tuple[str, ...], ...], Markets]  # by the ids that name them


class Options(NamedTuple):
    """Without `markets`, each device file is judged under its own. `choices` are what --option gave."""

    markets: Markets = ()
    against: RuleSet | None = None
    confirmed_only: bool = False
    settings: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    encoding: str | None = None
    rules_dir: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    answers: tuple[str, ...] = ()
    reviewed_by: str | None = None
    all_pages: bool = False

    @property
    def rulesets(self) -> list[RuleSet]:
        return [each for market in self.markets for each in market]

    @property
    def others(self) -> list[RuleSet]:
        return [self.against] if self.against else []

    def compares(self, ruleset: RuleSet, among: Sequence[RuleSet]) -> bool:
        """Whether --against is set beside this rule set: it is beside those of its own market, if there are any."""
        if self.against is None or self.against.complements(ruleset):
            return False
        return ruleset.market == self.against.market or all(each.market != self.against.market for each in among)
