"""A PDF as a person sees it: painted glyphs and rules, gathered into lines, tables and paragraphs."""

from rfexempt.documents.model import Document
from rfexempt.support.extras import require


def pdf_document(data: bytes, name: str) -> Document:
    """Raises InputError."""
    require("pdfplumber", "pdf", "reading a PDF")
    from rfexempt.documents.pdf.reader import read_pdf

    return read_pdf(data, name)
