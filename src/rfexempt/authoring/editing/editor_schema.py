"""The schema that an editor needs for an amendment: that of a rule file, with every field optional."""

import json
from typing import Any

from rfexempt.language.schema import schema_of

_DEMANDS = ("required", "dependentRequired", "minProperties")


def amendment_schema() -> bytes:
    rules, own = schema_of("rules"), schema_of("amendment")
    schema = _relaxed(rules)
    schema |= {"title": own["title"], "description": "What differs from the rule set that it amends."}
    schema["properties"] |= own["properties"]
    kinds = schema["$defs"]
    cited = rules["properties"]["citations"]["additionalProperties"]["properties"]
    before = {"description": "The id of the entry that this one is tried before.", "type": "string"}
    kinds["input"]["properties"] |= cited
    kinds["route"]["properties"] |= cited | {"before": before}
    replace = {"description": "True if these cells or bands take the place of all the old ones.", "type": "boolean"}
    # Without "bands" or "cells" an editor cannot tell which kind of table is amended.
    fields = kinds.pop("bands")["properties"] | kinds.pop("grid")["properties"] | {"replace": replace}
    row = {"description": "The whole row as a list, {COLUMN: CELL} for some of its cells, or null to remove it."}
    fields["cells"]["additionalProperties"] = row | {"type": ["array", "object", "null"]}
    kinds["table"] = {"description": kinds["table"]["description"], "additionalProperties": False, "properties": fields}
    return f"{json.dumps(schema, indent=2, ensure_ascii=False)}\n".encode()


def _relaxed(schema: Any, is_field: bool = False) -> Any:
    """The schema with nothing required. A field may also be null, which is how an amendment removes it."""
    if not isinstance(schema, dict):
        return schema
    relaxed: dict[str, Any] = {}
    for key, part in schema.items():
        if key in ("properties", "$defs"):
            relaxed[key] = {name: _relaxed(each, key == "properties") for name, each in part.items()}
        elif key == "type" and is_field:
            relaxed[key] = [*([part] if isinstance(part, str) else part), "null"]
        elif key not in _DEMANDS:
            relaxed[key] = part if key in ("if", "not") else _relaxed(part)
    return relaxed
