"""Checking a row's printed results, limits, ratios, least distances and estimates against a rule set."""

import re
from collections.abc import Sequence

from rfexempt.audit.bases import Bases
from rfexempt.audit.candidates import FIGURES, OF_THE_FIELD, Candidates, worked
from rfexempt.audit.causes import tell_omissions
from rfexempt.audit.findings import ERROR, NOTE, Expected, Fit, Log, best_of
from rfexempt.audit.rows import Row
from rfexempt.engine.decision import Test
from rfexempt.language.numbers import at_most, fixed
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.words.vocabulary import LEAST_DISTANCE, LIMIT, RATIO, RESULT, words_of
from rfexempt.rulesets.model import Rule
from rfexempt.support.errors import listed


class Results(Candidates):
    def __init__(self, row: Row, bases: Sequence[Bases], figures: Sequence[Fact], log: Log) -> None:
        super().__init__(row, bases, figures, log)
        self._misused: Rule | None = None
        if not row.in_prose:
            self._settle_results()
            self._settle_limits()

    def _settle_results(self) -> None:
        """Of two columns under like headers, the second is often the limit or the ratio."""
        for figure in self.printed(RESULT)[::-1]:
            several = len(self.printed(RESULT)) > 1
            either = (several or self.vocabulary.says("threshold", figure.words)) and not self.printed(LIMIT)
            share = figure.dimension == "share" or (several and not figure.unit)
            if (either or share) and not self.fits(figure, RESULT):
                roles = (role for role, may in ((LIMIT, either), (RATIO, share)) if may and self.fits(figure, role))
                self.roles[figure] = next(roles, RESULT)

    def _settle_limits(self) -> None:
        """A "threshold" may be the result, and is if the limit follows it."""
        limits = self.printed(LIMIT)
        for figure in limits[:1] if not self.printed(RESULT) else ():
            either = len(limits) > 1 or self.vocabulary.says("threshold", figure.words)
            if either and not self.fits(figure, LIMIT):
                before_limit = len(limits) > 1 and not figure.unit and not self.conditions(figure)
                if self.fits(figure, RESULT) or (before_limit and self.fits(limits[1], LIMIT)):
                    self.roles[figure] = RESULT

    def check(self, figures: Sequence[Fact]) -> None:
        for figure in sorted(figures, key=lambda each: FIGURES.index(self.roles[each])):
            if figure.quantity.joiner or figure.quantity.sign in (">", "±"):
                self.log.skip(figure.label, f'"{figure.cell.text}" is not one figure')
            elif not figure.cell.continued:
                self._check(figure, self.roles[figure])

    def _check(self, figure: Fact, role: str) -> None:
        log, best = self.log, best_of(figure, self.of(figure, role))
        if best and best.fit(figure) != Fit.NONE:
            log.check(figure, [best])
            if role == RESULT:
                self._check_rounding(figure)
        elif self.row.in_prose and not self._is_worked_here(figure, role):
            return
        elif reason := self._doubt(figure, role):
            log.skip(figure.label, reason)
        elif self._is_out_of_range(figure, role, best):
            return
        elif log.check(figure, filter(None, [best])) is None:
            unit = f" in {figure.unit.symbol}" if figure.unit else ""
            log.skip(figure.label, f"the rule that applies gives no such figure{unit}")
        elif role in (RESULT, RATIO):
            tell_omissions(self, figure, role)

    def _is_worked_here(self, figure: Fact, role: str) -> bool:
        """Prose also quotes limits, adds results up, and prints the steps on the way to them."""
        text, says = figure.cell.text, self.vocabulary.says
        if role == LIMIT:
            return figure.dimension in OF_THE_FIELD and any(x.cell is figure.cell for x in self.printed(RESULT))
        if says("total_row", words_of(text)) or re.search(r"\d\)? ?\+ ?\(?\d", text) or self.fits(figure, LIMIT):
            return False
        answers = [each for each in self.printed(RESULT) if each.cell is figure.cell and not each.unit]
        if figure.unit:
            return figure.step < 1 and not figure.quantity.sign
        return figure is answers[-1] and bool(re.search(r"√|(?i:sqrt)|\^ ?\(?0?\.5", text))

    def is_other_limit(self, figure: Fact) -> bool:
        """A limit on the conducted power is for another rule, and reports print it in the same way."""
        says, row = self.vocabulary.says, self.row
        if figure.dimension != "power" or says("threshold", figure.words) or self.fits(figure, LIMIT):
            return False
        alone = not row.case.own(RESULT, RATIO, self.vocabulary.power.distance)
        in_watts = figure.unit is not None and figure.unit.symbol == "W" and figure.number == 1
        by_unit = bool(figure.unit and figure.unit.decibels)
        return by_unit or says("conducted", figure.words) or (alone and (in_watts or not row.is_transmitter))

    def _doubt(self, figure: Fact, role: str) -> str:
        """Why a figure that does not follow may yet be right."""
        if role == LIMIT and self.is_other_limit(figure):
            return "it is not a limit of exposure"
        if role == RATIO and self.printed(RESULT) and self.printed(LIMIT):
            return ""
        if not self.bases:
            return "" if role == RESULT and figure.dimension in OF_THE_FIELD else "it is for other rules"
        lacking, distance = set(self.bases[0].lacking), self.vocabulary.power.distance
        if self.truth and role == LIMIT:
            lacking &= set() if figure.dimension in OF_THE_FIELD else {distance}
        elif self.truth and role == LEAST_DISTANCE:
            lacking.discard(distance)
        if lacking:
            return f"the document gives no {listed(sorted(lacking), 'or')}: give it with --set"
        faults = (*self.bases[0].faults, *self.row.inputs.faults)
        return f"the row cannot be judged: {faults[0].message}" if faults else ""

    def _is_out_of_range(self, figure: Fact, role: str, best: Expected | None) -> bool:
        """Whether the formula of a rule that does not apply gives the figure. Few digits could agree by chance."""
        if self.truth is None or role not in (RESULT, LIMIT, RATIO):
            return False
        telling = figure.number >= 10 * figure.step or role == LIMIT or best is None
        for basis in self.bases[0]:
            for test in (each for each in basis.foreign_tests() if telling or not each.rule.unit):
                if any(each.fit(figure) == Fit.EXACT for each in self.of_test(figure, role, basis, test)):
                    self.log.checked += 1
                    if self._misused is None or (role == RESULT and test.rule is not self._misused):
                        self._tell_misuse(figure, test.rule, best)
                    self._misused = test.rule
                    return True
        return False

    def _tell_misuse(self, figure: Fact, rule: Rule, best: Expected | None) -> None:
        assert self.truth is not None
        decision = self.truth.judged.decision
        if decision.test:
            why, expected = f"Clause {decision.test.rule.clause} applies.", fixed(decision.test.value)
        else:
            why = decision.out_of_scope.summary if decision.out_of_scope else "No rule applies."
            expected = decision.outcome.label
        message = f"A formula is used outside its range: this follows from clause {rule.clause} ({rule.title}). {why}"
        # A power density is what it is at any distance, and only the verdict that is drawn from it can be wrong.
        severity = NOTE if figure.dimension in OF_THE_FIELD else ERROR
        self.log.add(severity, figure, best.like(figure) if best else expected, message)

    def _check_rounding(self, figure: Fact) -> None:
        """Whether the result is the one before the rounding that its rule prescribes, with none beside it after."""
        truth = self.truth.judged.decision.test if self.truth else None
        if not truth or not truth.rule.unrounded or truth.rule.unit or figure.unit:
            return
        for basis in () if self.vocabulary.says("unrounded", figure.words) else self.as_headed(figure):
            if (test := basis.judged.decision.test) and test.rule is truth.rule:
                if any(Expected(test.value, 0.0, "").fit(each) == Fit.EXACT for each in self.printed(RESULT)):
                    return
                if worked(figure, test.unrounded, basis.slack, "").fit(figure) != Fit.NONE:
                    self._tell_rounding(figure, test, basis is self.truth or not self.log.errors)
                    return

    def _tell_rounding(self, figure: Fact, test: Test, sound: bool) -> None:
        """Working that is not `sound` goes on from a slip, which is the row's one error."""
        expected = fixed(test.value, least_places=test.rule.decimals)
        message = (
            f"The rounding that clause {test.rule.clause} prescribes was skipped. With it, the figure is {expected}"
        )
        if at_most(test.unrounded, test.limit) != test.met and sound:
            message += f", which {'passes' if test.met else 'does not pass'}: the verdict changes."
            self.log.add(ERROR, figure, expected, message)
        else:
            self.log.add(NOTE, figure, expected, f"{message}.")
