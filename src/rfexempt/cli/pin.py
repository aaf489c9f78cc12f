"""rfexempt pin"""

import os
from pathlib import Path

import click

from rfexempt.cli.common import rules_dir_option, rules_option
from rfexempt.devices.device_file import parse_device
from rfexempt.records.pins import ruleset_to_pin, with_pin
from rfexempt.records.replay import is_record
from rfexempt.support.errors import Fault, InputError, in_file_order, named_place, printable
from rfexempt.support.files import STANDARD_INPUT, decode, read_bytes, write_file

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".docx", ".doc")


@click.command("pin")
@click.argument("file")
@rules_option
@click.option("--update", is_flag=True, help="Accept rules that have changed since they were pinned.")
@click.option("--encoding", metavar="NAME", help="The file's encoding if it is not Unicode, such as gbk.")
@rules_dir_option
def command(file: str, rules: str | None, update: bool, encoding: str | None, rules_dir: tuple[str, ...]) -> None:
    """Write the rule set's id and content hash into a device file.

    From then on the file is judged by exactly those rules, or refused. Nothing else in it changes.
    """
    place = named_place(file)
    if file == STANDARD_INPUT or Path(file).suffix.lower() in _TABLES:
        hint = '"rfexempt import" makes one from a table'
        raise InputError(Fault(place, "only a YAML or JSON device file can hold a pin", hint))
    data = read_bytes(file)
    if is_record(data):
        raise InputError(Fault(place, "is a record, which already holds its rules", "pin the device file instead"))
    device = parse_device(decode(data, file, encoding)[0])
    if device.faults:
        raise InputError(*in_file_order(device.faults))
    ruleset = ruleset_to_pin(device, rules, update, rules_dir)
    # A hash that was given with more digits keeps them.
    digits = max(12, *(len(each.partition("#")[2].strip()) for each in (device.rules, rules or "")))
    pin = f"{ruleset.id}#{ruleset.sha256[:digits]}"
    if pin == device.rules:
        click.echo(printable(f"{file} is already pinned to {pin}."))
        return
    if not os.access(file, os.W_OK):
        raise InputError(Fault(place, "cannot be written: it is read-only"))
    write_file(file, with_pin(data, file, pin, encoding))
    before = f" It was {device.rules}." if device.rules not in ("", ruleset.id) else ""
    click.echo(printable(f"Pinned {file} to {pin}.{before}"))
