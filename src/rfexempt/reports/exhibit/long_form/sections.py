"""What the long form says, and in what order."""

from collections.abc import Iterator, Sequence

from rfexempt.engine.bounds.headroom import Headroom, headroom_of
from rfexempt.engine.results.model import Evaluation, TransmitterResult, Verdict, provisions_used
from rfexempt.engine.results.trace import Step
from rfexempt.reports.amended_provisions import origin_sentences
from rfexempt.reports.deciding_steps import by_requirement
from rfexempt.reports.exhibit.chart import chart_data, draw, governing
from rfexempt.reports.exhibit.conclusion import verdict_line
from rfexempt.reports.exhibit.conditions import condition_table, conditions_and_formulas
from rfexempt.reports.exhibit.document import (
    Block,
    BoundSection,
    Bullets,
    ExhibitTable,
    Heading,
    Paragraph,
    Picture,
    Strong,
    filled_table,
    lines_of,
    notes,
    section,
)
from rfexempt.reports.exhibit.inputs import input_blocks, left_out_paragraph, what_transmits_together
from rfexempt.reports.exhibit.long_form.method import appendix_blocks, definitions, method_blocks
from rfexempt.reports.exhibit.long_form.workings import (
    conversions_table,
    results_table,
    verdict_cell,
    working_table,
)
from rfexempt.reports.exhibit.manual import manual_section
from rfexempt.reports.exhibit.short_form.results import position_grid
from rfexempt.reports.exhibit.title_block import Paperwork, facts_table, market_heading
from rfexempt.reports.exhibit.worked_figures import worked_blocks
from rfexempt.reports.figures import worst_case_text
from rfexempt.reports.headroom import HEADER, LEGEND, headroom_cells, headroom_notes
from rfexempt.reports.layout import capital
from rfexempt.reports.terminal import all_warnings
from rfexempt.reports.words.conditions import in_words
from rfexempt.reports.words.glossary import Glossary, cited
from rfexempt.support.errors import counted
from rfexempt.version import __version__

_WORKINGS, _SOLVED = 8, 40  # the most that are worked in full, and solved for headroom


def long_form(paperwork: Paperwork, bound: BoundSection) -> Iterator[Block]:
    evaluations = paperwork.evaluations
    markets = [_Market(each, paperwork.market_name(each)) for each in evaluations]
    yield from paperwork.product_blocks()
    yield from (each.conclusion() for each in markets)
    glossaries = [each.glossary for each in markets]
    yield from section("Equipment under evaluation", input_blocks(paperwork, glossaries, bound))
    for each in markets:
        yield from section(market_heading(each.ruleset), each.blocks()) if len(markets) > 1 else each.blocks()
    yield from bound.blocks
    yield from manual_section(evaluations, glossaries, bound)
    yield from paperwork.remarks()
    origin = Paragraph(lines_of("\n".join(paperwork.origin_lines())), "closing")
    closing = [block for each in markets for block in (each.conclusion(), each.provenance())]
    yield from section("Conclusion", [*closing, origin, *paperwork.signatures()])


class _Market:
    def __init__(self, evaluation: Evaluation, name: str) -> None:
        self.evaluation, self.ruleset, self.name = evaluation, evaluation.ruleset, name
        self.glossary = Glossary(self.ruleset, evaluation.confirmed_only)
        self.transmitters, self.groups = (
            by_requirement(evaluation.transmitters),
            by_requirement(evaluation.simultaneous),
        )
        verdicts = (*self.transmitters, *self.groups)
        self.used = {id(verdict): {each.id for each in provisions_used(verdict)} for verdict in verdicts}
        every = {each.rule for each in verdicts}.union(*self.used.values())
        self.provisions = [each for each in self.ruleset.provisions.values() if each.id in every]

    def blocks(self) -> Iterator[Block]:
        evaluation = self.evaluation
        yield from section(
            "Results",
            [
                left_out_paragraph(evaluation),
                position_grid(evaluation, self.glossary),
                *self.results(self.transmitters),
            ],
        )
        yield from section("Allowed power against distance", self.chart())
        yield from section("Simultaneous transmission", self.simultaneous())
        yield from section("What does not pass", self.failures())
        symbols = section("Definitions", definitions(evaluation, self.provisions, self.glossary))
        yield from section("Method", [*method_blocks(self.glossary, self.provisions), *symbols])
        yield from section("Calculations", self.calculations())
        yield from section("Reference tables", appendix_blocks(evaluation, self.provisions, self.glossary))
        yield from section("Assumptions and warnings", self.caveats())

    def conclusion(self) -> Paragraph:
        evaluation = self.evaluation
        caveat = " This rests on unconfirmed provisions." if evaluation.unconfirmed else ""
        if all_warnings(evaluation):
            caveat += " Read it with the warnings under “Assumptions and warnings”."
        return Paragraph((*verdict_line(evaluation, self.name), caveat), "verdict")

    def provenance(self) -> ExhibitTable:
        ruleset = self.ruleset
        facts = {
            "Standard": ruleset.title,
            "Published": ruleset.published,
            "Effective": ruleset.effective,
            "Status": ruleset.status,
            "Rule set": ruleset.id + ", without its unconfirmed provisions" * self.evaluation.confirmed_only,
            "SHA-256": ruleset.sha256,
            "Amendments": " ".join(
                origin_sentences(self.evaluation, lambda each: capital(self.glossary.reference(each)))
            ),
            "Corrected since": " ".join(correction.corrected) if (correction := self.evaluation.correction) else "",
            "Computed by": f"rfexempt {__version__}",
        }
        return facts_table(facts.items())

    def results(self, verdicts: Sequence[Verdict]) -> Iterator[Block]:
        glossary = self.glossary
        conditions, formulas = conditions_and_formulas(verdicts, glossary)
        yield from [condition_table(conditions, self.evaluation, glossary)] if conditions else []
        yield from (results_table(rule, own, glossary) for rule, own in formulas.items())
        if unjudged := [each for each in verdicts if not glossary.by_rule([each])]:
            rows = [[each.title, verdict_cell(each, glossary), glossary.reason(each)] for each in unjudged]
            yield ExhibitTable("Verdicts that no formula gave", ("Name", "Verdict", "Reason"), rows, (1, 1, 2.5))
        judged = (each for own in formulas.values() for each in own if isinstance(each, TransmitterResult))
        yield from notes((each.title, worst_case_text(each.worst_case)) for each in judged if each.worst_case)

    def chart(self) -> Iterator[Block]:
        if chart := chart_data(self.evaluation):
            caption = (
                "Each line is the most power that passes for one governing transmitter alone, as it would be "
                "entered, with its other inputs unchanged. A mark is to be read against its own line only."
            )
            caption += f" The position is {chart.position}." * bool(chart.position)
            if any(mark.distance <= 0 for mark in chart.marks):
                caption += " A distance of zero is drawn on the left edge."
            yield Picture(caption, draw(chart))

    def simultaneous(self) -> Iterator[Block]:
        evaluation = self.evaluation
        groups = self.groups
        if together := what_transmits_together(evaluation):
            yield Paragraph(together, "lead")
        yield from self.results(groups)
        for group in (each for each in groups if each.shown.sign):
            members = (each for each in self.transmitters if each.position == group.position)
            stated = {(each.name, name) for each in members for name in self.used[id(each)]}
            yield working_table(group, self.glossary, self.used[id(group)], stated)

    def failures(self) -> Iterator[Block]:
        evaluation = self.evaluation
        yield from notes(
            (each.title, f"{each.label if each.needs else self.ruleset.outcomes[each.outcome].conclusion}.")
            for each in evaluation.verdicts
            if not each.passed
        )
        if self.ruleset.headroom is None or evaluation.needs:
            return
        views = [evaluation.at(name) for name in evaluation.positions] or [evaluation]
        wanted = [(view, index) for view in views for index in _failing(view)]
        rooms: dict[str, Headroom] = {}
        for view in views:
            if own := [index for each, index in wanted[:_SOLVED] if each is view]:
                rooms |= zip((view.transmitters[at].title for at in own), headroom_of(view, own), strict=True)
        if rooms:
            rows = [[name, *headroom_cells(room)] for name, room in rooms.items()]
            yield filled_table("Headroom", ("Name", *HEADER), rows)
            more = f" For the other {len(wanted) - _SOLVED}, run “rfexempt headroom”." * (len(wanted) > _SOLVED)
            yield Paragraph(LEGEND + more, "note")
            yield from notes((name, text) for name, room in rooms.items() for text in headroom_notes(room))

    def calculations(self) -> Iterator[Block | None]:
        results = self.transmitters
        yield from worked_blocks(self.evaluation, results, self.glossary)
        yield conversions_table(results, self.ruleset, [self.used[id(each)] for each in results])
        formulas = {rule.id for rule in conditions_and_formulas(results, self.glossary)[1]}
        worked = [index for index in governing(results) if results[index].rule in formulas][:_WORKINGS]
        if 0 < len(worked) < len(results):
            cases = counted(len(worked), "governing case")
            yield Paragraph(f"The working is given in full for {cases}. The others follow the same steps.", "lead")
        for index in sorted(worked):
            yield working_table(results[index], self.glossary, self.used[id(results[index])], ())

    def caveats(self) -> Iterator[Block]:
        evaluation = self.evaluation
        specs = self.ruleset.inputs
        defaults = [
            (verdict.title, f"{specs[step.note].heading} was not given, and is taken as {_default_text(step)}.")
            for verdict in (*self.transmitters, *self.groups)
            for step in verdict.trace
            if step.kind == "default" and step.name in self.used[id(verdict)] and not step.subject
        ]
        texts = [text for _, text in set(defaults)]
        common = {text for text in set(texts) if texts.count(text) == len(evaluation.transmitters)}
        yield from section("Assumptions", notes(("" if text in common else name, text) for name, text in defaults))
        yield from section("Warnings", notes(all_warnings(evaluation)))
        yield Heading("Unconfirmed provisions")
        if evaluation.unconfirmed:
            yield Paragraph("The verdicts rest on these provisions, which were not checked against any source.", "lead")
            glossary, provisions = self.glossary, (self.ruleset.provisions[name] for name in evaluation.unconfirmed)
            entries = (
                (cited(capital(glossary.reference(each)), each), glossary.described(each)[0]) for each in provisions
            )
            yield Bullets([(Strong(f"{title}."), f" {summary}") for title, summary in entries])
        else:
            yield Paragraph("No verdict rests on an unconfirmed provision.")


def _default_text(step: Step) -> str:
    return f"“{in_words(step.value)}”" if isinstance(step.value, bool) else step.typed


def _failing(evaluation: Evaluation) -> list[int]:
    """The transmitters that fail, and the governing ones of each group that fails."""
    results = evaluation.transmitters
    grouped = {name for each in evaluation.simultaneous if each.rule and not each.passed for name in each.transmitters}
    worst = {at for at in governing(results) if results[at].name in grouped}
    return sorted(worst | {at for at, each in enumerate(results) if not each.passed})
