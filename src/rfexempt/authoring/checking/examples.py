"""Running the worked examples in a rule set."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from rfexempt.devices.device_file import entries_from
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs, bind_inputs
from rfexempt.engine.decision import Blocked, Test, try_route
from rfexempt.engine.groups import GroupScope, Member
from rfexempt.engine.results.formula_text import spoken
from rfexempt.engine.results.verdicts import notice_holds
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
    """`met` is whether the rule was met, or None if the example reached no rule.

    It is `inherited` if what it expects was written for a set that this one amends.
    """

    provision: str
    name: str
    place: Place
    faults: tuple[Fault, ...]
    met: bool | None = None
    inherited: bool = False


@dataclass(frozen=True)
class ExampleReport:
    """The last three hold ids of rules: those that no example reached, and those never seen to pass or to fail."""

    results: tuple[ExampleResult, ...]
    unreached: tuple[str, ...]
    never_passing: tuple[str, ...]
    never_failing: tuple[str, ...]

    @property
    def changed(self) -> list[ExampleResult]:
        """The inherited examples that an amendment has outdated."""
        return [each for each in self.results if each.inherited and each.faults]

    @property
    def faults(self) -> list[Fault]:
        if not self.results:
            return [
                Fault(None, "there are no examples, so nothing was tested", 'add "examples" to each rule', "example")
            ]
        return [fault for result in self.results for fault in result.faults]


def run_examples(ruleset: RuleSet) -> ExampleReport:
    results = tuple(_run(ruleset, each, example) for each in ruleset.provisions.values() for example in each.examples)
    seen = {rule.id: {each.met for each in results if each.provision == rule.id} - {None} for rule in ruleset.rules}
    return ExampleReport(
        results,
        tuple(name for name, met in seen.items() if not met),
        tuple(name for name, met in seen.items() if met == {False}),
        tuple(name for name, met in seen.items() if met == {True}),
    )


def _bound(ruleset: RuleSet, given: Map, level: Level, lenient: bool = False) -> Inputs:
    faults: list[Fault] = []
    own = ("transmitters",) if level == Level.GROUP else ("name",)
    inputs = bind_inputs(entries_from(given, own), ruleset, level, "the example", given.place, faults, lenient)
    if faults:
        raise InputError(*faults)
    return inputs


def group_of(ruleset: RuleSet, inputs: Inputs, members: list[Inputs], place: Place) -> GroupScope:
    """A group with one transmitter on each antenna."""
    antennas = {str(n): [Member(str(n), judge(ruleset, each))] for n, each in enumerate(members, 1)}
    return GroupScope(ruleset, inputs, antennas, place, False)


def example_scope(ruleset: RuleSet, provision: Provision, example: Example) -> Scope:
    """Raises RfexemptError."""
    given = example.given
    if provision.level == Level.TRANSMITTER:
        # A name needs only the inputs that it reads: its file may be shared by sets that require different ones.
        return judge(ruleset, _bound(ruleset, given, Level.TRANSMITTER, isinstance(provision, Named))).scope
    rows = given.get("transmitters")
    if not isinstance(rows, Items) or len(rows) < 2 or not all(isinstance(row, Map) for row in rows):
        raise InputError(Fault(given.place, 'an example for a group needs "transmitters", a list of two or more'))
    members = [_bound(ruleset, row, Level.TRANSMITTER) for row in rows]
    group = group_of(ruleset, _bound(ruleset, given, Level.GROUP), members, given.place)
    return group.pairs()[0] if provision.level == Level.PAIR else group


def _run(ruleset: RuleSet, provision: Provision, example: Example) -> ExampleResult:
    subject, met = f'example "{example.name}" of {provision.id}', None
    try:
        found, why = _observe(example_scope(ruleset, provision, example), provision)
        faults = tuple(_faults(subject, example, found, why))
        met = found.get("passed") if isinstance(provision, Rule) else None
    except RfexemptError as error:
        faults = error.faults
    inherited = revision_at(ruleset, example.expect.place) != ruleset.id
    if inherited and faults:
        hint = "the amendment changes this inherited example: restate it or withdraw it"
        faults = tuple(replace(each, hint=hint) for each in faults)
    return ExampleResult(provision.id, example.name, example.place, faults, met, inherited)


def _observe(scope: Scope, provision: Provision) -> tuple[dict[str, Any], str]:
    """What the provision makes of the input. If it does not apply, nothing, and why."""
    ruleset, procedure = scope.ruleset, scope.procedure
    try:
        if isinstance(provision, Named):
            return {"value": scope[provision.id]}, ""
        if isinstance(provision, Conditional):
            if not (notice_holds(scope, provision) if isinstance(provision, Notice) else _holds(provision, scope)):
                return {}, "its condition does not hold"
            declined = {"outcome": provision.outcome.id, "passed": False} if isinstance(provision, OutOfScope) else {}
            return {"applies": True} | declined, ""
        route = next(route for route in procedure.routes if provision in route.rules)
        cases = list(procedure.out_of_scope)
        for requirement in (each for each in procedure.requirements if route in each.routes):
            if not _holds(requirement, scope):
                return {}, f'the requirement "{requirement.key}" does not apply'
            cases += requirement.out_of_scope
        if case := next((case for case in cases if _holds(case, scope)), None):
            return {}, f'the input is out of scope ("{case.id}")'
    except Absent as absent:
        return {}, absent.reason(ruleset)
    attempt = try_route(scope, route)
    if isinstance(attempt, Blocked):
        return {}, attempt.absent.reason(ruleset)
    if not isinstance(attempt, Test) or attempt.rule is not provision:
        return {}, f'"{attempt.rule.id}" applies instead' if attempt else "its condition or its route's does not hold"
    outcome = attempt.rule.if_met if attempt.met else attempt.rule.if_not
    return attempt._asdict() | {"passed": attempt.met, "outcome": outcome.id}, ""


def _holds(provision: Conditional, scope: Scope) -> bool:
    return provision.when is None or bool(run(provision.when, scope))


def _faults(subject: str, example: Example, found: dict[str, Any], why: str) -> Iterator[Fault]:
    if not found:
        if [(key, text.data) for key, text in example.expect.items()] != [("applies", False)]:
            yield Fault(example.given.place, f"{subject}: it does not apply, because {why}", code="example")
        return
    found = found | {"applies": True}
    if wrong := {key: text for key, text in example.expect.items() if not _agrees(text, found.get(key))}:
        expected = ", ".join(f"{key}: {text}" for key, text in wrong.items())
        given = ", ".join(
            f"{key}: {spoken(found[key], 8)}" if found.get(key) is not None else f"no {key}" for key in wrong
        )
        message = f"{subject} expects {expected}, but the rules give {given}"
        hint = "correct the rule, or work the example out again"
        yield Fault(next(iter(wrong.values())).place, message, hint, "example")


def _agrees(written: Text, actual: object) -> bool:
    """A figure agrees if it is within half of the last digit written."""
    if isinstance(actual, float) and isinstance(written.data, float):
        return at_most(abs(actual - written.data), 0.5 * 10.0 ** int(Decimal(written).as_tuple().exponent))
    return type(actual) is type(written.data) and actual == written.data
