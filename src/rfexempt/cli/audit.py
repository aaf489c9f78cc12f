"""rfexempt audit"""

import click

from rfexempt.audit.filing import audit_filing
from rfexempt.cli.common import DeviceRequest, confirmed_only_option, echo_json, finish, format_option, takes_device
from rfexempt.engine.device import Device
from rfexempt.reports.findings import audit_json, render_audit
from rfexempt.support.errors import named_place


@click.command("audit")
@click.option("--rules", metavar="ID", help="The rule set that the exhibit claims, FAMILY@REVISION.")
@takes_device
@confirmed_only_option
@format_option
def command(request: DeviceRequest, rules: str | None, confirmed_only: bool, output_format: str) -> None:
    """Recompute the figures printed in a finished exhibit's tables.

    Exits 1 if any does not follow from the inputs or from the figure before it.
    """
    if request.file is None:
        raise click.UsageError("Give the exhibit's FILE, or - for standard input.")
    if request.simultaneous:
        raise click.UsageError('An audit does not check simultaneous transmission: use "rfexempt evaluate".')
    audit = audit_filing(
        request.data,
        request.file,
        request.ruleset(Device(named_place(request.file), ()), rules),
        settings=request.settings,
        columns=request.columns,
        encoding=request.encoding,
        rules_dir=request.rules_dir,
        confirmed_only=confirmed_only,
    )
    if output_format == "json":
        echo_json(audit_json(audit))
    else:
        click.echo(render_audit(audit))
    finish(audit.passed)
