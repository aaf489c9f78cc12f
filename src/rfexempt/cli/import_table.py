"""rfexempt import"""

from dataclasses import replace

import click

from rfexempt.cli.common import DeviceRequest, takes_device
from rfexempt.cli.options import markets_option
from rfexempt.devices.settings import parse_settings, with_entries
from rfexempt.devices.settling import ASSUMED, settled
from rfexempt.devices.writing import device_yaml
from rfexempt.engine.assessment.markets import check_inputs
from rfexempt.reports.reading import column_lines, reading_lines
from rfexempt.reports.terminal import notes_lines
from rfexempt.support.errors import Fault, InputError, counted, in_file_order, named_place, printable
from rfexempt.support.files import is_one_of, write_file


@click.command("import")
@click.option("--output", "-o", metavar="FILE", help="The device file to write. Without it, standard output.")
@markets_option
@takes_device
def command(request: DeviceRequest, rules: tuple[str, ...], output: str | None) -> None:
    """Turn a table or report into a device file.

    \b
    rfexempt import powers.xlsx --rules ID --output device.yaml
    """
    if request.file is None:
        raise click.UsageError("Give the table's FILE, or - for standard input.")
    device = request.read(rules)
    if output and is_one_of(output, [request.file]):
        raise InputError(Fault(named_place(output), "is the file being read", "give another --output"))
    if rules or device.rules:
        device, markets = request.with_markets(device, rules, to_keep=True)
        device = replace(device, notes=check_inputs(device, [x for each in markets for x in each], request.rules_dir))
    elif (device := settled(device, ())).faults:
        raise InputError(*in_file_order(device.faults))
    else:
        device = with_entries(device, parse_settings(request.settings))
        device = replace(device, notes=(*device.notes, "No rule set is named, so the inputs were not checked."))
    assumed = (each for each in device.notes if ASSUMED in each)  # the file will be judged under other rules too
    text = device_yaml(replace(device, answers=(*device.answers, *assumed)))
    warnings = notes_lines((("", note) for note in device.notes), "Warnings:")
    for line in (*column_lines(device.columns), *warnings, *reading_lines(device.source)):
        click.echo(line, err=True)
    if output and output != "-":
        write_file(output, text.encode())
        click.echo(f"Wrote {counted(len(device.transmitters), 'transmitter')} to {printable(output)}.", err=True)
    else:
        click.echo(text, nl=False)
