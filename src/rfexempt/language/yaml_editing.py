"""Changing one part of a YAML file by its position, so that the rest, comments included, stays as it was typed."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import yaml

from rfexempt.language.yaml_nodes import Text, parse_document
from rfexempt.support.errors import Fault, InputError, Place, RuleError, Source

_WIDTH = 120

# A key, or for a list the field and value by which an entry is known, as ("id", ID).
Step = str | tuple[str, str]


class Figure(str):
    """Text that is written without quotes if it can be, so that 5.0 is a number and keeps its last zero."""


def scalar(value: object) -> str:
    """As it can stand anywhere, inside brackets too. Any other str stays text, even if it looks like a number."""
    if not isinstance(value, str):
        return json.dumps(value)
    probe = Text(value)
    probe.style = ""
    plain = re.fullmatch(r"([\w(<≤≥~]|[-+.]\w)[\w .()+*/<>=@%±²-]*", value) and value == value.strip() != "<<"
    if plain and (isinstance(value, Figure) or isinstance(probe.data, str)):
        return value
    quote = "'" if '"' in value and "'" not in value and value.isprintable() else ""
    return f"'{value}'" if quote else "".join(map(_spelt, json.dumps(value, ensure_ascii=False)))


def _spelt(character: str) -> str:
    return character if character.isprintable() else f"\\U{ord(character):08x}"


def flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_key(key)}: {flow(each)}' for key, each in value.items())}}}"
    return f"[{', '.join(map(flow, value))}]" if isinstance(value, list | tuple) else scalar(value)


def _key(key: object) -> str:
    return scalar(Figure(key))


def _is_flat(value: Any) -> bool:
    parts = value.values() if isinstance(value, Mapping) else value if isinstance(value, list | tuple) else ()
    return not any(isinstance(each, Mapping | list | tuple) for each in parts)


def _lines(lead: str, value: Any, indent: int) -> Iterator[str]:
    """An entry of a block, where `lead` is its key and colon, or a dash."""
    line = f"{' ' * indent}{lead} {flow(value)}"
    fits = not isinstance(value, Mapping) or not value or (len(line) <= _WIDTH and indent > 0)
    if _is_flat(value) and fits:
        yield line
    elif isinstance(value, Mapping):
        inner = [each for key, part in value.items() for each in _lines(f"{_key(key)}:", part, indent + 2)]
        yield from (
            [f"{' ' * indent}- {inner[0].lstrip()}", *inner[1:]] if lead == "-" else [f"{' ' * indent}{lead}", *inner]
        )
    else:
        yield f"{' ' * indent}{lead}"
        yield from (each for part in value for each in _lines("-", part, indent + 2))


@lru_cache(maxsize=8)
def _root(source: Source) -> Any:
    try:
        parse_document(source, [])  # for its limits, and its messages
    except InputError as error:
        raise RuleError(*error.faults) from None
    text = source.text.replace("\xa0", " ")
    try:
        anchor = next((each for each in yaml.scan(text) if isinstance(each, yaml.AnchorToken)), None)
        root = next(each for each in yaml.compose_all(text, Loader=yaml.SafeLoader) if each.value != "")
    except yaml.YAMLError:
        raise _by_hand(source, 0, "its layout is unusual") from None
    if anchor:  # a change to what it marks would change each use of it
        raise _by_hand(source, anchor.start_mark.line + 1, f"it uses the anchor &{anchor.value}")
    return root


def _by_hand(source: Source, line: int, why: str) -> RuleError:
    return RuleError(
        Fault(Place(source, line), f"this file cannot be changed for you: {why}", "make the change by hand")
    )


def _same(one: str, other: str) -> bool:
    try:
        return float(one) == float(other)
    except ValueError:
        return one.split() == other.split()


def _child(node: Any, step: Step) -> tuple[Any, Any] | None:
    """The key, if it has one, and the value that a step leads to."""
    if isinstance(step, str):
        pairs = node.value if isinstance(node, yaml.MappingNode) else ()
        return next(((key, value) for key, value in pairs if _same(key.value, step)), None)
    for item in node.value if isinstance(node, yaml.SequenceNode) else ():
        if (found := _child(item, step[0])) and isinstance(found[1].value, str) and _same(found[1].value, step[1]):
            return None, item
    return None


def _end(node: Any, text: str) -> int:
    """Where a node's own text stops. The parser lets a block run on over the comments after it."""
    while isinstance(node, yaml.CollectionNode) and not node.flow_style:
        node = node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1]
    return len(text[: node.end_mark.index].rstrip())


def written_at(source: Source, path: Sequence[Step]) -> yaml.Node | None:
    """What a path leads to, if the file has it. Raises RuleError."""
    node: yaml.Node = _root(source)
    for step in path:
        if (found := _child(node, step)) is None:
            return None
        node = found[1]
    return node


def with_value(source: Source, path: Sequence[Step], value: Any) -> Source:
    """Set what a path leads to, adding whatever part of the path is missing. Raises RuleError."""
    return _edited(source, path, value, None)


def with_item(source: Source, path: Sequence[Step], item: Any) -> Source:
    """Add to the end of the list that a path leads to. Raises RuleError."""
    return _edited(source, path, [item], lambda node: _added(source, node, "-", item))


def unfolded(source: Source, path: Sequence[Step]) -> Source:
    """Spread what a path leads to over several lines, if it stands in brackets on one that has grown too long."""
    for depth in range(1, len(path) + 1):
        node: Any = written_at(source, path[:depth])
        if getattr(node, "flow_style", False) and node.end_mark.column > _WIDTH:
            return with_value(source, path[:depth], _value_of(node))
    return source


def _value_of(node: Any) -> Any:
    if isinstance(node, yaml.MappingNode):
        return {key.value: _value_of(part) for key, part in node.value}
    if isinstance(node, yaml.SequenceNode):
        return list(map(_value_of, node.value))
    return node.value if node.style else Figure(node.value)


def _nested(path: Sequence[Step], value: Any) -> Any:
    for step in reversed(path):
        value = {step: value} if isinstance(step, str) else [{step[0]: Figure(step[1]), **value}]
    return value


def _edited(source: Source, path: Sequence[Step], value: Any, extend: Callable[[Any], str] | None) -> Source:
    node, key, in_flow = _root(source), None, False
    for depth, step in enumerate(path):
        if not isinstance(node, yaml.MappingNode if isinstance(step, str) else yaml.SequenceNode):
            return Source(source.name, _replaced(source, key, node, _nested(path[depth:], value), in_flow))
        if (found := _child(node, step)) is None:
            rest = _nested(path[depth:], value)
            lead, part = (f"{_key(step)}:", rest[step]) if isinstance(step, str) else ("-", rest[0])
            return Source(source.name, _added(source, node, lead, part))
        in_flow, (key, node) = bool(node.flow_style), found
    if extend and isinstance(node, yaml.SequenceNode):
        return Source(source.name, extend(node))
    return Source(source.name, _replaced(source, key, node, value, in_flow))


def _replaced(source: Source, key: Any, node: Any, value: Any, in_flow: bool) -> str:
    text, end = source.text, _end(node, source.text)
    start = (key or node).start_mark.index
    if key is not None:
        end, lead = max(end, key.end_mark.index), f"{text[start : key.end_mark.index]}:"
    elif not in_flow and text[:start].endswith("- "):
        start, lead = start - 2, "-"
    else:
        return f"{text[:start]}{flow(value)}{text[end:]}"
    line_start = text.rfind("\n", 0, start) + 1
    indent = start - line_start
    if in_flow:
        return f"{text[:start]}{lead} {flow(value)}{text[end:]}"
    head, *rest = _lines(lead, value, indent)
    notes = [" " * indent + each for each in _comments(text, start, end, node)]
    before = text[:line_start] + "".join(f"{note}\n" for note in notes) + text[line_start:start]
    return before + "\n".join([head.lstrip(), *rest]) + text[end:]


def _comments(text: str, start: int, end: int, node: Any) -> list[str]:
    """Those within what is replaced. They move above it."""
    spans, waiting = [], [node]
    for each in waiting:  # the list grows as it is walked
        if isinstance(each, yaml.ScalarNode):
            spans.append(range(each.start_mark.index, each.end_mark.index))
        else:
            waiting += [part for item in each.value for part in (item if isinstance(item, tuple) else [item])]
    found, after = [], start
    for mark in re.compile(r"(?<=\s)#").finditer(text, start, end):
        if mark.start() >= after and not any(mark.start() in span for span in spans):
            after = text.find("\n", mark.start())
            found.append(text[mark.start() : after])
    return found


def _added(source: Source, node: Any, lead: str, value: Any) -> str:
    text = source.text
    if node.flow_style:
        entry = flow(value) if lead == "-" else f"{lead} {flow(value)}"
        last = node.value and (node.value[-1] if lead == "-" else node.value[-1][1])
        at = _end(last, text) if last else node.end_mark.index - 1
        return f"{text[:at]}{', ' * bool(last)}{entry}{text[at:]}"
    indent = node.value[0][0].start_mark.column if lead != "-" else _dash_column(text, node)
    # A section goes to the foot of the file, under any comments there.
    at = len(text.rstrip()) if not indent and lead != "-" and not re.search(r"(?m)^\.\.\.", text) else _end(node, text)
    at = len(text) if (line_end := text.find("\n", at)) < 0 else line_end
    lines = [""] * (not indent and lead != "-") + list(_lines(lead, value, indent))
    return text[:at] + "".join(f"\n{line}" for line in lines) + (text[at:] or "\n")


def _dash_column(text: str, node: Any) -> int:
    first: int = node.value[0].start_mark.index
    dashes = re.finditer(r"(?m)^[ \xa0]*(?=-(\s|$))", text[: first + 1])
    return [len(each[0]) for each in dashes][-1]
