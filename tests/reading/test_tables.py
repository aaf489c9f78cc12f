"""Tables in every form. Expected figures are worked out here, from P / d * sqrt(f)."""

import datetime
import math

import docx
import openpyxl
import pytest
from helpers import RULESETS, V06, run
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from reading_helpers import BODY, BOTH, HEAD, SENSOR, figure, figures, read, refusal, saved, tabbed, workbook

import rfexempt


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ["\t", ",", ";", " | ", "   "])
def test_encodings_and_separators(encoding, separator):
    text = "Café report\r\n\r\n" + "".join(separator.join(row) + "\r\n" for row in [HEAD, *BODY])
    assert figures(text.encode(encoding)) == BOTH


@pytest.mark.parametrize(
    ("headers", "cells", "dbm"),
    [
        ("Power (dBm)", "8±1", 9),
        ("Power [dBm]", "−5 ± 1", -4),
        ("Power", "3 dBm +/- 3dB", 6),
        ("Power (dBm)", "3 (±1)", 4),
        ("Power (dBm)", "4 +1/-2", 5),
        ("Power (dBm)", "2 mW", 3.0103),
        ("Power (㎽)", "2", 3.0103),
        ("Power ㏈m", "4,37", 4.37),
        ("power_dbm", "4", 4),
        ("Tune-up (dBm)", "8±1 (9)", 9),
        ("Tune-up range (dBm)", "2 ~ 4", 4),
        ("Power", "3.2 dBm (2.09 mW)", 3.2),
        ("Power dBm (mW)", "3.2 (2.09)", 3.2),
        ("Power dBm/mW", "6.02/4.00", 6.02),
        ("Power (dBm)|Tune-up (dB)", "3±1|2", 5),
        ("Power (dBm)|Tune-up margin (dB)", "3|2", 5),
        ("Power (dBm)|Upper margin (dB)", "3|2", 5),
        ("Max allowed power (dBm)|Measured (dBm)", "6|3", 6),
        ("Power (dBm)|Tolerance", "4|+/- 3dB", 7),
        ("Power (dBm)|Tolerance (dB)|Max power (mW)", "4|1|3.16", 5),
        ("Max power (dBm)|Max power (mW)|Tune-up (dB)", "4|2.51|1", 5),
        ("Power (dBm)|Tune-up (dB)|Max tune-up power (dBm)", "4|1|5", 5),
        ("Tune-up power (dBm)|Tolerance (dB)", "4|1", 5),
        ("Tune-up power (dBm)|Tune-up power (mW)|Tolerance (dB)", "4|2.51|1", 5),
        ("Power including tune-up (dBm)|Tolerance (dB)", "4|1", 4),
        ("Measured (dBm)|Target (dBm)|Tolerance (dB)", "4.6|4|1", 5),
        ("Measured (dBm)|Tune-up (dBm)", "6|4±1", 6),
        ("Power (dBm)|Tune-up tolerance (dBm)", "6|1", 7),
        ("Power (dBm)|Tune-up tolerance (dBm)", "6|7", 7),
        ("Power (dBm)|Duty cycle", "10|10.00%", 0),
        ("Power (dBm)|Duty cycle (%)|Time-averaged power (mW)", "10|10|1.00", 0),
        ("Duty cycle (%)|Time-averaged power (mW)", "10|1.00", 0),
        ("Power (dBm)|Limit (mW)|Result (mW)", "4|9.6|3", 4),
        ("Power (dBm)|Power (mW)", "4.1|3", 4.771),
        ("Power (dBm)|Gain (dBi)|EIRP (dBm)", "4|2|9", 7),
        ("Reading (dBm)|Cable loss (dB)|Result (dBm)", "4|2|6", 6),
        ("Power (dBm)|Gain (dBi)|Result (dBm)", "4|2|6", 4),
        ("Measured (dBm)|Upper limit (dBm)", "4|6", 6),
        ("Measured (dBm)|Power used for threshold (dBm)", "4|6", 6),
        ("Power (dBm)|Power limit (dBm)", "4|30", 4),
        ("Power (dBm)|Exemption limit (dBm)", "4|4.4", 4),
        ("Power (dBm ±2 dB)", "4", 6),
        ("Max tune-up power (±2 dB) (dBm)", "4", 4),
        ("Power (dBm)", "4 (+2)", 6),
        ("Power (dBm)|Tolerance (dB)", "4|-1/+2", 6),
        ("Measured (dBm)|Tolerance (dB)|Max tune-up (dBm)", "4.5|1|5", 5),
        ("Measured (dBm)|Tune-up power (dBm)|Tolerance (dB)", "4.2|4.5|1", 5.5),
        ("Reading (dBm)|Offset (dB)|Level (dBm)", "4|1|5", 5),
        ("Power (dBm)", "4.5*", 4.5),
        ("Power (dBm)", "4¹", 4),
        ("Power (dBm)", "4.5 (Note 1)", 4.5),
        ("Mode|Chain 0 (dBm)|Chain 1 (dBm)", "HT20 MIMO|4|4", 7.0103),
        ("Mode|Ant A (dBm)|Ant B (dBm)|Total (dBm)", "HT20 MIMO|4|4|7.01", 7.01),
        ("E (dBuV/m)|Distance (m)", "95.2|3", 0),
        ("Target power w/tolerance (dBm)", "3.5 ± 0.5", 4),
        ("Power (m W)", "2", 3.0103),
        ("Tune-up (dBm)", "3土1", 4),
        ("Tune-up (dBm)", "3+1", 4),
        ("Power (dBm)|Gain (dBi)|PG (dBm)|ERP20cm (mW)|λ/2π (mm)|√f (GHz)|ERP/ERPth", "4|2|6|3060|19.9|1.55|0.1", 4),
        ("Field strength (dBµV/m @ 3 m)", "95.2", 0),
        ("E (dBuV/m)|Test distance (m)", "95.2|3", 0),
    ],
)
def test_the_power_of_a_row(headers, cells, dbm):
    assert figures(tabbed(f"Freq. (MHz)|{headers}|mm\n2402|{cells}|<5\n")) == [figure(dbm)]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Frequency (MHz)", "2402 ~ 2480"),
        ("Band", "2402 to 2480 MHz"),
        ("f ㎒", "2 480"),
        ("Frequency (Ghz)", "2.48"),
        ("Frequency (GHz)", "2480 MHz"),
        ("Frequency (MHz)", "2402/2440/2480"),
        ("Channel", "CH 39 2480MHz"),
        ("Frequency (MHz)", "2480 (CH39)"),
        ("Channel/Frequency (MHz)", "39/2480"),
        ("Channel", "Highest (2480MHz)"),
        ("Frequency (MHz)", "TX: 2402-2480"),
        ("F low (MHz)|F high (MHz)", "2402|2480"),
    ],
)
def test_the_frequency_of_a_row(header, cell):
    assert figures(tabbed(f"{header}|Power (dBm)|Distance ㎜\n{cell}|4|5\n")) == [figure(4, 2480)]


@pytest.mark.parametrize(
    "text",
    [
        "Mode|Frequency|Power|Distance\n|(MHz)|(dBm)|(mm)\nBLE|2402|4.5|5\nWi-Fi|2437|-1.5|10",
        "Mode|Frequency|Power|Distance\n|MHz|dBm|mm\n\nBLE|2402|4.5|5\n|||\nWi-Fi|2437|-1.5|10\nNote: measured|see 3",
        'Mode|"Frequency\n(MHz)"|"Power\n(dBm)"|Distance (mm)\nBLE|2402|4.5|5\nWi-Fi|2437|-1.5|10',
        "|Frequency (MHz)|Power (dBm)|Distance (mm)\n802.11b|2402|4.5|5\n2.4G|2437|-1.5|10",
        "Mode|BLE|Wi-Fi\nFrequency (MHz)|2402|2437\nPower (dBm)|4.5|-1.5\nDistance (mm)|5|10",
        "Item|Unit|BLE|Wi-Fi\nFrequency|MHz|2402|2437\nPower|dBm|4.5|-1.5\nDistance|mm|5|10",
        "Frequency|2402 MHz|2437 MHz\nPower|4.5 dBm|-1.5 dBm\nDistance|5 mm|1 cm",
        "A\nMHz|dBm|mm\n2402|4.5|5\nB\ncm|GHz|dBm\n1|2.437|-1.5",
        "MHz|5|10|mm\n150|39|77|mW\n300|27|55|\n\nMHz|dBm|mm\n2402|4.5|5\nMHz|dBm|mm\n2437|-1.5|10",
        "MHz|dBm|mm\n2402|4.5|5\n2437|-1.5|10\n\nMHz|5|10|mm\n150|39|77|mW\n300|27|55|",
        "Frequency (MHz)|Distance (mm)|Threshold (mW)\n150|5|39\n\nMHz|dBm|mm\n2402|4.5|5\n2437|-1.5|10",
        "Product|Sensor\nModel|100\nMode|MHz|dBm|mm\nBLE|2402|4.5|5\nWi-Fi|2437|-1.5|10",
        "Mode|MHz|dBm|mm\nLow band|||\nBLE|2402|4.5|5\nHigh band|||\nWi-Fi|2437|-1.5|10",
        "Mode|MHz|Tune-up power||mm\n||dBm|mW|\nBLE|2402|4.5|2.82|5\nWi-Fi|2437|-1.5|0.71|10",
        "Mode|Band|MHz|dBm|mm\nLow power|2.4 GHz|2402|4.5|5\nWi-Fi 2.4 GHz|2.4 GHz|2437|-1.5|10",
        "Mode|Frequency\n(MHz)|Power\n(dBm)|Distance\n(mm)\nBLE|2402|4.5|5\nWi-Fi|2437|-1.5|10",
        "Mode|Frequency (MHz)|Gain|Max power|Distance (mm)\n||dBi|numeric|dBm|mW|\n"
        "BLE|2402|0|1|4.5|2.82|5\nWi-Fi|2437|0|1|-1.5|0.71|10",
        "Mode|MHz|dBm|Tolerance (dB)|mm\nBLE|2402|3.5|1|5\n|2437|-2.5||10",
        "Mode|MHz|dBm|mm|Ratio\nBLE|2402|4.5|5|0.29\nWi-Fi|2437|-1.5|10|0.04\nTotal||||0.33",
        "Frequency (MHz)|E (V/m)|S (mW/cm2)\n0.3-3|614|100\n3-30|1842/f|900/f2\n\nMHz|dBm|mm\n2402|4.5|5\n2437|-1.5|10",
        "sep=;\nMode;MHz;dBm;mm\nBLE;2402;4,5;5\nWi-Fi;2437;-1,5;10",
    ],
)
def test_layouts(text):
    assert figures(tabbed(text)) == BOTH


def test_markdown():
    text = "## Radio\n\n| Mode | **MHz** | Power<br>(dBm) | mm |\n|:--|--:|--|--|\n| a\\|b | 2402 | 4.5 | &lt;5 |\n"
    (found,) = read(text)["transmitters"]
    assert (found["name"], found["unrounded"]) == ("a|b", figure(4.5))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("MHz|dBm|mm\n2,402|4|5", '-:2, column 1: under "MHz": "2,402" could be 2402 or 2.402'),
        ("GHz|dBm|mm\n2402|4|5", '"2402 GHz" is out of bounds'),
        ("MHz|Power (MW)|mm\n2402|4|5", "not a unit of power"),
        ("MHz|dBm|mm\n2402|4|5\n2480|TBD|5", '"TBD" is not a number'),
        ("Mode|MHz|dBm|mm\nWi-Fi|TBD|TBD|TBD\nB|2402|4|5", "-:2"),
        ("%PDF-1.7", "damaged"),
        ("MHz|dBm|mm\n2402|4|5\n2480||5", "needs one of power"),
        ("Mode|MHz|dBm|mm\nA|2402|4|5\n\nWi-Fi mode|TBD|TBD|TBD\nB|2402|4|5", "-:4"),
        ("Mode|MHz|dBm|mm\nA|2402|4|5\nB|||5", 'lacks "frequency"'),
        ("Mode|MHz|dBm|mm|Limit\nA|2402|4|5|3\n2480|4|5|3", "the row has 4 cells, and the header 5"),
        ("MHz,dBm,mm\n2402,4,5,5", "the row has 4 cells, and the header 3"),
        ("MHz|dBm|mm\n2402|4|5\n2480 30 5", "looks like a row"),
        ("MHz|5|10|mm\n150|39|77|mW\n300|27|55|", "only thresholds"),
        ("", "holds no transmitter table"),
        ("MHz|dBuV/m|Distance (m)\n2402|110|3", 'lacks "distance"'),
        ("MHz|dBm|Test distance (m)\n2402|11|3", 'lacks "distance"'),
        ("MHz|Power (dBm)|Spread (dB)|mm\n2402|8|2|5", "might have to be added"),
        ("MHz|dBm|Spread (dB)|mm\n2402|9|0~2|5", "might have to be added"),
        ("MHz|dBm|mm\n" + "2402|TBD|5\n" * 50, "and the same holds in 49 more rows"),
        ("MHz|dBm|Spread (dB)|mm\n2402|3|0|5\n2480|9|about 2|5", '"about 2" under "Spread (dB)" might have'),
        ("Mode|MHz|dBm|mm|Ratio\nBLE|2402|3|5|0.2\n11n MIMO||||0.9", '"11n MIMO" lacks "frequency"'),
        ("Mode|MHz|dBm|mm\nA|2402|4|5\n11b 2437|17|5", "the row has 3 cells"),
        ('MHz|dBm|mm\n2402|4|"5\n100"', "on several lines"),
        ("MHz|mW|mm\n2402|10²|5", "is not a number"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(text, cause):
    assert cause in refusal(tabbed(text))


def test_a_disagreement_is_a_warning_and_the_higher_power_decides():
    data = read(tabbed("MHz|Power (dBm)|Power (mW)|mm\n2402|3|4.00|5"))
    assert data["transmitters"][0]["unrounded"] == figure(6.0206)
    assert "disagrees" in data["warnings"][0]


def test_a_maximum_that_is_less_than_the_target_and_tolerance_is_a_warning():
    text = "MHz|Power (dBm)|Tolerance (dB)|Max tune-up (dBm)|mm\n2402|4|1|4.5|5"
    assert figures(tabbed(text)) == [figure(5)]
    assert '"Power (dBm)" plus 1 dB. The higher' in read(tabbed(text))["warnings"][0]


@pytest.mark.parametrize(
    "text",
    [
        "MHz|dBm|mm|Remark\n2402|4|5|Tune-up: 3±1 dBm",
        "MHz|dBm|mm\n2402|4|5\nNote: the power includes a tune-up tolerance of ±2 dB.",
        "MHz|Power (dBm)|Tolerance (dB)|Max tune-up (dBm)|mm\n2402|2.3|1|4|5",
        "MHz|dBm|mm\n2402|4|5\n\nRev|Date|Description\n00|2024-01-05|First issue",
    ],
)
def test_what_is_in_order_gives_no_warning(text):
    assert read(tabbed(text))["warnings"] == []


@pytest.mark.parametrize(
    ("headers", "cells", "dbi"),
    [
        ("Gain (dBi)|Array gain (dB)", "6|3", 9),
        ("Gain (dBi)|Beamforming gain (dB)|Directional gain (dBi)", "6|3|9", 9),
        ("Ant 1 gain (dBi)|Ant 2 gain (dBi)", "2|3", 3),
        ("Gain", "3 dBi (2.00)", 3),
        ("Gain log|Gain linear", "3|2.00", 3),
        ("Gain (dBi)|Gain (numeric)", "3|4", 6.0206),
    ],
)
def test_the_gain_of_a_row(headers, cells, dbi):
    density = 10 ** ((20 + dbi) / 10) / (4 * math.pi * 400)
    assert figures(tabbed(f"MHz|dBm|{headers}|cm\n2402|20|{cells}|20")) == [pytest.approx(density, rel=1e-4)]


def test_a_doubt_is_settled_by_naming_the_column():
    text = "MHz,Power (dBm),Spread (dB),mm\n2402,4,2,5"
    assert figures(text, "--column", "Spread (dB)=tune_up") == [figure(6)]
    assert figures(text, "--column", "Spread (dB)=ignored") == [figure(4)]
    text = "MHz,dBm,mm\n2402,4,5\n\nMode,Ch. 1,Ch. 6\n11b,17,17"
    assert figures(text, "--column", "Ch. 1=ignored") == [figure(4)]


def test_xlsx_formats_and_a_table_that_goes_on_on_the_next_sheet():
    marked = CellRichText(
        TextBlock(InlineFont(strike=True), "2"), "5", TextBlock(InlineFont(vertAlign="superscript"), "1")
    )
    book = workbook(["Mode", "Frequency", "Power (dBm)", "Tolerance", "mm"], ["BLE", 2402, 3.5, 1, marked])
    book.active["B2"].number_format, book.active["D2"].number_format = r"0\ \M\H\z", '"±"0.0" dB"'
    book.create_sheet("More").append(["Wi-Fi", "2437 MHz", -2.5, "±1 dB", 10])
    assert figures(saved(book)) == BOTH


@pytest.mark.parametrize("mark", ["strike", "hidden", "style"])
def test_docx_text_that_is_no_part_of_the_figure(mark):
    document = docx.Document()
    table = document.add_table(2, 4)
    for cell, text in zip([*table.row_cells(0), *table.row_cells(1)], [*HEAD, *BODY[0]], strict=True):
        cell.text = text
    extra = table.cell(1, 3).paragraphs[0].add_run("1")
    if mark == "style":
        extra.style = document.styles.add_style("Mark", docx.enum.style.WD_STYLE_TYPE.CHARACTER)
        extra.style.font.superscript = True
    else:
        setattr(extra.font, mark, True)
    document.add_paragraph("The tolerance is ±1 dB.")
    assert figures(saved(document)) == [figure(5.5)]


def test_set_supplies_what_is_lacking_and_never_adds_tune_up_twice():
    options = ("--set", "distance=5 mm", "--set", "tune_up=1 dB")
    assert figures("MHz,Power (dBm)\n2402,4", *options) == [figure(5)]
    assert figures("MHz,Max tune-up power (dBm)\n2402,4", *options) == [figure(4)]


def test_column_settles_a_column_and_readings_are_reported():
    text = "MHz,Level,mm,Tester\n2402,4,5,Q"
    data = read(text, "--column", "level=power dBm")
    assert data["transmitters"][0]["unrounded"] == figure(4)
    assert [each["role"] for each in data["columns"]] == ["frequency", "power", "distance", "ignored"]
    assert 'did you mean "Level"' in refusal(text, "--column", "Levl=power")
    assert 'did you mean "power"' in refusal(text, "--column", "Level=powr")


@pytest.mark.parametrize("command", ["evaluate", "explain", "headroom", "import"])
def test_commands_say_how_columns_were_read(command):
    assert "power in dBm, decides" in run(command, SENSOR, "--rules", V06).output


def test_names_are_made_unique_by_title_then_frequency():
    text = "BLE\nMode|MHz|dBm|mm\nGFSK|2402|1|5\n\nEDR\nMode|MHz|dBm|mm\nGFSK|2402|1|5\n|2480|1|5"
    names = [each["name"] for each in read(tabbed(text))["transmitters"]]
    assert names == ["BLE GFSK", "EDR GFSK 2402 MHz", "EDR GFSK 2480 MHz"]


def test_simultaneous_names_the_groups():
    text = SENSOR.read_bytes()
    assert read(text, "--simultaneous", "none")["simultaneous"] == []
    assert read(text, "--simultaneous", "BLE 1M + Wire")["simultaneous"][0]["members"] == ["Chip", "Wire"]
    assert 'unknown antenna "Wir"' in refusal(text, "--simultaneous", "Chip,Wir")


def test_staff_extend_the_vocabulary_without_changing_a_hash(tmp_path):
    (tmp_path / "vocabulary.yaml").write_text("columns:\n  - {role: gain, words: [gewinn]}\n")
    data = read("MHz,dBm,cm,Gewinn (dB)\n2402,20,20,3", "--rules-dir", tmp_path)
    assert data["transmitters"][0]["unrounded"] == pytest.approx(10**2.3 / (4 * math.pi * 400))
    assert data["ruleset"]["sha256"] == RULESETS[V06].sha256


def test_xlsx_with_sheets_merged_cells_and_percentages():
    book = workbook(["Report"], [], [*HEAD, "Duty cycle"], ["BLE", 2402, 14.5, 5, 0.1], [None, 2480, 4, None, 1])
    for span in ("A1:E1", "A4:A5", "D4:D5"):
        book.active.merge_cells(span)
    book.active["E4"].number_format = book.active["E5"].number_format = "0.00%"
    second = book.create_sheet("WLAN")
    for row in (HEAD, BODY[1]):
        second.append([None, *row])
    assert figures(saved(book)) == [figure(4.5), figure(4, 2480), BOTH[1]]


@pytest.mark.parametrize(
    ("value", "cause"),
    [("=1+2", "no stored value"), ("#REF!", "error #REF!"), (datetime.date(2020, 8, 1), "is a date")],
)
def test_xlsx_cells_without_a_figure_are_refused(value, cause):
    message = refusal(saved(workbook(HEAD, ["BLE", 2402, value, 5])))
    assert "cell C2" in message
    assert cause in message


def test_docx_with_merged_cells_and_a_footnote_mark():
    document = docx.Document()
    document.add_paragraph("Bluetooth")
    rows = [
        ["MHz", "Tune-up power", "", "mm"],
        ["", "dBm", "mW", ""],
        ["2402", "4.5", "2.82", "5"],
        ["2480", "4", "2.51", ""],
    ]
    table = document.add_table(4, 4)
    for first, last in (((0, 1), (0, 2)), ((2, 3), (3, 3)), ((0, 0), (1, 0))):
        table.cell(*first).merge(table.cell(*last))
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            if text:
                table.cell(r, c).text = text
    assert figures(saved(document)) == [figure(4.5), figure(4, 2480)]
    table.cell(2, 3).paragraphs[0].add_run("1").font.superscript = True
    assert figures(saved(document)) == [figure(4.5), figure(4, 2480)]
    assert [each["text"] for each in read(saved(document))["reading"]["unread"]] == ["mm: 5¹"]


def test_a_damaged_workbook_is_refused():
    assert "-:" in refusal(saved(workbook(HEAD))[:300])


def test_import_gives_a_device_file_with_the_same_verdicts(tmp_path):
    output = tmp_path / "device.yaml"
    assert run("import", SENSOR, "--rules", V06, "--output", output).exit_code == 0
    direct, imported = (rfexempt.evaluate(rfexempt.load_device(path), RULESETS[V06]) for path in (SENSOR, output))
    assert direct.transmitters[0].unrounded == figure(4)
    assert [(v.name, v.unrounded) for v in direct.verdicts] == [(v.name, v.unrounded) for v in imported.verdicts]
    assert run("import", output, "--output", output).exit_code == 2


def test_the_template_reads_back_and_is_not_overwritten(tmp_path):
    path = tmp_path / "blank.xlsx"
    assert run("template", path, "--rules", V06).exit_code == 0
    book = openpyxl.load_workbook(path)
    row = {"Name": "BLE", "Frequency (MHz)": "2402", "Power (dBm)": 4, "Distance (mm)": 5, "Tune up (dB)": 1}
    for cell in book.active[1]:
        book.active.cell(2, cell.column, (row | {"Exposure": "extremity"}).get(cell.value))
    data = read(saved(book))
    assert (data["transmitters"][0]["unrounded"], data["transmitters"][0]["limit"]) == (figure(5), 7.5)
    assert [each["role"] for each in data["columns"]] == ["name", "antenna", *RULESETS[V06].transmitter.inputs]
    assert run("template", path, "--rules", V06).exit_code == 2


def test_a_file_of_another_code_page_is_recognised():
    data = "MHz,dBm,mm\n2402,3±1,5".encode("gbk")
    assert figures(data) == figures(data, "--encoding", "gbk") == [figure(4)]


def test_a_column_of_words_is_no_power_whatever_its_header():
    assert figures(tabbed("Mode|MHz|Power State|Power (dBm)|mm\nBLE|2402|Full|4|5")) == [figure(4)]


@pytest.mark.parametrize("table", ["Mode|MHz|Power (dBm)|Limit (dBm)\nBLE|2402|4|30", "Item|Model\nCable|C-1"])
def test_a_report_with_no_exposure_calculation_is_told_so_in_a_few_lines(table):
    message = refusal(tabbed("".join(f"Test {n}\nIt was run as usual.\n\n{table}\n\n" for n in range(30))))
    assert "holds no RF exposure calculation" in message and len(message.splitlines()) == 2


@pytest.mark.parametrize(
    ("header", "cell", "percent"),
    [("Duty cycle", "1 ms / 8 ms", 12.5), ("Duty cycle (%)", "40 % × 50 %", 20), ("Duty", "1:4", 25)],
)
def test_a_duty_cycle_may_be_written_out(header, cell, percent):
    data = read(tabbed(f"MHz|Burst power (dBm)|{header}|mm\n2402|10|{cell}|5"))
    assert data["transmitters"][0]["unrounded"] == figure(10 + 10 * math.log10(percent / 100))
    assert data["provisional"] == []
