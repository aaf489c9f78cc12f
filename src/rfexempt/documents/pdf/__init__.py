"""A PDF as a person sees it: painted glyphs and rules, gathered into lines, tables and paragraphs."""

from rfexempt.documents.model import Document, Topic
from rfexempt.support.extras import require


def pdf_document(data: bytes, name: str, topic: Topic | None = None) -> Document:
    """Raises InputError."""
    require("pdfplumber", "pdf", "reading a PDF")
    from rfexempt.documents.pdf.reader import read_pdf

    return read_pdf(data, name, topic)
