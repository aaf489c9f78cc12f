"""Holding the groups, steps of working and conclusion of a declared exhibit to a fresh evaluation of its inputs."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from rfexempt.documents.model import Document, Grid, Paragraph
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.device import Device, Entry, Group
from rfexempt.engine.results.model import Verdict
from rfexempt.reading.inputs.transmitters import transmitters_of
from rfexempt.reading.layout.model import Field, Line, Record, Shape, Table
from rfexempt.reading.proof.declared import position_of, squeezed
from rfexempt.reading.proof.figures import Expected, Log, in_unit_of
from rfexempt.reading.proof.markets import Market, Markets
from rfexempt.reading.proof.model import ERROR, TEXT
from rfexempt.reading.proof.rows import Row, figure_in
from rfexempt.reading.proof.verdicts import claim_of
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import LABELS, LIMIT, NAME, RATIO, RESULT, VERDICT, words_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError, Place

_SOURCE = "The declaration"


@dataclass
class DeclaredExhibit:
    """`rows` are the declared ones."""

    rows: Sequence[Row]
    markets: Markets
    confirmed_only: bool

    def check(self, document: Document) -> Iterator[Log]:
        for item, market in self.markets.above.items():
            if isinstance(item, Line):
                yield self._conclusion(item, market)
            elif item.shape == Shape.ROWS and item.has(RESULT, LIMIT, VERDICT):
                for record in (x for x in (*item.records, *item.totals) if "+" in x.fields[0].cell.text):
                    name = " ".join(record.fields[0].cell.text.split())
                    verdicts = self._verdicts(name, position_of(record), market, record.place)
                    yield _best(
                        [self._group(record, item, x, Log(name)) for each, _ in verdicts for x in (each, *each.parts)]
                    )
        yield from self._tables_of_steps(document)

    def _verdicts(self, name: str, position: str, market: Market, place: Place) -> Iterator[tuple[Verdict, RuleSet]]:
        """Of the transmitter or group with that name. A spacing or an option is in no table, so each is tried."""
        there = (row for row in self.rows if squeezed(position_of(row.case.record)) in ("", squeezed(position)))
        every = [transmitters_of(row.inputs, " ".join(row.case.record.texts(NAME)[:1]))[0] for row in there]
        alone = tuple(each for each in every if squeezed(each.name) == squeezed(name))
        members = _members(name, {squeezed(x.antenna or x.name): x.antenna or x.name for x in every}, place)
        for ruleset in self.markets.rulesets_for(market):
            examples = tuple(Entry(key, x.example, place) for key, x in ruleset.group.inputs.items() if x.example)
            groups = [()] if alone else [(Group(members, each, place),) for each in dict.fromkeys([(), examples])]
            options = [
                (Entry(key, x, place),) for key, spec in ruleset.inputs.items() if spec.option for x in spec.choices
            ]
            for device in (Device(place, alone or tuple(every), each) for each in groups):
                for chosen in [(), *options]:
                    with suppress(InputError):
                        judged = evaluate(
                            replace(device, options=chosen), ruleset, confirmed_only=self.confirmed_only, partial=True
                        )
                        yield (judged.simultaneous or judged.transmitters)[0], ruleset

    def _group(self, record: Record, table: Table, verdict: Verdict, log: Log) -> Log:
        vocabulary = self.markets.vocabulary
        for own in record.fields[1:]:
            if own.label.role not in LABELS and (figure := figure_in(own, table, vocabulary)):
                numbers = {LIMIT: [verdict.limit], RATIO: [verdict.ratio, verdict.value]}.get(own.label.role)
                found = (x for x in numbers or [verdict.value, verdict.unrounded] if x is not None)
                log.check(figure, (Expected(each, 0.0, _SOURCE) for each in found))
            elif own is record.fields[-1] and (claim := claim_of(own, vocabulary)) is not None:
                log.accept(own)
                if claim != verdict.passed:
                    log.report(ERROR, own, verdict.label, f'{_SOURCE} gives "{verdict.label}".')
        return log

    def _tables_of_steps(self, document: Document) -> Iterator[Log]:
        """Those captioned "Working for NAME (POSITION)"."""
        vocabulary, caption = self.markets.vocabulary, None
        markets = {item.cell.place: each for item, each in self.markets.above.items() if isinstance(item, Line)}
        lead = re.escape(vocabulary.marks["working"].phrases[0].split()[-1])
        for block in document.blocks:
            if isinstance(block, Paragraph):
                caption = block if vocabulary.says("working", words_of(block.text[:40])) else None
            elif caption:
                title = re.split(rf"(?i)\b{lead}\b", caption.text, maxsplit=1)[-1].strip()
                name, _, position = title.rpartition(" (")
                market = markets.get(caption.place, Market())
                verdicts = (
                    x for each in ((title, ""), (name, position)) for x in self._verdicts(*each, market, block.place)
                )
                yield _best([self._steps(block, verdict, ruleset, Log(title)) for verdict, ruleset in verdicts])

    def _steps(self, grid: Grid, verdict: Verdict, ruleset: RuleSet, log: Log) -> Log:
        """Each row is a step with its value last. One that is not named as a value is held to the nearest."""
        steps = [(each, each.value) for each in verdict.trace if isinstance(each.value, float | int)]
        labels = {
            x: squeezed(ruleset.names[x.name].label + " " + x.subject) for x, _ in steps if x.name in ruleset.names
        }
        for first, *_, last in (row for row in grid.rows if len(row) > 2 and len(row[-1].text.split()) < 3):
            own = Field(Label(0, first.text, first.place, RESULT), last)
            if figure := figure_in(own, Table(Shape.ROWS, grid.place, ()), self.markets.vocabulary):
                named = [(step, number) for step, number in steps if labels.get(step) == squeezed(first.text)]
                numbers = (in_unit_of(figure, number, ruleset.units.get(step.unit)) for step, number in named or steps)
                found = [Expected(each, 0.0, _SOURCE) for each in numbers if each is not None]
                log.check(figure, sorted(found, key=lambda each: abs(each.number - figure.number)))
        return log

    def _conclusion(self, line: Line, market: Market) -> Log:
        """A conclusion opens with "Pass." or "Not passed.". Groups may fail it too, so only transmitters are tried."""
        log, vocabulary = Log(TEXT), self.markets.vocabulary
        word, stop, _ = line.text.strip("> ").partition(". ")
        own = Field(Label(0, "Conclusion", line.cell.place, ""), line.cell._replace(text=word))
        if stop and vocabulary.is_only("passes", word) and not self.markets.may_be_other(market):
            for record in (row.case.record for row in self.rows):
                name = " ".join(record.texts(NAME)[:1])
                verdicts = [each for each, _ in self._verdicts(name, position_of(record), market, line.cell.place)]
                if verdicts and not any(each.passed for each in verdicts):
                    log.report(ERROR, own, verdicts[0].label, f'{_SOURCE} gives "{verdicts[0].label}" for {name}.')
                    break
        return log


def _best(logs: Sequence[Log]) -> Log:
    """Of the logs for several rule sets, spacings or options, the one in which most follows."""
    return max(logs, key=lambda log: log.recomputed - 2 * len(log.all_findings()), default=Log(TEXT))


def _members(name: str, antennas: dict[str, str], place: Place) -> tuple[Entry, ...]:
    """An antenna's name may hold a plus sign of its own."""
    parts, members = name.split("+"), []
    while parts:
        size = next((n for n in range(len(parts), 0, -1) if squeezed(" ".join(parts[:n])) in antennas), 1)
        members.append(Entry("antenna", antennas.get(squeezed(" ".join(parts[:size])), parts[0]), place))
        parts = parts[size:]
    return tuple(members)
