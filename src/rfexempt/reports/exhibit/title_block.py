"""What opens and closes an exhibit of either form: the product, the lab, the rule sets and the signatures."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from rfexempt.devices.device_file import product_details
from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.results.model import Evaluation
from rfexempt.reports.exhibit.document import Block, ExhibitTable, Paragraph, Strong, Text, lines_of, section
from rfexempt.reports.exhibit.lab import Lab, Signatory
from rfexempt.rulesets.catalog import origin_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.rulesets.wording import market_details
from rfexempt.support.provisional import reasons_text

_NAMES = ("name", "model")
_PRODUCT_AND_REPORT = ("description", "antenna_type", "source_of_powers", "applicant", "lab", "report_number", "date")
_SIGNERS = ("prepared_by", "reviewed_by")


@dataclass(frozen=True)
class Paperwork:
    """What an exhibit says that no rule gave. `evaluations` are those of the `assessment` that are filed.

    `details` are the device's own, with whatever the command replaced. `record_checksum` is empty unless the record
    is attached.
    """

    assessment: Assessment
    evaluations: Sequence[Evaluation]
    details: dict[str, str]
    lab: Lab
    record_checksum: str = ""

    @property
    def identifiers(self) -> list[tuple[str, str]]:
        return list(dict.fromkeys(pair for each in self.evaluations for pair in each.identifiers))

    @property
    def subject(self) -> str:
        """The line that heads every page."""
        names = (self.details.get("name"), *map(" ".join, self.identifiers), self.details.get("report_number"))
        return " · ".join(filter(None, names))

    @property
    def footer(self) -> str:
        rulesets = [each.ruleset for each in self.evaluations]
        if len(rulesets) == 1:
            return f"Rule set {rulesets[0].pin}"
        return ", ".join(each.id for each in rulesets[:4]) + ", …" * (len(rulesets) > 4)

    def market_name(self, evaluation: Evaluation) -> str:
        """Nothing if it is the only one. Two standards of one market are told apart by their ids."""
        markets, ruleset = [each.ruleset.market for each in self.evaluations], evaluation.ruleset
        return (
            f"{ruleset.market}, {ruleset.id}"
            if markets.count(ruleset.market) > 1
            else ruleset.market * (len(markets) > 1)
        )

    def warnings(self) -> Iterator[str]:
        """What a regulator will miss in the title block."""
        if not self.details.get("name"):
            yield 'The exhibit does not name the product. Give "name" under "device" in the device file.'
        for key, label in dict.fromkeys(filter(None, (each.ruleset.identifier for each in self.evaluations))):
            if not self.details.get(key):
                yield f'The exhibit has no {label}. Give "{key}" under "device" in the device file.'

    def draft_notice(self) -> list[Block]:
        if not (reasons := self.assessment.provisional):
            return []
        text = f" The verdict is provisional: {reasons_text(reasons)}. This exhibit is not to be signed or filed."
        return [Paragraph((Strong("Draft."), text), "verdict")]

    def product_blocks(self) -> Iterator[Block]:
        lab, labels = self.lab, {each.key: each.label for each in product_details()}
        details = dict(self.details)
        if details.get("lab", "") in ("", lab.name):  # another laboratory's name does not get this one's address
            details["lab"] = f"{lab.name}\n{lab.address}".strip()
        rulesets = [each.ruleset for each in self.evaluations]
        of_markets = {key: label for each in rulesets for key, label in market_details(each).items()}
        facts = [
            *((labels[key], details.get(key, "")) for key in _NAMES),
            *self.identifiers,
            *((label, details.get(key, "")) for key, label in of_markets.items()),
            *((labels[key], details.get(key, "")) for key in _PRODUCT_AND_REPORT),
            ("Standard" + "s" * (len(rulesets) > 1), "\n".join(each.title for each in rulesets)),
            *(("Rule set", text) for each in rulesets if (text := _not_shipped(each))),
        ]
        yield facts_table((title, lines_of(text)) for title, text in facts if text)
        if history := self.assessment.device.revision_history:
            rows: list[list[Text]] = [[each.revision, each.date, each.change] for each in history]
            yield ExhibitTable("Revision history", ("Revision", "Date", "Change"), rows, (1, 1, 2.5))

    def remarks(self) -> list[Block]:
        """The paragraphs that the laboratory added: those for this product, and then its standing ones."""
        texts = (*self.details.get("remarks", "").splitlines(), *self.lab.paragraph.splitlines())
        return section("Remarks", (Paragraph(each) for each in texts if each.strip()))

    def origin_lines(self) -> Iterator[str]:
        """The source document and the attached record."""
        if source := self.assessment.device.source:
            review = f", and reviewed by {source.reviewed_by}" * bool(source.reviewed_by)
            yield f"Read from {PurePath(source.name).name}, SHA-256 {source.sha256}{review}"
        if self.record_checksum:
            yield f"The record of this evaluation is attached to this PDF. Its checksum is {self.record_checksum[:12]}."

    def signatures(self) -> list[Block]:
        """A draft has none. A name that the device gives replaces the laboratory's own for that role."""
        if self.assessment.provisional:
            return []
        usual = [Signatory(e.label, self.details.get(e.key, "")) for e in product_details() if e.key in _SIGNERS]
        given = {each.role.casefold(): each for each in usual if each.name}
        signers = [given.pop(each.role.casefold(), each) for each in self.lab.signatories or usual]
        rows: list[list[Text]] = [[Strong(role), name, "", ""] for role, name in (*given.values(), *signers)]
        return [ExhibitTable("", ("Role", "Name", "Signature", "Date"), rows, (1, 1.7, 2, 1.1), form=True)]


def _not_shipped(ruleset: RuleSet) -> str:
    """A copy keeps the title of what it was copied from, so the title alone would mislead."""
    own = origin_of(ruleset) in ("custom", "modified")
    return f"{ruleset.pin}, which is not one of those that come with rfexempt" * own


def facts_table(facts: Iterable[tuple[str, Text]]) -> ExhibitTable:
    return ExhibitTable("", (), [[Strong(title), text] for title, text in facts if text], (1, 3.5))


def market_heading(ruleset: RuleSet) -> str:
    return ruleset.title if ruleset.market == ruleset.id else f"{ruleset.market}: {ruleset.title}"
