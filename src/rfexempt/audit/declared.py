"""An exhibit that declares its inputs in one table, and prints only what follows from them in the others."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from rfexempt.audit.arithmetic import is_arithmetic, tokens_of
from rfexempt.audit.bases import Bases, Basis, Request
from rfexempt.audit.findings import ERROR, Expected, Log, follows, in_unit_of
from rfexempt.audit.prose import expected_from
from rfexempt.audit.results import FIGURES, roles_of
from rfexempt.audit.rows import Row, figure_in
from rfexempt.audit.verdicts import claim_of
from rfexempt.engine.device import Device, Entry, Group
from rfexempt.engine.evaluation import evaluate
from rfexempt.engine.results import Verdict
from rfexempt.language.numbers import plain
from rfexempt.language.quantities import Quantity
from rfexempt.reading.facts import Fact
from rfexempt.reading.layout import Field, Layout, Line, Record, Shape, Table
from rfexempt.reading.transmitters import transmitters_of
from rfexempt.reading.vocabulary import LABELS, LIMIT, NAME, POSITION, RATIO, RESULT, Vocabulary, words_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError


def declaring_tables(layout: Layout, vocabulary: Vocabulary) -> list[Table]:
    found, captioned = [], False
    for item in layout:
        said = vocabulary.says("declared_inputs", words_of(item.title if isinstance(item, Table) else item.text[:200]))
        if isinstance(item, Table) and item.shape == Shape.ROWS:
            continued = found and [x.text for x in item.labels] == [x.text for x in found[-1].labels]
            found += [item] if said or captioned or continued else []
            captioned = False
        elif isinstance(item, Line):
            captioned = captioned or said
    return found


def _squeezed(text: str) -> str:
    """A narrow column breaks a name anywhere."""
    return words_of(text).replace(" ", "")


def _key(record: Record) -> tuple[str, str]:
    return _squeezed(" ".join(record.texts(NAME)[:1])), _squeezed(" ".join(record.texts(POSITION)))


def with_restatements(rows: Sequence[Row], tables: Sequence[Table]) -> list[Row]:
    """The declared rows, and each later row that names one of them, with that one's inputs."""
    declared: dict[tuple[str, str], Row] = {}
    kept = []
    for row in (each for each in rows if each.case.table.shape == Shape.ROWS):
        name, position = key = _key(row.case.record)
        if row.case.table in tables:
            declared[key] = row
            kept.append(replace(row, is_transmitter=True, log=Log(" ".join(row.case.record.texts(NAME, POSITION)))))
        elif first := declared.get(key) or declared.get((name, "")):
            title = " ".join(row.case.record.texts(NAME)[:1] + row.case.record.texts(POSITION))
            kept.append(replace(row, inputs=first.inputs, is_transmitter=False, restates=True, log=Log(title)))
    return kept


def check_restated(row: Row, bases: Bases, log: Log) -> None:
    """The inputs and working that stand beside a result. Each is one of the rule set's own values."""
    for own in row.case.record.fields if bases.truth and not bases.lacking else ():
        figure = figure_in(own, row.case.table, row.vocabulary)
        if figure and own.label.role not in (*LABELS, *FIGURES):
            candidates = (each for basis in bases for each in _values(figure, basis, row.vocabulary))
            if log.check(figure, candidates) is None:
                log.skip(own.label, "the rule that applies has no such figure")


def _values(figure: Fact, basis: Basis, vocabulary: Vocabulary) -> Iterator[Expected]:
    ruleset, label = basis.judged.scope.ruleset, figure.label
    roles = roles_of(ruleset, vocabulary) | {spec.id: key for key, spec in ruleset.transmitter.inputs.items()}
    shown = [x.text for test in basis.tests for x in (*test.rule.figures, *test.rule.also_report, test.rule.value)]
    shown += [x.text for test in basis.tests for x in filter(None, [test.rule.unrounded])]
    names = [name for name in dict.fromkeys([*shown, *roles]) if name in ruleset.names]
    headed = [name for name in names if _squeezed(ruleset.names[name].label) == _squeezed(label.words)]
    by_role = [name for name in names if label.role and roles.get(name) == label.role]
    alike = [
        name
        for name in names
        if name in shown and ruleset.units.get(ruleset.names[name].unit).dimension == figure.dimension
    ]
    for name in [x for x in headed if basis.value(x) is not None] or dict.fromkeys(
        [*(x for x in by_role if x in alike), *alike, *by_role]
    ):
        number, unit = basis.value(name), ruleset.units.get(ruleset.names[name].unit)
        if number is not None and (number := in_unit_of(figure, number, unit)) is not None:
            yield Expected(number, 0.0, "The declared row", basis.caveat)


def check_groups(table: Table, rows: Sequence[Row], rulesets: Sequence[RuleSet], request: Request) -> Iterator[Log]:
    """`rows` are the declared ones. A row such as "WLAN + WWAN" is judged as that group."""
    for record in (
        each for each in (*table.records, *table.totals) if " + " in " ".join(each.fields[0].cell.text.split())
    ):
        name = " ".join(record.fields[0].cell.text.split())
        verdicts = [each for ruleset in rulesets for each in _verdicts(name, record, rows, ruleset, request)]
        logs = [_check_group(record, table, each, rows[0].vocabulary, Log(name)) for each in verdicts]
        unjudged = Log(name, unchecked=["this group, because its antennas are not those of the declared rows."])
        yield min(logs, key=lambda log: log.errors, default=unjudged)


def _verdicts(name: str, record: Record, rows: Sequence[Row], ruleset: RuleSet, request: Request) -> Iterator[Verdict]:
    """What a group declares, such as its spacing, is in no table, so it is judged with and without that."""
    position, place = _squeezed(" ".join(record.texts(POSITION))), record.place
    there = [row for row in rows if _key(row.case.record)[1] in ("", position)]
    named = {_key(row.case.record)[0]: row for row in there}.values()
    transmitters = tuple(transmitters_of(row.inputs, " ".join(row.case.record.texts(NAME)))[0] for row in named)
    antennas = {_squeezed(x.antenna or x.name): x.antenna or x.name for x in transmitters}
    parts, members = name.split(" + "), []
    while parts:  # a name may hold a plus sign of its own
        size = next((n for n in range(len(parts), 0, -1) if _squeezed(" ".join(parts[:n])) in antennas), 1)
        members.append(Entry("antenna", antennas.get(_squeezed(" ".join(parts[:size])), parts[0]), place))
        parts = parts[size:]
    examples = tuple(Entry(key, spec.example, place) for key, spec in ruleset.group.inputs.items() if spec.example)
    options = [(Entry(key, x, place),) for key, spec in ruleset.inputs.items() if spec.option for x in spec.choices]
    for entries in dict.fromkeys([(), examples]):
        for chosen in [tuple(request.options), *options]:
            device = Device(place, transmitters, (Group(tuple(members), entries, place),))
            with suppress(InputError):
                device = request._replace(options=chosen).completed(device, ruleset)
                yield from evaluate(device, ruleset, confirmed_only=request.confirmed_only, partial=True).simultaneous[
                    :1
                ]


def _check_group(record: Record, table: Table, verdict: Verdict, vocabulary: Vocabulary, log: Log) -> Log:
    for own in record.fields[1:]:
        tokens, figure = tokens_of(own.cell.text[:500], vocabulary), figure_in(own, table, vocabulary)
        if is_arithmetic(tokens) and verdict.unrounded is not None:
            true = replace(_blank(own), quantity=Quantity("", verdict.unrounded, ""))
            log.checked += 1
            if not follows(true, expected_from(tokens, true, vocabulary)):
                log.add(
                    ERROR, own, plain(verdict.unrounded, 3), f"The declared rows give {plain(verdict.unrounded, 3)}."
                )
        elif figure and own.label.role not in LABELS:
            numbers = {LIMIT: [verdict.limit], RATIO: [verdict.ratio, verdict.value]}.get(own.label.role)
            found = (x for x in numbers or [verdict.value, verdict.unrounded] if x is not None)
            log.check(figure, (Expected(each, 0.0, "The declared rows") for each in found))
        elif (
            vocabulary.is_verdict(own.cell.text.partition(" (")[0]) and (claim := claim_of(own, vocabulary)) is not None
        ):
            log.checked += 1
            if claim != verdict.passed:
                log.add(ERROR, own, verdict.label, f'The declared rows give "{verdict.label}".')
    return log


def _blank(own: Field) -> Fact:
    return Fact(RESULT, own.label, own.cell, Quantity("", 0.0, ""), None, 0.0)
