"""The stored history of products and of the user's rule sets.

Each save of a product leaves STAMP.save.json in records/NAME/ and, if there was a verdict, STAMP.record.json beside
it. An older workspace may have the record alone. Each save of a rule set leaves a note in rule-history/ID/.
"""

from dataclasses import dataclass
from pathlib import Path
from threading import RLock
from typing import Any

from rfexempt.devices.writing import device_yaml
from rfexempt.engine.device import Device
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import file_stem, write_file
from rfexempt.web.workspace import RECORD_ENDING, Workspace, next_stamp, read_json, utc_now, write_json
from rfexempt.web.workspace.documents import has_document

_SAVE_ENDING = ".save.json"
history_lock = RLock()  # held from checking a file's version until its history is written


@dataclass(frozen=True)
class ProductSave:
    """One entry of a product's history.

    `note` says who saved (`by`), when (`at`) and why (`reason`). It also holds the device file's text (`device`) and
    how its source document was read (`document`).
    """

    stamp: str
    record: Path | None
    note_path: Path | None

    @property
    def note(self) -> dict[str, Any]:
        return read_json(self.note_path)


def product_saves(workspace: Workspace, name: str) -> list[ProductSave]:
    """The latest first."""
    files = workspace.files("records", workspace.product(name).stem, ending=(RECORD_ENDING, _SAVE_ENDING))
    stamps = sorted({each.removesuffix(RECORD_ENDING).removesuffix(_SAVE_ENDING) for each in files}, reverse=True)
    return [ProductSave(each, files.get(each + RECORD_ENDING), files.get(each + _SAVE_ENDING)) for each in stamps]


def product_save(workspace: Workspace, name: str, stamp: str) -> ProductSave:
    for each in product_saves(workspace, name):
        if each.stamp == stamp:
            return each
    raise InputError(Fault(named_place(name), f'has no version "{stamp}" in its history'))


def latest_reading(workspace: Workspace, name: str, device: Device) -> dict[str, Any] | None:
    """How the product's source document was read.

    The rows count as `edited`, so that no new reading replaces them, if the device file was changed by hand or the
    document is gone.
    """
    note = next((each.note for each in product_saves(workspace, name)), {})
    if not isinstance(reading := note.get("document"), dict):
        return None
    is_kept = has_document(workspace, str(reading.get("sha256")))
    return reading if is_kept and note.get("device") == device_yaml(device) else reading | {"edited": True}


def add_product_save(workspace: Workspace, name: str, note: dict[str, Any], record: bytes) -> None:
    folder = workspace.made("records", workspace.product(name).stem)
    stamp = next_stamp(folder)
    if record:
        write_file(folder / f"{stamp}{RECORD_ENDING}", record)
    write_json(folder / f"{stamp}{_SAVE_ENDING}", {"at": utc_now(), **note})


def rule_saves(workspace: Workspace, ruleset_id: str) -> list[dict[str, Any]]:
    """The earliest first. Each says who saved (`by`), when (`at`), why (`reason`), the `pin` and its `changes`."""
    notes = map(read_json, workspace.files("rule-history", file_stem(ruleset_id), ending=".json").values())
    return [each for each in notes if each.get("id") == ruleset_id]


def add_rule_save(workspace: Workspace, ruleset_id: str, note: dict[str, Any]) -> None:
    folder = workspace.made("rule-history", file_stem(ruleset_id))
    write_json(folder / f"{next_stamp(folder)}.json", {"id": ruleset_id, "at": utc_now(), **note})
