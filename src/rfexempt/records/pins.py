"""Writing rule sets' ids and hashes into a device file, and changing no other byte."""

import codecs
import io
import re
from collections.abc import Sequence

from rfexempt.engine.assessment.markets import load_markets
from rfexempt.engine.device import Device, parse_markets
from rfexempt.language.yaml_nodes import Map, as_data, parse_document
from rfexempt.records.rules_entry import rules_edits
from rfexempt.rulesets.catalog import Folders, find_homes, load_ruleset
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError, Source, listed, named_place
from rfexempt.support.files import decode, encoding_of

_DIGITS = 12
_SURROGATE = re.compile(r"\\ud[89a-f][0-9a-f]{2}", re.IGNORECASE)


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
    text, document, pinned = data.decode(codec), _document(source), data
    # The bytes are spliced, since some code pages have two ways to write one character.
    for start, end, new in sorted(rules_edits(text, document, texts), reverse=True):
        before, through = (len(text[:at].encode(codec, "replace")) for at in (start, end))
        pinned = pinned[:before] + new.encode(codec, "replace") + pinned[through:]
    try:
        old, now = as_data(document), as_data(_document(decode(pinned, name, codec)[0]))
        written = now.get("rules")
        markets = parse_markets(map(str, written if isinstance(written, list) else [written]))
        sound = now == old | {"rules": written} and markets == parse_markets(texts)
    except InputError:
        sound = False
    if not sound:
        entry = texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"
        message = "cannot be pinned without changing something else"
        raise InputError(Fault(Place(source), message, f'write "rules: {entry}" in it yourself'))
    return pinned


def _exact_codec(data: bytes, name: str, encoding: str | None) -> str:
    """One that keeps the byte order, and the mark as a character."""
    codec = codecs.lookup(encoding_of(io.BytesIO(data), name, encoding).codec).name.removesuffix("-sig")
    if codec in ("utf-16", "utf-32"):
        return f"{codec}-{'le' if data.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return codec


def _document(source: Source) -> Map:
    # The parser joins JSON's surrogate escapes, which would shift the columns after them.
    document = parse_document(Source(source.name, _SURROGATE.sub(lambda m: f"_{m[0][1:]}", source.text)), [])
    if not isinstance(document, Map) or not document:
        raise InputError(Fault(Place(source), "is not a device file"))
    return document
