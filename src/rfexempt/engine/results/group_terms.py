"""The members' figures that a group's verdict was made of."""

from typing import NamedTuple

from rfexempt.engine.results.model import Verdict
from rfexempt.engine.results.trace import Step


class Term(NamedTuple):
    """`member` is the transmitter that stands for its antenna, or a pair of them. `name` is what was taken from it."""

    member: str
    name: str
    value: float


def terms_of(verdict: Verdict, step: Step) -> list[Term]:
    """All the terms of a step that is one sum, or the deciding one of a step that takes the largest or smallest."""
    for (function, names), lookup in verdict._scope.lookups.items():
        call = f"{function}({names[0]})"
        terms = [Term(part.label, part.name, part.value) for part in lookup.shown]
        if function == "sum" and step.formula == call:
            return terms
        if function in ("largest", "smallest") and call in step.formula:
            return [each for each in terms if each.value == lookup.value][:1]
    return []
