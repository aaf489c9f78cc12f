"""rfexempt rules"""

import click

from rfexempt.cli.common import echo_json, format_option, rules_dir_option
from rfexempt.engine.serial import ruleset_json
from rfexempt.language.errors import Fault, RuleError, printable
from rfexempt.reports.layout import paragraph
from rfexempt.rulesets.catalog import find_homes


@click.group("rules")
def command() -> None:
    """List, read, write and check rule sets."""


@command.command("list")
@rules_dir_option
@format_option
def list_rules(rules_dir: tuple[str, ...], output_format: str) -> None:
    """List the rule sets, with their hashes, dates and status."""
    rows = []
    faults: list[Fault] = []
    for home in find_homes(rules_dir).values():
        try:
            ruleset = home.load()
        except RuleError as error:
            faults += error.faults
            continue
        dates = {"published": ruleset.published, "effective": ruleset.effective, "status": ruleset.status}
        rows.append(ruleset_json(ruleset) | dates | {"shipped": home.shipped})
        if output_format == "text":
            click.echo(printable(f"{ruleset.pin}  ({'shipped' if home.shipped else home.folder})"))
            facts = {"title": ruleset.title} | dates
            lines = [line for key, text in facts.items() for line in paragraph(text, f"  {key.title() + ':':<11}")]
            click.echo("\n".join([*lines, ""]))
    if output_format == "json":
        echo_json({"rulesets": rows})
    if faults:
        raise RuleError(*faults)
