"""Judging transmitters, each at the worst point of its band, and beyond any figure that was given as ">X"."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Decision, decide, try_mandatory
from rfexempt.engine.groups import GREATEST, Member, PairScope
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.box_search import BoxSearch, Point
from rfexempt.engine.search.open_ended import (
    box_of,
    listed_points,
    not_provable,
    plain_forms,
    unproved_rows,
    worst_failure,
)
from rfexempt.engine.search.vector_rows import gathered
from rfexempt.engine.search.worst_point import Measure, at_worst
from rfexempt.rulesets.model import VERDICT_NAMES, VERDICT_RATIO, Rule, RuleSet
from rfexempt.support.errors import RfexemptError

_PAIR_BOXES = 400


def badness(scope: Scope) -> tuple[float, Any]:
    return decide(scope, scope.ruleset.transmitter).badness


def _badness_under(rule: Rule, scope: Scope) -> tuple[float, Any]:
    """Under one mandatory rule alone."""
    decision = try_mandatory(scope, rule)
    return decision.badness if decision else (-0.5, 0.0)


def _signed_value(name: str, sign: int, scope: Scope) -> tuple[float, Any]:
    if reads_verdict(scope.ruleset, name):
        decide(scope, scope.ruleset.transmitter)
    try:
        return 0, scope[name] * float(sign)
    except Absent:  # having no value anywhere in the band is worse than any
        return 1, 0.0


def reads_verdict(ruleset: RuleSet, name: str) -> bool:
    return not ruleset.reach[name].isdisjoint(VERDICT_NAMES)


@dataclass(eq=False)
class _BandSearches:
    """The bands of many transmitters are searched together, since what a group asks of one it soon asks of all."""

    ruleset: RuleSet
    inputs: Sequence[Inputs]
    confirmed_only: bool
    named: bool
    found: dict[object, dict[int, float | Exception]] = field(default_factory=dict)

    def worst_point(self, position: int, key: object, measure: Measure) -> float:
        """For the transmitter at this position. The search of all of them is kept under the key."""
        if key not in self.found:
            self.found[key] = self._searched(measure)
        if isinstance(point := self.found[key][position], Exception):
            raise point
        return point

    def _searched(self, measure: Measure) -> dict[int, float | Exception]:
        found: dict[int, float | Exception] = {}
        banded = [position for position, each in enumerate(self.inputs) if each.span]
        for positions, rows in gathered(self.ruleset, [self.inputs[at] for at in banded], self.confirmed_only):
            assert rows.inputs.span is not None
            search = at_worst(rows, measure, self.named)
            points = zip(search.positions, search.points(rows.inputs.span.name), strict=True)
            found |= {banded[positions[row]]: point for row, point in points}
            found |= {banded[positions[row]]: error for row, error in search.stopped.items()}
        return found


@dataclass(frozen=True)
class WorstCase:
    """A transmitter that has been judged. Its `scope` and `decision` are at the worst point of the band in `inputs`.

    `moved` names the inputs that were given as ">X" and stand at a figure beyond X here. If the transmitter stands for
    a whole open-ended range in a group, `anywhere` are its inputs as they were given.
    """

    inputs: Inputs
    scope: Scope
    decision: Decision
    moved: tuple[str, ...] = ()
    anywhere: Inputs | None = None
    kinds: dict[object, list[list["WorstCase"]]] = field(default_factory=dict, repr=False)  # kept for its groups
    _searches: tuple[_BandSearches, int] | None = field(default=None, repr=False)
    _points: dict[object, "WorstCase"] = field(default_factory=dict, repr=False)
    _extremes: dict[tuple[str, int], Scope] = field(default_factory=dict, repr=False)

    def at(self, frequency: float) -> "WorstCase":
        """At one point of its band."""
        assert self.inputs.span is not None
        return self._at({self.inputs.span.name: frequency})

    def _at(self, point: Point) -> "WorstCase":
        if (key := tuple(point.items())) not in self._points:
            inputs = self.inputs.at(point)
            if all(self.scope[name] == figure for name, figure in point.items()):
                self._points[key] = WorstCase(inputs, self.scope, self.decision)
            else:
                self._points[key] = _at_one_point(self.scope.ruleset, inputs, self.scope.confirmed_only)
        return self._points[key]

    def points(self) -> list["WorstCase"]:
        """At each point that has been looked at."""
        own = WorstCase(self.scope.inputs, self.scope, self.decision)
        return list({id(each.scope): each for each in (own, *self._points.values())}.values())

    def named_at(self, frequency: float) -> "WorstCase | None":
        """The same with this frequency named as its worst. None unless it is in the band, and is just as bad."""
        span, own = self.inputs.span, self.decision
        if span is None or not span.low <= frequency <= span.high:
            return None
        there = self.at(frequency)
        if not (own.test and (test := there.decision.test) and test.rule is own.test.rule and test.met == own.test.met):
            return None
        same = all(map(math.isclose, (test.value, test.unrounded, test.limit), own.test[1:4]))
        return replace(self, scope=there.scope, decision=there.decision, _extremes={}) if same else None

    def worst_for(self, rule: Rule) -> "WorstCase":
        """At the point of the band that comes nearest to breaking a mandatory rule."""
        own = self.decision.test and self.decision.test.rule is rule
        return self._worst_by(rule.id, partial(_badness_under, rule)) if self.inputs.span and not own else self

    def _worst_by(self, key: object, measure: Measure) -> "WorstCase":
        assert self._searches is not None
        searches, position = self._searches
        return self.at(searches.worst_point(position, key, measure))

    def extreme(self, name: str, sign: int = GREATEST) -> Scope:
        """The scope in which a name is greatest across the band, or least if `sign` is -1. Raises Absent.

        A group needs this because its term for a member can peak elsewhere than the member's own verdict does.
        """
        if (name, sign) not in self._extremes:
            self._extremes[name, sign] = self._extreme(name, sign)
        return self._extremes[name, sign]

    def _extreme(self, name: str, sign: int) -> Scope:
        span = self.inputs.span
        if span is None or self.scope.ruleset.reach[name].isdisjoint((span.name, *VERDICT_NAMES)):
            return self.scope
        if name == VERDICT_RATIO and sign > 0 and self.decision.passed and not self.decision.outcome.lesser:
            return self.scope
        there = self._worst_by((name, sign), partial(_signed_value, name, sign)).scope
        # A scope of its own, because a trace works each extreme out in full, and records hold traces.
        scope = Scope(there.ruleset, there.inputs, there.confirmed_only)
        scope.update({**there, name: there[name]})
        return scope

    def extreme_of_pair(self, pair: PairScope, name: str, sign: int) -> Scope:
        """The scope in which a pair's value is greatest, or least, at any two frequencies of its members' bands.

        `pair` itself takes each figure of a member at its greatest, which is the worst unless the formula divides by
        the figure, subtracts it or compares it. So `pair` stands unless the search finds something worse.
        """
        return _PairSearch(pair, name, sign).extreme()

    def with_every_provision(self) -> "WorstCase":
        return replace(raising(*_across_bands(self.scope.ruleset, [self.inputs], False, True)), anywhere=self.anywhere)


class _PairSearch:
    """In the box of a pair, the inputs of its members are told apart by a prefix."""

    def __init__(self, pair: PairScope, name: str, sign: int) -> None:
        self.pair, self.name, self.sign, self.ruleset = pair, name, sign, pair.ruleset
        members: Mapping[str, Any] = {"first ": pair.first.worst_case, "second ": pair.second.worst_case}
        self.members: Mapping[str, WorstCase] = members

    def extreme(self) -> Scope:
        read, everything = self.ruleset.reach[self.name], reads_verdict(self.ruleset, self.name)
        box = {prefix + name: ends for prefix, each in self.members.items() for name, ends in _roaming(each).items()}
        if not box or not (everything or any(name.partition(" ")[2] in read for name in box)):
            return self.pair
        search = BoxSearch(self._scores, box, {"value": self.sign * self.pair[self.name]})
        proved = search.run(_PAIR_BOXES) or (search.ceiling == math.inf and search.run())
        point = search.peaks.get("no value", search.peaks["value"]).point
        if proved and point is None:
            return self.pair
        there = self._pair([each._at(_own(point, prefix)) if point else each for prefix, each in self.members.items()])
        if not proved and "no value" not in search.peaks:
            if search.ceiling == math.inf:
                raise not_provable(f'"{self.name}" for {self.pair.first.name} with {self.pair.second.name}')
            # Along a ridge the search never closes. The value is then taken at the most that it is proved to be.
            there[self.name] = type(there[self.name])(self.sign * max(search.ceiling, search.peaks["value"].score))
        return there

    def _scores(self, figures: Mapping[str, Any]) -> dict[Any, Any]:
        members = []
        for prefix, each in self.members.items():
            scope = Scope(self.ruleset, each.inputs.at(_own(figures, prefix)), self.pair.confirmed_only)
            decision = each.decision
            if each.anywhere or reads_verdict(self.ruleset, self.name):
                decision = decide(scope, scope.procedure)
            if each.anywhere and not decision.passed:  # the rules give this member no verdict there
                return {}
            members.append(WorstCase(scope.inputs, scope, decision))
        try:
            return {"value": self._pair(members)[self.name] * float(self.sign)}
        except Absent:
            return {"no value": 0.0}

    def _pair(self, members: Sequence[WorstCase]) -> PairScope:
        return PairScope(Member(self.pair.first.name, members[0]), Member(self.pair.second.name, members[1]))


def _roaming(member: WorstCase) -> dict[str, tuple[float, float]]:
    """The ranges over which a member of a pair may lie."""
    given = member.anywhere
    return box_of(member.scope.ruleset, given or member.inputs, given.open_ended if given else ())


def _own(figures: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    return {name.removeprefix(prefix): figure for name, figure in figures.items() if name.startswith(prefix)}


def judge(ruleset: RuleSet, inputs: Inputs, confirmed_only: bool = False) -> WorstCase:
    return raising(*judge_all(ruleset, [inputs], confirmed_only))


def raising(found: WorstCase | RfexemptError) -> WorstCase:
    if isinstance(found, RfexemptError):
        raise found
    return found


def judge_all(
    ruleset: RuleSet, inputs: Sequence[Inputs], confirmed_only: bool = False, named: bool = True
) -> list[WorstCase | RfexemptError]:
    """Each transmitter's verdict, or what stopped it. A band's worst point keeps all its digits unless `named`."""
    found = _across_bands(ruleset, inputs, confirmed_only, named)
    passing = [at for at, each in enumerate(found) if inputs[at].open_ended and passes(each)]
    for positions, rows in gathered(ruleset, [inputs[at] for at in passing], confirmed_only):
        for position in (passing[positions[row]] for row in unproved_rows(rows)):
            try:
                found[position] = _failing_beyond(ruleset, inputs[position], confirmed_only) or found[position]
            except RfexemptError as error:
                found[position] = error
    return found


def passing_bands(ruleset: RuleSet, inputs: Sequence[Inputs], confirmed_only: bool) -> set[int]:
    """The positions of the bands that pass, and have no ">X". This spares working out the figures of each."""
    found = set[int]()
    for positions, rows in gathered(ruleset, inputs, confirmed_only):
        if rows.inputs.span and not rows.inputs.open_ended:
            search = at_worst(rows, badness, named=False)
            found.update(positions[row] for row, rank in zip(search.positions, search.ranks, strict=True) if rank < 1)
    return found


def passes(found: WorstCase | RfexemptError) -> bool:
    return isinstance(found, WorstCase) and found.decision.passed


def named_alike(positions: Sequence[WorstCase | RfexemptError]) -> Sequence[WorstCase | RfexemptError]:
    """One transmitter in each position, with one frequency named as the worst wherever it is as bad as any other.

    A limit that is rounded may be level from 2420 to 2462 MHz in one position, while 2462 MHz is the worst in another.
    """
    bands = {at: each for at, each in enumerate(positions) if isinstance(each, WorstCase) and each.inputs.span}
    named = Counter(each.scope[span.name] for each in bands.values() if (span := each.inputs.span))
    if len(named) < 2:
        return positions
    choices = [{at: same for at, each in bands.items() if (same := each.named_at(frequency))} for frequency in named]
    choices.sort(key=len, reverse=True)
    return [next((choice[at] for choice in choices if at in choice), each) for at, each in enumerate(positions)]


def moved_to(ruleset: RuleSet, inputs: Inputs, point: Point, confirmed_only: bool) -> WorstCase:
    """The transmitter across its band, with its open-ended inputs at a point and no longer open."""
    there = judge(ruleset, inputs.at(point)._replace(open_ended=()), confirmed_only)
    return replace(there, moved=tuple(point))


def _failing_beyond(ruleset: RuleSet, inputs: Inputs, confirmed_only: bool) -> WorstCase | None:
    """The transmitter at a point beyond ">X" where it fails, if there is one."""
    box = box_of(ruleset, inputs, inputs.open_ended)
    worst = worst_failure(lambda own: Scope(ruleset, own, confirmed_only), inputs, box)
    if worst is None:
        return None
    for point in (*listed_points(ruleset, inputs), *plain_forms(ruleset, inputs, worst)):
        if (there := moved_to(ruleset, inputs, point, confirmed_only)).decision.fails(ruleset):
            return there
    # Another part of the band has no verdict there, which would hide the failure.
    there = _at_one_point(ruleset, inputs.at(worst), confirmed_only)
    return replace(there, moved=inputs.open_ended)


def _at_one_point(ruleset: RuleSet, inputs: Inputs, confirmed_only: bool) -> WorstCase:
    scope = Scope(ruleset, inputs, confirmed_only)
    return WorstCase(inputs, scope, decide(scope, ruleset.transmitter))


def _across_bands(
    ruleset: RuleSet, inputs: Sequence[Inputs], confirmed_only: bool, named: bool
) -> list[WorstCase | RfexemptError]:
    searches = _BandSearches(ruleset, inputs, confirmed_only, named)
    found: list[WorstCase | RfexemptError] = []
    for position, each in enumerate(inputs):
        try:
            there = each.changed(each.span.name, searches.worst_point(position, "", badness)) if each.span else each
            scope = Scope(ruleset, there, confirmed_only)
            found.append(WorstCase(each, scope, decide(scope, ruleset.transmitter), _searches=(searches, position)))
        except RfexemptError as error:
            found.append(error)
    return found
