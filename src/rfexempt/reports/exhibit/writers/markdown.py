"""The exhibit as Markdown, with pipe tables and formulas in TeX."""

import re
from base64 import b64encode
from collections.abc import Iterable

from rfexempt.reports.exhibit import document as doc
from rfexempt.reports.exhibit.drawing import svg
from rfexempt.reports.words.maths import Math
from rfexempt.support.errors import printable

_MARKUP = re.compile(r"[\\`*_\[\]<>|$~&#]|^[-+](?= )|(?<=^\d)[.)](?= )|:(?=//)|(?<=www)\.")
_TEX_MARKUP = re.compile(r"[\\{}$&#^_%~|<>`*\[\]]")
_SIGNS = {"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "×": r"\times", "−": "-", "<": r"\lt", ">": r"\gt"}
_TEX = {
    "fraction": r"\frac{{{}}}{{{}}}",
    "root": r"\sqrt{{{}}}",
    "power": "{{{}}}^{{{}}}",
    "index": "{}_{{{}}}",
    "brackets": r"\left({}\right)",
}


def write_markdown(document: doc.Document) -> str:
    picture = f"![Letterhead]({document.letterhead.data_address})" if document.letterhead else ""
    title = f"# {_text(document.title)}" + f" ({doc.DRAFT_MARK})" * document.draft
    parts = [picture, title, _text(document.subject), *map(_block, document.blocks)]
    return "\n\n".join(filter(None, parts)) + "\n"


def _block(block: doc.Block) -> str:
    match block:
        case doc.Heading(text, level):
            number, _, title = text.partition(" ")
            return f"{'#' * (level + 1)} {number} {_text(title)}"
        case doc.Paragraph(Math() as math, "equation"):
            return f"$$\n{_math(math)}\n$$"
        case doc.Paragraph(words, role):
            return "> " * (role == "verdict") + _text(words).strip()
        case doc.Bullets(items):
            return "\n".join(f"- {_text(item)}" for item in items)
        case doc.Picture(caption, drawing):
            data = b64encode(svg(drawing).encode()).decode()
            return f"![{drawing.title}](data:image/svg+xml;base64,{data})\n\n{_text(caption)}"
    assert isinstance(block, doc.ExhibitTable)
    if not block.header:
        return "\n".join(f"- {_text(title)}: {_text(text)}" for title, text in block.rows)
    rule = "|:--|" + (":--|" if block.shares else ":-:|") * (len(block.header) - 1)
    above = [f"**{_text(block.caption)}**", ""] if block.caption else []
    return "\n".join([*above, _row(block.header), rule, *map(_row, block.rows)])


def _row(cells: Iterable[doc.Text]) -> str:
    return f"| {' | '.join(map(_text, cells))} |"


def _text(text: doc.Text) -> str:
    match text:
        case tuple():
            return "".join(map(_text, text))
        case doc.Strong(words):
            return f"**{_text(words.strip())}**"
        case doc.Break():
            return "<br>"
        case Math():
            return f"${_math(text)}$"
    return _MARKUP.sub(r"\\\g<0>", printable(text))


def _math(math: Math) -> str:
    if math.kind == "word":
        text = _TEX_MARKUP.sub(lambda match: rf'}}{{\char"{ord(match[0]):X}}}\text{{', printable(math.text))
        return text if re.fullmatch(r"[\d.]+", text) else rf"\text{{{text}}}"
    if not math.parts:
        return _SIGNS.get(math.text, math.text)
    parts = [_math(part) for part in math.parts]
    return " ".join(parts) if math.kind == "row" else _TEX[math.kind].format(*parts)
