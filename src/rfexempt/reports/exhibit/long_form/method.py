"""The rules as the long form states them: only those that were used, in the words of the rule files."""

from collections.abc import Iterator, Sequence

from rfexempt.engine.results.model import Evaluation
from rfexempt.language.numbers import with_unit
from rfexempt.reports.exhibit.document import (
    Block,
    Break,
    ExhibitTable,
    Heading,
    Inline,
    Paragraph,
    Strong,
    Text,
    titled,
)
from rfexempt.reports.words.glossary import Glossary
from rfexempt.reports.words.maths import Math, number, operator, row, symbol, typeset
from rfexempt.rulesets.model import BandTable, Constant, Grid, Input, Named, Provision, Rule, RuleSet, Value
from rfexempt.rulesets.wording import comparison


def citation(provision: Provision) -> str:
    return ", ".join(filter(None, (provision.clause, provision.source)))


def method_blocks(glossary: Glossary, used: Sequence[Provision]) -> Iterator[Block]:
    ruleset = glossary.ruleset
    for rule in (each for each in used if isinstance(each, Rule)):
        yield Heading(glossary.rule_title(rule) + " (mandatory)" * rule.mandatory)
        summary, interpretation = glossary.described(rule)
        yield Paragraph((Strong(f"{citation(rule)}{', unconfirmed' * rule.unconfirmed}."), f" {summary}"), "lead")
        if not (rule.met_when and rule.met_when.text.isidentifier()):  # a bare flag is said by the summary
            yield Paragraph(typeset(comparison(rule), ruleset), "equation")
        parts: list[Inline] = [f"Both sides are in {rule.unit}. "] if rule.unit else []
        if rule.when:
            parts += ["It applies when ", typeset(rule.when.text, ruleset), ". "]
        if rule.unrounded:
            parts += ["The unrounded figure is ", typeset(rule.unrounded.text, ruleset), ". "]
        if parts or interpretation:
            yield Paragraph((*parts, interpretation))


def definitions(evaluation: Evaluation, used: Sequence[Provision], glossary: Glossary) -> Iterator[Block]:
    """The inputs' symbols, and each quantity behind the verdicts with those of its cases that were taken."""
    given: list[Inline] = []
    for spec in (each for each in used if isinstance(each, Input) and each.symbol):
        unit = f" in {spec.unit}" if spec.unit else ""
        given += [
            "; " if given else "The inputs are ",
            symbol(spec.id, evaluation.ruleset),
            f", the {spec.label}{unit}",
        ]
    if given:
        yield Paragraph((*given, "."))
    taken = {(step.name, step.formula) for verdict in evaluation.verdicts for step in verdict.trace}
    rows: list[list[Text]] = []
    for named in (each for each in used if isinstance(each, Named) and not isinstance(each, Input)):
        if not (named.symbol or named.clause):
            continue
        lines = list(_equations(named, evaluation.ruleset, taken)) or [(symbol(named.id, evaluation.ruleset),)]
        words = " ".join(filter(None, glossary.described(named)))
        cited = f" [{named.clause}{', unconfirmed' * named.unconfirmed}]" if named.clause else ""
        meaning = (Strong(f"{titled(glossary.brief_label(named), named.unit)}."), f" {words}".rstrip() + cited)
        rows.append([tuple([part for line in lines for part in (Break(), *line)][1:]), meaning])
    if rows:
        yield ExhibitTable("Symbols and definitions", ("Definition", "Meaning"), rows, (1, 1.3))


def _equations(named: Named, ruleset: RuleSet, taken: set[tuple[str, str]]) -> Iterator[tuple[Inline, ...]]:
    def equal(right: Math) -> Math:
        return row(symbol(named.id, ruleset), operator("=" if named.symbol else ":"), right)

    if isinstance(named, Constant):
        yield (equal(number(named.number)),)
    elif isinstance(named, Value):
        cases = [each for each in named.cases if (named.id, each.formula.text) in taken]
        for case in cases:
            equation = equal(typeset(case.formula.text, ruleset))
            if case.when:
                yield equation, Break(), "when ", typeset(case.when.text, ruleset)
            else:
                yield equation, "" if len(named.cases) == 1 else " here" if len(cases) == 1 else " otherwise"
    elif isinstance(named, BandTable):
        for band in (each for each in named.bands if (named.id, each.formula.text) in taken):
            span = row(number(band.start), operator("≤"), typeset(named.by.text, ruleset), operator("≤"))
            yield equal(typeset(band.formula.text, ruleset)), " for ", row(span, number(band.end))


def appendix_blocks(evaluation: Evaluation, used: Sequence[Provision], glossary: Glossary) -> Iterator[Block]:
    """The grids that the rules read or point to."""
    names = evaluation.ruleset.names
    for name in dict.fromkeys(each.table if isinstance(each, Rule) else each.id for each in used):
        grid = names.get(name)
        if not isinstance(grid, Grid) or (evaluation.confirmed_only and grid.unconfirmed):
            continue
        down, across = (names.get(axis.by.text) for axis in (grid.rows, grid.columns))
        header = [(down and down.unit) or grid.rows.by.text, *(each.label for each in grid.columns.headings)]
        rows: list[list[Text]] = [
            [Strong(heading.label), *(cell.text.rstrip("*") + "*" * cell.derived for cell in cells)]
            for heading, cells in zip(grid.rows.headings, grid.cells, strict=True)
        ]
        caption = f"{grid.clause}{' (unconfirmed)' * grid.unconfirmed}: " if grid.clause else ""
        yield ExhibitTable(caption + titled(grid.label or grid.id, grid.unit), header, rows)
        notes = [
            f"{side} give the {with_unit(named.label, named.unit and f'in {named.unit}')}."
            for side, named in (("Rows", down), ("Columns", across))
            if named
        ]
        notes += glossary.described(grid)
        if any(cell.derived for cells in grid.cells for cell in cells):
            notes.append("A star marks a cell that was worked out from the formula and not seen in print.")
        yield Paragraph(" ".join(filter(None, notes)), "note")
