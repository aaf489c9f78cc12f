"""Telling at little cost that data meets a JSON Schema.

Importing and running jsonschema takes a third of a whole command. So it is kept for the documents that do not plainly
conform, where it has the last word and says what is wrong.
"""

import re
from collections.abc import Callable
from typing import Any

_TYPES = {dict: "object", list: "array", str: "string", float: "number", bool: "boolean", type(None): "null"}
_FOR_READERS = {"$schema", "$defs", "title", "description", "examples", "then", "else"}


class _Unknown(Exception):
    """The schema asks for something that is not checked here."""


def plainly_conforms(data: Any, schema: dict[str, Any]) -> bool:
    """False if it does not conform, or if that cannot be told. Every number in the data is a float."""
    try:
        return _Checker(schema).meets(data, schema)
    except _Unknown:
        return False


def _same(one: Any, other: Any) -> bool:
    if isinstance(other, list | dict):
        raise _Unknown
    return bool(one == other) and isinstance(one, bool) == isinstance(other, bool)


def _is_of(data: Any, wanted: str | list[str]) -> bool:
    kinds = [wanted] if isinstance(wanted, str) else wanted
    return _TYPES[type(data)] in kinds or ("integer" in kinds and type(data) is float and data.is_integer())


def _all_differ(items: list[Any]) -> bool:
    if not all(isinstance(each, str) for each in items):
        raise _Unknown
    return len(set(items)) == len(items)


# Each keyword with the type of data that it is about, if only one, and whether such data meets it.
_SIMPLE: dict[str, tuple[type | None, Callable[[Any, Any], Any]]] = {
    "type": (None, _is_of),
    "const": (None, _same),
    "enum": (None, lambda data, allowed: any(_same(data, each) for each in allowed)),
    "minimum": (float, lambda data, least: data >= least),
    "maximum": (float, lambda data, most: data <= most),
    "minLength": (str, lambda data, least: len(data) >= least),
    "pattern": (str, lambda data, pattern: re.search(pattern, data)),
    "minItems": (list, lambda data, least: len(data) >= least),
    "maxItems": (list, lambda data, most: len(data) <= most),
    "uniqueItems": (list, lambda data, wanted: not wanted or _all_differ(data)),
    "minProperties": (dict, lambda data, least: len(data) >= least),
    "required": (dict, lambda data, keys: all(key in data for key in keys)),
    "dependentRequired": (dict, lambda data, needs: all(k in data for key in data for k in needs.get(key, ()))),
}


class _Checker:
    def __init__(self, root: dict[str, Any]) -> None:
        self.root = root

    def meets(self, data: Any, schema: dict[str, Any] | bool) -> bool:
        if isinstance(schema, bool):
            return schema
        if "patternProperties" in schema or "prefixItems" in schema:  # they change what other keywords mean
            raise _Unknown
        for keyword, wanted in schema.items():
            if keyword in _SIMPLE:
                kind, holds = _SIMPLE[keyword]
                if (kind is None or type(data) is kind) and not holds(data, wanted):
                    return False
            elif keyword not in _FOR_READERS and not self._nested(data, keyword, wanted, schema):
                return False
        return True

    def _nested(self, data: Any, keyword: str, wanted: Any, schema: dict[str, Any]) -> bool:
        entries = data.items() if type(data) is dict else ()
        match keyword:
            case "properties":
                return all(self.meets(value, wanted[key]) for key, value in entries if key in wanted)
            case "additionalProperties":
                known = schema.get("properties", ())
                return all(self.meets(value, wanted) for key, value in entries if key not in known)
            case "propertyNames":
                return all(self.meets(key, wanted) for key, _ in entries)
            case "items":
                return type(data) is not list or all(self.meets(item, wanted) for item in data)
            case "if":
                return self.meets(data, schema.get("then" if self.meets(data, wanted) else "else", True))
            case "not":
                return not self.meets(data, wanted)
            case "$ref" if (name := wanted.removeprefix("#/$defs/")) in self.root.get("$defs", ()):
                return self.meets(data, self.root["$defs"][name])
        raise _Unknown
