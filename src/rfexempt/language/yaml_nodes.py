"""Strict YAML and JSON. Every scalar stays the text that was typed and remembers where it stands."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import yaml

from rfexempt.support import limits
from rfexempt.support.errors import Fault, InputError, Place, Source

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NUMBER = re.compile(r"[-+]?((0|[1-9][0-9]{0,30})(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_SURROGATE_PAIR = re.compile(r"(?<!\\)\\u(d[89ab]\w\w)\\u(d[c-f]\w\w)", re.IGNORECASE)
_TOO_DEEP = f"nested deeper than the limit of {limits.YAML_DEPTH} levels"
_FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


class Text(str):
    """A scalar. `style` is "" when it is unquoted, otherwise its quote or block sign."""

    __slots__ = ("place", "style")
    place: Place
    style: str

    @property
    def data(self) -> str | float | bool | None:
        """What the scalar means to a schema."""
        if self.style:
            return str(self)
        return float(self) if _NUMBER.fullmatch(self) else _WORDS.get(self.lower(), str(self))

    def place_of(self, offset: int, length: int) -> Place:
        """Where a part of the scalar stands in the file, however it was quoted or folded."""
        wanted = len("".join(self[:offset].split()))
        lines, block = self.place.source.lines, self.style in ("|", ">")
        start = 0 if block else self.place.column - 1 + len(self.style)
        for index in range(self.place.line - 1 + block, len(lines)):
            for match in re.finditer(r"\S", lines[index][start:]):
                if wanted == 0:
                    return replace(self.place, line=index + 1, column=start + match.start() + 1, length=length)
                wanted -= 1
            start = 0
        return self.place


class Map(dict[str, Any]):
    place: Place

    def key_place(self, key: str) -> Place:
        return next((each.place for each in self if each == key and isinstance(each, Text)), self.place)


class Items(list[Any]):
    place: Place


Node: TypeAlias = Text | Map | Items


def text_at(text: str, place: Place) -> Text:
    made = Text(text)
    made.place, made.style = place, ""
    return made


def map_at(entries: Mapping[str, Any], place: Place) -> Map:
    made = Map(entries)
    made.place = place
    return made


def items_at(items: Iterable[Any], place: Place) -> Items:
    made = Items(items)
    made.place = place
    return made


def as_data(node: Node) -> Any:
    if isinstance(node, Map):
        return {str(key): as_data(value) for key, value in node.items()}
    return [as_data(item) for item in node] if isinstance(node, Items) else node.data


def parse_document(source: Source, faults: list[Fault]) -> Node:
    """Parse a file. Repeated keys go into `faults`; broken syntax raises, since nothing after it can be trusted."""
    if bad := _FORBIDDEN.search(source.text):
        before = source.text[: bad.start()]
        place = Place(source, before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1)
        raise InputError(Fault(place, f"control character U+{ord(bad[0]):04X}", "delete it", "syntax"))
    # Word and web pages bring no-break spaces, which YAML would not take for indentation.
    text = source.text.replace("\xa0", " ")
    if text.lstrip().startswith("{"):  # JSON that YAML would refuse: tabs, and astral characters as two escapes
        text = _SURROGATE_PAIR.sub(_joined_surrogates, text.replace("\t", " "))
    try:
        return _Composer(source, faults, iter(_LOADER(text).get_event, None)).document()
    except yaml.MarkedYAMLError as error:
        raise InputError(_syntax_fault(source, error)) from None


def _joined_surrogates(match: re.Match[str]) -> str:
    try:
        return bytes.fromhex(match[1] + match[2]).decode("utf-16-be")
    except ValueError:
        return match[0]


def _syntax_fault(source: Source, error: yaml.MarkedYAMLError) -> Fault:
    unclosed = error.context_mark and re.search("quoted|simple key|flow", error.context or "")
    mark = error.problem_mark
    if mark is None or (unclosed and ("flow" not in (error.context or "") or mark.line >= len(source.lines) - 1)):
        mark = error.context_mark
    place = Place(source, mark.line + 1, mark.column + 1) if mark else Place(source)
    if "nesting depth" in (error.problem or ""):  # the scanner reads ahead, and can meet its own limit first
        return Fault(place, _TOO_DEEP, code="syntax")
    if re.match(r" *\t", place.excerpt):
        return Fault(place, "a tab is used for indentation", "indent with spaces", "syntax")
    if fence := next((n for n, line in enumerate(source.lines, 1) if line.lstrip().startswith("```")), 0):
        return Fault(Place(source, fence, 1, 3), "this line is Markdown, not YAML", "delete each line of ```", "syntax")
    problem, context = error.problem or "", error.context or ""
    if "block" in context and "expected" in problem and "scalar" not in context and error.context_mark:
        what, start = "list" if "collection" in context else "keys", error.context_mark
        message = f"this does not line up with the {what} that it belongs to"
        hint = f"compare its indentation with line {start.line + 1}"
        if place.excerpt[: place.column - 1].strip():
            message, hint = "something follows a value that was already complete", "put the whole value in quotes"
        return Fault(place, f"not valid YAML: {message}", hint, "syntax")
    hint = "check the indentation, the brackets, and the space after each colon"
    if "mapping values" in problem:
        hint = 'check the indentation; put text that holds ": " in quotes'
    elif re.search(r":\s+[>@%*&!]", place.excerpt):
        hint = "put a value that starts with a sign such as > or * in quotes"
    return Fault(place, f"not valid YAML: {problem} {context}".rstrip(), hint, "syntax")


class _Composer:
    """Builds nodes from the parser's events, which is the only way to bound aliases with the fast C parser."""

    def __init__(self, source: Source, faults: list[Fault], events: Iterator[Any]) -> None:
        self.source, self.faults, self.events = source, faults, events
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.size = 0
        self.deepest = 0

    def document(self) -> Node:
        found: Node | None = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self.node(next(self.events), 1)
                if node == "":
                    continue
                if found is not None:
                    raise self.refusal(event, "a second document starts here", 'remove the "---"')
                found = node
        if found is None:
            raise InputError(Fault(Place(self.source), "is empty", code="syntax"))
        return found

    def place(self, event: Any) -> Place:
        start, end = event.start_mark, event.end_mark
        length = end.column - start.column if end.line == start.line else limits.FORMULA_CHARACTERS
        return Place(self.source, start.line + 1, start.column + 1, length)

    def refusal(self, event: Any, message: str, hint: str = "") -> InputError:
        return InputError(Fault(self.place(event), message, hint, "syntax"))

    def grow(self, event: Any, size: int, depth: int) -> None:
        self.size += size
        if depth > self.deepest:
            self.deepest = depth
            if depth > limits.YAML_DEPTH:
                raise self.refusal(event, _TOO_DEEP)
        if self.size > limits.YAML_NODES:
            raise self.refusal(event, f"more than the limit of {limits.YAML_NODES:,} keys and values, aliases included")

    def node(self, event: Any, depth: int) -> Node:
        if type(event) is yaml.ScalarEvent and not (event.anchor or event.tag):  # most nodes, so the short way
            self.grow(event, 1 + len(event.value) // 100, depth)
            return self.scalar(event)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(event, f"*{event.anchor} refers to nothing that is complete above it")
            known, size, height = self.anchors[event.anchor]
            self.grow(event, size, depth + height)
            return known
        if event.tag:
            raise self.refusal(event, "YAML tags are not allowed", 'put a value that starts with "!" in quotes')
        size_before, deepest_outside, self.deepest = self.size, self.deepest, 0
        # Long text weighs more, or aliases to one long scalar could expand without bound.
        self.grow(event, 1 + len(getattr(event, "value", "")) // 100, depth)
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = self.scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Items()
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                node.append(self.node(item, depth + 1))
        else:
            node = self.mapping(depth)
        node.place = self.place(event)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.size - size_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_outside)
        return node

    def scalar(self, event: Any) -> Text:
        text = Text(event.value)
        text.style, text.place = event.style or "", self.place(event)
        return text

    def mapping(self, depth: int) -> Map:
        result, merged = Map(), Map()
        lines: dict[str, int] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key, value = self.node(event, depth + 1), self.node(next(self.events), depth + 1)
            if not isinstance(key, Text):
                raise self.refusal(event, "a key must be plain text")
            if key == "<<" and isinstance(value, Map) and not merged:
                merged = value
            elif key in result:
                message = f'"{key}" is given twice, first on line {lines[key]}'
                is_section = depth == 1 and not isinstance(value, Text)
                hint = "move what stands under this one to the first" if is_section else "keep one of them"
                self.faults.append(Fault(key.place, message, hint, "duplicate"))
            else:
                result[key], lines[key] = value, key.place.line
        result.update({key: value for key, value in merged.items() if key not in result})
        return result
