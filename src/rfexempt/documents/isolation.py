"""Opening a document in a process of its own, so that a library's crash or hang is only an error message.

The process is a fresh interpreter and no fork, since the caller may have threads. It reads its job from standard
input, and writes a stream of pickles to standard output: progress, and at last the document or the error.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import IO

from rfexempt.documents.formats import open_document
from rfexempt.documents.model import Document, Topic
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.support.files import is_office
from rfexempt.support.progress import Progress, no_progress

MOST_SECONDS = 180
MEMORY_BYTES = 2048 * limits.MEGABYTE
# -P keeps the working folder, which holds users' files, off the module path.
_COMMAND = (sys.executable, "-P", "-m", "rfexempt.documents.isolation")
_CRASHED = "could not be read: the program that reads its format stopped, or ran out of memory"
_HINT = "open it, save or print the pages that matter as a new file, and give that"


def open_in_own_process(
    data: bytes, name: str, encoding: str | None = None, topic: Topic | None = None, progress: Progress = no_progress
) -> Document:
    """The same as open_document. If `progress` raises an exception, the process is stopped."""
    if not is_office(data):  # text needs no library
        return open_document(data, name, encoding, topic, progress)
    module_path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])])
    pipe, environment = subprocess.PIPE, os.environ | {"PYTHONPATH": module_path}
    with subprocess.Popen(_COMMAND, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment) as process:
        assert process.stdin and process.stdout
        overdue = threading.Event()

        def stop() -> None:
            overdue.set()
            process.kill()

        timer = threading.Timer(MOST_SECONDS, stop)
        timer.daemon = True
        timer.start()
        try:
            with suppress(OSError), process.stdin:
                pickle.dump((data, name, encoding, topic), process.stdin)
            outcome = _outcome(process.stdout, progress)
        finally:
            timer.cancel()
            process.kill()
    if isinstance(outcome, Document):
        return outcome
    cause = f"took longer to read than the limit of {MOST_SECONDS} seconds" if overdue.is_set() else _CRASHED
    raise outcome or InputError(Fault(named_place(name), cause, _HINT))


def _outcome(messages: IO[bytes], progress: Progress) -> Document | InputError | None:
    """None if the process ended without a word."""
    while True:
        try:
            message = pickle.load(messages)
        except (EOFError, pickle.UnpicklingError):
            return None
        if isinstance(message, Document | InputError):
            return message
        progress(*message)


def _limit_resources() -> None:
    """The limit on processor time ends a process whose parent was killed. Windows has no such limits."""
    with suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (2 * MOST_SECONDS, 2 * MOST_SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


def _serve() -> None:
    messages = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must not get among the messages

    def send(message: object) -> None:
        pickle.dump(message, messages)
        messages.flush()

    _limit_resources()
    data, name, encoding, topic = pickle.load(sys.stdin.buffer)
    try:
        send(open_document(data, name, encoding, topic, lambda *step: send(step)))
    except InputError as error:
        send(error)


if __name__ == "__main__":
    _serve()
