"""Bounding what an XLSX or DOCX file unpacks to, before a library reads it whole."""

import io
import sys
import zipfile
import zlib

from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, named_place

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # also the wrapper of a file that has a password


def check_archive(data: bytes, name: str) -> None:
    """Raises InputError unless `data` is a sound ZIP archive within the limits."""
    place, again = named_place(name), "open it in Excel or Word, and save it again as .xlsx or .docx"
    if data.startswith(_OLD_OFFICE):
        raise InputError(Fault(place, "has a password, or is in the old .xls or .doc format", f"{again} without one"))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if len(archive.infolist()) > limits.ARCHIVE_PARTS:
                raise InputError(Fault(place, f"has more parts than the limit of {limits.ARCHIVE_PARTS:,}"))
            if not _fits(archive):
                message = f"unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MEGABYTE} MB"
                raise InputError(Fault(place, message, "copy the table into a new file, or save it as CSV"))
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError):
        raise InputError(Fault(place, "is damaged, or is not an XLSX or DOCX file", again)) from None


def _fits(archive: zipfile.ZipFile) -> bool:
    room = limits.UNPACKED_BYTES
    if sum(part.file_size for part in archive.infolist()) > room:
        return False
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile  # Office uses no other method, and zipfile unpacks the others without bound
        part.file_size = sys.maxsize  # the stated size may be false, so count what really comes out
        with archive.open(part) as stream:
            while chunk := stream.read(limits.MEGABYTE):
                room -= len(chunk)
                if room < 0:
                    return False
    return True
