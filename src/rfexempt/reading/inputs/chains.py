"""Powers that are printed for each antenna chain, and add up if the chains transmit at once."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.levels import Level
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import Vocabulary, words_of
from rfexempt.support.questions import Answer

_USUAL_COUNTS = (2, 3, 4)


def chain_of(label: Label, vocabulary: Vocabulary) -> str:
    """The number or letter of the chain that a column of powers is for, if any."""
    if not vocabulary.says("chain", label.words) or vocabulary.says("total", label.words):
        return ""
    found = re.search(
        rf"{vocabulary.marks['chain'].pattern.pattern} (\d|[a-d])\b(?! \d\b| [a-d]\b)|\b(main|aux)\b", label.words
    )
    return found[1] or found[2] if found else ""


def with_chains(best: Level, levels: Sequence[Level], reader: CaseReader) -> Level:
    """`best` is the highest of `levels`, which are of one kind."""
    vocabulary, case = reader.vocabulary, reader.case
    chains: dict[str, float] = {}
    for level in levels:
        if chain := chain_of(level.fact.label, vocabulary):
            chains[chain] = max(level.top, chains.get(chain, level.top))
    counts = [len(chains)] if len(chains) > 1 else _counts(best, reader)
    sums = {count: _sum(list(chains.values()) if len(chains) > 1 else [best.top] * count) for count in counts}
    name = words_of(f"{case.name} {case.record.section}")
    if max(sums.values()) <= best.top + 0.1 or (
        vocabulary.says("apart", name) and not vocabulary.says("together", name)
    ):
        return best
    if vocabulary.says("together", name):
        reader.warnings.append(
            "The powers of the chains were added, since the row's name says that they work together."
        )
    else:
        answers = Answer("together", "At once, so that their powers add", True), Answer("apart", "One at a time", True)
        if reader.ask("chains", best.fact, "Do the chains transmit at once?", *answers, per_row=True) == "apart":
            return best
    numbers = (Answer(str(count), f"{count} of them", True) for count in counts)
    total = sums[int(reader.ask("chain-count", best.fact, "How many chains are there?", *numbers, per_row=True))]
    decibels = total - (best.tolerance or 0.0)
    return replace(best, decibels=decibels, fact=best.fact.valued(round(decibels, 6), reader.unit_of(best.kind)))


def _sum(decibels: Sequence[float]) -> float:
    top = max(decibels)
    return top + 10 * math.log10(sum(10 ** ((each - top) / 10) for each in decibels))


def _counts(best: Level, reader: CaseReader) -> list[int]:
    """The numbers of chains that there may be, for a power that is stated per chain."""
    vocabulary, case = reader.vocabulary, reader.case
    each = reader.says("per_chain", best.fact)
    for label, cell, _ in case.record.fields:
        if vocabulary.says("chain_count" if each else "quantity", label.words) and re.fullmatch(r"[1-9]\d?", cell.text):
            return [int(cell.text)]
    if not each:
        return [1]
    in_prose = (count for line in reader.scope.lines for count in chains_named(line.text, vocabulary))
    return chains_named(case.name, vocabulary) or sorted(set(in_prose)) or list(_USUAL_COUNTS)


def chains_named(text: str, vocabulary: Vocabulary) -> list[int]:
    """As in "4x4", "2TX" and "all four chains"."""
    chains = vocabulary.marks["chain_count"].pattern.pattern
    counted = rf"\b([2-8]) (?:tx\b|t\b|x [2-8]\b|(?:\w+ )?{chains})"
    return [int(each[1]) for each in re.finditer(counted, vocabulary.in_digits(words_of(text)))]
