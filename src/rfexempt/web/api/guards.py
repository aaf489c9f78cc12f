"""What keeps other sites, open in the same browser, away from the workbench."""

import re

from flask import Response, abort, request

from rfexempt.support import limits

LOOPBACK = "127.0.0.1"
REQUEST_BYTES = limits.FILE_BYTES * 3 // 2  # a file travels as base64

_OWN_HOST = re.compile(rf"({re.escape(LOOPBACK)}|localhost)(:[0-9]{{1,5}})?")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def refuse_foreign() -> None:
    """A foreign Host is how DNS rebinding looks. Only JSON is taken, because no form on another site can send it."""
    host = request.headers.get("Host", "").lower()
    if not _OWN_HOST.fullmatch(host):
        abort(403, f"The workbench answers only at {LOOPBACK} or localhost.")
    foreign_origin = request.headers.get("Origin", f"http://{host}") != f"http://{host}"
    foreign_site = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
    followed_link = request.method == "GET" and request.path == "/"
    if foreign_origin or (foreign_site and not followed_link):
        abort(403, "The workbench takes requests only from its own page.")
    if request.method == "POST" and not request.is_json:
        abort(415, "The workbench takes only JSON.")


def add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
