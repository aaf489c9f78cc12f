"""Results, limits, least distances and estimates. The right figures were worked out on a calculator."""

import pytest
from audit.audits import audit, errors
from helpers import D04, V06

RSS, EN = "rss102@issue6", "en62311@2020"
CONDUCTED = "MHz|Power (dBm)|Power (mW)|Limit (dBm)|Verdict\n2402|6|3.98|30|Pass\n"
LEAST = "MHz|EIRP (mW)|Limit (mW/cm2)|Safe distance (cm)\n"
ESTIMATE = "MHz|Power (mW)|mm|Result|Estimated SAR (W/kg)\n"
FIELD = "MHz|Power (W)|Gain (numeric)|Distance (cm)|E-field (V/m)|Limit (V/m)|Verdict\n"
CANADA = "MHz|Power (dBm)|Gain (dBi)|cm|Density (W/m2)|Limit (W/m2)\n"
BOTH = "MHz|EIRP (mW)|cm|Density (mW/cm2)|FCC limit (mW/cm2)|ISED limit (W/m2)\n"
SECTIONS = """FCC evaluation
MHz|EIRP (mW)|cm|Density (mW/cm2)|Limit (mW/cm2)
2412|100|20|0.0199|1.0

ISED evaluation
MHz|EIRP (mW)|cm|Density (W/m2)|Limit (W/m2)
2412|100|20|0.199|{}
"""
WORKSHEET = "Frequency|146|MHz\nPower|50|W\nGain|3|dBi\nDistance|200|cm\nPower density|{}|mW/cm2\nLimit|0.2|mW/cm2"
THRESHOLDS = "MHz|5|10|15|mm\n150|39|77|116|mW\n300|27|55|82|\n450|22|{}|67|\n\nMHz|mW|mm|Result\n2402|4|5|1.2"


@pytest.mark.parametrize(
    ("rules", "text", "expected"),
    [
        (V06, CONDUCTED, []),
        (V06, "MHz|Power (dBm)|Limit (dBm)|mm|Result\n2402|6|30|5|1.23", []),
        (V06, "MHz|mW|mm|Threshold test result|Limit\n2402|4|5|2.1|3.0", [("2.1", "1.2")]),
        (V06, "MHz|mW|mm|Calculated value|SAR exclusion value\n2402|4|5|1.2|3.0", []),
        (V06, "It is assessed against the 10 g extremity threshold.\nMHz|mW|mm|Result|Limit\n2402|4|5|1.2|7.5", []),
        (V06, "MHz|EIRP (mW)|cm|Density (mW/cm2)\n2412|0.1|20|<0.001", []),
        (V06, "Mode|MHz|mW|mm|Result\nA|2402|2|5|1.26\n|2480|4|5|", []),  # merged, and for the worst row
        (V06, LEAST + "2412|1000|1|8.92", []),
        (V06, LEAST + "2412|1000|1|9.82", [("9.82", "8.92")]),
        (V06, LEAST + "900|1000|1|8.92", [("1", "0.60")]),
        (V06, ESTIMATE + "2402|4|5|1.24|0.165", []),
        (V06, ESTIMATE + "2402|4|5|1.24|0.413", [("0.413", "0.165")]),
        (V06, ESTIMATE + "2402|4|5|2.14|0.285", [("2.14", "1.24")]),
        (V06, WORKSHEET.format("0.198"), []),
        (V06, WORKSHEET.format("0.099"), [("0.099 mW/cm2", "0.198")]),
        (V06, "MHz|Power (mW)|cm|Density (mW/cm2)|Limit (mW/cm2)\n900|100|20|0.04|1.0", [("1.0", "0.6")]),  # no gain
        (V06, THRESHOLDS.format(45), []),
        (V06, THRESHOLDS.format(54), [("54", "45")]),
        (D04, "MHz|Power (mW)|Gain (dBi)|ERP (mW)|cm|Pth (mW)\n2480|3.98|-3.5|1.08|0.5|2.72", []),
        (D04, "MHz|ERP (dBm)|cm|Pth (dBm)\n2450|20|20|34.86", []),
        (EN, FIELD + "2480|0.1|2|20|12.25|61|Pass", []),
        (EN, FIELD + "2480|0.1|2|20|8.66|61|Pass", [("8.66", "12.25")]),
        (EN, CANADA + "900|20|0|20|0.199|4.5", []),
        (EN, CANADA + "900|20|0|20|0.199|10", [("10", "5")]),
        (RSS, CANADA + "2412|20|0|20|0.199|5.37", []),
        (RSS, CANADA + "2412|20|0|20|0.0199|5.37", [("0.0199", "0.1989")]),
        (RSS, "MHz|Power (mW)|Gain (dBi)|mm|Limit (mW)|Verdict\n2450|8|0|12|10.6|Exempt", []),  # interpolated
        (RSS, "MHz|Power (mW)|Gain (dBi)|mm|Limit (mW)\n915|4|0|5|6", []),  # read off the row for 1900 MHz
        (V06, "MHz|Power (mW)|mm|Result\n2402|0.3|5|0.31", []),  # worked from 1 mW
        (V06, BOTH + "2412|100|20|0.0199|1|3.57", []),
        (f"{V06} {RSS}", BOTH + "2412|100|20|0.0199|1|5.37", []),
        (f"{V06} {RSS}", BOTH + "2412|100|20|0.0199|1|3.57", [("3.57", "5.37")]),
        (f"{V06} {RSS}", SECTIONS.format("5.37"), []),
        (f"{V06} {RSS}", SECTIONS.format("3.57"), [("3.57", "5.37")]),
        (f"{V06} {RSS}", SECTIONS.format("10.00"), [("10.00", "5.37")]),
        (RSS, SECTIONS.format("5.37"), []),
    ],
)
def test_one_slip_gives_one_error(rules, text, expected):
    assert errors(text, rules=rules) == expected


def test_what_is_under_other_rules_is_named():
    data = audit(SECTIONS.format("5.37"))
    assert data["passed"]
    assert "ISED evaluation" in data["not_checked"][0]
    assert "another regulator" in data["not_checked"][0]


def test_a_slip_that_a_summary_copies_is_told_once():
    table = "Mode|MHz|mW|mm|Result\nBLE|2402|4|5|2.14\n"
    assert errors(f"{table}\nSummary\n{table}") == [("2.14", "1.24")]
