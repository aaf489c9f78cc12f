"""Proving a reading: every table, sum, sentence and reprinted limit of a document is held to its transmitters."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial

from rfexempt.documents.model import Document
from rfexempt.reading.facts.cases import Case
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.transmitters import Found
from rfexempt.reading.layout.model import Field, Line, Part, Shape, Table
from rfexempt.reading.proof.declared import declaring_tables, squeezed, title_of
from rfexempt.reading.proof.declared_groups import DeclaredExhibit
from rfexempt.reading.proof.figures import Log
from rfexempt.reading.proof.markets import Markets
from rfexempt.reading.proof.model import ERROR, TEXT, Doubt, Finding, Proof
from rfexempt.reading.proof.named_bands import check_named_band
from rfexempt.reading.proof.reprinted_limits import check_reprints
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.proof.sentences import check_conversions, check_working
from rfexempt.reading.proof.sums import Sums
from rfexempt.reading.proof.swapped_headers import with_headers_put_right
from rfexempt.reading.proof.tables import TableChecker
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import NAME, OUTPUTS, words_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Place, named_notes

ReadCase = Callable[[Case], Inputs]


class Prover:
    """For one document. With no rule set, it checks what physics alone gives."""

    def __init__(
        self, document: Document, scope: FactScope, rulesets: Sequence[RuleSet] = (), confirmed_only: bool = False
    ) -> None:
        self.document, self.scope, self.rulesets, self.confirmed_only = document, scope, rulesets, confirmed_only
        self.layout, self.vocabulary = scope.layout, scope.vocabulary
        self._markets = Markets(self.layout, self.vocabulary, rulesets)
        self._declaring = declaring_tables(self.layout, self.vocabulary)
        self._checked: dict[tuple[object, ...], Sequence[Row]] = {}
        self._proofs: dict[tuple[int, ...], Proof] = {}

    def prove(self, found: Sequence[Found], read_case: ReadCase) -> Proof:
        """`found` are the transmitters as read. `read_case` reads any other row under the same answers."""
        transmitters = {each.inputs.case: each for each in reversed(found)}
        cases: dict[Table, list[Case]] = {}
        for case in dict.fromkeys([*self.scope.cases, *(each.inputs.case for each in found)]):
            cases.setdefault(case.table, []).append(case)
        tables: dict[Table, Sequence[Row]] = {}
        # A summary copies the transmitters' figures, so their tables are checked first.
        for table in sorted(cases, key=lambda each: not any(case in transmitters for case in cases[each])):
            earlier = [row for rows in tables.values() for row in rows]
            if rows := list(self._rows(cases[table], transmitters, earlier, read_case)):
                tables[table] = self._check(rows, earlier, read_case)
        key = tuple(map(id, tables.values()))
        if key not in self._proofs:
            self._proofs[key] = self._proof(tables, len(transmitters))
        return self._proofs[key]

    def _rows(
        self, cases: Sequence[Case], transmitters: dict[Case, Found], earlier: Sequence[Row], read_case: ReadCase
    ) -> Iterator[Row]:
        """The rows of a table, if it prints any working. A table of inputs alone has nothing to check."""
        keys, table = self.vocabulary.power, cases[0].table
        if not (table in self._declaring or table.totals or table.has(*OUTPUTS)) and not any(
            case.own(*OUTPUTS) or len(case.own(*keys.levels)) > 1 or len(case.own(keys.gain)) > 1 for case in cases
        ):
            return
        declared = {squeezed(title_of(x.case.record)): x for x in earlier if x.case.table in self._declaring}
        for case in cases:
            title, own = title_of(case.record), transmitters.get(case)
            first = declared.get(squeezed(title)) or declared.get(squeezed(" ".join(case.record.texts(NAME)[:1])))
            if table in self._declaring:
                yield Row(case, read_case(case), self.scope, Log(title), True)
            elif first and table.shape == Shape.ROWS:
                yield Row(case, first.inputs, self.scope, Log(title), False, restates=True)
            elif own and not declared:
                yield Row(case, own.inputs, self.scope, Log(own.transmitter.name), True)
            elif not declared:
                yield Row(case, read_case(case), self.scope, Log(case.name or table.title or "Row"), False)

    def _check(self, rows: Sequence[Row], earlier: Sequence[Row], read_case: ReadCase) -> Sequence[Row]:
        """A table is checked once for each set of inputs that the readings give it."""
        key = (*((row.case, row.is_transmitter, _inputs_key(row.inputs)) for row in rows), *map(id, earlier))
        if key not in self._checked:
            followed = [each for row in earlier for each in row.log.worked if each.role in OUTPUTS]
            checker = TableChecker(self._markets, self.confirmed_only, followed)
            checker.check(rows)
            self._checked[key] = with_headers_put_right(rows, partial(self._check_again, checker, read_case))
            for row in self._checked[key]:
                check_named_band(row, self.rulesets)
        return self._checked[key]

    def _check_again(self, checker: TableChecker, read_case: ReadCase, cases: Sequence[tuple[Row, Case]]) -> list[Row]:
        rows = [Row(case, read_case(case), self.scope, Log(row.log.name), row.is_transmitter) for row, case in cases]
        checker.check(rows)
        return rows

    @cached_property
    def _reprints(self) -> list[Log]:
        return list(check_reprints(self.document, self.rulesets))

    def _outside_rows(self, tables: dict[Table, Sequence[Row]], rows: Sequence[Row]) -> Iterator[Log]:
        """The sums, and the working that is written out in sentences and cells."""
        sums = Sums(rows, self.vocabulary)
        if self._declaring:
            declared = [row for row in rows if row.case.table in self._declaring]
            yield from DeclaredExhibit(declared, self._markets, self.confirmed_only).check(self.document)
            yield from (log for table in self.layout if isinstance(table, Table) for log in sums.check_written(table))
            return
        for item in self.layout:
            if isinstance(item, Line):
                yield self._check_line(item, sums)
            elif item.shape != Shape.REFERENCE:
                yield from sums.check_table(item, tables.get(item, ()))
                for record in (*item.records, *item.totals) if item.shape == Shape.ROWS else ():
                    log = Log(" ".join(record.fields[0].cell.text.split())[:60])
                    for label, cell, _ in (each for each in record.fields if not each.cell.merged):
                        for written in check_working(cell, label.text, self.vocabulary, log):
                            sums.check_bound(written, log)
                    yield log

    def _check_line(self, line: Line, sums: Sums) -> Log:
        log, vocabulary = Log(TEXT), self.vocabulary
        for written in check_working(line.cell, "", vocabulary, log):
            sums.check_bound(written, log)
        if own := [each.text for each in self.scope.sentences.get(line, ()) if each.part == Part.PRODUCT]:
            sums.check_line(line, [] if log.recomputed else own, log)
            check_conversions(line.cell, "", vocabulary, log)
            if vocabulary.is_only("fails", verdict := line.text.partition(":")[2].strip()):
                log.doubt(Field(Label(-1, "", line.cell.place, ""), line.cell), f'The document itself says "{verdict}"')
        return log

    def _proof(self, tables: dict[Table, Sequence[Row]], transmitter_count: int) -> Proof:
        rows = [row for own in tables.values() for row in own]
        logs = [*(row.log for row in rows), *self._outside_rows(tables, rows), *self._reprints]
        findings = self._once_each([each for log in logs for each in log.all_findings()])
        followed: dict[Place, list[str]] = {}
        for place, digits in (each for log in logs for each in log.followed):
            followed.setdefault(place, []).append(digits)
        open_places = {x.place for log in logs for x in log.all_findings() if x.severity == ERROR}
        open_places |= {place for log in logs for place, _ in log.unchecked}
        lines = {each.cell.place for each in self.layout if isinstance(each, Line) and not each.retold}
        # Our own exhibits print a transmitter's results in another row than its inputs.
        judged = [row for row in rows if row.restates] if self._declaring else [x for x in rows if x.is_transmitter]
        is_whole = bool(judged) and (bool(self._declaring) or len(judged) == transmitter_count)
        unconfirmed = {x: [name for row in rows for name in row.unconfirmed.get(x, ())] for x in self.rulesets}
        return Proof(
            proved=is_whole and all(row.proved and not (row.log.wrong or row.implied) for row in judged),
            explained=is_whole and all(row.proved or row.log.causes for row in judged),
            checked=frozenset(followed.keys() - open_places - lines),
            followed=followed,
            findings=findings,
            doubts=_first_doubt([each for log in logs for each in log.doubts]),
            implied=_implied(judged),
            recomputed=sum(log.recomputed for log in logs),
            reprinted=sum(log.recomputed for log in self._reprints),
            not_checked=tuple(named_notes(dict.fromkeys((x.name, text) for x in logs for _, text in x.unchecked))),
            faults=tuple(dict.fromkeys(each for row in rows if row.is_transmitter for each in row.faults)),
            unconfirmed={ruleset: tuple(dict.fromkeys(names)) for ruleset, names in unconfirmed.items()},
        )

    @cached_property
    def _order(self) -> dict[Place, tuple[int, int]]:
        """For each cell and line, the number of its table or line and then its own."""
        order: dict[Place, tuple[int, int]] = {}
        for n, item in enumerate(self.layout):
            records = (*item.records, *item.totals) if isinstance(item, Table) else ()
            for cell in [item.cell] if isinstance(item, Line) else (x.cell for each in records for x in each.fields):
                order.setdefault(cell.place, (n, len(order)))
        return order

    def _once_each(self, findings: Sequence[Finding]) -> tuple[Finding, ...]:
        """In the document's order. A slip that is copied into a summary, or seen by two checks, is told once."""

        def order(finding: Finding) -> tuple[int, int]:
            return self._order.get(finding.place, (len(self.layout), 0))

        def repeats(later: Finding, first: Finding) -> bool:
            names = sorted((set(words_of(each.row).split()) for each in (first, later)), key=len)
            is_same_row = names[0] <= names[1] or TEXT in (first.row, later.row)
            is_copy = first.expected == later.expected and order(first)[0] != order(later)[0] and is_same_row
            return first.place == later.place or is_copy

        kept: list[Finding] = []
        errors: dict[str, list[Finding]] = {}
        for each in sorted(findings, key=order):
            earlier = errors.setdefault(each.printed, []) if each.severity == ERROR else []
            if not any(repeats(each, first) for first in earlier):
                kept.append(each)
                earlier.append(each)
        return tuple(dict.fromkeys(kept))


def _inputs_key(inputs: Inputs) -> tuple[object, ...]:
    """The same for two readings of a row that agree."""
    levels = inputs.power.levels if inputs.power else ()
    figures = ((each.role, each.text) for each in inputs.figures)
    return (*figures, *((each.top, each.declared, each.averaged) for each in levels), *inputs.others, *inputs.faults)


def _first_doubt(doubts: Sequence[Doubt]) -> tuple[Doubt, ...]:
    """One question serves for all, so that a table of failures does not ask about each of its rows."""
    others = len({each.place for each in doubts}) - 1
    return tuple(each._replace(text=each.text + f" (and {others} more like it)" * bool(others)) for each in doubts[:1])


def _implied(rows: Sequence[Row]) -> dict[str, Fact]:
    """The inputs that have one value for all the rows that lack them, and from which each of their results follows."""
    found: dict[str, Fact] = {}
    for key in dict.fromkeys(key for row in rows for key in row.implied):
        own = [row for row in rows if key in row.implied]
        if len({row.implied[key].text for row in own}) == 1 and all(row.proved for row in own):
            found[key] = own[0].implied[key]
    return found
