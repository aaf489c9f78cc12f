"""The bounds of one input, as text and as JSON."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict
from typing import Any

from rfexempt.engine.bounds.input_bounds import Bounds, MarketBounds, TableRow
from rfexempt.engine.bounds.safe_side import LEAST, Bound
from rfexempt.engine.results.json_data import provisional_json, ruleset_json
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.layout import paragraph, table
from rfexempt.reports.terminal import all_warnings, notes_lines, ruleset_lines, title_lines, unconfirmed_lines
from rfexempt.rulesets.model import Input, Level
from rfexempt.support.errors import abridged, listed
from rfexempt.support.provisional import reasons_text


def _figure(bound: Bound, figure: float) -> str:
    return with_unit(plain(figure, 12), bound.unit)


def bound_text(bound: Bound) -> str:
    if bound.kept:
        return "not varied"
    if bound.value is None:
        return "any" if bound.unlimited else "none"
    least = bound.direction == LEAST
    text = f"at {'least' if least else 'most'} {_figure(bound, bound.value)}"
    return (
        text if bound.holds_to is None else f"{text}, {'up' if least else 'down'} to {_figure(bound, bound.holds_to)}"
    )


def bound_notes(bound: Bound) -> list[str]:
    return [bound.reason, *bound.notes] if bound.reason else list(bound.notes)


def _binder(bound: Bound, with_rules: bool = False) -> str:
    if (subject := bound.binds) is None:
        return ""
    name = f"{subject.name} ({subject.position})" if subject.position else subject.name
    return f"{name} under {subject.ruleset}" if with_rules else name


def table_rows(found: MarketBounds) -> tuple[tuple[str, ...], list[list[str]]]:
    """The header and the cells of the table of bounds. "Set by" is empty where that is the transmitter itself."""
    several, rows = len(found.sets) > 1, []
    for row in found.table:
        bound, binds = row.bound, row.bound.binds
        set_by = _binder(bound) if binds and (binds.name != row.name or binds.position) else ""
        text = bound_text(bound) + (" (unconfirmed)" if bound.unconfirmed else "")
        ruleset = binds.ruleset if binds and several else ""
        rows.append([row.name, row.antenna, row.band, text, bound.clause or "", ruleset, set_by])
    subject = "Group" if found.input.level == Level.GROUP else "Transmitter"
    return (subject, "Antenna", "Band", found.input.heading, "Clause", "Rule set", "Set by"), rows


def _summary(heading: str, spec: Input, bounds: Iterable[Bound], with_rules: bool = False) -> list[str]:
    rows = [[each.name, bound_text(each), _binder(each, with_rules)] for each in bounds]
    return [*table((heading, spec.heading, "Set by"), rows), ""] if rows else []


def _not_varied(found: MarketBounds) -> list[str]:
    kept = (bound.name for each in found.sets for bound in each.transmitters if bound.name not in found.varied)
    return list(dict.fromkeys(kept)) if found.varied else []


def _answer(found: MarketBounds) -> list[str]:
    bound, label = found.overall, found.input.label
    binder = _binder(bound, len(found.sets) > 1)
    if bound.value is not None:
        whose = f" of {listed(abridged(found.varied, 6))}" if _not_varied(found) else ""
        sentences = [f"The {label}{whose} must be {bound_text(bound)}."]
        sentences += [f"{binder} sets the bound{f' ({bound.clause})' if bound.clause else ''}."] if binder else []
        if any(row.bound.value != bound.value for row in found.table):
            sentences.append("That one figure serves for all, and the table gives each its own.")
        sentences += [f"The device's own {label} does not pass." * (not found.passed), *bound.notes]
    elif found.input.key in bound.needs:
        sentences = [f"There is no bound, because a transmitter that is not varied lacks its {label}."]
    else:
        sentences = [bound.reason, f"See {binder}." * bool(binder)]
    sentences = [re.sub("^It ", "The device ", each) for each in sentences]
    sentences += [*found.notes, "This rests on unconfirmed provisions." * bool(bound.unconfirmed)]
    sentences += [f"PROVISIONAL: {reasons_text(found.provisional)}."] if found.provisional else []
    return paragraph(" ".join(filter(None, sentences)), "Answer:     ")


def _legend(found: MarketBounds) -> list[str]:
    sentences = ["Each bound is rounded to the safe side. It passes, and so does every value on that side of it."]
    if len(found.table) > 1 and any(each.simultaneous for each in found.sets):
        sentences.append("All the rows may be used at once: they leave room for each other in every group.")
        if found.overall.direction == LEAST:
            sentences.append(
                f"Beyond its bound, a group was followed with one {found.input.label} for all its members."
            )
    if others := _not_varied(found):
        sentences.append(f"Not varied: {listed(abridged(others))}.")
    return paragraph(" ".join(sentences))


def _remarks(bounds: Bounds, found: MarketBounds, shared: Collection[tuple[str, str]] = ()) -> list[str]:
    """`shared` are the warnings that stand elsewhere."""
    subjects = (*bounds.transmitters, *bounds.simultaneous)
    told = (each for each in subjects if not each.kept and not (each.unlimited and each.value is None and found.table))
    lines = notes_lines(((each.title, text) for each in told for text in bound_notes(each)), "Notes:")
    lines += notes_lines((each for each in _warnings(bounds) if each not in shared), "Warnings:")
    lines += notes_lines((("", each.text) for each in bounds.evaluation.offers), "Suggestions:")
    lines += unconfirmed_lines(bounds.ruleset, dict.fromkeys(name for each in subjects for name in each.unconfirmed))
    return [*lines, *ruleset_lines(bounds.evaluation)]


def _warnings(bounds: Bounds) -> list[tuple[str, str]]:
    """The device's, and those of its verdicts at the bound."""
    own = [each for each in all_warnings(bounds.at_bound) if each[0]]
    return [*(("", text) for text in bounds.warnings), *own]


def _market_grid(found: MarketBounds) -> list[str]:
    """Each transmitter's bound in each market, for a product that has another antenna in each."""
    columns = [{row.name: row.bound for row in rows} for rows in found.market_tables.values()]
    cells = [
        [
            row.name,
            *(
                bound_text(own[row.name]) + "*" * bool(own[row.name].unconfirmed) if row.name in own else "Left out"
                for own in columns
            ),
        ]
        for row in found.table
    ]
    marked = any(bound.unconfirmed for own in columns for bound in own.values())
    lines = table(("In one market only", *found.market_tables), cells)
    return [*lines, *["* rests on unconfirmed provisions"] * marked, ""]


def _strictest_by_name(markets: Iterable[Bound]) -> Iterable[Bound]:
    """Several rule sets may have to be met in one market, as where caps on radiated power stand beside exposure."""

    def mildness(bound: Bound) -> tuple[bool, bool, float]:
        return bound.found, bound.value is None, (bound.value or 0.0) * (-1 if bound.direction == LEAST else 1)

    alike: dict[str, list[Bound]] = {}
    for each in markets:
        alike.setdefault(each.name, []).append(each)
    return (min(each, key=mildness) for each in alike.values())


def render_bounds(found: MarketBounds) -> str:
    lines = [*title_lines(*(each.evaluation for each in found.sets)), *_answer(found), ""]
    lines += [*table(*table_rows(found)), ""] if found.table else []
    if len(found.sets) == 1:
        (bounds,) = found.sets
        lines += _summary("Position", bounds.input, bounds.positions)
        return "\n".join([*lines, *_legend(found), "", *_remarks(bounds, found)])
    if len(found.market_tables) > 1:
        lines += _market_grid(found) if len(found.table) > 1 else []
        lines += _summary("Market", found.input, _strictest_by_name(found.markets), with_rules=True)
    shared = [("", text) for text in found.sets[0].warnings if all(text in each.warnings for each in found.sets)]
    lines += [*_legend(found), *(["", *notes_lines(shared, "Warnings:")[:-1]] if shared else [])]
    for market, deciding in zip(found.by_market, found.deciding, strict=True):
        for each in market:
            ruleset = each.ruleset
            if each is deciding or not deciding.overall.found:
                lines += ["", *paragraph(f"{ruleset.market}: {ruleset.title}"), "", *_remarks(each, found, shared)]
            else:
                alone = f"{ruleset.id} does not decide. Its own bound: {bound_text(each.overall)}."
                lines += ["", *paragraph(f"{ruleset.market}: {alone}")]
    return "\n".join(lines)


def _bound_json(bound: Bound) -> dict[str, Any]:
    data = {"bound" if key == "value" else key: value for key, value in asdict(bound).items()}
    return data | {"binds": bound.binds and bound.binds._asdict(), "reason": bound.reason or None}


def _whole_json(spec: Input, overall: Bound, passed: bool, notes: Sequence[str]) -> dict[str, Any]:
    own = {
        key: value for key, value in _bound_json(overall).items() if key not in ("name", "position", "members", "kept")
    }
    return {"passed": passed, "for": spec.key, **own, "notes": [*notes, *overall.notes]}


def _all_json(bounds: Sequence[Bound]) -> list[dict[str, Any]]:
    return [_bound_json(each) for each in bounds]


def _table_json(rows: Sequence[TableRow]) -> list[dict[str, Any]]:
    return [_bound_json(row.bound) | {"antenna": row.antenna or None, "band": row.band or None} for row in rows]


def _set_json(bounds: Bounds) -> dict[str, Any]:
    return _whole_json(bounds.input, bounds.overall, bounds.passed, bounds.notes) | {
        **provisional_json(bounds.provisional, bounds.device),
        "ruleset": ruleset_json(bounds.ruleset),
        "columns": [asdict(each) for each in bounds.device.columns],
        "warnings": [f"{name}: {text}" if name else text for name, text in _warnings(bounds)],
        "transmitters": _all_json(bounds.transmitters),
        "simultaneous": _all_json(bounds.simultaneous),
        "positions": _all_json(bounds.positions),
    }


def bounds_json(found: MarketBounds) -> dict[str, Any]:
    """One rule set gives its bounds at the top level."""
    sets = [_set_json(each) for each in found.sets]
    rows = {"varied": list(found.varied), "table": _table_json(found.table)}
    if len(sets) == 1:
        return sets[0] | rows
    return {
        **_whole_json(found.input, found.overall, found.passed, found.notes),
        **provisional_json(found.provisional, found.device),
        **rows,
        "market_tables": {name: _table_json(own) for name, own in found.market_tables.items()},
        "markets": _all_json(found.markets),
        "evaluations": sets,
    }
