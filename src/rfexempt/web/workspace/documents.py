"""The documents that products were read from, and their reviews, each found by the document's SHA-256.

A dropped file waits in uploads/. Saving a product that was read from it copies it to documents/, for good.
"""

import re
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import file_stem, read_bytes, write_file
from rfexempt.support.provisional import SourceDocument
from rfexempt.web.workspace import Workspace, read_json, utc_now, version_of, write_json

SHA256 = re.compile("[0-9a-f]{64}")
UPLOAD_DAYS = 30


def add_upload(workspace: Workspace, content: bytes) -> str:
    sha256 = version_of(content)
    write_file(workspace.made("uploads") / sha256, content)
    return sha256


def forget_old_uploads(workspace: Workspace) -> None:
    """Delete the copies of files that were dropped long ago, unless unsaved work still refers to them."""
    with suppress(OSError):
        unsaved = b"".join(path.read_bytes() for path in workspace.files("unsaved").values())
        for name, path in workspace.files("uploads").items():
            is_old = time.time() - path.stat().st_mtime > UPLOAD_DAYS * 24 * 3600
            if is_old and SHA256.fullmatch(name) and name.encode() not in unsaved:
                path.unlink()


def _content(workspace: Workspace, sha256: str) -> bytes | None:
    """None also if somebody has edited the copy, since it then has another hash."""
    if not SHA256.fullmatch(sha256):
        return None
    copies = [*workspace.files("documents", sha256).values(), workspace.files("uploads").get(sha256)]
    return next((content for path in copies if path and version_of(content := read_bytes(path)) == sha256), None)


def has_document(workspace: Workspace, sha256: str) -> bool:
    return _content(workspace, sha256) is not None


def document(workspace: Workspace, sha256: str, name: str) -> bytes:
    if (content := _content(workspace, sha256)) is None:
        message = "is no longer in the workspace as it was read"
        raise InputError(Fault(named_place(name), message, "drop the document on the page again"))
    return content


def keep_document(workspace: Workspace, sha256: str, name: str) -> None:
    """Copy an upload to documents/, under its own name so that it opens by a double click."""
    content, given = document(workspace, sha256, name), Path(name)
    ending = given.suffix if re.fullmatch(r"\.\w{1,8}", given.suffix) else ".txt"
    path = workspace.made("documents", sha256) / f"{file_stem(given.stem, 'document')}{ending}"
    if not path.is_file() or read_bytes(path) != content:
        write_file(path, content)


def add_review(workspace: Workspace, source: SourceDocument) -> None:
    review = {"document": source.name, "by": source.reviewed_by, "at": utc_now()}
    passages = [each.text for each in source.unread]
    write_json(workspace.made("reviews") / f"{source.sha256}.json", review | {"passages": passages})


def with_stored_review(workspace: Workspace, source: SourceDocument) -> SourceDocument:
    """A review stands for the same bytes, as long as a later reading leaves no other passage unread."""
    review = read_json(workspace.files("reviews").get(f"{source.sha256}.json"))
    passages, by = review.get("passages"), review.get("by")
    covered = isinstance(passages, list) and all(each.text in passages for each in source.unread)
    return replace(source, reviewed_by=by) if covered and source.unread and isinstance(by, str) else source
