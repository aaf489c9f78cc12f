"""Every fault of a rule set: those that stop it from loading, and those that it can have although it loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from rfexempt.authoring.checking.probing import probing_faults, rests_on_broken
from rfexempt.engine.checks.faults import faults_without_probing
from rfexempt.engine.checks.leftovers import lapsed_confirmations, unused_names
from rfexempt.rulesets.amending.ledger import ADDED
from rfexempt.rulesets.building.ruleset import build_draft
from rfexempt.rulesets.catalog import Folders, superseded_bases
from rfexempt.rulesets.chain import own_names
from rfexempt.rulesets.model import Grid, Route, RuleSet
from rfexempt.rulesets.provenance import content_of, is_amendment
from rfexempt.rulesets.wording import wording_faults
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

    def is_broken(grid: Grid) -> bool:
        return any(rests_on_broken(ruleset, each) for each in (*grid.formulas(), *grid.cell_formulas()))

    faults = [*draft.faults, *ruleset.unit_faults, *unused_names(ruleset, draft)]
    faults += lapsed_confirmations(ruleset) if loads else ()
    if draft.runs:
        faults += faults_without_probing(ruleset, is_broken)
        faults += probing_faults(replace(ruleset, unit_faults=()), loads)  # with them, no probe would be let pass
    return Checked(in_file_order(dict.fromkeys(faults)), loads, draft.runs)


def warnings_about(ruleset: RuleSet, rules_dir: Folders = None) -> list[Fault]:
    """What the author should know of a set that loads, although it is no fault."""
    return [*superseded_bases(ruleset, rules_dir), *added_routes(ruleset), *wording_faults(ruleset)]


def added_routes(ruleset: RuleSet) -> Iterator[Fault]:
    """A warning for each route that an amendment adds beside inherited ones, where it can restrict nothing."""
    edits = content_of(ruleset.files).ledger.edits if is_amendment(ruleset) else ()
    own = own_names(ruleset.files)
    added = {each.name: each.place for each in edits if each.action == ADDED and each.place.source.name in own}
    for procedure in (ruleset.transmitter, ruleset.group):
        for route in (each for each in procedure.routes if each.id in added):
            rivals: list[Route] = [each for each in procedure.routes if each.requirement == route.requirement]
            if any(each.id not in added for each in rivals):
                message = f'the new route "{route.id}" can only add passes, since any one route that passes is enough'
                hint = 'if its rule is meant to be stricter, give the rule "mandatory: true" in place of a route'
                yield Fault(added[route.id], message, hint, "added-route")
