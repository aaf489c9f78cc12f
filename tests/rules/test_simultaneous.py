"""Each simultaneous route, passing and failing."""

import math

import pytest
from helpers import D04, V06, evaluate_text

import rfexempt


def evaluated(*members, rules=V06, spacing="", **options):
    rows = "".join(f"- {{name: T{n}, antenna: A{n}, {text}}}\n" for n, text in enumerate(members))
    long_form = f"simultaneous: [{{antennas: [A0, A1], spacing: {spacing}}}]" if spacing else ""
    return evaluate_text(f"transmitters:\n{rows}{long_form}", rules, **options)


def group(*members, **options):
    result = evaluated(*members, **options)
    assert all(each.passed for each in result.transmitters)
    assert result.passed == result.simultaneous[0].passed
    return result.simultaneous[0]


def near(mw, mhz=1000):
    return f"frequency: {mhz} MHz, distance: 5 mm, power: {mw} mW, gain: 0 dBi"


def far(share):
    return f"frequency: 2412 MHz, distance: 20 cm, eirp: {share * 1600 * math.pi} mW"


def measured(sar, x=None, exposure="body"):
    peak = "" if x is None else f", peak_location: [{x} mm, 0 mm, 0 mm]"
    return f"frequency: 1880 MHz, distance: 5 mm, measured_sar: {sar} W/kg, exposure: {exposure}{peak}"


@pytest.mark.parametrize(
    ("members", "rule", "value", "outcome"),
    [
        ([near(9), near(6)], "sum-of-ratios", 1, "exempt"),
        ([near(9), near(237, 10)], "sum-of-ratios", 1.1, "evaluation_required"),  # no estimate under 100 MHz
        ([far(0.5), far(0.49)], "sum-of-mpe-ratios", 0.99, "compliant"),
        ([far(0.5), far(0.51)], "sum-of-mpe-ratios", 1.01, "exceeds_limit"),
        ([near(15)] * 4, "sum-of-sar", 1, "exempt"),
        ([near(15)] * 5, "sum-of-sar", 1.25, "evaluation_required"),
        ([near(15), far(0.7)], "sum-of-sar", 0.95, "exempt"),
        ([near(15), far(0.8)], "sum-of-sar", 1.05, "evaluation_required"),
        ([measured(1.25, 0), measured(1, 76)], "peak-separation-ratio", 0.04, "exempt"),
        ([measured(1.25, 0), measured(1, 75)], "peak-separation-ratio", 0.05, "evaluation_required"),  # exactly 0.045
        ([measured(1.25, 0), measured(1, 200), measured(1, 260)], "peak-separation-ratio", 0.05, "evaluation_required"),
        ([measured(3, 0, "extremity"), measured(3, 150, "extremity")], "peak-separation-ratio", 0.1, "exempt"),
        ([measured(1.25, 0), measured(1, 100), far(0.9)], "peak-separation-ratio", 0.03, "exempt"),
    ],
)
def test_v06_routes(members, rule, value, outcome):
    result = group(*members)
    assert (result.rule, result.value, result.outcome) == (rule, pytest.approx(value), outcome)


@pytest.mark.parametrize(
    "members",
    [
        [measured(1), measured(1)],
        [measured(1, 5), measured(1, 5)],
        [measured(1.5, 0), far(0.9)],
        [measured(1.25, 0), measured(1, 100), far(0.6), far(0.6)],
        [measured(3, 0, "extremity"), measured(1.5, 100)],
    ],
    ids=["no peaks", "one peak", "no pair", "mobile sum too high", "10-g limit only for all"],
)
def test_the_separation_ratio_never_passes_for_want_of_a_test(members):
    assert group(*members).outcome == "evaluation_required"


def test_confirmed_only_drops_the_estimated_sar():
    assert group(near(9), near(9)).unconfirmed == ("estimated_sar_w_kg",)
    result = group(near(9), near(9), confirmed_only=True)
    assert (result.passed, result.rule, result.unconfirmed) == (False, "sum-of-ratios", ())


def test_the_sum_of_sar_is_quoted_for_measured_sar_alone():
    assert group(measured(1), measured(1)).unconfirmed == ()
    beside_a_mobile = group(measured(0.1), near(12), far(0.3))
    assert (beside_a_mobile.rule, beside_a_mobile.passed) == ("sum-of-sar", True)
    assert set(beside_a_mobile.unconfirmed) == {"estimated_sar_w_kg", "mpe_share_beside_sar"}


def test_the_separation_ratio_for_extremities_is_quoted():
    wrists = group(measured(3, 0, "extremity"), measured(3, 150, "extremity"), confirmed_only=True)
    assert (wrists.passed, wrists.limit) == (True, 0.10)  # 6 to the power 1.5 is 14.7


def test_a_member_that_fails_alone_fails_its_group():
    result = evaluated(near(9.6, 2402), near(0.01)).simultaneous[0]  # the ratios would sum to 0.993
    assert (result.passed, result.outcome) == (False, "evaluation_required")
    assert "T0" in result.reason


@pytest.mark.parametrize(
    ("members", "spacing", "rule", "passed"),
    [
        ([near(1, 10), near(1, 10)], "2 cm", "one-milliwatt-each-exemption", True),
        ([near(1, 10), near(1, 10)], "19.9 mm", "one-milliwatt-total-exemption", False),
        ([near(0.5, 10), near(0.49, 10)], "", "one-milliwatt-total-exemption", True),
        ([near(0.5, 10), near(0.5, 10)], "", "one-milliwatt-total-exemption", False),
        ([near(1.39, 2402), near(1.39, 2402)], "", "sum-of-contributions", True),
        ([near(1.4, 2402), near(1.4, 2402)], "", "sum-of-contributions", False),
        ([near(0.01, 10), near(1.1, 2402)], "", "one-milliwatt-total-exemption", False),
        ([near(0.6, 403) + ", implant: true", near(0.6, 403)], "", "one-milliwatt-total-exemption", False),
        ([measured(1) + ", population: occupational", measured(1)], "", "sum-of-contributions", False),
    ],
)
def test_d04_routes(members, spacing, rule, passed):
    result = group(*members, rules=D04, spacing=spacing)
    assert (result.rule, result.passed) == (rule, passed)


def test_a_group_term_is_taken_at_its_own_worst_frequency():
    # Alone, 0.9 mW is exempt alike across the band. Its share of the threshold is greatest at the top.
    result = group(near(0.9, "2402-2480"), near(1.5, 2402), rules=D04)
    assert result.value == pytest.approx(0.9 / 2.7172 + 1.5 / 2.7877, rel=1e-4)


def test_who_transmits_together():
    two = f"transmitters:\n- {{name: a, antenna: X, {near(9)}}}\n- {{name: b, antenna: Y, {near(3)}}}\n"
    assert evaluate_text(two).simultaneous[0].value == pytest.approx(0.8)
    assert evaluate_text(two + "simultaneous: []").simultaneous == ()
    assert evaluate_text(two.replace("Y", "X")).simultaneous == ()
    assert "not assessed" in evaluate_text(two.replace("antenna:", "note:")).warnings[0]
    assert "no antenna: b" in evaluate_text(two.replace("antenna: Y,", "")).warnings[0]


def test_a_mistyped_antenna_cannot_leave_its_group_unnoticed():
    rows = "".join(f"- {{name: {n}, antenna: {antenna}, {near(3)}}}\n" for n, antenna in enumerate(["X", "Y", "Z"]))
    text = f"transmitters:\n{rows}simultaneous: [[X, Y]]"
    assert evaluate_text(text).warnings == ("In no simultaneous group, and so taken to transmit alone: Z.",)
    for slip in ("y", "Y.", "Ｙ"):
        with pytest.raises(rfexempt.InputError, match="differ only in how they are typed"):
            evaluate_text(text.replace("antenna: Z", f"antenna: {slip}"))
