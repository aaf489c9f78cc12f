"""The groups that transmit together, from a document's statements and the radios of its transmitters."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from rfexempt.engine.device import Entry, Group
from rfexempt.reading.choices import Choices
from rfexempt.reading.facts.simultaneous import Claim, Statement, statements_in
from rfexempt.reading.inputs.transmitters import Found
from rfexempt.reading.layout.model import Layout, Line
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import Vocabulary, words_of
from rfexempt.support.questions import Answer, Question

Members = list[frozenset[int]]  # for each thing that a statement names, the transmitters that it may mean
_BETWEEN_NAMES = re.compile(r"(?i)[,+&、，:]|(?<=[^\d\s])/|\b(?:and|with|plus)\b|[和与與及と와과]")
_MOST_GROUPS = 64
_MHZ_IN_A_GHZ, _PART_OF_A_BAND = 1000, 100


def with_groups(
    found: list[Found], layout: Layout, choices: Choices, vocabulary: Vocabulary
) -> tuple[list[Found], tuple[Group, ...] | None]:
    """The transmitters, each with an antenna if a group needs it. The groups are None if the document does not say."""
    statements = list(statements_in(layout, vocabulary)) if len(found) > 1 else []
    if not statements:
        return found, () if _are_alternatives(found, layout, vocabulary) else None
    named = [(each, _members(each.cell.text, found, vocabulary)) for each in statements]
    named = [
        (each, members) for each, members in named if each.claim not in (Claim.ADDED, Claim.HINTED) or len(members) > 1
    ]
    named = [(each, [] if each.claim == Claim.HINTED else members) for each, members in named]
    together = [(each, members) for each, members in named if each.claim != Claim.APART and len(members) > 1]
    apart = [members for each, members in named if each.claim == Claim.APART]
    radios = _radios(found, statements, together, vocabulary)
    sets = [
        (each, own) for each, members in together if len(members) > 1 for own in _combinations(members, radios, apart)
    ]
    vague = [(each, members) for each, members in named if each.claim != Claim.APART and len(members) < 2]
    denied = any(_denies_all(members, radios) for members in apart)
    # To say that some radios are never on at once suggests that the others are.
    vague += [(each, members) for each, members in named if each.claim == Claim.APART and not denied]
    plain = [each for each, _ in vague if each.claim == Claim.TOGETHER]
    for statement in [] if sets or (denied and not plain) else (plain or [each for each, _ in vague])[:1]:
        all_at_once = _combinations([frozenset(range(len(found)))], radios, apart, every=True)
        if all_at_once and _all_together(statement, found, denied, choices, vocabulary):
            sets = [(statement, own) for own in all_at_once]
        else:
            return found, () if all_at_once else None
    if not sets:
        return found, () if denied else None
    places = {own: each.cell.place for each, own in reversed(sets)}
    widest = [
        own for own in dict.fromkeys(own for _, own in sets) if not any(set(own) < set(other) for other in places)
    ]
    groups = tuple(Group(tuple(Entry("antenna", name, places[own]) for name in own), (), places[own]) for own in widest)
    return [
        each._replace(transmitter=replace(each.transmitter, antenna=radio))
        for each, radio in zip(found, radios, strict=True)
    ], groups


def _denies_all(members: Members, radios: Sequence[str]) -> bool:
    named = {radios[n] for each in members for n in each}
    return len(named) in (0, len(set(radios))) or len(named) == 1 == len(set(radios)) - 1


def _are_alternatives(found: Sequence[Found], layout: Layout, vocabulary: Vocabulary) -> bool:
    """Whether the rows are one radio with each of the antennas that it may be fitted with."""
    one_radio = len({each.subject for each in found}) == 1 and all(each.transmitter.antenna for each in found)
    return one_radio and any(vocabulary.says("alternatives", words_of(x.text)) for x in layout if isinstance(x, Line))


def _all_together(
    statement: Statement, found: Sequence[Found], denied: bool, choices: Choices, vocabulary: Vocabulary
) -> bool:
    """For a statement that names no radios that are known."""
    everything = vocabulary.says("everyone", words_of(statement.cell.text))
    said = statement.claim != Claim.APART and (everything or all(each.transmitter.antenna for each in found))
    if said and not denied:
        return True
    text = f'"{statement.cell.text[:100].strip()}" leaves open which radios transmit at once. Which do?'
    answers = Answer("all", "All of them"), Answer("none", "None of them")
    return choices.pick(Question("simultaneous", statement.cell.place, text, answers)) == "all"


def _members(text: str, found: Sequence[Found], vocabulary: Vocabulary) -> Members:
    named: list[tuple[str, frozenset[int]]] = []
    for phrase in _BETWEEN_NAMES.split(text):
        words, subject = f" {words_of(phrase)} ", subject_of(phrase, vocabulary)

        def holds(name: str, words: str = words) -> bool:
            return len(name) > 1 and f" {words_of(name)} " in words

        by_subject = [
            n
            for n, each in enumerate(found)
            if subject and not subject.conflicts(each.subject) and subject.likeness(each.subject)
        ]
        if subject.radios:
            by_subject = [n for n in by_subject if found[n].subject.radios] or by_subject
        same_words = [n for n in by_subject if subject.words & found[n].subject.words]
        names = {
            n: name
            for n, each in enumerate(found)
            for name in (each.transmitter.name.partition(" (")[0], each.transmitter.name, each.inputs.case.name)
            if holds(name)
        }
        by_name = [n for n, name in names.items() if len(name) == max(map(len, names.values()))]
        by_antenna = [
            n
            for n, each in enumerate(found)
            if holds(each.transmitter.antenna)
            or holds(f"ant {each.transmitter.antenna}" * bool(each.transmitter.antenna))
        ]
        own = frozenset(
            by_antenna
            or (
                by_name
                if by_name and not (subject.radios and len(subject.words) == len(words.split()) and not subject.bands)
                else same_words or by_subject or by_name
            )
        )
        named += [(phrase, own)] if own else []
    alike = Counter(own for _, own in named)
    return list(dict.fromkeys(_told_apart(phrase, own, found) if alike[own] > 1 else own for phrase, own in named))


def _told_apart(phrase: str, own: frozenset[int], found: Sequence[Found]) -> frozenset[int]:
    """Two names for parts of one band, as "5.2 GHz and 5.8 GHz" are, each mean the transmitters nearest to them."""
    if not (said := re.search(r"(\d\.\d+) ?G", phrase)):
        return own
    gaps = {n: abs(low - float(said[1]) * _MHZ_IN_A_GHZ) for n in own for low, _ in found[n].subject.bands}
    return frozenset(n for n, gap in gaps.items() if gap <= min(gaps.values()) + _PART_OF_A_BAND) or own


def _radios(
    found: Sequence[Found],
    statements: Sequence[Statement],
    together: Sequence[tuple[Statement, Members]],
    vocabulary: Vocabulary,
) -> list[str]:
    """Each transmitter's antenna. Those of one radio are alternatives, unless a statement sets them side by side."""
    keys: list[tuple[object, ...]] = []
    counted = any(len({x.transmitter.name for x in found}) == _count(each.cell.text, vocabulary) for each in statements)
    for each in found:
        subject, case = each.subject, each.inputs.case
        band = [own for own in vocabulary.bands if any(own[0] <= low <= own[1] for low, _ in subject.bands)]
        widest = max(band, key=lambda own: own[1] - own[0], default=None)
        if each.transmitter.antenna or counted:
            keys.append((each.transmitter.antenna or each.transmitter.name,))
        elif subject.radios:
            keys.append(
                (
                    *sorted(subject.radios),
                    widest if any(vocabulary.says("several_bands", words_of(x)) for x in subject.radios) else None,
                )
            )
        else:
            stem = vocabulary.marks["channel"].pattern.sub("", words_of(case.name)).strip(" 0123456789")
            keys.append(
                (case.table if len({x.inputs.case.table for x in found}) > 1 else stem, case.record.section, widest)
            )
    for _, members in together:
        for one, other in product(members, members):
            shared = {keys[n] for n in one - other} & {keys[n] for n in other - one}
            keys = [(*key, one) if key in shared and n in one - other else key for n, key in enumerate(keys)]
    names: dict[tuple[object, ...], str] = {}
    for key, each in zip(keys, found, strict=True):
        if key not in names:
            own = [x.transmitter for x, other in zip(found, keys, strict=True) if other == key]
            name = each.transmitter.antenna or _common_name([x.name for x in own], sorted(each.subject.radios), keys)
            taken = name in names.values() or any(
                name == x.transmitter.name for x, other in zip(found, keys, strict=True) if other != key
            )
            names[key] = own[0].name if taken else name
    return [names[key] for key in keys]


def _count(text: str, vocabulary: Vocabulary) -> int:
    """As in "all five radios"."""
    counted = re.search(r"\ball ([0-9]{1,3})\b", vocabulary.in_digits(words_of(text)))
    return int(counted[1]) if counted else 0


def _common_name(names: Sequence[str], kinds: Sequence[str], keys: Sequence[tuple[object, ...]]) -> str:
    if len(names) > 1 and len(kinds) == 1 and len({key for key in keys if key[0] == kinds[0]}) == 1:
        return kinds[0]
    shared = []
    for words in zip(*(each.split() for each in names), strict=False):
        if len(set(words)) > 1:
            break
        shared.append(words[0])
    return " ".join(shared) or f"{names[0]} or the like"


def _combinations(
    members: Members, radios: Sequence[str], apart: Sequence[Members], every: bool = False
) -> list[tuple[str, ...]]:
    """Each group that a statement stands for. A name for several radios, as "WLAN" is, stands for each in turn."""
    options = [list(dict.fromkeys(radios[n] for n in sorted(each))) for each in members]
    groups = (
        [tuple(options[0])]
        if every
        else [tuple(dict.fromkeys(each)) for each, _ in zip(product(*options), range(_MOST_GROUPS + 1), strict=False)]
    )
    if len(groups) > _MOST_GROUPS:
        groups = [tuple(dict.fromkeys(name for each in options for name in each))]
    for denial in (each for each in apart if every and each):
        rivals = {radios[n] for each in denial for n in each}
        groups = [
            tuple(x for x in group if x == kept or x not in rivals)
            for group in groups[:_MOST_GROUPS]
            for kept in sorted(rivals)
        ]
    return [each for each in dict.fromkeys(groups) if len(each) > 1]
