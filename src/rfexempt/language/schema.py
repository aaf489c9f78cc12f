"""Checking a document against one of the JSON Schemas, with messages that point into the file."""

import json
import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from rfexempt.language.schema_precheck import plainly_conforms
from rfexempt.language.yaml_nodes import Map, Node, as_data
from rfexempt.support import limits
from rfexempt.support.errors import Fault, listed, nearest, suggest
from rfexempt.support.files import packaged

if TYPE_CHECKING:
    from jsonschema import Draft202012Validator, ValidationError

_TYPES = {
    "object": "a set of key: value lines",
    "array": "a list",
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "null": "empty",
}


class Breach(NamedTuple):
    """One way in which a document breaks its schema. `path` has the keys and indices that lead to the place.

    If the fault is an `unknown` key, `meant` is the known key that it is probably a misspelling of.
    """

    path: tuple[str | int, ...]
    fault: Fault
    unknown: bool = False
    meant: str = ""


@cache
def schema_of(name: str) -> dict[str, Any]:
    schema: dict[str, Any] = json.loads((packaged("schemas") / f"{name}.schema.json").read_bytes())
    return schema


def _part_of(name: str, definition: str) -> dict[str, Any]:
    schema = schema_of(name)
    return {"$defs": schema["$defs"], "$ref": f"#/$defs/{definition}"} if definition else schema


@cache
def validator(name: str, definition: str = "") -> "Draft202012Validator":
    from jsonschema import Draft202012Validator
    from referencing import Registry

    return Draft202012Validator(_part_of(name, definition), registry=Registry())  # so it never fetches a $ref


def schema_faults(name: str, document: Node, definition: str = "") -> list[Breach]:
    """Check against a whole schema, or one `definition` in it. The search stops at limits.FAULTS_SOUGHT."""
    data = as_data(document)
    if plainly_conforms(data, _part_of(name, definition)):
        return []
    errors = validator(name, definition).iter_errors(data)
    return list(islice((each for error in errors for each in _breaches(error, document)), limits.FAULTS_SOUGHT))


def unknown_key_hint(key: str, known: list[str]) -> str:
    if key[:1].isdigit():
        return "inside { } a comma ends the value: write a decimal point, or put the value in quotes"
    if ":" in key:
        return "put a space after the colon"
    return suggest(key, known)


def describe(error: "ValidationError", subject: str) -> str:
    """What a value should have been, in plain words."""
    wanted: Any = error.validator_value
    match error.validator:
        case "type":
            kinds = listed([_TYPES[kind] for kind in ([wanted] if isinstance(wanted, str) else wanted)], "or")
            return f"{subject} has no value" if error.instance is None else f"{subject} must be {kinds}"
        case "enum":
            return f"{subject} must be {listed(map(str, wanted), 'or')}"
        case "const":
            return f"{subject} must be {wanted}, the only one that this release of rfexempt reads"
        case "minItems" | "minProperties" | "minLength":
            return f"{subject} is empty" if wanted == 1 else f"{subject} needs at least {wanted} entries"
        case "pattern" | "not":
            return f"{subject} is not in the form required"
        case "required":
            given: Any = error.instance
            return f"{subject} lacks {listed(json.dumps(key) for key in wanted if key not in given)}"
        case "uniqueItems":
            return f"{subject} lists something twice"
    return f"{subject}: {error.message[:200]}"


def _breaches(error: "ValidationError", document: Node) -> Iterator[Breach]:
    node: Any = document
    subject, owner = "the file", document.place
    for step in error.absolute_path:
        if isinstance(step, str):
            subject, owner = f'"{step}"', node.key_place(step)
        else:
            name = node[step].get("id") if isinstance(node[step], Map) else None
            subject = f'"{name}"' if isinstance(name, str) and name else f"entry {step + 1} of {subject}"
            owner = node[step].place
        node = node[step]
    schema: Any = error.schema
    wanted: Any = error.validator_value
    properties, path = schema.get("properties", {}), tuple(error.absolute_path)
    if error.validator == "additionalProperties":
        for key in (key for key in node if key not in properties):
            fault = Fault(key.place, f'unknown key "{key}"', unknown_key_hint(key, list(properties)), "schema")
            yield Breach((*path, key), fault, True, nearest(key, properties))
    elif error.validator in ("required", "dependentRequired"):
        needed = wanted if isinstance(wanted, list) else [k for key in wanted if key in node for k in wanted[key]]
        for key in (key for key in needed if key not in node):
            hint = _first_sentence(properties.get(key, {}))
            yield Breach((*path, key), Fault(owner, f'{subject} lacks "{key}"', hint, "schema"))
    elif "propertyNames" in error.absolute_schema_path and isinstance(node, Map):
        key = str(error.instance)
        fault = Fault(node.key_place(key), f'"{key}" cannot be used as a name', _first_sentence(schema), "schema")
        yield Breach((*path, key), fault)
    else:
        hint = suggest(node, map(str, wanted)) if error.validator == "enum" and isinstance(node, str) else ""
        place = owner if error.instance is None else node.place
        yield Breach(path, Fault(place, describe(error, subject), hint or _first_sentence(schema), "schema"))


def _first_sentence(schema: dict[str, Any]) -> str:
    return re.split(r"(?<=\.) (?=[A-Z])", str(schema.get("description", "")))[0]
