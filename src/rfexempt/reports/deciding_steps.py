"""The part of a verdict's trace that led to its figures, without the steps that changed nothing."""

import ast
import re
from collections.abc import Iterable, Iterator

from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.model import Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.language.formulas import syntax_tree
from rfexempt.language.numbers import trim, with_unit
from rfexempt.rulesets.model import Provision, RuleSet

GIVEN = ("input", "default")
WORKED = ("constant", "value", "table")


def step_value(step: Step) -> str:
    return "" if step.value is None else with_unit(spoken(step.value), step.unit)


def by_requirement(verdicts: Iterable[Verdict]) -> list[Verdict]:
    """A verdict for each thing that must hold: each requirement, if there are several, and each mandatory rule."""
    found: list[Verdict] = []
    for whole in verdicts:
        overruled = any(each.rule and each.rule == whole.rule for each in whole.mandatory)
        found += [*(whole.parts if len(whole.parts) > 1 or overruled else [whole]), *whole.mandatory]
    return found


def is_figure(step: Step) -> bool:
    """Whether its formula is a bare number, with or without a unit."""
    return bool(step.formula) and isinstance(syntax_tree(step.formula), ast.Constant)


def _chooses(step: Step) -> bool:
    return re.fullmatch(r"lowest_available\([^()]*\)", step.formula) is not None


class DecidingSteps:
    """An index of one verdict's trace, for following its figures back to the inputs."""

    def __init__(self, verdict: Verdict, ruleset: RuleSet) -> None:
        self.verdict, self.ruleset = verdict, ruleset
        self.named: dict[str, dict[str, Step]] = {}  # by name, then by the member or pair that it is about
        self.figures: dict[str, Step] = {}  # the value, unrounded value and limit of the deciding rule
        pending: dict[str, Step] = {}
        for step in verdict.trace:
            if step.kind in (*GIVEN, *WORKED):
                self.named.setdefault(step.name, {})[step.subject] = step
            elif step.kind == "figure":
                pending[step.name] = step
            elif step.kind == "comparison":
                self.figures, pending = pending if step.name == verdict.rule else self.figures, {}

    @property
    def deciding(self) -> Provision | None:
        """The rule that gave the verdict, or the case that put it out of scope."""
        cases = (step.name for step in self.verdict.trace if step.kind == "scope" and step.value)
        return self.ruleset.provisions.get(self.verdict.rule or next(cases, ""))

    def step(self, name: str, subject: str = "") -> Step | None:
        return self.named.get(name, {}).get(subject)

    def used_by(self, step: Step) -> list[Step]:
        """The steps whose figures this step used. For a group or a pair, those include its members' steps."""
        found: list[Step] = []
        for steps in (self.named.get(name, {}) for name in step.uses):
            found += [steps[step.subject]] if step.subject in steps else steps.values()
        if _chooses(step):
            return [each for each in found if each.value == step.value][:1]
        return found

    def repeated_step(self, step: Step) -> Step | None:
        """The step whose figure this one repeats: under another name, or after defaults that left it as it was."""
        if step.kind not in ("value", "figure") or not isinstance(step.value, float):
            return None
        used = self.used_by(step)
        if step.formula.isidentifier() or _chooses(step):
            return used[0] if used else None
        rest = [each for each in used if each.kind != "default"]
        if len(rest) == 1 < len(used) and isinstance(figure := rest[0].value, float):
            return rest[0] if trim(figure) == trim(step.value) else None
        return None

    def is_idle(self, step: Step) -> bool:
        """Whether it applied only defaults, which left the figure as it was."""
        return self.repeated_step(step) is not None and not (step.formula.isidentifier() or _chooses(step))

    def converted(self, step: Step) -> Step | None:
        """The step whose figure this one gives in another unit."""
        used = self.used_by(step)
        if step.kind != "value" or len(used) != 1 or not step.unit or step.unit == used[0].unit:
            return None
        old, new, figure = self.ruleset.units.get(used[0].unit), self.ruleset.units.get(step.unit), used[0].value
        if old.dimension != new.dimension or new.decibels or old.decibels or "(" in step.formula:
            return None
        same = isinstance(figure, float) and isinstance(step.value, float)
        return used[0] if same and trim(old.convert(figure, new)) == trim(step.value) else None  # type: ignore[arg-type]

    def origin(self, step: Step) -> Step:
        """The first step back from this one that did something."""
        while earlier := self.repeated_step(step):
            step = earlier
        return step

    def in_order(self) -> list[Step]:
        """The steps that the deciding figures came from, each after those that it uses."""
        seen: set[int] = set()

        def behind(step: Step) -> Iterator[Step]:
            for each in self.used_by(step):
                if id(each) not in seen:
                    seen.add(id(each))
                    yield from behind(each)
                    yield each

        return [each for figure in self.figures.values() for each in behind(figure)]
