"""What the short form says, and in what order."""

from collections.abc import Iterator

from rfexempt.engine.results.model import Evaluation
from rfexempt.engine.results.provisions_used import provisions_used
from rfexempt.reports.deciding_steps import by_requirement
from rfexempt.reports.exhibit.conclusion import conclusion_blocks
from rfexempt.reports.exhibit.document import Block, Heading, Paragraph, Sought, section
from rfexempt.reports.exhibit.inputs import input_blocks, option_sentences, what_transmits_together
from rfexempt.reports.exhibit.short_form.requirement import Requirements
from rfexempt.reports.exhibit.short_form.results import position_grid, remark_blocks, result_blocks, unjudged_blocks
from rfexempt.reports.exhibit.short_form.simultaneous import group_table
from rfexempt.reports.exhibit.title_block import Paperwork, market_heading
from rfexempt.reports.words.glossary import Glossary, cited


def short_form(paperwork: Paperwork, bound: Sought) -> Iterator[Block]:
    evaluations = paperwork.evaluations
    markets = [_Market(each) for each in evaluations]
    glossaries = [each.glossary for each in markets]
    yield from section("Product", paperwork.product_blocks())
    if len(markets) == 1:
        yield from section("Requirement", markets[0].requirement())
        yield from section("Transmitters", input_blocks(evaluations, glossaries, bound.title))
        yield from markets[0].findings()
    else:
        yield from section("Transmitters", input_blocks(evaluations, glossaries, bound.title))
        for each in markets:
            yield from section(
                market_heading(each.evaluation.ruleset), [*section("Requirement", each.requirement()), *each.findings()]
            )
    yield from bound.blocks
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
        for rule, verdicts in glossary.by_rule(self.transmitters).items():
            yield Heading(cited(glossary.title(rule), rule))
            yield from self.requirements.of_rule(rule, verdicts)

    def findings(self) -> Iterator[Block]:
        results = result_blocks(self.transmitters, self.glossary, ratios=bool(self.groups))
        remarks = remark_blocks(self.evaluation.transmitters, self.glossary)
        yield from section("Results", [position_grid(self.evaluation), *results, *remarks])
        yield from section("Simultaneous transmission", self.simultaneous())

    def simultaneous(self) -> Iterator[Block]:
        if together := what_transmits_together(self.evaluation):
            yield Paragraph(together)
        by_rule = self.glossary.by_rule(self.groups)
        for rule, groups in by_rule.items():
            yield from [Heading(cited(self.glossary.title(rule), rule))] * (len(by_rule) > 1)
            yield from self.requirements.of_rule(rule, groups)
            yield group_table(rule, groups, self.transmitters, self.glossary)
        yield from unjudged_blocks(self.groups, self.glossary)
        yield from remark_blocks(self.evaluation.simultaneous, self.glossary)
