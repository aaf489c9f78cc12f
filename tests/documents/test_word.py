import io
import struct

import docx as python_docx
import pytest
from documents.office_files import (
    cell,
    docx,
    grids,
    outline,
    paragraph,
    paragraphs,
    read,
    readings,
    run,
    table,
    unzipped,
    xlsx,
    zipped,
)

STRIKE, UP, DOWN = "<w:strike/>", '<w:vertAlign w:val="superscript"/>', '<w:vertAlign w:val="subscript"/>'
WHITE, NAVY = '<w:color w:val="FFFFFF"/>', '<w:shd w:val="clear" w:fill="000080"/>'
MINUS = "<w:noBreakHyphen/>"
PICTURE = run('<w:drawing><wp:inline><a:blip r:embed="image.emf"/></wp:inline></w:drawing>')


def field(code, result=None, form=""):
    begin = run(f'<w:fldChar w:fldCharType="begin"><w:ffData>{form}</w:ffData></w:fldChar>')
    shown = "" if result is None else run('<w:fldChar w:fldCharType="separate"/>') + run(result)
    return begin + run(f"<w:instrText>{code}</w:instrText>") + shown + run('<w:fldChar w:fldCharType="end"/>')


def control(content, look=""):
    return f"<w:sdt><w:sdtPr>{look}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def maths(kind, **parts):
    inner = (f"<m:{k}>{v if v[0] == '<' else f'<m:r><m:t>{v}</m:t></m:r>'}</m:{k}>" for k, v in parts.items())
    return f"<m:{kind}>{''.join(inner)}</m:{kind}>"


def equation(*content):
    return f"<m:oMath>{''.join(content)}</m:oMath>"


def text_box(text):
    box = f"<w:txbxContent>{paragraph(text)}</w:txbxContent>"
    new, old = f"<w:drawing><wp:anchor>{box}</wp:anchor></w:drawing>", f"<w:pict><v:shape>{box}</v:shape></w:pict>"
    return run(
        f"<mc:AlternateContent><mc:Choice>{new}</mc:Choice><mc:Fallback>{old}</mc:Fallback></mc:AlternateContent>"
    )


MENU = '<w:ddList><w:result w:val="1"/><w:listEntry w:val="mW"/><w:listEntry w:val="W"/></w:ddList>'
CELLS = {
    "tracked change": (f"<w:del>{run(MINUS + '<w:delText>3</w:delText>')}</w:del><w:ins>{run('20')}</w:ins>", ["20"]),
    "moved text": (f"<w:moveFrom>{run('10')}</w:moveFrom><w:moveTo>{run('5')}</w:moveTo>", ["5"]),
    "format since changed": (run("5", f"<w:rPrChange><w:rPr>{STRIKE}</w:rPr></w:rPrChange>"), ["5"]),
    "deleted paragraph mark": (paragraph("2", "<w:rPr><w:del/></w:rPr>") + paragraph("0"), ["20"]),
    "all struck": (run("5 %", STRIKE), ["5 %", ""]),
    "part struck": (run(MINUS, STRIKE) + run("3", "<w:dstrike/>") + run("20"), ["20"]),
    "strike turned off": (run("5", '<w:strike w:val="0"/>'), ["5"]),
    "diagonal border": (cell("5", '<w:tcBorders><w:tl2br w:val="single"/></w:tcBorders>'), ["5", ""]),
    "part hidden": (run("5") + run("0", "<w:vanish/>"), ["5"]),
    "all hidden": (run("5", "<w:vanish/>"), ["5", ""]),
    "part white": (run("5") + run("0", WHITE), ["5", "50"]),
    "all white": (run("5", WHITE), ["5", ""]),
    "white on navy": (cell(run("Power", WHITE), NAVY), ["Power"]),
    "tiny": (run("5") + run("0", '<w:sz w:val="2"/>'), ["5", "50"]),
    "power": (run("10") + run("-3", UP), ["10⁻³"]),
    "decimal power": (run("10") + run("0.3", UP), ["10^(0.3)"]),
    "raised letter": (run("5") + run("m", UP), ["5ᵐ"]),
    "raised words": (run("5") + run("Note 1", UP), ["5 (Note 1)"]),
    "raised tolerance": (run("8") + run("+2", UP), ["8⁺²", "8 +2"]),
    "all raised": (run("20", UP), ["20"]),
    "index": (run("P") + run("max", DOWN), ["Pmax"]),
    "lowered digit": (run("5") + run("1", DOWN), ["5₁"]),
    "small shift": (run("2") + run("0", '<w:position w:val="1"/>'), ["20"]),
    "middling shift": (run("2") + run("0", '<w:position w:val="4"/>'), ["2⁰", "20"]),
    "large shift": (run("10") + run("3", '<w:position w:val="4pt"/>'), ["10³"]),
    "breaks": (run("5") + run("<w:cr/>") + run("100") + run("<w:tab/>") + run("200"), ["5\n100\n200"]),
    "two paragraphs": (paragraph("Power") + paragraph("(dBm)"), ["Power\n(dBm)"]),
    "symbol": (run("8") + run('<w:sym w:font="Symbol" w:char="F0B1"/>') + run("1"), ["8±1"]),
    "symbol font": (run("m", '<w:rFonts w:ascii="Symbol"/>') + run("W"), ["µW"]),
    "symbol field": (run("8") + field(r'SYMBOL 177 \f "Symbol"') + run("1"), ["8±1"]),
    "unknown symbol": (run('<w:sym w:font="Wingdings" w:char="F021"/>') + run("3"), ["\ufffd3", None]),
    "Wingdings boxes": (
        run('<w:sym w:font="Wingdings" w:char="F0FE"/><w:sym w:font="Wingdings" w:char="F0A8"/>'),
        ["☒☐"],
    ),
    "Wingdings 2 boxes": (run("R£", '<w:rFonts w:ascii="Wingdings 2"/>'), ["☒☐"]),
    "ticked field": (field("FORMCHECKBOX", form='<w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox>'), ["☒"]),
    "empty field": (field("FORMCHECKBOX", form='<w:checkBox><w:default w:val="0"/></w:checkBox>'), ["☐"]),
    "drop-down": (run("2 ") + field("FORMDROPDOWN", form=MENU), ["2 W"]),
    "field": (field("= 15+1.5", "16.5"), ["16.5"]),
    "field with no result": (field("= 15+1.5"), ["", None]),
    "simple field": (f'<w:fldSimple w:instr="REF p">{run("7")}</w:fldSimple>', ["7"]),
    "content control": (control(run("20")), ["20"]),
    "prompt": (control(run("Click here"), "<w:showingPlcHdr/>"), [""]),
    "prompt with a figure": (control(run("5 mm"), "<w:showingPlcHdr/>"), ["5 mm", ""]),
    "equation": (equation(maths("sSup", e="10", sup="3")) + run(" mW"), ["10³ mW"]),
    "mixed fraction": (run("2") + equation(maths("f", num="1", den="2")), ["2 1/2"]),
    "formula": (equation(maths("f", num="P+1", den=maths("rad", e="f"))), ["(P+1)/(√(f))"]),
    "matrix": (equation(maths("m", mr="1")), ["1", None]),
    "unknown markup": (run("2") + run("<w:novelty/>") + run("0"), ["2 0", None]),
    "picture": (PICTURE, ["", None]),
    "text box": (text_box("20"), ["20", ""]),
    "wrapped figure": (table(["20"]), ["20"]),
    "wrapped figure and unit": (table(["8", "±1", "dBm"]), ["8 ±1 dBm"]),
    "wrapped column": (table(["2402"], ["2480"]), ["2402\n2480"]),
}


@pytest.mark.parametrize("case", CELLS)
def test_a_cell_reads_as_it_is_seen(case):
    content, expected = CELLS[case]
    (grid,) = grids(docx(table([content])))
    assert readings(grid.rows[0][0]) == expected


def test_blocks_keep_their_order_places_and_merged_cells():
    document = python_docx.Document()
    document.add_heading("Bluetooth")
    document.add_paragraph()
    made = document.add_table(2, 3)
    made.cell(0, 0).merge(made.cell(1, 1)).text = "BLE"
    made.cell(1, 2).text = "4"
    document.add_paragraph("Gain: 2 dBi")
    document.save(stream := io.BytesIO())
    heading, grid, last = read(stream.getvalue()).blocks
    assert (heading.heading, last.heading, last.place.label) == (True, False, "paragraph 3")
    assert [(c.text, c.merged, c.continued) for row in grid.rows for c in row] == [
        *[("BLE", False, False), ("BLE", True, False), ("", False, False)],
        *[("BLE", False, True), ("BLE", True, True), ("4", False, False)],
    ]
    assert str(grid.rows[1][2].place) == "f, table 1, row 2, column 3"


def test_a_deleted_row_is_gone_and_the_others_keep_their_numbers():
    (grid,) = grids(
        docx(table(["<w:trPr><w:del/></w:trPr>", "1"], ['<w:trPr><w:gridBefore w:val="1"/></w:trPr>', "2"]))
    )
    assert [(c.text, c.place.label) for c in grid.rows[0]][1:] == [("2", "table 1, row 2, column 2")]


def test_styles_strike_text_out_and_shade_a_header():
    styles = f"""<w:style w:styleId="Old"><w:rPr>{STRIKE}</w:rPr></w:style>
        <w:style w:styleId="Older"><w:basedOn w:val="Old"/></w:style>
        <w:style w:styleId="Dark"><w:tblStylePr w:type="firstRow"><w:tcPr>{NAVY}</w:tcPr></w:tblStylePr></w:style>"""
    rows = [[run("Duty", WHITE)], [run("1", WHITE)], [paragraph("2", '<w:pStyle w:val="Older"/>')]]
    (grid,) = grids(docx(table(*rows, look='<w:tblStyle w:val="Dark"/>'), styles=styles))
    assert [readings(row[0]) for row in grid.rows] == [["Duty"], ["1", ""], ["2", ""]]


@pytest.mark.parametrize("kind", ["footnote", "endnote", "comment"])
def test_a_note_follows_its_table_and_names_its_cell(kind):
    marked = run("8") + run(f'<w:{kind}Reference w:id="2"/>', UP)
    notes = f'<w:{kind} w:id="1">{paragraph("unused")}</w:{kind}><w:{kind} w:id="2">{paragraph("±3 dB")}</w:{kind}>'
    grid, note, _ = read(docx(table(["BLE", marked]) + paragraph("End"), **{f"{kind}s": notes})).blocks
    assert (grid.rows[0][1].text, note.text, note.place.label) == ("8", "±3 dB", f"{kind} 1")
    assert note.about == grid.rows[0][1].place


def test_text_boxes_headers_and_footers_are_read_once():
    section = '<w:sectPr><w:headerReference r:id="header"/><w:footerReference w:type="first" r:id="footer"/></w:sectPr>'
    body = paragraph(text_box("5 mm"), section) + section
    assert outline(docx(body, header=paragraph("Report 7"), footer=paragraph("on no page"))) == ["5 mm", "Report 7"]


def test_a_real_nested_table_is_a_grid_of_its_own():
    inner, texts = table(["MHz", "dBm"], ["2402", "4"]), [["MHz", "dBm"], ["2402", "4"]]
    assert outline(docx(table([paragraph("Title") + inner]))) == ["Title", texts]
    outer, nested = grids(docx(table(["BLE", "5", inner])))
    assert (readings(outer.rows[0][2]), nested.place.label) == (["", None], "table 2")


def test_list_numbers_count_and_a_dash_bullet_may_be_a_minus():
    def level(depth, kind, text):
        return (
            f'<w:lvl w:ilvl="{depth}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/><w:lvlText w:val="{text}"/></w:lvl>'
        )

    def item(text, depth):
        return paragraph(text, f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="1"/></w:numPr>')

    levels = level(0, "decimal", "Note %1:") + level(1, "lowerLetter", "%1%2)") + level(2, "bullet", "-")
    numbering = f'<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum>'
    numbering += '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    body = item("A", 0) + item("B", 1) + item("C", 0) + item("D", 1) + item("words", 2) + item("3 dBi", 2)
    found = list(map(readings, paragraphs(docx(body, numbering=numbering))))
    assert found == [["Note 1: A"], ["1a) B"], ["Note 2: C"], ["2a) D"], ["words"], ["3 dBi", "-3 dBi"]]


def test_columns_typed_with_tabs_are_a_grid_but_a_table_of_contents_is_not():
    def line(*texts, look=""):
        return paragraph(run("<w:tab/>").join(map(run, texts)), look)

    contents = line("2", "Power", "7", look='<w:pStyle w:val="TOC1"/>')
    body = contents + line("Mode", "", "MHz", "dBm") + line("BLE", "2402", "4") + line("Gain:", "2 dBi")
    assert outline(docx(body)) == [[["Mode", "MHz", "dBm"], ["BLE", "2402", "4"]], "Gain:\t2 dBi"]


def test_a_tabbed_row_that_lacks_a_field_keeps_its_columns_or_is_doubted():
    def last_row(text):
        return list(map(readings, grids(docx(paragraph("Mode\tMHz\tdBm\tmm") + paragraph(text)))[0].rows[1]))

    assert last_row("\t2480\t4\t5") == [[""], ["2480"], ["4"], ["5"]]
    assert last_row("BLE\t4\t5") == [["BLE"], ["4", None], ["5", None]]


def embedding(data, program="Thing.1"):
    mark = run(f'<w:object><v:shape/><o:OLEObject ProgID="{program}" r:id="thing.bin"/></w:object>')
    return docx(paragraph(mark), {"thing.bin": data})


def test_an_embedded_workbook_is_read_and_any_other_object_is_unread():
    (grid,) = grids(embedding(xlsx(lambda sheet, _: sheet.write("A1", 20))))
    assert (grid.rows[0][0].text, grid.rows[0][0].place.label) == ("20", 'embedded object 1, sheet "Power", cell A1')
    (unread,) = read(embedding(b"something else")).unread
    assert (unread.place.label, unread.cause) == ("paragraph 1", "holds an object (Thing.1) that cannot be read")
    assert not read(embedding(b"a logo", "PBrush")).unread


def test_embedding_has_a_depth():
    data = docx(paragraph("20 dBm"))
    for _ in range(3):
        data = embedding(data)
    assert outline(data) == ["20 dBm"]
    assert "deeper than the limit of 3" in read(embedding(data)).unread[0].cause


PAGE = "<h1>WLAN</h1><table><tr><td rowspan=2>b<td>10<sup>3</sup><tr><td><s>1</s>2</table>after"


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.docx", docx(table(["20"])), [[["20"]]]),
        ("a.txt", "Power: 20 dBm", ["Power: 20 dBm"]),
        ("a.html", PAGE, ["WLAN", [["b", "10³"], ["b", "2"]], "after"]),
        ("a.mht", "Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n<p>P =3D 2", ["P = 2"]),
        ("a.html", '<p style="text-decoration: line-through">5 %</p><p>1<s>0</s></p>', ["5 %", "1"]),
        ("a.rtf", r"{\rtf1 20 dBm}", []),
    ],
    ids=["docx", "text", "html", "mht", "styled html", "rtf"],
)
def test_an_inserted_file_is_read_or_unread(name, content, expected):
    data = docx(f'<w:altChunk r:id="{name}"/>', {name: content})
    assert (outline(data), bool(read(data).unread)) == (expected, not expected)


@pytest.mark.parametrize(("texts", "kind"), [(["Acme Labs", "1999"], "picture"), (["2437", "20.5", "5 mm"], "print")])
def test_cells_pasted_as_a_picture_are_told_from_other_pictures(texts, kind):
    drawn = [text.encode("utf-16-le").ljust(40, b"\0") for text in texts]
    records = (struct.pack("<II36xII", 84, 92, len(text), 52) + each for text, each in zip(texts, drawn, strict=True))
    document = read(docx(paragraph(PICTURE), {"image.emf": b"".join(records)}))
    assert [each.kind for each in document.unread] == [kind]


def test_a_picture_that_floats_in_a_cell_may_hide_its_figure():
    floating = run('<w:drawing><wp:anchor><a:blip r:embed="image.png"/></wp:anchor></w:drawing>')
    (grid,) = grids(docx(table([run("3.0") + floating, run("Signed") + floating])))
    assert list(map(readings, grid.rows[0])) == [["3.0", None], ["Signed"]]


@pytest.mark.parametrize("wrapped", ["p", "tc", "tr"])
def test_a_prompt_is_no_entry_whatever_its_control_wraps(wrapped):
    opening, closing = control("|", "<w:showingPlcHdr/>").split("|")
    body = table(["0.0"]).replace(f"<w:{wrapped}>", f"{opening}<w:{wrapped}>")
    (grid,) = grids(docx(body.replace(f"</w:{wrapped}>", f"</w:{wrapped}>{closing}")))
    assert (readings(grid.rows[0][0]), "prompt" in grid.rows[0][0].doubt.cause) == (["0.0", ""], True)


@pytest.mark.parametrize(
    ("path", "look", "expected"),
    [
        ("/n:r[1]/n:p[2]", "", ["23.0"]),
        ("/n:r[1]/n:p[2]", "<w:showingPlcHdr/>", ["23.0"]),
        ("/n:r/n:p[1]/@unit", '<w:comboBox><w:listItem w:value="w" w:displayText="2 W"/></w:comboBox>', ["2 W"]),
        ("/n:r[1]/n:p[1]", "", ["3.0", ""]),
        ("/n:r[1]/n:absent[1]", "", ["3.0"]),
    ],
)
def test_a_bound_control_shows_the_value_in_its_store(path, look, expected):
    bound = control(run("3.0"), f'<w:dataBinding w:xpath="{path}" w:storeItemID="{{A}}"/>{look}')
    parts = unzipped(docx(paragraph(bound), customXml=""))
    parts["word/customXml.xml"] = '<r xmlns="urn:lab"><p unit="w"/><p>23.0</p></r>'
    assert readings(*paragraphs(zipped(parts))) == expected
