"""The arithmetic that a reviewer cannot follow from the tables alone, written out for each transmitter."""

from collections.abc import Iterator, Sequence

from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.engine.results.trace import Step
from rfexempt.language.numbers import fixed, with_unit
from rfexempt.reports.exhibit.document import Block, Paragraph, notes
from rfexempt.reports.words.glossary import Glossary


def worked_blocks(evaluation: Evaluation, verdicts: Sequence[Verdict], glossary: Glossary) -> list[Block]:
    """Each interpolation in a table, and each value whose wording asks to be `worked`."""
    about: dict[tuple[str, str], list[Verdict]] = {}
    for verdict in verdicts:
        for step in glossary.steps_of(verdict).in_order():
            for sentence in _sentences(step, glossary):
                about.setdefault((verdict.name, sentence), []).append(verdict)
    found = notes((evaluation.titles(own)[0], sentence) for (_, sentence), own in about.items())
    return [Paragraph("These figures were worked out as follows.", "lead"), *found] if found else []


def _sentences(step: Step, glossary: Glossary) -> Iterator[str]:
    named = glossary.ruleset.names[step.name]
    if step.kind == "table" and step.working:
        yield f"The {glossary.brief_label(named)} is interpolated: {step.working}."
    elif step.kind == "value" and isinstance(step.value, float) and (words := glossary.of_step(step)) and words.worked:
        result = with_unit(fixed(step.value), step.unit)
        yield f"The {glossary.label(named)} is {glossary.with_figures(step)} = {result}."
