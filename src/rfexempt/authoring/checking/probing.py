"""The faults that show when a rule set judges the probes: gaps, overlaps, unreachable rules and failing formulas."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from rfexempt.authoring.checking.gaps import Gaps
from rfexempt.authoring.checking.probes import described, example_probes, group_probes, transmitter_probes
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.checks.conditions import impossible_conditions
from rfexempt.engine.checks.tables import band_gaps
from rfexempt.engine.decision import Blocked, Decision, decide, try_route
from rfexempt.engine.scope import Scope
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.model import VERDICT_NAMES, BandTable, Level, OutOfScope, Procedure, Route, Rule, RuleSet
from rfexempt.support.errors import Fault, RuleError


def probing_faults(ruleset: RuleSet, loads: bool = True) -> list[Fault]:
    probes = transmitter_probes(ruleset)
    scopes = chain((Scope(ruleset, Inputs(values)) for values in probes), example_probes(ruleset, Level.TRANSMITTER))
    faults = _Coverage(ruleset, ruleset.transmitter).faults(scopes)
    if ruleset.group.rules:
        # A faulty rule passes no member, so a group's rule may only seem out of reach. A mandatory rule may put one out
        # of reach on purpose, since only members that pass alone form a group.
        found = _Coverage(ruleset, ruleset.group).faults(group_probes(ruleset, probes))
        is_certain = loads and not ruleset.transmitter.mandatory
        faults += [each for each in found if is_certain or each.code != "unreachable"]
    return faults


def _is_broken(ruleset: RuleSet, name: str) -> bool:
    """Whether a name stands for a formula that is at fault, in a set that was built round its faults."""
    of_requirements = (each for requirement in ruleset.transmitter.requirements for each in requirement.names)
    return name not in ruleset.provisions and name not in (*VERDICT_NAMES, *of_requirements)


def rests_on_broken(ruleset: RuleSet, formula: Formula | None) -> bool:
    uses = formula.uses if formula else ()
    return any(_is_broken(ruleset, name) for use in uses for name in ruleset.reach[use.name])


class _Coverage:
    """Judges the probes of transmitters or of groups, and notes which rules they reach and which of them none does."""

    def __init__(self, ruleset: RuleSet, procedure: Procedure) -> None:
        self.ruleset, self.procedure = ruleset, procedure
        self.errors: dict[object, Fault] = {}
        self.gaps = {each: Gaps(ruleset, procedure, each) for each in (None, *procedure.requirements)}
        self.declined: list[tuple[Scope, OutOfScope]] = []
        # What the checks without probing have reported is not reported again.
        self.reached = set(impossible_conditions(ruleset))
        self.reached |= {rule.id for route in procedure.routes if route.id in self.reached for rule in route.rules}
        tables = (each for each in ruleset.names.values() if isinstance(each, BandTable))
        self.tables_with_gaps = {each.id for each in tables if any(band_gaps(ruleset, each))}

    def faults(self, scopes: Iterable[Scope]) -> list[Fault]:
        for scope in scopes:
            try:
                decision = decide(scope, self.procedure)
                self._note_reached(scope, decision)
            except RuleError as error:
                self._note_error(scope, error.faults[0])
            else:
                self._note_gaps(scope, decision)
        gaps = (fault for each in self.gaps.values() for fault in each.faults())
        return [*self.errors.values(), *gaps, *self._unreachable()]

    def _note_reached(self, scope: Scope, decision: Decision) -> None:
        """Each route is tried, also those after the one that gave the verdict. Raises RuleError."""
        for each in decision.mandatory:
            attempt = each.attempts[0]
            self.reached.add(attempt.provision.id if isinstance(attempt, Blocked) else attempt.rule.id)
        for part in decision.parts or (decision,):
            if part.out_of_scope:
                self.declined.append((scope, part.out_of_scope))
            for route in self._open_routes(part):
                if isinstance(found := try_route(scope, route), Blocked):
                    self.reached.add(found.provision.id)
                    if rests_on_broken(self.ruleset, getattr(found.provision, "when", None)):
                        self.reached.update(rule.id for rule in route.rules)  # there is no telling
                elif found:
                    self.reached.add(found.rule.id)

    def _open_routes(self, part: Decision) -> Sequence[Route]:
        if part.out_of_scope or (self.procedure.requirements and not part.requirement):
            return ()
        return (part.requirement or self.procedure).routes

    def _note_error(self, scope: Scope, fault: Fault) -> None:
        places = (fault.place, *(each.place for each in fault.related))
        if places not in self.errors:
            message = fault.message if fault.code == "overlap" else f"{fault.message}, for {described(scope)}"
            self.errors[places] = replace(fault, message=message)
            for rule in self.procedure.rules:
                if rule.place in places or any(each.place in places for each in rule.formulas()):
                    self.reached.add(rule.id)

    def _note_gaps(self, scope: Scope, decision: Decision) -> None:
        for part in (*(decision.parts or (decision,)), *decision.mandatory):
            if part.test or part.out_of_scope or part.needs:
                continue
            blocked = [each for each in part.attempts if isinstance(each, Blocked)]
            if not any(map(self._is_explained, blocked)):
                self.gaps[part.requirement].note(scope, blocked)

    def _is_explained(self, blocked: Blocked) -> bool:
        name = blocked.absent.name
        return bool(blocked.closed) or _is_broken(self.ruleset, name) or name in self.tables_with_gaps

    def _unreachable(self) -> Iterator[Fault]:
        for rule in (each for each in self.procedure.rules if each.id not in self.reached):
            hint = 'look at its "when", at its route\'s, and at "out_of_scope"'
            if case := self._case_that_hides(rule):
                hint = f'"{case.id}" under "out_of_scope" takes them first, at {case.place.file_and_line}'
            yield Fault((rule.when or rule).place, f'no input reaches the rule "{rule.id}"', hint, "unreachable")

    def _case_that_hides(self, rule: Rule) -> OutOfScope | None:
        conditions = [rule.when, *(route.when for route in self.procedure.routes if rule in route.rules)]
        for scope, case in self.declined:
            with suppress(Absent, RuleError):
                if all(run(each, scope) for each in conditions if each):
                    return case
        return None
