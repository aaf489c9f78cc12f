"""What an exhibit with declared inputs says of its groups, its working and its outcome, against a fresh evaluation."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from rfexempt.audit.arithmetic import is_arithmetic, tokens_of
from rfexempt.audit.bases import Request
from rfexempt.audit.declared import name_and_position, position_of, squeezed
from rfexempt.audit.findings import ERROR, TEXT, Expected, Log, follows, in_unit_of
from rfexempt.audit.prose import expected_from
from rfexempt.audit.regulators import Regulators, market_of
from rfexempt.audit.rows import Row, figure_in
from rfexempt.audit.verdicts import claim_of
from rfexempt.documents.model import Grid, Paragraph
from rfexempt.engine.assessment.evaluation import evaluate
from rfexempt.engine.device import Device, Entry, Group
from rfexempt.engine.results.model import Verdict
from rfexempt.language.numbers import plain
from rfexempt.language.quantities import Quantity
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.inputs.transmitters import transmitters_of
from rfexempt.reading.layout.model import Field, Line, Record, Shape, Table
from rfexempt.reading.reader import ParsedDocument
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import LABELS, LIMIT, NAME, POSITION, RATIO, RESULT, VERDICT, words_of
from rfexempt.rulesets.model import RuleSet
from rfexempt.support.errors import InputError, Place

_SOURCE = "The declaration"


class Conclusions:
    """`rows` are the declared ones."""

    def __init__(self, rows: Sequence[Row], study: ParsedDocument, regulators: Regulators, request: Request) -> None:
        self.rows, self.parsed, self.regulators, self.request = rows, study, regulators, request
        self.vocabulary = study.vocabulary

    def logs(self) -> Iterator[Log]:
        for item in self.parsed.layout:
            if isinstance(item, Line):
                yield from self._of_outcome(item)
            elif item.shape == Shape.ROWS and item.has(RESULT, LIMIT, VERDICT):
                for record in (x for x in (*item.records, *item.totals) if "+" in x.fields[0].cell.text):
                    yield from self._of_group(record, item)
        markets = {
            item.cell.place: self.regulators.above(item) for item in self.parsed.layout if isinstance(item, Line)
        }
        caption = None
        for block in self.parsed.document.blocks:
            if isinstance(block, Paragraph):
                caption = block if self.vocabulary.says("working", words_of(block.text[:40])) else None
            elif caption:
                yield from self._of_working(block, caption, markets.get(caption.place, ""))

    def _rulesets(self, market: str) -> Sequence[RuleSet]:
        own = [each for each in self.request.rulesets if market_of(each) == market]
        return own if own or (market and len(self.regulators.named) > 1) else self.request.rulesets

    def _verdicts(self, name: str, position: str, market: str, place: Place) -> Iterator[tuple[Verdict, RuleSet]]:
        """Of the transmitter or group with that name. A spacing or an option is in no table, so each is tried."""
        there = {
            name_and_position(row.case.record)[0]: row
            for row in self.rows
            if name_and_position(row.case.record)[1] in ("", squeezed(position))
        }
        own = {key: transmitters_of(x.inputs, " ".join(x.case.record.texts(NAME)))[0] for key, x in there.items()}
        members = _members(name, {squeezed(x.antenna or x.name): x.antenna or x.name for x in own.values()}, place)
        for ruleset in self._rulesets(market):
            examples = tuple(Entry(key, x.example, place) for key, x in ruleset.group.inputs.items() if x.example)
            options = [
                (Entry(key, x, place),) for key, spec in ruleset.inputs.items() if spec.option for x in spec.choices
            ]
            devices = [Device(place, tuple(own.values()), (Group(members, x, place),)) for x in {(): 0, examples: 0}]
            if squeezed(name) in own:
                devices = [Device(place, (own[squeezed(name)],), ())]
            for device, chosen in product(devices, [self.request.options, *options]):
                with suppress(InputError):
                    completed = self.request._replace(options=chosen).completed(device, ruleset)
                    judged = evaluate(completed, ruleset, confirmed_only=self.request.confirmed_only, partial=True)
                    yield (judged.simultaneous or judged.transmitters)[0], ruleset

    def _of_group(self, record: Record, table: Table) -> Iterator[Log]:
        name, market = " ".join(record.fields[0].cell.text.split()), self.regulators.above(table)
        position = position_of(record)
        if self._rulesets(market) and not any(squeezed(name) == name_and_position(x.case.record)[0] for x in self.rows):
            verdicts = [
                x for each, _ in self._verdicts(name, position, market, record.place) for x in (each, *each.parts)
            ]
            unjudged = Log(name, unchecked=["this group, because its antennas are not those of the declared rows."])
            logs = (self._held(record, table, each, Log(name)) for each in verdicts)
            yield max(logs, key=lambda log: log.checked - 2 * log.errors, default=unjudged)

    def _held(self, record: Record, table: Table, verdict: Verdict, log: Log) -> Log:
        vocabulary = self.vocabulary
        for own in record.fields[1:]:
            tokens, figure = tokens_of(own.cell.text[:2000], vocabulary), figure_in(own, table, vocabulary)
            if is_arithmetic(tokens) and verdict.unrounded is not None:
                true = Fact(RESULT, own.label, own.cell, Quantity("", verdict.unrounded, ""), None, 0.0)
                log.checked += 1
                if not follows(true, expected_from(tokens, true, vocabulary)):
                    log.add(ERROR, own, plain(true.number, 3), f"{_SOURCE} gives {plain(true.number, 3)}.")
            elif figure and own.label.role not in LABELS:
                numbers = {LIMIT: [verdict.limit], RATIO: [verdict.ratio, verdict.value]}.get(own.label.role)
                found = (x for x in numbers or [verdict.value, verdict.unrounded] if x is not None)
                log.check(figure, (Expected(each, 0.0, _SOURCE) for each in found))
            elif own is record.fields[-1] and (claim := claim_of(own, vocabulary)) is not None:
                log.checked += 1
                if claim != verdict.passed:
                    log.add(ERROR, own, verdict.label, f'{_SOURCE} gives "{verdict.label}".')
        return log

    def _of_working(self, grid: Grid, caption: Paragraph, market: str) -> Iterator[Log]:
        """Each row is a step, with its value last."""
        lead = re.escape(self.vocabulary.marks["working"].phrases[0].split()[-1])
        title = re.split(rf"(?i)\b{lead}\b", caption.text, maxsplit=1)[-1].strip()
        placed = re.fullmatch(r"(.*) \((.*)\)", title)
        names = [(title, ""), *([(placed[1], placed[2])] if placed else [])]
        verdicts = [each for name, position in names for each in self._verdicts(name, position, market, grid.place)]
        logs = [self._steps(grid, verdict, ruleset, Log(title)) for verdict, ruleset in verdicts]
        yield from sorted(logs, key=lambda log: 2 * log.errors - log.checked)[:1]

    def _steps(self, grid: Grid, verdict: Verdict, ruleset: RuleSet, log: Log) -> Log:
        table = Table(Shape.ROWS, grid.place, ())
        steps = [(x, x.value) for x in verdict.trace if isinstance(x.value, float | int)]
        for first, *_, last in (row for row in grid.rows if len(row) > 2):
            figure = figure_in(Field(Label(0, first.text, first.place, RESULT), last), table, self.vocabulary)
            if figure and len(last.text.split()) < 3:  # and so no running head of a page
                labels = {x: squeezed(ruleset.names[x.name].label) for x, _ in steps if x.name in ruleset.names}
                named = [
                    (x, n) for x, n in steps if x in labels and squeezed(first.text) == labels[x] + squeezed(x.subject)
                ]
                numbers = (in_unit_of(figure, n, ruleset.units.get(x.unit)) for x, n in named or steps[::-1])
                found = [Expected(each, 0.0, _SOURCE) for each in numbers if each is not None]
                log.check(figure, found if named else sorted(found, key=lambda x: abs(x.number - figure.number)))
        return log

    def _of_outcome(self, line: Line) -> Iterator[Log]:
        """A conclusion opens with "Pass." or "Not passed.". Groups may fail it too, so only transmitters are tried."""
        word, stop, _ = line.text.strip("> ").partition(". ")
        if (
            not stop
            or not self.vocabulary.is_verdict(word)
            or len(self.regulators.named) > 1 < len(self.request.rulesets)
        ):
            return
        own = Field(Label(0, "Conclusion", line.cell.place, ""), line.cell._replace(text=word))
        log, market = Log(TEXT, checked=1), self.regulators.above(line)
        for row in self.rows if claim_of(own, self.vocabulary) else ():
            name, position = (" ".join(row.case.record.texts(each)) for each in (NAME, POSITION))
            verdicts = [each for each, _ in self._verdicts(name, position, market, line.cell.place)]
            if verdicts and not any(each.passed for each in verdicts):
                log.add(ERROR, own, verdicts[0].label, f'{_SOURCE} gives "{verdicts[0].label}" for {name}.')
                break
        yield log


def _members(name: str, antennas: dict[str, str], place: Place) -> tuple[Entry, ...]:
    """An antenna's name may hold a plus sign of its own."""
    parts, members = name.split("+"), []
    while parts:
        size = next((n for n in range(len(parts), 0, -1) if squeezed(" ".join(parts[:n])) in antennas), 1)
        members.append(Entry("antenna", antennas.get(squeezed(" ".join(parts[:size])), parts[0]), place))
        parts = parts[size:]
    return tuple(members)
