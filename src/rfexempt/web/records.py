"""Opening a record: one that the user dropped on the page, or one from a product's history."""

from dataclasses import dataclass
from functools import lru_cache

from rfexempt.engine.assessment.markets import Assessment
from rfexempt.records.replay import Verification, verify_record
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import read_bytes
from rfexempt.web.api.payload import Json, field
from rfexempt.web.library import library
from rfexempt.web.sheet import sheet_in, sheet_json
from rfexempt.web.workspace import workspace
from rfexempt.web.workspace.documents import document
from rfexempt.web.workspace.history import product_save

RECORDS_CACHED = 32  # a page of history, with room to spare


@dataclass(frozen=True)
class OpenedRecord:
    """A record that verifies. `assessment` is its replay."""

    verification: Verification
    assessment: Assessment

    @property
    def sheet(self) -> Json:
        return sheet_json(self.assessment.device) | {"confirmed_only": self.assessment.evaluations[0].confirmed_only}


_verified = lru_cache(maxsize=RECORDS_CACHED)(verify_record)


def opened_record(content: bytes, name: str) -> OpenedRecord:
    """Raises InputError if the record does not verify."""
    found = _verified(content, name, library().folder)
    if found.assessment is None or not found.verified:
        message = f"the record does not verify: {found.difference}"
        raise InputError(Fault(named_place(name), message, "restore it from a copy", "record-mismatch"))
    library().hold_rules_of(found.assessment)
    return OpenedRecord(found, found.assessment)


def record_file(reference: Json) -> tuple[bytes, str]:
    """The content and name of a dropped record, by its `sha256`, or of a product's, by `file` and `stamp`."""
    if sha256 := field(reference, "sha256", str):
        return document(workspace(), sha256, name := field(reference, "name", str)), name
    product = field(reference, "file", str)
    if (path := product_save(workspace(), product, field(reference, "stamp", str)).record) is None:
        raise InputError(Fault(named_place(product), "had no verdict at that save, so there is no record of it"))
    return read_bytes(path), f"{path.parent.name}-{path.name}"


def assessment_in(data: Json, partial: bool = False) -> Assessment:
    """The replay of the request's `record` if it names one, and otherwise its `sheet` as judged today."""
    if reference := field(data, "record", dict):
        return opened_record(*record_file(reference)).assessment
    return sheet_in(data).assessed(partial)
