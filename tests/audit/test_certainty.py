"""What the audit cannot place is unchecked, and not wrong. At 20 cm, 100 mW gives 0.0199 mW/cm²."""

import pytest
from audit.audits import audit, errors

MPE = "Mode|MHz|Power (dBm)|Gain (dBi)|cm|Density (mW/cm2)|Limit (mW/cm2)"
TWO_GAINS = (
    "The gain is 0 dBi.\nThe other antenna has a gain of 1 dBi.\n\nMHz|Power (dBm)|cm|Density (mW/cm2)|Limit (mW/cm2)"
)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (f"{MPE}|Zork\nA|2412|20|0|20|0.0333|1|7", "is not understood"),
        (f"{MPE}\nA|2412|20|0|20|0.0333|1\nB|2412|23|0|20|0.0222|1\nC|2412|26|0|20|0.0555|1", "another quantity"),
        (f"{MPE}\nGSM 1900|1850.2|30|0|20|0.0249|1", "-9.0 dB"),
        (f"{MPE}\nA|2412|20|0|20|0.0315|1\n\nThe uncertainty is 2 dB.", "+2.0 dB"),
        (f"{MPE}\nA|2412|20|0|20|0.199|10\nB|2412|20|0|20|0.0199|1", "in another unit"),
        (f"{TWO_GAINS}\n2412|20|20|0.0333|1", "may not have used"),
    ],
)
def test_a_figure_in_doubt_is_listed_as_not_checked(text, reason):
    data = audit(text)
    assert data["passed"]
    assert any(reason in each for each in data["not_checked"])


@pytest.mark.parametrize(
    "text",
    [
        f"{MPE}|Zork\nA|2412|20|0|20|0.0333|1|7\nB|2412|23|0|20|0.0397|1|7",
        "MHz|Power (dBm)|Gain (dBi)|Density (mW/cm2)\n2412|20|0|0.0333\n2412|23|0|0.0397\n2412|26|0|0.0792\n"
        "2412|29|0|0.158",
    ],
    ids=["unknown column", "implied distance"],
)
def test_rows_that_follow_under_an_assumption_confirm_it_for_the_one_that_does_not(text):
    assert errors(text) == [("0.0333", "0.0199")]


@pytest.mark.parametrize(
    "text",
    [
        "MHz|Tune-up (dBm)|Gain (dBi)|ERP/EIRP (dBm)|cm\n1850|25|4|29|20\n824|25|3|25.85|20",
        "MHz|Max tune-up (dBm)|Gain (dBi)|ERP (dBm)|Max power (mW)|cm\n2462|2|3|2.85|1.928|20",
        f"{MPE}\nLoRa|915|20|0|20|0.0199|0.601",  # the limit at the band's lower edge, 902 MHz
    ],
)
def test_a_usual_way_of_working_is_no_error(text):
    assert errors(text) == []


def test_a_pass_is_not_faulted_where_no_rule_tests_the_row():
    text = "MHz|Power (W)|Gain (numeric)|cm|E-field (V/m)|Limit (V/m)|Verdict\n13.56|0.1|2|20|12.25|28|Pass"
    assert [each["severity"] for each in audit(text, rules="en62311@2020")["findings"]][-1:] == ["note"]
    assert errors(text, rules="en62311@2020") == []


def test_a_reprinted_formula_that_has_lost_its_exponent_is_a_note():
    bands = "0.3-1.34|100\n1.34-30|180/f\n30-300|0.2\n300-1500|f/1500\n1500-100000|1.0"
    data = audit(f"Frequency range (MHz)|Power density (mW/cm²)\n{bands}\n\n{MPE}\nA|2412|20|0|20|0.0199|1")
    assert [(each["severity"], each["printed"]) for each in data["findings"]] == [("note", "180/f")]
