"""Antennas that send at once: their powers add, and so do their gains if their signals are correlated."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from rfexempt.documents.model import Cell
from rfexempt.engine.device import Entry
from rfexempt.reading.facts.model import Fact
from rfexempt.reading.inputs.case_reader import CaseReader
from rfexempt.reading.inputs.levels import Level
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.vocabulary import RESULT, Vocabulary, words_of
from rfexempt.support.questions import Answer

_USUAL_COUNTS = (2, 3, 4)


def chain_of(label: Label, vocabulary: Vocabulary) -> str:
    """The number or letter of the chain that a column of powers is for, if any."""
    if not vocabulary.says("chain", label.words) or vocabulary.says("total", label.words):
        return ""
    chain = vocabulary.marks["chain"].pattern.pattern
    found = re.search(rf"{chain} (\d|[a-d])\b(?! \d\b| [a-d]\b)|\b(main|aux)\b", label.words)
    return found[1] or found[2] if found else ""


def chains_named(text: str, vocabulary: Vocabulary) -> list[int]:
    """Find the counts in "4x4", "2TX" and "all four chains"."""
    chains = vocabulary.marks["chain_count"].pattern.pattern
    counted = rf"(?<!\d )\b([2-8]) (?:tx\b|t\b|x [2-8]\b(?! \d)|(?:\w+ )?{chains})"
    return [int(each[1]) for each in re.finditer(counted, vocabulary.in_digits(words_of(text)))]


def _chain_powers(levels: Sequence[Level], vocabulary: Vocabulary) -> list[float]:
    tops = {chain_of(each.fact.label, vocabulary): each.top for each in sorted(levels, key=lambda each: each.top)}
    return [top for chain, top in tops.items() if chain]


def _stated_count(reader: CaseReader) -> Cell | None:
    """Of the row's own cells, one that cannot be read or else that with the most chains."""
    role, vocabulary = reader.vocabulary.power.chains, reader.vocabulary
    cells = [x.cell for x in reader.case.record.fields if x.label.role == role and not vocabulary.is_empty(x.cell.text)]
    given = (each.cell for each in reader.scope.options if each.role == role)
    return max(cells or given, key=lambda each: max(_count_in(each.text, vocabulary), default=math.inf), default=None)


def _count_in(text: str, vocabulary: Vocabulary) -> list[int]:
    return [int(text)] if re.fullmatch(r"[1-9]\d?", text) else sorted(chains_named(text, vocabulary))[-1:]


def _counts(levels: Sequence[Level], reader: CaseReader) -> list[int]:
    """Count a transmitter's chains: by its own cell, its columns of powers, its name, or else the sentences."""
    vocabulary = reader.vocabulary
    if stated := _stated_count(reader):
        return _count_in(stated.text, vocabulary)
    if len(powers := _chain_powers(levels, vocabulary)) > 1:
        return [len(powers)]
    said = (x for mark in ("together", "chain_count") for x in reader.words_about_it(vocabulary.marks[mark]))
    in_prose = {count for cell in said for count in chains_named(cell.text, vocabulary)}
    return sorted(chains_named(_name(reader), vocabulary))[-1:] or sorted(in_prose) or list(_USUAL_COUNTS)


def _name(reader: CaseReader) -> str:
    """The "4 Tx slots" of GPRS are no chains."""
    return reader.vocabulary.without(words_of(f"{reader.case.name} {reader.case.record.section}"), "time_slots")


def _count(levels: Sequence[Level], cell: Cell, reader: CaseReader) -> int:
    answers = [Answer(str(count), f"{count} of them", True) for count in _counts(levels, reader) or [1]]
    return int(reader.ask("chain-count", cell, "How many chains are there?", *answers, per_row=True))


def _sum(decibels: Sequence[float]) -> float:
    top = max(decibels)
    return top + 10 * math.log10(sum(10 ** ((each - top) / 10) for each in decibels))


def with_chains(best: Level, levels: Sequence[Level], reader: CaseReader) -> Level:
    """Add up powers that are printed for each chain. `best` is the highest of `levels`, which are of one kind."""
    vocabulary, name, cell = reader.vocabulary, _name(reader), best.fact.cell
    powers = _chain_powers(levels, vocabulary)
    has_total = len(powers) > 1 and _sum(powers) <= best.top + 0.1
    apart = vocabulary.says("apart", name) and not vocabulary.says("together", name)
    is_of_one = best.kind != vocabulary.power.field and (len(powers) > 1 or reader.says("per_chain", best.fact))
    if has_total or apart or not is_of_one:
        return best
    if vocabulary.says("together", name):
        reader.warnings.append("The powers of the chains were added, since the row's name says they work together.")
    else:
        answers = Answer("together", "At once, so that their powers add", True), Answer("apart", "One at a time", True)
        if reader.ask("chains", cell, "Do the chains transmit at once?", *answers, per_row=True) == "apart":
            return best
    total = _sum(powers if len(powers) > 1 else [best.top] * _count(levels, cell, reader))
    decibels = total - (best.tolerance or 0.0)
    fact = best.fact.valued(round(decibels, 6), reader.unit_of(best.kind))
    return replace(best, decibels=decibels, fact=fact, summed=True)


def _is_directional(gain: Fact, reader: CaseReader) -> bool:
    """Whether the document calls this gain directional or total, in its own label or where it is worked out."""
    alike = (x for x in reader.scope.facts_for(reader.case, gain.role, every=True) if x.dimension == gain.dimension)
    same = (each for each in (gain, *alike) if each.number > 0 and abs(each.decibels - gain.decibels) < 0.06)
    return any(reader.says("total", each) for each in same)


def chain_entries(level: Level, levels: Sequence[Level], gain: Fact | None, reader: CaseReader) -> list[Entry]:
    """Give the inputs by which the rule set works out the directional gain of several antennas.

    A gain that the document calls directional or total includes the array gain, and so does a radiated power. The
    antennas then count as uncorrelated, so that the array gain is not added twice.
    """
    vocabulary, keys, name = reader.vocabulary, reader.vocabulary.power, _name(reader)
    stated, steered = _stated_count(reader), reader.words_about_it(vocabulary.marks["correlated"])
    several = level.summed or vocabulary.says("together", name) or (steered and not vocabulary.says("apart", name))
    has_array_gain = level.kind != keys.conducted or (gain is not None and _is_directional(gain, reader))
    cell = stated or next(iter(steered), level.fact.cell)
    if not stated and (not several or gain is None or has_array_gain):
        return []
    if stated and not _counts(levels, reader):
        return [Entry(keys.chains, stated.text, stated.place)]  # the rule set says what is wrong with it
    given = {each.role for each in reader.scope.options}
    said = [each.cell for each in reader.case.record.fields if each.label.role == keys.correlated and each.cell.text]
    if has_array_gain or vocabulary.says("uncorrelated", name):
        correlated = "false"
    elif said or keys.correlated in given:
        correlated = said[0].text if said else ""
    elif vocabulary.says("correlated", name) or reader.case.table.is_template or (stated and stated.text == "1"):
        correlated = "" if reader.case.table.is_template or cell.text == "1" else "true"
    else:
        yes = Answer("true", "They are, so that their gains add", outranked=bool(reader.case.own(RESULT)))
        answers = yes, Answer("false", "They are not, or the gain that is given is the directional gain")
        text = "Are the signals of the antennas correlated?"
        correlated = reader.ask("correlated", cell, text, *answers, per_row=True)
    if correlated == "false" and not stated:
        return []
    entries = {keys.chains: str(_count(levels, cell, reader)), keys.correlated: correlated}
    supplied = given - {keys.correlated}
    return [Entry(key, text, cell.place) for key, text in entries.items() if text and key not in supplied]
