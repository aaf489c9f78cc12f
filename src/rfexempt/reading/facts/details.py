"""The product's name and identifiers, and the rule sets that a document names."""

import re
from collections.abc import Iterator

from rfexempt.reading.layout.model import Layout, Line
from rfexempt.reading.words.vocabulary import Vocabulary, words_of

_LABELLED = re.compile(r"([^:：]{2,40})[:：] ?([^:：]{1,80}?)\s*(?:$|[,;] [^:：]{2,30}[:：].*)")
_IDENTIFIER = re.compile(r"[A-Z0-9][A-Z0-9-]{4,24}")


def _lines(layout: Layout) -> Iterator[str]:
    return (each.text for each in layout if isinstance(each, Line))


def details_in(layout: Layout, vocabulary: Vocabulary) -> tuple[tuple[str, str], ...]:
    """The first of each. Later ones are as likely to be a module's or an accessory's."""
    found: dict[str, str] = {}
    for match in filter(None, map(_LABELLED.fullmatch, _lines(layout))):
        for key, phrases in vocabulary.details.items():
            fits = not key.endswith("_id") or _IDENTIFIER.fullmatch(match[2])
            if fits and phrases.pattern.fullmatch(words_of(match[1])):
                found.setdefault(key, match[2])
    return tuple(found.items())


def rule_sets_in(layout: Layout, vocabulary: Vocabulary) -> tuple[str, ...]:
    """A standard's name alone stands for its revisions only if the document names none of them."""
    found = [
        (said, name)
        for words in map(words_of, _lines(layout))
        for name, phrases in vocabulary.rule_sets.items()
        if phrases.within(words)
        for said in phrases.pattern.findall(words)
    ]
    sayings = {said for said, _ in found}
    return tuple(dict.fromkeys(name for said, name in found if not any(x.startswith(f"{said} ") for x in sayings)))
