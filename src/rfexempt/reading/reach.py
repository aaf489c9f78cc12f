"""Which facts outside a record reach it: those of the lines around its table, and of the rest of the document."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from rfexempt.reading.cases import Case
from rfexempt.reading.facts import Fact, Rank
from rfexempt.reading.layout import Layout, Line, Shape, Table
from rfexempt.reading.sentences import facts_in_line
from rfexempt.reading.subjects import Subject, subject_of
from rfexempt.reading.vocabulary import Vocabulary, words_of

_LINES_AROUND = 6
_WORDS_IN_A_HEADING = 8


def is_heading(line: Line, vocabulary: Vocabulary) -> bool:
    """A short line that states no figure heads what follows it."""
    short = len(line.text.split()) <= _WORDS_IN_A_HEADING and not line.tabled and not line.about
    states = (
        any(each.role != vocabulary.power.frequency for each in facts_in_line(line.cell, vocabulary)) if short else True
    )
    return line.heading or not (states or line.text.endswith(".") or vocabulary.opens_with("remark", line.text))


class Reach:
    """`options` are the inputs given with --set. `lines` holds each line's facts, and `headings` what it stands under."""

    def __init__(self, layout: Layout, cases: Sequence[Case], options: Sequence[Fact], vocabulary: Vocabulary) -> None:
        self.layout, self.cases, self.options, self.vocabulary = layout, cases, options, vocabulary
        self.lines: dict[Line, list[Fact]] = {}
        self.headings: dict[Table | Line, Subject] = {}
        self._around: dict[Table, set[Table | Line]] = {}
        subject = heading = Subject()
        for item in layout:
            if isinstance(item, Line) and not item.tabled:
                own = subject_of(item.text[:200], vocabulary)
                if is_heading(item, vocabulary):
                    subject = heading = own if len(own.radios) < 2 else Subject()
                self.lines[item] = facts = facts_in_line(item.cell, vocabulary, subject)
                stated = [each for each in facts if each.rank != Rank.GENERAL and each.role in vocabulary.power.levels]
                subject = stated[-1].subject if stated else subject
            elif isinstance(item, Table):
                subject = heading
            self.headings[item] = heading

    def facts_for(self, case: Case, role: str) -> list[Fact]:
        """Every fact of a role that reaches a case, the nearest first. Of one rank, only the most alike are kept."""
        found = [(each.rank, 0, each) for each in (*case.facts, *self.options) if each.role == role]
        subject = case.subject.within(self.headings.get(case.table, Subject()))
        cells = {each.cell.place for each in case.record.fields}
        for source, fact, about, name in self._outer.get(role, ()):
            if source is case.table and case.table.shape != Shape.PROSE:
                continue
            rank = max(fact.rank, Rank.DOCUMENT)
            if isinstance(source, Line) and source.about:
                rank = Rank.HEADER if source.about in cells or self._heads(source, case.table) else Rank.GENERAL
            elif about.conflicts(subject):
                rank = Rank.GENERAL
            elif rank == Rank.DOCUMENT and source in self.around(case.table):
                rank = Rank.AROUND
            likeness = about.likeness(subject) + 3 * bool(name and name == words_of(case.name))
            found.append((rank, likeness, fact))
        best = {rank: max(own for other, own, _ in found if other == rank) for rank in {each[0] for each in found}}
        kept = [(rank, fact) for rank, own, fact in found if own in (best[rank], 0) or rank == Rank.GENERAL]
        return [
            fact if fact.rank == rank else replace(fact, rank=rank) for rank, fact in sorted(kept, key=lambda x: x[0])
        ]

    @staticmethod
    def _heads(footnote: Line, table: Table) -> bool:
        return any(label.place == footnote.about for label in table.labels)

    @cached_property
    def _outer(self) -> dict[str, list[tuple[Table | Line, Fact, Subject, str]]]:
        """By role: where each fact stands, whom it is about, and the name of its row."""
        keys, found = self.vocabulary.power, list[tuple[Table | Line, Fact, Subject, str]]()
        for line, facts in self.lines.items():
            found += [(line, each, each.subject, "") for each in facts]
        seen = set()
        for case in self.cases:
            # What one transmitter's row says is its own. It is for others only if their working proves it.
            own_row = case.table.shape == Shape.ROWS and case.own(*keys.levels)
            for each in case.facts if case.table.shape != Shape.PROSE else ():
                private = own_row and each.role not in (keys.frequency, keys.gain, keys.field_distance)
                if not private or (key := (case.table, each.role, each.text)) not in seen:
                    seen |= {key} if private else set()
                    fact = replace(each, rank=Rank.GENERAL) if private else each
                    found.append((case.table, fact, each.subject.within(case.subject), words_of(case.name)))
        by_role: dict[str, list[tuple[Table | Line, Fact, Subject, str]]] = {}
        for entry in found:
            by_role.setdefault(entry[1].role, []).append(entry)
        return by_role

    def around(self, table: Table) -> set[Table | Line]:
        """The lines that introduce a table and the notes under it. A line between two tables may be either's."""
        if table not in self._around:
            at = self.layout.index(table) if table in self.layout else None
            self._around[table] = set() if at is None else {*self._above(at), *self._below(at)}
        return self._around[table]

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
                introduces = (
                    lines and not self.vocabulary.opens_with("remark", lines[0].text) and lines[-1].text.endswith(":")
                )
                lines = lines[:-1] if introduces else lines
                break
            if len(lines) == _LINES_AROUND or is_heading(item, self.vocabulary):
                break
            lines += [] if item.tabled else [item]
        yield from lines
