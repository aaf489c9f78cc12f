"""The container of the old Office formats, of files with a password, and of most embedded objects."""

import io
import re

from rfexempt.documents.markup.draft import Block, Draft
from rfexempt.documents.sheets.xls_records import records
from rfexempt.support.extras import require

SIGNATURE = b"\xd0\xcf\x11\xe0"
LOCKED = ("has a password", "open it, remove the password and save it again")
_PASSWORD_RECORD = 0x2F
_OTHERS = {
    "WordDocument": ("is in Word's old .doc format, which cannot be read", "save it as DOCX or PDF"),
    "PowerPoint Document": ("is a PowerPoint presentation, which cannot be read", "save it as PDF"),
    "__properties_version1.0": ("is an Outlook message", "save its attachment, and give that"),
}


def compound_blocks(data: bytes, draft: Draft) -> list[Block]:
    if _names(data, "EncryptedPackage"):
        raise draft.refusal(*LOCKED)
    if any(_names(data, each) for each in ("Workbook", "Book", "Package", "package_stream")):
        require("xlrd", "xlsx", "Reading an XLS file or an embedded object")
        from xlrd.compdoc import CompDoc

        from rfexempt.documents.sheets.xls import xls_blocks

        # Only what stands at the top counts, since a .doc may have a workbook embedded in it.
        stream = CompDoc(data, logfile=io.StringIO()).get_named_stream
        if workbook := stream("Workbook") or stream("Book"):
            if any(each.kind == _PASSWORD_RECORD for each in records(workbook, 0)):
                raise draft.refusal(*LOCKED)
            return xls_blocks(workbook, draft)
        if (package := stream("Package") or stream("package_stream") or b"").startswith(b"PK"):
            return draft.read(package, draft)
    unknown = ("is damaged, or is an old Office file other than a workbook", "save it as XLSX or DOCX")
    raise draft.refusal(*next((refusal for name, refusal in _OTHERS.items() if _names(data, name)), unknown))


def _names(data: bytes, stream: str) -> bool:
    """Whether the directory, whose entries are 128 bytes long, lists a stream. That much needs no optional part."""
    name = re.escape(f"{stream}\0".encode("utf-16-le"))
    return any(found.start() % 128 == 0 for found in re.finditer(name, data, re.IGNORECASE))
