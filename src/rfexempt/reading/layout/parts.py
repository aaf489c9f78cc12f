"""Telling the regulator's text, its tables of limits and the paperwork from what a document says of its product."""

import re
from collections.abc import Sequence

from rfexempt.documents.model import Row
from rfexempt.language.units import FIELD_STRENGTH
from rfexempt.reading.layout.model import Layout, Line, Part, Shape, Table
from rfexempt.reading.words.labels import Label
from rfexempt.reading.words.mentions import mentions_in
from rfexempt.reading.words.spelling import respelt
from rfexempt.reading.words.vocabulary import LIMIT, NAME, OUTPUTS, VERDICT, Vocabulary, words_of

_FORMULA = re.compile(r"\d ?/ ?[f√]|\b[fFƒ] ?/ ?\d|\d ?[*×x·]? ?R ?\^?[2²]|\d ?[*×x·]? ?[fƒ√] ?(?:\^|[\d⁰¹(]|$)")
_WHOLE_FIGURE = re.compile(r"[≤<]? ?([0-9]{1,6})(?: ?m[Wm])?")
_WORDS_IN_A_HEADING = 8
_WORDS_IN_A_STATEMENT = 10
_SECTION_NUMBER = re.compile(r"\d{1,2}(\.\d{1,2})*\.?\s+[A-Z]")
_RANGE_OF_A_RULE = re.compile(r"\bfor (?:\w{1,2} )?[<>]|[<>] ?[\d.]+ ?[kMG]Hz|Hz ?[<>] ?f\b")
# What a symbol stands for, as in "P = power input to the antenna", with no figure put in.
_LEGEND = re.compile(r"(?:[Ww]here:? )?\w{1,4}(?: ?\([^()]*\))? ?=(?!.*\d ?(?:[mc]?m\b|dB|m?W|[kMG]Hz|$))")
# A lab's own working: figures in decibels in an equation, a distance that is put in, or arithmetic with its answer.
_WORKING = re.compile(
    r"(?i)\d ?dB[miuμ].*=|=.*\d ?dB[miuμ]|\b[rd] ?= ?\d"
    r"|\d\w{0,2}[)\]]? ?[/*x×·] ?[(\[√]*\d.*= ?\d+\.\d+ ?(?:$|[^\d/*x×·])"
)


def mark_parts(layout: Layout, vocabulary: Vocabulary) -> None:
    """Give each line and table the part that its heading names, such as "Limits".

    What follows a table of limits is the regulator's too. Either part ends at the next heading, or where the
    product's figures begin.
    """
    part = Part.PRODUCT
    for item in layout:
        if item.part == Part.PAPERWORK:  # a page's header or footer, or an entry of the contents
            continue
        if isinstance(item, Table):
            item.part = _part_of_table(item, part, vocabulary)
            item.shape = Shape.REFERENCE if item.part == Part.REGULATOR else item.shape
            part = part if item.part == Part.PAPERWORK else item.part
        elif _states_product(item.text, vocabulary) and not is_general(item.text, vocabulary):
            part = Part.PRODUCT
        else:
            item.part = part = _part_opened_by(item, vocabulary) or part


def _states_product(text: str, vocabulary: Vocabulary) -> bool:
    """Exposure rules give their powers in watts, so a figure in dBm is the product's, unless it is called a limit."""
    in_dbm = re.search(r"\d ?dBm", text) and not vocabulary.says("rule_words", words_of(text))
    return bool(in_dbm or _WORKING.search(text))


def _part_of_table(table: Table, section: Part, vocabulary: Vocabulary) -> Part:
    if table.shape == Shape.REFERENCE:
        return Part.REGULATOR
    inputs = [each for each in table.labels if each.is_input and each.figures]
    texts = [x.cell.text for record in table.records[:5] for x in record.fields if x.label in inputs]
    texts += [f"1 {symbol}" for each in inputs for symbol in each.units]
    units = {each.unit.dimension for text in texts for each in mentions_in(respelt(text), vocabulary)}
    if units & {"power", "gain", FIELD_STRENGTH} or any(each.own_words for each in inputs):
        return Part.PRODUCT
    headers = words_of(" ".join([table.caption, *(each.text for each in table.labels if table.shape == Shape.ROWS)]))
    if vocabulary.says("laboratory", headers):  # its uncertainties and instruments have powers and frequencies too
        return Part.PAPERWORK
    if section == Part.REGULATOR:
        gives_power = table.has(*vocabulary.power.levels, NAME)
        return Part.PRODUCT if gives_power or table.shape == Shape.WORKSHEET else section
    return Part.PRODUCT if units else section


def _part_opened_by(line: Line, vocabulary: Vocabulary) -> Part | None:
    """Return None unless the line is a heading."""
    text, words = line.text, words_of(line.text[:200])
    short = len(text.split()) <= _WORDS_IN_A_HEADING and not re.search(r"[a-z]\.$|=|[:：] ?\S", text)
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
    names the product, does its working, or is as brief as "Antenna gain: 2 dBi".
    """
    words = words_of(sentence)
    if vocabulary.says("specific", words):
        return False
    is_condition = vocabulary.says("conditional", words) and vocabulary.says("rule_words", words)
    is_formula = _RANGE_OF_A_RULE.search(sentence) or _LEGEND.match(sentence)
    if is_condition or is_formula or vocabulary.says("general", words):
        return True
    if part != Part.REGULATOR or _states_product(sentence, vocabulary):
        return False
    is_note = vocabulary.opens_with("remark", sentence) or not sentence[:1].isalpha()
    return is_note or len(sentence.split()) > _WORDS_IN_A_STATEMENT or vocabulary.says("regulator_heading", words)


def is_table_of_limits(labels: Sequence[Label], sample: Sequence[Row], vocabulary: Vocabulary) -> bool:
    keys = vocabulary.power
    powers = [each.index for each in labels if each.role in (keys.conducted, *keys.radiated) and each.figures]
    cells = (cell for row in sample for n, cell in enumerate(row) if n in powers or not powers)
    if any(_FORMULA.search(cell.text) for cell in cells):
        return True
    if _rises(sample):
        return not any(each.role == NAME or (each.index in powers and each.words) for each in labels)
    of_limits = any(vocabulary.says("table_of_limits", each.words) for each in labels if not each.own_words)
    powers += [each.index for each in labels if each.own_words]
    own = (keys.gain, VERDICT, *((NAME, keys.frequency) if powers else ()))
    if (powers and not of_limits) or any(x.role in own for x in labels):
        return False
    limits = any(each.role == LIMIT for each in labels) and not any(
        each.role in (*keys.levels, NAME, *set(OUTPUTS) - {LIMIT}) for each in labels
    )
    return limits or of_limits


def _rises(rows: Sequence[Row]) -> bool:
    """A grid of thresholds is whole numbers that rise along every row."""
    numbers = [[int(x[1]) for cell in row[1:] if (x := _WHOLE_FIGURE.fullmatch(cell.text))] for row in rows]
    return len(rows) > 2 and all(len(row) > 3 and row == sorted(set(row)) for row in numbers)


def is_row_of_limits(text: str) -> bool:
    """For a line whose cells are parted only by spaces."""
    words = text.replace(" - ", "-").split()
    whole = [int(each) for each in words[1:] if each.isascii() and each.isdigit() and len(each) < 7]
    band = re.match(r"[\d.,]+ ?[-–~] ?\d", text) and words[-1].lstrip("<≤").isdigit()  # ends in an averaging time
    return bool(band or _FORMULA.search(text)) or (len(whole) > 3 and whole == sorted(set(whole)))
