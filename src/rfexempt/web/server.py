"""Listening, on loopback only."""

import logging
import socket
from pathlib import Path
from typing import Any

from waitress.server import create_server

from rfexempt.support.errors import Fault, InputError, named_place
from rfexempt.web.api.guards import LOOPBACK, REQUEST_BYTES
from rfexempt.web.app import create_app
from rfexempt.web.workspace import Workspace
from rfexempt.web.workspace.documents import forget_old_uploads

# A browser keeps work under the page's address, so the port stays the same from day to day where it can.
USUAL_PORT = 8447


def _bound(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError:
        if port is None:
            return _bound(0)
        message = f"port {port} is in use, or is not yours to use"
        raise InputError(Fault(named_place("--port"), message, "choose another, or leave --port out")) from None


def listen(port: int | None, rules_dir: Path, workspace: Workspace) -> tuple[Any, str]:
    """A server that is ready to `run()`, and its address."""
    listener = _bound(port)
    forget_old_uploads(workspace)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # requests that wait their turn are no news
    # A little over the application's cap, so that a file just too large gets its message and not a broken connection.
    server = create_server(
        create_app(rules_dir, workspace), sockets=[listener], max_request_body_size=2 * REQUEST_BYTES, threads=12
    )
    return server, f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
