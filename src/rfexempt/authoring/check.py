"""Every fault of a rule set: those that stop it from loading, and those that it can have although it loads."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from rfexempt.authoring.cells import cell_faults
from rfexempt.authoring.gaps import Gaps
from rfexempt.authoring.probes import described, example_probes, group_probes, transmitter_probes
from rfexempt.authoring.units import unit_faults
from rfexempt.engine.binding import Inputs
from rfexempt.engine.decision import Blocked, decide, try_route
from rfexempt.engine.scope import Scope
from rfexempt.engine.search import used_names
from rfexempt.language.formulas import Formula
from rfexempt.rulesets.build import Draft, build_draft
from rfexempt.rulesets.model import VERDICT_NAMES, Grid, Level, Procedure, RuleSet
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
    faults = [*draft.faults, *_unused(draft), *unit_faults(ruleset)]
    if draft.runs:
        faults += _cells(ruleset)
        probes = transmitter_probes(ruleset)
        scopes = (Scope(ruleset, Inputs(values)) for values in probes)
        faults += _coverage(chain(scopes, example_probes(ruleset, Level.TRANSMITTER)), ruleset.transmitter)
        if ruleset.group.routes:
            # A faulty rule passes no member, so a group's rule may only seem out of reach.
            found = _coverage(group_probes(ruleset, probes), ruleset.group)
            faults += [each for each in found if loads or each.code != "unreachable"]
    return Checked(in_file_order(dict.fromkeys(faults)), loads, draft.runs)


def _is_broken(ruleset: RuleSet, name: str) -> bool:
    return name not in ruleset.provisions and name not in VERDICT_NAMES


def _rests_on_broken(ruleset: RuleSet, formula: Formula | None) -> bool:
    uses = formula.uses if formula else ()
    return any(_is_broken(ruleset, name) for use in uses for name in ruleset.reach[use.name])


def _unused(draft: Draft) -> Iterator[Fault]:
    ruleset = draft.ruleset
    grids = [each for each in ruleset.names.values() if isinstance(each, Grid)]
    used = used_names(ruleset) | {rule.table for rule in ruleset.rules} | draft.mentioned
    used |= {use.name for grid in grids for formula in grid.cell_formulas() for use in formula.uses}
    hints = " ".join(fault.hint for fault in draft.faults)  # a misspelt use is one fault, not two
    for name, named in ruleset.names.items():
        if name not in used and f'"{name}"' not in hints:
            yield Fault(named.place, f'"{name}" is never used', "use it in a formula, or remove it", "unused")


def _cells(ruleset: RuleSet) -> Iterator[Fault]:
    for grid in (each for each in ruleset.names.values() if isinstance(each, Grid)):
        if not any(_rests_on_broken(ruleset, each) for each in (*grid.formulas(), *grid.cell_formulas())):
            yield from cell_faults(ruleset, grid)


def _coverage(scopes: Iterable[Scope], procedure: Procedure) -> list[Fault]:
    failures: dict[object, Fault] = {}
    gaps, reached = Gaps(procedure), set[str]()
    for scope in scopes:
        ruleset = scope.ruleset
        try:
            decision = decide(scope, procedure)
            for route in () if decision.out_of_scope else procedure.routes:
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
        broken = (_is_broken(ruleset, each.absent.name) for each in decision.attempts if isinstance(each, Blocked))
        if not (decision.test or decision.out_of_scope or decision.needs or any(broken)):
            gaps.note(scope)
    hint = 'look at its "when", at its route\'s, and at "out_of_scope"'
    unreachable = [
        Fault((rule.when or rule).place, f'no input reaches the rule "{rule.id}"', hint, "unreachable")
        for route in procedure.routes
        for rule in route.rules
        if rule.id not in reached
    ]
    return [*failures.values(), *gaps.faults(), *unreachable]
