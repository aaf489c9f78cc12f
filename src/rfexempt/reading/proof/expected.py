"""What a printed result, limit, ratio, least distance or estimate comes to in one working of its row."""

import math
from collections.abc import Iterator
from functools import lru_cache

from rfexempt.documents.model import Cell
from rfexempt.engine.decision import Test
from rfexempt.language.units import FIELD_STRENGTH, Unit
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.proof.figures import Expected, in_db, in_unit_of
from rfexempt.reading.proof.ways import Working
from rfexempt.reading.words.labels import make_lexicon
from rfexempt.reading.words.vocabulary import LIMIT, RATIO, RESULT, Vocabulary
from rfexempt.rulesets.model import RuleSet, Value

OF_THE_FIELD = ("power density", FIELD_STRENGTH)  # what physics gives, whatever the rules
SHORT_WORKING = 0.006  # as much as a square root, a numeric gain or 1/4π cut to a few digits moves a result
_NEXT_CHANNEL = 0.03  # as much as a limit moves if it is taken at another channel of the band


def expected_in(working: Working, figure: Fact, role: str) -> Iterator[Expected]:
    """By the rule set. Physics fills in where the rule set gives no figure of that kind, or cannot judge the row."""
    tested = [x for test in working.tests for x in of_test(working, figure, role, test)]
    yield from tested
    yield from _of_values(working, figure, role)
    by_physics = role != RESULT or working.judged is None or (figure.dimension in OF_THE_FIELD and not tested)
    for each in working.by_relations if by_physics and role not in (LIMIT, RATIO) else ():
        if each.role == role:
            source = f"The power, {each.steps[-1].says},"
            yield from _worked(working, figure, role, each.number, each.unit, source)


def of_test(working: Working, figure: Fact, role: str, test: Test) -> Iterator[Expected]:
    assert working.ways.ruleset is not None
    ruleset, source = working.ways.ruleset, f"Clause {test.rule.clause}"
    unit = ruleset.units.get(test.rule.unit) if test.rule.unit else None
    if role == RATIO:
        shares = [each / test.limit for each in (test.unrounded, test.value) if test.limit]
        shares += [each**2 for each in shares if unit and unit.dimension == FIELD_STRENGTH]
        for each in shares if figure.dimension in ("", "share") else ():
            yield from _worked(working, figure, role, each * per_cent(figure), figure.unit, source)
    elif role in (RESULT, LIMIT):
        for each in [test.limit] if role == LIMIT else [test.unrounded, test.value]:
            yield from _worked(working, figure, role, each, unit, source)
            if not figure.unit and test.rule.shown_factor != 1:
                yield from _worked(working, figure, role, each * test.rule.shown_factor, unit, source)
        # A test without a unit may be restated as the power, against the power that would reach its limit.
        name = working.ways.row.vocabulary.audit["conducted"]
        if not unit and (figure.unit or role == LIMIT) and test.ratio and (power := working.value(name)):
            number = power / test.ratio if role == LIMIT else power
            yield from _worked(working, figure, role, number, ruleset.units.get(ruleset.names[name].unit), source)


def per_cent(ratio: Fact) -> float:
    return 100 if ratio.dimension == "share" else 1


def _of_values(working: Working, figure: Fact, role: str) -> Iterator[Expected]:
    """Figures that no rule compares, such as a least distance, or a power density beside a field strength."""
    ruleset, row = working.ways.ruleset, working.ways.row
    if ruleset is None or role == RATIO:
        return
    reported = [each.text for test in working.tests for each in test.rule.also_report]
    on_the_way = role == RESULT and figure.unit and len(row.case.own(RESULT)) > 1
    for name, own in roles_of(ruleset, row.vocabulary).items():
        wanted = own == role and (name in reported or role not in (RESULT, LIMIT))
        if (wanted or (on_the_way and own in row.vocabulary.power.levels)) and (number := working.value(name)):
            named = ruleset.names[name]
            yield from _worked(working, figure, role, number, ruleset.units.get(named.unit), f"The {named.label}")


def _worked(
    working: Working, figure: Fact, role: str, number: float, unit: Unit | None, source: str
) -> Iterator[Expected]:
    """Nothing, if the figure is of another kind."""
    if (shown := in_unit_of(figure, number, unit)) is None:
        return
    share = SHORT_WORKING + working.way.slack
    if role == LIMIT:
        share = _NEXT_CHANNEL if figure.unit and not working.ways.row.restates else SHORT_WORKING
    slack = 10 * math.log10(1 + share) if in_db(figure) else abs(shown) * share
    yield Expected(shown, slack, source, working.way.caveat)


@lru_cache(maxsize=16)
def roles_of(ruleset: RuleSet, vocabulary: Vocabulary) -> dict[str, str]:
    """What each of a rule set's values would be taken for, if its label and unit headed a column."""
    lexicon, beside = make_lexicon(vocabulary), (vocabulary.power.conducted,)
    values = [each for each in ruleset.names.values() if isinstance(each, Value) and each.unit]
    return {x.id: lexicon.label(0, Cell(f"{x.label} ({x.unit})", x.place), ["1"], beside).role for x in values}
