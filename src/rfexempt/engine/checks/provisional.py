"""Why the verdicts of a rule set are provisional."""

from rfexempt.rulesets.catalog import origin_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.provisional import Provisional


def provisional_rules(ruleset: RuleSet) -> tuple[Provisional, ...]:
    """Empty if nothing is known to be wrong with the rule set."""
    if origin_of(ruleset) == "modified":
        return (Provisional("rules", f"the shipped files of {ruleset.id} were edited"),)
    return ()
