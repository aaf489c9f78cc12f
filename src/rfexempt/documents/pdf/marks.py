"""What is drawn in or over the text: tick boxes, and the lines that strike words out."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from rfexempt.documents.pdf.page import Box, Glyph, Mark, Page

_MOST_MARKS = 3000  # more are a drawing, or text as outlines
_TICKS = frozenset("✓✗✕✘×√xXvV•●■")


def with_tick_boxes(page: Page, quarters: int) -> None:
    """Put ☐ or ☒ among the glyphs for each small box that is drawn beside text, and take its sides from the rules."""
    if len(page.marks) > _MOST_MARKS or not page.marks:
        return
    glyphs = sorted((g for g in page.glyphs if g.quarters == quarters), key=lambda glyph: glyph.baseline)
    baselines = [glyph.baseline for glyph in glyphs]
    boxes: list[Box] = []
    ticks: set[int] = set()
    for mark in sorted(_squares(page), key=lambda mark: -mark.box.width):
        if any(each.holds(*mark.box.middle) for each in boxes):
            continue
        box = mark.box.turned(quarters)
        line = glyphs[bisect_left(baselines, box.top + 1) : bisect_right(baselines, box.bottom + 0.4 * box.height)]
        inside = [glyph for glyph in line if box.holds(*glyph.middle(quarters))]
        beside = [glyph for glyph in line if glyph not in inside]
        drawn = [each for each in page.marks if _is_tick(each, mark)]
        if not beside or any(glyph.text not in _TICKS for glyph in inside) or not (mark.outlined or drawn):
            continue
        near = min(beside, key=lambda glyph: abs(glyph.left - box.right))
        if box.height > 1.6 * near.size:
            continue
        ticked = inside or drawn or (mark.lightness is not None and mark.lightness < 0.4)
        ticks.update(map(id, inside))
        boxes.append(mark.box.grown(1))
        page.glyphs.append(
            Glyph("☒" if ticked else "☐", box.left, box.right, near.baseline, near.size, quarters, order=near.order)
        )
    page.glyphs = [glyph for glyph in page.glyphs if id(glyph) not in ticks]
    page.rules = [rule for rule in page.rules if not any(rule.within(box) == rule for box in boxes)]


def _squares(page: Page) -> Iterator[Mark]:
    """Those that are one shape, and those that are four lines."""
    yield from (m for m in page.marks if m.closed and m.box.width > 4.5 and 0.85 < m.box.height / m.box.width < 1.18)
    sides = [rule for rule in page.rules if 4.5 < rule.width + rule.height < 14]
    corners = {(round(rule.left), round(rule.top + 0.01), round(rule.height)) for rule in sides if rule.height}
    level = {(round(rule.left), round(rule.top)) for rule in sides if rule.width}
    for rule in sides:
        box = Box(rule.left, rule.top, rule.right, rule.top + rule.width)
        uprights = (_near(corners, (x, box.top, box.height)) for x in (box.left, box.right))
        if rule.width and all(uprights) and _near(level, (box.left, box.bottom)):
            yield Mark(box, True, True, None)


def _near(known: "set[tuple[int, int]] | set[tuple[int, int, int]]", wanted: tuple[float, ...]) -> bool:
    return any(all(abs(a - b) < 1.2 for a, b in zip(each, wanted, strict=True)) for each in known)


def _is_tick(mark: Mark, square: Mark) -> bool:
    own, box = mark.box, square.box
    if not box.grown(-1).holds(*own.middle) or min(own.width, own.height) < 0.2 * box.width:
        return False
    if not mark.closed:
        return True
    if mark.lightness is None or (min(own.width, own.height) > 0.85 * box.width and mark.lightness > 0.4):
        return False
    return mark is not square and abs(mark.lightness - (1 if square.lightness is None else square.lightness)) > 0.3


def with_strikes(page: Page) -> None:
    """Mark the glyphs that a rule runs through, and take that rule from those that may be borders."""
    strikes: set[Box] = set()
    for quarters in {glyph.quarters for glyph in page.glyphs}:
        turned = ((rule.turned(quarters), rule) for rule in page.rules)
        level = sorted((pair for pair in turned if pair[0].width > 2), key=lambda pair: pair[0].top)
        heights = [rule.top for rule, _ in level]
        for glyph in (glyph for glyph in page.glyphs if glyph.quarters == quarters and glyph.text.isalnum()):
            low, high = (glyph.baseline - share * glyph.size for share in (0.47, 0.15))
            strikes.update(
                own
                for rule, own in level[bisect_left(heights, low) : bisect_right(heights, high)]
                if rule.left <= (glyph.left + glyph.right) / 2 <= rule.right
            )
    for rule in strikes:
        strike(page.glyphs, rule, 0.2)
    page.rules = [rule for rule in page.rules if rule not in strikes]


def strike(glyphs: list[Glyph], box: Box, reach: float = 0) -> None:
    """`reach` is how far above or below the box the middle of a glyph may be, as a share of its size."""
    for glyph in glyphs:
        own = box.turned(glyph.quarters)
        x, y = glyph.middle(glyph.quarters)
        glyph.struck |= (
            own.left <= x <= own.right and own.top - reach * glyph.size <= y <= own.bottom + reach * glyph.size
        )
