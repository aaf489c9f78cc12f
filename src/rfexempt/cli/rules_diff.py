"""rfexempt rules diff"""

from dataclasses import asdict

import click

from rfexempt.authoring.comparing.difference import diff_rulesets
from rfexempt.cli.options import echo_json, format_option, rules_dir_option
from rfexempt.devices.settings import parse_settings
from rfexempt.engine.results.json_data import ruleset_json
from rfexempt.reports.rules.difference import render_difference
from rfexempt.rulesets.catalog import load_ruleset
from rfexempt.support.errors import printable
from rfexempt.support.files import write_file


@click.command("diff")
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@click.option(
    "--all", "in_full", is_flag=True, help="List every changed field and cell, and every flip that was found."
)
@click.option("--chart", metavar="FILE.svg", help="Draw the old threshold beside the new, by distance and frequency.")
@click.option("--set", "settings", multiple=True, metavar='"KEY=VALUE"', help="An input at which the chart is drawn.")
@rules_dir_option
@format_option
def command(
    first: str,
    second: str,
    in_full: bool,
    chart: str | None,
    settings: tuple[str, ...],
    rules_dir: tuple[str, ...],
    output_format: str,
) -> None:
    """Say what changed from A to B and what that does, and give inputs whose verdict flips."""
    if chart and not chart.lower().endswith(".svg"):
        raise click.UsageError("--chart writes an SVG picture, so its file name must end in .svg")
    if settings and not chart:
        raise click.UsageError("--set needs --chart FILE.svg")
    before, after = load_ruleset(first, rules_dir), load_ruleset(second, rules_dir)
    difference = diff_rulesets(before, after)
    if chart:
        from rfexempt.reports.rules.threshold_chart import threshold_chart

        at = {each.key: each.text for each in parse_settings(settings)}
        write_file(chart, threshold_chart(before, after, difference, at).encode())
    if output_format == "json":
        echo_json({"from": ruleset_json(before), "to": ruleset_json(after)} | asdict(difference))
    else:
        drawn = [printable(f"The chart is in {chart}.")] * bool(chart)
        click.echo("\n".join([render_difference(before, after, difference, in_full), *drawn]))
