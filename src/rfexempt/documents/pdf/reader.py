"""Reading a PDF a page at a time."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFSyntaxError
from pdfminer.pdftypes import dict_value, int_value, resolve1

from rfexempt.documents.model import Document, Paragraph, Unread
from rfexempt.documents.pdf.annotations import annotate
from rfexempt.documents.pdf.formulas import with_formulas
from rfexempt.documents.pdf.layout import blocks_of, directions
from rfexempt.documents.pdf.marks import with_strikes, with_tick_boxes
from rfexempt.documents.pdf.painter import Painter
from rfexempt.documents.pdf.pictures import SCANNED, Pictures
from rfexempt.documents.pdf.sequence import Sheet, in_sequence
from rfexempt.documents.pdf.streams import TooLargeError, open_pdf
from rfexempt.support.errors import Fault, InputError, Place, Source

MOST_PAGES = 500
MOST_CHARACTERS = 2_000_000
_USE_THE_ORIGINAL = "use the Word or Excel file that it was made from, or type the table into a spreadsheet"

# pdfminer warns of every oddity in a font or colour, and Python prints warnings that have no handler.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


def read_pdf(data: bytes, name: str) -> Document:
    source = Source(name)
    with _refusing(Place(source)):
        document = open_pdf(data)
        pages = _pages(document)
    if "Collection" in document.catalog:
        raise InputError(Fault(Place(source), "is a portfolio of other files", "save the report out of it"))
    painter, pictures = Painter(), Pictures(data)
    sheets: list[Sheet] = []
    unread: list[Unread] = []
    stamps: dict[str, Place] = {}
    characters = 0
    for number, own in enumerate(pages, 1):
        place = Place(source, label=f"page {number}")
        with _refusing(place):
            page = painter.painted(own)
            if (characters := characters + len(page.glyphs)) > MOST_CHARACTERS:
                raise TooLargeError(f"takes the file past the limit of {MOST_CHARACTERS:,} characters")
            unread += [Unread(place, cause, _USE_THE_ORIGINAL) for cause in pictures.unread(page, number - 1)]
            usual = next(iter(directions(page)), 0)
            comments = annotate(page, own, painter.page_matrix, usual)
            with_tick_boxes(page, usual)
            with_strikes(page)
            with_formulas(page, usual)
            laid_out = list(blocks_of(page))
        unread += [Unread(place, "has a file attached", "save it, and read it too") for c in comments if c.attached]
        comments = [each._replace(box=each.box.turned(usual)) for each in comments if each.text]
        for quarters, blocks in laid_out:
            sheets.append(Sheet(number, page.box.turned(quarters), blocks, comments if quarters == usual else []))
        stamps = dict.fromkeys(page.stamps, place) | stamps
    _check_readable(source, len(pages), unread, characters)
    across = (Paragraph(text, place) for text, place in stamps.items())
    return Document(name, (*in_sequence(sheets, source), *across), tuple(unread))


def _pages(document: PDFDocument) -> list[PDFPage]:
    pages = list(islice(PDFPage.create_pages(document), MOST_PAGES + 1))
    if len(pages) > MOST_PAGES:
        raise TooLargeError(f"has more than the limit of {MOST_PAGES} pages")
    # pdfminer passes over what it cannot find.
    stated = int_value(dict_value(document.catalog.get("Pages")).get("Count", 0))
    if (
        not pages
        or len(pages) < stated
        or not all(resolve1(part) is not None for page in pages for part in page.contents)
    ):
        raise PDFSyntaxError("a page is missing")
    return pages


def _check_readable(source: Source, pages: int, unread: list[Unread], characters: int) -> None:
    whole = [each for each in unread if "picture" not in each.cause and "attached" not in each.cause]
    if len(whole) >= pages or not characters:
        cause = unread[0].cause if unread else "is a PDF with no text: it is blank, or a scan"
        raise InputError(
            Fault(
                Place(source), cause.replace(SCANNED, "is a scanned PDF, whose text cannot be read"), _USE_THE_ORIGINAL
            )
        )


@contextmanager
def _refusing(place: Place) -> Iterator[None]:
    """pdfminer raises almost any exception for a damaged file."""
    try:
        yield
    except PDFEncryptionError:
        hint = "open it with its password, and save or print a copy without one"
        raise InputError(Fault(place, "is locked with a password", hint)) from None
    except TooLargeError as error:
        raise InputError(Fault(place, str(error), "save the pages that matter as a PDF of their own")) from None
    except MemoryError:
        raise InputError(Fault(place, "needs more memory than there is")) from None
    except Exception as error:
        raise InputError(
            Fault(place, "is a damaged PDF, or of a kind that cannot be read", "save or download it again")
        ) from error
