"""rfexempt verify"""

from collections.abc import Iterator
from typing import Any

import click

from rfexempt.cli.options import echo_json, finish, format_option, rules_dir_option, strict_option
from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.results.json_data import evaluation_json, provisional_json, ruleset_json
from rfexempt.engine.results.model import Evaluation
from rfexempt.records.pins import successor
from rfexempt.records.replay import ORIGINS, Verification, verify_record
from rfexempt.records.stored_form import stamp_text
from rfexempt.reports.markets import market_names, still_required
from rfexempt.reports.terminal import conclusion_word, qualified_conclusion
from rfexempt.rulesets.catalog import Folders, Origin
from rfexempt.rulesets.provenance import bases_of
from rfexempt.support.errors import counted, listed, printable
from rfexempt.support.files import is_pdf, read_bytes


@click.command("verify")
@click.argument("record")
@strict_option
@format_option
@rules_dir_option
def command(record: str, strict: bool, output_format: str, rules_dir: tuple[str, ...]) -> None:
    """Replay a record from the rules inside it, and compare the results.

    RECORD may be a PDF exhibit that was written with --with-record.
    --rules-dir serves only to tell whether your own rule sets have been corrected since.

    Exit status: 0 if all agrees, whatever the verdict was; 1 if something differs; 2 if it cannot be read or,
    with --strict, if its verdict is provisional.
    """
    data = read_bytes(record)
    found = verify_record(data, record, rules_dir)
    if output_format == "json":
        echo_json(_json(found))
    else:
        lines = [*_lines(found, record, rules_dir), *(_attachment_lines(found) if is_pdf(data) else ())]
        click.echo("\n".join(map(printable, lines)))
    finish(found.verified, found.assessment.provisional if found.assessment else (), strict)


def _json(found: Verification) -> dict[str, Any]:
    replay = found.assessment
    rulesets = [
        ruleset_json(each.ruleset)
        | {
            "origin": origin,
            "amends": bases_of(each.ruleset),
            "passed": each.passed if found.verified else None,
            "correction": evaluation_json(each, trace=False)["correction"],
        }
        for each, origin in zip(replay.evaluations if replay else (), found.origins, strict=True)
    ]
    return {
        "verified": found.verified,
        "difference": found.difference or None,
        "created": found.created,
        "by": found.by or None,
        "engine_version": found.engine_version,
        "ruleset": ruleset_json(replay.evaluations[0].ruleset) if replay else None,
        "shipped": found.origin in ("shipped", "superseded"),
        "origin": found.origin,
        "passed": replay.passed if replay and found.verified else None,
        **(provisional_json(replay.provisional, replay.device) if replay else {"provisional": [], "reading": None}),
        "rulesets": rulesets,
    }


def _lines(found: Verification, name: str, rules_dir: Folders) -> Iterator[str]:
    replay = found.assessment
    if replay and found.verified:
        verdicts = sum(len(each.verdicts) for each in replay.evaluations)
        yield f"Verified: replay agrees with {name} on {counted(verdicts, 'verdict')}."
        yield from _conclusions(replay)
        yield from (f"Answered: {each}" for each in replay.device.answers)
    else:
        yield from (f"NOT verified: {name}", f"First difference: {found.difference}")
    yield stamp_text(found.created, found.by, found.engine_version)
    if replay and (source := replay.device.source):
        yield f"Source: {source.name}, SHA-256 {source.sha256}"
        yield from [f"  What was not read in it was reviewed by {source.reviewed_by}."] * bool(source.reviewed_by)
        yield from (f"  The audit found: {each}" for each in source.slips)
    for each, origin in zip(replay.evaluations if replay else (), found.origins, strict=True):
        yield f"Rules: {each.ruleset.id}, SHA-256 {each.ruleset.sha256}"
        yield from (f"  {line}" for line in _standing(each, origin, rules_dir))


def _attachment_lines(found: Verification) -> Iterator[str]:
    yield f"This checked the record attached to the PDF. Its checksum, {found.checksum[:12]}, stands in the conclusion."
    yield 'The pages themselves were not checked: "rfexempt audit" recalculates their figures.'


def _conclusions(replay: Assessment) -> Iterator[str]:
    word = conclusion_word(replay.passed, replay.provisional)
    if len(replay.evaluations) == 1:
        yield f"Conclusion: {word}. {qualified_conclusion(replay.evaluations[0])}"
        return
    yield f"Conclusion: {word}. Still required:"
    for name, market in zip(market_names(replay), replay.markets, strict=True):
        yield f"  {name}: {still_required(market)}"


def _standing(evaluation: Evaluation, origin: Origin, rules_dir: Folders) -> Iterator[str]:
    yield ORIGINS[origin]
    if bases := bases_of(evaluation.ruleset):
        yield f"They amend {', which amends '.join(bases)}. The record holds the whole chain."
    for base in bases:
        if current := successor(base, rules_dir):
            yield f"{base} is superseded by {current}, and these rules do not have its corrections."
    if evaluation.unconfirmed:
        yield f"This rests on unconfirmed provisions: {listed(evaluation.unconfirmed)}."
    if correction := evaluation.correction:
        yield correction.summary
        yield from (f"- {each}" for each in correction.corrected)
