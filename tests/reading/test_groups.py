"""What a document says about radios that transmit together."""

import pytest
from reading_helpers import asked, read, tabbed

# At 20 cm each of these is 0.5 of its limit, so two pass and three do not.
RADIOS = "Mode|MHz|EIRP (dBm)|cm\nBLE|2402|33.9|20\nBT EDR|2441|30|20\nWLAN 2.4G|2412|33.9|20\nWLAN 5G|5180|33.9|20\n\n"


def groups(words, *options):
    data = read(tabbed(RADIOS + words), *options)
    return [(set(each["transmitters"]), each["passed"]) for each in data["simultaneous"]]


BLUETOOTH, LOW, HIGH = {"BLE", "BT EDR"}, {"WLAN 2.4G"}, {"WLAN 5G"}


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Bluetooth and WLAN 5G can transmit simultaneously.", [(BLUETOOTH | HIGH, True)]),
        ("BT and Wi-Fi transmit at the same time.", [(BLUETOOTH | LOW, True), (BLUETOOTH | HIGH, True)]),
        ("Simultaneous transmission: 2.4G WLAN + 5G WLAN + BT", [(BLUETOOTH | LOW | HIGH, False)]),
        ("BT + WLAN 2.4G + WLAN 5G = 0.49 + 0.49 + 0.49", [(BLUETOOTH | LOW | HIGH, False)]),
        ("All radios transmit simultaneously.", [(BLUETOOTH | LOW | HIGH, False)]),
        ("Simultaneous transmission\nCase|Sum of ratios\nBT + WLAN 2.4G|0.98", [(BLUETOOTH | LOW, True)]),
        (
            "WLAN 2.4G and WLAN 5G cannot transmit simultaneously, but BT and WLAN 5G can transmit simultaneously.",
            [(BLUETOOTH | HIGH, True)],
        ),
        ("The radios cannot transmit at the same time.", []),
        ("Simultaneous transmission: not applicable", []),
        ("蓝牙和WLAN 5G可以同时发射。", [(BLUETOOTH | HIGH, True)]),
    ],
)
def test_a_statement_gives_the_groups(words, expected):
    assert groups(words) == expected


def test_a_denial_leaves_no_warning_and_silence_does():
    assert read(tabbed(RADIOS + "Only one radio is on: they never transmit simultaneously."))["warnings"] == []
    assert "not assessed" in read(tabbed(RADIOS))["warnings"][0]


def test_a_quoted_rule_is_no_statement():
    assert groups("The exclusion applies when the sum for all simultaneously transmitting antennas is under 1.") == []


@pytest.mark.parametrize(
    "words", ["The main and auxiliary antennas can transmit simultaneously.", "0.49 + 0.49 = 0.98 < 1"]
)
def test_a_statement_that_names_no_known_radio_is_a_question(words):
    assert list(asked(tabbed(RADIOS + words))) == ["simultaneous"]
    assert groups(words, "--answer", "simultaneous=none") == []
    assert groups(words, "--simultaneous", "BLE,WLAN 5G") == [({"BLE"} | HIGH, True)]


def test_no_test_being_required_does_not_deny_the_transmission():
    words = "All radios transmit simultaneously and simultaneous SAR testing is not required."
    assert groups(words) == [(BLUETOOTH | LOW | HIGH, False)]


@pytest.mark.parametrize(
    "words",
    [
        "Nothing prevents the radios from transmitting together.",
        "The two WLAN bands cannot transmit simultaneously.",
        "BLE and WLAN 2.4G cannot transmit simultaneously, but either can be on together with the other radio.",
    ],
)
def test_a_denial_that_leaves_some_radios_free_is_no_pass(words):
    rows = "Mode|MHz|EIRP (dBm)|cm\nBLE|2402|35|20\nWLAN 2.4G|2437|20|20\nWLAN 5G|5500|35|20\n\n"  # 0.63, 0.02, 0.63
    assert list(asked(tabbed(rows + words))) == ["simultaneous"]


def test_a_column_about_simultaneous_use_is_a_question():
    rows = "Mode|MHz|EIRP (dBm)|cm|Tx simultaneous\nBLE|2402|35|20|Yes\nWLAN|2437|35|20|Yes"  # 0.63 each
    assert list(asked(tabbed(rows))) == ["simultaneous"]


def test_two_parts_of_one_band_may_be_two_radios():
    rows = "Band|MHz|EIRP (dBm)|cm\nWLAN 2.4G|2412|33|20\nWLAN 5.2G|5180|33|20\nWLAN 5.8G|5745|33|20\n\n"
    (group,) = read(tabbed(rows + "The 2.4GHz, 5.2GHz and 5.8GHz radios transmit simultaneously."))["simultaneous"]
    assert (group["passed"], group["value"]) == (False, pytest.approx(3 * 0.397, rel=0.01))
