"""Auditing printed figures. The right ones were worked out by hand."""

import json

import pytest
from audit.audits import attempt, audit, errors
from helpers import D04, EXAMPLES, V06, run

SAR = "MHz|Tune-up (dBm)|Max tune-up (dBm)|Max tune-up (mW)|mm|Result|Limit|SAR test exclusion\n"
MPE = "MHz|Power (dBm)|Gain (dBi)|Gain (numeric)|EIRP (dBm)|EIRP (mW)|cm|Density (mW/cm2)|Limit (mW/cm2)|Verdict\n"
FIELD = "MHz|Field strength (dBuV/m at 3 m)|EIRP (dBm)|EIRP (mW)|mm|Result|Limit\n"
PLAIN = "MHz|Power (mW)|mm|Result|Limit|Verdict\n"
POWERS = "MHz|Power (mW)|mm|Limit (mW)|Verdict\n"
SUM = "MHz|Power (dBm)|Tolerance (dB)|Max power (dBm)|Max power (mW)|mm|Result\n"
DUTY = "MHz|Power (mW)|Duty cycle (%)|Time-averaged power (mW)|mm|Result\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SAR + "2402|5±1|6|3.98|5|1.2|3.0|Yes", []),
        (SAR + "2402|5±1|6|3.98|5|1.234|3.0|Yes", []),
        (SAR + "2402|5±1|6|3.98|5|1.240|3.0|Yes", []),  # the power rounded, the result not
        (SAR + "2402|5±1|5|3.16|5|0.98|3.0|Yes", [("5", "6")]),  # one slip, carried on
        (SAR + "2402|5±1|8|3.98|5|1.23|3.0|Yes", [("8", "6")]),  # one slip, not carried on
        (SAR + "2402|5±1|6|39.8|5|1.23|3.0|Yes", [("39.8", "4.0")]),
        (SAR + "2402|5±1|6|3.16|5|0.98|3.0|Yes", [("3.16", "3.98")]),
        (SAR + "2402|5±1|6|3.98|5|0.98|3.0|Yes", [("0.98", "1.23")]),
        (SAR + "2402|5±1|6|3.98|5|1.23|7.5|Yes", [("7.5", "3.0")]),
        (SAR + "2402|5±1|6|3.98|5|1.23|3.0|No", [("No", "Exempt")]),
        (SUM + "2402|5|1|6|3.98|5|1.23", []),
        (SUM + "2402|5|1|7|5.01|5|1.55", [("7", "6")]),
        ("MHz|Target (dBm)|Tolerance (dB)|Max (dBm)|Max (mW)|mm\n2402|3|1|3|2.00|5", [("3", "4")]),
        (
            "MHz|Power (mW)|mm|Result|Outcome of it\n2402|20|5|6.2|Not required",
            [("Not required", "Evaluation required")],
        ),
        ("MHz|EIRP (mW)|cm|FCC limit (mW/cm2)|IC limit (W/m2)\n2402|20|20|1|5.35", []),
        ("MHz|mW|mm|Exclusion threshold\n2402|4|5|1.24 < 3.0", []),
        ("MHz|mW|mm|Exclusion threshold\n2402|4|5|0.87 < 3.0", [("0.87", "1.24")]),
        ("MHz|mW|mm|Exclusion threshold\n2402|4|5|1.2", []),
        ("MHz|EIRP (mW)|cm|MPE (mW/cm2)|Limit (mW/cm2)|MPE/Limit\n900|500|20|0.0995|0.6|0.166", []),
        ("MHz|dBm|Gain (dBi)|Array gain (dB)|cm|Density (mW/cm2)\n2402|20|7|3|20|0.199", []),
        (DUTY + "2402|20|10|2.00|5|0.62", []),
        (DUTY + "2402|20|10|0.20|5|0.062", [("0.20", "2.00")]),
        (MPE + "2412|20|3|2.00|23|199.53|20|0.0397|1|Pass", []),
        (MPE + "2412|20|3|1.41|21.5|141.25|20|0.0281|1|Pass", [("1.41", "2.00")]),
        (MPE + "2412|20|3|2.00|17|50.12|20|0.0100|1|Pass", [("17", "23")]),
        (MPE + "915|20|3|2.00|23|199.53|20|0.0397|1.00|Pass", [("1.00", "0.61")]),
        (FIELD + "433.92|85.2|-10.00|0.100|5|0.013|3", []),
        (FIELD + "433.92|85.2|-9.00|0.126|5|0.017|3", [("-9.00", "-10.03")]),
        (PLAIN + "2402|20|5|6.2|3.0|Pass", [("Pass", "Evaluation required")]),
        (PLAIN + "2402|20|5|6.2|3.0|SAR required", []),
        (PLAIN + "2402|20|5|0.62|3.0|Pass", [("0.62", "6.20")]),
        (PLAIN + "2402|9.6|5|2.98|3.0|Pass", [("2.98", "3.1")]),  # skipping the rounding changes the verdict
        (POWERS + "2450|4|5|10|Pass", []),
        (POWERS + "2450|4|5|19|Pass", [("19", "10")]),
        ("MHz|Power (mW)|mm|Result|1-g limit|10-g limit\n2402|4|5|1.2|3.0|7.5", []),
    ],
)
def test_one_slip_gives_one_error(text, expected):
    assert errors(text) == expected


@pytest.mark.parametrize("row", ["13.56|4|5|0.093", "6500|4|5|2.04", "2402|40|100|0.62"])
def test_a_formula_outside_its_range_is_an_error(row):
    (finding,) = audit(f"{PLAIN}{row}|3.0|Pass")["findings"]
    assert (finding["severity"], finding["column"]) == ("error", "Result")
    assert "outside its range" in finding["message"]


def test_rounding_is_a_note():
    found = audit(SAR + "2402|5±1|6|3.99|5|1.23|3.0|Yes")["findings"]
    assert [(each["severity"], each["expected"]) for each in found] == [("note", "3.98"), ("note", "1.2")]


def test_any_route_that_applies_may_be_printed():
    assert errors(POWERS + "2450|0.5|5|1|Exempt", rules=D04) == []
    assert errors(POWERS.replace("mm", "mm|Gain (dBi)") + "2450|0.5|5|0|2.74|Exempt", rules=D04) == []


def test_what_was_not_checked_is_said():
    text = "MHz|Power (dBm)|Power (mW)|Result\n2402|6|3.98|9.9"
    assert "gives no distance" in audit(text)["not_checked"][0]
    assert audit(text, "--set", "distance=5 mm")["findings"][0]["printed"] == "9.9"


def test_the_example_has_its_two_slips():
    result = run("audit", EXAMPLES / "tables" / "exhibit-with-slips.md", "--rules", V06)
    assert result.exit_code == 1
    assert "2 errors" in result.stdout
    assert "Printed 5.10. 7 dBm gives 5.01." in result.stdout


@pytest.mark.parametrize(
    ("name", "rules", "suffix"), [("2BLQT-AC83", V06, "docx"), ("handset", D04, "md"), ("gateway", V06, "md")]
)
def test_our_own_exhibits_have_no_error_and_read_back(tmp_path, name, rules, suffix):
    device, path = EXAMPLES / f"{name}.yaml", tmp_path / f"exhibit.{suffix}"
    run("report", device, "--rules", rules, "--output", path)
    data = json.loads(run("audit", path, "--rules", rules, "--format", "json").stdout)
    assert data["findings"] == []
    assert data["checked"] >= 4 * data["rows"]
    options = ("--rules", rules, "--format", "json")
    ours, back = (json.loads(run("evaluate", each, *options).stdout)["transmitters"] for each in (device, path))
    assert [(t["name"], t["unrounded"]) for t in back] == [(t["name"], t["unrounded"]) for t in ours]


def test_an_edited_figure_in_our_own_exhibit_is_found(tmp_path):
    path = tmp_path / "exhibit.md"
    run("report", EXAMPLES / "handset.yaml", "--output", path)
    edited = path.read_text(encoding="utf-8").replace("| 7.94 |", "| 7.49 |")
    data = json.loads(run("audit", "-", "--rules", V06, "--format", "json", stdin=edited).stdout)
    assert [(each["printed"], each["expected"]) for each in data["findings"]] == [("7.49", "7.94")]


def test_an_audit_that_recomputes_nothing_does_not_succeed():
    result = attempt("MHz|Power (mW)|mm\n2402|4|5")
    assert result.exit_code == 2
    assert "no figure of a transmitter that could be recomputed" in result.stderr


def test_an_audit_does_not_succeed_with_a_row_unread():
    assert attempt(PLAIN + "2402|4|5|1.24|3.0|Pass\n2480|four|5|1.26|3.0|Pass").exit_code == 2
    data = audit(PLAIN + "2402|4|5|2.14|3.0|Pass\n2480|four|5|1.26|3.0|Pass")
    assert not data["passed"]
    assert any("four" in each for each in data["not_checked"])


@pytest.mark.parametrize("setting", ["tune_up=1 dB", "duty_cycle=50 %", "gain=2 dBi", "power=9 mW", "distance=9 mm"])
def test_a_setting_stops_no_check(setting):
    assert errors(PLAIN + "2402|4|5|1.24|3.0|Pass", "--set", setting) == []
    assert [printed for printed, _ in errors(PLAIN + "2402|4|5|2.14|3.0|Pass", "--set", setting)] == ["2.14"]


def test_the_rule_set_that_a_document_names_is_suggested_and_not_chosen():
    result = attempt("Assessed to KDB 447498 D01 v06.\n" + PLAIN + "2402|4|5|1.24|3.0|Pass", rules="")
    assert result.exit_code == 2
    assert f"speaks of {V06}" in result.stderr


def test_a_question_is_asked_only_if_the_errors_hang_on_it():
    text = "MHz|Ant 1 (mW)|Ant 2 (mW)|mm|Limit|Verdict\n2402|{0}|{0}|5|3.0|Pass"
    assert errors(text.format(2)) == []
    asked = attempt(text.format(7))  # 7 mW gives 2.2, and 14 mW gives 4.3
    assert asked.exit_code == 2
    assert [each["id"] for each in json.loads(asked.stdout)["questions"]] == ["chains"]
    assert errors(text.format(7), "--answer", "chains=apart") == []
    assert errors(text.format(7), "--answer", "chains=together") == [("Pass", "Evaluation required")]


def test_an_audit_with_something_unread_is_provisional_until_it_is_reviewed():
    clean = PLAIN + "2402|4|5|1.24|3.0|Pass"
    text = clean + "\n\nA booster is fitted in export models."
    assert (audit(clean, "--strict")["provisional"], audit(clean)["reading"]["proved"]) == ([], True)
    assert [each["kind"] for each in audit(text)["provisional"]] == ["reading"]
    assert attempt(text, "--strict").exit_code == 2
    assert audit(text, "--strict", "--reviewed-by", "RF engineer")["provisional"] == []


@pytest.mark.parametrize("flag", ["--set", "--option"])
def test_a_key_that_no_rule_set_knows_is_refused(flag):
    result = attempt(PLAIN + "2402|4|5|1.24|3.0|Pass", flag, "distanse=5 mm")
    assert (result.exit_code, 'unknown key "distanse"' in result.stderr) == (2, True)
