import json
from pathlib import Path

import pytest
from amending import MINE, amend
from helpers import run

import rfexempt

TABLE = "f (GHz)\t≤5 mm\t1 cm\n0.3\t4\t20\n2.45\t2.50\t10\n"
ROWS = [["300", "4", "20"], ["2450", "2.50", "10"]]


@pytest.fixture(autouse=True)
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return amend("own", "# Mine.\n")


def imported(name, text, *words):
    result = run(
        "rules", "table", MINE, name, "-", "--rules-dir", "own", "--format", "json", *words, stdin=text.encode()
    )
    return json.loads(result.stdout)["table"] if result.exit_code == 0 else result.stderr


def test_a_new_grid_takes_its_axes_from_the_units_and_names_its_source(path):
    table = imported("allowed_mw", f"Allowed power (mW)\n\n{TABLE}", "--source", "A standard", "--read-rows", "linear")
    assert table["table"] == [["frequency_mhz / distance_mm", "≤ 5", "10"], *ROWS]
    assert (table["basis"], table["unit"]) == ("unconfirmed", "mW")
    assert table["rows"] == "by frequency_mhz, read linear, beyond no_value"
    assert table["source"].startswith("A standard (from pasted text, SHA-256 ")
    assert {"# Mine.", "      2450: [2.50, 10]"} <= set(path.read_text("utf-8").splitlines())


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "mm;300 MHz;2450 MHz\n5;4;2,50\n10;20;10\n",
        "MHz 5 10\n300 4 20\n2450 2.50 10\n",
        "MHz,5\n300,4\n2450,2.50\n\nMHz,10\n300,0.02 W\n2450,0.01 W\n",
    ],
)
def test_an_inherited_grid_is_replaced_whole(text):
    table = imported("appendix_a", text, *["--number", 1, "--number", 2] * ("\n\n" in text))
    assert (table["table"][1:], table["basis"], table["revision"]) == (ROWS, "unconfirmed", MINE)


def test_other_figures_lose_the_basis_that_was_stated_for_the_last():
    assert imported("appendix_a", TABLE, "--basis", "primary")["basis"] == "primary"
    assert imported("appendix_a", TABLE.replace("20", "21"))["basis"] == "unconfirmed"


def test_a_column_keeps_its_heading_and_an_empty_cell_its_figure():
    table = imported("appendix_c", "MHz,<50,50\n100,1,2\n50,3,\n")
    assert table["table"] == [["frequency_mhz / distance_mm", "< 50", "50"], ["100", "1", "2"], ["50", "3", "617*"]]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("appendix_a", "Nothing.", "holds no two-way table"),
        ("appendix_a", f"{TABLE}\nAnd:\n\n{TABLE}", "holds 2 tables"),
        ("appendix_a", TABLE.replace("20", "2O"), '"2O" is not a figure in mW'),
        ("appendix_a", TABLE.replace("20", "1,020"), "could be 1020 or 1.02"),
        ("appendix_a", "MHz;5;10\n300;2,5;1.020\n", "could be 1.02 or 1020"),
        ("appendix_a", TABLE.replace("0.3", "O.3"), "O.3"),
        ("appendix_a", f"{TABLE}3.5-4\t1\t2\n5\t1\t2\n", "3.5-4"),
        ("appendix_a", TABLE.replace("2.45", "2.4S"), '"2.4S" cannot be read as a heading'),
        ("appendix_a", TABLE.replace("1 cm", "1O mm"), '"1O mm" cannot be read as a heading'),
        ("appendix_a", TABLE.replace("2.45", "0.3"), "stands twice"),
        ("allowed_mw", TABLE, "what unit"),
        ("allowed_mw", "x,1,2\n3,4,5\n", "--columns-by"),
        ("Allowed", f"In mW\n\n{TABLE}", "cannot be used as a name"),
        ("numeric_threshold", TABLE, "is not a grid"),
    ],
)
def test_what_cannot_be_read_is_refused_and_nothing_is_written(path, name, text, words):
    before = path.read_bytes()
    assert words in imported(name, text)
    assert path.read_bytes() == before


def test_the_cells_of_a_copy_are_worked_out_again_after_a_threshold_has_changed():
    run("rules", "new", "copy@v1", "--from", "kdb447498-d01@v06", "--rules-dir", "own")
    clause = Path("own/copy/v1/4.3.1-standalone.yaml")
    clause.write_text(clause.read_text("utf-8").replace("value: 3.0", "value: 6.0", 1), "utf-8")
    assert "--recalculated" in run("rules", "check", "copy@v1", "--rules-dir", "own").stdout
    assert run("rules", "table", "copy@v1", "appendix_a", "--recalculated", "--rules-dir", "own").exit_code == 0
    cell = rfexempt.load_ruleset("copy@v1", "own").names["appendix_a"].cells[0][0]
    assert (cell.text, cell.derived) == ("77", True)  # 6 x 5 over the root of 0.15


def test_a_copy_has_its_own_grid_rewritten():
    run("rules", "new", "copy@v1", "--from", "kdb447498-d01@v06", "--rules-dir", "own")
    Path("t.tsv").write_text(TABLE, "utf-8")
    assert run("rules", "table", "copy@v1", "appendix_a", "t.tsv", "--rules-dir", "own").exit_code == 0
    grid = rfexempt.load_ruleset("copy@v1", "own").names["appendix_a"]
    assert ([[cell.text for cell in row] for row in grid.cells], grid.basis) == ([x[1:] for x in ROWS], "unconfirmed")


@pytest.mark.parametrize(("last", "unit"), [("10 mW", "mW"), ("10", None)])
def test_a_new_grid_takes_the_unit_that_every_cell_states(last, unit):
    table = imported("allowed_mw", f"f (MHz)\t5 mm\t10 mm\n300\t4 mW\t20 mW\n2450\t2 mW\t{last}\n")
    assert table["unit"] == unit if unit else "does not say what unit" in table
