"""Opening a PDF so that nothing in it can unpack without bound."""

import io
import zlib
from collections.abc import Iterable, Iterator

from pdfminer import pdftypes
from pdfminer.lzw import LZWDecoder
from pdfminer.pdfdocument import PDFDocument
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFStream
from pdfminer.psparser import PSKeyword

from rfexempt.support import limits

PART_BYTES = 32 * limits.MEGABYTE
_RUN_LENGTH_GROWTH = 64


class TooLargeError(Exception):
    """Its text follows the file's name or the page in a message."""


def open_pdf(data: bytes) -> PDFDocument:
    return PDFDocument(_Parser(data))


class _Parser(PDFParser):
    def __init__(self, data: bytes) -> None:
        super().__init__(io.BytesIO(data))
        self.unpacked = 0

    def do_keyword(self, pos: int, token: PSKeyword) -> None:
        super().do_keyword(pos, token)
        if token is self.KEYWORD_STREAM and self.curstack and isinstance(self.curstack[-1][1], PDFStream):
            ((at, stream),) = self.pop(1)
            assert isinstance(stream, PDFStream)
            self.push((at, _Stream(stream, self)))


class _Stream(PDFStream):
    """It does not keep what it unpacks, so that memory stays level from page to page."""

    def __init__(self, stream: PDFStream, parser: _Parser) -> None:
        super().__init__(stream.attrs, stream.rawdata or b"")
        self.parser = parser

    def get_data(self) -> bytes:
        data = self.rawdata or b""
        for method, parameters in self.get_filters():
            _check(_sizes(method, data))
            data = PDFStream({"Filter": [method], "DecodeParms": [parameters]}, data).get_data()
        self.parser.unpacked += len(data)
        if self.parser.unpacked > limits.UNPACKED_BYTES:
            raise TooLargeError(f"unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MEGABYTE} MB")
        return data


def _sizes(method: object, data: bytes) -> Iterator[int]:
    if method in pdftypes.LITERALS_FLATE_DECODE:
        inflater, rest = zlib.decompressobj(), data
        while piece := inflater.decompress(rest, limits.MEGABYTE):
            rest = inflater.unconsumed_tail
            yield len(piece)
        # pdfminer would read as far as it can, and lose the rest of the page in silence.
        if not inflater.eof and data.strip() and not _lacks_only_its_end(data):
            raise zlib.error("incomplete stream")
    elif method in pdftypes.LITERALS_LZW_DECODE:
        yield from map(len, LZWDecoder(io.BytesIO(data)).run())
    elif method in pdftypes.LITERALS_RUNLENGTH_DECODE:
        yield len(data) * _RUN_LENGTH_GROWTH


def _lacks_only_its_end(data: bytes) -> bool:
    """Some writers leave out the checksum, or the mark of the last block."""
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    inflater.decompress(data[2:], PART_BYTES)
    return inflater.eof or data.rstrip(b"\r\n").endswith(b"\0\0\xff\xff")


def _check(sizes: Iterable[int]) -> None:
    total = 0
    for size in sizes:
        if (total := total + size) > PART_BYTES:
            raise TooLargeError(f"has a part that unpacks to more than the limit of {PART_BYTES // limits.MEGABYTE} MB")
