"""What opens and closes an exhibit of either form: the product, the rule sets, and the signatures."""

from collections.abc import Iterable, Sequence

from rfexempt.engine.results.model import Evaluation
from rfexempt.reports.exhibit.document import Block, Break, Document, Strong, Table, Text, numbered
from rfexempt.rulesets.catalog import origin_of
from rfexempt.rulesets.model import RuleSet

_PRODUCT = {"name": "Product", "model": "Model"}
_REPORT = {"applicant": "Applicant", "lab": "Test laboratory", "report_number": "Report number", "date": "Date"}
_SIGNERS = {"prepared_by": "Prepared by", "reviewed_by": "Reviewed by"}


def facts_table(facts: Iterable[tuple[str, Text]]) -> Table:
    return Table("", (), [[Strong(title), text] for title, text in facts if text], (1, 3.5))


def _identifiers(evaluations: Sequence[Evaluation]) -> list[tuple[str, str]]:
    return list(dict.fromkeys(pair for each in evaluations for pair in each.identifiers))


def product_table(details: dict[str, str], evaluations: Sequence[Evaluation]) -> Table:
    product, report = ([(title, details.get(key, "")) for key, title in each.items()] for each in (_PRODUCT, _REPORT))
    rulesets = [each.ruleset for each in evaluations]
    standards = tuple(part for each in rulesets for part in (Break(), each.title))[1:]
    # A copy keeps the title of what it was copied from.
    own = [
        ("Rule set", f"{each.pin}, which is not one of those that come with rfexempt")
        for each in rulesets
        if origin_of(each) in ("custom", "modified")
    ]
    named = ("Standard" + "s" * (len(rulesets) > 1), standards)
    return facts_table([*product, *_identifiers(evaluations), *report, named, *own])


def market_heading(ruleset: RuleSet) -> str:
    return ruleset.title if ruleset.market == ruleset.id else f"{ruleset.market}: {ruleset.title}"


def signature_table(details: dict[str, str]) -> Table:
    rows: list[list[Text]] = [[Strong(role), details.get(key, ""), "", ""] for key, role in _SIGNERS.items()]
    return Table("", ("Role", "Name", "Signature", "Date"), rows, (1, 1.7, 2, 1.1), form=True)


def document(
    details: dict[str, str], evaluations: Sequence[Evaluation], blocks: Iterable[Block | None], paper: str
) -> Document:
    identifiers = map(" ".join, _identifiers(evaluations))
    subject = " · ".join(filter(None, (details.get("name"), *identifiers, details.get("report_number"))))
    pins = [each.ruleset.pin for each in evaluations]
    footer = f"Rule set {pins[0]}" if len(pins) == 1 else ", ".join(each.ruleset.id for each in evaluations[:4])
    return Document("RF Exposure Evaluation", subject, footer + ", …" * (len(pins) > 4), list(numbered(blocks)), paper)
