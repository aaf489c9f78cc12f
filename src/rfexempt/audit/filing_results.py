"""Checking a row's printed result, limit, ratio and verdict against the rule set."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from rfexempt.audit.filing_findings import ERROR, NOTE, Expected, Fit, RowLog
from rfexempt.devices.cells import Printed
from rfexempt.devices.columns import Column
from rfexempt.devices.grids import Cell
from rfexempt.devices.vocabulary import LIMIT, RATIO, RESULT, Vocabulary, words_of
from rfexempt.engine.absent import Absent
from rfexempt.engine.decision import Test, try_route, try_rule
from rfexempt.engine.judged import Judged, judge
from rfexempt.language.numbers import at_most, fixed, plain
from rfexempt.rulesets.model import Rule
from rfexempt.support.errors import RuleError


@dataclass(frozen=True)
class Case:
    """The row judged on one reading of its figures. `slack` is a share of the result. A `caveat` earns a note."""

    judged: Judged
    slack: float = 0.0
    caveat: str = ""

    def tests(self) -> list[Test]:
        """Of every rule that applies, the deciding one first."""
        scope, first = self.judged.scope, self.judged.decision.test
        if self.judged.decision.out_of_scope:
            return []
        tried = [first, *(try_route(scope, route) for route in scope.ruleset.transmitter.routes)]
        return list(dict.fromkeys(each for each in tried if isinstance(each, Test)))

    def foreign_tests(self) -> Iterator[Test]:
        """Of the rules that do not apply."""
        scope, own = self.judged.scope, [test.rule for test in self.tests()]
        for rule in (rule for route in scope.ruleset.transmitter.routes for rule in route.rules if rule not in own):
            with suppress(Absent, RuleError):  # outside its range a formula may have no value
                yield try_rule(scope, rule)


class Results:
    """`cases` begins with the one from the row's inputs."""

    def __init__(self, cases: Sequence[Case], vocabulary: Vocabulary, log: RowLog) -> None:
        self.cases, self.vocabulary, self.log = cases, vocabulary, log
        self.truth = cases[0].judged.decision
        self.misused: Rule | None = None

    def check(self, figures: Sequence[Printed], verdicts: Sequence[tuple[Column, Cell]]) -> None:
        ruleset = self.cases[0].judged.scope.ruleset
        claims = [(column, cell, self._claim(column, cell)) for column, cell in verdicts]
        if self.truth.test is None:
            cells = [(each.column, each.cell) for each in figures] + [(a, b) for a, b, passes in claims if passes]
            why = self.truth.out_of_scope.summary if self.truth.out_of_scope else f"No rule of {ruleset.id} applies."
            for column, cell in cells[:1]:
                self.log.checked += 1
                self.log.add(
                    ERROR, column, cell, self.truth.outcome.label, f"A formula is used outside its range. {why}"
                )
            return
        by_role = {role: [each for each in figures if each.column.role == role] for role in (RESULT, LIMIT, RATIO)}
        results, limits = by_role[RESULT], by_role[LIMIT]
        # Two columns under like headers are often the result and then its limit.
        if len(results) > 1 and not limits and self._fits(results[-1], LIMIT):
            limits.append(results.pop())
        # A lone "threshold" may be either.
        either = len(limits) > 1 or any(self.vocabulary.says("threshold", each.column.words) for each in limits)
        if either and not results and not self._fits(limits[0], LIMIT) and self._fits(limits[0], RESULT):
            results.append(limits.pop(0))
        for role, printed in by_role.items():
            for figure in printed:
                self._check_figure(figure, role, results, limits)
        self._check_verdict(claims, results, limits)

    def _options(self, figure: Printed, role: str, case: Case, test: Test) -> Iterator[tuple[Expected, bool]]:
        """What the figure could be under one rule, and whether that skips the prescribed rounding."""
        scope, units = case.judged.scope, self.vocabulary.units
        source, symbol = f"Clause {test.rule.clause}", figure.quantity.unit
        numbers = [(test.limit, False)] if role == LIMIT else [(test.unrounded, True), (test.value, False)]
        unit = test.rule.unit
        if role == RATIO:
            scale = 100 if symbol == "%" else 1
            numbers = [(each * scale / test.limit, False) for each, _ in numbers if test.limit]
            unit = symbol
        for number, skips in numbers:
            with suppress(ValueError, OverflowError):
                if symbol and unit and units.get(unit).dimension == units.get(symbol).dimension:
                    number = units.get(unit).convert(number, units.get(symbol))
                elif symbol:
                    continue
                slack = 0.0 if role == LIMIT else abs(number) * case.slack
                yield Expected(number, slack, source), skips and test.value != test.unrounded
        # A figure without a unit may be restated as a power against the power that would reach its limit.
        name = self.vocabulary.audit["conducted"]
        if not unit and role != RATIO and test.ratio and name in scope and (symbol or role == LIMIT):
            own, wanted = units.get(scope.ruleset.names[name].unit), units.get(symbol)
            if not symbol or own.dimension == wanted.dimension:
                number = scope[name] / (test.ratio if role == LIMIT else 1)
                yield Expected(own.convert(number, wanted) if symbol else number, 0.0, source), False

    def _candidates(self, figure: Printed, role: str) -> list[tuple[Expected, bool, Case, Test]]:
        return [
            (expected, skips, case, test)
            for case in (each for base in self.cases for each in self._as_headed(base, figure.column))
            for test in case.tests()
            for expected, skips in self._options(figure, role, case, test)
        ]

    def _as_headed(self, case: Case, column: Column) -> Iterator[Case]:
        """A header may name the condition that its figure is for, as "10-g limit" does."""
        inputs, ruleset = case.judged.inputs, case.judged.scope.ruleset
        named = [
            (spec.id, choice)
            for spec in ruleset.transmitter.inputs.values()
            for choice in spec.choices
            if choice in self.vocabulary.marks and self.vocabulary.says(choice, column.words)
        ]
        for name, choice in named:
            changed = replace(inputs, values={**inputs.values, name: choice})
            yield replace(case, judged=judge(ruleset, changed, case.judged.scope.confirmed_only))
        if not named:
            yield case

    def _fits(self, figure: Printed, role: str) -> bool:
        return any(each[0].fit(figure) != Fit.NONE for each in self._candidates(figure, role))

    def _check_figure(self, figure: Printed, role: str, results: list[Printed], limits: list[Printed]) -> None:
        log, column, cell = self.log, figure.column, figure.cell
        candidates = self._candidates(figure, role)
        if role == RATIO and results and limits and limits[0].number:
            scale = (100 if figure.quantity.unit == "%" else 1) / limits[0].number
            printed = Expected(results[-1].number * scale, results[-1].step * scale / 2, "The result over the limit")
            if printed.fit(figure) != Fit.NONE and not self._fits(figure, role):
                log.check(figure, [printed])
                return
        if not self._fits(figure, role) and (foreign := self._foreign(figure, role, bool(candidates))):
            log.checked += 1
            if self.misused is None or (role == RESULT and foreign.rule is not self.misused):
                assert self.truth.test is not None
                expected = candidates[0][0].like(figure) if candidates else fixed(self.truth.test.value)
                message = (
                    f"A formula is used outside its range: this follows from clause {foreign.rule.clause} "
                    f"({foreign.rule.title}), but clause {self.truth.test.rule.clause} applies."
                )
                log.add(ERROR, column, cell, expected, message)
            self.misused = foreign.rule
            return
        if not candidates:
            log.skip(column, f"the rule that applies gives no figure in {figure.quantity.unit}")
            return
        expected_, skips, case, test = min(candidates, key=lambda c: (c[0].fit(figure), bool(c[2].caveat), c[1]))
        if expected_.fit(figure) == Fit.NONE:
            log.check(figure, [candidates[0][0]])
        elif log.check(figure, [expected_]) == Fit.EXACT or role == RESULT:
            beside = any(Expected(test.value, 0.0, "").fit(each) == Fit.EXACT for each in results if each is not figure)
            if role == RESULT and skips and not beside and not self.vocabulary.says("unrounded", column.words):
                self._rounding(figure, test)
            if case.caveat and role == RESULT:
                log.add(NOTE, column, cell, candidates[0][0].like(figure), case.caveat)

    def _foreign(self, figure: Printed, role: str, comparable: bool) -> Test | None:
        """A rule that does not apply, and whose formula gives the figure. Few digits could agree by chance."""
        for case in self.cases:
            for test in case.foreign_tests():
                telling = figure.number >= 10 * figure.step or role == LIMIT or not comparable or not test.rule.unit
                options = self._options(figure, role, case, test)
                if telling and any(each.fit(figure) == Fit.EXACT for each, _ in options):
                    return test
        return None

    def _rounding(self, figure: Printed, test: Test) -> None:
        assert self.truth.test is not None
        rounded = self.truth.test if self.truth.test.rule is test.rule and not self.log.has_error else test
        expected = fixed(rounded.value, least_places=rounded.rule.decimals)
        message = (
            f"The rounding that clause {test.rule.clause} prescribes was skipped. With it, the figure is {expected}"
        )
        if at_most(test.unrounded, test.limit) != rounded.met:
            message += f", which {'passes' if rounded.met else 'does not pass'}: the verdict changes."
            self.log.add(ERROR, figure.column, figure.cell, expected, message)
        else:
            self.log.add(NOTE, figure.column, figure.cell, expected, f"{message}.")

    def _claim(self, column: Column, cell: Cell) -> bool | None:
        """Whether the cell says that the row passes. "Yes" depends on what the header asks."""
        says, words = self.vocabulary.says, words_of(cell.text)
        for answer, mark in ((True, "yes"), (False, "no")):
            if self.vocabulary.marks[mark].fullmatch(words):
                if says("asks_if_passed", column.words):
                    return answer
                return not answer if says("asks_for_test", column.words) else None
        if says("needs_no_test", words):
            return True
        return False if says("fails", words) else True if says("passes", words) else None

    def _check_verdict(
        self, claims: Sequence[tuple[Column, Cell, bool | None]], results: list[Printed], limits: list[Printed]
    ) -> None:
        log, truth = self.log, self.truth
        assert truth.test is not None
        comparable = results and limits and results[-1].unit is limits[0].unit
        implied = at_most(results[-1].number, limits[0].number) if comparable else None
        figures = f"{plain(truth.test.value, 4)} against {plain(truth.test.limit, 4)}"
        message = f'From the row\'s inputs, clause {truth.test.rule.clause} gives {figures}: "{truth.outcome.label}".'
        told = False
        for column, cell, claim in claims:
            if claim is None:
                log.skip(column, f'it is not clear whether "{cell.text}" is a pass')
                continue
            log.checked += 1
            if claim != truth.passed and not (log.has_error and implied in (claim, None)):
                log.add(ERROR, column, cell, truth.outcome.label, message)
                told = True
        if told or (truth.passed and implied is not False):
            return
        if log.has_error:
            first = next(n for n, each in enumerate(log.findings) if each.severity == ERROR)
            log.findings[first] = replace(log.findings[first], message=f"{log.findings[first].message} {message}")
        elif not truth.passed and (printed := results or limits):
            severity = ERROR if implied else NOTE
            log.add(severity, printed[-1].column, printed[-1].cell, truth.outcome.label, message)
