"""Text and web pages that a program inserted into a Word document, and that Word lays out on opening it."""

import email
import re
from contextlib import suppress

from rfexempt.documents.markup.draft import Draft
from rfexempt.documents.markup.flow import Embedded, Item, Passage
from rfexempt.documents.markup.runs import Run
from rfexempt.documents.markup.web_page import web_page_items

INSERTED_BYTES = 2 * 1024 * 1024


def inserted_items(data: bytes | None, part: str, draft: Draft) -> list[Item]:
    """Anything but text and HTML is opened as an embedded file, or recorded as unread."""
    kind = part.rpartition(".")[2].lower()
    if data is not None and len(data) <= INSERTED_BYTES and kind in ("txt", "htm", "html", "xhtml", "mht", "mhtml"):
        with suppress(ValueError, LookupError):  # it cannot be decoded
            if kind == "txt":
                return [Passage([Run(line)]) for line in _decoded(data).splitlines()]
            return web_page_items(_archived_page(data) if kind.startswith("mht") else _decoded(data), draft)
    return [Passage(attached=[Embedded(data, "inserted file")])]


def _decoded(data: bytes, charset: str | None = None) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16")
    declared = re.search(rb'charset="?([-\w]+)', data[:1024])
    return data.decode(charset or (declared[1].decode() if declared else "utf-8")).lstrip("\ufeff")


def _archived_page(data: bytes) -> str:
    (page,) = (each for each in email.message_from_bytes(data).walk() if each.get_content_type() == "text/html")
    payload = page.get_payload(decode=True)
    return _decoded(payload if isinstance(payload, bytes) else b"", page.get_content_charset())
