"""Finding a rule set's band tables in a list of sentences, each with a range and the most that is allowed in it."""

import re
from collections.abc import Iterator
from itertools import groupby
from math import isclose

from rfexempt.documents.model import Cell, Document, Paragraph
from rfexempt.language.numbers import plain
from rfexempt.language.units import Unit
from rfexempt.reading.reprints.bands import BandLine, compared_bands, printed_products
from rfexempt.reading.reprints.model import Reprint
from rfexempt.reading.reprints.printed_figures import readings_of
from rfexempt.rulesets.model import BandTable, RuleSet

# The whole sentence must fit, with no other figure in it, since words that are not understood may change the limit.
_SENTENCE = re.compile(
    r"(?:\W+|\(?[a-z]\) )?"
    r"(?:at or above (?P<start>\d[\d.,]*) ?(?P<start_unit>[a-z]+) and )?"
    r"(?:below (?P<end>\d[\d.,]*) ?(?P<end_unit>[a-z]+) and )?"
    r"(?P<subject>the [a-z ,.-]+?) is (?:equal to or less than|less than or equal to|at most) "
    r"(?P<limit>\d.{0,40}?)(?: \([a-z -]+\))?(?:, where \w is in (?P<key_unit>[a-z]+))?(?:[.;,]|;? or)?",
    re.IGNORECASE,
)


def list_reprints(document: Document, ruleset: RuleSet) -> Iterator[Reprint]:
    """These words give an edge to the band above it, so only a table that does the same can agree with them."""
    tables = [
        x for x in ruleset.names.values() if isinstance(x, BandTable) and x.shared_edge == "upper_band" and x.unit
    ]
    matches = (
        (block, match)
        for block in (document.blocks if tables else ())
        if isinstance(block, Paragraph) and not block.doubt and len(block.text) < 400
        if (match := _SENTENCE.fullmatch(" ".join(block.text.replace("ƒ", "f").split())))
    )
    for _, alike in groupby(matches, lambda each: each[1]["subject"].casefold()):
        sentences = list(alike)
        for table in tables:
            unit = ruleset.units.get(ruleset.names[table.by.text].unit)
            lines = [line for block, match in sentences if (line := _line(block, match, table, unit, ruleset))]
            fit = compared_bands(lines, 0, table, unit, unit) if lines else None
            if fit and len(fit.figures) >= 2 and fit.is_alike:
                yield fit


def _line(block: Paragraph, match: re.Match[str], table: BandTable, unit: Unit, ruleset: RuleSet) -> BandLine | None:
    """None unless the limit is in the table's own units. A range that is open reaches to the end of the table."""
    limit = match["limit"].removesuffix(table.unit).strip()
    products = list(printed_products(limit, table.by.text[0]))
    if limit == match["limit"] or not products or any(each.of_others for each in products):
        return None
    if any(each.of_key for each in products) and ruleset.units.find(match["key_unit"] or "?") != unit:
        return None
    ends = {"start": table.bands[0].start, "end": table.bands[-1].end}
    for side in (each for each in ends if match[each]):
        numbers, own = readings_of(match[side]), ruleset.units.find(match[f"{side}_unit"])
        if len(numbers) != 1 or own is None or own.dimension != unit.dimension or own.decibels or unit.decibels:
            return None
        ends[side] = own.convert(numbers[0], unit)
    start, end = ends.values()
    if not (match["start"] or match["end"]) or start > end or isclose(start, end):
        return None
    span = f"{plain(start, 12)}-{plain(end, 12)}"
    return BandLine((start,), (end,), unit, span, block.place, [Cell(limit, block.place)])
