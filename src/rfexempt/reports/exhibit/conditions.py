"""Rules that need no formula, such as "at most 15 W" or "in direct contact", as one list and one table."""

from collections.abc import Sequence

from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.language.numbers import with_unit
from rfexempt.reports.exhibit.document import Bullets, ExhibitTable, Strong, Text, filled_table
from rfexempt.reports.layout import capital
from rfexempt.reports.words.conditions import deciding_facts, mandatory_note
from rfexempt.reports.words.glossary import Glossary, cited
from rfexempt.rulesets.model import Input, Rule, RuleSet

_BOUNDS = {False: "at most", True: "below"}
ByRule = dict[Rule, list[Verdict]]


def conditions_and_formulas(verdicts: Sequence[Verdict], glossary: Glossary) -> tuple[ByRule, ByRule]:
    """The verdicts of each rule that is a plain condition, and those of each rule that has a formula."""
    by_rule = glossary.by_rule(verdicts)
    conditions = {rule: own for rule, own in by_rule.items() if _is_condition(rule, glossary.ruleset)}
    return conditions, {rule: own for rule, own in by_rule.items() if rule not in conditions}


def _is_condition(rule: Rule, ruleset: RuleSet) -> bool:
    """Whether the rule only asks something of an input as it was declared."""
    compares_input = isinstance(ruleset.names.get(rule.value.text), Input) and not rule.limit.uses
    return rule.met_when is not None or compares_input


def condition_list(by_rule: ByRule, glossary: Glossary) -> Bullets:
    items: list[Text] = []
    for rule, verdicts in by_rule.items():
        sentences = filter(None, (glossary.text(rule), mandatory_note(rule, verdicts, glossary)))
        items.append((Strong(f"{cited(glossary.title(rule), rule)}."), *(f" {each}" for each in sentences)))
    return Bullets(items)


def condition_table(by_rule: ByRule, evaluation: Evaluation, glossary: Glossary) -> ExhibitTable:
    """A finding that is the same in several positions has one row."""
    alike: dict[tuple[Rule, str, str, str, bool], list[Verdict]] = {}
    for rule, verdicts in by_rule.items():
        for each in verdicts:
            alike.setdefault((rule, each.name, *_finding(rule, each, glossary), each.passed), []).append(each)
    rows: list[list[Text]] = [
        [glossary.title(rule), evaluation.titles(own)[0], found, required, "Met" if passed else Strong("Not met")]
        for (rule, _, found, required, passed), own in alike.items()
    ]
    return filled_table("Conditions", ("Condition", "Applies to", "Finding", "Limit", "Outcome"), rows)


def _finding(rule: Rule, verdict: Verdict, glossary: Glossary) -> tuple[str, str]:
    """What was found, and what is required if that is a figure."""
    if rule.met_when:
        return capital("; ".join(deciding_facts(rule.met_when, verdict._scope, glossary))), ""
    shown = verdict.shown
    return with_unit(shown.value, shown.unit), f"{_BOUNDS[rule.strict]} {with_unit(shown.limit, shown.unit)}"
