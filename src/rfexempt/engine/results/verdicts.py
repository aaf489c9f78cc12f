"""From a decision to the verdict that people see: its figures, its reason, its warnings and its parts."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import BoundGroup
from rfexempt.engine.decision import Decision, decide, try_mandatory
from rfexempt.engine.device import Transmitter
from rfexempt.engine.groups import Member, group_scope
from rfexempt.engine.results.figure import figure_of
from rfexempt.engine.results.model import GroupResult, TransmitterResult
from rfexempt.engine.results.provisions_used import unconfirmed_in
from rfexempt.engine.results.verdict_fields import notices, outcome_fields, rounding_warning, verdict_fields
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.worst_case import WorstCase
from rfexempt.engine.search.worst_group import judge_group, overlooked_failure
from rfexempt.language.numbers import plain, with_unit
from rfexempt.rulesets.model import Requirement, Rule
from rfexempt.support.errors import abridged, listed


def transmitter_result(
    transmitter: Transmitter, worst_case: WorstCase, position: str, last_warning: str
) -> TransmitterResult:
    scope, decision, span = worst_case.scope, worst_case.decision, worst_case.inputs.span

    def result(scope: Scope, fields: dict[str, Any]) -> TransmitterResult:
        worst = figure_of(scope, span.name) if span else None
        return TransmitterResult(
            name=transmitter.name, antenna=transmitter.antenna, position=position, worst_case=worst, **fields
        )

    at_worst = [found for each in scope.procedure.requirements if (found := _requirement_at_worst(worst_case, each))]
    parts = tuple(result(where, verdict_fields(where, part)) for where, part in at_worst)
    checked = [found for rule in scope.procedure.mandatory if (found := _mandatory_at_worst(worst_case, rule))]
    mandatory = tuple(result(where, verdict_fields(where, part)) for where, part in checked)
    tested = [*(at_worst or [(scope, decision)]), *checked]
    warnings = [text for _, part in tested for text in rounding_warning(part.test)]
    warnings += notices(scope, scope.procedure)
    unconfirmed = [*unconfirmed_in(scope, decision)]
    if span:  # what holds at either end of the band, or at another requirement's worst, is part of the verdict too
        ends = [(end.scope, end.decision) for end in (worst_case.at(span.low), worst_case.at(span.high))]
        for where, there in (*ends, *at_worst, *checked):
            warnings += notices(where, scope.procedure)
            unconfirmed += unconfirmed_in(where, there) if decision.passed else ()
    for name in worst_case.moved:
        figure = with_unit(plain(scope[name]), scope.ruleset.names[name].unit)
        typed = worst_case.inputs.typed[name]
        warnings.insert(0, f'"{typed}" includes {figure}, where it does not pass. Give the figure itself.')
    warnings += [last_warning] if last_warning else []
    whole = {"warnings": _each_once(warnings), "unconfirmed": _each_once(unconfirmed)}
    return result(scope, verdict_fields(scope, decision) | whole | {"parts": parts, "mandatory": mandatory})


def _mandatory_at_worst(worst_case: WorstCase, rule: Rule) -> tuple[Scope, Decision] | None:
    """Across a band, a mandatory rule has a worst point of its own. None if it applies nowhere."""
    if worst_case.decision.out_of_scope or worst_case.inputs.lacking:
        return None
    scope = worst_case.worst_for(rule).scope
    return (scope, found) if (found := try_mandatory(scope, rule)) else None


def _requirement_at_worst(worst_case: WorstCase, requirement: Requirement) -> tuple[Scope, Decision] | None:
    """Across a band, each requirement has a worst point of its own. None if it applies nowhere."""
    points = [(worst_case.scope, worst_case.decision)]
    if worst_case.inputs.span and worst_case.decision.parts and worst_case.decision.requirement is not requirement:
        with suppress(Absent):  # it has no ratio somewhere
            scope = worst_case.extreme(requirement.names.ratio)
            points.append((scope, decide(scope, scope.procedure)))
    found = [(scope, part) for scope, whole in points for part in whole.parts if part.requirement is requirement]
    return max(found, key=lambda pair: pair[1].badness, default=None)


def group_result(
    group: BoundGroup, members: Sequence[Member], results: Sequence[TransmitterResult], position: str = ""
) -> GroupResult:
    own = [results[index] for indices in group.antennas.values() for index in indices]
    antennas = tuple(group.antennas)

    def result(fields: dict[str, Any]) -> GroupResult:
        name, names = " + ".join(abridged(antennas, 8)), tuple(each.name for each in own)
        return GroupResult(name=name, position=position, members=antennas, transmitters=names, **fields)

    if failing := [each for each in own if not each.passed]:
        worst = max(failing, key=lambda each: each._decision.badness)._decision
        fields = outcome_fields(group_scope(group, members), Decision(worst.outcome, needs=worst.needs))
        fields["reason"] = f"Each member must first pass alone, unlike {listed([each.name for each in failing][:10])}."
    else:
        scope, decision, moved = judge_group(group, members)
        warnings = [f"It does not pass with {listed(moved)}. Give the figures themselves."] if moved else []
        if overlooked := decision.passed and overlooked_failure(scope):
            stated = "These rules judge a group at the stated figures alone"
            warnings.append(f"{stated}. It would not pass with {listed(overlooked.moved)}.")
        tested = [*(decision.parts or [decision]), *decision.mandatory]
        warnings += [text for part in tested for text in rounding_warning(part.test)]
        warnings += notices(scope, scope.procedure)
        fields = verdict_fields(scope, decision) | {"warnings": _each_once(warnings)}
        fields["fails_farther_out"] = bool(overlooked)
        fields["parts"] = tuple(result(verdict_fields(scope, part)) for part in decision.parts)
        fields["mandatory"] = tuple(result(verdict_fields(scope, each)) for each in decision.mandatory)
    inherited = [name for each in failing or own for name in each.unconfirmed]
    return result(fields | {"unconfirmed": _each_once([*fields.get("unconfirmed", ()), *inherited])})


def _each_once(texts: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))
