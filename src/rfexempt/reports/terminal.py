"""An evaluation as a table for the terminal."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

from rfexempt.engine.results.model import Evaluation, TransmitterResult, Verdict, confirm_words
from rfexempt.engine.results.side_by_side import by_position
from rfexempt.language.numbers import with_unit
from rfexempt.reports.amended_provisions import described
from rfexempt.reports.figures import reported_text, worst_case_text
from rfexempt.reports.layout import grid, paragraph, table
from rfexempt.reports.reading import column_lines, reading_lines
from rfexempt.rulesets.model import Provision, RuleSet
from rfexempt.support.commands import suggested
from rfexempt.support.errors import listed, named_notes, printable
from rfexempt.support.provisional import Provisional, reasons_text

_HEADER = ("Antenna", "Position", "Figure", " ", "Limit", "Unrounded", "Ratio", "Clause", "Verdict")
_NUMERIC = ("Figure", "Unrounded", "Ratio")


def remarks(verdict: Verdict) -> list[str]:
    """What belongs beside a verdict in every output, apart from its warnings."""
    found = _own_remarks(verdict)
    found += [
        f"{part.requirement}: {text}" for part in verdict.parts for text in _own_remarks(part) if text not in found
    ]
    if verdict.unconfirmed:
        found.append(f"Rests on unconfirmed: {listed(verdict.unconfirmed)}.")
    return found


def _own_remarks(verdict: Verdict) -> list[str]:
    found = [verdict.reason] if verdict.reason else []
    worst = verdict.worst_case if isinstance(verdict, TransmitterResult) and not verdict.needs else None
    found += [worst_case_text(worst)] if worst else []
    return found + [reported_text(figure) for figure in verdict.figures if figure.reported]


def verdict_word(verdict: Verdict) -> str:
    return verdict.label + (" (unconfirmed)" if verdict.unconfirmed else "")


def title_lines(evaluation: Evaluation, *others: Evaluation) -> list[str]:
    """The product, and how its document was read. `others` are of the same device, in other markets."""
    device = evaluation.device
    identifiers = dict.fromkeys(" ".join(pair) for each in (evaluation, *others) for pair in each.identifiers)
    title = ", ".join(filter(None, (device.name, *identifiers)))
    answers = notes_lines((("", text) for text in device.answers), "Answers given:")
    return [*([*paragraph(title), ""] if title else []), *column_lines(device.columns), *answers]


def unconfirmed_text(provision: Provision, ruleset: RuleSet | None = None) -> str:
    """Given the rule set, a summary that an amendment has outdated is left out."""
    summary = described(ruleset, provision)[0] if ruleset and ruleset.revisions else provision.summary
    clause = f" ({provision.clause})" if provision.clause else ""
    return f"{provision.id}{clause}: {summary or f'As amended at {provision.place.file_and_line}.'}"


def unconfirmed_lines(ruleset: RuleSet, ids: Collection[str]) -> list[str]:
    lines = [line for name in ids for line in paragraph(unconfirmed_text(ruleset.provisions[name], ruleset), "  - ")]
    if words := confirm_words(ruleset, ids):
        lines += [
            "  To settle a table, compare it with the regulator's document:",
            printable(f"    {suggested(*words)}"),
        ]
    return ["Unconfirmed provisions, not checked against any source:", *lines, ""] if lines else []


def verdict_notes(evaluation: Evaluation, texts_of: Callable[[Verdict], Iterable[str]]) -> list[tuple[str, str]]:
    """Each text after the name that it is about, with its positions unless it holds in all of them."""
    about: dict[tuple[str, str], list[Verdict]] = {}
    for each in evaluation.verdicts:
        for text in texts_of(each):
            about.setdefault((each.name, text), []).append(each)
    return [(evaluation.titles(verdicts)[0], text) for (_, text), verdicts in about.items()]


def all_warnings(evaluation: Evaluation) -> list[tuple[str, str]]:
    """The device's and then each verdict's, each after the name that it is about."""
    return [*(("", text) for text in evaluation.warnings), *verdict_notes(evaluation, lambda each: each.warnings)]


def notes_lines(notes: Iterable[tuple[str, str]], heading: str, merged: bool = True) -> list[str]:
    """If `merged`, a text that is about several names is told once."""
    texts = named_notes(notes) if merged else [": ".join(note) for note in notes]
    return [heading, *(line for text in texts for line in paragraph(text, "  - ")), ""] if texts else []


def correction_lines(evaluation: Evaluation) -> list[str]:
    """The warnings say whether the verdict would change. This says why."""
    correction = evaluation.correction
    return notes_lines((("", text) for text in correction.corrected), "Corrected since:") if correction else []


def ruleset_lines(evaluation: Evaluation) -> list[str]:
    mode = ", without its unconfirmed provisions" if evaluation.confirmed_only else ""
    options = "; ".join(f"{each.key}={each.value}{' (the default)' * each.default}" for each in evaluation.options)
    return [*paragraph(f"{evaluation.ruleset.pin}{mode}", "Rule set:   "), *paragraph(options, "Options:    ")]


def alone_caveat(evaluation: Evaluation) -> list[str]:
    """A pass must not be taken for one of radios that transmit together."""
    if not (evaluation.passed and evaluation.judged_alone):
        return []
    if evaluation.simultaneous:
        return ["The pass is for each transmitter alone where it names no antenna: those were in no sum."]
    return ["The pass is for each transmitter alone: simultaneous transmission was not assessed."]


def qualified_conclusion(evaluation: Evaluation) -> str:
    caveats = alone_caveat(evaluation) + ["This rests on unconfirmed provisions."] * bool(evaluation.unconfirmed)
    if (correction := evaluation.correction) and correction.passed not in (None, evaluation.passed):
        caveats.append(f"Under the corrected rules it would {'not ' * evaluation.passed}pass.")
    return " ".join([evaluation.conclusion, *caveats])


def conclusion_word(passed: bool, provisional: Sequence[Provisional]) -> str:
    word = "PASS" if passed else "NOT PASSED"
    return f"{word}, PROVISIONAL: {reasons_text(provisional)}" if provisional else word


def conclusion_lines(evaluation: Evaluation) -> list[str]:
    word = conclusion_word(evaluation.passed, evaluation.provisional)
    return [*paragraph(f"{word}. {qualified_conclusion(evaluation)}", "Conclusion: "), *ruleset_lines(evaluation)]


def grid_lines(headings: Sequence[str], rows: Sequence[tuple[str, Sequence[Verdict]]]) -> list[str]:
    """Transmitters and groups against positions or markets."""
    cells = [[name, *(each.label + "*" * bool(each.unconfirmed) for each in verdicts)] for name, verdicts in rows]
    lines = grid(("Transmitter", *headings), cells)
    marked = any(each.unconfirmed for _, verdicts in rows for each in verdicts)
    return [*lines[:-1], "* rests on unconfirmed provisions", ""] if marked else lines


def _position_lines(evaluation: Evaluation) -> list[str]:
    rows = [list(each.values()) for each in by_position(evaluation)] if evaluation.positions else []
    return grid_lines(evaluation.positions, [(row[0].name, row) for row in rows]) if rows else []


def _cells(verdict: Verdict) -> list[str]:
    shown = verdict.shown
    value, limit, unrounded = (
        text and with_unit(text, shown.unit) for text in (shown.value, shown.limit, shown.unrounded)
    )
    return [value, shown.sign, limit, unrounded, shown.ratio, verdict.clause or "", verdict_word(verdict)]


def _table_lines(heading: str, verdicts: Sequence[Verdict]) -> list[str]:
    rows = []
    for each in verdicts:
        rows.append(
            [each.name, each.antenna if isinstance(each, TransmitterResult) else "", each.position, *_cells(each)]
        )
        rows += [[f"  {part.requirement}", "", "", *_cells(part)] for part in each.parts if len(each.parts) > 1]
        for rule in (rule for rule in each.mandatory if rule.rule != each.rule):  # the deciding one is the row above
            rows.append(["  Mandatory", "", "", *_cells(replace(rule, label="Met") if rule.passed else rule)])
    return [*table((heading, *_HEADER), rows, _NUMERIC), ""] if rows else []


def result_lines(evaluation: Evaluation, told: Collection[str] = ()) -> list[str]:
    """All that lies between the title and the conclusion. `told` are warnings that stand elsewhere."""
    lines = _position_lines(evaluation)
    lines += _table_lines("Transmitter", evaluation.transmitters) + _table_lines(
        "Simultaneous", evaluation.simultaneous
    )
    if any(each.shown.unrounded for each in evaluation.verdicts):
        lines += ["The rounded figure decides. Ratio is the unrounded figure over the limit.", ""]
    lines += notes_lines(verdict_notes(evaluation, remarks), "Notes:")
    lines += notes_lines((note for note in all_warnings(evaluation) if note[1] not in told), "Warnings:")
    lines += notes_lines((("", each.text) for each in evaluation.offers), "Suggestions:")
    return [*lines, *correction_lines(evaluation), *unconfirmed_lines(evaluation.ruleset, evaluation.unconfirmed)]


def render_evaluation(evaluation: Evaluation) -> str:
    unread = reading_lines(evaluation.device.source)
    return "\n".join([*title_lines(evaluation), *result_lines(evaluation), *unread, *conclusion_lines(evaluation)])
