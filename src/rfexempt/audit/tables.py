"""Holding each table of a filing, or each of its columns, to the rule set that it is for."""

from collections.abc import Sequence
from typing import NamedTuple

from rfexempt.audit.bases import Bases, Request
from rfexempt.audit.candidates import FIGURES
from rfexempt.audit.causes import tell_swaps
from rfexempt.audit.declared import check_restated
from rfexempt.audit.findings import Log
from rfexempt.audit.regulators import Regulators, market_of
from rfexempt.audit.results import Results
from rfexempt.audit.rows import Row, sharing
from rfexempt.audit.sums import is_of_a_sum
from rfexempt.audit.verdicts import check_verdicts
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field
from rfexempt.reading.words.labels import is_figure
from rfexempt.reading.words.vocabulary import IGNORED, LIMIT, VERDICT
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import Fault


class _Attempt(NamedTuple):
    """Some of a table's columns under one rule set, or under none. There is a log for each row."""

    ruleset: RuleSet | None
    logs: list[Log]
    bases: list[Bases | None]

    @property
    def errors(self) -> int:
        return sum(log.errors for log in self.logs)

    @property
    def score(self) -> int:
        return sum(log.checked for log in self.logs) - 2 * self.errors


class Tables:
    """Gathers what was `skipped` for being under other rules, and the `unconfirmed` provisions that were used."""

    def __init__(self, regulators: Regulators, request: Request) -> None:
        self.regulators, self.request = regulators, request
        self.skipped: list[str] = []
        self.faults: list[Fault] = []
        self.unconfirmed: dict[RuleSet, dict[str, None]] = {each: {} for each in request.rulesets}

    def check(self, rows: Sequence[Row]) -> None:
        """`rows` are those of one table."""
        printed = [_outputs(row) for row in rows]
        stated = [
            {x: self.regulators.stated(row.case, x.label) for x in own} for row, own in zip(rows, printed, strict=True)
        ]
        markets = list(dict.fromkeys(market for own in stated for market in own.values()))
        given = {market_of(each) for each in self.request.rulesets}
        # Columns that name no regulator go with the first that is named and given.
        usual = next((each for each in markets if each in given), "")
        for market in (each for each in markets if each or not usual):
            wanted = [[x for x, own in each.items() if (own or usual) == market] for each in stated]
            if chosen := self._chosen(rows, wanted, market):
                self._adopt(rows, chosen)
        tell_swaps(rows)
        for row in rows:
            _tell_unknown(row)

    def _chosen(self, rows: Sequence[Row], wanted: list[list[Fact | Field]], stated: str) -> _Attempt:
        table, rulesets = rows[0].case.table, self.request.rulesets
        market = stated or self.regulators.above(table)
        firm = bool(stated) or self.regulators.is_headed(table)
        own = [each for each in rulesets if market_of(each) == market]
        best = max((self._attempt(rows, wanted, each) for each in own or rulesets), key=lambda each: each.score)
        named_ours = any(market_of(each) in self.regulators.named for each in rulesets)
        if not firm and len(rulesets) > 1 and own and best.errors > sum(row.log.errors for row in rows):
            best = max(
                (best, *(self._attempt(rows, wanted, x) for x in rulesets if x not in own)), key=lambda x: x.score
            )
        if own or not market or not (stated or named_ours):
            return best
        # A regulator may be named in passing. Limits that are all the given rules' own show that it was.
        limits = [(x, log) for each, log in zip(wanted, best.logs, strict=True) for x in each if x.label.role == LIMIT]
        if not firm and limits and all(x in log.worked and x not in log.wrong for x, log in limits):
            return best
        headers = dict.fromkeys(f'"{x.label.text}"' for each in wanted for x in each)
        where = f"{table.title} ({table.place})" if table.title else str(table.place)
        self.skipped.append(f"{where}: {', '.join(headers)} under another regulator's rules. Add those with --rules.")
        return self._attempt(rows, wanted, None)

    def _attempt(self, rows: Sequence[Row], wanted: list[list[Fact | Field]], ruleset: RuleSet | None) -> _Attempt:
        bases = {row: Bases(row, ruleset, self.request) for row in rows if ruleset}
        logs = [row.log.fork() for row in rows]
        for at, (row, own, log) in enumerate(zip(rows, wanted, logs, strict=True)):
            figures, verdicts = [x for x in own if isinstance(x, Fact)], [x for x in own if isinstance(x, Field)]
            if not own:
                continue
            joined = dict.fromkeys(each for x in figures for each in sharing(rows, at, x.label)) or [row]
            if row.in_prose:  # a sentence seldom says which radio its result is for
                joined = dict.fromkeys([row, *rows])
            beside = [x for x in _outputs(row) if isinstance(x, Fact) and (x in figures or x.role != LIMIT)]
            results = Results(row, [bases[each] for each in joined if ruleset], beside, log)
            if row.restates and ruleset:
                check_restated(row, bases[row], log)
            told = len(log.unchecked)
            results.check(figures)
            if ruleset:
                check_verdicts(results, verdicts)
            else:
                del log.unchecked[told:]
        return _Attempt(ruleset, logs, [bases.get(row) for row in rows])

    def _adopt(self, rows: Sequence[Row], attempt: _Attempt) -> None:
        for row, log, bases in zip(rows, attempt.logs, attempt.bases, strict=True):
            row.log = log
            self.faults += bases.faults if bases and row.is_transmitter else []
            if bases and bases.truth and not bases.lacking:
                judged = bases.truth.judged
                row.shares += [each.ratio for each in bases.truth.tests if each.ratio is not None]
                self.unconfirmed[bases.ruleset] |= dict.fromkeys(unconfirmed_in(judged.scope, judged.decision))


def _outputs(row: Row) -> list[Fact | Field]:
    """What a row prints as worked out, but for what belongs to a sum over several rows."""
    vocabulary = row.vocabulary
    figures = [*row.case.own(*FIGURES), *(() if row.restates else row.inputs.results)]
    verdicts = [
        each
        for each in row.case.record.fields
        if each.label.role == VERDICT
        and not (each.cell.continued or vocabulary.is_empty(each.cell.text) or is_figure(each.cell.text))
    ]
    outputs: list[Fact | Field] = [*figures, *verdicts]
    return [each for each in outputs if not is_of_a_sum(each, row)]


def _tell_unknown(row: Row) -> None:
    checked = {each.label for each in row.log.worked}
    for label, cell, _ in row.case.record.fields if row.is_transmitter else ():
        unknown = label.text and label.role in ("", IGNORED) and not label.settled
        if unknown and label not in checked and is_figure(cell.text):
            row.log.skip(label, "it is not known as an input, result, limit or verdict")
