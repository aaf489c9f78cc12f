"""The bounds of one input, as text and as JSON."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from rfexempt.engine.bounds.input_bounds import Bounds, MarketBounds
from rfexempt.engine.bounds.safe_side import LEAST, Bound
from rfexempt.engine.results.json_data import ruleset_json
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.layout import paragraph, table
from rfexempt.reports.terminal import all_warnings, notes_lines, ruleset_lines, title_lines, unconfirmed_lines
from rfexempt.rulesets.model import Input

_LEGEND = (
    "Each bound is rounded to the safe side. It passes, and so does every value on that side of it. "
    "The bound of several transmitters is for the same value in all of them."
)


def _figure(bound: Bound, figure: float) -> str:
    return with_unit(plain(figure, 12), bound.unit)


def bound_text(bound: Bound) -> str:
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


def _clause(bound: Bound) -> str:
    return (bound.clause or "") + (" (unconfirmed)" if bound.unconfirmed else "")


def bound_rows(bounds: Bounds) -> tuple[tuple[str, ...], list[list[str]]]:
    """The header, and a row for each transmitter and group."""
    binds = bounds.overall.binds
    binding = (binds.name, binds.position) if binds else None
    rows = [
        [each.title, bound_text(each), _clause(each), "binds" * ((each.name, each.position) == binding)]
        for each in (*bounds.transmitters, *bounds.simultaneous)
    ]
    return ("Transmitter or group" if bounds.simultaneous else "Transmitter", bounds.input.heading, "Clause", " "), rows


def _summary(heading: str, spec: Input, bounds: Iterable[Bound], with_rules: bool = False) -> list[str]:
    rows = [[each.name, bound_text(each), _binder(each, with_rules)] for each in bounds]
    return [*table((heading, spec.heading, "Set by"), rows), ""] if rows else []


def _answer(spec: Input, bound: Bound, passed: bool, with_rules: bool = False) -> list[str]:
    binder = _binder(bound, with_rules)
    if bound.value is not None:
        sentences = [f"The {spec.label} must be {bound_text(bound)}.", f"{binder} sets the bound." * bool(binder)]
        sentences += [f"The device's own {spec.label} does not pass." * (not passed), *bound.notes]
    else:
        sentences = [bound.reason, f"See {binder}." * bool(binder)]
    sentences = [re.sub("^It ", "The device ", each) for each in sentences]
    sentences.append("This rests on unconfirmed provisions." * bool(bound.unconfirmed))
    return paragraph(" ".join(filter(None, sentences)), "Answer:     ")


def _remarks(bounds: Bounds) -> list[str]:
    subjects = (*bounds.transmitters, *bounds.simultaneous)
    lines = notes_lines(((each.title, text) for each in subjects for text in bound_notes(each)), "Notes:")
    lines += notes_lines(_warnings(bounds), "Warnings:")
    lines += unconfirmed_lines(bounds.ruleset, dict.fromkeys(name for each in subjects for name in each.unconfirmed))
    return [*lines, *ruleset_lines(bounds.evaluation)]


def _warnings(bounds: Bounds) -> list[tuple[str, str]]:
    """The device's, and those of its verdicts at the bound."""
    own = [each for each in all_warnings(bounds.at_bound) if each[0]]
    return [*(("", text) for text in bounds.warnings), *own]


def _deciding(market: Sequence[Bounds], whole: Bound) -> Sequence[Bounds]:
    """The first of a market's alternatives that alone gives the market's bound and verdict, or else all of them."""

    def told(bound: Bound) -> tuple[str, str]:
        return bound_text(bound), bound.direction

    passed = any(each.passed for each in market)
    enough = [each for each in market if whole.found and each.passed == passed and told(each.overall) == told(whole)]
    return sorted(enough, key=lambda each: bool(each.overall.unconfirmed))[:1] or market


def _grid(sets: Sequence[Bounds]) -> list[str]:
    """Transmitters and groups against markets."""
    names = [each.ruleset.market for each in sets]
    headings = [name if names.count(name) == 1 else each.ruleset.id for name, each in zip(names, sets, strict=True)]
    columns = [{bound.title: bound for bound in (*each.transmitters, *each.simultaneous)} for each in sets]
    rows = [
        [
            title,
            *(bound_text(own[title]) + "*" * bool(own[title].unconfirmed) if title in own else "" for own in columns),
        ]
        for title in dict.fromkeys(title for own in columns for title in own)
    ]
    marked = any(bound.unconfirmed for own in columns for bound in own.values())
    return [*table(("Transmitter", *headings), rows), *["* rests on unconfirmed provisions"] * marked, ""]


def render_bounds(found: MarketBounds) -> str:
    several = len(found.sets) > 1
    lines = [*title_lines(found.sets[0].evaluation), *_answer(found.input, found.overall, found.passed, several), ""]
    if not several:
        (bounds,) = found.sets
        lines += [*table(*bound_rows(bounds)), "", *_summary("Position", bounds.input, bounds.positions)]
        return "\n".join([*lines, *paragraph(_LEGEND), "", *_remarks(bounds)])
    deciding = [each for pair in zip(found.by_market, found.markets, strict=True) for each in _deciding(*pair)]
    lines += [*_summary("Market", found.input, found.markets, with_rules=True), *_grid(deciding), *paragraph(_LEGEND)]
    for each in found.sets:
        ruleset = each.ruleset
        if any(each is other for other in deciding):
            lines += ["", *paragraph(f"{ruleset.market}: {ruleset.title}"), "", *_remarks(each)]
        else:
            alone = f"{ruleset.id} does not decide. Its own bound: {bound_text(each.overall)}."
            lines += ["", *paragraph(f"{ruleset.market}: {alone}")]
    return "\n".join(lines)


def _bound_json(bound: Bound) -> dict[str, Any]:
    data = {"bound" if key == "value" else key: value for key, value in asdict(bound).items()}
    return data | {"binds": bound.binds and bound.binds._asdict(), "reason": bound.reason or None}


def _whole_json(spec: Input, overall: Bound, passed: bool) -> dict[str, Any]:
    own = {key: value for key, value in _bound_json(overall).items() if key not in ("name", "position", "members")}
    return {"passed": passed, "for": spec.key, **own}


def _all_json(bounds: Sequence[Bound]) -> list[dict[str, Any]]:
    return [_bound_json(each) for each in bounds]


def _set_json(bounds: Bounds) -> dict[str, Any]:
    return _whole_json(bounds.input, bounds.overall, bounds.passed) | {
        "ruleset": ruleset_json(bounds.ruleset),
        "columns": [asdict(each) for each in bounds.device.columns],
        "warnings": [f"{name}: {text}" if name else text for name, text in _warnings(bounds)],
        "transmitters": _all_json(bounds.transmitters),
        "simultaneous": _all_json(bounds.simultaneous),
        "positions": _all_json(bounds.positions),
    }


def bounds_json(found: MarketBounds) -> dict[str, Any]:
    """One rule set gives its bounds alone."""
    sets = [_set_json(each) for each in found.sets]
    if len(sets) == 1:
        return sets[0]
    whole = _whole_json(found.input, found.overall, found.passed)
    return whole | {"markets": _all_json(found.markets), "evaluations": sets}
