"""Running text with its tables and asides, as any word processor holds it, laid out as paragraphs and grids."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from rfexempt.documents.markup.draft import CHARACTERS_A_CELL, Block, Draft
from rfexempt.documents.markup.runs import GAP, NEW_LINE, Run, either, is_figure, says_something, seen, tidy, unknown
from rfexempt.documents.model import Cell, Doubt, Grid, Paragraph, Row, Unread, UnreadKind
from rfexempt.support.errors import Place

WIDEST_SPAN = 100
_TABBED_COLUMNS = 3  # two are a label and its value, which read as well in a paragraph
UNDER_A_PICTURE = Doubt("may be hidden by a picture", (), "move the picture away, or type what it shows as text")
_UNALIGNED = Doubt("is lined up with tabs, under no sure column", (), "make the lines a table")


class Aside(NamedTuple):
    """A footnote, comment or text box. `kind` is its name in a place."""

    kind: str
    content: Sequence["Item"]


class Embedded(NamedTuple):
    """`data` is None if the object is only linked."""

    data: bytes | None
    kind: str = ""


class Picture(NamedTuple):
    """It is `inline` if it stands among the text, and `tabular` if it is known to draw many figures."""

    inline: bool = False
    tabular: bool = False
    digest: str = ""


Attachment = Aside | Embedded | Picture


def is_painting(program: str) -> bool:
    """Whether an embedded object is only a picture, as the logos of many templates are."""
    return bool(re.match(r"PBrush|Paint\.|MSPhotoEd|Photoshop|Corel|Word\.Picture|Static(Dib|Metafile)", program))


@dataclass
class Passage:
    """One paragraph."""

    runs: list[Run] = field(default_factory=list)
    attached: list[Attachment] = field(default_factory=list)
    heading: bool = False


class Box(NamedTuple):
    """A table's cell. It spans `across` columns, and is `continued` if it is the lower part of the cell above."""

    content: Sequence["Item"] = ()
    across: int = 1
    continued: bool = False


class MarkupTable(NamedTuple):
    """A deleted row is empty, so that the others keep their numbers."""

    rows: list[list[Box]]


Item = Passage | MarkupTable


def blocks_of(items: Sequence[Item], draft: Draft, label: str = "", about: Place | None = None) -> list[Block]:
    """`label` is the place of all the paragraphs, which are otherwise numbered."""
    blocks: list[Block] = []
    for tabbed, group in groupby(_unframed(items), _is_tabbed):
        stretch = list(group)
        if tabbed and len(stretch) > 1:
            blocks += _tabbed_blocks([each for each in stretch if isinstance(each, Passage)], draft, label)
            continue
        for item in stretch:
            if isinstance(item, MarkupTable):
                blocks += _table_blocks(item, draft)
                continue
            place = draft.place(label or draft.numbered("paragraph"))
            text, doubt = seen(item.runs)
            draft.spend(1 + len(item.runs) + len(text) // CHARACTERS_A_CELL, place)
            if text:
                blocks.append(Paragraph(text, place, item.heading, doubt, about))
            elif doubt:
                draft.unread.append(Unread(place, doubt.cause, doubt.hint))
            blocks += attached_blocks(item.attached, draft, place)
    return blocks


def running_blocks(items: Sequence[Item], draft: Draft, label: str) -> list[Block]:
    """Those of a page's header or footer, where a picture is taken for a logo."""
    own = replace(draft, unread=[])
    blocks = blocks_of(items, own, label)
    draft.unread.extend(x._replace(kind=UnreadKind.LOGO) if x.kind == UnreadKind.PICTURE else x for x in own.unread)
    return [block._replace(running=True) for block in blocks]


def attached_blocks(attached: Sequence[Attachment], draft: Draft, place: Place, in_cell: bool = False) -> list[Block]:
    blocks: list[Block] = []
    for each in attached:
        if isinstance(each, Aside):
            blocks += blocks_of(each.content, draft, draft.numbered(each.kind), place if in_cell else None)
        elif isinstance(each, Embedded):
            blocks += draft.embedded(each.data, each.kind, place)
        elif each.tabular:
            draft.unread.append(Unread(place, "holds a picture of figures", "paste them as a table, or delete it"))
        else:
            draft.unread.append(Unread(place, "has a picture", kind=UnreadKind.PICTURE, digest=each.digest))
    return blocks


def _unframed(items: Sequence[Item]) -> Iterator[Item]:
    """A table of one column around other tables is only a frame: its text is their titles."""
    for item in items:
        if isinstance(item, MarkupTable) and all(len(row) <= 1 for row in item.rows):
            inner = [each for row in item.rows for box in row for each in box.content]
            if any(isinstance(each, MarkupTable) and _wrapped(each) is None for each in inner):
                yield from _unframed(inner)
                continue
        yield item


def _fields(passage: Passage) -> list[list[Run]]:
    fields: list[list[Run]] = [[]]
    for run in passage.runs:
        first, *others = run.text.split("\t")
        fields[-1].append(run._replace(text=first))
        fields += [[run._replace(text=each)] for each in others]
    return fields


def _filled(fields: list[list[Run]]) -> list[list[Run]]:
    return [each for each in fields if any(map(says_something, each))]


def _is_tabbed(item: Item) -> bool:
    """Whether it may be a row of a table that was typed with tabs."""
    if isinstance(item, MarkupTable) or item.heading or not any("\t" in run.text for run in item.runs):
        return False
    return len(_filled(_fields(item))) >= _TABBED_COLUMNS and not any("\n" in run.text for run in item.runs)


def _tabbed_blocks(lines: list[Passage], draft: Draft, label: str) -> list[Block]:
    """People press tab until the text lines up, so an empty field is a column only if that makes the rows even."""
    fields = [_fields(each) for each in lines]
    filled = list(map(_filled, fields))
    if len(set(map(len, filled))) == 1 or len(set(map(len, fields))) > 1:
        fields = filled
    is_headed = not any(is_figure(seen(each)[0]) for each in fields[0])
    rows: list[Row] = []
    after: list[Block] = []
    for passage, line in zip(lines, fields, strict=True):
        place = draft.place(label or draft.numbered("paragraph"))
        draft.spend(len(line), place)
        row = [_cell(runs, Place(place.source, label=f"{place.label}, column {n}")) for n, runs in enumerate(line, 1)]
        if is_headed and len(line) != len(fields[0]):
            row = [cell._replace(doubt=_UNALIGNED) if is_figure(cell.text) else cell for cell in row]
        rows.append(row)
        after += attached_blocks(passage.attached, draft, place)
    return [Grid(rows, rows[0][0].place), *after]


def _cell(runs: Sequence[Run], place: Place) -> Cell:
    def untabbed(text: str) -> str:
        # With a space between them, 5 and 100 would read as 5 100.
        return re.sub(r"(?<=\d)\t(?=\d)", "\n", text).replace("\t", " ")

    text, doubt = seen(runs)
    return Cell(untabbed(text), place, doubt=doubt and doubt._replace(readings=tuple(map(untabbed, doubt.readings))))


def _table_blocks(table: MarkupTable, draft: Draft) -> list[Block]:
    place = draft.place(draft.numbered("table"))
    rows: list[Row] = []
    after: list[Block] = []
    for line, boxes in enumerate(table.rows, 1):
        row: Row = []
        holders = []
        for box in boxes:
            labels = (f"{place.label}, row {line}, column {len(row) + n + 1}" for n in range(box.across))
            places = [Place(place.source, label=each) for each in labels]
            content = _inlined(box.content)
            cell = _cell(_cell_runs(content), places[0])
            if box.continued and rows and len(row) < len(rows[-1]):
                cell = _continuation(rows[-1][len(row)], cell)
            draft.spend(box.across * (1 + len(cell.text) // CHARACTERS_A_CELL), places[0])
            for item in content:
                if isinstance(item, MarkupTable):
                    holders.append(len(row))
                    after += _table_blocks(item, draft)
                else:
                    after += attached_blocks(item.attached, draft, places[0], in_cell=True)
            row += [cell._replace(place=each, merged=n > 0) for n, each in enumerate(places)]
        if any(cell.text[:1].isdigit() for cell in row[1:]):
            # Among figures, such a cell must not pass for an empty one.
            for at in holders:
                doubt = Doubt("holds a table of its own", (), "give each of its figures a row of the outer table")
                row[at] = row[at]._replace(doubt=either(row[at].doubt, doubt))
        if row:
            rows.append(row)
    return [Grid(rows, place), *after] if rows else after


def _continuation(above: Cell, covered: Cell) -> Cell:
    if covered.text in ("", above.text):
        return above._replace(continued=True)
    doubt = Doubt("is merged with the cell above, which hides its own text", (covered.text,))
    return above._replace(continued=True, doubt=either(above.doubt, doubt))


def _cell_runs(content: Sequence[Item]) -> list[Run]:
    runs: list[Run] = []
    attached: list[Attachment] = []
    for item in content:
        if isinstance(item, Passage):
            runs += [*item.runs, NEW_LINE]
            attached += item.attached
    empty = not any(tidy(run.text) for run in runs)
    for each in attached:
        if isinstance(each, Picture) and (each.inline or empty):
            runs.append(unknown("holds a picture", "type what it shows as text"))
        elif isinstance(each, Picture) and is_figure(seen(runs)[0]):
            runs.append(GAP._replace(doubt=UNDER_A_PICTURE))
        elif empty and isinstance(each, Aside) and each.kind == "text box":
            text = seen(_cell_runs(_inlined(each.content)))[0]
            runs.append(Run("", doubt=Doubt("has its text in a text box", (text,))))
    return runs


def _inlined(content: Sequence[Item]) -> list[Item]:
    items: list[Item] = []
    for item in content:
        wrapped = _wrapped(item) if isinstance(item, MarkupTable) else None
        items += [item] if wrapped is None else wrapped
    return items


def _wrapped(table: MarkupTable) -> list[Passage] | None:
    """The text of a nested table that only arranges it: one column, or one figure beside its unit or tolerance."""
    lines = []
    for row in table.rows:
        boxes = [_inlined(box.content) for box in row]
        if any(isinstance(item, MarkupTable) for box in boxes for item in box):
            return None
        passages = [[each for each in box if isinstance(each, Passage) and not _is_blank(each)] for box in boxes]
        if filled := list(filter(None, passages)):
            lines.append(filled)
    if all(len(line) == 1 for line in lines):
        return [passage for line in lines for passage in line[0]]
    parts = [passage for box in lines[0] for passage in box]
    runs = [run for passage in parts for run in (*passage.runs, Run(" "))]
    if len(lines) > 1 or len(re.findall(r"\d[\d.,]*", re.sub(r"±\s*[\d.,]+", "", seen(runs)[0]))) > 1:
        return None
    return [Passage(runs, [each for passage in parts for each in passage.attached])]


def _is_blank(passage: Passage) -> bool:
    return not passage.attached and not any(map(says_something, passage.runs))
