"""All that a printed result, limit, ratio, least distance or estimate could rightly be."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product

from rfexempt.audit.bases import Bases, Basis
from rfexempt.audit.findings import Expected, Log, follows, in_unit_of
from rfexempt.audit.rows import Row
from rfexempt.documents.model import Cell
from rfexempt.engine.decision import Test
from rfexempt.language.units import FIELD_STRENGTH, Unit
from rfexempt.reading.evidence import stated_numbers
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.words.labels import make_lexicon
from rfexempt.reading.words.vocabulary import ESTIMATED_SAR, LEAST_DISTANCE, LIMIT, RATIO, RESULT, Vocabulary
from rfexempt.rulesets.model import Grid, RuleSet, Scalar, Value

FIGURES = (RESULT, LIMIT, RATIO, LEAST_DISTANCE, ESTIMATED_SAR)
OF_THE_FIELD = ("power density", FIELD_STRENGTH)  # what physics gives, whatever the rules
_SHORT_WORKING = 0.006  # as much as a square root, a numeric gain or 1/4π cut to a few digits moves a result


@lru_cache(maxsize=16)
def roles_of(ruleset: RuleSet, vocabulary: Vocabulary) -> dict[str, str]:
    """What each of a rule set's values would be taken for, if its label and unit headed a column."""
    lexicon, beside = make_lexicon(vocabulary), (vocabulary.power.conducted,)
    values = [each for each in ruleset.names.values() if isinstance(each, Value) and each.unit]
    return {x.id: lexicon.label(0, Cell(f"{x.label} ({x.unit})", x.place), ["1"], beside).role for x in values}


def share_of(result: Fact, limit: Fact) -> float | None:
    """A printed result over a printed limit."""
    base = Unit("", limit.dimension)
    top, bottom = (result.to(base), limit.to(base)) if result.unit and limit.unit else (result.number, limit.number)
    return top / bottom if top is not None and bottom else None


def worked(figure: Fact, number: float, share: float, source: str, caveat: str = "") -> Expected:
    """`share` is how far unprinted digits could move it, beside the shortened constants of any working."""
    share += _SHORT_WORKING
    in_decibels = figure.unit and figure.unit.decibels
    return Expected(number, 10 * math.log10(1 + share) if in_decibels else abs(number) * share, source, caveat)


class Candidates:
    """`bases` are the row's own, then those of rows that a merged cell joins it to. With none, no rule set applies.

    `roles` holds all of the row's printed figures, of which only some may be this rule set's to check.
    """

    def __init__(self, row: Row, bases: Sequence[Bases], figures: Sequence[Fact], log: Log) -> None:
        self.row, self.bases, self.log, self.vocabulary = row, bases, log, row.vocabulary
        self.truth = bases[0].truth if bases else None
        self.roles = {each: each.role for each in figures}

    def printed(self, role: str) -> list[Fact]:
        return [each for each, own in self.roles.items() if own == role]

    def fits(self, figure: Fact, role: str) -> bool:
        return follows(figure, self.of(figure, role))

    def of(self, figure: Fact, role: str) -> Iterator[Expected]:
        if role == RATIO and not self.row.restates:
            yield from self._printed_ratios(figure)
        for basis in self.as_headed(figure):
            for test in basis.tests if role in (RESULT, LIMIT, RATIO) else ():
                yield from self.of_test(figure, role, basis, test)
            if role != RATIO:
                yield from self._of_values(figure, role, basis)
        if role == LIMIT and figure.dimension == "power" and not self.row.restates:
            yield from self._of_table_rows(figure)
        if role == LEAST_DISTANCE:
            yield from self._distance_of_use(figure)
            yield from self._for_other_limits(figure)
        if role == LEAST_DISTANCE or (
            role == RESULT and figure.dimension in OF_THE_FIELD and not self._is_tested(figure)
        ):
            yield from self._by_relations(figure, role)

    def conditions(self, figure: Fact) -> dict[str, Scalar]:
        """A header may name the condition that its figure is for, as "10-g limit" does."""
        specs, found = self.bases[0].specs if self.bases else {}, dict[str, Scalar]()
        for key, condition in self.vocabulary.conditions.items():
            named = [choice for choice, mark in condition.choices.items() if self.vocabulary.says(mark, figure.words)]
            if key in specs and len(named) == 1 and named[0] in specs[key].choices:
                found[specs[key].id] = named[0]
        return found

    def as_headed(self, figure: Fact) -> Iterator[Basis]:
        conditions = self.conditions(figure)
        return (basis.under(conditions) for own in self.bases for basis in own)

    def of_test(self, figure: Fact, role: str, basis: Basis, test: Test) -> Iterator[Expected]:
        """What the figure could be under one rule."""
        ruleset, source = basis.judged.scope.ruleset, f"Clause {test.rule.clause}"
        unit = ruleset.units.get(test.rule.unit) if test.rule.unit else None
        numbers = [test.limit] if role == LIMIT else [test.unrounded, test.value]
        if role == RATIO:
            shares = [each / test.limit for each in numbers if test.limit]
            shares += [each**2 for each in shares if unit and unit.dimension == FIELD_STRENGTH]
            found = [each * _scale(figure) for each in shares]
        else:
            found = [x for each in numbers if (x := in_unit_of(figure, each, unit)) is not None]
            found += [each * test.rule.shown_factor for each in numbers if not figure.unit]
        # A figure without a unit may be restated as a power against the power that would reach its limit.
        name = self.vocabulary.audit["conducted"]
        restated = not unit and role != RATIO and (figure.unit or role == LIMIT)
        if restated and test.ratio and (power := basis.value(name)):
            own = ruleset.units.get(ruleset.names[name].unit)
            found += filter(None, [in_unit_of(figure, power / (test.ratio if role == LIMIT else 1), own)])
        return (worked(figure, each, 0.0 if role == LIMIT else basis.slack, source, basis.caveat) for each in found)

    def _is_tested(self, figure: Fact) -> bool:
        truth = self.truth
        return truth is not None and any(list(self.of_test(figure, RESULT, truth, each)) for each in truth.tests)

    def _of_values(self, figure: Fact, role: str, basis: Basis) -> Iterator[Expected]:
        """Figures that no rule compares, such as a power density beside a field strength."""
        ruleset = basis.judged.scope.ruleset
        reported = [each.text for test in basis.tests for each in test.rule.also_report]
        on_the_way = role == RESULT and figure.unit and len(self.printed(RESULT)) > 1
        for name, own in roles_of(ruleset, self.vocabulary).items():
            wanted = own == role and (name in reported or role not in (RESULT, LIMIT))
            if (wanted or (on_the_way and own in self.vocabulary.power.levels)) and (number := basis.value(name)):
                named = ruleset.names[name]
                for factor in self._carried(role, basis):
                    if (shown := in_unit_of(figure, number * factor, ruleset.units.get(named.unit))) is not None:
                        yield worked(figure, shown, basis.slack, f"The {named.label}", basis.caveat)

    def _carried(self, role: str, basis: Basis) -> list[float]:
        """The factors by which working on from a printed result changes an estimate."""
        test = basis.judged.decision.test
        if role != ESTIMATED_SAR or not test or not test.unrounded:
            return [1.0]
        return [1.0, *(each.number / test.unrounded for each in self.printed(RESULT) if not each.unit)]

    def _of_table_rows(self, figure: Fact) -> Iterator[Expected]:
        """Labs read a threshold off the row of a table that lies above or below their frequency."""
        if self.truth is None:
            return
        scope, caveat = self.truth.judged.scope, "It is the figure of a neighbouring row of the table."
        for axis in (each.rows for each in scope.ruleset.names.values() if isinstance(each, Grid)):
            if isinstance(own := scope.inputs.values.get(axis.by.text), float):
                keys = sorted(each.key for each in axis.headings)
                sides = [*[x for x in keys if x <= own][-1:], *[x for x in keys if x >= own][:1]]
                for key in sides if len(sides) == 2 else ():
                    basis = self.truth.under({**self.conditions(figure), axis.by.text: key})
                    found = (each for test in basis.tests for each in self.of_test(figure, LIMIT, basis, test))
                    yield from (each._replace(caveat=caveat) for each in found)

    def _printed_ratios(self, figure: Fact) -> Iterator[Expected]:
        row, measured = self.row, self.row.case.own(self.vocabulary.power.in_place_of_power)
        results = [*self.printed(RESULT)[::-1], *self.printed(ESTIMATED_SAR), *measured]
        if not self.truth or self.bases[0].lacking or self.log.wrong:
            results += [each.fact for each in row.levels[::-1]]
        for result, limit in product(results, self.printed(LIMIT)):
            alike = result.dimension == limit.dimension or not (result.unit and limit.unit)
            if alike and (share := share_of(result, limit)) is not None:
                digits = sum(min(x.step / 2 / abs(x.number), 0.5) for x in (result, limit) if x.number % 1)
                for power in (1, 2) if result.dimension == FIELD_STRENGTH else (1,):
                    number = min(abs(share), 1e100) ** power * _scale(figure)
                    yield Expected(number, number * digits * power, f"{result.text} over {limit.text}")

    def _by_relations(self, figure: Fact, role: str) -> Iterator[Expected]:
        """The working that needs no rule set, or that goes on from a printed limit."""
        row, keys, relations = self.row, self.vocabulary.power, self.vocabulary.relations
        declared = any(each.declared for each in row.levels)
        sources = [each for each in row.sources if each.level.declared or each.kind != keys.conducted or not declared]
        gains, limits = ([*each] or [None] for each in (row.gains, self._density_limits()))
        for stated, source, gain, limit in product(stated_numbers(row.inputs, self.vocabulary), sources, gains, limits):
            given = {key: stated.get(key) for key in (keys.distance, keys.loss, keys.field_distance)}
            duty = None if source.averaged else next(iter(row.duties), None)
            given |= {source.kind: source.decibels, keys.gain: gain, LIMIT: limit, keys.duty: duty}
            for each in relations.worked_from({key: x for key, x in given.items() if x is not None}):
                if each.role == role and each.unit and (number := in_unit_of(figure, each.number, each.unit)):
                    text = f"{source.level.fact.text}, {each.steps[-1].says},"
                    yield worked(figure, number, 10 ** (source.slack / 10) - 1 + _SHORT_WORKING, text)

    def _density_limits(self) -> Iterator[float]:
        """As printed, and as the rule set has them."""
        wanted = self.vocabulary.relations.units[LIMIT]
        yield from filter(None, (each.to(wanted) for each in self.printed(LIMIT)))
        for name, role in roles_of(self.bases[0].ruleset, self.vocabulary).items() if self.truth else ():
            unit = self.bases[0].ruleset.units.get(self.bases[0].ruleset.names[name].unit)
            if role == LIMIT and unit.dimension == wanted.dimension and self.truth and (x := self.truth.value(name)):
                yield unit.convert(x, wanted)

    def _for_other_limits(self, figure: Fact) -> Iterator[Expected]:
        """Where the limits for two conditions stand side by side, so may a least distance for each."""
        limits = self.printed(LIMIT)
        if self.truth is None or min(len(limits), len(self.printed(LEAST_DISTANCE))) < 2 or self.conditions(figure):
            return
        specs = self.bases[0].specs
        for spec in (specs[key] for key in self.vocabulary.conditions if key in specs):
            for basis in (self.truth.under({spec.id: choice}) for choice in spec.choices):
                if any(follows(x, self.of_test(x, LIMIT, basis, test)) for x in limits for test in basis.tests):
                    yield from self._of_values(figure, LEAST_DISTANCE, basis)

    def _distance_of_use(self, figure: Fact) -> Iterator[Expected]:
        """A "safe distance" is often the one at which the product is used, if that is far enough."""
        for each in self.row.inputs.distances if self.truth and self.truth.judged.decision.passed else ():
            if in_unit_of(figure, each.number, each.unit) == figure.number:
                yield Expected(figure.number, 0.0, "The distance of use")


def _scale(ratio: Fact) -> float:
    return 100 if ratio.dimension == "share" else 1
