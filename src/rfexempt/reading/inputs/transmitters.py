"""Inputs as transmitters: each with a name of its own, and one for all the positions that a table lists."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rfexempt.engine.device import Entry, Transmitter
from rfexempt.reading.inputs.case_inputs import Inputs
from rfexempt.reading.layout.model import Shape
from rfexempt.reading.words.subjects import Subject
from rfexempt.reading.words.vocabulary import ANTENNA, MARKETS, NAME, NOTE, POSITION, Vocabulary, words_of


class Found(NamedTuple):
    transmitter: Transmitter
    inputs: Inputs
    subject: Subject


def transmitters_of(inputs: Inputs, name: str) -> list[Transmitter]:
    record = inputs.case.record
    labelled = inputs.case.table.shape == Shape.ROWS or len(inputs.case.table.records) > 1
    antenna = " ".join(dict.fromkeys(record.texts(ANTENNA))) if labelled else ""
    markets = tuple(filter(None, map(str.strip, re.split("[,;/]", ",".join(record.texts(MARKETS))))))
    note = " ".join(record.texts(NOTE))
    return [
        Transmitter(name, antenna.strip(" -–—/"), inputs.entries(each), record.place, note, markets=markets)
        for each in inputs.frequencies or [None]
    ]


def found_in(read: Sequence[Inputs], vocabulary: Vocabulary) -> list[Found]:
    found, name = list[Found](), ""
    for before, inputs in zip([None, *read], read, strict=False):
        case = inputs.case
        # A name that stood in a merged cell is in only the first of its rows.
        blank = case.table.shape == Shape.ROWS and case.table.has(NAME) and not case.record.texts(NAME)
        inherits = blank and before is not None and before.case.table is case.table and bool(name)
        name = name if inherits else case.name
        subject = inputs.subject(vocabulary)
        subject = subject.within(found[-1].subject._replace(bands=frozenset())) if inherits else subject
        found += [Found(x, inputs, subject) for x in transmitters_of(inputs, f"{case.record.section} {name}".strip())]
    return _named(_by_position(_joined(found), vocabulary), vocabulary)


def _joined(found: list[Found]) -> list[Found]:
    """Join rows of one name whose tables give different inputs of the rule set's own, such as an E and an H field."""
    joined: list[Found] = []
    for each in found:
        own = {label.role for label in each.inputs.case.table.labels if label.own_words}
        alike = (n for n, x in enumerate(joined if own else ()) if _completes(x.transmitter, each.transmitter, own))
        n = next(alike, None)
        if n is None:
            joined.append(each)
        else:
            joined[n] = joined[n]._replace(transmitter=joined[n].transmitter.supplied(each.transmitter.entries))
    return joined


def _completes(first: Transmitter, later: Transmitter, keys: set[str]) -> bool:
    """Whether the later row differs from the first only by giving these inputs."""
    others = {(each.key, each.text) for each in later.entries if each.key not in keys}
    mine = {(each.key, each.text) for each in first.entries}
    return first.name == later.name and others <= mine and keys.isdisjoint(key for key, _ in mine)


def _position(found: Found, vocabulary: Vocabulary) -> str:
    return " ".join(text for text in found.inputs.case.record.texts(POSITION) if not vocabulary.is_empty(text))


def _by_position(found: list[Found], vocabulary: Vocabulary) -> list[Found]:
    """Rows that differ in their position are one transmitter, if every one of them is given in every position."""
    rows: dict[tuple[object, ...], list[Found]] = {}
    for n, each in enumerate(found):
        own = each.transmitter
        frequency = [entry.text for entry in own.entries if entry.key == vocabulary.power.frequency]
        rows.setdefault((own.name, own.antenna, *frequency) if _position(each, vocabulary) else (n,), []).append(each)
    placed = [[_position(each, vocabulary) for each in own] for own in rows.values() if _position(own[0], vocabulary)]
    if not placed:
        return found
    inputs = ({frozenset(x.key for x in each.transmitter.entries) for each in own} for own in rows.values())
    same_keys = all(len(each) == 1 for each in inputs)
    regular = all(len(set(each)) == len(each) > 1 and set(each) == set(placed[0]) for each in placed)
    if not (regular and same_keys) or any(entry.position for each in found for entry in each.transmitter.entries):
        antennas = any(each.transmitter.antenna for each in found)
        return [_apart(each, vocabulary) if len(set().union(*placed)) > 1 or antennas else each for each in found]
    return [own[0]._replace(transmitter=_merged(own, vocabulary)) for own in rows.values()]


def _apart(found: Found, vocabulary: Vocabulary) -> Found:
    name = f"{found.transmitter.name} {_position(found, vocabulary)}".strip()
    return found._replace(transmitter=replace(found.transmitter, name=name))


def _merged(rows: list[Found], vocabulary: Vocabulary) -> Transmitter:
    entries: list[Entry] = []
    for first in rows[0].transmitter.entries:
        own = [next(x for x in each.transmitter.entries if x.key == first.key) for each in rows]
        varies = len({each.text for each in own}) > 1 or (first.key == vocabulary.power.distance and len(rows) > 1)
        placed = [replace(x, position=_position(each, vocabulary)) for x, each in zip(own, rows, strict=True)]
        entries += placed if varies else [first]
    return replace(rows[0].transmitter, entries=tuple(entries))


def _title(found: Found, vocabulary: Vocabulary) -> str:
    """Return the title of a transmitter's table, unless it is such as "Test results" or is about its positions."""
    title, words = found.inputs.case.table.title, words_of(found.inputs.case.table.title)
    is_plain = vocabulary.says("plain_heading", words) and not found.subject.words & set(words.split())
    return "" if is_plain or any(each.position for each in found.transmitter.entries) else title


def _named(found: list[Found], vocabulary: Vocabulary) -> list[Found]:
    """Make names unique: by the table's title, then the antenna and frequency, then a number."""
    titles = [_title(each, vocabulary) for each in found]
    names = [each.transmitter.name or title for each, title in zip(found, titles, strict=True)]
    by_key = ({entry.key: entry.text for entry in each.transmitter.entries} for each in found)
    frequencies = [each.get(vocabulary.power.frequency, "") for each in by_key]
    for step, words in enumerate((titles, [each.transmitter.antenna for each in found], frequencies)):
        kinds: dict[str, set[str]] = {}
        for name, word in zip(names, words, strict=True):
            kinds.setdefault(name, set()).add(word)
        for n, (name, word) in enumerate(zip(names, words, strict=True)):
            if (not name or len(kinds[name]) > 1) and word != name:
                names[n] = (f"{name} {word}" if step else f"{word} {name}").strip()
    names = [name or "Transmitter" for name in names]
    counts, taken, seen = Counter(names), set(names), Counter[str]()
    for n, name in enumerate(list(names)):
        while counts[name] > 1 and names[n] in taken:
            seen[name] += 1
            names[n] = f"{name} ({seen[name]})"
    pairs = zip(found, names, strict=True)
    return [each._replace(transmitter=replace(each.transmitter, name=name)) for each, name in pairs]
