"""The rule sets within the page's reach: those on disk, and those that an opened record brought with it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from flask import current_app

from rfexempt.engine.assessment.markets import Assessment
from rfexempt.rulesets.catalog import Home, load_ruleset
from rfexempt.rulesets.markets import MOST_RULE_SETS
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, RuleError

MOST_HELD = 100
LoadedMarkets = tuple[tuple[RuleSet, ...], ...]


@dataclass(frozen=True)
class Library:
    """`held` has, by pin, the rule sets that only a record still holds."""

    folder: Path | None
    held: dict[str, RuleSet] = field(default_factory=dict)

    @property
    def folders(self) -> list[Path]:
        return [self.folder] if self.folder else []

    def ruleset(self, name: str) -> RuleSet:
        if not name:
            raise InputError(Fault(None, "No rule set is chosen."))
        try:
            return load_ruleset(name, self.folder)
        except RuleError:
            if held := self.held.get(name):
                return held
            raise

    def markets(self, names: Sequence[Sequence[str]]) -> LoadedMarkets:
        if not 0 < sum(map(len, names)) <= MOST_RULE_SETS:
            raise InputError(Fault(None, f"Choose from 1 to {MOST_RULE_SETS} rule sets.", "add a market"))
        loaded = tuple(tuple(map(self.ruleset, market)) for market in names)
        pins = [each.pin for each in flat(loaded)]
        if twice := next((pin for pin in pins if pins.count(pin) > 1), ""):
            raise InputError(Fault(None, f"{twice} is named twice", "keep one of them", "duplicate"))
        return loaded

    def hold_rules_of(self, replay: Assessment) -> None:
        """From now on a record's rule sets are found by their pins, even if they are gone from the disk."""
        for ruleset in (each.ruleset for each in replay.evaluations):
            if not self.is_on_disk(ruleset):
                self.held[ruleset.pin] = ruleset
        for pin in list(self.held)[:-MOST_HELD]:
            self.held.pop(pin, None)

    def is_on_disk(self, ruleset: RuleSet) -> bool:
        try:
            load_ruleset(ruleset.pin, self.folder)
        except RuleError:
            return False
        return True

    def market_of(self, ruleset: RuleSet) -> str:
        """Early releases' rule sets name no market. Such a set takes the market of today's set with the same id."""
        with suppress(RuleError):
            if ruleset.market == ruleset.id:
                return load_ruleset(ruleset.id, self.folder).market
        return ruleset.market

    def is_editable(self, home: Home, path: Path) -> bool:
        """Only what lies inside the folder of the user's rules, once links are followed."""
        return not home.shipped and self.folder is not None and path.resolve().is_relative_to(self.folder.resolve())


def library() -> Library:
    found: Library = current_app.config["LIBRARY"]
    return found


def flat(markets: Iterable[Iterable[RuleSet]]) -> list[RuleSet]:
    return [each for market in markets for each in market]
