"""rfexempt batch, as a user runs it."""

import csv
import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import time

import openpyxl
import pytest
from helpers import D04, EXAMPLES, REFERENCE, RULESETS, V06, run

from rfexempt.batch import blocks, streaming, writers

HEADER = "Name,Frequency (MHz),Power (mW),Distance (mm)\n"
GOOD = "BLE,2402,2,5\n"


@pytest.fixture
def batch(tmp_path):
    def run_batch(text, *words, rules=V06, encoding="utf-8"):
        (tmp_path / "in.csv").write_bytes(text.encode(encoding))
        result = run("batch", tmp_path / "in.csv", "--rules", rules, "--output", tmp_path / "out.csv", *words)
        return result, rows_of(tmp_path / "out.csv")

    return run_batch


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def column(rows, name):
    return [row[name] for row in rows]


def test_verdicts_come_in_input_order_with_their_figures(batch):
    result, rows = batch(HEADER + GOOD + "Far,900,459,100\nBLE,2402,9.6,5\n")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "3 rows" in result.stderr and "1 passed, 2 did not, 0 errors" in result.stderr
    assert [(r["line"], r["name"], r["passed"], r["value"], r["limit"], r["clause"]) for r in rows] == [
        ("2", "BLE", "true", "0.6", "3.0", "4.3.1 a)"),
        ("3", "Far", "false", "459.0", "458.0", "4.3.1 b) 1)"),
        ("4", "BLE", "false", "3.1", "3.0", "4.3.1 a)"),
    ]
    assert float(rows[0]["ratio"]) == pytest.approx(2 / 5 * 2.402**0.5 / 3)
    assert "Without the prescribed rounding" in rows[2]["warnings"]
    assert {(r["ruleset"], r["ruleset_sha256"]) for r in rows} == {(V06, RULESETS[V06].sha256)}
    assert batch(HEADER + GOOD)[0].exit_code == 0


@pytest.mark.parametrize("before", [0, 1, 120])
@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("X,2402,abc,5", "not a number"),
        ("X,abc,2,5", "Frequency (MHz)"),
        ("X,2402,2,", 'lacks "distance"'),
        ("X,2402,-1,5", "out of bounds"),
        ("X,2402,2,5,5", "5 cells"),
        ('"X,2402,2,5', "quotation mark"),
        ("X 2402 2 5", "not read as a row"),
    ],
)
def test_a_bad_row_becomes_an_error_row(batch, bad, cause, before):
    result, rows = batch(HEADER + GOOD * before + bad + "\n" + GOOD * 2)
    assert result.exit_code == 2
    assert column(rows, "passed") == ["true"] * before + ["false", "true", "true"]
    assert cause in rows[before]["error"] and f"in.csv:{before + 2}" in rows[before]["error"]


@pytest.mark.parametrize("between", ["\n" + HEADER.replace("mW", "W"), "With a 30 dB booster\n"])
def test_a_long_table_is_not_final_if_a_title_or_another_table_stands_in_it(batch, monkeypatch, between):
    monkeypatch.setattr(streaming, "ROWS", 100)
    result, rows = batch(HEADER + GOOD * 120 + HEADER + GOOD + between + GOOD)
    (error,) = (row["error"] for row in rows if row["error"])
    assert result.exit_code == 2 and ("another table starts here" in error or "stands between the rows" in error)
    assert len(rows) == (122 if "another" in error else 123)
    assert all(row["provisional"] for row in rows if row["passed"] == "true")


def test_a_short_file_may_hold_several_tables(batch):
    assert column(batch(HEADER + GOOD + "\n" + HEADER.replace("mW", "W") + GOOD)[1], "passed") == ["true", "false"]


def test_a_note_under_a_long_table_is_applied_to_every_row(batch):
    result, rows = batch("Name,MHz,dBm,mm\n" + "BLE,2402,9,5\n" * 120 + "Note: the tune-up tolerance is ±2 dB\n")
    assert (result.exit_code, column(rows, "value")) == (1, ["4.0"] * 120)  # 11 dBm is 13 mW, and 13 / 5 * 1.55 is 4.0
    assert "in.csv:122 was added" in rows[0]["warnings"]


def test_a_ditto_mark_stands_for_the_cell_above_it_even_in_another_block(batch, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_CHARACTERS", 20)
    rows = batch(HEADER + GOOD + "WLAN,2402,20,5\n" + "ditto,2402,〃,5\n" * 2)[1]
    assert [(row["name"], row["value"]) for row in rows] == [("BLE", "0.6"), *[("WLAN", "6.2")] * 3]


def test_a_row_with_unread_words_is_provisional_until_it_is_reviewed(batch):
    text = HEADER.replace("\n", ",Remarks\n") + "BLE,2402,2,5,\nWLAN,2402,2,5,painted blue\n"
    result, rows = batch(text)
    assert (result.exit_code, column(rows, "unread")) == (0, ["", "painted blue"])
    assert column(rows, "provisional") == ["", "1 passage was not read"] and "Provisional: 1 row" in result.stderr
    assert batch(text, "--strict")[0].exit_code == 2
    result, rows = batch(text, "--strict", "--reviewed-by", "RF engineer")
    assert (result.exit_code, rows[1]["provisional"], rows[1]["reviewed_by"]) == (0, "", "RF engineer")


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_summary_says_once_how_each_column_was_read(batch, monkeypatch, jobs):
    monkeypatch.setattr(blocks, "BLOCK_CHARACTERS", 300)
    result, _ = batch("Frequency (MHz),Power (mW),Distance (mm),Zap\n" + "2402,1,5,7\n" * 50, "--jobs", jobs)
    assert (result.exit_code, " ".join(result.stderr.split()).count("Zap ignored, not recognised")) == (0, 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_table_as_excel_saves_it_in_europe(batch, encoding):
    text = "Radios\r\n\r\n" + HEADER.replace(",", ";") + '"Gerät;\n1";2402;9,6;5\r\n;;;\r\n'
    (row,) = batch(text, encoding=encoding)[1]
    assert (row["name"], row["value"]) == ("Gerät; 1", "3.1")
    assert ("Windows-1252" in row["warnings"]) == (encoding == "cp1252")


def test_set_and_column_complete_a_table(batch):
    text = "Name,Frequency (MHz),Zork\nA,2402,2\nB,2402-2480,2\n"
    result, rows = batch(text, "--set", "distance=5 mm", "--column", "Zork=power mW")
    assert (result.exit_code, column(rows, "value")) == (0, ["0.6", "0.6"])
    assert "2480 MHz" in rows[1]["notes"]
    assert batch(text, "--set", "distance=5")[0].stderr.count("has no unit") == 1


def test_against_marks_the_verdicts_that_change(batch):
    text = "Name,Frequency (MHz),Power (mW),Distance (mm),Gain (dBi)\nA,2450,0.5,5,0\nB,2450,5,5,0\nC,2450,5,5,\n"
    result, rows = batch(text, "--against", D04)
    assert column(rows, "passed") == ["true"] * 3
    assert column(rows, "changed") == ["false", "true", ""]
    assert '"gain"' in rows[2]["against_error"] and rows[0]["against_ruleset"] == D04
    assert result.exit_code == 2 and "1 verdict." in result.stderr


def test_a_folder_is_judged_as_evaluate_judges_each_file(tmp_path):
    folder = tmp_path / "products"
    (folder / "old").mkdir(parents=True)
    paths = [shutil.copy(path, folder) for path in sorted(EXAMPLES.glob("*.yaml"))]
    (folder / "old" / "broken.yaml").write_text("transmitters: [")
    (folder / "readme.txt").write_text("Products")
    result = run("batch", folder, "--output", tmp_path / "out.jsonl")
    *rows, broken = map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())
    assert result.exit_code == 2 and "readme.txt" in result.stderr
    assert (broken["kind"], broken["passed"]) == ("file", False) and "broken.yaml" in broken["error"]
    keys, expected = ("name", "passed", "rule", "value", "limit", "ratio", "unconfirmed"), []
    for path in paths:
        whole = json.loads(run("evaluate", path, "--format", "json").stdout)
        for data in whole.get("evaluations", [whole]):
            for each in data["transmitters"] + data["simultaneous"]:
                warnings = each["warnings"] + data["warnings"]
                expected.append([*(each[key] for key in keys), warnings, data["ruleset"]["id"]])
    assert [[row[key] for key in (*keys, "warnings", "ruleset")] for row in rows] == expected
    assert "group" in column(rows, "kind") and len(set(column(rows, "ruleset"))) > 1


def test_a_stale_pin_is_an_error_unless_rules_overrides_it(tmp_path):
    device, out = tmp_path / "device.yaml", tmp_path / "out.csv"
    device.write_text(f"rules: {V06}#{'0' * 12}\ntransmitters: [{{frequency: 1 GHz, power: 1 mW, distance: 5 mm}}]\n")
    assert run("batch", device, "-o", out).exit_code == 2
    assert "changed since they were pinned" in rows_of(out)[0]["error"]
    assert run("batch", device, "-o", out, "--rules", V06).exit_code == 0


def test_several_processes_write_the_same_file(batch, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_CHARACTERS", 300)
    text = HEADER + "".join(f"T{n},{100 + n * 97},{n * 5},{n * 4}\n" for n in range(60))
    (one, alone), (two, shared) = batch(text), batch(text, "--jobs", 2)
    assert (one.stderr, alone) == (two.stderr, shared) and len(alone) == 60


def test_names_stay_text_in_a_spreadsheet(batch, tmp_path, monkeypatch):
    names = ["=1+1", "+A1", "-A1", "@SUM(A1)", "a;=1+1", 'say "hi", twice']
    quoted = [name.replace('"', '""') for name in names]
    rows = batch(HEADER + "".join(f'"{name}",2402,2,5\n' for name in quoted))[1]
    assert column(rows, "name") == ["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "a;'=1+1", names[-1]]
    monkeypatch.setattr(writers, "_SHEET_ROWS", 5)
    assert run("batch", tmp_path / "in.csv", "--rules", V06, "-o", tmp_path / "out.xlsx").exit_code == 0
    sheets = openpyxl.load_workbook(tmp_path / "out.xlsx").worksheets
    cells = [row for sheet in sheets for row in sheet.iter_rows(min_row=2)]
    assert [(row[3].value, row[3].data_type) for row in cells] == [(name, "s") for name in names]
    assert (len(sheets), cells[0][4].value, cells[0][8].value) == (2, True, 0.6)


@pytest.mark.parametrize("name", ["out.csv", "out.jsonl", "out.xlsx"])
def test_a_full_disk_keeps_the_previous_file(tmp_path, monkeypatch, name):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / name).write_text("previous")
    monkeypatch.setattr(os, "fsync", full)
    result = run("batch", REFERENCE, "-o", tmp_path / name)
    assert result.exit_code == 2 and "No space left" in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["previous"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")
def test_a_stopped_run_keeps_the_previous_file(tmp_path):
    (tmp_path / "in.csv").write_text(HEADER + "Band,2402-2480,2,5\n" * 100_000)
    (tmp_path / "out.csv").write_text("previous")
    command = [sys.executable, "-m", "rfexempt", "batch", "in.csv", "--rules", V06, "-o", "out.csv"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not list(tmp_path.glob(".*.partial")):
            time.sleep(0.02)
        time.sleep(0.1)
        process.send_signal(signal.SIGTERM)
        assert (process.communicate()[1], process.returncode) == ("Interrupted.\n", 130)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.csv", "out.csv"]
    assert (tmp_path / "out.csv").read_text() == "previous"


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_running_out_of_room_midway_is_told_plainly(tmp_path, name):
    resource = pytest.importorskip("resource")
    (tmp_path / "in.csv").write_text(HEADER + GOOD * 500)
    result = subprocess.run(
        [sys.executable, "-B", "-m", "rfexempt", "batch", "in.csv", "--rules", V06, "-o", name],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    assert result.returncode == 2 and "cannot be written" in result.stderr and "Traceback" not in result.stderr
    assert os.listdir(tmp_path) == ["in.csv"]


def test_refusals(tmp_path):
    table, out = tmp_path / "in.csv", tmp_path / "out.csv"
    table.write_text(HEADER + GOOD)
    for words, cause in [
        ([table, "--rules", V06, "-o", table], "is one of the inputs"),
        ([table, "--rules", V06, "-o", tmp_path / "out.txt"], "must end in"),
        ([table, "-o", out], "give --rules"),
        ([tmp_path / "none.csv", "--rules", V06, "-o", out], "cannot be read"),
        ([tmp_path, "-o", out], "holds no device file"),
    ]:
        result = run("batch", *words)
        assert result.exit_code == 2 and cause in result.stderr
    assert table.read_text() == HEADER + GOOD


def test_a_plain_table_imports_nothing_heavy(tmp_path):
    (tmp_path / "in.csv").write_text(HEADER + GOOD * 100)
    command = [sys.executable, "-X", "importtime", "-m", "rfexempt", "batch", "in.csv", "--rules", V06, "-o", "out.csv"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "rfexempt.batch.judge" in imported
    assert not imported & {"rfexempt.engine.results.model", "jsonschema", "openpyxl", "pypdfium2"}
