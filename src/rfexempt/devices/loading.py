"""Opening whatever a user gives as a device."""

import os
from dataclasses import replace

from rfexempt.devices.device_file import parse_device
from rfexempt.engine.device import Device
from rfexempt.language.errors import InputError, in_file_order
from rfexempt.language.files import decode, read_bytes


def read_device(path: str | os.PathLike[str], *, encoding: str | None = None) -> Device:
    """Like load_device, but faults that leave something to read stay in `Device.faults` for evaluation to raise."""
    source, notes = decode(read_bytes(path), str(path), encoding)
    return replace(parse_device(source), notes=notes)


def load_device(path: str | os.PathLike[str], *, encoding: str | None = None) -> Device:
    """Read a device file. Raises InputError. Its inputs are checked later, against the rule set that evaluates it."""
    device = read_device(path, encoding=encoding)
    if device.faults:
        raise InputError(*in_file_order(device.faults))
    return device
