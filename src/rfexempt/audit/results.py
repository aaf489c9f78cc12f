"""Checking a row's printed results, limits, ratios, least distances and estimates against a rule set."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product

from rfexempt.audit.bases import Bases, Basis
from rfexempt.audit.findings import ERROR, NOTE, Expected, Fit, Log, best_of, follows, in_unit_of
from rfexempt.audit.rows import Row
from rfexempt.documents.model import Cell
from rfexempt.engine.decision import Test
from rfexempt.language.numbers import at_most, fixed
from rfexempt.language.units import FIELD_STRENGTH, Unit
from rfexempt.reading.evidence import stated_numbers
from rfexempt.reading.facts import Fact
from rfexempt.reading.labels import make_lexicon
from rfexempt.reading.vocabulary import ESTIMATED_SAR, LEAST_DISTANCE, LIMIT, RATIO, RESULT, Vocabulary
from rfexempt.rulesets.model import Rule, RuleSet, Scalar, Value
from rfexempt.support.errors import listed

FIGURES = (RESULT, LIMIT, RATIO, LEAST_DISTANCE, ESTIMATED_SAR)
_SHORT_WORKING = 0.006  # as much as a square root, a numeric gain or 1/4π cut to a few digits moves a result
_OF_THE_FIELD = ("power density", FIELD_STRENGTH)


@lru_cache(maxsize=16)
def roles_of(ruleset: RuleSet, vocabulary: Vocabulary) -> dict[str, str]:
    """What each of a rule set's values would be taken for, if its label and unit headed a column."""
    lexicon, values = make_lexicon(vocabulary), [each for each in ruleset.names.values() if isinstance(each, Value)]
    beside = (vocabulary.power.conducted,)
    return {
        x.id: lexicon.label(0, Cell(f"{x.label} ({x.unit})", x.place), ["1"], beside).role for x in values if x.unit
    }


def share_of(result: Fact, limit: Fact) -> float | None:
    """A printed result over a printed limit."""
    if result.unit and limit.unit:
        base = Unit("", limit.dimension)
        top, bottom = result.to(base), limit.to(base)
    else:
        top, bottom = result.number, limit.number
    return top / bottom if top is not None and bottom else None


class Results:
    """`bases` are the row's own, then those of rows that a merged cell joins it to. With none, no rule set applies.

    `beside` are all of the row's printed figures, of which only some may be this rule set's to check.
    """

    def __init__(self, row: Row, bases: Sequence[Bases], beside: Sequence[Fact], log: Log) -> None:
        self.row, self.bases, self.log, self.vocabulary = row, bases, log, row.vocabulary
        self.truth = bases[0].truth if bases else None
        self.misused: Rule | None = None
        self.roles = {each: each.role for each in beside}
        self._settle_roles()

    def printed(self, role: str) -> list[Fact]:
        return [each for each, own in self.roles.items() if own == role]

    def _settle_roles(self) -> None:
        """A "threshold" may be the result or its limit, and so may either of two columns under like headers."""
        for figure in self.printed(RESULT)[::-1]:
            several = len(self.printed(RESULT)) > 1
            if not self._fits(figure, RESULT):
                named = self.vocabulary.says("threshold", figure.words)
                if (several or named) and not self.printed(LIMIT) and self._fits(figure, LIMIT):
                    self.roles[figure] = LIMIT
                elif figure.dimension in ("", "share") and (several or figure.unit) and self._fits(figure, RATIO):
                    self.roles[figure] = RATIO
        limits = self.printed(LIMIT)
        for figure in limits[:1] if not self.printed(RESULT) else ():
            either = len(limits) > 1 or self.vocabulary.says("threshold", figure.words)
            if either and not self._fits(figure, LIMIT):
                before_limit = len(limits) > 1 and not figure.unit and not self._conditions(figure)
                if self._fits(figure, RESULT) or (before_limit and self._fits(limits[1], LIMIT)):
                    self.roles[figure] = RESULT

    def check(self, figure: Fact) -> None:
        role, log = self.roles[figure], self.log
        if figure.quantity.joiner or figure.quantity.sign in (">", "±"):
            log.skip(figure.label, f'"{figure.cell.text}" is not one figure')
            return
        best = best_of(figure, self._candidates(figure, role))
        if best and best.fit(figure) != Fit.NONE:
            if log.check(figure, [best]) is not None and role == RESULT:
                self._check_rounding(figure)
        elif reason := self._doubt(figure, role):
            log.skip(figure.label, reason)
        elif not self._is_out_of_range(figure, role, best) and log.check(figure, filter(None, [best])) is None:
            log.skip(
                figure.label,
                f"the rule that applies gives no such figure{f' in {figure.quantity.unit}' * bool(figure.unit)}",
            )

    def is_other_limit(self, figure: Fact) -> bool:
        """A limit on the conducted power is for another rule, and reports print it in the same way."""
        says = self.vocabulary.says
        if figure.dimension != "power" or says("threshold", figure.words) or self._fits(figure, LIMIT):
            return False
        bare = not self.row.case.own(RESULT, RATIO, self.vocabulary.power.distance) and not self.row.is_transmitter
        return bool(figure.unit and figure.unit.decibels) or bare or says("conducted", figure.words)

    def _doubt(self, figure: Fact, role: str) -> str:
        """Why a figure that does not follow may yet be right."""
        if role == LIMIT and self.is_other_limit(figure):
            return "it is not a limit of exposure"
        if role == RATIO and self.printed(RESULT) and self.printed(LIMIT):
            return ""
        if not self.bases:
            return "" if role == RESULT and figure.dimension in _OF_THE_FIELD else "it is for other rules"
        own, keys = self.bases[0], self.vocabulary.power
        lacking = set(own.lacking)
        if self.truth and ((role == LIMIT and figure.dimension in _OF_THE_FIELD) or role == LEAST_DISTANCE):
            lacking.discard(keys.distance)
        if self.truth and role == LIMIT:
            lacking &= {keys.distance}
        if lacking:
            return f"the document gives no {listed(sorted(lacking), 'or')}: give it with --set"
        faults = (*own.faults, *self.row.inputs.faults)
        return f"the row cannot be judged: {faults[0].message}" if faults else ""

    def _fits(self, figure: Fact, role: str) -> bool:
        return follows(figure, self._candidates(figure, role))

    def _candidates(self, figure: Fact, role: str) -> Iterator[Expected]:
        if role == RATIO:
            yield from self._printed_ratios(figure)
        for basis in self._as_headed(figure):
            if role in (RESULT, LIMIT, RATIO):
                for test in basis.tests:
                    yield from self._of_test(figure, role, basis, test)
            if role != RATIO:
                yield from self._of_values(figure, role, basis)
        if role == LEAST_DISTANCE or (role == RESULT and figure.dimension in _OF_THE_FIELD):
            yield from self._by_relations(figure, role)

    def _conditions(self, figure: Fact) -> dict[str, Scalar]:
        """A header may name the condition that its figure is for, as "10-g limit" does."""
        specs = self.bases[0].specs if self.bases else {}
        return {
            specs[key].id: named[0]
            for key, condition in self.vocabulary.conditions.items()
            if key in specs
            and len(named := [x for x, mark in condition.choices.items() if self.vocabulary.says(mark, figure.words)])
            == 1
            and named[0] in specs[key].choices
        }

    def _as_headed(self, figure: Fact) -> Iterator[Basis]:
        conditions = self._conditions(figure)
        return (basis.under(conditions) for own in self.bases for basis in own)

    def _of_test(self, figure: Fact, role: str, basis: Basis, test: Test) -> Iterator[Expected]:
        """What the figure could be under one rule."""
        ruleset, source = basis.judged.scope.ruleset, f"Clause {test.rule.clause}"
        unit = ruleset.units.get(test.rule.unit) if test.rule.unit else None
        numbers = [test.limit] if role == LIMIT else [test.unrounded, test.value]
        if role == RATIO:
            shares = [each / test.limit for each in numbers if test.limit]
            shares += [each**2 for each in shares if unit and unit.dimension == FIELD_STRENGTH]
            found = [each * scale for scale in _scales(figure) for each in shares]
        else:
            found = [x for each in numbers if (x := in_unit_of(figure, each, unit)) is not None]
            found += [each * test.rule.shown_factor for each in numbers if not figure.unit]
        # A figure without a unit may be restated as a power against the power that would reach its limit.
        name = self.vocabulary.audit["conducted"]
        if (
            not unit
            and role != RATIO
            and test.ratio
            and (figure.unit or role == LIMIT)
            and (power := basis.value(name))
        ):
            own = ruleset.units.get(ruleset.names[name].unit)
            restated = in_unit_of(figure, power / (test.ratio if role == LIMIT else 1), own)
            found += [] if restated is None else [restated]
        return (_expected(figure, each, 0.0 if role == LIMIT else basis.slack, source, basis.caveat) for each in found)

    def _of_values(self, figure: Fact, role: str, basis: Basis) -> Iterator[Expected]:
        """Figures that no rule compares, such as a power density beside a field strength."""
        ruleset = basis.judged.scope.ruleset
        reported = [each.text for test in basis.tests for each in test.rule.also_report]
        powers = self.vocabulary.power.levels if role == RESULT and len(self.printed(RESULT)) > 1 else ()
        for name, own in roles_of(ruleset, self.vocabulary).items():
            wanted = (own == role and (name in reported or role not in (RESULT, LIMIT))) or (
                own in powers and figure.unit
            )
            if wanted and (number := basis.value(name)) is not None:
                named = ruleset.names[name]
                for factor in self._carried(role, basis):
                    if (shown := in_unit_of(figure, number * factor, ruleset.units.get(named.unit))) is not None:
                        yield _expected(figure, shown, basis.slack, f"The {named.label}", basis.caveat)

    def _carried(self, role: str, basis: Basis) -> list[float]:
        """The factors by which working on from a printed result changes an estimate."""
        test = basis.judged.decision.test
        if role != ESTIMATED_SAR or not test or not test.unrounded:
            return [1.0]
        return [1.0, *(each.number / test.unrounded for each in self.printed(RESULT) if not each.unit)]

    def _printed_ratios(self, figure: Fact) -> Iterator[Expected]:
        row = self.row
        powers = [] if row.restates else [each.fact for each in row.levels[::-1]]
        results = [
            *self.printed(RESULT)[::-1],
            *self.printed(ESTIMATED_SAR),
            *row.case.own(row.vocabulary.power.in_place_of_power),
        ]
        if not self.truth or self.bases[0].lacking or self.log.wrong:
            results += powers
        for result, limit in product(results, self.printed(LIMIT)):
            if (result.dimension == limit.dimension or not (result.unit and limit.unit)) and not row.restates:
                if (share := share_of(result, limit)) is None:
                    continue
                digits = sum(
                    min(x.step / 2 / abs(x.number), 0.5)
                    for x in (result, limit)
                    if x.number and x.step < 1 and x.number % 1
                )
                for power, scale in product((1, 2) if result.dimension == FIELD_STRENGTH else (1,), _scales(figure)):
                    number = min(share, 1e100) ** power * scale
                    yield Expected(number, number * digits * power, f"{result.text} over {limit.text}")

    def _by_relations(self, figure: Fact, role: str) -> Iterator[Expected]:
        """The working that needs no rule set, or that goes on from a printed limit."""
        row, keys, relations = self.row, self.vocabulary.power, self.vocabulary.relations
        limits = [x for each in self.printed(LIMIT) if (x := each.to(relations.units[LIMIT]))]
        for basis in filter(None, [self.truth]):
            ruleset = basis.judged.scope.ruleset
            for name in (name for name, own in roles_of(ruleset, self.vocabulary).items() if own == LIMIT):
                unit, number = ruleset.units.get(ruleset.names[name].unit), basis.value(name)
                if number and unit.dimension == relations.units[LIMIT].dimension:
                    limits.append(unit.convert(number, relations.units[LIMIT]))
        has_own = (
            role == RESULT
            and self.truth
            and any(any(self._of_test(figure, role, self.truth, x)) for x in self.truth.tests)
        )
        if role == LEAST_DISTANCE:
            yield from self._distance_of_use(figure)
        sources = [
            x
            for x in row.sources
            if x.level.declared or not any(y.declared for y in row.levels) or x.kind != keys.conducted
        ]
        for stated in () if has_own else stated_numbers(row.inputs, self.vocabulary):
            base = {key: x for key, x in stated.items() if key in (keys.distance, keys.loss, keys.field_distance)}
            for source, gain, limit in product(sources, row.gains or [None], limits or [None]):
                duty = None if source.averaged else next(iter(row.duties), None)
                given = {source.kind: source.decibels, keys.gain: gain, LIMIT: limit, keys.duty: duty}
                for each in relations.worked_from(base | {key: x for key, x in given.items() if x is not None}):
                    if (
                        each.role == role
                        and each.unit
                        and (number := in_unit_of(figure, each.number, each.unit)) is not None
                    ):
                        text = f"{source.level.fact.text}, {each.steps[-1].says},"
                        yield _expected(figure, number, 10 ** (source.slack / 10) - 1 + _SHORT_WORKING, text)

    def _distance_of_use(self, figure: Fact) -> Iterator[Expected]:
        """A "safe distance" is often the one at which the product is used, if that is far enough."""
        test = self.truth.judged.decision.test if self.truth else None
        for each in self.row.inputs.distances if test and test.met else ():
            if (number := in_unit_of(figure, each.number, each.unit)) is not None and number == figure.number:
                yield Expected(number, 0.0, "The distance of use")

    def _is_out_of_range(self, figure: Fact, role: str, best: Expected | None) -> bool:
        """Whether the formula of a rule that does not apply gives the figure. Few digits could agree by chance."""
        if self.truth is None or role not in (RESULT, LIMIT, RATIO):
            return False
        decision, ruleset = self.truth.judged.decision, self.bases[0].ruleset
        telling = figure.number >= 10 * figure.step or role == LIMIT or best is None
        foreign = next(
            (
                test
                for basis in self.bases[0]
                for test in basis.foreign_tests()
                if (telling or not test.rule.unit)
                and any(each.fit(figure) == Fit.EXACT for each in self._of_test(figure, role, basis, test))
            ),
            None,
        )
        if foreign is None:
            return False
        self.log.checked += 1
        if self.misused is None or (role == RESULT and foreign.rule is not self.misused):
            why = decision.out_of_scope.summary if decision.out_of_scope else f"No rule of {ruleset.id} applies."
            why = f"Clause {decision.test.rule.clause} applies." if decision.test else why
            expected = (
                best.like(figure) if best else fixed(decision.test.value) if decision.test else decision.outcome.label
            )
            message = f"A formula is used outside its range: this follows from clause {foreign.rule.clause} ({foreign.rule.title}). {why}"
            # A power density is what it is at any distance, and only the verdict that is drawn from it can be wrong.
            self.log.add(NOTE if figure.dimension in _OF_THE_FIELD else ERROR, figure, expected, message)
        self.misused = foreign.rule
        return True

    def _check_rounding(self, figure: Fact) -> None:
        """Whether the result is the one before the rounding that its rule prescribes, with none beside it after."""
        truth = self.truth.judged.decision.test if self.truth else None
        if not truth or truth.rule.unrounded is None or self.vocabulary.says("unrounded", figure.words):
            return
        for basis in self._as_headed(figure):
            test = basis.judged.decision.test
            if test and test.rule is truth.rule and not test.rule.unit and not figure.unit:
                if any(Expected(test.value, 0.0, "").fit(each) == Fit.EXACT for each in self.printed(RESULT)):
                    return
                if _expected(figure, test.unrounded, basis.slack, "").fit(figure) != Fit.NONE:
                    self._rounding_skipped(figure, test, test if self.log.errors else truth)
                    return

    def _rounding_skipped(self, figure: Fact, test: Test, rounded: Test) -> None:
        expected = fixed(rounded.value, least_places=rounded.rule.decimals)
        message = (
            f"The rounding that clause {test.rule.clause} prescribes was skipped. With it, the figure is {expected}"
        )
        if at_most(test.unrounded, test.limit) != rounded.met:
            message += f", which {'passes' if rounded.met else 'does not pass'}: the verdict changes."
            self.log.add(ERROR, figure, expected, message)
        else:
            self.log.add(NOTE, figure, expected, f"{message}.")


def _scales(ratio: Fact) -> tuple[float, ...]:
    return (100,) if ratio.dimension == "share" else (1,)


def _expected(figure: Fact, number: float, share: float, source: str, caveat: str = "") -> Expected:
    """`share` is how far unprinted digits could move it, beside the shortened constants of any working."""
    share += _SHORT_WORKING
    in_decibels = figure.unit and figure.unit.decibels
    return Expected(number, 10 * math.log10(1 + share) if in_decibels else abs(number) * share, source, caveat)
