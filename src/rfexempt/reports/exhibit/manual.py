"""The statements that the user manual must carry for a pass to hold, such as the separation distance."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from rfexempt.engine.absent import Absent
from rfexempt.engine.results.model import Evaluation, Verdict
from rfexempt.language.numbers import plain, with_unit
from rfexempt.reports.deciding_steps import by_requirement
from rfexempt.reports.exhibit.document import Block, BoundSection, Paragraph, Strong, section
from rfexempt.reports.words.glossary import Glossary
from rfexempt.rulesets.model import Input, Rule
from rfexempt.rulesets.wording import BOUND
from rfexempt.support.errors import abridged, listed


def manual_section(
    evaluations: Sequence[Evaluation], glossaries: Sequence[Glossary], bound: BoundSection
) -> list[Block]:
    """The bound's own statements, and those that the rules call for. A market that does not pass calls for none."""
    statements: dict[tuple[str, str], None] = {}
    for evaluation, glossary in zip(evaluations, glossaries, strict=True):
        called_for: dict[Input, list[Verdict]] = {}
        for verdict in evaluation.transmitters if evaluation.passed else ():
            for spec in dict.fromkeys(_inputs_to_state(verdict, glossary)):
                called_for.setdefault(spec, []).append(verdict)
        for spec, verdicts in called_for.items():
            if (spec.key != bound.key or bound.whose) and (sentence := glossary.words(spec).manual):
                only_some = len(verdicts) < len(evaluation.transmitters)
                whose = listed(abridged(evaluation.titles(verdicts))) if only_some else ""
                statements[whose, sentence.replace(BOUND, _greatest(spec, verdicts, glossary))] = None
    # One market may ask of some transmitters what another asks of all.
    kept = [(whose, text) for whose, text in statements if not whose or ("", text) not in statements]
    blocks = [*bound.statements, *(quoted(text, whose and f"For {whose}") for whose, text in kept)]
    return section(f"Statement{'s' * (len(blocks) > 1)} for the user manual", blocks)


def quoted(sentence: str, whose: str = "") -> Paragraph:
    return Paragraph((f"{whose}: " * bool(whose), Strong(f"“{sentence}”")))


def _inputs_to_state(verdict: Verdict, glossary: Glossary) -> Iterator[Input]:
    """The inputs named under `manual` in the wording of a rule that gave the verdict, or of a condition that holds."""
    ruleset, rules = glossary.ruleset, {each.rule for each in by_requirement([verdict])}
    for name in ruleset.wording:
        if (provision := ruleset.provisions.get(name)) is None:
            continue
        words = glossary.wording.of(provision, value=True)
        spec = ruleset.names.get(words.manual) if words else None
        with suppress(Absent):
            if isinstance(spec, Input) and spec.id in verdict._scope:
                yield from [spec] * bool(name in rules if isinstance(provision, Rule) else verdict._scope[name])


def _greatest(spec: Input, verdicts: Sequence[Verdict], glossary: Glossary) -> str:
    """The greatest figure that was assessed, in the unit in which it was typed."""
    verdict = max(verdicts, key=lambda each: each._scope[spec.id])
    step = glossary.steps_of(verdict).step(spec.id)
    typed_unit = re.sub(r"^.*\d", "", step.typed if step else "").strip()
    unit = glossary.ruleset.units.find(typed_unit) or spec.measure
    return with_unit(plain(spec.measure.convert(verdict._scope[spec.id], unit), 9), unit.symbol)
