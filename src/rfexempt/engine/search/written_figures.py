"""The figures that a rule set's text names, where a boundary of an input may lie."""

import ast
from bisect import bisect_left, bisect_right
from weakref import WeakKeyDictionary

from rfexempt.language.numbers import trim
from rfexempt.rulesets.model import BandTable, Constant, Grid, Input, RuleSet

_found: WeakKeyDictionary[RuleSet, dict[str, list[float]]] = WeakKeyDictionary()


def used_names(ruleset: RuleSet) -> set[str]:
    return {use.name for each in ruleset.provisions.values() for formula in each.formulas() for use in formula.uses}


def _all_written_figures(ruleset: RuleSet) -> set[float]:
    """Every number that the rules compare with or key a table by."""
    figures, used = set[float](), used_names(ruleset)
    for provision in ruleset.provisions.values():
        nodes = (node for formula in provision.formulas() for node in ast.walk(formula.tree))
        compared = (part for node in nodes if isinstance(node, ast.Compare) for part in ast.walk(node))
        figures |= {n.value for n in compared if isinstance(n, ast.Constant) and isinstance(n.value, float)}
        if isinstance(provision, Constant):
            figures.add(provision.number)
        elif isinstance(provision, BandTable):
            figures |= {edge for band in provision.bands for edge in (band.start, band.end)}
        elif isinstance(provision, Grid) and provision.id in used:
            figures |= {heading.key for axis in (provision.rows, provision.columns) for heading in axis.headings}
    return figures


def written_figures_between(ruleset: RuleSet, spec: Input, low: float, high: float) -> list[float]:
    """Each written figure from low to high, in each unit that it might be meant in."""
    known = _found.setdefault(ruleset, {})
    if spec.id not in known:
        scales = {unit.scale / spec.measure.scale for unit in ruleset.units.like(spec.measure) if not unit.decibels}
        figures = _all_written_figures(ruleset)
        known[spec.id] = sorted({trim(figure * scale) for scale in scales | {1.0} for figure in figures})
    marks = known[spec.id]
    return marks[bisect_left(marks, low) : bisect_right(marks, high)]
