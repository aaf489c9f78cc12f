"""The facts of one record, parted where it speaks of several channels or radios."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from rfexempt.documents.model import Cell
from rfexempt.language.quantities import Unreadable
from rfexempt.reading.facts.cells import facts_in_cell
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.sentences import facts_among_words, facts_in_line
from rfexempt.reading.layout.model import Field, Record, Shape, Table
from rfexempt.reading.words.labels import Label, holds_figure
from rfexempt.reading.words.mentions import Mention
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.subjects import CHAIN, Subject, subject_of
from rfexempt.reading.words.vocabulary import ANTENNA, CHANNEL, NAME, NOTE, OUTPUTS, Vocabulary, words_of
from rfexempt.support.errors import Fault

_DATE = re.compile(r"\d{4}-\d\d-\d\d|(?:\d\d? )?[A-Z][a-z]{2,8}\.? (?:\d\d?, )?(?:19|20)\d\d\b")


@dataclass(eq=False)
class Case:
    """What may be one transmitter. `facts` are those of its own cells and headers. `unreadable` are its other cells."""

    table: Table
    record: Record
    name: str
    subject: Subject
    facts: list[Fact]
    unreadable: dict[Label, Fault] = field(default_factory=dict)

    def own(self, *roles: str) -> list[Fact]:
        return [each for each in self.facts if each.role in roles and each.rank == Rank.CELL]


def cases_of(table: Table, record: Record, vocabulary: Vocabulary) -> list[Case]:
    keys, facts, unreadable = vocabulary.power, list[Fact](), {}
    for each in () if record.problem else record.fields:
        label, cell = each.label, each.cell
        if not cell.doubt and vocabulary.is_empty(cell.text):
            continue
        try:
            facts += _of_field(each, table, vocabulary)
        except Unreadable as error:
            wordless = table.shape == Shape.WORKSHEET and not (cell.doubt or re.search(r"\d", _DATE.sub("", cell.text)))
            is_band = label.role == keys.frequency and not cell.doubt and vocabulary.named_bands.meanings(cell.text)
            if label.is_input and not (wordless or is_band):
                unreadable[label] = Fault(cell.place, f'under "{label.text}": {error.message}', error.hint)
    if record.heading and record.section:
        said = (x for x in facts_in_line(record.heading, vocabulary) if x.role in (keys.distance, keys.gain))
        facts += [replace(each, rank=Rank.HEADER) for each in said if each.rank != Rank.GENERAL]
    name = " ".join(dict.fromkeys(record.texts(NAME) or record.texts(CHANNEL)))
    subject = Subject()
    for text in (" ".join(record.texts(NAME, ANTENNA)), record.section, table.title):
        subject = subject.within(subject_of(text, vocabulary))
    if table.shape == Shape.WORKSHEET and len(name) > 40:
        name = ""
    whole = Case(table, record, name, subject, facts, unreadable)
    return [replace(each, subject=_with_band(each, vocabulary)) for each in parted(whole, vocabulary)]


def _of_field(own: Field, table: Table, vocabulary: Vocabulary) -> Iterator[Fact]:
    label, cell, keys = own.label, own.cell, vocabulary.power
    if label.role in (*vocabulary.relations.units, keys.in_place_of_power, *OUTPUTS):
        if label.role in OUTPUTS and not holds_figure(cell.text, vocabulary):
            return
        about = subject_of(label.text, vocabulary) if label.role != keys.frequency or not label.mentions else Subject()
        position = position_of(label, table, vocabulary)
        for each in facts_in_cell(cell, label, table.decimal_mark, vocabulary):
            yield replace(each, subject=each.subject.within(about), position=position)
        yield from _in_label(label, vocabulary)
    elif label.role == NOTE and not label.settled:
        yield from (replace(x, rank=Rank.HEADER) for x in facts_in_line(cell, vocabulary) if x.rank != Rank.GENERAL)
    elif label.role in (NAME, CHANNEL, ANTENNA) and re.search(r"(?i)\d ?(?:[kMG]Hz|dB[id])", cell.text):
        bands = subject_of(cell.text, vocabulary).bands  # as in "Lowest (2402 MHz)", but not in "HT20 20 MHz"
        for each in facts_among_words(respelt(cell.text), cell, vocabulary, label):
            megahertz = each.to(vocabulary.relations.units[keys.frequency])
            if each.role == keys.gain or (megahertz and any(low <= megahertz * 1.1 for low, _ in bands)):
                yield replace(each, rank=Rank.HEADER)


def _in_label(label: Label, vocabulary: Vocabulary) -> Iterator[Fact]:
    """A header may give an input for its whole column, as "Power density at 20 cm" does."""
    keys = vocabulary.power

    def role_of(mention: Mention) -> str:
        kind = mention.unit.dimension
        if kind == "length" and (mention.quantity.sign != "<" or mention.quantity.number <= keys.contact):
            by_range = label.role in keys.levels[1:] or (label.role == keys.conducted and mention.unit.symbol == "m")
            return keys.field_distance if by_range else keys.distance if label.role in OUTPUTS else ""
        if kind == "frequency":
            exact = mention.quantity.joiner or not subject_of(f"{mention.quantity.number:g} G", vocabulary)
            return keys.frequency if label.role in keys.levels and exact else ""
        return keys.gain if kind == "gain" else keys.duty if kind == "share" and "duty" in label.words else ""

    for each in label.mentions:
        if role := role_of(each):
            cell, subject = Cell(label.text, label.place), subject_of(label.text, vocabulary)
            yield Fact(role, label, cell, each.quantity, each.unit, each.step, rank=Rank.HEADER, subject=subject)


def position_of(label: Label, table: Table, vocabulary: Vocabulary) -> str:
    """Name the edge or place of use that a column is for, where a table gives one input for several."""

    def names_one(each: Label) -> bool:
        by_edge = each.role == vocabulary.power.distance and vocabulary.says("position", each.words)
        return each.role == label.role and (by_edge or bool(each.own_words))

    if not names_one(label) or len(siblings := [each for each in table.labels if names_one(each)]) < 2:
        return ""
    shared = set.intersection(*(set(words_of(each.text).split()) for each in siblings)) - {"edge", "side", "position"}
    words = re.sub(r"[(\[][^)\]]*[)\]]|\b[mc]m\b", " ", label.text).split()
    return " ".join(word for word in words if not shared.issuperset(words_of(word).split())) or label.text


def parted(case: Case, vocabulary: Vocabulary) -> list[Case]:
    """One case for each channel or radio that its powers are stated for."""

    def key(subject: Subject) -> Subject:  # antennas are chains of one transmitter, and no cause to part it
        return subject._replace(tags=frozenset(x for x in subject.tags if not x.startswith(CHAIN)), words=frozenset())

    levels = case.own(*vocabulary.power.levels)
    subjects: list[Subject] = []
    for each in levels:
        own = key(each.subject)
        same = next((n for n, other in enumerate(subjects) if _alike(own, other)), None)
        if same is None:
            subjects.append(own)
        else:
            subjects[same] = subjects[same].within(own)
    if len(subjects) < 2:
        return [replace(case, subject=subjects[0].within(case.subject))] if subjects and subjects[0] else [case]
    parts = []
    for subject in subjects:
        facts = [each for each in case.facts if _alike(key(each.subject), subject)]
        said = next(each.subject for each in levels if each in facts and each.subject)
        word = " ".join(sorted(said.words)).upper()
        name = case.name if case.table.shape == Shape.ROWS else ""
        parts.append(replace(case, facts=facts, subject=subject.within(case.subject), name=f"{name} {word}".strip()))
    return parts


def _alike(one: Subject, other: Subject) -> bool:
    points = [{band for band in each.bands if band[0] == band[1]} for each in (one, other)]
    return not one.conflicts(other) and not (all(points) and points[0].isdisjoint(points[1]))


def _with_band(case: Case, vocabulary: Vocabulary) -> Subject:
    """A stated frequency says more than the name of a band."""
    stated = [each for each in case.own(vocabulary.power.frequency) if not each.subject.conflicts(case.subject)]
    bands = subject_of(", ".join(each.text for each in stated), vocabulary).bands if stated else None
    return case.subject._replace(bands=bands) if bands else case.subject


def prints_working(case: Case, vocabulary: Vocabulary) -> bool:
    """Whether a row has anything to check: a result, a verdict, a total, or a second power or gain."""
    has_second = case.own(*vocabulary.power.levels)[1:] or case.own(vocabulary.power.gain)[1:]
    says_fail = any(vocabulary.is_only("fails", x.cell.text) for x in case.record.fields if x.cell.text[:1].isalpha())
    return bool(has_second or says_fail or case.own(*OUTPUTS) or case.table.has(*OUTPUTS) or case.table.totals)
