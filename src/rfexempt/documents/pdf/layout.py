"""A page's tables and paragraphs, in the order in which a person reads them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from statistics import median

from rfexempt.documents.pdf import unruled
from rfexempt.documents.pdf.lines import Line, entry_of, lines_of
from rfexempt.documents.pdf.page import Block, Box, Glyph, Page, PageTable, Prose, around
from rfexempt.documents.pdf.ruled import frames, joined_rules, ruled_tables
from rfexempt.documents.pdf.wrapped import with_cells_whole
from rfexempt.documents.plain_text.alignment import text_of
from rfexempt.documents.plain_text.prose import is_figure, is_sentence, joined, runs_on

PAGE_NUMBER = re.compile(
    r"(?i)\b(?:page|seite|p\.)\s*:?\s*\d+(?: ?(?:of|von|/) ?\d+)?|\b\d+ of \d+$|第 ?\d+ ?[页頁]|^-? ?\d+ ?-?$"
)
_OUT_OF = re.compile(r"\d{1,3} ?/ ?\d{1,3}")
_CAPTION_HEIGHT = 40


def directions(page: Page) -> list[int]:
    """Those in which its text runs, the commonest first."""
    return [quarters for quarters, _ in Counter(glyph.quarters for glyph in page.glyphs).most_common()]


def blocks_of(page: Page) -> Iterator[tuple[int, list[Block]]]:
    """For each direction of text, the blocks as they lie when the page is turned to read it."""
    glyphs, whole = page.glyphs, joined_rules(page.rules)
    tables: dict[int, list[PageTable]] = {}
    drawn: set[Box] = set()
    for frame in frames(whole):
        for quarters in directions(page):
            if found := ruled_tables([rule.turned(quarters) for rule in frame], glyphs, quarters):
                tables.setdefault(quarters, []).extend(found[0])
                taken = set(map(id, found[1]))
                glyphs = [glyph for glyph in glyphs if id(glyph) not in taken]
                drawn.update(frame)
                break
    for quarters in directions(page):
        flow = _Flow([rule.turned(quarters) for rule in whole if rule not in drawn], page.box.turned(quarters))
        own = [glyph for glyph in glyphs if glyph.quarters == quarters]
        yield quarters, list(flow.around_tables(own, tables.get(quarters, [])))


class _Flow:
    def __init__(self, rules: list[Box], paper: Box) -> None:
        self.rules = [rule for rule in rules if rule.width > 15]
        self.uprights = [rule for rule in rules if rule.height]
        self.paper = paper

    def around_tables(self, glyphs: list[Glyph], tables: list[PageTable]) -> Iterator[Block]:
        lines = lines_of(glyphs)
        self.size = median(glyph.size for glyph in glyphs) if glyphs else 0
        for abreast in _abreast(tables):
            top = min(table.box.top for table in abreast)
            above, lines = [x for x in lines if x.baseline <= top], [x for x in lines if x.baseline > top]
            gaps = [(a.box.right, b.box.left) for a, b in pairwise(abreast)]
            captions: list[Line] = []
            while gaps and above and top - above[-1].baseline < _CAPTION_HEIGHT and not _crosses(above[-1], gaps):
                captions.insert(0, above.pop())
            yield from self._columns(above)
            for table, (left, right) in zip(abreast, pairwise([-inf, *(edge for edge, _ in gaps), inf]), strict=True):
                yield from self._blocks(_part(captions, left, right))
                yield table
        yield from self._columns(lines)

    def _columns(self, lines: list[Line]) -> Iterator[Block]:
        """Where the page is set in two columns, the left one is read first."""
        middle = self.paper.middle[0]
        for cut in (middle + shift for shift in (0, -8, 8, -16, 16)):
            breaks = [-1, *(n for n, line in enumerate(lines) if _crosses(line, [(cut, cut)])), len(lines)]
            for before, after in pairwise(breaks):
                sides = ((-inf, cut), (cut, inf))
                run = range(before + 1, after)
                text = [[n for n in run if any(map(self._is_column_line, _part([lines[n]], *side)))] for side in sides]
                start, end = min(text[0] + text[1], default=0), max(text[0] + text[1], default=0) + 1
                if all(len(own) > max(2, (end - start) / 4) for own in text):
                    while end < after and len(lines[end].phrases) < 3 and unruled.wraps(lines[end - 1], lines[end]):
                        end += 1
                    yield from self._blocks(lines[:start])
                    for side in sides:
                        yield from self._blocks(_part(lines[start:end], *side))
                    yield from self._columns(lines[end:])
                    return
        yield from self._blocks(lines)

    def _is_column_line(self, line: Line) -> bool:
        return len(line.phrases) == 1 and line.box.width > 0.3 * self.paper.width and is_sentence(line.text)

    def _blocks(self, lines: list[Line]) -> Iterator[Block]:
        lines = [
            line._replace(phrases=[line.words]) if self._is_margin(line, lines) or self._is_axis(line) else line
            for line in lines
        ]
        lines = with_cells_whole(lines)
        margin = max((line.box.right for line in lines), default=0)
        at = done = 0
        while at < len(lines):
            if not unruled.is_row(lines[at]):
                at += 1
                continue
            rows = unruled.extent(lines, at, done, self.rules)
            if sum(unruled.is_row(lines[n]) for n in rows) > 1 or not _is_prose(lines[at]):
                yield from self._paragraphs(lines[done : rows.start], margin)
                yield unruled.unruled_table(lines[rows.start : rows.stop], self.rules)
                done = rows.stop
            at = rows.stop
        yield from self._paragraphs(lines[done:], margin)

    def _is_axis(self, line: Line) -> bool:
        """The numbers under a chart stand at its lines, and not between them."""
        if len(line.phrases) < 3 or not all(is_figure(text_of(phrase)) for phrase in line.phrases):
            return False
        ticks = [rule.left for rule in self.uprights if 0 < line.baseline - rule.bottom < 2.5 * line.size]
        return all(any(abs(p[0].left + p[-1].right - 2 * x) < 2 for x in ticks) for p in line.phrases)

    def _is_margin(self, line: Line, lines: list[Line]) -> bool:
        """A page's header or footer has gaps as a row has."""
        if len(line.phrases) > 3 or 0.13 < (line.baseline - self.paper.top) / self.paper.height < 0.87:
            return False
        texts = [text_of(phrase) for phrase in line.phrases]
        if any(PAGE_NUMBER.search(text) and not text.isdigit() for text in texts) or _OUT_OF.fullmatch(texts[-1]):
            return True
        beside = lines[1:2] if line is lines[0] else lines[-2:-1] if line is lines[-1] else [line]
        wide = line.box.width > 0.6 * self.paper.width and not any(map(is_figure, texts))
        return wide and not any(unruled.same_columns(line, other) for other in beside)

    def _paragraphs(self, lines: Sequence[Line], margin: float) -> Iterator[Prose]:
        groups: list[list[Line]] = []
        margin = max(margin, self.paper.left + 0.4 * self.paper.width)
        for n, line in enumerate(lines):
            last = lines[n - 1]
            alike = n > 0 and abs(line.size - last.size) < 0.1 * line.size and line.bold == last.bold
            full = last.box.right + line.words[0].right - line.words[0].left + line.size > margin
            if not (alike and line.baseline - last.baseline < 2.1 * line.size and runs_on(last.text, line.text, full)):
                groups.append([])
            groups[-1].append(line)
        for group in groups:
            text, doubt, *_ = entry_of(line.words for line in group)
            prominent = group[0].bold or group[0].size > 1.15 * self.size
            heading = prominent and len(group) == 1 and len(text) < 100 and not text.endswith(".")
            doubt = doubt and doubt._replace(readings=tuple(map(_unwrapped, doubt.readings)))
            yield Prose(around(line.box for line in group), _unwrapped(text), heading, doubt)


def _unwrapped(text: str) -> str:
    return joined(*text.split("\n"))


def _is_prose(line: Line) -> bool:
    """Whether a line that has gaps, and no other like it nearby, reads on across them."""
    texts = [text_of(phrase) for phrase in line.phrases]
    is_working = any(text.endswith("=") for text in texts[:-1]) or any(text.startswith("=") for text in texts[1:])
    return is_working or any(map(is_sentence, texts)) or line.text[0] in "☐☒"


def _abreast(tables: list[PageTable]) -> list[list[PageTable]]:
    """From top to bottom, with those that stand side by side together."""
    groups: list[list[PageTable]] = []
    for table in sorted(tables, key=lambda table: table.box.top):
        shared = [table.box.within(other.box) for other in (groups[-1] if groups else ())]
        if not shared or not all(box.height > 0 >= box.width for box in shared):
            groups.append([])
        groups[-1].append(table)
    return [sorted(group, key=lambda table: table.box.left) for group in groups]


def _crosses(line: Line, gaps: Sequence[tuple[float, float]]) -> bool:
    return any(phrase[0].left < left and right < phrase[-1].right for phrase in line.phrases for left, right in gaps)


def _part(lines: Sequence[Line], left: float, right: float) -> list[Line]:
    parts = (line._replace(phrases=[p for p in line.phrases if left <= p[0].left < right]) for line in lines)
    return [line for line in parts if line.phrases]
