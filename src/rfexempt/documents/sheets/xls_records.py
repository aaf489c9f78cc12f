"""What xlrd passes over in an XLS workbook: formulas, conditional formats, shapes, controls and page margins."""

import struct
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from rfexempt.documents.markup.flow import Embedded, Passage, Picture
from rfexempt.documents.markup.runs import Run
from rfexempt.documents.sheets.conditional_formats import Change, Rule
from rfexempt.documents.sheets.objects import add_margin, add_picture, add_text_box, add_tick_box
from rfexempt.documents.sheets.sheet import Sheet, Span

# Record types, as in Microsoft's [MS-XLS].
_BOF, _EOF, _CONTINUE, _SHEET, _FORMULA, _HEADER, _FOOTER = 0x809, 0x0A, 0x3C, 0x85, 0x06, 0x14, 0x15
_DRAWING, _OBJECT, _OBJECT_TEXT, _CONDITION_RANGES, _CONDITION = 0xEC, 0x5D, 0x1B6, 0x1B0, 0x1B1
_CHART, _PICTURE, _NOTE = 0x05, 0x08, 0x19
_CHECK_BOX, _RADIO, _EDIT_BOX, _LIST, _DROP_DOWN = 0x0B, 0x0C, 0x0D, 0x12, 0x14
_ANCHOR = b"\x10\xf0\x12\x00\x00\x00"
_SIGNS = {1: [">=", "<="], 3: ["="], 4: ["<>"], 5: [">"], 6: ["<"], 7: [">="], 8: ["<="]}


class Record(NamedTuple):
    """`more` are the records that continue it."""

    kind: int
    data: bytes
    more: list[bytes]


def records(stream: bytes, at: int) -> Iterator[Record]:
    """Those of the sheet that starts at an offset, without the charts within it."""
    depth, last = 0, Record(0, b"", [])
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        data, at = stream[at + 4 : at + 4 + size], at + 4 + size
        if kind == _CONTINUE:
            last.more.append(data)
            continue
        if depth == 1:
            yield last
        last, depth = Record(kind, data, []), depth + (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return


def worksheet_offsets(stream: bytes) -> list[int]:
    return [int.from_bytes(e.data[:4], "little") for e in records(stream, 0) if e.kind == _SHEET and e.data[5] == 0]


def formulas(stream: bytes, at: int) -> Iterator[tuple[int, int, bool]]:
    """Each formula's row and column, and whether it has a result other than 0, no text or an error."""
    for kind, data, _ in records(stream, at):
        if kind == _FORMULA:
            row, column, _, result = struct.unpack_from("<HHH8s", data)
            yield row, column, any(result) and not (result[0] in (2, 3) and result[6:] == b"\xff\xff")


def rules(stream: bytes, at: int, codes: Mapping[int, str], colours: Mapping[int, str]) -> list[Rule]:
    found: list[Rule] = []
    spans: list[Span] = []
    for kind, data, _ in records(stream, at):
        if kind == _CONDITION_RANGES:
            spans = [
                Span(top, left, bottom, right) for top, bottom, left, right in struct.iter_unpack("<4H", data[14:])
            ]
        elif kind == _CONDITION and spans:
            found.append(Rule(spans, _tests(data), _change(data, codes, colours)))
    return found[::-1]


def _tests(condition: bytes) -> list[str]:
    kind, sign, first, second = struct.unpack_from("<BBHH", condition)
    end = len(condition) - second
    operands = [_constant(condition[end - first : end]), _constant(condition[end:])]
    return [a + b for a, b in zip(_SIGNS[sign], operands, strict=False)] if kind == 1 and sign in _SIGNS else [""]


def _constant(formula: bytes) -> str:
    layout = {(0x1E, 3): "<xH", (0x1F, 9): "<xd"}.get((formula[0], len(formula))) if formula else None
    return str(struct.unpack(layout, formula)[0]) if layout else ""


def _change(condition: bytes, codes: Mapping[int, str], colours: Mapping[int, str]) -> Change:
    parts, options = struct.unpack_from("<IH", condition, 6)
    at, change = 12, Change(ground="" if parts >> 29 & 1 else None)
    if parts >> 25 & 1 and options & 1:
        change = change._replace(code=_string(condition[at + 2 :]))
        at += int.from_bytes(condition[at : at + 2], "little")
    elif parts >> 25 & 1:
        change, at = change._replace(code=codes.get(condition[at + 1])), at + 2
    if parts >> 26 & 1:
        style, colour, unchanged = struct.unpack_from("<I8xI4xI", condition, at + 68)
        change = change._replace(struck=None if unchanged & 0x80 else bool(style & 0x80), ink=colours.get(colour))
    return change


def add_objects(sheet: Sheet, stream: bytes, at: int) -> None:
    shape, ticked, under = 0, False, Span(0, 0, 0, 0)
    for kind, data, more in records(stream, at):
        if kind in (_HEADER, _FOOTER) and data:
            add_margin(sheet, _string(data))
        elif kind == _DRAWING and (anchor := data.rfind(_ANCHOR)) >= 0:
            left, top, right, bottom = struct.unpack_from("<2xH2xH2xH2xH", data, anchor + len(_ANCHOR))
            under = Span(top, left, bottom, right)
        elif kind == _OBJECT:
            shape, _, options = struct.unpack_from("<HHH", data, 4)
            parts = _object_parts(data)
            ticked = parts.get(0x12, b"")[:1] == b"\x01"
            if shape == _PICTURE and 0x09 in parts:
                sheet.floating.append(Embedded(b""))
            elif shape == _PICTURE:
                add_picture(sheet, under, Picture())
            elif shape == _CHART:
                sheet.floating.append(Picture())
            elif shape in (_EDIT_BOX, _LIST, _DROP_DOWN) and not options & 0x100:  # else it is a filter's button
                sheet.floating.append(Embedded(b"", "list or text control"))
        elif kind == _OBJECT_TEXT and shape != _NOTE:
            length = int.from_bytes(data[10:12], "little")
            text = "".join(_characters(each) for each in more)[:length]
            if shape in (_CHECK_BOX, _RADIO):
                add_tick_box(sheet, (under.top + under.bottom) // 2, under.left, ticked, text)
            else:
                add_text_box(sheet, under, [Passage([Run(text)])])


def _object_parts(data: bytes) -> dict[int, bytes]:
    parts, at = {}, 0
    while at + 4 <= len(data):
        kind, size = struct.unpack_from("<HH", data, at)
        parts[kind], at = data[at + 4 : at + 4 + size], at + 4 + size
    return parts


def _string(data: bytes) -> str:
    return _characters(data[2:])[: int.from_bytes(data[:2], "little")]


def _characters(data: bytes) -> str:
    return data[1:].decode("utf-16-le" if data[:1] == b"\x01" else "latin-1", "replace")
