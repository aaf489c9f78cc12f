"""A PDF as a viewer has it, by PDFium: its last revision, the bare text of its pages, and how a page looks.

PDFium is not thread-safe, even for separate files, so nothing else may import it. Every call is made under one lock,
and every object is closed before the lock is released, since the garbage collector would close it in any thread.
"""

import io
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any, NamedTuple

import pypdfium2
from PIL.Image import Image
from pypdfium2 import raw

from rfexempt.documents.pdf.streams import TooLargeError
from rfexempt.support import limits, progress

MOST_PAGES_SEARCHED = 5000
_CHARACTERS_SEARCHED = 20_000  # on each page
_lock = threading.Lock()


class LockedError(Exception):
    """The file does not open without a password."""


class Revision(NamedTuple):
    """`data` is the file saved afresh, with nothing in it but what a viewer takes as current."""

    data: bytes
    pages: int
    attachments: int


@contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    with _lock:
        try:
            document = pypdfium2.PdfDocument(data[max(data.find(b"%PDF-"), 0) :])
        except pypdfium2.PdfiumError:
            if raw.FPDF_GetLastError() in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise LockedError from None
            raise
        with closing(document):
            yield document


def last_revision(data: bytes) -> Revision:
    """An edited PDF keeps its earlier revisions, and pdfminer falls back on the first if the file's index is faulty."""
    with _opened(data) as document:
        document.save(stream := io.BytesIO(), flags=raw.FPDF_REMOVE_SECURITY)
        return Revision(stream.getvalue(), len(document), document.count_attachments())


def attachment(data: bytes, name: str) -> bytes | None:
    """The content of the attached file of that name. None if there is none, or if the PDF does not open."""
    with suppress(pypdfium2.PdfiumError, LockedError), _opened(data) as document:
        for each in map(document.get_attachment, range(document.count_attachments())):
            if each.get_name() == name:
                if len(content := each.get_data()) > limits.FILE_BYTES:
                    raise TooLargeError(f"has an attachment of more than {limits.FILE_BYTES // limits.MEGABYTE} MB")
                return bytes(content)
    return None


def page_texts(data: bytes) -> list[str]:
    """The text of each page, without its layout. This takes a small fraction of the time that laying out does."""
    texts = []
    with _opened(data) as document:
        if (count := len(document)) > MOST_PAGES_SEARCHED:
            raise TooLargeError(f"has more than the limit of {MOST_PAGES_SEARCHED:,} pages")
        for index in range(count):
            progress.report("Searching pages", index, count)
            with closing(document[index]) as page, closing(page.get_textpage()) as text:
                texts.append(text.get_text_bounded()[:_CHARACTERS_SEARCHED])
    return texts


def rendered(data: bytes, index: int, scale: float, with_text: bool = True) -> Image:
    """A page in shades of grey, at `scale` pixels to the point. Annotations keep their text in any case."""
    with _opened(data) as document, closing(document[index]) as page:
        for text in () if with_text else page.get_objects([raw.FPDF_PAGEOBJ_TEXT], max_depth=20):
            raw.FPDFTextObj_SetTextRenderMode(text.raw, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
        with closing(page.render(scale, grayscale=True)) as bitmap:
            image: Image = bitmap.to_pil().convert("L").copy()
            return image
