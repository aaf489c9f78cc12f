"""Both sides of every boundary. Limits are worked out here, from the regulation's formulas."""

import math
from fractions import Fraction

import pytest
from helpers import D04, V05, V06, verdict
from hypothesis import given
from hypothesis import strategies as st

import rfexempt

A, B1, B2, C1, C2, MPE = "4.3.1 a)", "4.3.1 b) 1)", "4.3.1 b) 2)", "4.3.1 c) 1)", "4.3.1 c) 2)", "47 CFR 1.1310"


def at(mhz, mm, mw=2, rules=V06, **more):
    return verdict(rules, frequency=f"{mhz} MHz", distance=f"{mm} mm", power=f"{mw} mW", **{"gain": "0 dBi"} | more)


@pytest.mark.parametrize(
    ("mhz", "mm", "clause"),
    [
        (0.00999, 5, None), (0.01, 5, C2), (99.999, 5, C2), (100, 5, A), (6000, 5, A), (6000.001, 5, None),
        (0.00999, 60, None), (0.01, 60, C1), (99.999, 60, C1), (100, 60, B1), (1500, 60, B1), (1500.001, 60, B2),
        (6000, 60, B2), (6000.001, 60, None), (2402, 50.49, A), (2402, 50.5, B2), (900, 50.49, A), (900, 50.5, B1),
        (13.56, 50.49, C2), (13.56, 50.5, C1), (13.56, 199.99, C1), (13.56, 200, MPE), (2402, 199.99, B2),
        (2402, 200, MPE), (0.2999, 200, None), (0.3, 200, MPE), (100000, 200, MPE), (100001, 200, None),
    ],
)  # fmt: skip
def test_v06_clause(mhz, mm, clause):
    result = at(mhz, mm)
    assert result.clause == clause
    if clause is None:
        assert (result.passed, result.outcome, result.value) == (False, "not_covered", None)
        assert "MHz" in result.reason


@pytest.mark.parametrize(
    ("mhz", "mm", "clause", "unconfirmed"),
    [(2402, 5, "1)", False), (900, 60, "2) a)", True), (2402, 60, "2) b)", True), (10, 60, "3) a)", True),
    (10, 5, "3) b)", True)],
)  # fmt: skip
def test_v05_has_v06s_figures_under_its_own_clauses(mhz, mm, clause, unconfirmed):
    result = at(mhz, mm, rules=V05)
    assert (result.clause, result.limit) == (f"4.3.1 {clause}", at(mhz, mm).limit)
    assert bool(result.unconfirmed) == unconfirmed
    assert at(mhz, mm, rules=V05, confirmed_only=True).outcome == ("not_covered" if unconfirmed else "exempt")


@pytest.mark.parametrize(
    ("mhz", "mm", "exposure", "most"),
    [
        (2402, 5, "body", 9), (2402, 0, "body", 9), (2402, 5.49, "body", 9), (2402, 5.5, "body", 11),
        (2402, 5, "extremity", 24), (900, 100, "body", 158 + 300), (900, 100, "extremity", 395 + 300),
        (2450, 100, "body", 96 + 500), (2450, 100, "extremity", 240 + 500), (10, 80, "body", 2 * 494),
        (10, 80, "extremity", 2 * 1206), (13.56, 50, "body", 442), (10, 5, "extremity", 1186),
    ],
)  # fmt: skip
def test_v06_most_power(mhz, mm, exposure, most):
    assert at(mhz, mm, most + 0.49, exposure=exposure).passed
    assert at(mhz, mm, most + 0.5, exposure=exposure, population="occupational").outcome == "evaluation_required"


def test_every_whole_number_tie_rounds_up():
    ties = [
        (root**2 // 10, mm, int(mw), exposure)
        for root in range(40, 241, 10)  # the square root of f in GHz is root / 100
        for mm in range(5, 51)
        for exposure, tie in (("body", Fraction(305, 100)), ("extremity", Fraction(755, 100)))
        if (mw := tie * mm * 100 / root).denominator == 1
    ]
    assert {(1000, 20, 61, "body"), (490, 14, 61, "body"), (5760, 48, 61, "body")} <= set(ties)
    for mhz, mm, mw, exposure in ties:
        result = at(mhz, mm, mw, exposure=exposure)
        assert (result.value, result.passed) == (3.1 if exposure == "body" else 7.6, False)


def test_rounding_that_changes_the_side_gives_a_warning():
    lost, gained = at(2402, 5, 9.6), at(2402, 5.5, 11.4)
    assert (lost.passed, gained.passed) == (False, True)
    assert "2.98, which would pass" in lost.warnings[0]
    assert "3.21, which would not pass" in gained.warnings[0]


@pytest.mark.parametrize(
    ("population", "mhz", "limit"),
    [
        ("general", 1.339, 100), ("general", 1.34, 100), ("general", 1.35, 180 / 1.35**2),
        ("general", 29.9, 180 / 29.9**2),
        ("general", 30.1, 0.2), ("general", 299, 0.2), ("general", 301, 301 / 1500), ("general", 1499, 1499 / 1500),
        ("general", 1501, 1), ("occupational", 2.99, 100), ("occupational", 3.01, 900 / 3.01**2),
        ("occupational", 29.9, 900 / 29.9**2), ("occupational", 30.1, 1), ("occupational", 299, 1),
        ("occupational", 301, 301 / 300), ("occupational", 1499, 1499 / 300), ("occupational", 1501, 5),
    ],
)  # fmt: skip
def test_mpe_band_edges(population, mhz, limit):
    most = limit * 4 * math.pi * 20**2
    inside = at(mhz, 200, most * 0.999, population=population)
    assert (inside.limit, inside.outcome) == (pytest.approx(limit), "compliant")
    assert at(mhz, 200, most * 1.001, population=population).outcome == "exceeds_limit"
    assert any("far-field" in text for text in inside.warnings) == (mhz < 238.5)


@pytest.mark.parametrize(
    ("mhz", "watts_at_1m"),
    [
        (0.3, 1920), (1.339, 1920), (1.34, 1920), (1.35, 3450 / 1.35**2), (29.9, 3450 / 29.9**2),
        (30, 3.83), (30.1, 3.83),
        (299, 3.83), (300, 3.83), (301, 0.0128 * 301), (1499, 0.0128 * 1499), (1501, 19.2), (100000, 19.2),
    ],
)  # fmt: skip
def test_d04_mpe_based_band_edges(mhz, watts_at_1m):
    result = verdict(D04, frequency=f"{mhz} MHz", distance="200 m", erp="1 W")
    assert (result.rule, result.limit) == ("mpe-based-exemption", pytest.approx(watts_at_1m * 200**2 * 1000))


@pytest.mark.parametrize(
    ("mhz", "mm", "mw", "rule", "passed"),
    [
        (13.56, 0, 1, "one-milliwatt", True), (13.56, 0, 1.001, "one-milliwatt", False),
        (299.9, 5, 2, "one-milliwatt", False), (300, 5, 2, "sar-based", True), (6000, 10, 2, "sar-based", True),
        (6000.1, 10, 2, "mpe-based", True), (2402, 400, 2, "sar-based", True), (2402, 400.1, 2, "mpe-based", True),
        (2402, 0, 2.787, "sar-based", True), (2402, 5, 2.788, "sar-based", False),
        (1499, 300, 3057.9, "sar-based", True),
        (1500, 300, 3060, "sar-based", True), (1500, 300, 3061, "mpe-limit", True),
        (299, 159.5, 2, "one-milliwatt", False),
        (299, 159.7, 2, "mpe-based", True), (0.1, 5, 1, "one-milliwatt", True), (100000, 5, 1, "one-milliwatt", True),
    ],
)  # fmt: skip
def test_d04_routes(mhz, mm, mw, rule, passed):
    result = at(mhz, mm, mw, D04)
    assert (result.rule.removesuffix("-exemption"), result.passed) == (rule, passed)


@pytest.mark.parametrize("mhz", [0.099, 100001])
def test_d04_range(mhz):
    assert at(mhz, 5, 0.1, D04).outcome == "not_covered"


def test_d04_lists_only_the_unconfirmed_provisions_that_it_used():
    wrist = {"rules": D04, "exposure": "extremity"}
    assert at(2402, 5, 0.5, **wrist).unconfirmed == ()
    assert at(0.125, 5, 0.5, D04).unconfirmed == ("lowest_frequency_mhz",)
    result = at(2402, 5, 6, **wrist)
    assert (result.passed, result.unconfirmed) == (True, ("extremity_factor",))
    assert result.limit == pytest.approx(2.5 * 2.7877, abs=1e-3)
    without = at(2402, 5, 6, confirmed_only=True, **wrist)
    assert (without.passed, without.unconfirmed, round(without.limit, 4)) == (False, (), 2.7877)


def test_implants():
    assert at(403, 5, 0.5, implant="true").outcome == "not_covered"
    assert at(403, 5, 1, D04, implant="true").passed
    assert at(403, 5, 2, D04, implant="true").outcome == "evaluation_required"


@pytest.mark.parametrize("rules", [V05, V06, D04])
@pytest.mark.parametrize(
    ("population", "exposure", "limit"),
    [
        ("general", "body", 1.6),
        ("general", "extremity", 4),
        ("occupational", "body", 8),
        ("occupational", "extremity", 20),
    ],
)
def test_measured_sar_alone_decides(rules, population, exposure, limit):
    same = {"rules": rules, "population": population, "exposure": exposure}
    assert at(1880, 5, 500, measured_sar=f"{limit} W/kg", **same).outcome == "compliant"
    assert at(1880, 5, 0.1, measured_sar=f"{limit + 0.01} W/kg", **same).outcome == "exceeds_limit"


@pytest.mark.parametrize(
    ("inputs", "conducted_dbm"),
    [
        ({"power": "8±1 dBm"}, 9),
        ({"power": "20 dBm", "tune_up": "2 dB", "duty_cycle": "10 %", "gain": "6 dBi", "cable_loss": "3 dB"}, 12),
        ({"eirp": "12 dBm", "gain": "3 dBi", "cable_loss": "1 dB"}, 10),
        ({"erp": "10 dBm", "gain": "0 dBd"}, 10),
        ({"erp": "10 dBm"}, 12.15),
        ({"field_strength": "85.2 dBuV/m", "measured_at": "30 m"}, 10),
    ],
)
def test_power_handling(inputs, conducted_dbm):
    result = verdict(frequency="900 MHz", distance="60 mm", **inputs)
    assert 10 * math.log10(result.unrounded) == pytest.approx(conducted_dbm)


@pytest.mark.parametrize(("rules", "distance"), [(V06, "20 cm"), (D04, "5 mm")])
def test_a_gain_is_asked_for_and_never_assumed(rules, distance):
    with pytest.raises(rfexempt.InputError, match='cannot be judged without "gain"'):
        verdict(rules, frequency="2402 MHz", distance=distance, power="2 mW")


RULES = st.sampled_from([V05, V06, D04])
MHZ = st.one_of(st.integers(1, 7000), st.sampled_from([0.125, 13.56, 100, 300, 1500, 6000]))


@given(RULES, MHZ, st.integers(0, 500), st.floats(-10, 40), st.floats(0, 10))
def test_more_power_never_turns_a_fail_into_a_pass(rules, mhz, mm, dbm, more):
    weak, strong = (at(mhz, mm, 10 ** (each / 10), rules) for each in (dbm, dbm + more))
    assert weak.passed or not strong.passed


@given(RULES, MHZ, st.integers(0, 1000), st.integers(1, 2000))
def test_other_units_give_the_same_verdict(rules, mhz, half_mm, half_mw):
    mm, mw = half_mm / 2, half_mw / 2  # halves are where rounding is touchy
    plain = at(mhz, mm, mw, rules)
    for power, distance in ((f"{mw / 1000} W", f"{mm / 10} cm"), (f"{10 * math.log10(mw)} dBm", f"{mm / 1000} m")):
        other = verdict(rules, frequency=f"{mhz / 1000} GHz", distance=distance, power=power, gain="1 linear")
        assert (other.outcome, other.rule, other.value) == (plain.outcome, plain.rule, pytest.approx(plain.value))
