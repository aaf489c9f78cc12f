"""Every fault of a rule set: those that stop it from loading, and those that it can have although it loads."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from rfexempt.authoring.checking.cells import cell_faults
from rfexempt.authoring.checking.gaps import Gaps
from rfexempt.authoring.checking.probes import described, example_probes, group_probes, transmitter_probes
from rfexempt.authoring.checking.units import unit_faults
from rfexempt.engine.absent import Absent
from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Blocked, Decision, decide, try_route
from rfexempt.engine.scope import Scope
from rfexempt.engine.search.written_figures import used_names
from rfexempt.language.evaluator import run
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.building.ruleset import Draft, build_draft
from rfexempt.rulesets.chain import own_names
from rfexempt.rulesets.model import (
    VERDICT_NAMES,
    Grid,
    Level,
    Notice,
    OutOfScope,
    Procedure,
    Requirement,
    Route,
    Rule,
    RuleSet,
)
from rfexempt.rulesets.provenance import content_of, is_amendment
from rfexempt.support.errors import Fault, RuleError, Source, in_file_order


class Checked(NamedTuple):
    """Unless the check is `complete`, some of the faults kept others from being sought."""

    faults: list[Fault]
    loads: bool
    complete: bool


def check_files(ruleset_id: str, files: Sequence[Source]) -> Checked:
    try:
        draft = build_draft(ruleset_id, files)
    except RuleError as error:
        return Checked(list(error.faults), False, False)
    ruleset, loads = draft.ruleset, not draft.faults
    own = own_names(files)  # the author cannot change what is included or inherited
    faults = [*draft.faults, *_unused(draft, own), *unit_faults(ruleset), *(_lapsed(ruleset, own) if loads else ())]
    if draft.runs:
        faults += _cells(ruleset)
        probes = transmitter_probes(ruleset)
        scopes = (Scope(ruleset, Inputs(values)) for values in probes)
        faults += _coverage(chain(scopes, example_probes(ruleset, Level.TRANSMITTER)), ruleset.transmitter, own)
        if ruleset.group.routes:
            # A faulty rule passes no member, so a group's rule may only seem out of reach.
            found = _coverage(group_probes(ruleset, probes), ruleset.group, own)
            faults += [each for each in found if loads or each.code != "unreachable"]
    return Checked(in_file_order(dict.fromkeys(faults)), loads, draft.runs)


def _is_broken(ruleset: RuleSet, name: str) -> bool:
    told = (each for requirement in ruleset.transmitter.requirements for each in requirement.names)
    return name not in ruleset.provisions and name not in (*VERDICT_NAMES, *told)


def _rests_on_broken(ruleset: RuleSet, formula: Formula | None) -> bool:
    uses = formula.uses if formula else ()
    return any(_is_broken(ruleset, name) for use in uses for name in ruleset.reach[use.name])


def _unused(draft: Draft, own: set[str]) -> Iterator[Fault]:
    ruleset = draft.ruleset
    grids = [each for each in ruleset.names.values() if isinstance(each, Grid)]
    used = used_names(ruleset) | {rule.table for rule in ruleset.rules} | draft.mentioned
    used |= {use.name for grid in grids for formula in grid.cell_formulas() for use in formula.uses}
    used |= {each.for_rules_using for each in ruleset.provisions.values() if isinstance(each, Notice)}
    hints = " ".join(fault.hint for fault in draft.faults)  # a misspelt use is one fault, not two
    for name, named in ruleset.names.items():
        if name not in used and f'"{name}"' not in hints and named.place.source.name in own:
            yield Fault(named.place, f'"{name}" is never used', "use it in a formula, or remove it", "unused")


def _lapsed(ruleset: RuleSet, own: set[str]) -> Iterator[Fault]:
    for entry in content_of(ruleset.files).ledger.stale if is_amendment(ruleset) else ():
        if entry.place.source.name in own:
            message = f'"{entry["provision"]}" has changed since {entry["by"]} confirmed it, so this no longer counts'
            yield Fault(entry["provision"].place, message, "delete this entry, and confirm it again", "lapsed")


def _cells(ruleset: RuleSet) -> Iterator[Fault]:
    for grid in (each for each in ruleset.names.values() if isinstance(each, Grid)):
        if not any(_rests_on_broken(ruleset, each) for each in (*grid.formulas(), *grid.cell_formulas())):
            yield from cell_faults(ruleset, grid)


def _coverage(scopes: Iterable[Scope], procedure: Procedure, own: set[str]) -> list[Fault]:
    failures: dict[object, Fault] = {}
    gaps: dict[Requirement | None, Gaps] = {each: Gaps(procedure, each) for each in (None, *procedure.requirements)}
    reached: set[str] = set()
    declined: list[tuple[Scope, OutOfScope]] = []
    for scope in scopes:
        ruleset = scope.ruleset
        try:
            decision = decide(scope, procedure)
            parts = decision.parts or (decision,)
            declined += [(scope, part.out_of_scope) for part in parts if part.out_of_scope]
            for route in (route for part in parts for route in _open_routes(procedure, part)):
                attempt = try_route(scope, route)
                if isinstance(attempt, Blocked):
                    reached.add(attempt.provision.id)
                    if _rests_on_broken(ruleset, getattr(attempt.provision, "when", None)):
                        reached.update(rule.id for rule in route.rules)  # there is no telling
                elif attempt:
                    reached.add(attempt.rule.id)
        except RuleError as error:
            fault = error.faults[0]
            places = (fault.place, *(each.place for each in fault.related))
            if places not in failures:
                message = fault.message if fault.code == "overlap" else f"{fault.message}, for {described(scope)}"
                failures[places] = replace(fault, message=message)
                rules = (rule for route in procedure.routes for rule in route.rules)
                reached |= {r.id for r in rules if r.place in places or any(f.place in places for f in r.formulas())}
            continue
        for part in parts:
            blocked = [each for each in part.attempts if isinstance(each, Blocked)]
            is_explained = any(each.closed or _is_broken(ruleset, each.absent.name) for each in blocked)
            if not (part.test or part.out_of_scope or part.needs or is_explained):
                gaps[part.requirement].note(scope)
    unreachable = [
        _unreachable(route, rule, declined)
        for route in procedure.routes
        for rule in route.rules
        if rule.id not in reached
    ]
    return [*failures.values(), *(fault for each in gaps.values() for fault in each.faults(own)), *unreachable]


def _unreachable(route: Route, rule: Rule, declined: list[tuple[Scope, OutOfScope]]) -> Fault:
    hint = 'look at its "when", at its route\'s, and at "out_of_scope"'
    for scope, case in declined:
        with suppress(Absent, RuleError):
            if all(run(each, scope) for each in (route.when, rule.when) if each):
                hint = f'"{case.id}" under "out_of_scope" takes them first, at {case.place.file_and_line}'
                break
    return Fault((rule.when or rule).place, f'no input reaches the rule "{rule.id}"', hint, "unreachable")


def _open_routes(procedure: Procedure, part: Decision) -> Sequence[Route]:
    if part.out_of_scope or (procedure.requirements and not part.requirement):
        return ()
    return (part.requirement or procedure).routes
