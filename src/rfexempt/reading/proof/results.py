"""Checking a row's printed results, limits, ratios, least distances and estimates, and its verdicts on them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from rfexempt.language.numbers import at_most, fixed
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.layout.model import Field
from rfexempt.reading.proof.figures import Expected, Fit, has_digits, in_db, in_unit_of, per_cent, ratios_of
from rfexempt.reading.proof.model import ERROR, NOTE
from rfexempt.reading.proof.ways import Ways, conditions_named
from rfexempt.reading.proof.working import OF_THE_FIELD, Working
from rfexempt.reading.words.vocabulary import (
    ESTIMATED_SAR,
    LEAST_DISTANCE,
    LIMIT,
    RATIO,
    RESULT,
    VERDICT,
    Vocabulary,
    words_of,
)
from rfexempt.support.errors import listed

FIGURES = (RESULT, LIMIT, RATIO, LEAST_DISTANCE, ESTIMATED_SAR)
OTHER_RULES = "it may be under another regulator's rules, which --rules can add"
Match = tuple[Expected, Working | None]  # with no working, the figure follows from other printed figures
_OF_EXPOSURE = ("threshold", "needs_no_test", "summed")


class RowResults:
    """The printed `figures` of one row, under one rule set or none.

    `ways` are the row's own, then those of rows that a merged cell joins it to. `earlier` are figures of other tables,
    which a summary may copy. With `other_rules`, only physics can show a figure to be wrong.
    """

    def __init__(
        self, ways: Sequence[Ways], figures: Sequence[Fact], earlier: Sequence[Fact], other_rules: bool
    ) -> None:
        self.ways, self.earlier, self.other_rules = ways, earlier, other_rules
        self.row, self.ours, self.log = ways[0].row, ways[0].ours, ways[0].row.log
        self.roles = {each: each.role for each in figures}
        self._matches: dict[tuple[Fact, str], Match | None] = {}
        self._is_told_out_of_range = False
        for each in () if self.row.in_prose else figures[::-1]:
            self.roles[each] = self._role_of(each)

    def printed(self, *roles: str) -> list[Fact]:
        return [each for each, own in self.roles.items() if own in roles]

    def match(self, figure: Fact, role: str = "") -> Match | None:
        """How a figure follows in some role, by default its own. The most usual way is taken."""
        role = role or self.roles[figure]
        if (figure, role) not in self._matches:
            is_threshold = role == LIMIT and figure.dimension == "power"
            tiers = (
                self._in_workings(figure, role, (x for each in self.ways for x in each.usual())),
                ((each, None) for each in self._from_printed(figure, role)),
                self._in_workings(figure, role, (x for each in self.ways for x in each.unusual())),
                self._in_workings(figure, role, self.ways[0].at_table_rows() if is_threshold else ()),
            )
            self._matches[figure, role] = next(filter(None, (_closest(figure, each) for each in tiers)), None)
        return self._matches[figure, role]

    def is_ours(self, figure: Fact) -> bool:
        """Whether a figure follows from the inputs as they were read."""
        working = (self.match(figure) or (None, None))[1]
        return bool(working and not working.departs and set(working.judgement.lacking) <= {self.row.keys.frequency})

    def proves_reading(self) -> bool:
        """Whether a result follows from the row's inputs. A row that prints none may hold its power to a threshold."""
        thresholds = [each for each in self.printed(LIMIT) if each.dimension == "power"]
        return any(map(self.is_ours, self.printed(RESULT, RATIO, LEAST_DISTANCE) or thresholds))

    def _role_of(self, figure: Fact) -> str:
        """A "threshold" may be the result or the limit, and the second of two results the limit or the ratio."""
        role, alike = figure.role, self.printed(figure.role)
        opposite = {RESULT: LIMIT, LIMIT: RESULT}.get(role, role)
        is_vague = len(alike) > 1 or figure.step >= 1 or self.row.says("threshold", figure)
        may_be_ratio = role == RESULT and (figure.dimension == "share" or (len(alike) > 1 and not figure.unit))
        others = [x for x, may in ((opposite, is_vague and not self.printed(opposite)), (RATIO, may_be_ratio)) if may]
        if not others or self.match(figure, role):
            return role
        is_plain = not (figure.unit or conditions_named(figure.words, self.row.vocabulary))
        if others == [RESULT] and figure is not alike[-1] and is_plain:
            return RESULT  # it stands before the limit
        return next((each for each in others if self.match(figure, each)), role)

    def _in_workings(self, figure: Fact, role: str, workings: Iterable[Working]) -> Iterator[Match]:
        conditions = conditions_named(figure.words, self.row.vocabulary)
        for working in (each.changed(conditions) for each in workings):
            yield from ((each, working) for each in working.expected(figure, role))

    def _from_printed(self, figure: Fact, role: str) -> Iterator[Expected]:
        """Working that goes on from other printed figures, so that a slip in one of those is no second error."""
        row = self.row
        if role == RATIO:
            results = [*self.printed(RESULT, ESTIMATED_SAR)[::-1], *row.case.own(row.keys.in_place_of_power)]
            results += [x.fact for x in row.levels[::-1] if self.ours.passes is None or self.log.wrong]
            for each in (x for pair in product(results, self.printed(LIMIT)) for x in ratios_of(*pair)):
                yield each._replace(number=each.number * per_cent(figure), slack=each.slack * per_cent(figure))
        elif role == LEAST_DISTANCE:
            for working, limit in product(self.ways[0].usual(), self.printed(LIMIT)):
                yield from working.changed({LIMIT: limit}).expected(figure, role)
        # A summary copies a figure of another table, and a sentence may give the power again in another unit.
        copied = [] if row.levels else [each for each in self.earlier if each.role == role]
        copied += row.inputs.distances if role == LEAST_DISTANCE and self.ours.passes else ()  # "safe" as it is used
        copied += [x.fact for x in row.levels if row.in_prose and figure.unit not in (None, x.fact.unit)]
        yield from (Expected(x, 0.0, str(each)) for each in copied if (x := in_unit_of(figure, each.number, each.unit)))

    def check(self, figures: Iterable[Fact]) -> None:
        for figure in sorted(figures, key=lambda each: FIGURES.index(self.roles[each])):
            if figure.quantity.joiner or figure.quantity.sign in (">", "±"):
                self.log.skip(figure, f'"{figure.cell.text}" is not one figure')
            elif match := self.match(figure):
                self.log.check(figure, [match[0]])
                if match[1] and self.roles[figure] == RESULT:
                    self._check_rounding(figure, match[1])
            elif not figure.cell.continued and (not self.row.in_prose or self._is_the_answer(figure)):
                self._check_mismatch(figure, self.roles[figure])

    def _check_mismatch(self, figure: Fact, role: str) -> None:
        ours = self.ours.changed(conditions_named(figure.words, self.row.vocabulary)).expected(figure, role)
        from_printed = list(self._from_printed(figure, role)) if role == RATIO and self.printed(LIMIT) else []
        if not from_printed and (reason := self._why_not_checked(figure, role)):
            self.log.skip(figure, reason)
        elif self._is_out_of_range(figure, role, ours):
            self.log.recomputed += 1
        elif self.log.check(figure, [*from_printed, *ours]):
            loosest = Fit.NEAR if has_digits(figure, 3) else Fit.EXACT  # few digits could be near by chance
            slips = (x for x in self.ways[0].slips() if any(y.fit(figure) <= loosest for y in x.expected(figure, role)))
            if causes := dict.fromkeys(each.caveat for each in slips if role != LIMIT):
                self.log.causes[figure] = f"The printed figure follows {listed(causes, 'or')}."
        elif not self.row.in_prose:
            self.log.skip(figure, "the rule that applies gives no such figure")

    def _why_not_checked(self, figure: Fact, role: str) -> str:
        """Why a figure that does not follow may yet be right."""
        (judged, lacking, faults), distance = self.ours.judgement, self.row.keys.distance
        by_physics = (each.unit.dimension for each in self.ours.by_relations if each.role == RESULT and each.unit)
        if judged and role == LIMIT:
            lacking = [each for each in lacking if each == distance and figure.dimension not in OF_THE_FIELD]
        elif judged and role == LEAST_DISTANCE:
            lacking = [each for each in lacking if each != distance]
        reasons = (
            (faults, f"the row cannot be judged: {faults and faults[0].message}"),
            (role == RESULT and figure.dimension in OF_THE_FIELD and figure.dimension in by_physics, ""),
            (role == ESTIMATED_SAR and self.log.wrong, "it may go on from the row's slip"),
            (role == LIMIT and self.is_other_limit(figure), "it is not a limit of exposure"),
            (self.other_rules, OTHER_RULES),
            (lacking, f"the document gives no {listed(sorted(lacking), 'or')}: give it with --set"),
            (not judged, "no rule set judges the row"),
        )
        return next((reason for holds, reason in reasons if holds), "")

    def is_other_limit(self, figure: Fact) -> bool:
        """A limit on the conducted power is for another rule, and reports print it in the same way."""
        row = self.row
        if figure.dimension != "power" or row.says("threshold", figure) or self.match(figure, LIMIT):
            return False
        is_alone = not row.case.own(RESULT, RATIO, row.keys.distance)
        return in_db(figure) or row.says("conducted", figure) or (is_alone and figure.text == "1 W")

    def _is_the_answer(self, figure: Fact) -> bool:
        """Whether a sentence gives it as the result. Prose also quotes limits, adds up, and prints steps on the way."""
        is_sum = self.row.vocabulary.says("total_row", words_of(figure.cell.text)) or "+" in figure.cell.text
        is_worked_out = figure.dimension in OF_THE_FIELD and figure.step < 1 and not figure.quantity.sign
        return figure.role == RESULT and is_worked_out and not is_sum and not self.match(figure, LIMIT)

    def _is_out_of_range(self, figure: Fact, role: str, ours: Sequence[Expected]) -> bool:
        """Whether the formula of a rule that does not apply gives the figure. Few digits could agree by chance."""
        is_telling = has_digits(figure, 2) or role == LIMIT or not ours
        tests = ((x, test) for x in self.ways[0].usual() for test in x.tests_out_of_range())
        rules = (test.rule for x, test in tests for y in x.by_test(figure, role, test) if y.fit(figure) == Fit.EXACT)
        rule = next((each for each in rules if is_telling or not each.unit), None)
        if rule and not self._is_told_out_of_range:
            self._is_told_out_of_range, (outcome, why) = True, our_verdict(self.ours)
            message = f"A formula is used outside its range: this follows from {rule.clause} ({rule.title}). {why}"
            # A power density is what it is at any distance, and only the verdict that is drawn from it can be wrong.
            severity = NOTE if figure.dimension in OF_THE_FIELD or self.row.assumptions() else ERROR
            self.log.report(severity, figure, ours[0].like(figure) if ours else outcome, message)
        return rule is not None

    def _check_rounding(self, figure: Fact, working: Working) -> None:
        """Whether the result is the one before the rounding that its rule prescribes, with none beside it after."""
        test = next(iter(working.tests), None)
        if not test or not test.rule.unrounded or test.rule.unit or figure.unit or self.row.says("unrounded", figure):
            return
        if all(Expected(test.value, 0.0, "").fit(each) != Fit.EXACT for each in self.printed(RESULT)):
            expected = fixed(test.value, least_places=test.rule.decimals)
            message = f"The rounding that clause {test.rule.clause} prescribes was skipped. It gives {expected}"
            if at_most(test.unrounded, test.limit) and not test.met and not self.log.wrong:
                self.log.report(ERROR, figure, expected, f"{message}, which does not pass: the verdict changes.")
            else:
                self.log.report(NOTE, figure, expected, f"{message}.")


def our_verdict(ours: Working) -> tuple[str, str]:
    """The outcome of a working that was judged, in the rule set's words, and a sentence that says why."""
    assert ours.judgement.judged is not None
    decision = ours.judgement.judged.decision
    label, test = decision.outcome.label, decision.test
    if test is None:
        return label, decision.out_of_scope.summary if decision.out_of_scope else "No rule applies."
    value, limit = (f"{each * test.rule.shown_factor:.4g}" for each in (test.value, test.limit))
    return label, f'From the row\'s inputs, clause {test.rule.clause} gives {value} against {limit}: "{label}".'


def _closest(figure: Fact, matches: Iterable[Match]) -> Match | None:
    """The first that gives the figure exactly, or else the first that gives it but for rounding."""
    near = None
    for each in matches:
        if (fit := each[0].fit(figure)) == Fit.EXACT:
            return each
        near = near or (each if fit == Fit.NEAR else None)
    return near


def claim_of(own: Field, vocabulary: Vocabulary) -> bool | None:
    """Whether a cell says that its row passes. "Yes" depends on what the header asks."""
    says, words, header = vocabulary.says, words_of(own.cell.text), own.label.words
    for answer, mark in ((True, "yes"), (False, "no")):
        if vocabulary.is_only(mark, words):
            return answer if says("asks_if_passed", header) else not answer if says("asks_for_test", header) else None
    if says("needs_no_test", words):
        return True
    if says("fails", words):  # a form may print "Pass / Fail", to be ticked
        return None if "/" in own.cell.text else False
    return True if says("passes", words) else None


def is_failure(own: Field, vocabulary: Vocabulary) -> bool:
    """A cell that says nothing but "Fail" is a verdict under any header."""
    if own.label.role == VERDICT:
        return claim_of(own, vocabulary) is False
    return own.cell.text[:1].isalpha() and vocabulary.is_only("fails", own.cell.text)


def check_verdicts(results: RowResults, verdicts: Sequence[Field]) -> None:
    """Also raises a doubt where the row prints a figure over its limit, and we might pass it."""
    log, ours, claims = results.log, results.ours, {each: claim_of(each, results.row.vocabulary) for each in verdicts}
    if ours.passes is not False:
        for figure in _worse_than_ours(results):
            log.doubt(figure)
    elif results.row.is_transmitter and not (verdicts or log.wrong or results.other_rules or _may_pass(results)):
        for figure in results.printed(RESULT, LIMIT)[:1]:
            log.report(NOTE, figure, *our_verdict(ours))
    for each, claim in claims.items() if _are_about_exposure(results, verdicts) else ():
        if claim is None:
            log.skip(each, f'it is not clear whether "{each.cell.text}" is a pass')
        elif claim or ours.passes is False or all(test.met for test in ours.tests):
            _check_claim(results, each, claim)
        elif True in claims.values():  # the row fails one route, and passes by another
            log.accept(each)
        else:
            log.skip(each, "the row fails this test, but may pass another")


def _check_claim(results: RowResults, verdict: Field, claim: bool) -> None:
    log, ours, as_printed = results.log, results.ours, _passes_as_printed(results)
    is_judged = ours.passes is not None and not (results.other_rules and claim != ours.passes)
    if claim == ours.passes or (claim and (_may_pass(results) if is_judged else as_printed)):
        log.accept(verdict)
    elif not is_judged:
        log.skip(verdict, OTHER_RULES if results.other_rules else "the row's inputs are not all given")
    elif log.wrong and as_printed in (claim, None):  # a verdict that follows from a slip is no second error
        figure = next(iter(log.wrong))
        log.causes[figure] = f"{log.causes.get(figure, '')} {our_verdict(ours)[1]}".strip()
    else:
        # It is an error only if a rule tests the row, and on inputs that the lab surely used.
        contradicts_result = results.proves_reading() and as_printed != claim
        is_sure = contradicts_result if results.printed(RESULT) else not results.row.assumptions()
        log.recomputed += 1
        log.report(ERROR if is_sure and ours.tests else NOTE, verdict, *our_verdict(ours))


def _may_pass(results: RowResults) -> bool:
    return any(each.passes for each in results.ways[0].usual())


def _are_about_exposure(results: RowResults, verdicts: Sequence[Field]) -> bool:
    """Beside a power alone, or a limit on the conducted power, a plain "Pass" may be that of any test."""
    row, words = results.row, words_of(" ".join(f"{each.label.text} {each.cell.text}" for each in verdicts))
    if limits := results.printed(LIMIT):
        return not all(map(results.is_other_limit, limits))
    return bool(row.case.own(RESULT, row.keys.distance)) or any(row.vocabulary.says(x, words) for x in _OF_EXPOSURE)


def _passes_as_printed(results: RowResults) -> bool | None:
    """Whether the printed result, or else the power, is within the printed limit."""
    figures = results.printed(RESULT) or [each.fact for each in results.row.levels]
    ratios = (x for limit in results.printed(LIMIT) for figure in figures[::-1] for x in ratios_of(figure, limit))
    return next((at_most(each.number, 1) for each in ratios), None)


def _worse_than_ours(results: RowResults) -> list[Fact]:
    """The results and ratios that are over their limits, unless both figure and limit follow from our own inputs."""
    worse = [each for each in results.printed(RATIO) if each.number > per_cent(each) and not results.is_ours(each)]
    not_following = (*results.log.wrong, *results.log.withdrawn)
    for figure in (x for x in results.printed(RESULT) if not results.row.in_prose or x in not_following):
        ratios = {limit: x.number for limit in results.printed(LIMIT) for x in ratios_of(figure, limit)[:1]}
        over_printed = ratios and min(ratios.values()) > 1 and not all(map(results.is_ours, (figure, *ratios)))
        ours = [] if results.is_ours(figure) or results.other_rules else results.ours.expected(figure, LIMIT)
        worse += [figure] if results.row.levels and (over_printed or (ours and figure.number > ours[0].number)) else []
    return worse
