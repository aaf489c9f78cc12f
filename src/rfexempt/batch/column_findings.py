"""The findings of many rows at once. Each is exactly what the plain engine gives, or else is left to it.

It is left faults, missing inputs, rows that no rule covers, and rows under several requirements or a mandatory rule.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

from rfexempt.batch.results import Finding
from rfexempt.engine.decision import Test, decide
from rfexempt.engine.results.figure import Figure, figure_of
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.results.verdict_fields import notices, rounding_decides, rounding_warning, verdict_fields
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.open_ended import unchecked_warnings, unproved_rows
from rfexempt.engine.search.vector_rows import Positions, Rows
from rfexempt.engine.search.worst_point import Search, at_worst
from rfexempt.language.number_types.vector import Selection, Vector, column, figures_in, picker
from rfexempt.language.varying import apply
from rfexempt.reports.figures import reported_text, worst_case_text


class _Said(NamedTuple):
    """What holds at one point of a band, and so is part of the band's verdict."""

    warnings: tuple[str, ...] = ()
    unconfirmed: tuple[str, ...] = ()


class _Answer(NamedTuple):
    """What rows have in common. Any figure in it may be a Vector."""

    fields: dict[str, Any]
    said: _Said
    worst_case: Figure | None
    decided_by_rounding: Test | None


def findings(rows: Rows, more_warnings: tuple[str, ...] = ()) -> Iterator[tuple[Positions, Finding]]:
    """Some of the rows, by their positions, with the finding that stands for them all."""
    span, requirements = rows.inputs.span, set[object]()
    search = at_worst(rows, partial(_badness_noting, requirements))
    searched, there = search.positions, search.rows
    left = _under_several_requirements(rows) if len(requirements) > 1 else set()
    if rows.ruleset.transmitter.mandatory:  # one may apply to a part of a band only
        left.update(row for row, even in zip(searched, search.even, strict=True) if not even)
    moved, unchecked = unproved_rows(rows), unchecked_warnings(rows)
    ends = None if all(search.even) else _said_at_ends(rows.picked(searched), search)
    for alike, answer in there.run(partial(_answer, span.name if span else "")):
        if not isinstance(answer, _Answer) or (span and rows.inputs.open_ended and not answer.fields["passed"]):
            continue
        pick = picker(alike)
        positions, own = pick(searched), ends and pick(ends)
        last = [unchecked.get(row) for row in positions] if unchecked and answer.fields["passed"] else None
        found = _finding(answer, rows, own, last, more_warnings)
        unfit = left | moved if answer.fields["passed"] else left
        if not (unfit or (own and None in own)):
            yield positions, found
        elif kept := [at for at, row in enumerate(positions) if row not in unfit and (not own or own[at] is not None)]:
            yield picker(kept)(positions), found.selected(Selection(kept))


def under_every_set(by_set: Sequence[Sequence[tuple[Positions, Finding]]]) -> Iterator[tuple[Positions, list[Finding]]]:
    """Regroup each rule set's findings, so that the rows of a group have one finding under each set."""
    if len(by_set) == 1:
        yield from ((positions, [found]) for positions, found in by_set[0])
        return
    finding_of = [{row: n for n, (positions, _) in enumerate(each) for row in positions} for each in by_set]
    index_in = [{row: at for positions, _ in each for at, row in enumerate(positions)} for each in by_set]
    groups: dict[tuple[int, ...], list[int]] = {}
    for row in set(finding_of[0]).intersection(*finding_of):
        groups.setdefault(tuple(each[row] for each in finding_of), []).append(row)
    for numbers, rows in groups.items():
        parts = zip(by_set, numbers, index_in, strict=True)
        yield rows, [each[n][1].selected(Selection(picker(rows)(index))) for each, n, index in parts]


def _badness_noting(requirements: set[object], scope: Scope) -> tuple[float, Any]:
    """It tries the warnings too, so that a band is `even` only if the same ones hold all across it."""
    decision = decide(scope, scope.procedure)
    deque(notices(scope, scope.procedure), maxlen=0)
    requirements.update(part.requirement for part in decision.parts)
    return decision.badness


def _under_several_requirements(rows: Rows) -> set[int]:
    """The rows in whose band some requirement applies beside the first, and those that cannot be judged."""

    def beside_first(scope: Scope) -> tuple[bool, float]:
        first = scope.procedure.requirements[0]
        return any(part.requirement is not first for part in decide(scope, scope.procedure).parts), 0.0

    search = at_worst(rows, beside_first, named=False)
    several = (alike for alike, found in search.rows.run(beside_first) if found != (False, 0.0))
    return {*search.stopped, *(search.positions[row] for alike in several for row in alike)}


def _said_at_ends(rows: Rows, search: Search) -> list[tuple[_Said, ...] | None]:
    """None for a row with an end that cannot be judged. An even band, or its worst point, adds nothing."""
    span = rows.inputs.span
    assert span is not None
    worst, uneven = search.points(span.name), [row for row, even in enumerate(search.even) if not even]
    both: list[tuple[_Said, ...] | None] = [()] * rows.size
    for end in (span.low, span.high):
        points = figures_in(end, rows.size)
        others = [row for row in uneven if points[row] != worst[row]]
        for alike, said in rows.changed(span.name, end).picked(others).run(_said_at) if others else ():
            for row in picker(alike)(others):
                both[row] = (*before, said) if (before := both[row]) is not None and isinstance(said, _Said) else None
    return both


def _said_at(scope: Scope) -> _Said:
    decision = decide(scope, scope.procedure)
    return _Said(tuple(notices(scope, scope.procedure)), unconfirmed_in(scope, decision) if decision.passed else ())


def _answer(band: str, scope: Scope) -> _Answer | None:
    decision = decide(scope, scope.procedure)
    test = decision.test
    if len(decision.parts) > 1 or decision.needs or decision.mandatory or not (test or decision.out_of_scope):
        return None
    fields = verdict_fields(scope, decision)
    said = _Said(tuple(notices(scope, scope.procedure)), fields["unconfirmed"])
    by_rounding = test if test and rounding_decides(test) else None
    return _Answer(fields, said, figure_of(scope, band) if band else None, by_rounding)


def _merged(passed: bool, own: _Said, ends: tuple[_Said, ...] | None, last: str | None, more: tuple[str, ...]) -> _Said:
    everywhere = (own, *(ends or ()))
    warnings = dict.fromkeys(text for each in everywhere for text in each.warnings)
    unconfirmed = dict.fromkeys(name for each in (everywhere if passed else [own]) for name in each.unconfirmed)
    return _Said((*warnings, *filter(None, [last]), *more), tuple(unconfirmed))


def _finding(
    answer: _Answer, rows: Rows, ends: Sequence[Any] | None, last: Sequence[str | None] | None, more: tuple[str, ...]
) -> Finding:
    """`ends` has what holds at the ends of each row's band, `last` a warning of its own, and `more` those of all."""
    fields, test = answer.fields, answer.decided_by_rounding
    said = apply(_merged, fields["passed"], answer.said, ends and column(ends), last and column(last), more)
    warnings, unconfirmed = (apply(attrgetter(name), said) for name in _Said._fields)
    if test:
        warnings = apply(lambda rest, *own: (*rounding_warning(Test(*own)), *rest), warnings, *test)
    notes = [fields["reason"]] if fields["reason"] else []
    notes += [_worded(worst_case_text, answer.worst_case)] if answer.worst_case else []
    notes += [_worded(reported_text, figure) for figure in fields.get("figures", ()) if figure.reported]
    found = Finding(**{key: fields[key] for key in Finding._fields if key in fields})
    found = found._replace(unconfirmed=unconfirmed, warnings=warnings, notes=apply(lambda *each: each, *notes))
    return found._replace(ruleset=rows.ruleset.id, ruleset_sha256=rows.ruleset.sha256)


def _worded(words: Callable[[Figure], str], figure: Figure) -> Any:
    """A sentence for each row."""
    value: Any = figure.value
    return apply(lambda x: words(replace(figure, value=x)), column(value.figures) if type(value) is Vector else value)
