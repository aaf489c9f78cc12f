"""Binding columns of texts to a rule set's inputs. The engine binds one row of each kind, and the figures vary."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from rfexempt.engine.binding import Span, bind_inputs
from rfexempt.engine.device import Entry
from rfexempt.engine.search.vector_rows import Positions, Rows
from rfexempt.language.number_types.vector import column, picker
from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import Input, Level, RuleSet
from rfexempt.support.errors import Fault, named_place

_FIGURE = r"[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+"
_PLAIN = re.compile(rf"(?:-?{_FIGURE}|{_FIGURE}(-){_FIGURE})( [A-Za-z%]+)")  # a number or a band, and its unit


def bound_rows(
    ruleset: RuleSet, columns: dict[str, Sequence[str]], confirmed_only: bool
) -> Iterator[tuple[Positions, Rows]]:
    """`columns` hold the texts of each key. A row that is in no Rows has something wrong with it."""
    if not columns or not ruleset.transmitter.inputs.keys() >= columns.keys():
        return
    for positions in _alike(list(columns.values())):
        own = {key: picker(positions)(x) if len(positions) < len(x) else x for key, x in columns.items()}
        figures = {
            ruleset.inputs[key].id: _figures(ruleset.inputs[key], texts, ruleset)
            for key, texts in own.items()
            if _PLAIN.fullmatch(texts[0])
        }
        sound: Positions = range(len(positions))
        if any(math.isnan(sum(each)) for ends in figures.values() for each in ends):
            totals = map(sum, zip(*(each for ends in figures.values() for each in ends), strict=True))
            sound = [at for at, total in enumerate(totals) if not math.isnan(total)]
            figures = {name: list(map(picker(sound), ends)) for name, ends in figures.items()}
        place, faults = named_place(""), list[Fault]()
        first = [Entry(key, texts[sound[0]], place) for key, texts in own.items() if sound]
        inputs = bind_inputs(first, ruleset, Level.TRANSMITTER, "", place, faults)
        if sound and not faults:
            values: dict[str, Any] = {**inputs.values, **{name: column(ends[0]) for name, ends in figures.items()}}
            if (span := inputs.span) and span.name in figures:
                span = Span(span.name, values[span.name], column(figures[span.name][1]))
            inputs = inputs._replace(values=values, span=span, typed={}, working={})
            positions = positions if len(sound) == len(positions) else picker(sound)(positions)
            yield positions, Rows(ruleset, inputs, len(sound), confirmed_only)


def _alike(columns: Sequence[Sequence[str]]) -> list[Positions]:
    """The rows whose texts are the same, but for the figures of those that are plain."""
    varied = []
    for texts in columns:
        distinct, first = list(dict.fromkeys(texts)), _PLAIN.fullmatch(texts[0])
        form = first and (f"{_FIGURE}-{_FIGURE}" if first[1] else f"-?{_FIGURE}") + first[2]
        if not (form and re.fullmatch(f"(?:{form}\0)++", "\0".join(distinct) + "\0")):
            kinds = {text: plain.groups() if (plain := _PLAIN.fullmatch(text)) else text for text in distinct}
            varied.append(map(kinds.__getitem__, texts))
    groups: dict[object, list[int]] = {}
    for row, kind in enumerate(zip(*varied, strict=True)):
        groups.setdefault(kind, []).append(row)
    return list(groups.values()) or [range(len(columns[0]))]


def _figures(spec: Input, texts: Sequence[str], ruleset: RuleSet) -> list[Sequence[float]]:
    """A column of values, or the two of a band's ends, from plain texts of one kind. A faulty one is NaN."""
    digits, unit = texts[0].split(" ")
    is_band, ending = "-" in digits[1:], f" {unit}"

    def value(number: float) -> float:
        try:
            found = read_input(spec, f"{number!r}{ending}", ruleset.units).value
        except Unreadable:
            return math.nan
        return found if isinstance(found, float) else math.nan

    joined = "".join(texts)
    numbers = list(map(float, (joined.replace("-", ending) if is_band else joined).split(ending)[:-1]))
    # If the input is in this unit, and its least and greatest figures are within bounds, so are all the others.
    if spec.whole or unit != spec.unit or any(value(each) != each for each in (min(numbers), max(numbers))):
        numbers = list(map({each: value(each) for each in set(numbers)}.__getitem__, numbers))
    if not is_band:
        return [numbers]
    lows, highs = numbers[::2], numbers[1::2]
    return [lows, [high if low < high else math.nan for low, high in zip(lows, highs, strict=True)]]
