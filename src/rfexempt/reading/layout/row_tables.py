"""A table with a header above and a row for each case."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rfexempt.documents.model import Cell, Row
from rfexempt.reading.layout.headers import is_paperwork
from rfexempt.reading.layout.model import Field, Record, Section, Shape, Table
from rfexempt.reading.layout.parts import is_table_of_limits
from rfexempt.reading.layout.rows import decimal_mark, filled, has_figures, is_value, known_roles, leading_label
from rfexempt.reading.words.labels import SAMPLE_ROWS, Label, Lexicon, is_figure, unit_alone
from rfexempt.reading.words.vocabulary import CHANNEL, IGNORED, LABELS, NAME, VERDICT, Vocabulary, words_of
from rfexempt.support.errors import Place

TEMPLATE_SHEET, TEMPLATE_NAMES = "Transmitters", ("Name", "Antenna")


@dataclass(eq=False)
class Upright:
    """`caption` is the text above it, which may say what headers that are only channels or edges stand for."""

    lexicon: Lexicon
    header: Row
    title: str
    caption: str = ""
    axis: bool = False
    rows: list[tuple[Row, Section]] = field(default_factory=list)

    def __post_init__(self) -> None:
        labels = self.lexicon.labels(self.header, ())
        self._figured = [x.index for x in labels if x.is_input and x.role in self.lexicon.vocabulary.relations.units]

    def takes(self, row: Row, below: Sequence[Row], after_gap: bool) -> bool:
        """Whether a row is one of its cases, and not a new header or a label with its value."""
        lexicon, vocabulary, cells = self.lexicon, self.lexicon.vocabulary, filled(row)
        width = max(n for n, cell in enumerate(row) if cell.text or cell.doubt) + 1
        under = [row[n] for n in self._figured if n < len(row) and not row[n].merged]
        figures = sum(is_figure(cell.text) or bool(cell.doubt) for cell in under)
        if self.axis:
            return is_figure(cells[0].text) and len(cells) > 2
        if under and figures == len(self._figured) > 1 and len(cells) > 2:
            return not after_gap or width <= len(self.header)
        if not has_figures(row):
            if after_gap and any(leading_label(each, lexicon) for each in below):
                return False
            roles = known_roles(row, lexicon)
            heads = any(role not in LABELS for role in known_roles(under, lexicon)) or len(roles) > 2
            has_units = any(lexicon.label(-1, cell).units for cell in under)
            valued = not has_units and any(is_value(cell, vocabulary) for cell in under)
            like = len(row) == len(self.header) and (bool(under) or not after_gap) and not is_paperwork(row, lexicon)
            return like and (valued or not heads) and (not after_gap or len(filled(under)) == len(under) > 1)
        label = leading_label(row, lexicon)
        if label and (after_gap or len(cells) <= 3 < len(self.header) or cells[0].text.endswith(":")):
            return False
        if after_gap:
            last = self.rows[-1][0] if self.rows else []
            pairs = [(a.text, b.text) for a, b in zip(row, last, strict=False)]
            same = [is_figure(a) == is_figure(b) for a, b in pairs if a and b]
            alike = len(same) > 2 and all(same) and len(row) == len(last)
            first = not self.rows and len(row) == len(self.header)  # under a heading within the table
            return alike or first or (width <= len(self.header) and 2 * figures > len(self._figured) > 1)
        return True

    def tables(self) -> list[Table]:
        """Tables that stand side by side are cut apart."""
        rows = [(part, section) for row, section in self.rows for part in _unstacked(row)]
        header, width = self.header, max([len(self.header), *(len(row) for row, _ in rows)])
        edges = [0, *_repeats(header, [row for row, _ in rows], self.lexicon), width]
        if len(edges) == 2:
            return [self._table(header, rows, self.title)]
        tables = []
        for start, end in pairwise(edges):
            own = [(row[start:end], section) for row, section in rows if filled(row[start:end])]
            tables.append(self._table(header[start:end], own, _own_words(header, start, end) or self.title))
            tables[-1].side_by_side = self
        return tables

    def _table(self, header: Row, rows: list[tuple[Row, Section]], title: str) -> Table:
        lexicon, vocabulary = self.lexicon, self.lexicon.vocabulary
        sample = [row for row, _ in rows[:SAMPLE_ROWS] if not self._is_total(row)] or [row for row, _ in rows]
        header, rows, sample = _with_unit_columns(header, rows, sample, lexicon)
        labels = self._captioned(header, lexicon.labels(header, sample), sample)
        shape = Shape.REFERENCE if self.axis or is_table_of_limits(labels, sample, vocabulary) else Shape.ROWS
        table = Table(shape, _table_place(header), labels, title=title, caption=self.caption)
        table.is_template = title == TEMPLATE_SHEET and tuple(each.text for each in header[:2]) == TEMPLATE_NAMES
        figures = [each.index for each in labels if each.figures and each.role not in LABELS]
        table.decimal_mark = decimal_mark([row[n] for row in sample for n in figures if n < len(row)])
        totals = [self._is_total(row) and not _gives_inputs(row, labels, vocabulary) for row, _ in rows]
        cases = [[] if is_total else row for (row, _), is_total in zip(rows, totals, strict=True)]
        for (row, section), is_total, neighbours in zip(rows, totals, neighbours_in(cases, labels), strict=True):
            record = record_of(labels, row, neighbours)
            record.section, record.heading = section
            inputs = [each.cell for each in record.fields if each.label.is_input and not each.cell.merged]
            given = [cell for cell in inputs if cell.doubt or not vocabulary.is_empty(cell.text)]
            if is_total:
                table.totals.append(record)
            elif given or record.problem or not inputs or not all(cell.text for cell in inputs):
                table.records.append(record)  # a row of dashes is a mode that the product does not have
        return table

    def _is_total(self, row: Row) -> bool:
        cells, vocabulary = filled(row), self.lexicon.vocabulary
        if not cells or is_figure(cells[0].text):
            return False
        words = words_of(cells[0].text[:100])
        return vocabulary.says("total_row", words) or vocabulary.says("simultaneous", words) or "+" in cells[0].text

    def _captioned(self, header: Row, labels: tuple[Label, ...], sample: Sequence[Row]) -> tuple[Label, ...]:
        """Headers such as "2402 MHz", "Ch. 6" or "Front" leave it to the corner or caption to say what they hold."""
        lexicon, vocabulary, found = self.lexicon, self.lexicon.vocabulary, list(labels)
        for each in labels:
            qualifier = each.mentions or any(vocabulary.says(mark, each.words) for mark in ("position", "channel"))
            siblings = sum(other.figures and other.role == each.role for other in labels)
            if not (qualifier and each.figures and not each.settled and siblings > 1):
                continue
            hertz = any(mention.unit.dimension == "frequency" for mention in each.mentions)
            if each.role not in (CHANNEL, "") and not (hertz and each.role == vocabulary.power.frequency):
                continue
            texts = [row[each.index].text for row in sample if each.index < len(row)]
            own = re.sub(r"(?i)\(?\b(?:freq\w*\.?|[(\[][kMG]Hz[)\]])", "", each.text)
            for words in ("", header[0].text, self.caption):
                words = re.sub(r"(?i)freq\w*|[(\[]?(?<![\d ] )[kMG]Hz[)\]]?", "", words)
                label = lexicon.label(each.index, Cell(f"{words} {own}", each.place), texts)
                if label.role not in (*LABELS, "", IGNORED, vocabulary.power.frequency):
                    found[each.index] = replace(label, text=each.text, mentions=each.mentions)
                    break
            else:
                found[each.index] = replace(each, role=CHANNEL if hertz else each.role)
        by_channel = any(x.mentions and x.role in vocabulary.power.levels for x in found) and not found[0].figures
        if (by_channel or (any(x.own_words for x in found) and not found[0].is_input)) and not found[0].settled:
            found[0] = replace(found[0], role=found[0].role if found[0].role in LABELS else NAME)  # the corner
        unit = re.search(r"(?i)(?:[(\[]|units?[: ]+|\bin )(dBm|mW)\b", self.caption)
        for each in found if unit else ():
            if each.role in vocabulary.power.levels and not each.units and unit:
                found[each.index] = replace(each, units=(unit[1],))
        return tuple(found)


def _gives_inputs(row: Row, labels: Sequence[Label], vocabulary: Vocabulary) -> bool:
    """Whether a row that is called a total has figures to be judged, as the sum of some chains has."""
    inputs = [cell for x, cell in zip(labels, row, strict=False) if x.is_input and not cell.merged]
    is_named = filled(row)[0] not in inputs or is_value(filled(row)[0], vocabulary)
    return is_named and any(is_value(cell, vocabulary) for cell in inputs)


def neighbours_in(rows: Sequence[Row], labels: Sequence[Label]) -> list[dict[int, tuple[Cell, ...]]]:
    """For each row, by column: the nearest filled cells above and below an input that is left empty."""
    found: list[dict[int, tuple[Cell, ...]]] = [{} for _ in rows]
    for column in (each.index for each in labels if each.is_input):
        for order in (range(len(rows)), range(len(rows) - 1, -1, -1)):
            last = None
            for n in order:
                if column < len(rows[n]) and (rows[n][column].text or rows[n][column].doubt):
                    last = rows[n][column]
                elif last:
                    found[n][column] = (*found[n].get(column, ()), last)
    return found


def record_of(labels: Sequence[Label], row: Row, neighbours: dict[int, tuple[Cell, ...]]) -> Record:
    cells = [*row, *(Cell("", row[-1].place) for _ in labels[len(row) :])]
    fields = [Field(label, cell, neighbours.get(label.index, ())) for label, cell in zip(labels, cells, strict=False)]
    place = replace(row[0].place, label="") if row[0].place.line else row[0].place
    return Record(fields, place, problem=_misfit(labels, row))


def _misfit(labels: Sequence[Label], row: Row) -> str:
    """Cells that have slipped sideways would be read under the wrong headers."""
    counts = f"the row has {len(row)} cells, and the header {len(labels)}"
    if any(is_figure(cell.text) or len(labels) + 1 < len(filled(row)) for cell in row[len(labels) :]):
        return counts
    if not (missing := [each for each in labels[len(row) :] if each.text]):
        return ""
    names = [row[each.index].text for each in labels[: len(row)] if each.role in LABELS]
    # A name that ends in a number may have swallowed the cell after it.
    swallowed = any(each.is_input for each in missing) and any(is_figure(x.rpartition(" ")[2]) for x in names)
    anchored = labels[0].role in LABELS and not any(map(is_figure, names)) and not swallowed
    return counts if not anchored and (names or any(each.role not in (*LABELS, VERDICT) for each in missing)) else ""


def _table_place(header: Row) -> Place:
    place = next((cell.place for cell in header if cell.text), header[0].place)
    return replace(place, label="" if place.line else re.sub(r", row \d+, column \d+$", "", place.label))


def _unstacked(row: Row) -> list[Row]:
    """A row whose cells each hold the same number of figures, one under another, is that many rows."""
    lines = {n: cell.text.split("\n") for n, cell in enumerate(row) if "\n" in cell.text}
    stacks = {n: own for n, own in lines.items() if all(map(is_figure, own)) and not own[1].startswith(("(", "±"))}
    heights = set(map(len, stacks.values()))
    if len(stacks) < 2 or len(heights) > 1:
        return [row]
    height = heights.pop()
    stacks |= {n: own for n, own in lines.items() if len(own) == height}
    return [[x._replace(text=stacks[n][at]) if n in stacks else x for n, x in enumerate(row)] for at in range(height)]


def _with_unit_columns(
    header: Row, rows: list[tuple[Row, Section]], sample: list[Row], lexicon: Lexicon
) -> tuple[Row, list[tuple[Row, Section]], list[Row]]:
    """A column that holds only units gives them to the figures on its left."""
    vocabulary = lexicon.vocabulary
    columns = list(range(1, min([len(header), *map(len, sample)]))) if sample else []
    columns = [n for n in columns if all(unit_alone(row[n].text, vocabulary) for row in sample)]
    columns = [n for n in columns if all(is_figure(row[n - 1].text) for row in sample)]
    if not columns:
        return header, rows, sample

    def moved(row: Row) -> Row:
        cells = list(row)
        for n in (n for n in columns if n < len(row)):
            cells[n - 1] = row[n - 1]._replace(text=f"{row[n - 1].text} {row[n].text}".strip(), shown="")
            cells[n] = row[n]._replace(text="")
        return cells

    blanked = [cell._replace(text="") if n in columns else cell for n, cell in enumerate(header)]
    return blanked, [(moved(row), section) for row, section in rows], list(map(moved, sample))


def _repeats(header: Row, rows: Sequence[Row], lexicon: Lexicon) -> list[int]:
    """The columns at which the header starts again, with a frequency and a power of its own."""
    keys = lexicon.vocabulary.power
    labels = lexicon.labels(header, rows)
    frequencies = [each.index for each in labels if each.role == keys.frequency and not each.mentions]
    starts: list[int] = []
    for before, column in pairwise(frequencies):
        left, right = labels[starts[-1] if starts else 0 : column], labels[column:]
        if all(any(each.role in keys.levels for each in side) for side in (labels[before:column], right)):
            lead = frequencies[0]  # names that stand before the first frequency do so before each
            repeated = lead and [x.role for x in left[:lead]] == [x.role for x in labels[column - lead : column]]
            starts.append(column - lead if repeated else column)
    return starts or _repeated_power(labels, lexicon.vocabulary)


def _repeated_power(labels: Sequence[Label], vocabulary: Vocabulary) -> list[int]:
    """Find the second table where only one of two has a known header for its frequency, as in "QRG, W, MHz, W"."""
    keys = vocabulary.power
    for first, second in pairwise(each for each in labels if each.role == keys.conducted):
        start = second.index - first.index
        halves = labels[: first.index], labels[start : second.index]
        roles = [{each.role for each in half if each.figures} & {keys.frequency, ""} for half in halves]
        if first.text == second.text and start > first.index and sorted(map(sorted, roles)) == [[""], [keys.frequency]]:
            return [start]
    return []


def _own_words(header: Row, start: int, end: int) -> str:
    """What the headers of one part say, and those of the others do not."""
    others = {word for n, cell in enumerate(header) if not start <= n < end for word in cell.text.split()}
    words = dict.fromkeys(word for cell in header[start:end] for word in cell.text.split())
    return " ".join(word for word in words if word not in others)
