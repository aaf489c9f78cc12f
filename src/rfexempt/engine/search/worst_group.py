"""Judging a group, also wherever its members may lie beyond a figure that was given as ">X".

A group reads only a few names of each member, and of a number it takes the greatest or the least. So a member's whole
range comes down to a few kinds, such as "judged by SAR" and "judged by power density", and within each kind to the
figures at which those numbers peak. The group must not fail with any combination of its members' kinds.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import BoundGroup, Inputs
from rfexempt.engine.decision import Decision, decide
from rfexempt.engine.groups import GroupScope, Member, group_scope, sign_of
from rfexempt.engine.scope import Lookup, Scope
from rfexempt.engine.search.box_search import BoxSearch, Point
from rfexempt.engine.search.open_ended import (
    as_typed,
    box_of,
    input_named,
    listed_points,
    not_provable,
    plain_forms,
    worst_failure,
)
from rfexempt.engine.search.worst_case import WorstCase, moved_to
from rfexempt.language.functions import OVER_GROUP, OVER_PAIR
from rfexempt.language.number_types.enclosure import least
from rfexempt.language.numbers import plain, with_unit
from rfexempt.language.varying import apply
from rfexempt.rulesets.model import Input, Level, Notice, RuleSet
from rfexempt.support.errors import abridged

MOST_COMBINATIONS = 243  # beyond these, each member counts at its worst for each sum, whatever its kind
Kinds = list[list[WorstCase]]


class JudgedGroup(NamedTuple):
    """If the group fails beyond ">X", its `scope` and `decision` are at that place, and `moved` says where that is."""

    scope: GroupScope
    decision: Decision
    moved: tuple[str, ...] = ()


def judge_group(group: BoundGroup, members: Sequence[Member]) -> JudgedGroup:
    """`members` are all the device's, and those of the group have passed alone."""
    scope = group_scope(group, members)
    decision = decide(scope, scope.procedure)
    failing = _failing_beyond(scope, _open_in_groups) if decision.passed else None
    return failing or JudgedGroup(scope, decision)


def overlooked_failure(scope: GroupScope) -> JudgedGroup | None:
    """Where a group that passes would fail, if its rule file did not take groups at X alone."""
    specs = scope.ruleset.inputs.values()
    return None if all(map(_open_in_groups, specs)) else _failing_beyond(scope, lambda spec: True)


def _open_in_groups(spec: Input) -> bool:
    """A rule file that lists figures under `more_than`, without `more_than_in_groups`, takes a group at X."""
    return spec.more_than_in_groups or not spec.more_than


def _failing_beyond(scope: GroupScope, is_open: Callable[[Input], bool]) -> JudgedGroup | None:
    ruleset = scope.ruleset

    def opened(inputs: Inputs) -> Inputs:
        return inputs._replace(open_ended=tuple(n for n in inputs.open_ended if is_open(input_named(ruleset, n))))

    stated: Mapping[str, Any] = {member.name: member.worst_case for member in scope.members()}
    given = {
        name: own for name, each in stated.items() if each.inputs.open_ended if (own := opened(each.inputs)).open_ended
    }
    own = opened(scope.inputs)
    if not given and not own.open_ended:
        return None
    proved = {name: _kinds_of(stated[name], inputs) for name, inputs in given.items()}
    if not (failing := next(_failures(scope, own, proved), None)):
        return None
    listed = {name: _listed_kinds(stated[name], inputs) for name, inputs in given.items()}
    any_listed = any(len(kinds) > 1 for kinds in listed.values())
    return next(_failures(scope, own, listed), failing) if any_listed else failing


def _failures(scope: GroupScope, inputs: Inputs, kinds: Mapping[str, Kinds]) -> Iterator[JudgedGroup]:
    """The group in each combination of its members' kinds in which it fails. `inputs` are the group's own."""
    ruleset = scope.ruleset
    if math.prod(map(len, kinds.values())) > MOST_COMBINATIONS:
        kinds = {name: [[each for kind in own for each in kind]] for name, own in kinds.items()}
    for combination in product(*kinds.values()):
        chosen = dict(zip(kinds, combination, strict=True))
        antennas = {
            antenna: [Member(name, each) for name, stated in members for each in chosen.get(name, [stated])]
            for antenna, members in scope.antennas.items()
        }
        scope_with = partial(
            GroupScope, ruleset, antennas=antennas, place=scope.place, confirmed_only=scope.confirmed_only
        )
        worst = worst_failure(scope_with, inputs, box_of(ruleset, inputs, inputs.open_ended))
        for point in plain_forms(ruleset, inputs, worst) if worst is not None else ():
            there = scope_with(inputs.at(point))
            if (decision := decide(there, there.procedure)).fails(ruleset):
                moved = [
                    f"{name} {moved_words(each.scope, n)}"
                    for name, own in chosen.items()
                    for each in own
                    for n in each.moved
                ]
                moved += [f"the group {moved_words(there, name)}" for name in point]
                anywhere = [f"{name} farther out" for name in chosen]  # only the value of a pair has moved
                yield JudgedGroup(there, decision, tuple(abridged(moved or anywhere, 6)))
                break


def moved_words(scope: Scope, name: str) -> str:
    figure = with_unit(plain(scope[name]), scope.ruleset.names[name].unit)
    return f"at {figure}, which {as_typed(scope.inputs, [name])} includes"


def _listed_kinds(stated: WorstCase, inputs: Inputs) -> Kinds:
    """The member at X, and at each figure that its rule file lists."""
    ruleset, confirmed_only = stated.scope.ruleset, stated.scope.confirmed_only
    moved = (moved_to(ruleset, inputs, point, confirmed_only) for point in listed_points(ruleset, inputs))
    return [[stated], *([each] for each in moved if each.decision.passed)]


def _kinds_of(stated: WorstCase, inputs: Inputs) -> Kinds:
    if inputs.open_ended not in stated.kinds:
        stated.kinds[inputs.open_ended] = _kinds(stated.scope.ruleset, inputs, stated.scope.confirmed_only)
    return stated.kinds[inputs.open_ended]


def _kinds(ruleset: RuleSet, inputs: Inputs, confirmed_only: bool) -> Kinds:
    """For each kind that a member can be beyond X, the member at the figures where the group's terms peak."""
    search = BoxSearch(partial(_terms, ruleset, inputs, confirmed_only), box_of(ruleset, inputs, inputs.open_ended))
    if not search.run():
        raise not_provable(f"{as_typed(inputs, inputs.open_ended)} in a group")
    kinds: dict[object, dict[object, Point]] = {}
    peaks: Mapping[Any, Any] = search.peaks
    for key, (_, point) in peaks.items():
        forms = plain_forms(ruleset, inputs, point)
        scores = partial(_terms, ruleset, inputs, confirmed_only)
        plainest = next(each for each in forms if _as_great(scores({**point, **each}).get(key), peaks[key].score))
        kinds.setdefault(key[0], {})[tuple(plainest.items())] = plainest
    return [
        [replace(moved_to(ruleset, inputs, point, confirmed_only), anywhere=inputs) for point in points.values()]
        for points in kinds.values()
    ]


def _as_great(score: float | None, peak: float) -> bool:
    return score is not None and (score >= peak or math.isclose(score, peak))


class _MemberScope(Scope):
    """It takes the lowest of several terms without asking which that is, since that is slow to prove."""

    def look_up(self, function: str, names: tuple[str, ...]) -> Lookup:
        return Lookup(apply(least, *(part.value for part in self.available(names))))


def _terms(ruleset: RuleSet, inputs: Inputs, confirmed_only: bool, figures: Mapping[str, Any]) -> dict[Any, Any]:
    """The numbers that a group may take from a member, keyed by the member's kind. None where it does not pass."""
    scope = _MemberScope(ruleset, inputs.at(figures), confirmed_only)
    if not decide(scope, scope.procedure).passed:
        return {}
    scopes: list[Scope] = [scope]
    if confirmed_only:  # a restriction on the group reads the unconfirmed provisions too
        scopes.append(scope.with_every_provision())
        decide(scopes[1], scope.procedure)
    kind: list[object] = []
    numbers: dict[object, Any] = {}
    for (mode, each), (name, sign) in product(enumerate(scopes), _names_read_by_groups(ruleset)):
        try:
            value = each[name]
        except Absent as absent:
            value = absent.cause.name
        is_word = isinstance(value, bool | str | tuple)
        kind.append(value if is_word else None)
        if sign and not is_word:
            numbers[mode, name, sign] = value * float(sign)
    return {(tuple(kind), key): number for key, number in (numbers or {"": 0.0}).items()}


@lru_cache(maxsize=32)
def _names_read_by_groups(ruleset: RuleSet) -> Collection[tuple[str, int]]:
    """Each with the extreme that is taken of it, or 0 if a pair reads it: a pair's value has a search of its own."""
    provisions = (p for p in ruleset.provisions.values() if p.level != Level.TRANSMITTER and not isinstance(p, Notice))
    uses = (use for each in provisions for formula in each.formulas() for use in formula.uses)
    of_members = (u for u in uses if u.name not in ruleset.names or ruleset.names[u.name].level == Level.TRANSMITTER)
    return sorted(
        {
            (u.name, sign_of(u.lookup) if u.lookup in OVER_GROUP else 0)
            for u in of_members
            if u.lookup in (*OVER_GROUP, *OVER_PAIR)
        }
    )
