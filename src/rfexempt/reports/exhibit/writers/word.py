"""The exhibit as DOCX, in its own styles or in those of a lab's document."""

import io
import zipfile
from collections.abc import Sequence
from typing import Any

import docx
from docx.document import Document as Word
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Emu, Mm, Pt, RGBColor

from rfexempt.reports.exhibit import document as doc
from rfexempt.reports.exhibit.writers.word_xml import NAMESPACES, drawing_xml, math_xml, run_xml
from rfexempt.reports.words.maths import Math
from rfexempt.support.archives import check_archive
from rfexempt.support.errors import Fault, InputError, named_place, printable
from rfexempt.support.files import read_bytes

# Size, space before and space after, in points, and whether it is a heading of some kind.
_STYLES = {
    "Title": (22, 0, 10, True),
    "Heading 1": (13, 14, 6, True),
    "Heading 2": (11, 12, 4, True),
    "Heading 3": (10, 10, 4, True),
    "Caption": (9, 10, 4, True),
    "Body Text": (10, 6, 4, False),
    "List Bullet": (10, 4, 2, False),
    "Exhibit Note": (8.5, 4, 6, False),
    "Exhibit Table": (9, 2, 2, False),
}
_SHADING = f'<w:shd w:val="clear" w:color="auto" w:fill="{doc.SHADE[1:]}"/>'
_KEEP, _CENTRE, _MIDDLE = "<w:keepNext/>", '<w:jc w:val="center"/>', '<w:vAlign w:val="center"/>'
# Word wants a paragraph after the last table. This one is too low to spill on to a page of its own.
_LAST = '<w:p><w:pPr><w:spacing w:after="0" w:line="20" w:lineRule="exact"/></w:pPr></w:p>'
_BAR = f'<w:pBdr><w:left w:val="single" w:sz="24" w:space="6" w:color="{doc.INK[1:]}"/></w:pBdr>'
_VERDICT = f'{_KEEP}{_BAR}{_SHADING}<w:spacing w:before="160" w:after="160" w:line="320" w:lineRule="atLeast"/>'
_ROLES = {"lead": _KEEP, "closing": _KEEP, "equation": _CENTRE, "verdict": f'{_VERDICT}<w:ind w:left="170"/>'}


def write_docx(document: doc.Document, template: str | None) -> bytes:
    word = _blank(document) if template is None else _lab_document(template)
    writer = _Writer(word, restyle=template is None)
    xml = writer.paragraph(document.title, "Title") + "".join(map(writer.block, document.blocks)) + _LAST
    body = word.element.body
    for element in list(parse_xml(f"<w:body {NAMESPACES}>{xml}</w:body>")):
        body.insert_element_before(element, "w:sectPr")
    if document.letterhead:
        _add_letterhead(word, document.letterhead, Pt(writer.width))
    if document.draft:
        _mark_as_draft(word)
    word.core_properties.title = document.title
    saved, fixed = io.BytesIO(), io.BytesIO()
    word.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(fixed, "w") as target:
        for name in source.namelist():  # without the time of saving, so that the bytes repeat
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return fixed.getvalue()


def _blank(document: doc.Document) -> Word:
    word = docx.Document()
    word.core_properties.author = word.core_properties.comments = ""
    for setting in word.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    word.styles["Normal"].font.name = "Arial"  # systems without it have a stand-in of the same widths
    section = word.sections[0]
    width, height = doc.PAPERS_MM[document.paper]
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.left_margin = section.right_margin = Mm(18)
    section.top_margin = section.bottom_margin = Mm(21)
    for fonts in word.styles.element.xpath("./w:style/w:rPr/w:rFonts[@w:asciiTheme]"):
        fonts.getparent().remove(fonts)  # so that headings have the text's font, not the theme's
    for name in ("Header", "Footer"):
        style = word.styles[name]
        style.font.size = Pt(8.5)
        style.paragraph_format.tab_stops.clear_all()
        style.paragraph_format.tab_stops.add_tab_stop(Mm(width - 2 * 18), WD_TAB_ALIGNMENT.RIGHT)
    section.header.paragraphs[0].text = f"{document.title}\t{printable(document.subject)}"
    footer = section.footer.paragraphs[0]
    for words, field in ((f"{printable(document.footer)}\tPage ", "PAGE"), (" of ", "NUMPAGES")):
        footer.add_run(words)
        footer._p.append(parse_xml(f'<w:fldSimple {NAMESPACES} w:instr="{field}">{run_xml("1")}</w:fldSimple>'))
    return word


def _add_letterhead(word: Word, letterhead: doc.Letterhead, most_width: int) -> None:
    run = word.paragraphs[0].insert_paragraph_before().add_run()
    try:
        picture = run.add_picture(io.BytesIO(letterhead.data), height=Mm(doc.LETTERHEAD_MM))
    except Exception:  # the reader has many ways to fail on a damaged picture
        raise letterhead.damaged from None
    for side in ("distL", "distR"):  # LibreOffice otherwise leaves a margin beside it
        picture._inline.set(side, "0")
    if picture.width > most_width:
        picture.width, picture.height = Emu(most_width), Emu(picture.height * most_width // picture.width)


def _mark_as_draft(word: Word) -> None:
    """A lab's template may have a header of its own for the first page, and another for even pages."""
    section = word.sections[-1]
    headers = [section.header]
    headers += [section.first_page_header] if section.different_first_page_header_footer else []
    headers += [section.even_page_header] if word.settings.odd_and_even_pages_header_footer else []
    for header in headers:
        paragraph = header.add_paragraph()
        paragraph.alignment, paragraph.paragraph_format.space_after = WD_ALIGN_PARAGRAPH.CENTER, Pt(0)
        font = paragraph.add_run(doc.DRAFT_MARK).font
        font.bold, font.size, font.color.rgb = True, Pt(10), RGBColor.from_string(doc.DRAFT_INK[1:])


def _lab_document(path: str) -> Word:
    """The lab's document with its body emptied, which leaves its styles, page setup, headers and footers."""
    data = read_bytes(path)
    refusal = InputError(Fault(named_place(path), "is not a Word document", "save it from Word as .docx"))
    if not zipfile.is_zipfile(io.BytesIO(data)):
        raise refusal
    check_archive(data, path)
    try:
        word = docx.Document(io.BytesIO(data))
        body = word.element.body
        first = body.xpath(".//w:sectPr")[:1]  # later sections inherit the first one's letterhead
    except Exception:  # the reader has many ways to fail on a damaged file
        raise refusal from None
    body[:] = first
    body.get_or_add_sectPr()
    return word


class _Writer:
    def __init__(self, word: Word, restyle: bool) -> None:
        section = word.sections[-1]
        margins = (section.left_margin or Mm(25)) + (section.right_margin or Mm(25))
        self.width = ((section.page_width or Mm(210)) - margins) / Pt(1)
        self.styles: dict[str, str] = {}
        self.bullet = ""
        for name, look in _STYLES.items():
            absent = name not in word.styles
            style: Any = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, True) if absent else word.styles[name]
            if absent:
                style.base_style = word.styles.default(WD_STYLE_TYPE.PARAGRAPH)
                self.bullet += "• " * (name == "List Bullet")
            if absent or restyle:
                _set_look(style, *look)
            self.styles[name] = style.style_id

    def paragraph(self, text: doc.Text, style: str, properties: str = "", font: str = "") -> str:
        return self.wrapped("".join(_inline(part, font) for part in doc.inlines(text)), style, properties)

    def wrapped(self, runs: str, style: str, properties: str = "") -> str:
        return f'<w:p><w:pPr><w:pStyle w:val="{self.styles[style]}"/>{properties}</w:pPr>{runs}</w:p>'

    def block(self, block: doc.Block) -> str:
        match block:
            case doc.Heading(text, level):
                return self.paragraph(text, f"Heading {level}", f'<w:outlineLvl w:val="{level - 1}"/>')
            case doc.Paragraph(Math() as math, "equation"):
                return self.wrapped(f"<m:oMathPara>{_inline(math, '')}</m:oMathPara>", "Body Text", _CENTRE)
            case doc.Paragraph(words, role):
                style = "Exhibit Note" if role in ("note", "closing") else "Body Text"
                return self.paragraph(words, style, _ROLES.get(role, ""))
            case doc.Bullets(items):
                return "".join(self.paragraph((self.bullet, *doc.inlines(item)), "List Bullet") for item in items)
            case doc.Picture(caption, drawing):
                picture = self.wrapped(drawing_xml(drawing, self.width), "Body Text", _KEEP + _CENTRE)
                return picture + self.paragraph(caption, "Exhibit Note")
        assert isinstance(block, doc.ExhibitTable)
        return (self.paragraph(block.caption, "Caption", _KEEP) if block.caption else "") + self.table(block)

    def table(self, table: doc.ExhibitTable) -> str:
        widths = [round(share * self.width * 20) for share in table.widths]
        size = f'<w:sz w:val="{round(table.points * 2)}"/>'

        def row(cells: Sequence[doc.Text], header: bool = False) -> str:
            keep = _KEEP * (header or (table.stays_whole and cells is not table.rows[-1]))
            xml = "".join(
                f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{_SHADING * header}{_MIDDLE}</w:tcPr>'
                + self.paragraph(cell, "Exhibit Table", keep + _CENTRE * (at > 0 and not table.shares), size)
                + "</w:tc>"
                for at, (cell, width) in enumerate(zip(cells, widths, strict=True))
            )
            kind = "<w:tblHeader/>" if header else '<w:trHeight w:val="624"/>' * table.form
            return f"<w:tr><w:trPr><w:cantSplit/>{kind}</w:trPr>{xml}</w:tr>"

        sides = ("top", "left", "bottom", "right", "insideH", "insideV")
        borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{doc.RULE[1:]}"/>' for side in sides)
        margins = "".join(f'<w:{side} w:w="{70 if table.points > 7 else 30}" w:type="dxa"/>' for side in sides[1:4:2])
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        head = row([doc.Strong(title) for title in table.header], header=True) if table.header else ""
        return (
            f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
            f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
            f"<w:tblGrid>{grid}</w:tblGrid>{head}{''.join(map(row, table.rows))}</w:tbl>"
        )


def _set_look(style: Any, size: float, before: float, after: float, heading: bool) -> None:
    spacing = style.paragraph_format
    style.font.size, spacing.space_before, spacing.space_after = Pt(size), Pt(before), Pt(after)
    spacing.line_spacing = 1
    if heading:
        style.font.bold = spacing.keep_with_next = True
        style.font.color.rgb = RGBColor.from_string(doc.INK[1:])


def _inline(part: doc.Inline, font: str) -> str:
    match part:
        case doc.Strong(words):
            return run_xml(words, f"<w:b/>{font}")
        case doc.Break():
            return "<w:r><w:br/></w:r>"
        case Math():
            return f"<m:oMath>{math_xml(part)}</m:oMath>"
    return run_xml(part, font) if part else ""
