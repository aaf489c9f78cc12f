"""What an exhibit calls things: the rule set's words for a reviewer where they fit, and its plain labels otherwise."""

import re
from collections.abc import Iterable

from rfexempt.engine.results.model import GroupResult, Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.reports.amended_provisions import is_outdated, rests_on_changes
from rfexempt.reports.deciding_steps import DecidingSteps
from rfexempt.reports.layout import capital
from rfexempt.reports.words.maths import Math, lettered, linear, typeset, word
from rfexempt.rulesets.amending.unconfirmed_marks import lifting_name
from rfexempt.rulesets.model import Constant, Input, Named, NamedBand, Provision, Requirement, Route, Rule, RuleSet
from rfexempt.rulesets.provenance import provenance
from rfexempt.rulesets.wording import Wording, Words
from rfexempt.support.errors import listed

_NONE = Words()


class Glossary:
    """The titles, labels, symbols and sentences for the provisions of one rule set."""

    def __init__(self, ruleset: RuleSet, confirmed_only: bool = False) -> None:
        self.ruleset, self.wording = ruleset, Wording(ruleset, confirmed_only)
        self._steps: dict[int, DecidingSteps] = {}

    def steps_of(self, verdict: Verdict) -> DecidingSteps:
        if id(verdict) not in self._steps:
            self._steps[id(verdict)] = DecidingSteps(verdict, self.ruleset)
        return self._steps[id(verdict)]

    def words(self, provision: Provision) -> Words:
        return self.wording.of(provision) or _NONE

    def of_step(self, step: Step) -> Words | None:
        """The words for the case that was taken."""
        return self.wording.of(self.ruleset.names[step.name], step.formula * (step.kind == "value"), step.value)

    def spelt_out(self, name: str) -> str:
        """An id as words. Those that the rule set's labels write in capitals, such as EIRP, get them."""
        capitals = {each for named in self.ruleset.names.values() for each in named.label.split() if each.isupper()}
        return " ".join(each.upper() if each.upper() in capitals else each for each in _spaced(name).split())

    def label(self, named: Named) -> str:
        return self.words(named).label or self.plain_label(named)

    def brief_label(self, named: Named) -> str:
        """The rule file's own label, which tells the steps of one calculation apart where an exhibit's would not."""
        return self.plain_label(named) or self.spelt_out(named.id)

    def plain_label(self, named: Named) -> str:
        """The rule file's label. If it holds a figure and the formula has changed since, the id is used instead."""
        figured = any(map(str.isdigit, named.label)) and not isinstance(named, Constant)
        stale = figured and self.outdated(named, "label")
        return self.spelt_out(named.id) if stale else named.label

    def meaning(self, named: Named) -> str:
        """Its label and its unit, unless the words name the unit in which they show it."""
        label = self.label(named)
        if not named.unit or named.unit in label.split() or self.ruleset.units.find(label.rpartition(" in ")[2]):
            return label
        return f"{label}, in {named.unit}"

    def title(self, provision: Provision) -> str:
        """A heading for the provision. A rule whose own title may be outdated takes the title of its route."""
        if title := self.words(provision).title:
            return title
        if isinstance(provision, Rule):
            routes = (*self.ruleset.transmitter.routes, *self.ruleset.group.routes)
            general = next((each.title for each in routes if each.id == provision.route), "Mandatory requirement")
            own = capital(self.spelt_out(provision.id)) if provision.title == provision.id else provision.title
            return (self.outdated(provision, "title") and general) or own
        if isinstance(provision, NamedBand):
            return f"The range of {provision.id}"
        if isinstance(provision, Route | Requirement) and provision.title != provision.id:
            return provision.title
        return capital(self.plain_label(provision) if isinstance(provision, Named) else self.spelt_out(provision.id))

    def rule_title(self, rule: Rule) -> str:
        """The title that the rule file gives it, as the long form prints it, unless that may no longer be true."""
        return self.title(rule) if self.outdated(rule, "title") or rule.title == rule.id else rule.title

    def reference(self, provision: Provision) -> str:
        """Its title or, where an amendment gave it none, what kind of thing it is and its name."""
        title, origin = self.title(provision), provenance(self.ruleset, provision)
        for eased in (each for each in origin.doubts if lifting_name(each.name) == provision.id):
            return f"the easing of the {_spaced(eased.name)}"
        untitled = title.lower() == _spaced(provision.id).lower() and not self.words(provision).title
        if not (origin.amended and untitled) or isinstance(provision, Rule):
            return title
        kind = "input" if isinstance(provision, Input) else "figure" if isinstance(provision, Named) else "condition"
        return f"the {kind} “{self.spelt_out(provision.id)}”"

    def outdated(self, provision: Provision, field: str) -> bool:
        """Whether its formulas have changed since that field was written, or a figure that the field may quote."""
        may_quote = field in ("summary", "interpretation") or any(map(str.isdigit, getattr(provision, field, "")))
        if may_quote and rests_on_changes(self.ruleset, provision, field):
            return True
        if provenance(self.ruleset, provision).amended:
            return is_outdated(self.ruleset, provision, field)
        return self.wording.is_stale(provision)

    def text(self, provision: Provision) -> str:
        return self.words(provision).text or self.described(provision)[0]

    def described(self, provision: Provision) -> tuple[str, str]:
        """Its own summary and interpretation, unless they may no longer be true."""
        summary, interpretation = (not self.outdated(provision, each) for each in ("summary", "interpretation"))
        return provision.summary * summary, provision.interpretation * interpretation

    def with_figures(self, step: Step) -> str:
        """The step's formula with its figures in. The terms of a sum keep the names of their transmitters."""
        if "[" in step.filled:
            return step.filled[1:-1] if re.fullmatch(r"sum\(\w+\)", step.formula) else step.filled
        return linear(typeset(step.filled, self.symbol))

    def unconfirmed_sentence(self, provisions: Iterable[Provision]) -> str:
        """The sentence on unconfirmed provisions. It names each clause once, after the titles of its provisions."""
        by_clause: dict[str, dict[str, None]] = {}
        for each in provisions:
            title = self.reference(each)
            within_sentence = title[0].lower() + title[1:] if title[1:2].islower() else title
            by_clause.setdefault(clause_of(each), {})[within_sentence] = None
        named = (listed(titles) + f" ({clause})" * bool(clause) for clause, titles in by_clause.items())
        return f"This result rests on provisions that are unconfirmed against the published text: {'; '.join(named)}."

    def verdict_label(self, verdict: Verdict) -> str:
        """The outcome's label, but "Met" for a mandatory rule, since meeting one is no pass by itself."""
        rule = self.ruleset.provisions.get(verdict.rule or "")
        return "Met" if verdict.passed and isinstance(rule, Rule) and rule.mandatory else verdict.label

    def reason(self, verdict: Verdict) -> str:
        """Why a verdict has no figures."""
        if verdict.needs:
            return f"The {listed(self.label(self.ruleset.inputs[key]) for key in verdict.needs)} must be stated."
        if case := self.steps_of(verdict).deciding:
            return self.text(case)
        if isinstance(verdict, GroupResult) and not any(step.kind == "route" for step in verdict.trace):
            return "Not every transmitter of the combination passes on its own."
        return "No provision that was applied covers this case."

    def symbol(self, name: str) -> Math:
        if (named := self.ruleset.names.get(name)) is None:  # what the engine says of a verdict
            ratio = Math("fraction", parts=(word("unrounded result"), word("limit")))
            return ratio if name.endswith("_ratio") else word(_spaced(name))
        letters = self.words(named).symbol or named.symbol
        return lettered(letters) if letters else word(self.label(named))

    def by_rule(self, verdicts: Iterable[Verdict]) -> dict[Rule, list[Verdict]]:
        """The verdicts that each rule gave, in the order in which they are first met, and mandatory rules last.

        A rule that is met whatever the inputs only makes a statement, and is left out.
        """
        found: dict[Rule, list[Verdict]] = {}
        for verdict in verdicts:
            if isinstance(rule := self.ruleset.provisions.get(verdict.rule or ""), Rule) and (
                rule.value.uses or not rule.met_when
            ):
                found.setdefault(rule, []).append(verdict)
        return dict(sorted(found.items(), key=lambda pair: pair[0].mandatory))


def _spaced(name: str) -> str:
    return name.replace("-", " ").replace("_", " ")


def cited(title: str, provision: Provision) -> str:
    """A title with its clause. A "clause" with no number in it is a topic, and cites nothing."""
    return f"{title}, {clause_of(provision)}" if clause_of(provision) else title


def clause_of(provision: Provision) -> str:
    clause = provision.clause
    return f"§{clause}" if clause[:1].isdigit() and "." in clause.split()[0] else clause * any(map(str.isdigit, clause))
