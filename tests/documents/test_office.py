import io
import random

import pytest
import xlwt
from documents.office_files import (
    docx,
    edited,
    links,
    outline,
    paragraph,
    read,
    refusal,
    run,
    table,
    unzipped,
    xlsx,
    zipped,
)

from rfexempt.documents.markup import draft
from rfexempt.support import limits
from rfexempt.support.errors import InputError

WORKBOOK = xlsx(lambda sheet, _: sheet.write_row("A1", ["BLE", 2402]))
DOCUMENT = docx(table(["BLE", "2402"]))
STRICT = {
    "schemas.openxmlformats.org/officeDocument/2006/relationships": "purl.oclc.org/ooxml/officeDocument/relationships",
    "schemas.openxmlformats.org/spreadsheetml/2006/main": "purl.oclc.org/ooxml/spreadsheetml/main",
    "schemas.openxmlformats.org/wordprocessingml/2006/main": "purl.oclc.org/ooxml/wordprocessingml/main",
}


def old_workbook():
    book = xlwt.Workbook()
    book.add_sheet("Power").write(0, 0, "BLE")
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def compound(stream):
    """An old Office file whose one stream has another name."""
    return old_workbook().replace(
        "Workbook".encode("utf-16-le").ljust(64, b"\0"), stream.encode("utf-16-le").ljust(64, b"\0")
    )


def package(main):
    return zipped({"_rels/.rels": links([("main", "officeDocument", main)]), main: ""})


@pytest.mark.parametrize("data", [WORKBOOK, DOCUMENT], ids=["workbook", "document"])
def test_strict_open_xml_is_an_ordinary_file(data):
    parts = unzipped(data)
    for usual, strict in STRICT.items():
        parts = {name: each.replace(usual.encode(), strict.encode()) for name, each in parts.items()}
    assert outline(zipped(parts)) == outline(data) == [[["BLE", "2402"]]]


@pytest.mark.parametrize("kind", ["ms-excel.sheet.macroEnabled", "ms-excel.template.macroEnabled"])
def test_macros_and_templates_make_no_difference(kind):
    data = edited(WORKBOOK, "openxmlformats-officedocument.spreadsheetml.sheet.main", f"{kind}.main")
    assert outline(data) == [[["BLE", "2402"]]]


REFUSED = {
    "f: has a password": compound("EncryptedPackage"),
    "has a password\n": old_workbook().replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x00\x00", 1),
    "remove the password": zipped({"mimetype": "x.spreadsheet", "META-INF/manifest.xml": "<encryption-data/>"}),
    "old .doc format": compound("WordDocument"),
    "XLSB": package("xl/workbook.bin"),
    "PowerPoint": package("ppt/presentation.xml"),
    "no spreadsheet or text": zipped({"mimetype": "application/vnd.oasis.opendocument.presentation"}),
    "no workbook or Word document": zipped({"table.csv": "1"}),
    "f: is damaged": WORKBOOK[:300],
    "is damaged: ": old_workbook()[:600] + old_workbook()[-600:-512] + bytes(336) + old_workbook()[-512:],
    '"word/document.xml" is not sound XML': edited(DOCUMENT, "</w:body>", ""),
    "declares an XML entity": edited(DOCUMENT, "<w:document ", '<!DOCTYPE a [<!ENTITY b "c">]><w:document '),
    "a field is never closed": docx(paragraph(run('<w:fldChar w:fldCharType="begin"/>')) + paragraph("20 dBm")),
    'sheet "Power", cell XFD1048576: takes the file past': xlsx(lambda sheet, _: sheet.write("XFD1048576", 1)),
    "nested deeper than the limit": docx("<w:sdt>" * 200 + "</w:sdt>" * 200),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_gives_the_true_cause(cause):
    assert cause in refusal(REFUSED[cause])


def test_embedded_files_share_the_limits(monkeypatch):
    inner = docx(paragraph("x" * 3000))
    data = docx('<w:altChunk r:id="a.docx"/>' * 3, {"a.docx": inner})
    assert len(outline(data)) == 3
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    assert len(outline(inner)) == 1
    assert "unpacks to more" in refusal(data)


def test_markup_is_bounded_but_the_rows_of_a_sheet_are_not_held(monkeypatch):
    monkeypatch.setattr(draft, "MARKUP", 1000)
    assert len(outline(xlsx(lambda sheet, _: sheet.write_column("A1", range(1000))))[0]) == 1000
    assert "XML elements and attributes" in refusal(docx("<w:p/>" * 1000))
    monkeypatch.setattr(draft, "PARAGRAPHS", 10)
    assert "paragraphs and table cells" in refusal(docx("<w:p/>" * 11))


def test_a_changed_byte_gives_a_document_or_a_refusal_with_a_place():
    choose, refused = random.Random(1), 0
    for _ in range(200):
        parts = unzipped(choose.choice([WORKBOOK, DOCUMENT]))
        name = choose.choice(sorted(parts))
        at = choose.randrange(len(parts[name]))
        parts[name] = parts[name][:at] + choose.choice([b"", b"9", b"-", b"x"]) + parts[name][at + 1 :]
        try:
            read(zipped(parts))
        except InputError as error:
            refused += 1
            assert error.faults[0].place
    assert 0 < refused < 200
