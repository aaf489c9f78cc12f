"""rfexempt pin"""

import os

import click

from rfexempt.cli.options import markets_option, rules_dir_option
from rfexempt.devices.device_file import parse_device
from rfexempt.devices.loading import is_device_file
from rfexempt.engine.device import Device, market_texts
from rfexempt.records.pins import id_of, pins_for, successor, with_pin
from rfexempt.records.replay import is_record
from rfexempt.support.errors import Fault, InputError, in_file_order, listed, named_place, printable
from rfexempt.support.files import STANDARD_INPUT, decode, read_bytes, write_file


@click.command("pin")
@click.argument("file")
@markets_option
@click.option("--update", is_flag=True, help="Accept rules that have changed since they were pinned.")
@click.option("--encoding", metavar="NAME", help="The file's encoding if it is not Unicode, such as gbk.")
@rules_dir_option
def command(file: str, rules: tuple[str, ...], update: bool, encoding: str | None, rules_dir: tuple[str, ...]) -> None:
    """Write each rule set's id and content hash into a device file.

    From then on the file is judged by exactly those rules, or refused. Nothing else in it changes.
    """
    if file == STANDARD_INPUT:
        raise InputError(Fault(named_place(file), "cannot hold a pin", "give the name of a device file"))
    data = read_bytes(file)
    device = _device_in(data, file, encoding)
    markets = pins_for(device, rules, update, rules_dir)
    old, new = market_texts(device.markets), market_texts(markets)
    if new == old:
        lines = [f"{file} is already pinned to {listed(new)}."]
    else:
        if not os.access(file, os.W_OK):
            raise InputError(Fault(named_place(file), "cannot be written: it is read-only"))
        write_file(file, with_pin(data, file, new, encoding))
        lines = [f"Pinned {file} to {listed(new)}."]
    pins = [pin for market in markets for pin in market]
    ids = {id_of(pin) for pin in pins}
    if gone := [was for market in device.markets for was in market if was not in pins and was.lower() not in ids]:
        lines.append(f"It no longer names {listed(gone)}.")
    for pin in pins:
        if current := successor(pin, rules_dir):
            hint = '"rfexempt evaluate" says what that changes for this device, and "pin --update" accepts it'
            lines.append(f"{pin} is superseded by {current}: {hint}.")
    click.echo("\n".join(map(printable, lines)))


def _device_in(data: bytes, file: str, encoding: str | None) -> Device:
    """The device in a device file. Any other file is refused by its content, whatever its name."""
    if is_record(data):
        hint = "pin the device file instead"
        raise InputError(Fault(named_place(file), "is a record, which already holds its rules", hint))
    faults: tuple[Fault, ...] = ()
    try:
        if is_device_file(data, file, encoding):
            device = parse_device(decode(data, file, encoding)[0])
            if not device.faults:
                return device
            faults = tuple(in_file_order(device.faults))
    except InputError as error:
        faults = error.faults
    if faults and _reads_as_device_file(data):
        raise InputError(*faults)
    hint = '"rfexempt import" makes one from a table or a document'
    raise InputError(Fault(named_place(file), "only a YAML or JSON device file can hold a pin", hint), *faults[:1])


def _reads_as_device_file(data: bytes) -> bool:
    """A device file's keys are ASCII, so it can be recognised even if its encoding is what is wrong with it."""
    try:
        return is_device_file(data, "", "latin-1") and not data.startswith(rb"{\rtf")
    except InputError:
        return False
