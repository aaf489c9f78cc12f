"""rfexempt verify"""

import click

from rfexempt.cli.common import echo_json, finish, format_option
from rfexempt.engine.serial import ruleset_json
from rfexempt.records.replay import Verification, verify_record
from rfexempt.support.errors import counted, listed, printable
from rfexempt.support.files import read_bytes


@click.command("verify")
@click.argument("record")
@format_option
def command(record: str, output_format: str) -> None:
    """Replay a record from the rules inside it, and compare the results.

    Exit status: 0 if all agrees, whatever the verdict was; 1 if something differs; 2 if it cannot be read.
    """
    found = verify_record(read_bytes(record), record)
    replay = found.evaluation
    if output_format == "json":
        echo_json(
            {
                "verified": found.verified,
                "difference": found.difference or None,
                "created": found.created,
                "engine_version": found.engine_version,
                "ruleset": ruleset_json(replay.ruleset) if replay else None,
                "shipped": found.origin in ("shipped", "superseded"),
                "origin": found.origin,
                "passed": replay.passed if replay and found.verified else None,
            }
        )
    else:
        click.echo("\n".join(map(printable, _lines(found, record))))
    finish(found.verified)


def _lines(found: Verification, name: str) -> list[str]:
    replay = found.evaluation
    if replay and found.verified:
        lines = [f"Verified: replay agrees with {name} on {counted(len(replay.verdicts), 'verdict')}."]
        lines.append(f"Conclusion: {replay.conclusion}")
        if replay.unconfirmed:
            lines.append(f"This rests on unconfirmed provisions: {listed(replay.unconfirmed)}.")
    else:
        lines = [f"NOT verified: {name}", f"First difference: {found.difference}"]
    lines.append(f"Recorded: {found.created} by rfexempt {found.engine_version}")
    if replay:
        lines += [f"Rules: {replay.ruleset.id}, SHA-256 {replay.ruleset.sha256}", found.origin_note]
    return lines
