"""Reading columns of texts as a rule set's inputs. What it cannot vouch for, it leaves to the plain engine."""

import operator
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from rfexempt.engine.binding import Inputs, Span, bind_inputs
from rfexempt.engine.device import Entry
from rfexempt.engine.search.vector_rows import Positions, Rows
from rfexempt.language.number_types.vector import Selection, Vector, column, distinct_in, seem_to_repeat
from rfexempt.language.quantities import Unreadable
from rfexempt.rulesets.inputs import convert, read_input, unit_for
from rfexempt.rulesets.model import Input, Level, NamedBand, RuleSet
from rfexempt.support.errors import Fault, named_place

_REMEMBERED = 20_000  # texts for each input; past this they are forgotten, so memory has a ceiling
_FIGURE = r"[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+"


class _Kind(NamedTuple):
    """What the cells of one input must share to be judged together. `word` is a choice, a flag or a point."""

    word: Any = None
    band: bool = False
    tolerance: bool = False
    open_ended: bool = False
    unconfirmed_band: NamedBand | None = None


_Cell = tuple[_Kind | None, Any, Any]  # its kind if it is usable, its figure, and its band's top or its tolerance


class _Cells(dict[str, _Cell]):
    """The texts of one input, as they have been read."""

    def __init__(self, spec: Input, ruleset: RuleSet) -> None:
        self.spec, self.ruleset = spec, ruleset

    def __missing__(self, text: str) -> _Cell:
        if len(self) >= _REMEMBERED:
            self.clear()
        cell: _Cell = None, None, None
        with suppress(Unreadable):
            reading = read_input(self.spec, text, self.ruleset.units)
            value, top, tolerance, named = reading.value, reading.top, reading.tolerance, reading.band
            most = None if tolerance is None else self.ruleset.inputs[self.spec.tolerance].at_most
            if tolerance is None or most is None or tolerance <= most:
                word, named = (
                    None if isinstance(value, float) else value,
                    named if named and named.unconfirmed else None,
                )
                kind = _Kind(word, top is not None, tolerance is not None, reading.open_ended, named)
                cell = kind, value, tolerance if top is None else top
        self[text] = cell
        return cell

    def at_once(self, texts: Sequence[str]) -> tuple[_Kind, Sequence[float], Sequence[float]] | None:
        """If every text is a bare number, or every one a bare band, before the same unit and within bounds."""
        spec, symbol, joined = self.spec, texts[0].rpartition(" ")[2], "\n".join(texts) + "\n"
        if spec.type != "number" or not (symbol.isalpha() or symbol == "%") or joined.count("\n") != len(texts):
            return None
        is_band = spec.band and "-" in texts[0][1:]
        form, ending = f"{_FIGURE}-{_FIGURE}" if is_band else f"-?{_FIGURE}", f" {symbol}\n"
        if not re.fullmatch(rf"(?:{form}{re.escape(ending)})*+", joined):
            return None
        numbers = list(map(float, (joined.replace("-", ending) if is_band else joined).split(ending)[:-1]))
        try:
            unit = unit_for(spec, symbol, "", self.ruleset.units)
            needed = (min(numbers), max(numbers)) if unit is spec.measure else set(numbers)
            converted = {number: convert(spec, number, unit, "") for number in needed}
        except Unreadable:
            return None
        figures = numbers if unit is spec.measure else list(map(converted.__getitem__, numbers))
        if not is_band:
            return _Kind(), figures, ()
        lows, highs = figures[::2], figures[1::2]
        return (_Kind(band=True), lows, highs) if all(map(operator.lt, lows, highs)) else None


class InputColumns:
    """For lone transmitters under one rule set. It is for one thread."""

    def __init__(self, ruleset: RuleSet, confirmed_only: bool = False) -> None:
        self.ruleset, self.confirmed_only = ruleset, confirmed_only
        self._cells = {key: _Cells(spec, ruleset) for key, spec in ruleset.transmitter.inputs.items()}

    def read(self, keys: Sequence[str], columns: Sequence[Sequence[str]]) -> Iterator[tuple[Positions, Rows]]:
        """`columns` hold the texts of each key, with their units. A row that is in no Rows has something wrong."""
        if not keys or not self._cells.keys() >= set(keys):
            return
        for positions, inputs in self._alike(keys, columns):
            place, faults = named_place(""), list[Fault]()
            entries = [Entry(key, texts[positions[0]], place) for key, texts in zip(keys, columns, strict=True)]
            bind_inputs(entries, self.ruleset, Level.TRANSMITTER, "", place, faults)  # which keys may go together
            if not faults:
                yield positions, Rows(self.ruleset, inputs, len(positions), self.confirmed_only)

    def _alike(self, keys: Sequence[str], columns: Sequence[Sequence[str]]) -> Iterator[tuple[Positions, Inputs]]:
        """The rows whose cells are of the same kinds, and their inputs."""
        count, varied = len(columns[0]), {}
        cells: list[tuple[_Kind | None, Vector, Vector]] = []
        kinds: Sequence[_Kind | None]
        for key, texts in zip(keys, columns, strict=True):
            reader = self._cells[key]
            distinct, spread = distinct_in(texts) if seem_to_repeat(texts) else (texts, None)
            if whole := reader.at_once(distinct):
                kinds, (figures, seconds) = whole[:1], whole[1:]
            else:
                kinds, figures, seconds = zip(*map(reader.__getitem__, distinct), strict=True)
            if len(set(kinds)) > 1:
                varied[len(cells)] = spread.pick(kinds) if spread else kinds
            one, other = (Vector(each).selected(spread) if spread else Vector(each) for each in (figures, seconds))
            cells.append((kinds[0], one, other))
        groups: dict[tuple[Any, ...], Any] = {} if varied else {(): range(count)}
        for row, kinds in enumerate(zip(*varied.values(), strict=True)):
            groups.setdefault(kinds, []).append(row)
        for kinds, positions in groups.items():
            own = dict(zip(varied, kinds, strict=True))
            read = [(own.get(index, kind), *rest) for index, (kind, *rest) in enumerate(cells)]
            if all(kind for kind, *_ in read):
                yield positions, self._inputs(keys, read, Selection(positions) if varied else None)

    def _inputs(self, keys: Sequence[str], cells: Sequence[Any], rows: Selection | None) -> Inputs:
        """With `rows`, the others' cells are of other kinds, and must take no part in any arithmetic."""

        def own(figures: Vector) -> Any:
            return column(rows.pick(figures.figures)) if rows else figures.simplest()

        specs, values = self.ruleset.inputs, {}
        span, named, open_ended = None, None, list[str]()
        for key, (kind, figures, seconds) in zip(keys, cells, strict=True):
            name = specs[key].id
            values[name] = own(figures) if kind.word is None else kind.word
            if kind.band:
                span = Span(name, values[name], own(seconds))
            elif kind.tolerance:
                values[specs[specs[key].tolerance].id] = own(seconds)
            open_ended += [name] * kind.open_ended
            named = named or kind.unconfirmed_band
        return Inputs(values, span=span, open_ended=tuple(open_ended), named_band=named)
