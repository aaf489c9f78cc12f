"""Why each verdict came out as it did: first what decided it, then what led there."""

from collections.abc import Callable, Iterator, Sequence

from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.language.numbers import with_unit
from rfexempt.reports.amended_provisions import origin_sentences
from rfexempt.reports.deciding_steps import Trail, by_requirement, is_figure
from rfexempt.reports.explanation.steps import full_lines, leading_lines, titled_parts
from rfexempt.reports.layout import paragraph, width_of
from rfexempt.reports.terminal import (
    alone_caveat,
    conclusion_lines,
    correction_lines,
    notes_lines,
    ruleset_lines,
    title_lines,
    unconfirmed_lines,
    verdict_word,
)
from rfexempt.rulesets.model import Provision, Rule, RuleSet
from rfexempt.rulesets.provenance import provenance
from rfexempt.support.errors import printable

_NAME_WIDTH = 44  # a longer name does not push the other lines' figures off the screen


def render_explanation(assessment: Assessment, wanted: Callable[[Verdict], bool], full: bool = False) -> str:
    """What does not pass comes first, so that it is on the first screen however many verdicts there are."""
    evaluations, several = assessment.evaluations, len(assessment.evaluations) > 1
    markets = sorted(assessment.markets, key=lambda market: market.passed)
    ordered = [each for m in markets for each in sorted(m.evaluations, key=lambda each: each is not m.deciding)]
    shown = [(each, list(filter(wanted, each.verdicts))) for each in ordered]
    lines = _market_lines(assessment) if several else conclusion_lines(evaluations[0])
    for evaluation, verdicts in shown:
        lines += ["", *_heading(evaluation, several), *_deciding_lines(evaluation.ruleset, verdicts)]
    lines += ["", "What led there", "--------------", *title_lines(*evaluations)]
    for evaluation, verdicts in shown:
        lines += _heading(evaluation, several)
        lines += [
            line for each in verdicts for line in (full_lines if full else leading_lines)(each, evaluation.ruleset)
        ]
        lines += correction_lines(evaluation)
        lines += notes_lines((("", text) for text in origin_sentences(evaluation)), "Amendments:")
        lines += unconfirmed_lines(evaluation.ruleset, evaluation.unconfirmed)
    lines += notes_lines((("", text) for text in assessment.device.answers), "Answers:")
    lines += notes_lines(dict.fromkeys(("", text) for each in evaluations for text in each.warnings), "Warnings:")
    return "\n".join(lines if full else [*lines, "Add --full for every step and every rule that was tried."]).rstrip()


def _market_lines(assessment: Assessment) -> list[str]:
    lines = [f"Conclusion: {'PASS' if assessment.passed else 'NOT PASSED'}."]
    for market in sorted(assessment.markets, key=lambda market: market.passed):
        deciding = market.deciding
        caveat = "".join(f" {text}" for text in alone_caveat(deciding))
        caveat += " This rests on unconfirmed provisions." * bool(deciding.unconfirmed)
        lines += paragraph(f"{_named(deciding.ruleset)}: {deciding.conclusion}{caveat}", "  ", "      ")
    return lines


def _heading(evaluation: Evaluation, several: bool) -> list[str]:
    return [printable(f"== {_named(evaluation.ruleset)} =="), *ruleset_lines(evaluation)] * several


def _named(ruleset: RuleSet) -> str:
    return ", ".join(dict.fromkeys((ruleset.market, ruleset.id)))


def _deciding_lines(ruleset: RuleSet, verdicts: Sequence[Verdict]) -> list[str]:
    """Each deciding clause once, and under it a line with the numbers of each verdict that it gave."""
    given_by: dict[Provision | None, list[Trail]] = {}
    for verdict in sorted(by_requirement(verdicts), key=lambda each: each.passed):
        trail = Trail(verdict, ruleset)
        given_by.setdefault(trail.deciding, []).append(trail)
    titles = {id(part): title for each in verdicts for part, title in titled_parts(each)}
    lines: list[str] = []
    for provision, own in given_by.items():
        lines += _clause_lines(provision, ruleset) if provision else ["No clause gave these a verdict:"]
        starts = [printable(f"{titles[id(each.verdict)]}: {verdict_word(each.verdict)}") for each in own]
        width = min(max(map(width_of, starts)), _NAME_WIDTH)
        for start, trail in zip(starts, own, strict=True):
            first = f"  {start}{' ' * (width - width_of(start))}  "
            lines += paragraph(_numbers(trail) or trail.verdict.reason, first, "      ") or [first.rstrip()]
    return lines


def _clause_lines(provision: Provision, ruleset: RuleSet) -> Iterator[str]:
    cited = ", ".join(filter(None, (provision.clause or provision.id, provision.source)))
    basis = f" ({provision.basis})" * bool(provision.basis)
    yield from paragraph(f"{cited}{basis}, at {provision.place.file_and_line}", "", "      ")
    if amended := provenance(ruleset, provision).amended:
        yield from paragraph(str(amended), "  Amended: ")
    if isinstance(provision, Rule):
        sign = "<" if provision.strict else "≤"
        yield from paragraph(f"{provision.value.text} {sign} {provision.limit.text}", "  ", "      ")


def _numbers(trail: Trail) -> str:
    """Both sides of the comparison with their numbers in. A side that is only a name shows the formula behind it."""
    shown, figures = trail.verdict.shown, trail.figures
    if not figures:
        return ""

    def side(step: Step, figure: str) -> str:
        origin = trail.origin(step)
        result = with_unit(figure, shown.unit)
        if not origin.filled or is_figure(origin) or " if " in origin.formula:
            return result
        # The formula works in the rule file's unit, which need not be the one that is shown.
        worked = with_unit(spoken(step.value or 0.0, 4), step.unit) + " = " if step.unit != shown.unit else ""
        return f"{origin.filled} = {worked}{result}"

    return f"{side(figures['value'], shown.value)} {shown.sign} {side(figures['limit'], shown.limit)}"
