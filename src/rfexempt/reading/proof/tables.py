"""Checking the rows of one table together, since the other rows show what a column is."""

import math
from collections.abc import Sequence
from itertools import product

from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.language.units import DECIBEL
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.inputs.chains import chain_of
from rfexempt.reading.layout.model import Field
from rfexempt.reading.proof.figures import in_db
from rfexempt.reading.proof.implied import supply_implied
from rfexempt.reading.proof.markets import Market, Markets
from rfexempt.reading.proof.powers import check_powers
from rfexempt.reading.proof.results import FIGURES, RowResults
from rfexempt.reading.proof.rows import Row, rows_merged_with
from rfexempt.reading.proof.sums import is_of_a_sum
from rfexempt.reading.proof.verdicts import check_verdicts
from rfexempt.reading.proof.ways import Ways
from rfexempt.reading.proof.working import OF_THE_FIELD
from rfexempt.reading.words.labels import Label, is_figure
from rfexempt.reading.words.mentions import mentions_in
from rfexempt.reading.words.vocabulary import LIMIT, RESULT, VERDICT, words_of
from rfexempt.rulesets.model import RuleSet

_WHOLE_COLUMN = 3  # so many different figures, of which none follows, are not slips but some other quantity
_SAME_DB = 0.2
_CHAINS, _TIME_SLOTS, _CELLULAR = (2, 3, 4), (1 / 8, 2 / 8, 3 / 8, 4 / 8), "Cellular"


def check_table(rows: Sequence[Row], markets: Markets, earlier: Sequence[Fact], confirmed_only: bool) -> None:
    """Each market's columns are held to the rule set by which most follow. A summary may copy `earlier` figures."""
    for row in (each for each in rows if not each.inputs.faults):
        check_powers(row)
    _withdraw_unsure_errors(rows)
    supply_implied(rows)
    outputs = {row: {each: markets.of_column(row.case, each.label) for each in _outputs(row)} for row in rows}

    def results_under(ruleset: RuleSet | None, market: Market) -> dict[RowResults, list[Fact]]:
        ways, found = {row: Ways(row, ruleset, confirmed_only) for row in rows}, {}
        for at, row in enumerate(rows):
            figures = [each for each in outputs[row] if isinstance(each, Fact)]
            own = [each for each in figures if outputs[row][each] == market]
            # A sentence seldom says which radio its result is for.
            joined = rows if row.in_prose else [x for each in own for x in rows_merged_with(rows, at, each.label)]
            beside = [each for each in figures if each in own or each.role != LIMIT]
            found[
                RowResults(
                    [ways[x] for x in dict.fromkeys([row, *joined])], beside, earlier, markets.may_be_other(market)
                )
            ] = own
        return found

    for market in dict.fromkeys(each for own in outputs.values() for each in own.values()):
        tries = [results_under(each, market) for each in markets.rulesets_for(market)] or [results_under(None, market)]
        best = max(tries, key=lambda tried: sum(bool(results.match(x)) for results, own in tried.items() for x in own))
        for results, own in best.items():
            results.check(own)
        _withdraw_unsure_errors(rows)
        for results in (each for each in best if market in outputs[each.row].values()):
            _conclude(results, [x for x, own in outputs[results.row].items() if own == market and isinstance(x, Field)])
    _name_swapped_rows(rows)


def _outputs(row: Row) -> list[Fact | Field]:
    """What a row prints as worked out, but for what belongs to a sum over several rows."""
    fields = (each for each in row.case.record.fields if each.label.role == VERDICT and not each.cell.continued)
    verdicts = [each for each in fields if not (row.vocabulary.is_empty(each.cell.text) or is_figure(each.cell.text))]
    outputs: list[Fact | Field] = [*row.case.own(*FIGURES), *row.inputs.results, *verdicts]
    return [each for each in outputs if not is_of_a_sum(each, row)]


def _conclude(results: RowResults, verdicts: Sequence[Field]) -> None:
    row, (judged, lacking, faults) = results.row, results.ours.judgement
    check_verdicts(results, verdicts)
    row.log.proved |= results.proves_reading()
    row.log.faults += faults if row.is_transmitter else []
    if judged and not lacking:
        row.ratios += [each.ratio for each in results.ours.tests if each.ratio is not None]
        row.log.unconfirmed[judged.scope.ruleset] = unconfirmed_in(judged.scope, judged.decision)


def _withdraw_unsure_errors(rows: Sequence[Row]) -> None:
    """An error stands if its cause is known, or if the proof is sure what its column is and what it was worked from.

    The proof is sure of what it had to assume, such as a gain from another page, once a figure of the same column
    has followed under that assumption.
    """
    confirmed: dict[Label, set[str]] = {}
    failing: dict[Label, set[str]] = {}
    if not any(row.log.wrong for row in rows):
        return
    for row, figure in [(each, x) for each in rows for x in each.log.worked]:
        if figure in row.log.wrong:
            failing.setdefault(figure.label, set()).add(row.log.wrong[figure].expected)
        else:
            confirmed.setdefault(figure.label, set()).update(_assumptions(row, figure))
    for row in rows:
        gaps = {each: _decibels_above(each, row.log.worked[each]) for each in row.log.wrong if each in row.log.worked}
        for figure, gap in gaps.items():
            doubts = [each for each in _assumptions(row, figure) if each not in confirmed.get(figure.label, ())]
            is_density_limit = figure.role == LIMIT and figure.dimension == "power density"
            if figure.label not in confirmed and len(failing[figure.label]) >= _WHOLE_COLUMN and not is_density_limit:
                doubts.append("no figure of its column follows, so it may be another quantity")
            doubts = [] if figure in row.log.causes else doubts
            if any(
                {figure.role, x.role} == {RESULT, LIMIT} and abs(gap - other) < _SAME_DB for x, other in gaps.items()
            ):
                doubts.append("the result and the limit are off by one factor, as if they were in another unit")
            if (
                figure.role != LIMIT
                and figure not in row.log.causes
                and any(abs(gap - x) < _SAME_DB for x in _unlisted_corrections(row))
            ):
                doubts.append(f"it follows with a correction of {gap:+.1f} dB, which the document suggests")
            if doubts:
                row.log.withdraw(figure, doubts[0])


def _assumptions(row: Row, figure: Fact) -> list[str]:
    """What the proof had to take on trust in order to work a figure."""
    case, is_output = row.case, figure.role in FIGURES
    has_density = any(each.dimension == "power density" for each in case.own(RESULT))
    is_of_exposure = row.is_transmitter or (row.levels and (has_density or case.own(row.keys.distance)))
    found = [] if is_of_exposure else ["its table may not be one of exposure"]
    # An unknown column may hold a correction to any result, and to the power that follows it.
    unknown = (x for x in case.record.fields if x.label.figures and not x.label.role and not x.label.settled)
    unknown = (x for x in unknown if is_output or 0 < figure.label.index - x.label.index <= 2)
    found += [f'the {x.cell.text} under "{x.label.text}" is not understood' for x in unknown if figure.role != LIMIT]
    alike = [x for x in case.own(figure.role) if x.label is not figure.label and x.dimension == figure.dimension]
    if (
        figure.role in (RESULT, LIMIT)
        and alike
        and (figure.dimension in ("", "power") or figure.step >= 1)
        and not row.in_prose
    ):
        found.append("the row prints several figures of its kind")
    no_matter = [row.keys.gain] if figure.role == LIMIT else []
    if figure.dimension in OF_THE_FIELD:
        no_matter.append(row.keys.distance if figure.role == LIMIT else row.keys.frequency)
    return found + (row.assumptions(*no_matter) if is_output else [])


def _decibels_above(figure: Fact, number: float) -> float:
    if in_db(figure):
        return figure.number - number
    return 10 * math.log10(figure.number / number) if min(figure.number, number) > 0 else math.nan


def _unlisted_corrections(row: Row) -> list[float]:
    """The decibels that a lab may apply without a column for them: as a sentence says, for chains, or for time slots."""
    vocabulary, sentences = row.vocabulary, [each.text for own in row.scope.sentences.values() for each in own]
    stated = [
        x.quantity.number
        for each in sentences
        if "dB" in each
        for x in mentions_in(each, vocabulary)
        if x.unit is DECIBEL
    ]
    has_chains = any(chain_of(each.fact.label, vocabulary) for each in row.levels)
    has_chains |= any(vocabulary.says("together", words_of(each)) for each in (row.case.name, *sentences))
    in_bursts = _CELLULAR in row.case.subject.radios or any(row.says("burst", each) for each in row.levels)
    factors = [*(_CHAINS if has_chains else ()), *(_TIME_SLOTS if in_bursts and not row.duties else ())]
    return [*(each for each in stated if each > 0), *(10 * math.log10(each) for each in factors)]


def _name_swapped_rows(rows: Sequence[Row]) -> None:
    """Where, in one column, two rows' wrong figures are each other's right ones."""
    slips = [
        (row, each, row.log.wrong[each].expected)
        for row in rows[:200]
        for each in row.log.wrong
        if each in row.log.worked
    ]
    for (row, figure, right), (other, theirs, their_right) in product(slips, repeat=2):
        if figure.label is theirs.label and (figure.number, theirs.number) == (float(their_right), float(right)):
            cause = f'Cells of this row and of "{other.log.name}" seem swapped: each prints the other\'s figure.'
            row.log.causes[figure] = cause + " The frequencies may be the swapped ones." * (figure.role == LIMIT)
