"""An exhibit that declares its inputs in one table, and prints only what follows from them in the others."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfexempt.audit.bases import Bases, Basis
from rfexempt.audit.candidates import FIGURES, roles_of
from rfexempt.audit.findings import Expected, Log, in_unit_of
from rfexempt.audit.rows import Row, figure_in
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Layout, Line, Record, Shape, Table
from rfexempt.reading.words.vocabulary import LABELS, LIMIT, NAME, POSITION, RESULT, VERDICT, Vocabulary, words_of


def declaring_tables(layout: Layout, vocabulary: Vocabulary) -> list[Table]:
    found, captioned = list[Table](), False
    for item in layout:
        said = vocabulary.says("declared_inputs", words_of(item.title if isinstance(item, Table) else item.text[:200]))
        if isinstance(item, Table) and item.shape == Shape.ROWS:
            continued = found and [x.text for x in item.labels] == [x.text for x in found[-1].labels]
            found += [item] if said or captioned or continued else []
            captioned = False
        elif isinstance(item, Line):
            captioned = captioned or said
    return found


def squeezed(text: str) -> str:
    """A narrow column breaks a name anywhere."""
    return words_of(text).replace(" ", "")


def position_of(record: Record) -> str:
    return " ".join(x.cell.text for x in record.fields if POSITION in (x.label.role, x.label.words))


def name_and_position(record: Record) -> tuple[str, str]:
    return squeezed(" ".join(record.texts(NAME)[:1])), squeezed(position_of(record))


def with_restatements(rows: Sequence[Row], tables: Sequence[Table]) -> list[Row]:
    """The declared rows, and each later row that names one of them, with that one's inputs."""
    declared: dict[tuple[str, str], Row] = {}
    kept = []
    for row in (each for each in rows if each.case.table.shape == Shape.ROWS):
        key = name_and_position(row.case.record)
        if row.case.table in tables:
            declared[key] = row
            kept.append(replace(row, is_transmitter=True, log=Log(" ".join(row.case.record.texts(NAME, POSITION)))))
        elif (first := declared.get(key) or declared.get((key[0], ""))) and row.case.table.has(RESULT, LIMIT, VERDICT):
            title = " ".join([*row.case.record.texts(NAME)[:1], *position_of(row.case.record).split()])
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
    if "tune up max" in label.words:  # the power that the duty cycle then lowers
        duty = {spec.id for key, spec in ruleset.inputs.items() if key == "duty_cycle"}
        uses = ([use.name for use in x.uses] for each in ruleset.names.values() for x in each.formulas())
        shown = [name for used in uses if duty & set(used) for name in used if name in ruleset.names]
    names = [name for name in dict.fromkeys([*shown, *roles]) if name in ruleset.names]
    headed = [name for name in names if squeezed(ruleset.names[name].label) == squeezed(label.words)]
    by_role = [name for name in names if label.role and roles.get(name) == label.role]
    alike = [
        name
        for name in names
        if name in shown and ruleset.units.get(ruleset.names[name].unit).dimension == figure.dimension
    ]
    headed = [name for name in headed if basis.value(name) is not None]
    # An input is printed as the rule takes it, as a distance of nothing is at its floor.
    for name in (
        headed
        if headed and not label.is_input
        else dict.fromkeys([*(x for x in by_role if x in alike), *headed, *alike, *by_role])
    ):
        number, unit = basis.value(name), ruleset.units.get(ruleset.names[name].unit)
        if number is not None and (number := in_unit_of(figure, number, unit)) is not None:
            yield Expected(number, 0.0, "The declared row", basis.caveat)
