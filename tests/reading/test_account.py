"""Every passage is used, checked or unread, and anything unread makes a verdict provisional until it is reviewed."""

import hashlib
import json
import random

import openpyxl
import pytest
from helpers import RULESETS, V06, run
from reading_helpers import SENSOR, evaluate, figure, read, saved, tabbed, workbook

import rfexempt

CLEAN = [
    "Mode|Antenna|Frequency (MHz)|Max. tune-up power (dBm)|Antenna gain (dBi)|Distance (mm)|Remark\n"
    "BLE 1M|Main|2402|4|2|5|\nKey fob|Aux|915|2±1|0|10|",
    "RF exposure evaluation\nFCC ID: 2ABCD-T1\n\nWi-Fi\nMode|Channel|Frequency (MHz)|Power (dBm)|Result|Limit|Verdict\n"
    "802.11n HT20|6|2437|4|0.78|3.0|Pass\n\nThe minimum separation distance is 5 mm.",
    "Frequency|2402 MHz\nOutput power|4 dBm (2.51 mW)\nAntenna gain|2 dBi\nSeparation|at least 20 cm",
]
WORDS = [
    "booster",
    "fitted",
    "twice",
    "hotter",
    "shipping",
    "gaps",
    "ohne",
    "Verstärker",
    "功放",
    "never",
    "x2",
    "+6dB",
]
TABLE = "Mode|MHz|Power (dBm)|mm\nBLE|2402|4|5\n"


def unread(data, *options):
    return [each["text"] for each in read(data, *options)["reading"]["unread"]]


def as_workbook(text):
    return saved(workbook(*(line.split("\t") for line in text.split("\n"))))


@pytest.mark.parametrize("write", [str, as_workbook])
@pytest.mark.parametrize("text", CLEAN)
def test_a_clean_document_is_final(text, write):
    data = read(write(tabbed(text)), "--strict")
    assert (data["passed"], data["provisional"], data["reading"]["unread"]) == (True, [], [])


@pytest.mark.parametrize("write", [str, as_workbook])
@pytest.mark.parametrize("text", CLEAN)
def test_arbitrary_words_anywhere_never_give_a_final_pass(text, write):
    draw, rows = random.Random(text + write.__name__), [line.split("|") for line in text.split("\n")]
    places = [(r, c) for r, row in enumerate(rows) for c in range(len(row) + 1)]
    for r, c in places if write is str else draw.sample(places, 8):
        words, changed = " ".join(draw.sample(WORDS, draw.randint(1, 3))), [[*row, ""] for row in rows]
        if c == len(rows[r]) and draw.random() < 0.5:
            changed.insert(r + draw.randint(0, 1), [words])
        else:
            changed[r][c] = draw.choice(["{} {}", "{1} {0}", "{} ({})"]).format(changed[r][c], words).strip()
        document = "\n".join("\t".join(row[:-1] if not row[-1] else row) for row in changed)
        assert evaluate(write(document), "--strict").exit_code != 0, document


def test_the_name_of_a_sheet_is_accounted_for():
    book = workbook(*(line.split("|") for line in TABLE.splitlines()))
    book.active.title = "before the booster"
    assert unread(saved(book)) == ["before the booster"]


def test_a_review_ends_it_and_is_tied_to_the_document():
    text = tabbed(TABLE + "\nA booster is fitted.")
    data = read(text)
    assert data["provisional"] == [{"kind": "reading", "message": "1 passage was not read"}]
    assert data["reading"]["unread"] == [{"place": "-:4", "text": "A booster is fitted."}]
    assert evaluate(text, "--strict").exit_code == 2
    data = read(text, "--strict", "--reviewed-by", " RF  engineer")
    assert (data["provisional"], data["reading"]["reviewed_by"]) == ([], "RF engineer")
    assert data["reading"]["sha256"] == hashlib.sha256(text.encode()).hexdigest()
    assert "needs a name" in evaluate(text, "--reviewed-by", " ").stderr


def test_a_review_answers_no_question():
    assert evaluate(tabbed(TABLE + "\nA second radio sends 500 mW."), "--reviewed-by", "RF engineer").exit_code == 2


def test_the_list_is_short_and_most_telling_first():
    rules = "".join(f"Portable devices are defined as those of class {n}.\n" for n in range(20))
    rows = "".join(f"BLE|2402|4|5|{n}|\n" for n in range(40))
    text = f"{rules}\nMode|MHz|dBm|mm|Sample|Remark\n{rows}BLE|2480|4|5|7|booster fitted\n\nIt comes in two colours."
    remark, prose, column, regulator = unread(tabbed(text))
    assert (remark, prose) == ("booster fitted", "It comes in two colours.")
    assert column.startswith("Sample: 0; 1;") and regulator.count("Portable devices") == 20


@pytest.mark.parametrize(("radios", "count"), [("BLE and WLAN", 0), ("BLE, WLAN and LTE", 1), ("The antennas", 1)])
def test_a_sentence_that_names_a_group_is_read_if_each_of_its_radios_has_a_row(radios, count):
    assert len(unread(tabbed(f"{TABLE}WLAN|2437|2|5\n\n{radios} can transmit at the same time."))) == count


def test_a_table_with_no_known_power_is_unread():
    assert "Level: 30" in unread(tabbed(f"{TABLE}\nMHz|Level|mm\n2480|30|5"))


def test_a_column_that_the_user_sets_aside_is_read():
    text = tabbed("Mode|MHz|dBm|mm|Tester\nBLE|2402|4|5|Second shift")
    assert (unread(text), unread(text, "--column", "Tester=ignored")) == (["Second shift"], [])


def test_a_reading_is_proved_by_the_printed_result():
    proved = [read(tabbed(f"MHz|dBm|mm|Result\n2402|4|5|{x}"))["reading"] for x in ("0.78", "0.50")]
    assert [(each["proved"], len(each["unread"])) for each in proved] == [(True, 0), (False, 1)]


def test_an_import_keeps_its_source_and_stays_provisional_until_it_is_reviewed(tmp_path):
    (table := tmp_path / "plan.tsv").write_text(tabbed(TABLE + "\nA booster is fitted."))
    device = tmp_path / "device.yaml"

    def imported(*options):
        assert run("import", table, "--rules", V06, "--output", device, *options).exit_code == 0
        return run("evaluate", device, "--strict").exit_code

    assert imported() == 2
    assert run("evaluate", device, "--strict", "--reviewed-by", "RF engineer").exit_code == 0
    assert imported("--reviewed-by", "RF engineer") == 0
    source = rfexempt.load_device(device).source
    assert (source.name, source.sha256) == ("plan.tsv", hashlib.sha256(table.read_bytes()).hexdigest())


def test_a_program_can_name_the_reviewer(tmp_path):
    (table := tmp_path / "plan.tsv").write_text(tabbed(TABLE + "\nA booster is fitted."))
    devices = [rfexempt.load_device(table, reviewed_by=name) for name in (None, "RF engineer")]
    assert [len(rfexempt.evaluate(each, RULESETS[V06]).provisional) for each in devices] == [1, 0]
    assert not rfexempt.evaluate(rfexempt.load_device(SENSOR), RULESETS[V06]).provisional


def test_a_filled_in_template_is_final_whatever_its_names(tmp_path):
    run("template", path := tmp_path / "blank.xlsx", "--rules", V06)
    book = openpyxl.load_workbook(path)
    row = {"Name": "Left earbud, pairing", "Frequency (MHz)": "BLE", "Power (dBm)": 4, "Distance (mm)": 5}
    for cell in book.active[1]:
        book.active.cell(2, cell.column, (row | {"Exposure": "extremity", "Implant": "no"}).get(cell.value))
    data = read(saved(book))
    assert (data["provisional"], data["transmitters"][0]["unrounded"]) == ([], figure(4, 2480))


def test_a_reviewed_template_needs_no_review_until_something_differs(tmp_path):
    form = tabbed("Report No.: R-{}\nThe sample arrived in good order.\n\nMode|MHz|Level|mm\nBLE|2402|{}|5\n\n{}")
    (first := tmp_path / "first.txt").write_text(form.format(101, 4, ""))
    review = ("review", first, "--rules", V06, "--column", "Level=power dBm", "--save-template", tmp_path / "lab")
    assert "--reviewed-by" in run(*review).stderr
    assert "The sample arrived in good order." in run(*review, "--reviewed-by", "RF engineer").stdout
    folder = ("--rules-dir", tmp_path / "lab")
    data = read(form.format(102, 6, ""), *folder)
    assert (data["provisional"], data["transmitters"][0]["unrounded"]) == ([], figure(6))
    assert unread(form.format(103, 6, "A booster is fitted."), *folder) == ["A booster is fitted."]
    first.write_text(form.format(104, 4, "It was tested indoors.").replace("The sample arrived in good order.", ""))
    assert run(*review, "--reviewed-by", "RF engineer").exit_code == 0
    assert unread(form.format(105, 6, "It was tested indoors."), *folder) == []
    other_form = tabbed(f"The sample arrived in good order.\n\n{TABLE}")
    assert json.loads(evaluate(other_form, *folder).stdout)["provisional"]
