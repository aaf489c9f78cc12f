"""Writing a device as a device file."""

import json
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, replace
from pathlib import PurePath
from typing import Any

from rfexempt.engine.device import Device, Entry, Group, market_texts
from rfexempt.support.errors import Source
from rfexempt.support.provisional import SourceFigure

_PLAIN = re.compile(r"[-+<]?\w[\w.+\-±/%@~()]*(#\w+)?( [\w.+\-±/%@~()<]+(#\w+)?)*")
_NOT_TEXT = re.compile(r"(?i)true|false|null|yes|no|on|off|[-+]?[\d_.-]+(e[-+]?\d+)?|0[xob]\w+")
_UNSAFE = re.compile("[\x7f-\xa0\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]")


def device_yaml(device: Device, rules: str | Sequence[str] | None = None) -> str:
    """A device file that reads back as the same device, with every input as it was typed.

    `rules`, one text for each market, replaces the device's own. It may be empty.
    """
    lines = ["format: 1"]
    if details := [(key, text) for key, text in device.details if text]:
        lines += ["device:", *(f"  {line}" for line in _pairs(details))]
    if device.revision_history:
        lines += ["revision_history:", *(f"  - {yaml_flow(asdict(each))}" for each in device.revision_history)]
    markets = market_texts(device.markets) if rules is None else [rules] if isinstance(rules, str) else rules
    if len(markets) > 1:
        lines += ["rules:", *(f"  - {yaml_scalar(each)}" for each in markets)]
    elif any(markets):
        lines.append(f"rules: {yaml_scalar(markets[0])}")
    if device.options:
        lines += ["options:", *(f"  {line}" for line in _inputs(device.options))]
    if device.answers:
        lines += ["answers:", *(f"  - {yaml_scalar(each)}" for each in device.answers)]
    lines.append("transmitters:")
    for each in device.transmitters:
        names = _pairs([("name", each.name), *([("antenna", each.antenna)] if each.antenna else [])])
        sold_in = [f"markets: [{', '.join(map(yaml_scalar, each.markets))}]"] if each.markets else []
        note = _pairs([("note", each.note)] if each.note else [])
        lines += _item([*names, *sold_in, *_inputs(each.entries), *note])
    if device.simultaneous is not None:
        lines.append("simultaneous:" if device.simultaneous else "simultaneous: []")
        lines += [line for group in device.simultaneous for line in _group(group)]
    if source := source_data(device):
        lines += ["source:", *(f"  {line}" for key, value in source.items() for line in _source_lines(key, value))]
    return "\n".join(lines) + "\n"


def source_figures(device: Device) -> tuple[SourceFigure, ...]:
    """Where each input stands in the source document.

    A device that was just read knows this from its entries. One that was stored since has it in its `source`.
    """
    if device.source is None:
        return ()
    document = Source(PurePath(device.source.name).name)
    return device.source.figures or tuple(
        SourceFigure(each.name, e.key, e.text, str(replace(e.place, source=document)), e.position, e.assumed)
        for each in device.transmitters
        for e in each.entries
        if e.assumed or e.place.source.name.endswith(document.name)
    )


def source_data(device: Device) -> dict[str, Any] | None:
    """The device's source document as plain data, as device files and records keep it. Empty lists are left out."""
    if (source := device.source) is None:
        return None
    lists = {
        "unread": [asdict(each) for each in source.unread],
        "slips": list(source.slips),
        "figures": [
            {key: text for key, text in asdict(each).items() if text or key == "text"}
            for each in source_figures(device)
        ],
    }
    facts = {"name": source.name, "sha256": source.sha256, "proved": source.proved, "reviewed_by": source.reviewed_by}
    return facts | {key: items for key, items in lists.items() if items}


def _source_lines(key: str, value: Any) -> list[str]:
    if isinstance(value, list):
        return [
            f"{key}:",
            *(f"  - {yaml_flow(each) if isinstance(each, dict) else yaml_scalar(each)}" for each in value),
        ]
    return [f"{key}: {yaml_scalar(value)}"]


def yaml_flow(fields: dict[str, str]) -> str:
    return "{" + ", ".join(_pairs(fields.items())) + "}"


def _group(group: Group) -> list[str]:
    antennas = f"[{', '.join(yaml_scalar(entry.text) for entry in group.antennas)}]"
    inputs = _inputs(group.entries)
    return _item([f"antennas: {antennas}", *inputs] if inputs else [antennas])


def _inputs(entries: Sequence[Entry]) -> list[str]:
    return [f"{yaml_scalar(key)}: {text}" for key, text in _by_key(entries, yaml_scalar).items()]


def typed_inputs(entries: Sequence[Entry]) -> dict[str, str]:
    """One text for each key, as a cell or --set would hold it. devices.settings.typed_entries reads it back."""
    return _by_key(entries, str)


def _by_key(entries: Sequence[Entry], plain: Callable[[str], str]) -> dict[str, str]:
    def by_position(key: str) -> str:
        return yaml_flow({each.position: each.text for each in entries if each.key == key})

    return {each.key: by_position(each.key) if each.position else plain(each.text) for each in entries}


def _item(lines: list[str]) -> list[str]:
    return [f"  {' ' if index else '-'} {line}" for index, line in enumerate(lines)]


def _pairs(pairs: Iterable[tuple[str, str]]) -> list[str]:
    return [f"{yaml_scalar(key)}: {yaml_scalar(text)}" for key, text in pairs]


def yaml_scalar(text: str | bool | None) -> str:
    """A text is quoted wherever an editor's YAML reader, or ours, would take it for anything else."""
    if not isinstance(text, str):
        return json.dumps(text)
    if _PLAIN.fullmatch(text) and not _NOT_TEXT.fullmatch(text):
        return text
    quoted = json.dumps(text.encode(errors="replace").decode(), ensure_ascii=False)
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", quoted)
