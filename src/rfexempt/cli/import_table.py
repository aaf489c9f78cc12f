"""rfexempt import"""

from dataclasses import replace

import click

from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.devices.settings import parse_settings, with_entries
from rfexempt.devices.writing import device_yaml
from rfexempt.engine.binding import bind_device
from rfexempt.reports.terminal import column_lines, notes_lines
from rfexempt.support.errors import Fault, InputError, counted, in_file_order, named_place, printable
from rfexempt.support.files import is_one_of, write_file


@click.command("import")
@click.option("--output", "-o", metavar="FILE", help="The device file to write. Without it, standard output.")
@click.option("--rules", metavar="ID", help="The rule set to name in the file, and to check the inputs against.")
@takes_device
def command(request: DeviceRequest, rules: str | None, output: str | None) -> None:
    """Turn a table into a device file.

    \b
    rfexempt import powers.xlsx --rules ID --output device.yaml
    """
    if request.file is None:
        raise click.UsageError("Give the table's FILE, or - for standard input.")
    device = request.read(rules)
    if output and is_one_of(output, [request.file]):
        raise InputError(Fault(named_place(output), "is the file being read", "give another --output"))
    if rules or device.rules:
        device, ruleset = request.with_rules(device, rules)
        device = replace(device, notes=bind_device(device, ruleset).notes)
    elif device.faults:
        raise InputError(*in_file_order(device.faults))
    else:
        device = with_entries(device, parse_settings(request.settings))
        device = replace(device, notes=(*device.notes, "No rule set is named, so the inputs were not checked."))
    text = device_yaml(device, rules or device.rules)
    for line in (*column_lines(device.columns), *notes_lines((("", note) for note in device.notes), "Warnings:")):
        click.echo(line, err=True)
    if output and output != "-":
        write_file(output, text.encode())
        click.echo(f"Wrote {counted(len(device.transmitters), 'transmitter')} to {printable(output)}.", err=True)
    else:
        click.echo(text, nl=False)
