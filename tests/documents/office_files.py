"""Building small Office files, and looking at what is read from them."""

import io
import zipfile

import pytest
import xlsxwriter

from rfexempt.documents.model import Grid, Paragraph
from rfexempt.documents.office import office_document
from rfexempt.support.errors import InputError

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "w14": "http://schemas.microsoft.com/office/word/2010/wordml",
    "v": "urn:schemas-microsoft-com:vml",
    "o": "urn:schemas-microsoft-com:office:office",
    "r": RELATIONS,
}


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def edited(data, old, new):
    parts = unzipped(data)
    assert any(old.encode() in each for each in parts.values())
    return zipped({name: each.replace(old.encode(), new.encode()) for name, each in parts.items()})


def links(targets):
    listed = (f'<Relationship Id="{key}" Type="{RELATIONS}/{kind}" Target="{to}"/>' for key, kind, to in targets)
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{"".join(listed)}</Relationships>'


def docx(body, files=None, **parts):
    """`parts` are XML by kind, such as styles. `files` are linked under their names."""

    def part(root, content):
        return f"<w:{root} {' '.join(f'xmlns:{key}={uri!r}' for key, uri in SPACES.items())}>{content}</w:{root}>"

    files = files or {}
    targets = [(kind, kind, f"{kind}.xml") for kind in parts] + [(name, "package", name) for name in files]
    return zipped(
        {
            "_rels/.rels": links([("main", "officeDocument", "word/document.xml")]),
            "word/document.xml": part("document", f"<w:body>{body}</w:body>"),
            "word/_rels/document.xml.rels": links(targets),
            **{f"word/{kind}.xml": part(kind, content) for kind, content in parts.items()},
            **{f"word/{name}": content for name, content in files.items()},
        }
    )


def run(text, look=""):
    content = text if text.startswith("<") else f'<w:t xml:space="preserve">{text}</w:t>'
    return f"<w:r><w:rPr>{look}</w:rPr>{content}</w:r>"


def paragraph(content, look=""):
    return f"<w:p><w:pPr>{look}</w:pPr>{content if content.startswith('<') else run(content)}</w:p>"


def cell(content, look=""):
    inner = content if content.startswith(("<w:p>", "<w:tbl>")) else paragraph(content)
    return f"<w:tc><w:tcPr>{look}</w:tcPr>{inner}</w:tc>"


def table(*rows, look=""):
    lines = ("".join(each if each.startswith(("<w:tc>", "<w:trPr>")) else cell(each) for each in row) for row in rows)
    return f"<w:tbl><w:tblPr>{look}</w:tblPr>{''.join(f'<w:tr>{line}</w:tr>' for line in lines)}</w:tbl>"


def xlsx(fill):
    """`fill` is given the first sheet and the workbook."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        fill(book.add_worksheet("Power"), book)
    return stream.getvalue()


def read(data):
    return office_document(data, "f")


def refusal(data):
    with pytest.raises(InputError) as caught:
        read(data)
    return str(caught.value)


def grids(data):
    return [each for each in read(data).blocks if isinstance(each, Grid)]


def paragraphs(data):
    return [each for each in read(data).blocks if isinstance(each, Paragraph)]


def outline(data):
    """Each paragraph's text, and each grid's texts."""
    blocks = read(data).blocks
    return [[[c.text for c in row] for row in each.rows] if isinstance(each, Grid) else each.text for each in blocks]


def readings(each):
    """A text, and after it the others that it may stand for. None is a meaning that is not known."""
    return [each.text, *((each.doubt.readings or [None]) if each.doubt else [])]
