"""From page to page: headers and footers that repeat, and tables that run on."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexempt.documents.model import Cell, Grid, Paragraph, Row
from rfexempt.documents.pdf.annotations import Comment
from rfexempt.documents.pdf.layout import PAGE_NUMBER
from rfexempt.documents.pdf.page import MARGIN, Block, Box, Entry, PageTable, Prose
from rfexempt.documents.plain_text.prose import is_figure, joined, runs_on
from rfexempt.support.errors import Place, Source

_NUMBERS_THE_PAGE = re.compile(r"(?i)(page)?[-\s\d/]+(of \d+)?|.{,100}\bpage:? ?\d+ of \d+")
_CONTINUED = re.compile(r"(?i)\bcont(inued|['’]d|\.)\W*$|^[续續]表")


class Sheet(NamedTuple):
    """A page that has been laid out. `paper`, and the boxes of comments, are turned as its blocks are."""

    number: int
    paper: Box
    blocks: list[Block]
    comments: list[Comment]


def in_sequence(sheets: Sequence[Sheet], source: Source) -> Iterator[Paragraph | Grid]:
    """Running headers come once, first, and running footers once, last."""
    counts = Counter(key for sheet in sheets for key in {_key(block, sheet) for block in sheet.blocks})
    pages = len({sheet.number for sheet in sheets})
    running: dict[object, tuple[bool, Paragraph | Grid]] = {}
    body: list[Paragraph | Grid] = []
    comments: list[Paragraph] = []
    numbers: Counter[str] = Counter()
    last: Block | None = None
    for before, sheet in zip([*sheets[:1], *sheets], sheets, strict=False):
        first = True
        last = last if sheet.number - before.number <= 1 else None  # nothing runs on over pages that were passed over
        about: dict[int, Place] = {}
        for block in sheet.blocks:
            key, page = _key(block, sheet), f"page {sheet.number}"
            if key and (counts[key] >= max(2, min(pages / 2, 3)) or _is_page_number(block)):
                above = block.box.top < sheet.paper.middle[1]
                place = Place(source, label=f"{page}, {'header' if above else 'footer'}")
                running.setdefault(key, (above, _placed(block, place)._replace(running=True)))
                continue
            part = f"{page}, {'table' if isinstance(block, PageTable) else 'paragraph'}"
            numbers[part] += 1
            placed = _placed(block, Place(source, label=f"{part} {numbers[part]}"))
            about |= {n: cell for n, each in enumerate(sheet.comments) if (cell := _cell_at(each.box, block, placed))}
            if (
                first
                and isinstance(last, PageTable)
                and isinstance(placed, Paragraph)
                and _CONTINUED.search(placed.text)
            ):
                comments.append(placed)
                continue
            if not (last and (first or _is_under(block, last)) and _runs_over(body, last, block, placed)):
                body.append(placed)
            first, last = False, block
        place = Place(source, label=f"page {sheet.number}, comment")
        comments += [Paragraph(each.text, place, about=about.get(n)) for n, each in enumerate(sheet.comments)]
    yield from (block for above, block in running.values() if above)
    yield from body
    yield from comments
    yield from (block for above, block in running.values() if not above)


def ends_with_table(page: Sequence[Sheet]) -> bool:
    """Whether nothing follows a page's last table but what may be its footer."""
    return any(
        isinstance(x, PageTable) for sheet in page[:1] for x in [x for x in sheet.blocks if not _key(x, sheet)][-1:]
    )


def table_runs_on(page: Sequence[Sheet], following: Sequence[Sheet]) -> bool:
    """Whether two pages have parts of one table. Each page is given as its sheets."""

    def tables(*sheets: Sheet) -> int:
        return sum(isinstance(each, Grid) and not each.running for each in in_sequence(sheets, Source("")))

    return tables(*page, *following) < tables(*page) + tables(*following)


def _texts(block: Block) -> list[str]:
    return [block.text] if isinstance(block, Prose) else [entry.text for row in block.rows for entry in row]


def _is_page_number(block: Block) -> bool:
    return isinstance(block, Prose) and bool(_NUMBERS_THE_PAGE.fullmatch(block.text))


def _key(block: Block, sheet: Sheet) -> object:
    """What a header or footer has in common with itself on other pages. None for what is neither."""
    margin = MARGIN * sheet.paper.height
    above = block.box.bottom < sheet.paper.top + margin
    if not above and block.box.top < sheet.paper.bottom - margin:
        return None
    texts = _texts(block)
    numbered = any(PAGE_NUMBER.search(text) and not text.isdigit() for text in texts)
    figures = any(is_figure(text) and text != str(sheet.number) for text in texts)
    if isinstance(block, PageTable) and not numbered and (figures or len(block.columns) > 3):
        return None
    masked = (PAGE_NUMBER.sub("#", " ".join(text.split())) for text in texts)
    own_number = rf"(?<!\S){sheet.number}(?: ?/ ?\d+)?$|^{sheet.number}(?= \D)"
    return above, " ".join(re.sub(own_number, "#", text) for text in masked)


def _placed(block: Block, place: Place) -> Paragraph | Grid:
    if isinstance(block, Prose):
        return Paragraph(block.text, place, block.heading, block.doubt)
    rows = [
        [
            _cell(entry, Place(place.source, label=f"{place.label}, row {r}, column {c}"))
            for c, entry in enumerate(row, 1)
        ]
        for r, row in enumerate(block.rows, 1)
    ]
    return Grid(rows, place)


def _cell(entry: Entry, place: Place) -> Cell:
    return Cell(entry.text, place, doubt=entry.doubt, merged=entry.merged, continued=entry.continued)


def _cell_at(box: Box, block: Block, placed: Paragraph | Grid) -> Place | None:
    x, y = box.middle
    if isinstance(block, Prose) or isinstance(placed, Paragraph) or not block.box.grown(4).holds(x, y):
        return None
    row = max(sum(top <= y for top in block.tops) - 1, 0)
    column = min(range(len(block.columns)), key=lambda n: max(block.columns[n][0] - x, x - block.columns[n][1]))
    return placed.rows[row][column].place


def _is_under(block: Block, last: Block) -> bool:
    """Whether a table is the body of one whose headings alone are ruled."""
    headings = isinstance(last, PageTable) and not any(map(is_figure, _texts(last)))
    return (
        headings
        and isinstance(block, PageTable)
        and len(block.columns) > 2
        and 0 < block.box.top - last.box.bottom < 12
    )


def _runs_over(body: list[Paragraph | Grid], last: Block, block: Block, placed: Paragraph | Grid) -> bool:
    """Add a block to the last one before it, if it is the rest of that."""
    match body[-1], last, block, placed:
        case Paragraph(heading=False, doubt=None) as before, _, _, Paragraph(text, heading=False, doubt=None):
            if not text[0].isupper() and runs_on(before.text, text, full=True):
                body[-1] = before._replace(text=joined(before.text, text))
                return True
        case Grid(above), PageTable() as upper, PageTable() as lower, Grid(rows) if len(above[0]) == len(upper.columns):
            columns = _matched(upper, lower)
            return bool(columns) and _extended(above, [_spread(row, columns, len(above[0])) for row in rows])
    return False


def _spread(row: Row, columns: list[int], width: int) -> Row:
    """A column with no borders does not show on a page where it is empty."""
    return [row[columns.index(n)] if n in columns else Cell("", row[0].place) for n in range(width)]


def _extended(above: list[Row], rows: list[Row]) -> bool:
    """Add the rows without the headings that they repeat, unless they have headings of their own."""
    repeated = 0
    while repeated < min(len(rows), len(above)) and _words(rows[repeated]) == _words(above[repeated]):
        if _has_figures(rows[repeated]) and (repeated or len(rows[0]) < 3):
            break
        repeated += 1
    if not repeated and _is_header(rows[0]) and any(map(_has_figures, above[-3:])):
        return False
    rows = rows[repeated:]
    if rows and _is_rest(rows[0], above[-1]):
        pairs = zip(above[-1], rows.pop(0), strict=True)
        above[-1] = [a._replace(text=f"{a.text}\n{b.text}".strip(), doubt=a.doubt or b.doubt) for a, b in pairs]
    above += rows
    return True


def _is_rest(row: Row, above: Row) -> bool:
    """Whether it holds only the last lines of the cells of a row that the page cut through."""
    filled = [n for n, cell in enumerate(row) if cell.text]
    named = all(row[n].text[0].isupper() for n in filled)  # as a section is
    plain = not (named or _has_figures(row) or any(cell.merged for cell in row))
    return plain and len(filled) <= len(row) / 2 and _has_figures(above) and all(above[n].text for n in filled)


def _matched(last: PageTable, table: PageTable) -> list[int]:
    """The column of `last` that each column of `table` lies under. None unless each has its own."""
    under = [
        [
            n
            for n, (left, right) in enumerate(last.columns)
            if min(right, b) - max(left, a) > 0.4 * min(b - a, right - left)
        ]
        for a, b in table.columns
    ]
    columns = [each[0] for each in under if len(each) == 1]
    return columns if len(set(columns)) == len(under) > len(last.columns) / 2 else []


def _words(row: Row) -> list[list[str]]:
    return [cell.text.split() for cell in row]


def _has_figures(row: Row) -> bool:
    return any(is_figure(cell.text) for cell in row)


def _is_header(row: Row) -> bool:
    return not _has_figures(row) and sum(bool(cell.text) and not cell.merged for cell in row) > max(2, len(row) / 2)
