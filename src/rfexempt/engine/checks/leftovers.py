"""Entries of a set's own files that have no effect. The author cannot change what is included or inherited."""

from collections.abc import Iterator

from rfexempt.engine.search.written_figures import used_names
from rfexempt.rulesets.building.ruleset import Draft
from rfexempt.rulesets.chain import own_names
from rfexempt.rulesets.model import Grid, Notice, RuleSet
from rfexempt.rulesets.provenance import content_of, is_amendment
from rfexempt.support.errors import Fault


def unused_names(ruleset: RuleSet, draft: Draft | None = None) -> Iterator[Fault]:
    """An unused input or limit is often one that a rule was meant to read. Give the `draft` of a set with faults."""
    grids = [each for each in ruleset.names.values() if isinstance(each, Grid)]
    used = used_names(ruleset) | {rule.table for rule in ruleset.rules} | set(draft.mentioned if draft else ())
    used |= {use.name for grid in grids for formula in grid.cell_formulas() for use in formula.uses}
    used |= {each.for_rules_using for each in ruleset.provisions.values() if isinstance(each, Notice)}
    varied = (*ruleset.headroom.power, ruleset.headroom.distance) if ruleset.headroom else ()
    used |= {ruleset.inputs[key].id for key in varied if key in ruleset.inputs}
    hints = " ".join(fault.hint for fault in draft.faults) if draft else ""  # a misspelt use is one fault, not two
    own = own_names(ruleset.files)
    for name, named in ruleset.names.items():
        if name not in used and f'"{name}"' not in hints and named.place.source.name in own:
            yield Fault(named.place, f'"{name}" is never used', "use it in a formula, or remove it", "unused")


def lapsed_confirmations(ruleset: RuleSet) -> Iterator[Fault]:
    for entry in content_of(ruleset.files).ledger.stale if is_amendment(ruleset) else ():
        if entry.place.source.name in own_names(ruleset.files):
            message = f'"{entry["provision"]}" has changed since {entry["by"]} confirmed it, so this no longer counts'
            yield Fault(entry["provision"].place, message, "delete this entry, and confirm it again", "lapsed")
