"""Plain text as a document: tables of any separator, with the prose around them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfexempt.documents import delimited, markdown
from rfexempt.documents.alignment import Slot, text_of
from rfexempt.documents.model import Cell, Document, Doubt, Grid, Paragraph, Row
from rfexempt.documents.prose import is_figure, is_marker, joined, runs_on, width_of
from rfexempt.documents.spaced import is_spaced, spaced_rows
from rfexempt.support.errors import Fault, InputError, Place, Source
from rfexempt.support.files import decode

_LOOK_AHEAD = 30
_WRAPPED_WIDTH = 60  # text is not wrapped at less
_UNCLOSED = Doubt("opens a quotation mark that is not closed", hint="close it, or remove it")

Found = tuple[list[Row], int] | None  # a table's rows, and the index of the line after it


def text_document(data: bytes, name: str, encoding: str | None = None) -> Document:
    """Raises InputError."""
    source, notes = decode(data, name, encoding)
    return Document(name, tuple(_Text(source).blocks()), notes=notes)


class _Text:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.lines = [line.replace("\f", "") for line in source.lines]
        for number, line in enumerate(self.lines, 1):
            if len(line) >= delimited.LONGEST_LINE and "](data:" not in line:
                raise InputError(delimited.overlong(Place(source, number)))
        self.separator = delimited.separator_of(self.lines)
        if delimited.declared_separator(self.lines[0]):
            self.lines[0] = ""

    def blocks(self) -> Iterator[Paragraph | Grid]:
        at = prose = 0
        while at < len(self.lines):
            found = self._piped(at) or self._delimited(at) or self._spaced(at) if self._filled(at) else None
            if found:
                yield from self._paragraphs(prose, at)
                yield Grid(found[0], Place(self.source, found[0][0][0].place.line))
                at = prose = found[1]
            else:
                at += 1
        yield from self._paragraphs(prose, at)

    def _line(self, at: int) -> str:
        return self.lines[at] if 0 <= at < len(self.lines) else ""

    def _filled(self, at: int) -> bool:
        return bool(self._line(at).strip()) and not markdown.is_rule(self.lines[at])

    def _place(self, at: int, column: int) -> Place:
        return Place(self.source, at + 1, label=f"column {column}")

    def _row(self, at: int, texts: Sequence[str]) -> Row:
        return [Cell(text.strip(), self._place(at, n)) for n, text in enumerate(texts, 1)]

    def _piped(self, start: int) -> Found:
        def piped(at: int) -> bool:
            line = self._line(at)
            return bool(re.search("[|│┃║]", line)) and "\t" not in line.strip().replace("\t|", "").replace("|\t", "")

        line = self.lines[start].strip()
        framed = line[0] in "|│┃║" and line[-1] in "|│┃║"
        if not piped(start) or not (framed or piped(start + 1) or markdown.is_rule(self._line(start + 1))):
            return None
        if not framed and self.separator and line.count(self.separator) > line.count("|"):
            return None
        rows, at = [], start
        while piped(at) or (self._line(at).strip() and piped(at + 1) and not markdown.heading_in(self.lines[at])):
            if self._filled(at) or not markdown.is_rule(self.lines[at]):
                cells = enumerate(map(markdown.unmarked, markdown.pipe_cells(self.lines[at])), 1)
                rows.append([Cell(text, self._place(at, n), doubt=doubt) for n, (text, doubt) in cells])
            at += 1
        return rows, at

    def _separator_at(self, at: int) -> str | None:
        """That of the table that starts here. One line alone is a row only if it has tabs or the file's separator."""
        line = self._line(at)
        if line.count('"') % 2 and line.lstrip().startswith('"'):  # the first cell has several lines
            line = " ".join(self.lines[at : at + delimited.LINES_IN_A_CELL]).partition('"')[2].partition('"')[2][:1]
            return line if line == self.separator else None
        present = [each for each in {*delimited.SEPARATORS, self.separator} if each and delimited.is_row(line, each)]
        if not present or self._is_indented(at):
            return None
        run = []
        for each in self.lines[at : at + _LOOK_AHEAD]:
            if not any(separator in each for separator in present):
                break
            run.append(each)
        local = delimited.separator_of(run)
        return next((each for each in (local, self.separator, "\t") if each in present), None)

    def _is_indented(self, at: int) -> bool:
        """Whether tabs only set off an item of a list or indent a line, with no row next to it."""

        def plain(line: str) -> bool:
            filled = [cell for cell in line.split("\t") if cell.strip()]
            return len(filled) < 2 or (len(filled) == 2 and is_marker(filled[0]) and not is_figure(filled[1]))

        line = self.lines[at]
        return (
            "\t" in line
            and not line.endswith("\t")
            and plain(line)
            and plain(self._line(at + 1))
            and (self.separator in (None, "\t") or not delimited.is_row(line, self.separator))
        )

    def _delimited(self, start: int) -> Found:
        separator = self._separator_at(start)
        if not separator:
            return None
        rows: list[Row] = []
        lines = (self.lines[n] + "\n" for n in range(start, len(self.lines)))
        for number, texts in delimited.split_rows(lines, self.source, separator, start + 1):
            at = number - 1
            line = self.lines[at]
            whole = isinstance(texts, list) and len(texts) > 1 and line.count('"') % 2
            if rows and not whole and not self._goes_on(at, separator):
                if not line.strip() or not self._goes_on(at + 1 + "".join(self._texts(texts)).count("\n"), separator):
                    return rows, at
                if self._separator_at(at) or markdown.heading_in(line):
                    return rows, at
                texts = texts if isinstance(texts, list) and len(texts) == 1 else [line]
            if isinstance(texts, Fault):
                cells = self._row(at, line.split(separator))
                rows.append([cell._replace(doubt=_UNCLOSED) if cell.text[:1] == '"' else cell for cell in cells])
            elif not markdown.is_rule(line) or separator in line:
                rows.append([self._without_tex(cell) for cell in self._row(at, texts)])
        return rows, len(self.lines)

    @staticmethod
    def _texts(texts: list[str] | Fault) -> list[str]:
        return [] if isinstance(texts, Fault) else texts

    @staticmethod
    def _without_tex(cell: Cell) -> Cell:
        if "$" not in cell.text and "<" not in cell.text and "~~" not in cell.text:
            return cell
        text, doubt = markdown.unmarked(cell.text)
        return cell._replace(text=text, doubt=doubt)

    def _goes_on(self, at: int, separator: str) -> bool:
        line = self._line(at)
        if not delimited.is_row(line, separator):
            return False
        rivals = (each for each in delimited.SEPARATORS if each != separator and each in line)
        return (
            separator == "\t"
            or not any(line.count(each) >= line.count(separator) for each in rivals)
            or (self._separator_at(at) in (separator, None))
        )

    def _spaced(self, start: int) -> Found:
        if not is_spaced(self.lines[start]):
            return None
        at = start + 1
        while self._line(at).strip() and not (self._filled(at) and (self._separator_at(at) or "|" in self.lines[at])):
            if not (is_spaced(self.lines[at]) or is_spaced(self._line(at + 1)) or self._hangs(at, start)):
                break
            at += 1
        filled = [n for n in range(start, at) if self._filled(n)]
        rows = spaced_rows([self.lines[n] for n in filled])
        return [self._slotted(n, row) for n, row in zip(filled, rows, strict=True)], at

    def _hangs(self, at: int, start: int) -> bool:
        """Whether a line is the rest of a cell, far to the right of the table's edge."""
        indent, edge = (len(self.lines[n]) - len(self.lines[n].lstrip()) for n in (at, start))
        return indent > edge + 8 and is_spaced(self.lines[at - 1])

    def _slotted(self, at: int, slots: Sequence[Slot]) -> Row:
        return [Cell(text_of(slot.words), self._place(at, n), merged=slot.merged) for n, slot in enumerate(slots, 1)]

    def _paragraphs(self, start: int, end: int) -> Iterator[Paragraph]:
        paragraphs: list[Paragraph] = []
        open_line = ""
        for at in range(start, end):
            line = " ".join(self.lines[at].split()) if self._filled(at) else ""
            if self.separator and re.fullmatch(r'"(?:[^"]|"")*"', line):
                line = line[1:-1].replace('""', '"')
            heading = markdown.heading_in(line)
            text, doubt = markdown.unmarked(heading or line.removeprefix("> "))
            if not text or line.startswith("```"):
                open_line = ""
                continue
            full = width_of(open_line) + width_of(text.split()[0]) >= max(_WRAPPED_WIDTH, width_of(text) - 5)
            if open_line and not heading and not doubt and runs_on(open_line, text, full):
                paragraphs[-1] = replace(paragraphs[-1], text=joined(paragraphs[-1].text, text))
            else:
                underlined = bool(re.fullmatch(r"===+|---+", self._line(at + 1).strip()))
                paragraphs.append(Paragraph(text, Place(self.source, at + 1), bool(heading) or underlined, doubt))
            open_line = "" if heading or doubt else text
        yield from paragraphs
