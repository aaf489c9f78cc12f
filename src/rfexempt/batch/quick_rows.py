"""Reading a table's rows faster: a column at a time, and by remembering what the table reader made of each cell."""

import re
from collections.abc import Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from rfexempt.devices.doubts import names_a_tolerance
from rfexempt.devices.grids import text_row, tidy
from rfexempt.devices.powers import chain_of
from rfexempt.devices.rows import Header
from rfexempt.devices.vocabulary import CHANNEL, NAME, NOTE
from rfexempt.support.errors import Source

_REMEMBERED = 10_000
_PLAIN = re.compile(r"((-?(?:0|[1-9][0-9]{0,5}))(?:\.[0-9]{1,8})?)( ?[A-Za-z]{1,4})?").fullmatch

_BARE_NUMBERS = re.compile(r"(?:-?(?:0|[1-9][0-9]{0,5}+)(?:\.[0-9]{1,8}+)?+\n)*+").fullmatch
_SHAPE = str.maketrans("123456789", "000000000")

Read = tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]  # keys, their texts, and warnings


class Alike(NamedTuple):
    """Rows that give the same keys and warnings, by their positions, and the texts of each key."""

    rows: Sequence[int]
    keys: tuple[str, ...]
    columns: Sequence[Sequence[str]]
    warnings: tuple[str, ...]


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

    def at_once(self, cells: Sequence[Any]) -> Alike | None:
        """If all the cells are bare numbers, and the reader does no more than put the same unit after each."""
        joined = "\n".join(cells) + "\n" if self.copies else ""
        if not joined or not _BARE_NUMBERS(joined) or joined.count("\n") != len(cells):
            return None
        samples = dict(zip(joined.translate(_SHAPE).split(), cells, strict=False))  # one of each sign and size
        zeros = set(re.findall(r"(?m)^-?0(?:\.0+)?$", joined))
        reads = [(text, self[text]) for text in (*samples.values(), *zeros)]
        if (first := reads[0][1]) is None or first[0][:1] != (self.role,) or first[2]:
            return None
        keys, (own, *rest), _ = first
        unit = "".join(own.partition(" ")[1:])
        for text, read in reads:
            if read is None or (read[0], read[1][1:], read[2]) != (keys, tuple(rest), ()):
                return None
            if not (same := _PLAIN(read[1][0].removesuffix(unit))) or same[3] or float(same[1]) != float(text):
                return None
        texts = joined.replace("\n", f"{unit}\n").split("\n")[:-1]
        return Alike((), keys, [texts, *([text] * len(cells) for text in rest)], ())

    def _read(self, key: Any) -> Read | None:
        own = dict(zip(self.indices, [key] if isinstance(key, str) else key, strict=True))
        reading = self.header.read(text_row(Source(""), 1, [own.get(n, "") for n in range(len(self.header.columns))]))
        entries = sorted(reading.transmitter.entries, key=lambda entry: entry.key != self.role)
        read = tuple(each.key for each in entries), tuple(each.text for each in entries), reading.warnings
        return None if reading.faults else read


class QuickRows:
    """Gives what `Header.read` would, for the rows that it can."""

    def __init__(self, header: Header) -> None:
        vocabulary, keys = header.vocabulary, header.vocabulary.power
        inputs = [column for column in header.columns if column.is_input]
        powers = [column for column in inputs if column.role in (*keys.levels, keys.tolerance)]
        joined = {*keys.levels, keys.tolerance, keys.field_distance}
        if len(powers) > 1 or any(
            vocabulary.says(mark, c.words) for c in powers for mark in ("with_duty_cycle", "average")
        ):
            joined |= {keys.duty, keys.gain, keys.loss}
        groups: dict[str, list[int]] = {}
        for column in sorted(inputs, key=lambda column: column.role in joined):
            groups.setdefault("" if column.role in joined else column.role, []).append(column.index)
        self.parts = [
            _Part(header, indices, len(indices) == 1 and not header.decimal_mark) for indices in groups.values()
        ]
        self.width = len(header.columns)
        self._label = lru_cache(_REMEMBERED)(lambda text: "" if vocabulary.is_empty(tidy(text)) else tidy(text))
        self.labels, self.channels, self.notes = (
            [c.index for c in header.columns if c.role == role] for role in (NAME, CHANNEL, NOTE)
        )
        self._doubts = lru_cache(_REMEMBERED)(lambda text: names_a_tolerance(tidy(text), vocabulary))
        # Whether no input depends on a cell outside its own part.
        self.separable = not (
            header.doubtful
            or any(chain_of(column, vocabulary) for column in powers)
            or (self.channels and not header.has(keys.frequency))
        )

    def alike(self, rows: Sequence[Sequence[str]]) -> list[Alike]:
        """Each row has the header's width. One that is in no group must be given to the table reader."""
        if not self.separable or not self.parts:
            return []
        picked = [list(map(part.pick, rows)) for part in self.parts]
        whole = [part.at_once(cells) for part, cells in zip(self.parts, picked, strict=True)]
        reads = {n: list(map(self.parts[n].__getitem__, picked[n])) for n, each in enumerate(whole) if each is None}
        doubted = {row for n in self.notes for row, cells in enumerate(rows) if self._doubts(cells[n])}
        groups: dict[tuple[Any, ...], list[int]] = {} if reads else {(): list(range(len(rows)))}
        for row, kinds in enumerate(
            zip(*([read and read[::2] for read in each] for each in reads.values()), strict=True)
        ):
            groups.setdefault(kinds, []).append(row)
        found = []
        for kinds, members in groups.items():
            members = [row for row in members if row not in doubted] if doubted else members
            if None in kinds or not members:
                continue
            keys, columns, warnings = list[str](), list[Sequence[str]](), list[str]()
            for n, part in enumerate(whole):
                if part is None:
                    own: list[Any] = [reads[n][row] for row in members]
                    part = Alike((), own[0][0], list(zip(*(read[1] for read in own), strict=True)), own[0][2])
                elif len(members) < len(rows):
                    part = part._replace(columns=[[texts[row] for row in members] for texts in part.columns])
                keys += part.keys
                columns += part.columns
                warnings += part.warnings
            found.append(Alike(members, tuple(keys), columns, tuple(warnings)))
        return found

    def names(self, rows: Sequence[Sequence[str]]) -> list[str]:
        if len(self.labels) != 1:
            return list(map(self._name, rows))
        # The common name needs no tidying but of spaces, and cannot be a word for "none".
        texts = map(itemgetter(*self.labels), rows)
        return [
            " ".join(text.split()) if text[-1:].isdigit() and text.isascii() else self._name(cells)
            for text, cells in zip(texts, rows, strict=True)
        ]

    def _name(self, cells: Sequence[str]) -> str:
        for indices in (self.labels, self.channels):
            if words := [text for n in indices if (text := self._label(cells[n]))]:
                return " ".join(dict.fromkeys(words))
        return ""
