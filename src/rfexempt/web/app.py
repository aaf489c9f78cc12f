"""The Flask application. Its routes serve the workbench's own page and are no public interface."""

from pathlib import Path

from flask import Flask, Response, abort
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from rfexempt.support.errors import Fault, RfexemptError
from rfexempt.web import auditing, browsing, downloads, editing, guards, reading, verdicts
from rfexempt.web.payload import Json, too_large
from rfexempt.web.sheet import faults_json

# Stated here because Windows takes a file's type from its registry, where ".js" is often plain text.
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def _refused(error: RfexemptError) -> tuple[Json, int]:
    return {"faults": faults_json(error.faults)}, 422


def _failed(error: HTTPException) -> tuple[Json, int]:
    message = too_large() if isinstance(error, RequestEntityTooLarge) else error.description or error.name
    return {"faults": faults_json([Fault(None, message)])}, error.code or 500


def _unreadable(error: OSError) -> tuple[Json, int]:
    return _refused(RfexemptError(Fault(None, f"{error.filename or 'A file'}: {error.strerror or error}")))


def create_app(rules_dir: Path | None = None) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=guards.REQUEST_BYTES, RULES_DIR=rules_dir)
    app.json.sort_keys = False  # type: ignore[attr-defined]  # cells and files keep their order
    app.before_request(guards.refuse_foreign)
    app.after_request(guards.add_headers)
    app.register_error_handler(RfexemptError, _refused)
    app.register_error_handler(HTTPException, _failed)
    app.register_error_handler(OSError, _unreadable)
    for module in (auditing, browsing, downloads, editing, reading, verdicts):
        app.register_blueprint(module.routes, url_prefix="/api")
    files = {path.name: path for path in (Path(__file__).parent / "static").iterdir() if path.suffix in _TYPES}

    @app.get("/")
    @app.get("/static/<name>")
    def page(name: str = "index.html") -> Response:
        if name not in files:
            abort(404)
        return Response(files[name].read_bytes(), mimetype=_TYPES[files[name].suffix])

    return app
