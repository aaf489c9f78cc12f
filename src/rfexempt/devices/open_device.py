"""A device from a document that leaves questions open, and settling them by judging it under every answer."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import combinations
from typing import NamedTuple

from rfexempt.engine.device import Device
from rfexempt.engine.markets import Assessment, Markets, assess
from rfexempt.rulesets.catalog import Folders
from rfexempt.support.errors import InputError
from rfexempt.support.questions import Question, QuestionError

MOST_READINGS = 256


class Variant(NamedTuple):
    """The device under one answer to each of the questions that then arise."""

    device: Device
    taken: Mapping[str, tuple[Question, str]]


@dataclass(frozen=True)
class DocumentDevice(Device):
    """Its own fields are those of the first of `variants`. `suggested` are the rule sets that the document names.

    While there are several variants, its `faults` hold the questions, so that it cannot be judged unsettled.
    """

    variants: tuple[Variant, ...] = field(default=(), repr=False, compare=False)
    suggested: tuple[str, ...] = ()


def document_device(variants: Sequence[Variant], suggested: tuple[str, ...] = ()) -> DocumentDevice:
    first = variants[0].device
    own = {each.name: getattr(first, each.name) for each in fields(Device)}
    asked = tuple(question.as_fault() for question in _asked(variants).values())
    return DocumentDevice(
        **own | {"faults": asked or first.faults}, variants=tuple(variants) if asked else (), suggested=suggested
    )


def _asked(variants: Sequence[Variant]) -> dict[str, Question]:
    return {name: question for each in reversed(variants) for name, (question, _) in each.taken.items()}


def variants_of(device: Device) -> tuple[Variant, ...]:
    return device.variants if isinstance(device, DocumentDevice) and device.variants else (Variant(device, {}),)


def mapped(device: Device, change: Callable[[Device], Device]) -> Device:
    """Make the same change to every variant."""
    if not isinstance(device, DocumentDevice) or not device.variants:
        return change(device)
    return document_device([each._replace(device=change(each.device)) for each in device.variants], device.suggested)


def settled(device: Device, markets: Markets, *, confirmed_only: bool = False, rules_dir: Folders = None) -> Device:
    """The severest variant, if the verdict is the same under all. Otherwise raises QuestionError with those that matter."""
    variants = variants_of(device)
    if not variants[0].taken:
        return device
    if len(variants) > MOST_READINGS or not markets:
        raise QuestionError(*_asked(variants).values())
    judged = [_judged(each.device, markets, confirmed_only, rules_dir) for each in variants]
    passes = [tuple(market.passed for market in each.markets) if each else (False,) * len(markets) for each in judged]
    if len(set(passes)) > 1:
        raise QuestionError(*_deciding(variants, passes))
    return with_assumptions(max(zip(variants, judged, strict=True), key=lambda pair: _severity(pair[1]))[0])


def with_assumptions(variant: Variant) -> Device:
    notes = [
        f"{question.place}: {question.text} The verdict is the same whatever the answer. Assumed: {question.label_of(key)}."
        for question, key in variant.taken.values()
    ]
    return replace(variant.device, notes=(*variant.device.notes, *notes))


def _judged(device: Device, markets: Markets, confirmed_only: bool, rules_dir: Folders) -> Assessment | None:
    try:
        return assess(device, markets, confirmed_only=confirmed_only, rules_dir=rules_dir)
    except InputError:
        return None


def _severity(assessment: Assessment | None) -> tuple[float, ...]:
    """A verdict is shown before a fault. Rows that were only added in case they count are shown if they are the worst."""
    if assessment is None:
        return (0,)
    rows = [verdict.ratio or 0.0 for each in assessment.evaluations for verdict in each.transmitters]
    groups = [verdict.ratio or 0.0 for each in assessment.evaluations for verdict in each.simultaneous]
    failing = any(not verdict.passed for each in assessment.evaluations for verdict in each.transmitters)
    return 1, failing, round(max(rows, default=0.0), 9), bool(groups), -len(rows), sum(rows), sum(groups)


def _deciding(variants: Sequence[Variant], passes: Sequence[tuple[bool, ...]]) -> Iterator[Question]:
    """A question matters if answering it alone another way can change the verdict."""
    names = set()
    for (one, first), (other, second) in combinations(zip(variants, passes, strict=True), 2):
        if first != second:
            differing = [
                name for name, (_, key) in one.taken.items() if name in other.taken and other.taken[name][1] != key
            ]
            names |= set(differing) if len(differing) == 1 else set()
    asked = _asked(variants)
    return (question for name, question in asked.items() if name in names or not names)
