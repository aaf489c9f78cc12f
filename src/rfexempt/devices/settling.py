"""Settling the questions that a document leaves open, by judging its device under every answer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from rfexempt.devices.open_device import MOST_READINGS, Variant, asked_in, telling, variants_of
from rfexempt.engine.assessment.markets import Assessment, assess
from rfexempt.engine.device import Device
from rfexempt.rulesets.catalog import Folders
from rfexempt.rulesets.markets import Markets
from rfexempt.support.errors import InputError, Place
from rfexempt.support.questions import IGNORE, MEND, Question, QuestionError

T = TypeVar("T")
ASSUMED = "The verdict is the same whatever the answer. Assumed:"


def settled(
    device: Device, markets: Markets, *, confirmed_only: bool = False, rules_dir: Folders = None, to_keep: bool = False
) -> Device:
    """Pick the severest variant, if every market and transmitter has one verdict under all. Raises QuestionError.

    A device that is `to_keep` will be judged under other rules too, so it may be one with an outranked answer.
    """
    variants = variants_of(device)
    if not variants[0].taken:
        return device
    if len(variants) > MOST_READINGS or not markets:
        raise QuestionError(*asked_in(variants).values())
    judge = partial(assess, markets=markets, confirmed_only=confirmed_only, rules_dir=rules_dir)
    judged = [_or_none(judge, each.device) for each in variants]
    if any(judged) and not any(market.passed for each in judged if each for market in each.markets):
        # Nothing passes as the document stands, so what cannot be read in it need not be asked about.
        readable = [
            n
            for n, each in enumerate(variants)
            if not any(key == MEND and _is_about_unread(x) for x, key in each.taken.values())
        ]
        variants, judged = tuple(variants[n] for n in readable), [judged[n] for n in readable]
    passes = _verdicts(variants, judged)
    if len(set(passes)) > 1:
        raise QuestionError(*telling(variants, passes).values())
    pairs = list(zip(variants, judged, strict=True))
    own = [
        pair for pair in pairs if not any(question.answer(key).outranked for question, key in pair[0].taken.values())
    ]
    severest = max(own if own and not to_keep else pairs, key=lambda pair: _severity(pair[1]))[0]
    return with_assumptions(severest, [variant for variant, _ in own])


def _is_about_unread(question: Question) -> bool:
    return [each.key for each in question.answers] == [IGNORE, MEND]


def _verdicts(variants: Sequence[Variant], judged: Sequence[Assessment | None]) -> list[object]:
    """For each variant: which markets pass, and which of the rows that all variants have pass under each rule set."""
    rows: list[dict[tuple[int, Place], bool]] = []
    for (device, _), assessment in zip(variants, judged, strict=True):
        places, own = {each.name: each.place for each in device.transmitters}, dict[tuple[int, Place], bool]()
        for n, evaluation in enumerate(assessment.evaluations if assessment else ()):
            for verdict in evaluation.transmitters:
                key = (n, places.get(verdict.name, device.place))
                own[key] = own.get(key, True) and verdict.passed
        rows.append(own)
    shared = [key for key in max(rows, key=len) if all(key in each for each in rows if each)]
    return [
        each and (tuple(market.passed for market in each.markets), tuple(own[key] for key in shared))
        for each, own in zip(judged, rows, strict=True)
    ]


def with_assumptions(variant: Variant, others: Sequence[Variant] = ()) -> Device:
    """Note each answer that was assumed, and mark the inputs that one of the `others` reads differently."""
    readings = [
        {(x.place, y.key, y.text) for x in each.device.transmitters for y in x.entries}
        for each in others
        if not each.device.faults
    ]
    transmitters = tuple(
        replace(
            x,
            entries=tuple(
                replace(y, assumed=any((x.place, y.key, y.text) not in each for each in readings)) for y in x.entries
            ),
        )
        for x in variant.device.transmitters
    )
    notes = [
        f"{question.place}: {question.text} {ASSUMED} {question.answer(key).label}."
        for question, key in variant.taken.values()
        if not _is_about_unread(question)  # the account lists it
    ]
    return replace(variant.device, transmitters=transmitters, notes=(*variant.device.notes, *notes))


def _or_none(outcome: Callable[[Device], T], device: Device) -> T | None:
    try:
        return outcome(device)
    except InputError:
        return None


def _severity(assessment: Assessment | None) -> tuple[float, ...]:
    """A verdict is shown before a fault. Rows added only in case they count are shown if they are the worst."""
    if assessment is None:
        return (0,)
    rows = [verdict.ratio or 0.0 for each in assessment.evaluations for verdict in each.transmitters]
    groups = [verdict.ratio or 0.0 for each in assessment.evaluations for verdict in each.simultaneous]
    failing = any(not verdict.passed for each in assessment.evaluations for verdict in each.transmitters)
    return 1, failing, round(max(rows, default=0.0), 9), bool(groups), -len(rows), sum(rows), sum(groups)
