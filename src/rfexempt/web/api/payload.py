"""Reading a request's JSON without trusting its shape."""

import base64
from collections.abc import Sequence
from typing import Any, TypeVar

from flask import abort, current_app, request

from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, named_place

Json = dict[str, Any]
T = TypeVar("T")


def shaped(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind):
        abort(400, f'The request\'s "{what}" is missing or is of the wrong kind.')
    return value


def field(data: Json, key: str, kind: type[T]) -> T:
    """A field that is left out is empty."""
    return kind() if data.get(key) is None else shaped(data[key], kind, key)


def texts(value: object, what: str) -> dict[str, str]:
    return {key: shaped(text, str, what) for key, text in shaped(value, dict, what).items()}


def words(data: Json, key: str) -> list[str]:
    return [shaped(each, str, key) for each in field(data, key, list)]


def objects(data: Json, key: str) -> list[Json]:
    return [shaped(each, dict, key) for each in field(data, key, list)]


def one_line(data: Json, key: str) -> str:
    return " ".join(field(data, key, str).split())


def chosen(data: Json, key: str, among: Sequence[T]) -> T:
    """The one at the index that a field gives, or else the first."""
    if not 0 <= (index := field(data, key, int)) < len(among):
        abort(404, f'There is nothing at the request\'s "{key}".')
    return among[index]


def body() -> Json:
    try:
        data = request.get_json()
        current_app.json.dumps(data, ensure_ascii=False).encode()
    except (RecursionError, UnicodeError):
        abort(400, "The request is nested too deeply, or holds text that is not valid Unicode.")
    return shaped(data, dict, "body")


def upload(data: Json) -> tuple[bytes, str]:
    """The content and name of a file, or of pasted text."""
    name = field(data, "name", str) or "Pasted cells"
    try:
        content = base64.b64decode(data["base64"], validate=True) if "base64" in data else None
    except (ValueError, TypeError):
        abort(400, "The file did not arrive whole.")
    content = field(data, "text", str).encode() if content is None else content
    if len(content) > limits.FILE_BYTES:
        raise InputError(Fault(named_place(name), too_large()))
    return content, name


def too_large() -> str:
    return f"This is larger than the limit of {limits.FILE_BYTES // limits.MEGABYTE} MB."


def file_json(name: str, content: bytes, warnings: Sequence[str] = ()) -> Json:
    return {"name": name, "base64": base64.b64encode(content).decode(), "warnings": list(warnings)}
