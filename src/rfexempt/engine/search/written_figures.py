"""The figures that a rule set's text names, where a boundary of an input may lie."""

import ast
from bisect import bisect_left, bisect_right
from weakref import WeakKeyDictionary

from rfexempt.language.numbers import trim
from rfexempt.rulesets.model import BandTable, Constant, Grid, Input, Notice, Provision, RuleSet

_found: WeakKeyDictionary[RuleSet, dict[tuple[str, bool], list[float]]] = WeakKeyDictionary()


def used_names(ruleset: RuleSet) -> set[str]:
    return {use.name for each in ruleset.provisions.values() for formula in each.formulas() for use in formula.uses}


def _compared_figures(provision: Provision) -> set[float]:
    nodes = (node for formula in provision.formulas() for node in ast.walk(formula.tree))
    compared = (part for node in nodes if isinstance(node, ast.Compare) for part in ast.walk(node))
    return {each.value for each in compared if isinstance(each, ast.Constant) and isinstance(each.value, float)}


def _figures_of_conditions(ruleset: RuleSet) -> set[float]:
    deciding = (each for each in ruleset.provisions.values() if not isinstance(each, Notice))
    return set[float]().union(*map(_compared_figures, deciding))


def _all_written_figures(ruleset: RuleSet) -> set[float]:
    """Every number that the rules compare with or key a table by."""
    figures, used = set[float](), used_names(ruleset)
    for provision in ruleset.provisions.values():
        figures |= _compared_figures(provision)
        if isinstance(provision, Constant):
            figures.add(provision.number)
        elif isinstance(provision, BandTable):
            figures |= {edge for band in provision.bands for edge in (band.start, band.end)}
        elif isinstance(provision, Grid) and provision.id in used:
            figures |= {heading.key for axis in (provision.rows, provision.columns) for heading in axis.headings}
    return figures


def written_figures_between(
    ruleset: RuleSet, spec: Input, low: float, high: float, conditions_only: bool = False
) -> list[float]:
    """Each written figure from low to high, in each unit that it might be meant in. Tables count too by default."""
    known = _found.setdefault(ruleset, {})
    if (key := (spec.id, conditions_only)) not in known:
        scales = {unit.scale / spec.measure.scale for unit in ruleset.units.like(spec.measure) if not unit.decibels}
        figures = _figures_of_conditions(ruleset) if conditions_only else _all_written_figures(ruleset)
        known[key] = sorted({trim(figure * scale) for scale in scales | {1.0} for figure in figures})
    marks = known[key]
    return marks[bisect_left(marks, low) : bisect_right(marks, high)]
