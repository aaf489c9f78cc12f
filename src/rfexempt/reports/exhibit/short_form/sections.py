"""What the short form says, and in what order."""

from collections.abc import Iterator

from rfexempt.engine.results.model import Evaluation, provisions_used
from rfexempt.reports.deciding_steps import by_requirement
from rfexempt.reports.exhibit.conclusion import conclusion_blocks
from rfexempt.reports.exhibit.conditions import condition_list, condition_table, conditions_and_formulas
from rfexempt.reports.exhibit.document import Block, BoundSection, Heading, Paragraph, section
from rfexempt.reports.exhibit.inputs import input_blocks, left_out_paragraph, option_sentences, what_transmits_together
from rfexempt.reports.exhibit.manual import manual_section
from rfexempt.reports.exhibit.short_form.requirement import Requirements
from rfexempt.reports.exhibit.short_form.results import (
    heading_of,
    position_grid,
    remark_blocks,
    result_blocks,
    sharing_a_table,
    unjudged_blocks,
)
from rfexempt.reports.exhibit.short_form.simultaneous import group_table
from rfexempt.reports.exhibit.title_block import Paperwork, market_heading
from rfexempt.reports.exhibit.worked_figures import worked_blocks
from rfexempt.reports.words.glossary import Glossary, cited


def short_form(paperwork: Paperwork, bound: BoundSection) -> Iterator[Block]:
    evaluations = paperwork.evaluations
    markets = [_Market(each) for each in evaluations]
    glossaries = [each.glossary for each in markets]
    yield from section("Product", paperwork.product_blocks())
    if len(markets) == 1:
        yield from section("Requirement", markets[0].requirement())
        yield from section("Transmitters", input_blocks(paperwork, glossaries, bound))
        yield from markets[0].findings()
    else:
        yield from section("Transmitters", input_blocks(paperwork, glossaries, bound))
        for each in markets:
            yield from section(
                market_heading(each.evaluation.ruleset), [*section("Requirement", each.requirement()), *each.findings()]
            )
    yield from bound.blocks
    yield from manual_section(evaluations, glossaries, bound)
    yield from paperwork.remarks()
    yield from section("Conclusion", [*conclusion_blocks(paperwork, glossaries), *paperwork.signatures()])


class _Market:
    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation, ruleset = evaluation, evaluation.ruleset
        self.glossary = Glossary(ruleset, evaluation.confirmed_only)
        self.requirements = Requirements(self.glossary)
        self.transmitters, self.groups = (
            by_requirement(evaluation.transmitters),
            by_requirement(evaluation.simultaneous),
        )

    def requirement(self) -> Iterator[Block]:
        glossary, provisions = self.glossary, self.evaluation.ruleset.provisions
        used = {each.id for verdict in self.transmitters for each in provisions_used(verdict)}
        ordered = [each for each in provisions.values() if each.id in used]
        sentences = self.requirements.conditions(self.transmitters, ordered)
        if text := " ".join(dict.fromkeys([*sentences, *option_sentences(self.evaluation, glossary, used)])):
            yield Paragraph(text)
        conditions, formulas = conditions_and_formulas(self.transmitters, glossary)
        if conditions:
            yield from [Heading("Conditions")] * bool(formulas)
            yield condition_list(conditions, glossary)
        for rules in sharing_a_table(formulas, glossary):
            yield Heading(heading_of(rules, glossary))
            yield from self.requirements.of_rules({rule: formulas[rule] for rule in rules})

    def findings(self) -> Iterator[Block]:
        yield from section("Results", self.results())
        yield from section("Simultaneous transmission", self.simultaneous())

    def results(self) -> Iterator[Block | None]:
        evaluation, glossary = self.evaluation, self.glossary
        conditions, formulas = conditions_and_formulas(self.transmitters, glossary)
        yield left_out_paragraph(evaluation)
        yield position_grid(evaluation, glossary)
        yield condition_table(conditions, evaluation, glossary) if conditions else None
        yield from result_blocks(formulas, glossary, ratios=bool(self.groups))
        yield from worked_blocks(evaluation, self.transmitters, glossary)
        yield from unjudged_blocks(self.transmitters, glossary)
        yield from remark_blocks(evaluation.transmitters, glossary)

    def simultaneous(self) -> Iterator[Block]:
        glossary = self.glossary
        if together := what_transmits_together(self.evaluation):
            yield Paragraph(together)
        conditions, formulas = conditions_and_formulas(self.groups, glossary)
        if conditions:
            yield condition_list(conditions, glossary)
            yield condition_table(conditions, self.evaluation, glossary)
        for rule, groups in formulas.items():
            yield from [Heading(cited(glossary.title(rule), rule))] * (len(formulas) > 1)
            yield from self.requirements.of_rules({rule: groups})
            yield group_table(rule, groups, self.transmitters, glossary)
        yield from unjudged_blocks(self.groups, glossary)
        yield from remark_blocks(self.evaluation.simultaneous, glossary)
