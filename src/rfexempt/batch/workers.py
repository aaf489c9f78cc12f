"""Running a batch, in one process or several, into a file that appears only when it is complete."""

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

from rfexempt.batch.judge import Judge, Piece
from rfexempt.batch.options import Options
from rfexempt.batch.pieces import cut
from rfexempt.batch.results import Tally, column_names
from rfexempt.batch.writers import FORMATS
from rfexempt.language.number_types.vector import picker
from rfexempt.support.errors import Fault, InputError
from rfexempt.support.files import replacing

Done = tuple[Sequence[Any], Tally]  # encoded rows, and their counts
_own: list[Judge] = []  # a worker process's


def _work(judge: Judge, piece: Piece, output_format: str) -> Done:
    rows, (encode, _) = judge.rows(piece), FORMATS[output_format]
    positions, encoded = list[int](), list[Any]()
    for row in rows:
        positions += row.at
        encoded += islice(encode(row.cells(judge.options.against is not None)), len(row.at))
    in_order = picker(sorted(range(len(positions)), key=positions.__getitem__))
    return in_order(encoded), Tally(judge.columns.pop(piece.file, ())).count(rows)


def _start_worker(options: Options) -> None:
    from multiprocessing import parent_process
    from threading import Thread

    def leave_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops it
    Thread(target=leave_with_parent, daemon=True).start()
    _own.append(Judge(options))


def _work_in_worker(piece: Piece, output_format: str) -> Done:
    return _work(_own[0], piece, output_format)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker that starts meanwhile inherits this, so Ctrl-C cannot break into its imports."""
    if sys.platform == "win32":
        yield
    else:
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _finished(
    pieces: Iterable[tuple[Piece, int]], judge: Judge, output_format: str, jobs: int
) -> Generator[tuple[Done, int], None, None]:
    """In order. Only a few pieces are under way at a time, so that memory stays level."""
    if jobs == 1:
        yield from ((_work(judge, piece, output_format), size) for piece, size in pieces)
        return
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _start_worker, (judge.options,))
    waiting: deque[tuple[Future[Done], int]] = deque()
    try:
        for piece, size in pieces:
            with _interrupts_held():
                waiting.append((pool.submit(_work_in_worker, piece, output_format), size))
            if len(waiting) > 2 * jobs:
                future, size = waiting.popleft()
                yield future.result(), size
        yield from ((future.result(), size) for future, size in waiting)
    except BrokenExecutor:
        raise InputError(Fault(None, "a worker process was stopped, so nothing was written", "try --jobs 1")) from None
    finally:
        pool.shutdown(cancel_futures=True)


def run_batch(
    files: Sequence[Piece], options: Options, output: str, output_format: str, jobs: int, advance: Callable[[int], None]
) -> Tally:
    """`advance` is told of each further so many bytes of input that are done."""
    judge, tally, (_, write) = Judge(options), Tally(), FORMATS[output_format]
    pieces = (piece for file in files for piece in cut(file, judge))

    def encoded(finished: Iterable[tuple[Done, int]]) -> Iterator[Any]:
        for (rows, counts), size in finished:
            tally.add(counts)
            yield rows
            advance(size)

    with replacing(output) as stream, closing(_finished(pieces, judge, output_format, jobs)) as finished:
        write(stream, column_names(options.against is not None), encoded(finished))
    return tally
