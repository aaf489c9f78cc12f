"""Opening whatever a user gives as a device: a device file, or a table in any form."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from rfexempt.devices.device_file import parse_device
from rfexempt.engine.device import Device
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, in_file_order, named_place
from rfexempt.support.files import decode, is_office, read_bytes

_DEVICE_FILE = re.compile(
    r"""\A\s*\{|^["']?transmitters["']? *:|\A(\s*(#.*|---)\n)*\s*(device|rules|format) *:[^,;\t]*$""", re.M
)


def is_device_file(data: bytes, name: str, encoding: str | None = None) -> bool:
    """Whether it is YAML or JSON, as against a table."""
    if is_office(data):
        return False
    return name.lower().endswith((".yaml", ".yml", ".json")) or bool(
        _DEVICE_FILE.search(decode(data, name, encoding)[0].text)
    )


def device_from_bytes(
    data: bytes,
    name: str,
    *,
    encoding: str | None = None,
    columns: Sequence[str] = (),
    ruleset: RuleSet | None = None,
    rules_dir: Iterable[str | os.PathLike[str]] = (),
) -> Device:
    """Faults that leave something to read stay in `Device.faults`, for evaluation to raise.

    For a table, `Device.columns` says how each column was read. `columns` are HEADER=INPUT words, the inputs of
    `ruleset` are known as headers, and a vocabulary in one of `rules_dir` adds to the shipped one.
    """
    if is_device_file(data, name, encoding):
        if columns:
            raise InputError(Fault(named_place("--column"), f"is for tables, and {name} is a device file"))
        source, notes = decode(data, name, encoding)
        return replace(parse_device(source), notes=notes)
    from rfexempt.devices.columns import make_reader
    from rfexempt.devices.tables import read_tables
    from rfexempt.devices.vocabulary import load_vocabulary

    return read_tables(data, name, make_reader(load_vocabulary(rules_dir), ruleset, columns), encoding).device


def read_device(path: str | os.PathLike[str], *, encoding: str | None = None, columns: Sequence[str] = ()) -> Device:
    """Like load_device, but faults that leave something to read stay in `Device.faults` for evaluation to raise."""
    return device_from_bytes(read_bytes(path), str(path), encoding=encoding, columns=columns)


def load_device(path: str | os.PathLike[str], *, encoding: str | None = None, columns: Sequence[str] = ()) -> Device:
    """Read a device file or a table. Raises InputError. Its inputs are checked by the rule set that evaluates it."""
    device = read_device(path, encoding=encoding, columns=columns)
    if device.faults:
        raise InputError(*in_file_order(device.faults))
    return device
