"""Cutting a batch's inputs into pieces of work, in order."""

import os
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from rfexempt.batch.judge import Judge, Piece
from rfexempt.batch.streaming import open_text, read_head, stream_rows
from rfexempt.support.errors import Fault, InputError, counted, named_place
from rfexempt.support.files import read_bytes, unreadable

_ROWS = 5000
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
                if each.lower().endswith(_DEVICE_SUFFIXES) and not _is_record(path):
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
    if not path.lower().endswith(".json"):
        return False
    from rfexempt.records.replay import is_record

    try:
        return is_record(read_bytes(path))
    except InputError:
        return False  # judging it reports the cause


def size_of(file: Piece) -> int:
    return os.path.getsize(file.file) if os.path.isfile(file.file) else 0


def cut(file: Piece, judge: Judge) -> Iterator[tuple[Piece, int]]:
    """Each piece of a file, with the bytes that it stands for."""
    name, options = file.file, judge.options
    try:
        may_stream = options.rules and os.path.isfile(name) and not name.lower().endswith(_DEVICE_SUFFIXES)
        if may_stream and (opened := open_text(Path(name), options.encoding)):
            with opened[0] as text:
                head, done = read_head(text), 0
                if "\0" not in head and (table := judge.table(name, head)):
                    rows = stream_rows(text, name, table[0])
                    while lines := list(islice(rows, _ROWS)):
                        before, done = done, text.buffer.tell()
                        yield Piece(name, head, lines, opened[1]), done - before
                    return
        yield file, size_of(file)
    except OSError as error:
        yield Piece(name, faults=unreadable(Path(name), error).faults), 0
    except UnicodeError:
        yield Piece(name, faults=(Fault(named_place(name), "changed while it was being read"),)), 0
