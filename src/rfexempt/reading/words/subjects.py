"""Which radio a name, a title or a sentence is about, so that a fact reaches only the transmitters that it is for."""

import re
from functools import lru_cache
from typing import NamedTuple

from rfexempt.reading.words.mentions import mentions_in
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import Vocabulary, words_of

CHAIN = "chain"
Band = tuple[float, float]
_SAME_BAND = 1.035  # the channels of one band lie within a few per cent of each other


class Subject(NamedTuple):
    """`radios` are the vocabulary's kinds of radio, `bands` are in MHz, and `tags` are such as "band 12" or "chain 1".

    `words` are those that named the radio.
    """

    radios: frozenset[str] = frozenset()
    bands: frozenset[Band] = frozenset()
    tags: frozenset[str] = frozenset()
    words: frozenset[str] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.radios or self.bands or self.tags)

    def within(self, wider: "Subject") -> "Subject":
        """What this leaves unsaid is taken from the table or section that it stands in."""
        if self.conflicts(wider):
            return self
        words = self.words | wider.words
        return Subject(self.radios or wider.radios, self.bands or wider.bands, self.tags or wider.tags, words)

    def conflicts(self, other: "Subject") -> bool:
        kinds = {tag.split()[0] for tag in self.tags} & {tag.split()[0] for tag in other.tags}
        return bool(
            (self.radios and other.radios and self.radios.isdisjoint(other.radios))
            or (self.bands and other.bands and not self._meets(other, _SAME_BAND))
            or (kinds and self.tags.isdisjoint(other.tags))
        )

    def likeness(self, other: "Subject") -> int:
        """In how many ways the two are known to be the same."""
        shared = (self.radios & other.radios, self.tags & other.tags, self.words & other.words)
        return sum(map(bool, shared)) + self._meets(other, _SAME_BAND) + self._meets(other, 1.0)

    def _meets(self, other: "Subject", slack: float) -> bool:
        """Whether a band of each lie no further apart than the slack."""
        return any(a[0] <= b[1] * slack and b[0] <= a[1] * slack for a in self.bands for b in other.bands)


def can_use(radios: frozenset[str], band: Band, vocabulary: Vocabulary) -> bool:
    """Whether any of these kinds of radio works in the band. The "5G" of "5G NR" is thus not the band of Wi-Fi."""
    usual = [each for radio in radios for each in vocabulary.usual_bands.get(radio, [band])]
    return not usual or any(band[0] <= top and bottom <= band[1] for bottom, top in usual)


@lru_cache(maxsize=4096)
def subject_of(text: str, vocabulary: Vocabulary) -> Subject:
    words = words_of(re.sub(r"\b\d(?=(?: ?[/&+,] ?[\d.]{1,3}){1,3} ?G)", r"\g<0>G", text))  # "2.4/5G" is two bands
    radios = {name: each.pattern.findall(words) for name, each in vocabulary.radios.items() if each.within(words)}
    named = {band for band, phrases in vocabulary.bands.items() if phrases.within(words)}
    megahertz, stated = vocabulary.relations.units[vocabulary.power.frequency], set()
    for each in mentions_in(respelt(text), vocabulary):
        typed = each.quantity
        # "5 GHz" is the name of a band, and no frequency in it.
        if each.unit.dimension == megahertz.dimension and (typed.joiner or not named or typed.number > 100):
            low = each.unit.convert(typed.number, megahertz)
            high = vocabulary.units.get(typed.second_unit or typed.unit).convert(typed.second, megahertz)
            usual = radios and vocabulary.is_only("bandwidth", f"{typed.number:g}")
            width = vocabulary.says("width", " ".join(words_of(respelt(text)[each.end :]).split()[:2]))
            if typed.joiner or not (usual or width):
                stated.add((low, max(low, high) if typed.joiner == "~" else low))
    numbered = (tag.rpartition(" ") for tag in vocabulary.marks["numbered"].pattern_for(words).findall(words))
    tags = {f"{CHAIN if vocabulary.says('chain', kind) else kind} {number}" for kind, _, number in numbered}
    said = frozenset(word for found in radios.values() for word in found)
    bands = stated or {each for each in named if can_use(frozenset(radios), each, vocabulary)}
    return Subject(frozenset(radios), frozenset(bands), frozenset(tags), said)
