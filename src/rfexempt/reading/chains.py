"""Powers that are printed for each antenna chain, and add up if the chains transmit at once."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.reading.labels import Label
from rfexempt.reading.levels import Level
from rfexempt.reading.trial import Trial
from rfexempt.reading.vocabulary import Vocabulary, words_of
from rfexempt.support.questions import Answer


def chain_of(label: Label, vocabulary: Vocabulary) -> str:
    """The number or letter of the chain that a column of powers is for, if any."""
    if not vocabulary.says("chain", label.words) or vocabulary.says("total", label.words):
        return ""
    found = re.search(
        rf"{vocabulary.marks['chain'].pattern.pattern} (\d|[a-d])\b(?! \d\b| [a-d]\b)|\b(main|aux)\b", label.words
    )
    return found[1] or found[2] if found else ""


def with_chains(best: Level, levels: Sequence[Level], trial: Trial) -> Level:
    """`best` is the highest of `levels`, which are of one kind."""
    vocabulary, case = trial.vocabulary, trial.case
    chains: dict[str, float] = {}
    for level in levels:
        if chain := chain_of(level.fact.label, vocabulary):
            chains[chain] = max(level.top, chains.get(chain, level.top))
    powers = list(chains.values()) if len(chains) > 1 else [best.top] * _count(best, trial)
    total = 10 * math.log10(sum(10 ** (each / 10) for each in powers))
    if total <= best.top + 0.1:
        return best
    name = words_of(f"{case.name} {case.record.section}")
    if vocabulary.says("apart", name) and not vocabulary.says("together", name):
        return best
    if vocabulary.says("together", name):
        trial.warnings.append("The powers of the chains were added, since the row's name says that they work together.")
    else:
        answers = Answer("together", "At once, so that their powers add", True), Answer("apart", "One at a time", True)
        if trial.ask("chains", best.fact, "Do the chains transmit at once?", *answers, per_row=True) == "apart":
            return best
    decibels = total - (best.tolerance or 0.0)
    return replace(best, decibels=decibels, fact=best.fact.valued(round(decibels, 6), trial.unit_of(best.kind)))


def _count(best: Level, trial: Trial) -> int:
    """The number of chains, for a power that is stated per chain."""
    if not trial.says("per_chain", best.fact):
        return 1
    for label, cell, _ in trial.case.record.fields:
        if trial.vocabulary.says("chain_count", label.words) and re.fullmatch(r"[1-9]\d?", cell.text):
            return int(cell.text)
    named = re.search(r"\b([2-8]) (?:tx|t|x [2-8])\b", words_of(trial.case.name))
    return int(named[1]) if named else 2
