"""Whether a text holds nothing but words that the reader has acted on. Any other word leaves it unread."""

import re
from functools import lru_cache

from rfexempt.reading.words.mentions import mentions_in, unit_pattern
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.subjects import subject_of
from rfexempt.reading.words.vocabulary import LABELS, OUTPUTS, Phrases, Vocabulary, words_of

SIMULTANEOUS = "simultaneous"  # stands for a role, in a sentence that names a group
_LONGEST_TEXT = 300
_NAMING_MARKS = ("name_words", "mode_words", "channel", "numbered", "position", "low_end", "high_end")
_POWER_MARKS = ("with_tune_up", "including", "target", "conducted", "with_duty_cycle", "average", "burst", "peak")
# A code such as HT20, n71, 15C or SKU-0042. "2x2", "x2" and "4TX" count antennas, so they are not mere codes.
_CODE = re.compile(
    r"(?i)\b(?!x\d\b|\d+(?:x\d?|tx?)\b)(?:[a-z]{1,4}-?)?\d+(?:[a-z]{1,4}\d*)*\b|\b(?-i:[A-Z]|[IVX]{2,4})\b"
)
_NAME_WORD = r"(?:[A-Z]?[a-z]{1,14}|[A-Z]{1,12}|[^\x00-\x7f]{1,4})(?:-[A-Za-z]{1,10})?"
_SHORT_NAME = re.compile(rf"{_NAME_WORD}(?: {_NAME_WORD})?(?:[ _#-]{{0,2}}\d+)?")


@lru_cache(maxsize=64)
def _words_for(role: str, vocabulary: Vocabulary) -> Phrases:
    """Gather the phrases that may stand in a label, or beside a figure, of this role."""
    keys = vocabulary.power
    powers = (*keys.levels, keys.tolerance)
    roles, marks = {
        **dict.fromkeys(LABELS, (LABELS, _NAMING_MARKS)),
        **dict.fromkeys(OUTPUTS, ((*OUTPUTS, *powers, keys.distance), ("heading_words", "body", "extremity"))),
        **dict.fromkeys(powers, (powers, (*_POWER_MARKS, "measured", "chain", "numbered", "total", "channel"))),
        keys.gain: ((role,), ("linear", "logarithmic", "peak", "chain", "numbered", "total", "added_gain")),
        keys.frequency: ((role,), _NAMING_MARKS),
        keys.distance: ((role,), ("least", "at_least", "at_least_after", "position")),
        SIMULTANEOUS: ((), (SIMULTANEOUS, "asserting", "name_words", "group_words")),
    }.get(role, ((role,), ()))
    lists = [each.words for each in vocabulary.terms if each.role in roles and each.words]
    lists += [vocabulary.marks[each] for each in ("label_words", "maximum", *marks)]
    lists += [*vocabulary.radios.values(), *vocabulary.bands.values()]
    return Phrases({phrase for each in lists for phrase in each.phrases} | set(words_of(role).split()))


@lru_cache(maxsize=4096)
def unknown_words(text: str, roles: tuple[str, ...], vocabulary: Vocabulary) -> tuple[str, ...]:
    """Return what is left of a text without its units, its figures that have a unit, and the words of these roles."""
    if len(text) > _LONGEST_TEXT:
        return (text,)
    text = respelt(text.replace("_", " "))
    for each in reversed(list(mentions_in(text, vocabulary))):
        text = f"{text[: each.start]} {text[each.end :]}"
    words = words_of(re.sub(f"(?i){unit_pattern(vocabulary)}", " ", text))
    for role in roles:
        words = _words_for(role, vocabulary).pattern_for(words).sub("", words)
    return tuple(words.split())


@lru_cache(maxsize=4096)
def is_known_name(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a text holds only codes and the names of radios, modes, channels, antennas and sides."""
    figures = mentions_in(respelt(re.sub(r"(?<=\d)M\b", "", text[:_LONGEST_TEXT])), vocabulary)  # "1M" is a rate
    if any(each.unit.dimension != "frequency" for each in figures):
        return False
    left = " ".join(unknown_words(text, LABELS[:1], vocabulary))
    codes = {word for code in _CODE.findall(respelt(text.replace("_", " "))) for word in words_of(code).split()}
    return codes.issuperset(left.split())


@lru_cache(maxsize=4096)
def plain_name(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a name cell is only a name: known words, or any one or two words, as "Key fob 2" is.

    "BLE boosted" is not, because a word that is added to a radio or mode may say something about it.
    """
    if is_known_name(text, vocabulary):
        return True
    short, words = _SHORT_NAME.fullmatch(text), words_of(text)
    technical = subject_of(text, vocabulary) or any(vocabulary.says(x, words) for x in ("mode_words", "together"))
    return short is not None and not technical


def is_plain_heading(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a line only heads a section, as "4.2 RF exposure evaluation" does."""
    words = words_of(re.sub(r"(?i)^(table )?\d+(\.\d+)*", "", text[:_LONGEST_TEXT]))
    words = vocabulary.without(words, "heading_words", "label_words")
    return not words and len(text) < _LONGEST_TEXT and not re.search(r"(?i)\b(is|are)\b", text)
