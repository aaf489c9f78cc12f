import json
import math

import pytest
from helpers import D04, REFERENCE, V06, evaluate_one, evaluate_text, run, verdict
from hypothesis import given, settings
from hypothesis import strategies as st

from rfexempt.engine.bounds.headroom import headroom


def room(rules=V06, **inputs):
    return headroom(evaluate_one(rules, **inputs))[0]


@pytest.mark.parametrize(
    ("band", "distance", "worst"), [("2402-2480 MHz", "5 mm", 2480), ("824 to 849 MHz", "20 cm", 824)]
)
def test_the_worst_frequency_is_an_end(band, distance, worst):
    assert verdict(frequency=band, distance=distance, eirp="5 mW").worst_case.value == worst


def test_the_worst_frequency_is_inside():
    same = {"power": "219 mW", "distance": "60 mm"}
    assert verdict(frequency="700 MHz", **same).passed
    assert verdict(frequency="1500 MHz", **same).passed
    result = verdict(frequency="700-1500 MHz", **same)
    assert not result.passed
    # The power at 50 mm drops to n just past the frequency at which it is n + 0.5.
    assert result.limit == pytest.approx(min(n + 1000 * (150 / (n + 0.5)) ** 2 / 15 for n in range(123, 179)))
    assert result.worst_case.value == pytest.approx(1082, abs=10)
    assert not verdict(frequency=f"{result.worst_case.value} MHz", **same).passed


def test_a_band_that_is_partly_uncovered_does_not_pass():
    assert verdict(frequency="5925-7125 MHz", power="1 mW", distance="5 mm").outcome == "not_covered"


@settings(max_examples=20)
@given(st.sampled_from([V06, D04]), st.integers(80, 5800), st.integers(1, 60), st.integers(0, 250), st.integers(1, 500))
def test_no_frequency_in_a_band_is_worse_than_the_one_named(rules, low, width, mm, mw):
    same = {"eirp": f"{mw} mW", "distance": f"{mm} mm"}
    band = verdict(rules, frequency=f"{low}-{low + width} MHz", **same)
    points = [verdict(rules, frequency=f"{low + width * step / 23} MHz", **same) for step in range(24)]
    assert max((not each.passed, each.ratio) for each in points) <= (not band.passed, band.ratio * (1 + 1e-6))


def test_most_power_stops_short_of_the_rounding_step():
    result = room(frequency="2402 MHz", power="2 mW", distance="5 mm", gain="0 dBi")
    assert (result.power.value, result.power.unit) == (9.499, "mW")
    assert result.power.margin_db == math.floor(1000 * math.log10(9.5 / 2)) / 100
    assert (result.least_distance, result.holds_below) == (0, None)


def test_a_failing_transmitter_has_a_negative_margin_and_needs_distance():
    result = room(frequency="2402 MHz", power="12±1 dBm", distance="5 mm")
    assert (result.power.value, result.power.margin_db) == (8.77, -3.23)
    assert (result.least_distance, result.holds_below) == (10.5, 200)  # 20 mW passes at 11 mm; mobile use needs a gain


def test_least_distance_is_beyond_the_last_failure():
    # 400 mW is excluded from 81 mm, but at 20 dBi its power density complies only much farther out.
    result = room(frequency="2450 MHz", power="400 mW", gain="20 dBi", distance="100 mm")
    assert result.least_distance == math.ceil(100 * math.sqrt(40000 / (4 * math.pi))) / 10


def test_most_power_across_a_band_heeds_its_inside():
    # The lowest threshold is 215.84 mW, so the power must round to 215.
    assert room(frequency="700-1500 MHz", power="100 mW", distance="60 mm").power.value == 215.4


def test_no_power_helps_what_is_not_covered():
    result = room(frequency="60 GHz", eirp="1 mW", distance="5 mm")
    assert (result.power, result.least_distance) == (None, 200)


@settings(max_examples=15)
@given(st.sampled_from([V06, D04]), st.integers(1, 6000), st.integers(0, 300), st.integers(-5, 35), st.floats(1, 5))
def test_answers_pass_and_are_tight(rules, mhz, mm, dbm, farther):
    def passes(dbm, mm):
        return verdict(rules, frequency=f"{mhz} MHz", power=f"{dbm} dBm", gain="2 dBi", distance=f"{mm} mm").passed

    result = room(rules, frequency=f"{mhz} MHz", power=f"{dbm} dBm", gain="2 dBi", distance=f"{mm} mm")
    assert passes(result.power.value, mm)
    assert not passes(result.power.value + 0.011, mm)
    assert passes(dbm, result.least_distance)
    assert passes(dbm, (result.least_distance or 1) * farther)
    assert result.least_distance == 0 or not passes(dbm, result.least_distance * 0.998)


def test_a_group_can_be_the_tighter_bound():
    nfc = json.loads(run("headroom", REFERENCE, "--format", "json").stdout)["transmitters"][4]
    left_over = (1 - 10**0.532 / 5 * math.sqrt(2.402) / 3) * 442.654
    assert nfc["group"] == "PCB + Loop"
    assert nfc["group_power"]["value"] == pytest.approx(10 * math.log10(left_over) + 95.2, abs=0.015)
    assert "PCB + Loop: 119.77" in run("headroom", REFERENCE).stdout


def test_a_bound_that_a_missing_input_sets_says_so():
    result = room(D04, frequency="2402 MHz", power="0.5 mW", distance="5 mm")
    assert result.power.value == 1
    assert 'without "gain"' in result.notes[0]


def pair(rules, first, second):
    text = (
        f"transmitters: [{{antenna: A, frequency: 2450 MHz, {first}}}, {{antenna: B, frequency: 2450 MHz, {second}}}]"
    )
    return evaluate_text(text, rules)


def test_the_most_power_says_what_its_group_rests_on():
    same = "power: 1 mW, distance: 5 mm"
    answer = headroom(pair(V06, same, same))[0]
    assert (answer.power.value, answer.group) == (9.499, None)  # 0.99 + 0.10 is over 1 as a sum of ratios
    assert "estimated_sar_w_kg" in answer.unconfirmed


def test_a_group_that_is_only_a_hair_tighter_is_named():
    rest = "gain: 0 dBi, distance: 10 cm"
    answer = headroom(pair(D04, f"power: 100 mW, {rest}", f"power: 0.1 mW, {rest}"))[0]
    assert answer.group_power.value == pytest.approx(answer.power.value - 0.1, abs=0.11)
    assert not pair(D04, f"power: {answer.power.value} mW, {rest}", f"power: 0.1 mW, {rest}").passed
    assert pair(D04, f"power: {answer.group_power.value} mW, {rest}", f"power: 0.1 mW, {rest}").passed


@pytest.mark.parametrize(
    ("inputs", "bound", "limit"),
    [
        ({"frequency": "150 MHz", "power": "392 mW"}, "50 mm", 388),  # 387 + 1 mm at 1 mW
        ({"frequency": "2450 MHz", "power": "1 W", "gain": "9 dBi"}, "15 cm", 1),  # 7943 mW over 5027 cm²
    ],
)
def test_a_lower_bound_fails_if_a_distance_beyond_it_does(inputs, bound, limit):
    assert verdict(distance=bound, **inputs).passed
    result = verdict(distance=f">{bound}", **inputs)
    assert (result.passed, result.limit) == (False, pytest.approx(limit))
    assert "where it does not pass" in result.warnings[0]


@settings(max_examples=30)
@given(st.sampled_from([V06, D04]), st.integers(1, 6000), st.integers(0, 450), st.integers(0, 12))
def test_the_most_power_at_a_lower_bound_passes_at_every_distance_beyond_it(rules, mhz, mm, dbi):
    same = {"frequency": f"{mhz} MHz", "gain": f"{dbi} dBi"}
    if bound := room(rules, power="1 mW", distance=f">{mm} mm", **same).power:
        beyond = [each for each in (mm + 1, 50, 51, 52, 199, 200, 201, 400, 401, 900) if each > mm]
        assert all(verdict(rules, power=f"{bound.value} mW", distance=f"{each} mm", **same).passed for each in beyond)
