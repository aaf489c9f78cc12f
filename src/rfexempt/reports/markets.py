"""A device in several markets, for the terminal: a grid, what each market still requires, then each in full."""

from rfexempt.engine.assessment.markets import Assessment, Market
from rfexempt.engine.results.model import Evaluation
from rfexempt.engine.results.side_by_side import side_by_side, subject_of
from rfexempt.reports.layout import paragraph
from rfexempt.reports.reading import reading_lines
from rfexempt.reports.terminal import (
    alone_caveat,
    grid_lines,
    notes_lines,
    qualified_conclusion,
    render_evaluation,
    result_lines,
    ruleset_lines,
    title_lines,
)
from rfexempt.support.errors import listed
from rfexempt.support.provisional import reasons_text


def market_names(assessment: Assessment) -> list[str]:
    """Where two rule sets are for one market, their ids tell them apart."""
    names = [market.name for market in assessment.markets]
    return [_ids(m.evaluations) if names.count(m.name) > 1 else m.name for m in assessment.markets]


def still_required(market: Market) -> str:
    """In the words of its rule sets."""
    deciding, several = market.deciding, len(market.evaluations) > 1
    if market.passed:
        return f"Nothing{f', under {deciding.ruleset.id}' * several}. {_state(deciding)}"
    if not several:
        return _state(deciding)
    return " ".join(["Any one of these.", *(f"Under {e.ruleset.id}: {_state(e)}" for e in market.evaluations)])


def _state(evaluation: Evaluation) -> str:
    keys = listed([f'"{key}"' for key in evaluation.needs])
    return qualified_conclusion(evaluation) + (f" Give {keys}." if keys else "")


def _ids(evaluations: tuple[Evaluation, ...]) -> str:
    return " or ".join(each.ruleset.id for each in evaluations)


def render_assessment(assessment: Assessment) -> str:
    evaluations, markets, names = assessment.evaluations, assessment.markets, market_names(assessment)
    if len(evaluations) == 1:
        return render_evaluation(evaluations[0])
    lines = title_lines(*evaluations)
    by_row = side_by_side([market.deciding for market in markets])
    lines += grid_lines(names, [(subject_of(row).title, row) for row in by_row])
    lines += notes_lines(zip(names, map(still_required, markets), strict=True), "Still required:", merged=False)
    shared = [text for text in evaluations[0].warnings if all(text in each.warnings for each in evaluations)]
    lines += notes_lines((("", text) for text in shared), "Warnings:")
    for market in markets:
        # Once one rule set has passed, the others of its market have no bearing.
        for each in [market.deciding] if market.passed else market.evaluations:
            heading = paragraph(": ".join(dict.fromkeys((each.ruleset.market, each.ruleset.id))))
            lines += [*heading, "=" * max(map(len, heading)), "", *result_lines(each, shared), *ruleset_lines(each), ""]
    lines += reading_lines(assessment.device.source)
    return "\n".join([*lines, *markets_conclusion(assessment)])


def markets_conclusion(assessment: Assessment) -> list[str]:
    return paragraph(_conclusion(assessment, market_names(assessment)), "Conclusion: ")


def _conclusion(assessment: Assessment, names: list[str]) -> str:
    states: dict[str, list[str]] = {"NOT PASSED": [], "NO VERDICT YET": [], "PASS": []}
    for name, market in zip(names, assessment.markets, strict=True):
        states["PASS" if market.passed else "NO VERDICT YET" if market.waiting else "NOT PASSED"].append(name)
    if not assessment.passed:
        states["Passed"] = states.pop("PASS")
    sentences = [f"{state}: {listed(each)}." for state, each in states.items() if each]
    sentences += [f"PROVISIONAL: {reasons_text(assessment.provisional)}."] if assessment.provisional else []
    sentences += dict.fromkeys(text for market in assessment.markets for text in alone_caveat(market.deciding))
    doubtful = [name for name, market in zip(names, assessment.markets, strict=True) if market.deciding.unconfirmed]
    return " ".join(
        [*sentences, *([f"This rests on unconfirmed provisions for {listed(doubtful)}."] if doubtful else [])]
    )
