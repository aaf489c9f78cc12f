"""Expected figures are P·G/4πd², where 100 mW at 20 cm gives 0.019894 mW/cm², and limits of f/1500 or 1."""

import pytest
from audit.audits import audit

HEADER = "Mode|Frequency (MHz)|Power (dBm)|Antenna gain (dBi)|Distance (cm)|Power density (mW/cm²)"


def messages(text):
    return [each["message"] for each in audit(text)["findings"] if each["severity"] == "error"]


@pytest.mark.parametrize(
    ("header", "cell", "printed", "cause"),
    [
        ("Duty cycle (%)", "50", "0.00995", "antenna gain"),
        ("Duty cycle (%)", "10", "0.00629", None),
        ("Cable loss (dB)", "1", "0.06291", "loss"),
        ("Tune-up tolerance (dB)", "1", "0.06291", "tune-up tolerance"),
    ],
)
def test_an_input_that_was_left_out_is_named(header, cell, printed, cause):
    found = messages(f"{HEADER}|{header}\nWi-Fi|2450|20|5|20|{printed}|{cell}")
    assert [f"{cause} left out." in each for each in found] == [True] * bool(cause)


def test_a_slip_with_no_such_cause_is_given_none():
    assert messages(f"{HEADER}\nWi-Fi|2450|20|5|20|0.04444") == ["Clause 47 CFR 1.1310 gives 0.06291."]


@pytest.mark.parametrize(("second", "swapped"), [("0.600", True), ("0.500", False)])
def test_rows_that_print_each_others_figures_seem_swapped(second, swapped):
    rows = f"Low|900|20|0|20|0.0199|1.000\nHigh|1800|20|0|20|0.0199|{second}"
    low, high = messages(f"{HEADER}|Limit (mW/cm²)\n{rows}")
    assert ('"High" seem swapped' in low, '"Low" seem swapped' in high, "frequencies may" in low) == (swapped,) * 3


@pytest.mark.parametrize(("last", "slips"), [("1500-15000|1.0", 0), ("1500-15000|5.0", 1), ("1500-200000|1.0", 1)])
def test_a_reprinted_table_may_stop_within_a_band(last, slips):
    bands = f"0.3-1.34|100\n1.34-30|180/f²\n30-300|0.2\n300-1500|f/1500\n{last}"
    text = f"Frequency range (MHz)|Power density (mW/cm²)\n{bands}\n\n{HEADER}\nWi-Fi|2450|20|0|20|0.0199"
    assert len(messages(text)) == slips


@pytest.mark.parametrize(("controlled", "slips"), [("12.62", 0), ("15.00", 1)])
def test_a_least_distance_may_be_printed_for_each_of_two_limits(controlled, slips):
    """The root of 10 W over 4π times the limit."""
    limits = "Occupational limit (mW/cm²)|General population limit (mW/cm²)"
    header = f"{HEADER}|{limits}|Safe distance (cm)|Safe distance (cm)"
    assert len(messages(f"{header}\nLink|2450|40|0|100|0.0796|5.0|1.0|{controlled}|28.21")) == slips


def test_a_slip_with_no_such_cause_may_be_a_misplaced_point_and_needs_no_frequency():
    (message,) = messages("Mode|Power (mW)|Gain (numeric)|cm|Density (mW/cm²)\nWi-Fi|25.12|2.35|20|0.11740")
    assert "gives 0.01174" in message and "10 times" in message


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("MHz|Power (mW)|Power (dBm)|mm|Result", "2402|6|3.98|5|1.23\n2480|3|2.00|5|0.63"),
        ("MHz|Power (dBm)|Power (mW)|mm|Result", "2402|0.50|-3|5|0.155\n2480|0.25|-6|5|0.079"),
        ("MHz|dBm|Gain (numeric)|Gain (dBi)|cm|Density (mW/cm²)", "2412|20|5|3.16|20|0.0629\n2412|17|5|3.16|20|0.0315"),
        ("MHz|EIRP (mW)|cm|Limit (mW/cm²)|Density (mW/cm²)", "2412|100|20|0.0199|1.0\n900|500|20|0.0995|0.6"),
    ],
)
def test_swapped_headers_are_one_error_that_names_them(header, rows):
    (message,) = messages(f"{header}\n{rows}")
    assert message.startswith("The headers") and "seem swapped" in message


@pytest.mark.parametrize(
    ("name", "megahertz", "severity"),
    [
        ("LTE Band 5", 1710, "error"),
        ("LTE Band 4", 824, "error"),
        ("LTE Band 5", 836.5, None),
        ("LTE Band 5", 881.5, None),  # the downlink
        ("LTE Band 13", 700, None),  # a round name for the band
        ("Wi-Fi Band 1", 5180, None),
        ("Sample B2", 2412, None),
    ],
)
def test_a_frequency_outside_its_named_band_is_reported(name, megahertz, severity):
    found = audit(f"{HEADER}\n{name}|{megahertz}|20|0|20|0.0199")["findings"]
    assert [each["severity"] for each in found if "outside the band" in each["message"]] == [severity] * bool(severity)


def test_a_frequency_outside_its_band_is_a_note_beside_the_error_that_it_causes():
    found = audit(f"{HEADER}|Limit (mW/cm²)\nLTE Band 5|1710|20|0|20|0.0199|0.549")["findings"]
    assert [(each["severity"], each["printed"]) for each in found] == [("note", "1710"), ("error", "0.549")]


def test_a_band_that_the_product_details_name_is_not_held_to_every_frequency_there():
    details = (
        "Modulation|802.11b: DSSS\nOperation frequency|923.3-927.5 MHz\nAntenna gain|0 dBi\nAntenna gain|1 numeric"
    )
    assert messages(f"{details}\n\n{HEADER}\nLoRa|925|20|0|20|0.0199") == []
