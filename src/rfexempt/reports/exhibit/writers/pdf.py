"""The exhibit as PDF, set by Typst. All text goes in as string literals, so none of it can be markup."""

import re
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from rfexempt.records.stored_form import ATTACHMENT_NAME
from rfexempt.reports.exhibit import document as doc
from rfexempt.reports.exhibit.drawing import svg
from rfexempt.reports.words.maths import Math
from rfexempt.support.errors import listed, printable

_FONT = "Libertinus Serif"  # it comes with Typst
# A free font for each script that the built-in ones lack: kana, hangul, and Chinese characters.
_FONTS = {
    "[\u3040-\u30ff\uff66-\uff9f]": "Noto Sans CJK JP",
    "[\u1100-\u11ff\u3130-\u318f\uac00-\ud7af]": "Noto Sans CJK KR",
    "[\u3400-\u9fff\uf900-\ufaff]": "Noto Sans CJK SC",
}
_NO_SUCH_CHARACTER = "\u0378"
_MATH = {"fraction": "frac({}, {})", "root": "sqrt({})", "power": "attach({}, t: {})", "index": "attach({}, b: {})"}
_MATH |= {"brackets": "lr(( {} ))"}
_ROLES = {
    "body": "#par({})",
    "lead": "#block(sticky: true, {})",
    "note": "#par(text(8.5pt, {}))",
    "closing": "#block(sticky: true, text(8.5pt, {}))",
    "equation": "#align(center, {})",
    "verdict": "#block(width: 100%, fill: shade, stroke: (left: 3pt + ink), inset: 9pt, sticky: true, {})",
}
_PREAMBLE = f"""
#let (ink, shade, rule) = (rgb("{doc.INK}"), rgb("{doc.SHADE}"), rgb("{doc.RULE}"))
#let draft = text(10pt, rgb("{doc.DRAFT_INK}"), strong(mark))
#set document(title: title, date: none)
#set text(font: "{_FONT}", size: 10.5pt, lang: "en", ligatures: false)
#set page(width: paper.at(0) * 1mm, height: paper.at(1) * 1mm, margin: (x: 18mm, top: 23mm, bottom: 21mm),
  header: text(8.5pt, ink)[#title #h(1fr) #draft #h(1fr) #subject #v(-6pt) #line(length: 100%, stroke: 0.4pt + rule)],
  footer: context text(8.5pt, ink)[#footer #h(1fr) Page #counter(page).display("1 of 1", both: true)])
#show heading: set text(ink)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 3): set text(10.5pt)
#show heading: set block(above: 1.35em, below: 0.8em)
#set list(spacing: 0.85em)
#set table(stroke: 0.4pt + rule)
#set table.cell(breakable: false)
#let caption(words) = block(sticky: true, above: 1.2em, below: 0.6em, text(9pt, ink, strong(words)))
#if letterhead != "" {{
  layout(room => {{
    let natural = measure(image(letterhead))
    image(letterhead, width: calc.min(room.width, {doc.LETTERHEAD_MM}mm * (natural.width / natural.height)))
  }})
}}
#text(22pt, ink, strong(title))
#v(-14pt)
#line(length: 100%, stroke: 1.2pt + ink)
"""
_ATTACHMENT = f"""
#pdf.attach("{ATTACHMENT_NAME}", mime-type: "application/json", description: "The record of this evaluation")
"""


def write_pdf(document: doc.Document) -> tuple[bytes, tuple[str, ...]]:
    """The system's fonts are searched only for characters that the built-in ones lack."""
    picture = document.letterhead
    names = {"title": document.title, "subject": document.subject, "footer": document.footer}
    names |= {"mark": doc.DRAFT_MARK * document.draft, "letterhead": f"letterhead.{picture.kind}" if picture else ""}
    lines = [f"#let {name} = {_string(text)}" for name, text in names.items()]
    lines.append(f"#let paper = {doc.PAPERS_MM[document.paper]}")
    source = "\n\n".join([*lines, _PREAMBLE, _ATTACHMENT * bool(document.record), *map(_block, document.blocks)])
    foreign = _missing(sorted({each for each in source if not each.isascii() and not each.isspace()}), system=False)
    missing = _missing(foreign, system=True)
    codes = {ord(each): f"[U+{ord(each):04X}]" for each in missing}
    with TemporaryDirectory() as folder:
        (main := Path(folder, "exhibit.typ")).write_bytes(source.translate(codes).encode())
        Path(folder, ATTACHMENT_NAME).write_bytes(document.record)
        if picture:
            Path(folder, names["letterhead"]).write_bytes(picture.data)
        try:
            data = typst.compile(str(main), format="pdf", ignore_system_fonts=not foreign)
        except RuntimeError as error:
            if picture is None or "image" not in str(error):
                raise
            raise picture.damaged from None
    assert isinstance(data, bytes)
    return data, (_font_warning(missing),) if missing else ()


def _font_warning(missing: Sequence[str]) -> str:
    fonts = dict.fromkeys(font for each in missing for script, font in _FONTS.items() if re.match(script, each))
    wanted = f"the font {listed(fonts)}" if fonts else "a font that has them"
    return (
        f"No font on this computer has {listed(missing[:10])}{' and more' * (len(missing) > 10)}, so the PDF shows "
        f"code points in their place. Install {wanted}, or write DOCX or HTML."
    )


def _missing(characters: Sequence[str], system: bool) -> list[str]:
    """Typst does not report a missing glyph, so each character is drawn and compared with one that no font has."""
    if not characters:
        return []
    pages = "#pagebreak()".join(f"#{_string(each)};" for each in (_NO_SUCH_CHARACTER, *characters))
    source = f'#set page(width: 24pt, height: 24pt, margin: 4pt)\n#set text(font: "{_FONT}")\n{pages}'
    images = typst.compile(source.encode(), format="png", ppi=72, ignore_system_fonts=not system)
    assert isinstance(images, list)
    return [each for each, image in zip(characters, images[1:], strict=True) if image == images[0]]


def _string(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text if text == _NO_SUCH_CHARACTER else printable(text)) + '"'


def _block(block: doc.Block) -> str:
    match block:
        case doc.Heading(text, level):
            return f"#heading(level: {level}, {_string(text)})"
        case doc.Paragraph(words, role):
            return _ROLES[role].format(_text(words))
        case doc.Bullets(items):
            return f"#list({', '.join(map(_text, items))})"
        case doc.Picture(caption, drawing):
            image = f'image(bytes({_string(svg(drawing, _FONT))}), format: "svg", alt: {_string(drawing.title)})'
            return (
                f"#block(breakable: false)[#align(center, box(width: 84%, {image})) #text(8.5pt, {_string(caption)})]"
            )
    header = ", ".join(f"table.cell(fill: shade, strong({_unbroken(title)}))" for title in block.header)
    arguments = [
        f"columns: ({''.join(f'{width:.4f}fr, ' for width in block.widths)})",
        f"inset: (x: {4 if block.points > 7 else 2}pt, y: {4.5 if block.shares else 3.5}pt)",
        *(["rows: (auto, 11mm)"] if block.form else []),
        f"align: (x, y) => horizon + if x == 0 {{ left }} else {{ {'left' if block.shares else 'center'} }}",
        *([f"table.header({header})"] if header else []),
        *(_text(cell) for row in block.rows for cell in row),
    ]
    content = f"text({block.points}pt, table({', '.join(arguments)}))"
    table = f"#block(breakable: {str(not block.stays_whole).lower()}, {content})"
    return f"#caption({_string(block.caption)})\n{table}" if block.caption else table


def _unbroken(title: str) -> str:
    """A heading may wrap between its words, but not at the slash of a unit."""
    pieces = re.split(r"(\(\S+/\S+\))", title)
    return "[" + "".join(f"#{'box' * (at % 2)}({_string(each)});" for at, each in enumerate(pieces)) + "]"


def _text(text: doc.Text) -> str:
    match text:
        case tuple():
            return f"[{''.join(f'#({_text(part)});' for part in text)}]"
        case doc.Strong(words):
            return f"strong({_string(words)})"
        case doc.Break():
            return "linebreak()"
        case Math() if _is_tall(text):
            return f'[#set text(top-edge: "bounds", bottom-edge: "bounds");$display({_math(text)})$]'
        case Math():
            return f"${_math(text)}$"
    return _string(text)


def _is_tall(math: Math) -> bool:
    return math.kind == "fraction" or any(map(_is_tall, math.parts))


def _math(math: Math) -> str:
    if math.kind == "word":
        return f"upright({_string(math.text)})"
    if math.kind == "symbol":
        return f"italic({_string(math.text)})"
    if math.kind == "operator":
        return f" {math.text} "
    parts = [_math(part) for part in math.parts]
    return "".join(parts) if math.kind == "row" else _MATH[math.kind].format(*parts)
