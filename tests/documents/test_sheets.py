import datetime
import io
import re

import openpyxl
import pytest
import xlwt
from documents.office_files import edited, grids, links, outline, paragraphs, read, readings, unzipped, xlsx, zipped
from PIL import Image

STRUCK = {"font_strikeout": True}


def first(fill):
    return grids(xlsx(fill))[0].rows[0][0]


def xls(fill):
    book = xlwt.Workbook()
    fill(book.add_sheet("Power"))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


FORMATS = [
    (3.456, '0.0" dBm"', ["3.456 dBm"], "3.5 dBm"),
    (0.1 + 0.2, "General", ["0.3"], ""),
    (0.07, "0.00%", ["7 %"], "7.00 %"),
    (5, '0" %"', ["5 %"], ""),
    (2402, r"0\ \M\H\z", ["2402 MHz"], ""),
    (1, '"±"0.0" dB"', ["±1 dB"], "±1.0 dB"),
    (-1, '"+/-"0', ["+/--1"], ""),
    (2, "0 [$W]", ["2 W"], ""),
    (5, 'General" mm"', ["5 mm"], ""),
    (2402.504, "#,##0.0#", ["2402.504"], "2402.5"),
    (0.001234, "0.0E+00", ["0.001234"], "0.0012"),
    (0.5, "# ?/?", ["0.5"], ""),
    (100, '[<1]0.0" µW";0" mW"', ["100 mW"], ""),
    (0.5, '[<1]0.0" µW";0" mW"', ["0.5 µW"], ""),
    (1500, '[>=1000]0.0," W";0" mW"', ["1.5 W"], ""),
    (1500, "0.0,", ["1.5", "1500"], ""),
    (-3, '+0" dB";-0" dB"', ["-3 dB"], ""),
    (-3, "0_);(0)", ["-3"], ""),
    (-3, "0;[Red]0", ["3", "-3"], ""),
    (3, '"-"0', ["-3", "3"], ""),
    (0, '0;-0;"-"', ["0"], ""),
    (5, '"N/A"', ["5", "N/A"], ""),
    (5, ";;;", ["5", ""], ""),
    (5, '0"0"', ["5", None], ""),
    (25, '0"."0', ["25", None], ""),
    (44044, "d-mmm", ["2020-08-01", None], ""),
    ("2", '@" W"', ["2 W"], ""),
    (2, '@" W"', ["2 W", "2"], ""),
    ("2 W", ";;;", ["2 W", ""], ""),
]


@pytest.mark.parametrize(("value", "code", "expected", "shown"), FORMATS)
def test_a_number_format_gives_the_unit_scale_and_sign(value, code, expected, shown):
    new = first(lambda sheet, book: sheet.write("A1", value, book.add_format({"num_format": code})))
    old = grids(xls(lambda sheet: sheet.write(0, 0, value, xlwt.easyxf(num_format_str=code))))[0].rows[0][0]
    assert (readings(new), new.shown) == (readings(old), old.shown) == (expected, shown)


@pytest.mark.parametrize(
    ("value", "look", "expected"),
    [
        (5, STRUCK, ["5", ""]),
        ("5 %", STRUCK, ["5 %", ""]),
        (5, {"diag_type": 3}, ["5", ""]),
        (5, {"font_color": "white"}, ["5", ""]),
        ("Power", {"font_color": "white", "bg_color": "navy"}, ["Power"]),
        ("þ", {"font_name": "Wingdings"}, ["☒"]),
        ("Power\r\n (dBm)", {}, ["Power\n(dBm)"]),
        (True, {}, ["TRUE"]),
        (True, {"checkbox": True}, ["☒"]),
    ],
)
def test_a_cell_reads_as_it_is_seen(value, look, expected):
    assert readings(first(lambda sheet, book: sheet.write("A1", value, book.add_format(look)))) == expected


def test_a_run_with_no_font_takes_that_of_its_cell():
    def fill(sheet, book):
        plain, up = book.add_format({"bold": True}), book.add_format({"font_script": 1})
        sheet.write_rich_string("A1", "10", plain, "5", up, "1", book.add_format(STRUCK))

    assert readings(first(fill)) == ["5¹"]


def test_sheets_places_merged_cells_and_what_is_hidden():
    def fill(sheet, book):
        sheet.merge_range("A1:B2", "BLE")
        sheet.write_row("C2", [4, 5])
        sheet.set_row(1, options={"hidden": True})
        sheet.set_column("D:D", options={"hidden": True})
        book.add_worksheet("Empty")
        book.add_worksheet("Sheet3").write("B1", 7)
        book.get_worksheet_by_name("Sheet3").hide()

    document = read(xlsx(fill))
    shown, hidden = document.blocks
    assert [(c.merged, c.continued) for row in shown.rows for c in row[:2]] == [(0, 0), (1, 0), (0, 1), (1, 1)]
    assert list(map(readings, shown.rows[1])) == [["BLE"], ["BLE"], ["4"], ["5", ""]]
    assert (shown.title, str(shown.rows[1][1].place)) == ("Power", 'f, sheet "Power", cell B2')
    assert (hidden.title, hidden.rows[0][1].place.label) == ("", 'hidden sheet "Sheet3", cell B1')
    assert document.notes == ('f, sheet "Power": hidden rows were read too (2).',)


@pytest.mark.parametrize(
    ("value", "cause"),
    [("=1+2", "no stored value"), ("#REF!", "error #REF!"), (datetime.date(2020, 8, 1), "is a date")],
)
def test_a_cell_without_a_figure_says_why(value, cause):
    book = openpyxl.Workbook()
    book.active["A1"] = value
    book.save(stream := io.BytesIO())
    doubt = grids(stream.getvalue())[0].rows[0][0].doubt
    assert cause in doubt.cause
    assert not doubt.readings


@pytest.mark.parametrize(
    ("formula", "stored", "doubted", "doubted_once_resaved"),
    [
        ("=15+1.5", 0, True, True),
        ("=15+1.5", 16.5, False, False),
        ("=SUM(B1:C1)", 0, False, False),
        ("=10*LOG10($C$1)", 0, False, False),
        ("=MAX(B1,C1)", 0, True, True),
        ("=D1*2", 0, True, True),
        ("=VLOOKUP(1,B1:C1,2)", 0, True, False),
    ],
)
def test_a_zero_is_doubted_unless_it_was_calculated(formula, stored, doubted, doubted_once_resaved):
    def fill(sheet, _):
        sheet.write_row("B1", [-1, 1, "=B1+5"])
        sheet.write_formula("A2", formula, None, stored)

    data = xlsx(fill)
    files = (data, edited(data, 'fullCalcOnLoad="1"', ""))
    assert [bool(grids(each)[0].rows[1][0].doubt) for each in files] == [doubted, doubted_once_resaved]


def test_an_array_formula_that_was_never_calculated_is_doubted_in_every_cell():
    (grid,) = grids(xlsx(lambda sheet, _: sheet.write_array_formula("A1:A2", "{=TREND(B1:B2)}")))
    assert [readings(row[0]) for row in grid.rows] == [["0", None]] * 2


@pytest.mark.parametrize(
    ("rule", "look", "expected"),
    [
        ({"type": "cell", "criteria": ">", "value": 5}, STRUCK, [["1"], ["9", ""]]),
        ({"type": "cell", "criteria": "between", "minimum": 0, "maximum": 2}, STRUCK, [["1", ""], ["9"]]),
        ({"type": "formula", "criteria": '=$B1="old"'}, STRUCK, [["1", ""], ["9"]]),
        ({"type": "formula", "criteria": "=ISODD(ROW())"}, STRUCK, [["1", ""], ["9", ""]]),
        ({"type": "formula", "criteria": "=ISODD(ROW())"}, {"font_color": "red"}, [["1"], ["9"]]),
        ({"type": "cell", "criteria": ">", "value": 5}, {"font_color": "white"}, [["1"], ["9", ""]]),
        ({"type": "formula", "criteria": '=$B1="new"'}, {"num_format": '0" W"'}, [["1"], ["9 W"]]),
    ],
)
def test_conditional_formats(rule, look, expected):
    def fill(sheet, book):
        sheet.write_row("A1", [1, "Old"])
        sheet.write_row("A2", [9, "New"])
        sheet.conditional_format("A1:A1048576", rule | {"format": book.add_format(look)})

    assert [readings(row[0]) for row in grids(xlsx(fill))[0].rows] == expected


def test_comments_text_boxes_and_margins_follow_the_sheet():
    def fill(sheet, _):
        sheet.write_row("A1", [8, None, None, 2])
        sheet.write_comment("A1", "add 3 dB")
        sheet.insert_textbox("A5", "Gain: 5 dBi")
        sheet.insert_textbox("D1", "20")
        sheet.set_header('&C&"Arial,Bold"&12R&&D at 5 mm')

    grid, comment, *others = read(xlsx(fill)).blocks
    assert (comment.text, comment.about) == ("add 3 dB", grid.rows[0][0].place)
    assert [each.text for each in others] == ["Gain: 5 dBi", "20", "R&D at 5 mm"]
    assert readings(grid.rows[0][3]) == ["2", "20"]


def test_a_form_check_box_is_the_text_of_the_cell_under_it():
    parts = unzipped(xlsx(lambda sheet, _: sheet.write("A1", "Exposure")))
    parts["xl/worksheets/_rels/sheet1.xml.rels"] = links([("v", "vmlDrawing", "../controls.vml")])
    parts["xl/controls.vml"] = """<xml><v:shape id="1"><v:textbox><div>Limb<br></div></v:textbox>
        <x:ClientData ObjectType="Checkbox"><x:Anchor>1, 5, 0, 2, 2, 9, 1, 1</x:Anchor><x:Checked>1</x:Checked>
        </x:ClientData></v:shape></xml>"""
    assert outline(zipped(parts)) == [[["Exposure", "☒ Limb"]]]


def test_xls_has_fonts_merged_cells_and_formulas_with_no_result():
    def fill(sheet):
        sheet.write_merge(0, 0, 0, 1, "BLE")
        sheet.write(0, 2, 5, xlwt.easyxf("font: struck_out on"))
        sheet.write_rich_text(0, 3, ["10", ("3", xlwt.easyfont("escapement superscript"))])
        sheet.write(0, 4, xlwt.Formula("15+1.5"))
        sheet.header_str, sheet.footer_str = b"&CAt 5 mm", b""

    (row,) = grids(xls(fill))[0].rows
    assert list(map(readings, row)) == [["BLE"], ["BLE"], ["5", ""], ["10³"], ["=", None]]
    assert (row[1].merged, row[1].place.label) == (True, 'sheet "Power", cell B1')
    assert [each.text for each in paragraphs(xls(fill))] == ["At 5 mm"]


@pytest.mark.parametrize("first_branch", ['<mc:Choice Requires="new">{}</mc:Choice>', '<mc:Choice Requires="new"/>'])
@pytest.mark.parametrize("element", [r'<xf numFmtId="164".*?/>', "<row .*?</row>", "<si>.*?</si>", "<t>.*?</t>"])
def test_whatever_is_stored_twice_is_read_once(element, first_branch):
    def fill(sheet, book):
        sheet.write_row(0, 0, ["WLAN", 2, "BLE"], book.add_format({"num_format": '0" W"'}))

    def twice(found):
        branches = f"{first_branch.format(found[0])}<mc:Fallback>{found[0]}</mc:Fallback>"
        return f'<mc:AlternateContent xmlns:mc="urn:mc">{branches}</mc:AlternateContent>'

    parts = {name: re.sub(element, twice, each.decode()) for name, each in unzipped(xlsx(fill)).items()}
    assert "AlternateContent" in "".join(parts.values())
    assert outline(zipped(parts)) == [[["WLAN", "2 W", "BLE"]]]


def test_a_picture_puts_the_figures_under_it_in_doubt_and_a_chart_is_unread():
    def fill(sheet, book):
        Image.new("RGB", (64, 20)).save(picture := io.BytesIO(), "PNG")
        sheet.write_row(0, 0, [1, 2, 3])
        sheet.insert_image(0, 1, "a.png", {"image_data": picture})
        (chart := book.add_chart({"type": "line"})).add_series({"values": "=Power!A1:C1"})
        sheet.insert_chart(5, 0, chart)

    found = read(xlsx(fill))
    assert list(map(readings, found.blocks[0].rows[0])) == [["1"], ["2", None], ["3"]]
    assert {each.place.label for each in found.unread} == {'sheet "Power", cell B1', 'sheet "Power", cell A6'}
