"""A laboratory's standing details, which it sets once in a file of its own."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from rfexempt.devices.device_file import tidy_lines
from rfexempt.devices.writing import yaml_flow, yaml_scalar
from rfexempt.language.schema import schema_faults
from rfexempt.language.yaml_nodes import Map, parse_document
from rfexempt.reports.exhibit.document import Letterhead
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import decode, read_bytes

_PICTURES = {b"\x89PNG\r\n\x1a\n": "png", b"\xff\xd8\xff": "jpeg"}


class Signatory(NamedTuple):
    role: str
    name: str = ""


@dataclass(frozen=True)
class Lab:
    """`letterhead` is the path of a PNG or JPEG picture. `template` is that of a DOCX, which only Word exhibits use.

    `notes` are warnings from reading the lab file, such as a guess at its encoding.
    """

    name: str = ""
    address: str = ""
    signatories: tuple[Signatory, ...] = ()
    paragraph: str = ""
    letterhead: str = ""
    template: str = ""
    notes: tuple[str, ...] = ()


def load_lab(path: str | os.PathLike[str]) -> Lab:
    """The paths in the file are taken from its own folder. Raises InputError."""
    faults: list[Fault] = []
    source, notes = decode(read_bytes(path), str(path))
    document = parse_document(source, faults)
    faults += [each.fault for each in schema_faults("lab", document)]
    if faults or not isinstance(document, Map):
        raise InputError(*faults)

    def file(key: str) -> str:
        name = document.get(key, "").strip().replace("\\", "/")
        return name and str(Path(path).parent / name)

    return Lab(
        name=" ".join(document.get("name", "").split()),
        address=tidy_lines(document.get("address", "")),
        signatories=tuple(
            Signatory(*(" ".join(row.get(key, "").split()) for key in Signatory._fields))
            for row in document.get("signatories", ())
        ),
        paragraph=tidy_lines(document.get("paragraph", "")),
        letterhead=file("letterhead"),
        template=file("template"),
        notes=notes,
    )


def lab_yaml(lab: Lab) -> str:
    """The text of a lab file that is to lie in the same folder as the letterhead and the template."""
    texts = {"name": lab.name, "address": lab.address, "paragraph": lab.paragraph}
    texts |= {"letterhead": Path(lab.letterhead).name, "template": Path(lab.template).name}
    lines = ["format: 1", *(f"{key}: {yaml_scalar(text)}" for key, text in texts.items() if text)]
    if lab.signatories:
        lines += ["signatories:", *(f"  - {yaml_flow(each._asdict())}" for each in lab.signatories)]
    return "\n".join(lines) + "\n"


def letterhead_from(data: bytes, name: str) -> Letterhead:
    """Raises InputError unless the data begins as a PNG or JPEG picture does."""
    for start, kind in _PICTURES.items():
        if data.startswith(start):
            return Letterhead(name, kind, data)
    hint = 'save it as PNG or JPEG; a Word letterhead goes under "template"'
    raise InputError(Fault(named_place(name), "is not a picture that can be a letterhead", hint))
