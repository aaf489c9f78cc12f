"""rfexempt rules diff"""

from dataclasses import asdict

import click

from rfexempt.authoring.comparing.difference import diff_rulesets
from rfexempt.cli.common import echo_json, format_option, rules_dir_option
from rfexempt.engine.results.json_data import ruleset_json
from rfexempt.reports.rules.difference import render_difference
from rfexempt.rulesets.catalog import load_ruleset


@click.command("diff")
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@click.option(
    "--all", "in_full", is_flag=True, help="List every changed field and cell, and every flip that was found."
)
@rules_dir_option
@format_option
def command(
    first: str,
    second: str,
    in_full: bool,
    rules_dir: tuple[str, ...],
    output_format: str,
) -> None:
    """Say what changed from A to B and what that does, and give inputs whose verdict flips."""
    before, after = load_ruleset(first, rules_dir), load_ruleset(second, rules_dir)
    difference = diff_rulesets(before, after)
    if output_format == "json":
        echo_json({"from": ruleset_json(before), "to": ruleset_json(after)} | asdict(difference))
    else:
        click.echo(render_difference(before, after, difference, in_full))
