"""Checking sums over transmitters that are on at once: in a total row, in a column of their own, or in a sentence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations, islice, pairwise, product
from typing import NamedTuple

from rfexempt.language.numbers import at_most
from rfexempt.language.units import FIELD_STRENGTH, Unit
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field, Line, Record, Shape, Table
from rfexempt.reading.proof.arithmetic import is_arithmetic, tokens_of
from rfexempt.reading.proof.expected import per_cent
from rfexempt.reading.proof.figures import Expected, Log, best_of, follows, printed_text, share_of
from rfexempt.reading.proof.model import ERROR
from rfexempt.reading.proof.rows import Row, figure_in, rows_merged_with
from rfexempt.reading.proof.sentences import WrittenOut, as_figure, expected_from
from rfexempt.reading.proof.verdicts import claim_of
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import ESTIMATED_SAR, LIMIT, RATIO, RESULT, VERDICT, Vocabulary, words_of

_SUMMED = (RATIO, RESULT, ESTIMATED_SAR)
_OF_A_SUM = ("", "share", "absorption rate")
_MOST_TERMS, _MOST_WAYS = 8, 64
_SHORT_WORKING = 0.002
_SAME_RATIO = 0.02


class Term(NamedTuple):
    """One way to take a row's part in a sum. A ratio has no unit."""

    number: float
    slack: float
    unit: Unit | None


Part = list[Term]  # the ways of one row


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


def _terms(figure: Fact, log: Log) -> Part:
    """As printed, and as it should have been."""
    unit = None if figure.dimension == "share" else figure.unit
    numbers = [figure.number, *([log.worked[figure]] if figure in log.worked else [])]
    return [Term(each / per_cent(figure), figure.step / per_cent(figure) / 2, unit) for each in numbers]


def _parts(row: Row) -> dict[str, Part]:
    """A row's part in each kind of sum."""
    case, log = row.case, row.log
    results = case.own(RESULT) or [each.fact for each in row.levels[::-1]]
    absorbed = case.own(ESTIMATED_SAR, row.vocabulary.power.in_place_of_power)
    own = {RATIO: case.own(RATIO), RESULT: results, ESTIMATED_SAR: absorbed}
    linear = {
        kind: [x for x in own[kind] if not (x.unit and x.unit.decibels) and not is_of_a_sum(x, row)] for kind in own
    }
    parts = {kind: [term for each in figures for term in _terms(each, log)] for kind, figures in linear.items()}
    limits = case.own(LIMIT) or (row.scope.facts_for(case, LIMIT)[:2] if absorbed else [])
    for result, limit in product([*results, *absorbed], limits):
        if result.dimension == limit.dimension and (share := share_of(result, limit)) is not None and result.number:
            blur = abs(result.step / 2 / result.number)
            for power in (1, 2) if result.dimension == FIELD_STRENGTH else (1,):  # fields add up as squares
                ratio = min(abs(share), 1e100) ** power
                parts[RATIO].append(Term(ratio, power * ratio * blur, None))
    parts[RATIO] += [Term(each, 0.0, None) for each in row.shares]
    return {kind: part for kind, part in parts.items() if part}


def _added(parts: Sequence[Part], figure: Fact, caveat: str = "") -> Iterator[Expected]:
    scale = per_cent(figure)
    for terms in islice(product(*map(_distinct, parts)), _MOST_WAYS):
        unit = figure.unit if scale == 1 and figure.unit else terms[0].unit
        if len({x.unit.dimension for x in terms if x.unit} | ({unit.dimension} if unit else set())) < 2:
            factors = [scale * (x.unit.scale / unit.scale if x.unit and unit else 1) for x in terms]
            numbers = [x.number * factor for x, factor in zip(terms, factors, strict=True)]
            slack = sum(x.slack * factor for x, factor in zip(terms, factors, strict=True))
            source = " + ".join(f"{each:.4g}" for each in numbers)
            yield Expected(sum(numbers), slack + _SHORT_WORKING * abs(sum(numbers)), source, caveat, True)


def _distinct(part: Part) -> Part:
    """Ways that differ only by their unprinted digits are one."""
    kept: Part = []
    for each in part:
        if not any(x.unit is each.unit and abs(x.number - each.number) <= x.slack for x in kept):
            kept.append(each)
    return kept


class Sums:
    """`rows` are all of the document's, and have been checked."""

    def __init__(self, rows: Sequence[Row], vocabulary: Vocabulary) -> None:
        self.rows, self.vocabulary = rows, vocabulary
        self._transmitters = [each for each in rows if each.is_transmitter]

    @cached_property
    def _parts(self) -> dict[Row, dict[str, Part]]:
        return {row: _parts(row) for row in self.rows}

    def check_table(self, table: Table, rows: Sequence[Row]) -> Iterator[Log]:
        """The sums in a table's columns and total rows."""
        for at, row in enumerate(rows):
            record = row.case.record
            for own in (x for x in record.fields if _is_sum_column(x.label, record, self.vocabulary)):
                if not own.cell.continued:
                    joined = list(rows_merged_with(rows, at, own.label))
                    yield self._check(own, record, table, joined if len(joined) > 1 else [], row.log)
        for record in table.totals:
            name = " ".join(next((each.cell.text for each in record.fields if each.cell.text), "").split())
            yield from (self._check(own, record, table, rows, Log(name)) for own in self._totals_in(record, table))

    def check_written(self, table: Table) -> Iterator[Log]:
        """Only the sums whose terms are written out in a cell beside them."""
        for record in (each for each in (*table.records, *table.totals) if "+" in each.fields[0].cell.text):
            log = Log(" ".join(record.fields[0].cell.text.split()))
            for _, figure in self._figures_in((x for x in record.fields if x.label.role == RESULT), table)[:1]:
                log.check(figure, self._written_out(figure, record))
            yield log

    def _figures_in(self, fields: Iterable[Field], table: Table) -> list[tuple[Field, Fact]]:
        """Those that may be a term or a sum."""
        absorbed = self.vocabulary.power.in_place_of_power
        own = (x for x in fields if not x.cell.merged and (not x.label.is_input or x.label.role == absorbed))
        return [(each, figure) for each in own if (figure := figure_in(each, table, self.vocabulary))]

    def _totals_in(self, record: Record, table: Table) -> list[Field]:
        """A row that names a combination may list its terms too. One under a table may sum several columns."""
        fields = [x for x, _ in self._figures_in(record.fields, table) if x.label.role != LIMIT]
        fields = [each for each in fields if not each.cell.text.startswith(("<", "≤"))]
        named = [each for each in fields if _says_sum(each.label.words, self.vocabulary)]
        return named or (fields if table.records else fields[-1:])

    def _check(self, own: Field, record: Record, table: Table, rows: Sequence[Row], row_log: Log) -> Log:
        """The terms are in the sum's own row, in `rows` of its table, or else among the transmitters."""
        log, figure = Log(row_log.name), figure_in(own, table, self.vocabulary)
        if figure is None or re.search(r"(?<![<\de])[=+]|\d[=+]", own.cell.text[1:]):  # that is checked as prose is
            return log
        names = " ".join(each.cell.text for each in record.fields if not each.label.figures or each.cell.merged)
        kinds = list(dict.fromkeys([own.label.role if own.label.role in _SUMMED and figure.unit else RATIO, *_SUMMED]))
        near = [*self._written_out(figure, record), *self._along(figure, record, table, row_log)]
        near += self._over(rows, kinds, figure, names)
        if follows(figure, near) or (near and table.shape == Shape.ROWS):
            log.check(figure, near)
        else:
            self._check_against_transmitters(figure, kinds, names, log)
        after = [each for each in record.fields if each.label.index > own.label.index]
        limits = [x for each in after if each.label.role == LIMIT and (x := figure_in(each, table, self.vocabulary))]
        of_ratios = follows(figure, self._over(self._transmitters, [RATIO], figure, names))
        for limit in limits[:1]:
            self._check_limit(figure, limit, of_ratios, log)
        for verdict in (each for each in after if each.label.role == VERDICT and each.cell.text):
            self._check_verdict(figure, next(iter(limits), None), verdict, log)
        return log

    def _check_against_transmitters(self, figure: Fact, kinds: Sequence[str], names: str, log: Log) -> None:
        """A sum whose terms are not listed. One that is higher than ours may hold a radio that has no row."""
        with_results = [row for row in self.rows if row.is_transmitter or row.case.own(*_SUMMED)]
        found = [x for rows in (self._transmitters, with_results) for x in self._over(rows, kinds, figure, names)]
        best, named = best_of(figure, found), subject_of(names, self.vocabulary).radios
        is_complete = all(kinds[0] in self._parts[row] for row in self._transmitters)
        are_known = len(named) > 1 and all(any(x in row.case.subject.radios for row in self.rows) for x in named)
        if best and (best.gives(figure) or (is_complete and (are_known or figure.number < best.number))):
            log.check(figure, [best])
        else:
            log.skip(figure, "the terms of this sum were not found")

    def _written_out(self, figure: Fact, record: Record) -> Iterator[Expected]:
        """From a cell beside it, such as "0.07/1 + 0.11/0.55"."""
        for each in record.fields:
            tokens = tokens_of(each.cell.text[:2000].rstrip("= "), self.vocabulary)
            if each.cell is not figure.cell and any(x.kind == "+" for x in tokens) and is_arithmetic(tokens):
                yield from expected_from(tokens, figure, self.vocabulary)

    def _along(self, figure: Fact, record: Record, table: Table, log: Log) -> Iterator[Expected]:
        """From the figures before it in its own row."""
        known = {(each.label, each.cell): each for each in log.worked}
        before = self._figures_in((x for x in record.fields if x.label.index < figure.label.index), table)
        figures = [known.get((own.label, own.cell), each) for own, each in before]
        terms = [x for x in figures if x.label.role != LIMIT and not _says_sum(x.label.words, self.vocabulary)]
        groups = [[x for x in terms if x.label.role == role] for role in (figure.label.role, *_SUMMED)]
        of_one_transmitter = any(each.label.role in self.vocabulary.power.levels for each in record.fields)
        for group in (each for each in (*groups, terms) if len(each) > 1 and not of_one_transmitter):
            yield from _added([_terms(each, log) for each in group], figure)
        pairs = [(a, b) for a, b in pairwise(figures) if b.label.role == LIMIT != a.label.role]
        shares = [(share, a) for a, b in pairs if a.number and (share := share_of(a, b)) is not None]
        if len(shares) > 1:
            yield from _added([[Term(x, abs(x * a.step / 2 / a.number), None)] for x, a in shares], figure)

    def _over(self, rows: Sequence[Row], kinds: Sequence[str], figure: Fact, names: str) -> Iterator[Expected]:
        """From the worst row of each radio, from all rows or, with a note unless they are named, from some."""
        named = subject_of(names, self.vocabulary).radios
        caveat = "It leaves out some of the transmitters." * (len(named) < 2 and "+" not in names)
        for kind in kinds:
            own = [row for row in rows if kind in self._parts[row] and _may_be_among(row, named, rows)]
            ranked = sorted(own, key=lambda row: -self._parts[row][kind][0].number)
            by_radio = _worst_of_each(ranked, [row.case.subject.radios or row for row in ranked])
            by_band = _worst_of_each(ranked, [(row.case.subject.radios, _band_of(row)) for row in ranked])
            by_table = _worst_of_each(ranked, [(row.case.table, row.case.record.section) for row in ranked])
            pool = list(dict.fromkeys([*by_band, *by_table, *ranked]))[:_MOST_TERMS]
            some = chain.from_iterable(combinations(pool, size) for size in range(2, len(pool) + 1))
            for chosen, told in chain(product((by_radio, by_band, own, by_table), [""]), product(some, [caveat])):
                parts = [self._parts[row][kind] for row in own if row in chosen]
                yield from _added(parts, figure, told) if len(parts) > 1 else ()

    def _check_limit(self, figure: Fact, limit: Fact, of_ratios: bool, log: Log) -> None:
        """Each ratio is a share of its own limit, so their sum is held to the whole: 1, or 100 %."""
        if of_ratios and {figure.dimension, limit.dimension} <= {"", "share"} and limit.number not in (1, 100):
            log.recomputed += 1
            log.report(
                ERROR, limit, "1", "A sum of ratios is held to 1, because each is already a share of its own limit."
            )
        elif limit.number in (1, 100):
            log.accept(limit)
        if (share_of(figure, limit) or 0) > 1 and limit not in log.wrong:
            log.doubt(figure, f"The document's own sum of {figure.text} is more than its limit of {limit.text}")

    def _check_verdict(self, figure: Fact, limit: Fact | None, verdict: Field, log: Log) -> None:
        claim, share = claim_of(verdict, self.vocabulary), share_of(figure, limit) if limit else None
        if claim is False:
            log.doubt(verdict, f'The document itself says "{printed_text(verdict)}" of a sum')
        if claim is None or limit is None or share is None or log.wrong:
            return
        if claim and not at_most(share, 1):
            log.recomputed += 1
            log.report(ERROR, verdict, "not a pass", f"{figure.text} is more than its limit of {limit.text}.")
        elif claim == at_most(share, 1):
            log.accept(verdict)

    def check_bound(self, written: WrittenOut, log: Log) -> None:
        """The limit after written-out working, as in "0.02/1 + 0.1/0.6 = 0.19 < 1"."""
        figure, bound = written.answer, written.bound
        if bound is None or figure in log.wrong or figure.unit is not bound.unit:
            return
        of_ratios = len(written.terms) > 1 and all(self._is_ratio(x / per_cent(figure)) for x in written.terms)
        if written.said_to_be_under and figure.number > bound.number:
            log.report(ERROR, figure, f"at most {bound.text}", f"It is said to be under {bound.text}, and is not.")
        if len(written.terms) > 1:
            self._check_limit(figure, bound, of_ratios, log)

    def _is_ratio(self, number: float) -> bool:
        """Whether it is some transmitter's result over its limit."""
        terms = (term for row in self._transmitters for term in self._parts[row].get(RATIO, ()))
        return any(abs(number - each.number) <= each.slack + _SAME_RATIO * number for each in terms)

    def check_line(self, line: Line, sentences: Sequence[str], log: Log) -> None:
        """A sum that a sentence states without its working."""
        about_sums = self.vocabulary.says("simultaneous", words_of(line.text[:1000]))
        for sentence in (each for each in sentences if _says_sum(words_of(each), self.vocabulary)):
            for figure in islice(self._stated_in(sentence, line, about_sums), 1):
                kinds = (ESTIMATED_SAR,) if figure.dimension == "absorption rate" else _SUMMED
                self._check_against_transmitters(figure, kinds, line.text if "+" in line.text else sentence, log)

    def _stated_in(self, sentence: str, line: Line, about_sums: bool) -> Iterator[Fact]:
        vocabulary, tokens = self.vocabulary, tokens_of(sentence, self.vocabulary)
        for at, (before, token) in enumerate(pairwise(tokens), 1):
            is_stated = before.text in "=:" or any(vocabulary.is_only(x, before.text) for x in ("comes_to", "summed"))
            goes_on = any(each.kind in "+-*/^" for each in tokens[at + 1 : at + 2])
            if is_stated and token.blur and not goes_on and (figure := as_figure([token], line.cell, "")):
                lead = words_of(" ".join(each.text for each in tokens[:at]))
                of_exposure = vocabulary.says("summed", lead) or (about_sums and vocabulary.says("total_row", lead))
                is_limit = vocabulary.says("limit_heading", " ".join(lead.split()[-3:]))
                if figure.dimension in _OF_A_SUM and _says_sum(lead, vocabulary) and of_exposure and not is_limit:
                    yield figure


def _may_be_among(row: Row, named: frozenset[str], rows: Sequence[Row]) -> bool:
    """Where a sum names radios that all have rows, the rows of other radios are no part of it."""
    radios = row.case.subject.radios
    if len(named) < 2 or not radios or radios & named:
        return True
    return not all(any(radio in each.case.subject.radios for each in rows) for radio in named)


def _band_of(row: Row) -> int:
    """The same for the channels of one band: the first frequency in whole gigahertz."""
    megahertz = row.unit_of(row.vocabulary.power.frequency)
    return int(next((each.span(megahertz)[0] for each in row.inputs.frequencies), 0) // 1000)


def _worst_of_each(ranked: Sequence[Row], keys: Sequence[object]) -> list[Row]:
    return list(dict(zip(keys[::-1], ranked[::-1], strict=True)).values())
