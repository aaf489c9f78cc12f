"""Telling a file's format from its bytes, and opening it. A format's library is imported only when it is needed."""

import re
from functools import lru_cache

from rfexempt.documents.model import Document, Topic
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import is_office, is_pdf

_XML_ROOT = rb"\s*(?:<[?!][^>]*>\s*)*<"
# Formats that are not read. Taken for plain text, they would be refused with a false cause.
_NOT_READ = (
    (rb"\s*\{\\rtf", "is in Rich Text Format (RTF)", "open it in Word, and save it as DOCX or PDF"),
    (
        _XML_ROOT + rb"office:document\b",
        "is a flat OpenDocument file (FODT or FODS)",
        "open it in LibreOffice, and save it as ODT, ODS or PDF",
    ),
    (_XML_ROOT + rb"(?:\w+:)?Workbook\b", "is an XML Spreadsheet 2003", "open it in Excel, and save it as XLSX"),
    (_XML_ROOT + rb"(?:w:wordDocument|pkg:package)\b", "is a Word XML document", "save it as DOCX or PDF"),
    (rb"%!PS", "is a PostScript file", "convert it to PDF"),
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*",
        "is a picture",
        "give the file that it was made from, or type its table into a spreadsheet",
    ),
)


def open_document(data: bytes, name: str, encoding: str | None = None, topic: Topic | None = None) -> Document:
    """Raises InputError. It may be called from several threads at once.

    `encoding` is for text that is not Unicode. With a `topic`, only those pages of a long PDF that speak of it are
    read, and the document names the others as unread.
    """
    if is_pdf(data):
        return _remembered_pdf(data, name, topic)
    if is_office(data):
        from rfexempt.documents.office import office_document

        return office_document(data, name)
    from rfexempt.documents.plain_text.reader import text_document

    check_is_text(data, name)
    return text_document(data, name, encoding)


@lru_cache(maxsize=4)
def _remembered_pdf(data: bytes, name: str, topic: Topic | None) -> Document:
    """Laying out is slow, and the workbench opens a file again for each answer. No caller may change the rows."""
    from rfexempt.documents.pdf import pdf_document

    return pdf_document(data, name, topic)


def check_is_text(head: bytes, name: str) -> None:
    """Raise InputError, with the format's name, if a file's first bytes show a format that is not read."""
    head = head[:2048].removeprefix(b"\xef\xbb\xbf")
    for signature, what, hint in _NOT_READ:
        if re.match(signature, head):
            raise InputError(Fault(named_place(name), f"{what}, which cannot be read", hint))
