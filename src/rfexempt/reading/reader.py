"""Reading a document: its shapes, their facts, the evidence for what they mean, and the questions that are left."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from rfexempt.documents.model import Cell, Document, UnreadKind
from rfexempt.engine.device import Device, Entry
from rfexempt.language.quantities import Quantity, Unreadable, parse_quantity
from rfexempt.reading.account.columns import columns_of
from rfexempt.reading.account.document import Proof, account_of
from rfexempt.reading.account.leftovers import (
    GIVE_THE_TABLE,
    NAME_THE_COLUMN,
    UNCUT,
    leftover_faults,
    uncut_rows,
    unjudged_bands,
)
from rfexempt.reading.account.model import Account
from rfexempt.reading.account.templates import templates_of
from rfexempt.reading.choices import Choices, each_way
from rfexempt.reading.evidence import Evidence
from rfexempt.reading.facts.cases import Case, cases_of
from rfexempt.reading.facts.details import details_in, rule_sets_in
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.facts.transmitter_rows import prose_cases, transmitter_rows
from rfexempt.reading.inputs.case_inputs import Inputs, inputs_of
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.groups import with_groups
from rfexempt.reading.inputs.restatements import Support, without_repeats
from rfexempt.reading.inputs.transmitters import Found, found_in
from rfexempt.reading.layout.cutting import layout_of
from rfexempt.reading.layout.markup import as_answered
from rfexempt.reading.layout.model import Layout, Shape, Table
from rfexempt.reading.words.labels import Label, Lexicon, with_columns
from rfexempt.reading.words.legend import legend_of
from rfexempt.reading.words.vocabulary import header_key
from rfexempt.support.errors import Fault, InputError, listed, named_notes, named_place, suggest


@dataclass(frozen=True)
class Reading:
    """A document under one set of answers. `found` are its transmitters, with or without faults.

    `repeats` maps a case that only lists a transmitter again to that transmitter's own.
    """

    device: Device
    choices: Choices
    parsed: "ParsedDocument"
    found: Sequence[Found] = ()
    repeats: Mapping[Case, Case] = field(default_factory=dict)
    account: Account = field(default_factory=Account)


class ParsedDocument:
    """All that is known of a document before any question about its figures is answered."""

    def __init__(
        self, document: Document, lexicon: Lexicon, settings: Sequence[Entry], answers: Mapping[str, str]
    ) -> None:
        self.document, self.lexicon, self.vocabulary = document, lexicon, lexicon.vocabulary
        lexicon = replace(lexicon, legend=legend_of(document, self.vocabulary))
        self.layout: Layout = layout_of(document, lexicon)
        self.templates = templates_of((each for each in self.layout if isinstance(each, Table)), self.vocabulary)
        if columns := [f"{header}={meaning}" for each in self.templates for header, meaning in each.columns.items()]:
            self.layout = layout_of(document, with_columns(lexicon, columns, "a reviewed template's column"))
        self.tables = [each for each in self.layout if isinstance(each, Table)]
        self.cases = [
            case
            for table in self.tables
            if table.shape != Shape.REFERENCE
            for record in table.records
            for case in cases_of(table, record, self.vocabulary)
        ]
        self.scope = FactScope(self.layout, self.cases, [_as_fact(each, lexicon) for each in settings], self.vocabulary)
        self.rows = transmitter_rows([*self.cases, *prose_cases(self.scope)], self.vocabulary)
        self.evidence = Evidence(self.rows.transmitters, self._attempt, Choices(answers), self.vocabulary)
        self._beyond_doubt: dict[Case, Inputs] = {}

    @property
    def rule_sets(self) -> tuple[str, ...]:
        """The ids of those that the document names."""
        return rule_sets_in(self.layout, self.vocabulary)

    @property
    def _template_notes(self) -> list[str]:
        return [f"It is in the template of {x.document}, which {x.reviewed_by} has reviewed." for x in self.templates]

    def _attempt(self, case: Case, choices: Choices) -> Inputs:
        return self._tried(CaseReader(case, self.scope, choices))

    def _tried(self, reader: CaseReader) -> Inputs:
        return inputs_of(reader, frozenset(self.lexicon.inputs) or None)

    def inputs(self, case: Case, choices: Choices) -> Inputs:
        """What the working settles is taken as read. Only what it leaves open goes into `choices`."""
        return self._attempt(case, choices.weighed(partial(self.evidence.plausible, case)))

    def _inputs_once(self, case: Case, choices: Choices) -> Inputs:
        if case not in self._beyond_doubt:
            before = len(choices.picks)
            inputs = self.inputs(case, choices)
            if asked := choices.picks[before:]:
                return replace(inputs, questions=tuple(asked))
            self._beyond_doubt[case] = inputs
        return self._beyond_doubt[case]

    def reading(self, choices: Choices, grouped: bool) -> Reading:
        """With `grouped`, the user names the simultaneous groups."""
        document, vocabulary, place = self.document, self.vocabulary, named_place(self.document.name)
        if not self.rows.transmitters:
            return Reading(Device(place, (), faults=(self._no_transmitter(),)), choices, self)
        read, repeats = without_repeats(
            [self._inputs_once(case, choices) for case in self.rows.transmitters], self.scope
        )
        support = Support(read, self.scope, choices, self._tried)
        for case in self.rows.supporting if any(each.power for each in read) else ():
            support.weigh(case)
        found = found_in(read, vocabulary)
        found, groups = (found, None) if grouped else with_groups(found, self.layout, choices, vocabulary)
        used = {each.case.table for each in read}
        faults = [
            *(fault for each in read for fault in each.faults),
            *support.faults,
            *leftover_faults(document, self.scope, used, choices),
        ]
        if any(fault.place and not fault.place.excerpt.isascii() for fault in faults):  # the encoding may be the cause
            faults += [Fault(place, note.removeprefix(f"{document.name} ")) for note in document.notes]
        warnings = named_notes((each.transmitter.name, text) for each in found for text in each.inputs.warnings)
        unjudged = unjudged_bands(self.scope, support.subjects)
        device = Device(
            place,
            tuple(each.transmitter for each in found if not each.inputs.faults),
            None if faults else groups,
            details=details_in(self.layout, vocabulary),
            notes=tuple(
                dict.fromkeys([*document.notes, *warnings, *unjudged, *self.evidence.notes, *self._template_notes])
            ),
            faults=tuple(dict.fromkeys(faults)),
            columns=columns_of(self.layout, read, vocabulary),
        )
        return Reading(
            device, choices, self, found, repeats, account_of(document, self.scope, read, Proof(), self.templates)
        )

    def _no_transmitter(self) -> Fault:
        for cell in uncut_rows(self.scope):
            return Fault(cell.place, UNCUT, GIVE_THE_TABLE)
        for each in (x for x in self.document.unread if x.kind in (UnreadKind.PRINT, UnreadKind.OBJECT)):
            return Fault(each.place, f"no transmitter was found, and this {each.cause}", each.hint)
        for table in self.tables:
            names = [f'"{each.text}"' for each in table.labels if each.text]
            if table.shape == Shape.ROWS and names:
                return Fault(table.place, f"no column is known as a power among {listed(names[:20])}", NAME_THE_COLUMN)
        only = ", only thresholds" * any(each.shape == Shape.REFERENCE for each in self.tables)
        hint = (
            "a table needs a header with units, such as Frequency (MHz), Power (dBm), Distance (mm), and rows below it"
        )
        return Fault(named_place(self.document.name), f"holds no transmitter table{only}", hint)


def readings(
    document: Document,
    lexicon: Lexicon,
    settings: Sequence[Entry] = (),
    answers: Mapping[str, str] | None = None,
    grouped: bool = False,
) -> Iterator[Reading]:
    """One for each way of answering what `answers` leave open. `settings` are what --set gives. Raises InputError."""
    studies: dict[tuple[str, ...], ParsedDocument] = {}

    def attempt(choices: Choices) -> Reading:
        seen = as_answered(document, choices)
        key = tuple(answer for _, answer in choices.taken.values())
        if key not in studies:
            studies[key] = ParsedDocument(seen, lexicon, settings, answers or {})
            _check_settled(lexicon, studies[key].tables)
        return studies[key].reading(choices, grouped)

    return (reading for _, reading in each_way(attempt, Choices(answers or {})))


def _as_fact(entry: Entry, lexicon: Lexicon) -> Fact:
    """One that cannot be read has no unit here. The rule set will say what is wrong with it."""
    typed = Quantity("", 1.0, "?")
    with suppress(Unreadable):
        typed = parse_quantity(entry.text)
    unit = lexicon.vocabulary.units.find(typed.unit or typed.second_unit)
    label, typed = Label(-1, entry.key, entry.place, entry.key), typed._replace(unit=unit.symbol if unit else "?")
    return Fact(
        entry.key, label, Cell(entry.text, entry.place), typed, unit, 0.0, rank=Rank.OPTION, position=entry.position
    )


def _check_settled(lexicon: Lexicon, tables: Sequence[Table]) -> None:
    labels = [label for table in tables for label in table.labels]
    known = {*(header_key(each.text) for each in labels), *(str(each.index + 1) for each in labels)}
    for key, (_, _, typed) in lexicon.settled.items():
        if key not in known:
            hint = suggest(typed.rpartition("=")[0], (each.text for each in labels if each.text))
            raise InputError(Fault(named_place(f'--column "{typed}"'), "no column has this header", hint))
