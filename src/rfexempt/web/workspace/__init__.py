"""The workspace folder. docs/reference/workbench.md lists what it holds."""

import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import Any

from flask import current_app

from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import file_stem, read_bytes, write_file

RECORD_ENDING = ".record.json"
_DEVICE_FILE_ENDINGS = (".yaml", ".yml", ".json")
_STAMP = re.compile(r"(\d{4}-\d\d-\d\d-\d{6})(?:_(\d{3}))?")


def version_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@dataclass(frozen=True)
class Workspace:
    """A name from the page is only ever looked up among the files that are there, and never used as a path."""

    folder: Path

    def made(self, *parts: str) -> Path:
        """A folder within the workspace, which is made if it is not there."""
        path = self.folder.joinpath(*parts)
        if not self._holds(path):
            raise InputError(Fault(named_place(str(path)), "is a link that leaves the workspace", "make it a folder"))
        try:
            path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            message = f"cannot be made: {error.strerror}"
            raise InputError(Fault(named_place(str(path)), message, "choose another workspace")) from None
        return path

    def files(self, *parts: str, ending: str | tuple[str, ...] = "") -> dict[str, Path]:
        """The files of one folder, in the order of their names, without hidden files and links that lead outside."""
        folder = self.folder.joinpath(*parts)
        paths = sorted(folder.iterdir(), key=lambda path: path.name.casefold()) if folder.is_dir() else []
        wanted = (each for each in paths if each.name.lower().endswith(ending) and each.name[0] not in ".~")
        return {each.name: each for each in wanted if each.is_file() and self._holds(each)}

    def products(self) -> dict[str, Path]:
        found = self.files("products", ending=_DEVICE_FILE_ENDINGS)
        return {name: path for name, path in found.items() if not name.endswith(RECORD_ENDING)}

    def product(self, name: str) -> Path:
        if (path := self.products().get(name)) is None:
            raise InputError(Fault(named_place(name), "is no longer in the workspace", code="changed-on-disk"))
        return path

    def records(self, name: str) -> dict[str, Path]:
        """A product's records, the latest first."""
        return dict(reversed(self.files("records", self.product(name).stem, ending=RECORD_ENDING).items()))

    def unchanged(self, name: str, version: str) -> bytes:
        """The product's content. Raises InputError unless it is still that of `version`."""
        if version_of(content := read_bytes(self.product(name))) != version:
            message = "has changed since you opened it, in another tab or outside the workbench"
            raise InputError(Fault(named_place(name), message, "", "changed-on-disk"))
        return content

    def add(self, title: str, content: bytes) -> str:
        """Write a new product under a name that no other has, nor any removed one that has left its history."""
        folder, stem = self.made("products"), file_stem(title)
        taken = {_folded(each.name.partition(".")[0]) for each in (*folder.iterdir(), *self.made("records").iterdir())}
        free = next(each for n in count(1) if _folded(each := f"{stem}-{n}" if n > 1 else stem) not in taken)
        write_file(folder / f"{free}.yaml", content)
        return f"{free}.yaml"

    def remove(self, name: str) -> Path:
        """Nothing is deleted: the file moves aside, and its history stays."""
        path, folder = self.product(name), self.made("removed")
        return path.rename(folder / f"{next_stamp(folder)}-{path.name}")

    def _holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.folder.resolve())


def workspace() -> Workspace:
    """The workspace of the running application. Raises InputError if it has none."""
    found: Workspace | None = current_app.config["WORKSPACE"]
    if found is None:
        raise InputError(Fault(None, "There is no workspace to keep products in.", "start it with rfexempt serve"))
    return found


def has_workspace() -> bool:
    return current_app.config["WORKSPACE"] is not None


def _folded(stem: str) -> str:
    """Windows and macOS take names that differ only in case, or in how an accent is encoded, as one file."""
    return unicodedata.normalize("NFC", stem).casefold()


def next_stamp(folder: Path) -> str:
    """The local time, for the start of a file's name. It sorts last in the folder even if the clock was put back."""
    stamps = (match.groups("000") for each in folder.iterdir() if (match := _STAMP.match(each.name)))
    (latest, number), stamp = max(stamps, default=("", "")), datetime.now().strftime("%Y-%m-%d-%H%M%S")
    return stamp if stamp > latest else f"{latest}_{int(number) + 1:03}"


def utc_now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def write_json(path: Path, data: dict[str, Any]) -> None:
    write_file(path, json.dumps(data, indent=1, ensure_ascii=False).encode())


def read_json(path: Path | None) -> dict[str, Any]:
    """A note that the workbench wrote. A missing or damaged one reads as empty, so that the rest still opens."""
    try:
        data = json.loads(path.read_bytes()) if path else {}
    except (OSError, ValueError, RecursionError):
        return {}
    return data if isinstance(data, dict) else {}
