"""Headroom, as text and as JSON."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from operator import itemgetter
from typing import Any

from rfexempt.engine.assessment.markets import Assessment
from rfexempt.engine.bounds.headroom import Headroom, PowerBound
from rfexempt.engine.results.json_data import provisional_json, ruleset_json
from rfexempt.engine.results.model import Evaluation
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.layout import paragraph, table
from rfexempt.reports.markets import markets_conclusion
from rfexempt.reports.terminal import (
    all_warnings,
    conclusion_lines,
    notes_lines,
    title_lines,
    unconfirmed_lines,
    verdict_word,
)
from rfexempt.support.errors import listed

HEADER = ("Margin", "Most power", "Least distance", "Tighter in a group")
LEGEND = (
    "Margin, most power and least distance are for the transmitter alone. The power is the figure to enter, before "
    "tune-up and duty cycle. Each answer is rounded to the safe side, and every value on that side of it passes."
)


def _power(bound: PowerBound) -> str:
    return with_unit(plain(bound.value, 12), bound.unit)


def headroom_cells(room: Headroom) -> list[str]:
    """The cells under HEADER."""
    least = "-" if room.least_distance is None else with_unit(plain(room.least_distance, 12), room.distance_unit)
    group = ""
    if room.group:
        bound = room.group_power
        group = f"{room.group}: " + (f"{_power(bound)} ({bound.margin_db:+.2f} dB)" if bound else "no power passes")
    if room.power is None:
        return ["-", "-", least, group]
    return [f"{room.power.margin_db:+.2f} dB", _power(room.power), least, group]


def headroom_notes(room: Headroom) -> list[str]:
    return [
        *room.notes,
        *([f"Its headroom rests on unconfirmed: {listed(room.unconfirmed)}."] if room.unconfirmed else []),
    ]


def _lines(evaluation: Evaluation, rooms: Sequence[Headroom]) -> list[str]:
    pairs = list(zip(evaluation.transmitters, rooms, strict=True))
    rows = [[result.title, verdict_word(result), *headroom_cells(room)] for result, room in pairs]
    lines = [*table(("Transmitter", "Verdict", *HEADER), rows, HEADER[:3]), "", *paragraph(LEGEND), ""]
    lines += notes_lines(((result.title, text) for result, room in pairs for text in headroom_notes(room)), "Notes:")
    lines += notes_lines(all_warnings(evaluation), "Warnings:")
    unconfirmed = dict.fromkeys([*evaluation.unconfirmed, *(name for _, room in pairs for name in room.unconfirmed)])
    return [*lines, *unconfirmed_lines(evaluation.ruleset, unconfirmed), *conclusion_lines(evaluation)]


def render_headroom(assessment: Assessment, rooms: Sequence[Sequence[Headroom]]) -> str:
    """`rooms` are those of each evaluation."""
    evaluations = assessment.evaluations
    lines = title_lines(*evaluations)
    if len(evaluations) == 1:
        return "\n".join([*lines, *_lines(evaluations[0], rooms[0])])
    for each, own in zip(evaluations, rooms, strict=True):
        lines += [*paragraph(f"{each.ruleset.market}: {each.ruleset.title}"), "", *_lines(each, own), ""]
    return "\n".join([*lines, *_tightest_lines(assessment, rooms), *markets_conclusion(assessment)])


def _tightest_lines(assessment: Assessment, rooms: Sequence[Sequence[Headroom]]) -> list[str]:
    """Each transmitter's least margin under the rule sets that decide the markets, with the clause that sets it."""
    found: dict[str, list[tuple[float, Headroom, str]]] = {}
    for evaluation, own in zip(assessment.evaluations, rooms, strict=True):
        if any(evaluation is market.deciding for market in assessment.markets):
            for result, room in zip(evaluation.transmitters, own, strict=True):
                if room.power or not room.passed:
                    margin = room.power.margin_db if room.power else -math.inf
                    found.setdefault(result.title, []).append((margin, room, evaluation.ruleset.id))
    tightest = {title: min(each, key=itemgetter(0)) for title, each in found.items()}
    rows = [
        [title, *headroom_cells(room)[:2], room.clause or "", under] for title, (_, room, under) in tightest.items()
    ]
    header = ("Alone, under all rule sets", *HEADER[:2], "Clause", "Rule set")
    return [*table(header, rows, HEADER[:2]), ""] if rows else []


def headroom_json(assessment: Assessment, rooms: Sequence[Sequence[Headroom]]) -> dict[str, Any]:
    """One rule set gives its answers alone."""
    sets = list(map(_set_json, assessment.evaluations, rooms))
    standing = provisional_json(assessment.provisional, assessment.device)
    return sets[0] if len(sets) == 1 else {"passed": assessment.passed, **standing, "evaluations": sets}


def _set_json(evaluation: Evaluation, rooms: Sequence[Headroom]) -> dict[str, Any]:
    return {
        "passed": evaluation.passed,
        **provisional_json(evaluation.provisional, evaluation.device),
        "ruleset": ruleset_json(evaluation.ruleset),
        "columns": [asdict(each) for each in evaluation.device.columns],
        "warnings": list(evaluation.warnings),
        "transmitters": [asdict(room) | {"margin_db": room.power.margin_db if room.power else None} for room in rooms],
    }
