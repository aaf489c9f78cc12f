"""Sums over transmitters. At 20 cm, 100 mW is 0.0199 mW/cm², and 500 mW at 900 MHz is 0.166 of its limit."""

import pytest
from audit.audits import errors

ROWS = """Mode|MHz|EIRP (mW)|cm|Density (mW/cm2)|Limit (mW/cm2)|Ratio
WLAN|2412|100|20|0.0199|1|0.020
LTE|900|500|20|0.0995|0.6|0.166
"""
COLUMN = """Mode|MHz|EIRP (mW)|cm|Density (mW/cm2)|Limit (mW/cm2)|Ratio|Sum of ratios
WLAN|2412|100|20|0.0199|1|0.020|{}
LTE|900|500|20|0.0995|0.6|0.166|
"""
FORMS = [
    ROWS + "Total||||||{}",
    ROWS + "WLAN|2462|50|20|0.0099|1|0.010\nTotal||||||{}",
    COLUMN,
    ROWS + "\nSimultaneous transmission\nWLAN ratio|LTE ratio|Sum|Limit|Verdict\n0.020|0.166|{}|1.0|Pass",
    ROWS + "\nSimultaneous transmission\nCombination|WLAN|LTE|Total|Limit\nWLAN + LTE|0.020|0.166|{}|1.0",
    ROWS + "\nSimultaneous transmission\nCombination|Result|Limit\nWLAN + LTE|{}|1.0",
    ROWS + "\nCombination|Calculation|Result|Limit\nWLAN + LTE|0.0199/1 + 0.0995/0.6|{}|1.0",
    ROWS + "\nSimultaneous transmission\nMode|Density (mW/cm2)|Limit (mW/cm2)|Ratio\n"
    "WLAN|0.0199|1|0.020\nLTE|0.0995|0.6|0.166\nSum|||{}",
    ROWS + "\n0.0199/1 + 0.0995/0.6 = {} < 1",
    ROWS + "\nWLAN + LTE = 0.0199/1 + 0.0995/0.6 = 0.020 + 0.166 = {}",
    ROWS + "\nSum of ratios|{}",
]


@pytest.mark.parametrize("form", FORMS, ids=range(len(FORMS)))
def test_a_sum_is_held_to_its_terms(form):
    assert errors(form.format("0.186")) == []
    assert errors(form.format("0.168")) == [("0.168", "0.186")]


def test_a_sum_may_carry_a_slip_on_or_not():
    for total in ("0.636", "0.186"):
        assert errors(ROWS.replace("0.166", "0.616") + f"Total||||||{total}") == [("0.616", "0.166")]


def test_estimated_and_measured_sar_add_up():
    text = "MHz|mW|mm|Result\n2402|4|5|1.2\n\n"
    text += "Position|Reported SAR (W/kg)|Estimated SAR (W/kg)|Sum (W/kg)\nBack|1.12|0.165|{}"
    assert errors(text.format("1.285")) == []
    assert errors(text.format("1.825")) == [("1.825", "1.285")]


def test_a_sum_above_its_limit_is_no_pass():
    text = ROWS + "\nWLAN ratio|LTE ratio|Sum|Limit|Verdict\n0.52|0.66|1.18|1.0|Pass"
    assert [printed for printed, _ in errors(text)] == ["Pass"]
    assert [printed for printed, _ in errors(ROWS + "\n0.52 + 0.66 = 1.18 < 1")] == ["1.18"]


@pytest.mark.parametrize(
    "form",
    [
        "0.0199/1 + 0.0995/0.6 = 0.186 < {}",
        "Combination|WLAN ratio|LTE ratio|Sum|Limit\nWLAN + LTE|0.020|0.166|0.186|{}",
    ],
)
def test_a_sum_of_ratios_is_held_to_one(form):
    assert errors(f"{ROWS}\n{form.format('1.0')}") == []
    assert errors(f"{ROWS}\n{form.format('0.6')}") == [("0.6", "1")]
