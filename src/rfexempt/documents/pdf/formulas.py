"""Fractions and roots, whose parts stand above and below their line, written on the line."""

import re
from dataclasses import replace

from rfexempt.documents.pdf.lines import entry_of, lines_of
from rfexempt.documents.pdf.page import Box, Glyph, Page

_WIDEST_BAR = 350
_MOST_PAIRS = 2_000_000  # of rules and glyphs
_OPERATORS = frozenset("=+−-×·*()[]<>≤≥≈Σ∑√")


def with_formulas(page: Page, quarters: int) -> None:
    own = [glyph for glyph in page.glyphs if glyph.quarters == quarters]
    for root in (glyph for glyph in own if glyph.text == "√"):
        under = (g for g in own if -0.2 < (g.left - root.right) / root.size < 0.3 and g is not root and _near(g, root))
        if first := min(under, key=lambda g: abs(g.order - root.order), default=None):
            root.baseline = first.baseline
    operators = [glyph for glyph in own if glyph.text in _OPERATORS]
    bars = [rule for rule in page.rules if 2 < rule.turned(quarters).width < _WIDEST_BAR]
    if len(bars) * len(operators) > _MOST_PAIRS:
        return
    for rule in sorted(bars, key=lambda rule: rule.width + rule.height):
        bar = rule.turned(quarters)
        beside = next((glyph for glyph in operators if _is_beside(glyph, bar)), None)
        if beside and _write_fraction(page, bar, beside):
            page.rules.remove(rule)


def _near(a: Glyph, b: Glyph) -> bool:
    return abs(a.baseline - b.baseline) < 1.1 * b.size


def _is_beside(glyph: Glyph, bar: Box) -> bool:
    """A fraction's bar is level with the middle of the signs around it, which no border or underline is."""
    gap = max(bar.left - glyph.right, glyph.left - bar.right)
    return 0.1 < (glyph.baseline - bar.top) / glyph.size < 0.45 and -0.5 < gap < 0.8 * glyph.size


def _write_fraction(page: Page, bar: Box, beside: Glyph) -> bool:
    size = beside.size
    within = [
        g for g in page.glyphs if g.quarters == beside.quarters and bar.left - 1 < g.left < g.right < bar.right + 1
    ]
    parts = [[g for g in within if low < (g.baseline - bar.top) / size < high] for low, high in ((-1, 0), (0.45, 1.4))]
    if not all(parts) or max(max(g.right for g in p) - min(g.left for g in p) for p in parts) < bar.width - size:
        return False
    entries = [entry_of(line.words for line in lines_of(part)) for part in parts]
    texts = (" ".join(entry.text.split()) for entry in entries)
    text = "/".join(each if re.fullmatch(r"[\w.,]+", each) else f"({each})" for each in texts)
    taken = {id(glyph) for part in parts for glyph in part}
    page.glyphs = [glyph for glyph in page.glyphs if id(glyph) not in taken]
    doubt = entries[0].doubt or entries[1].doubt
    page.glyphs.append(replace(beside, text=text, left=bar.left, right=bar.right, spaced=False, doubt=doubt))
    return True
