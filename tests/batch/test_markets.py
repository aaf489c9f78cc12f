import csv

from helpers import D04, V06, run

CANADA, EU = "rss102@issue6", "en62479@2010 or en62311@2020"
TABLE = "Name,Frequency (MHz),Power (mW),Gain (dBi),Distance (mm)\nA,2402-2480,5,0,5\nB,2402-2480,100,0,200\n"
WATCH = f"""
rules: [{V06}, {CANADA}]
transmitters:
  - {{name: Wi-Fi, frequency: 2450 MHz, power: 12 mW, gain: 0 dBi, distance: {{Wrist: 5 mm, Mouth: 10 mm}}}}
"""


def batch(tmp_path, name, text, *words):
    (tmp_path / name).write_text(text)
    result = run("batch", tmp_path / name, "-o", tmp_path / "out.csv", *words)
    with open(tmp_path / "out.csv", encoding="utf-8-sig") as stream:
        return result, list(csv.DictReader(stream))


def cells(rows, *keys):
    return [" ".join(row[key] for key in keys) for row in rows]


def test_a_table_gets_a_row_under_each_rule_set(tmp_path):
    result, rows = batch(tmp_path, "t.csv", TABLE, "--rules", V06, "--rules", CANADA)
    assert cells(rows, "name", "market", "passed") == ["A US true", "A Canada false", "B US true", "B Canada true"]
    assert result.exit_code == 1


def test_a_market_passes_under_either_of_its_sets(tmp_path):
    result, rows = batch(tmp_path, "t.csv", TABLE, "--rules", EU)
    assert cells(rows, "passed", "market_passed") == ["true true", "false true", "false true", "true true"]
    assert result.exit_code == 0


def test_a_device_file_is_judged_in_each_of_its_markets_and_positions(tmp_path):
    result, rows = batch(tmp_path, "watch.yaml", WATCH, "--against", D04)
    assert cells(rows, "market", "position", "passed", "against_ruleset") == [
        f"US Wrist false {D04}",  # 12 / 5 * 1.565 is 3.8
        f"US Mouth true {D04}",
        "Canada Wrist false ",
        "Canada Mouth false ",
    ]
    assert (result.exit_code, {row["market_passed"] for row in rows}) == (1, {"false"})


def test_set_may_give_a_table_its_positions(tmp_path):
    table = "Name,Frequency (MHz),Power (mW)\nA,2450,12\n"
    _, rows = batch(tmp_path, "t.csv", table, "--rules", V06, "--set", "distance={Wrist: 5 mm, Mouth: 10 mm}")
    assert cells(rows, "position", "passed", "market_passed") == ["Wrist false false", "Mouth true false"]


def test_a_row_is_left_out_of_the_markets_that_it_is_not_sold_in(tmp_path):
    table = "Name,Frequency (MHz),Power (mW),Gain (dBi),Distance (mm),Markets\nA,2450,5,0,5,US\nB,2450,1,0,5,\n"
    result, rows = batch(tmp_path, "t.csv", table, "--rules", V06, "--rules", CANADA)
    assert cells(rows, "name", "market", "outcome")[:2] == ["A US exempt", "A Canada left_out"]
    assert (result.exit_code, cells(rows[2:], "passed")) == (0, ["true", "true"])
    assert "unknown market" in batch(tmp_path, "t.csv", table.replace("US", "UZ"), "--rules", V06)[1][0]["error"]


def test_a_named_band_is_judged_as_its_uplink(tmp_path):
    table = "Name,Frequency (MHz),Power (mW),Distance (mm)\nA,LTE B12,20,5\nB,699-716,20,5\nC,LTE B99,20,5\n"
    named, typed, unknown = batch(tmp_path, "t.csv", table, "--rules", V06)[1]
    assert cells([named, typed], "passed", "value") == ["false 3.4"] * 2  # 20 / 5 * √0.716
    assert unknown["outcome"] == "error"
