"""Writing rule sets' ids and hashes into a device file, and changing no other byte."""

import codecs
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any

from rfexempt.engine.device import Device, parse_markets
from rfexempt.language.yaml_editing import Figure, with_first_key, with_item, with_value, without_item, written_at
from rfexempt.language.yaml_nodes import as_data, parse_document
from rfexempt.rulesets.catalog import Folders, find_homes, load_ruleset
from rfexempt.rulesets.markets import load_markets
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError, Source, listed, named_place
from rfexempt.support.files import decode, encoding_of

_DIGITS = 12
_CHARACTER = re.compile("\r+\n|.", re.DOTALL)  # a line end of any kind is one character of a Source


def id_of(pin: str) -> str:
    return pin.partition("#")[0].strip().lower()


def pins_for(device: Device, rules: Sequence[str], update: bool, rules_dir: Folders = None) -> list[list[str]]:
    """The pins of each market that `rules` names, or else the device. Raises InputError or RuleError.

    A hash that the file holds stands, unless `update` is set or `rules` gives another.
    """
    named = parse_markets(rules)
    if not named and not device.markets:
        hint = f"give --rules with one of {listed(find_homes(rules_dir), 'or')}"
        raise InputError(Fault(device.place, "no rule set is named", hint))
    held = {id_of(pin): pin for market in device.markets for pin in market}
    if named:
        wanted = [[pin if update or "#" in pin else held.get(id_of(pin), pin) for pin in market] for market in named]
    else:
        wanted = [[id_of(pin) if update else pin for pin in market] for market in device.markets]
    loaded = load_markets(wanted, rules_dir, named_place("--rules") if named else device.rules_place)

    def digits(pin: str) -> int:
        """A hash that was given with more digits keeps them."""
        return max(_DIGITS, *(len(each.partition("#")[2].strip()) for each in (pin, held.get(id_of(pin), ""))))

    return [
        [f"{ruleset.id}#{ruleset.sha256[: digits(pin)]}" for pin, ruleset in zip(pins, rulesets, strict=True)]
        for pins, rulesets in zip(wanted, loaded, strict=True)
    ]


def successor(pin: str, rules_dir: Folders = None) -> str:
    """If the pinned content is known to be superseded, the pin of the corrected rules."""
    try:
        pinned, current = load_ruleset(pin, rules_dir), load_ruleset(id_of(pin), rules_dir)
    except RfexemptError:
        return ""
    return "" if pinned.sha256 == current.sha256 else current.pin


def with_pin(data: bytes, name: str, pins: str | Sequence[str], encoding: str | None = None) -> bytes:
    """The device file with `pins`, a text for each market, as its "rules". Raises InputError."""
    texts = [pins] if isinstance(pins, str) else list(pins)
    source, codec = decode(data, name, encoding)[0], _exact_codec(data, name, encoding)
    old = _content(source)
    with suppress(RfexemptError):
        pinned = _spliced(data, codec, source.text, _with_rules(source, old.get("rules"), texts).text)
        new = _content(decode(pinned, name, codec)[0])
        written = new.get("rules")
        markets = parse_markets(map(str, written if isinstance(written, list) else [written]))
        if new == old | {"rules": written} and markets == parse_markets(texts):
            return pinned
    entry = texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"
    message = "cannot be pinned without changing something else"
    raise InputError(Fault(Place(source), message, f'write "rules: {entry}" in it yourself'))


def _with_rules(source: Source, old: object, markets: Sequence[str]) -> Source:
    """The items of a list are matched by their family, so that a comment stays with its market."""
    if not isinstance(old, list) or not old:
        value = _with_own_or(markets[0], old) if len(markets) == 1 else list(map(Figure, markets))
        if written_at(source, ["rules"]) is None:
            return with_first_key(source, "rules", value)
        return with_value(source, ["rules"], value)
    was, now = ([str(each).partition("@")[0].strip().lower() for each in texts] for texts in (old, markets))
    for _, start, end, new_start, new_end in reversed(SequenceMatcher(None, was, now).get_opcodes()):
        new = markets[new_start:new_end]
        for at, market in enumerate(new, start):
            if at < end:
                source = with_value(source, ["rules", at], _with_own_or(market, old[at]))
            else:
                source = with_item(source, ["rules"], Figure(market), at)
        for at in reversed(range(start + len(new), end)):
            source = without_item(source, ["rules"], at)
    return source


def _with_own_or(market: str, old: object) -> Figure:
    """The market's text, with "or" spelt as the file has it."""
    spelt = re.search(r"(?i)(?<=\s)or(?=\s)", str(old))
    return Figure(market.replace(" or ", f" {spelt[0]} ") if spelt else market)


def _spliced(data: bytes, codec: str, old: str, new: str) -> bytes:
    """The file's bytes, changed only where the text `new` differs from its text `old`.

    Encoding the whole text again would lose its line ends, and some code pages have two ways to write a character.
    """
    typed = data.decode(codec)
    mark = len(typed) - len(typed.lstrip("\ufeff"))
    offsets = [*(each.start() for each in _CHARACTER.finditer(typed, mark)), len(typed)]
    line_end = found[0] if (found := re.search("\r+\n|\r|\n", typed)) else "\n"
    head = _same_start(old, new)
    tail = _same_start(old[head:][::-1], new[head:][::-1])
    old, new = old[head : len(old) - tail], new[head : len(new) - tail]
    for action, start, end, new_start, new_end in reversed(SequenceMatcher(None, old, new, False).get_opcodes()):
        if action != "equal":
            first, last = (len(typed[: offsets[head + at]].encode(codec, "replace")) for at in (start, end))
            data = data[:first] + new[new_start:new_end].replace("\n", line_end).encode(codec, "replace") + data[last:]
    return data


def _same_start(one: str, other: str) -> int:
    """How many characters two texts share before they differ."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((at for at, (ours, theirs) in pairs if ours != theirs), min(len(one), len(other)))


def _exact_codec(data: bytes, name: str, encoding: str | None) -> str:
    """A codec that keeps the file's byte order, and reads its byte order mark as a character."""
    codec = codecs.lookup(encoding_of(io.BytesIO(data), name, encoding).codec).name.removesuffix("-sig")
    if codec in ("utf-16", "utf-32"):
        return f"{codec}-{'le' if data.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return codec


def _content(source: Source) -> dict[str, Any]:
    content = as_data(parse_document(source, []))
    if not isinstance(content, dict) or not content:
        raise InputError(Fault(Place(source), "is not a device file"))
    return content
