"""The explanation for the terminal: a sentence for each verdict, the conclusion, and then the story of each."""

from collections.abc import Callable, Iterator

from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.reports.amended_provisions import origin_sentences
from rfexempt.reports.explanation.figures import FigureOrigin
from rfexempt.reports.explanation.steps import full_lines
from rfexempt.reports.explanation.why import Explainer, Why
from rfexempt.reports.layout import paragraph, width_of
from rfexempt.reports.reading import reading_lines
from rfexempt.reports.terminal import (
    conclusion_lines,
    conclusion_word,
    correction_lines,
    notes_lines,
    qualified_conclusion,
    ruleset_lines,
    title_lines,
    unconfirmed_lines,
)
from rfexempt.rulesets.model import UNCONFIRMED, RuleSet
from rfexempt.support.errors import printable

_SENTENCES = 12  # the opening has no more, so that the conclusion is on the first screen


def render_explanation(assessment: Assessment, wanted: Callable[[Verdict], bool], full: bool = False) -> str:
    """What does not pass comes first, so that it is on the first screen however many verdicts there are."""
    evaluations, several = assessment.evaluations, len(assessment.evaluations) > 1
    markets = sorted(assessment.markets, key=lambda market: market.passed)
    ordered = [each for m in markets for each in sorted(m.evaluations, key=lambda each: each is not m.deciding)]
    shown = [(Explainer(each), sorted(filter(wanted, each.verdicts), key=lambda v: v.passed)) for each in ordered]
    deciding = [pair for pair in shown if any(pair[0].evaluation is market.deciding for market in markets)]
    opening = sorted(((each, verdict) for each, own in deciding for verdict in own), key=lambda pair: pair[1].passed)
    lines = [line for each, verdict in opening[:_SENTENCES] for line in paragraph(each.sentence(verdict), "", "    ")]
    lines += [f"The other {len(opening) - _SENTENCES} verdicts are below."] * (len(opening) > _SENTENCES)
    lines += ["", *(_market_lines(assessment) if several else conclusion_lines(evaluations[0])), ""]
    lines += title_lines(*evaluations)
    for explainer, verdicts in shown:
        evaluation, told = explainer.evaluation, set[str]()
        lines += [printable(f"== {_named(evaluation.ruleset)} =="), *ruleset_lines(evaluation), ""] * several
        for verdict in verdicts:
            repeated = len(opening) > 1 or several
            lines += full_lines(verdict, evaluation.ruleset) if full else _story(explainer.why(verdict), told, repeated)
        lines += _closing_lines(evaluation)
    if source := assessment.device.source:
        lines += [*paragraph(f"{source.name}, SHA-256 {source.sha256}", "Source: "), *reading_lines(source)]
    lines += notes_lines(dict.fromkeys(("", text) for each in evaluations for text in each.warnings), "Warnings:")
    return "\n".join(lines if full else [*lines, "Add --full for every step and every rule that was tried."]).rstrip()


def _market_lines(assessment: Assessment) -> list[str]:
    lines = paragraph(f"{conclusion_word(assessment.passed, assessment.provisional)}.", "Conclusion: ")
    for market in sorted(assessment.markets, key=lambda market: market.passed):
        deciding = market.deciding
        lines += paragraph(f"{_named(deciding.ruleset)}: {qualified_conclusion(deciding)}", "  ", "      ")
    return lines


def _named(ruleset: RuleSet) -> str:
    return ", ".join(dict.fromkeys((ruleset.market, ruleset.id)))


def _closing_lines(evaluation: Evaluation) -> list[str]:
    amendments = notes_lines((("", text) for text in origin_sentences(evaluation)), "Amendments:")
    return [*correction_lines(evaluation), *amendments, *unconfirmed_lines(evaluation.ruleset, evaluation.unconfirmed)]


def _story(why: Why, told: set[str], with_sentence: bool) -> Iterator[str]:
    """`told` are the ids of the clauses whose words stand above already."""
    if with_sentence:
        lines = paragraph(why.sentence)
        yield from (*lines, "-" * max(map(width_of, lines)))
    if clause := why.clause:
        yield from paragraph(clause.title, "Clause:   ")
        yield from paragraph(str(clause.rule_line), " " * 10)
        new = clause.rule_line.provision not in told
        told.add(clause.rule_line.provision)
        reading = f"How it is read: {clause.reading}" * bool(clause.reading)
        yield from (line for text in (clause.words, reading) if new for line in paragraph(text, " " * 10))
        yield from paragraph(clause.applies_because, "Applies:  ")
    yield from paragraph(why.formula, "Formula:  ")
    yield from paragraph(why.formula_with_figures, " " * 10)
    yield from ["Where the figures came from:"] * bool(why.figures)
    yield from (line for each in why.figures for line in _figure_lines(each))
    yield from ["What did not apply:"] * bool(why.routes_not_taken)
    yield from (line for e in why.routes_not_taken for line in paragraph(f"{e.title}: {e.reason}", "  - "))
    yield from (line for text in why.notes for line in paragraph(text, "Note:     "))
    yield from (line for text in why.warnings for line in paragraph(text, "Warning:  "))
    yield ""
    yield from (line for each in why.other_requirements for line in _story(each, told, with_sentence=True))


def _figure_lines(origin: FigureOrigin) -> list[str]:
    text = f"{origin.label}{f' ({origin.symbol})' * bool(origin.symbol)} is {origin.figure}: {origin.how}"
    if (line := origin.rule_line) is None:
        return paragraph(text + f" in {origin.place}" * bool(origin.place), "  - ")
    cited = (line.clause, line.basis * (line.basis == UNCONFIRMED), f"{line.file}:{line.line}", line.amended)
    return [*paragraph(text, "  - "), *paragraph(f"[{', '.join(filter(None, cited))}]", " " * 8)]
