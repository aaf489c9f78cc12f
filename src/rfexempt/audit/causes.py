"""How a figure that does not follow seems to have come about."""

from collections.abc import Sequence

from rfexempt.audit.candidates import Candidates
from rfexempt.audit.findings import Expected, Fit
from rfexempt.audit.rows import Row
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.words.vocabulary import LIMIT
from rfexempt.support.errors import listed


def tell_omissions(candidates: Candidates, figure: Fact, role: str) -> None:
    """Name each input without which the figure would follow. One of few digits must then agree exactly."""
    loosest = Fit.NEAR if abs(figure.number) >= 100 * figure.step else Fit.EXACT
    omitted = []
    for words, basis in candidates.bases[0].omissions() if candidates.bases else ():
        found = (each for test in basis.tests for each in candidates.of_test(figure, role, basis, test))
        if any(each.fit(figure) <= loosest for each in found):
            omitted.append(f"the {words}")
    if omitted:
        candidates.log.explain(figure, f"The printed figure follows with {listed(omitted, 'or')} left out.")


def tell_swaps(rows: Sequence[Row]) -> None:
    """Where, in one column of a table, two rows' wrong figures are each other's right ones."""
    wrong = [(row, x, right) for row in rows for x, right in row.log.worked.items() if x in row.log.wrong]
    slips: dict[tuple[int, float, float], list[tuple[Row, Fact]]] = {}
    for row, figure, right in wrong:
        key = figure.label.index, figure.number, float(Expected(right, 0.0, "").like(figure))
        slips.setdefault(key, []).append((row, figure))
    for (column, printed, right), own in slips.items():
        others = slips.get((column, right, printed), [])
        if column < 0 or printed == right or len(own) != 1 or len(others) != 1:
            continue
        (row, figure), (other, _) = own[0], others[0]
        text = f'Cells of this row and of "{other.log.name}" seem swapped: each prints the other\'s figure.'
        if figure.role == LIMIT and _frequencies(row) != _frequencies(other):
            text += " The frequencies may be the swapped ones."
        row.log.explain(figure, text)


def _frequencies(row: Row) -> list[str]:
    return [each.text for each in row.inputs.frequencies]
