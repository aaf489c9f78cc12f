"""The Flask application. Its routes serve the workbench's own page and are no public interface."""

from pathlib import Path

from flask import Flask, Response, abort
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from rfexempt.support.errors import Fault, RfexemptError
from rfexempt.web.api import guards, worker
from rfexempt.web.api.faults import faults_json, refusal_json
from rfexempt.web.api.payload import Json, too_large
from rfexempt.web.documents import audit, reading, review
from rfexempt.web.library import Library
from rfexempt.web.products import history, storage, unsaved
from rfexempt.web.results import downloads, headroom, lab, verdicts
from rfexempt.web.rule_editor import drafts, forms, provisions
from rfexempt.web.rule_editor import history as rule_history
from rfexempt.web.workspace import Workspace

# Stated here because Windows takes a file's type from its registry, where ".js" is often plain text.
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_ROUTE_MODULES = (
    *(worker, reading, audit, review),
    *(storage, history, unsaved),
    *(verdicts, headroom, downloads, lab),
    *(provisions, drafts, forms, rule_history),
)


def _refused(error: RfexemptError) -> tuple[Json, int]:
    return refusal_json(error), 422


def _failed(error: HTTPException) -> tuple[Json, int]:
    message = too_large() if isinstance(error, RequestEntityTooLarge) else error.description or error.name
    return {"faults": faults_json([Fault(None, message)])}, error.code or 500


def _unreadable(error: OSError) -> tuple[Json, int]:
    return _refused(RfexemptError(Fault(None, f"{error.filename or 'A file'}: {error.strerror or error}")))


def create_app(rules_dir: Path | None = None, workspace: Workspace | None = None) -> Flask:
    """Without `rules_dir` no rules can be written, and without `workspace` no products."""
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=guards.REQUEST_BYTES, LIBRARY=Library(rules_dir), WORKSPACE=workspace)
    app.json.sort_keys = False  # type: ignore[attr-defined]  # cells and files keep their order
    app.before_request(guards.refuse_foreign)
    app.after_request(guards.add_headers)
    app.register_error_handler(RfexemptError, _refused)
    app.register_error_handler(HTTPException, _failed)
    app.register_error_handler(OSError, _unreadable)
    for module in _ROUTE_MODULES:
        app.register_blueprint(module.routes, url_prefix="/api")
    static = Path(__file__).parent / "static"
    files = {path.relative_to(static).as_posix(): path for path in static.rglob("*") if path.suffix in _TYPES}

    @app.get("/")
    @app.get("/static/<path:name>")
    def page(name: str = "index.html") -> Response:
        if name not in files:
            abort(404)
        return Response(files[name].read_bytes(), mimetype=_TYPES[files[name].suffix])

    return app
