"""Makes one small mistake at a time in copies of the shipped rule sets, and counts how many the checks catch.

    python benchmarks/rule_mistakes.py [--each 15] [--seed 1] [--kind NAME] [--verbose] [ID ...]

Every place where a kind of mistake can be made is listed from the rule files, and a seeded sample of them is tried.
"""

import argparse
import ast
import random
import re
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from rfexempt import RuleError, RuleSet, load_ruleset
from rfexempt.authoring.checking.check import check_files
from rfexempt.authoring.checking.unnoticed import unnoticed_figures
from rfexempt.authoring.comparing.difference import diff_rulesets
from rfexempt.authoring.editing.scaffold import new_ruleset
from rfexempt.engine.checks.examples import run_examples
from rfexempt.engine.checks.faults import faults_without_probing
from rfexempt.language.formulas import Formula
from rfexempt.language.numbers import plain
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.rulesets.catalog import find_homes
from rfexempt.rulesets.model import Grid, Notice
from rfexempt.rulesets.provenance import content_of
from rfexempt.support.errors import Place, Source

COLUMNS = ("made", "caught", "provisional", "missed", "can change a verdict", "can add a pass", "listed")


class Mistake(NamedTuple):
    """The text `old`, which stands at `place`, is to become `new`."""

    place: Place
    old: str
    new: str

    @property
    def fits(self) -> bool:
        """False where a formula is folded in the middle of the text."""
        return self.place.excerpt[self.place.column - 1 :].startswith(self.old) and self.old != self.new

    def made_in(self, source: Source) -> Source:
        if source != self.place.source:
            return source
        lines, at, start = list(source.lines), self.place.line - 1, self.place.column - 1
        lines[at] = lines[at][:start] + self.new + lines[at][start + len(self.old) :]
        return replace(source, text="\n".join(lines))


def scaled(place: Place, text: str, *factors: float) -> Iterator[Mistake]:
    if number := re.match(r"\d+(\.\d+)?", text):
        yield from (Mistake(place, number[0], plain(float(number[0]) * factor, 3)) for factor in factors)


def nodes(ruleset: RuleSet) -> Iterator[tuple[Formula, ast.expr, ast.AST | None]]:
    """Each part of each formula, with its parent. Warnings and figures that are only shown bear on no verdict."""
    only_shown = {formula for rule in ruleset.rules for formula in (*rule.figures, *rule.also_report)}
    for provision in (each for each in ruleset.provisions.values() if not isinstance(each, Notice)):
        for formula in (each for each in dict.fromkeys(provision.formulas()) if each not in only_shown):
            parents = {child: node for node in ast.walk(formula.tree) for child in ast.iter_child_nodes(node)}
            yield from ((formula, x, parents.get(x)) for x in ast.walk(formula.tree) if isinstance(x, ast.expr))


def rewritten(formula: Formula, node: ast.expr, pattern: str, new: str) -> Mistake:
    return Mistake(formula.place_of(node), formula.part(node), re.sub(pattern, new, formula.part(node), count=1))


def bands(ruleset: RuleSet) -> list[list[dict]]:
    return [each["bands"] for each in content_of(ruleset.files).sections["tables"].values() if "bands" in each]


def wrong_figures(ruleset: RuleSet) -> Iterator[Mistake]:
    for formula, node, parent in nodes(ruleset):
        if isinstance(node, ast.Constant) and isinstance(node.value, float) and not isinstance(parent, ast.Compare):
            yield from scaled(formula.place_of(node), formula.part(node), 1.2, 0.8)
    for entry in content_of(ruleset.files).sections["constants"].values():
        yield from scaled(entry["value"].place, entry["value"], 1.2, 0.8)


def moved_boundaries(ruleset: RuleSet) -> Iterator[Mistake]:
    for formula, node, parent in nodes(ruleset):
        if isinstance(node, ast.Constant) and isinstance(node.value, float) and isinstance(parent, ast.Compare):
            yield from scaled(formula.place_of(node), formula.part(node), 1.2, 0.8)


def wrong_edges(ruleset: RuleSet) -> Iterator[Mistake]:
    for formula, node, _ in nodes(ruleset):
        if isinstance(node, ast.Compare):
            yield from (rewritten(formula, node, *each) for each in ((r"([<>])=", r"\1"), (r"([<>]) ", r"\1= ")))


def impossible_conditions(ruleset: RuleSet) -> Iterator[Mistake]:
    """The two ends of a range are exchanged."""
    for formula, node, _ in nodes(ruleset):
        if isinstance(node, ast.Compare) and len(node.ops) == 2:
            yield rewritten(formula, node, r"^(.+?)( <=? .+ <=? )(.+)$", r"\3\2\1")


def band_gaps(ruleset: RuleSet) -> Iterator[Mistake]:
    for table in bands(ruleset):
        yield from (x for band in table[1:] for x in scaled(band["from"].place, band["from"], 1.05))


def band_overlaps(ruleset: RuleSet) -> Iterator[Mistake]:
    for table in bands(ruleset):
        yield from (x for band in table[1:] for x in scaled(band["from"].place, band["from"], 0.8))


def cells(*factors: float) -> Callable[[RuleSet], Iterator[Mistake]]:
    def mistakes(ruleset: RuleSet) -> Iterator[Mistake]:
        """Only in grids with no formula, since a formula catches every such mistake."""
        for grid in (each for each in ruleset.names.values() if isinstance(each, Grid) and not each.formula):
            yield from (x for row in grid.cells for cell in row for x in scaled(cell.place, cell.text, *factors))

    return mistakes


def names_in_other_units(ruleset: RuleSet) -> Iterator[Mistake]:
    """Such as distance_mm for distance_cm."""
    for formula, node, _ in nodes(ruleset):
        if isinstance(node, ast.Name) and (named := ruleset.names.get(node.id)) and named.unit:
            for other in ruleset.names.values():
                alike = other.id.rpartition("_")[0] == node.id.rpartition("_")[0]
                if alike and other.unit not in ("", named.unit) and formula.place.line != other.place.line:
                    yield Mistake(formula.place_of(node), node.id, other.id)


def lost_squares(ruleset: RuleSet) -> Iterator[Mistake]:
    for formula, node, _ in nodes(ruleset):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
            yield rewritten(formula, node, r" \*\* 2$", "")


def wrong_conversions(ruleset: RuleSet) -> Iterator[Mistake]:
    """Such as / 100 for / 1000."""
    for formula, node, parent in nodes(ruleset):
        if isinstance(parent, ast.BinOp) and re.fullmatch("10+", formula.part(node)):
            yield from scaled(formula.place_of(node), formula.part(node), 10, 0.1)


def wrong_declared_units(ruleset: RuleSet) -> Iterator[Mistake]:
    """Such as "unit: W" on a value or a rule that is in mW."""
    others = {"mW": "W", "W": "mW", "mm": "m", "cm": "mm", "m": "mm", "GHz": "MHz", "mW/cm²": "W/m²", "W/m²": "mW/cm²"}
    sections = content_of(ruleset.files).sections
    for section in ("constants", "values", "tables", "rules", "group_rules"):
        for entry in sections[section].values():
            if (unit := entry.get("unit")) in others:
                yield Mistake(unit.place, unit, others[unit])


KINDS = {
    "figure 20 % out": wrong_figures,
    "boundary 20 % out": moved_boundaries,
    "< for <=, or the reverse": wrong_edges,
    "ends of a range exchanged": impossible_conditions,
    "gap between bands": band_gaps,
    "overlap of bands": band_overlaps,
    "cell ten times out": cells(10, 0.1),
    "cell 20 % out": cells(1.2, 0.8),
    "name in another unit": names_in_other_units,
    "lost square": lost_squares,
    "conversion ten times out": wrong_conversions,
    "wrong declared unit": wrong_declared_units,
}


@cache
def listed_lines(ruleset: RuleSet) -> set[str]:
    return {each.place.file_and_line for each in unnoticed_figures(ruleset, run_examples(ruleset))}


def outcomes(ruleset: RuleSet, mistake: Mistake) -> list[str]:
    """The columns that this mistake counts in. The quick checks come first, to spare the slow ones."""
    files = [mistake.made_in(each) for each in ruleset.files]
    try:
        wrong = build_ruleset(ruleset.id, files)
    except RuleError:
        return ["made", "caught", "provisional"]
    if faults_without_probing(wrong) or run_examples(wrong).faults:
        return ["made", "caught", "provisional"]
    if check_files(ruleset.id, files).faults:
        return ["made", "caught"]
    difference = diff_rulesets(ruleset, wrong)
    laxer = any(each.passes_now for each in difference.flips) or any("MORE" in each for each in difference.effects)
    found = {"can change a verdict": bool(difference.flips or difference.effects), "can add a pass": laxer}
    found["listed"] = mistake.place.file_and_line in listed_lines(ruleset)
    return ["made", "missed", *(column for column, holds in found.items() if holds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ids", nargs="*", metavar="ID", help="The rule sets. By default, all that are shipped.")
    parser.add_argument("--each", type=int, default=15, help="How many mistakes of each kind to make. 0 makes all.")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--kind", action="append", choices=KINDS, help="Make only this kind. Repeatable.")
    parser.add_argument("--verbose", action="store_true", help="Print each mistake that is missed.")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        copies = []
        for name in options.ids or [each.id for each in find_homes().values() if each.shipped]:
            new_ruleset(f"copy-{name}", load_ruleset(name), folder)
            copies.append(load_ruleset(f"copy-{name}", folder))
    print(
        f"| Mistake | Possible | {' | '.join(each.capitalize() for each in COLUMNS)} |\n{'|---' * (len(COLUMNS) + 2)}|"
    )
    total: Counter[str] = Counter()
    for kind in options.kind or KINDS:
        possible = [(ruleset, each) for ruleset in copies for each in KINDS[kind](ruleset) if each.fits]
        counts = Counter({"possible": len(possible)})
        size = min(options.each or len(possible), len(possible))
        for ruleset, mistake in random.Random(f"{options.seed} {kind}").sample(possible, size):
            counts.update(found := outcomes(ruleset, mistake))
            if options.verbose and "missed" in found:
                place = mistake.place.file_and_line.removeprefix(folder)
                print(f"  {place}: {mistake.old} -> {mistake.new}: {', '.join(found[1:])}", flush=True)
        print(f"| {kind} | {' | '.join(str(counts[each]) for each in ('possible', *COLUMNS))} |", flush=True)
        total += counts
    print(f"| all | {' | '.join(str(total[each]) for each in ('possible', *COLUMNS))} |")


if __name__ == "__main__":
    main()
