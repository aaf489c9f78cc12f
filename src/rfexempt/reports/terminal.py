"""An evaluation as a table for the terminal."""

from collections.abc import Iterable

from rfexempt.engine.device import ColumnReading
from rfexempt.engine.results import Evaluation, Figure, TransmitterResult, Verdict
from rfexempt.engine.trace import spoken
from rfexempt.language.numbers import fixed, plain, with_unit
from rfexempt.reports.layout import paragraph, table
from rfexempt.rulesets.model import Provision, RuleSet
from rfexempt.support.errors import listed, named_notes

_HEADER = ("Antenna", "Figure", " ", "Limit", "Unrounded", "Ratio", "Clause", "Verdict")
_NUMERIC = ("Figure", "Unrounded", "Ratio")


def figure_text(figure: Figure) -> str:
    value = figure.value * figure.shown_factor if isinstance(figure.value, float) else figure.value
    text = fixed(value) if isinstance(value, float) else value if isinstance(value, str) else spoken(value)
    return with_unit(text, figure.shown_unit or figure.unit)


def reported_text(figure: Figure) -> str:
    return f"The {figure.label} is {figure_text(figure)}."


def remarks(verdict: Verdict) -> list[str]:
    """What belongs beside a verdict in every output, apart from its warnings."""
    found = [verdict.reason] if verdict.reason else []
    if isinstance(verdict, TransmitterResult) and (worst := verdict.worst_case) and isinstance(worst.value, float):
        found.append(f"Judged at {with_unit(plain(worst.value, 12), worst.unit)}, the worst {worst.label} of its band.")
    found += [reported_text(figure) for figure in verdict.figures if figure.reported]
    if verdict.unconfirmed:
        found.append(f"Rests on unconfirmed: {listed(verdict.unconfirmed)}.")
    return found


def verdict_word(verdict: Verdict) -> str:
    return verdict.label + (" (unconfirmed)" if verdict.unconfirmed else "")


def column_lines(columns: Iterable[ColumnReading]) -> list[str]:
    """How each table was read. Tables that were read alike are told once."""
    by_table: dict[str, list[tuple[str, str]]] = {}
    for each in columns:
        by_table.setdefault(each.table, []).append((each.header, each.meaning))
    alike: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for name, readings in by_table.items():
        alike.setdefault(tuple(readings), []).append(name)
    lines: list[str] = []
    for rows, names in alike.items():
        if rows[0][0]:
            lines += [*paragraph(f"Columns of {listed(names)}:"), *(f"  {x}" for x in table(("", ""), rows)[2:]), ""]
        else:
            brief = names if len(names) < 5 else [*names[:3], f"{len(names) - 3} more"]
            lines += [*paragraph(f"No inputs were taken from {listed(brief)}: {rows[0][1]}."), ""]
    return lines


def title_lines(evaluation: Evaluation) -> list[str]:
    details = dict(evaluation.device.details)
    parts = [details.get("name", ""), *map(" ".join, evaluation.identifiers)]
    title = [*paragraph(", ".join(filter(None, parts))), ""] if any(parts) else []
    return [*title, *column_lines(evaluation.device.columns)]


def unconfirmed_text(provision: Provision) -> str:
    return f"{provision.id} ({provision.clause}): {provision.summary}"


def unconfirmed_lines(ruleset: RuleSet, ids: Iterable[str]) -> list[str]:
    lines = [line for name in ids for line in paragraph(unconfirmed_text(ruleset.provisions[name]), "  - ")]
    return ["Unconfirmed provisions, not checked against any source:", *lines, ""] if lines else []


def all_warnings(evaluation: Evaluation) -> list[tuple[str, str]]:
    """The device's and then each verdict's, each after the name that it is about."""
    own = ((each.name, text) for each in evaluation.verdicts for text in each.warnings)
    return [*(("", text) for text in evaluation.warnings), *own]


def notes_lines(notes: Iterable[tuple[str, str]], heading: str) -> list[str]:
    texts = named_notes(notes)
    return [heading, *(line for text in texts for line in paragraph(text, "  - ")), ""] if texts else []


def ruleset_lines(evaluation: Evaluation) -> list[str]:
    mode = ", without its unconfirmed provisions" if evaluation.confirmed_only else ""
    return paragraph(f"{evaluation.ruleset.pin}{mode}", "Rule set:   ")


def conclusion_lines(evaluation: Evaluation) -> list[str]:
    word = "PASS" if evaluation.passed else "NOT PASSED"
    caveat = " This rests on unconfirmed provisions." if evaluation.unconfirmed else ""
    return [*paragraph(f"{word}. {evaluation.conclusion}{caveat}", "Conclusion: "), *ruleset_lines(evaluation)]


def _row(verdict: Verdict) -> list[str]:
    shown = verdict.shown
    value, limit, unrounded = (
        text and with_unit(text, shown.unit) for text in (shown.value, shown.limit, shown.unrounded)
    )
    antenna = verdict.antenna if isinstance(verdict, TransmitterResult) else ""
    return [
        verdict.title,
        antenna,
        value,
        shown.sign,
        limit,
        unrounded,
        shown.ratio,
        verdict.clause or "",
        verdict_word(verdict),
    ]


def render_evaluation(evaluation: Evaluation) -> str:
    lines = title_lines(evaluation)
    lines += [*table(("Transmitter", *_HEADER), [_row(each) for each in evaluation.transmitters], _NUMERIC), ""]
    if evaluation.simultaneous:
        lines += [*table(("Simultaneous", *_HEADER), [_row(each) for each in evaluation.simultaneous], _NUMERIC), ""]
    verdicts = evaluation.verdicts
    if any(each.shown.unrounded for each in verdicts):
        lines += ["The rounded figure decides. Ratio is the unrounded figure over the limit.", ""]
    lines += notes_lines(((each.name, text) for each in verdicts for text in remarks(each)), "Notes:")
    lines += notes_lines(all_warnings(evaluation), "Warnings:")
    lines += unconfirmed_lines(evaluation.ruleset, evaluation.unconfirmed)
    return "\n".join([*lines, *conclusion_lines(evaluation)])
