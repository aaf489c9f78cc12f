"""The account of sentences, and of the cells of tables that gave no transmitter."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from rfexempt.reading.account.known_words import is_known_name, is_plain_heading, unknown_words
from rfexempt.reading.account.model import Kind, Passage, State
from rfexempt.reading.account.tables import is_plain_label
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.layout.model import Line, Part, Record, Shape, Table
from rfexempt.reading.words.vocabulary import IGNORED, OUTPUTS, Vocabulary, words_of
from rfexempt.support.errors import Place

_KINDS = {Part.PRODUCT: Kind.PROSE, Part.REGULATOR: Kind.REGULATOR, Part.PAPERWORK: Kind.PAPERWORK}
_REFERENCE_NUMBERS = re.compile(r"(?:[\w/.#-]*\d[\w/.#-]*|[A-Z][A-Z-]{4,}|of)(?:,? |$)")


@dataclass
class ProseAccount:
    """`read` are the transmitters' inputs, and `checked` the cells that the proof has confirmed."""

    scope: FactScope
    read: Sequence[Inputs]
    checked: Collection[Place]

    def __post_init__(self) -> None:
        self.vocabulary: Vocabulary = self.scope.vocabulary
        self.inputs: dict[str, dict[str, Fact]] = {}
        self.used: set[Place] = set()
        for fact in (fact for each in self.read for fact in each.figures):
            self.inputs.setdefault(fact.role, {})[fact.text] = fact
            self.used.add(fact.cell.place)
        self.names = {text for each in self.read for text in (each.case.table.title, each.case.record.section)}

    def of_line(self, line: Line, section: int, checked_numbers: Collection[str]) -> Iterator[Passage]:
        """`checked_numbers` are those in the line that the proof has confirmed, as they are printed."""
        place = line.cell.place
        if line.cell.doubt:
            yield Passage(place, f"{line.text} ({line.cell.doubt.cause})".lstrip(), kind=Kind.HIDDEN, group=line)
            return
        for text, part, facts in self.scope.sentences[line]:
            if self._only_names(text):
                yield Passage(place, text, State.USED)
            elif self._only_states(text, facts, checked_numbers):
                yield Passage(place, text, State.USED if place in self.used else State.CHECKED)
            elif self._is_statement(text, part, facts):
                yield Passage(place, text, kind=Kind.STATEMENT, group=place)
            else:
                yield Passage(place, text, kind=_KINDS[part], group=section if part == Part.PRODUCT else None)

    def of_table(self, table: Table, records: Sequence[Record]) -> Iterator[Passage]:
        """Account for rows that are not transmitters. Their figures are checked where they repeat an input."""
        facts: dict[Place, list[Fact]] = {}
        for fact in (fact for case in self.scope.cases if case.table is table for fact in case.facts):
            facts.setdefault(fact.cell.place, []).append(fact)
        kind = Kind.TABLE if table.part == Part.PRODUCT else _KINDS[table.part]
        group = table if table.part == Part.PRODUCT and table.shape != Shape.WORKSHEET else None
        for label, cell, _ in (field for record in records for field in record.fields):
            text = f"{label.text.rstrip(':：')}: {cell.text}" if table.shape == Shape.WORKSHEET else cell.text
            own = [each for each in facts.get(cell.place, ()) if each.label is label]
            if cell.doubt:
                yield Passage(cell.place, f"{text} ({cell.doubt.cause})".lstrip(), kind=Kind.HIDDEN, group=table)
            elif (label.settled and label.role == IGNORED) or self._only_identifies(text):
                yield Passage(cell.place, text, State.USED)
            elif self._is_checked(cell.place, cell.text, own) and (
                table.shape != Shape.WORKSHEET or is_plain_label(label, self.vocabulary)
            ):
                yield Passage(cell.place, text, State.USED if cell.place in self.used else State.CHECKED)
            elif table.shape == Shape.WORKSHEET and self._is_statement(text, table.part, own):
                yield Passage(cell.place, text, kind=Kind.STATEMENT)
            elif not self.vocabulary.is_empty(cell.text):
                yield Passage(
                    cell.place, text, kind=kind, group=group, header=label.text * (table.shape != Shape.WORKSHEET)
                )

    def _is_checked(self, place: Place, text: str, facts: Sequence[Fact]) -> bool:
        roles = tuple({each.role for each in facts}) or OUTPUTS[:1]
        plain = self.vocabulary.is_verdict(text) or all(map(str.isdigit, unknown_words(text, roles, self.vocabulary)))
        return plain and (place in self.checked or (bool(facts) and all(map(self._agrees, facts))))

    def _agrees(self, fact: Fact) -> bool:
        """Whether a figure is one of the inputs, perhaps in another unit."""
        if fact.unit and fact.quantity.joiner == "~":
            return any(each.span(fact.unit) == fact.span(fact.unit) for each in self.inputs.get(fact.role, {}).values())
        same = (each.restates(fact) or fact.restates(each) for each in self.inputs.get(fact.role, {}).values())
        texts = {text.lstrip("<>±") for text in self.inputs.get(fact.role, ())}
        return fact.text.lstrip(">±") in texts or (not fact.quantity.joiner and any(same))

    def _only_names(self, text: str) -> bool:
        """Whether a line is a plain heading, an identifier, or the name of the radio in the table below it."""
        is_title = text.strip("#*: ") in self.names and is_known_name(text, self.vocabulary)
        return is_title or is_plain_heading(text, self.vocabulary) or self._only_identifies(text)

    def _only_identifies(self, text: str) -> bool:
        """Whether it is such as "FCC ID: ABC-123" or "Page 2 of 9"."""
        label, value = re.split(r"[:：]\s*|\s+(?=\d)|$", text, maxsplit=1)
        is_label = self.vocabulary.is_only("reference_label", label)
        return is_label and not _REFERENCE_NUMBERS.sub("", value) and not re.search(r"(?i)\d ?(dB|[mc]m|m?W\b)", value)

    def _only_states(self, text: str, facts: Sequence[Fact], checked_numbers: Collection[str]) -> bool:
        """Whether a sentence gives inputs or checked results and says no more, as "The gain is 2 dBi." does."""
        checked = {float(each) for each in checked_numbers if re.fullmatch(r"-?\d+\.?\d*", each)}
        if not (facts or checked) or not all(self._agrees(each) or each.number in checked for each in facts):
            return False
        text = re.sub(r"\d+\.?\d*(?![\d.]| ?[^\W\d])", lambda x: "" if float(x[0]) in checked else x[0], text)
        return not unknown_words(text, tuple({each.role for each in facts}) or OUTPUTS[:1], self.vocabulary)

    def _is_statement(self, text: str, part: Part, facts: Sequence[Fact]) -> bool:
        """Whether a passage is likely to bear on the verdict, and so belongs near the top of the list."""
        figures = [each for each in facts if each.role not in (IGNORED, *OUTPUTS) and not self._agrees(each)]
        if part != Part.PRODUCT:
            return any(each.unit and each.unit.symbol in ("dBm", "dBi") for each in figures)
        marks = ("simultaneous", "together", "per_chain", "extremity", "implant", "use_of_product")
        return bool(figures) or any(self.vocabulary.says(mark, words_of(text)) for mark in marks)
