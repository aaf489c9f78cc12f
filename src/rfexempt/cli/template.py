"""rfexempt template"""

import os

import click

from rfexempt.cli.common import DeviceRequest
from rfexempt.cli.options import rules_dir_option
from rfexempt.devices.template import template_bytes
from rfexempt.engine.device import Device
from rfexempt.support.commands import suggested
from rfexempt.support.errors import Fault, InputError, named_place, printable
from rfexempt.support.files import write_file


@click.command("template")
@click.argument("output", metavar="OUT.xlsx")
@click.option("--rules", metavar="ID", help="The rule set whose inputs become the columns.")
@rules_dir_option
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(output: str, rules: str | None, rules_dir: tuple[str, ...], force: bool) -> None:
    """Write a blank sheet for a rule set's inputs."""
    place = named_place(output)
    if not output.lower().endswith(".xlsx"):
        raise InputError(Fault(place, "the template is a workbook", "end its name in .xlsx"))
    if os.path.exists(output) and not force:
        raise InputError(Fault(place, "exists, and may have been filled in", "give another name, or --force"))
    ruleset = DeviceRequest(None, rules_dir=rules_dir).ruleset(Device(place, ()), rules)
    write_file(output, template_bytes(ruleset))
    click.echo(
        printable(f"Wrote {output}. Fill it in, then: " + suggested("evaluate", output, "--rules", ruleset.id)),
        err=True,
    )
