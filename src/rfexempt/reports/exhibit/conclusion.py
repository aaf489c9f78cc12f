"""The conclusion, and what a reviewer must know of the rules that it rests on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfexempt.engine.results.model import Correction, Evaluation
from rfexempt.reports.amended_provisions import origin_sentences
from rfexempt.reports.exhibit.document import Block, Break, Inline, Paragraph, Strong, lines_of
from rfexempt.reports.exhibit.inputs import judged_alone
from rfexempt.reports.exhibit.title_block import Paperwork
from rfexempt.reports.layout import capital
from rfexempt.reports.words.glossary import Glossary
from rfexempt.version import __version__


def conclusion_blocks(paperwork: Paperwork, glossaries: Sequence[Glossary]) -> Iterator[Block]:
    evaluations = paperwork.evaluations
    lines = [part for each in evaluations for part in (Break(), *verdict_line(each, paperwork.market_name(each)))]
    yield Paragraph(tuple(lines[1:]), "verdict")
    for evaluation, glossary in zip(evaluations, glossaries, strict=True):
        if evaluation.unconfirmed:
            provisions = [evaluation.ruleset.provisions[name] for name in evaluation.unconfirmed]
            market = (Strong(f"{name}:"), " ") if (name := paperwork.market_name(evaluation)) else ()
            yield Paragraph((*market, glossary.unconfirmed_sentence(provisions)), "lead")
    rules = [text for pair in zip(evaluations, glossaries, strict=True) for text in _origin(*pair)]
    small_print = [f"Calculated with rfexempt {__version__}.", *rules, *paperwork.origin_lines()]
    yield Paragraph(lines_of("\n".join(small_print)), "closing")


def verdict_line(evaluation: Evaluation, market: str) -> tuple[Inline, ...]:
    word = ("Pass" if evaluation.passed else "Not passed") + ", provisional" * bool(evaluation.provisional) + "."
    own = replace(evaluation, not_judged=())  # an exhibit names the standards that it speaks of
    some = not evaluation.passed and any(each.passed for each in evaluation.transmitters)
    others = " All else that was assessed passes." * some
    if judged_alone(evaluation) and (evaluation.passed or some):
        others += " The pass is for each transmitter alone: simultaneous transmission was not assessed."
    others += f" {evaluation.correction.summary}" if evaluation.correction and _matters(evaluation.correction) else ""
    return Strong(f"{market}: " * bool(market) + word), f" {own.conclusion}{others}"


def _matters(correction: Correction) -> bool:
    return bool(correction.changes or correction.obstacle)


def _origin(evaluation: Evaluation, glossary: Glossary) -> Iterator[str]:
    ruleset, mode = evaluation.ruleset, ", without its unconfirmed provisions" * evaluation.confirmed_only
    yield f"Rule set {ruleset.id}{mode}, SHA-256 {ruleset.sha256}"
    if correction := evaluation.correction:
        yield f"Corrected since: {' '.join(correction.corrected)}" if _matters(correction) else correction.summary
    yield from origin_sentences(evaluation, lambda each: capital(glossary.reference(each)))
