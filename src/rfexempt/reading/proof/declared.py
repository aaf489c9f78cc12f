"""An exhibit that declares its inputs in one table, as ours do, and prints only what follows from them elsewhere."""

from collections.abc import Iterable, Iterator, Sequence

from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Layout, Record, Shape, Table
from rfexempt.reading.proof.arithmetic import expected_from, tokens_of
from rfexempt.reading.proof.figures import Expected, Log, in_unit_of
from rfexempt.reading.proof.markets import Markets
from rfexempt.reading.proof.model import ERROR
from rfexempt.reading.proof.results import OTHER_RULES, claim_of, our_verdict
from rfexempt.reading.proof.rows import Row, figure_in
from rfexempt.reading.proof.ways import Ways
from rfexempt.reading.proof.working import Working
from rfexempt.reading.words.vocabulary import LABELS, LIMIT, OUTPUTS, POSITION, RESULT, VERDICT, Vocabulary, words_of


def declaring_tables(layout: Layout, vocabulary: Vocabulary) -> list[Table]:
    """The table of declared inputs, and its continuations on later pages."""
    tables = [each for each in layout if isinstance(each, Table) and each.shape == Shape.ROWS]
    headers = [[label.text for label in each.labels] for each in tables if each.is_declared(vocabulary)]
    return [each for each in tables if [label.text for label in each.labels] in headers]


def check_against_declared(rows: Sequence[Row], markets: Markets, confirmed_only: bool) -> Iterator[Log]:
    """Hold each row of results to the declared row of its name, under the rule set and option that fit it best."""
    declared = {_key(row.case.record): row for row in rows}
    for table, market in markets.above.items():
        if not isinstance(table, Table) or table.shape != Shape.ROWS or not table.has(RESULT, LIMIT, VERDICT):
            continue
        for record in (*table.records, *table.totals):
            log, last = Log(" ".join(record.fields[0].cell.text.split())), record.fields[-1]
            if row := declared.get(_key(record)) or declared.get((_key(record)[0], "")):
                workings = (x for each in markets.rulesets_for(market) for x in Ways(row, each, confirmed_only).usual())
                best = _best(_held(record, table, x, Log(log.name)) for x in workings if x.passes is not None)
                if best and not (best.all_findings() and market.name and markets.may_be_other(market)):
                    log = best
                else:
                    log.skip(last, OTHER_RULES)
            elif "+" in log.name:
                results = [x for x in record.fields if x.label.role == RESULT]
                sums = (each.cell.text for each in record.fields[1:] if "+" in each.cell.text)
                terms = [tokens_of(text[:2000], markets.vocabulary) for text in sums]
                for total in filter(None, (figure_in(each, table, markets.vocabulary) for each in results[:1])):
                    if not log.check(total, (x for each in terms for x in expected_from(each, total))):
                        log.skip(total, "the terms of this sum are not written out")
            yield log


def _best(logs: Iterable[Log]) -> Log | None:
    """The first log with no finding, or else the one in which most follows."""
    tried = []
    for log in logs:
        if not log.all_findings():
            return log
        tried.append(log)
    return max(tried, key=lambda each: each.recomputed - 2 * len(each.all_findings()), default=None)


def _held(record: Record, table: Table, working: Working, log: Log) -> Log:
    log.proved, vocabulary = True, working.row.vocabulary
    working.note_provisions(log)
    for own in (each for each in record.fields if each.label.role not in LABELS):
        if figure := figure_in(own, table, vocabulary):
            role = own.label.role
            found = [each._replace(slack=0.0) for each in working.expected(figure, role) if role in OUTPUTS]
            log.check(figure, found or sorted(_values(figure, working), key=lambda x: abs(x.number - figure.number)))
            limits = working.expected(figure, LIMIT) if role == RESULT and figure in log.wrong else []
            if limits and figure.number > limits[0].number:
                log.doubt(figure)
        elif own.label.role == VERDICT and (claim := claim_of(own, vocabulary)) is not None:
            if claim == working.passes or claim in (each.met for each in working.tests):
                log.accept(own)
            else:
                log.report(ERROR, own, *our_verdict(working))
    return log


def _values(figure: Fact, working: Working) -> Iterator[Expected]:
    """The rule set's values in the figure's unit. Several frequencies of a band may be equally bad."""
    assert working.ruleset is not None
    bands = (each.span(figure.unit) for each in working.row.inputs.frequencies if figure.unit and each.to(figure.unit))
    yield from (Expected(figure.number, 0.0, "") for low, high in bands if low <= figure.number <= high)
    for name, named in working.ruleset.names.items():
        unit = working.ruleset.units.get(named.unit)
        if (unit.dimension == figure.dimension or not figure.unit) and (number := working.value(name)) is not None:
            yield Expected(in_unit_of(figure, number, unit) or 0.0, 0.0, "The declared row")


def _key(record: Record) -> tuple[str, str]:
    """A row's name and position without spaces, since a narrow column breaks a name anywhere."""
    position = " ".join(each.cell.text for each in record.fields if POSITION in (each.label.role, each.label.words))
    return words_of(record.fields[0].cell.text).replace(" ", ""), words_of(position).replace(" ", "")
