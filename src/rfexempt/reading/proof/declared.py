"""An exhibit that declares its inputs in one table, as ours do. Its other figures are held to a fresh evaluation."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from rfexempt.documents.model import Cell, Document, Paragraph
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.device import Device, Entry, Group
from rfexempt.engine.results.model import Verdict
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.inputs.transmitters import transmitters_of
from rfexempt.reading.layout.model import Field, Layout, Line, Record, Shape, Table
from rfexempt.reading.proof.arithmetic import is_arithmetic, tokens_of
from rfexempt.reading.proof.figures import Expected, Log, in_unit_of
from rfexempt.reading.proof.markets import Market, Markets
from rfexempt.reading.proof.model import ERROR, TEXT
from rfexempt.reading.proof.results import OTHER_RULES
from rfexempt.reading.proof.rows import figure_in
from rfexempt.reading.proof.sentences import expected_from
from rfexempt.reading.proof.verdicts import claim_of
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import LABELS, LIMIT, NAME, RATIO, RESULT, VERDICT, Vocabulary, words_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError

_SOURCE = "The declaration"


def declaring_tables(layout: Layout, vocabulary: Vocabulary) -> list[Table]:
    """The table of declared inputs, and its continuations on later pages."""
    tables = [each for each in layout if isinstance(each, Table) and each.shape == Shape.ROWS]
    headers = [[label.text for label in each.labels] for each in tables if each.is_declared(vocabulary)]
    return [each for each in tables if [label.text for label in each.labels] in headers]


class DeclaredExhibit:
    def __init__(self, declared: Sequence[Inputs], markets: Markets, confirmed_only: bool) -> None:
        self.declared, self.markets, self.confirmed_only = declared, markets, confirmed_only
        self.vocabulary = markets.vocabulary

    def check(self, document: Document) -> Iterator[Log]:
        """Each row of results, each table captioned "Working for NAME (POSITION)", and the conclusion."""
        for item, market in self.markets.above.items():
            if isinstance(item, Line):
                yield from self._conclusion(item, market)
            elif item.shape == Shape.ROWS and item.has(RESULT, LIMIT, VERDICT):
                for each in (*item.records, *item.totals):
                    yield self._held(each.fields[1:], each.fields[0].cell, _position_of(each), market)
        markets = {item.cell.place: each for item, each in self.markets.above.items() if isinstance(item, Line)}
        caption, lead = None, re.escape(self.vocabulary.marks["working"].phrases[0].split()[-1])
        for block in document.blocks:
            if isinstance(block, Paragraph):
                caption = block if self.vocabulary.says("working", words_of(block.text[:40])) else None
            elif caption:
                title = re.split(rf"(?i)\b{lead}\b", caption.text, maxsplit=1)[-1].strip()
                rows = (row for row in block.rows if len(row) > 2 and len(row[-1].text.split()) < 3)
                steps = [Field(Label(0, first.text, first.place, ""), last) for first, *_, last in rows]
                for name, position in dict.fromkeys([(title, ""), title.rpartition(" (")[::2]]):
                    yield self._held(steps, Cell(name, block.place), position, markets.get(caption.place, Market()))

    def _verdicts(self, name: Cell, position: str, market: Market) -> Iterator[tuple[Verdict, RuleSet]]:
        """Of the transmitter or group with that name. A spacing or an option is in no table, so each is tried."""
        there = (x for x in self.declared if _squeezed(_position_of(x.case.record)) in ("++", _squeezed(position)))
        every = tuple(transmitters_of(each, " ".join(each.case.record.texts(NAME)[:1]))[0] for each in there)
        alone, place = tuple(each for each in every if _squeezed(each.name) == _squeezed(name.text)), name.place
        antennas = dict.fromkeys(each.antenna or each.name for each in every)
        members = tuple(Entry("antenna", x, place) for x in antennas if _squeezed(x) in _squeezed(name.text))
        for ruleset in self.markets.rulesets_for(market) if alone or len(members) > 1 else ():
            spacing = tuple(Entry(key, x.example, place) for key, x in ruleset.group.inputs.items() if x.example)
            groups = [()] if alone else [(Group(members, each, place),) for each in dict.fromkeys([(), spacing])]
            options = [(Entry(x.key, y, place),) for x in ruleset.inputs.values() if x.option for y in x.choices]
            for group, chosen in product(groups, [(), *options]):
                with suppress(InputError):
                    device = Device(place, alone or every, group, options=chosen)
                    judged = evaluate(device, ruleset, confirmed_only=self.confirmed_only, partial=True)
                    whole = (judged.simultaneous or judged.transmitters)[0]
                    yield from ((each, ruleset) for each in (whole, *whole.parts))

    def _held(self, fields: Sequence[Field], name: Cell, position: str, market: Market) -> Log:
        """The log for the rule set, spacing and option under which most of the figures follow."""
        logs, title = [], " ".join(f"{name.text} {position}".split())
        for verdict, ruleset in self._verdicts(name, position, market) if fields else ():
            logs.append(log := Log(title, proved=True, unconfirmed={ruleset: verdict.unconfirmed}))
            self._check(fields, verdict, ruleset, log)
            if not log.all_findings():
                break
        best = max(logs, key=lambda log: log.recomputed - 2 * len(log.all_findings()), default=Log(title))
        if fields and market.name and self.markets.may_be_other(market) and (not logs or best.all_findings()):
            (best := Log(title)).skip(fields[-1], OTHER_RULES)
        return best

    def _check(self, fields: Sequence[Field], verdict: Verdict, ruleset: RuleSet, log: Log) -> None:
        vocabulary, table = self.vocabulary, Table(Shape.ROWS, fields[0].cell.place, ())
        figures = [x for each in fields if each.label.role not in LABELS and (x := figure_in(each, table, vocabulary))]
        results, limits = ([each for each in figures if each.label.role == role] for role in (RESULT, LIMIT))
        for figure in figures:
            found = [Expected(x, 0.0, _SOURCE) for x in _numbers_for(figure, verdict, ruleset) if x is not None]
            found += [Expected(figure.number, 0.0, _SOURCE)] if self._is_in_a_band(figure) else []
            log.check(figure, sorted(found, key=lambda each: abs(each.number - figure.number)))
            if figure in log.wrong and figure in results and any(figure.number > each.number for each in limits):
                log.doubt(figure)
        for own in fields:
            if results and "+" in own.cell.text and is_arithmetic(terms := tokens_of(own.cell.text[:2000], vocabulary)):
                log.check(results[0], expected_from(terms, results[0], vocabulary))
            elif own.label.role == VERDICT and (claim := claim_of(own, vocabulary)) == verdict.passed:
                log.accept(own)
            elif own.label.role == VERDICT and claim is not None:
                log.report(ERROR, own, verdict.label, f'{_SOURCE} gives "{verdict.label}".')

    def _is_in_a_band(self, figure: Fact) -> bool:
        """Several frequencies of a band may be equally bad, and an exhibit may name any of them."""
        unit = figure.unit if figure.dimension == "frequency" else None
        bands = (each.span(unit) for inputs in self.declared for each in inputs.frequencies if unit)
        return any(low <= figure.number <= high for low, high in bands)

    def _conclusion(self, line: Line, market: Market) -> Iterator[Log]:
        """A conclusion opens with "Pass." or "Not passed.". Groups may fail it too, so only transmitters are tried."""
        word, stop, _ = line.text.strip("> ").partition(". ")
        if stop and self.vocabulary.is_only("passes", word) and not self.markets.may_be_other(market):
            for record in (each.case.record for each in self.declared):
                verdicts = [each for each, _ in self._verdicts(record.fields[0].cell, _position_of(record), market)]
                if verdicts and not any(each.passed for each in verdicts):
                    own = Field(Label(0, "Conclusion", line.cell.place, ""), line.cell._replace(text=word))
                    message = f'{_SOURCE} gives "{verdicts[0].label}" for {verdicts[0].name}.'
                    (log := Log(TEXT)).report(ERROR, own, verdicts[0].label, message)
                    yield log


def _numbers_for(figure: Fact, verdict: Verdict, ruleset: RuleSet) -> list[float | None]:
    """The verdict's figure of that role, the value that has the figure's label, or else any value in its unit."""
    label, steps, unit = figure.label, (*verdict.figures, *verdict.trace), verdict.unit
    names = {
        key for key, each in ruleset.names.items() if _squeezed(each.label) == _squeezed(label.words or label.text)
    }
    values = [(verdict.value, unit), (verdict.unrounded, unit)]
    by_role = {LIMIT: [(verdict.limit, unit)], RATIO: [(verdict.ratio, ""), *values], RESULT: values}
    named = [*by_role.get(label.role, ()), *((x.value, x.unit) for x in steps if x.name in names)]
    numbers = named if named and not label.is_input else [*values, *((x.value, x.unit) for x in steps)]
    return [in_unit_of(figure, x, ruleset.units.get(symbol)) for x, symbol in numbers if isinstance(x, float | int)]


def _position_of(record: Record) -> str:
    return " ".join(each.cell.text for each in record.fields if "position" in (each.label.role, each.label.words))


def _squeezed(text: str) -> str:
    """A name without spaces, since a narrow column breaks it anywhere. Plus signs enclose each member of a group."""
    return "".join(f"+{words_of(each).replace(' ', '')}" for each in text.split("+")) + "+"
