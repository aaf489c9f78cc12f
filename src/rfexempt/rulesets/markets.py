"""The rule sets of several markets, each of which accepts one set or any one of several."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from rfexempt.rulesets.catalog import Folders, load_ruleset
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, Place, RuleError, listed

MOST_RULE_SETS = 20
Markets = Sequence[RuleSet | Sequence[RuleSet]]


def market_name(rulesets: Iterable[RuleSet]) -> str:
    return listed(dict.fromkeys(each.market for each in rulesets), "or")


def load_markets(
    markets: Sequence[Sequence[str]], rules_dir: Folders = None, place: Place | None = None
) -> tuple[tuple[RuleSet, ...], ...]:
    """Load the rule sets of `Device.markets`. Raises RuleError with the faults of all of them."""
    ids = [name for market in markets for name in market]
    if len(ids) > MOST_RULE_SETS:
        raise RuleError(Fault(place, f"more rule sets are named than the limit of {MOST_RULE_SETS}"))
    loaded: dict[str, RuleSet] = {}
    faults: list[Fault] = []
    for name in ids:
        try:
            ruleset = load_ruleset(name, rules_dir, place=place)
        except RuleError as error:
            faults += error.faults
            continue
        if any(each.pin == ruleset.pin for each in loaded.values()):
            faults.append(Fault(place, f"{ruleset.id} is named twice", "keep one of them", "duplicate"))
        loaded[name] = ruleset
    if faults:
        raise RuleError(*faults)
    found = tuple(tuple(loaded[name] for name in market) for market in markets)
    for one, other in (pair for market in found for pair in combinations(market, 2)):
        if one.complements(other):
            message = f'{one.id} and {other.id} answer different questions, so "or" cannot join them'
            raise RuleError(Fault(place, message, "name each by itself, so that both must be met"))
    return found
