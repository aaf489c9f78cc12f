"""The account of sentences, and of the cells of tables that gave no transmitter."""

import re
from collections.abc import Collection, Iterator, Sequence

from rfexempt.reading.account.known_words import SIMULTANEOUS, is_known_name, is_plain_heading, unknown_words
from rfexempt.reading.account.model import Kind, Passage, State
from rfexempt.reading.account.tables import cell_passage, labelled
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.layout.cutting import short_title
from rfexempt.reading.layout.model import Field, Line, Part, Record, Shape, Table
from rfexempt.reading.proof.model import Proof
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import IGNORED, OUTPUTS, words_of
from rfexempt.support.errors import Place

_KINDS = {Part.PRODUCT: Kind.PROSE, Part.REGULATOR: Kind.REGULATOR, Part.PAPERWORK: Kind.PAPERWORK}
TABLE_KINDS = _KINDS | {Part.PRODUCT: Kind.TABLE}
_REFERENCE_NUMBERS = re.compile(r"(?:[\w/.#-]*\d[\w/.#-]*|[A-Z][A-Z-]{4,}|of)(?:,? |$)")


class ProseAccount:
    """`read` are the transmitters' inputs, and `groups` the places of the sentences that named simultaneous groups."""

    def __init__(self, scope: FactScope, read: Sequence[Inputs], proof: Proof, groups: Collection[Place]) -> None:
        self.scope, self.vocabulary, self.proof, self.groups = scope, scope.vocabulary, proof, groups
        self.used = {fact.cell.place for each in read for fact in each.figures}
        self.inputs = {(x.subject(self.vocabulary), tuple(y.text for y in x.figures)): x.figures for x in read}
        self.names = {text for each in read for text in (each.case.table.title, each.case.record.section)}

    def of_line(self, line: Line, section: int) -> Iterator[Passage]:
        place = line.cell.place
        if line.cell.doubt:
            yield Passage(place, f"{line.text} ({line.cell.doubt.cause})".lstrip(), kind=Kind.HIDDEN, group=line)
            return
        for text, part, facts in self.scope.sentences[line]:
            if self._only_names(text) or (place in self.groups and self._only_groups(text)):
                yield Passage(place, text, State.USED)
            elif self._only_states(text, facts, self.proof.followed.get(place, ())):
                yield Passage(place, text, State.USED if place in self.used else State.CHECKED)
            elif self._is_statement(text, part, facts):
                yield Passage(place, text, kind=Kind.STATEMENT, group=place)
            else:
                yield Passage(place, text, kind=_KINDS[part], group=section if part == Part.PRODUCT else None)

    def of_table(self, table: Table, records: Sequence[Record]) -> Iterator[Passage]:
        """Account for rows that are not transmitters. Their figures are checked where they repeat an input."""
        facts: dict[tuple[Place, Label], list[Fact]] = {}
        for fact in (fact for case in self.scope.cases if case.table is table for fact in case.facts):
            facts.setdefault((fact.cell.place, fact.label), []).append(fact)
        is_worksheet = table.shape == Shape.WORKSHEET
        for field in (field for record in records for field in record.fields):
            own = facts.get((field.cell.place, field.label), [])
            kind = Kind.STATEMENT if is_worksheet and self._is_statement(labelled(field), table.part, own) else None
            group = table if table.part == Part.PRODUCT and not is_worksheet else None
            state = self._cell_state(field, own)
            yield from cell_passage(field, table, state, kind or TABLE_KINDS[table.part], group, self.vocabulary)

    def _cell_state(self, field: Field, facts: Sequence[Fact]) -> State:
        label, (text, place, *_) = field.label, field.cell
        if (label.settled and label.role == IGNORED) or self._only_identifies(labelled(field)):
            return State.USED
        roles = tuple({each.role for each in facts}) or OUTPUTS[:1]
        plain = self.vocabulary.is_verdict(text) or all(map(str.isdigit, unknown_words(text, roles, self.vocabulary)))
        if plain and (place in self.proof.checked or (facts and all(map(self._is_settled, facts)))):
            return State.USED if place in self.used else State.CHECKED
        return State.UNREAD

    def _agreements(self, fact: Fact) -> set[bool]:
        """For each transmitter that a figure may be about, say whether it is one of that transmitter's inputs."""
        near = (own for (subject, _), own in self.inputs.items() if not subject.conflicts(fact.subject))
        return {any(_is_same(fact, each) for each in own if each.role == fact.role) for own in near}

    def _is_settled(self, fact: Fact) -> bool:
        """Whether a figure was taken as an input, or else is that of every transmitter that it may be about."""
        agreements = self._agreements(fact)
        return True in agreements and (fact.cell.place in self.used or False not in agreements)

    def _only_names(self, text: str) -> bool:
        """Whether a line is a plain heading, an identifier, or the name of the radio in the table below it."""
        title = short_title(text)
        is_title = bool(title) and title in self.names and is_known_name(title, self.vocabulary)
        return is_title or is_plain_heading(text, self.vocabulary) or self._only_identifies(text)

    def _only_groups(self, text: str) -> bool:
        """Whether it is such as "BLE and WLAN can transmit at the same time", and each radio in it has a row."""
        radios = {radio for subject, _ in self.inputs for radio in subject.radios}
        has_rows = subject_of(text, self.vocabulary).radios <= radios
        return has_rows and not unknown_words(text, (SIMULTANEOUS,), self.vocabulary)

    def _only_identifies(self, text: str) -> bool:
        """Whether it is such as "FCC ID: ABC-123" or "Page 2 of 9"."""
        label, value = re.split(r"[:：]\s*|\s+(?=\d)|$", text, maxsplit=1)
        is_label = self.vocabulary.is_only("reference_label", label)
        return is_label and not _REFERENCE_NUMBERS.sub("", value) and not re.search(r"(?i)\d ?(dB|[mc]m|m?W\b)", value)

    def _only_states(self, text: str, facts: Sequence[Fact], checked_numbers: Collection[str]) -> bool:
        """Whether a sentence gives inputs or checked results and says no more, as "The gain is 2 dBi." does."""
        checked = {float(each) for each in checked_numbers if re.fullmatch(r"-?\d+\.?\d*", each)}
        if not (facts or checked) or not all(self._is_settled(each) or each.number in checked for each in facts):
            return False
        text = re.sub(r"\d+\.?\d*(?![\d.]| ?[^\W\d])", lambda x: "" if float(x[0]) in checked else x[0], text)
        return not unknown_words(text, tuple({each.role for each in facts}) or OUTPUTS[:1], self.vocabulary)

    def _is_statement(self, text: str, part: Part, facts: Sequence[Fact]) -> bool:
        """Whether a passage is likely to bear on the verdict, and so belongs near the top of the list."""
        figures = [x for x in facts if x.role not in (IGNORED, *OUTPUTS) and True not in self._agreements(x)]
        if part != Part.PRODUCT:
            return any(each.unit and each.unit.symbol in ("dBm", "dBi") for each in figures)
        marks = ("simultaneous", "together", "per_chain", "extremity", "implant", "use_of_product")
        return bool(figures) or any(self.vocabulary.says(mark, words_of(text)) for mark in marks)


def _is_same(fact: Fact, other: Fact) -> bool:
    """Whether two figures are one, perhaps in different units."""
    if fact.unit and "~" in (fact.quantity.joiner, other.quantity.joiner):
        return fact.span(fact.unit) == other.span(fact.unit)
    return fact.text.lstrip(">±") == other.text.lstrip("<>±") or (not fact.quantity.joiner and other.restates(fact))
