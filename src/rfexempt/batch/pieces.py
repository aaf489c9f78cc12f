"""Cutting a batch's inputs into pieces of work, in order."""

import io
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from rfexempt.batch.judge import Judge, Piece
from rfexempt.batch.streaming import body_of, samples_of
from rfexempt.documents.formats import check_is_text
from rfexempt.support.errors import Fault, InputError, counted, named_place
from rfexempt.support.files import HEAD_BYTES, encoding_of, is_office, read_bytes, unreadable

_DEVICE_SUFFIXES = (".yaml", ".yml", ".json")


def list_files(inputs: Sequence[str]) -> tuple[list[Piece], list[str]]:
    """Each file named, and the device files in each folder, by name; and notes on what was left out."""
    files: list[Piece] = []
    notes = []

    def refuse(error: OSError) -> None:
        files.append(Piece(error.filename, faults=(Fault(named_place(error.filename), str(error.strerror)),)))

    for name in inputs:
        if not os.path.isdir(name):
            files.append(Piece(name))
            continue
        before, others = len(files), []
        for folder, folders, names in os.walk(name, onerror=refuse):
            folders[:] = sorted(each for each in folders if not each.startswith("."))
            others += [each for each in folders if os.path.islink(os.path.join(folder, each))]
            for each in sorted(each for each in names if not each.startswith((".", "~"))):
                path = os.path.join(folder, each)
                is_record = each.lower().endswith(".json") and _is_record(path)
                if each.lower().endswith(_DEVICE_SUFFIXES) and not is_record:
                    files.append(Piece(path))
                else:
                    others.append(each)
        if len(files) == before:
            hint = "device files end in .yaml, .yml or .json; name each table itself"
            files.append(Piece(name, faults=(Fault(named_place(name), "holds no device file", hint),)))
        elif others:
            notes.append(f"Left out of {name}, as no device file: {counted(len(others), 'file')}, such as {others[0]}.")
    return files, notes


def _is_record(path: str) -> bool:
    from rfexempt.records.replay import is_record

    with suppress(InputError):  # judging the file reports the cause
        return is_record(read_bytes(path))
    return False


def size_of(file: Piece) -> int:
    return os.path.getsize(file.file) if os.path.isfile(file.file) else 0


def cut(file: Piece, judge: Judge) -> Iterator[tuple[Piece, int]]:
    """Each piece of a file, with the bytes that it stands for."""
    name, streamed = file.file, False
    try:
        if judge.options.markets and os.path.isfile(name) and not name.lower().endswith(_DEVICE_SUFFIXES):
            with suppress(InputError):  # reading the file whole reports the cause
                for piece in _blocks(name, judge):
                    streamed = True
                    yield piece
        if not streamed:
            yield file, size_of(file)
    except OSError as error:
        yield Piece(name, faults=unreadable(Path(name), error).faults), 0
    except UnicodeError:
        yield Piece(name, faults=(Fault(named_place(name), "changed while it was being read"),)), 0


def _blocks(name: str, judge: Judge) -> Iterator[tuple[Piece, int]]:
    """Nothing, unless the file is a table that can be read a row at a time."""
    with open(name, "rb") as stream:
        if is_office(head := stream.read(HEAD_BYTES)):
            return
        check_is_text(head, name)
        encoding = encoding_of(stream, name, judge.options.encoding)
        text = io.TextIOWrapper(stream, encoding.codec)
        body, done = None if encoding.rival else body_of(text, name, judge.lexicon), 0
        sample = next(filter(judge.table, samples_of(text, body)), None) if body else None
        for block in body.blocks(text) if body and sample else ():
            before, done = done, stream.tell()
            yield Piece(name, sample, block, encoding.notes), done - before
