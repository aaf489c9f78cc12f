"""Telling the regulator's text and the paperwork from what a document says about its product."""

import re

from rfexempt.reading.layout.model import Layout, Line, Part, Shape, Table
from rfexempt.reading.words.vocabulary import Vocabulary, words_of

_WORDS_IN_A_HEADING = 8
_WORDS_IN_A_STATEMENT = 10
_SECTION_NUMBER = re.compile(r"\d{1,2}(\.\d{1,2})*\.?\s+[A-Z]")
_RANGE_OF_A_RULE = re.compile(r"\bfor (?:\w{1,2} )?[<>]|[<>] ?[\d.]+ ?[kMG]Hz|Hz ?[<>] ?f\b")
_WORKED_DECIBELS = re.compile(r"(?i)\d ?dB[mi]\b.*=|=.*\d ?dB[mi]\b")


def mark_parts(layout: Layout, vocabulary: Vocabulary) -> None:
    """Give each line the part that its section's heading names, such as "Limits" or "Revision history".

    What follows a table of limits is the regulator's too, up to the next heading or the next table of figures.
    """
    part = Part.PRODUCT
    for item in layout:
        if isinstance(item, Table):
            if item.shape == Shape.REFERENCE:
                part = Part.REGULATOR
            elif any(label.is_input and label.figures for label in item.labels):
                part = Part.PRODUCT
        elif item.part != Part.PAPERWORK:  # a page's header or footer is marked already, and interrupts nothing
            part = _part_opened_by(item, vocabulary) or part
        item.part = part if item.part == Part.PRODUCT else item.part


def _part_opened_by(line: Line, vocabulary: Vocabulary) -> Part | None:
    """Return None unless the line is a heading."""
    text, words = line.text, words_of(line.text[:200])
    short = len(text.split()) <= _WORDS_IN_A_HEADING and not re.search(r"\.$|=|[:：] ?\S", text)
    if line.retold or line.about or not (short or line.heading) or vocabulary.opens_with("remark", text):
        return None
    if vocabulary.says("product_heading", words):
        return Part.PRODUCT
    if vocabulary.says("regulator_heading", words):
        return Part.REGULATOR
    if vocabulary.says("paperwork_heading", words):
        return Part.PAPERWORK
    return Part.PRODUCT if line.heading or _SECTION_NUMBER.match(text) else None


def is_general(sentence: str, vocabulary: Vocabulary, part: Part = Part.PRODUCT) -> bool:
    """Whether a sentence in this part of a document is the regulator's, and says nothing about the product.

    Labs also put the product's figures under a heading such as "Limits". A sentence there is the product's if it
    names the product, works with decibels, or is as brief as "Antenna gain: 2 dBi".
    """
    words = words_of(sentence)
    if vocabulary.says("specific", words):
        return False
    is_condition = vocabulary.says("conditional", words) and vocabulary.says("rule_words", words)
    if is_condition or vocabulary.says("general", words) or _RANGE_OF_A_RULE.search(sentence):
        return True
    if part != Part.REGULATOR or _WORKED_DECIBELS.search(sentence):
        return False
    is_note = vocabulary.opens_with("remark", sentence) or not sentence[:1].isalpha()
    return is_note or len(sentence.split()) > _WORDS_IN_A_STATEMENT or vocabulary.says("regulator_heading", words)
