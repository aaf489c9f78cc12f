"""Labels with their values beside them: one pair or several on a line, and perhaps a column for each transmitter."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rfexempt.documents.model import Cell, Row
from rfexempt.reading.layout.model import Field, Record, Shape, Table
from rfexempt.reading.layout.rows import decimal_mark, is_value, is_wordy, joined, opens_with_number
from rfexempt.reading.words.labels import Label, Lexicon, is_figure, unit_alone
from rfexempt.reading.words.vocabulary import NAME, NOTE, OUTPUTS, VERDICT, header_key, words_of

_LABEL_AND_VALUE = re.compile(r"([^:=：]{1,90}?) ?[:=：]\s*([^:=：]{1,60})", re.DOTALL)

_WORDS_AND_FIGURE = re.compile(
    r"((?:[^\d:=：(),;]|\([^()=]{1,12}\)){3,60}?) "
    r"([-+<>≥]?\d[\d.,~±-]*(?<![.,])(?: ?[^\s\d.(][^\s.]{0,8})?(?: \([^()]{1,20}\))?|(?<=\? )(?i:yes|no))"
)


class Pair(NamedTuple):
    """`column` is where the value stands, if it is one of several alike under its label."""

    label: Label
    cell: Cell
    column: int
    alone: bool


def pair_in_line(cell: Cell) -> Row | None:
    """A line such as "Distance (cm): 20" or "Max power 45 W" as the row that it stands for."""
    text = re.sub(r" ?(?:\.{3,}|…+|_{3,})", ":", cell.text.strip())
    match = _LABEL_AND_VALUE.fullmatch(text) or _WORDS_AND_FIGURE.fullmatch(text)
    return [cell._replace(text=match[1].strip(" -•*·")), cell._replace(text=match[2].strip())] if match else None


@dataclass(eq=False)
class Worksheet:
    """`headings` are the cells that head its columns of values, by column."""

    lexicon: Lexicon
    title: str
    caption: str
    pairs: list[Pair] = field(default_factory=list)
    headings: dict[int, Cell] = field(default_factory=dict)
    heading_role: str = NAME
    _label: list[Cell] = field(default_factory=list)

    def pairs_in(self, row: Row) -> list[Pair]:
        vocabulary = self.lexicon.vocabulary
        cells = [(n, cell) for n, cell in enumerate(row) if (cell.text or cell.doubt) and not cell.merged]
        if opens_with_number([cell for _, cell in cells]):
            cells = cells[1:]
        groups: list[tuple[list[Cell], list[tuple[int, Cell]]]] = [([], [])]
        for position, (n, cell) in enumerate(cells):
            words, values = groups[-1]
            unit = unit_alone(cell.text, vocabulary)
            opens = not values and not words and not is_figure(cell.text) and position + 1 < len(cells)
            if unit and values:
                groups[-1] = words, _with_unit(values, unit)
            elif is_value(cell, vocabulary) and not opens and not (values and is_wordy(cell.text)):
                values.append((n, cell))
            elif not values and (not words or not words[-1].text.endswith((":", "："))):
                words.append(cell)
            elif not values or vocabulary.is_empty(cell.text) or self._is_named(n):
                values.append((n, cell))
            elif cell.text.endswith((":", "：")) or any(is_value(x, vocabulary) for _, x in cells[position + 1 :]):
                groups.append(([cell], []))
            else:
                groups.append(([Cell(NOTE, cell.place)], [(n, cell)]))
        return [pair for words, values in groups for pair in self._labelled(words, values, cells)]

    def _labelled(self, words: list[Cell], values: list[tuple[int, Cell]], cells: list[tuple[int, Cell]]) -> list[Pair]:
        lexicon, vocabulary = self.lexicon, self.lexicon.vocabulary
        if not values:  # words alone: the first is the label
            rest = [(n, cell) for n, cell in cells if any(cell is each for each in words[1:])]
            words, values = words[:1], [(n, cell) for n, cell in rest if not unit_alone(cell.text, vocabulary)]
        words = words or self._label
        self._label = self._label if [each.text for each in words] == [NOTE] else words
        if not words or not values:
            return []
        texts, pairs = [cell.text for _, cell in values], []
        for n, cell in values:
            heading = self.headings.get(n)
            under = [heading] if heading and unit_alone(heading.text, vocabulary) else []
            sample = [cell.text] if is_figure(cell.text) else texts
            label = lexicon.label(len(self.pairs), joined(words + under, vocabulary), sample, None)
            pairs.append(Pair(label, cell, n, False))
        kinds = Counter(_kind(each) for each in pairs)
        return [each._replace(alone=kinds[_kind(each)] == 1 and not self._is_named(each.column)) for each in pairs]

    def _is_named(self, column: int) -> bool:
        names = [n for n, cell in self.headings.items() if self._names_a_case(cell)]
        return len(names) > 1 and column in names

    def _names_a_case(self, cell: Cell) -> bool:
        vocabulary = self.lexicon.vocabulary
        return not (unit_alone(cell.text, vocabulary) or vocabulary.says("worksheet_heading", words_of(cell.text)))

    def repeats(self, pairs: list[Pair]) -> bool:
        """Whether these say again what the sheet has said further up, and so are about another transmitter."""
        keys = self.lexicon.vocabulary.power

        def key(pair: Pair) -> str:
            return header_key(pair.label.text) + _unit_of(pair.cell)

        last = key(self.pairs[-1]) if self.pairs else ""
        said = {key(each) for each in self.pairs} - {last}
        roles = (*keys.levels, keys.frequency, keys.gain, NAME)
        return any(key(each) in said and each.label.role in roles for each in pairs)

    def table(self) -> Table:
        vocabulary, keys = self.lexicon.vocabulary, self.lexicon.vocabulary.power
        one_power = len({each.column for each in self.pairs if each.label.role in keys.levels}) == 1
        lowering = (*(() if one_power else keys.levels), keys.duty, keys.loss, *OUTPUTS)
        several = [each for each in self.pairs if not each.alone and each.label.figures]
        columns = sorted({each.column for each in several if each.label.is_input})
        rows = Counter(each.label.index for each in self.pairs)
        records = []
        for column in columns if len(columns) > 1 else [-1]:
            fields = []
            if (heading := self.headings.get(column)) and self._names_a_case(heading):
                role = keys.frequency if re.search(r"(?i)^[\d. ~-]+[kM]Hz$", heading.text) else self.heading_role
                label = Label(-1, heading.text if role == keys.frequency else role, heading.place, role)
                fields.append(Field(label, heading))
            for pair in self.pairs:
                # One value among several columns is for them all, unless it would lower what they give.
                shared = rows[pair.label.index] == 1 and (pair.label.role not in lowering or pair.column not in columns)
                reaches = column in (-1, pair.column) or shared or (pair.alone and pair.column not in columns)
                if reaches and (not vocabulary.is_empty(pair.cell.text) or pair.cell.doubt):
                    fields.append(Field(pair.label, pair.cell))
            own = next((each.cell for each in self.pairs if each.column == column), self.pairs[0].cell)
            records.append(Record(fields, own.place))
        labels = {(each.label.index, each.label.text): each.label for each in self.pairs}
        place = self.pairs[0].label.place
        mark = decimal_mark([each.cell for each in self.pairs if each.label.is_input or each.label.role in OUTPUTS])
        own_labels = tuple(labels.values())
        return Table(Shape.WORKSHEET, place, own_labels, records, self.title, self.caption, decimal_mark=mark)

    def add(self, pairs: list[Pair]) -> None:
        """The labels are numbered in the order in which they stand."""
        start = self.pairs[-1].label.index + 1 if self.pairs else 0
        order = list(dict.fromkeys(each.label.place for each in pairs))
        for each in pairs:
            label = replace(each.label, index=start + order.index(each.label.place))
            verdict = label.role in OUTPUTS and self.lexicon.vocabulary.is_verdict(each.cell.text)
            self.pairs.append(each._replace(label=replace(label, role=VERDICT) if verdict else label))


def _with_unit(values: list[tuple[int, Cell]], unit: str) -> list[tuple[int, Cell]]:
    """A unit after a run of bare numbers is for each of them."""
    done = list(values)
    for at in reversed(range(len(done))):
        n, cell = done[at]
        if not re.search(r"[\d.)]$", cell.text) or _unit_of(cell):
            break
        done[at] = n, cell._replace(text=f"{cell.text} {unit}", shown=cell.shown and f"{cell.shown} {unit}")
    return done


def _unit_of(cell: Cell) -> str:
    return "".join(re.findall(r"(?<=[\d ])[^\W\d]+(?:/\w+)?(?=\)?$)", cell.text)) if is_figure(cell.text) else ""


def _kind(pair: Pair) -> tuple[str, ...]:
    """Values in different units restate one another."""
    unit = _unit_of(pair.cell)
    return (*pair.label.units, unit if re.search(r"(?i)db|w|in|num|f[et]", unit) else "")
