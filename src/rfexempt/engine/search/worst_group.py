"""Judging a group wherever its members may be."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from rfexempt.engine.binding import BoundGroup, Inputs
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.groups import GroupScope, Member, group_scope
from rfexempt.engine.search.worst_case import judge
from rfexempt.language.numbers import plain, with_unit
from rfexempt.rulesets.model import Input, RuleSet
from rfexempt.support.errors import abridged

MOST_COMBINATIONS = 243


def judge_group(group: BoundGroup, members: Sequence[Member]) -> tuple[GroupScope, Decision, list[str]]:
    """`members` are all the device's, and those of the group have passed alone.

    Like a transmitter, a group must also pass wherever a figure given as ">X" may lie. If it fails there,
    that is its verdict, and the list says what was moved to where.
    """
    scope = group_scope(group, members)
    decision = decide(scope, scope.procedure)
    for other, moved in _elsewhere(scope) if decision.passed else ():
        there = decide(other, other.procedure)
        if there.fails(scope.ruleset):
            return other, there, moved
    return scope, decision, []


def _further(ruleset: RuleSet, inputs: Inputs) -> Iterator[tuple[str, Inputs]]:
    for name, figure in inputs.further:
        if isinstance(spec := ruleset.names[name], Input) and spec.more_than_in_groups:
            words = f'at {with_unit(plain(figure), spec.unit)}, which "{inputs.typed[name]}" includes'
            yield words, inputs.changed(name, figure)


def _elsewhere(scope: GroupScope) -> Iterator[tuple[GroupScope, list[str]]]:
    """The group in each combination of its members' figures. If those are too many, with all as alternatives."""
    ruleset, choices = scope.ruleset, dict[str, list[tuple[str, Member]]]()
    for member in scope.members():
        further = _further(ruleset, member.worst_case.inputs)
        moved = ((words, judge(ruleset, inputs, scope.confirmed_only)) for words, inputs in further)
        choices[member.name] = [("", member)]
        choices[member.name] += [(f"{member.name} {w}", Member(member.name, j)) for w, j in moved if j.decision.passed]
    picks: list[list[tuple[str, Member]]]
    if math.prod(map(len, choices.values())) > MOST_COMBINATIONS:
        picks = [[choice for each in choices.values() for choice in each]]
    else:
        picks = [list(each) for each in product(*choices.values())]
    antenna_of = {member.name: antenna for antenna, members in scope.antennas.items() for member in members}
    spacings = [("", scope.inputs), *((f"the group {w}", each) for w, each in _further(ruleset, scope.inputs))]
    for pick, (own, inputs) in product(picks, spacings):
        if said := [words for words in (*(words for words, _ in pick), own) if words]:
            antennas: dict[str, list[Member]] = {name: [] for name in scope.antennas}
            for _, member in pick:
                antennas[antenna_of[member.name]].append(member)
            yield GroupScope(ruleset, inputs, antennas, scope.place, scope.confirmed_only), abridged(said, 6)
