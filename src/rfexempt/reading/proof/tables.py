"""Checking the rows of one table together, since the other rows show what a column is."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations

from rfexempt.language.units import DECIBEL
from rfexempt.reading.facts.cases import Case, cases_of
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.inputs.chains import chain_of
from rfexempt.reading.layout.model import Field, Shape
from rfexempt.reading.proof.figures import has_digits, in_db
from rfexempt.reading.proof.markets import Market, Markets
from rfexempt.reading.proof.model import ERROR
from rfexempt.reading.proof.powers import check_powers
from rfexempt.reading.proof.results import FIGURES, RowResults, check_verdicts
from rfexempt.reading.proof.rows import Row, rows_merged_with
from rfexempt.reading.proof.sums import is_of_a_sum
from rfexempt.reading.proof.ways import Ways, supply_implied
from rfexempt.reading.proof.working import OF_THE_FIELD
from rfexempt.reading.words.labels import Label, is_figure
from rfexempt.reading.words.mentions import mentions_in
from rfexempt.reading.words.vocabulary import LIMIT, OUTPUTS, RESULT, VERDICT, words_of
from rfexempt.rulesets.model import RuleSet

_MOST_SLIPS_PAIRED = 200
CheckAgain = Callable[[dict[Row, Case]], list[Row]]  # reads and checks a case in the place of each row
_MOST_COLUMNS = 14
_WHOLE_COLUMN = 3  # so many different figures, of which none follows, are not slips but some other quantity
_SAME_DB = 0.2
_CHAINS, _TIME_SLOTS, _CELLULAR = (2, 3, 4), (1 / 8, 2 / 8, 3 / 8, 4 / 8), "Cellular"


def check_table(rows: Sequence[Row], markets: Markets, earlier: Sequence[Fact], confirmed_only: bool) -> None:
    """Each market's columns are held to the rule set by which most follow. A summary may copy `earlier` figures."""
    for row in (each for each in rows if not each.inputs.faults):
        check_powers(row)
    withdraw_unsure_errors(rows)
    supply_implied(rows)
    outputs = {row: {each: markets.of_column(row.case, each.label) for each in _outputs(row)} for row in rows}

    def results_under(ruleset: RuleSet | None, market: Market) -> Iterator[tuple[RowResults, list[Fact]]]:
        ways = {row: Ways(row, ruleset, confirmed_only) for row in rows}
        for at, row in ((n, each) for n, each in enumerate(rows) if market in outputs[each].values()):
            figures = [each for each in outputs[row] if isinstance(each, Fact)]
            own = [each for each in figures if outputs[row][each] == market]
            # A sentence seldom says which radio its result is for.
            joined = rows if row.in_prose else [x for each in own for x in rows_merged_with(rows, at, each.label)]
            own_ways = [ways[each] for each in dict.fromkeys([row, *joined])]
            beside = [each for each in figures if each in own or each.role != LIMIT]
            yield RowResults(own_ways, beside, earlier, markets.may_be_other(market)), own

    for market in dict.fromkeys(each for own in outputs.values() for each in own.values()):
        rulesets: Sequence[RuleSet | None] = markets.rulesets_for(market) or [None]
        tries = (list(results_under(each, market)) for each in rulesets)
        best = max(tries, key=lambda tried: sum(bool(results.match(x)) for results, own in tried for x in own))
        for results, own in best:
            results.check(own)
        withdraw_unsure_errors(rows)
        for results, _ in best:
            row, ours = results.row, results.ours
            check_verdicts(results, [x for x, its in outputs[row].items() if its == market and isinstance(x, Field)])
            ours.note_provisions(row.log)
            row.log.proved |= results.proves_reading()
            row.log.faults += ours.judgement.faults if row.is_transmitter else []
            row.ratios += [each.ratio for each in ours.tests if each.ratio is not None and ours.passes is not None]
    _name_swapped_rows(rows)


def _outputs(row: Row) -> list[Fact | Field]:
    """What a row prints as worked out, but for what belongs to a sum over several rows."""
    fields = (each for each in row.case.record.fields if each.label.role == VERDICT and not each.cell.continued)
    verdicts = (each for each in fields if not (is_figure(each.cell.text) or row.vocabulary.is_empty(each.cell.text)))
    outputs: list[Fact | Field] = [*row.case.own(*FIGURES), *row.inputs.results, *verdicts]
    return [each for each in outputs if not is_of_a_sum(each, row)]


def _name_swapped_rows(rows: Sequence[Row]) -> None:
    """Where, in one column, two rows' wrong figures are each other's right ones."""
    slips = [(row, x, error.expected) for row in rows for x, error in row.log.wrong.items() if x in row.log.worked]
    for (row, figure, right), (other, theirs, their_right) in permutations(slips[:_MOST_SLIPS_PAIRED], 2):
        if figure.label is theirs.label and (figure.number, theirs.number) == (float(their_right), float(right)):
            cause = f'Cells of this row and of "{other.log.name}" seem swapped: each prints the other\'s figure.'
            row.log.causes[figure] = cause + " The frequencies may be the swapped ones." * (figure.role == LIMIT)


def with_headers_put_right(rows: Sequence[Row], check_again: CheckAgain) -> Sequence[Row]:
    """The rows of a table, checked with two headers exchanged if most rows were in trouble and then none is."""
    troubled = [row for row in rows if _in_trouble(row) and not row.log.causes]
    if rows[0].case.table.shape != Shape.ROWS or 2 * len(troubled) <= len(rows):
        return rows

    def mended(some: Sequence[Row], one: Field, other: Field) -> list[Row]:
        """Every figure that was in trouble must follow, and none that followed may be left unchecked instead."""
        after = check_again({row: _exchanged(row, one, other) for row in some})
        wanted = sum(len(row.log.followed) + len(_in_trouble(row)) for row in some)
        is_mended = not any(map(_in_trouble, after)) and sum(len(row.log.followed) for row in after) >= wanted
        # One figure of few digits could follow by chance.
        is_telling = len(troubled) > 1 or _in_trouble(first)[1:] or any(has_digits(x, 3) for x in after[0].log.worked)
        return after if is_mended and is_telling else []

    first = troubled[0]
    fields = [each for each in first.case.record.fields if each.label.figures and each.label.role][:_MOST_COLUMNS]
    for one, other in sorted(combinations(fields, 2), key=lambda pair: pair[1].label.index - pair[0].label.index):
        # Only a result may show that two neighbouring inputs are swapped.
        is_suspect = other.label.index == one.label.index + 1 or not {one, other}.isdisjoint(_in_trouble(first))
        are_alike = one.label.is_input == other.label.is_input
        if is_suspect and are_alike and mended([first], one, other) and (after := mended(rows, one, other)):
            headers = f'"{one.label.text}" and "{other.label.text}"'
            message = f"The headers {headers} seem swapped: with the two exchanged, every figure follows."
            for row in after:
                row.log.proved = False
            after[rows.index(first)].log.report(ERROR, one, other.cell.text, message)
            return after
    return rows


def _in_trouble(row: Row) -> list[Field]:
    """The cells with a figure that does not follow or cannot be read."""
    places = {each.cell.place for each in (*row.log.wrong, *row.log.withdrawn)} | {x.place for x in row.inputs.faults}
    return [each for each in row.case.record.fields if each.cell.place in places]


def _exchanged(row: Row, one: Field, other: Field) -> Case:
    """The row with the cells of two columns exchanged. Every cell keeps its place."""
    record, opposite = row.case.record, {one.label: other.label, other.label: one.label}
    cells = {opposite.get(each.label, each.label): each.cell for each in record.fields}
    fields = [each._replace(cell=cells.get(each.label, each.cell)) for each in record.fields]
    return cases_of(row.case.table, replace(record, fields=fields), row.vocabulary)[0]


def withdraw_unsure_errors(rows: Sequence[Row]) -> None:
    """`rows` are those of one table. An error stands if its cause is known, or if nothing casts doubt on it.

    What the proof had to assume, such as a gain from another page, is no longer a doubt once another figure of the
    column has followed under that assumption.
    """
    failing: dict[Label, set[str]] = {}
    confirmed: dict[Label, set[str]] = {}
    for row in rows:
        for figure, error in row.log.wrong.items():
            failing.setdefault(figure.label, set()).add(error.expected)
    for row in rows:
        for figure in (each for each in row.log.worked if each.label in failing and each not in row.log.wrong):
            confirmed.setdefault(figure.label, set()).update(_assumptions(row, figure))
    for row in rows:
        gaps = {each: _decibels_above(each, row.log.worked[each]) for each in row.log.wrong if each in row.log.worked}
        for figure, gap in gaps.items():
            counterparts = [other for x, other in gaps.items() if {figure.role, x.role} == {RESULT, LIMIT}]
            if any(abs(gap - each) < _SAME_DB for each in counterparts):
                row.log.withdraw(figure, "the result and the limit are off by one factor, as if in another unit")
            elif figure not in row.log.causes:
                doubts = _doubts(row, figure, gap, confirmed.get(figure.label), len(failing[figure.label]))
                if doubt := next(doubts, ""):
                    row.log.withdraw(figure, doubt)


def _doubts(row: Row, figure: Fact, gap_db: float, confirmed: set[str] | None, failing: int) -> Iterator[str]:
    """`confirmed` is None if no figure of the column follows, and `failing` counts the different ones that do not."""
    yield from (each for each in _assumptions(row, figure) if each not in (confirmed or ()))
    if confirmed is None and failing >= _WHOLE_COLUMN and (figure.role, figure.dimension) != (LIMIT, "power density"):
        yield "no figure of its column follows, so it may be another quantity"
    if figure.role != LIMIT and any(abs(gap_db - each) < _SAME_DB for each in _unlisted_corrections(row)):
        yield f"it follows with a correction of {gap_db:+.1f} dB, which the document suggests"


def _assumptions(row: Row, figure: Fact) -> Iterator[str]:
    """What the proof had to take on trust in order to work a figure."""
    case, keys, role = row.case, row.keys, figure.role
    has_density = any(each.dimension == "power density" for each in case.own(RESULT))
    if not row.is_transmitter and not (row.levels and (has_density or case.own(keys.distance))):
        yield "its table may not be one of exposure"
    for label, cell, _ in (x for x in case.record.fields if x.label.figures and not x.label.role and role != LIMIT):
        # An unknown column may hold a correction to any result, and to a power just after it.
        if role in OUTPUTS or 0 < figure.label.index - label.index <= 2:
            yield f'the {cell.text} under "{label.text}" is not understood'
    if row.in_prose and role in OUTPUTS:
        yield "a sentence may give it for something else"
    alike = any(x.label is not figure.label and x.dimension == figure.dimension for x in case.own(role))
    is_vague = figure.dimension in ("", "power") or figure.step >= 1
    if role in (RESULT, LIMIT) and alike and is_vague:
        yield "the row prints several figures of its kind"
    # A limit needs no gain, nor does a field that goes on from the EIRP.
    is_field, is_radiated = figure.dimension in OF_THE_FIELD, all(each.kind in keys.radiated for each in row.levels)
    if role == LIMIT:
        yield from row.assumptions(keys.gain, keys.distance if is_field else "")
    elif role in OUTPUTS:
        yield from row.assumptions(keys.frequency if is_field else "", keys.gain if is_field and is_radiated else "")


def _unlisted_corrections(row: Row) -> list[float]:
    """The decibels that a lab may apply with no column for them: as a sentence says, for chains, or for time slots."""
    vocabulary, sentences = row.vocabulary, [each.text for own in row.scope.sentences.values() for each in own]
    mentions = (x for each in sentences if "dB" in each for x in mentions_in(each, vocabulary))
    stated = [each.quantity.number for each in mentions if each.unit is DECIBEL and each.quantity.number > 0]
    has_chains = any(chain_of(each.fact.label, vocabulary) for each in row.levels)
    has_chains |= any(vocabulary.says("together", words_of(each)) for each in (row.case.name, *sentences))
    in_bursts = _CELLULAR in row.case.subject.radios or any(row.says("burst", each) for each in row.levels)
    factors = [*(_CHAINS if has_chains else ()), *(_TIME_SLOTS if in_bursts and not row.duties else ())]
    return [*stated, *(10 * math.log10(each) for each in factors)]


def _decibels_above(figure: Fact, number: float) -> float:
    if in_db(figure):
        return figure.number - number
    return 10 * math.log10(figure.number / number) if min(figure.number, number) > 0 else math.nan
