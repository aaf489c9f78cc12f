import io
import random

import pytest

from rfexempt import InputError
from rfexempt.documents.formats import open_document
from rfexempt.documents.model import Grid
from rfexempt.documents.plain_text import delimited
from rfexempt.documents.plain_text import reader as text
from rfexempt.documents.plain_text.reader import text_document
from rfexempt.support.errors import Source

HEAD = ["Mode", "Frequency (MHz)", "Power (dBm)", "Distance (mm)"]
TABLE = [HEAD, ["BLE 1M", "2402", "4.5", "5"], ["802.11b", "2437", "-1.5", "10"]]


def blocks(typed):
    return text_document(typed if isinstance(typed, bytes) else typed.encode(), "t.txt").blocks


def read(typed):
    return [[[c.text for c in row] for row in b.rows] if isinstance(b, Grid) else b.text for b in blocks(typed)]


def lines(rows, separator):
    return "".join(separator.join(row) + "\n" for row in rows)


@pytest.mark.parametrize("separator", ["\t", ",", ", ", ";", "; ", " | ", "|", "  ", "    "])
def test_any_separator_gives_the_same_table_and_leaves_the_prose(separator):
    before, after = "The tag is worn, carried, or held in the hand.", "Antenna gain: 2,5 dBi"
    assert read(f"{before}\n{lines(TABLE, separator)}{after}\n") == [before, TABLE, after]


def test_tables_of_one_file_may_differ_in_their_separator():
    typed = "\n".join(lines(TABLE, separator) for separator in ["\t", ",", " | ", ";", "   "])
    assert read(typed) == [TABLE] * 5


@pytest.mark.parametrize("separator", [";", "\t", "   "])
def test_decimal_commas_part_no_cells(separator):
    rows = [HEAD, ["BLE", "2402,5", "4,5", "5,0"], ["Wi-Fi", "2437,5", "-1,5", "10,0"]]
    assert read(lines(rows, separator)) == [rows]


def test_the_sep_line_names_the_separator_and_is_no_row():
    assert read("sep=:\n" + lines(TABLE, ":")) == [TABLE]


def test_cells_are_kept_as_typed_with_their_places():
    (grid,) = blocks('Title,,\n,,\nMode,"Power\n(dBm)",mm\nLow band\n"a, b",,5\nc,4\n')
    assert [[c.text for c in row] for row in grid.rows] == [
        ["Title", "", ""],
        ["", "", ""],
        ["Mode", "Power\n(dBm)", "mm"],
        ["Low band"],
        ["a, b", "", "5"],
        ["c", "4"],
    ]
    assert (str(grid.rows[4][2].place), grid.rows[4][2].place.excerpt) == ("t.txt:6, column 3", '"a, b",,5')


def test_a_quoted_cell_may_hold_commas_and_blank_lines():
    remark = "Measured at the port,\n\nwith a fresh battery, on channels 1, 6, 11"
    assert read(f'Mode,dBm,Remark\nBLE,4,"{remark}"\nWi-Fi,9,\n')[0][1:] == [["BLE", "4", remark], ["Wi-Fi", "9", ""]]


def test_a_blank_line_ends_a_grid():
    assert read("a\t1\n\nb\t2\n") == [[["a", "1"]], [["b", "2"]]]


def test_two_stray_quotation_marks_swallow_no_row():
    (grid,) = blocks('Mode,MHz,dBm\n"A,2402,4\nB,2437,20\nC 5",2480,3\n')
    assert [row[2].text for row in grid.rows] == ["dBm", "4", "20", "3"]
    assert [bool(row[0].doubt) for row in grid.rows] == [False, True, False, False]


def test_a_stream_has_a_fault_for_each_bad_row():
    typed = f'a,1\n"b,2\nc,3\n"d\ne",4\n{"x" * delimited.LONGEST_LINE}\nf,5\n'
    rows = [(n, getattr(row, "message", row)) for n, row in delimited.split_rows(io.StringIO(typed), Source("t"), ",")]
    assert rows[:4] == [(1, ["a", "1"]), (2, "a quotation mark is not closed"), (3, ["c", "3"]), (4, ["d\ne", "4"])]
    assert [(n, "longer than the limit" in message) for n, message in rows[4:]] == [(6, True)]


def test_wrapped_sentences_are_rejoined_and_labelled_lines_are_not():
    sentence = ["The device is held against the body, and so its distance is taken to be", "5 mm in all of its modes."]
    labelled = ["Antenna gain: 2 dBi", "Tolerance: 1 dB", "P = 4 dBm"]
    assert read("\n".join(sentence + labelled)) == [" ".join(sentence), *labelled]


def test_lists_and_double_spaces_make_no_table():
    typed = "1.\tThe gain is declared.\n\uf0b7\tIt is 2\uf0b11 dBi.\nIt is worn.  So the distance is 5 mm.\n"
    assert read(typed) == ["1. The gain is declared.", "• It is 2±1 dBi.", "It is worn. So the distance is 5 mm."]


def test_markdown():
    heading, grid = blocks(
        "## Radio\n\n| **Mode** | Power<br>(dBm) | S (mW/cm<sup>2</sup>) |\n|:--|--:|--|\n"
        "| a\\|b | $3 \\pm 1$ | 10<sup>3</sup> |\n| LE_2M_x | ~~5~~ 8 | ~~0.1~~ |\n| *c* | 4.5* | &lt;5 |\n"
    )
    assert (heading.text, heading.heading) == ("Radio", True)
    assert [[c.text for c in row] for row in grid.rows] == [
        ["Mode", "Power\n(dBm)", "S (mW/cm²)"],
        ["a|b", "3 ± 1", "10³"],
        ["LE_2M_x", "8", "0.1"],
        ["c", "4.5*", "<5"],
    ]
    assert [c.doubt and c.doubt.readings for c in grid.rows[2]] == [None, None, ("",)]


@pytest.mark.parametrize("align", [str.ljust, str.rjust, str.center])
def test_aligned_columns_keep_empty_cells_and_two_line_headings(align):
    rng = random.Random(7)
    for _ in range(30):
        rows = [["Mode", "Frequency", "Max power", "Gain", "Distance"], ["", "(MHz)", "(dBm)", "", "(mm)"]]
        rows += [["BLE 1M", *(rng.choice(["2402", "-1.5", "8 ± 1", "5"]) for _ in range(4))] for _ in range(3)]
        rows[rng.choice([2, 3, 4])][rng.randrange(5)] = ""
        width, gap = rng.randint(9, 14), rng.choice(["\n", "\n\n"])
        assert read(gap.join("  ".join(align(cell, width) for cell in row) for row in rows)) == [rows]


def test_headings_set_left_over_figures_set_right():
    typed = "Mode      MHz            dBm          mm\nBLE            2402          4.5         5\n"
    assert read(typed) == [[["Mode", "MHz", "dBm", "mm"], ["BLE", "2402", "4.5", "5"]]]


def test_a_heading_centred_over_two_columns_is_merged():
    (grid,) = blocks("Mode       Max power       mm\n         dBm       mW\nBLE      4.5      2.82     5\n")
    assert [(c.text, c.merged) for c in grid.rows[0][1:3]] == [("Max power", False), ("Max power", True)]


def test_wide_characters_take_two_columns():
    typed = (
        "工作模式名称    频率    增益    功率\n蓝牙低功耗模    2402            4.5\nBLE             2480    2       3\n"
    )
    assert read(typed)[0][1] == ["蓝牙低功耗模", "2402", "", "4.5"]


def test_rows_with_single_spaces_stay_lines_of_their_own():
    typed = [
        "Mode Frequency (MHz) Max power (dBm) Distance (mm) Result Limit",
        "nRF 2402 -0.5 5 0.4 3.0",
        "π/4 2441 0±1 5 Pass",
    ]
    assert read("\n".join(typed)) == typed


def test_a_line_with_commas_is_a_row_only_among_rows():
    rows = [["Frequency (MHz)", "≤5 mm", "10 mm", "15 mm"], ["300", "39.5", "65", "88"], ["450", "22", "44", "67"]]
    address = "Lab Co., Ltd. Tel: 0755-2300 0000"
    assert read(f"{address}\n\n{lines(rows, ', ')}") == [address, rows]


def test_a_web_page():
    heading, caption, grid = blocks(
        "<html><style>\n.xl1 {text-decoration: line-through}</style><script>9</script><h2>Radio</h2>"
        "<table><caption>Results</caption><tr><th rowspan=2>Mode<th colspan=2>Power<tr><th>dBm<th>mW/cm<sup>2</sup>"
        "<tr><td><input type=checkbox checked> A&amp;B<td class=xl1>4<td><s>1</s>\n 2</table>"
    )
    assert (heading.text, heading.heading, caption.text) == ("Radio", True, "Results")
    assert [[c.text for c in row] for row in grid.rows] == [
        ["Mode", "Power", "Power"],
        ["Mode", "dBm", "mW/cm²"],
        ["☒ A&B", "4", "2"],
    ]
    assert (grid.rows[0][2].merged, grid.rows[1][0].continued, grid.rows[2][1].doubt.readings) == (True, True, ("",))


def test_a_figure_that_another_code_page_would_change_is_in_doubt():
    (grid,) = blocks("ﾓｰﾄﾞ,dBm\nBLE,3±1\n".encode("cp932"))
    assert (grid.rows[1][1].text, grid.rows[1][0].doubt) == ("3±1", None)
    assert "--encoding cp932" in grid.rows[1][1].doubt.hint


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("a,1\n" * 6, "t.txt:6: takes the file past the limit of 10 cells"),
        ("a\n" + "x" * delimited.LONGEST_LINE, "t.txt:2: a line is longer than the limit"),
        ("<html>" + "<div>" * 300, "nested deeper than the limit"),
    ],
    ids=["cells", "line", "depth"],
)
def test_limits(monkeypatch, typed, cause):
    monkeypatch.setattr(text, "MOST_CELLS", 10)
    with pytest.raises(InputError, match=cause):
        blocks(typed)


@pytest.mark.parametrize(
    ("typed", "seen", "other"),
    [("Po\xadwer", "Power", None), ("2\xad.5 d\xadBm", "2.5 dBm", None), ("2\xad3", "23", "2-3"), ("\xad3", "3", "-3")],
)
@pytest.mark.parametrize("form", ["a,b\n1,{}\n", "<table><tr><td>a<td>b<tr><td>1<td>{}</table>"])
def test_a_soft_hyphen_is_left_out_and_may_be_a_dash_before_a_digit(form, typed, seen, other):
    cell = text_document(form.format(typed).encode(), "t").blocks[0].rows[1][1]
    assert (cell.text, cell.doubt and cell.doubt.readings[0]) == (seen, other)


@pytest.mark.parametrize(
    ("content", "kind"),
    [("![Results](a.png)", "picture"), ("<html><img src=a.png>", "picture"), ("<html><iframe src=a>", "object")],
)
def test_what_a_text_shows_from_another_file_is_unread(content, kind):
    assert [each.kind for each in text_document(content.encode(), "t").unread] == [kind]


@pytest.mark.parametrize(
    ("start", "named"),
    [
        (b"{\\rtf1\\ansi Power 20 dBm}", "Rich Text Format"),
        (b'\xef\xbb\xbf<?xml version="1.0"?>\n<office:document xmlns:office="urn:x">', "flat OpenDocument"),
        (b'<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook>', "XML Spreadsheet"),
        (b"\x89PNG\r\n\x1a\n\0\0", "is a picture"),
    ],
)
def test_a_format_that_is_not_read_is_named(start, named):
    with pytest.raises(InputError, match=named):
        open_document(start, "report.doc")
