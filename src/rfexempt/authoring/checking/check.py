"""Every fault of a rule set: those that stop it from loading, and those that it can have although it loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rfexempt.authoring.checking.probing import probing_faults, rests_on_broken
from rfexempt.engine.checks.added_routes import added_routes
from rfexempt.engine.checks.faults import faults_without_probing
from rfexempt.engine.checks.leftovers import lapsed_confirmations, unused_names
from rfexempt.rulesets.building.ruleset import build_draft
from rfexempt.rulesets.catalog import Folders, superseded_bases
from rfexempt.rulesets.model import Grid, RuleSet
from rfexempt.rulesets.wording import wording_faults
from rfexempt.support.errors import Fault, RuleError, Source, in_file_order, named_place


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
    added = added_routes(ruleset).values()
    return [*superseded_bases(ruleset, rules_dir), *_stray_files(ruleset), *added, *wording_faults(ruleset)]


def _stray_files(ruleset: RuleSet) -> Iterator[Fault]:
    """Notepad adds .txt to a new file's name, and Windows then hides that ending."""
    for path in sorted(Path(ruleset.files[0].name).parent.glob("*.y*ml.txt")):
        yield Fault(named_place(str(path)), "is no part of the rule set", f"rename it to {path.stem}", "stray-file")
