"""Telling a file's format from its bytes, and opening it. A format's library is imported only when it is needed."""

from rfexempt.documents.model import Document
from rfexempt.support.files import is_office


def open_document(data: bytes, name: str, encoding: str | None = None) -> Document:
    """`encoding` is for text that is not Unicode. Raises InputError."""
    if b"%PDF-" in data[:1024] and not data.startswith(b"PK"):
        from rfexempt.documents.pdf import pdf_document

        return pdf_document(data, name)
    if is_office(data):
        from rfexempt.documents.office import office_document

        return office_document(data, name)
    from rfexempt.documents.plain_text.reader import text_document

    return text_document(data, name, encoding)
