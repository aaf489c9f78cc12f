"""What a change of the rules does: by how much each rule's allowance moves, and which inputs get another verdict."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from rfexempt.authoring.checking.probes import Values, as_typed, described, group_probes, transmitter_probes
from rfexempt.authoring.comparing.changes import Change, changes_between, summary_of
from rfexempt.engine.binding import Inputs
from rfexempt.engine.checks.examples import group_of
from rfexempt.engine.decision import Decision, Test, decide
from rfexempt.engine.scope import Scope
from rfexempt.language.numbers import plain, trim
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import RuleError

_MOST_FLIPS = 12
_MOST_TRIES = 10  # for each pair of rules, at finding an input that lies between their limits
_NUDGES_DB = (0, -0.05, 0.05, -0.15, 0.15, -0.3, 0.3)  # to step over a rounding


@dataclass(frozen=True)
class Flip:
    """An input that passes under one rule set only. `inputs` is empty for a group, which `subject` describes."""

    subject: str
    inputs: dict[str, str]
    before: str
    after: str
    passes_now: bool


@dataclass(frozen=True)
class Difference:
    """`summary` says in a few sentences what changed, and `effects` which rules allow more or less for it."""

    summary: tuple[str, ...]
    effects: tuple[str, ...]
    changes: tuple[Change, ...]
    flips: tuple[Flip, ...]


def diff_rulesets(old: RuleSet, new: RuleSet) -> Difference:
    changes, trials = changes_between(old, new), _Trials(old, new)
    if any(each.can_change_a_verdict for each in changes):
        # An input that only one of the sets has is varied only in that set's probes.
        if new.inputs.keys() - old.inputs.keys():
            trials.run(new, old)
        if old.inputs.keys() - new.inputs.keys() or new.inputs.keys() <= old.inputs.keys():
            trials.run(old, new)
    flips = _most_telling_first(list(trials.flips.values()))
    return Difference(tuple(summary_of(changes, new)), tuple(trials.effects()), changes, tuple(flips[:_MOST_FLIPS]))


def _most_telling_first(flips: list[Flip]) -> list[Flip]:
    """New passes lead. Each clause that now decides comes once before any comes twice, and a changed clause first."""

    def rank(flip: Flip) -> tuple[bool, int, bool]:
        repeats = sum(each.after == flip.after for each in flips[: flips.index(flip)])
        is_same_clause = flip.before.partition(" by ")[2] == flip.after.partition(" by ")[2]
        return not flip.passes_now, repeats, is_same_clause

    return sorted(flips, key=rank)


def carried(values: Values, source: RuleSet, target: RuleSet) -> Inputs:
    """The same inputs under the other rule set's names and units."""
    found: Values = {}
    for key, spec in target.inputs.items():
        if (own := source.inputs.get(key)) and (value := values.get(own.id)) is not None:
            found[spec.id] = own.measure.convert(value, spec.measure) if isinstance(value, float) else value
    return Inputs(found)


def _tests(decision: Decision) -> list[Test]:
    attempts = (attempt for each in (decision, *decision.mandatory) for attempt in each.attempts)
    return [each for each in attempts if isinstance(each, Test) and each.ratio]


def _tightest(decision: Decision) -> Test | None:
    """The test that would be the first to fail if the figures rose: the deciding one, or a mandatory one."""
    tests = [each.test for each in (decision, *decision.mandatory) if each.test and (each.test.ratio or 0) > 0]
    return max(tests, key=lambda test: test.closeness, default=None)


class _Trials:
    """Judges probes under both rule sets. `factors` has, for each rule, how many times as much it now allows."""

    def __init__(self, old: RuleSet, new: RuleSet) -> None:
        self.old, self.new = old, new
        self.flips: dict[tuple[str, str], Flip] = {}
        self.factors: dict[str, list[float]] = {}
        self.tries: dict[tuple[str, str], int] = {}

    def run(self, first: RuleSet, second: RuleSet) -> None:
        """The probes are written in the inputs of `first`. `rules check` reports an input on which a set fails."""
        probes = transmitter_probes(first, second)
        for values in probes:
            with suppress(RuleError, ValueError):
                for scaled in self._between_limits(first, values, *self._transmitter(first, second, values)):
                    self._transmitter(first, second, scaled)
        for group in group_probes(first, probes) if first.group.rules and second.group.rules else ():
            with suppress(RuleError, ValueError):
                members = [carried(dict(each.worst_case.inputs.values), first, second) for each in group.members()]
                other = group_of(second, carried(dict(group.inputs.values), first, second), members, group.place)
                if all(member.worst_case.decision.passed for each in (group, other) for member in each.members()):
                    self._compare(group, other)

    def _transmitter(self, first: RuleSet, second: RuleSet, values: Values) -> tuple[Decision, Decision]:
        return self._compare(Scope(first, Inputs(values)), Scope(second, carried(values, first, second)))

    def _compare(self, scope: Scope, other: Scope) -> tuple[Decision, Decision]:
        ordered = (scope, other) if scope.ruleset is self.old else (other, scope)
        before, after = (decide(each, each.procedure) for each in ordered)
        ratios = {test.rule.id: test.closeness for test in _tests(before)}
        for test in (each for each in _tests(after) if each.rule.id in ratios):
            self.factors.setdefault(test.rule.id, []).append(ratios[test.rule.id] / test.closeness)
        if before.passed != after.passed and not before.needs and not after.needs:
            was, now = (x.outcome.label + (f" by {x.test.rule.clause}" if x.test else "") for x in (before, after))
            if (was, now) not in self.flips:
                inputs = as_typed(scope.ruleset, dict(scope.inputs.values)) if type(scope) is Scope else {}
                self.flips[was, now] = Flip(described(scope), inputs, was, now, after.passed)
        return before, after

    def _between_limits(self, ruleset: RuleSet, values: Values, before: Decision, after: Decision) -> Iterator[Values]:
        """The probe with one number scaled so that its figure would lie between the two rule sets' limits."""
        one, other = _tightest(before), _tightest(after)
        if one is None or other is None or one.ratio == other.ratio:
            return
        rules = (one.rule.id, other.rule.id)
        self.tries[rules] = self.tries.get(rules, 0) + 1
        decibels = -5 * math.log10(one.closeness * other.closeness)
        for spec in ruleset.transmitter.inputs.values() if self.tries[rules] <= _MOST_TRIES else ():
            if isinstance(value := values.get(spec.id), float) and spec.default is None and not spec.band:
                scaled = (trim(spec.measure.raised(value, decibels + nudge), 3) for nudge in _NUDGES_DB)
                yield from (values | {spec.id: x} for x in scaled if spec.at_most is None or x <= spec.at_most)

    def effects(self) -> list[str]:
        """A sentence for each new rule, and one for the rules that moved alike. Those that allow more come first."""
        moved: dict[str, dict[str, None]] = {}
        for rule in self.new.rules:
            if words := _how_much(self.factors.get(rule.id, [1.0])):
                moved.setdefault(words, {})[rule.clause or rule.id] = None
        sentences = list(self._new_rules()) if self.factors else []  # of sets with no rule in common, all are new
        sentences += [f"{'; '.join(each)} allow{'s' * (len(each) == 1)} {words}" for words, each in moved.items()]
        return sorted(sentences, key=lambda sentence: "MORE" not in sentence)

    def _new_rules(self) -> Iterator[str]:
        old_requirements = {route.requirement for route in (*self.old.transmitter.routes, *self.old.group.routes)}
        routes = (*self.new.transmitter.routes, *self.new.group.routes)
        alternatives = {rule for route in routes if route.requirement in old_requirements for rule in route.rules}
        for rule in (each for each in self.new.rules if each.id not in self.old.provisions):
            if rule.mandatory:
                yield f"The new rule {rule.id} is mandatory, so it can only take passes away"
            elif rule in alternatives:
                yield f"The new rule {rule.id} is one more way to pass"


def _how_much(factors: list[float]) -> str:
    low, high = (trim(100 * (trim(each, 9) - 1), 2) for each in (min(factors), max(factors)))
    parts = [f"{plain(high)} % MORE"] * (high > 0) + [f"{plain(-low)} % less"] * (low < 0)
    return " and ".join(f"{'up to ' * (low != high)}{each}" for each in parts)
