"""Writing a rule set's id and hash into a device file, and changing no other byte."""

import codecs
import re

from rfexempt.engine.device import Device
from rfexempt.language.yaml_nodes import Map, Text, as_data, parse_document
from rfexempt.rulesets.catalog import Folders, find_homes, load_ruleset
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault, InputError, Place, Source, listed, named_place
from rfexempt.support.files import WINDOWS_CODE_PAGE, decode, marked_encoding

_LINE_END = re.compile("\r+\n|\r|\n")
_SURROGATE = re.compile(r"\\ud[89a-f][0-9a-f]{2}", re.IGNORECASE)


def ruleset_to_pin(device: Device, rules: str | None, update: bool, rules_dir: Folders = None) -> RuleSet:
    """A hash that the file holds stands, unless `update` is set or `rules` names another rule set."""
    own = device.rules.partition("#")[0].strip().lower()
    if not rules and not own:
        hint = f"give --rules with one of {listed(find_homes(rules_dir), 'or')}"
        raise InputError(Fault(device.place, "no rule set is named", hint))
    if rules and (update or rules.strip().lower() != own):
        return load_ruleset(rules, rules_dir, place=named_place("--rules"))
    return load_ruleset(own if update else device.rules, rules_dir, place=device.rules_place)


def with_pin(data: bytes, name: str, pin: str, encoding: str | None = None) -> bytes:
    """The device file with `pin` as its "rules", in its own encoding. Raises InputError."""
    source, assumed = decode(data, name, encoding)
    codec = _exact_codec(data, WINDOWS_CODE_PAGE if assumed else encoding)
    text = data.decode(codec)
    pinned = _edited(text, _document(source), pin).encode(codec)
    try:
        wanted = as_data(_document(source)) | {"rules": pin}
        sound = text.encode(codec) == data and as_data(_document(decode(pinned, name, encoding)[0])) == wanted
    except InputError:
        sound = False
    if not sound:
        message = "cannot be pinned without changing something else"
        raise InputError(Fault(Place(source), message, f'write "rules: {pin}" in it yourself'))
    return pinned


def _exact_codec(data: bytes, encoding: str | None) -> str:
    """One that keeps the byte order, and the mark as a character."""
    codec = codecs.lookup(marked_encoding(data) or encoding or "utf-8").name.removesuffix("-sig")
    if codec in ("utf-16", "utf-32"):
        return f"{codec}-{'le' if data.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return codec


def _document(source: Source) -> Map:
    # The parser joins JSON's surrogate escapes, which would shift the columns after them.
    document = parse_document(Source(source.name, _SURROGATE.sub(lambda m: f"_{m[0][1:]}", source.text)), [])
    if not isinstance(document, Map) or not document:
        raise InputError(Fault(Place(source), "is not a device file"))
    return document


def _edited(text: str, document: Map, pin: str) -> str:
    starts = [len(text) - len(text.lstrip("\ufeff")), *(end.end() for end in _LINE_END.finditer(text))]

    def offset(place: Place) -> int:
        return starts[place.line - 1] + place.column - 1

    braces = text[offset(document.place)] == "{"
    written = f'"{pin}"' if braces else pin
    old = document.get("rules")
    if not isinstance(old, Text):
        first = document.key_place(next(iter(document)))
        at, indent = offset(first), text[starts[first.line - 1] : offset(first)]
        line_end = found[0] if (found := _LINE_END.search(text)) else "\n"
        entry = f'"rules": {written},' if braces else f"rules: {written}"
        return text[:at] + entry + (" " if indent.strip() else line_end + indent) + text[at:]
    at = offset(old.place)
    if not old and not old.style:
        at = text.find(":", offset(document.key_place("rules"))) + 1
        return f"{text[:at]} {written}{text[at:]}"
    if old.style in ("'", '"') and text[at] == old.style:
        return text[: at + 1] + pin + text[text.index(old.style, at + 1) :]
    if (at := text.replace("\xa0", " ").find(old.strip(), at)) < 0:
        return text
    return text[:at] + (pin if old.style else written) + text[at + len(old.strip()) :]
