"""The XML parts of a zipped Office file.

Names lose their namespace, which is all that sets Strict Open XML apart from the usual kind. Attributes that would
then clash keep a prefix: "r:id" and "calcext:value-type". Content that is stored twice in mc:AlternateContent, for new
programs and for old ones, stands once in the tree and without that wrapper.
"""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from rfexempt.documents.markup.draft import MARKUP, PARAGRAPHS, STREAMED_MARKUP, Draft
from rfexempt.support.archives import SMALLER, TooLargeError, after_unpacking, check_archive
from rfexempt.support.errors import Fault

DEPTH = 150
_CHUNK_BYTES = 16 * 1024
_PARAGRAPH_TAGS = {"p", "h", "tc", "table-cell"}
_ALTERNATE_CONTENT = "AlternateContent"
_SATISFIED, _BRANCH, _KEPT, _SKIPPED = "wrapper whose branch is chosen", "branch", "kept", "skipped"


class Link(NamedTuple):
    """`part` is empty if the target lies outside the file."""

    kind: str
    part: str


class _Alternatives:
    """Follows the elements inside mc:AlternateContent, and keeps those of its first branch that has any."""

    def __init__(self) -> None:
        self.open: list[str] = []  # what each open element is, from the outermost wrapper on

    def leaves_out(self, name: str) -> bool:
        """Open an element, and say whether it stays out of the tree."""
        parent = self.open[-1] if self.open else _KEPT
        if parent in (_SKIPPED, _SATISFIED):
            own = _SKIPPED
        elif parent == _ALTERNATE_CONTENT:
            own = _BRANCH
        else:
            own = _ALTERNATE_CONTENT if name == _ALTERNATE_CONTENT else _KEPT
        if parent == _BRANCH:
            self.open[-2] = _SATISFIED
        self.open.append(own)
        return own != _KEPT


class Package:
    def __init__(self, data: bytes, draft: Draft) -> None:
        draft.room.unpacked = check_archive(data, draft.source.name, draft.room.unpacked)
        self.draft = draft
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._entries = {_key(each.filename): each for each in self._archive.infolist()}
        self._opened: set[zipfile.ZipInfo] = set()
        self.pictures: dict[str, tuple[bool, str]] = {}  # by part: whether it draws figures, and its digest
        self._links: dict[str, dict[str, Link]] = {}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def data(self, part: str) -> bytes:
        if part not in self:
            raise ValueError(f'the part "{part}" is missing')
        entry = self._entries[_key(part)]
        if entry in self._opened:  # a part counts each time that it is used
            room = self.draft.room
            room.unpacked = after_unpacking(entry.file_size, room.unpacked, self.draft.source.name)
        self._opened.add(entry)
        return self._archive.read(entry)

    def links(self, part: str) -> dict[str, Link]:
        """What a part refers to, by id. The package's own links are those of the part ""."""
        if part not in self._links:
            folder, name = posixpath.split(part)
            listing = posixpath.join(folder, "_rels", f"{name}.rels")
            self._links[part] = {
                each.get("Id", ""): Link(each.get("Type", "").rpartition("/")[2], _target(folder, each))
                for each in (self.tree(listing) if listing in self else ())
            }
        return self._links[part]

    def linked(self, part: str, kind: str) -> list[str]:
        return [link.part for link in self.links(part).values() if link.kind == kind and link.part]

    def linked_tree(self, part: str, kind: str) -> Element:
        """The one part of a kind, such as the styles, or an empty element."""
        return next((self.tree(each) for each in self.linked(part, kind) if each in self), Element(kind))

    def linked_data(self, part: str, link_id: str | None) -> bytes | None:
        link = self.links(part).get(link_id or "")
        return self.data(link.part) if link and link.part in self else None

    def tree(self, part: str) -> Element:
        return next(self.stream(part, ""))[0]

    def stream(self, part: str, tag: str) -> Iterator[tuple[Element, list[Element]]]:
        """Each outermost element of one tag as it ends, with its ancestors, and at last the root without them.

        In this way a large sheet is never held whole.
        """
        builder, room = TreeBuilder(), self.draft.room
        parents: list[Element] = []
        ended: list[tuple[Element, list[Element]]] = []
        room_before: list[int] = []
        alternatives = _Alternatives()

        def start(name: str, attributes: dict[str, str]) -> None:
            name = _local(name)
            if (alternatives.open or name == _ALTERNATE_CONTENT) and alternatives.leaves_out(name):
                room.markup -= 1
                if len(alternatives.open) >= DEPTH:
                    raise self._past(f"is nested deeper than the limit of {DEPTH} XML elements")
                return
            if name == tag and parents:
                room_before.append(room.markup)
            room.markup -= 1 + len(attributes)
            if room.markup < 0:
                limit = MARKUP if room.streamed else MARKUP + STREAMED_MARKUP
                raise self._past(f"holds more than the limit of {limit:,} XML elements and attributes")
            if not room_before and name in _PARAGRAPH_TAGS:
                room.paragraphs -= 1
                if room.paragraphs < 0:
                    raise self._past(f"holds more than the limit of {PARAGRAPHS:,} paragraphs and table cells")
            if len(parents) >= DEPTH:
                raise self._past(f"is nested deeper than the limit of {DEPTH} XML elements")
            for key in attributes:
                if " " in key:
                    attributes = {_attribute(key): value for key, value in attributes.items()}
                    break
            parents.append(builder.start(name, attributes))

        def text(data: str) -> None:
            if not (alternatives.open and alternatives.open[-1] != _KEPT):
                builder.data(data)

        def end(name: str) -> None:
            if alternatives.open and alternatives.open.pop() != _KEPT:
                return
            element = parents.pop()
            builder.end(element.tag)
            if element.tag == tag and parents:
                before = room_before.pop()
                if not room_before:
                    del parents[-1][-1]
                    ended.append((element, parents[:]))
                    freed = min(before - room.markup, room.streamed)
                    room.markup, room.streamed = room.markup + freed, room.streamed - freed

        def refuse_entity(*declaration: object) -> None:
            raise ValueError(f'the part "{part}" declares an XML entity')

        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = text, refuse_entity
        data = self.data(part)
        try:
            for at in range(0, len(data) + 1, _CHUNK_BYTES):
                parser.Parse(data[at : at + _CHUNK_BYTES], at + _CHUNK_BYTES > len(data))
                yield from ended
                ended.clear()
        except expat.ExpatError as error:
            raise ValueError(f'the part "{part}" is not sound XML ({error})') from None
        yield builder.close(), []

    def _past(self, message: str) -> TooLargeError:
        return TooLargeError(Fault(self.draft.place(), message, SMALLER))


def setting(element: Element | None, *path: str) -> str | None:
    """The "val" of a descendant: None if that is absent, and empty if it has no value."""
    for step in path:
        element = None if element is None else element.find(step)
    return None if element is None else element.get("val", "")


def is_on(value: str | None) -> bool:
    return value not in (None, "0", "false", "off", "none", "nil")


def descendants(element: Element, *tags: str) -> Iterator[Element]:
    """The outermost descendants with any of these tags."""
    for child in element:
        if child.tag in tags:
            yield child
        else:
            yield from descendants(child, *tags)


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def _target(folder: str, link: Element) -> str:
    if link.get("TargetMode") == "External":
        return ""
    return posixpath.normpath(posixpath.join(folder, link.get("Target", "").replace("\\", "/"))).lstrip("/")


@lru_cache(maxsize=2048)
def _local(name: str) -> str:
    return name.rpartition(" ")[2]


@lru_cache(maxsize=2048)
def _attribute(name: str) -> str:
    space, _, local = name.rpartition(" ")
    return f"r:{local}" if space.endswith("/relationships") else f"calcext:{local}" if ":calcext:" in space else local
