"""What an exhibit says, and in what order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rfexempt.engine.evaluation import provisions_used
from rfexempt.engine.headroom import Solver
from rfexempt.engine.results import Evaluation, Verdict
from rfexempt.reports.exhibit.chart import chart_data, draw, governing
from rfexempt.reports.exhibit.document import Block, Bullets, Document, Heading, Paragraph, Picture, Strong, Table, Text
from rfexempt.reports.exhibit.figures import (
    conversions_table,
    filled_table,
    inputs_table,
    results_table,
    verdict_cell,
    working_table,
)
from rfexempt.reports.exhibit.method import appendix_blocks, definitions, method_blocks
from rfexempt.reports.headroom import HEADER, LEGEND, headroom_cells, headroom_notes
from rfexempt.reports.terminal import all_warnings, remarks, unconfirmed_text
from rfexempt.rulesets.catalog import origin_of
from rfexempt.rulesets.model import Rule
from rfexempt.support.errors import abridged, counted, gathered, listed
from rfexempt.version import __version__

_DETAILS = {
    "name": "Product",
    "model": "Model",
    "fcc_id": "FCC ID",
    "applicant": "Applicant",
    "lab": "Test laboratory",
    "report_number": "Report number",
    "date": "Date",
}
_WORKINGS, _SOLVED = 8, 20  # the most that are worked in full, and solved for headroom


def build_document(evaluation: Evaluation, date: str = "", paper: str = "a4") -> Document:
    details = dict(evaluation.device.details) | ({"date": date} if date else {})
    fcc_id = details.get("fcc_id") and f"FCC ID {details['fcc_id']}"
    subject = " · ".join(filter(None, (details.get("name"), fcc_id, details.get("report_number"))))
    blocks = _numbered(_Content(evaluation).blocks(details))
    return Document("RF Exposure Evaluation", subject, f"Rule set {evaluation.ruleset.pin}", list(blocks), paper)


def _numbered(blocks: Iterable[Block | None]) -> Iterator[Block]:
    section = part = tables = 0
    for block in (each for each in blocks if each):
        if isinstance(block, Heading):
            section, part = (section + 1, 0) if block.level == 1 else (section, part + 1)
            yield replace(block, text=f"{section}{f'.{part}' if part else '.'} {block.text}")
        elif isinstance(block, Table) and block.caption:
            tables += 1
            yield replace(block, caption=f"Table {tables}. {block.caption}")
        else:
            yield block


def _section(title: str, blocks: Iterable[Block | None], level: int = 1) -> list[Block]:
    """Nothing, if there is nothing to put under the heading."""
    body = [each for each in blocks if each]
    return [Heading(title, level), *body] if body else []


def _notes(notes: Iterable[tuple[str, str]]) -> list[Block]:
    """Each text once, after the names that it is about."""
    about = gathered(notes).items()
    items: list[Text] = [
        (Strong(f"{listed(abridged(names))}:"), f" {text}") if names else text for text, names in about
    ]
    return [Bullets(items)] if items else []


class _Content:
    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation, self.ruleset = evaluation, evaluation.ruleset
        self.used = [{each.id for each in provisions_used(verdict)} for verdict in evaluation.verdicts]
        every = set().union(*self.used)
        self.provisions = [each for each in self.ruleset.provisions.values() if each.id in every]
        self.governing = governing(evaluation)

    def blocks(self, details: dict[str, str]) -> Iterator[Block | None]:
        evaluation, ruleset = self.evaluation, self.ruleset
        facts: list[list[Text]] = [[Strong(title), details[key]] for key, title in _DETAILS.items() if details.get(key)]
        facts.append([Strong("Standard"), ruleset.title])
        if origin_of(ruleset) in ("custom", "modified"):  # a copy keeps the title of what it was copied from
            facts.append([Strong("Rule set"), f"{ruleset.pin}, which is not one of those that come with rfexempt"])
        yield Table("", (), facts, (1, 3.5))
        yield self.conclusion()
        yield from _section("Equipment under evaluation", self.equipment())
        yield from _section("Results", self.results(evaluation.transmitters))
        yield from _section("Allowed power against distance", self.chart())
        yield from _section("Simultaneous transmission", self.simultaneous())
        yield from _section("What does not pass", self.failures())
        symbols = _section("Definitions", definitions(evaluation, self.provisions), 2)
        yield from _section("Method", [*method_blocks(ruleset, self.provisions), *symbols])
        yield from _section("Calculations", self.calculations())
        yield from _section("Reference tables", appendix_blocks(evaluation, self.provisions))
        yield from _section("Assumptions and warnings", self.caveats())
        yield from _section("Conclusion", [self.conclusion(), self.provenance()])

    def conclusion(self) -> Paragraph:
        evaluation = self.evaluation
        caveat = " This rests on unconfirmed provisions." if evaluation.unconfirmed else ""
        if all_warnings(evaluation):
            caveat += " Read it with the warnings under “Assumptions and warnings”."
        word = Strong("Pass." if evaluation.passed else "Not passed.")
        return Paragraph((word, f" {evaluation.conclusion}{caveat}"), "verdict")

    def provenance(self) -> Table:
        ruleset = self.ruleset
        facts = {
            "Standard": ruleset.title,
            "Published": ruleset.published,
            "Effective": ruleset.effective,
            "Status": ruleset.status,
            "Rule set": ruleset.id + ", without its unconfirmed provisions" * self.evaluation.confirmed_only,
            "SHA-256": ruleset.sha256,
            "Computed by": f"rfexempt {__version__}",
        }
        return Table("", (), [[Strong(title), text] for title, text in facts.items() if text], (1, 3.5))

    def equipment(self) -> Iterator[Block]:
        yield inputs_table(self.evaluation)
        yield from _notes((each.name, each.note) for each in self.evaluation.device.transmitters if each.note)

    def results(self, verdicts: Sequence[Verdict]) -> Iterator[Block]:
        for name in dict.fromkeys(verdict.rule for verdict in verdicts):
            own = [verdict for verdict in verdicts if verdict.rule == name]
            if name and isinstance(rule := self.ruleset.provisions[name], Rule):
                yield results_table(rule, own, self.ruleset)
            else:
                rows = [[each.name, verdict_cell(each), each.reason] for each in own]
                yield Table("Verdicts that no formula gave", ("Name", "Verdict", "Reason"), rows, (1, 1, 2.5))
        # The tables already hold each reason and each reported figure.
        briefer = (replace(verdict, reason="", figures=()) for verdict in verdicts)
        yield from _notes((verdict.name, text) for verdict in briefer for text in remarks(verdict))

    def chart(self) -> Iterator[Block]:
        if chart := chart_data(self.evaluation):
            caption = (
                "Figure 1. Each line is the most power that passes for one governing transmitter alone, as it would be "
                "entered, with its other inputs unchanged. A mark is to be read against its own line only."
            )
            if any(mark.distance <= 0 for mark in chart.marks):
                caption += " A distance of zero is drawn on the left edge."
            yield Picture(caption, draw(chart))

    def simultaneous(self) -> Iterator[Block]:
        evaluation = self.evaluation
        groups, count = evaluation.simultaneous, len(evaluation.transmitters)
        if not groups:
            if evaluation.device.simultaneous is not None:
                yield Paragraph("It is declared that no antennas transmit together.")
            return
        origin = "No combinations were declared, so all named antennas are taken to transmit together. "
        alternatives = "Transmitters on one antenna never transmit together, so the worst of them stands for it."
        yield Paragraph(origin * (evaluation.device.simultaneous is None) + alternatives, "lead")
        yield from self.results(groups)
        pairs = zip(evaluation.transmitters, self.used, strict=False)
        stated = {(result.name, name) for result, names in pairs for name in names}
        for group, names in zip(groups, self.used[count:], strict=True):
            if group.rule:
                yield working_table(group, self.ruleset, names, stated)

    def failures(self) -> Iterator[Block]:
        evaluation = self.evaluation
        results = evaluation.transmitters
        yield from _notes(
            (each.name, f"{each.label if each.needs else self.ruleset.outcomes[each.outcome].conclusion}.")
            for each in evaluation.verdicts
            if not each.passed
        )
        grouped = {
            name for each in evaluation.simultaneous if each.rule and not each.passed for name in each.transmitters
        }
        wanted = [at for at in self.governing if not results[at].passed or results[at].name in grouped]
        wanted = list(dict.fromkeys([*wanted, *(at for at, each in enumerate(results) if not each.passed)]))
        if not wanted or self.ruleset.headroom is None:
            return
        solver = Solver(evaluation)
        rooms = [solver.headroom(index) for index in sorted(wanted[:_SOLVED])]
        yield filled_table("Headroom", ("Name", *HEADER), [[room.name, *headroom_cells(room)] for room in rooms])
        more = f" For the other {len(wanted) - _SOLVED}, run “rfexempt headroom”." * (len(wanted) > _SOLVED)
        yield Paragraph(LEGEND + more, "note")
        yield from _notes((room.name, text) for room in rooms for text in headroom_notes(room))

    def calculations(self) -> Iterator[Block | None]:
        results = self.evaluation.transmitters
        yield conversions_table(self.evaluation, self.used[: len(results)])
        worked = [index for index in self.governing if results[index].rule][:_WORKINGS]
        if 0 < len(worked) < len(results):
            cases = counted(len(worked), "governing case")
            yield Paragraph(f"The working is given in full for {cases}. The others follow the same steps.", "lead")
        for index in sorted(worked):
            yield working_table(results[index], self.ruleset, self.used[index], ())

    def caveats(self) -> Iterator[Block]:
        evaluation = self.evaluation
        specs = {**self.ruleset.transmitter.inputs, **self.ruleset.group.inputs}
        defaults = [
            (verdict.name, f"{specs[step.note].heading} was not given, and is taken as {step.typed}.")
            for verdict, names in zip(evaluation.verdicts, self.used, strict=True)
            for step in verdict.trace
            if step.kind == "default" and step.name in names and not step.subject
        ]
        texts = [text for _, text in defaults]
        common = {text for text in set(texts) if texts.count(text) == len(evaluation.transmitters)}
        yield from _section("Assumptions", _notes(("" if text in common else name, text) for name, text in defaults), 2)
        yield from _section("Warnings", _notes(all_warnings(evaluation)), 2)
        yield Heading("Unconfirmed provisions", 2)
        if evaluation.unconfirmed:
            yield Paragraph("The verdicts rest on these provisions, which were not checked against any source.", "lead")
            yield Bullets([unconfirmed_text(self.ruleset.provisions[name]) for name in evaluation.unconfirmed])
        else:
            yield Paragraph("No verdict rests on an unconfirmed provision.")
