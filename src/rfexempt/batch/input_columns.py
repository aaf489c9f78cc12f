"""Binding columns of texts to a rule set's inputs. The engine binds one row of each kind, and the figures vary."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rfexempt.engine.binding import Span, bind_inputs
from rfexempt.engine.device import Entry
from rfexempt.engine.search.vector_rows import Positions, Rows
from rfexempt.language.number_types.vector import Selection, distinct_in, spread_over
from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.inputs import read_input
from rfexempt.rulesets.model import Input, Level, RuleSet
from rfexempt.support.errors import Fault, named_place

_FIGURE = r"[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+"
_PLAIN = re.compile(rf"(?:-?{_FIGURE}|{_FIGURE}(-){_FIGURE})( [A-Za-z%]+)")  # a number or a band, and its unit


class Column(NamedTuple):
    """The texts of some rows. Each `distinct` one is worked on once, and `rows` selects each row's from them."""

    distinct: Sequence[str]
    rows: Selection

    def picked(self, positions: Positions) -> "Column":
        if len(positions) == self.rows.size:
            return self
        return Column(*distinct_in(Selection(positions, self.rows).pick(self.distinct)))


def same_text(text: str, count: int) -> Column:
    return Column([text], Selection([0] * count))


def bound_rows(
    ruleset: RuleSet, columns: dict[str, Column], positions: Positions, confirmed_only: bool
) -> Iterator[tuple[Positions, Rows]]:
    """Bind the rows at these positions of each key's column. A row that is in no Rows has something wrong with it."""
    if not (positions and columns and ruleset.transmitter.inputs.keys() >= columns.keys()):
        return
    own = {key: each.picked(positions) for key, each in columns.items()}
    if len(groups := _alike(own.values(), positions)) > 1:
        yield from (found for each in groups for found in bound_rows(ruleset, columns, each, confirmed_only))
        return
    plain = {ruleset.inputs[key]: each for key, each in own.items() if _PLAIN.fullmatch(each.distinct[0])}
    figures = {spec: _figures(spec, each.distinct, ruleset) for spec, each in plain.items()}
    if faulty := [plain[spec].rows.pick(x) for spec, ends in figures.items() for x in ends if math.isnan(sum(x))]:
        sound = [at for at, *row in zip(positions, *faulty, strict=True) if not math.isnan(sum(row))]
        yield from bound_rows(ruleset, columns, sound, confirmed_only)
        return
    place, faults = named_place(""), list[Fault]()
    first = [Entry(key, each.distinct[0], place) for key, each in own.items()]
    inputs = bind_inputs(first, ruleset, Level.TRANSMITTER, "", place, faults)
    ends = {spec.id: [spread_over(x, plain[spec].rows) for x in each] for spec, each in figures.items()}
    span = Span(inputs.span.name, *ends[inputs.span.name]) if inputs.span and inputs.span.name in ends else inputs.span
    values = {**inputs.values, **{name: each[0] for name, each in ends.items()}}
    if not faults:
        inputs = inputs._replace(values=values, span=span, typed={}, working={})
        yield positions, Rows(ruleset, inputs, len(positions), confirmed_only)


def _alike(columns: Iterable[Column], positions: Positions) -> list[Positions]:
    """The rows whose texts are the same, but for the figures of those that are plain."""
    varied = []
    for texts, rows in columns:
        first = _PLAIN.fullmatch(texts[0])
        form = first and (f"{_FIGURE}-{_FIGURE}" if first[1] else f"-?{_FIGURE}") + first[2]
        if not (form and re.fullmatch(f"(?:{form}\0)++", "\0".join(texts) + "\0")):
            varied.append(rows.pick([plain.groups() if (plain := _PLAIN.fullmatch(x)) else x for x in texts]))
    groups: dict[object, list[int]] = {}
    for at, kind in zip(positions, zip(*varied, strict=True), strict=False):
        groups.setdefault(kind, []).append(at)
    return list(groups.values())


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
