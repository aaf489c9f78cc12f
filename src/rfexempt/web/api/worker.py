"""Running a request in another process, so that no document can take the server down.

PDFium crashes if two threads use it, and any library may crash, hang or fill the memory on a damaged file. A worker
process serves one request at a time, and the next one too if it survives. It reads pickled tasks from its standard
input, and answers each with any number of progress reports and then the result or the error.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from flask import Blueprint, Flask, current_app, request
from werkzeug.exceptions import HTTPException

import rfexempt
from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, RfexemptError
from rfexempt.support.progress import reporting
from rfexempt.web.api.payload import Json, body, field

T = TypeVar("T")
routes = Blueprint("worker", __name__)

MOST_SECONDS = 600
MEMORY_BYTES = 4096 * limits.MEGABYTE
MOST_IDLE = 2
# -P keeps the working folder, which may hold users' files, off the module path.
_COMMAND = (sys.executable, "-P", "-m", "rfexempt.web.api.worker")
_CRASHED = "This file could not be read: the program that reads it stopped, or ran out of memory."
_OVERDUE = f"This file took longer to read than the limit of {MOST_SECONDS // 60} minutes."
_HINT = "save or print the pages that matter as a new file, and open that"


class _Worker:
    def __init__(self) -> None:
        package_folder = str(Path(rfexempt.__file__).parents[1])
        module_path = os.pathsep.join(filter(None, [package_folder, os.environ.get("PYTHONPATH")]))
        environment = os.environ | {"PYTHONPATH": module_path}
        self.process = subprocess.Popen(_COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self.progress: Json = {}
        self.ended = Fault(None, _CRASHED, _HINT)

    def run(self, task: tuple[Any, ...]) -> tuple[str, Any]:
        """Gives "result" or "error", and that object. Raises InputError if the process ends first."""
        assert self.process.stdin and self.process.stdout
        timer = threading.Timer(MOST_SECONDS, self.stop, [Fault(None, _OVERDUE, _HINT)])
        timer.daemon, self.progress = True, {}
        timer.start()
        try:
            self.process.stdin.write(pickle.dumps(task))
            self.process.stdin.flush()
            while (message := pickle.load(self.process.stdout))[0] == "progress":
                self.progress = message[1]
            return message[0], message[1]
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            raise InputError(self.ended) from None
        finally:
            timer.cancel()

    def stop(self, reason: Fault) -> None:
        self.ended = reason
        self.process.kill()

    def close(self) -> None:
        with suppress(OSError), self.process:
            self.process.kill()


_idle: list[_Worker] = []
_busy: dict[str, _Worker] = {}  # by the name that the page gave the job
_lock = threading.Lock()


@atexit.register
def _close_idle_workers() -> None:
    for worker in _idle:
        worker.close()


def _take_worker() -> _Worker:
    with _lock:
        while _idle:
            if (worker := _idle.pop()).process.poll() is None:
                return worker
            worker.close()
    return _Worker()


def in_worker(function: Callable[[Json], T], data: Json) -> T:
    """The same as function(data). The page can follow and stop it by the name in the request's `job`."""
    job, worker = field(data, "job", str), _take_worker()
    settings = {key: current_app.config[key] for key in ("LIBRARY", "WORKSPACE")}
    _busy[job] = worker
    try:
        kind, outcome = worker.run((function, data, settings))
    finally:
        _busy.pop(job, None)
    with _lock:
        _idle.append(worker)
        if len(_idle) > MOST_IDLE:
            _idle.pop(0).close()
    if kind == "error":
        raise outcome
    result: T = outcome
    return result


def _job(name: str) -> _Worker | None:
    return _busy.get(name) if name else None


@routes.get("/job")
def progress() -> Json:
    """Its `stage`, and how many parts of the `total` are `done`. It is empty until the job has reported any."""
    worker = _job(request.args.get("job", ""))
    return worker.progress if worker else {}


@routes.post("/job/stop")
def stop() -> Json:
    if worker := _job(field(body(), "job", str)):
        worker.stop(Fault(None, "You stopped the reading of this file."))
    return {}


def _serve() -> None:
    """The worker's side. It ends when the server closes its input, which also happens if the server is killed."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must not get among the answers
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in the terminal is for the server
    with suppress(ImportError, OSError, ValueError):  # Windows has no such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))

    def send(kind: str, content: object) -> None:
        try:
            answers.write(pickle.dumps((kind, content)))
            answers.flush()
        except OSError:
            os._exit(0)  # the server is gone

    def report(stage: str, done: int, total: int) -> None:
        send("progress", {"stage": stage, "done": done, "total": total})

    app = Flask(__name__, static_folder=None)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]  # it is a buffered pipe
        function, data, settings = pickle.load(sys.stdin.buffer)
        app.config.update(settings)
        try:
            with app.app_context(), reporting(report):
                send("result", function(data))
        except (RfexemptError, HTTPException, OSError) as error:
            send("error", error)
        except Exception:
            traceback.print_exc()
            send("error", InputError(Fault(None, _CRASHED, _HINT)))


if __name__ == "__main__":
    _serve()
