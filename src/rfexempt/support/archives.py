"""Bounding what a zipped Office file unpacks to, before anything reads it whole."""

import io
import sys
import zipfile
import zlib

from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, named_place

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # also the wrapper of a file that has a password
SMALLER = "copy the table into a new file, or save it as CSV"


class TooLargeError(InputError):
    """A limit is passed. That ends the reading even within an embedded file, since all share the limits."""


def check_archive(data: bytes, name: str, room: int | None = None) -> int:
    """What a sound ZIP archive within the limits leaves of `room`, in bytes. Raises InputError for anything else."""
    place, again = named_place(name), "open it in Excel or Word, and save it again as .xlsx or .docx"
    if data.startswith(_OLD_OFFICE):
        raise InputError(Fault(place, "has a password, or is in the old .xls or .doc format", f"{again} without one"))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if len(archive.infolist()) > limits.ARCHIVE_PARTS:
                raise TooLargeError(Fault(place, f"has more parts than the limit of {limits.ARCHIVE_PARTS:,}"))
            return _room_left(archive, limits.UNPACKED_BYTES if room is None else room, name)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError):
        raise InputError(Fault(place, "is damaged, or is not an XLSX or DOCX file", again)) from None


def after_unpacking(size: int, room: int, name: str) -> int:
    if size > room:
        message = f"unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MEGABYTE} MB"
        raise TooLargeError(Fault(named_place(name), message, SMALLER))
    return room - size


def _room_left(archive: zipfile.ZipFile, room: int, name: str) -> int:
    after_unpacking(sum(part.file_size for part in archive.infolist()), room, name)
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile  # Office uses no other method, and zipfile unpacks the others without bound
        part.file_size = sys.maxsize  # the stated size may be false, so count what really comes out
        with archive.open(part) as stream:
            while chunk := stream.read(limits.MEGABYTE):
                room = after_unpacking(len(chunk), room, name)
    return room
