"""The requirement that each rule sets, with its formula and whatever went into it. Nothing is said twice."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rfexempt.engine.results.model import Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.language.numbers import plain
from rfexempt.reports.deciding_steps import GIVEN, DecidingSteps, is_figure
from rfexempt.reports.exhibit.document import Block, Bullets, Inline, Paragraph, Strong, Text
from rfexempt.reports.exhibit.short_form.limit_tables import band_table, grid_reading, grid_table
from rfexempt.reports.layout import capital
from rfexempt.reports.words.conditions import mandatory_note
from rfexempt.reports.words.glossary import Glossary, clause_of
from rfexempt.reports.words.maths import Math, figure, operator, row, typeset
from rfexempt.reports.words.pruning import branches_taken, ranges_in
from rfexempt.rulesets.model import BandTable, Grid, Input, Provision, Rule
from rfexempt.rulesets.wording import Words, comparison
from rfexempt.support.errors import abridged, listed


class _SharedStep(NamedTuple):
    """One step of the calculation, with the `subjects` whose verdicts all took it.

    `name` is the name under which the rule uses its figure, which may be that of a later step that only repeats it.
    """

    trace: DecidingSteps
    step: Step
    name: str
    subjects: dict[str, None]


class Requirements:
    """Writes the requirements of one market, and remembers what it has said, so that nothing is explained twice."""

    def __init__(self, glossary: Glossary) -> None:
        self.glossary, self.ruleset = glossary, glossary.ruleset
        self.said: set[object] = set()
        self.meanings: dict[Math, str] = {}

    def conditions(self, verdicts: Iterable[Verdict], used: Sequence[Provision]) -> list[str]:
        """Sentences on the kind of product and of use, for each choice or condition that has words."""
        traces = [self.glossary.steps_of(each) for each in verdicts]
        steps = [step for each in used for trace in traces if (step := trace.step(each.id))]
        words = [self.glossary.of_step(step) for step in steps if isinstance(step.value, bool | str)]
        return [each.text for each in words if each and each.text and self.is_new(each.text)]

    def is_new(self, statement: object) -> bool:
        new = statement not in self.said
        self.said.add(statement)
        return new

    def of_rules(self, by_rule: Mapping[Rule, Sequence[Verdict]]) -> Iterator[Block]:
        """Rules that share a heading are stated by a sentence each, unless one has lost its words to an amendment."""
        glossary = self.glossary
        traces = [glossary.steps_of(each) for verdicts in by_rule.values() for each in verdicts]
        fixed = self.fixed_figures(traces)
        for rule, verdicts in by_rule.items():
            if len(by_rule) == 1:
                yield from self.statement(rule, verdicts, fixed)
            elif glossary.text(rule) and not (rule.mandatory or rule.limit.uses):
                yield Paragraph((Strong(f"{clause_of(rule) or rule.clause}."), f" {glossary.text(rule)}"))
            else:
                yield Paragraph(Strong(f"{clause_of(rule) or rule.clause}."), "lead")
                yield from self.statement(rule, verdicts, fixed)
        links = _shared_steps(traces)
        if points := [point for link in links if (point := self.point(link, links, fixed))]:
            yield Bullets(points)
        for step in (link.step for link in links):
            if isinstance(table := self.ruleset.names[step.name], BandTable | Grid) and step.kind == "table":
                yield from self.table(table)

    def statement(self, rule: Rule, verdicts: Sequence[Verdict], fixed: dict[str, str]) -> Iterator[Block]:
        """The rule in words and as a formula, with the meaning of its symbols and the range in which it applies."""
        glossary = self.glossary
        traces, words = [glossary.steps_of(each) for each in verdicts], glossary.words(rule)
        if text := " ".join(filter(None, (glossary.text(rule), mandatory_note(rule, verdicts, glossary)))):
            yield Paragraph(text, "lead")
        math, names = self.formula(words.formula or branches_taken(comparison(rule), traces), fixed)
        yield Paragraph(math, "equation")
        after = self.legend(names, "where ")
        unsaid = rule.when and not rule.mandatory and rule.when.text not in words.describes
        if rule.when and unsaid and (ranges := ranges_in(rule.when.text, self.ruleset)):
            math, names = self.formula(ranges, fixed)
            after += [" " * bool(after), "This applies for ", math, *(self.legend(names, ", where ") or ["."])]
        if after:
            yield Paragraph(tuple(after))

    def fixed_figures(self, traces: Sequence[DecidingSteps]) -> dict[str, str]:
        """The names that are one plain figure for all these verdicts, which formulas then show as that figure."""
        found: dict[str, set[str]] = {}
        for trace in traces:
            for step in trace.in_order():
                origin = trace.origin(step)
                bare = origin.formula if origin.kind == "value" and is_figure(origin) else ""
                typed = self.glossary.wording.constant(origin.name) if origin.kind == "constant" else bare
                found.setdefault(step.name, set()).add(typed)
        return {name: text for name, (text, *others) in found.items() if text and not others}

    def formula(self, text: str, fixed: dict[str, str]) -> tuple[Math, list[str]]:
        """The formula typeset, and the names that it shows as symbols."""
        names: list[str] = []

        def symbol_of(name: str) -> Math:
            if name in fixed:
                return figure(fixed[name])
            names.append(name)
            return self.glossary.symbol(name)

        return typeset(text, symbol_of), names

    def legend(self, names: Iterable[str], opening: str) -> list[Inline]:
        """A sentence on each symbol that has no meaning yet, or had another."""
        parts: list[list[Inline]] = []
        for named in filter(None, map(self.ruleset.names.get, names)):
            symbol, meaning = self.glossary.symbol(named.id), self.glossary.meaning(named)
            if self.meanings.get(symbol) != meaning and symbol.text != meaning:
                self.meanings[symbol] = meaning
                in_words = symbol.text == self.glossary.label(named)
                parts.append([symbol, f" is in {named.unit}" if in_words else f" is the {meaning}"])
        joined = [each for part in parts for each in ("; ", *part)]
        return [opening, *joined[1:], "."] if parts else []

    def point(self, link: _SharedStep, links: Sequence[_SharedStep], fixed: dict[str, str]) -> Text:
        """The bullet that explains one step, in words or as a formula. It is empty if the exhibit has it already."""
        trace, step, name, subjects = link
        named = self.ruleset.names[step.name]
        if step.kind == "table" or not isinstance(step.value, float):
            return ""
        if isinstance(named, Input) and step.kind == "default":
            text = self.assumption(named, step)
            return text * self.is_new(text)
        words = self.glossary.of_step(step) or Words()
        formula = words.formula
        evident = step.kind in GIVEN or name in fixed or trace.repeated_step(step) or trace.converted(step)
        described = step.formula in words.describes or (step.kind == "constant" and words.text)
        if not (formula or evident or described):
            formula = branches_taken(step.formula, [trace]) or plain(step.value)
        if not self.is_new((words.text, formula and (name, self.formula(formula, fixed)[0]))):
            return ""
        if not formula:
            return words.text
        # Where a quantity is found in more than one way, each says whose it is.
        shared = sum(each.name == name and not each.trace.repeated_step(each.step) for each in links) > 1
        whose = (f"{listed(abridged(list(subjects)))}: ",) * (shared and not words.text)
        return (*whose, *self.equation(words.text, name, formula, fixed))

    def assumption(self, spec: Input, step: Step) -> str:
        """A sentence on a default that bore on a figure. One of zero or of 100 % changes nothing, and has none."""
        if step.value == (100 if spec.unit == "%" else 0):
            return ""
        return f"The {self.glossary.label(spec)} is taken as {step.typed}."

    def equation(self, text: str, name: str, formula: str, fixed: dict[str, str]) -> tuple[Inline, ...]:
        named, symbol = self.ruleset.names[name], self.glossary.symbol(name)
        if not text:
            text = f"{capital(self.glossary.meaning(named))}:"
            self.meanings[symbol] = self.glossary.meaning(named)
        math, names = self.formula(formula, fixed)
        return (f"{text} ", row(symbol, operator("="), math), *(self.legend([name, *names], ", where ") or ["."]))

    def table(self, table: BandTable | Grid) -> Iterator[Block]:
        if not self.is_new(table):
            return
        text, title = self.glossary.words(table).text, self.glossary.title(table)
        if isinstance(table, Grid):
            yield grid_table(table, title, self.ruleset)
            yield Paragraph(" ".join(filter(None, (grid_reading(table, self.ruleset), text))), "note")
            return
        formulas = [self.formula(band.formula.text, {}) for band in table.bands]
        yield band_table(table, title, self.glossary.symbol(table.id), [math for math, _ in formulas], self.ruleset)
        names = [name for _, own in formulas for name in own]
        if note := [*self.legend(names, "Here "), *[f" {text}"] * bool(text)]:
            yield Paragraph(tuple(note), "note")


def _shared_steps(traces: Sequence[DecidingSteps]) -> list[_SharedStep]:
    """Each kind of step that did something for any of these verdicts, once, and after those that it uses."""
    order: list[tuple[str, ...]] = []
    links: dict[tuple[str, ...], _SharedStep] = {}
    for trace in traces:
        steps, known_as, after = trace.in_order(), dict[int, str](), len(order)
        for step in reversed(steps):
            name = known_as.get(id(step), step.name)
            if earlier := trace.repeated_step(step):
                known_as.setdefault(id(earlier), name)
            if not trace.is_idle(step):
                if (key := (step.name, step.kind, step.formula, name)) not in links:
                    links[key] = _SharedStep(trace, step, name, {})
                    order.insert(after, key)
                links[key].subjects[step.subject or trace.verdict.title] = None
                after = order.index(key)
    return [links[key] for key in order]
