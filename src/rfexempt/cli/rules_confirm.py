"""rfexempt rules confirm"""

import os
from collections.abc import Sequence
from typing import Any

import click

from rfexempt.authoring.editing import confirmation
from rfexempt.authoring.editing.revision import Revision
from rfexempt.authoring.editing.scaffold import confirming_amendment
from rfexempt.cli.options import echo_json, finish, format_option, rules_dir_option
from rfexempt.engine.results.json_data import ruleset_json
from rfexempt.reports.layout import paragraph
from rfexempt.reports.rules.confirmation import comparison_json, render_comparison
from rfexempt.rulesets.catalog import find_home, find_homes, load_ruleset
from rfexempt.rulesets.model import BandTable, Grid, RuleSet
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, InputError, counted, listed, printable
from rfexempt.support.files import read_bytes


@click.command("confirm")
@click.argument("name", metavar="ID")
@click.option("--against", "file", required=True, metavar="FILE", help="A PDF, Word, Excel, CSV or text file.")
@click.option("--table", "tables", multiple=True, metavar="NAME", help="Compare only this table. Repeatable.")
@click.option(
    "--provision",
    "provisions",
    multiple=True,
    metavar="NAME",
    help="You have read this formula, constant or table in the document, and it is the same. Repeatable.",
)
@click.option("--record", "target", metavar="ID", help="Record it in this amendment: a new id, or ID if that is yours.")
@click.option("--by", default="", metavar="NAME", help="Who confirms it. --record needs this.")
@click.option(
    "--basis",
    type=click.Choice(["quoted", "primary"]),
    default="quoted",
    show_default=True,
    help="primary if the document is the regulation itself.",
)
@click.option("--encoding", metavar="NAME", help="The encoding of a text file that is not Unicode.")
@rules_dir_option
@format_option
def command(
    name: str,
    file: str,
    tables: tuple[str, ...],
    provisions: tuple[str, ...],
    target: str | None,
    by: str,
    basis: str,
    encoding: str | None,
    rules_dir: tuple[str, ...],
    output_format: str,
) -> None:
    """Compare a rule set's tables with a document, and record who confirmed what.

    Exits 1 if a figure differs or no table is found, and then records nothing.
    """
    if target and not by.strip():
        raise click.UsageError("--record needs --by NAME")
    if not target and (by or provisions):
        raise click.UsageError(f"{'--by' if by else '--provision'} needs --record ID, the amendment that is to hold it")
    # The folder for a first amendment need not exist yet.
    folders = [each for at, each in enumerate(rules_dir) if at or not target or os.path.exists(each)]
    ruleset = load_ruleset(name, folders)
    by_name = [confirmation.confirmable_name(ruleset, each) for each in provisions]
    named_tables = [each for each in by_name if isinstance(ruleset.names.get(each), Grid | BandTable)]
    only = [*tables, *named_tables] if tables or provisions else None
    comparison = confirmation.compare(ruleset, read_bytes(file), file, only, encoding)
    passed = comparison.passed or (bool(provisions) and not tables and not comparison.differs)
    for note in comparison.notes:
        click.echo(printable(f"warning: {note}"), err=True)
    lines = [render_comparison(ruleset, comparison)] if comparison.found or not passed else []
    result: dict[str, Any] = {"passed": passed, "ruleset": ruleset_json(ruleset), "recorded": None}
    if passed and target:
        entries = confirmation.entries(ruleset, comparison, by_name, by, basis)
        if entries:
            confirmed = _recorded(ruleset, target.lower(), entries, rules_dir, folders)
            names = [each["provision"] for each in entries]
            left = [each.provision.id for each in confirmation.still_open(confirmed)]
            result["recorded"] = ruleset_json(confirmed) | {"provisions": names, "open": left}
            lines += paragraph(f"Recorded in {confirmed.files[0].name} as {basis}, by {by}: {listed(names)}.")
            lines += paragraph(f"Use {confirmed.pin} as your rules. {counted(len(left), 'provision')} still open:")
            lines += [printable("  " + suggested("rules", "provisions", confirmed.id, "--open"))]
        else:
            result["passed"] = passed = False
    lines += ["Nothing was recorded."] * bool(target and not passed)
    if passed and not target:
        lines += ['To put this on record, add: --record FAMILY@REVISION --by "YOUR NAME" --rules-dir DIR']
    if output_format == "json":
        echo_json(result | comparison_json(comparison))
    else:
        click.echo("\n".join(lines))
    finish(passed)


def _recorded(
    ruleset: RuleSet, target: str, entries: list[dict[str, Any]], rules_dir: Sequence[str], folders: Sequence[str]
) -> RuleSet:
    if target not in find_homes(folders):
        if not rules_dir:
            raise click.UsageError("a new amendment needs --rules-dir DIR, the folder for your own rule sets")
        confirming_amendment(target, ruleset, rules_dir[0], entries)
        return load_ruleset(target, rules_dir)
    revision = Revision.open(find_home(target, folders))
    if revision.build().pin != ruleset.pin:
        command = suggested("rules", "confirm", target, "--against", "FILE", "--record", target, "--by", "NAME")
        hint = f'add to it with "{command}", or choose another id'
        raise InputError(Fault(None, f"{target} already exists, and is not the rule set that was compared", hint))
    revision = revision.confirm(entries)
    confirmed = revision.build()
    revision.save()
    return confirmed
