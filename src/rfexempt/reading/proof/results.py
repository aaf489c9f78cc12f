"""Checking a row's printed results, limits, ratios, least distances and estimates."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

from rfexempt.engine.decision import Test
from rfexempt.language.numbers import at_most, fixed
from rfexempt.language.units import FIELD_STRENGTH
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.proof.expected import OF_THE_FIELD, expected_in, of_test, per_cent
from rfexempt.reading.proof.figures import Expected, Fit, has_digits, in_db, in_unit_of, share_of
from rfexempt.reading.proof.model import ERROR, NOTE
from rfexempt.reading.proof.ways import Given, Way, Ways, Working, given
from rfexempt.reading.words.vocabulary import ESTIMATED_SAR, LEAST_DISTANCE, LIMIT, RATIO, RESULT, words_of
from rfexempt.support.errors import listed

FIGURES = (RESULT, LIMIT, RATIO, LEAST_DISTANCE, ESTIMATED_SAR)
OTHER_RULES = "it may be under another regulator's rules, which --rules can add"


class Match(NamedTuple):
    """How a figure follows. It has no `working` if it follows from other printed figures."""

    expected: Expected
    working: Working | None = None


class RowResults:
    """The printed `figures` of one row, under one rule set or none.

    `ways` are the row's own, then those of rows that a merged cell joins it to. `earlier` are figures that followed
    in other tables, which a summary may copy. With `other_rules`, only physics can show a figure to be wrong.
    """

    def __init__(
        self, ways: Sequence[Ways], figures: Sequence[Fact], earlier: Sequence[Fact], other_rules: bool
    ) -> None:
        self.ways, self.figures, self.earlier, self.other_rules = ways, figures, earlier, other_rules
        self.row, self.ours = ways[0].row, ways[0].ours
        self.log, self.vocabulary = self.row.log, self.row.vocabulary
        self.roles = {each: each.role for each in figures}
        self._matches: dict[tuple[Fact, str], Match | None] = {}
        self._out_of_range: list[Fact] = []
        for each in () if self.row.in_prose else figures[::-1]:
            self.roles[each] = self._role_of(each)

    def printed(self, role: str) -> list[Fact]:
        return [each for each, own in self.roles.items() if own == role]

    def follows(self, figure: Fact) -> Match | None:
        return self.match(figure, self.roles[figure])

    def match(self, figure: Fact, role: str) -> Match | None:
        if (figure, role) not in self._matches:
            is_threshold = role == LIMIT and figure.dimension == "power" and not self.row.restates
            tiers = (
                self._matches_in(figure, role, (x for each in self.ways for x in each.usual())),
                map(Match, self._from_printed(figure, role)),
                self._matches_in(figure, role, (x for each in self.ways for x in each.unusual())),
                self._matches_in(figure, role, self.ways[0].at_table_rows() if is_threshold else ()),
                self._with_offsets(figure, role),
            )
            self._matches[figure, role] = next(filter(None, (_closest(figure, each) for each in tiers)), None)
        return self._matches[figure, role]

    def _role_of(self, figure: Fact) -> str:
        """A "threshold" may be the result or the limit, and the second of two results the limit or the ratio."""
        role, several = figure.role, len(self.printed(figure.role)) > 1
        either = several or self.row.says("threshold", figure)
        others = [RATIO] if role == RESULT and (figure.dimension == "share" or (several and not figure.unit)) else []
        if role in (RESULT, LIMIT) and either and not self.printed(other := LIMIT if role == RESULT else RESULT):
            others.insert(0, other)
        if not others or self.match(figure, role):
            return role
        stands_before_limit = others == [RESULT] and several and figure is self.printed(LIMIT)[0] and not figure.unit
        if stands_before_limit and not self._conditions(figure).changes and self.match(self.printed(LIMIT)[1], LIMIT):
            return RESULT
        return next((each for each in others if self.match(figure, each)), role)

    def _conditions(self, figure: Fact) -> Way:
        """A header may name the condition that its figure is for, as "10-g limit" does."""
        changes = {}
        for key, condition in self.vocabulary.conditions.items():
            named = [choice for choice, mark in condition.choices.items() if self.row.says(mark, figure)]
            if len(named) == 1 and key in self.ways[0].specs:
                changes[key] = Given(named[0], 1.0)
        return Way(changes)

    def _matches_in(self, figure: Fact, role: str, workings: Iterable[Working]) -> Iterator[Match]:
        conditions = self._conditions(figure)
        if self._is_of_a_known_kind(figure, role):
            for working in (each.changed(conditions) for each in workings):
                yield from (Match(each, working) for each in expected_in(working, figure, role))

    def _is_of_a_known_kind(self, figure: Fact, role: str) -> bool:
        """No other way is tried for a figure that the reader's own gives nothing like."""
        return bool(self._ours_for(figure, role)) or any(each.ours is not self.ours for each in self.ways)

    def _ours_for(self, figure: Fact, role: str) -> list[Expected]:
        return list(expected_in(self.ours.changed(self._conditions(figure)), figure, role))

    def _with_offsets(self, figure: Fact, role: str) -> Iterator[Match]:
        for ours, offset in product(self._ours_for(figure, role)[:1] if role != LIMIT else (), self.row.offsets):
            factor = 10 ** (offset.decibels / (20 if figure.dimension in (FIELD_STRENGTH, "length") else 10))
            number = ours.number + offset.decibels if in_db(figure) else ours.number * factor
            way = Way(caveat=offset.caveat, departs=True)
            yield Match(ours._replace(number=number, caveat=way.caveat), Working(self.ways[0], {}, way))

    def _from_printed(self, figure: Fact, role: str) -> Iterator[Expected]:
        """Working that goes on from other printed figures, so that a slip in one of those is no second error."""
        row = self.row
        if role == RATIO and not row.restates:
            yield from self._printed_ratios(figure)
        elif role == ESTIMATED_SAR and self.ours.tests and self.ours.tests[0].unrounded:
            for result, ours in product(self.printed(RESULT), self._ours_for(figure, role)):
                yield ours._replace(number=ours.number * result.number / self.ours.tests[0].unrounded)
        elif role == LEAST_DISTANCE:
            for working, limit in product(self.ways[0].usual(), self.printed(LIMIT)):
                under_limit = working.changed(Way({LIMIT: given(LIMIT, limit, self.vocabulary)}))
                yield from expected_in(under_limit, figure, role)
            # A "safe distance" is often the one at which the product is used, if that is far enough.
            for each in row.inputs.distances if self.ours_pass else ():
                if in_unit_of(figure, each.number, each.unit) == figure.number:
                    yield Expected(figure.number, 0.0, "The distance of use")
        for each in () if row.levels else self.earlier:
            if each.role == role and (number := in_unit_of(figure, each.number, each.unit)):
                yield Expected(number, abs(number * each.step / 2 / (each.number or 1)), f"{each}")

    def _printed_ratios(self, figure: Fact) -> Iterator[Expected]:
        measured = self.row.case.own(self.vocabulary.power.in_place_of_power)
        results = [*self.printed(RESULT)[::-1], *self.printed(ESTIMATED_SAR), *measured]
        if not self.ours.tests or self.ours.lacking or self.log.wrong:
            results += [each.fact for each in self.row.levels[::-1]]
        for result, limit in product(results, self.printed(LIMIT)):
            alike = result.dimension == limit.dimension or not (result.unit and limit.unit)
            if alike and (share := share_of(result, limit)) is not None:
                digits = sum(min(x.step / 2 / abs(x.number), 0.5) for x in (result, limit) if x.number % 1)
                for power in (1, 2) if result.dimension == FIELD_STRENGTH else (1,):
                    number = min(abs(share), 1e100) ** power * per_cent(figure)
                    yield Expected(number, number * digits * power, f"{result.text} over {limit.text}")

    @cached_property
    def ours_pass(self) -> bool | None:
        """Whether the row passes on the reader's inputs. None if it cannot be judged."""
        return self.ours.judged.decision.passed if self.ours.judged and not self.ours.lacking else None

    def check(self, figures: Iterable[Fact]) -> None:
        for figure in sorted(figures, key=lambda each: FIGURES.index(self.roles[each])):
            if figure.quantity.joiner or figure.quantity.sign in (">", "±"):
                self.log.skip(figure, f'"{figure.cell.text}" is not one figure')
            elif match := self.follows(figure):
                self.log.check(figure, [match.expected])
                if match.working and self.roles[figure] == RESULT:
                    self._check_rounding(figure, match.working)
            elif not figure.cell.continued and (not self.row.in_prose or self._is_worked_in_prose(figure)):
                self._check_mismatch(figure, self.roles[figure])

    def _check_mismatch(self, figure: Fact, role: str) -> None:
        from_printed = list(self._printed_ratios(figure)) if role == RATIO and not self.row.restates else []
        if not from_printed and (reason := self._why_not_checked(figure, role)):
            self.log.skip(figure, reason)
        elif not self._is_out_of_range(figure, role):
            if self.log.check(figure, [*from_printed, *self._ours_for(figure, role)]):
                self._name_cause(figure, role)
            else:
                unit = f" in {figure.unit.symbol}" if figure.unit else ""
                self.log.skip(figure, f"the rule that applies gives no such figure{unit}")

    def _why_not_checked(self, figure: Fact, role: str) -> str:
        """Why a figure that does not follow may yet be right."""
        keys, lacking = self.vocabulary.power, set(self.ours.lacking)
        if faults := (*self.row.inputs.faults, *self.ours.faults):
            return f"the row cannot be judged: {faults[0].message}"
        if role == RESULT and figure.dimension in OF_THE_FIELD and self._is_given_by_physics(figure):
            return ""
        if role == LIMIT and self.is_other_limit(figure):
            return "it is not a limit of exposure"
        if self.other_rules:
            return OTHER_RULES
        if self.ours.judged and role == LIMIT:
            lacking &= set() if figure.dimension in OF_THE_FIELD else {keys.distance}
        elif self.ours.judged and role == LEAST_DISTANCE:
            lacking.discard(keys.distance)
        if lacking:
            return f"the document gives no {listed(sorted(lacking), 'or')}: give it with --set"
        return "" if self.ours.judged else "no rule set judges the row"

    def _is_given_by_physics(self, figure: Fact) -> bool:
        return any(x.role == RESULT and x.unit and x.unit.dimension == figure.dimension for x in self.ours.by_relations)

    def is_other_limit(self, figure: Fact) -> bool:
        """A limit on the conducted power is for another rule, and reports print it in the same way."""
        row = self.row
        if figure.dimension != "power" or row.says("threshold", figure) or self.match(figure, LIMIT):
            return False
        alone = not row.case.own(RESULT, RATIO, self.vocabulary.power.distance)
        is_one_watt = figure.unit is not None and figure.unit.symbol == "W" and figure.number == 1
        return in_db(figure) or row.says("conducted", figure) or (alone and (is_one_watt or not row.is_transmitter))

    def _is_worked_in_prose(self, figure: Fact) -> bool:
        """Whether a sentence gives it as the result. Prose also quotes limits, adds up, and prints steps on the way."""
        text, results = figure.cell.text, [each for each in self.printed(RESULT) if each.cell is figure.cell]
        if figure.role == LIMIT:
            return figure.dimension in OF_THE_FIELD and bool(results)
        is_sum = self.vocabulary.says("total_row", words_of(text)) or re.search(r"\d\)? ?\+ ?\(?\d", text)
        if is_sum or figure not in results or self.match(figure, LIMIT):
            return False
        if figure.unit:
            return figure.step < 1 and not figure.quantity.sign
        is_last_answer = figure is [each for each in results if not each.unit][-1]
        return is_last_answer and bool(re.search(r"√|(?i:sqrt)|\^ ?\(?0?\.5", text))

    def _name_cause(self, figure: Fact, role: str) -> None:
        """Name each slip by which the figure follows. One of few digits must then agree exactly."""
        loosest = Fit.NEAR if has_digits(figure, 3) else Fit.EXACT
        slips = self.ways[0].slips() if role != LIMIT else ()
        found = [x.way.caveat for x in slips if any(y.fit(figure) <= loosest for y in expected_in(x, figure, role))]
        if found:
            self.log.causes[figure] = f"The printed figure follows {listed(dict.fromkeys(found), 'or')}."

    def _is_out_of_range(self, figure: Fact, role: str) -> bool:
        """Whether the formula of a rule that does not apply gives the figure. Few digits could agree by chance."""
        ours = self._ours_for(figure, role)
        telling = has_digits(figure, 2) or role == LIMIT or not ours
        for working in self.ways[0].usual() if role in (RESULT, LIMIT, RATIO) else ():
            for test in (each for each in working.tests_out_of_range() if telling or not each.rule.unit):
                if any(each.fit(figure) == Fit.EXACT for each in of_test(working, figure, role, test)):
                    self.log.recomputed += 1
                    if not self._out_of_range:
                        self._report_out_of_range(figure, test, ours)
                    self._out_of_range.append(figure)
                    return True
        return False

    def _report_out_of_range(self, figure: Fact, test: Test, ours: Sequence[Expected]) -> None:
        assert self.ours.judged is not None
        decision, rule = self.ours.judged.decision, test.rule
        if decision.test:
            why, expected = f"Clause {decision.test.rule.clause} applies.", fixed(decision.test.value)
        else:
            why = decision.out_of_scope.summary if decision.out_of_scope else "No rule applies."
            expected = decision.outcome.label
        message = f"A formula is used outside its range: this follows from clause {rule.clause} ({rule.title}). {why}"
        # A power density is what it is at any distance, and only the verdict that is drawn from it can be wrong.
        severity = NOTE if figure.dimension in OF_THE_FIELD or self.row.assumptions else ERROR
        self.log.report(severity, figure, ours[0].like(figure) if ours else expected, message)
        self.log.causes[figure] = ""

    def _check_rounding(self, figure: Fact, working: Working) -> None:
        """Whether the result is the one before the rounding that its rule prescribes, with none beside it after."""
        test = next(iter(working.tests), None)
        if not test or not test.rule.unrounded or test.rule.unit or figure.unit or self.row.says("unrounded", figure):
            return
        if any(Expected(test.value, 0.0, "").fit(each) == Fit.EXACT for each in self.printed(RESULT)):
            return
        expected = fixed(test.value, least_places=test.rule.decimals)
        message = (
            f"The rounding that clause {test.rule.clause} prescribes was skipped. With it, the figure is {expected}"
        )
        if at_most(test.unrounded, test.limit) and not test.met and not self.log.wrong:
            self.log.report(ERROR, figure, expected, f"{message}, which does not pass: the verdict changes.")
            self.log.causes[figure] = ""
        else:
            self.log.report(NOTE, figure, expected, f"{message}.")

    def proves_reading(self) -> bool:
        """Whether a result follows from the row's inputs. A row that prints none may hold its power to a threshold."""
        thresholds = [each for each in self.printed(LIMIT) if each.dimension == "power"]
        figures = [*self.printed(RESULT), *self.printed(RATIO), *self.printed(LEAST_DISTANCE)] or thresholds
        workings = (match.working for each in figures if (match := self.follows(each)))
        return any(
            each and not each.way.departs and set(each.lacking) <= {self.vocabulary.power.frequency}
            for each in workings
        )


def _closest(figure: Fact, matches: Iterable[Match]) -> Match | None:
    """The first that gives the figure exactly, or else the first that gives it but for rounding."""
    near = None
    for each in matches:
        if (fit := each.expected.fit(figure)) == Fit.EXACT:
            return each
        near = near or (each if fit == Fit.NEAR else None)
    return near
