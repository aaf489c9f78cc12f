"""The workspace folder: products/NAME.yaml are device files, and records/NAME/ holds the record of each save."""

import hashlib
import os
import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import read_bytes, write_file

RECORD_ENDING = ".record.json"
_ENDINGS = (".yaml", ".yml", ".json")
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d")  # no file can be called so on Windows
_STEM_CHARACTERS = 60


def version_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def stem_for(name: str) -> str:
    """A file name's first part, made of letters, digits and hyphens."""
    stem = re.sub(r"\W+", "-", unicodedata.normalize("NFC", name))[:_STEM_CHARACTERS].strip("-") or "device"
    return f"{stem}-device" if _RESERVED.fullmatch(stem.lower()) else stem


@dataclass(frozen=True)
class Workspace:
    """A name from the page is only ever looked up among the files that are there, and never used as a path."""

    folder: Path

    def made(self, *parts: str) -> Path:
        path = self.folder.joinpath(*parts)
        if not self._holds(path):
            raise InputError(Fault(named_place(str(path)), "is a link that leaves the workspace", "make it a folder"))
        try:
            path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            message = f"cannot be made: {error.strerror}"
            raise InputError(Fault(named_place(str(path)), message, "choose another workspace")) from None
        return path

    def products(self) -> dict[str, Path]:
        found = self._files(self.folder / "products", _ENDINGS)
        return {name: path for name, path in found.items() if not name.endswith(RECORD_ENDING)}

    def product(self, name: str) -> Path:
        if (path := self.products().get(name)) is None:
            raise InputError(Fault(named_place(name), "is no longer in the workspace", code="changed-on-disk"))
        return path

    def records(self, name: str) -> dict[str, Path]:
        """The latest first."""
        return dict(reversed(self._files(self.folder / "records" / self.product(name).stem, (RECORD_ENDING,)).items()))

    def unchanged(self, name: str, version: str) -> bytes:
        """The product's content. Raises InputError unless it is still that of `version`."""
        if version_of(content := read_bytes(self.product(name))) != version:
            raise InputError(Fault(named_place(name), "has changed on disk since you opened it", "", "changed-on-disk"))
        return content

    def add(self, title: str, content: bytes) -> str:
        """Under a name that no product has, nor any that has left records behind."""
        folder, stem = self.made("products"), stem_for(title)
        there = [*folder.iterdir(), *self.made("records").iterdir()]
        taken = {each.name.casefold().partition(".")[0] for each in there}
        free = next(each for n in count(1) if (each := f"{stem}-{n}" if n > 1 else stem).casefold() not in taken)
        write_file(folder / f"{free}.yaml", content)
        return f"{free}.yaml"

    def add_record(self, name: str, content: bytes) -> None:
        write_file(_dated(self.made("records", self.product(name).stem), RECORD_ENDING), content)

    def remove(self, name: str) -> Path:
        """Nothing is deleted: the file moves aside, and its records stay."""
        path = self.product(name)
        return path.rename(_dated(self.made("removed"), f"-{path.name}"))

    def _holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.folder.resolve())

    def _files(self, folder: Path, endings: tuple[str, ...]) -> dict[str, Path]:
        paths = sorted(folder.iterdir(), key=lambda path: path.name.casefold()) if folder.is_dir() else []
        wanted = (each for each in paths if each.name.lower().endswith(endings) and each.name[0] not in ".~")
        return {each.name: each for each in wanted if each.is_file() and self._holds(each)}


def _dated(folder: Path, ending: str) -> Path:
    """A free name that sorts after the earlier ones."""
    now = datetime.now().strftime("%Y-%m-%d-%H%M%S")
    paths = (folder / f"{now}{f'_{n:03}' * bool(n)}{ending}" for n in count())
    return next(each for each in paths if not os.path.lexists(each))
