"""Word, Excel and OpenDocument files, told apart by what they hold and read as a person sees them."""

from rfexempt.documents.compound_file import LOCKED, SIGNATURE, compound_blocks
from rfexempt.documents.markup.draft import Block, Draft
from rfexempt.documents.markup.package import Package
from rfexempt.documents.model import Document
from rfexempt.documents.opendocument.ods import ods_blocks
from rfexempt.documents.opendocument.odt import odt_blocks
from rfexempt.documents.sheets.xlsx import xlsx_blocks
from rfexempt.documents.word.docx import docx_blocks
from rfexempt.support.errors import RfexemptError, Source

_SAVE_AS = "save it as XLSX or DOCX, or paste the table into a text file"


def office_document(data: bytes, name: str) -> Document:
    """Raises InputError."""
    draft = Draft(Source(name), _blocks)
    return draft.document(_blocks(data, draft))


def _blocks(data: bytes, draft: Draft) -> list[Block]:
    try:
        return compound_blocks(data, draft) if data.startswith(SIGNATURE) else _zipped(Package(data, draft))
    except (RfexemptError, MemoryError):
        raise
    except Exception as error:  # any value in the file may be other than its format allows
        hint = "open it in the program that made it, and save it again"
        raise draft.refusal(f"is damaged: {str(error)[:200] or type(error).__name__}", hint) from None


def _zipped(package: Package) -> list[Block]:
    if "mimetype" in package and "META-INF/container.xml" not in package:
        return _open_document(package)
    usual = [each for each in ("word/document.xml", "xl/workbook.xml") if each in package]
    main = next(iter(package.linked("", "officeDocument") + usual), "")
    if main.endswith(".bin"):
        raise package.draft.refusal("is a binary Excel workbook (XLSB), which cannot be read", "save it as XLSX")
    if main.startswith("ppt/"):
        raise package.draft.refusal("is a PowerPoint presentation, which cannot be read", "save it as PDF")
    if not main or main.startswith("visio/"):
        raise package.draft.refusal("is a ZIP archive, but no workbook or Word document", _SAVE_AS)
    return xlsx_blocks(package, main) if "workbook" in main or main.startswith("xl/") else docx_blocks(package, main)


def _open_document(package: Package) -> list[Block]:
    kind, manifest = package.data("mimetype"), "META-INF/manifest.xml"
    if manifest in package and b"encryption-data" in package.data(manifest):
        raise package.draft.refusal(*LOCKED)
    if b".spreadsheet" in kind:
        return ods_blocks(package)
    if b".text" in kind:
        return odt_blocks(package)
    raise package.draft.refusal("is an OpenDocument file, but no spreadsheet or text", "save it as PDF")
