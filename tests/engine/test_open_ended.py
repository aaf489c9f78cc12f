"""A figure given as ">X", and pairs of bands: both are proved over their whole range. Figures are worked by hand."""

import math
import random
from dataclasses import replace

import pytest
from engine.invented_rules import device_text, evaluated, invented
from helpers import D04, RULESETS, V06, evaluate_text, verdict

import rfexempt
from rfexempt.engine.search import box_search
from rfexempt.rulesets.building.ruleset import build_ruleset
from rfexempt.support.errors import Source

BAND = "frequency: 2400-2480 MHz"


def limit(formula, **options):
    """These formulas are shapes for the search, and their units mean nothing."""
    return replace(invented(f"route: one, value: p, at_most: '{formula}'", **options), unit_faults=())


def test_an_amendment_that_moves_a_boundary_is_followed():
    base = RULESETS[V06]
    text = f"format: 1\ntitle: Later\namends: {base.pin}\nvalues: {{mobile: {{formula: distance_mm >= 250}}}}\n"
    rules = build_ruleset("lab@v1", [Source("lab/ruleset.yaml", text), *base.files])
    same = {"frequency": "2450 MHz", "power": "180 mW", "gain": "18 dBi"}
    assert verdict(rules, distance="60 mm", **same).passed
    result = verdict(rules, distance=">60 mm", **same)
    assert (result.passed, result.value) == (False, pytest.approx(180 * 10**1.8 / (4 * math.pi * 25**2)))
    assert '">60 mm" includes 250 mm' in result.warnings[0]


@pytest.mark.parametrize("frequency", ["2441 MHz", "2400-2480 MHz"])
@pytest.mark.parametrize(
    "notch",
    [
        "2 if 2440.9 < f < 2441.1 and 333 < d < 333.1 else 10",
        "2 if d == 333 and f == 2441 else 10",
        "10 - 8 * exp(0 - (f - 2441) ** 2 - (d - 333) ** 2)",
        "min(10, 2 + abs(f - 2441) * 9 + abs(d - 333) * 9)",
        "2 if abs(d / f - 333 / 2441) < 0.00001 and abs(d + f - 2774) < 0.5 else 10",
    ],
)
def test_a_notch_that_is_narrow_in_both_distance_and_frequency_is_found(notch, frequency):
    rules = limit(notch)
    result = verdict(rules, frequency=frequency, power="5 mW", distance=">60 mm")
    assert (result.passed, result._scope["d"]) == (False, pytest.approx(333, abs=1))
    assert verdict(rules, frequency=frequency, power="5 mW", distance=">340 mm").passed
    assert verdict(rules, frequency=frequency, power="1.9 mW", distance=">60 mm").passed


def test_two_routes_that_meet_along_a_slant_pass_together():
    near, far = "route: one, when: d <= f / 10", "route: two, when: d > f / 10"
    for most, passed in ((6, True), (4, False)):
        rules = invented(
            f"{near}, value: p, at_most: 10, empirical: true", f"{far}, value: p, at_most: {most}, empirical: true"
        )
        assert verdict(rules, frequency="2400-2480 MHz", power="5 mW", distance=">60 mm").passed == passed


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        (invented("route: one, when: d < 100, value: p, at_most: 9"), "not checked from 100 mm: no rule applies there"),
        (V06, 'not checked from 200 mm: the rules need "gain" there'),
    ],
)
def test_rules_that_give_no_verdict_farther_out_leave_the_pass_with_a_warning(rules, said):
    result = verdict(rules, frequency="2402-2480 MHz", power="5 mW", distance=">60 mm")
    assert (result.passed, [said in each for each in result.warnings]) == (True, [True])


def test_what_cannot_be_proved_is_refused(monkeypatch):
    monkeypatch.setattr(box_search, "MOST_BOXES", 3)
    with pytest.raises(rfexempt.InputError, match="could not be proved"):
        evaluated(limit("10 + abs(d - 333) + abs(f - 2441)"), *[f"{BAND}, power: 1 mW, distance: '>60 mm'"] * 2)


@pytest.mark.parametrize(("second", "passed"), [(">60 mm", False), ("60 mm", True)])
def test_a_group_is_judged_with_each_member_at_its_own_worst_distance(second, passed):
    rules = limit("10 - 5 * exp(0 - (d - f / 10) ** 2)")  # 5 mW where d is a tenth of f, and 10 mW elsewhere
    members = [
        "frequency: 900 MHz, power: 3 mW, distance: '>60 mm'",
        f"frequency: 2400 MHz, power: 3 mW, distance: '{second}'",
    ]
    (group,) = evaluated(rules, *members).simultaneous
    assert (group.passed, group.value) == (passed, pytest.approx(0.6 if passed else 1.2, rel=1e-4))
    assert passed or "T2 at 240" in group.warnings[0] or "T2 at 239.9" in group.warnings[0]


def test_a_group_is_judged_in_each_combination_of_its_members_kinds():
    group = ("route: together, value: sum(p), at_most: 3 if any(far) and not all(far) else 10",)
    rules = limit("10", group=group, more="values: {far: {formula: d > 123}}")
    assert not evaluated(rules, *[f"{BAND}, power: 2 mW, distance: '>60 mm'"] * 2).passed
    assert evaluated(rules, *[f"{BAND}, power: 2 mW, distance: '>124 mm'"] * 2).passed


def test_an_input_of_the_group_is_proved_too():
    rules = limit("10", group=("route: together, value: sum(p), at_most: 3 if 70 <= s < 71 else 10",))
    group = "simultaneous: [{antennas: [A1, A2], spacing: '>20 mm'}]"
    (result,) = evaluated(rules, *[f"{BAND}, power: 2 mW"] * 2, more=group).simultaneous
    assert (result.passed, "the group at 70 mm" in result.warnings[0]) == (False, True)


def test_the_most_power_holds_all_the_way_out():
    rules = limit("5 + abs(d - 333) / 100")
    device = evaluated(rules, f"{BAND}, power: 1 mW, distance: '>60 mm'").device
    assert rfexempt.find_bounds(device, rules, "power").overall.value == 5


@pytest.mark.parametrize("rules", [V06, D04, "rss102@issue6"])
def test_no_distance_of_a_sweep_fails_where_the_whole_range_passes(rules):
    ruleset, draw, outcomes = RULESETS.get(rules) or rfexempt.load_ruleset(rules), random.Random(rules), set()
    for _ in range(12):
        bands = draw.choices(["699-716 MHz", "2402-2480 MHz", "150 MHz", "5180-5825 MHz"], k=2)
        members = [
            f"frequency: {each}, power: {draw.uniform(5, 27):.1f} dBm, gain: {draw.randrange(14)} dBi" for each in bands
        ]
        least = draw.choice([15, 45, 100, 190])

        def passes(*distances, members=members):
            own = (f"{each}, distance: '{distance} mm'" for each, distance in zip(members, distances, strict=True))
            return evaluate_text(device_text(*own), ruleset).passed

        outcomes.add(passed := passes(f">{least}", f">{least}"))
        beyond = [each for each in (least, 50, 51, 199, 200, 401) if each >= least]
        assert not passed or all(passes(*draw.choices(beyond, k=2)) for _ in range(5)), members
    assert outcomes == {True, False}


def paired(formula, most):
    group = (f"route: together, value: largest(coupling), at_most: {most}",)
    return limit("10", group=group, more=f"values: {{coupling: {{per: pair, formula: '{formula}'}}}}")


@pytest.mark.parametrize(
    ("formula", "worst"),
    [
        ("(first(p) + second(p)) * 1000 / first(f)", 4000 / 700),
        ("first(f) / second(f)", 1000 / 1100),
        ("1000 / (second(f) - first(f))", 1000 / 100),
        ("1 / (1 + abs(2 * first(f) - second(f)))", 1),  # the second harmonic falls into the other band
        ("9 if 800 < first(f) < 801 and 1500 < second(f) < 1501 else 1", 9),
    ],
)
def test_a_pair_is_judged_at_its_worst_two_frequencies(formula, worst):
    members = ["frequency: 700-1000 MHz, power: 2 mW", "frequency: 1100-1900 MHz, power: 2 mW"]
    (group,) = evaluated(paired(formula, worst * 0.999), *members).simultaneous
    assert (group.passed, group.value) == (False, pytest.approx(worst, rel=1e-6))
    assert [step.value for step in group.trace if step.name == "coupling"] == [group.value]
    assert evaluated(paired(formula, worst * 1.001), *members).passed


def test_a_pair_is_followed_beyond_a_distance_and_in_a_bound():
    rules = paired("(first(p) + second(p)) * 1000 / first(f) * (2 if first(d) > 2 * second(d) else 1)", 10)
    members = ["frequency: 800-1000 MHz, power: 3 mW, distance: 60 mm", f"{BAND}, power: 3 mW, distance: 60 mm"]
    result = evaluated(rules, *members)
    assert (result.passed, rfexempt.find_bounds(result.device, rules, "power").overall.value) == (True, 4)
    assert not evaluated(rules, members[0].replace("60 mm", "'>60 mm'"), members[1]).passed
