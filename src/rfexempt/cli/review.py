"""rfexempt review"""

import click

from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.cli.options import markets_option
from rfexempt.devices.documents import read_document, save_reviewed_template
from rfexempt.devices.loading import is_device_file
from rfexempt.reports.reading import column_lines, reading_lines
from rfexempt.support.commands import suggested
from rfexempt.support.errors import printable


@click.command("review")
@click.option("--save-template", metavar="DIR", help="Remember the columns and the boilerplate in your rules folder.")
@markets_option
@takes_device
def command(request: DeviceRequest, rules: tuple[str, ...], save_template: str | None) -> None:
    """Print in full what was not read in a document, and save a reviewed template.

    \b
    rfexempt review report.pdf --rules ID
    rfexempt review report.pdf --rules ID --reviewed-by "Your Name" --save-template our-rules
    """
    if request.file is None:
        raise click.UsageError("Give the document's FILE, or - for standard input.")
    if save_template and not request.reviewed_by:
        raise click.UsageError("--save-template needs --reviewed-by, to record who has read the template.")
    if is_device_file(request.data, request.file, request.encoding):
        if save_template:
            raise click.UsageError("--save-template needs the document itself, and this is a device file.")
        device = request.read(rules)
    else:
        reading = read_document(request.data, request.file, **request.reading_options(rules))[0]
        device = reading.device
    unread = device.source and device.source.unread
    lines = [*column_lines(device.columns), *reading_lines(device.source, whole=True)]
    click.echo("\n".join([*lines, *([] if unread else ["Nothing is unread."])]).rstrip())
    if save_template:
        path = save_reviewed_template(reading, request.reviewed_by or "", save_template)
        use = suggested("evaluate", "FILE", folder=save_template)
        click.echo(printable(f"Wrote {path}. It applies whenever that folder is given, as in: {use}"), err=True)
