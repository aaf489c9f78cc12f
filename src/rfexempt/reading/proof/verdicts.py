"""Checking what a document says of a result: that it passes, or that a test is required."""

from collections.abc import Sequence

from rfexempt.language.numbers import at_most
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field
from rfexempt.reading.proof.figures import per_cent, ratios_of
from rfexempt.reading.proof.model import ERROR, NOTE
from rfexempt.reading.proof.results import OTHER_RULES, RowResults, our_verdict
from rfexempt.reading.words.vocabulary import LIMIT, RATIO, RESULT, VERDICT, Vocabulary, words_of

_OF_EXPOSURE = ("threshold", "needs_no_test", "summed")


def claim_of(own: Field, vocabulary: Vocabulary) -> bool | None:
    """Whether a cell says that its row passes. "Yes" depends on what the header asks."""
    says, words, header = vocabulary.says, words_of(own.cell.text), own.label.words
    for answer, mark in ((True, "yes"), (False, "no")):
        if vocabulary.is_only(mark, words):
            return answer if says("asks_if_passed", header) else not answer if says("asks_for_test", header) else None
    if says("needs_no_test", words):
        return True
    if says("fails", words):  # a form may print "Pass / Fail", to be ticked
        return None if "/" in own.cell.text else False
    return True if says("passes", words) else None


def is_failure(own: Field, vocabulary: Vocabulary) -> bool:
    """A cell that says nothing but "Fail" is a verdict under any header."""
    if own.label.role == VERDICT:
        return claim_of(own, vocabulary) is False
    return own.cell.text[:1].isalpha() and vocabulary.is_only("fails", own.cell.text)


def check_verdicts(results: RowResults, verdicts: Sequence[Field]) -> None:
    """Also raises a doubt where the row prints a figure over its limit, and we might pass it."""
    log, ours, claims = results.log, results.ours, {each: claim_of(each, results.row.vocabulary) for each in verdicts}
    if ours.passes is not False:
        for figure in _worse_than_ours(results):
            log.doubt(figure)
    elif results.row.is_transmitter and not (verdicts or log.wrong or results.other_rules or _may_pass(results)):
        for figure in results.printed(RESULT, LIMIT)[:1]:
            log.report(NOTE, figure, *our_verdict(ours))
    for each, claim in claims.items() if _are_about_exposure(results, verdicts) else ():
        if claim is None:
            log.skip(each, f'it is not clear whether "{each.cell.text}" is a pass')
        elif claim or ours.passes is False or all(test.met for test in ours.tests):
            _check_claim(results, each, claim)
        elif True in claims.values():  # the row fails one route, and passes by another
            log.accept(each)
        else:
            log.skip(each, "the row fails this test, but may pass another")


def _check_claim(results: RowResults, verdict: Field, claim: bool) -> None:
    log, ours, as_printed = results.log, results.ours, _passes_as_printed(results)
    is_judged = ours.passes is not None and not (results.other_rules and claim != ours.passes)
    if claim == ours.passes or (claim and (_may_pass(results) if is_judged else as_printed)):
        log.accept(verdict)
    elif not is_judged:
        log.skip(verdict, OTHER_RULES if results.other_rules else "the row's inputs are not all given")
    elif log.wrong and as_printed in (claim, None):  # a verdict that follows from a slip is no second error
        figure = next(iter(log.wrong))
        log.causes[figure] = f"{log.causes.get(figure, '')} {our_verdict(ours)[1]}".strip()
    else:
        # It is an error only if a rule tests the row, and on inputs that the lab surely used.
        contradicts_result = results.proves_reading() and as_printed != claim
        is_sure = contradicts_result if results.printed(RESULT) else not results.row.assumptions()
        log.recomputed += 1
        log.report(ERROR if is_sure and ours.tests else NOTE, verdict, *our_verdict(ours))


def _may_pass(results: RowResults) -> bool:
    return any(each.passes for each in results.ways[0].usual())


def _are_about_exposure(results: RowResults, verdicts: Sequence[Field]) -> bool:
    """Beside a power alone, or a limit on the conducted power, a plain "Pass" may be that of any test."""
    row, words = results.row, words_of(" ".join(f"{each.label.text} {each.cell.text}" for each in verdicts))
    if limits := results.printed(LIMIT):
        return not all(map(results.is_other_limit, limits))
    return bool(row.case.own(RESULT, row.keys.distance)) or any(row.vocabulary.says(x, words) for x in _OF_EXPOSURE)


def _passes_as_printed(results: RowResults) -> bool | None:
    """Whether the printed result, or else the power, is within the printed limit."""
    figures = results.printed(RESULT) or [each.fact for each in results.row.levels]
    ratios = (x for limit in results.printed(LIMIT) for figure in figures[::-1] for x in ratios_of(figure, limit))
    return next((at_most(each.number, 1) for each in ratios), None)


def _worse_than_ours(results: RowResults) -> list[Fact]:
    """The results and ratios that are over their limits, unless both figure and limit follow from our own inputs."""
    worse = [each for each in results.printed(RATIO) if each.number > per_cent(each) and not results.is_ours(each)]
    for figure in (
        x
        for x in results.printed(RESULT)
        if not results.row.in_prose or x in (*results.log.wrong, *results.log.withdrawn)
    ):
        ratios = {limit: x.number for limit in results.printed(LIMIT) for x in ratios_of(figure, limit)[:1]}
        over_printed = ratios and min(ratios.values()) > 1 and not all(map(results.is_ours, (figure, *ratios)))
        ours = [] if results.is_ours(figure) or results.other_rules else results.ours.expected(figure, LIMIT)
        worse += [figure] if results.row.levels and (over_printed or (ours and figure.number > ours[0].number)) else []
    return worse
