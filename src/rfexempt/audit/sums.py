"""Checking sums over transmitters that are on at once: in a total row, in a column of their own, or in a sentence."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, pairwise, product
from typing import NamedTuple

from rfexempt.audit.arithmetic import is_arithmetic, tokens_of
from rfexempt.audit.candidates import share_of
from rfexempt.audit.findings import ERROR, Expected, Log, follows
from rfexempt.audit.prose import as_figure, expected_from
from rfexempt.audit.rows import Row, figure_in, sharing
from rfexempt.audit.verdicts import claim_of
from rfexempt.language.numbers import at_most
from rfexempt.language.units import FIELD_STRENGTH, Unit
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.facts.sentences import is_general, sentences_of
from rfexempt.reading.inputs.restatements import subject_as_read
from rfexempt.reading.layout.model import Field, Line, Record, Shape, Table
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import ESTIMATED_SAR, LIMIT, RATIO, RESULT, VERDICT, Vocabulary, words_of

_SUMMED = (RATIO, RESULT, ESTIMATED_SAR)
_OF_A_SUM = ("", "share", "absorption rate")
_MOST_TERMS, _MOST_WAYS = 7, 64
_SHORT_WORKING = 0.002


class Term(NamedTuple):
    """One way to take a row's part in a sum. A share has no unit."""

    number: float
    slack: float
    unit: Unit | None


Part = list[Term]  # the ways of one row


def says_sum(words: str, vocabulary: Vocabulary) -> bool:
    return any(vocabulary.says(mark, words) for mark in ("total_row", "sum_heading", "simultaneous"))


def _is_sum_column(label: Label, record: Record, vocabulary: Vocabulary) -> bool:
    """ "Total power density" is a row's own result, unless the row prints another figure that it may be the sum of."""
    if label.role not in (*_SUMMED, VERDICT, "") or not says_sum(label.words, vocabulary) or not label.figures:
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


def _ways(figure: Fact, log: Log) -> Part:
    """As printed, and as it should have been."""
    scale = 0.01 if figure.dimension == "share" else 1.0
    unit = None if figure.dimension == "share" else figure.unit
    numbers = [figure.number, *([log.worked[figure]] if figure in log.worked else [])]
    return [Term(each * scale, figure.step * scale / 2, unit) for each in numbers]


def _parts(row: Row) -> dict[str, Part]:
    """A row's part in each kind of sum."""
    case, log, keys = row.case, row.log, row.vocabulary.power
    results = [*case.own(RESULT), *(() if case.own(RESULT) else (each.fact for each in row.levels[::-1]))]
    absorbed = case.own(ESTIMATED_SAR, keys.in_place_of_power)
    ratios = [term for each in case.own(RATIO) if not is_of_a_sum(each, row) for term in _ways(each, log)]
    for result, limit in product([*results, *absorbed], case.own(LIMIT)):
        if result.dimension == limit.dimension and (share := share_of(result, limit)) is not None and result.number:
            blur = abs(result.step / 2 / result.number)
            ratios.append(Term(share, abs(share) * blur, None))
            if result.dimension == FIELD_STRENGTH:  # fields add up as squares
                ratios.append(Term(share * share, 2 * share * share * blur, None))
    ratios += [Term(each, 0.0, None) for each in row.shares]
    limits = [x for x in row.trial.scope.facts_for(case, LIMIT) if absorbed and x.dimension == absorbed[0].dimension]
    ratios += [Term(x.number / y.number, x.step / y.number, None) for x in absorbed for y in limits[:2] if y.number]
    results = [each for each in results if not (each.unit and each.unit.decibels) and not is_of_a_sum(each, row)]
    kinds = {RATIO: ratios, RESULT: [term for each in results for term in _ways(each, log)]}
    kinds[ESTIMATED_SAR] = [term for each in absorbed if not is_of_a_sum(each, row) for term in _ways(each, log)]
    return {kind: part for kind, part in kinds.items() if part}


def _added(parts: Sequence[Part], figure: Fact, caveat: str = "") -> Iterator[Expected]:
    def distinct(part: Part) -> Part:
        """Ways that differ only by their unprinted digits are one."""
        kept: Part = []
        for each in part:
            if not any(x.unit is each.unit and abs(x.number - each.number) <= x.slack for x in kept):
                kept.append(each)
        return kept

    scale = 100 if figure.dimension == "share" else 1
    for terms in islice(product(*map(distinct, parts)), _MOST_WAYS):
        unit = figure.unit if scale == 1 and figure.unit else terms[0].unit
        if len({x.unit.dimension for x in terms if x.unit} | ({unit.dimension} if unit else set())) > 1:
            continue
        factors = [scale * (x.unit.scale / unit.scale if x.unit and unit else 1) for x in terms]
        numbers = [x.number * factor for x, factor in zip(terms, factors, strict=True)]
        slack = sum(x.slack * factor for x, factor in zip(terms, factors, strict=True)) + _SHORT_WORKING * abs(
            sum(numbers)
        )
        yield Expected(sum(numbers), slack, " + ".join(f"{each:.4g}" for each in numbers), caveat)


class Sums:
    """`rows` are all of the document's, and have been checked."""

    def __init__(self, rows: Sequence[Row], vocabulary: Vocabulary) -> None:
        self.rows, self.vocabulary = rows, vocabulary
        self.logs: list[Log] = []
        self._parts: dict[Row, dict[str, Part]] = {}
        self._transmitters = [each for each in rows if each.is_transmitter]

    def _parts_of(self, row: Row) -> dict[str, Part]:
        if row not in self._parts:
            self._parts[row] = _parts(row)
        return self._parts[row]

    def check_table(self, table: Table, rows: Sequence[Row]) -> None:
        for at, row in enumerate(rows):
            record = row.case.record
            for own in (x for x in record.fields if _is_sum_column(x.label, record, self.vocabulary)):
                if not own.cell.continued:
                    joined = list(sharing(rows, at, own.label))
                    self._check(own, record, table, joined if len(joined) > 1 else [], row.log)
        for record in table.totals:
            name = next((each.cell.text for each in record.fields if each.cell.text), "")
            self.logs.append(log := Log(" ".join(name.split())))
            for own in self._totals_in(record, table):
                self._check(own, record, table, rows, log)

    def _totals_in(self, record: Record, table: Table) -> list[Field]:
        """A row that names a combination may list its terms too. One under a table may sum several columns."""
        fields = [x for x in record.fields if not x.cell.merged and figure_in(x, table, self.vocabulary)]
        fields = [x for x in fields if not x.label.is_input or x.label.role == self.vocabulary.power.in_place_of_power]
        fields = [x for x in fields if x.label.role != LIMIT and not x.cell.text.startswith(("<", "≤"))]
        named = [each for each in fields if says_sum(each.label.words, self.vocabulary)]
        return named or (fields if table.records else fields[-1:])

    def _check(self, own: Field, record: Record, table: Table, rows: Sequence[Row], log: Log) -> None:
        if (figure := figure_in(own, table, self.vocabulary)) is None or _is_worked_out(own):
            return
        names = " ".join(each.cell.text for each in record.fields if not each.label.figures or each.cell.merged)
        local = [*self._written_out(figure, record), *self._along(figure, record, table, log)]
        kinds = dict.fromkeys([own.label.role if own.label.role in _SUMMED and figure.unit else RATIO, *_SUMMED])
        local += self._over(rows, kinds, figure, names)
        if not local or not rows:
            wider = list(self._over(self._transmitters, kinds, figure, names))
            local = [*local, *wider] if not local or table.shape == Shape.WORKSHEET else local
        if log.check(figure, local) is None:
            log.skip(own.label, "the terms of this sum were not found")
        self._check_verdict(figure, record, table, log)

    def _written_out(self, figure: Fact, record: Record) -> Iterator[Expected]:
        """From a cell beside it, such as "0.07/1 + 0.11/0.55"."""
        for each in record.fields:
            tokens = tokens_of(each.cell.text[:500].rstrip("= "), self.vocabulary)
            if each.cell is not figure.cell and any(x.kind == "+" for x in tokens) and is_arithmetic(tokens):
                yield from expected_from(tokens, figure, self.vocabulary)

    def _along(self, figure: Fact, record: Record, table: Table, log: Log) -> Iterator[Expected]:
        """From the figures before it in its own row."""
        fields = [x for x in record.fields if x.label.index < figure.label.index and not x.cell.merged]
        fields = [x for x in fields if not x.label.is_input or x.label.role == self.vocabulary.power.in_place_of_power]
        known = {(each.label, each.cell): each for each in log.worked}
        figures = [known.get((x.label, x.cell)) or own for x in fields if (own := figure_in(x, table, self.vocabulary))]
        terms = [
            each for each in figures if each.label.role != LIMIT and not says_sum(each.label.words, self.vocabulary)
        ]
        groups = [
            [x for x in terms if x.label.role == role] for role in (figure.label.role, RATIO, RESULT, ESTIMATED_SAR)
        ]
        of_one_transmitter = any(each.label.role in self.vocabulary.power.levels for each in record.fields)
        for group in (each for each in (*groups, terms) if len(each) > 1 and not of_one_transmitter):
            yield from _added([_ways(each, log) for each in group], figure)
        pairs = [(a, b) for a, b in pairwise(figures) if b.label.role == LIMIT != a.label.role]
        shares = [(share, a) for a, b in pairs if a.number and (share := share_of(a, b)) is not None]
        if len(shares) > 1:
            yield from _added([[Term(x, abs(x * a.step / 2 / a.number), None)] for x, a in shares], figure)

    def _over(
        self, rows: Sequence[Row], kinds: Sequence[str] | dict[str, None], figure: Fact, names: str
    ) -> Iterator[Expected]:
        """From rows: all of them, the worst of each radio, or some of those."""
        named = subject_of(names, self.vocabulary).radios
        for caveat in ("", "It leaves out some of the transmitters."):
            for kind in kinds:
                own = [row for row in rows if kind in self._parts_of(row)]
                for chosen in self._selections(own, kind, named, some=bool(caveat)):
                    told = caveat * (len(named) < 2 and "+" not in names)
                    yield from _added([self._parts_of(row)[kind] for row in chosen], figure, told)

    def _selections(self, rows: Sequence[Row], kind: str, named: frozenset[str], some: bool) -> Iterator[Sequence[Row]]:
        subjects = {row: subject_as_read(row.inputs, self.vocabulary) for row in rows}
        if len(named) > 1 and all(any(radio in each.radios for each in subjects.values()) for radio in named):
            rows = [row for row in rows if subjects[row].radios & named or not subjects[row].radios]
        ranked = sorted(rows, key=lambda row: -self._parts_of(row)[kind][0].number)
        by_band: list[Row] = []
        for row in ranked:
            if all(subjects[row].conflicts(subjects[each]) for each in by_band):
                by_band.append(row)
        by_radio = list({subjects[row].radios or row: row for row in reversed(by_band)}.values())
        by_table = list({(row.case.table, row.case.record.section): row for row in reversed(ranked)}.values())
        if not some:
            ways = (
                (rows, by_radio, by_band, by_table)
                if len(rows) == len(by_band)
                else (by_radio, by_band, rows, by_table)
            )
            yield from (sorted(each, key=list(rows).index) for each in ways if len(each) > 1)
            return
        pool = rows if len(rows) <= _MOST_TERMS else list(dict.fromkeys([*by_band, *by_table, *ranked]))[:_MOST_TERMS]
        wanted = {radio for row in pool for radio in subjects[row].radios & named}
        for chosen in (each for size in range(2, len(pool) + 1) for each in combinations(pool, size)):
            if wanted <= {radio for row in chosen for radio in subjects[row].radios}:
                yield chosen

    def _check_verdict(self, figure: Fact, record: Record, table: Table, log: Log) -> None:
        after = [each for each in record.fields if each.label.index > figure.label.index]
        limits = [x for each in after if each.label.role == LIMIT and (x := figure_in(each, table, self.vocabulary))]
        share = share_of(figure, limits[0]) if limits else None
        for each in after if share is not None and figure not in log.wrong else ():
            if each.label.role == VERDICT and (claim := claim_of(each, self.vocabulary)) is not None:
                log.checked += 1
                if claim and share is not None and not at_most(share, 1):
                    log.add(ERROR, each, "not a pass", f"{figure.text} is more than its limit of {limits[0].text}.")

    def check_line(self, line: Line, log: Log) -> None:
        """A sum that a sentence states without its working."""
        about_sums = self.vocabulary.says("simultaneous", words_of(line.text[:1000]))
        for sentence in sentences_of(line.text) if not log.checked else ():
            if says_sum(words_of(sentence), self.vocabulary) and not is_general(sentence, self.vocabulary):
                for figure in islice(self._stated_in(sentence, line, about_sums), 1):
                    self._check_stated(figure, line.text if "+" in line.text else sentence, log)

    def _stated_in(self, sentence: str, line: Line, about_sums: bool) -> Iterator[Fact]:
        vocabulary, tokens = self.vocabulary, tokens_of(sentence, self.vocabulary)
        for at, (before, token) in enumerate(pairwise(tokens), 1):
            stated = before.text in ("=", ":") or any(
                vocabulary.is_only(x, before.text) for x in ("comes_to", "summed")
            )
            goes_on = any(each.kind in "+-*/^" for each in tokens[at + 1 : at + 2])
            if stated and token.blur and not goes_on and (figure := as_figure([token], line.cell, "")):
                lead = words_of(" ".join(each.text for each in tokens[:at]))
                of_exposure = vocabulary.says("summed", lead) or (about_sums and vocabulary.says("total_row", lead))
                is_limit = vocabulary.says("limit_heading", " ".join(lead.split()[-3:]))
                if figure.dimension in _OF_A_SUM and says_sum(lead, vocabulary) and of_exposure and not is_limit:
                    yield figure

    def _check_stated(self, figure: Fact, sentence: str, log: Log) -> None:
        rows = [row for row in self.rows if row.is_transmitter or row.case.own(*_SUMMED)]
        kinds = (ESTIMATED_SAR,) if figure.dimension == "absorption rate" else _SUMMED
        found = [*self._over(self._transmitters, kinds, figure, sentence), *self._over(rows, kinds, figure, sentence)]
        complete = all(kinds[0] in self._parts_of(row) for row in self._transmitters)
        if complete or follows(figure, found):
            log.check(figure, found)


def _is_worked_out(own: Field) -> bool:
    """Such a cell is checked as prose is."""
    return bool(re.search(r"[=+]", own.cell.text[1:])) and not re.search(r"(?i)\de\+|<=", own.cell.text)
