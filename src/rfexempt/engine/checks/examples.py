"""Running the worked examples of a rule set."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs, bind_inputs
from rfexempt.engine.decision import Blocked, Test, try_mandatory, try_route
from rfexempt.engine.device import entries_from
from rfexempt.engine.groups import GroupScope, Member
from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.verdict_fields import notice_holds
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.worst_case import judge
from rfexempt.language.evaluator import run
from rfexempt.language.numbers import at_most
from rfexempt.language.yaml_nodes import Items, Map, Text
from rfexempt.rulesets.model import Conditional, Example, Level, Named, Notice, OutOfScope, Provision, Rule, RuleSet
from rfexempt.rulesets.provenance import revision_at
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError


@dataclass(frozen=True)
class ExampleResult:
    """`found` is what the rules give, under the keys of `expect`. It is empty if the example could not be run.

    The example is `inherited` if its figures were written for a set that this one amends, or were accepted.
    """

    provision: str
    example: Example
    found: Mapping[str, Any]
    faults: tuple[Fault, ...]
    inherited: bool

    @property
    def name(self) -> str:
        return self.example.name


@dataclass(frozen=True)
class ExampleReport:
    """The last three fields hold ids of rules: those that no example reaches, passes, or fails."""

    results: tuple[ExampleResult, ...]
    unreached: tuple[str, ...]
    never_passing: tuple[str, ...]
    never_failing: tuple[str, ...]

    @property
    def failed(self) -> list[ExampleResult]:
        return [each for each in self.results if each.faults]

    @property
    def faults(self) -> list[Fault]:
        if not self.results:
            return [
                Fault(None, "there are no examples, so nothing was tested", 'add "examples" to each rule', "example")
            ]
        return list(dict.fromkeys(fault for result in self.results for fault in result.faults))


def run_examples(ruleset: RuleSet) -> ExampleReport:
    results = tuple(_run(ruleset, each, example) for each in ruleset.provisions.values() for example in each.examples)
    seen = {
        rule.id: {each.found.get("passed") for each in results if each.provision == rule.id} - {None}
        for rule in ruleset.rules
    }
    always_met = {rule.id for rule in ruleset.rules if rule.met_when and not rule.met_when.uses}
    return ExampleReport(
        results,
        tuple(name for name, met in seen.items() if not met),
        tuple(name for name, met in seen.items() if met == {False}),
        tuple(name for name, met in seen.items() if met == {True} and name not in always_met),
    )


class Given(NamedTuple):
    """The inputs of an example. Only an example for a group or a pair has `members`."""

    level: Level
    inputs: Inputs
    members: list[Inputs]
    place: Place

    def scope(self, ruleset: RuleSet) -> Scope:
        """Raises RfexemptError."""
        if self.level == Level.TRANSMITTER:
            return judge(ruleset, self.inputs).scope
        group = group_of(ruleset, self.inputs, self.members, self.place)
        return group.pairs()[0] if self.level == Level.PAIR else group


def group_of(ruleset: RuleSet, inputs: Inputs, members: list[Inputs], place: Place) -> GroupScope:
    """A group with one transmitter on each antenna."""
    antennas = {str(n): [Member(str(n), judge(ruleset, each))] for n, each in enumerate(members, 1)}
    return GroupScope(ruleset, inputs, antennas, place, False)


def read_given(ruleset: RuleSet, provision: Provision, example: Example) -> Given:
    """Raises InputError."""
    given = example.given
    if provision.level == Level.TRANSMITTER:
        # A name needs only the inputs that it reads: its file may be shared by sets that require different ones.
        inputs = _bound(ruleset, given, Level.TRANSMITTER, lenient=isinstance(provision, Named))
        return Given(provision.level, inputs, [], given.place)
    rows = given.get("transmitters")
    if not isinstance(rows, Items) or len(rows) < 2 or not all(isinstance(row, Map) for row in rows):
        raise InputError(Fault(given.place, 'an example for a group needs "transmitters", a list of two or more'))
    members = [_bound(ruleset, row, Level.TRANSMITTER) for row in rows]
    return Given(provision.level, _bound(ruleset, given, Level.GROUP), members, given.place)


def _bound(ruleset: RuleSet, given: Map, level: Level, lenient: bool = False) -> Inputs:
    faults: list[Fault] = []
    own = ("transmitters",) if level == Level.GROUP else ("name",)
    inputs = bind_inputs(entries_from(given, own), ruleset, level, "the example", given.place, faults, lenient)
    if faults:
        raise InputError(*faults)
    return inputs


class Observed(NamedTuple):
    """What a provision makes of an input, under the keys of `expect`. `why_not` says why it does not apply."""

    found: Mapping[str, Any]
    why_not: str = ""

    def wrong_keys(self, example: Example) -> list[str]:
        return [key for key, text in example.expect.items() if not agrees(text, self.found.get(key))]


def _does_not_apply(why: str) -> Observed:
    return Observed({"applies": False}, why)


def observe(scope: Scope, provision: Provision) -> Observed:
    """Raises RuleError."""
    try:
        if isinstance(provision, Rule):
            return _observe_rule(scope, provision)
        if not isinstance(provision, Conditional):
            return Observed({"applies": True, "value": scope[provision.id]})
        if not (notice_holds(scope, provision) if isinstance(provision, Notice) else _holds(provision, scope)):
            return _does_not_apply("its condition does not hold")
    except Absent as absent:
        return _does_not_apply(absent.reason(scope.ruleset))
    declined = {"outcome": provision.outcome.id, "passed": False} if isinstance(provision, OutOfScope) else {}
    return Observed({"applies": True} | declined)


def _observe_rule(scope: Scope, rule: Rule) -> Observed:
    """Raises Absent."""
    procedure = scope.procedure
    route = next((each for each in procedure.routes if rule in each.rules), None)
    cases = list(procedure.out_of_scope)
    for requirement in (each for each in procedure.requirements if route in each.routes):
        if not _holds(requirement, scope):
            return _does_not_apply(f'the requirement "{requirement.key}" does not apply')
        cases += requirement.out_of_scope
    if case := next((case for case in cases if _holds(case, scope)), None):
        return _does_not_apply(f'the input is out of scope ("{case.id}")')
    attempt: Test | Blocked | None
    if route:
        attempt = try_route(scope, route)
    else:
        attempt = decision.attempts[0] if (decision := try_mandatory(scope, rule)) else None
    if isinstance(attempt, Blocked):
        raise attempt.absent
    if attempt is None:
        return _does_not_apply("its condition or its route's does not hold" if route else "its condition does not hold")
    if attempt.rule is not rule:
        return _does_not_apply(f'"{attempt.rule.id}" applies instead')
    figures = {} if rule.met_when else {key: getattr(attempt, key) for key in ("value", "unrounded", "limit", "ratio")}
    outcome = rule.if_met if attempt.met else rule.if_not
    return Observed({"applies": True, "passed": attempt.met, "outcome": outcome.id} | figures)


def _holds(provision: Conditional, scope: Scope) -> bool:
    return provision.when is None or bool(run(provision.when, scope))


def agrees(written: Text, actual: object) -> bool:
    """A figure agrees if it is within half of the last digit written."""
    if isinstance(actual, float) and isinstance(written.data, float):
        return at_most(abs(actual - written.data), 0.5 * 10.0 ** int(Decimal(written).as_tuple().exponent))
    return type(actual) is type(written.data) and actual == written.data


def _run(ruleset: RuleSet, provision: Provision, example: Example) -> ExampleResult:
    inherited = example.accepted or revision_at(ruleset, example.expect.place) != ruleset.id
    try:
        observed = observe(read_given(ruleset, provision, example).scope(ruleset), provision)
    except RfexemptError as error:
        return ExampleResult(provision.id, example, {}, error.faults, inherited)
    faults = (_fault(provision, example, observed, inherited),) if observed.wrong_keys(example) else ()
    return ExampleResult(provision.id, example, observed.found, faults, inherited)


def _fault(provision: Provision, example: Example, observed: Observed, inherited: bool) -> Fault:
    subject, wrong = f'example "{example.name}" of {provision.id}', observed.wrong_keys(example)
    hint = "correct the rule, or work the example out again"
    if inherited:
        hint = "the amendment changes this inherited example: accept it, restate it or withdraw it"
    if observed.why_not:
        return Fault(example.given.place, f"{subject}: it does not apply, because {observed.why_not}", hint, "example")
    expected = ", ".join(f"{key}: {example.expect[key]}" for key in wrong)
    found = {key: observed.found.get(key) for key in wrong}
    given = ", ".join(f"no {key}" if value is None else f"{key}: {spoken(value, 8)}" for key, value in found.items())
    message = f"{subject} expects {expected}, but the rules give {given}"
    return Fault(example.expect[wrong[0]].place, message, hint, "example")
