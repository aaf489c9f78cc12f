"""Reading a PDF a page at a time: all of a short one, and the pages that matter of a long one."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from pdfminer.pdfdocument import PDFDocument
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFSyntaxError
from pdfminer.pdftypes import resolve1

from rfexempt.documents.model import Document, Paragraph, Topic, Unread, UnreadKind, digest_of
from rfexempt.documents.pdf import selection, viewer
from rfexempt.documents.pdf.annotations import SAVE_THE_ATTACHMENT, Annotations
from rfexempt.documents.pdf.formulas import with_formulas
from rfexempt.documents.pdf.layout import blocks_of, directions
from rfexempt.documents.pdf.marks import with_strikes, with_tick_boxes
from rfexempt.documents.pdf.overlays import PageView, doubt_what_is_drawn_over
from rfexempt.documents.pdf.painter import Painter
from rfexempt.documents.pdf.pictures import SCANNED, USE_THE_ORIGINAL, illegible, unread_pictures
from rfexempt.documents.pdf.sequence import Sheet, ends_with_table, in_sequence, table_runs_on
from rfexempt.documents.pdf.streams import TooLargeError, open_pdf
from rfexempt.support import progress
from rfexempt.support.errors import Fault, InputError, Place, Source, counted

MOST_PAGES = 500
MOST_CHARACTERS = 2_000_000

# pdfminer warns of every oddity in a font or colour, and Python prints warnings that have no handler.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


class _LaidOut(NamedTuple):
    """One page. It has a sheet for each direction of its text. `illegible` says why none of it can be read, if so."""

    sheets: list[Sheet]
    stamps: list[Paragraph]
    unread: list[Unread]
    illegible: str


def read_pdf(data: bytes, name: str, topic: Topic | None) -> Document:
    source = Source(name)
    with _refusing(Place(source)):
        revision = viewer.last_revision(data)
        is_searched = topic and revision.pages > selection.SHORT_PAGES
        if not is_searched and revision.pages > MOST_PAGES:
            raise TooLargeError(f"has more than the limit of {MOST_PAGES} pages")
        pages = _Pages(revision, source)
        everything = set(range(revision.pages))
        chosen = (
            selection.chosen_pages(viewer.page_texts(revision.data), topic) if topic and is_searched else everything
        )
    for done, index in enumerate(sorted(chosen)):
        progress.report("Reading pages", done, len(chosen))
        pages.laid_out(index)
    chosen = pages.with_whole_tables(chosen)
    read = [pages.laid_out(index) for index in sorted(chosen)]
    _check_legible(source, read)
    unread = [each for page in read for each in page.unread if each.kind != UnreadKind.LOGO]
    logos = {index: each for index in chosen for each in pages.laid_out(index).unread if each.kind == UnreadKind.LOGO}
    if logos:
        place, digests = Place(source, label=selection.page_list(logos)), {each.digest for each in logos.values()}
        unread.append(logos[min(logos)]._replace(place=place, digest=digest_of(*sorted(digests))))
    if revision.attachments:
        cause = f"has {counted(revision.attachments, 'file')} attached"
        unread.append(Unread(Place(source, label="attachments"), cause, SAVE_THE_ATTACHMENT, UnreadKind.OBJECT))
    if passed_over := everything - chosen:
        place = Place(source, label=selection.page_list(passed_over))
        cause = "passed over, since other pages say more of what is to be judged"
        hint = "give --all-pages to read every page"
        unread.append(Unread(place, f"{'were' if len(passed_over) > 1 else 'was'} {cause}", hint, UnreadKind.PAGES))
    stamps = {each.text: each for page in reversed(read) for each in page.stamps}
    blocks = in_sequence([sheet for page in read for sheet in page.sheets], source)
    return Document(name, (*blocks, *stamps.values()), tuple(unread))


class _Pages:
    """The pages of one file, each laid out when it is first asked for."""

    def __init__(self, revision: viewer.Revision, source: Source) -> None:
        document = open_pdf(revision.data)
        if "Collection" in document.catalog:
            raise InputError(Fault(Place(source), "is a portfolio of other files", "save the report out of it"))
        self.data, self.source, self.painter = revision.data, source, Painter(_layers_off(document))
        self.pages = list(PDFPage.create_pages(document))
        if not self.pages or len(self.pages) < revision.pages:  # pdfminer passes over what it cannot find
            raise PDFSyntaxError("a page is missing")
        self.characters = 0
        self._done: dict[int, _LaidOut] = {}

    def laid_out(self, index: int) -> _LaidOut:
        if index not in self._done:
            place = Place(self.source, label=f"page {index + 1}")
            with _refusing(place):
                self._done[index] = self._lay_out(index, place)
        return self._done[index]

    def with_whole_tables(self, chosen: set[int]) -> set[int]:
        """The rest of a table has none of the words by which its first page was chosen."""
        whole = set(chosen)
        for index in sorted(chosen):
            while index + 1 < len(self.pages) and index + 1 not in whole and len(whole) < selection.MOST_CHOSEN:
                sheets = self.laid_out(index).sheets
                if not (ends_with_table(sheets) and table_runs_on(sheets, self.laid_out(index + 1).sheets)):
                    break
                whole.add(index := index + 1)
        return whole

    def _lay_out(self, index: int, place: Place) -> _LaidOut:
        own = self.pages[index]
        if any(resolve1(part) is None for part in own.contents):
            raise PDFSyntaxError("the page's content is missing")
        page = self.painter.painted(own)
        self.characters += len(page.glyphs)
        if self.characters > MOST_CHARACTERS:
            raise TooLargeError(f"takes the file past the limit of {MOST_CHARACTERS:,} characters")
        view, annotations = PageView(self.data, index, page.box), Annotations(own, self.painter.page_matrix)
        doubt_what_is_drawn_over(page, annotations.overlays(), view)
        cause = illegible(page, view)
        unread = [Unread(place, cause, USE_THE_ORIGINAL)] if cause else unread_pictures(page, view, place)
        unread += annotations.unread(place)
        usual = next(iter(directions(page)), 0)
        comments = annotations.write_into(page, usual)
        with_tick_boxes(page, usual)
        with_strikes(page)
        with_formulas(page, usual)
        sheets = [
            Sheet(index + 1, page.box.turned(quarters), blocks, comments if quarters == usual else [])
            for quarters, blocks in blocks_of(page)
        ]
        return _LaidOut(sheets, [Paragraph(text, place) for text in page.stamps], unread, cause)


def _layers_off(document: PDFDocument) -> set[int]:
    """The object numbers of the layers that a viewer does not show when it opens the file."""
    layers = resolve1(document.catalog.get("OCProperties")) or {}
    usual = resolve1(layers.get("D")) or {}
    off, on, every = (resolve1(each) or [] for each in (usual.get("OFF"), usual.get("ON"), layers.get("OCGs")))
    if getattr(usual.get("BaseState"), "name", "") == "OFF":
        return {each.objid for each in every} - {each.objid for each in on}
    return {getattr(each, "objid", 0) for each in off}


def _check_legible(source: Source, pages: list[_LaidOut]) -> None:
    if all(page.illegible or not page.sheets for page in pages):
        causes = (each.cause for page in pages for each in page.unread if each.kind == UnreadKind.PRINT)
        cause = next(causes, "is a PDF with no text: it is blank, or a scan")
        cause = cause.replace(SCANNED, "is a scanned PDF, whose text cannot be read")
        raise InputError(Fault(Place(source), cause, USE_THE_ORIGINAL))


@contextmanager
def _refusing(place: Place) -> Iterator[None]:
    """pdfminer raises almost any exception for a damaged file."""
    try:
        yield
    except InputError:
        raise
    except viewer.LockedError:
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
