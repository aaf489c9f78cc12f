"""The symbols that a document explains, as in "R = distance in cm", for headers that are only symbols."""

import re

from rfexempt.documents.model import Document, Paragraph
from rfexempt.reading.words.mentions import unit_pattern
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import Vocabulary


def legend_of(document: Document, vocabulary: Vocabulary) -> dict[str, str]:
    """For each symbol, a header that says the same in words."""
    texts = [each.text for each in document.blocks if isinstance(each, Paragraph)]
    grids = (each.rows for each in document.blocks if not isinstance(each, Paragraph))
    texts += [row[0].text for rows in grids for row in rows[:40] + rows[-40:] if row]
    unit = rf"(?i:{unit_pattern(vocabulary)}|linear|numeric)"
    explained = (
        rf"(?:^|(?<=[,;:] )|(?<=[Ww]here ))([A-Za-z]{{1,5}}) ?"
        rf"(?:(?:[=:]| is) ?([A-Za-z][A-Za-z .-]{{3,80}}?))?(?: in |,? ?[(\[](?:in )?)({unit})"
    )
    found: dict[str, str] = {}
    for text in (each for each in texts if "=" in each or " in " in each or ":" in each):
        for line in text[:2000].split("\n"):
            for symbol, words, symbol_unit in re.findall(explained, respelt(line)):
                found.setdefault(symbol, f"{words} ({symbol_unit})")
    return found
