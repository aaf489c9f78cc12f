"""Running the worked examples in a rule set."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rfexempt.devices.device_file import entries_from
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs, bind_inputs
from rfexempt.engine.decision import Blocked, Test, try_route
from rfexempt.engine.groups import GroupScope, Member
from rfexempt.engine.judging import judge
from rfexempt.engine.scope import Scope
from rfexempt.engine.trace import spoken
from rfexempt.language.evaluator import run
from rfexempt.language.numbers import at_most
from rfexempt.language.yaml_nodes import Items, Map, Text
from rfexempt.rulesets.model import Conditional, Example, Level, Named, OutOfScope, Provision, Rule, RuleSet
from rfexempt.support.errors import Fault, InputError, Place, RfexemptError


@dataclass(frozen=True)
class ExampleResult:
    """`met` is whether the rule was met, or None if the example reached no rule."""

    provision: str
    name: str
    place: Place
    faults: tuple[Fault, ...]
    met: bool | None = None


@dataclass(frozen=True)
class ExampleReport:
    """The last three hold ids of rules: those that no example reached, and those never seen to pass or to fail."""

    results: tuple[ExampleResult, ...]
    unreached: tuple[str, ...]
    never_passing: tuple[str, ...]
    never_failing: tuple[str, ...]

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


def _bound(ruleset: RuleSet, given: Map, level: Level) -> Inputs:
    faults: list[Fault] = []
    own = ("transmitters",) if level == Level.GROUP else ("name",)
    inputs = bind_inputs(entries_from(given, own), ruleset, level, "the example", given.place, faults)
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
        return judge(ruleset, _bound(ruleset, given, Level.TRANSMITTER)).scope
    rows = given.get("transmitters")
    if not isinstance(rows, Items) or len(rows) < 2 or not all(isinstance(row, Map) for row in rows):
        raise InputError(Fault(given.place, 'an example for a group needs "transmitters", a list of two or more'))
    members = [_bound(ruleset, row, Level.TRANSMITTER) for row in rows]
    group = group_of(ruleset, _bound(ruleset, given, Level.GROUP), members, given.place)
    return group.pairs()[0] if provision.level == Level.PAIR else group


def _run(ruleset: RuleSet, provision: Provision, example: Example) -> ExampleResult:
    try:
        found, why = _observe(example_scope(ruleset, provision, example), provision)
    except RfexemptError as error:
        return ExampleResult(provision.id, example.name, example.place, error.faults)
    met = found.get("passed") if isinstance(provision, Rule) else None
    return ExampleResult(provision.id, example.name, example.place, tuple(_faults(provision, example, found, why)), met)


def _observe(scope: Scope, provision: Provision) -> tuple[dict[str, Any], str]:
    """What the provision makes of the input. If it does not apply, nothing, and why."""
    ruleset = scope.ruleset
    procedure = ruleset.transmitter if provision.level == Level.TRANSMITTER else ruleset.group
    try:
        if isinstance(provision, Named):
            return {"value": scope[provision.id]}, ""
        if isinstance(provision, Conditional):
            if provision.when and not run(provision.when, scope):
                return {}, "its condition does not hold"
            declined = {"outcome": ruleset.uncovered.id, "passed": False}
            return {"applies": True} | (declined if isinstance(provision, OutOfScope) else {}), ""
        if case := next((case for case in procedure.out_of_scope if case.when and run(case.when, scope)), None):
            return {}, f'the input is out of scope ("{case.id}")'
    except Absent as absent:
        return {}, absent.reason(ruleset)
    attempt = try_route(scope, next(route for route in procedure.routes if provision in route.rules))
    if isinstance(attempt, Blocked):
        return {}, attempt.absent.reason(ruleset)
    if not isinstance(attempt, Test) or attempt.rule is not provision:
        return {}, f'"{attempt.rule.id}" applies instead' if attempt else "its condition or its route's does not hold"
    outcome = attempt.rule.if_met if attempt.met else attempt.rule.if_not
    return attempt._asdict() | {"passed": attempt.met, "outcome": outcome.id}, ""


def _faults(provision: Provision, example: Example, found: dict[str, Any], why: str) -> Iterator[Fault]:
    subject = f'example "{example.name}" of {provision.id}'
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
