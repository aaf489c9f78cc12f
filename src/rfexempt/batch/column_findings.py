"""The findings of many rows at once. Each is exactly what the plain engine gives, or else is left to it.

It is left faults, missing inputs, rows that no rule covers, and rows under several requirements or a mandatory rule.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import repeat
from typing import Any, NamedTuple

from rfexempt.batch.results import Finding
from rfexempt.engine.decision import Test, decide
from rfexempt.engine.results.model import Figure
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.results.verdicts import figure_of, notices, rounding_decides, rounding_warning, verdict_fields
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.open_ended import unchecked_warnings, unproved_rows
from rfexempt.engine.search.vector_rows import Positions, Rows
from rfexempt.engine.search.worst_point import Search, at_worst
from rfexempt.language.number_types.vector import Vector, figures_in, picker
from rfexempt.reports.terminal import reported_text, worst_case_text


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


def findings(rows: Rows, more_warnings: tuple[str, ...] = ()) -> Iterator[tuple[Positions, list[Finding]]]:
    """Some of the rows, by their positions, with a finding for each."""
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
        found = _findings(answer, rows, len(alike), own, last, more_warnings)
        unfit = left | moved if answer.fields["passed"] else left
        if unfit or (own and None in own):
            kept = [at for at, row in enumerate(positions) if row not in unfit and (not own or own[at])]
            positions, found = [positions[at] for at in kept], [found[at] for at in kept]
        yield positions, found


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


def _said_at_ends(rows: Rows, search: Search) -> list[tuple[_Said, _Said] | None]:
    """For each row. An end adds nothing if it is the worst point, or if the band is even."""
    span = rows.inputs.span
    assert span is not None
    worst, both = search.points(span.name), []
    for end in (span.low, span.high):
        said: list[_Said | None] = [_Said()] * rows.size
        others = [row for row, at in enumerate(figures_in(end, rows.size)) if at != worst[row] and not search.even[row]]
        for alike, found in rows.changed(span.name, end).picked(others).run(_said_at) if others else ():
            for row in alike:
                said[others[row]] = found if isinstance(found, _Said) else None
        both.append(said)
    return [low and high and (low, high) for low, high in zip(*both, strict=True)]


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


def _findings(
    answer: _Answer,
    rows: Rows,
    count: int,
    ends: Sequence[Any] | None,
    last: Sequence[str | None] | None,
    more_warnings: tuple[str, ...],
) -> list[Finding]:
    """`ends` has what holds at the ends of each row's band, and `last` a warning of its own."""
    fields = answer.fields
    names = ("value", "limit", "unrounded", "ratio")
    value, limit, unrounded, ratio = (figures_in(fields.get(name), count) for name in names)
    keys = list(zip(ends or repeat(None), last or repeat(None, count if ends else 1), strict=False))
    merged = {each: _merged(fields["passed"], answer.said, *each, more_warnings) for each in set(keys)}
    warnings: Iterable[tuple[str, ...]]
    said = zip(*map(merged.__getitem__, keys), strict=True) if len(merged) > 1 else map(repeat, merged[keys[0]])
    warnings, unconfirmed = said
    if test := answer.decided_by_rounding:
        tests = (Test(test.rule, *figures, test.met) for figures in zip(value, unrounded, limit, ratio, strict=True))
        warnings = [(*rounding_warning(own), *rest) for own, rest in zip(tests, warnings, strict=False)]
    notes: list[Iterable[str]] = [repeat(fields["reason"])] if fields["reason"] else []
    notes += [_worded(worst_case_text, answer.worst_case)] if answer.worst_case else []
    notes += [_worded(reported_text, figure) for figure in fields.get("figures", ()) if figure.reported]
    columns = (
        *(repeat(fields.get(key)) for key in ("passed", "outcome", "rule", "clause")),
        *(value, limit, repeat(fields.get("unit", "")), unrounded, ratio, unconfirmed, warnings),
        zip(*notes, strict=False) if notes else repeat(()),
        *map(repeat, (None, rows.ruleset.id, rows.ruleset.sha256)),
    )
    return list(map(tuple.__new__, repeat(Finding), zip(*columns, strict=False)))


def _worded(words: Callable[[Figure], str], figure: Figure) -> Iterable[str]:
    """A sentence for each row."""
    value: Any = figure.value
    if type(value) is not Vector:
        return repeat(words(figure))
    sentences = {each: words(replace(figure, value=each)) for each in set(value.figures)}
    return map(sentences.__getitem__, value.figures)
