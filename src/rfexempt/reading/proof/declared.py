"""An exhibit that declares its inputs in one table, as ours do, and prints only what follows from them elsewhere."""

from collections.abc import Iterator

from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Layout, Line, Record, Shape, Table
from rfexempt.reading.proof.expected import roles_of
from rfexempt.reading.proof.figures import Expected, in_unit_of
from rfexempt.reading.proof.rows import figure_in
from rfexempt.reading.proof.ways import Ways, Working
from rfexempt.reading.words.vocabulary import LABELS, NAME, OUTPUTS, POSITION, Vocabulary, words_of

_SOURCE = "The declared row"


def declaring_tables(layout: Layout, vocabulary: Vocabulary) -> list[Table]:
    """The table of declared inputs, and its continuations on later pages."""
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


def position_of(record: Record) -> str:
    return " ".join(each.cell.text for each in record.fields if POSITION in (each.label.role, each.label.words))


def title_of(record: Record) -> str:
    """A row's name and its position, if it has one."""
    return " ".join(" ".join([*record.texts(NAME)[:1], position_of(record)]).split())


def squeezed(text: str) -> str:
    """A narrow column breaks a name anywhere."""
    return words_of(text).replace(" ", "")


def check_restated(ways: Ways) -> None:
    """The inputs and working that stand beside a result. Each is one of the rule set's own values."""
    row = ways.row
    for own in row.case.record.fields if ways.ours.judged and not ways.ours.lacking else ():
        figure = figure_in(own, row.case.table, row.vocabulary)
        if figure and own.label.role not in (*LABELS, *OUTPUTS):
            workings = (*ways.usual(), *ways.unusual())
            if not row.log.check(figure, (each for working in workings for each in _values(figure, working))):
                row.log.skip(own, "the rule that applies has no such figure")


def _values(figure: Fact, working: Working) -> Iterator[Expected]:
    """The rule set's value that has the figure's label or, if none has, those of its role or unit."""
    ruleset, label = working.ways.ruleset, figure.label
    assert ruleset is not None
    roles = roles_of(ruleset, working.ways.row.vocabulary) | {x.id: key for key, x in working.ways.specs.items()}
    known = [name for name in roles if working.value(name) is not None]
    headed = [name for name in known if squeezed(ruleset.names[name].label) == squeezed(label.words)]
    by_role = [name for name in known if label.role and roles[name] == label.role]
    shown = [x.text for test in working.tests for x in (*test.rule.figures, *test.rule.also_report, test.rule.value)]
    # An input is printed as the rule takes it, as a distance of nothing is at its floor.
    for name in headed if headed and not label.is_input else [*headed, *(x for x in shown if x in known), *by_role]:
        unit = ruleset.units.get(ruleset.names[name].unit)
        number = in_unit_of(figure, working.value(name) or 0.0, unit)
        if number is not None and (unit.dimension == figure.dimension or name in (*headed, *by_role)):
            yield Expected(number, 0.0, _SOURCE, working.way.caveat)
