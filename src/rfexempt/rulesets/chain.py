"""The files of a rule set, cut into its amendments and the set that they rest on.

A rule set's own files come first, each run of them led by its ruleset.yaml, and then those of its base.
"""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from rfexempt.language.yaml_nodes import Map, Text, parse_document
from rfexempt.support.errors import Fault, InputError, Place, RuleError, Source

MAIN_FILE = "ruleset.yaml"
ID_PATTERN = r"[a-z0-9][a-z0-9._-]{0,63}@[a-z0-9][a-z0-9._-]{0,63}"


class Pin(NamedTuple):
    """The base that an amendment names. `digits` are the start of its hash, and empty if it gives none."""

    id: str
    digits: str
    place: Place


class Layer(NamedTuple):
    """The files of one revision. The last layer of a chain amends nothing."""

    files: tuple[Source, ...]
    amends: Pin | None


def file_name(source: Source) -> str:
    """The name without its folders. Both kinds of slash count, since a record may come from another system."""
    return re.split(r"[/\\]", source.name)[-1]


@lru_cache(maxsize=64)
def base_of(main: Source) -> Pin | None:
    """What a ruleset.yaml amends. Raises RuleError if that cannot be told."""
    if "amends" not in main.text:
        return None
    try:
        document = parse_document(main, [])
    except InputError as error:
        raise RuleError(*error.faults) from None
    if not isinstance(document, Map) or "amends" not in document:
        return None
    written = document["amends"]
    match = isinstance(written, Text) and re.fullmatch(rf"({ID_PATTERN})(?:#([0-9a-f]{{12,64}}))?", written.lower())
    if not match:
        hint = 'write FAMILY@REVISION#HASH with 12 or more digits of the hash, as "rfexempt rules list" prints it'
        raise RuleError(Fault(written.place, '"amends" must name one rule set', hint, "schema"))
    # After a space, YAML takes the hash for a comment, and the base would not be pinned.
    if not match[2] and re.search(r"\s#\s*[0-9a-fA-F]{12,64}\s*$", written.place.excerpt):
        raise RuleError(Fault(written.place, "a space parts the hash from the id", "delete the space", "schema"))
    return Pin(match[1], match[2] or "", written.place)


def layers_of(files: Sequence[Source]) -> list[Layer]:
    """Cut a set's files into its revisions, from the latest amendment down to the base. Raises RuleError."""
    layers, rest = [], tuple(files)
    while pin := base_of(rest[0]):
        end = next((at for at in range(1, len(rest)) if file_name(rest[at]).lower() == MAIN_FILE), None)
        if end is None:
            raise RuleError(Fault(pin.place, f"the files of {pin.id} are missing"))
        layers.append(Layer(rest[:end], pin))
        rest = rest[end:]
    return [*layers, Layer(rest, None)]


@lru_cache(maxsize=16)
def revisions_of(ruleset_id: str, files: tuple[Source, ...]) -> Mapping[str, str]:
    """The id of the revision that brought each file, by the file's name. It is empty for a set that amends none."""
    found: dict[str, str] = {}
    if base_of(files[0]):
        for layer in layers_of(files):
            found |= dict.fromkeys((source.name for source in layer.files), ruleset_id)
            ruleset_id = layer.amends.id if layer.amends else ""
    return found


def own_names(files: Sequence[Source]) -> set[str]:
    """The names of the files in the set's own folder, without those that it includes or inherits."""
    own = layers_of(files)[0].files
    document = parse_document(own[0], [])
    included = document.get("include", ()) if isinstance(document, Map) else ()
    return {source.name for source in own[: max(1, len(own) - len(included))]}


def changed_base(pin: Pin, sha256: str) -> Fault:
    message = f"{pin.id} has changed since this amendment was written: it has the hash {sha256[:12]}, not {pin.digits}"
    hint = f'restore its files, or review the change and write "amends: {pin.id}#{sha256[:12]}"'
    return Fault(pin.place, message, hint, "pin-mismatch")
