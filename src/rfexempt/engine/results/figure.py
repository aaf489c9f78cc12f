"""A figure that goes with a verdict."""

from dataclasses import dataclass

from rfexempt.engine.absent import Absent
from rfexempt.engine.scope import Scope
from rfexempt.rulesets.model import Rule, Scalar


@dataclass(frozen=True)
class Figure:
    """A named input or value that goes with a verdict. `reported` ones are stated beside it in every output.

    People see `shown_factor` times the value, in `shown_unit`.
    """

    name: str
    label: str
    value: Scalar
    unit: str
    reported: bool = False
    shown_unit: str = ""
    shown_factor: float = 1.0


def figures_of(scope: Scope, rule: Rule) -> tuple[Figure, ...]:
    shown = [figure_of(scope, formula.text) for formula in rule.figures]
    reported = [figure_of(scope, formula.text, reported=True) for formula in rule.also_report]
    return tuple(filter(None, (*shown, *reported)))


def figure_of(scope: Scope, name: str, reported: bool = False) -> Figure | None:
    named = scope.ruleset.names[name]
    try:
        return Figure(name, named.label, scope[name], named.unit, reported, named.shown_unit, named.shown_factor)
    except Absent:
        return None
