"""Checking what a row says of its result: that it passes, or that a test is required."""

from collections.abc import Sequence
from dataclasses import replace

from rfexempt.audit.bases import Basis
from rfexempt.audit.candidates import share_of
from rfexempt.audit.findings import ERROR, NOTE
from rfexempt.audit.results import Results
from rfexempt.language.numbers import at_most, plain
from rfexempt.reading.layout.model import Field
from rfexempt.reading.words.vocabulary import LIMIT, RESULT, Vocabulary, words_of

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
    return False if says("fails", words) else True if says("passes", words) else None


def check_verdicts(results: Results, verdicts: Sequence[Field]) -> None:
    """A verdict that follows from a slip is no second error."""
    log, bases = results.log, results.bases[0]
    figures, limits = results.printed(RESULT), results.printed(LIMIT)
    if limits and all(map(results.is_other_limit, limits)):
        return
    if not (figures or limits or results.row.case.own(results.vocabulary.power.distance)):
        # Beside a power alone, a plain "Pass" may be that of any test.
        said = ((each, words_of(f"{each.label.text} {each.cell.text}")) for each in verdicts)
        verdicts = [each for each, words in said if any(results.vocabulary.says(x, words) for x in _OF_EXPOSURE)]
    if results.truth is None or bases.lacking:
        for each in verdicts:
            log.skip(each.label, "the row's inputs are not all given")
        return
    truth = results.truth.judged.decision
    printed = figures or [each.fact for each in results.row.levels if limits and each.fact.unit is limits[0].unit]
    share = share_of(printed[-1], limits[0]) if printed and limits else None
    implied = None if share is None else at_most(share, 1)
    if test := truth.test:
        value, limit = (plain(each * test.rule.shown_factor, 4) for each in (test.value, test.limit))
        message = (
            f'From the row\'s inputs, clause {test.rule.clause} gives {value} against {limit}: "{truth.outcome.label}".'
        )
    else:
        message = truth.out_of_scope.summary if truth.out_of_scope else f"No rule of {bases.ruleset.id} applies."
    # A row may rightly fail the one test that it prints, and pass by another.
    fails_one = implied is not True and any(not each.met for each in results.truth.tests)
    by_option = not truth.passed and any(x.judged.decision.passed for x in bases if _has_option(x, results))
    told = False
    for each in verdicts:
        if (claim := claim_of(each, results.vocabulary)) is None:
            log.skip(each.label, f'it is not clear whether "{each.cell.text}" is a pass')
            continue
        log.checked += 1
        right = claim == truth.passed or (by_option if claim else fails_one)
        if not right and not (log.errors and implied in (claim, None)):
            log.add(ERROR, each, truth.outcome.label, message)
            told = True
    if told or truth.passed or by_option or not results.row.is_transmitter:
        return
    if log.errors:
        first = next(n for n, each in enumerate(log.findings) if each.severity == ERROR)
        log.findings[first] = replace(log.findings[first], message=f"{log.findings[first].message} {message}")
    elif last := (figures or limits)[-1:]:
        log.add(ERROR if implied and figures and not verdicts else NOTE, last[0], truth.outcome.label, message)


def _has_option(basis: Basis, results: Results) -> bool:
    """Whether it differs from the row's own inputs only by a method that the rules let a lab pick."""
    assert results.truth is not None
    own, other = results.truth.judged.scope.inputs.values, basis.judged.inputs.values
    options = {spec.id for spec in results.bases[0].specs.values() if spec.option}
    changed = {name for name in (*own, *other) if own.get(name) != other.get(name)}
    return bool(changed) and changed <= options
