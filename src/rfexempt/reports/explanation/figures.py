"""Where each figure behind a verdict came from: a cell of the source document, or a line of a rule file."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rfexempt.devices.writing import source_figures
from rfexempt.engine.device import Device
from rfexempt.engine.results.group_terms import terms_of
from rfexempt.engine.results.trace import Step
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.deciding_steps import GIVEN, WORKED, DecidingSteps, is_figure
from rfexempt.reports.layout import capital
from rfexempt.reports.words.conditions import case_facts, in_words
from rfexempt.reports.words.glossary import Glossary
from rfexempt.reports.words.maths import linear
from rfexempt.rulesets.model import Input, Named, Provision, RuleSet, Value
from rfexempt.rulesets.provenance import provenance, revision_at
from rfexempt.support.errors import listed


@dataclass(frozen=True)
class RuleLine:
    """A provision and the line on which it is written. `amended` says what an amendment did to it, if anything."""

    provision: str
    clause: str
    document: str
    basis: str
    revision: str
    file: str
    line: int
    amended: str

    def __str__(self) -> str:
        cited = ", ".join(filter(None, (self.clause, self.document))) + f" ({self.basis})" * bool(self.basis)
        return "; ".join(filter(None, (cited.strip(), f"{self.file}:{self.line}", self.amended)))


@dataclass(frozen=True)
class FigureOrigin:
    """One figure. `how` says in words how it was found, such as "round(2.1208)" or "given as 3.265 dBm".

    A figure that was `given` has the `input` key and `transmitter` that it was given for, and its `place`: a cell of
    the source document, or a line of the device file. Any other has the `rule_line` that defines it.
    """

    kind: Literal["given", "default", "rule"]
    label: str
    symbol: str
    figure: str
    how: str
    transmitter: str = ""
    input: str = ""
    place: str = ""
    rule_line: RuleLine | None = None


def rule_line(ruleset: RuleSet, provision: Provision, step: Step | None = None) -> RuleLine:
    """With a `step`, the line is that of the figure which the step read: an amendment may have brought one cell."""
    place, amended = provision.place, provenance(ruleset, provision).amended
    file, _, line = ((step and step.location) or place.file_and_line).rpartition(":")
    return RuleLine(
        provision=provision.id,
        clause=provision.clause,
        document=provision.source,
        basis=step.basis if step else provision.basis,
        revision=(step and step.revision) or revision_at(ruleset, place),
        file=file,
        line=int(line),
        amended=str(amended).removesuffix(f", {file}:{line}") if amended else "",
    )


class FigureTracer:
    def __init__(self, device: Device, glossary: Glossary) -> None:
        self.glossary, self.ruleset = glossary, glossary.ruleset
        self.entries = {each.name: each.entries for each in device.transmitters}
        self.cells = {(each.transmitter, each.input, each.position): each for each in source_figures(device)}

    def origins(self, trace: DecidingSteps) -> Iterator[FigureOrigin]:
        """The inputs first, and then each step that changed a figure, after those that it uses.

        A group's story stops at its members' figures, since each member has a story of its own.
        """
        leading = trace.in_order()
        own = [step for step in (*leading, *trace.figures.values()) if not step.subject]
        used = {id(each) for step in own if not trace.repeated_step(step) for each in trace.used_by(step)}
        used |= {id(each) for step in trace.figures.values() for each in trace.used_by(step)}
        given = [step for step in trace.verdict.trace if step.kind == "input" and not step.subject]
        yield from (self._given(trace, step) for step in given if self.bears_on(trace.deciding, step.name))
        shown = {id(trace.origin(step)): step for step in leading if id(step) in used}.values()
        yield from (self._default(trace, step) for step in shown if step.kind == "default")
        for step in (each for each in shown if each.kind in WORKED or each.subject):
            only_restates = trace.converted(step) or trace.origin(step).kind in GIVEN
            if step.subject or _in_formula(trace, step) or not only_restates:
                yield self._worked(trace, step, trace.origin(step))
        for step in (trace.origin(each) for each in trace.figures.values() if each.name == "value"):
            for term in (each for each in terms_of(trace.verdict, step) if each.name not in self.ruleset.names):
                how = "its own unrounded result over its limit"
                yield FigureOrigin("rule", f"Ratio of {term.member}", "", plain(term.value), how, term.member)

    def bears_on(self, deciding: Provision | None, name: str) -> bool:
        """Whether the deciding provision can use an input. Where none decided, any input may be the cause."""
        uses = (use.name for formula in (deciding.formulas() if deciding else ()) for use in formula.uses)
        return deciding is None or any(name in self.ruleset.reach.get(each, ()) for each in uses)

    def _named(self, trace: DecidingSteps, step: Step) -> tuple[str, str]:
        """The label of a step's quantity, and its symbol if the deciding formula shows one for it."""
        named = self.ruleset.names[step.name]
        label, symbol = self.glossary.brief_label(named), linear(self.glossary.symbol(named.id))
        shown = _in_formula(trace, step) and symbol not in (label, self.glossary.label(named))
        return capital(label) + f" of {step.subject}" * bool(step.subject), symbol if shown else ""

    def _given(self, trace: DecidingSteps, step: Step) -> FigureOrigin:
        spec, verdict = self.ruleset.names[step.name], trace.verdict
        assert isinstance(spec, Input)
        entries = [each for each in self.entries.get(verdict.name, ()) if each.position in ("", verdict.position)]
        # A tolerance that was typed with the power has no entry of its own.
        found = [each for each in entries if each.key == spec.key] or [e for e in entries if e.text == step.typed]
        figure, place = _figure(step, spec), str(found[0].place.file_and_line) if found else ""
        written = step.working if step.working.startswith(step.typed) else step.typed
        how = "given" if figure == step.typed or spec.type == "flag" else f"given as {written}"
        how += f" ({step.working})" * (step.working not in ("", written))
        if found and (cell := self.cells.get((verdict.name, found[0].key, found[0].position))):
            if cell.text == found[0].text:
                place = cell.place
                how = f"assumed to be {step.typed}, as the source leaves it open" if cell.assumed else how
            else:
                how = f"changed from the {cell.text} at {cell.place}, and {how}"
        return FigureOrigin("given", *self._named(trace, step), figure, how, verdict.name, spec.key, place)

    def _default(self, trace: DecidingSteps, step: Step) -> FigureOrigin:
        spec = self.ruleset.names[step.name]
        assert isinstance(spec, Input)
        how, line = "not given, so this is taken", rule_line(self.ruleset, spec)
        return FigureOrigin("default", *self._named(trace, step), step.typed, how, input=spec.key, rule_line=line)

    def _worked(self, trace: DecidingSteps, step: Step, origin: Step) -> FigureOrigin:
        """`origin` is the step that did the work, of which `step` may only repeat the figure."""
        named, defining = self.ruleset.names[step.name], step if origin.kind in GIVEN else origin
        provision = self.ruleset.names[defining.name]
        how = self._working(origin)
        if origin.kind == "constant" and origin is not step:
            how = f"the {self.glossary.brief_label(provision)}"
        if facts := self._choices(trace, step):
            how += f", since {listed(facts)}"
        figure = _figure(step, named)
        line = rule_line(self.ruleset, provision, defining)
        return FigureOrigin("rule", *self._named(trace, step), figure, how, step.subject, rule_line=line)

    def _working(self, step: Step) -> str:
        named = self.ruleset.names[step.name]
        formula = self.glossary.with_figures(step) if step.filled and not is_figure(step) else ""
        if step.kind in GIVEN:
            return f"the {self.glossary.brief_label(named)}"
        if step.kind != "table":
            return formula or "fixed by the rules"
        return "; ".join(filter(None, (f"from the table, {step.note.rpartition(' reads ')[2]}", formula, step.working)))

    def _choices(self, trace: DecidingSteps, step: Step | None) -> list[str]:
        """The facts that chose among the cases of this step and of those whose figure it repeats.

        Which inputs were given goes without saying, and so does the usual case, which has no condition.
        """
        facts: list[str] = []
        while step and not step.subject:
            named = self.ruleset.names[step.name]
            if isinstance(named, Value) and not trace.verdict._scope.stands_in(named):
                facts += case_facts(named, trace.verdict._scope, self.glossary, last_resort=False)
            step = trace.repeated_step(step)
        return [each for each in dict.fromkeys(facts) if not each.endswith(" is given")]


def _in_formula(trace: DecidingSteps, step: Step) -> bool:
    return any(step.name in each.uses for name, each in trace.figures.items() if name != "unrounded")


def _figure(step: Step, named: Named) -> str:
    """In the unit that formulas use, and also in the one that the market shows if that is another."""
    if not isinstance(step.value, float):
        return step.value if isinstance(step.value, str) else in_words(step.value or False)
    text = with_unit(plain(step.value), step.unit)
    if named.shown_unit == step.unit:
        return text
    return f"{text} ({with_unit(plain(step.value * named.shown_factor), named.shown_unit)})"
