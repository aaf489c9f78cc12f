"""Reading a document in four passes: its layout, its facts, the proof of the reading, and the account."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from rfexempt.documents.model import Cell, Document
from rfexempt.engine.device import Device, Entry
from rfexempt.language.quantities import Quantity, Unreadable, parse_quantity
from rfexempt.reading.account.columns import columns_of
from rfexempt.reading.account.document import account_of
from rfexempt.reading.account.model import Passage
from rfexempt.reading.account.questions import doubts_in, folded, no_calculation, no_transmitter
from rfexempt.reading.account.templates import templates_of
from rfexempt.reading.choices import Choices, each_way
from rfexempt.reading.facts.cases import Case, cases_of, prints_working
from rfexempt.reading.facts.details import details_in, rule_sets_in
from rfexempt.reading.facts.model import Fact, Rank
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.facts.simultaneous import statements_in
from rfexempt.reading.facts.transmitter_rows import prose_cases, transmitter_rows, unexplained_powers
from rfexempt.reading.inputs.case_inputs import Inputs, inputs_of
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.groups import with_groups
from rfexempt.reading.inputs.implied import with_implied
from rfexempt.reading.inputs.restatements import OtherPowers, without_repeats
from rfexempt.reading.inputs.transmitters import Found, found_in
from rfexempt.reading.layout.cutting import layout_of
from rfexempt.reading.layout.markup import as_answered
from rfexempt.reading.layout.model import Layout, Part, Table
from rfexempt.reading.proof.evidence import Evidence
from rfexempt.reading.proof.model import Proof
from rfexempt.reading.words.labels import Label, Lexicon, with_columns
from rfexempt.reading.words.legend import legend_of
from rfexempt.reading.words.vocabulary import NOTE, header_key
from rfexempt.support.errors import Fault, InputError, named_notes, named_place, suggest


class Reading(NamedTuple):
    """A document under one set of answers. `found` are its transmitters, with or without faults."""

    device: Device
    choices: Choices
    parsed: "ParsedDocument"
    found: Sequence[Found] = ()
    account: Sequence[Passage] = ()
    proof: Proof = Proof()


class ParsedDocument:
    """All that is known of a document before any question about its figures is answered."""

    def __init__(
        self,
        document: Document,
        lexicon: Lexicon,
        settings: Sequence[Entry],
        answers: Mapping[str, str],
        confirmed_only: bool = False,
    ) -> None:
        self.document, self.vocabulary = document, lexicon.vocabulary
        lexicon = lexicon._replace(legend=legend_of(document, self.vocabulary))
        self.layout: Layout = layout_of(document, lexicon)
        self.templates = templates_of((each for each in self.layout if isinstance(each, Table)), self.vocabulary)
        if columns := [f"{header}={meaning}" for each in self.templates for header, meaning in each.columns.items()]:
            self.layout = layout_of(document, with_columns(lexicon, columns, "a reviewed template's column"))
        self.tables = [each for each in self.layout if isinstance(each, Table)]
        tables = [x for x in self.tables if x.part == Part.PRODUCT or (x.part == Part.PAPERWORK and x.has(NOTE))]
        self.cases = [case for x in tables for record in x.records for case in cases_of(x, record, self.vocabulary)]
        self.scope = FactScope(self.layout, self.cases, [_as_fact(each, lexicon) for each in settings], self.vocabulary)
        self.rows = transmitter_rows([*self.cases, *prose_cases(self.scope)], self.vocabulary)
        self.scope.of_transmitters = {case.table for case in self.rows.transmitters}
        self._other_powers = [*self.rows.supporting, *unexplained_powers(self.scope)]
        self.evidence = Evidence(self.rows.transmitters, self._attempt, Choices(answers), self.scope)
        self.confirmed_only = confirmed_only
        self.statements = list(statements_in(self.layout, self.vocabulary))
        self._prove = self._prover(document, self.scope)
        self._beyond_doubt: dict[Case, Inputs] = {}

    @property
    def rule_sets(self) -> tuple[str, ...]:
        """The ids of those that the document names."""
        return rule_sets_in(self.layout, self.vocabulary)

    @property
    def _notes(self) -> list[str]:
        reviewed = [f"It is in the template of {x.document}, reviewed by {x.reviewed_by}." for x in self.templates]
        return [*self.evidence.notes, *reviewed]

    def _attempt(self, case: Case, choices: Choices) -> Inputs:
        return inputs_of(CaseReader(case, self.scope, choices))

    def inputs(self, case: Case, choices: Choices) -> Inputs:
        """What the working settles is taken as read. Only what it leaves open goes into `choices`."""
        return self._attempt(case, replace(choices, plausible=partial(self.evidence.plausible, case)))

    def _inputs_once(self, case: Case, choices: Choices) -> Inputs:
        if case not in self._beyond_doubt:
            before = len(choices.picks)
            inputs = self.inputs(case, choices)
            if asked := choices.picks[before:]:
                return inputs._replace(questions=tuple(asked))
            self._beyond_doubt[case] = inputs
        return self._beyond_doubt[case]

    def _prover(self, document: Document, scope: FactScope) -> Callable[..., Proof]:
        """A lone table of inputs has nothing to check, and does not pay for importing the checks."""
        if not (scope.layout[1:] or scope.sentences or any(prints_working(x, self.vocabulary) for x in scope.cases)):
            return lambda *_: Proof()
        from rfexempt.reading.proof.document import Prover

        return Prover(document, scope, self.confirmed_only).prove

    def _proved(self, read: Sequence[Inputs], choices: Choices) -> tuple[list[Found], Proof]:
        found, answers = found_in(read, self.vocabulary), {name: key for name, (_, key) in choices.taken.items()}
        return found, self._prove(found, lambda case: self.inputs(case, Choices(answers)))

    def proof_of_row(self, found: Found) -> Proof:
        """Prove one row by itself, for a table that is judged row by row."""
        case = found.inputs.case
        scope = FactScope([], [case], self.scope.options, self.vocabulary)
        return self._prover(Document(self.document.name, ()), scope)([found], lambda x: self.inputs(x, Choices()))

    def reading(self, choices: Choices, grouped: bool) -> Reading:
        """Read the document under one set of answers. With `grouped`, the user names the simultaneous groups."""
        document, vocabulary, place = self.document, self.vocabulary, named_place(self.document.name)
        if not self.rows.transmitters:
            return Reading(Device(place, (), faults=(no_transmitter(document, self.scope),)), choices, self)
        read, repeats = without_repeats([self._inputs_once(x, choices) for x in self.rows.transmitters], self.scope)
        if fault := no_calculation(document, self.scope, read):
            return Reading(Device(place, (), faults=(fault,)), choices, self)
        others = OtherPowers(read, self.scope, choices)
        for case in self._other_powers if any(each.power for each in read) else ():
            others.weigh(case)
        found, proof = self._proved(read, choices)
        if proof.implied:
            read = with_implied(read, proof.implied, self.scope, choices)
            found, proof = self._proved(read, choices)
        found, groups = (found, None) if grouped else with_groups(found, self.statements, choices, vocabulary)
        doubts = [*proof.doubts, *doubts_in(document, self.scope, {each.case.table for each in read}, proof.explained)]
        faults = [*folded([fault for each in read for fault in each.faults]), *choices.faults(doubts)]
        if any(fault.place and not fault.place.excerpt.isascii() for fault in faults):  # the encoding may be the cause
            faults += [Fault(place, note.removeprefix(f"{document.name} ")) for note in document.notes]
        warnings = named_notes((each.transmitter.name, text) for each in found for text in each.inputs.warnings)
        device = Device(
            place,
            tuple(each.transmitter for each in found if not each.inputs.faults),
            None if faults else groups,
            details=details_in(self.layout, vocabulary),
            notes=tuple(dict.fromkeys([*document.notes, *warnings, *others.unjudged_bands(), *self._notes])),
            faults=tuple(dict.fromkeys(faults)),
            columns=columns_of(self.layout, read, vocabulary),
        )
        stated_groups = groups if groups and "simultaneous" not in choices.taken else ()
        account = account_of(document, self.scope, [*read, *repeats], proof, stated_groups, self.templates)
        return Reading(device, choices, self, found, account, proof)


def readings(
    document: Document,
    lexicon: Lexicon,
    settings: Sequence[Entry] = (),
    answers: Mapping[str, str] | None = None,
    grouped: bool = False,
    confirmed_only: bool = False,
) -> Iterator[Reading]:
    """One for each way of answering what `answers` leave open. `settings` are what --set gives. Raises InputError."""
    parsed: dict[tuple[str, ...], ParsedDocument] = {}

    def attempt(choices: Choices) -> Reading:
        seen = as_answered(document, choices)
        key = tuple(answer for _, answer in choices.taken.values())
        if key not in parsed:
            parsed[key] = ParsedDocument(seen, lexicon, settings, answers or {}, confirmed_only)
            _check_settled(lexicon, parsed[key].tables)
        return parsed[key].reading(choices, grouped)

    return (reading for _, reading in each_way(attempt, Choices(answers or {})))


def _as_fact(entry: Entry, lexicon: Lexicon) -> Fact:
    """One that cannot be read has no unit here. The rule set will say what is wrong with it."""
    typed = Quantity("", 1.0, "?")
    with suppress(Unreadable):
        typed = parse_quantity(entry.text)
    unit = lexicon.vocabulary.units.find(typed.unit or typed.second_unit)
    label, typed = Label(-1, entry.key, entry.place, entry.key), typed._replace(unit=unit.symbol if unit else "?")
    cell = Cell(entry.text, entry.place)
    return Fact(entry.key, label, cell, typed, unit, 0.0, rank=Rank.OPTION, position=entry.position)


def _check_settled(lexicon: Lexicon, tables: Sequence[Table]) -> None:
    labels = [label for table in tables for label in table.labels]
    known = {*(header_key(each.text) for each in labels), *(str(each.index + 1) for each in labels)}
    for key, (_, _, typed) in lexicon.settled.items():
        if key not in known:
            hint = suggest(typed.rpartition("=")[0], (each.text for each in labels if each.text))
            raise InputError(Fault(named_place(f'--column "{typed}"'), "no column has this header", hint))
