"""rfexempt audit"""

import click

from rfexempt.audit.filing import audit_filing
from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.cli.options import confirmed_only_option, echo_json, finish, format_option, strict_option
from rfexempt.engine.device import Device
from rfexempt.reports.findings import audit_json, render_audit
from rfexempt.support.errors import named_place
from rfexempt.support.progress import terminal_progress


@click.command("audit")
@click.option("--rules", multiple=True, metavar="ID", help="A rule set that the filing claims. Give one for each.")
@takes_device
@confirmed_only_option
@strict_option
@format_option
def command(
    request: DeviceRequest, rules: tuple[str, ...], confirmed_only: bool, strict: bool, output_format: str
) -> None:
    """Recompute the figures that a finished filing prints.

    Exits 1 if any does not follow from the inputs or from the figure before it.
    """
    if request.file is None:
        raise click.UsageError("Give the filing's FILE, or - for standard input.")
    if request.simultaneous:
        raise click.UsageError(
            'An audit checks the sums that a filing prints. To judge a group, use "rfexempt evaluate".'
        )
    markets = request.markets(Device(named_place(request.file), ()), rules) if rules else ()
    with terminal_progress():
        audit = audit_filing(
            request.data,
            request.file,
            [ruleset for market in markets for ruleset in market],
            settings=request.settings,
            options=request.options,
            columns=request.columns,
            answers=request.answers,
            encoding=request.encoding,
            rules_dir=request.rules_dir,
            confirmed_only=confirmed_only,
            reviewed_by=request.reviewed_by,
            all_pages=request.all_pages,
        )
    if output_format == "json":
        echo_json(audit_json(audit))
    else:
        click.echo(render_audit(audit))
    finish(audit.passed, audit.provisional, strict)
