"""Reading a table's rows faster: a column at a time, and by remembering what the reader made of each kind of cell."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from rfexempt.batch.input_columns import Suffixed
from rfexempt.batch.streaming import Stream, bears_on_inputs
from rfexempt.language.number_types.vector import seem_to_repeat
from rfexempt.language.quantities import Unreadable, parse_quantity
from rfexempt.reading.choices import Choices
from rfexempt.reading.facts.cases import cases_of
from rfexempt.reading.inputs.caveats import caveats_in
from rfexempt.reading.inputs.chains import chain_of
from rfexempt.reading.inputs.corrections import could_add_power
from rfexempt.reading.layout.row_tables import record_of
from rfexempt.reading.words.labels import could_be_power
from rfexempt.reading.words.vocabulary import ANTENNA, CHANNEL, CORRECTION, LIMIT, NAME, NOTE, POSITION

_REMEMBERED = 10_000
_NUMBER = r"(?:0|[1-9][0-9]{0,5}+)(?:\.[0-9]{1,8}+)?+"
_PLAIN = rf"-?{_NUMBER}(?:-{_NUMBER})?+(?: ?[A-Za-z]{{1,4}}+)?+"  # a number or a band, perhaps with its unit
_IS_PLAIN, _ALL_PLAIN = re.compile(_PLAIN).fullmatch, re.compile(rf"(?:{_PLAIN}\n)*+").fullmatch
_ZEROS = re.compile(r"\n(-?0(?:\.0+)?+(?![\d.]).*)").findall  # each after a line break
_ALL_NUMBERED = re.compile(r"(?:[!-~]++(?: [!-~]++)*+(?<=[0-9])\n)*+").fullmatch  # tidy names, and no word for "none"
_SHAPE = str.maketrans("123456789", "000000000")


class Read(NamedTuple):
    keys: tuple[str, ...]
    texts: tuple[str, ...]
    warnings: tuple[str, ...]


class Alike(NamedTuple):
    """Rows that give the same keys and warnings, by their positions, and the texts of each key."""

    rows: Sequence[int]
    keys: tuple[str, ...]
    columns: Sequence[Sequence[str]]
    warnings: tuple[str, ...]


class _Part(dict[Any, Read | None]):
    """Columns that are read together and apart from all others, by their texts. None is left to the reader.

    `foreign` are the inputs that other parts give. If it `copies`, a plain figure's size and sign say how it is read.
    """

    def __init__(self, stream: Stream, indices: Sequence[int], foreign: set[str] | None, copies: bool) -> None:
        self.stream, self.indices, self.foreign, self.copies = stream, indices, foreign, copies
        self.pick, self.role = itemgetter(*indices), stream.table.labels[indices[0]].role
        self.forms: dict[str, Read | None] = {}

    def __missing__(self, key: Any) -> Read | None:
        if len(self) >= _REMEMBERED:
            self.clear()
            self.forms.clear()
        form = self._form(key) if self.copies and _IS_PLAIN(key) else None
        read = self[key] = form._replace(texts=(key + form.texts[0], *form.texts[1:])) if form else self._read(key)
        return read

    def _form(self, text: str) -> Read | None:
        """How any figure of this shape is read, if the reader only puts a unit after it, which is the first text."""
        shape = f"={text}" if _ZEROS(f"\n{text}") else text.translate(_SHAPE)
        if shape not in self.forms:
            read, self.forms[shape] = self._read(text), None
            if read and read.keys[:1] == (self.role,) and not read.warnings:
                unit = "" if text[-1].isalpha() else "".join(read.texts[0].rpartition(" ")[1:])
                with suppress(Unreadable):
                    if parse_quantity(text + unit)[:2] == parse_quantity(read.texts[0])[:2] and read.texts[0].endswith(
                        re.split(r"[\d ]", text + unit)[-1]
                    ):
                        self.forms[shape] = read._replace(texts=(unit, *read.texts[1:]))
        return self.forms[shape]

    def at_once(self, cells: Sequence[Any]) -> Alike | None:
        """If all the cells are plain figures that are read alike."""
        if not self.copies:
            return None
        distinct = list(dict.fromkeys(cells)) if seem_to_repeat(cells) else cells
        joined = "\n".join(distinct) + "\n"
        if not _ALL_PLAIN(joined) or joined.count("\n") != len(distinct):
            return None
        zeros = set(_ZEROS(f"\n{joined}"))
        shapes = zip(joined.translate(_SHAPE).split("\n"), distinct, strict=False)
        samples = dict(each for each in shapes if each[1] not in zeros) if zeros else dict(shapes)
        form, *others = {self._form(text) for text in (*samples.values(), *zeros)}
        if form is None or others:
            return None
        texts = Suffixed(cells, form.texts[0])
        return Alike((), form.keys, [texts, *([text] * len(cells) for text in form.texts[1:])], ())

    def _read(self, key: Any) -> Read | None:
        stream, labels = self.stream, self.stream.table.labels
        own = dict(zip(self.indices, [key] if isinstance(key, str) else key, strict=True))
        if any(labels[n].is_input and labels[n].figures and not text.strip() for n, text in own.items()):
            return None  # it may have been merged with a neighbour
        record = record_of(labels, stream.cells(1, [own.get(n, "") for n in range(len(labels))]), {})
        (case, *others), choices = cases_of(stream.table, record, stream.parsed.vocabulary), Choices(stream.answers)
        inputs = stream.parsed.inputs(case, choices)
        if others or inputs.faults or choices.open or len(inputs.frequencies) > 1:
            return None
        entries = inputs.entries(next(iter(inputs.frequencies), None))
        mine = [x for x in entries if (x.key == self.role if self.foreign is None else x.key not in self.foreign)]
        mine.sort(key=lambda entry: entry.key != self.role)
        return Read(tuple(each.key for each in mine), tuple(each.text for each in mine), inputs.warnings)


class QuickRows:
    """Gives what `Stream.read` would, for the rows that it can."""

    def __init__(self, stream: Stream) -> None:
        table, study = stream.table, stream.parsed
        vocabulary, keys = study.vocabulary, study.vocabulary.power
        powers = [each for each in table.labels if each.role in (*keys.levels, keys.tolerance)]
        joined = {*keys.levels, keys.tolerance, keys.field_distance, LIMIT, *vocabulary.conditions}
        if len(powers) > 1 or any(
            vocabulary.says(mark, x.words) for x in powers for mark in ("with_duty_cycle", "average")
        ):
            joined |= {keys.duty, keys.gain, keys.loss}
        groups: dict[str, list[int]] = {}
        for label in (each for each in table.labels if each.is_input or each.role == LIMIT):
            groups.setdefault("" if label.role in joined else label.role, []).append(label.index)
        self.parts = [
            _Part(
                stream,
                own,
                None if role else set(groups),
                len(own) == 1 and table.decimal_mark != "," and role != keys.duty,
            )
            for role, own in groups.items()
        ]
        self.width = len(table.labels)
        self.labels, self.channels, self.worded = (
            [each.index for each in table.labels if each.role in roles]
            for roles in ([NAME], [CHANNEL], [NAME, CHANNEL, ANTENNA, NOTE])
        )
        # A word or a unit in a name or a remark may give an input.
        stems = {
            stem
            for each in vocabulary.conditions.values()
            for mark in each.choices.values()
            for stem in vocabulary.marks[mark].stems
        }
        stems |= {stem for each in vocabulary.caveats for stem in each.words.stems}
        hints = [r"\W*".join(map(re.escape, each.split())) for each in stems if each]
        units = r"\d ?(?:db|%|[mc]?m\b|[mu]?w\b)|±" + r"|\d ?[kmg]hz" * (not table.has(keys.frequency))
        self._may_give = re.compile("|".join([*hints, units, "[☐-☒]"])).search
        self._label = lru_cache(_REMEMBERED)(
            lambda text: "" if vocabulary.is_empty(text.strip()) else " ".join(text.split())
        )
        outer = [fact for facts in study.scope.lines.values() for fact in facts if bears_on_inputs(fact, vocabulary)]
        # Whether no input depends on a cell outside its own part.
        self.separable = bool(powers) and not (
            table.has(POSITION)
            or study.evidence.tells
            or any(each.subject or each.role in (CORRECTION, "") or table.has(each.role) for each in outer)
            or caveats_in((line.cell for line in study.scope.lines), vocabulary)
            or any(could_be_power(x, vocabulary) or could_add_power(x, table.labels, vocabulary) for x in table.labels)
            or any(chain_of(each, vocabulary) or vocabulary.says("per_chain", each.words) for each in powers)
            or any(vocabulary.says("quantity", each.words) for each in table.labels)
            or sum(each.role == keys.distance for each in table.labels) > 1
        )

    def alike(self, rows: Sequence[Sequence[str]]) -> list[Alike]:
        """Each row has the header's width. One that is in no group must be given to the reader."""
        if not self.separable:
            return []
        picked = [list(map(part.pick, rows)) for part in self.parts]
        whole = [part.at_once(cells) for part, cells in zip(self.parts, picked, strict=True)]
        reads = {n: list(map(self.parts[n].__getitem__, picked[n])) for n, each in enumerate(whole) if each is None}
        doubted = self._doubted(rows)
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
            found.append(Alike(members, tuple(keys), columns, tuple(sorted(set(warnings)))))
        return found

    def _doubted(self, rows: Sequence[Sequence[str]]) -> set[int]:
        doubted = set()
        for column in self.worded:
            texts = list(map(itemgetter(column), rows))
            # Names differ mostly in their numbers, so few are left to search once those are alike.
            shapes = "\n".join(set("\n".join(texts).casefold().translate(_SHAPE).split("\n")))
            if self._may_give(shapes) or re.search(r"0 ?-?g", shapes):
                doubted |= {n for n, text in enumerate(texts) if self._may_give(text.casefold())}
        return doubted

    def names(self, rows: Sequence[Sequence[str]]) -> list[str]:
        if len(self.labels) != 1:
            return list(map(self._name, rows))
        texts = list(map(itemgetter(*self.labels), rows))
        if _ALL_NUMBERED(joined := "\n".join(texts) + "\n") and joined.count("\n") == len(texts):
            return texts
        return [
            text if _ALL_NUMBERED(text + "\n") and "\n" not in text else self._name(cells)
            for text, cells in zip(texts, rows, strict=True)
        ]

    def _name(self, cells: Sequence[str]) -> str:
        for indices in (self.labels, self.channels):
            if words := [text for n in indices if (text := self._label(cells[n]))]:
                return " ".join(dict.fromkeys(words))
        return ""
