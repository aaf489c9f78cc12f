"""The faults that a rule set's text shows without trying any input. Each of them makes its verdicts provisional."""

from collections.abc import Callable

from rfexempt.engine.checks.conditions import impossible_conditions
from rfexempt.engine.checks.tables import band_gaps, formula_cell_faults, outlying_bands, outlying_cells
from rfexempt.rulesets.model import BandTable, Grid, RuleSet
from rfexempt.support.errors import Fault


def faults_without_probing(ruleset: RuleSet, is_broken: Callable[[Grid], bool] = lambda _: False) -> list[Fault]:
    """`is_broken` tells, in a set that does not load, which grids rest on a formula that is at fault."""
    faults = [*ruleset.unit_faults, *impossible_conditions(ruleset).values()]
    for table in ruleset.names.values():
        if isinstance(table, BandTable):
            faults += [*band_gaps(ruleset, table), *outlying_bands(ruleset, table)]
        elif isinstance(table, Grid) and not is_broken(table):
            faults += [*formula_cell_faults(ruleset, table), *outlying_cells(ruleset, table)]
    return faults
