"""Plain text as a document: tables of any separator, with the prose around them."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from rfexempt.documents.markup.runs import SOFT_HYPHEN, Run, either, seen
from rfexempt.documents.markup.symbols import in_font
from rfexempt.documents.model import Cell, Document, Doubt, Grid, Paragraph, Row, Unread, UnreadKind
from rfexempt.documents.plain_text import delimited, markdown
from rfexempt.documents.plain_text.alignment import has_figures, text_of
from rfexempt.documents.plain_text.prose import is_figure, is_marker, joined, runs_on, width_of
from rfexempt.documents.plain_text.spaced import fits_under, is_spaced, phrases_in, spaced_rows
from rfexempt.support import code_pages
from rfexempt.support.errors import Fault, InputError, Place, Source
from rfexempt.support.files import Encoding, decode, encoding_of

MOST_CELLS = 1_000_000
MOST_LINES = 500_000
_LOOK_AHEAD = 30
_WRAPPED_WIDTH = 60  # text is not wrapped at less
_PIPE = re.compile("[|│┃║]")
_WEB_PAGE = re.compile(
    r"(?is)\s*(?:<\?xml[^>]*>\s*|<!--.{0,500}?-->\s*)*<(?:!doctype html|html|head|body|meta|table)\b"
)
_USE_BATCH = "batch reads a CSV file of any length"
_UNCLOSED = Doubt("opens a quotation mark that is not closed", hint="close it, or remove it")


class _Found(NamedTuple):
    """A table, with the index of its first line and of the line after it."""

    rows: list[Row]
    start: int
    end: int


def text_document(data: bytes, name: str, encoding: str | None = None) -> Document:
    """Raises InputError."""
    source, notes = decode(data, name, encoding)
    if _WEB_PAGE.match(source.text[:3000]):
        from rfexempt.documents.markup.web_page import web_page_document

        document = web_page_document(source, notes)
    else:
        document = Document(name, tuple(_Text(source).blocks()), tuple(_markdown_pictures(source)), notes)
    blocks = document.blocks
    if notes and (assumed := encoding_of(io.BytesIO(data), name)).rival:
        blocks = tuple(_changed(block, partial(_with_rival, assumed)) for block in blocks)
    if SOFT_HYPHEN in source.text:
        blocks = tuple(_changed(block, _without_soft_hyphens) for block in blocks)
    return document._replace(blocks=blocks)


def _markdown_pictures(source: Source) -> Iterator[Unread]:
    for number, line in enumerate(source.lines, 1):
        if "![" in line and "](" in line:
            yield Unread(Place(source, number), "has a picture", kind=UnreadKind.PICTURE)


def _changed(block: Paragraph | Grid, change: Callable[[Cell], Cell]) -> Paragraph | Grid:
    if isinstance(block, Grid):
        return block._replace(rows=[list(map(change, row)) for row in block.rows])
    cell = change(Cell(block.text, block.place, doubt=block.doubt))
    return block._replace(text=cell.text, doubt=cell.doubt)


def _with_rival(encoding: Encoding, cell: Cell) -> Cell:
    """Doubt a figure that another likely code page would change."""
    other = cell.text.encode(encoding.codec, "replace").decode(encoding.rival, "replace")
    if cell.doubt or code_pages.figures_in(other) == code_pages.figures_in(cell.text):
        return cell
    cause = f"reads otherwise if the file is {code_pages.NAMES[encoding.rival]}"
    return cell._replace(
        doubt=Doubt(cause, (other,), f"give --encoding {encoding.codec} or --encoding {encoding.rival}")
    )


def _without_soft_hyphens(cell: Cell) -> Cell:
    if SOFT_HYPHEN not in cell.text:
        return cell
    text, doubt = seen([Run(cell.text)])
    return cell._replace(text=text, doubt=either(cell.doubt, doubt))


class _Text:
    def __init__(self, source: Source) -> None:
        self.source, self.cells = source, 0
        if source.text.count("\n") > MOST_LINES:
            raise InputError(Fault(Place(source), f"has more than the limit of {MOST_LINES:,} lines", _USE_BATCH))
        self.lines = list(map(_plain, source.lines))
        for number, line in enumerate(self.lines, 1):
            if len(line) + 1 >= delimited.LONGEST_LINE:
                raise InputError(delimited.overlong(Place(source, number)))
        self.separator = delimited.separator_of(self.lines)
        if delimited.declared_separator(self.lines[0]):
            self.lines[0] = ""

    def blocks(self) -> Iterator[Paragraph | Grid]:
        at = done = 0
        while at < len(self.lines):
            found = self._filled(at) and (self._piped(at) or self._delimited(at) or self._spaced(at, done))
            if found:
                yield from self._paragraphs(done, found.start)
                yield Grid(found.rows, Place(self.source, found.start + 1))
                at = done = found.end
            else:
                at += 1
        yield from self._paragraphs(done, at)

    def _line(self, at: int) -> str:
        return self.lines[at] if 0 <= at < len(self.lines) else ""

    def _filled(self, at: int) -> bool:
        return bool(self._line(at).strip()) and not markdown.is_rule(self.lines[at])

    def _spend(self, at: int, cells: int) -> None:
        self.cells += cells
        if self.cells > MOST_CELLS:
            message = f"takes the file past the limit of {MOST_CELLS:,} cells"
            raise InputError(Fault(Place(self.source, at + 1), message, _USE_BATCH))

    def _row(self, at: int, texts: Sequence[str], marked: bool = False) -> Row:
        """Converters leave TeX and tags in tables of any kind, but only in Markdown are * and _ markup."""
        self._spend(at, len(texts))
        row = []
        for number, typed in enumerate(texts, 1):
            plain = not marked and not re.search(r"\$|</|<br|<input", typed)
            text, doubt = (typed.strip(), None) if plain else markdown.unmarked(typed)
            row.append(Cell(text, Place(self.source, at + 1, label=f"column {number}"), doubt=doubt))
        return row

    def _has_pipes(self, at: int) -> bool:
        line = self._line(at)
        pipes = len(_PIPE.findall(line))
        if not pipes or markdown.is_rule(line) or _PIPE.match(line.strip()):
            return bool(pipes)
        return not any(delimited.is_row(line, each) and line.count(each) >= pipes for each in delimited.SEPARATORS)

    def _piped(self, start: int) -> _Found | None:
        line = self.lines[start].strip()
        if not self._has_pipes(start):
            return None
        below = self._line(start + 1)
        framed = _PIPE.match(line) and (_PIPE.match(line[-1]) or _PIPE.match(below.strip()))
        if not (framed or markdown.is_rule(below) or len(_PIPE.findall(line)) == len(_PIPE.findall(below))):
            return None
        rows, at = [], start
        while self._has_pipes(at) or (self._line(at).strip() and self._has_pipes(at + 1)):
            if self.lines[at].startswith("#") and not self._has_pipes(at):
                break
            if not markdown.is_rule(self.lines[at]):
                rows.append(self._row(at, markdown.pipe_cells(self.lines[at]), marked=True))
            at += 1
        return _Found(rows, start, at)

    def _separator_at(self, at: int) -> str | None:
        """That of the table that starts here. One line alone is a row only if it has tabs or the file's separator."""
        line = self._line(at)
        if line.count('"') % 2 and line.lstrip().startswith('"'):  # the first cell has several lines
            after = " ".join(self.lines[at : at + delimited.LINES_IN_A_CELL]).partition('"')[2].partition('"')[2]
            if after[:1] == self.separator:
                return self.separator
        present = {each for each in (*delimited.SEPARATORS, self.separator) if each and delimited.is_row(line, each)}
        if not _tabs_part_cells(line) and not (line.endswith("\t") or _tabs_part_cells(self._line(at + 1))):
            present.discard("\t")
        if not present:
            return self.separator if self._heads(at) else None
        run = []
        for each in self.lines[at : at + _LOOK_AHEAD]:
            if not any(separator in each for separator in present):
                break
            run.append(each)
        usual = (
            self.separator
            if self.separator and (run[1:] or not delimited.is_punctuated(line, self.separator))
            else None
        )
        return next((each for each in (delimited.separator_of(run), usual, "\t") if each in present), None)

    def _heads(self, at: int) -> bool:
        """Whether a line with no full stop has as many cells as the row under it."""
        line, below = self._line(at).strip(), self._line(at + 1)
        if self.separator not in (",", ";") or line.endswith((".", ":", "。")):
            return False
        return 1 < line.count(self.separator) == below.count(self.separator) and delimited.is_row(below, self.separator)

    def _is_row(self, at: int, separator: str) -> bool:
        """Whether a line goes on with a table, and starts none with another separator."""
        line = self._line(at)
        if not delimited.is_row(line, separator):
            return False
        rival = any(line.count(each) >= line.count(separator) for each in delimited.SEPARATORS if each != separator)
        return separator == "\t" or not rival or self._separator_at(at) in (separator, None)

    def _delimited(self, start: int) -> _Found | None:
        if not (separator := self._separator_at(start)):
            return None
        rows: list[Row] = []
        lines = (self.lines[n] + "\n" for n in range(start, len(self.lines)))
        for number, texts in delimited.split_rows(lines, self.source, separator, start + 1):
            at, line = number - 1, self.lines[number - 1]
            if isinstance(texts, Fault):
                cells = self._row(at, line.split(separator))
                rows.append([cell._replace(doubt=_UNCLOSED) if cell.text[:1] == '"' else cell for cell in cells])
                continue
            after = number + "".join(texts).count("\n")
            if rows and not self._is_row(at, separator) and not (after > number and len(texts) > 1):
                between = line.strip() and self._is_row(after, separator)
                if not between or self._separator_at(at) or line.startswith("# "):
                    return _Found(rows, start, at)
                texts = texts if len(texts) == 1 else [line]
            if separator in line or not markdown.is_rule(line):
                rows.append(self._row(at, texts))
        return _Found(rows, start, len(self.lines))

    def _spaced(self, first: int, floor: int) -> _Found | None:
        if not is_spaced(self.lines[first]):
            return None
        start, end = first, first + 1
        widest = first + (len(phrases_in(self._line(first + 1))) > len(phrases_in(self.lines[first])))
        while start > floor and self._hangs(start - 1, widest) and not has_figures(phrases_in(self.lines[first])):
            start -= 1
        while self._line(end).strip() and "\f" not in self.source.lines[end] and self._goes_on(end, first):
            end += 1
        end = self._past_gaps(start, end)
        filled = [n for n in range(start, end) if self._filled(n)]
        rows = []
        for at, slots in zip(filled, spaced_rows([self.lines[n] for n in filled]), strict=True):
            cells = self._row(at, [text_of(slot.words) for slot in slots])
            rows.append([cell._replace(merged=slot.merged) for cell, slot in zip(cells, slots, strict=True)])
        return _Found(rows, start, end)

    def _goes_on(self, at: int, first: int) -> bool:
        """Whether a line is a spaced row, a line between two, or the rest of a cell."""
        if _PIPE.match(self.lines[at].strip()) or "\t" in self.lines[at].strip():
            return False
        between = is_spaced(self._line(at + 1)) and not self._separator_at(at)
        return is_spaced(self.lines[at]) or between or self._hangs(at, first)

    def _hangs(self, at: int, row: int) -> bool:
        """Whether a line is a few words that stand over or under a row, clear of its first cell."""
        own, cells = phrases_in(self.lines[at]), phrases_in(self.lines[row])
        short = len(own) == 1 and (len(own[0]) < 4 or at > row)
        return short and own[0][0].left > cells[0][-1].right and (len(cells) > 2 or at > row)

    def _past_gaps(self, start: int, end: int) -> int:
        """Converters put blank lines between rows, whose empty cells show only beside the headings."""
        while True:
            at = next((n for n in range(end, end + 3) if self._line(n).strip()), end)
            if not (
                is_spaced(self._line(at))
                and fits_under(self.lines[max(start, end - _LOOK_AHEAD) : end], self.lines[at])
            ):
                return end
            end = at + 1

    def _paragraphs(self, start: int, end: int) -> Iterator[Paragraph]:
        paragraphs: list[tuple[Paragraph, list[str]]] = []
        last = ""  # the line before, if this one may be the rest of it
        for at in range(start, end):
            line = " ".join(self.lines[at].split()) if self._filled(at) else ""
            if self.separator and re.fullmatch(r'"(?:[^"]|"")*"', line):
                line = line[1:-1].replace('""', '"')
            if self._line(at - 1).strip() == "$$" == self._line(at + 1).strip():
                line = f"$${line}$$"
            heading = markdown.heading_in(line)
            text, doubt = markdown.unmarked(heading or line.removeprefix("> "))
            if not text or line.startswith("```") or line == "$$":
                last = ""
                continue
            self._spend(at, 1)
            full = width_of(last) + width_of(text.split()[0]) >= max(_WRAPPED_WIDTH, width_of(text) - 5)
            if not (last and not heading and not doubt and runs_on(last, text, full)):
                underlined = bool(re.fullmatch(r"===+|---+", self._line(at + 1).strip()))
                paragraphs.append((Paragraph("", Place(self.source, at + 1), bool(heading) or underlined, doubt), []))
            paragraphs[-1][1].append(text)
            last = "" if heading or doubt else text
        return (paragraph._replace(text=joined(*lines)) for paragraph, lines in paragraphs)


def _plain(line: str) -> str:
    """Without page breaks and embedded pictures. Word copies bullets and some signs as private codes."""
    if line.isascii() and "\f" not in line and "data:" not in line:
        return line
    line = re.sub(r"\f|(?<=\]\(data:)[^)]+", "", line)
    if re.search("[\uf020-\uf0ff]", line):
        return in_font(Run(re.sub("^(\\s*)[\uf020-\uf0ff](?=\\s)", r"\1•", line)), "").text
    return line


def _tabs_part_cells(line: str) -> bool:
    """And do not only indent the line, or set off an item of a list."""
    filled = [cell for cell in line.split("\t") if cell.strip()]
    return len(filled) > 2 or (len(filled) == 2 and (not is_marker(filled[0]) or is_figure(filled[1])))
