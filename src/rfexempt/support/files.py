"""Reading users' files as they are really saved, and writing files whole or not at all."""

import codecs
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice, takewhile
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rfexempt.support import code_pages, limits
from rfexempt.support.errors import Fault, InputError, Place, Source, named_place, suggest

STANDARD_INPUT = "-"
WINDOWS_CODE_PAGE = code_pages.WESTERN
HEAD_BYTES = 4096  # enough to tell a file's format
_OFFICE_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PDF_HEADER = re.compile(rb"\A%PDF-|%PDF-\d\.\d *[\r\n%]")
_RESERVED_NAME = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)[\d¹²³]")  # no file can be called so on Windows
_STEM_CHARACTERS = 60
_STEM_BYTES = 120
_SAMPLE_LINES = 300
_SAMPLE_BYTES = 30_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def packaged(name: str) -> Path:
    """A folder from the top of the repository, which the build packs into the wheel."""
    package = Path(__file__).parent.parent
    return package / "data" / name if (package / "data").is_dir() else package.parent.parent / name


def unreadable(path: Path, error: OSError) -> InputError:
    hint = ""
    if isinstance(error, FileNotFoundError) and os.path.isdir(path.parent):
        hint = suggest(path.name, os.listdir(path.parent))
    cause = "this is a folder, not a file" if os.path.isdir(path) else error.strerror or str(error)
    return InputError(Fault(named_place(str(path)), f"cannot be read: {cause}", hint if hint.endswith("?") else ""))


def read_bytes(path: str | os.PathLike[str], limit: int = limits.FILE_BYTES) -> bytes:
    try:
        if str(path) == STANDARD_INPUT:
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with open(path, "rb") as stream:
                data = stream.read(limit + 1)
    except OSError as error:
        raise unreadable(Path(path), error) from None
    if len(data) > limit:
        raise InputError(Fault(named_place(str(path)), f"is larger than the limit of {limit // limits.MEGABYTE} MB"))
    return data


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a file's first bytes prove."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:200]
    for encoding, high, low in (("utf-16-le", sample[1::2], sample[::2]), ("utf-16-be", sample[::2], sample[1::2])):
        if high.count(0) * 2 > len(high) > low.count(0) * 10:
            return encoding
    return None


class Encoding(NamedTuple):
    """`notes` say what was assumed. `rival` is a code page that is nearly as likely, and would change a figure."""

    codec: str
    notes: tuple[str, ...] = ()
    rival: str = ""


def _code_page_note(name: str, codec: str, rival: str) -> str:
    note = f"{name} is not Unicode, so it was read as {code_pages.NAMES[codec]}. "
    if rival:
        other = f"It may be {code_pages.NAMES[rival]}, which would change a figure"
        return f"{note}{other}: give --encoding {codec} or --encoding {rival}."
    return f"{note}If names look wrong, save it as UTF-8 or give --encoding."


def encoding_of(stream: BinaryIO, name: str, encoding: str | None = None) -> Encoding:
    """One in which the whole stream is text, found without holding it in memory. Raises InputError."""
    stream.seek(0)
    stated = marked_encoding(stream.read(200)) or encoding
    try:
        line = _first_bad_line(stream, stated or "utf-8")
    except (LookupError, ValueError):
        raise InputError(Fault(named_place("--encoding"), f'unknown encoding "{encoding}"', "try gbk")) from None
    if not line:
        return Encoding(stated or "utf-8")
    stream.seek(0)
    lines = () if stated else iter(partial(stream.readline, _SAMPLE_BYTES), b"")
    sample = b"".join(islice((each for each in lines if not each.isascii()), _SAMPLE_LINES))
    if len(sample) >= _SAMPLE_BYTES:  # cut after a byte that is in no code page half of a character
        sample = re.sub(rb"[\x40-\xff]{1,500}\Z", b"", sample[:_SAMPLE_BYTES])
    costs = code_pages.costs(sample) if sample else {}
    sound = (codec for codec in costs if not _first_bad_line(stream, codec))
    if not (best := next(sound, "")):
        hint = "save it as UTF-8" if stated else "save it as UTF-8, or give --encoding"
        raise InputError(Fault(Place(Source(name), line), f"is not text in {stated or 'UTF-8'}", hint))
    figures = code_pages.figures_in(sample.decode(best))
    near = takewhile(lambda codec: costs[codec] < costs[best] + code_pages.PLAUSIBLE, sound)
    rival = next((codec for codec in near if code_pages.figures_in(sample.decode(codec)) != figures), "")
    return Encoding(best, (_code_page_note(name, best, rival),), rival)


def _first_bad_line(stream: BinaryIO, codec: str) -> int:
    """0 if there is none."""
    "".encode(codec)  # refuses what is no text encoding, such as hex
    stream.seek(0)
    decoder, line = codecs.getincrementaldecoder(codec)(), 1
    try:
        while chunk := stream.read(1 << 16):
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    except UnicodeError:
        return line
    return 0


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[Source, tuple[str, ...]]:
    """The text, and a note if its encoding had to be assumed."""
    found = encoding_of(io.BytesIO(data), name, encoding)
    text = data.decode(found.codec)
    if "\0" in text:
        raise InputError(Fault(named_place(name), "is not a text file: it holds zero bytes"))
    return Source(name, re.sub("\r+\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")), found.notes


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream whose content takes the file's place only once it is complete and on disk."""
    target = Path(os.path.realpath(path))
    unfinished = target.parent / f".{_cut(target.name, _STEM_BYTES)}.{os.urandom(4).hex()}.partial"
    try:
        if target.exists() and not target.is_file():
            raise OSError("it is not an ordinary file")
        try:
            with open(unfinished, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                unfinished.chmod(target.stat().st_mode)
            os.replace(unfinished, target)
        finally:
            unfinished.unlink(missing_ok=True)
    except OSError as error:
        hint = "close it if another program has it open" if isinstance(error, PermissionError) else ""
        raise InputError(Fault(named_place(str(path)), f"cannot be written: {error.strerror or error}", hint)) from None


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    with replacing(path) as stream:
        stream.write(data)


def is_pdf(data: bytes) -> bool:
    """A mail program or a web server may have put bytes before the header, and viewers open such a file."""
    return not data.startswith(_OFFICE_SIGNATURES) and bool(_PDF_HEADER.search(data, 0, HEAD_BYTES))


def is_office(data: bytes) -> bool:
    """Whether a file's first HEAD_BYTES are those of a workbook or a Word document, new or old, or of a PDF."""
    return data.startswith(_OFFICE_SIGNATURES) or is_pdf(data)


def file_stem(title: str, fallback: str = "device") -> str:
    """A title as the first part of a file name that every file system takes: "Café 2.4 GHz" gives "Café-2-4-GHz".

    File systems count a name's bytes, and a Chinese character has three. Room is left for a date and an ending.
    """
    words = re.sub(r"\W+", "-", unicodedata.normalize("NFC", title)).strip("-")
    stem = _cut(words[:_STEM_CHARACTERS], _STEM_BYTES).strip("-") or fallback
    return f"{stem}-{fallback}" if _RESERVED_NAME.fullmatch(stem) else stem


def _cut(name: str, most_bytes: int) -> str:
    return name.encode(errors="replace")[:most_bytes].decode(errors="ignore")


def is_one_of(path: str, others: Iterable[str | None]) -> bool:
    """Whether writing to `path` would overwrite one of the others, under whatever name."""
    return os.path.exists(path) and any(
        each and os.path.exists(each) and os.path.samefile(each, path) for each in others
    )
