"""Options that several commands share, and the ways in which a command ends."""

import json
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from rfexempt.rulesets.catalog import PATH_VARIABLE
from rfexempt.support.commands import suggesting_folders
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.provisional import Provisional, reasons_text


def _kept_for_hints(context: click.Context, _: click.Parameter, folders: tuple[str, ...]) -> tuple[str, ...]:
    # The outermost context is closed even if a later option is refused.
    context.find_root().with_resource(suggesting_folders(folders))
    return folders


markets_option = click.option(
    "--rules",
    multiple=True,
    metavar="ID",
    help='A rule set, FAMILY@REVISION, for each market; "ID or ID" if either is enough. Overrides the file.',
)
rules_dir_option = click.option(
    "--rules-dir",
    multiple=True,
    metavar="DIR",
    callback=_kept_for_hints,
    help=f"A folder of your own rule sets. Also {PATH_VARIABLE}.",
)
answer_option = click.option(
    "--answer", "answers", multiple=True, metavar="ID=ANSWER", help="Your answer to a question about a document."
)
confirmed_only_option = click.option("--confirmed-only", is_flag=True, help="Leave out unconfirmed provisions.")
reviewed_by_option = click.option(
    "--reviewed-by", metavar="NAME", help="Who has read the passages of a document that rfexempt did not."
)
all_pages_option = click.option("--all-pages", is_flag=True, help="Read every page of a long PDF, which is slow.")
strict_option = click.option("--strict", is_flag=True, help="Exit with 2 if a pass is only provisional.")
format_option = click.option(
    "--format", "output_format", type=click.Choice(["text", "json"]), default="text", help="Text (default) or JSON."
)


def echo_json(data: Any) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def finish(passed: bool, provisional: Sequence[Provisional] = (), strict: bool = False) -> NoReturn:
    if passed and provisional and strict:
        raise InputError(Fault(named_place("--strict"), f"the pass is provisional: {reasons_text(provisional)}"))
    click.get_current_context().exit(0 if passed else 1)
