"""The exhibit as one self-contained page, with its formulas in MathML."""

from html import escape

from rfexempt.reports.exhibit import document as doc
from rfexempt.reports.exhibit.drawing import svg
from rfexempt.reports.words.maths import Math
from rfexempt.support.errors import printable

_TAGS = {"symbol": "mi", "word": "mtext", "operator": "mo", "row": "mrow", "fraction": "mfrac", "root": "msqrt"}
_TAGS |= {"power": "msup", "index": "msub"}
_STYLE = f"""
@page {{ margin: 20mm 18mm; @bottom-right {{ content: "Page " counter(page) " of " counter(pages); font-size: 8pt }} }}
body {{ font: 10.5pt/1.45 Arial, Helvetica, sans-serif; color: #111; background: #fff; max-width: 180mm;
  margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; print-color-adjust: exact }}
h1, h2, h3, h4, caption {{ color: {doc.INK}; break-after: avoid }}
h1 {{ margin-bottom: .2em }} h2 {{ font-size: 13pt; margin-top: 1.6em }} h3 {{ font-size: 11pt }}
.letterhead {{ display: block; max-width: 100%; max-height: {doc.LETTERHEAD_MM}mm }}
header {{ border-bottom: 2px solid {doc.INK} }}
table {{ border-collapse: collapse; width: 100%; margin: 1em 0 }} .scroll {{ overflow-x: auto }}
caption {{ text-align: left; font-weight: bold; font-size: 9pt; padding-bottom: .4em }}
th, td {{ border: 1px solid {doc.RULE}; padding: .35em .5em; text-align: left }} th {{ background: {doc.SHADE} }}
.figures :is(th, td):not(:first-child) {{ text-align: center }} tr, figure {{ break-inside: avoid }}
.form td {{ height: 11mm }}
math {{ math-style: normal; font-size: 1.1em; margin: .15em 0 }} figure {{ margin: 1em 0 }}
.equation {{ text-align: center }} .lead, .verdict, .closing {{ break-after: avoid }}
.note, .closing, figcaption, footer {{ font-size: 8.5pt }}
.verdict {{ background: {doc.SHADE}; border-left: 3pt solid {doc.INK}; padding: .7em 1em }}
@media print {{ body {{ margin: 0; padding: 0; max-width: none }} .scroll {{ overflow: visible }} }}
"""
_DRAFT_LOOK = f"color: {doc.DRAFT_INK}; font: bold 10pt Arial, Helvetica, sans-serif"
# What is fixed stays in view on a screen, and every browser repeats it on each printed page.
_DRAFT_STYLE = f"""
.draft {{ {_DRAFT_LOOK}; position: fixed; top: 0; right: 0; margin: 0; padding: .2em .5em; border: 1px solid }}
@media screen {{ .draft {{ background: #fff }} }}
@media print {{ body {{ padding-right: 8mm }} .draft {{ writing-mode: vertical-rl; padding: .5em .2em }} }}
"""


def write_html(document: doc.Document) -> str:
    picture = document.letterhead
    title = _text(": ".join(filter(None, (document.title, document.subject))))
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>\n<style>{_STYLE}{_DRAFT_STYLE * document.draft}</style>\n</head>\n<body>",
        *[f'<p class="draft">{doc.DRAFT_MARK}</p>'] * document.draft,
        *([f'<img class="letterhead" alt="Letterhead" src="{picture.data_address}">'] if picture else []),
        f"<header><h1>{_text(document.title)}</h1><p>{_text(document.subject)}</p></header>\n<main>",
        *map(_block, document.blocks),
        f"</main>\n<footer>{_text(document.footer)}</footer>\n</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _block(block: doc.Block) -> str:
    match block:
        case doc.Heading(text, level):
            return f"<h{level + 1}>{_text(text)}</h{level + 1}>"
        case doc.Paragraph(words, role):
            return f'<p class="{role}">{_text(words)}</p>'
        case doc.Bullets(items):
            return f"<ul>{''.join(f'<li>{_text(item)}</li>' for item in items)}</ul>"
        case doc.Picture(caption, drawing):
            return f"<figure>{svg(drawing)}<figcaption>{_text(caption)}</figcaption></figure>"
    head = "".join(f'<th scope="col">{_text(title)}</th>' for title in block.header)
    lines = [
        f'<div class="scroll"><table class="{"form" if block.form else "prose" if block.shares else "figures"}" '
        f'style="font-size: {block.points}pt">',
        f"<caption>{_text(block.caption)}</caption>" if block.caption else "",
        *(f'<col style="width: {width:.1%}">' for width in block.widths),
        f"<thead><tr>{head}</tr></thead>" if head else "",
        *(f"<tr>{''.join(f'<td>{_text(cell)}</td>' for cell in row)}</tr>" for row in block.rows),
        "</table></div>",
    ]
    return "\n".join(filter(None, lines))


def _text(text: doc.Text) -> str:
    match text:
        case tuple():
            return "".join(map(_text, text))
        case doc.Strong(words):
            return f"<strong>{_text(words)}</strong>"
        case doc.Break():
            return "<br>"
        case Math():
            return f"<math>{_math(text)}</math>"
    return escape(printable(text))


def _math(math: Math) -> str:
    inner = _text(math.text).replace(" ", "&#160;") + "".join(map(_math, math.parts))
    if math.kind == "brackets":
        return f"<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>"
    return f"<{_TAGS[math.kind]}>{inner}</{_TAGS[math.kind]}>"
