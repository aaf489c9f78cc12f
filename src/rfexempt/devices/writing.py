"""Writing a device as a device file."""

import json
import re
from collections.abc import Iterable

from rfexempt.engine.device import Device, Group

_PLAIN = re.compile(r"[-+<]?\w[\w.+\-±/%@~()]*(#\w+)?( [\w.+\-±/%~()<]+)*")
_NOT_TEXT = re.compile(r"(?i)true|false|null|yes|no|on|off|[-+]?[\d_.-]+(e[-+]?\d+)?|0[xob]\w+")
_UNSAFE = re.compile("[\x7f-\xa0\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]")


def device_yaml(device: Device, rules: str) -> str:
    """A device file that reads back as the same device, with every input as it was typed. `rules` may be empty."""
    lines = ["format: 1"]
    if details := [(key, text) for key, text in device.details if text]:
        lines += ["device:", *(f"  {line}" for line in _pairs(details))]
    if rules:
        lines.append(f"rules: {_scalar(rules)}")
    lines.append("transmitters:")
    for each in device.transmitters:
        pairs = [("name", each.name), *([("antenna", each.antenna)] if each.antenna else [])]
        pairs += [(entry.key, entry.text) for entry in each.entries]
        lines += _item(_pairs([*pairs, *([("note", each.note)] if each.note else [])]))
    if device.simultaneous is not None:
        lines.append("simultaneous:" if device.simultaneous else "simultaneous: []")
        lines += [line for group in device.simultaneous for line in _group(group)]
    return "\n".join(lines) + "\n"


def _group(group: Group) -> list[str]:
    antennas = f"[{', '.join(_scalar(entry.text) for entry in group.antennas)}]"
    inputs = _pairs((entry.key, entry.text) for entry in group.entries)
    return _item([f"antennas: {antennas}", *inputs] if inputs else [antennas])


def _item(lines: list[str]) -> list[str]:
    return [f"  {' ' if index else '-'} {line}" for index, line in enumerate(lines)]


def _pairs(pairs: Iterable[tuple[str, str]]) -> list[str]:
    return [f"{_scalar(key)}: {_scalar(text)}" for key, text in pairs]


def _scalar(text: str) -> str:
    """Quoted wherever an editor's YAML reader, or ours, would take it for anything but this text."""
    if _PLAIN.fullmatch(text) and not _NOT_TEXT.fullmatch(text):
        return text
    quoted = json.dumps(text.encode(errors="replace").decode(), ensure_ascii=False)
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", quoted)
