"""The long form's tables of conversions, results and workings."""

import re
from collections.abc import Collection, Sequence

from rfexempt.engine.results.figure import Figure
from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.model import GroupResult, Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.language.functions import OVER_GROUP
from rfexempt.language.numbers import fixed, with_unit
from rfexempt.language.units import spelling
from rfexempt.reports.deciding_steps import step_value
from rfexempt.reports.exhibit.document import Break, ExhibitTable, Strong, Text, filled_table, titled
from rfexempt.reports.exhibit.short_form.results import figure_cell
from rfexempt.reports.layout import capital
from rfexempt.reports.words.glossary import Glossary
from rfexempt.reports.words.maths import Math, joined, operator, symbol, typeset
from rfexempt.rulesets.model import Rule, RuleSet

_BARE = re.compile(r"\(?-?[\d.]+\)?")


def verdict_cell(verdict: Verdict, glossary: Glossary) -> Text:
    label = glossary.verdict_label(verdict) + " (unconfirmed)" * bool(verdict.unconfirmed)
    return label if verdict.passed else Strong(label)


def conversions_table(
    results: Sequence[Verdict], ruleset: RuleSet, used: Sequence[Collection[str]]
) -> ExhibitTable | None:
    """The way from each declared power to the one that is judged. A step that changes nothing is left out."""
    powers = {ruleset.transmitter.inputs[key].id for key in ruleset.headroom.power} if ruleset.headroom else set()
    rows: list[list[Text]] = []
    for result, own in zip(results, used, strict=True):
        chain: list[str] = []
        last = None
        for step in result.trace:
            if step.name not in own or step.subject or not isinstance(step.value, float):
                continue
            figure = with_unit(spoken(step.value, 5), step.unit)
            if step.name in powers:
                same = spelling(step.typed).endswith(spelling(figure))
                chain.append(step.typed if same else f"{step.typed}: {ruleset.names[step.name].label} {figure}")
            elif step.kind == "value" and step.unit and not powers.isdisjoint(ruleset.reach[step.name]):
                chain += [f"{ruleset.names[step.name].label or step.name} {figure}"] * (figure != last)
            else:
                continue
            last = figure
        if chain:
            rows.append([result.title, "; ".join(chain)])
    return ExhibitTable("Power conversions", ("Name", "Conversion"), rows, (1, 3.5)) if rows else None


def results_table(rule: Rule, verdicts: Sequence[Verdict], glossary: Glossary) -> ExhibitTable:
    ruleset, groups = glossary.ruleset, isinstance(verdicts[0], GroupResult)
    names = [ruleset.names[formula.text] for formula in (*rule.figures, *rule.also_report)]
    compared = ruleset.names.get(rule.value.text)
    header = [
        "Combination" if groups else "Transmitter",
        "Position",
        *(titled(named.label or named.id, named.shown_unit) for named in names),
        titled("Unrounded result", rule.shown_unit),
        titled(compared.label if compared and compared.label and compared not in names else "Result", rule.shown_unit),
        titled("Limit", rule.shown_unit),
        "Ratio",
        "Verdict",
    ]
    rows = []
    for verdict in verdicts:
        figures, shown = {figure.name: _figure_cell(figure, ruleset) for figure in verdict.figures}, verdict.shown
        own = [figures.get(named.id, "") for named in names]
        ratio = "" if groups else shown.ratio
        compared_cells = [shown.unrounded, shown.value, shown.limit, ratio]
        rows.append([verdict.name, verdict.position, *own, *compared_cells, verdict_cell(verdict, glossary)])
    return filled_table(f"{glossary.rule_title(rule)} ({rule.clause})", header, rows)


def _figure_cell(figure: Figure, ruleset: RuleSet) -> str:
    if figure.reported and isinstance(figure.value, float):
        return fixed(figure.value * ruleset.names[figure.name].shown_factor)
    return figure_cell(figure.value, ruleset.names[figure.name])


def working_table(
    verdict: Verdict, glossary: Glossary, names: Collection[str], stated: Collection[tuple[str, str]]
) -> ExhibitTable:
    """The arithmetic behind one verdict, from its trace. `stated` are members' values that are worked elsewhere."""
    rows: list[list[Text]] = []
    figures: list[Step] = []
    ruleset = glossary.ruleset
    for step in verdict.trace:
        if step.kind == "figure":
            figures.append(step)
        elif step.kind == "comparison":
            if step.name == verdict.rule:
                break
            figures.clear()
        elif step.kind in ("value", "table") and step.name in names and (step.subject, step.name) not in stated:
            label = capital(glossary.brief_label(ruleset.names[step.name])) + f", {step.subject}" * bool(step.subject)
            only_renames = step.kind == "value" and step.formula.isidentifier() and not step.subject
            if isinstance(step.value, float) and not only_renames:
                rows.append([label, _worked(step, ruleset, symbol(step.name, ruleset)), step_value(step)])
    titles = {"value": "Result", "unrounded": "Unrounded result", "limit": "Limit"}
    rows += [[titles[step.name], _worked(step, ruleset), step_value(step)] for step in figures]
    rows.append(["Comparison", Strong(str(verdict.shown)), verdict_cell(verdict, glossary)])
    return ExhibitTable(f"Working for {verdict.title}", ("Step", "Working", "Value"), rows, (1.5, 3.5, 1.1))


def _worked(step: Step, ruleset: RuleSet, *left: Math) -> Text:
    """The formula with its numbers in or, where that would say nothing, with its symbols."""
    filled = step.filled
    if not filled or _BARE.fullmatch(step.formula):
        return left
    if any(f"{function}(" in step.formula for function in OVER_GROUP) and "[" in filled:
        # Each term is followed by a transmitter's name, which must stay text.
        return joined([*left, typeset(step.formula, ruleset)], operator("=")), Break(), f"= {filled}"
    middle = step.formula if _BARE.fullmatch(filled) or " if " in filled else re.sub(r" \[\w+\]", "", filled)
    return joined([*left, typeset(middle, ruleset)], operator("="))
