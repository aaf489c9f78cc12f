"""What the proof does for `evaluate`. Results are worked out here, as P·G/4πd² and as P/d·√f."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading_helpers import asked, evaluate, figure, figures, read, tabbed

SAR = "Mode|Frequency (MHz)|Power (dBm)|Distance (mm)|Result|Limit|Verdict\n"
NO_DISTANCE = "Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)|Power density (mW/cm²)\n"
ROWS = "Mode|MHz|EIRP (mW)|cm|Density (mW/cm2)|Limit (mW/cm2)\nWLAN|2412|100|20|0.0199|1\nLTE|900|500|20|0.0995|0.6\n"


def densities(*dbm, gain=2, cm=20):
    return "".join(f"T{x}|2412|{x}|{gain}|{10 ** ((x + gain) / 10) / (4 * math.pi * cm**2):.5f}\n" for x in dbm)


def test_a_reading_that_gives_the_printed_results_is_proved_and_final():
    data = read(tabbed(SAR + "BLE|2402|8|5|1.96|3.0|Pass"))
    assert (data["reading"]["proved"], data["provisional"]) == (True, [])


def test_a_table_of_inputs_is_final_and_not_proved():
    data = read("Mode,Frequency (MHz),Power (dBm),Distance (mm)\nBLE,2402,8,5")
    assert (data["reading"]["proved"], data["provisional"]) == (False, [])


def test_a_slip_that_still_passes_leaves_the_verdict_provisional():
    data = read(tabbed(SAR + "BLE|2402|8|5|2.65|3.0|Pass"))
    assert (data["passed"], data["reading"]["proved"]) == (True, False)
    assert any("2.65" in each["text"] for each in data["reading"]["unread"])


@pytest.mark.parametrize(
    "text",
    [
        SAR + "BLE|2402|8|5|1.96|3.0|Fail",
        SAR + "BLE|2402|8|5|4.9|3.0|Pass",
        SAR + "BLE|2402|8|5|1.96|1.5|",
        "Mode|Frequency (MHz)|Power (dBm)|Distance (mm)|Result\nBLE|2402|8|5|4.9",
        "Mode|Frequency (MHz)|Power (dBm)|Distance (mm)|Result\nBLE|2402|8|5|Fail",
        "Mode|Frequency (MHz)|Power (dBm)|Distance (mm)|Zork\nBLE|2402|8|5|Fail",
        "Mode|Frequency (MHz)|Power (dBm)|Distance (mm)|Ratio\nBLE|2402|8|5|1.4",
        SAR + "BLE|2402|8|5|1.96|3.0|Pass\n\nConclusion: Not compliant",
        "Transmitters, as declared\n" + SAR + "BLE|2402|8|5|1.96|3.0|Fail",
        "Transmitters, as declared\n" + SAR + "BLE|2402|8|5|4.9|3.0|Pass",
        ROWS + "\n0.52 + 0.66 = 1.18 > 1",
        ROWS + "\nWLAN ratio|LTE ratio|Sum|Limit\n0.52|0.66|1.18|1.0",
    ],
)
def test_a_document_that_would_not_pass_on_its_own_figures_is_a_question(text):
    assert "printed-worse" in asked(tabbed(text))
    assert evaluate(tabbed(text), "--answer", "printed-worse=ignore").exit_code == 0


def test_a_failure_that_we_find_too_is_no_question():
    assert evaluate(tabbed(SAR + "BLE|2402|13|5|6.2|3.0|Fail")).exit_code == 1


@pytest.mark.parametrize(("cm", "text"), [(20, "20 cm"), (25, "25 cm")])
def test_a_distance_that_every_result_implies_is_offered(cm, text):
    result = evaluate(tabbed(NO_DISTANCE + densities(20, 21, 23, cm=cm)))
    (question,) = json.loads(result.stdout)["questions"]
    assert text in question["question"]


def test_results_that_imply_different_distances_offer_none():
    result = evaluate(tabbed(NO_DISTANCE + densities(20) + densities(23, cm=30)))
    assert (result.exit_code, "results follow from" in result.output) == (2, False)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(0.01, 1.9), st.floats(0.01, 6.3))
def test_no_slip_talks_the_reader_into_a_lower_power(result, milliwatts):
    header = "Mode|Frequency (MHz)|Measured power (dBm)|Tune-up (dBm)|Max tune-up (mW)|Distance (mm)|Result\n"
    assert figures(tabbed(f"{header}BLE|2402|5.5|7±1|{milliwatts:.2f}|5|{result:.2f}")) == [figure(8)]
