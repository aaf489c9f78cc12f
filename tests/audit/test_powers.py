"""The chain of powers in a row. The right figures were worked out on a calculator."""

import pytest
from audit.audits import audit, errors

CHAINS = "MHz|Ant 1 (dBm)|Ant 2 (dBm)|Total (dBm)|Total (mW)|Gain (dBi)|cm|Density (mW/cm2)\n"
BURST = "MHz|Burst power (dBm)|Duty cycle (%)|Time-averaged power (dBm)|Time-averaged power (mW)|mm|Result\n"
UPWARD = "MHz|Measured power (dBm)|Duty factor (dB)|Power with duty factor (dBm)|Power (mW)|mm|Result\n"
WATTS = "MHz|EIRP (dBm)|EIRP (W)|cm\n"
PEAK = "MHz|Peak power (dBm)|Average power (mW)|mm|Result\n"
DECLARED = "MHz|Measured (dBm)|Tune-up (dBm)|Max tune-up (dBm)|Gain (dBi)|EIRP (dBm)|cm|Density (mW/cm2)\n"
ERP = "MHz|Power (dBm)|Gain (dBi)|Cable loss (dB)|EIRP (dBm)|ERP (dBm)|ERP (W)|cm\n"
PAIRS = "MHz|Measured (dBm)|Measured (mW)|Tune-up (dBm)|Tune-up (mW)|mm|Result\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CHAINS + "2412|17.0|17.0|20.01|100.2|0|20|0.0199", []),
        (CHAINS + "2412|17.0|17.0|21.01|126.2|0|20|0.0251", [("21.01", "20.01")]),
        (BURST + "2402|13|10|3.00|2.00|5|0.62", []),
        (BURST + "2402|13|10|4.00|2.51|5|0.78", [("4.00", "3.00")]),
        (UPWARD + "2402|3.00|3.01|6.01|3.99|5|1.24", []),
        (UPWARD.replace("factor (dB)", "cycle (%)", 1) + "2402|3.00|50|6.01|3.99|5|1.24", []),
        (UPWARD + "2402|3.00|3.01|7.01|5.02|5|1.56", [("7.01", "6.01")]),
        (WATTS + "2412|23|0.2|20", []),
        (WATTS + "2412|23|0.1|20", [("0.1", "0.2")]),
        (WATTS + "2412|-10|0.001|20", []),  # raised to the least that shows
        (PEAK + "2402|9|4|5|1.24", []),
        (DECLARED + "2412|19.23|19±1|20|3|23|20|0.0397", []),
        (DECLARED + "2412|19.23|19±1|20|3|22.23|20|0.0332", [("22.23", "23.00")]),
        (ERP + "915|30|6|1|35|32.85|1.93|30", []),
        (ERP + "915|30|6|1|35|37.15|5.19|30", [("37.15", "32.85")]),
        (PAIRS + "2402|5.32|3.40|6|3.98|5|1.23", []),
        (PAIRS + "2402|5.32|3.04|6|3.98|5|1.23", [("3.04", "3.40")]),
        (PAIRS + "2402|5.32|3.40|6|3.98|5|1.05", [("1.05", "1.23")]),
        ("MHz|Max power (dBm)|Tune-up (dBm)|Max power (mW)|mm|Result\n2441|-5.1|-5±1|0.40|5|0.125", []),
        ("MHz|Power (dBm)|Gain (dBi)|Measured EIRP (dBm)|cm|Density (mW/cm2)\n2412|20|3|21.7|20|0.0397", []),
    ],
)
def test_one_slip_gives_one_error(text, expected):
    assert errors(text) == expected


def test_a_measurement_above_the_declared_maximum_is_a_note():
    found = audit("MHz|Measured (dBm)|Max tune-up (dBm)|Max tune-up (mW)|mm\n2402|7.4|6|3.98|5")["findings"]
    assert [(each["severity"], each["printed"]) for each in found] == [("note", "7.4")]
