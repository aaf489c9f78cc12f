"""Changing one part of a YAML or JSON file in place, so that the rest, comments included, stays as it was typed.

The first functions write new values as YAML. The others find a place by its path and splice that text in.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import yaml

from rfexempt.language.yaml_nodes import Text, parse_document
from rfexempt.support.errors import Fault, InputError, Place, RuleError, Source

_WIDTH = 120
_PLAIN = re.compile(r"([\w(<≤≥~]|[-+.]\w)[\w .()+*/<>=@#%±²-]*")
_AFTER_ITEM = re.compile(r"(?P<comma>[ \t]*,)?[ \t]*(#.*)?")

# A step of a path is a key, a position in a list, or the field and value by which an item is known, as ("id", ID).
Step = str | int | tuple[str, str]


class Figure(str):
    """A number, formula or id. It is written without quotes if it can be, so 5.0 stays a number with its last zero."""


class OneLine(dict[str, Any]):
    """A mapping that is written in brackets on one line, however long that is."""


def is_plain(text: str) -> bool:
    """Whether the text holds no sign that YAML would take for its own, with or without quotes around it."""
    return bool(_PLAIN.fullmatch(text)) and text == text.strip() != "<<" and " #" not in text


def scalar(value: object) -> str:
    """A single value as YAML that is valid inside brackets too. A str that looks like a number is put in quotes."""
    if not isinstance(value, str):
        return json.dumps(value)
    probe = Text(value)
    probe.style = ""
    if is_plain(value) and (isinstance(value, Figure) or isinstance(probe.data, str)):
        return value
    quote = "'" if '"' in value and "'" not in value and value.isprintable() else ""
    return f"'{value}'" if quote else "".join(map(_spelt, json.dumps(value, ensure_ascii=False)))


def _spelt(character: str) -> str:
    return character if character.isprintable() else f"\\U{ord(character):08x}"


def flow(value: Any) -> str:
    """A value on one line, in brackets."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_key(key)}: {flow(each)}' for key, each in value.items())}}}"
    return f"[{', '.join(map(flow, value))}]" if isinstance(value, list | tuple) else scalar(value)


def _key(key: object) -> str:
    return scalar(Figure(key))


def _is_flat(value: Any) -> bool:
    parts = value.values() if isinstance(value, Mapping) else value if isinstance(value, list | tuple) else ()
    return not any(isinstance(each, Mapping | list | tuple) for each in parts)


def _block_lines(lead: str, value: Any, indent: int) -> Iterator[str]:
    """The lines of one entry of a mapping or a list. `lead` is the entry's key with its colon, or a dash."""
    line = f"{' ' * indent}{lead} {flow(value)}"
    fits = not isinstance(value, Mapping) or not value or (len(line) <= _WIDTH and indent > 0)
    if isinstance(value, OneLine) or (_is_flat(value) and fits):
        yield line
    elif isinstance(value, Mapping):
        inner = [each for key, part in value.items() for each in _block_lines(f"{_key(key)}:", part, indent + 2)]
        yield from (
            [f"{' ' * indent}- {inner[0].lstrip()}", *inner[1:]] if lead == "-" else [f"{' ' * indent}{lead}", *inner]
        )
    else:
        yield f"{' ' * indent}{lead}"
        yield from (each for part in value for each in _block_lines("-", part, indent + 2))


def _is_json(source: Source) -> bool:
    return source.text.lstrip().startswith("{")


@lru_cache(maxsize=8)
def _root(source: Source) -> Any:
    try:
        parse_document(source, [])  # for its limits, and its messages
    except InputError as error:
        raise RuleError(*error.faults) from None
    text = source.text.replace("\xa0", " ").replace("\t", " " if _is_json(source) else "\t")
    try:
        return next(each for each in yaml.compose_all(text, Loader=yaml.SafeLoader) if each.value != "")
    except yaml.YAMLError:
        raise _by_hand(source, 0, "its layout is unusual") from None


def _by_hand(source: Source, line: int, why: str) -> RuleError:
    return RuleError(
        Fault(Place(source, line), f"this file cannot be changed for you: {why}", "make the change by hand")
    )


def _nodes_in(node: Any) -> Iterator[Any]:
    yield node
    for item in node.value if isinstance(node, yaml.CollectionNode) else ():
        for part in item if isinstance(item, tuple) else [item]:
            yield from _nodes_in(part)


def _refuse_anchors(source: Source, section: Step) -> None:
    """A change to a node that has an anchor would also change each place that uses it."""
    found = _child(_root(source), section)
    for node in _nodes_in(found[1]) if found else ():
        if anchor := re.compile(r"&[\w-]+").match(source.text, node.start_mark.index, node.end_mark.index):
            raise _by_hand(source, node.start_mark.line + 1, f"it uses the anchor {anchor[0]}")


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
    items = node.value if isinstance(node, yaml.SequenceNode) else []
    if isinstance(step, int):
        return (None, items[step]) if step < len(items) else None
    for item in items:
        if (found := _child(item, step[0])) and isinstance(found[1].value, str) and _same(found[1].value, step[1]):
            return None, item
    return None


def _end(node: Any, text: str) -> int:
    """Where a node's own text stops. The parser lets a block run on over the comments after it."""
    while isinstance(node, yaml.CollectionNode) and not node.flow_style:
        node = node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1]
    return len(text[: node.end_mark.index].rstrip())


def _line_start(text: str, at: int) -> int:
    return text.rfind("\n", 0, at) + 1


def _line_end(text: str, at: int) -> int:
    return len(text) if (found := text.find("\n", at)) < 0 else found


def written_at(source: Source, path: Sequence[Step]) -> yaml.Node | None:
    """The node that a path leads to, if the file has it. Raises RuleError."""
    node: yaml.Node = _root(source)
    for step in path:
        if (found := _child(node, step)) is None:
            return None
        node = found[1]
    return node


def with_value(source: Source, path: Sequence[Step], value: Any) -> Source:
    """Set what a path leads to, adding whatever part of the path is missing. Raises RuleError."""
    _refuse_anchors(source, path[0])
    node, key, in_flow = _root(source), None, False
    for depth, step in enumerate(path):
        if not isinstance(node, yaml.MappingNode if isinstance(step, str) else yaml.SequenceNode):
            value = _nested(path[depth:], value)
            break
        if (found := _child(node, step)) is None:
            rest = _nested(path[depth:], value)
            if isinstance(step, str):
                return Source(source.name, _with_last_key(source, node, step, rest[step]))
            return with_item(source, path[:depth], rest[0])
        in_flow, (key, node) = bool(node.flow_style), found
    return Source(source.name, _reworded(source, node, value) or _replaced(source, key, node, value, in_flow))


def with_first_key(source: Source, key: str, value: Any) -> Source:
    """Add an entry of one line before the file's first key. Raises RuleError."""
    text, at = source.text, _root(source).value[0][0].start_mark.index
    entry = f"{_inline(source, key)}: {_inline(source, value)}{',' * _is_json(source)}"
    indent = text[_line_start(text, at) : at]
    return Source(source.name, text[:at] + entry + (" " if indent.strip() else f"\n{indent}") + text[at:])


def with_item(source: Source, path: Sequence[Step], item: Any, position: int | None = None) -> Source:
    """Insert an item into the list that a path leads to, by default at its end. Raises RuleError."""
    node = written_at(source, path)
    if not isinstance(node, yaml.SequenceNode) or not node.value:
        return with_value(source, path, [item])
    _refuse_anchors(source, path[0])
    return Source(source.name, _List(source, node).inserted(len(node.value) if position is None else position, item))


def without_item(source: Source, path: Sequence[Step], position: int) -> Source:
    """Remove an item, and the comment on its line, from the list that a path leads to. Raises RuleError."""
    node: Any = written_at(source, path)
    if len(node.value) == 1:
        return with_value(source, path, [])
    _refuse_anchors(source, path[0])
    return Source(source.name, _List(source, node).removed(position))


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
    """The value inside the mappings and lists that the path names."""
    for step in reversed(path):
        if isinstance(step, tuple):
            value = {step[0]: Figure(step[1]), **value}
        value = {step: value} if isinstance(step, str) else [value]
    return value


def _inline(source: Source, value: Any) -> str:
    """A value on one line. A file that is JSON stays JSON."""
    return json.dumps(value, ensure_ascii=False) if re.match(r'\s*\{\s*"', source.text) else flow(value)


def _reworded(source: Source, node: Any, value: Any) -> str | None:
    """The file with a Figure in place of another scalar, whose quotes it keeps. None if the value is no such thing.

    A text of as many words also keeps the old line breaks.
    """
    if not (isinstance(value, Figure) and is_plain(value) and isinstance(node, yaml.ScalarNode) and node.value):
        return None
    text, start, end = source.text, node.start_mark.index, _end(node, source.text)
    if node.style in ("'", '"'):
        start, end = start + 1, end - 1
    elif node.style:  # the words of a block start on the line after its sign
        start = end - len(text[_line_end(text, start) : end].lstrip())
    elif _inline(source, value) != value:
        return None
    pieces, words = re.split(r"(\s+)", text[start:end]), value.split()
    if len(pieces[::2]) != len(words):
        return text[:start] + value + text[end:]
    pieces[::2] = words
    return text[:start] + "".join(pieces) + text[end:]


def _replaced(source: Source, key: Any, node: Any, value: Any, in_flow: bool) -> str:
    text, end = source.text, _end(node, source.text)
    start = (key or node).start_mark.index
    if key is not None:
        end, lead = max(end, key.end_mark.index), f"{text[start : key.end_mark.index]}:"
    elif not in_flow and text[:start].endswith("- "):
        start, lead = start - 2, "-"
    else:
        return f"{text[:start]}{_inline(source, value)}{text[end:]}"
    if in_flow:
        return f"{text[:start]}{lead} {_inline(source, value)}{text[end:]}"
    line_start = _line_start(text, start)
    indent = start - line_start
    head, *rest = _block_lines(lead, value, indent)
    notes = [" " * indent + each for each in _comments(text, start, end, node)]
    before = text[:line_start] + "".join(f"{note}\n" for note in notes) + text[line_start:start]
    return before + "\n".join([head.lstrip(), *rest]) + text[end:]


def _comments(text: str, start: int, end: int, node: Any) -> list[str]:
    """The comments inside a node that is being replaced. They are kept, on lines above it."""
    scalars = (each for each in _nodes_in(node) if isinstance(each, yaml.ScalarNode))
    spans = [range(each.start_mark.index, each.end_mark.index) for each in scalars]
    found, after = [], start
    for mark in re.compile(r"(?<=\s)#").finditer(text, start, end):
        if mark.start() >= after and not any(mark.start() in span for span in spans):
            after = _line_end(text, mark.start())
            found.append(text[mark.start() : after])
    return found


def _with_last_key(source: Source, node: Any, key: str, value: Any) -> str:
    text = source.text
    if node.flow_style:
        at = _end(node.value[-1][1], text) if node.value else node.end_mark.index - 1
        return f"{text[:at]}{', ' * bool(node.value)}{_key(key)}: {flow(value)}{text[at:]}"
    indent = node.value[0][0].start_mark.column
    # A section goes to the foot of the file, under any comments there.
    at = _end(node, text) if indent or re.search(r"(?m)^\.\.\.", text) else len(text.rstrip())
    at = _line_end(text, at)
    lines = [""] * (not indent) + list(_block_lines(f"{_key(key)}:", value, indent))
    return text[:at] + "".join(f"\n{line}" for line in lines) + (text[at:] or "\n")


class _List:
    """A list that is not empty. If its items have lines of their own, lines are added and removed whole."""

    def __init__(self, source: Source, node: Any) -> None:
        self.source, self.text, self.in_brackets = source, source.text, bool(node.flow_style)
        text = self.text
        self.starts = [each.start_mark.index for each in node.value]
        self.ends = [_end(each, text) for each in node.value]
        if not self.in_brackets:
            dashes = [each.end() for each in re.finditer(r"(?m)^[ \xa0]*(?=-\s)", text)]
            self.starts = [max(dash for dash in dashes if dash < start) for start in self.starts]
        self.quote = getattr(node.value[0], "style", "") == "'"
        tails = [_AFTER_ITEM.fullmatch(text, end, _line_end(text, end)) for end in self.ends]
        self.commas = [tail["comma"] or "" if tail else "" for tail in tails]
        indents = [text[_line_start(text, start) : start] for start in self.starts]
        self.own_lines = not self.in_brackets or (all(tails) and not "".join(indents).strip())
        self.indent = indents[-1]

    def inserted(self, position: int, item: Any) -> str:
        text, comma = self.text, "," * self.in_brackets
        if self.quote and isinstance(item, str) and is_plain(item):
            new = f"{'- ' * (not self.in_brackets)}'{item}'"
        elif self.in_brackets:
            new = _inline(self.source, item)
        else:
            new = "\n".join(_block_lines("-", item, len(self.indent))).lstrip()
        gap = f"\n{' ' * len(self.indent) if self.indent.strip() else self.indent}" if self.own_lines else " "
        if position == 0:
            return text[: self.starts[0]] + new + comma + gap + text[self.starts[0] :]
        after = self.ends[position - 1]
        at = _line_end(text, after) if self.own_lines else after
        if self.own_lines and self.commas[position - 1]:
            return text[:at] + gap + new + comma + text[at:]
        return text[:after] + comma + text[after:at] + gap + new + text[at:]

    def removed(self, position: int) -> str:
        text, is_last = self.text, position == len(self.starts) - 1
        if not self.own_lines:
            start, end = self.ends[-2:] if is_last else self.starts[position : position + 2]
            return text[:start] + text[end:]
        text = text[: _line_start(text, self.starts[position]) - 1] + text[_line_end(text, self.ends[position]) :]
        if is_last and not self.commas[-1]:  # JSON allows no comma after the last item
            return text[: self.ends[-2]] + text[self.ends[-2] + len(self.commas[-2]) :]
        return text
