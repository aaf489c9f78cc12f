"""The tables of results for antennas that transmit together, each with its sum written out."""

import re
from collections.abc import Sequence

from rfexempt.engine.results.group_terms import Term, terms_of
from rfexempt.engine.results.model import Verdict
from rfexempt.language.numbers import fixed, trim
from rfexempt.reports.deciding_steps import DecidingSteps
from rfexempt.reports.exhibit.document import ExhibitTable, filled_table, titled
from rfexempt.reports.exhibit.short_form.results import figure_cell, verdict_cell
from rfexempt.reports.words.glossary import Glossary, cited
from rfexempt.rulesets.model import Rule

_SIGNS = {" ** 2": "²", " ** ": "^", " * ": " × ", " / ": "/"}
_PLAIN = re.compile(r"[\d.+*/() ]+")


def group_table(rule: Rule, groups: Sequence[Verdict], members: Sequence[Verdict], glossary: Glossary) -> ExhibitTable:
    """The results of one group rule. `members` are the transmitters' own verdicts, whose figures a sum quotes."""
    result = titled("Result", rule.shown_unit)
    header = ["Combination", "Position", "Worst case", "Calculation", f"Unrounded {result.lower()}", result]
    rows = []
    for group in groups:
        trace, shown = glossary.steps_of(group), group.shown
        steps = [trace.origin(step) for step in trace.figures.values() if step.name != "limit"]
        terms = next(filter(None, (terms_of(group, step) for step in steps)), [])
        own = [each for each in members if each.position == group.position]
        worst = " + ".join(term.member for term in terms)
        working = " + ".join(_working(term, trace, own) for term in terms)
        figures = [shown.unrounded, shown.value, shown.limit]
        rows.append(
            [
                group.name,
                group.position,
                worst * (worst != group.name),
                working,
                *figures,
                verdict_cell(group, glossary),
            ]
        )
    if any(row[2] for row in rows):
        rows = [[*row[:2], row[2] or row[0], *row[3:]] for row in rows]
    header += [titled("Limit", rule.shown_unit), "Verdict"]
    return filled_table(cited(glossary.title(rule), rule), header, rows)


def _working(term: Term, trace: DecidingSteps, members: Sequence[Verdict]) -> str:
    """A term as the division that gave it, or else as its figure."""
    names = trace.ruleset.names
    if (step := trace.step(term.name, term.member)) is not None:
        origin = trace.origin(step)
        used = {each.name: each for each in trace.used_by(origin)}
        if "/" not in origin.formula:
            return figure_cell(term.value, names[term.name])
        # In the units of the results, provided that the one factor cancels.
        scaled = len({names[name].shown_factor for name, each in used.items() if each.unit}) == 1 and not step.unit
        figures = {name: figure_cell(each.value, names[name]) for name, each in used.items() if each.value is not None}
        text = re.sub(r"[a-z]\w*", lambda match: figures.get(match[0], match[0]), origin.formula)
        text = text if scaled and _PLAIN.fullmatch(text) else origin.filled
        if _PLAIN.fullmatch(text):
            return re.sub(r" \*\* 2(?![\d.])| \*\* | [*/] ", lambda match: _SIGNS[match[0]], text)
    for each in members:
        if each.name == term.member and each.ratio is not None and trim(each.ratio) == trim(term.value):
            return f"{each.shown.unrounded or each.shown.value}/{each.shown.limit}"
    return fixed(term.value, 1)
