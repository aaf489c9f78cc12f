"""Reading a block's rows a column at a time, by trying a few of each column's cells on the reader.

One clean row is the model. A cell is tried in the model's place, and is quick to read if it changes nothing but the
model's own entry from that column. Where the least and the greatest cell of a shape, such as "1.5" and "9.8", are
read in the same way, so are all between them. Any row with a cell that is not quick goes to the reader by itself.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, groupby, repeat
from operator import attrgetter, itemgetter
from typing import NamedTuple

from rfexempt.batch.blocks import Block
from rfexempt.batch.input_columns import Column, same_text
from rfexempt.batch.streaming import SHAPE, Stream, any_size
from rfexempt.devices.open_device import variants_of
from rfexempt.engine.device import Device, Entry
from rfexempt.language.number_types.vector import distinct_in, picker
from rfexempt.reading.layout.model import Line
from rfexempt.reading.words.mentions import mentions_in
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import CHANNEL, NAME, OUTPUTS

_REMEMBERED = 10_000
_CELL = "\0"  # stands for the cell's own text in a _Form
_BARE = re.compile(r"(-?\d+(?:\.\d+)?)(?:-(\d+(?:\.\d+)?))?")  # a number or a band
_ALL_TIDY = re.compile(r"(?:\w[^\s\0]*+(?: [^\s\0]++)*+\0)*+").fullmatch


class _Form(NamedTuple):
    """What the reader makes of a cell: the text of its entry, and the text that it leaves unread."""

    entry: str
    unread: str


class Quick(NamedTuple):
    """The rows at these `positions` can be judged by the `columns` of their inputs, which are given by key.

    Each of `unread` has a text, or "", for every row of the block.
    """

    positions: Sequence[int]
    columns: dict[str, Column]
    unread: list[Sequence[str]]


class QuickRows:
    """It gives what `Stream.read` would, for the rows that it can."""

    def __init__(self, stream: Stream) -> None:
        self.stream, self.labels, self.vocabulary = stream, stream.table.labels, stream.parsed.vocabulary
        self._form = lru_cache(_REMEMBERED)(self._tried)
        self.model: list[str] = []
        self.entries: dict[int | str, Entry] = {}
        self.warnings: tuple[str, ...] = ()
        for record in () if self._is_about_some_rows() else stream.table.records:
            texts = [each.cell.text for each in record.fields]
            if (device := self._read_clean(texts)) and self._takes_every_figure(texts, entries := _by_column(device)):
                self.model, self.entries, self.warnings = texts, entries, device.notes
                break

    def _is_about_some_rows(self) -> bool:
        """Whether a line outside the table gives a figure whose meaning may hang on several cells of a row at once."""
        lines = [each.text for each in self.stream.parsed.layout if isinstance(each, Line)]
        named = any(subject_of(text, self.vocabulary) for text in lines) and any(map(self._has_figure, lines))
        return named or any(self._has_figure(each.text) for each in self.stream.source.unread)

    def _has_figure(self, text: str) -> bool:
        return any(mentions_in(text, self.vocabulary))

    def _takes_every_figure(self, texts: Sequence[str], entries: dict[int | str, Entry]) -> bool:
        """If not, the reader has weighed one column against another, and may choose otherwise in another row."""
        labels = (each for each in self.labels if each.is_input or each.role in OUTPUTS)
        return all(each.index in entries or not (each.figures or texts[each.index]) for each in labels)

    def _read_clean(self, texts: Sequence[str]) -> Device | None:
        """None unless the row is one transmitter, for every market and position, with no fault and no question."""
        devices = [each.device for each in self.stream.read(0, texts)]
        if len(devices) != 1 or devices[0].faults or variants_of(devices[0])[0].taken:
            return None
        own = devices[0].transmitters[0]
        is_plain = len(_by_column(devices[0])) == len(own.entries) and not any(x.position for x in own.entries)
        return devices[0] if is_plain and not own.markets else None

    def _tried(self, column: int, text: str) -> _Form | None:
        label, is_entry = self.labels[column], column in self.entries
        if not is_entry and text and (label.is_input or label.role in OUTPUTS or self._has_figure(text)):
            return None
        device = self._read_clean([*self.model[:column], text, *self.model[column + 1 :]])
        if device is None or device.notes != self.warnings or device.source is None:
            return None
        entries = _by_column(device)
        if _outline(entries, column) != _outline(self.entries, column):
            return None
        own = f"{self.stream.source.name}, column {column + 1}"
        unread = next((each.text for each in device.source.unread if each.place == own), "")
        if is_entry and unread:
            return None
        if unread.endswith(text) and text:
            unread = unread.removesuffix(text) + _CELL
        return _Form(_with_cell(entries[column].text, text) if is_entry else "", unread)

    def read(self, block: Block) -> Quick:
        cells, positions = [Column(*distinct_in(each)) for each in block.columns], range(len(block.numbers))
        if not self.model or any("\0" in "".join(each.distinct) for each in cells):
            return Quick((), {}, [])
        forms = [self._forms(n, each.distinct) for n, each in enumerate(cells)]
        quick = Quick(positions, {}, [])
        if block.odd or not all(map(all, forms)):
            by_row = zip(*(each.rows.pick(own) for each, own in zip(cells, forms, strict=True)), strict=True)
            quick = Quick([at for at, own in enumerate(by_row) if all(own) and at not in block.odd], {}, [])
        for column, entry in self.entries.items():
            if isinstance(column, str):
                quick.columns[entry.key] = same_text(entry.text, len(positions))
            else:
                pairs = zip(forms[column], cells[column].distinct, strict=True)
                texts = [form.entry.replace(_CELL, text.replace(",", ".")) if form else "" for form, text in pairs]
                quick.columns[entry.key] = Column(texts, cells[column].rows)
        for own, (distinct, rows) in zip(forms, cells, strict=True):
            if any(map(attrgetter("unread"), filter(None, own))):
                pairs = zip(own, distinct, strict=True)
                quick.unread.append(rows.pick([x.unread.replace(_CELL, text) if x else "" for x, text in pairs]))
        return quick

    def _forms(self, column: int, cells: Sequence[str]) -> Sequence[_Form | None]:
        """The form of each of some distinct cells."""
        texts = sorted(cells)
        shapes = "\0".join(texts).translate(SHAPE).split("\0")
        least, greatest = dict(zip(shapes[::-1], texts[::-1], strict=True)), dict(zip(shapes, texts, strict=True))
        ends = self._settled(column, {*least.values(), *greatest.values()})
        if len(set(ends.values())) == 1 and all(map(_holds_between, ends.values(), ends)):
            return [ends[texts[0]]] * len(cells)
        return picker(cells)(self._settled(column, texts))

    def _settled(self, column: int, texts: Iterable[str]) -> dict[str, _Form | None]:
        keyed = sorted((any_size(text.translate(SHAPE)), len(text), text) for text in texts)
        alike = ([text for _, _, text in own] for _, own in groupby(keyed, itemgetter(0)))
        return {text: form for own in alike for text, form in self._bisected(column, own)}

    def _bisected(self, column: int, texts: Sequence[str]) -> Iterable[tuple[str, _Form | None]]:
        """The texts are of one shape, and in order of size."""
        form, half = self._form(column, texts[0]), len(texts) // 2
        if not half or (_holds_between(form, texts[0]) and form == self._form(column, texts[-1])):
            return zip(texts, repeat(form))
        return chain(self._bisected(column, texts[:half]), self._bisected(column, texts[half:]))

    def names(self, block: Block) -> Sequence[str]:
        """As a row's names are joined when it is read by itself."""
        names, channels = ([block.columns[x.index] for x in self.labels if x.role == role] for role in (NAME, CHANNEL))
        if len(names) == 1 and _ALL_TIDY("\0".join(names[0]) + "\0"):
            return names[0]
        return [_name(names, at) or _name(channels, at) for at in range(len(block.numbers))]


def _holds_between(form: _Form | None, text: str) -> bool:
    """Whether a form that two texts share holds between them. "1 1x1" and "9 1x1" say nothing of "5 4x4"."""
    return not form or (_CELL in form.entry if form.entry else len(_BARE.findall(text.replace(",", "."))) < 2)


def _name(columns: Sequence[Sequence[str]], at: int) -> str:
    texts = (" ".join(each[at].split()) for each in columns)
    return " ".join(dict.fromkeys(text for text in texts if text.strip("-–—/")))


def _by_column(device: Device) -> dict[int | str, Entry]:
    """The entries of a row that was read as line 0, by their columns. Those from other lines go by their keys."""
    entries = device.transmitters[0].entries
    return {each.key if each.place.line else int(each.place.label.split()[-1]) - 1: each for each in entries}


def _outline(entries: dict[int | str, Entry], column: int) -> dict[int | str, tuple[str, str]]:
    return {where: (each.key, "" if where == column else each.text) for where, each in entries.items()}


def _with_cell(entry: str, cell: str) -> str:
    """Put _CELL for the figure of an entry, such as "2.5 mW", if that is the figure of the cell, such as "2,50"."""
    stated, read = _BARE.match(cell.replace(",", ".")), _BARE.match(entry)
    if not (stated and read) or any(float(stated[n] or "inf") != float(read[n] or "inf") for n in (1, 2)):
        return entry
    unit = entry[read.end() :]
    if stated.end() == len(cell):
        return _CELL + unit
    return _CELL if cell[stated.end() :].strip() == unit.strip() else entry
