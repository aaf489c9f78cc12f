"""Checking sums over transmitters that are on at once: in a total row or in a column of their own."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, islice, pairwise, product

from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field, Record, Shape, Table
from rfexempt.reading.proof.arithmetic import WrittenOut, expected_from, tokens_of
from rfexempt.reading.proof.figures import Expected, Log, best_of, follows, in_db, per_cent, ratios_of
from rfexempt.reading.proof.model import ERROR, NOTE
from rfexempt.reading.proof.results import claim_of
from rfexempt.reading.proof.rows import Row, figure_in, rows_merged_with
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import ESTIMATED_SAR, LIMIT, RATIO, RESULT, VERDICT, Vocabulary

_SUMMED = (RATIO, RESULT, ESTIMATED_SAR)
_MOST_TERMS, _MOST_WAYS = 8, 64
_SHORT_WORKING, _SAME_RATIO = 0.002, 0.02
Term = list[Expected]  # what one row may add to a sum, in the sum's unit


def _says_sum(words: str, vocabulary: Vocabulary) -> bool:
    return any(vocabulary.says(mark, words) for mark in ("total_row", "sum_heading", "simultaneous"))


def _is_sum_column(label: Label, record: Record, vocabulary: Vocabulary) -> bool:
    """A "total power density" is a row's own result, unless the row prints another figure that it may be the sum of."""
    if label.role not in (*_SUMMED, VERDICT, "") or not _says_sum(label.words, vocabulary) or not label.figures:
        return False
    others = [each.label for each in record.fields if each.label is not label and each.label.figures]
    has_power = any(each.role in vocabulary.power.levels for each in others)
    return not has_power or label.role != RESULT or any(each.role in _SUMMED for each in others)


def is_of_a_sum(output: Fact | Field, row: Row) -> bool:
    """Whether it is a sum, or the limit or verdict after one."""
    record = row.case.record
    sums = [each.label.index for each in record.fields if _is_sum_column(each.label, record, row.vocabulary)]
    if not sums or output.label.index < min(sums):
        return False
    own_limit = any(each.label.index < min(sums) for each in row.case.own(LIMIT)) or not row.levels
    return output.label.index in sums or own_limit or (isinstance(output, Fact) and not output.unit)


def _printed_term(figure: Fact, total: Fact, log: Log) -> Term:
    """A figure as printed, and as it should have been. Decibels do not add up, nor do figures of two kinds."""
    if in_db(figure) or (figure.unit and total.unit and figure.dimension != total.dimension):
        return []
    scale = figure.unit.scale / total.unit.scale if figure.unit and total.unit else per_cent(total) / per_cent(figure)
    numbers = dict.fromkeys([figure.number, log.worked.get(figure, figure.number)])
    return [Expected(each * scale, figure.step * scale / 2, "") for each in numbers]


def _term_of(row: Row, kind: str, total: Fact) -> Term:
    """A row's part in a sum of ratios, results or estimates."""
    case = row.case
    results = case.own(RESULT) or [each.fact for each in row.levels[::-1]]
    absorbed = case.own(ESTIMATED_SAR, row.keys.in_place_of_power)
    figures = {RATIO: case.own(RATIO), RESULT: results, ESTIMATED_SAR: absorbed}[kind]
    found = [x for each in figures if not is_of_a_sum(each, row) for x in _printed_term(each, total, row.log)]
    if kind == RATIO and total.dimension in ("", "share"):
        limits = case.own(LIMIT) or (row.scope.facts_for(case, LIMIT)[:2] if absorbed else [])
        pairs = (x for x in product([*results, *absorbed], limits) if x[0].dimension == x[1].dimension)
        ratios = [*(each for pair in pairs for each in ratios_of(*pair)), *(Expected(x, 0.0, "") for x in row.ratios)]
        found += [Expected(x.number * per_cent(total), x.slack * per_cent(total), "") for x in ratios]
    # Figures that differ only by their unprinted digits are one.
    return [x for n, x in enumerate(found) if all(abs(x.number - y.number) > y.slack for y in found[:n])]


def _added(terms: Sequence[Term], caveat: str = "") -> Iterator[Expected]:
    for parts in islice(product(*terms), _MOST_WAYS if len(terms) > 1 else 0):
        total, source = sum(each.number for each in parts), " + ".join(f"{each.number:.4g}" for each in parts)
        yield Expected(total, sum(each.slack for each in parts) + _SHORT_WORKING * abs(total), source, caveat, True)


class Sums:
    """`rows` are all of the document's, and have been checked."""

    def __init__(self, rows: Sequence[Row], vocabulary: Vocabulary) -> None:
        self.rows, self.vocabulary = rows, vocabulary
        self._transmitters = [each for each in rows if each.is_transmitter]

    def check_table(self, table: Table, rows: Sequence[Row]) -> Iterator[Log]:
        """The sums in a table's columns and total rows."""
        for at, row in enumerate(rows):
            for own in row.case.record.fields:
                if _is_sum_column(own.label, row.case.record, self.vocabulary) and not own.cell.continued:
                    yield self._check(own, row.case.record, table, list(rows_merged_with(rows, at, own.label)), row.log)
        for record in table.totals:
            # A row that names a combination may list its terms too. One under a table may sum several columns.
            figures = self._figures_in(record.fields, table)
            fields = [own for own, each in figures if own.label.role != LIMIT and each.quantity.sign != "<"]
            named = [each for each in fields if _says_sum(each.label.words, self.vocabulary)]
            log = Log(" ".join(next((each.cell.text for each in record.fields if each.cell.text), "").split()))
            for own in named or (fields if table.records else fields[-1:]):
                yield self._check(own, record, table, rows, log)

    def _figures_in(self, fields: Iterable[Field], table: Table) -> list[tuple[Field, Fact]]:
        """Those that may be a term, a sum or its limit."""
        absorbed = self.vocabulary.power.in_place_of_power
        own = (x for x in fields if not x.cell.merged and (not x.label.is_input or x.label.role == absorbed))
        return [(each, figure) for each in own if (figure := figure_in(each, table, self.vocabulary))]

    def _check(self, own: Field, record: Record, table: Table, rows: Sequence[Row], row_log: Log) -> Log:
        """The terms are in the sum's own row, in `rows` of its table, or else among the transmitters."""
        log, figure = Log(row_log.name), figure_in(own, table, self.vocabulary)
        if figure is None or re.search(r"(?<![<eE])[=+]", own.cell.text[1:]):  # that is checked as prose is
            return log
        names = " ".join(each.cell.text for each in record.fields if not each.label.figures or each.cell.merged)
        kinds = list(dict.fromkeys([own.label.role if own.label.role in _SUMMED and figure.unit else RATIO, *_SUMMED]))
        near = [*self._along(figure, record, table, row_log), *self._over(rows, kinds, figure, names)]
        if follows(figure, near) or (near and table.shape == Shape.ROWS):
            log.check(figure, near)
        else:
            self._check_against_transmitters(figure, kinds, names, log)
        after = [each for each in record.fields if each.label.index > own.label.index]
        limit = next((x for each, x in self._figures_in(after, table) if each.label.role == LIMIT), None)
        of_ratios = limit and follows(figure, self._over(self._transmitters, [RATIO], figure, names))
        is_over = self._check_limit(figure, limit, bool(of_ratios), log) if limit else None
        for verdict in (each for each in after if each.label.role == VERDICT):
            if (claim := claim_of(verdict, self.vocabulary)) and is_over and not log.wrong:
                log.report(ERROR, verdict, "not a pass", f"{figure.text} is more than its limit.")
            elif None not in (claim, is_over) and claim != is_over:
                log.accept(verdict)
        return log

    def _check_against_transmitters(self, figure: Fact, kinds: Sequence[str], names: str, log: Log) -> None:
        """A sum whose terms are not listed. One that is higher than ours may hold a radio that has no row."""
        with_results = [row for row in self.rows if row.is_transmitter or row.case.own(*_SUMMED)]
        found = (x for rows in (self._transmitters, with_results) for x in self._over(rows, kinds, figure, names))
        best = best_of(figure, found)
        is_complete = all(_term_of(row, kinds[0], figure) for row in self._transmitters)
        if best and (best.gives(figure) or (is_complete and (self._radios_in(names) or figure.number < best.number))):
            log.check(figure, [best])
        else:
            log.skip(figure, "the terms of this sum were not found")

    def _radios_in(self, names: str) -> frozenset[str]:
        """The radios that a sum names, if they are several and each has a row."""
        named = subject_of(names, self.vocabulary).radios
        with_rows = {each for row in self.rows for each in row.case.subject.radios}
        return named if len(named) > 1 and named <= with_rows else frozenset()

    def _along(self, figure: Fact, record: Record, table: Table, log: Log) -> Iterator[Expected]:
        """From a cell of its own row such as "0.07/1 + 0.11/0.55", or from the figures before it there."""
        for text in (each.cell.text[:500] for each in record.fields if "+" in each.cell.text):
            yield from expected_from(tokens_of(text.rstrip("= "), self.vocabulary), figure)
        figures = [x for own, x in self._figures_in(record.fields, table) if own.label.index < figure.label.index]
        terms = [x for x in figures if x.label.role != LIMIT and not _says_sum(x.label.words, self.vocabulary)]
        if not any(each.label.role in self.vocabulary.power.levels for each in record.fields):
            for roles in ({figure.label.role}, *({each} for each in _SUMMED), {each.label.role for each in terms}):
                yield from _added([_printed_term(each, figure, log) for each in terms if each.label.role in roles])
        yield from _added([ratios_of(a, b) for a, b in pairwise(figures) if b.label.role == LIMIT != a.label.role])

    def _over(self, rows: Sequence[Row], kinds: Sequence[str], figure: Fact, names: str) -> Iterator[Expected]:
        """From the worst row of each radio, or from any rows. A sum that names no radios should hold them all."""
        named = self._radios_in(names)
        rows = [row for row in rows if not named or not row.case.subject.radios or row.case.subject.radios & named]
        for kind in kinds:
            terms = {row: term for row in rows if (term := _term_of(row, kind, figure))}
            rising = sorted(terms, key=lambda row: terms[row][0].number)
            by_radio = {row.case.subject.radios or row: row for row in rising}
            by_table = {(row.case.table, row.case.record.section, row.case.subject.radios): row for row in rising}
            by_band = {tuple(int(x) // 1000 for x, _ in row.case.subject.bands): row for row in rising}
            pool = list(dict.fromkeys(chain(by_radio.values(), by_table.values(), by_band.values(), rising[::-1])))
            some = (each for size in range(2, _MOST_TERMS + 1) for each in combinations(pool[:_MOST_TERMS], size))
            for chosen in chain([list(by_radio.values()), rising], some):
                is_whole = named or "+" in names or by_radio.keys() == {x.case.subject.radios or x for x in chosen}
                yield from _added([terms[x] for x in chosen], "" if is_whole else "It leaves out some transmitters.")

    def _check_limit(self, figure: Fact, limit: Fact, of_ratios: bool, log: Log) -> bool:
        """Whether a sum is over its limit. Each ratio is a share of its own limit, so their sum is held to 1."""
        if limit.number in (1, 100):
            log.accept(limit)
        elif of_ratios and {figure.dimension, limit.dimension} <= {"", "share"}:
            log.recomputed += 1
            # Another figure than a transmitter's own limit may be right, if the terms are estimates of SAR.
            is_sure = any(each.number == limit.number for row in self.rows for each in row.case.own(LIMIT))
            message = "A sum of ratios is held to 1, since each is a share of its own limit."
            log.report(ERROR if is_sure else NOTE, limit, "1", message)
        is_over = any(each.number > 1 for each in ratios_of(figure, limit)[:1]) and limit not in log.wrong
        if is_over:
            log.doubt(figure)
        return is_over

    def check_bound(self, written: WrittenOut, log: Log) -> None:
        """The limit after written-out working, as in "0.02/1 + 0.1/0.6 = 0.19 < 1"."""
        figure, terms, bound, said_to_be_under = written
        if bound is None or figure in log.wrong or figure.unit is not bound.unit:
            return
        if len(terms) > 1:
            ratios = [each for row in self._transmitters for each in _term_of(row, RATIO, figure)]
            of_ratios = all(any(abs(x - each.number) <= each.slack + _SAME_RATIO * x for each in ratios) for x in terms)
            self._check_limit(figure, bound, of_ratios, log)
        if said_to_be_under and figure.number > bound.number and bound not in log.wrong:
            log.report(ERROR, figure, f"at most {bound.text}", f"It is said to be under {bound.text}, and is not.")
