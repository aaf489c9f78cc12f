"""Checking the rows of one table together, since the other rows show what a column is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field
from rfexempt.reading.proof.declared import check_restated
from rfexempt.reading.proof.implied import supply_implied
from rfexempt.reading.proof.markets import Market, Markets
from rfexempt.reading.proof.powers import check_powers
from rfexempt.reading.proof.results import FIGURES, RowResults
from rfexempt.reading.proof.rows import NOT_OF_EXPOSURE, Row, rows_merged_with
from rfexempt.reading.proof.sums import is_of_a_sum
from rfexempt.reading.proof.verdicts import check_verdicts
from rfexempt.reading.proof.ways import Ways
from rfexempt.reading.words.labels import Label, is_figure
from rfexempt.reading.words.vocabulary import LIMIT, RESULT, VERDICT
from rfexempt.rulesets.model import RuleSet

_WHOLE_COLUMN = 3  # so many different figures, of which none follows, are not slips but some other quantity
_SAME_FACTOR = 1.05


@dataclass
class TableChecker:
    """`earlier` are the figures that followed in the tables that were checked before."""

    markets: Markets
    confirmed_only: bool
    earlier: list[Fact] = field(default_factory=list)

    def check(self, rows: Sequence[Row]) -> None:
        for row in (each for each in rows if not each.restates and not each.inputs.faults):
            check_powers(row)
        _withdraw_unsure_errors(rows)
        supply_implied(rows)
        outputs = [{x: self.markets.of_column(row.case, x.label) for x in _outputs(row)} for row in rows]
        for market in dict.fromkeys(each for own in outputs for each in own.values()):
            self._check_outputs(rows, [[x for x, each in own.items() if each == market] for own in outputs], market)
        _name_swapped_rows(rows)

    def _check_outputs(self, rows: Sequence[Row], wanted: list[list[Fact | Field]], market: Market) -> None:
        """The columns of one market, under the rule set by which most of their figures follow."""
        figures = [[each for each in own if isinstance(each, Fact)] for own in wanted]
        rulesets: Sequence[RuleSet | None] = self.markets.rulesets_for(market) or [None]
        tries = [self._results(rows, figures, each, self.markets.may_be_other(market)) for each in rulesets]
        best = tries[0] if len(tries) == 1 else max(tries, key=lambda each: _count_following(each, figures))
        for results, own_figures in zip(best, figures, strict=True):
            results.check(own_figures)
        _withdraw_unsure_errors(rows)
        for results, own in ((x, own) for x, own in zip(best, wanted, strict=True) if own):
            check_verdicts(results, [each for each in own if isinstance(each, Field)])
            row, ours = results.row, results.ours
            row.proved |= results.proves_reading()
            row.faults += ours.faults
            if row.restates:
                check_restated(results.ways[0])
            if ours.judged and not ours.lacking:
                row.shares += [each.ratio for each in ours.tests if each.ratio is not None]
                row.unconfirmed[ours.judged.scope.ruleset] = unconfirmed_in(ours.judged.scope, ours.judged.decision)

    def _results(
        self, rows: Sequence[Row], figures: list[list[Fact]], ruleset: RuleSet | None, other_rules: bool
    ) -> list[RowResults]:
        ways, found = {row: Ways(row, ruleset, self.confirmed_only) for row in rows}, []
        for at, (row, own) in enumerate(zip(rows, figures, strict=True)):
            # A sentence seldom says which radio its result is for.
            joined = rows if row.in_prose else [each for x in own for each in rows_merged_with(rows, at, x.label)]
            beside = [x for x in _outputs(row) if isinstance(x, Fact) and (x in own or x.role != LIMIT)]
            found.append(
                RowResults([ways[x] for x in dict.fromkeys([row, *joined])], beside, self.earlier, other_rules)
            )
        return found


def _count_following(results: Sequence[RowResults], figures: list[list[Fact]]) -> int:
    return sum(bool(each.follows(x)) for each, own in zip(results, figures, strict=True) for x in own)


def _outputs(row: Row) -> list[Fact | Field]:
    """What a row prints as worked out, but for what belongs to a sum over several rows."""
    figures = [*row.case.own(*FIGURES), *(() if row.restates else row.inputs.results)]
    verdicts = [
        each
        for each in row.case.record.fields
        if each.label.role == VERDICT
        and not (each.cell.continued or row.vocabulary.is_empty(each.cell.text) or is_figure(each.cell.text))
    ]
    outputs: list[Fact | Field] = [*figures, *verdicts]
    return [each for each in outputs if not is_of_a_sum(each, row)]


def _withdraw_unsure_errors(rows: Sequence[Row]) -> None:
    """An error stands if its cause is known, or if the proof is sure what its column is and what it was worked from.

    The proof is sure of what it had to assume, such as a gain from another page, once a figure of the same column
    has followed under that assumption.
    """
    confirmed: dict[Label, set[str]] = {}
    failing: dict[Label, set[str]] = {}
    for row in rows:
        for figure in row.log.worked:
            if figure in row.log.wrong:
                failing.setdefault(figure.label, set()).add(row.log.wrong[figure].expected)
            else:
                confirmed.setdefault(figure.label, set()).update(_assumptions(row, figure))
    for row in (each for each in rows if not each.restates):
        for figure in _in_another_unit(row):
            row.log.withdraw(figure, "the result and the limit are off by the same factor, as if in another unit")
        for figure in [each for each in row.log.wrong if each not in row.log.causes]:
            doubts = [each for each in _assumptions(row, figure) if each not in confirmed.get(figure.label, ())]
            is_lone_limit = figure.role == LIMIT and figure.dimension != "power"
            if figure.label not in confirmed and len(failing[figure.label]) >= _WHOLE_COLUMN and not is_lone_limit:
                doubts.append("no figure of its column follows, so it may be another quantity")
            if doubts:
                row.log.withdraw(figure, doubts[0])


def _assumptions(row: Row, figure: Fact) -> Iterable[str]:
    if figure.role not in FIGURES:  # a power or gain is worked from the figures beside it
        return [] if row.is_of_exposure else [NOT_OF_EXPOSURE]
    alike = [x for x in row.case.own(figure.role) if x.label is not figure.label and x.dimension == figure.dimension]
    is_one_of_several = (
        figure.role in (RESULT, LIMIT) and alike and not row.in_prose and figure.dimension in ("", "power")
    )
    return [*row.assumptions, *["the row prints several figures of its kind"] * bool(is_one_of_several)]


def _in_another_unit(row: Row) -> list[Fact]:
    """A result and its limit that are off by one factor, as they are in W/m² under a header that says mW/cm²."""
    wrong = [each for each in row.log.wrong if each.role in (RESULT, LIMIT) and row.log.worked.get(each)]
    factors = [each.number / row.log.worked[each] for each in wrong]
    is_one_factor = {each.role for each in wrong} == {RESULT, LIMIT} and max(factors) < _SAME_FACTOR * min(factors)
    return wrong if is_one_factor else []


def _name_swapped_rows(rows: Sequence[Row]) -> None:
    """Where, in one column, two rows' wrong figures are each other's right ones."""
    slips: dict[tuple[Label, float, str], list[tuple[Row, Fact]]] = {}
    for row in rows:
        for figure in (each for each in row.log.wrong if each in row.log.worked and each.label.index >= 0):
            slips.setdefault((figure.label, figure.number, row.log.wrong[figure].expected), []).append((row, figure))
    for (label, printed, right), own in slips.items():
        others = [
            x
            for key, found in slips.items()
            if key[:2] == (label, float(right)) and float(key[2]) == printed
            for x in found
        ]
        if len(own) == len(others) == 1:
            (row, figure), (other, _) = own[0], others[0]
            cause = f'Cells of this row and of "{other.log.name}" seem swapped: each prints the other\'s figure.'
            row.log.causes[figure] = cause + " The frequencies may be the swapped ones." * (figure.role == LIMIT)
