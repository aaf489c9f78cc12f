"""Routes that show and save the lab's standing details, which the workspace keeps in lab/lab.yaml."""

import zipfile
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from threading import Lock

from flask import Blueprint

from rfexempt.devices.device_file import tidy_lines
from rfexempt.reports.exhibit.lab import Lab, Signatory, lab_yaml, letterhead_from, load_lab
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import file_stem, read_bytes, write_file
from rfexempt.web.api.payload import Json, body, field, file_json, objects, one_line, upload
from rfexempt.web.workspace import has_workspace, version_of, workspace

routes = Blueprint("lab", __name__)
_FOLDER, _FILE = "lab", "lab.yaml"
_saving = Lock()


def _path() -> Path | None:
    return workspace().files(_FOLDER).get(_FILE) if has_workspace() else None


def _version() -> str:
    return version_of(read_bytes(path)) if (path := _path()) else ""


def saved_lab() -> Lab:
    return load_lab(path) if (path := _path()) else Lab()


def _stationery_json(path: str) -> Json | None:
    """A file that is gone, or that lies outside the lab's folder, is shown by its name alone."""
    kept = workspace().files(_FOLDER).get(Path(path).name)
    return file_json(Path(path).name, read_bytes(kept) if kept else b"") if path else None


@routes.get("/lab")
def shown() -> Json:
    lab = saved_lab()
    return {
        **{key: getattr(lab, key) for key in ("name", "address", "paragraph")},
        **{key: _stationery_json(getattr(lab, key)) for key in ("letterhead", "template")},
        "signatories": [each._asdict() for each in lab.signatories],
        "version": _version(),
    }


def _ending_of_letterhead(content: bytes, name: str) -> str:
    return letterhead_from(content, name).kind


def _ending_of_template(content: bytes, name: str) -> str:
    if not zipfile.is_zipfile(BytesIO(content)) or b"word/" not in content:
        raise InputError(Fault(named_place(name), "is not a Word document", "save it as DOCX in Word"))
    return "docx"


def _kept(file: Json, ending_of: Callable[[bytes, str], str]) -> str:
    """No file is overwritten, so the lab file that is on disk stays whole until the new one replaces it."""
    if not file:
        return ""
    content, name = upload(file)
    ending = ending_of(content, name)
    stem, folder = file_stem(Path(name).stem, "stationery"), workspace().made(_FOLDER)
    path = folder / f"{stem}.{ending}"
    if path.exists() and read_bytes(path) != content:
        path = folder / f"{stem}-{version_of(content)[:8]}.{ending}"
    write_file(path, content)
    return str(path)


@routes.post("/lab")
def save() -> Json:
    data = body()
    people = [Signatory(one_line(each, "role"), one_line(each, "name")) for each in objects(data, "signatories")]
    if nameless := next((each.name for each in people if each.name and not each.role), ""):
        raise InputError(Fault(None, f"{nameless} has no role.", 'give one such as "Approved by"'))
    with _saving:
        if field(data, "version", str) != _version():
            message = "has changed since you opened it, so nothing was saved"
            raise InputError(Fault(named_place(_FILE), message, "reload the page to see it", "changed-on-disk"))
        lab = Lab(
            name=one_line(data, "name"),
            address=tidy_lines(field(data, "address", str)),
            signatories=tuple(each for each in people if each.role),
            paragraph=tidy_lines(field(data, "paragraph", str)),
            letterhead=_kept(field(data, "letterhead", dict), _ending_of_letterhead),
            template=_kept(field(data, "template", dict), _ending_of_template),
        )
        write_file(workspace().made(_FOLDER) / _FILE, lab_yaml(lab).encode())
        return shown()
