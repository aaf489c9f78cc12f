"""Recomputing the figures that a finished exhibit prints in its transmitter tables."""

import math
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, product

from rfexempt.audit.filing_findings import ERROR, Expected, Finding, RowLog
from rfexempt.audit.filing_powers import Chain, check_gains, hidden_db
from rfexempt.audit.filing_results import Case, Results
from rfexempt.devices.cells import Printed, figures_in
from rfexempt.devices.columns import Column, make_reader
from rfexempt.devices.gains import as_gain, choose_gain, gain_dbi
from rfexempt.devices.grids import Cell, Row
from rfexempt.devices.loading import is_device_file
from rfexempt.devices.powers import Level
from rfexempt.devices.rows import Header, RowReading
from rfexempt.devices.settings import parse_settings, with_settings
from rfexempt.devices.tables import Tables, read_tables
from rfexempt.devices.vocabulary import IGNORED, LIMIT, OUTPUTS, RATIO, RESULT, VERDICT, load_vocabulary, words_of
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs, bind_inputs
from rfexempt.engine.device import ColumnReading, Entry, Transmitter
from rfexempt.engine.evaluation import unconfirmed_in
from rfexempt.engine.judged import Judged, judge
from rfexempt.language.quantities import Unreadable, normalised
from rfexempt.rulesets import model
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import Fault, InputError, in_file_order, listed, named_notes, named_place

_TWO_OUTPUTS = re.compile(r"([\d.,]+) ?(?:[<>] ?([\d.,]+)|[-(,] ?([A-Za-z ]+)[-)]?)")
_BEYOND_TABLES = "Prose, threshold tables, simultaneous transmission, and whether the inputs match the test report."


@dataclass(frozen=True)
class Audit:
    """`checked` counts the figures recomputed. `unconfirmed` holds the ids of such provisions that were used."""

    ruleset: RuleSet
    findings: tuple[Finding, ...]
    rows: int
    checked: int
    not_checked: tuple[str, ...]
    columns: tuple[ColumnReading, ...]
    warnings: tuple[str, ...]
    unconfirmed: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return all(each.severity != ERROR for each in self.findings)


def audit_filing(
    data: bytes,
    name: str,
    ruleset: RuleSet,
    *,
    settings: Sequence[str] = (),
    columns: Sequence[str] = (),
    encoding: str | None = None,
    rules_dir: Iterable[str | os.PathLike[str]] = (),
    confirmed_only: bool = False,
) -> Audit:
    """`settings` are KEY=VALUE words and `columns` HEADER=INPUT words. Raises InputError if a row cannot be read."""
    if is_device_file(data, name, encoding):
        hint = 'use "rfexempt evaluate" for a device file, and "rfexempt verify" for a record'
        raise InputError(Fault(named_place(name), "is not a table, so it prints no figures to audit", hint))
    read = read_tables(data, name, make_reader(load_vocabulary(rules_dir), ruleset, columns), encoding)
    return audit_tables(read, ruleset, settings, confirmed_only)


def audit_tables(read: Tables, ruleset: RuleSet, settings: Sequence[str] = (), confirmed_only: bool = False) -> Audit:
    """As audit_filing, for tables that have been read."""
    if read.device.faults:
        raise InputError(*in_file_order(read.device.faults))
    entries = parse_settings(settings)
    device = with_settings(read.device, entries, ruleset)
    rows = [(table.header, row) for table in read.tables for row in table.rows]
    audits = [_Row(header, row, each, ruleset) for (header, row), each in zip(rows, device.transmitters, strict=True)]
    if faults := [fault for each in audits for fault in each.faults if fault.code != "missing"]:
        raise InputError(*in_file_order(faults))
    for each in audits:
        each.check(entries, read.restated.get(each.log.name, ()), confirmed_only)
    skipped = named_notes((each.log.name, text) for each in audits for text in dict.fromkeys(each.log.unchecked))
    told = {text for _, row in rows for text in row.warnings if "disagree" in text}
    return Audit(
        ruleset,
        tuple(finding for each in audits for finding in each.log.findings),
        len(audits),
        sum(each.log.checked for each in audits),
        (*skipped, _BEYOND_TABLES),
        device.columns,
        tuple(note for note in device.notes if note.partition(": ")[2] not in told),
        tuple(dict.fromkeys(name for each in audits for name in each.unconfirmed)),
    )


class _Row:
    def __init__(self, header: Header, row: RowReading, transmitter: Transmitter, ruleset: RuleSet) -> None:
        self.header, self.row, self.ruleset = header, row, ruleset
        self.vocabulary, self.keys, self.specs = header.vocabulary, header.vocabulary.power, ruleset.transmitter.inputs
        self.log = RowLog(transmitter.name)
        self.faults: list[Fault] = []
        self.confirmed_only = False
        self.unconfirmed: tuple[str, ...] = ()
        self.entries = transmitter.entries
        subject = f'"{transmitter.name}"'
        self.inputs = bind_inputs(
            self.entries, ruleset, model.Level.TRANSMITTER, subject, transmitter.place, self.faults
        )
        pairs = zip(header.columns, row.cells, strict=False)
        self.cells = [
            part for pair in pairs if not self.vocabulary.is_empty(pair[1].text) for part in self._parts(*pair)
        ]

    def _parts(self, column: Column, cell: Cell) -> list[tuple[Column, Cell]]:
        """A cell may hold a result with its limit, as "0.78 < 3.0" does, or with its verdict."""
        both = _TWO_OUTPUTS.fullmatch(normalised(cell.text)) if column.role in OUTPUTS else None
        if not both or not (both[2] or self.vocabulary.is_verdict(both[3])):
            return [(column, cell)]
        parts = [(RESULT, both[1]), (LIMIT, both[2]) if both[2] else (VERDICT, both[3])]
        return [(replace(column, role=role), cell._replace(text=text, shown="")) for role, text in parts]

    def printed(self, *roles: str) -> list[Printed]:
        found = []
        for column, cell in self.cells:
            if column.role in roles:
                try:
                    found += figures_in(cell, column, self.header.decimal_mark, self.vocabulary)
                except Unreadable:
                    if column.role in OUTPUTS:
                        self.log.skip(column, f'"{cell.text}" is not one figure')
        return found

    def _judge(self, inputs: Inputs) -> Judged:
        return judge(self.ruleset, inputs, self.confirmed_only)

    def _check_labelled(self, column: Column, cell: Cell, judged: Judged) -> bool:
        """A figure whose header is the rule set's own label for a value."""
        label, test = words_of(re.sub(r" \([^()]*\)$", "", column.header)), judged.decision.test
        rule = test.rule if test else None
        names = [each.text for each in (*rule.figures, *rule.also_report, rule.value)] if rule else []
        for named in filter(None, map(self.ruleset.names.get, names)):
            if words_of(named.label) == label:
                with suppress(Unreadable, Absent):
                    value = judged.scope[named.id]
                    figure = figures_in(cell, replace(column, units=()), "", self.vocabulary)[0]
                    self.log.check(figure, [Expected(value, 0.0, "The declared row")])
                    return True
        return False

    def check(self, settings: Sequence[Entry], restated: Sequence[tuple[Header, Row]], confirmed_only: bool) -> None:
        self.confirmed_only = confirmed_only
        further = [pair for header, row in restated for pair in zip(header.columns, row, strict=False)]
        further = [(column, cell) for column, cell in further if not self.vocabulary.is_empty(cell.text)]
        self.cells += [(column, cell) for column, cell in further if column.role in OUTPUTS]
        for column, _ in self.cells:
            if (
                column.header
                and not column.settled
                and (not column.role or (column.role == IGNORED and column.figures))
            ):
                self.log.skip(column, "it is not known as an input, result, limit or verdict")
        keys, levels = self.keys, self.row.power.levels if self.row.power else ()
        texts = {entry.key: entry.text for entry in settings}
        if at := next((c.at for c in self.header.columns if c.role == keys.field and c.at), ""):
            texts[keys.field_distance] = at
        texts |= {each.column.role: each.text for each in self.printed(keys.duty, keys.loss, keys.field_distance)}
        given: dict[str, float] = {}
        for key in (keys.duty, keys.loss, keys.field_distance, keys.gain):
            with suppress(Unreadable):
                if key in texts and key in self.specs:
                    value = read_input(self.specs[key], texts[key], self.ruleset.units).value
                    given |= {key: value} if isinstance(value, float) else {}
        printed = [as_gain(each, self.vocabulary, []) for each in self.printed(keys.gain)]
        check_gains(printed, self.log)
        gains = [gain_dbi(each) for each in printed] or ([given[keys.gain]] if keys.gain in given else [])
        if any(one.unit is other.unit for one, other in combinations(printed, 2)):  # several antennas, or an array
            gains.insert(0, gain_dbi(choose_gain(printed, self.vocabulary, [])))
        chain = Chain(self.ruleset, self.vocabulary, given, gains, 10 * math.log10(given.get(keys.duty, 100) / 100))
        sources = chain.check(levels, self.log)
        figures = self.printed(RESULT, LIMIT, RATIO)
        for each in [
            each for each in figures if each.quantity.joiner or (each.quantity.sign and each.column.role != LIMIT)
        ]:
            self.log.skip(each.column, f'"{each.cell.text}" is not one figure')
            figures.remove(each)
        lacking = [key for key, spec in self.specs.items() if spec.required and spec.id not in self.inputs.values]
        cases = [] if self.faults else list(self._cases(chain, levels, sources))
        if cases and (needs := cases[0].judged.decision.needs):
            lacking = [spec.key for name in needs if isinstance(spec := self.ruleset.names[name], Input)]
        if lacking or self.faults:
            cause = f"the table gives no {listed(lacking, 'or')}" if lacking else self.faults[0].message
            self.log.unchecked.append(f"the result, limit and verdict, because {cause}. Give it with --set.")
            return
        self.unconfirmed = unconfirmed_in(cases[0].judged.scope, cases[0].judged.decision)
        for column, cell in further:
            own = column.index and column.figures and column.role not in OUTPUTS
            if own and not self._check_labelled(column, cell, cases[0].judged):
                self.log.skip(column, "the rule that applies has no such figure")
        verdicts = [(column, cell) for column, cell in self.cells if column.role == VERDICT]
        Results(cases, self.vocabulary, self.log).check(figures, verdicts)

    def _on(self, inputs: Inputs, key: str, decibels: float, duty: float | None, tolerance: bool = False) -> Inputs:
        """The same inputs with another power."""
        keys, specs = self.keys, self.specs
        dropped = [*keys.levels, keys.duty, *([] if tolerance else [keys.tolerance])]
        values = {k: v for k, v in inputs.values.items() if k not in {specs[key].id for key in dropped if key in specs}}
        values[specs[key].id] = decibels if specs[key].measure.decibels else 10 ** (decibels / 10)
        return replace(inputs, values=values | ({specs[keys.duty].id: duty} if duty else {}))

    def _cases(self, chain: Chain, levels: Sequence[Level], sources: Sequence[Level]) -> Iterator[Case]:
        """First from the inputs, then from each printed figure that the result may have been worked from."""
        keys, ruleset, base = self.keys, self.ruleset, self.inputs
        usable = [each for each in levels if chain.kind(each) != keys.field or keys.field_distance in chain.given]
        if not usable or not self.row.power:
            yield Case(self._judge(base))
            return
        for key, number in (*chain.given.items(), *((keys.gain, gain) for gain in chain.gains[:1])):
            base = base.changed(self.specs[key].id, number)
        duty = chain.given.get(keys.duty)
        kind = next(key for key in keys.levels if any(chain.kind(each) == key for each in usable))
        own = [each for each in sources if chain.kind(each) == kind]
        top = max(own, key=lambda each: each.top - (chain.duty_db if each.averaged else 0))
        from_set = not self.row.power.deciding.declared
        truth = Case(self._judge(self._on(base, kind, top.top, None if top.averaged else duty, from_set)), _share(top))
        cases = [truth]
        last = {chain.kind(each): each for each in usable}
        for level in usable:
            superseded = any(each.declared for each in usable[usable.index(level) :])
            if level.declared or (not superseded and (level not in sources or level is last[chain.kind(level)])):
                shares = dict.fromkeys([None if level.averaged else duty, None])
                kinds = dict.fromkeys(
                    [chain.kind(level), *([keys.conducted] if chain.kind(level) != keys.field else [])]
                )
                for key, share in product(kinds, shares):
                    lower = chain.kind(level) == kind and level.top < top.top - level.spread - top.spread - 0.02
                    caveat = ""
                    if lower and not self.log.has_error and not level.averaged and not duty:
                        caveat = f"It was worked from {level}, which is less than {top}."
                    elif key != chain.kind(level) and kind == keys.conducted:
                        caveat = f"It was worked from {level}, as if that were the conducted power."
                    inputs = self._on(base, key, level.top, share, from_set)
                    cases.append(Case(self._judge(inputs), _share(level), caveat))
        cases += [
            replace(case, judged=self._judge(case.judged.inputs.changed(self.specs[keys.gain].id, gain)))
            for case in cases
            for gain in chain.gains[1:]
        ]
        yield from cases
        for case in cases:
            if span := base.span:
                caveat = "It was worked at an end of the band that is not the worst."
                yield from (replace(case, judged=case.judged.at(end), caveat=caveat) for end in (span.low, span.high))
            with suppress(Absent):  # the power rounded, and the result not
                if (name := self.vocabulary.audit["rounded"]) in ruleset.names and (power := case.judged.scope[name]):
                    inputs = self._on(case.judged.inputs, keys.conducted, 10 * math.log10(power), None)
                    yield replace(case, judged=self._judge(inputs), slack=0.0)


def _share(level: Level) -> float:
    return math.pow(10, hidden_db(level) / 10) - 1
