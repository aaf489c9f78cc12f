"""Holding every table, sum, sentence and reprinted limit of a document to its transmitters."""

from collections.abc import Callable, Container, Iterator, Sequence

from rfexempt.documents.model import Document
from rfexempt.reading.choices import Doubt
from rfexempt.reading.facts.cases import Case, prints_working
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.facts.scope import FactScope
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.transmitters import Found
from rfexempt.reading.layout.model import Line, Part, Shape, Table
from rfexempt.reading.proof.arithmetic import check_conversions, check_working
from rfexempt.reading.proof.declared import check_against_declared, declaring_tables
from rfexempt.reading.proof.figures import Log
from rfexempt.reading.proof.markets import Markets
from rfexempt.reading.proof.model import ERROR, PRINTED_WORSE, TEXT, Finding, Proof
from rfexempt.reading.proof.results import is_failure
from rfexempt.reading.proof.rows import Row
from rfexempt.reading.proof.rule_set_tables import check_named_band, check_reprints
from rfexempt.reading.proof.sums import Sums
from rfexempt.reading.proof.tables import check_table, with_headers_put_right
from rfexempt.reading.words.vocabulary import OUTPUTS
from rfexempt.support.errors import Place, named_notes

ReadCase = Callable[[Case], Inputs]


class Prover:
    """Proves the readings of one document. With no rule set, it checks what physics alone gives."""

    def __init__(self, document: Document, scope: FactScope, confirmed_only: bool) -> None:
        self.scope, self.rulesets, self.confirmed_only = scope, scope.vocabulary.rulesets, confirmed_only
        self.layout, self.vocabulary = scope.layout, scope.vocabulary
        self._markets = Markets(self.layout, self.vocabulary, self.rulesets)
        self._reprints = list(check_reprints(document, self.rulesets))
        self._proofs: dict[tuple[object, ...], Proof] = {}

    def prove(self, found: Sequence[Found], read_case: ReadCase) -> Proof:
        """`found` are the transmitters as read. `read_case` reads any other row under the same answers."""
        if (key := tuple(_key(each.inputs) for each in found)) not in self._proofs:
            self._proofs[key] = self._proof(found, read_case)
        return self._proofs[key]

    def _proof(self, found: Sequence[Found], read_case: ReadCase) -> Proof:
        if declaring := declaring_tables(self.layout, self.vocabulary):
            rows = [Row(read_case(x), self.scope, Log(x.name), True) for x in self.scope.cases if x.table in declaring]
            logs = list(check_against_declared(rows, self._markets, self.confirmed_only))
            return self._gathered(logs, [each for each in logs if each.proved], {})
        transmitters = {each.inputs.case: each for each in reversed(found)}
        tables = self._checked_tables(transmitters, read_case)
        rows = [row for own in tables.values() for row in own]
        judged = [row.log for row in rows if row.is_transmitter]
        judged += [Log("")] * (len(transmitters) - len(judged))  # those that print no working
        logs = [*(row.log for row in rows), *self._between_rows(tables, rows)]
        return self._gathered(logs, judged, _implied([row for row in rows if row.is_transmitter]))

    def _checked_tables(self, transmitters: dict[Case, Found], read_case: ReadCase) -> dict[Table, Sequence[Row]]:
        """The rows of each table that prints any working. A summary copies the transmitters, so they come first."""
        earlier, cases = list[Fact](), dict[Table, list[Case]]()
        for case in dict.fromkeys([*self.scope.cases, *reversed(transmitters)]):
            cases.setdefault(case.table, []).append(case)

        def row_of(case: Case) -> Row:
            own = transmitters.get(case)
            name = own.transmitter.name if own else case.name or case.table.title or "Row"
            return Row(own.inputs if own else read_case(case), self.scope, Log(name), bool(own))

        def check_again(again: dict[Row, Case]) -> list[Row]:
            rows = [Row(read_case(case), self.scope, Log(x.log.name), x.is_transmitter) for x, case in again.items()]
            check_table(rows, self._markets, earlier, self.confirmed_only)
            return rows

        tables: dict[Table, Sequence[Row]] = {}
        for table, own in sorted(cases.items(), key=lambda each: transmitters.keys().isdisjoint(each[1])):
            if any(prints_working(each, self.vocabulary) for each in own):
                check_table(rows := [row_of(each) for each in own], self._markets, earlier, self.confirmed_only)
                tables[table] = with_headers_put_right(rows, check_again)
                earlier += [each for row in tables[table] for each in row.log.worked if each.role in OUTPUTS]
                for row in tables[table]:
                    check_named_band(row, self.rulesets)
        return tables

    def _between_rows(self, tables: dict[Table, Sequence[Row]], rows: Sequence[Row]) -> Iterator[Log]:
        """The sums, and the working that is written out in sentences and cells."""
        sums = Sums(rows, self.vocabulary)
        for item in self.layout:
            if isinstance(item, Line):
                cells = [(log := Log(TEXT), "", item.cell)]
                for sentence in (each for each in self.scope.sentences.get(item, ()) if each.part == Part.PRODUCT):
                    check_conversions(sentence.text, item.cell, self.vocabulary, log)
            else:
                yield from sums.check_table(item, tables.get(item, ()))
                records = (*item.records, *item.totals) if item.shape == Shape.ROWS else ()
                fields = ((x.fields[0].cell.text[:60], y) for x in records for y in x.fields if "=" in y.cell.text)
                cells = [(Log(" ".join(name.split())), x.label.text, x.cell) for name, x in fields if not x.cell.merged]
            for log, heading, cell in cells:
                for written in check_working(cell, heading, self.vocabulary, log):
                    sums.check_bound(written, log)
                yield log

    def _printed_failures(self, followed: Container[Place]) -> Iterator[tuple[Place, str]]:
        """Each "Fail" that we do not find too, in a cell or in a line such as "Result: Fail"."""
        totals = (record for each in self.layout if isinstance(each, Table) for record in each.totals)
        fields = (own for record in (*(each.record for each in self.scope.cases), *totals) for own in record.fields)
        cells = [each.cell for each in fields if is_failure(each, self.vocabulary)]
        lines = (x for x in self.scope.sentences if x.part == Part.PRODUCT and not x.retold and "☐" not in x.text)
        cells += [each.cell for each in lines if self.vocabulary.is_only("fails", each.text.partition(":")[2].strip())]
        return ((each.place, f'The document itself says "{each.text}"') for each in cells if each.place not in followed)

    def _gathered(self, logs: list[Log], judged: Sequence[Log], implied: dict[str, Fact]) -> Proof:
        """`judged` are the logs of the transmitters."""
        logs += self._reprints
        findings = [each for log in logs for each in log.all_findings()]
        followed: dict[Place, list[str]] = {}
        for place, digits in (each for log in logs for each in log.followed):
            followed.setdefault(place, []).append(digits)
        left_open = {each.place for each in findings if each.severity == ERROR}
        left_open |= {place for log in logs for place, _ in log.unchecked}
        left_open |= {each.cell.place for each in self.layout if isinstance(each, Line) and not each.retold}
        return Proof(
            proved=bool(judged) and not implied and all(log.proved and not log.wrong for log in judged),
            explained=bool(judged) and all(log.proved or log.causes for log in judged),
            checked=frozenset(followed.keys() - left_open),
            followed=followed,
            findings=self._once_each(findings),
            doubts=_as_one_doubt(dict([*self._printed_failures(followed), *(x for log in logs for x in log.doubts)])),
            implied=implied,
            recomputed=sum(log.recomputed for log in logs),
            reprinted=sum(log.recomputed for log in self._reprints),
            not_checked=tuple(named_notes(dict.fromkeys((x.name, text) for x in logs for _, text in x.unchecked))),
            faults=tuple(dict.fromkeys(each for log in logs for each in log.faults)),
            unconfirmed={x: tuple({n: n for log in logs for n in log.unconfirmed.get(x, ())}) for x in self.rulesets},
        )

    def _once_each(self, findings: Sequence[Finding]) -> tuple[Finding, ...]:
        """In the document's order. A slip that is copied into another table, or seen by two checks, is told once."""
        order: dict[Place, tuple[int, int]] = {}  # the number of each cell's table or line, and then its own
        for n, item in enumerate(self.layout if findings else ()):
            records = (*item.records, *item.totals) if isinstance(item, Table) else ()
            for cell in [item.cell] if isinstance(item, Line) else (x.cell for each in records for x in each.fields):
                order.setdefault(cell.place, (n, len(order)))
        kept: dict[object, Finding] = {}
        first_told: dict[tuple[str, str], int] = {}
        for each in sorted(findings, key=lambda x: order.get(x.place, (len(self.layout), 0))):
            part = order.get(each.place, (len(self.layout), 0))[0]
            if each.severity != ERROR:
                kept[each] = each
            elif first_told.setdefault((each.printed, each.expected), part) == part:
                kept.setdefault((each.place, each.printed), each)
        return tuple(kept.values())


def _as_one_doubt(doubts: dict[Place, str]) -> tuple[Doubt, ...]:
    """One question serves for all, so that a table of failures does not ask about each of its rows."""
    more = f" (and {len(doubts) - 1} more like it)" if len(doubts) > 1 else ""
    remedy = "correct the inputs, or the figure or verdict that does not follow from them"
    return tuple(Doubt(PRINTED_WORSE, place, text + more, remedy) for place, text in list(doubts.items())[:1])


def _implied(rows: Sequence[Row]) -> dict[str, Fact]:
    """The inputs that have one value for all the rows that lack them, and give each of their results."""
    found = {}
    for key in {key for row in rows for key in row.implied}:
        own = [row for row in rows if key in row.implied]
        if len({row.implied[key].text for row in own}) == 1 and all(row.log.proved for row in own):
            found[key] = own[0].implied[key]
    return found


def _key(inputs: Inputs) -> tuple[object, ...]:
    """The same for two readings of a row that agree."""
    levels = ((each.top, each.declared, each.averaged) for each in (inputs.power.levels if inputs.power else ()))
    return (inputs.case, *((each.role, each.text) for each in inputs.figures), *levels, *inputs.others, *inputs.faults)
