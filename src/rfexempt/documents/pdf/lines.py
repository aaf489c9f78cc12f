"""Glyphs gathered into words and lines, with raised and lowered characters in their places."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from rfexempt.documents.markup.runs import STRUCK, lowered, raised
from rfexempt.documents.model import Doubt
from rfexempt.documents.pdf.page import UNKNOWN, Box, Entry, Glyph
from rfexempt.documents.plain_text.alignment import Phrase, Word, text_of
from rfexempt.documents.plain_text.prose import CJK, is_figure, is_marker, is_sentence

# Gaps, as shares of the font's size.
_SPACE = 0.19
_TIGHT_GAP = 0.13
_NARROW_GAP = 0.52
_CELL_GAP = 0.95
_SIGNED = Doubt("has a raised figure with a sign", hint="type it on the line, as 4 +1/-2")
_IDEOGRAPH = re.compile(f"[{CJK}]")
_STRUCK = Doubt(STRUCK, ("",))
_OVERPRINTED = Doubt("is printed over other text", hint="correct the document that the PDF was made from")
_UNMAPPED = Doubt("has a character that the PDF's font does not name", hint="use the file that the PDF was made from")


class Line(NamedTuple):
    """Cells of several lines reach `above` and `below` its baseline."""

    phrases: list[Phrase]
    baseline: float
    size: float
    bold: bool
    above: float = 0
    below: float = 0

    @property
    def box(self) -> Box:
        left, right = self.phrases[0][0].left, self.phrases[-1][-1].right
        return Box(
            left, self.baseline - self.above - 0.75 * self.size, right, self.baseline + self.below + 0.15 * self.size
        )

    @property
    def words(self) -> Phrase:
        return [word for phrase in self.phrases for word in phrase]

    @property
    def text(self) -> str:
        return text_of(self.words)


def lines_of(glyphs: Sequence[Glyph]) -> list[Line]:
    """From top to bottom. The glyphs all run in one direction."""
    rows: list[list[Glyph]] = []
    for glyph in sorted(_with_scripts(glyphs), key=lambda glyph: glyph.baseline):
        if not rows or glyph.baseline - rows[-1][0].baseline > 0.3 * min(glyph.size, rows[-1][0].size):
            rows.append([])
        rows[-1].append(glyph)
    typed = sum(glyph.spaced for glyph in glyphs) >= sum(map(_is_open_space, glyphs, glyphs[1:]))
    return [_line(_single(sorted(row, key=lambda glyph: glyph.left)), typed) for row in rows]


def _is_open_space(last: Glyph, glyph: Glyph) -> bool:
    """TeX, for one, leaves a gap between words and paints no space there."""
    return (
        not glyph.spaced
        and _SPACE < (glyph.left - last.right) / glyph.size < 0.7
        and (last.text + glyph.text).isalpha()
    )


def _with_scripts(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """Move superscripts and subscripts to the baseline of the text that they touch."""
    levels: list[list[Glyph]] = []
    for glyph in sorted(glyphs, key=lambda glyph: glyph.baseline):
        if not levels or glyph.baseline - levels[-1][0].baseline > 0.3:
            levels.append([])
        levels[-1].append(glyph)
    for level in levels:
        level.sort(key=lambda glyph: glyph.left)
    heights, lefts = [level[0].baseline for level in levels], [[g.left for g in level] for level in levels]
    placed: list[Glyph] = []
    for n, level in enumerate(levels):
        for run in _runs(level):
            first, size = run[0], run[0].size
            others = range(bisect_left(heights, first.baseline - size), bisect_right(heights, first.baseline + size))
            before = (levels[m][i] for m in others if m != n and (i := bisect_left(lefts[m], first.left) - 1) >= 0)
            after = (
                levels[m][i] for m in others if m != n and (i := bisect_left(lefts[m], run[-1].left)) < len(lefts[m])
            )
            host = next((glyph for glyph in (*before, *after) if _carries(glyph, run)), None)
            placed += _scripted(run, host) if host else run
    return placed


def _runs(level: list[Glyph]) -> list[list[Glyph]]:
    runs = [[level[0]]]
    for last, glyph in pairwise(level):
        if (
            glyph.left - last.right > (0.6 if glyph.spaced else 0.25) * glyph.size
            or abs(glyph.size - last.size) > 0.1 * glyph.size
        ):
            runs.append([])
        runs[-1].append(glyph)
    return runs


def _carries(host: Glyph, run: list[Glyph]) -> bool:
    follows = host.left < run[0].left
    gap = (run[0].left - host.right if follows else host.left - run[-1].right) / host.size
    rise = (host.baseline - run[0].baseline) / host.size
    if run[0].size < 0.9 * host.size:
        return -0.25 < gap < 0.45 and (0.17 < rise < 0.62 or -0.4 < rise < -0.06)
    full_size = follows and len(run) < 3 and run[0].text.isdigit() and run[0].size < 1.05 * host.size
    return full_size and -0.25 < gap < 0.12 and 0.25 < rise < 0.62


def _scripted(run: list[Glyph], host: Glyph) -> list[Glyph]:
    text = "".join(" " * (n > 0 and glyph.spaced) + glyph.text for n, glyph in enumerate(_single(run)))
    if run[0].baseline > host.baseline:
        text = lowered(text, host.text, "")
    elif re.match(r"[+±]", text):  # a tolerance, and no power
        return [replace(run[0], text=text, right=run[-1].right, baseline=host.baseline, size=host.size, doubt=_SIGNED)]
    else:
        text = raised(text).removeprefix("^" if host.text == "^" else "")
    return [replace(run[0], text=text, right=run[-1].right, baseline=host.baseline, size=host.size)]


def _single(row: list[Glyph]) -> list[Glyph]:
    """Without the copies that are printed a hair apart to look bold."""
    kept: list[Glyph] = []
    for glyph in row:
        near = [each for each in kept[-3:] if glyph.left - each.left < 0.4 * (each.right - each.left)]
        if twin := next((each for each in near if each.text == glyph.text), None):
            twin.bold = True
            twin.spaced |= glyph.spaced
            continue
        if near and near[-1].text == "☐" and glyph.text in "✓✗×√xX":
            near[-1].text = "☒"
            continue
        over = (
            each.right - glyph.left > 0.5 * min(each.right - each.left, glyph.right - glyph.left) > 0
            for each in kept[-2:]
            if each.order + 1 != glyph.order and re.fullmatch(r"\d.|.\d", each.text + glyph.text)
        )
        kept.append(replace(glyph, doubt=_OVERPRINTED) if any(over) else glyph)
    return kept


def _parts_cells(row: list[Glyph], n: int, gap: float, typed: bool) -> bool:
    """Whether the narrow gap before a glyph is no space. Where spaces are `typed`, it would have one."""
    last, glyph = row[n - 1 : n + 1]
    pair = last.text + glyph.text
    untyped = (typed and not glyph.spaced) or not 0 <= glyph.order - last.order < 3
    if gap > _NARROW_GAP:
        return untyped or bool(re.fullmatch(r"\d[\d<−-]", pair))
    spread = all(b.left - a.right > 0.06 * b.size for a, b in pairwise(row[max(n - 2, 0) : n + 2]))
    wide = gap > 0.24 or not (spread or pair.isdigit() or pair.islower())
    return untyped and wide and bool(re.fullmatch(r"[A-Za-z\d)\]][A-Za-z\d<]|\d-", pair))


def _line(row: list[Glyph], typed: bool) -> Line:
    phrases = [[[row[0]]]]
    for n, (last, glyph) in enumerate(pairwise(row), 1):
        gap = (glyph.left - last.right) / max(glyph.size, last.size)
        ideographs = gap > _TIGHT_GAP and _IDEOGRAPH.match(glyph.text) and _IDEOGRAPH.match(last.text)
        touching = abs(glyph.order - last.order) > 3 and re.fullmatch(r"[a-z)][A-Z\d]", last.text + glyph.text)
        if gap > _CELL_GAP or touching or (gap > _TIGHT_GAP and not ideographs and _parts_cells(row, n, gap, typed)):
            phrases.append([[]])
        elif (gap > _SPACE and not ideographs) or (glyph.spaced and gap > 0.05) or glyph.struck != last.struck:
            phrases[-1].append([])
        phrases[-1][-1].append(glyph)
    words = [[_word(word) for word in phrase] for phrase in phrases]
    size = median(glyph.size for glyph in row)
    bold = {glyph.bold for glyph in row if glyph.text.isalpha()} == {True}
    return Line(_rejoined(words, size), median(glyph.baseline for glyph in row), size, bold)


def _word(glyphs: list[Glyph]) -> Word:
    text = "".join(glyph.text for glyph in glyphs).strip()
    doubt = _STRUCK if glyphs[0].struck else next((glyph.doubt for glyph in glyphs if glyph.doubt), None)
    return Word(text, glyphs[0].left, glyphs[-1].right, doubt, glyphs[0].order)


def _rejoined(phrases: list[Phrase], size: float) -> list[Phrase]:
    """The gap after a list's marker, and the even gaps of justified text, part no cells."""
    first, *others = map(text_of, phrases)
    if not others:
        return phrases
    words = [word for phrase in phrases for word in phrase]
    if all(text[0] in "☐☒" for text in [first, *others]):
        return [words]
    numbered = re.fullmatch(r"\d\d?(\.\d\d?){0,3}", first) and not re.search(r"\d", others[0])
    item = (numbered or is_marker(first) or first in ("◎", UNKNOWN)) and (len(others) == 1 or is_sentence(others[0]))
    if first in ("☐", "☒") or (item and not any(map(is_figure, others))):
        return [phrases[0] + phrases[1], *phrases[2:]]
    gaps = sorted(b.left - a.right for a, b in pairwise(words))
    even = gaps[-1] < min(1.3 * gaps[len(gaps) // 2], 2.2 * size)
    stray = len(others) == 1 and len(words) > 9 and gaps[-1] < 1.6 * size
    running = is_sentence(text_of(words)) and sum(map(is_figure, [first, *others])) < 2
    in_turn = all(0 <= b[0].order - a[-1].order <= len(a[-1].text) + 2 for a, b in pairwise(phrases))
    return [words] if running and in_turn and (even or stray) else phrases


def entry_of(lines: Iterable[Phrase]) -> Entry:
    """What some lines say. Words that are struck out are gone if another figure took their place."""
    lines = [words for words in lines if words]
    whole = "\n".join(map(text_of, lines))
    doubts = [word.doubt for words in lines for word in words if word.doubt]
    if UNKNOWN in whole and re.search(
        rf"(?<!^){UNKNOWN} ?\d|{UNKNOWN}\d|\d ?{UNKNOWN}|{UNKNOWN}{{2}}|^{UNKNOWN}( \S+)?$", whole
    ):
        doubts.append(_UNMAPPED)
    if other := next((doubt for doubt in doubts if doubt.readings != ("",)), None):
        return Entry(whole, other)
    if not doubts:
        return Entry(whole)
    kept = "\n".join(filter(None, (text_of([word for word in words if not word.doubt]) for words in lines)))
    gone = " ".join(word.text for words in lines for word in words if word.doubt)
    if not kept:
        return Entry(whole, doubts[0])
    if re.search(r"\d", kept) and re.search(r"\d", gone):
        return Entry(kept)
    return Entry(kept, doubts[0]._replace(cause=f"has a part that {doubts[0].cause}", readings=(whole,)))


def turned_lines(glyphs: Sequence[Glyph]) -> list[Line]:
    """Of glyphs that may run in several directions, as in a table whose headings stand on end."""
    directions = groupby(sorted(glyphs, key=lambda glyph: glyph.quarters), lambda glyph: glyph.quarters)
    return [line for _, same in directions for line in lines_of(list(same))]
