"""Why one verdict came out as it did, as plain data that the terminal prints and the workbench draws.

The fields of Why are in the order in which the story is told. Every text is ready to show.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfexempt.engine.results.model import Evaluation, TransmitterResult, Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.language.numbers import distinguished, with_unit
from rfexempt.reports.deciding_steps import DecidingSteps, by_requirement, is_figure
from rfexempt.reports.explanation.figures import FigureOrigin, FigureTracer, RuleLine, rule_line
from rfexempt.reports.figures import reported_text, worst_case_text
from rfexempt.reports.layout import capital
from rfexempt.reports.words.conditions import deciding_facts, obstacle
from rfexempt.reports.words.glossary import Glossary, clause_of
from rfexempt.reports.words.maths import linear, typeset
from rfexempt.reports.words.pruning import branches_taken
from rfexempt.rulesets.model import Conditional, Provision, Rule
from rfexempt.rulesets.wording import comparison
from rfexempt.support.provisional import reasons_text

_RELATIONS = {"≤": "is at most", "<": "is below", ">": "is above", "≥": "is not below"}


@dataclass(frozen=True)
class Clause:
    """The provision that decided. `reading` says how an open point of its text is read."""

    title: str
    words: str
    reading: str
    applies_because: str
    rule_line: RuleLine


@dataclass(frozen=True)
class RouteNotTaken:
    """Another way to pass, or a requirement, that did not give this verdict."""

    title: str
    reason: str
    rule_line: RuleLine


@dataclass(frozen=True)
class Why:
    """`clause` is None where no provision gave the verdict, and the formulas are empty where nothing was compared.

    Where several requirements must all hold, this is the story of the one that binds. `other_requirements` has a
    story for each of the rest.
    """

    title: str
    passed: bool
    sentence: str
    clause: Clause | None
    formula: str
    formula_with_figures: str
    figures: tuple[FigureOrigin, ...]
    routes_not_taken: tuple[RouteNotTaken, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    other_requirements: tuple["Why", ...] = ()


class Explainer:
    """Tells why for any verdict of one evaluation."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation, self.ruleset = evaluation, evaluation.ruleset
        self.glossary = Glossary(self.ruleset, evaluation.confirmed_only)
        self.tracer = FigureTracer(evaluation.device, self.glossary)

    def why(self, verdict: Verdict) -> Why:
        parts = by_requirement([verdict])
        binding = next((e for e in parts if (e.rule, e.outcome) == (verdict.rule, verdict.outcome)), parts[0])
        story = self._story(binding, verdict.title)
        return replace(
            story,
            passed=verdict.passed,
            sentence=self.sentence(verdict),
            notes=(*story.notes, *self._unconfirmed(verdict)),
            warnings=verdict.warnings,
            other_requirements=tuple(self._story(each, self._title(each)) for each in parts if each is not binding),
        )

    def sentence(self, verdict: Verdict) -> str:
        """The verdict, the clause and revision, the figure and the limit, and whether the verdict is final."""
        provisional = self.evaluation.provisional
        caveat = f" This is provisional: {reasons_text(provisional)}." * bool(provisional)
        return self._sentence(verdict, verdict.title) + caveat

    def _sentence(self, verdict: Verdict, title: str) -> str:
        deciding, shown = self.glossary.steps_of(verdict).deciding, verdict.shown
        clause = ""
        if deciding and deciding.clause:  # a "clause" with no number in it is a topic
            clause = f"{deciding.clause} of " if clause_of(deciding) else f"“{deciding.clause}” of "
        label = self.glossary.verdict_label(verdict)
        start = f"{title}: {label} under {clause}{self.ruleset.id}{' (unconfirmed)' * bool(verdict.unconfirmed)}"
        if shown.sign:
            value, limit = (with_unit(each, shown.unit) for each in (shown.value, shown.limit))
            return f"{start}, because {value} {_RELATIONS[shown.sign]} the limit of {limit}."
        if isinstance(deciding, Rule) and (facts := deciding_facts(deciding.value, verdict._scope, self.glossary)):
            return f"{start}, because {'; '.join(facts)}."
        return f"{start}. {self.glossary.reason(verdict)}".rstrip()

    def _title(self, part: Verdict) -> str:
        rule = self.ruleset.provisions.get(part.rule or "")
        return f"{part.title}, {part.requirement or (self.glossary.title(rule) if rule else 'other requirements')}"

    def _unconfirmed(self, verdict: Verdict) -> list[str]:
        provisions = [self.ruleset.provisions[name] for name in verdict.unconfirmed]
        return [self.glossary.unconfirmed_sentence(provisions)] if provisions else []

    def _story(self, verdict: Verdict, title: str) -> Why:
        trace = self.glossary.steps_of(verdict)
        deciding, formula, filled = trace.deciding, "", ""
        if isinstance(deciding, Rule) and trace.figures:
            formula = linear(typeset(branches_taken(comparison(deciding), [trace]), self.glossary.symbol))
            value, limit = (self._side(trace, name) for name in ("value", "limit"))
            filled = f"{value} {verdict.shown.sign} {limit}"
        return Why(
            title=title,
            passed=verdict.passed,
            sentence=self._sentence(verdict, title),
            clause=self._clause(deciding, verdict) if deciding else None,
            formula=formula,
            formula_with_figures=filled,
            figures=tuple(self.tracer.origins(trace)),
            routes_not_taken=tuple(self._routes_not_taken(verdict)),
            notes=tuple(self._notes(verdict, deciding)),
        )

    def _notes(self, verdict: Verdict, deciding: Provision | None) -> Iterator[str]:
        """The point of a band that was judged, if the rule reads it, and the figures that are always reported."""
        worst = verdict.worst_case if isinstance(verdict, TransmitterResult) and not verdict.needs else None
        if worst and self.tracer.bears_on(deciding, worst.name):
            yield worst_case_text(worst)
        yield from (reported_text(each) for each in verdict.figures if each.reported)

    def _clause(self, provision: Provision, verdict: Verdict) -> Clause:
        glossary, mandatory = self.glossary, isinstance(provision, Rule) and provision.mandatory
        return Clause(
            title=glossary.title(provision) + " (mandatory)" * mandatory,
            words=glossary.text(provision),
            reading=glossary.described(provision)[1],
            applies_because=self._facts(provision, verdict),
            rule_line=rule_line(self.ruleset, provision),
        )

    def _side(self, trace: DecidingSteps, name: str) -> str:
        """One side of the comparison with its figures in. A side that is only a name shows the formula behind it."""
        step, shown = trace.figures[name], trace.verdict.shown
        origin, result = trace.origin(step), with_unit(getattr(shown, name), shown.unit)
        if not origin.filled or is_figure(origin) or " if " in origin.formula or step.unit != shown.unit:
            return result
        working = self.glossary.with_figures(origin)
        return result if working == getattr(shown, name) else f"{working} = {result}"

    def _facts(self, provision: Provision, verdict: Verdict) -> str:
        """A sentence on why its condition held or failed, or nothing if it has none."""
        if not isinstance(provision, Rule | Conditional) or provision.when is None:
            return ""
        facts = deciding_facts(provision.when, verdict._scope, self.glossary)
        return f"{capital('; '.join(facts))}." if facts else ""

    def _routes_not_taken(self, verdict: Verdict) -> Iterator[RouteNotTaken]:
        """A rule that applied and has a story of its own is left out."""
        told = {verdict.rule, *(each.rule for each in verdict.mandatory)}
        for head, *steps in self._by_route(verdict.trace):
            if not any(step.kind == "comparison" and step.name in told for step in steps):
                for name, reason in self._reasons(verdict, head, steps):
                    provision = self.ruleset.provisions[name]
                    yield RouteNotTaken(self.glossary.title(provision), reason, rule_line(self.ruleset, provision))

    def _by_route(self, trace: tuple[Step, ...]) -> list[list[Step]]:
        """The steps of each requirement, route or mandatory rule, with its own step first."""
        mandatory = {each.id for each in self.ruleset.rules if each.mandatory}
        routes: list[list[Step]] = []
        for step in trace:
            if step.kind in ("route", "requirement") or (step.kind == "rule" and step.name in mandatory):
                routes.append([])
            if routes:
                routes[-1].append(step)
        return routes

    def _reasons(self, verdict: Verdict, head: Step, steps: list[Step]) -> list[tuple[str, str]]:
        """Why a route gave no verdict: the id of each provision that stood in the way, and how."""
        provisions = self.ruleset.provisions
        if head.value is None and not head.formula:
            return [(head.name, "It was not needed, since an earlier route passed.")]
        if not head.value:
            return [(head.name, self._facts(provisions[head.name], verdict))]
        for step in steps if head.kind != "requirement" else ():
            if step.kind == "scope" and step.value is not False:
                closure = provisions[step.name]
                return [(head.name, self.glossary.text(closure) or self._facts(closure, verdict))]
            if step.kind == "comparison":
                return [(step.name, self._comparison(verdict, step, steps))]
        return [(step.name, self._facts(provisions[step.name], verdict)) for step in steps if step.kind == "rule"]

    def _comparison(self, verdict: Verdict, result: Step, steps: list[Step]) -> str:
        """What came of a rule that applied. One that is met has not decided if a mandatory rule is broken."""
        rule, scope = self.ruleset.provisions[result.name], verdict._scope
        assert isinstance(rule, Rule)
        if result.value is None:
            return f"{capital(obstacle(rule, scope, self.glossary))}."
        start = "It is met" if result.value else "It is not met"
        if rule.met_when:
            return f"{start}: {'; '.join(deciding_facts(rule.met_when, scope, self.glossary))}."
        figures = {step.name: step.value * rule.shown_factor for step in steps if isinstance(step.value, float)}
        texts = distinguished(figures["value"], figures["limit"], rule.decimals)
        value, limit = (with_unit(each, rule.shown_unit) for each in texts)
        sign = ("<" if rule.strict else "≤") if result.value else ("≥" if rule.strict else ">")
        return f"{start}: {value} {_RELATIONS[sign]} the limit of {limit}."
