"""Checking what a document says of a result: that it passes, or that a test is required."""

from collections.abc import Sequence

from rfexempt.language.numbers import at_most, plain
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field
from rfexempt.reading.proof.expected import expected_in, per_cent
from rfexempt.reading.proof.figures import printed_text, share_of
from rfexempt.reading.proof.model import ERROR, NOTE
from rfexempt.reading.proof.results import OTHER_RULES, RowResults
from rfexempt.reading.proof.ways import Working
from rfexempt.reading.words.vocabulary import LIMIT, RATIO, RESULT, Vocabulary, words_of

_OF_EXPOSURE = ("threshold", "needs_no_test", "summed")


def claim_of(own: Field, vocabulary: Vocabulary) -> bool | None:
    """Whether a cell says that its row passes. "Yes" depends on what the header asks."""
    says, words, header = vocabulary.says, words_of(own.cell.text), own.label.words
    for answer, mark in ((True, "yes"), (False, "no")):
        if vocabulary.is_only(mark, words):
            if says("asks_for_test", header) and not says("asks_if_passed", header):
                return not answer
            return answer if says("asks_if_passed", header) else None
    if says("needs_no_test", words):
        return True
    if says("fails", words):  # a form may print "Pass / Fail", to be ticked
        return None if says("passes", vocabulary.marks["fails"].pattern.sub("", words)) else False
    return True if says("passes", words) else None


def check_verdicts(results: RowResults, verdicts: Sequence[Field]) -> None:
    """Also raises a doubt where the row prints a failure, or a figure over its limit, and we might pass it."""
    log, claims = results.log, {each: claim_of(each, results.vocabulary) for each in verdicts}
    failures = [each for each, claim in claims.items() if claim is False]
    if results.ours_pass is not False:
        # Beside a pass, a failure is that of one route among several, if the row does fail one.
        fails_one_route = True in claims.values() and not all(each.met for each in results.ours.tests)
        for each in [] if fails_one_route else failures[:1]:
            log.doubt(each, f'The document itself says "{printed_text(each)}" under "{each.label.text}"')
        for figure in [] if failures else _worse_than_ours(results)[:1]:
            log.doubt(
                figure, f"The document prints {figure}, which is over its limit and does not follow from its inputs"
            )
    for each, claim in claims.items() if _are_about_exposure(results, verdicts) else ():
        if claim is None:
            log.skip(each, f'it is not clear whether "{each.cell.text}" is a pass')
        else:
            _check_claim(results, each, claim)
    if results.ours_pass is False and results.row.is_transmitter and not (results.other_rules or verdicts):
        for figure in results.printed(RESULT)[-1:] or results.printed(LIMIT)[-1:]:
            if not any(_passes(each) for each in results.ways[0].usual()) and not log.wrong:
                log.report(NOTE, figure, *_our_verdict(results.ours))


def _check_claim(results: RowResults, verdict: Field, claim: bool) -> None:
    log, ours, printed_pass = results.log, results.ours, _printed_pass(results)
    if results.ours_pass is None or (results.other_rules and claim != results.ours_pass):
        if claim == printed_pass:
            log.accept(verdict)
        else:
            log.skip(verdict, OTHER_RULES if results.other_rules else "the row's inputs are not all given")
        return
    if claim:
        is_right = any(_passes(each) for each in results.ways[0].usual())
    else:  # a row may rightly fail the one test that it prints, and pass by another
        is_right = not results.ours_pass or (not printed_pass and not all(each.met for each in ours.tests))
    if is_right:
        log.accept(verdict)
    elif log.wrong and printed_pass in (claim, None):  # a verdict that follows from a slip is no second error
        figure = next(iter(log.wrong))
        log.causes[figure] = f"{log.causes.get(figure, '')} {_our_verdict(ours)[1]}".strip()
    else:
        log.recomputed += 1
        log.report(ERROR if _is_sure(results, claim, printed_pass) else NOTE, verdict, *_our_verdict(ours))


def _is_sure(results: RowResults, claim: bool, printed_pass: bool | None) -> bool:
    """A verdict is an error only if a rule tests the row, and on the inputs that the lab surely used."""
    if not results.ours.tests or (printed_pass == claim and results.printed(RESULT)):
        return False
    return results.proves_reading() or not (results.row.assumptions or results.printed(RESULT))


def _passes(working: Working) -> bool:
    return working.judged is not None and working.judged.decision.passed


def _are_about_exposure(results: RowResults, verdicts: Sequence[Field]) -> bool:
    """Beside a power alone, or a limit on the conducted power, a plain "Pass" may be that of any test."""
    limits, vocabulary = results.printed(LIMIT), results.vocabulary
    if limits:
        return not all(map(results.is_other_limit, limits))
    words = words_of(" ".join(f"{each.label.text} {each.cell.text}" for each in verdicts))
    has_working = results.printed(RESULT) or results.row.case.own(vocabulary.power.distance)
    return bool(has_working) or any(vocabulary.says(mark, words) for mark in _OF_EXPOSURE)


def _printed_pass(results: RowResults) -> bool | None:
    """Whether the printed result, or else the power, is within the printed limit."""
    limits = results.printed(LIMIT)
    figures = results.printed(RESULT) or [
        x.fact for x in results.row.levels if limits and x.fact.unit is limits[0].unit
    ]
    share = share_of(figures[-1], limits[0]) if figures and limits else None
    return None if share is None else at_most(share, 1)


def _worse_than_ours(results: RowResults) -> list[Fact]:
    """The results and ratios that are over their limits, unless both figure and limit follow from our own inputs."""

    def is_ours(figure: Fact) -> bool:
        match = results.follows(figure)
        return bool(match and match.working and not match.working.way.departs)

    worse = [x for x in results.printed(RATIO) if x.number > per_cent(x) and not is_ours(x)]
    for figure in results.printed(RESULT) if results.row.levels else ():
        limits = [each for each in results.printed(LIMIT) if each.dimension == figure.dimension or not each.unit]
        over_printed = limits and all((share_of(figure, each) or 0) > 1 for each in limits)
        ours = [] if is_ours(figure) else [x.number for x in expected_in(results.ours, figure, LIMIT)][:1]
        over_ours = ours and figure.number > ours[0] and not results.other_rules
        is_result = not results.row.in_prose or figure in results.log.wrong
        if is_result and (over_ours or (over_printed and not all(map(is_ours, (figure, *limits))))):
            worse.append(figure)
    return worse


def _our_verdict(ours: Working) -> tuple[str, str]:
    """The outcome in the rule set's words, and a sentence that says why."""
    assert ours.judged is not None
    decision = ours.judged.decision
    if test := decision.test:
        value, limit = (plain(each * test.rule.shown_factor, 4) for each in (test.value, test.limit))
        label = decision.outcome.label
        return label, f'From the row\'s inputs, clause {test.rule.clause} gives {value} against {limit}: "{label}".'
    why = (
        decision.out_of_scope.summary
        if decision.out_of_scope
        else f"No rule of {ours.judged.scope.ruleset.id} applies."
    )
    return decision.outcome.label, why
