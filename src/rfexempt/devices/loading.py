"""Opening whatever a user gives as a device: a device file, or a document in any form."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from rfexempt.devices.device_file import parse_device
from rfexempt.devices.open_device import variants_of
from rfexempt.devices.settings import reviewer
from rfexempt.documents.formats import check_is_text
from rfexempt.engine.device import Device, Entry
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
    if name.lower().endswith((".yaml", ".yml", ".json")):
        return True
    check_is_text(data, name)
    return bool(_DEVICE_FILE.search(decode(data, name, encoding)[0].text))


def device_from_bytes(
    data: bytes,
    name: str,
    *,
    encoding: str | None = None,
    columns: Sequence[str] = (),
    rulesets: Sequence[RuleSet] = (),
    rules_dir: Iterable[str | os.PathLike[str]] = (),
    answers: Sequence[str] = (),
    settings: Sequence[Entry] = (),
    grouped: bool = False,
    reviewed_by: str | None = None,
    confirmed_only: bool = False,
    all_pages: bool = False,
) -> Device:
    """Faults that leave something to read stay in `Device.faults`, for evaluation to raise.

    The other arguments are for documents: see read_document. One that leaves questions open gives a device that
    must be settled before it is judged.
    """
    if is_device_file(data, name, encoding):
        if columns or answers:
            flag = "--column" if columns else "--answer"
            raise InputError(Fault(named_place(flag), f"is for tables, and {name} is a device file"))
        source, notes = decode(data, name, encoding)
        return _reviewed(replace(parse_device(source), notes=notes), reviewer(reviewed_by))
    from rfexempt.devices.documents import device_of, read_document

    return device_of(
        read_document(
            data,
            name,
            rulesets,
            encoding=encoding,
            columns=columns,
            rules_dir=rules_dir,
            answers=answers,
            settings=settings,
            grouped=grouped,
            reviewed_by=reviewed_by,
            confirmed_only=confirmed_only,
            all_pages=all_pages,
        )
    )


def _reviewed(device: Device, name: str | None) -> Device:
    """An imported device file lists what was unread in its document, so it can be reviewed later."""
    return replace(device, source=replace(device.source, reviewed_by=name)) if name and device.source else device


def load_device(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    columns: Sequence[str] = (),
    answers: Sequence[str] = (),
    reviewed_by: str | None = None,
    rulesets: Sequence[RuleSet] = (),
    rules_dir: Iterable[str | os.PathLike[str]] = (),
) -> Device:
    """Read a device file or a document. Raises InputError. Its inputs are checked by the rule set that evaluates it.

    `answers` are ID=ANSWER words, for the questions that evaluating a document has raised. `reviewed_by` names the
    person who has read the passages that the reader did not. With `rulesets`, their own inputs are known as headers.
    `rules_dir` are folders that may hold your vocabulary and your reviewed templates.
    """
    device = device_from_bytes(
        read_bytes(path),
        str(path),
        encoding=encoding,
        columns=columns,
        answers=answers,
        reviewed_by=reviewed_by,
        rulesets=rulesets,
        rules_dir=rules_dir,
    )
    if all(each.device.faults for each in variants_of(device)):
        raise InputError(*in_file_order(variants_of(device)[0].device.faults))
    return device
