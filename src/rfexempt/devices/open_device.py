"""A device from a document that leaves questions open: one variant for each way of answering them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import combinations
from typing import NamedTuple

from rfexempt.engine.device import Device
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
    """A question whose answer changes nothing is dropped."""
    if len(variants) <= MOST_READINGS:
        live = telling(variants, [(x.transmitters, x.simultaneous, x.faults) for x, _ in variants])
        kept = [
            each._replace(taken={name: each.taken[name] for name in each.taken if name in live}) for each in variants
        ]
        variants = list({tuple((name, key) for name, (_, key) in x.taken.items()): x for x in reversed(kept)}.values())[
            ::-1
        ]
    own = {each.name: getattr(variants[0].device, each.name) for each in fields(Device)}
    asked = tuple(question.as_fault() for question in asked_in(variants).values())
    own["faults"] = asked or own["faults"]
    return DocumentDevice(**own, variants=tuple(variants) if asked else (), suggested=suggested)


def asked_in(variants: Sequence[Variant]) -> dict[str, Question]:
    asked: dict[str, Question] = {}
    for name, (question, _) in (item for each in variants for item in each.taken.items()):
        asked.setdefault(name, question)
    return asked


def variants_of(device: Device) -> tuple[Variant, ...]:
    """A device whose transmitters a program has replaced is no longer what its variants say."""
    variants = device.variants if isinstance(device, DocumentDevice) else ()
    return variants if variants and variants[0].device.transmitters is device.transmitters else (Variant(device, {}),)


def mapped(device: Device, change: Callable[[Device], Device]) -> Device:
    """Make the same change to every variant."""
    if not isinstance(device, DocumentDevice) or not device.variants:
        return change(device)
    return document_device([each._replace(device=change(each.device)) for each in device.variants], device.suggested)


def telling(variants: Sequence[Variant], outcomes: Sequence[object]) -> dict[str, Question]:
    """A question matters if answering it alone another way can change the outcome."""
    names: set[str] = set()
    for (one, first), (other, second) in combinations(zip(variants, outcomes, strict=True), 2):
        differing = [
            name for name, (_, key) in one.taken.items() if name in other.taken and other.taken[name][1] != key
        ]
        if len(differing) == 1 and differing[0] not in names and first != second:
            names.update(differing)
    varies = any(each != outcomes[0] for each in outcomes)
    return {name: question for name, question in asked_in(variants).items() if name in names or (varies and not names)}


def plausible(device: Device) -> list[Device]:
    """Every variant. Raises QuestionError where an answer would leave something that cannot be read."""
    variants = variants_of(device)
    if len(variants) > MOST_READINGS:
        raise QuestionError(*asked_in(variants).values())
    if questions := telling(variants, [bool(each.device.faults) for each in variants]):
        raise QuestionError(*questions.values())
    notes = tuple(f"{each.place}: {each.text} This holds whatever the answer." for each in asked_in(variants).values())
    return [replace(each.device, notes=(*each.device.notes, *notes)) if notes else each.device for each in variants]
