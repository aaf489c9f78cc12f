"""Asking for an input that was not given: once, however many transmitters, positions and markets lack it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from rfexempt.rulesets.model import Input
from rfexempt.support.errors import Fault, Place, abridged, listed


@dataclass(frozen=True)
class MissingInput(Fault):
    """A request for the input with this `key`.

    `subjects` are the transmitters and groups that lack it, as messages name them, and `places` are where they stand.
    `rulesets` are the ids of the rule sets that need it, where several judge the device.
    """

    key: str = ""
    subjects: tuple[str, ...] = ()
    places: tuple[Place, ...] = ()
    rulesets: tuple[str, ...] = ()

    @classmethod
    def of(cls, spec: Input, subject: str, place: Place, message: str) -> Self:
        """For an input that the rule set demands."""
        return cls(place, message, how_to_give(spec), "missing", (), spec.key, (subject,), (place,))

    @classmethod
    def needed(cls, spec: Input, subject: str, place: Place, rulesets: tuple[str, ...]) -> Self:
        """For an input without which no route passes."""
        request = cls.of(spec, subject, place, _cannot_be_judged([subject], rulesets, spec.key))
        return replace(request, code="needs-input", rulesets=rulesets)


def how_to_give(spec: Input) -> str:
    example = spec.example or (spec.choices[0] if spec.choices else "true" if spec.type == "flag" else "...")
    own = "figure" if spec.type in ("number", "point") else "answer"
    return f'add "{spec.key}: {example}" with your own {own}, or give --set "{spec.key}=..."'


def asked_once(faults: Iterable[Fault]) -> tuple[Fault, ...]:
    """The faults in their order, with all the requests for one input joined in the place of the first."""
    alike: dict[object, list[Fault]] = {}
    for fault in faults:
        alike.setdefault(fault.key if isinstance(fault, MissingInput) else fault, []).append(fault)
    return tuple(_joined(each) for each in alike.values())


def _joined(faults: Sequence[Fault]) -> Fault:
    requests = [each for each in dict.fromkeys(faults) if isinstance(each, MissingInput)]
    if len(requests) < 2:
        return faults[0]
    subjects = tuple(dict.fromkeys(name for each in requests for name in each.subjects))
    places = tuple(dict.fromkeys(place for each in requests for place in each.places))
    rulesets = tuple(dict.fromkeys(name for each in requests for name in each.rulesets))
    message = _cannot_be_judged(subjects, rulesets, requests[0].key)
    return replace(requests[0], message=message, subjects=subjects, places=places, rulesets=rulesets)


def _cannot_be_judged(subjects: Sequence[str], rulesets: Sequence[str], key: str) -> str:
    under = f" under {listed(rulesets)}" if rulesets else ""
    return f'{listed(abridged(subjects, 6))} cannot be judged{under} without "{key}"'
