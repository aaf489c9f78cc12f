"""The groups that transmit together, from a document's statements and the radios of its transmitters."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, product, takewhile

from rfexempt.engine.device import Entry, Group
from rfexempt.reading.choices import Choices
from rfexempt.reading.facts.simultaneous import Claim, Statement
from rfexempt.reading.inputs.transmitters import Found
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import Vocabulary, words_of
from rfexempt.support.questions import Answer, Question

Members = list[frozenset[int]]  # for each thing that a statement names, the transmitters that it may mean
_BETWEEN_NAMES = re.compile(r"(?i)[,+&、，:]|(?<=[^\d\s])/|\b(?:and|with|plus)\b|[和与與及と와과]")
_MOST_GROUPS = 64


def with_groups(
    found: list[Found], statements: Sequence[Statement], choices: Choices, vocabulary: Vocabulary
) -> tuple[list[Found], tuple[Group, ...] | None]:
    """Give each transmitter the antenna that its groups name. The groups are None if the document does not say."""
    named = [(each, _members(each.cell.text, found, vocabulary)) for each in statements if len(found) > 1]
    together = [(each, members) for each, members in named if each.claim != Claim.APART and len(members) > 1]
    apart = [members for each, members in named if each.claim == Claim.APART]
    radios = _radios(found, [members for _, members in together], vocabulary)
    sets = {own: each.cell.place for each, members in reversed(together) for own in _combinations(members, radios)}
    denied = any(_denies_all(members, radios) for members in apart)
    # To say that only some radios are never on at once suggests that the others are.
    vague = [each for each, members in named if each.claim == Claim.TOGETHER and len(members) < 2]
    vague += [each for each, _ in named if each.claim in (Claim.RAISED, Claim.APART) and not denied]
    if vague and not sets:
        if not (at_once := _all_at_once(radios, apart)):
            return found, None
        if not _all_together(vague[0], found, denied, choices, vocabulary):
            return found, ()
        sets = dict.fromkeys(at_once, vague[0].cell.place)
    if not sets:
        return found, () if denied else None
    order = [own for _, members in together for own in _combinations(members, radios)] or sets
    widest = [own for own in dict.fromkeys(order) if not any(set(own) < set(other) for other in sets)]
    groups = tuple(Group(tuple(Entry("antenna", name, sets[own]) for name in own), (), sets[own]) for own in widest)
    pairs = zip(found, radios, strict=True)
    return [each._replace(transmitter=replace(each.transmitter, antenna=radio)) for each, radio in pairs], groups


def _denies_all(members: Members, radios: Sequence[str]) -> bool:
    named = {radios[n] for each in members for n in each}
    return len(named) in (0, len(set(radios))) or len(named) == 1 == len(set(radios)) - 1


def _all_together(said: Statement, found: Sequence[Found], denied: bool, choices: Choices, words: Vocabulary) -> bool:
    """Decide for a statement that names no radios that are known."""
    of_all = words.says("everyone", words_of(said.cell.text)) or all(each.transmitter.antenna for each in found)
    if of_all and said.claim != Claim.APART and not denied:
        return True
    text = f'"{said.cell.text[:100].strip()}" leaves open which radios transmit at once. Which do?'
    answers = Answer("all", "All of them"), Answer("none", "None of them")
    return choices.pick(Question("simultaneous", said.cell.place, text, answers)) == "all"


def _members(text: str, found: Sequence[Found], vocabulary: Vocabulary) -> Members:
    """Two names for the same transmitters, as "5.2 GHz and 5.8 GHz" may be, set each of those beside the others."""
    phrases = dict.fromkeys(map(str.strip, _BETWEEN_NAMES.split(text)))
    named = [(own, phrase) for phrase in phrases if (own := _meant_by(phrase, found, vocabulary))]
    said = {own: " ".join(phrase for same, phrase in named if same == own) for own, _ in named}
    bands = {own: set(re.findall(r"\d\.\d ?G", phrases)) for own, phrases in said.items()}
    return [part for own in bands for part in ([frozenset([n]) for n in own] if len(bands[own]) > 1 else [own])]


def _meant_by(phrase: str, found: Sequence[Found], vocabulary: Vocabulary) -> frozenset[int]:
    """A phrase names an antenna, a transmitter, or a kind of radio and its band, in that order."""
    words, subject = words_of(phrase), subject_of(phrase, vocabulary)

    def length_in_phrase(*names: str) -> int:
        return max((len(x) for x in names if len(x) > 1 and f" {words_of(x)} " in f" {words} "), default=0)

    antennas = [each.transmitter.antenna for each in found]
    by_antenna = [n for n, each in enumerate(antennas) if each and length_in_phrase(each, f"ant {each}")]
    lengths = [length_in_phrase(x.transmitter.name.partition(" (")[0], x.inputs.case.name) for x in found]
    by_name = [n for n, each in enumerate(lengths) if each == max(lengths) > 0]
    alike = [n for n, x in enumerate(found) if not subject.conflicts(x.subject) and subject.likeness(x.subject)]
    by_radio = [n for n in alike if subject.words & found[n].subject.words]
    by_radio = by_radio or [n for n in alike if subject.radios & found[n].subject.radios] or alike
    only_a_radio = subject.radios and len(subject.words) == len(words.split()) and not subject.bands
    return frozenset(by_antenna or (by_radio if only_a_radio else by_name) or by_name or by_radio)


def _radios(found: Sequence[Found], together: Sequence[Members], vocabulary: Vocabulary) -> list[str]:
    """Name each transmitter's antenna. The modes of one radio are alternatives, unless a statement adds them up."""
    several_tables = len({each.inputs.case.table for each in found}) > 1
    keys = [_radio_key(each, several_tables, vocabulary) for each in found]
    for one, other in (pair for members in together for pair in product(members, members)):
        shared = {keys[n] for n in one - other} & {keys[n] for n in other - one}
        keys = [(*key, one) if key in shared and n in one - other else key for n, key in enumerate(keys)]
    names: dict[tuple[object, ...], str] = {}
    for key in dict.fromkeys(keys):
        own = [each for each, other in zip(found, keys, strict=True) if other == key]
        taken = {*names.values(), *(each.transmitter.name for each in found if each not in own)}
        names[key] = next(each for each in _names_for(own, keys) if each and each not in taken)
    return [names[key] for key in keys]


def _radio_key(found: Found, several_tables: bool, vocabulary: Vocabulary) -> tuple[object, ...]:
    subject, case = found.subject, found.inputs.case
    band = max((x for x in vocabulary.bands if any(x[0] <= low <= x[1] for low, _ in subject.bands)), default=None)
    if found.transmitter.antenna:
        return (found.transmitter.antenna,)
    if subject.radios:
        has_several = any(vocabulary.says("several_bands", words_of(each)) for each in subject.radios)
        return *sorted(subject.radios), band if has_several else None
    stem = vocabulary.without(words_of(case.name), "channel").strip(" 0123456789")
    return case.table if several_tables else stem, case.record.section, band


def _names_for(own: Sequence[Found], keys: Sequence[tuple[object, ...]]) -> list[str]:
    """Offer names for one radio, the best first: its antenna, its kind, or the words that its modes share."""
    first, kinds = own[0].transmitter, sorted(own[0].subject.radios)
    is_only_one = len(own) > 1 and len(kinds) == 1 and len({key for key in keys if key[0] == kinds[0]}) == 1
    words = zip(*(each.transmitter.name.split() for each in own), strict=False)
    shared = " ".join(each[0] for each in takewhile(lambda each: len(set(each)) == 1, words))
    return [first.antenna, kinds[0] if is_only_one else "", shared, f"{first.name} or the like"]


def _combinations(members: Members, radios: Sequence[str]) -> list[tuple[str, ...]]:
    """List the groups that a statement stands for. A name for several radios, as "WLAN" is, means each in turn."""
    options = [list(dict.fromkeys(radios[n] for n in sorted(each))) for each in members]
    groups = [tuple(dict.fromkeys(each)) for each in islice(product(*options), _MOST_GROUPS + 1)]
    if len(groups) > _MOST_GROUPS:
        groups = [tuple(dict.fromkeys(name for each in options for name in each))]
    return [each for each in groups if len(each) > 1]


def _all_at_once(radios: Sequence[str], apart: Sequence[Members]) -> list[tuple[str, ...]]:
    """List the largest groups that the denials leave."""
    groups = [tuple(dict.fromkeys(radios))]
    for denied in filter(None, (sorted({radios[n] for each in denial for n in each}) for denial in apart)):
        groups = [tuple(x for x in group if x == kept or x not in denied) for group in groups for kept in denied]
        groups = list(dict.fromkeys(groups))[:_MOST_GROUPS]
    return [each for each in groups if len(each) > 1]
