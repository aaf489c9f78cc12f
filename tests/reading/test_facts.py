"""Facts outside a transmitter's own cells, and which transmitters they reach."""

import pytest
from helpers import run
from reading_helpers import asked, density, figure, figures, read, refusal, tabbed

QUOTED_RULE = (
    "Thresholds for 100 MHz to 6 GHz at distances ≤ 50 mm are determined by the formula. "
    "When the distance is < 5 mm, a distance of 5 mm is applied. "
    "A portable device is defined as one that is used within 20 cm of the body.\n\n"
)
ROW = "Mode|Frequency (MHz)|Power (dBm)\nBLE|2402|4\n"


@pytest.mark.parametrize(
    ("words", "dbm", "mm"),
    [
        ("The separation from the body is 10 mm.", 4, 10),
        ("It is kept at least 1 cm away from the user.", 4, 10),
        ("Test distance (mm): 10", 4, 10),
        ("Distance: 10 mm. The tune-up tolerance is +/- 1.5 dB.", 5.5, 10),
        ("Distance: 10 mm. Power tolerance: 26 %.", 5.0037, 10),
        ("Distance: 10 mm. The powers include the tune-up tolerance of 2 dB.", 4, 10),
        ("Distance: 10 mm. Frequency tolerance: 0.01 %.", 4, 10),
        ("Distance: 10 mm. The case is 80 mm long. Measurement uncertainty: 1.2 dB.", 4, 10),
        ("Distance: 10 mm. The charger supplies 15 W.", 4, 10),
        ("Distance: 10 mm. The declared tune-up power is 6 dBm.", 6, 10),
        ("Threshold = 3.0 x 10 / sqrt(2.402) = 19.4 mW", 4, 10),
    ],
)
@pytest.mark.parametrize("above", [True, False])
def test_what_a_sentence_gives(words, dbm, mm, above):
    text = QUOTED_RULE + (f"{words}\n\n{ROW}" if above else f"{ROW}\n{words}")
    assert figures(tabbed(text)) == [figure(dbm, mm=mm)]


def test_a_distance_in_a_quoted_rule_counts_only_if_the_working_uses_it():
    assert 'lacks "distance"' in refusal(tabbed(QUOTED_RULE + ROW))
    assert figures(tabbed(f"{QUOTED_RULE}MHz|Power (dBm)|Result\n2402|4|0.78")) == [figure(4)]


def test_working_at_a_shorter_distance_outweighs_a_sentence():
    text = f"{QUOTED_RULE}Keep 20 cm from the body.\n\nMHz|Power (dBm)|Gain (dBi)|Result\n2402|4|0|0.78"
    assert figures(tabbed(text)) == [figure(4)]


def test_a_cell_outranks_set_which_outranks_a_header_which_outranks_prose():
    prose = "The distance is 40 cm.\n\n"
    headed = "MHz|EIRP (dBm)|Power density at 30 cm (mW/cm2)\n915|20|0.0088"
    assert figures(tabbed(f"{prose}MHz|EIRP (dBm)\n915|20")) == [density(20, 40)]
    assert figures(tabbed(prose + headed)) == [density(20, 30)]
    assert figures(tabbed(prose + headed), "--set", "distance=25 cm") == [density(20, 25)]
    assert figures(tabbed(f"{prose}MHz|EIRP (dBm)|cm\n915|20|20"), "--set", "distance=25 cm") == [density(20)]


@pytest.mark.parametrize(
    "gains",
    [
        "Antenna gain: Bluetooth 1 dBi, WLAN 4 dBi",
        "The gain is 1 dBi for Bluetooth and 4 dBi for Wi-Fi.",
        "Radio|Gain (dBi)\nWi-Fi|4\nBT|1",
        "Product|Hub\nAntenna gain|BT: 1 dBi; WLAN: 4 dBi",
    ],
)
def test_a_gain_reaches_only_its_own_radio(gains):
    text = f"{gains}\n\nResults\nMode|MHz|dBm|cm\nBLE|2402|10|20\n802.11b|2412|20|20"
    assert figures(tabbed(text)) == [density(11), density(24)]


def test_a_gain_above_each_table_is_that_tables_own():
    table = "Frequency (MHz)|Power (dBm)|Distance (cm)\n"
    text = f"Zigbee: antenna gain = 2 dBi\n{table}2405|10|20\nLoRa: antenna gain = 5 dBi\n{table}915|20|20"
    assert figures(tabbed(text)) == [density(12), density(25)]


def test_the_gain_of_another_radio_is_not_borrowed():
    text = "The NFC antenna has a gain of 0 dBi.\n\nMode|MHz|dBm|cm\nWLAN|2412|20|20"
    assert '--set "gain=..."' in refusal(tabbed(text))


def test_a_negative_gain_in_prose_raises_the_conducted_power():
    assert figures(tabbed("MHz|EIRP (dBm)|mm\n2402|0|5\n\nThe antenna has a gain of -3 dBi.")) == [figure(3)]


def test_the_table_with_the_results_stands_for_those_that_lead_up_to_it():
    text = (
        "Product|Buds\nMax. output power|3.2 dBm\n\nMeasured\nMode|MHz|Power (dBm)\nBLE|2402|3.2\nBLE|2480|2.9\n\n"
        "Tune-up\nMode|BLE\nTarget (dBm)|3\nTolerance (dB)|1\n\nMode|MHz|Power (dBm)|mm|Result\nBLE|2402|4|5|0.78"
    )
    data = read(tabbed(text))
    assert ([each["unrounded"] for each in data["transmitters"]], data["warnings"]) == ([figure(4)], [])


def test_a_table_of_tune_ups_raises_the_measured_rows_that_it_names():
    text = "Mode|MHz|Power (dBm)|mm\nGFSK|2402|2.2|5\n8DPSK|2402|4.1|5\n\nMode|Tune-up (dBm)\nGFSK|2±1\n8DPSK|4±1"
    assert figures(tabbed(text)) == [figure(3), figure(5)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "The remote sends at 915 MHz with a conducted power of 2 mW. It is held 5 mm from the body.",
            [figure(3.0103, 915)],
        ),
        (
            "The unit operates in 2402-2480 MHz. Nominal output power: 1 dBm (tolerance: ±3 dB). "
            "The separation is 5 mm.",
            [figure(4, 2480)],
        ),
        (
            "The fob works at 433.92 MHz. The field strength is 85.2 dBuV/m at 3 m. The separation distance is 5 mm.",
            [figure(-10, 433.92)],
        ),
        (
            "Bluetooth runs at 2480 MHz with 3 dBm of output power. "
            "Wi-Fi runs at 2462 MHz with 7 dBm of output power.\n"
            "Both are used 5 mm from the body.",
            [figure(3, 2480), figure(7, 2462)],
        ),
    ],
)
def test_transmitters_described_wholly_in_prose(text, expected):
    assert figures(text) == expected


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("MHz|dBm|mm|Result|10-g limit\n2402|4|5|0.78|7.5", 7.5),
        ("The watch is worn on the wrist.\n\nMHz|dBm|mm|Result|Limit\n2402|4|5|0.78|7.5", 7.5),
        ("MHz|dBm|mm|Exposure\n2402|4|5|Limb-worn", 7.5),
        ("The limit is 3.0 for 1-g SAR and 7.5 for 10-g extremity SAR.\n\nMHz|dBm|mm\n2402|4|5", 3.0),
        ("MHz|dBm|mm|Result|1-g limit|10-g limit\n2402|4|5|0.78|3.0|7.5", 3.0),
    ],
)
def test_the_part_of_the_body(text, limit):
    assert read(tabbed(text))["transmitters"][0]["limit"] == limit


@pytest.mark.parametrize(("answer", "factor"), [("Yes", 2.56), ("No", 1)])
def test_ground_reflection(answer, factor):
    text = f"Frequency (MHz)|146\nEIRP (W)|50\nDistance (m)|10\nGround reflection|{answer}"
    assert figures(tabbed(text)) == [pytest.approx(factor * density(46.9897, 1000).expected, rel=1e-4)]


def test_the_output_says_where_an_input_was_found_and_names_the_product():
    text = f"Product name: Beacon\nFCC ID: ABC-123\n\nThe separation is 5 mm.\n\n{ROW}"
    printed = run("evaluate", "-", "--rules", "kdb447498-d01@v06", stdin=tabbed(text)).stdout
    assert printed.startswith("Beacon, FCC ID ABC-123")
    assert "Taken from -:4: distance of 5 mm." in printed


def test_a_rule_set_that_the_document_names_is_suggested_and_not_chosen():
    result = run("evaluate", "-", stdin=tabbed(f"Assessed under RSS-102 Issue 6.\n\n{ROW}"))
    assert result.exit_code == 2
    assert "The document speaks of rss102@issue6" in result.stderr


def test_a_refusal_gives_the_command_that_would_work(tmp_path):
    path = tmp_path / "t.tsv"
    path.write_text(tabbed("MHz|dBm|cm\n915|20|20\n2412|20|20"))
    message = run("evaluate", path, "--rules", "kdb447498-d01@v06").stderr
    assert message.count("cannot be judged") == 1
    assert f'rfexempt evaluate {path} --rules kdb447498-d01@v06 --set "gain=..."' in message


def test_a_section_gives_its_distance_to_its_own_rows():
    text = "Mode|MHz|Power (dBm)\nLid antenna, separation 25 mm\nWLAN|2402|15\nPalm rest, separation 6 mm\nBLE|2402|4"
    assert figures(tabbed(text)) == [figure(15, mm=25), figure(4, mm=6)]


def test_a_calculated_distance_is_that_of_use_if_the_working_shows_it():
    text = "MHz|EIRP (dBm)|Density (mW/cm2)\n2402|20|0.0199\n\nThe calculated distance is 20 cm."
    assert figures(tabbed(text)) == [density(20)]


def test_metres_in_a_sentence_on_emissions_are_the_measuring_distance():
    text = "Field strength was measured at a distance of 10 m.\n\nMHz|Field strength (dBuV/m)|mm\n2402|90|5"
    assert figures(tabbed(text)) == [figure(90 - 95.2 + 10.458)]


@pytest.mark.parametrize(("words", "dbm"), [("It is a 4x4 radio.", 26.02), ("All three chains are driven.", 24.77)])
def test_the_number_of_chains_may_stand_in_a_sentence(words, dbm):
    text = f"Mode|MHz|Power per chain (dBm)|Gain (dBi)|cm\nMIMO|2402|20|0|20\n\n{words}"
    assert figures(tabbed(text), "--answer", "correlated=false") == [density(dbm)]


def test_a_legend_explains_headers_that_are_only_symbols():
    text = "f|P|G|R\n2402|100|2|20\n\nf in MHz, P = power in mW, G = gain (numeric), R = distance in cm"
    assert figures(tabbed(text)) == [density(23.01)]


def test_a_distance_that_comes_from_a_root_is_no_distance_of_use():
    text = "It works between 2402 MHz and 2480 MHz with an EIRP of 30 dBm.\nR = sqrt(EIRP / (4 pi S)) = 8.9 cm\n"
    assert figures(text + "The manual requires a separation of 30 cm.") == [density(30, 30)]


def test_a_band_among_the_details_that_has_no_power_is_named():
    text = "Operating frequency|2402-2480 MHz\nNFC frequency|13.56 MHz\nGPS frequency|1575.42 MHz\n\n"
    (warning,) = read(tabbed(text + "MHz|dBm|mm\n2402|4|5"))["warnings"]
    assert "13.56 MHz" in warning and "not judged" in warning


@pytest.mark.parametrize(("words", "named"), [("RSS-102", ["issue6", "issue5"]), ("RSS-102 Issue 5", ["issue5"])])
def test_a_standard_that_is_named_is_suggested(words, named):
    result = run("evaluate", "-", stdin=tabbed(f"Under {words}.\n\nMHz|dBm|mm\n2402|4|5"))
    said = result.stderr.partition("speaks of")[2]
    assert [each for each in ("issue6", "issue5") if each in said] == named


@pytest.mark.parametrize(
    "words",
    [
        "P (mW) / d (mm) · √f (GHz) ≤ 3.0",
        "√f (GHz) · P (mW) / d (mm) ≤ 3.0",
        "W. Halvorsen, P.E.|August 14, 2018",
    ],
)
def test_a_formula_or_a_signature_gives_no_input(words):
    text = f"The tag works at 2402 MHz with an output power of 4 dBm, at a separation of 10 mm.\n\n{words}"
    assert figures(tabbed(text)) == [figure(4, mm=10)]


def test_the_last_factor_of_a_formula_is_no_power():
    text = "Frequency = 2402 MHz\nPower = 4 dBm\nDistance = 5 mm\nSo pt = (0.00251) × 1000 mW = 2.51 mW"
    assert figures(text) == [figure(4)]


def test_a_figure_under_a_remarked_value_is_for_the_same_label():
    text = "Frequency (MHz)|2402|\nPower (dBm)|12|\nDistance (mm)|20|on its stand\n|5|on the wall"
    assert [each[:8] for each in asked(tabbed(text))] == ["distance"]


@pytest.mark.parametrize(
    "text",
    [
        "VHF||UHF|\nQRG|Po (W)|Frequency (MHz)|Po (W)\n150|55|764|5",
        "UHF||VHF|\nFrequency (MHz)|Po (W)|QRG|Po (W)\n764|5|150|55",
        "Mode|MHz|Po (W)|Limit (mW/cm2)\nA|764|5|0.509\n\nMode|Po (W)|Limit (mW/cm2)\nB|55|0.2",
    ],
)
def test_a_table_borrows_no_frequency_from_its_neighbour(text):
    assert 'lacks "frequency"' in refusal(tabbed(text), "--set", "distance=150 cm", "--set", "gain=0 dBi")


def test_each_radio_takes_its_own_band_from_the_description():
    text = (
        "Operating frequency|13.56 MHz; 2402-2480 MHz\nChannel separation|2 MHz\n\nChannels of 20 MHz are used.\n\n"
        "Mode|Power (dBm)|Distance (mm)\nBLE|4|5"
    )
    assert figures(tabbed(text)) == [figure(4, 2480)]


@pytest.mark.parametrize(
    "words",
    [
        "Contents\nRF output power ........ 12\nTest result ........ 14",
        "Measurement uncertainty\nItem|Uncertainty\nRF output power|12 dB\nFrequency|10 Hz",
        "Radiated emissions\nFrequency (MHz)|Level (dBuV/m)|Limit (dBuV/m)|Verdict\n4804|52.1|54|Pass",
        "Output power\nMode|Frequency (MHz)|Power (dBm)|Limit (dBm)|Verdict\nBLE|2402|3.4|30|Pass",
    ],
)
def test_the_rest_of_a_test_report_gives_no_transmitter(words):
    assert figures(tabbed(f"{words}\n\nRF exposure\nMode|MHz|Power (dBm)|mm|Result\nBLE|2402|4|5|0.78")) == [figure(4)]


@pytest.mark.parametrize(
    "text",
    [
        "It works at 2402 MHz, at a distance of 20 cm.\nEIRP = 27 dBm + 8 dBi = 35 dBm",
        "Distance: 20 cm\nAntenna gain: 35 dBi\nThe worst case is as below: [2402MHz -1mW output power]",
        "MHz|Maximu m power (dBm)|Gain (dBi)|Distan ce (cm)\n2402|27|8|20",
        "Band|MHz|dBm|dBi|Average EIRP (mW)|cm|Density (mW/cm2)\nGPRS (4 Tx slots)|1850|33|5|3162|20|0.629",
    ],
)
def test_working_as_labs_print_it(text):
    assert figures(tabbed(text)) == [density(35)]


def test_an_input_that_every_result_implies_is_offered():
    text = tabbed("MHz|EIRP (dBm)|Density (mW/cm2)\n2402|20|0.01989\n2480|23|0.03969")
    assert asked(text) == {"implied-distance": ["--answer implied-distance=20cm", None]}
    assert figures(text, "--answer", "implied-distance=20cm") == [density(20), density(23)]


def test_the_products_figures_may_follow_a_table_of_limits_with_no_heading():
    limits = "Frequency (MHz)|Power density (mW/cm2)|Averaging time (min)\n300-1500|f/1500|30\n"
    words = "On the middle channel, at 2437 MHz, we measured an EIRP of 20 dBm.\nIt is installed 30 cm from any person."
    assert figures(tabbed(limits + words)) == [density(20, 30)]
