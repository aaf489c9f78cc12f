"""Which facts outside a record reach it: those of the lines around its table, and of the rest of the document."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

from rfexempt.documents.model import Cell
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.sentences import Sentence, facts_in_line, sentences_in
from rfexempt.reading.layout.model import Layout, Line, Part, Shape, Table
from rfexempt.reading.words.subjects import Subject, subject_of
from rfexempt.reading.words.vocabulary import LEAST_DISTANCE, OUTPUTS, POSITION, Phrases, Vocabulary, words_of

_LINES_AROUND = 6
_WORDS_IN_A_HEADING = 8


def is_heading(line: Line, vocabulary: Vocabulary) -> bool:
    """A short line that states no figure heads what follows it."""
    short = len(line.text.split()) <= _WORDS_IN_A_HEADING and not (line.retold or line.about)
    states = not short or any(x.role != vocabulary.power.frequency for x in facts_in_line(line.cell, vocabulary))
    return line.heading or not (states or line.text.endswith(".") or vocabulary.opens_with("remark", line.text))


def states_power(line: Line, facts: Sequence[Fact], vocabulary: Vocabulary) -> bool:
    return not line.about and any(x.role in vocabulary.power.levels and x.rank != Rank.GENERAL for x in facts)


def _is_note_on(footnote: Line, case: Case) -> bool:
    return any(footnote.about in (each.cell.place, each.label.place) for each in case.record.fields)


class FactScope:
    """`options` are given with --set. `lines` holds each line's facts, and `headings` what it stands under.

    One table `of_transmitters` lends nothing to another, unless both name the same radio or the working proves it.
    """

    def __init__(self, layout: Layout, cases: Sequence[Case], options: Sequence[Fact], vocabulary: Vocabulary) -> None:
        self.layout, self.cases, self.options, self.vocabulary = layout, cases, options, vocabulary
        self.lines: dict[Line, list[Fact]] = {}
        self.sentences: dict[Line, list[Sentence]] = {}
        self.headings: dict[Table | Line, Subject] = {}
        self.of_transmitters: set[Table] = set()
        self.around, self.in_rows = cache(self._around), cache(self._in_rows)
        self.sentences_with = cache(self._sentences_with)
        subject = heading = Subject()
        for item in layout:
            if isinstance(item, Line) and not item.tabled:
                own = subject_of(item.text[:200], vocabulary)
                if is_heading(item, vocabulary):
                    subject = heading = own if len(own.radios) < 2 else Subject()
                self.lines[item], self.sentences[item] = [], list(sentences_in(item.cell, vocabulary, item.part))
                for fact in (fact for sentence in self.sentences[item] for fact in sentence.facts):
                    # A sentence goes on about the radio of the one before, but a distance is as often the product's.
                    wider = heading if fact.role == vocabulary.power.distance else subject
                    self.lines[item].append(fact := replace(fact, subject=fact.subject.within(wider)))
                    if fact.rank != Rank.GENERAL and fact.role in vocabulary.power.levels:
                        subject = fact.subject
            elif isinstance(item, Table):
                subject = heading
            self.headings[item] = heading
        self._footnotes = [line for line, facts in self.lines.items() if line.about and facts]

    def facts_for(self, case: Case, role: str, every: bool = False) -> list[Fact]:
        """The facts of a role that reach a case, the nearest first. Of one rank the most alike, or `every` one."""
        found = [(each.rank, 0, each) for each in (*case.facts, *self.options) if each.role == role]
        subject = case.subject.within(self.heading_of(case))
        sources = (each for each in self._outer.get(role, {}).items() if each[0] is not case.table)
        for source, (_, about, name), fact in ((source, *each) for source, own in sources for each in own.items()):
            rank = max(fact.rank, Rank.DOCUMENT)
            likeness = about.likeness(subject) + 3 * bool(name and name == words_of(case.name))
            if isinstance(source, Line) and source.about and rank != Rank.GENERAL:
                rank = Rank.HEADER if _is_note_on(source, case) else Rank.GENERAL
            elif about.conflicts(subject) or (not likeness and self.of_transmitters >= {source, case.table}):
                rank = Rank.GENERAL
            elif rank == Rank.DOCUMENT and source in self.around(case.table):
                rank = Rank.AROUND
            found.append((rank, likeness, fact))
        best = {rank: max(own for other, own, _ in found if other == rank) for rank in {each[0] for each in found}}
        kept = [(rank, fact) for rank, own, fact in found if every or own in (best[rank], 0) or rank == Rank.GENERAL]
        kept.sort(key=lambda each: each[0])
        return [fact if fact.rank == rank else replace(fact, rank=rank) for rank, fact in kept]

    def heading_of(self, case: Case) -> Subject:
        return self.headings.get(case.table, Subject())

    def speaks_beyond(self, case: Case) -> bool:
        """Whether anything but the case's own cells may bear on it."""
        return len(self.layout) > 1 or any(each.rank == Rank.HEADER for each in case.facts)

    def _in_rows(self, role: str) -> set[float]:
        """The figures that the rows with a power give for an input."""
        keys, unit = self.vocabulary.power, self.vocabulary.relations.units.get(role)
        rows = (case for case in self.cases if case.table.shape == Shape.ROWS and case.own(*keys.levels))
        facts = (x for case in rows for x in case.facts if x.rank == Rank.CELL or x.cell is case.record.heading)
        return {x.to(unit) or 0.0 for x in facts if x.role == role and unit and x.unit}

    def remarks_on(self, case: Case) -> Iterator[Fact]:
        """The facts in its remarks, and in the footnotes and comments on its cells and headers."""
        yield from (each for each in case.facts if each.rank == Rank.HEADER and each.label.index < 0)
        for line in self._footnotes:
            if _is_note_on(line, case):
                yield from self.lines[line]

    def _sentences_with(self, phrases: Phrases) -> list[tuple[Cell, Subject]]:
        """Find the sentences about the product that say one of these phrases, and the radio that each is about."""
        return [
            (Cell(text, line.cell.place), subject_of(text, self.vocabulary).within(self.headings[line]))
            for line, sentences in self.sentences.items()
            for text, part, _ in sentences
            if part == Part.PRODUCT and self.vocabulary.asserts(phrases, text)
        ]

    @cached_property
    def details(self) -> dict[str, list[Cell]]:
        """The values in worksheets, by the role of their label."""
        found: dict[str, list[Cell]] = {}
        for case in (each for each in self.cases if each.table.shape == Shape.WORKSHEET):
            for label, cell, _ in case.record.fields:
                found.setdefault(label.role, []).append(cell)
        return found

    @cached_property
    def _outer(self) -> dict[str, dict[Table | Line, dict[tuple[str, Subject, str], Fact]]]:
        """By role and by where they stand: facts, each with its text, whom it is about and the name of its row."""
        keys = self.vocabulary.power
        found: dict[str, dict[Table | Line, dict[tuple[str, Subject, str], Fact]]] = {}

        def add(source: Table | Line, fact: Fact, about: Subject, name: str, private: bool) -> None:
            key = (fact.text, Subject(), "") if private else (fact.text + fact.position, about, name)
            own = found.setdefault(fact.role, {}).setdefault(source, {})
            own.setdefault(key, replace(fact, rank=Rank.GENERAL) if private else fact)

        for line, facts in self.lines.items():
            for each in facts:
                if each.role in ("", LEAST_DISTANCE) and each.dimension == "length":  # the working may yet use it
                    add(line, replace(each, role=keys.distance, rank=Rank.GENERAL), each.subject, "", False)
                beside_power = each.role == keys.tolerance and states_power(line, facts, self.vocabulary)
                add(line, each, each.subject, "", beside_power)
        for case in self.cases:
            # A tolerance beside a power is that power's, and most of what a transmitter's row says is its own.
            # These are for others only if their working proves it.
            has_power = bool(case.own(*keys.levels))
            for each in (each for each in case.facts if each.role not in OUTPUTS):
                shared = case.table.shape != Shape.ROWS or each.role in (keys.frequency, keys.gain, keys.field_distance)
                if each.role == keys.distance and not has_power and case.table.shape == Shape.ROWS:
                    each = replace(each, position=each.position or " ".join(case.record.texts(POSITION)))
                private = has_power and (each.role == keys.tolerance or not shared)
                about = each.subject.within(case.subject).within(self.heading_of(case))
                add(case.table, each, about, words_of(case.name), private)
        return found

    def _around(self, table: Table) -> set[Table | Line]:
        """The lines that introduce a table and the notes under it. A line between two tables may be either's."""
        at = self.layout.index(table) if table in self.layout else None
        return set() if at is None else {*self._above(at), *self._below(at)}

    def _above(self, at: int) -> Iterator[Table | Line]:
        lines: list[Line] = []
        for item in reversed(self.layout[max(0, at - _LINES_AROUND) : at]):
            if isinstance(item, Table):
                if item.shape == Shape.WORKSHEET:
                    yield item
                elif lines and self.vocabulary.opens_with("remark", lines[-1].text):
                    lines = []  # the notes of the table before
                break
            lines.append(item)
            if is_heading(item, self.vocabulary) and len(lines) > 1:
                break
        yield from lines

    def _below(self, at: int) -> Iterator[Line]:
        lines: list[Line] = []
        for item in self.layout[at + 1 :]:
            if isinstance(item, Table):
                are_notes = not lines or self.vocabulary.opens_with("remark", lines[0].text)
                introduces = not are_notes and lines[-1].text.endswith(":")
                lines = lines[:-1] if introduces else lines
                break
            if len(lines) == _LINES_AROUND or is_heading(item, self.vocabulary):
                break
            lines += [] if item.tabled else [item]
        yield from lines
