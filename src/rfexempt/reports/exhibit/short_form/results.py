"""The tables of results for transmitters on their own, and the grid of positions."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from rfexempt.engine.results.model import Evaluation, TransmitterResult, Verdict
from rfexempt.language.numbers import at_most, fixed, plain, round_half_up, trim
from rfexempt.reports.exhibit.document import Block, ExhibitTable, Paragraph, Strong, Text, filled_table, notes, titled
from rfexempt.reports.words.conditions import in_words
from rfexempt.reports.words.glossary import Glossary, cited
from rfexempt.rulesets.model import Named, Rule, Scalar

Column = tuple[Named, str]  # a quantity, and the unit to show it in if that is not its own
_DUTY_CYCLE, _AVERAGED = "duty_cycle", "time-averaged"


def result_blocks(by_rule: Mapping[Rule, Sequence[Verdict]], glossary: Glossary, ratios: bool) -> Iterator[Block]:
    """A table of results for each rule, with its notes. `ratios` adds a column of each result over its limit."""
    for rules in sharing_a_table(by_rule, glossary):
        rule, own = rules[0], [verdict for each in rules for verdict in by_rule[each]]
        yield _table(rules, own, glossary, ratios)
        reported = (glossary.words(glossary.ruleset.names[each.text]).text for each in rule.also_report)
        yield from (Paragraph(text, "note") for text in reported if text)
    if any(isinstance(each, TransmitterResult) and each.worst_case for own in by_rule.values() for each in own):
        yield Paragraph("Each band is assessed at its worst-case frequency.", "note")


def sharing_a_table(rules: Iterable[Rule], glossary: Glossary) -> list[list[Rule]]:
    """Rules with one title that limit the same quantity, such as the caps of several bands, are told together."""
    alike: dict[tuple[str, str, str], list[Rule]] = {}
    for rule in rules:
        alike.setdefault((glossary.title(rule), rule.value.text, rule.shown_unit), []).append(rule)
    return list(alike.values())


def heading_of(rules: Sequence[Rule], glossary: Glossary) -> str:
    title = glossary.title(rules[0])
    return cited(title, rules[0]) if len(rules) == 1 else title


def verdict_cell(verdict: Verdict, glossary: Glossary) -> Text:
    return glossary.verdict_label(verdict) if verdict.passed else Strong(_label(verdict))


def figure_cell(value: Scalar, named: Named) -> str:
    """A value as a table cell, in the unit in which the rule set shows it."""
    if not isinstance(value, float):
        return value if isinstance(value, str) else in_words(value)
    return _figure(value * named.shown_factor)


def _figure(value: float) -> str:
    """A short figure keeps all its digits. Any other gets two decimals, or three digits if it is below 1."""
    return plain(value) if trim(value, 6) == trim(value) else fixed(value, abs(value) < 1)


def _table(rules: Sequence[Rule], verdicts: Sequence[Verdict], glossary: Glossary, ratios: bool) -> ExhibitTable:
    rule, names = rules[0], glossary.ruleset.names
    value, unrounded = (names.get(each.text) if each else None for each in (rule.value, rule.unrounded))
    wanted = [*(glossary.words(rule).columns or ((each.text, "") for each in rule.figures))]
    worst = (each.worst_case for each in verdicts if isinstance(each, TransmitterResult))
    wanted = wanted or [(each.name, "") for each in worst if each]  # or a limit that depends on it could not be checked
    wanted += [(each.text, "") for each in rule.also_report]
    compared = [(each.id, "") for each in (value, unrounded) if each]
    columns = [(names[name], unit) for name, unit in dict.fromkeys(wanted) if (name, unit) not in compared]
    titles: dict[str, str] = {}
    if any(_AVERAGED in glossary.label(each) for each in (value, *(each for each, _ in columns)) if each):
        columns, titles = _with_duty_cycle(columns, value, verdicts, glossary)

    def title(named: Named) -> str:
        return titles.get(named.id) or glossary.title(named)

    header = [
        "Transmitter",
        "Position",
        *(titled(title(named), unit or named.shown_unit) for named, unit in columns),
        titled(glossary.title(unrounded) if unrounded else "Unrounded result", rule.shown_unit),
        titled(title(value) if value else "Result", rule.shown_unit),
        titled("Limit", rule.shown_unit),
        "Ratio",
        "Clause",
        "Verdict",
    ]
    rows = []
    cells = [_aligned([_cell(each, named, unit, glossary) for each in verdicts]) for named, unit in columns]
    for index, each in enumerate(verdicts):
        own, shown = [column[index] for column in cells], each.shown
        ratio = re.sub(r"^(0\.0*10)0$", r"\1", shown.ratio)  # rounding up gained it a digit
        figures = [shown.unrounded, shown.value, shown.limit, ratio * ratios, (each.clause or "") * (len(rules) > 1)]
        rows.append([each.name, each.position, *own, *figures, verdict_cell(each, glossary)])
    return filled_table(heading_of(rules, glossary), header, rows)


def _with_duty_cycle(
    columns: list[Column], value: Named | None, verdicts: Sequence[Verdict], glossary: Glossary
) -> tuple[list[Column], dict[str, str]]:
    """Put the maximum power and the duty cycle before the first averaged power, and title each power as what it is."""
    if not (duty := _duty_columns(verdicts, glossary)):
        return columns, {}
    averaged = [each for each in (*(each for each, _ in columns), value) if each and _AVERAGED in glossary.label(each)]
    titles = {each.id: "Tune-up max." for each, unit in duty if unit}
    titles |= {each.id: glossary.title(each).removeprefix("Max. ") + ", time avg." for each in averaged}
    at = next((at for at, (each, _) in enumerate(columns) if each in averaged), len(columns))
    return [*columns[:at], *duty, *(each for each in columns[at:] if each not in duty)], titles


def _duty_columns(verdicts: Sequence[Verdict], glossary: Glossary) -> list[Column]:
    """The power before averaging and the duty cycle, if a duty cycle lowers any of these results."""
    ruleset = glossary.ruleset
    if spec := ruleset.inputs.get(_DUTY_CYCLE):
        for trace in map(glossary.steps_of, verdicts):
            if (duty := trace.step(spec.id)) is None or duty.value == spec.default:
                continue
            for step in trace.in_order():
                if spec.id in (used := [each.name for each in trace.used_by(step)]):
                    powers = [name for name in used if name != spec.id and ruleset.names[name].unit == "mW"]
                    return [*((ruleset.names[name], "dBm") for name in powers[:1]), (spec, "")]
    return []


def _aligned(cells: list[str]) -> list[str]:
    """Pad the whole numbers of a column with ".00" if its other figures have two decimals."""
    decimals = any(re.fullmatch(r"\d+\.\d\d", cell) for cell in cells)
    return [f"{cell}.00" if decimals and cell.isdigit() else cell for cell in cells]


def _cell(verdict: Verdict, named: Named, unit: str, glossary: Glossary) -> str:
    step, units = glossary.steps_of(verdict).step(named.id), glossary.ruleset.units
    value = next((each.value for each in verdict.figures if each.name == named.id), step.value if step else None)
    if value is None:
        return ""
    if not unit or not isinstance(value, float):
        return figure_cell(value, named)
    own, other = units.get(named.unit), units.get(unit)
    if own.dimension != other.dimension or (other.decibels and not own.decibels and value <= 0):
        return ""
    figure = own.convert(value, other)
    return f"{round_half_up(figure, 2):.2f}" if other.decibels else _figure(figure)


def unjudged_blocks(verdicts: Iterable[Verdict], glossary: Glossary) -> list[Block]:
    """The verdicts that no formula gave, each with its reason."""
    unjudged = (each for each in verdicts if not glossary.by_rule([each]))
    return notes((each.title, f"{_label(each)}. {glossary.reason(each)}") for each in unjudged)


def _label(verdict: Verdict) -> str:
    return "No verdict" if verdict.needs else verdict.label


def remark_blocks(verdicts: Iterable[Verdict], glossary: Glossary) -> list[Block]:
    """The warnings that belong in an exhibit, which are those that have an entry in the rule set's wording."""
    ruleset = glossary.ruleset
    notices = (*ruleset.transmitter.warnings, *ruleset.group.warnings)
    worded = {each.summary: text for each in notices if (text := glossary.words(each).text)}
    found: list[tuple[str, str]] = []
    for verdict in verdicts:
        if verdict.shown.unrounded and at_most(verdict.unrounded or 0, verdict.limit or 0) != verdict.passed:
            found.append((verdict.title, "The prescribed rounding decides this result."))
        for warning in verdict.warnings:
            found += [(verdict.title, text) for summary, text in worded.items() if warning.startswith(summary)]
    return notes(found)


def position_grid(evaluation: Evaluation, glossary: Glossary) -> ExhibitTable | None:
    """Each transmitter and group against each position."""
    if not (positions := evaluation.positions):
        return None
    rows: dict[tuple[type, str], list[Text]] = {}
    for each in evaluation.verdicts:
        row = rows.setdefault((type(each), each.name), [each.name, *["–"] * len(positions)])
        for at, position in enumerate(positions, 1):
            if each.position in (position, "") and not isinstance(row[at], Strong):  # a failure is never overwritten
                row[at] = verdict_cell(each, glossary)
    return ExhibitTable("Verdicts by position", ["Transmitter", *positions], list(rows.values()), even=True)
