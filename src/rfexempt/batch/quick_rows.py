"""Reading a table's rows faster, by remembering what the table reader made of each cell."""

import re
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from rfexempt.devices.grids import text_row, tidy
from rfexempt.devices.powers import chain_of
from rfexempt.devices.rows import Header
from rfexempt.devices.vocabulary import CHANNEL, NAME, NOTE
from rfexempt.language.errors import Source

_REMEMBERED = 10_000
_PLAIN = re.compile(r"((-?(?:0|[1-9][0-9]{0,5}))(?:\.[0-9]{1,8})?)( ?[A-Za-z]{1,4})?").fullmatch

Read = tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]  # keys, their texts, and warnings


class _Part(dict[Any, Read | None]):
    """Columns that are read together and apart from all others, by their texts. None stands for a fault."""

    def __init__(self, header: Header, indices: Sequence[int], copies: bool) -> None:
        self.header, self.indices, self.copies = header, indices, copies
        self.pick, self.role = itemgetter(*indices), header.columns[indices[0]].role
        self.forms: dict[tuple[Any, ...], tuple[str, Read]] = {}

    def __missing__(self, key: Any) -> Read | None:
        if len(self) >= _REMEMBERED:
            self.clear()
            self.forms.clear()
        plain = _PLAIN(key) if self.copies else None
        if plain is None or not float(plain[1]):
            read = self._read(key)
        elif (form := (key[0] == "-", len(plain[2]), plain[3])) in self.forms:
            unit, (keys, texts, _) = self.forms[form]
            read = keys, (plain[1] + unit, *texts[1:]), ()
        elif (read := self._read(key)) and read[0][:1] == (self.role,) and not read[2]:
            # Where the reader only put a unit after this number, it does so for any of the same sign and size.
            first = _PLAIN(read[1][0])
            if first and float(first[1]) == float(plain[1]):
                self.forms[form] = first[3] or "", read
        self[key] = read
        return read

    def _read(self, key: Any) -> Read | None:
        own = dict(zip(self.indices, [key] if isinstance(key, str) else key, strict=True))
        reading = self.header.read(text_row(Source(""), 1, [own.get(n, "") for n in range(len(self.header.columns))]))
        entries = sorted(reading.transmitter.entries, key=lambda entry: entry.key != self.role)
        read = tuple(each.key for each in entries), tuple(each.text for each in entries), reading.warnings
        return None if reading.faults else read


class QuickRows:
    """Gives what `Header.read` would, or None if that must be asked."""

    def __init__(self, header: Header) -> None:
        vocabulary, keys = header.vocabulary, header.vocabulary.power
        inputs = [column for column in header.columns if column.is_input]
        powers = [column for column in inputs if column.role in (*keys.levels, keys.tolerance)]
        joined = {*keys.levels, keys.tolerance, keys.field_distance}
        if len(powers) > 1 or any(vocabulary.says("with_duty_cycle", column.words) for column in powers):
            joined |= {keys.duty, keys.gain, keys.loss}
        groups: dict[str, list[int]] = {}
        for column in sorted(inputs, key=lambda column: column.role in joined):
            groups.setdefault("" if column.role in joined else column.role, []).append(column.index)
        self.parts = [
            _Part(header, indices, len(indices) == 1 and not header.decimal_mark) for indices in groups.values()
        ]
        self.width, self.is_empty = len(header.columns), vocabulary.is_empty
        self.names, self.channels, self.notes = (
            [c.index for c in header.columns if c.role == role] for role in (NAME, CHANNEL, NOTE)
        )
        self.separable = not header.doubtful and not any(chain_of(column, vocabulary) for column in powers)

    def read(self, cells: Sequence[str]) -> Read | None:
        if len(cells) != self.width or not self.separable or (self.notes and any("dB" in cells[n] for n in self.notes)):
            return None
        keys: tuple[str, ...] = ()
        texts = warnings = keys
        for part in self.parts:
            if (read := part[part.pick(cells)]) is None:
                return None
            keys += read[0]
            texts += read[1]
            warnings += read[2]
        return keys, texts, warnings

    def name(self, cells: Sequence[str]) -> str:
        if len(self.names) == 1:
            text = cells[self.names[0]]
            if text.isascii() and text[-1:].isdigit():  # the common case, which needs no tidying but of spaces
                return " ".join(text.split())
        for indices in (self.names, self.channels):
            if words := [text for n in indices if not self.is_empty(text := tidy(cells[n]))]:
                return " ".join(dict.fromkeys(words))
        return ""
